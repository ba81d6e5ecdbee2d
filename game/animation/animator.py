"""One frame of the explorer's animation."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.animation.figure import Figure
from game.animation.player import Player
from game.animation.pose import Pose
from game.collision.scene import Scene
from game.maths.transform import Transform
from game.vec3 import Vec3


class Posed(NamedTuple):
    transform: Transform  # position and facing in the world
    palette: NDArray[np.float32]  # (joints, 3, 4) skinning matrices, in that transform's space


class Animator:
    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self._player = Player(figure)

    @property
    def footfalls(self) -> int:
        return self._player.footfalls

    def reset(self) -> None:
        self._player.reset()

    def update(self, pose: Pose, scene: Scene, dt: float, interest: Vec3 | None = None) -> Posed:
        matrices = self.figure.skeleton.matrices(self._player.update(pose, dt))
        return Posed(Transform(pose.position, pose.facing), self.figure.skin.palette(matrices).astype(np.float32))
