"""The adapter between the game and a student's function.

The function is given only the arguments that the exercise promises, and its answer is made safe for the game to use.
A wrong rotation is passed on unchanged, including its sign. A correct one gives exactly the game's own result.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.quat import Quat, unit
from game.student.answers import EXERCISES, BadAnswer, Numbers, read_answer
from game.student.trials import TOLERANCE
from game.vec3 import Vec3

ROUNDING = 1e-6  # a smaller error is ignored. This covers float32, and nlerp where dot(a, b) > 0.9995
HALF_TURN_DOT = 1e-9  # with a smaller dot product, both arcs are equally short and rounding would choose between them
LARGEST_GROWTH = 1e3  # with a larger matrix entry, or a vector stretched further, nothing would be visible
SMALLEST_DETERMINANT = 1e-6  # the renderer has to invert the matrix
SMALLEST_GROWTH = 1e-9  # a vector that shrinks further counts as zero
NEGLIGIBLE_LENGTH = 1e-3  # a vector shorter than this may become zero


def promised_arguments(name: str, arguments: tuple[Any, ...]) -> tuple[Any, ...] | None:
    """Convert the game's arguments to unit quaternions and Vec3s, as the exercise `name` promises.

    Return None if the call is outside the exercise, or has more than one correct answer.
    """
    if name == "rotate":
        q, v = arguments
        return _unit(q), Vec3(*map(float, v))
    if name == "slerp":
        a, b, t = arguments
        if not 0 <= t <= 1 or abs(a.dot(b)) < HALF_TURN_DOT:
            return None
    return tuple(_unit(each) if isinstance(each, Quat) else each for each in arguments)


def for_the_game(name: str, correct: Any, returned: Any) -> Any:
    """Convert what the student's function `returned` to the type of the `correct` answer.

    Raise BadAnswer if the game could not continue with it.
    """
    kind = EXERCISES[name].returns
    answer = read_answer(returned, kind)
    if kind == "quaternion":
        return _safe_quaternion(answer, correct)
    if math.dist(answer, correct) <= ROUNDING * math.hypot(*correct):
        return correct
    if kind == "matrix":
        return _safe_matrix(answer)
    return _safe_vector(answer, correct)


def _safe_quaternion(answer: Numbers, correct: Quat) -> Quat:
    q = _unit(answer)  # otherwise an error in the length would grow with every frame
    nearer = q if q.dot(correct) >= 0 else -q  # a correct answer may have either sign
    error = math.dist(nearer, correct)
    if error < ROUNDING:
        return correct
    if error < TOLERANCE:
        return nearer
    return q


def _safe_matrix(answer: Numbers) -> NDArray[np.float32]:
    largest = max(answer, key=abs)
    if abs(largest) > LARGEST_GROWTH:
        raise BadAnswer(f"returned a matrix with an entry of {largest:.3g}, where none should exceed 1")
    matrix = np.reshape(answer, (4, 4))
    determinant = np.linalg.det(matrix[:3, :3])
    if min(abs(determinant), abs(matrix[3, 3])) < SMALLEST_DETERMINANT:
        raise BadAnswer("returned a matrix that flattens everything (its determinant or m[15] is 0)")
    return np.array(answer, dtype=np.float32)


def _safe_vector(answer: Numbers, correct: Vec3) -> Vec3:
    v = Vec3(*answer)
    length = correct.length()
    if v.length() > LARGEST_GROWTH * max(length, 1.0):
        raise BadAnswer(f"returned a vector of length {v.length():.3g} for one of length {length:.3g}")
    if v.length() < length * SMALLEST_GROWTH and length > NEGLIGIBLE_LENGTH:
        raise BadAnswer(f"returned a zero vector for one of length {length:.3g}")
    if abs(length - 1) < ROUNDING:
        return v.normalised()  # a direction must keep length 1, because the game passes its components to asin
    return v


def _unit(q: Numbers) -> Quat:
    return Quat(*unit(q, "quaternion"))
