"""The calls that the checker makes, simplest first, so that the first to fail is easy to follow on paper."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.quat import IDENTITY, Quat, matrix_to_quat, slerp
from game.student.answers import Numbers
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

AXES = (Y_AXIS, X_AXIS, Z_AXIS)
RANDOM_CASES = 60


class Case(NamedTuple):
    arguments: tuple[Any, ...]
    hazard: str = ""  # a known trap that this call sets; none in an ordinary call
    also_right: Numbers | None = None


def turn(axis: tuple[float, float, float], degrees: float) -> Quat:
    q = Quat.from_axis_angle(axis, math.radians(degrees))
    return Quat(*(0.0 if abs(each) < 1e-15 else each for each in q))


def exact_matrix(q: Quat) -> NDArray[np.float64]:
    """As quat_to_matrix, in double precision, and with true zeros where rounding would leave a tell-tale sign."""
    matrix = np.identity(4)
    matrix[:3, :3] = [q.rotate(axis) for axis in (X_AXIS, Y_AXIS, Z_AXIS)]
    return matrix.ravel().round(14) + 0.0


REFERENCE: dict[str, Callable[..., Any]] = {
    "multiply": Quat.__mul__,
    "rotate": Quat.rotate,
    "from_axis_angle": Quat.from_axis_angle,
    "quat_to_matrix": exact_matrix,
    "matrix_to_quat": matrix_to_quat,
    "slerp": slerp,
}


def cases_for(name: str) -> list[Case]:
    return list(_MAKERS[name](random.Random(1843)))


def _any_turn(chance: random.Random) -> Quat:
    return Quat(*(chance.gauss(0, 1) for _ in range(4))).normalised()


def _any_vector(chance: random.Random) -> Vec3:
    return Vec3(*(round(chance.uniform(-5, 5), 1) for _ in range(3)))


def _turns(chance: random.Random) -> Iterator[tuple[Quat, str]]:
    yield from ((turn(axis, degrees), "") for degrees in (90, 60, -150) for axis in AXES)
    yield from ((q, "no turn") for q in (IDENTITY, Quat(0.0, 0.0, 0.0, -1.0)))
    slanted = (1, -1, 0), (1, 1, 0), (0, 1, -1), (-1, 0, 1), (1, -2, 2), (-3, 2, 1)
    yield from ((turn(axis, 180), "half turn") for axis in (*AXES, *slanted))
    yield from ((turn((1, 2, 2), degrees), "") for degrees in (1, 30, 100, 179, 270))
    yield Quat(0.5, 0.5, 0.5, 0.5), "third of a turn"  # the trace is 0, and all of the diagonal ties
    yield from ((_any_turn(chance), "") for _ in range(RANDOM_CASES))


def _multiply(chance: random.Random) -> Iterator[Case]:
    quarters = [turn(axis, 90) for axis in AXES]
    yield from (Case((a, b)) for a in quarters for b in quarters if a != b)
    yield from (Case((a, b)) for a in (*quarters, IDENTITY) for b in (a, IDENTITY, a.conjugate()))
    yield from (Case((q, _any_turn(chance))) for q, _ in _turns(chance))


def _rotate(chance: random.Random) -> Iterator[Case]:
    yield from (Case((turn(axis, 90), v * length)) for length in (1, 2) for axis in AXES for v in AXES if v != axis)
    yield from (Case((q, _any_vector(chance)), hazard) for q, hazard in _turns(chance))
    yield Case((turn(Y_AXIS, 90), Y_AXIS))
    yield Case((turn(Y_AXIS, 90), ZERO), "zero vector")


def _from_axis_angle(chance: random.Random) -> Iterator[Case]:
    yield from (Case((axis, math.radians(degrees))) for degrees in (90, 60, -90, 180, 270, 1) for axis in AXES)
    yield from (Case((Y_AXIS, angle), "no turn") for angle in (0.0, math.tau))
    yield from (Case((_any_vector(chance).normalised(), chance.uniform(-7, 7))) for _ in range(RANDOM_CASES))


def _slerp(chance: random.Random) -> Iterator[Case]:
    for degrees in (120, 90, 170, 60, 40, 20, 270, 200, 181):
        yield from (Case((IDENTITY, turn(Y_AXIS, degrees), t)) for t in (0.25, 0.5, 0.8, 0.0, 1.0))
    yield from (Case((turn(X_AXIS, 90), turn(Y_AXIS, 90), t)) for t in (0.25, 0.5))
    yield from (Case((_any_turn(chance), _any_turn(chance), round(chance.random(), 2))) for _ in range(RANDOM_CASES))
    # The dot product of such a quaternion with itself may round to just under 1, to 1, or to just over.
    for q in (IDENTITY, turn(Y_AXIS, 90), *(_any_turn(chance) for _ in range(12))):
        yield Case((q, q, 0.25), "equal ends")
        yield from (Case((q, -q, t), "opposite ends") for t in (0.5, 0.25))
    for a in (IDENTITY, turn((1, 2, 2), 100)):
        for gap in (10, 3.5, 1, 0.1, 1e-3, 1e-7):
            b = a * turn(Y_AXIS, gap)
            yield from (Case((a, b, t), "close ends") for t in (0.5, 0.25))
            yield from (Case((a, -b, t), "nearly opposite ends") for t in (0.5, 0.25))
    yield Case((IDENTITY, turn(Y_AXIS, 180), 0.5), "half turn", also_right=turn(Y_AXIS, -90))


_MAKERS: dict[str, Callable[[random.Random], Iterator[Case]]] = {
    "multiply": _multiply,
    "rotate": _rotate,
    "from_axis_angle": _from_axis_angle,
    "quat_to_matrix": lambda chance: (Case((q,), hazard) for q, hazard in _turns(chance)),
    "matrix_to_quat": lambda chance: (Case((exact_matrix(q),), hazard) for q, hazard in _turns(chance)),
    "slerp": _slerp,
}
