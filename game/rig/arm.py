"""A place as seen from the explorer: which way round, how far up, and how far away."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.collision.patch import Array
from game.vec3 import Vec3, VectorLike

OVERHEAD = math.pi / 2
_new = tuple.__new__  # as in vec3.py


class Arm(NamedTuple):
    yaw: float
    rise: float  # radians above the horizontal
    length: float

    @staticmethod
    def of(offset: VectorLike) -> Arm:
        x, y, z = offset
        return _new(Arm, (math.atan2(x, z), math.atan2(y, math.hypot(x, z)), math.hypot(x, y, z)))

    @property
    def offset(self) -> Vec3:
        yaw, rise, length = self
        level = math.cos(rise) * length
        return _new(Vec3, (level * math.sin(yaw), math.sin(rise) * length, level * math.cos(yaw)))

    def turned(self, yaw: float, rise: float) -> Arm:
        rise += self.rise
        return _new(Arm, (self.yaw + yaw, rise if abs(rise) < OVERHEAD else math.copysign(OVERHEAD, rise), self.length))

    def at(self, length: float) -> Arm:
        return _new(Arm, (self.yaw, self.rise, length))

    def turn_to(self, other: Arm) -> tuple[float, float]:
        """The short way round, and up."""
        return math.remainder(other.yaw - self.yaw, math.tau), other.rise - self.rise


def offsets(yaws: ArrayLike, rises: ArrayLike, length: float) -> Array:
    """`Arm.offset` for many arms at once: a fan of rays."""
    level = np.cos(rises) * length
    x = level * np.sin(yaws)
    fan = np.empty((*x.shape, 3))
    fan[..., 0], fan[..., 1], fan[..., 2] = x, np.sin(rises) * length, level * np.cos(yaws)
    return fan
