"""Between the game and a student's function: it is given only what the exercise promises, and its answer is made safe.

A wrong rotation gets through as it is, sign and all. A right one changes nothing, to the last digit.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from game.quat import Quat, unit
from game.student.answers import EXERCISES, BadAnswer, Numbers, read_answer
from game.student.trials import TOLERANCE
from game.vec3 import Vec3

ROUNDING = 1e-6  # covers float32, and nlerp where dot(a, b) > 0.9995
TIE = 1e-9  # at a half turn both ways are short, and rounding would choose
LARGEST_ERROR = 1e3  # a matrix entry, or a vector's growth. Past this there is nothing left to see


def promised_arguments(name: str, arguments: tuple[Any, ...]) -> tuple[Any, ...] | None:
    """Unit quaternions and Vec3s; or None for a call that has no one right answer."""
    match name, arguments:
        case "rotate", (q, v):
            return _unit(q), Vec3(*map(float, v))
        case "slerp", (a, b, t) if not 0 <= t <= 1 or abs(a.dot(b)) < TIE:
            return None
    return tuple(_unit(each) if isinstance(each, Quat) else each for each in arguments)


def for_the_game(name: str, ours: Any, returned: Any) -> Any:
    """The student's answer, as the type that `ours` is."""
    kind = EXERCISES[name].returns
    answer = read_answer(returned, kind)
    if kind == "quaternion":
        q = _unit(answer)  # or an error in its length would pile up, frame after frame
        nearer = q if q.dot(ours) >= 0 else -q  # a right answer may be either
        error = math.dist(nearer, ours)
        return ours if error < ROUNDING else nearer if error < TOLERANCE else q
    if math.dist(answer, ours) <= ROUNDING * math.hypot(*ours):
        return ours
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
