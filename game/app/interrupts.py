"""Deferring Ctrl-C, so that a frame or a file can be finished first."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# The signals that ask a program to stop. Only Windows has SIGBREAK.
SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]


@contextmanager
def deferred_interrupts() -> Iterator[threading.Event]:
    """Inside the `with` block, a signal to stop only sets the event that is yielded. No exception is raised."""
    interrupted = threading.Event()
    previous_handlers = {}
    if threading.current_thread() is threading.main_thread():  # no other thread may set a handler
        for number in SIGNALS:
            previous_handlers[number] = signal.signal(number, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        for number, handler in previous_handlers.items():
            signal.signal(number, handler)
