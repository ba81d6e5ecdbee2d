"""From the wrong answers to the likely mistakes, each with the simplest call that shows it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from game.maths.interpolation import nlerp
from game.student.answers import EXERCISES
from game.student.mistakes import ADVICE, imitations
from game.student.runner import Fault
from game.student.trials import TOLERANCE, Trial

ENOUGH_TO_MATCH = 10  # answers, before a likeness counts for anything

NOT_UNIT = "A rotation's quaternion has length 1."
NOT_UNIT_SLERP = "The weighted sum is off the unit sphere. Divide it by sin θ, or normalise it."
NOT_UNIT_FALLBACK = "The straight blend that you use for close ends cuts inside the unit sphere. Normalise it."
FAST_SLERP = (
    "You fall back on nlerp for turns that are far too large, where its speed is uneven. "
    "Keep that for ends that nearly meet, such as dot(a, b) > 0.9995."
)
EQUAL_ENDS = (
    "fails at equal ends",
    "When a and b meet, as in a camera at rest, sin θ is 0 and rounding can put the dot product just over 1. "
    "Test for close ends before acos, and blend those in a straight line and normalise.",
)
OPPOSITE_ENDS = (
    "fails at opposite ends",
    "b and -b are one orientation. Negate b first, when dot(a, b) < 0, and only then test for close ends, "
    "so that the fallback has the sign flip too.",
)
STALLS = ("stalls at close ends", "Close ends still need blending, or the camera never arrives. Use nlerp for them.")
HALF_TURNS = (
    "fails at half turns",
    "At 180° w is 0, so you can't divide by it, and the differences m[6] - m[9] and so on are 0, so they give no "
    "signs. Find the largest of x, y, z and w from the diagonal, and get the other three from that one.",
)
HAZARDS = {
    "equal ends": EQUAL_ENDS,
    "close ends": EQUAL_ENDS,
    "opposite ends": OPPOSITE_ENDS,
    "nearly opposite ends": OPPOSITE_ENDS,
    "no turn": ("fails at no turn", "With no turn there is no axis: x, y and z are 0, so don't divide by them."),
    "zero vector": ("fails at the zero vector", "v may have any length, even 0. Don't normalise it."),
    "half turn": ("fails at half turns", "At 180° a dot product or w is exactly 0. Check your signs and divisions."),
    "third of a turn": (
        "fails at a tie",
        "Here the trace is 0 and the diagonal is all equal. One branch must take it.",
    ),
}


class Finding(NamedTuple):
    trial: Trial
    mistakes: list[tuple[str, str]]  # names and advice; none if the behaviour matches nothing known


def diagnose(trials: list[Trial]) -> list[Finding]:
    """Empty if every answer is right. A function may have several mistakes, but each is reported once."""
    answered = [trial for trial in trials if trial.numbers and not trial.case.hazard]
    misses = [trial for trial in answered if not trial.is_right_but_for_length]
    rest = [trial for trial in trials if not trial.is_right_but_for_length]
    findings = []
    if misses:
        mistakes = _likeness(answered, misses)
        if misses[0].has_wrong_length and "nlerp" in dict(mistakes):
            mistakes.append(("not unit", NOT_UNIT))
        findings.append(Finding(misses[0], mistakes))
        # Other wrong answers are probably that same mistake again, and so is trouble at -b with no sign flip.
        lacks_flip = any(name in dict(mistakes) for name in ("long way round", "dot negated, but not b"))
        rest = [trial for trial in rest if not trial.numbers and not (lacks_flip and "opposite" in trial.case.hazard)]
    elif short := [trial for trial in trials if trial.has_wrong_length and trial.is_right_but_for_length]:
        findings.append(Finding(short[0], [("not unit", _length_advice(short[0]))]))
    if faults := [trial for trial in rest if not trial.case.hazard]:
        findings.append(Finding(faults[0], list(_misread_arguments(faults[0]))))
    elif rest:
        findings.append(_trap(rest))
    return findings


def _likeness(answered: list[Trial], misses: list[Trial]) -> list[tuple[str, str]]:
    name = answered[0].name
    if len(answered) < ENOUGH_TO_MATCH:
        return []
    for mistakes, function in imitations(name):
        if all(_behaves_like(trial, function) for trial in answered):
            return [(mistake, ADVICE[mistake]) for mistake in mistakes]
    if name == "slerp":
        return _partly_nlerp(misses)
    return list(_wrong_branch(misses) if name == "matrix_to_quat" else _wrong_entries(answered))


def _behaves_like(trial: Trial, function: Callable[..., Any]) -> bool:
    try:
        return trial.matches(function(*trial.case.arguments))
    except (ValueError, ZeroDivisionError):
        return False


def _partly_nlerp(misses: list[Trial]) -> list[tuple[str, str]]:
    near = [trial for trial in misses if trial.case.arguments[0].dot(trial.case.arguments[1]) >= 0]
    if all(_behaves_like(trial, nlerp) for trial in misses):
        return [("fast slerp", FAST_SLERP)]
    if not near:
        return [("long way round", "It goes wrong only when dot(a, b) < 0. " + ADVICE["long way round"])]
    return [("fast slerp", FAST_SLERP)] if all(_behaves_like(trial, nlerp) for trial in near) else []


def _wrong_branch(misses: list[Trial]) -> Iterator[tuple[str, str]]:
    diagonals = [trial.case.arguments[0][[0, 5, 10]] for trial in misses]
    largest = {int(diagonal.argmax()) for diagonal in diagonals}
    if all(trial.matches(np.abs(trial.expected)) for trial in misses):
        yield "signs lost", "Square roots give only the sizes. The signs are in the entries off the diagonal."
    elif len(largest) == 1:
        index = largest.pop()
        yield "one branch", f"It goes wrong only when m[{5 * index}] is the largest on the diagonal. Check that branch."
    elif all(diagonal.sum() <= 0 for diagonal in diagonals):
        yield "large turns", "It goes wrong only when the trace is negative, past 120°. Check the branches for that."
    elif all(diagonal.sum() > 0 for diagonal in diagonals):
        yield "one branch", "It goes wrong only when the trace is positive. Check the branch that starts from w."


def _wrong_entries(answered: list[Trial]) -> Iterator[tuple[str, str]]:
    got, expected = np.array([trial.numbers for trial in answered]), np.array([trial.expected for trial in answered])
    is_matrix = EXERCISES[answered[0].name].returns == "matrix"
    names = [f"m[{index}]" for index in range(16)] if is_matrix else list("xyzw"[: got.shape[1]])

    def differing(numbers: Any) -> list[str]:
        return [name for name, error in zip(names, abs(numbers - expected).max(0), strict=True) if error > TOLERANCE]

    entries = differing(got)
    if is_matrix and len(turned := differing(got.reshape(-1, 4, 4).swapaxes(1, 2).reshape(-1, 16))) < len(entries):
        yield "transposed", ADVICE["transposed"]
        entries = turned
    if 0 < len(entries) <= len(names) / 2:
        yield f"a slip in {', '.join(entries)}", "The other entries are right. Check each sign and letter there."


def _length_advice(trial: Trial) -> str:
    if trial.name != "slerp":
        return NOT_UNIT
    return NOT_UNIT_FALLBACK if trial.case.hazard else NOT_UNIT_SLERP


def _trap(wrong: list[Trial]) -> Finding:
    """Ordinary calls get an answer, so the trouble is the trap that this call sets."""
    trial = next((each for each in wrong if each.case.hazard == "equal ends"), wrong[0])
    if isinstance(trial.got, Fault) and issubclass(trial.got.error, NameError | TypeError | AttributeError):
        return Finding(trial, [])  # a slip of the pen in a branch that only this call reaches
    if trial.name == "matrix_to_quat" and trial.case.hazard == "half turn":
        return Finding(trial, [HALF_TURNS])
    if trial.case.hazard.endswith("ends") and any(trial.matches(end) for end in trial.case.arguments[:2]):
        return Finding(trial, [STALLS])
    return Finding(trial, [HAZARDS[trial.case.hazard]])


def _misread_arguments(trial: Trial) -> Iterator[tuple[str, str]]:
    assert isinstance(trial.got, Fault)
    message, error = trial.got.message, trial.got.error
    if "positional argument" in message and not trial.got.place:
        yield "other parameters", f"It is called as {trial.name}({', '.join(EXERCISES[trial.name].parameters)})."
    elif trial.name == "matrix_to_quat" and (error is IndexError or "not subscriptable" in message):
        yield "m is flat", "m is 16 numbers, column by column. The entry in a row and column is m[4 * column + row]."
    elif trial.name == "matrix_to_quat" and ("domain error" in message or "NaN" in message):
        yield "root of a negative number", "Rounding can take a 0 just below 0. Start from the largest component."
    elif trial.name == "rotate" and "returned 4 numbers" in message:
        yield "w left on", "q v q⁻¹ is a quaternion whose w is 0. Return only its x, y and z."
