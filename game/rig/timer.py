"""A timer for work that is too slow to do in every frame, and changes too slowly to need it."""

from __future__ import annotations

import math

INTERVAL = 0.045  # seconds: every third frame, at 60 frames a second


class IntervalTimer:
    """Says when INTERVAL has passed. It is due on the first call."""

    def __init__(self) -> None:
        self.elapsed = math.inf  # seconds since it was last due
        self._was_due = False

    def is_due(self, dt: float) -> bool:
        """Advance by `dt` seconds. After it returns True, `elapsed` is the length of the interval that has ended."""
        if self._was_due:
            self.elapsed = 0.0
        self.elapsed += dt
        self._was_due = self.elapsed >= INTERVAL
        return self._was_due
