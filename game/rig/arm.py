"""A place as seen from the explorer: which way round, how far up, and how far away."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.vec3 import Vec3

UPRIGHT = math.radians(89.5)


class Arm(NamedTuple):
    yaw: float
    rise: float  # radians above the horizontal
    length: float

    @staticmethod
    def of(offset: Vec3) -> Arm:
        x, y, z = offset
        return Arm(math.atan2(x, z), math.atan2(y, math.hypot(x, z)), math.hypot(x, y, z))

    @property
    def offset(self) -> Vec3:
        yaw, rise, length = self
        level = math.cos(rise) * length
        return Vec3(level * math.sin(yaw), math.sin(rise) * length, level * math.cos(yaw))

    def turned(self, yaw: float, rise: float) -> Arm:
        return Arm(self.yaw + yaw, max(-UPRIGHT, min(UPRIGHT, self.rise + rise)), self.length)

    def at(self, length: float) -> Arm:
        return Arm(self.yaw, self.rise, length)

    def turn_to(self, other: Arm) -> tuple[float, float]:
        """The short way round, and up."""
        return math.remainder(other.yaw - self.yaw, math.tau), other.rise - self.rise
