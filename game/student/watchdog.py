"""A time limit that works on Windows too, where there is no alarm signal, and adds almost no time to a call."""

from __future__ import annotations

import ctypes
import math
import sys
import threading
import traceback
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

TICK = 0.05  # seconds. Time is counted in ticks, so it does not run out while a laptop sleeps
IMPORT_DISCOUNT = 0.1  # the share of importing time that counts. A first `import scipy` can take many seconds


class TooSlow(BaseException):
    """Raised when time runs out. It is not an Exception, so a student's `except Exception` does not catch it."""


class Watchdog:
    """A thread that raises TooSlow in the thread that made it. It can't interrupt one long call into C."""

    def __init__(self) -> None:
        self._watched = threading.get_ident()
        self._seconds_left = math.inf  # infinite while no work is running
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="student watchdog", daemon=True)
        self._thread.start()

    def run(self, work: Callable[[], T], seconds: float) -> T:
        """Return the result of `work()`, or raise TooSlow after `seconds`."""
        try:
            try:
                self._allow(seconds)
                return work()
            finally:
                self._allow(math.inf)
        finally:
            self._allow(math.inf)  # again, because TooSlow may arrive during the first

    def close(self) -> None:
        """Stop the watchdog's thread."""
        self._closed.set()
        self._thread.join()

    def _allow(self, seconds: float) -> None:
        with self._lock:
            self._seconds_left = seconds

    def _watch(self) -> None:
        while not self._closed.wait(TICK):
            with self._lock:
                if self._seconds_left == math.inf:
                    continue
                self._seconds_left -= TICK * IMPORT_DISCOUNT if self._is_importing() else TICK
                if self._seconds_left < 0:  # this repeats on every tick, in case a bare `except:` catches it
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._watched), ctypes.py_object(TooSlow))

    def _is_importing(self) -> bool:
        top = sys._current_frames().get(self._watched)
        return any("importlib._bootstrap" in frame.f_code.co_filename for frame, _ in traceback.walk_stack(top))
