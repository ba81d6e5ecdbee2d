"""A timer for work that is too slow to do in every frame, and changes too slowly to need it."""

from __future__ import annotations

import math

INTERVAL = 0.045  # seconds: every third frame, at 60 frames a second
CALM_INTERVAL = 0.095  # every sixth frame
IDLE_INTERVAL = 0.145  # every ninth frame


class IntervalTimer:
    """Says when an interval has passed. It is due on the first call."""

    def __init__(self) -> None:
        self.elapsed = math.inf  # seconds since it was last due
        self._was_due = False

    def is_due(self, dt: float, interval: float = INTERVAL) -> bool:
        """Advance by `dt` seconds. A caller whose last look found little may give a longer `interval`.

        After it returns True, `elapsed` is the length of the interval that has ended.
        """
        if self._was_due:
            self.elapsed = 0.0
        self.elapsed += dt
        self._was_due = self.elapsed >= interval
        return self._was_due
