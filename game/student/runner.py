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
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from game.student.answers import BadAnswer
from game.student.arguments import FORMS, as_editable, as_given
from game.student.tracer import LineTracer
from game.student.watchdog import TooSlow, Watchdog

T = TypeVar("T")

CALL_SECONDS = 2.0  # the time limit for one call
MOST_PRINTED = 4000  # characters
LONGEST_MESSAGE = 200  # characters


class Fault(NamedTuple):
    """The reason why a student's code gave no usable answer."""

    message: str
    error: type[BaseException]
    place: str = ""  # "line 12", or "helpers.py line 3"
    source: str = ""  # the text of that line

    def headline(self, subject: str) -> str:
        """Describe the fault in one line. `subject` is the name of the function or the file."""
        return f"{subject}, {self.place}: {self.message}" if self.place else f"{subject}: {self.message}"


class Printed(io.StringIO):
    """A replacement for standard output that keeps only the first MOST_PRINTED characters."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)

    def reconfigure(self, **_: object) -> None:
        """Do nothing. Scripts call this on sys.stdout to choose an encoding, and none is needed here."""

    def close(self) -> None:
        """Stay open, so that the text can still be read after a script has closed sys.stdout."""


class Runner:
    """Runs the code in one student's file with a time limit, and captures its output and its errors."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.own_files = {str(path)}  # the file, and the neighbouring modules that it imports
        self.printed = Printed()  # the output of the latest run
        self._watchdog = Watchdog()
        self._math = _copy_of_math()

    def renew_math(self) -> None:
        """Discard any changes that the student's code has made to its copy of `math`."""
        self._math = _copy_of_math()

    def close(self) -> None:
        """Stop the thread that enforces the time limit."""
        self._watchdog.close()

    def run(self, work: Callable[[], T], seconds: float) -> T | Fault:
        """Return the result of `work()`, or a Fault if it raises an exception or takes longer than `seconds`."""
        streams = sys.stdin, sys.stdout, sys.stderr
        self.printed = Printed()
        sys.stdout = self.printed
        sys.stderr = self.printed
        sys.stdin = io.StringIO()  # with the real one, input() would wait for ever and exit() would close it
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
        """Return `read(function(*arguments))`, or a Fault.

        The function is given copies, which it may change. If it fails because of their types, the other FORMS
        are tried.
        """
        faults = {}
        for form in FORMS:
            outcome = self._call(partial(_apply, function, form, arguments), read)
            if not isinstance(outcome, Fault) or not _is_about_types(outcome):
                return outcome
            faults[form] = outcome
        first_message = faults[as_given].message
        if "item assignment" in first_message or "set attribute" in first_message:
            return faults[as_editable]  # assigning to an argument is allowed, so the real fault is the next one
        return faults[as_given]

    def _call(self, work: Callable[[], Any], read: Callable[[Any], T]) -> T | Fault:
        outcome = self.run(lambda: read(work()), CALL_SECONDS)
        if not isinstance(outcome, Fault) or outcome.error is not BadAnswer:
            return outcome
        # A bad answer has no traceback, so repeat the call and trace it line by line.
        tracer = LineTracer(self.own_files, look_for_nan=outcome.message.endswith(("NaN", "infinity")))
        self.run(lambda: tracer.trace(work), CALL_SECONDS)
        line = tracer.first_nan or tracer.last_return
        if line is None:
            return outcome
        return self._with_place(outcome, line.filename, line.number)

    def _fault(self, error: BaseException, seconds: float) -> Fault:
        fault = Fault(_describe(error, seconds), type(error))
        if isinstance(error, SyntaxError) and error.filename and error.lineno:
            return self._with_place(fault, error.filename, error.lineno)
        for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
            code = frame.f_code
            if code.co_filename in self.own_files:
                if isinstance(error, NotImplementedError):
                    fault = fault._replace(message=f"NotImplementedError: {code.co_name} is not finished yet")
                return self._with_place(fault, code.co_filename, line or code.co_firstlineno)
        return fault

    def _with_place(self, fault: Fault, filename: str, line: int) -> Fault:
        place = f"line {line}" if filename == str(self.path) else f"{Path(filename).name} line {line}"
        return fault._replace(place=place, source=linecache.getline(filename, line).strip())


def _copy_of_math() -> ModuleType:
    """Copy the `math` module, so that a student's `math.pi = 3` affects neither the checker nor the game."""
    copy = ModuleType("math")
    vars(copy).update(vars(math))
    return copy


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
    return first_line[:LONGEST_MESSAGE]
