"""Writing quaternions, vectors and matrices as text for the checker's report."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from game.quat import Quat, matrix_to_quat
from game.student.answers import Numbers

PLACES = 4  # decimal places
SMALLEST_SINE = 1e-12  # a quaternion with a shorter vector part has no meaningful axis
ALONG_AN_AXIS = 1 - 1e-9  # a unit vector with a larger component lies along x, y or z


def format_argument(value: Any, places: int) -> str:
    """Write a float, a Quat, a Vec3 or a flat matrix. The components of a Quat or Vec3 get `places` decimal places."""
    if isinstance(value, float):
        return _number(value, PLACES)
    if isinstance(value, tuple):
        return f"{type(value).__name__}({_numbers(value, places)})"
    return format_answer(value)


def format_answer(numbers: Numbers, with_length: bool = False) -> str:
    """Write 3, 4 or 16 numbers. A quaternion is followed by its angle and axis, and optionally by its length."""
    if len(numbers) == 16:
        columns = [_numbers(numbers[start : start + 4]) for start in range(0, 16, 4)]
        return "[" + ",   ".join(columns) + "]"
    text = f"({_numbers(numbers)})"
    if len(numbers) == 4:
        text += f"   {_angle_and_axis(Quat(*numbers))}"
        if with_length:
            text += f", of length {math.hypot(*numbers):.6g}"
    return text


def describe_rotation(value: Any) -> str:
    """Return words such as "90° about y" for a Quat or a matrix, and "" for any other value."""
    if isinstance(value, Quat):
        return _angle_and_axis(value)
    if isinstance(value, np.ndarray):
        return _angle_and_axis(matrix_to_quat(value))
    return ""


def _angle_and_axis(q: Quat) -> str:
    """Describe q without changing its sign, so the angle is more than 180° when w < 0."""
    q = q.normalised()
    sine = math.hypot(q.x, q.y, q.z)
    if sine < SMALLEST_SINE:
        return "no rotation"
    axis = (q.x / sine, q.y / sine, q.z / sine)
    degrees = math.degrees(2 * math.atan2(sine, q.w))
    for name, component in zip("xyz", axis, strict=True):
        if abs(component) > ALONG_AN_AXIS:
            return f"{math.copysign(degrees, component):.4g}° about {name}"
    return f"{degrees:.4g}° about ({_numbers(axis, places=2)})"


def _numbers(values: Iterable[float], places: int = PLACES) -> str:
    return ", ".join(_number(float(each), places) for each in values)


def _number(value: float, places: int) -> str:
    rounded = round(value, places) + 0.0  # adding 0.0 changes -0.0 to 0.0
    return repr(rounded).removesuffix(".0")
