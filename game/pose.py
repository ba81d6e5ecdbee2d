"""The character's state at one instant. It is all that the animation and the camera know about the character."""

from __future__ import annotations

from typing import NamedTuple

from game.maths.directions import yaw_quat
from game.quat import Quat
from game.vec3 import ZERO, Vec3

# Offsets from the feet, in metres.
CHEST = Vec3(0.0, 1.3, 0.0)
NECK = Vec3(0.0, 1.56, 0.0)


class Pose(NamedTuple):
    """Where the character is, which way it faces, and what it is doing."""

    position: Vec3  # of the feet, in metres
    yaw: float  # radians about +Y, where 0 faces +Z. It is not wrapped, so it counts full turns
    state: str = "idle"  # the name of the current move
    state_time: float = 0.0  # seconds since this state began
    velocity: Vec3 = ZERO  # metres a second by its own effort, so zero against a wall or when a platform carries it
    turn_rate: float = 0.0  # radians a second by its own effort
    grounded: bool = True  # False in the air
    progress: float = 0.0  # from 0 to 1 through a move of fixed length: land, roll, vault or pull_up
    ledge: Vec3 | None = None  # the point on an edge between the hands, during hang, shimmy, vault and pull_up
    impact: float = 0.0  # the downward speed at the last landing, in metres a second

    @property
    def facing(self) -> Quat:
        """The rotation that takes +Z to the direction in which the character faces."""
        return yaw_quat(self.yaw)

    @property
    def chest(self) -> Vec3:
        """The position of the chest, in the world."""
        return self.position + CHEST
