"""The verdict on each function: whether it is correct, whether it is borrowed, and which function causes a failure."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from types import CodeType, FrameType
from typing import Any, NamedTuple

import numpy as np

from game.quat import Quat, quat_to_matrix
from game.student.answers import EXERCISES, Numbers, read_answer
from game.student.arguments import AS_GIVEN
from game.student.assignment import Mark
from game.student.borrowing import CALLS_THE_GAME, fingerprint_of, how_borrowed
from game.student.cases import REFERENCE
from game.student.diagnosis import Finding, diagnose
from game.student.runner import Fault
from game.student.source import StudentFile
from game.student.trials import Trial, answer_key, run_in_form, run_trials
from game.vec3 import Vec3

_GAME_FUNCTIONS = REFERENCE | {"quat_to_matrix": quat_to_matrix}  # as a student finds them in game/quat.py
_GAME_PRODUCT = Quat.__mul__.__code__


class Verdict(NamedTuple):
    """The mark for one exercise, with the evidence for it."""

    name: str
    mark: Mark
    trials: list[Trial]
    findings: list[Finding]  # about this function only, and not about the functions that it calls
    waits_for: tuple[str, ...] = ()  # the wrong or empty exercises that it calls
    borrowing: str = ""  # if the mark is "borrowed", words that say how

    @property
    def failure_count(self) -> str:
        """Words such as "fails 3 of 80 calls"."""
        failures = sum(not trial.is_correct for trial in self.trials)
        return f"fails {failures} of {len(self.trials)} calls"

    @property
    def mistakes(self) -> list[str]:
        """The names of the likely mistakes."""
        return [mistake.name for finding in self.findings for mistake in finding.mistakes]

    @property
    def first_step(self) -> str:
        """Words such as "fix multiply first", or "" if the function calls no faulty exercise."""
        return f"fix {' and '.join(self.waits_for)} first" if self.waits_for else ""


def prepare_answers() -> None:
    """Compute the correct answers. Call this before loading a file, which might alter the game's own functions."""
    for name in EXERCISES:
        answer_key(name)
        fingerprint_of(_GAME_FUNCTIONS[name])


def examine(file: StudentFile, names: Iterable[str] = EXERCISES) -> Iterator[Verdict]:
    """Yield a verdict for each of `names` in a loaded file. A function is not run until its verdict is needed."""
    return map(_Examiner(file).verdict, names)


class _Watched:
    """A student's function, wrapped so as to record what it calls and what it returns."""

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        self._name = name
        self._function = function
        self.called: set[CodeType] = set()  # every Python function that it has called
        self.borrows = False  # whether it has called the game's version of the same exercise
        self.sample: Any = None  # its latest answer, which shows the type that it returns

    def __call__(self, *arguments: Any) -> Any:
        had_borrowed = self.borrows
        before = sys.getprofile()
        sys.setprofile(self._note)
        try:
            self.sample = self._function(*arguments)
        except Exception:
            self.borrows = (
                had_borrowed  # it will be called again with other types, for which `*` may mean something else
            )
            raise
        finally:
            sys.setprofile(before)
        return self.sample

    def _note(self, frame: FrameType, event: str, _: object) -> None:
        if event != "call":
            return
        code = frame.f_code
        self.called.add(code)
        if code is _GAME_PRODUCT and self._name == "multiply":
            if isinstance(frame.f_locals["other"], Quat):  # q * 0.5 only scales, and is allowed
                self.borrows = True
        elif code.co_name == self._name and str(frame.f_globals.get("__name__")).startswith("game."):
            self.borrows = True


class _Examiner:
    """Works out the verdicts for one file, and remembers them."""

    def __init__(self, file: StudentFile) -> None:
        self._file = file
        self._watched = {name: _Watched(name, function) for name, function in file.functions.items()}
        self._verdicts: dict[str, Verdict] = {}

    def verdict(self, name: str) -> Verdict:
        """Return the verdict on the exercise `name`, testing it if that has not been done."""
        if name not in self._watched:
            return Verdict(name, "missing", [], [])
        if name not in self._verdicts:
            verdict = self._test(name)
            # Store it before retesting, or two functions that call each other would be examined for ever.
            self._verdicts[name] = verdict
            if verdict.findings:
                self._verdicts[name] = self._retest_with_correct_helpers(verdict)
        return self._verdicts[name]

    def _test(self, name: str) -> Verdict:
        watched = self._watched[name]
        trials, form = run_trials(self._file.runner, name, watched)
        findings = diagnose(trials)
        if findings:
            return Verdict(name, "error" if any(map(_hangs_or_quits, trials)) else "wrong", trials, findings)
        if watched.borrows and form is not AS_GIVEN:  # only the calls that gave the correct answers count
            watched.borrows = False
            run_in_form(self._file.runner, name, watched, answer_key(name), form)
        if watched.borrows:
            borrowing = CALLS_THE_GAME
        else:
            borrowing = how_borrowed(self._file, watched.called, _GAME_FUNCTIONS[name])
        return Verdict(name, "borrowed" if borrowing else "right", trials, findings, borrowing=borrowing)

    def _retest_with_correct_helpers(self, verdict: Verdict) -> Verdict:
        """Test a function again, with correct versions of the faulty exercises that it calls."""
        faulty = self._faulty_helpers(verdict.name)
        if not faulty:
            return verdict
        namespace = self._file.namespace
        for name in faulty:
            sample = self._watched[name].sample if name in self._watched else None
            namespace[name] = _correct_version(name, sample)
        try:
            trials, _ = run_trials(self._file.runner, verdict.name, self._file.functions[verdict.name])
        finally:
            namespace.update(faulty)
        return verdict._replace(trials=trials, findings=diagnose(trials), waits_for=tuple(faulty))

    def _faulty_helpers(self, caller: str) -> dict[str, Callable[..., Any]]:
        """Return the wrong or empty exercises that the exercise `caller` has called."""
        faulty = {}
        for name in EXERCISES:
            function: Any = self._file.namespace.get(name)
            was_called = getattr(function, "__code__", None) in self._watched[caller].called
            if name != caller and was_called and (name in self._file.stubs or self.verdict(name).findings):
                faulty[name] = function
        return faulty


def _hangs_or_quits(trial: Trial) -> bool:
    return isinstance(trial.got, Fault) and (trial.got.is_time_out or trial.got.error in (SystemExit, MemoryError))


def _correct_version(name: str, sample: Any) -> Callable[..., Any]:
    """Make a correct function that takes any form of argument, and returns the same type as the student's `sample`."""

    def read(parameter: str, value: Any) -> Any:
        if parameter in ("a", "b", "q"):
            if not any(value):  # `rotate` may multiply by the zero vector, which `read_answer` would refuse
                return Quat(0.0, 0.0, 0.0, 0.0)
            return Quat(*read_answer(value, "quaternion"))
        if parameter in ("v", "axis"):
            return Vec3(*read_answer(value, "vector"))
        return value

    def correct(*arguments: Any) -> Any:
        answer = REFERENCE[name](*map(read, EXERCISES[name].parameters, arguments))
        return answer if sample is None else _in_the_form_of(sample, tuple(map(float, answer)))

    return correct


def _in_the_form_of(sample: Any, numbers: Numbers) -> Any:
    """Convert `numbers` to the type and shape of `sample`."""
    if not isinstance(sample, np.ndarray) and type(sample) not in (list, tuple):
        return type(sample)(*numbers) if hasattr(sample, "x") else numbers
    array = np.array(numbers)
    if np.ndim(sample) == 2 and len(numbers) == 16:
        array = array.reshape(4, 4).T[: len(sample), : len(sample)]
    return array if isinstance(sample, np.ndarray) else type(sample)(array.tolist())
