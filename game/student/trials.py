"""Calling a student's function on every case, and deciding which answers are correct."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any, NamedTuple

from game.quat import unit
from game.student.answers import EXERCISES, Numbers, read_answer
from game.student.arguments import AS_GIVEN, Form, other_forms
from game.student.cases import REFERENCE, Case, cases_for
from game.student.runner import Fault, Runner

TOLERANCE = 1e-3  # about 0.1°. This allows float32, and a slerp that uses nlerp where dot(a, b) > 0.95
SLERP_LENGTH_TOLERANCE = 5e-5  # a lerp that is not normalised is 1.2e-4 too short where dot(a, b) = 0.9995
SAMPLED_FAILURES = 6  # another form of arguments is tried in full only if it fixes one of this many failed calls


class Trial(NamedTuple):
    """The outcome of calling a student's function on one case."""

    name: str  # of the exercise
    case: Case
    got: Numbers | Fault
    expected: Numbers
    printed: str  # what the function printed during the call

    @property
    def numbers(self) -> Numbers:
        """The student's answer, which is empty after a Fault."""
        return () if isinstance(self.got, Fault) else self.got

    @property
    def is_correct(self) -> bool:
        """Whether the function passes this case."""
        return self.is_correct_ignoring_length and not self.has_wrong_length

    @property
    def is_correct_ignoring_length(self) -> bool:
        """Whether the function would pass this case if a quaternion did not need to have length 1."""
        return self.matches(self.expected) or self.matches(self.case.alternative or ())

    @property
    def has_wrong_length(self) -> bool:
        """Whether the answer is a quaternion whose length is not 1."""
        if EXERCISES[self.name].returns != "quaternion" or not self.numbers:
            return False
        tolerance = SLERP_LENGTH_TOLERANCE if self.name == "slerp" else TOLERANCE
        return abs(math.hypot(*self.numbers) - 1) > tolerance

    def matches(self, answer: Iterable[float]) -> bool:
        """Whether the student's answer is close to `answer`. A quaternion's sign and length are ignored."""
        got = self.numbers
        other = [float(each) for each in answer]
        if not got or not other:
            return False
        if EXERCISES[self.name].returns != "quaternion":
            return math.dist(got, other) <= TOLERANCE * max(1.0, math.hypot(*other))
        if not any(other):
            return False
        p = unit(got, "quaternion")
        q = unit(other, "quaternion")
        minus_q = [-each for each in q]
        return min(math.dist(p, q), math.dist(p, minus_q)) <= TOLERANCE


@cache
def answer_key(name: str) -> list[tuple[Case, Numbers]]:
    """Return every case of the exercise `name`, paired with its correct answer."""
    reference = REFERENCE[name]
    return [(case, tuple(map(float, reference(*case.arguments)))) for case in cases_for(name)]


def run_trials(runner: Runner, name: str, function: Callable[..., Any]) -> tuple[list[Trial], Form]:
    """Call `function` on every case of the exercise `name`. Return the trials, and the form of their arguments.

    The form is the one in which the function fails least, so the types that we choose never make it wrong. One form
    is used for all the cases.
    """
    key = answer_key(name)
    best = run_in_form(runner, name, function, key, AS_GIVEN)
    best_form = AS_GIVEN
    for form in other_forms(key[0][0].arguments):
        failures = [(trial.case, trial.expected) for trial in best if not trial.is_correct]
        if not failures or len(best) < len(key):
            break
        sample = failures[:: math.ceil(len(failures) / SAMPLED_FAILURES)]
        if not any(trial.is_correct for trial in run_in_form(runner, name, function, sample, form)):
            continue
        trials = run_in_form(runner, name, function, key, form)
        if len(key) - sum(trial.is_correct for trial in trials) < len(failures):
            best = trials
            best_form = form
    return best, best_form


def run_in_form(
    runner: Runner, name: str, function: Callable[..., Any], key: list[tuple[Case, Numbers]], form: Form
) -> list[Trial]:
    """Make the calls in `key`, stopping at the first that runs out of time or memory."""
    read = partial(read_answer, kind=EXERCISES[name].returns)
    trials = []
    for case, expected in key:
        got = runner.call(function, case.arguments, read, form)
        trials.append(Trial(name, case, got, expected, runner.printed))
        if isinstance(got, Fault) and (got.is_time_out or got.error is MemoryError):
            break
    return trials
