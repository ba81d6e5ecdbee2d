"""One frame of the explorer's animation: play a clip, then fit it to the world."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.animation.bearing import Bearing
from game.animation.bulk import Bulk
from game.animation.feet import Feet
from game.animation.figure import Figure
from game.animation.gaze import Gaze
from game.animation.hands import Hands
from game.animation.player import Player
from game.animation.rigging import Rigging, Space
from game.animation.skeleton import turn_matrices
from game.animation.tail import Tail, back_of
from game.animation.walls import Walls
from game.collision.scene import Scene
from game.maths.batch import Floats
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.transform import Transform
from game.pose import Pose
from game.quat import Quat
from game.vec3 import Z_AXIS, Vec3

AT_LEISURE = ("idle", "walk", "run", "back", "turn")  # to look about
SETTLED = 1.0  # seconds: long enough for everything that eases to have arrived


class Posed(NamedTuple):
    transform: Transform  # position and facing in the world
    palette: NDArray[np.float32]  # (joints, 3, 4) skinning matrices, in that transform's space


class Animator:
    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self._player = Player(figure)
        self.reset()

    @property
    def footfalls(self) -> int:
        """Counts up each time a foot lands."""
        return self._player.footfalls

    def reset(self) -> None:
        """Forget the last frame, so that after a teleport nothing fades or swings in from the old place."""
        anatomy = self.figure.anatomy
        self._player.reset()
        self._bearing, self._walls, self._bulk = Bearing(), Walls(anatomy), Bulk(self.figure.build)
        self._feet, self._hands = Feet(self.figure), Hands(self.figure)
        self._gaze = None if anatomy.head is None else Gaze(anatomy.head)
        self._tails = [Tail(joints) for joints in anatomy.tails]
        self._is_fresh = True

    def update(self, pose: Pose, scene: Scene, dt: float, interest: Vec3 | None = None) -> Posed:
        posture = self._player.update(pose, dt)
        dt, self._is_fresh = SETTLED if self._is_fresh else dt, False
        self._bearing.update(pose, dt)
        yaw = pose.yaw + self._bearing.twist
        space = Space(pose.position, yaw)
        self._bulk.update(space, scene, pose, dt)
        rigging = Rigging(self.figure.skeleton, self._tipped(posture), space)
        rigging.shift = self._bulk.shift

        self._walls.hold_body_back(rigging, scene, pose, dt)
        self._hands.hang_body(rigging, pose, dt)
        self._feet.update(rigging, scene, pose, self._player.stride_scale, dt)
        self._walls.hold_hands_back(rigging, scene, pose)
        self._hands.hold_on(rigging, pose)
        if self._gaze is not None:
            self._gaze.update(rigging, interest if pose.state in AT_LEISURE else None, dt)
        back = back_of(rigging, self.figure.anatomy) if self._tails else None
        for tail in self._tails:
            tail.update(rigging, back, pose.grounded, dt)

        palette = self.figure.skin.palette(rigging.matrices())
        return Posed(Transform(pose.position, yaw_quat(yaw)), palette.astype(np.float32))

    def _tipped(self, posture: Floats) -> Floats:
        """The joints' matrices, banked and pitched about the feet."""
        skeleton, bank, pitch = self.figure.skeleton, self._bearing.bank, self._bulk.pitch
        if abs(bank) + abs(pitch) < 1e-4:
            return skeleton.matrices(posture)
        tip = pitch_quat(-pitch) * Quat.from_axis_angle(Z_AXIS, -bank)
        return skeleton.matrices(posture, above=turn_matrices(np.array(tip)))
