"""Parsing the numbers and rotations that people type into text fields. Each ValueError is shown as a hint."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

import numpy as np

from game.maths.drift import gram_schmidt
from game.quat import Quat, matrix_to_quat
from game.ui.cards import number
from game.vec3 import Vec3

LARGEST = 1e6
ROUNDING = 0.02  # this much error is accepted in a matrix, so that it can be typed to two decimal places


def written(values: Iterable[float], places: int = 3) -> str:
    """Format numbers for a text field, in a form that `numbers` can read."""
    return ", ".join(number(value, places) for value in values)


def in_brackets(values: Iterable[float]) -> str:
    """Format a vector or a quaternion as a worked example writes it, with no trailing zeros: (0, 0.866, 0, 0.5)."""
    return "(" + ", ".join(number(value).rstrip("0").rstrip(".") for value in values) + ")"


def numbers(text: str, count: int, example: str) -> list[float]:
    """Parse exactly `count` numbers or fractions, separated by spaces, commas or semicolons.

    Brackets and degree signs are ignored. The hint for a mistake offers `example`.
    """
    values = []
    for word in re.findall(r"[^\s,;()\[\]°]+", text.replace("−", "-")):
        numerator, slash, denominator = word.partition("/")
        try:
            values.append(float(numerator) / float(denominator) if slash else float(word))
        except (ValueError, ZeroDivisionError):
            raise ValueError(f"“{word[:16]}” is not a number. Try {example}") from None
    if len(values) != count:
        raise ValueError(f"This needs {count} numbers, not {len(values)}. Try {example}")
    if not all(abs(value) <= LARGEST for value in values):  # this also refuses NaN
        raise ValueError(f"Keep each number within a million. Try {example}")
    return values


def vector(text: str) -> Vec3:
    """Parse x, y and z."""
    return Vec3(*numbers(text, 3, "1 0 0"))


def quaternion(text: str, w_first: bool = False) -> Quat:
    """Parse four components, which must not all be zero, and return the normalised quaternion."""
    example = "0.707 0 0.707 0" if w_first else "0 0.707 0 0.707"
    values = numbers(text, 4, example)
    if not any(values):
        raise ValueError(f"Four zeros are no rotation. Try {example}")
    if w_first:
        w, x, y, z = values
    else:
        x, y, z, w = values
    return Quat(x, y, z, w).normalised()


def axis_and_degrees(text: str) -> Quat:
    """Parse an axis's x, y and z and an angle in degrees, and return that rotation."""
    *axis, degrees = numbers(text, 4, "0 1 0 90")
    if not any(axis):
        raise ValueError("The axis needs a direction. Try 0 1 0 90")
    return Quat.from_axis_angle(axis, math.radians(degrees))


def matrix_rows(text: str) -> Quat:
    """Parse a 3x3 rotation matrix, row by row, and return its quaternion."""
    matrix = np.reshape(numbers(text, 9, "0 0 1; 0 1 0; -1 0 0"), (3, 3))
    if np.abs(matrix.T @ matrix - np.identity(3)).max() > ROUNDING:
        raise ValueError("Not a rotation: its columns must have length 1 and be at right angles.")
    if np.linalg.det(matrix) < 0:
        raise ValueError("That is a mirror, not a rotation: its determinant is −1.")
    return matrix_to_quat(gram_schmidt(matrix))
