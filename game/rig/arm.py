"""A place as seen from the explorer: which way round, how far up, and how far away."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.collision.patch import Array
from game.maths.directions import wrap_angle
from game.vec3 import Vec3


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
        return Arm(self.yaw + yaw, max(-math.pi / 2, min(math.pi / 2, self.rise + rise)), self.length)

    def at(self, length: float) -> Arm:
        return Arm(self.yaw, self.rise, length)

    def turn_to(self, other: Arm) -> tuple[float, float]:
        """The short way round, and up."""
        return wrap_angle(other.yaw - self.yaw), other.rise - self.rise


def offsets(yaws: ArrayLike, rises: ArrayLike, length: float) -> Array:
    """`Arm.offset` for many arms at once: a fan of rays."""
    level = np.cos(rises) * length
    x = level * np.sin(yaws)
    fan = np.empty((*x.shape, 3))
    fan[..., 0], fan[..., 1], fan[..., 2] = x, np.sin(rises) * length, level * np.cos(yaws)
    return fan
