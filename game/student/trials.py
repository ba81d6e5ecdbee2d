"""Calling a student's function on every case, and deciding which answers are right."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any, NamedTuple

from game.quat import unit
from game.student.answers import EXERCISES, Numbers, read_answer
from game.student.cases import REFERENCE, Case, cases_for
from game.student.runner import Fault, Runner
from game.student.watchdog import TooSlow

TOLERANCE = 1e-3  # about 0.1°: room for float32, and for a slerp that uses nlerp where dot(a, b) > 0.95
SLERP_LENGTH_TOLERANCE = 5e-5  # a lerp left unnormalised where dot(a, b) > 0.9995 is 1.2e-4 short


class Trial(NamedTuple):
    name: str
    case: Case
    got: Numbers | Fault
    expected: Numbers
    printed: str

    @property
    def numbers(self) -> Numbers:
        """Empty after a Fault."""
        return () if isinstance(self.got, Fault) else self.got

    @property
    def is_right(self) -> bool:
        return self.is_right_but_for_length and not self.has_wrong_length

    @property
    def is_right_but_for_length(self) -> bool:
        return self.matches(self.expected) or self.matches(self.case.also_right or ())

    @property
    def has_wrong_length(self) -> bool:
        if EXERCISES[self.name].returns != "quaternion" or not self.numbers:
            return False
        return abs(math.hypot(*self.numbers) - 1) > (SLERP_LENGTH_TOLERANCE if self.name == "slerp" else TOLERANCE)

    def matches(self, answer: Iterable[float]) -> bool:
        """Quaternions are compared as rotations: neither sign nor length counts."""
        got, other = self.numbers, [*map(float, answer)]
        if not got or not other:
            return False
        if EXERCISES[self.name].returns != "quaternion":
            return math.dist(got, other) <= TOLERANCE * max(1.0, math.hypot(*other))
        if not any(other):
            return False
        p, q = unit(got, "quaternion"), unit(other, "quaternion")
        return min(math.dist(p, q), math.dist(p, [-each for each in q])) <= TOLERANCE


@cache
def answer_key(name: str) -> list[tuple[Case, Numbers]]:
    return [(case, tuple(map(float, REFERENCE[name](*case.arguments)))) for case in cases_for(name)]


def try_out(runner: Runner, name: str, function: Callable[..., Any]) -> list[Trial]:
    trials = []
    for case, expected in answer_key(name):
        got = runner.call(function, case.arguments, partial(read_answer, kind=EXERCISES[name].returns))
        trials.append(Trial(name, case, got, expected, runner.printed.getvalue()))
        if isinstance(got, Fault) and got.error is TooSlow:
            break  # one wait is enough
    return trials
