"""Rotating the head toward a point of interest."""

from __future__ import annotations

import math

from game.animation.corrections import Corrections
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.vec3 import Vec3

MAX_YAW = math.radians(60)
MAX_PITCH = math.radians(28)
MAX_NOTICED_YAW = math.radians(115)  # a point further behind than this is ignored
HALF_LIFE = 0.12  # seconds
MIN_VISIBLE_ANGLE = 1e-3  # radians
NEGLIGIBLE_ANGLE = 1e-6  # radians


class Gaze:
    """The smoothed rotation of the head away from its orientation in the clip."""

    def __init__(self, head: int) -> None:
        self._head = head  # a joint
        self._yaw = 0.0  # radians to the left
        self._pitch = 0.0  # radians downward

    def update(self, corrections: Corrections, interest: Vec3 | None, dt: float) -> None:
        """Rotate the head toward `interest`, which is a point in the world. With None, the head returns to the clip."""
        if interest is None and abs(self._yaw) + abs(self._pitch) < NEGLIGIBLE_ANGLE:
            return
        head = corrections.position(self._head)
        yaw = 0.0
        pitch = 0.0
        if interest is not None:
            yaw, pitch = _angles_toward(corrections.space.from_world(interest) - head)

        t = half_life_fraction(dt, HALF_LIFE)
        self._yaw += (yaw - self._yaw) * t
        self._pitch += (pitch - self._pitch) * t
        if abs(self._yaw) + abs(self._pitch) > MIN_VISIBLE_ANGLE:
            corrections.move(self._head, yaw_quat(self._yaw) * pitch_quat(self._pitch), head)


def _angles_toward(direction: Vec3) -> tuple[float, float]:
    """Return the yaw and pitch that look along a direction in figure space, within the limits of the neck."""
    x, y, z = direction
    yaw = math.atan2(x, z)
    if abs(yaw) >= MAX_NOTICED_YAW:
        return 0.0, 0.0
    pitch = math.atan2(-y, math.hypot(x, z))
    return min(max(yaw, -MAX_YAW), MAX_YAW), min(max(pitch, -MAX_PITCH), MAX_PITCH)
