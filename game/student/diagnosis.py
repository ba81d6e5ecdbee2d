"""Working out the likely mistakes from a function's wrong answers, each with the simplest call that shows it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from game.maths.interpolation import nlerp
from game.student.answers import EXERCISES
from game.student.hints import python_slip
from game.student.mistakes import ADVICE, Mistake, imitations
from game.student.runner import Fault
from game.student.trials import TOLERANCE, Trial

ENOUGH_TO_MATCH = 10  # with fewer answers, a function could match a known mistake by chance
CLOSE_DOT = 0.95  # with a larger dot product, a slerp may treat its ends as close
DIAGONAL = [0, 5, 10]  # the indices of a rotation's diagonal in a flat 4×4 matrix


class Finding(NamedTuple):
    """A failed call, and the mistakes that would explain it."""

    trial: Trial
    mistakes: list[Mistake]  # empty if the behaviour matches no known mistake


NOT_UNIT = Mistake("not unit", "A rotation's quaternion has length 1.")
NOT_UNIT_SLERP = Mistake("not unit", "The weighted sum is off the unit sphere. Divide it by sin θ, or normalise it.")
NOT_UNIT_FALLBACK = Mistake(
    "not unit", "The linear blend that you use for close ends passes inside the unit sphere. Normalise it."
)
FAST_SLERP = Mistake(
    "fast slerp",
    "You fall back on nlerp for rotations that are far too large, where its speed is uneven. "
    "Use it only when a and b are nearly equal, such as when dot(a, b) > 0.9995.",
)
EQUAL_ENDS = Mistake(
    "fails at equal ends",
    "When a equals b, as in a camera at rest, sin θ is 0 and rounding can put the dot product just over 1. "
    "Test for close ends before acos. Blend those linearly, and normalise the result.",
)
OPPOSITE_ENDS = Mistake(
    "fails at opposite ends",
    "b and -b are the same orientation. Negate b first, when dot(a, b) < 0, and only then test for close ends, "
    "so that the fallback has the sign flip too.",
)
STALLS = Mistake(
    "stalls at close ends", "Close ends still need blending, or the camera never arrives. Use nlerp for them."
)
V_IS_NOT_A_QUATERNION = Mistake(
    "v is not a quaternion",
    "In q v q⁻¹, v stands for the quaternion (v.x, v.y, v.z, 0), but you are given only three numbers. "
    "Make p = Quat(*v, 0), compute q * p * q.inverse(), and return the x, y and z of the result.",
)
MATRIX_HALF_TURNS = Mistake(
    "fails at half turns",
    "At 180° w is 0, so you can't divide by it, and the differences m[6] - m[9] and so on are 0, so they give no "
    "signs. Find the largest of x, y, z and w from the diagonal, and get the other three from that one.",
)
# The mistake in a function that fails only at an edge case, for each value of `Case.hazard`.
HAZARDS = {
    "equal ends": EQUAL_ENDS,
    "close ends": EQUAL_ENDS,
    "opposite ends": OPPOSITE_ENDS,
    "nearly opposite ends": OPPOSITE_ENDS,
    "no turn": Mistake("fails at no turn", "At an angle of 0, x, y and z are all 0, so don't divide by them."),
    "zero vector": Mistake("fails at the zero vector", "v may have any length, even 0. Don't normalise it."),
    "half turn": Mistake(
        "fails at half turns", "At 180° a dot product or w is exactly 0. Check your signs and divisions."
    ),
    "third of a turn": Mistake(
        "fails at a tie", "Here the trace is 0 and the diagonal entries are equal. One branch must handle this case."
    ),
}


def diagnose(trials: list[Trial]) -> list[Finding]:
    """Explain the failures among one function's trials. The result is empty if every answer is correct.

    The first finding, if any, is about wrong answers to ordinary calls. Another may follow, about an exception or
    an edge case. Each mistake is reported once.
    """
    ordinary = [trial for trial in trials if trial.numbers and not trial.case.hazard]
    misses = [trial for trial in ordinary if not trial.is_correct_ignoring_length]
    not_unit = [trial for trial in trials if trial.has_wrong_length and trial.is_correct_ignoring_length]
    unexplained = [trial for trial in trials if not trial.is_correct_ignoring_length]
    findings = []
    if misses:
        mistakes = _match_known_mistakes(ordinary, misses)
        names = {mistake.name for mistake in mistakes}
        if misses[0].has_wrong_length and "nlerp" in names:
            mistakes.append(NOT_UNIT)
        findings.append(Finding(misses[0], mistakes))
        # Other wrong answers probably have the same cause, so only calls that gave no answer remain.
        unexplained = [trial for trial in unexplained if not trial.numbers]
        if "long way round" in names or "dot negated, but not b" in names:
            # A missing sign flip also explains an exception at opposite ends.
            unexplained = [trial for trial in unexplained if "opposite" not in trial.case.hazard]
    elif not_unit:
        findings.append(Finding(not_unit[0], [_length_mistake(not_unit[0])]))

    faults = [trial for trial in unexplained if not trial.case.hazard]
    if faults:
        findings.append(Finding(faults[0], list(_explain_fault(faults[0]))))
    elif unexplained:
        findings.append(_explain_edge_case(unexplained))
    return findings


def _match_known_mistakes(ordinary: list[Trial], misses: list[Trial]) -> list[Mistake]:
    """Look for a pattern in the answers to the `ordinary` calls, of which `misses` are the wrong ones."""
    if len(ordinary) < ENOUGH_TO_MATCH:
        return []
    exercise = ordinary[0].name
    # A slerp's special case for close ends can be correct when its main formula is not.
    telling = [trial for trial in ordinary if not (_closeness(trial) > CLOSE_DOT and trial.is_correct)]
    for imitation in imitations(exercise):
        if all(_behaves_like(trial, imitation.function) for trial in telling):
            return [Mistake(name, ADVICE[name]) for name in imitation.mistakes]
    if exercise == "slerp":
        beyond_the_stall = _beyond_the_stall(ordinary)
        if beyond_the_stall:
            other_misses = [trial for trial in beyond_the_stall if not trial.is_correct_ignoring_length]
            other_mistakes = _match_known_mistakes(beyond_the_stall, other_misses) if other_misses else []
            return [STALLS, *other_mistakes]
        return _partly_wrong_slerp(misses)
    if exercise == "matrix_to_quat":
        return list(_wrong_branch(misses))
    return list(_wrong_entries(ordinary))


def _behaves_like(trial: Trial, function: Callable[..., Any]) -> bool:
    try:
        return trial.matches(function(*trial.case.arguments))
    except (ValueError, ZeroDivisionError):
        return False


def _closeness(trial: Trial) -> float:
    """Return the size of the dot product of a slerp's ends, or 0 for another exercise."""
    if trial.name != "slerp":
        return 0.0
    a, b, _ = trial.case.arguments
    return float(abs(a.dot(b)))


def _returns_an_end(trial: Trial) -> bool:
    a, b, _ = trial.case.arguments
    return trial.matches(a) or trial.matches(b)


def _beyond_the_stall(ordinary: list[Trial]) -> list[Trial]:
    """If a slerp returns an end whenever its ends are closer than some threshold, return the trials beyond that."""
    stalled = [trial for trial in ordinary if _returns_an_end(trial) and not trial.is_correct_ignoring_length]
    if not stalled:
        return []
    threshold = min(map(_closeness, stalled))
    # With no sign flip, only a positive dot product is found to be close.
    close = [trial for trial in ordinary if _closeness(trial) >= threshold and not _needs_sign_flip(trial)]
    if not close or not all(map(_returns_an_end, close)):
        return []
    return [trial for trial in ordinary if _closeness(trial) < threshold]


def _partly_wrong_slerp(misses: list[Trial]) -> list[Mistake]:
    if all(_behaves_like(trial, nlerp) for trial in misses):
        return [FAST_SLERP]
    needing_no_flip = [trial for trial in misses if not _needs_sign_flip(trial)]
    if not needing_no_flip:
        return [Mistake("long way round", "It goes wrong only when dot(a, b) < 0. " + ADVICE["long way round"])]
    if all(_behaves_like(trial, nlerp) for trial in needing_no_flip):
        return [FAST_SLERP]
    return []


def _needs_sign_flip(trial: Trial) -> bool:
    a, b, _ = trial.case.arguments
    return bool(a.dot(b) < 0)


def _wrong_branch(misses: list[Trial]) -> Iterator[Mistake]:
    """Look for something in common among the matrices for which `matrix_to_quat` is wrong."""
    diagonals = [trial.case.arguments[0][DIAGONAL] for trial in misses]
    largest_entries = {DIAGONAL[diagonal.argmax()] for diagonal in diagonals}
    if all(trial.matches(np.abs(trial.expected)) for trial in misses):
        yield Mistake("signs lost", "Square roots give only the sizes. The signs are in the entries off the diagonal.")
    elif len(largest_entries) == 1:
        index = largest_entries.pop()
        advice = f"It goes wrong only when m[{index}] is the largest on the diagonal. Check that branch."
        yield Mistake("one branch", advice)
    elif all(diagonal.sum() <= 0 for diagonal in diagonals):
        advice = "It goes wrong only when the trace is negative, past 120°. Check the branches for that."
        yield Mistake("large turns", advice)
    elif all(diagonal.sum() > 0 for diagonal in diagonals):
        advice = "It goes wrong only when the trace is positive. Check the branch that starts from w."
        yield Mistake("one branch", advice)


def _wrong_entries(ordinary: list[Trial]) -> Iterator[Mistake]:
    """Name the components or matrix entries that are wrong, if at least half are always correct."""
    got = np.array([trial.numbers for trial in ordinary])  # one row for each trial
    expected = np.array([trial.expected for trial in ordinary])
    is_matrix = EXERCISES[ordinary[0].name].returns == "matrix"
    names = [f"m[{index}]" for index in range(16)] if is_matrix else list("xyzw"[: got.shape[1]])

    def wrong_names(answers: Any) -> list[str]:
        worst_errors = abs(answers - expected).max(axis=0)
        return [name for name, error in zip(names, worst_errors, strict=True) if error > TOLERANCE]

    wrong = wrong_names(got)
    if is_matrix:
        transposed = got.reshape(-1, 4, 4).swapaxes(1, 2).reshape(-1, 16)
        wrong_if_transposed = wrong_names(transposed)
        if len(wrong_if_transposed) < len(wrong):
            yield Mistake("transposed", ADVICE["transposed"])
            wrong = wrong_if_transposed
    if 0 < len(wrong) <= len(names) / 2:
        advice = "The other entries are correct. Check each sign and letter in the ones named."
        yield Mistake(f"a slip in {', '.join(wrong)}", advice)


def _length_mistake(trial: Trial) -> Mistake:
    if trial.name != "slerp":
        return NOT_UNIT
    return NOT_UNIT_FALLBACK if trial.case.hazard else NOT_UNIT_SLERP


def _explain_edge_case(failures: list[Trial]) -> Finding:
    """Explain failures that all happen at edge cases. Equal ends are the easiest to follow, so they are preferred."""
    at_equal_ends = [trial for trial in failures if trial.case.hazard == "equal ends"]
    trial = at_equal_ends[0] if at_equal_ends else failures[0]
    if isinstance(trial.got, Fault) and issubclass(trial.got.error, NameError | TypeError | AttributeError):
        return Finding(trial, list(_explain_fault(trial)))  # probably a typing error in a branch of its own
    if trial.name == "matrix_to_quat" and trial.case.hazard == "half turn":
        return Finding(trial, [MATRIX_HALF_TURNS])
    if trial.case.hazard.endswith("ends") and _returns_an_end(trial):
        return Finding(trial, [STALLS])
    return Finding(trial, [HAZARDS[trial.case.hazard]])


def _explain_fault(trial: Trial) -> Iterator[Mistake]:
    """Recognise the usual reasons why a call gives no usable answer."""
    fault = trial.got
    assert isinstance(fault, Fault)
    slip = python_slip(fault)
    if slip:
        yield slip
    elif trial.name == "rotate" and _takes_v_for_a_quaternion(fault):
        yield V_IS_NOT_A_QUATERNION
    elif "positional argument" in fault.message and not fault.place:
        parameters = ", ".join(EXERCISES[trial.name].parameters)
        yield Mistake("other parameters", f"It is called as {trial.name}({parameters}).")
    elif trial.name == "matrix_to_quat" and (fault.error is IndexError or "not subscriptable" in fault.message):
        advice = "m is 16 numbers, column by column. The entry in a row and column is m[4 * column + row]."
        yield Mistake("m is flat", advice)
    elif trial.name == "matrix_to_quat" and ("domain error" in fault.message or "NaN" in fault.message):
        advice = "Rounding can make a 0 slightly negative. Start from the largest component."
        yield Mistake("root of a negative number", advice)
    elif trial.name == "rotate" and "returned 4 numbers" in fault.message:
        yield Mistake("w left on", "q v q⁻¹ is a quaternion whose w is 0. Return only its x, y and z.")


def _takes_v_for_a_quaternion(fault: Fault) -> bool:
    symptoms = (
        "a Quat can only be multiplied by a Quat or a number",
        "a Vec3 can only be multiplied by a number, not by Quat",
        "'Vec3' object has no attribute 'w'",
        "(expected 4, got 3)",
        "Quat.__new__() missing 1 required positional argument",
    )
    reads_a_fourth_component = fault.error is IndexError and "[3]" in fault.source
    return reads_a_fourth_component or any(symptom in fault.message for symptom in symptoms)
