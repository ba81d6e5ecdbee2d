"""The limits on a worker process, and the thread that enforces those which an exception cannot.

All but `idle` are in seconds of processor time, so they do not depend on what else the computer is doing.
"""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from game.student.runner import CALL_SECONDS, LOAD_SECONDS
from game.student.watchdog import TICK, counted_share

MOST_MEMORY = 2 * 2**30  # bytes
IDLE_SHARE = 0.02  # a process that uses less of a core than this is waiting for something
CATCHING_UP = 1.0  # seconds that one call into C may overrun the other limits, before the system ends the process


class Limits(NamedTuple):
    """How long a student's code may run."""

    call: float  # one call of a function
    statement: float  # one statement at the top level of the file
    step: float  # all of the loading, or all the calls for one task
    idle: float  # seconds on the clock, spent waiting for something such as a lock or the network
    is_first_try: bool = False  # whether to give up at the first time-out, and leave the file for a second try


ONE_FILE = Limits(call=CALL_SECONDS, statement=LOAD_SECONDS, step=30.0, idle=5.0)
# A class is first marked on all cores with short limits. A file that meets one is marked again, alone.
FIRST_TRY = Limits(call=0.1, statement=0.2, step=2.0, idle=0.5, is_first_try=True)
SECOND_TRY = Limits(call=0.5, statement=1.0, step=4.0, idle=3.0)
# A slow statement is usually the student's own test. If a task fails without it, it is given the full time after all.
LAST_TRY = Limits(call=0.5, statement=LOAD_SECONDS, step=8.0, idle=3.0)


class Supervisor:
    """A thread that calls `give_up` with the reason when the main thread exceeds the `step` or `idle` limit.

    It calls `heartbeat` on every tick. One long call into C, such as 9 ** 9 ** 9, stops this thread too. The system
    then ends the process with SIGPROF, or on Windows the parent process does so when the heartbeats stop.
    """

    def __init__(self, limits: Limits, heartbeat: Callable[[], None], give_up: Callable[[str], NoReturn]) -> None:
        self._limits = limits
        self._heartbeat = heartbeat
        self._give_up = give_up
        self._watched = threading.get_ident()
        self._step = 0  # how many steps have begun
        self._postpone_the_signal()
        threading.Thread(target=self._watch, name="supervisor", daemon=True).start()

    def begin_step(self) -> None:
        """Start the limits afresh."""
        self._step += 1

    def _watch(self) -> None:
        while True:
            self._watch_step(self._step)

    def _watch_step(self, step: int) -> None:
        pause = threading.Event()
        used = 0.0  # processor time in this step
        idle = 0.0  # time on the clock, counted in ticks so that it does not run out while a laptop sleeps
        used_while_idle = 0.0
        before = time.process_time()
        while not pause.wait(TICK) and step == self._step:
            self._heartbeat()
            self._postpone_the_signal()
            now = time.process_time()
            share = counted_share(self._watched)
            used += (now - before) * share
            used_while_idle += now - before
            idle += TICK * share
            before = now
            if used_while_idle > IDLE_SHARE * self._limits.idle:
                idle = 0.0
                used_while_idle = 0.0
            if used > self._limits.step:
                self._give_up(f"is too slow (stopped after {self._limits.step:g} s)")
            if idle > self._limits.idle:
                self._give_up(f"hangs (stopped after waiting for {self._limits.idle:g} s)")

    def _postpone_the_signal(self) -> None:
        if sys.platform != "win32":
            signal.setitimer(signal.ITIMER_PROF, self._limits.statement + CATCHING_UP)
