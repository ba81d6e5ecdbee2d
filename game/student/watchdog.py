"""A limit on processor time that works on Windows too, where there is no alarm signal."""

from __future__ import annotations

import ctypes
import math
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

TICK = 0.05  # seconds between looks at the processor time
IMPORT_DISCOUNT = 0.1  # the share of importing time that counts. A first `import scipy` can take many seconds


class TooSlow(BaseException):
    """Raised when time runs out. It is not an Exception, so a student's `except Exception` does not catch it."""


class SleepsTooLong(TooSlow):
    """Raised in place of a long `time.sleep`."""


class AsksForEver(TooSlow):
    """Raised when a loop keeps calling `input()`, although it fails every time."""


def counted_share(thread: int) -> float:
    """Return the share of a thread's time that counts towards a limit just now. It is small during an import."""
    top = sys._current_frames().get(thread)
    is_importing = any("importlib._bootstrap" in frame.f_code.co_filename for frame, _ in traceback.walk_stack(top))
    return IMPORT_DISCOUNT if is_importing else 1.0


class Watchdog:
    """A thread that raises TooSlow in the thread that made it. It can't interrupt one long call into C."""

    def __init__(self) -> None:
        self._watched = threading.get_ident()
        self._seconds_left = math.inf  # infinite while no work is running
        self._counted_until = 0.0  # the processor time that `_seconds_left` already allows for
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="student watchdog", daemon=True)
        self._thread.start()

    def run(self, work: Callable[[], T], seconds: float) -> T:
        """Return the result of `work()`, or raise TooSlow after `seconds` of processor time."""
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
            self._counted_until = time.process_time()

    def _watch(self) -> None:
        while not self._closed.wait(TICK):
            with self._lock:
                if self._seconds_left == math.inf:
                    continue
                now = time.process_time()
                self._seconds_left -= (now - self._counted_until) * counted_share(self._watched)
                self._counted_until = now
                if self._seconds_left < 0:  # this repeats on every tick, in case a bare `except:` catches it
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._watched), ctypes.py_object(TooSlow))
