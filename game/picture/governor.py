"""`--quality auto`: the best picture that keeps 60 frames a second.

It never goes back to a quality that was too slow, since a change of quality is a pause. A change of size is not, so
the size follows what is in view.
"""

from __future__ import annotations

import statistics

SIZES = (1.0, 0.85, 0.72, 0.6, 0.5, 0.42)
RUNGS = (("high", 1.0), ("medium", 1.0), *(("low", size) for size in SIZES))
"""A quality, and the share of the window's width and height that the scene is drawn at. Text is always drawn whole."""
FULL_SIZE = RUNGS.index(("low", 1.0))

TOO_SLOW = {False: 1 / 56, True: 1 / 59.5}  # seconds a frame. A graphics card waits for the screen, and Mesa does not
FAST_ENOUGH, ROOM_TO_SPARE = 1 / 64, 1 / 150
LEAST_SAVING, MOST_SAVING = 1.08, 1.4  # how many times slower the next size up may be taken to be
FRAMES_JUDGED, FRAMES_TO_SETTLE = 13, 2


class Governor:
    def __init__(self, is_software: bool) -> None:
        self._rung = self._first = FULL_SIZE if is_software else 0
        self._too_slow = TOO_SLOW[is_software]
        self._best, self._worst = 0, len(RUNGS) - 1  # the rungs that are still worth trying
        self._times: list[float] = []
        self._descent: list[float] = []  # a typical frame at each rung that it has just come down from
        self._savings: dict[int, float] = {}  # by coming down to each

    @property
    def rung(self) -> tuple[str, float]:
        return RUNGS[self._rung]

    def note(self, elapsed: float, is_unusual: bool = False) -> None:
        """An unusually heavy frame may cost size, which comes back, but not quality."""
        if is_unusual and self._rung < FULL_SIZE:
            return
        self._times.append(elapsed)
        if len(self._times) == FRAMES_TO_SETTLE + FRAMES_JUDGED:
            self._judge(statistics.median(self._times[FRAMES_TO_SETTLE:]))
            self._times = []

    def _judge(self, typical: float) -> None:
        descent, self._descent = self._descent, []
        if descent:
            self._savings[self._rung] = min(max(descent[-1] / typical, LEAST_SAVING), MOST_SAVING)
        if typical > self._too_slow and self._rung < self._worst:
            self._descent, self._rung = [*descent, typical], self._rung + 1
            self._best = min(self._rung, FULL_SIZE)
        elif typical > self._too_slow and len(descent) == self._rung - self._first > 0:
            if all(abs(typical / earlier - 1) < 0.03 for earlier in descent):
                # Nothing has helped, so the wait is for the screen: a projector at 30 Hz, say.
                self._rung = self._best = self._worst = self._first
        elif self._rung > self._best:
            is_smaller = self._rung > FULL_SIZE
            self._rung -= typical < (FAST_ENOUGH / self._savings[self._rung] if is_smaller else ROOM_TO_SPARE)
