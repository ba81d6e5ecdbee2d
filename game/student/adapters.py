"""Between the game and a student's function: it is given only what the exercise promises, and its answer is made safe.

A wrong rotation gets through untouched. What is mended is what no picture could show but the game relies on.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from game.quat import Quat, unit
from game.student.answers import EXERCISES, BadAnswer, Numbers, read_answer
from game.vec3 import Vec3

LARGEST_ERROR = 1e3  # a matrix entry, or a vector's growth. Past this there is nothing left to see


def promised_arguments(name: str, arguments: tuple[Any, ...]) -> tuple[Any, ...] | None:
    """Unit quaternions, a unit axis and a flat matrix; or None for a call that is no part of the exercise."""
    match name, arguments:
        case "multiply", (a, Quat() as b) if any(a) and any(b):
            return _unit(a), _unit(b)
        case "rotate", (q, v):
            return _unit(q), Vec3(*map(float, v))
        case "from_axis_angle", (axis, angle):
            return Vec3(*unit(axis, "axis")), float(angle)
        case "quat_to_matrix", (q,):
            return (_unit(q),)
        case "matrix_to_quat", (m,):
            given, matrix = np.asarray(m, dtype=np.float64), np.identity(4)
            matrix[:3, :3] = (given.reshape(4, 4) if given.ndim == 1 else given.T)[:3, :3]
            return (matrix.ravel(),)
        case "slerp", (a, b, t) if 0 <= t <= 1:
            return _unit(a), _unit(b), float(t)
    return None


def for_the_game(name: str, ours: Any, returned: Any) -> Any:
    """The student's answer, as the type that `ours` is."""
    kind = EXERCISES[name].returns
    answer = read_answer(returned, kind)
    if kind == "quaternion":
        # Our length and our choice of q or -q: the rotation is still the student's, and errors can't pile up.
        q = _unit(answer)
        return q * math.copysign(ours.norm(), q.dot(ours))
    if kind == "matrix":
        matrix = np.reshape(answer, (4, 4))
        if max(map(abs, answer)) > LARGEST_ERROR:
            raise BadAnswer(f"returned a matrix with an entry of {max(answer, key=abs):.3g}, where none should pass 1")
        if min(abs(np.linalg.det(matrix[:3, :3])), abs(answer[15])) < 1e-6:  # the renderer has to invert it
            raise BadAnswer("returned a matrix that flattens everything (its determinant or m[15] is 0)")
        return np.array(answer, dtype=np.float32)
    v, length = Vec3(*answer), ours.length()
    if v.length() > LARGEST_ERROR * max(length, 1.0):
        raise BadAnswer(f"returned a vector of length {v.length():.3g} for one of length {length:.3g}")
    if v.length() < length * 1e-9 and length > 1e-3:
        raise BadAnswer(f"returned a zero vector for one of length {length:.3g}")
    return v.normalised() if abs(length - 1) < 1e-6 else v  # a direction stays one, and so stays safe for asin


def _unit(q: Numbers) -> Quat:
    return Quat(*unit(q, "quaternion"))
