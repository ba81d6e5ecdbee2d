"""`--quality auto`: choosing the best picture that is still fast enough.

The choices form a ladder, with the best picture at the top. The upper rungs lower the quality, and the rest lower the
resolution. Frame times cannot show whether a faster rung would help, or whether a better one would fit: with vsync,
the display sets the length of a frame. So the governor experiments, and undoes an experiment that did not pay.
"""

from __future__ import annotations

import math
import statistics
from typing import NamedTuple


class Rung(NamedTuple):
    """One step of the ladder."""

    quality: str  # a key of QUALITIES
    scale: float  # the fraction of the window's width and height that the scene is drawn at. Text is never scaled


# Each rung, and the frames a second below which it is given up. A sharp picture matters more than the last few frames.
LADDER = {
    Rung("high", 1.0): 56,
    Rung("medium", 1.0): 56,
    Rung("low", 1.0): 30,
    Rung("low", 0.85): 30,
    Rung("low", 0.7): 24,
    Rung("low", 0.6): 24,
    Rung("low", 0.5): 24,
    Rung("low", 0.42): 0,
}
RUNGS = tuple(LADDER)
LOW_AT_FULL_SIZE = RUNGS.index(Rung("low", 1.0))

RATE_TOLERANCE = 0.97  # so that a display at 29.97 Hz counts as 30 frames a second
SAME_TIME = 1.08  # frame times within this ratio count as equal
CLEARLY_DIFFERENT = 1.2  # and beyond this one, the machine's load has changed

FRAMES_TO_SETTLE = 2  # ignored after each change or interruption
# A measurement ends when it has this many frames and seconds, by either pair. The second is for very slow frames.
ENOUGH_TO_MEASURE = ((12, 0.6), (4, 1.0))
KEPT_FRAMES = 0.85  # the fraction that is measured. The slowest are left out, so that one stall decides nothing
SLOW_MEASUREMENTS = 2  # in a row, before a descent begins

# Seconds to wait before trying the rung above. Each failure doubles the wait. A change of quality pauses the game for
# a moment, so it is tried less often than a change of resolution.
FIRST_WAIT_FOR_RESOLUTION = 2.0
LONGEST_WAIT_FOR_RESOLUTION = 30.0
FIRST_WAIT_FOR_QUALITY = 8.0
LONGEST_WAIT_FOR_QUALITY = 240.0


class _Measurement(NamedTuple):
    rung: int  # an index into RUNGS, so a larger number is a faster, worse picture
    frame_time: float  # seconds


class Governor:
    """Watches frame times, and moves up or down the LADDER."""

    def __init__(self, is_software: bool) -> None:
        self._is_software = is_software
        self._current = LOW_AT_FULL_SIZE if is_software else 0
        self._frame_times: list[float] = []  # since the last decision
        self._frames_to_skip = FRAMES_TO_SETTLE
        self._slow_measurements = 0
        self._descent: list[_Measurement] = []  # the rungs of the descent that is under way
        self._before_step_up: _Measurement | None = None  # while a step up is on trial
        self._accepted_time = 0.0  # a slow frame time that no lower rung could improve
        self._seconds_since_change = 0.0
        self._failed_steps_up = 0  # in a row

    @property
    def rung(self) -> Rung:
        """The quality and scale to draw with."""
        return RUNGS[self._current]

    def interrupt(self) -> None:
        """Ignore the recent frames and the next few, because of a drag, a resize or a load."""
        self._frame_times = []
        self._frames_to_skip = FRAMES_TO_SETTLE

    def note(self, elapsed: float, is_unusual: bool = False) -> None:
        """Record that a frame took `elapsed` seconds.

        An unusually heavy frame, such as the X-ray's, may change the resolution but never the quality.
        """
        if is_unusual and self._current < LOW_AT_FULL_SIZE:
            return
        if self._frames_to_skip > 0:
            self._frames_to_skip -= 1
            return
        self._seconds_since_change += elapsed
        self._frame_times.append(elapsed)
        count = len(self._frame_times)
        total = sum(self._frame_times)
        if any(count >= frames and total >= seconds for frames, seconds in ENOUGH_TO_MEASURE):
            kept = sorted(self._frame_times)[: round(KEPT_FRAMES * count)]
            self._frame_times = []
            self._decide(statistics.fmean(kept), is_unusual)

    def _decide(self, frame_time: float, is_unusual: bool) -> None:
        if self._descent:
            self._continue_the_descent(frame_time)
            return
        if self._before_step_up is not None:
            self._judge_the_step_up(self._before_step_up, frame_time)
            return

        if frame_time * CLEARLY_DIFFERENT < self._accepted_time:
            self._accepted_time = 0.0
        is_slow = self._is_too_slow(frame_time) and frame_time > self._accepted_time * CLEARLY_DIFFERENT
        self._slow_measurements = self._slow_measurements + 1 if is_slow else 0
        if self._slow_measurements >= SLOW_MEASUREMENTS:
            self._continue_the_descent(frame_time)
        elif not is_slow and self._is_time_to_step_up(frame_time, is_unusual):
            self._before_step_up = _Measurement(self._current, frame_time)
            self._move_to(self._current - 1)

    def _continue_the_descent(self, frame_time: float) -> None:
        """Go down until a rung is fast enough. Under vsync, one step may gain nothing although two gain a lot."""
        self._descent.append(_Measurement(self._current, frame_time))
        if self._is_too_slow(frame_time):
            self._move_to(self._current + 1)
            return
        # Go back to the best picture that was as fast as this one.
        best = next(each for each in self._descent if each.frame_time <= frame_time * SAME_TIME)
        self._descent = []
        self._failed_steps_up = 0
        self._move_to(best.rung)
        self._accept(best.frame_time)

    def _judge_the_step_up(self, before: _Measurement, frame_time: float) -> None:
        self._before_step_up = None
        has_time_to_spare = not self._is_too_slow(frame_time * SAME_TIME)
        cost_nothing = frame_time <= before.frame_time * SAME_TIME
        if has_time_to_spare or cost_nothing:
            self._failed_steps_up = 0
            self._accept(frame_time)
        else:
            self._failed_steps_up += 1
            self._move_to(before.rung)

    def _accept(self, frame_time: float) -> None:
        """Do not descend again for this frame time. The display or the processor sets it, and not the picture."""
        self._accepted_time = frame_time if self._is_too_slow(frame_time) else 0.0

    def _is_too_slow(self, frame_time: float) -> bool:
        return frame_time * LADDER[self.rung] * RATE_TOLERANCE > 1.0

    def _is_time_to_step_up(self, frame_time: float, is_unusual: bool) -> bool:
        if self._current == 0:
            return False
        if self._current > LOW_AT_FULL_SIZE:
            first_wait = FIRST_WAIT_FOR_RESOLUTION
            longest_wait = LONGEST_WAIT_FOR_RESOLUTION
        else:
            # A software renderer is always limited by the picture, so a better quality could only be slower still.
            is_hopeless = self._is_software and frame_time * LADDER[RUNGS[self._current - 1]] * CLEARLY_DIFFERENT > 1.0
            if is_unusual or is_hopeless:
                return False
            first_wait = FIRST_WAIT_FOR_QUALITY
            longest_wait = LONGEST_WAIT_FOR_QUALITY
        doublings = min(self._failed_steps_up, math.log2(longest_wait / first_wait))
        return bool(self._seconds_since_change >= first_wait * 2**doublings)

    def _move_to(self, rung: int) -> None:
        self._current = rung
        self._seconds_since_change = 0.0
        self._slow_measurements = 0
        self.interrupt()
