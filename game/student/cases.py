"""The calls that the checker makes, simplest first, so that the first to fail is easy to follow on paper."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.quat import IDENTITY, Quat, matrix_to_quat, slerp
from game.student.answers import Numbers
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

AXES = (Y_AXIS, X_AXIS, Z_AXIS)
SLANTED_AXES = ((1, -1, 0), (1, 1, 0), (0, 1, -1), (-1, 0, 1), (1, -2, 2), (-3, 2, 1))
RANDOM_CASES = 60
SEED = 1843  # fixed, so that every run makes the same calls
ROUNDING_NOISE = 1e-15  # cos(90°) comes out as 6e-17 instead of 0


class Case(NamedTuple):
    """One call of an exercise."""

    arguments: tuple[Any, ...]
    hazard: str = ""  # the name of the edge case that this call tests, or "" for an ordinary call
    alternative: Numbers | None = None  # a second correct answer


def _rotation(axis: tuple[float, float, float], degrees: float) -> Quat:
    q = Quat.from_axis_angle(axis, math.radians(degrees))
    return Quat(*(0.0 if abs(each) < ROUNDING_NOISE else each for each in q))


def exact_matrix(q: Quat) -> NDArray[np.float64]:
    """Return the 16 numbers of `quat_to_matrix(q)` in double precision, with exact zeros.

    Rounding errors and negative zeros are removed, because their signs could make a wrong `matrix_to_quat` pass.
    """
    matrix = np.identity(4)
    matrix[:3, :3] = [q.rotate(axis) for axis in (X_AXIS, Y_AXIS, Z_AXIS)]
    return matrix.ravel().round(14) + 0.0  # adding 0.0 changes -0.0 to 0.0


# The correct version of each exercise.
REFERENCE: dict[str, Callable[..., Any]] = {
    "multiply": Quat.__mul__,
    "rotate": Quat.rotate,
    "from_axis_angle": Quat.from_axis_angle,
    "quat_to_matrix": exact_matrix,
    "matrix_to_quat": matrix_to_quat,
    "slerp": slerp,
}


def cases_for(name: str) -> list[Case]:
    """Return the calls that test the exercise `name`, simplest first."""
    make_cases = _CASE_MAKERS[name]
    return list(make_cases(random.Random(SEED)))


def _random_rotation(rng: random.Random) -> Quat:
    return Quat(*(rng.gauss(0, 1) for _ in range(4))).normalised()


def _random_vector(rng: random.Random) -> Vec3:
    return Vec3(*(round(rng.uniform(-5, 5), 1) for _ in range(3)))


def _rotations(rng: random.Random) -> Iterator[tuple[Quat, str]]:
    """Yield a wide range of rotations, each with its hazard."""
    for degrees in (90, 60, -150):
        for axis in AXES:
            yield _rotation(axis, degrees), ""
    yield IDENTITY, "no turn"
    yield Quat(0.0, 0.0, 0.0, -1.0), "no turn"
    for direction in (*AXES, *SLANTED_AXES):
        yield _rotation(direction, 180), "half turn"
    for degrees in (1, 30, 100, 179, 270):
        yield _rotation((1, 2, 2), degrees), ""
    yield Quat(0.5, 0.5, 0.5, 0.5), "third of a turn"  # the trace is 0, and the diagonal entries are equal
    for _ in range(RANDOM_CASES):
        yield _random_rotation(rng), ""


def _multiply(rng: random.Random) -> Iterator[Case]:
    quarter_turns = [_rotation(axis, 90) for axis in AXES]
    for a, b in permutations(quarter_turns, 2):
        yield Case((a, b))
    for a in (*quarter_turns, IDENTITY):
        for b in (a, IDENTITY, a.conjugate()):
            yield Case((a, b))
    for q, _ in _rotations(rng):
        yield Case((q, _random_rotation(rng)))


def _rotate(rng: random.Random) -> Iterator[Case]:
    for length in (1, 2):
        for axis, v in permutations(AXES, 2):
            yield Case((_rotation(axis, 90), v * length))
    for q, hazard in _rotations(rng):
        yield Case((q, _random_vector(rng)), hazard)
    yield Case((_rotation(Y_AXIS, 90), Y_AXIS))
    yield Case((_rotation(Y_AXIS, 90), ZERO), "zero vector")


def _from_axis_angle(rng: random.Random) -> Iterator[Case]:
    for degrees in (90, 60, -90, 180, 270, 1):
        for axis in AXES:
            yield Case((axis, math.radians(degrees)))
    yield Case((Y_AXIS, 0.0), "no turn")
    yield Case((Y_AXIS, math.tau), "no turn")
    for _ in range(RANDOM_CASES):
        yield Case((_random_vector(rng).normalised(), rng.uniform(-7, 7)))


def _quat_to_matrix(rng: random.Random) -> Iterator[Case]:
    for q, hazard in _rotations(rng):
        yield Case((q,), hazard)


def _matrix_to_quat(rng: random.Random) -> Iterator[Case]:
    for q, hazard in _rotations(rng):
        yield Case((exact_matrix(q),), hazard)


def _slerp(rng: random.Random) -> Iterator[Case]:
    for degrees in (120, 90, 170, 60, 40, 20, 270, 200, 181):
        for t in (0.25, 0.5, 0.8, 0.0, 1.0):
            yield Case((IDENTITY, _rotation(Y_AXIS, degrees), t))
    for t in (0.25, 0.5):
        yield Case((_rotation(X_AXIS, 90), _rotation(Y_AXIS, 90), t))
    for _ in range(RANDOM_CASES):
        yield Case((_random_rotation(rng), _random_rotation(rng), round(rng.random(), 2)))
    yield from _slerp_edge_cases(rng)


def _slerp_edge_cases(rng: random.Random) -> Iterator[Case]:
    # The dot product of a unit quaternion with itself may round to just under 1, to 1, or to just over 1.
    random_ends = [_random_rotation(rng) for _ in range(12)]
    for q in (IDENTITY, _rotation(Y_AXIS, 90), *random_ends):
        yield Case((q, q, 0.25), "equal ends")
        yield Case((q, -q, 0.5), "opposite ends")
        yield Case((q, -q, 0.25), "opposite ends")
    for a in (IDENTITY, _rotation((1, 2, 2), 100)):
        for degrees_apart in (10, 3.5, 1, 0.3, 0.1, 1e-3, 1e-7):
            b = a * _rotation(Y_AXIS, degrees_apart)
            yield Case((a, b, 0.5), "close ends")
            yield Case((a, b, 0.25), "close ends")
            yield Case((a, -b, 0.5), "nearly opposite ends")
            yield Case((a, -b, 0.25), "nearly opposite ends")
    yield Case((IDENTITY, _rotation(Y_AXIS, 180), 0.5), "half turn", alternative=_rotation(Y_AXIS, -90))


_CASE_MAKERS: dict[str, Callable[[random.Random], Iterator[Case]]] = {
    "multiply": _multiply,
    "rotate": _rotate,
    "from_axis_angle": _from_axis_angle,
    "quat_to_matrix": _quat_to_matrix,
    "matrix_to_quat": _matrix_to_quat,
    "slerp": _slerp,
}
