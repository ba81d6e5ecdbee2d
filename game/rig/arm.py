"""The arm: the line from the character's neck to the camera, in spherical coordinates."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.collision.patch import Array
from game.vec3 import Vec3, VectorLike

OVERHEAD = math.pi / 2  # the elevation of an arm that points straight up


class Arm(NamedTuple):
    """An offset, given as a direction and a length."""

    yaw: float  # radians about +Y, where 0 points along +Z
    elevation: float  # radians above the horizontal
    length: float  # metres

    @staticmethod
    def of(offset: VectorLike) -> Arm:
        """The arm that has this offset."""
        x, y, z = offset
        yaw = math.atan2(x, z)
        elevation = math.atan2(y, math.hypot(x, z))
        return Arm(yaw, elevation, math.hypot(x, y, z))

    @property
    def offset(self) -> Vec3:
        """The vector from the start of the arm to its end."""
        horizontal = math.cos(self.elevation) * self.length
        vertical = math.sin(self.elevation) * self.length
        return Vec3(horizontal * math.sin(self.yaw), vertical, horizontal * math.cos(self.yaw))

    def rotated(self, yaw: float, elevation: float) -> Arm:
        """This arm with some radians added to its angles. The elevation stops at the vertical."""
        limited = max(-OVERHEAD, min(OVERHEAD, self.elevation + elevation))
        return Arm(self.yaw + yaw, limited, self.length)

    def with_length(self, length: float) -> Arm:
        """An arm in the same direction, of another length."""
        return Arm(self.yaw, self.elevation, length)

    def angles_to(self, other: Arm) -> tuple[float, float]:
        """The changes of yaw, the short way around, and of elevation that lead to the other arm's direction."""
        yaw = math.remainder(other.yaw - self.yaw, math.tau)
        return yaw, other.elevation - self.elevation


def offsets(yaws: ArrayLike, elevations: ArrayLike, length: float) -> Array:
    """`Arm.offset` for many arms at once. The angles are broadcast together, and the result's last axis is x, y, z."""
    horizontal = np.cos(elevations) * length
    x = horizontal * np.sin(yaws)
    result = np.empty((*x.shape, 3))
    result[..., 0] = x
    result[..., 1] = np.sin(elevations) * length
    result[..., 2] = horizontal * np.cos(yaws)
    return result
