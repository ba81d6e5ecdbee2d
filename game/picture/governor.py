"""`--quality auto`: choosing the best picture that still gives 60 frames a second.

The choices form a ladder, from the best picture at the top to the fastest at the bottom. The upper rungs lower the
quality, and the rest lower the resolution. A change of quality pauses the game, so a quality that was too slow is never
tried again. A change of resolution does not, so the resolution goes up and down with what is in view.
"""

from __future__ import annotations

import statistics
from typing import NamedTuple


class Rung(NamedTuple):
    """One step of the ladder."""

    quality: str  # a key of QUALITIES
    scale: float  # the fraction of the window's width and height that the scene is drawn at. Text is never scaled


RUNGS = (
    Rung("high", 1.0),
    Rung("medium", 1.0),
    Rung("low", 1.0),
    Rung("low", 0.85),
    Rung("low", 0.72),
    Rung("low", 0.6),
    Rung("low", 0.5),
    Rung("low", 0.42),
)
LOW_AT_FULL_SIZE = RUNGS.index(Rung("low", 1.0))

# These are frame times, in seconds.
TOO_SLOW_ON_A_CARD = 1 / 56  # a graphics card waits for the display, so its frames are never much shorter than 1/60 s
TOO_SLOW_IN_SOFTWARE = 1 / 59.5
FAST_ENOUGH = 1 / 64  # the resolution is raised if frames are expected to stay shorter than this
FAST_ENOUGH_FOR_MORE_QUALITY = 1 / 150

MIN_SPEED_UP = 1.08  # these limit the estimate of how many times faster a rung is than the one above it
MAX_SPEED_UP = 1.4
SAME_TIME_TOLERANCE = 0.03  # frame times that differ by less than this fraction count as equal
FRAMES_TO_SETTLE = 2  # ignored after each decision
FRAMES_TO_MEASURE = 13


class Governor:
    """Watches frame times, and moves up or down the ladder of RUNGS."""

    def __init__(self, is_software: bool) -> None:
        self._too_slow = TOO_SLOW_IN_SOFTWARE if is_software else TOO_SLOW_ON_A_CARD
        # These four are indices into RUNGS, so a larger number is a faster, worse picture.
        self._start = LOW_AT_FULL_SIZE if is_software else 0
        self._current = self._start
        self._best_allowed = 0
        self._worst_allowed = len(RUNGS) - 1
        self._frame_times: list[float] = []  # since the last decision
        self._descent: list[float] = []  # the median frame time at each rung of an unbroken run of steps down
        self._speed_ups: dict[int, float] = {}  # measured on stepping down to each rung

    @property
    def rung(self) -> Rung:
        """The quality and scale to draw with."""
        return RUNGS[self._current]

    def note(self, elapsed: float, is_unusual: bool = False) -> None:
        """Record that a frame took `elapsed` seconds.

        An unusually heavy frame, such as the X-ray's, may lower the resolution but never the quality.
        """
        if is_unusual and self._current < LOW_AT_FULL_SIZE:
            return
        self._frame_times.append(elapsed)
        if len(self._frame_times) == FRAMES_TO_SETTLE + FRAMES_TO_MEASURE:
            self._decide(statistics.median(self._frame_times[FRAMES_TO_SETTLE:]))
            self._frame_times = []

    def _decide(self, frame_time: float) -> None:
        descent = self._descent
        self._descent = []
        if descent:
            speed_up = descent[-1] / frame_time
            self._speed_ups[self._current] = min(max(speed_up, MIN_SPEED_UP), MAX_SPEED_UP)

        is_too_slow = frame_time > self._too_slow
        has_only_descended = len(descent) > 0 and len(descent) == self._current - self._start
        if is_too_slow and self._current < self._worst_allowed:
            self._descent = [*descent, frame_time]
            self._current += 1
            self._best_allowed = min(self._current, LOW_AT_FULL_SIZE)
        elif is_too_slow and has_only_descended:
            if all(abs(frame_time / earlier - 1) < SAME_TIME_TOLERANCE for earlier in descent):
                # No rung was any faster, so the display sets the rate: a projector at 30 Hz, for example.
                self._current = self._start
                self._best_allowed = self._start
                self._worst_allowed = self._start
        elif self._current > self._best_allowed and self._can_step_up(frame_time):
            self._current -= 1

    def _can_step_up(self, frame_time: float) -> bool:
        if self._current > LOW_AT_FULL_SIZE:
            return frame_time < FAST_ENOUGH / self._speed_ups[self._current]
        return frame_time < FAST_ENOUGH_FOR_MORE_QUALITY
