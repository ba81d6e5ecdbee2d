"""Telling a deliberate movement of the mouse or the stick from drift and jitter."""

from __future__ import annotations

import math

DELIBERATE_ANGLE = math.radians(3.0)  # twenty pixels, at the usual sensitivity
DRIFT_SPEED = math.radians(8.0)  # radians a second are forgotten, so a slower movement never adds up


class Gesture:
    """Adds up recent mouse movement."""

    def __init__(self) -> None:
        # These are signed, so jitter cancels itself.
        self._right = 0.0
        self._up = 0.0

    def add(self, right: float, up: float) -> bool:
        """Add a movement in radians. Returns True if it completes a deliberate one."""
        self._right += right
        self._up += up
        if math.hypot(self._right, self._up) < DELIBERATE_ANGLE:
            return False
        self._right = 0.0
        self._up = 0.0
        return True

    def fade(self, dt: float) -> None:
        """Forget as much movement as drift could cause in `dt` seconds."""
        size = math.hypot(self._right, self._up)
        if size > 0:
            kept = max(0.0, 1.0 - DRIFT_SPEED * dt / size)
            self._right *= kept
            self._up *= kept
