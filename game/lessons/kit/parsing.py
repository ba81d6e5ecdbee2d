"""Numbers and rotations as people type and paste them. Each ValueError here is worded as a hint."""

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
ROUNDING = 0.02  # forgives a matrix typed to two places


def written(values: Iterable[float], places: int = 3) -> str:
    return ", ".join(number(value, places) for value in values)


def numbers(text: str, count: int, example: str) -> list[float]:
    """Separated by spaces, commas or semicolons. Brackets and degree signs are ignored."""
    values = []
    for word in re.findall(r"[^\s,;()\[\]°]+", text.replace("−", "-")):
        top, slash, bottom = word.partition("/")
        try:
            values.append(float(top) / float(bottom) if slash else float(word))
        except (ValueError, ZeroDivisionError):
            raise ValueError(f"“{word[:16]}” is not a number. Try {example}") from None
    if len(values) != count:
        raise ValueError(f"This needs {count} numbers, not {len(values)}. Try {example}")
    if not all(abs(value) <= LARGEST for value in values):
        raise ValueError(f"Keep each number within a million. Try {example}")
    return values


def vector(text: str) -> Vec3:
    return Vec3(*numbers(text, 3, "1 0 0"))


def quaternion(text: str, w_first: bool = False) -> Quat:
    """Of any length but 0, and returned at length 1."""
    example = "0.707 0 0.707 0" if w_first else "0 0.707 0 0.707"
    values = numbers(text, 4, example)
    if not any(values):
        raise ValueError(f"Four zeros are no rotation. Try {example}")
    return Quat(*(values[1:] + values[:1] if w_first else values)).normalised()


def axis_and_degrees(text: str) -> Quat:
    *axis, degrees = numbers(text, 4, "0 1 0 90")
    if not any(axis):
        raise ValueError("The axis needs a direction. Try 0 1 0 90")
    return Quat.from_axis_angle(axis, math.radians(degrees))


def matrix_rows(text: str) -> Quat:
    matrix = np.reshape(numbers(text, 9, "0 0 1; 0 1 0; -1 0 0"), (3, 3))
    if np.abs(matrix.T @ matrix - np.identity(3)).max() > ROUNDING:
        raise ValueError("Not a rotation: its columns must have length 1 and be at right angles.")
    if np.linalg.det(matrix) < 0:
        raise ValueError("That is a mirror, not a rotation: its determinant is −1.")
    return matrix_to_quat(gram_schmidt(matrix))
