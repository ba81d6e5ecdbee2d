"""What each of a file's functions earns: whether it is right, whose work it is, and which one is to blame."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from types import CodeType, FrameType
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from game.quat import Quat
from game.student.answers import EXERCISES, Numbers, read_answer
from game.student.cases import REFERENCE
from game.student.diagnosis import Finding, diagnose
from game.student.runner import Fault
from game.student.source import StudentFile
from game.student.trials import Trial, answer_key, try_out
from game.student.watchdog import TooSlow
from game.vec3 import Vec3

Mark: TypeAlias = Literal["right", "borrowed", "wrong", "missing", "error"]
_PRODUCT = Quat.__mul__.__code__


class Verdict(NamedTuple):
    name: str
    mark: Mark
    trials: list[Trial]
    findings: list[Finding]  # its own, and not those of the functions that it calls
    waits_for: tuple[str, ...] = ()  # the wrong or empty exercises that it calls

    @property
    def has_failed(self) -> bool:
        return self.mark in ("wrong", "error")

    @property
    def mistakes(self) -> list[str]:
        return [name for finding in self.findings for name, _ in finding.mistakes]

    @property
    def first_step(self) -> str:
        return f"mend {' and '.join(self.waits_for)} first" if self.waits_for else ""


def prepare_answers() -> None:
    """Call this before loading a file, which might alter the game's own functions."""
    for name in EXERCISES:
        answer_key(name)


def examine(file: StudentFile, names: Iterable[str] = EXERCISES) -> Iterator[Verdict]:
    """Each function is first run when its verdict, or that of a function that calls it, is asked for."""
    return map(_Examiner(file).verdict, names)


class _Watched:
    """A student's function, with a note of what it calls and of the form of its answers."""

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        self._name, self._function = name, function
        self.called: set[CodeType] = set()
        self.borrows = False
        self.sample: Any = None

    def __call__(self, *arguments: Any) -> Any:
        before = sys.getprofile()
        sys.setprofile(self._note)
        try:
            self.sample = self._function(*arguments)
        finally:
            sys.setprofile(before)
        return self.sample

    def _note(self, frame: FrameType, event: str, _: object) -> None:
        if event == "call":
            code = frame.f_code
            self.called.add(code)
            if code is _PRODUCT and self._name == "multiply":
                self.borrows |= isinstance(frame.f_locals["other"], Quat)  # q * 0.5 is no product
            elif code.co_name == self._name:
                self.borrows |= str(frame.f_globals.get("__name__")).startswith("game.")


class _Examiner:
    def __init__(self, file: StudentFile) -> None:
        self._file = file
        self._watched = {name: _Watched(name, function) for name, function in file.functions.items()}
        self._verdicts: dict[str, Verdict] = {}

    def verdict(self, name: str) -> Verdict:
        if name not in self._watched:
            return Verdict(name, "missing", [], [])
        if name not in self._verdicts:
            watched = self._watched[name]
            trials = try_out(self._file.runner, name, watched)
            findings = diagnose(trials)
            mark: Mark = "borrowed" if watched.borrows else "right"
            if findings:
                stops = any(isinstance(t.got, Fault) and t.got.error in (TooSlow, SystemExit) for t in trials)
                mark = "error" if stops else "wrong"
            self._verdicts[name] = Verdict(name, mark, trials, findings)  # now, since two may call each other
            if findings:
                self._verdicts[name] = self._share_the_blame(self._verdicts[name])
        return self._verdicts[name]

    def _share_the_blame(self, verdict: Verdict) -> Verdict:
        """Try it again with right versions of the faulty exercises that it calls."""
        namespace, called = self._file.namespace, self._watched[verdict.name].called
        faulty = {
            name: namespace[name]
            for name in EXERCISES
            if name != verdict.name
            and getattr(namespace.get(name), "__code__", None) in called
            and (name in self._file.stubs or self.verdict(name).findings)
        }
        if not faulty:
            return verdict
        samples = {name: watched.sample for name, watched in self._watched.items()}
        namespace.update({name: _stand_in(name, samples.get(name)) for name in faulty})
        try:
            trials = try_out(self._file.runner, verdict.name, self._file.functions[verdict.name])
        finally:
            namespace.update(faulty)
        return verdict._replace(trials=trials, findings=diagnose(trials), waits_for=tuple(faulty))


def _stand_in(name: str, sample: Any) -> Callable[..., Any]:
    """A right version, which takes any form of argument and answers in the form of the student's `sample`."""

    def read(parameter: str, value: Any) -> Any:
        if parameter in ("a", "b", "q"):
            return Quat(*read_answer(value, "quaternion")) if any(value) else Quat(0.0, 0.0, 0.0, 0.0)
        return Vec3(*read_answer(value, "vector")) if parameter in ("v", "axis") else value

    def right(*arguments: Any) -> Any:
        answer = REFERENCE[name](*map(read, EXERCISES[name].parameters, arguments))
        return answer if sample is None else _in_the_form_of(sample, tuple(map(float, answer)))

    return right


def _in_the_form_of(sample: Any, numbers: Numbers) -> Any:
    if not isinstance(sample, np.ndarray) and type(sample) not in (list, tuple):
        return type(sample)(*numbers) if hasattr(sample, "x") else numbers
    array = np.array(numbers)
    if np.ndim(sample) == 2 and len(numbers) == 16:
        array = array.reshape(4, 4).T[: len(sample), : len(sample)]
    return array if isinstance(sample, np.ndarray) else type(sample)(array.tolist())
