"""Checking the arguments of the library's functions. Every message names the argument."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Mapping, Set
from typing import Any, TypeVar

import numpy as np

from game.quat import Quat
from game.vec3 import Vec3, is_number

T = TypeVar("T")


def number(value: Any, name: str, least: float = -math.inf) -> float:
    """`value` as a finite float that is at least `least`."""
    if not is_number(value):
        raise TypeError(f"{name} must be a number, not {reprlib.repr(value)}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    if value < least:
        raise ValueError(f"{name} must be at least {least:g}, not {value}")
    return float(value)


def positive(value: Any, name: str) -> float:
    """`value` as a finite float that is more than 0."""
    if number(value, name) <= 0:
        raise ValueError(f"{name} must be more than 0, not {value}")
    return float(value)


def vector(value: Any, name: str) -> Vec3:
    """A Vec3 from any sequence of three finite numbers, such as a list, a numpy array or another engine's vector."""
    return Vec3(*_numbers(value, name, 3, "three numbers (x, y, z)"))


def quaternion(value: Any, name: str) -> Quat:
    """A Quat from a tuple, a list or a numpy array of four finite numbers that are not all 0.

    Other engines' quaternions are refused, because many of them put w first.
    """
    expected = "a Quat, or a tuple, list or array (x, y, z, w)"
    if type(value) not in (Quat, tuple, list, np.ndarray):
        raise TypeError(f"{name} must be {expected}, not {reprlib.repr(value)}")
    components = _numbers(value, name, 4, expected)
    if not any(components):
        raise ValueError(f"{name} is zero, which is not a rotation")
    return Quat(*components)


def instance(value: Any, name: str, kind: type[T]) -> T:
    """`value` itself, if it is of this kind."""
    if isinstance(value, kind):
        return value
    if isinstance(value, type) and issubclass(value, kind):
        raise TypeError(f"{name} is the class {value.__name__}. Call it, as in {value.__name__}(...)")
    raise TypeError(f"{name} must be a {kind.__name__}, not {reprlib.repr(value)}")


def _numbers(value: Any, name: str, count: int, expected: str) -> list[float]:
    components = []
    if not isinstance(value, Mapping | Set | bytes):  # these can be iterated, but do not hold coordinates in order
        try:
            components = list(value)
        except TypeError:
            components = []
    if not components or not all(map(is_number, components)):
        raise TypeError(f"{name} must be {expected}, not {reprlib.repr(value)}")
    if len(components) != count:
        raise ValueError(f"{name} must be {expected}, but it has {len(components)}")
    if not all(map(math.isfinite, components)):
        raise ValueError(f"{name} must be finite, not {reprlib.repr(value)}")
    return [float(component) for component in components]
