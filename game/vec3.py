"""A point or a direction in space, in plain floats."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, TypeAlias

VectorLike: TypeAlias = Iterable[float]
"""Any three numbers: a Vec3, a tuple, a list or a numpy array."""
Plan: TypeAlias = tuple[float, float]
"""x and z: a place as seen from above."""

_new = tuple.__new__  # what Vec3(x, y, z) does, in half the time: a frame makes thousands


class Vec3(NamedTuple):
    """An immutable vector. It unpacks like a tuple, but `+` and `*` are arithmetic."""

    x: float
    y: float
    z: float

    def __add__(self, other: VectorLike) -> Vec3:  # type: ignore[override]
        x, y, z = other
        return _new(Vec3, (self.x + x, self.y + y, self.z + z))

    def __radd__(self, other: VectorLike) -> Vec3:
        return self + other

    def __sub__(self, other: VectorLike) -> Vec3:
        x, y, z = other
        return _new(Vec3, (self.x - x, self.y - y, self.z - z))

    def __neg__(self) -> Vec3:
        return _new(Vec3, (-self.x, -self.y, -self.z))

    def __mul__(self, scale: float) -> Vec3:  # type: ignore[override]
        return _new(Vec3, (self.x * scale, self.y * scale, self.z * scale))

    def __rmul__(self, scale: float) -> Vec3:  # type: ignore[override]
        return self * scale

    def __truediv__(self, divisor: float) -> Vec3:
        return _new(Vec3, (self.x / divisor, self.y / divisor, self.z / divisor))

    def dot(self, other: VectorLike) -> float:
        x, y, z = other
        return self.x * x + self.y * y + self.z * z

    def cross(self, other: VectorLike) -> Vec3:
        x, y, z = other
        return _new(Vec3, (self.y * z - self.z * y, self.z * x - self.x * z, self.x * y - self.y * x))

    def length(self) -> float:
        return math.hypot(self.x, self.y, self.z)

    def normalised(self) -> Vec3:
        """The same direction at length 1."""
        length = self.length()
        if not 0.0 < length < math.inf:
            raise ValueError(f"{tuple(self)} has no direction: it is zero, infinite or NaN")
        return self / length

    def normalized(self) -> Vec3:
        """The American spelling."""
        return self.normalised()

    def lerp(self, other: VectorLike, t: float) -> Vec3:
        """The point on the straight line from here (t = 0) to `other` (t = 1)."""
        x, y, z = other
        return _new(Vec3, (self.x + (x - self.x) * t, self.y + (y - self.y) * t, self.z + (z - self.z) * t))

    def flat(self) -> Vec3:
        """The horizontal part."""
        return _new(Vec3, (self.x, 0.0, self.z))


as_vec3: Callable[[VectorLike], Vec3] = partial(_new, Vec3)
"""Vec3(*v), as quickly as can be, for three numbers that need no check."""

ZERO = Vec3(0.0, 0.0, 0.0)
X_AXIS = Vec3(1.0, 0.0, 0.0)
Y_AXIS = Vec3(0.0, 1.0, 0.0)
Z_AXIS = Vec3(0.0, 0.0, 1.0)
UP = Y_AXIS
