"""A dip and a rebound on a hard landing. It moves the camera and never turns it, so the horizon holds."""

from __future__ import annotations

import math

from game.maths.damping import ease
from game.pose import Pose

SOFTEST = 6.5  # metres a second. A jump on the level lands at 5.8
DEPTH_PER_SPEED, DEEPEST = 0.035, 0.25
BEATS, HALF_LIFE = 5.0, 0.09  # a second, and seconds


class Shake:
    def __init__(self) -> None:
        self._was_grounded = True
        self._depth = self._seconds = 0.0

    def update(self, pose: Pose, dt: float) -> float:
        """Metres to raise the camera by."""
        self._seconds += dt
        if pose.grounded and not self._was_grounded and pose.impact > SOFTEST:
            self._depth, self._seconds = min(DEEPEST, (pose.impact - SOFTEST + 1.0) * DEPTH_PER_SPEED), 0.0
        self._was_grounded = pose.grounded
        return ease(-self._depth, 0.0, self._seconds, HALF_LIFE) * math.sin(math.tau * BEATS * self._seconds)
