"""The one loop, for the game and the lessons. In a window pyglet runs it, and hands out input between frames."""

from __future__ import annotations

import time
from typing import Protocol

from game.app.frame import Game as Game  # the first release's docs name it here
from game.app.interrupts import noting_interrupts

LONGEST_FRAME = 0.25  # after a stall the game carries on from where it was, rather than racing to catch up
SHORTEST_FRAME = 1 / 250  # where the driver doesn't wait for the screen
RESTING_FRAME = 1 / 30
TURNS_FOR_INPUT = 8  # a turn of pyglet's loop may read a single event, and a slow frame leaves several waiting


class Activity(Protocol):
    """What the loop runs."""

    @property
    def is_resting(self) -> bool:
        """Nothing moves, so a few frames a second will do."""

    def frame(self, elapsed: float) -> bool:
        """False when it is over."""


class Clock:
    """With `fps`, each frame stands for 1 / fps seconds, however long it took."""

    def __init__(self, activity: Activity, fps: float | None) -> None:
        self._activity, self._fps, self._last = activity, fps, time.perf_counter()

    def seconds_to_wait(self) -> float:
        shortest = RESTING_FRAME if self._activity.is_resting else 0.0 if self._fps else SHORTEST_FRAME
        return self._last + shortest - time.perf_counter()

    def tick(self) -> float:
        """The seconds that the next frame stands for."""
        before, self._last = self._last, time.perf_counter()
        return 1 / self._fps if self._fps and not self._activity.is_resting else min(self._last - before, LONGEST_FRAME)


def run(activity: Activity, fps: float | None, headless: bool, ctrl_c_quits: bool = False) -> bool:
    """Until the activity is over. False if Ctrl-C ended it, which raises KeyboardInterrupt unless `ctrl_c_quits`."""
    clock = Clock(activity, fps)
    if headless and ctrl_c_quits:
        with noting_interrupts() as interrupted:
            while activity.frame(clock.tick()) and not interrupted.is_set():
                pass
        return not interrupted.is_set()
    if headless:
        while activity.frame(clock.tick()):
            pass
        return True
    import pyglet  # only now, so that a headless run needs none of its libraries

    failures: list[BaseException] = []

    def turn(_: float, turns_left: int) -> None:
        try:
            if turns_left or clock.seconds_to_wait() > 0.0:
                pyglet.clock.schedule_once(turn, max(1e-6, clock.seconds_to_wait()), max(0, turns_left - 1))
            elif activity.frame(clock.tick()) and not interrupted.is_set():
                pyglet.clock.schedule_once(turn, 1e-6, TURNS_FOR_INPUT)
            else:
                pyglet.app.exit()
        except BaseException as failure:  # on an M1 Mac the caller is Cocoa, which would print it and carry on
            failures.append(failure)
            pyglet.app.exit()

    with noting_interrupts() as interrupted:
        pyglet.clock.schedule_once(turn, 0.0, 0)
        pyglet.app.run(None)
    if failures:
        raise failures[0]
    if interrupted.is_set() and not ctrl_c_quits:
        raise KeyboardInterrupt
    return not interrupted.is_set()
