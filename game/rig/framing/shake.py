"""A dip and a rebound after a hard landing. The camera moves but does not rotate, so the horizon stays still."""

from __future__ import annotations

import math

from game.maths.damping import ease
from game.pose import Pose

SOFTEST_IMPACT = 6.5  # metres a second. A jump on level ground lands at 5.8, and causes no shake
DEPTH_PER_SPEED = 0.035  # metres of dip for each metre a second
MAX_DEPTH = 0.25  # metres
FREQUENCY = 5.0  # oscillations a second
HALF_LIFE = 0.09  # seconds


class Shake:
    """A decaying oscillation, which a hard landing starts."""

    def __init__(self) -> None:
        self._was_grounded = True
        self._depth = 0.0  # the first amplitude, in metres
        self._seconds = 0.0  # since the landing

    def update(self, pose: Pose, dt: float) -> float:
        """Advance by `dt` seconds, and return the metres by which to raise the camera."""
        self._seconds += dt
        has_landed = pose.grounded and not self._was_grounded
        if has_landed and pose.impact > SOFTEST_IMPACT:
            self._depth = min(MAX_DEPTH, (pose.impact - SOFTEST_IMPACT + 1.0) * DEPTH_PER_SPEED)
            self._seconds = 0.0
        self._was_grounded = pose.grounded
        amplitude = ease(self._depth, 0.0, self._seconds, HALF_LIFE)
        return -amplitude * math.sin(math.tau * FREQUENCY * self._seconds)
