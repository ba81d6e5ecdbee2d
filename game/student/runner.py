"""Running a student's code so that whatever goes wrong comes back as a Fault, with its line."""

from __future__ import annotations

import linecache
import os
import re
import traceback
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from game.student.answers import BadAnswer
from game.student.arguments import AS_GIVEN, EDITABLE, FALLBACKS, Form
from game.student.documents import Program
from game.student.surroundings import SLEEP_SECONDS, Surroundings
from game.student.tracer import Line, LineTracer, looping_line
from game.student.watchdog import AsksForEver, SleepsTooLong, TooSlow, Watchdog

T = TypeVar("T")

CALL_SECONDS = 2.0  # the limit on processor time for one call
LOAD_SECONDS = 5.0  # and for one statement at the top level of the file
LONGEST_MESSAGE = 200  # characters


class Fault(NamedTuple):
    """The reason why a student's code gave no usable answer."""

    message: str
    error: type[BaseException]
    place: str = ""  # "line 12", or "helpers.py line 3"
    source: str = ""  # the text of that line

    @property
    def is_time_out(self) -> bool:
        """Whether the code was stopped for running or sleeping too long."""
        return self.error in (TooSlow, SleepsTooLong)

    def headline(self, subject: str) -> str:
        """Describe the fault in one line. `subject` is the name of the function or the file."""
        return f"{subject}, {self.place}: {self.message}" if self.place else f"{subject}: {self.message}"


class Runner:
    """Runs the code in one student's file with a time limit, and captures its output and its errors."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.program = Program("")  # the file's source, which says where each line is
        self.own_files = {str(path)}  # the file, and the neighbouring modules that it imports
        self.surroundings = Surroundings()
        self.call_seconds = CALL_SECONDS
        self.statement_seconds = LOAD_SECONDS
        self.on_time_out: Callable[[], None] = lambda: None  # called whenever a limit on processor time is met
        self._watchdog = Watchdog()

    @property
    def printed(self) -> str:
        """The output of the latest run."""
        return self.surroundings.printed.getvalue()

    def close(self) -> None:
        """Stop the thread that enforces the time limit."""
        self._watchdog.close()

    def run(self, work: Callable[[], T], seconds: float) -> T | Fault:
        """Return the result of `work()`, or a Fault if it raises an exception or needs more than `seconds`."""
        try:
            with self.surroundings.in_place():
                return self._watchdog.run(work, seconds)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            if type(error) is TooSlow:
                self.on_time_out()
            return self._fault(error, seconds)

    def call(
        self, function: Callable[..., Any], arguments: Sequence[Any], read: Callable[[Any], T], form: Form = AS_GIVEN
    ) -> T | Fault:
        """Return `read(function(*arguments))`, or a Fault.

        The function is given copies in the form `form`, which it may change. If it fails because of their types,
        the FALLBACKS are tried.
        """
        faults = {}
        for each in (form, *FALLBACKS):
            outcome = self._call(partial(self._apply, function, each, arguments), read)
            if not isinstance(outcome, Fault) or not _is_about_types(outcome):
                return outcome
            faults[each] = outcome
        first_message = faults[form].message
        if "item assignment" in first_message or "set attribute" in first_message:
            return faults[EDITABLE]  # assigning to an argument is allowed, so the real fault is the next one
        return faults[form]

    def _apply(self, function: Callable[..., Any], form: Form, arguments: Sequence[Any]) -> Any:
        try:
            return function(*map(form.convert, arguments))
        finally:
            self.surroundings.repair_numpy()

    def _call(self, work: Callable[[], Any], read: Callable[[Any], T]) -> T | Fault:
        outcome = self.run(lambda: read(work()), self.call_seconds)
        if not isinstance(outcome, Fault) or outcome.error is not BadAnswer:
            return outcome
        # A bad answer has no traceback, so repeat the call and trace it line by line.
        tracer = LineTracer(self.own_files, look_for_nan=outcome.message.endswith(("NaN", "infinity")))
        self.run(lambda: tracer.trace(work), self.call_seconds)
        line = tracer.first_nan or tracer.last_return
        if line is None:
            return outcome
        return self.with_place(outcome, line.filename, line.number)

    def _fault(self, error: BaseException, seconds: float) -> Fault:
        # Folders and memory addresses would differ from one run to the next.
        message = _describe(error, seconds).replace(f"{self.path.parent}{os.sep}", "")
        message = re.sub(r" at 0x[0-9a-fA-F]+", "", message)
        fault = Fault(message[:LONGEST_MESSAGE], type(error))
        if isinstance(error, SyntaxError) and error.filename and error.lineno:
            return self.with_place(fault, error.filename, error.lineno)
        frames = list(traceback.walk_tb(error.__traceback__))
        stack = [Line(frame.f_code.co_filename, line or frame.f_code.co_firstlineno) for frame, line in frames]
        own_stack = [line for line in stack if line.filename in self.own_files]
        if type(error) is TooSlow and own_stack:
            return self.with_place(fault, *looping_line(own_stack))
        for frame, line in reversed(frames):
            code = frame.f_code
            if code.co_filename in self.own_files:
                if isinstance(error, NotImplementedError):
                    fault = fault._replace(message=f"NotImplementedError: {code.co_name} is not finished yet")
                return self.with_place(fault, code.co_filename, line or code.co_firstlineno)
        return fault

    def with_place(self, fault: Fault, filename: str, line: int) -> Fault:
        """Return `fault`, located at a line of one of the student's files."""
        place = self.program.place(line) if filename == str(self.path) else f"{Path(filename).name} line {line}"
        return fault._replace(place=place, source=linecache.getline(filename, line).strip())


def _is_about_types(fault: Fault) -> bool:
    has_wrong_size = "values to unpack" in fault.message or "could not be broadcast" in fault.message
    return fault.error in (TypeError, AttributeError) or has_wrong_size


def _describe(error: BaseException, seconds: float) -> str:
    match error:
        case EOFError() | AsksForEver():
            return "EOFError: input() has no keyboard here"
        case SleepsTooLong():
            return f"sleeps for more than {SLEEP_SECONDS:g} s"
        case MemoryError():
            return "MemoryError: it needs too much memory"
        case TooSlow():
            return f"still running after {seconds:g} s (an endless loop?)"
        case BadAnswer():
            return str(error)
        case SystemExit():
            return "called exit()"
        case SyntaxError():
            return f"{type(error).__name__}: {error.msg}"
    return traceback.format_exception_only(error)[0].splitlines()[0]
