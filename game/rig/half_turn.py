"""After an about-face both ways round are as short. Take the one with more room, and stay with it."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.pose import Pose
from game.rig.arm import Arm
from game.rig.feelers import cast
from game.vec3 import UP

NEARLY = math.radians(170)
A_TIE = math.radians(179.8)  # go left, or rounding would choose, and differently at each frame rate
ALL_BUT = math.pi - 1e-6  # slerp takes the short way, so a goal further round than this would send it back
WORTH_IT = 1.0  # metres of extra room that are worth the longer way
ON_THE_WAY = (0.8, math.pi / 2, math.pi - 0.8)


class HalfTurn:
    def __init__(self, scene: Scene) -> None:
        self._scene = Scene(scene.mesh, scene.solids)
        self._side = 0.0

    def choose(self, turn: float, yaw: float, pose: Pose, distance: float) -> float:
        """The turn to make from the view's `yaw`, given the shortest one."""
        if abs(turn) < NEARLY:
            self._side = 0.0
            return turn
        if not self._side:
            short = 1.0 if abs(turn) > A_TIE else math.copysign(1.0, turn)
            arms = [
                Arm(yaw + math.pi + side * angle, 0.2, distance) for side in (short, -short) for angle in ON_THE_WAY
            ]
            rooms = cast(self._scene, pose.position + UP * 1.4, arms)
            self._side = -short if sum(rooms[3:]) > sum(rooms[:3]) + WORTH_IT else short
        return turn if turn * self._side > 0 else self._side * ALL_BUT
