"""What a student's code finds in place of the keyboard, the screen, `time.sleep`, `math` and `numpy`."""

from __future__ import annotations

import io
import math
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import SupportsIndex

import numpy as np

from game.student.watchdog import AsksForEver, SleepsTooLong

MOST_PRINTED = 4000  # characters
MOST_QUESTIONS = 100  # calls of input() in one run
SLEEP_SECONDS = 2.0  # the most that one run may ask to sleep for


class Printed(io.StringIO):
    """A replacement for standard output that keeps only the first MOST_PRINTED characters."""

    def write(self, text: str) -> int:
        """Keep as much of `text` as there is room for."""
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)

    def reconfigure(self, **_: object) -> None:
        """Do nothing. Scripts call this on sys.stdout to choose an encoding, and none is needed here."""

    def close(self) -> None:
        """Stay open, so that the text can still be read after a script has closed sys.stdout."""


class _NoKeyboard(io.StringIO):
    """An empty standard input. With the real one, input() would wait for ever and exit() would close it."""

    questions = 0

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        """Report the end of the input, or stop a loop that keeps asking."""
        self.questions += 1
        if self.questions > MOST_QUESTIONS:
            raise AsksForEver
        return ""


class Surroundings:
    """The replacements for one student's file."""

    def __init__(self) -> None:
        self.printed = Printed()  # the output of the latest run
        self._math = _copy_of_math()
        self._numpy = {module: dict(vars(module)) for module in (np, np.linalg)}  # as they were at the start
        self._real_sleep = time.sleep
        self._thread: int | None = None  # the thread that is running the student's code, if one is
        self._slept = 0.0  # seconds that the latest run has asked to sleep for

    def renew_math(self) -> None:
        """Discard any changes that the student's code has made to its copy of `math`."""
        self._math = _copy_of_math()

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """Use the replacements for one run of the student's code."""
        streams = sys.stdin, sys.stdout, sys.stderr
        self.printed = Printed()
        self._thread = threading.get_ident()
        self._slept = 0.0
        sys.stdin = _NoKeyboard()
        sys.stdout = self.printed
        sys.stderr = self.printed
        sys.modules["math"] = self._math
        time.sleep = self._sleep
        try:
            with np.errstate(all="ignore"):
                yield
        finally:
            sys.stdin, sys.stdout, sys.stderr = streams
            sys.modules["math"] = math
            time.sleep = self._real_sleep
            self._thread = None

    def repair_numpy(self) -> None:
        """Undo assignments such as `np.array = [1, 2]`, which would break the checker and the other functions."""
        for module, original in self._numpy.items():
            with suppress(ValueError):  # raised when a changed value is an array
                if vars(module) == original:
                    continue
            vars(module).update(original)
            original.update(vars(module))  # new names, such as a submodule that has just been imported, may stay

    def _sleep(self, seconds: float | SupportsIndex, /) -> None:
        """Add up the time in place of waiting, so that the result does not depend on the computer's load."""
        if threading.get_ident() != self._thread:
            self._real_sleep(seconds)
            return
        self._slept += float(seconds)
        if self._slept > SLEEP_SECONDS:
            raise SleepsTooLong


def _copy_of_math() -> ModuleType:
    """Copy the `math` module, so that a student's `math.pi = 3` affects neither the checker nor the game."""
    copy = ModuleType("math")
    vars(copy).update(vars(math))
    return copy
