"""Running a student's code so that whatever goes wrong comes back as a Fault, with its line."""

from __future__ import annotations

import io
import linecache
import math
import sys
import traceback
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from game.student.answers import BadAnswer
from game.student.arguments import FORMS
from game.student.watchdog import TooSlow, Watchdog

T = TypeVar("T")

CALL_SECONDS = 2.0
MOST_PRINTED = 4000  # characters


class Fault(NamedTuple):
    """Why there is no answer."""

    message: str
    error: type[BaseException]
    place: str = ""  # "line 12", or "helpers.py line 3"
    source: str = ""

    def headline(self, subject: str) -> str:
        return f"{subject}, {self.place}: {self.message}" if self.place else f"{subject}: {self.message}"


class Printed(io.StringIO):
    """Keeps the start of what is printed, however much that is."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)

    def reconfigure(self, **_: object) -> None:
        """Scripts call this on sys.stdout to choose an encoding, and none is needed here."""

    def close(self) -> None:
        """It outlives any script that closes sys.stdout."""


class Runner:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.own_files = {str(path)}
        self.printed = Printed()  # by the latest run
        self._watchdog = Watchdog()
        self.renew_math()

    def renew_math(self) -> None:
        """The student imports a copy of `math`, so that `math.pi = 3` spoils neither the checker nor the game."""
        self._math = ModuleType("math")
        vars(self._math).update(vars(math))

    def close(self) -> None:
        self._watchdog.close()

    def run(self, work: Callable[[], T], seconds: float) -> T | Fault:
        streams = sys.stdin, sys.stdout, sys.stderr
        self.printed = sys.stdout = sys.stderr = Printed()
        sys.stdin = io.StringIO()  # input() would wait for ever, and exit() closes it
        sys.modules["math"] = self._math
        try:
            with np.errstate(all="ignore"):
                return self._watchdog.run(work, seconds)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            return self._fault(error, seconds)
        finally:
            sys.stdin, sys.stdout, sys.stderr = streams
            sys.modules["math"] = math

    def call(self, function: Callable[..., Any], arguments: Sequence[Any], read: Callable[[Any], T]) -> T | Fault:
        """What `read` makes of the answer. The function gets copies, so it may do as it likes with them."""
        refusals = []
        for form in FORMS:
            outcome = self._call(partial(_apply, function, form, arguments), read)
            if not isinstance(outcome, Fault) or not _is_about_types(outcome):
                return outcome
            refusals.append(outcome)
        wanted_to_assign = "item assignment" in refusals[0].message or "set attribute" in refusals[0].message
        return refusals[1 if wanted_to_assign else 0]

    def _call(self, work: Callable[[], Any], read: Callable[[Any], T]) -> T | Fault:
        outcome = self.run(lambda: read(work()), CALL_SECONDS)
        if not isinstance(outcome, Fault) or outcome.error is not BadAnswer:
            return outcome
        # A bad answer has no traceback, so watch the same call again, line by line.
        witness = _Witness(self.own_files, wants_nan=outcome.message.endswith(("NaN", "infinity")))
        self.run(lambda: witness.watch(work), CALL_SECONDS)
        line = witness.first_nan or witness.last_return
        return self._placed(outcome, *line) if line else outcome

    def _fault(self, error: BaseException, seconds: float) -> Fault:
        fault = Fault(_describe(error, seconds), type(error))
        if isinstance(error, SyntaxError) and error.filename and error.lineno:
            return self._placed(fault, error.filename, error.lineno)
        for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
            code = frame.f_code
            if code.co_filename in self.own_files:
                if isinstance(error, NotImplementedError):
                    fault = fault._replace(message=f"NotImplementedError: {code.co_name} is not finished yet")
                return self._placed(fault, code.co_filename, line or code.co_firstlineno)
        return fault

    def _placed(self, fault: Fault, filename: str, line: int) -> Fault:
        place = f"line {line}" if filename == str(self.path) else f"{Path(filename).name} line {line}"
        return fault._replace(place=place, source=linecache.getline(filename, line).strip())


class _Witness:
    """Finds the line that first put a NaN in a variable, and the line that returned."""

    def __init__(self, files: set[str], wants_nan: bool) -> None:
        self.first_nan: tuple[str, int] | None = None
        self.last_return: tuple[str, int] | None = None
        self._files, self._wants_nan = files, wants_nan
        self._running: dict[FrameType, int] = {}

    def watch(self, work: Callable[[], Any]) -> None:
        before = sys.gettrace()
        sys.settrace(self._trace)
        try:
            work()
        finally:
            sys.settrace(before)

    def _trace(self, frame: FrameType, event: str, returned: Any) -> Any:
        filename = frame.f_code.co_filename
        if filename not in self._files:
            return None
        watching = self._wants_nan and not self.first_nan and frame in self._running
        if watching and any(map(_holds_nan, (returned, *frame.f_locals.values()))):
            self.first_nan = filename, self._running[frame]
        self._running[frame] = frame.f_lineno
        if event == "return":
            self.last_return = filename, frame.f_lineno
        return self._trace


def _holds_nan(value: object) -> bool:
    if isinstance(value, np.ndarray | np.floating):
        return value.dtype.kind == "f" and not np.isfinite(value).all()
    if isinstance(value, tuple | list):
        return any(isinstance(each, float | np.floating) and not math.isfinite(each) for each in value)
    return isinstance(value, float) and not math.isfinite(value)


def _apply(function: Callable[..., Any], form: Callable[[Any], Any], arguments: Sequence[Any]) -> Any:
    return function(*map(form, arguments))


def _is_about_types(fault: Fault) -> bool:
    return fault.error in (TypeError, AttributeError) or "values to unpack" in fault.message


def _describe(error: BaseException, seconds: float) -> str:
    match error:
        case TooSlow():
            return f"still running after {seconds:g} s (an endless loop?)"
        case BadAnswer():
            return str(error)
        case SystemExit():
            return "called exit()"
        case EOFError():
            return "EOFError: input() has no keyboard here"
        case SyntaxError():
            return f"{type(error).__name__}: {error.msg}"
    first_line = traceback.format_exception_only(error)[0].splitlines()[0]
    return first_line[:200]
