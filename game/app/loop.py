"""The main loop, which runs the game, a lesson or a lecture one frame at a time.

In a window, pyglet runs the loop, and delivers keyboard and mouse events between frames. With no window, it is a
plain `while` loop.
"""

from __future__ import annotations

import time
from typing import Protocol

from game.app.frame import Game as Game  # the first release documented the class under this module's name
from game.app.interrupts import deferred_interrupts

# Durations of a frame, in seconds.
LONGEST_FRAME = 0.25  # after a longer stall, the game continues from where it was and does not try to catch up
SHORTEST_FRAME = 1 / 250  # limits the frame rate when the driver does not wait for the monitor
RESTING_FRAME = 1 / 30  # while nothing moves

# One pass of pyglet's loop may deliver only one event, and several may arrive during a slow frame.
# So pyglet gets this many passes between two frames.
TURNS_FOR_INPUT = 8
NEXT_PASS = 1e-6  # seconds. A delay this short means "in the next pass of pyglet's loop"


class Activity(Protocol):
    """Something that the loop can run: the game, a lesson or a lecture."""

    @property
    def is_resting(self) -> bool:
        """Whether nothing is moving, so that a low frame rate is enough."""

    def frame(self, elapsed: float) -> bool:
        """Run one frame, `elapsed` seconds after the previous one. Return False when the activity is over."""


class Clock:
    """Decides when the next frame is due, and how much time it covers.

    If `fps` is given, each frame covers exactly 1 / fps seconds, however long it really took.
    """

    def __init__(self, activity: Activity, fps: float | None) -> None:
        self._activity = activity
        self._fps = fps
        self._last_tick = time.perf_counter()

    def seconds_to_wait(self) -> float:
        """Return the time until the next frame is due. It is zero or negative if the frame is due now."""
        if self._activity.is_resting:
            interval = RESTING_FRAME
        elif self._fps:
            interval = 0.0
        else:
            interval = SHORTEST_FRAME
        return self._last_tick + interval - time.perf_counter()

    def tick(self) -> float:
        """Start a frame, and return the number of seconds that it covers."""
        now = time.perf_counter()
        real_seconds = now - self._last_tick
        self._last_tick = now
        if self._fps and not self._activity.is_resting:
            return 1 / self._fps
        return min(real_seconds, LONGEST_FRAME)


def run(activity: Activity, fps: float | None, headless: bool, ctrl_c_quits: bool = False) -> bool:
    """Run the activity until it is over, and return True.

    Ctrl-C raises KeyboardInterrupt, unless `ctrl_c_quits` is set. Then the current frame is finished, and the result
    is False.
    """
    clock = Clock(activity, fps)
    if headless:
        return _run_headless(activity, clock, ctrl_c_quits)
    was_finished = _run_in_window(activity, clock)
    if not was_finished and not ctrl_c_quits:
        raise KeyboardInterrupt
    return was_finished


def _run_headless(activity: Activity, clock: Clock, ctrl_c_quits: bool) -> bool:
    if not ctrl_c_quits:
        while activity.frame(clock.tick()):
            pass
        return True
    with deferred_interrupts() as interrupted:
        while activity.frame(clock.tick()) and not interrupted.is_set():
            pass
    return not interrupted.is_set()


def _run_in_window(activity: Activity, clock: Clock) -> bool:
    import pyglet  # imported here, so that a headless run needs none of its libraries

    failures: list[BaseException] = []

    def wait_or_run_frame(passes_left: int) -> None:
        wait = clock.seconds_to_wait()
        if passes_left > 0 or wait > 0.0:
            pyglet.clock.schedule_once(on_timer, max(NEXT_PASS, wait), max(0, passes_left - 1))
        elif activity.frame(clock.tick()) and not interrupted.is_set():
            pyglet.clock.schedule_once(on_timer, NEXT_PASS, TURNS_FOR_INPUT)
        else:
            pyglet.app.exit()

    def on_timer(delay: float, passes_left: int) -> None:
        try:
            wait_or_run_frame(passes_left)
        except BaseException as failure:
            # On Apple silicon the caller is Cocoa, which would print the exception and continue. Raise it later.
            failures.append(failure)
            pyglet.app.exit()

    with deferred_interrupts() as interrupted:
        pyglet.clock.schedule_once(on_timer, 0.0, 0)
        pyglet.app.run(None)  # None stops pyglet from redrawing the window on a timer of its own
    if failures:
        raise failures[0]
    return not interrupted.is_set()
