"""Telling a deliberate movement of the mouse or stick from drift and jitter."""

from __future__ import annotations

import math

DELIBERATE = math.radians(3.0)  # twenty pixels, at the usual sensitivity
DRIFT = math.radians(8.0)  # a second. So much is forgotten, so nothing slower adds up, however the frames divide it


class Gesture:
    def __init__(self) -> None:
        self._right = self._up = 0.0  # signed, so that jitter cancels itself

    def add(self, right: float, up: float) -> bool:
        """Radians of look. True if they complete a deliberate movement."""
        self._right, self._up = self._right + right, self._up + up
        if math.hypot(self._right, self._up) < DELIBERATE:
            return False
        self._right = self._up = 0.0
        return True

    def fade(self, dt: float) -> None:
        if size := math.hypot(self._right, self._up):
            kept = max(0.0, 1.0 - DRIFT * dt / size)
            self._right, self._up = self._right * kept, self._up * kept
