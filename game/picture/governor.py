"""`--quality auto`: the best picture that keeps 60 frames a second. It never goes back to a rung that was too slow."""

from __future__ import annotations

import statistics

RUNGS = (("high", 1.0), ("medium", 1.0), ("low", 1.0), ("low", 0.8), ("low", 0.65), ("low", 0.5))
"""A quality, and the share of the window's width and height that the scene is drawn at. Text is always drawn whole."""

TOO_SLOW, ROOM_TO_SPARE = 1 / 56, 1 / 150  # seconds a frame
FRAMES_JUDGED, FRAMES_TO_SETTLE = 21, 3


class Governor:
    def __init__(self, is_software: bool) -> None:
        self._rung = self._first = RUNGS.index(("low", 1.0)) if is_software else 0
        self._best, self._worst = 0, len(RUNGS) - 1  # the rungs that are still worth trying
        self._times: list[float] = []
        self._typical: list[float] = []  # at each rung that it has come down from

    @property
    def rung(self) -> tuple[str, float]:
        return RUNGS[self._rung]

    def note(self, elapsed: float) -> None:
        self._times.append(elapsed)
        if len(self._times) < FRAMES_TO_SETTLE + FRAMES_JUDGED:
            return
        typical, self._times = statistics.median(self._times[FRAMES_TO_SETTLE:]), []
        if typical > TOO_SLOW and self._rung < self._worst:
            self._typical.append(typical)
            self._rung = self._best = self._rung + 1
        elif typical > TOO_SLOW and self._typical:
            if all(abs(typical / earlier - 1) < 0.03 for earlier in self._typical):
                # Nothing has helped, so the wait is for the screen: a projector at 30 Hz, say.
                self._rung = self._best = self._worst = self._first
            self._typical = []
        elif typical < ROOM_TO_SPARE and self._rung > self._best:
            self._rung -= 1
