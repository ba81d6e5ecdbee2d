"""What the explorer is doing at one instant: all that the animation and the camera get to know."""

from __future__ import annotations

from typing import NamedTuple

from game.maths.directions import yaw_quat
from game.quat import Quat
from game.vec3 import ZERO, Vec3

CHEST, NECK = Vec3(0.0, 1.3, 0.0), Vec3(0.0, 1.56, 0.0)  # from the feet


class Pose(NamedTuple):
    position: Vec3  # of the feet
    yaw: float  # not wrapped
    state: str = "idle"
    state_time: float = 0.0  # seconds in this state
    velocity: Vec3 = ZERO  # how fast it really moves by its own effort: none against a wall or riding a platform
    turn_rate: float = 0.0  # radians a second, by its own effort
    grounded: bool = True
    progress: float = 0.0  # 0 to 1 through a move of fixed length: land, roll, vault, pull_up
    ledge: Vec3 | None = None  # the point on an edge between the hands: hang, shimmy, vault, pull_up
    impact: float = 0.0  # metres a second at the last landing

    @property
    def facing(self) -> Quat:
        return yaw_quat(self.yaw)

    @property
    def chest(self) -> Vec3:
        return self.position + CHEST
