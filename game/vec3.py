"""Points and directions in three dimensions, in plain floats."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from numbers import Real
from typing import NamedTuple, TypeAlias

VectorLike: TypeAlias = Iterable[float]
"""Any three numbers: a Vec3, a tuple, a list or a numpy array."""

Plan: TypeAlias = tuple[float, float]
"""The x and z of a point: its position as seen from above."""


class Vec3(NamedTuple):
    """An immutable vector, which can be indexed and unpacked like a tuple but has arithmetic operators.

    `+` and `-` take another vector, and `*` and `/` take a number. Anything else raises TypeError.
    """

    x: float
    y: float
    z: float

    def __add__(self, other: VectorLike) -> Vec3:  # type: ignore[override]
        x, y, z = other if isinstance(other, Vec3) else _three_numbers(other)
        return Vec3(self.x + x, self.y + y, self.z + z)

    def __radd__(self, other: VectorLike) -> Vec3:
        return self + other

    def __sub__(self, other: VectorLike) -> Vec3:
        x, y, z = other if isinstance(other, Vec3) else _three_numbers(other)
        return Vec3(self.x - x, self.y - y, self.z - z)

    def __neg__(self) -> Vec3:
        return Vec3(-self.x, -self.y, -self.z)

    def __mul__(self, scale: float) -> Vec3:  # type: ignore[override]
        if not is_number(scale):
            raise TypeError(f"a Vec3 can only be multiplied by a number, not by {scale!r}: see dot() and cross()")
        return Vec3(self.x * scale, self.y * scale, self.z * scale)

    def __rmul__(self, scale: float) -> Vec3:  # type: ignore[override]
        return self * scale

    def __truediv__(self, divisor: float) -> Vec3:
        if not is_number(divisor):
            raise TypeError(f"a Vec3 can only be divided by a number, not by {divisor!r}")
        return Vec3(self.x / divisor, self.y / divisor, self.z / divisor)

    def dot(self, other: VectorLike) -> float:
        """The dot product. For unit vectors it is the cosine of the angle between them."""
        x, y, z = other
        return self.x * x + self.y * y + self.z * z

    def cross(self, other: VectorLike) -> Vec3:
        """The cross product, which is perpendicular to both vectors by the right-hand rule."""
        x, y, z = other
        return Vec3(
            self.y * z - self.z * y,
            self.z * x - self.x * z,
            self.x * y - self.y * x,
        )

    def length(self) -> float:
        """The Euclidean length, √(x² + y² + z²)."""
        return math.hypot(self.x, self.y, self.z)

    def normalised(self) -> Vec3:
        """The same direction at length 1. A zero, infinite or NaN vector raises ValueError."""
        length = self.length()
        if not 0.0 < length < math.inf:
            raise ValueError(f"{tuple(self)} has no direction: it is zero, infinite or NaN")
        return self / length

    def normalized(self) -> Vec3:
        """The American spelling of `normalised`."""
        return self.normalised()

    def lerp(self, other: VectorLike, t: float) -> Vec3:
        """Linear interpolation: the point on the straight line from this one (t = 0) to `other` (t = 1)."""
        x, y, z = other
        return Vec3(
            self.x + (x - self.x) * t,
            self.y + (y - self.y) * t,
            self.z + (z - self.z) * t,
        )

    def flat(self) -> Vec3:
        """The horizontal part: the same vector with y = 0."""
        return Vec3(self.x, 0.0, self.z)


ZERO = Vec3(0.0, 0.0, 0.0)
X_AXIS = Vec3(1.0, 0.0, 0.0)
Y_AXIS = Vec3(0.0, 1.0, 0.0)
Z_AXIS = Vec3(0.0, 0.0, 1.0)
UP = Y_AXIS

as_vec3: Callable[[VectorLike], Vec3] = partial(tuple.__new__, Vec3)
"""`Vec3(*v)` in half the time, for hot loops. It does not check that there are three numbers."""


def is_number(value: object) -> bool:
    """Whether `value` is one real number, from Python or from numpy."""
    if isinstance(value, (float, int, Real)):
        return True
    return getattr(value, "shape", None) == ()  # a numpy array with no dimensions holds one number


def _three_numbers(value: VectorLike) -> tuple[float, ...]:
    components = tuple(value)
    if len(components) != 3 or not all(map(is_number, components)):
        raise TypeError(f"only three numbers can be added to or subtracted from a Vec3, not {value!r}")
    return components
