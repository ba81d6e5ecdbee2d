"""Keeping the meaning of a held direction while walls swing the camera."""

from __future__ import annotations

import math

from game.maths.directions import wrap_angle
from game.play.controls import Controls

NEARLY_FORWARD = math.pi / 3  # radians from straight ahead
SAME_DIRECTION = math.pi / 6  # radians by which a push may wander and still count as held


class HeldPush:
    """Walls may swing the camera behind the character. A push to the side or back ignores that swing.

    Version 2 replays use this class too, and tests/release/ checks their paths.
    """

    def __init__(self, controls: Controls) -> None:
        self._controls = controls
        self._push_angle: float | None = None  # radians to the left of straight ahead
        self._forced_before_push = 0.0

    def release(self) -> None:
        """Treat the next push as a new one."""
        self._push_angle = None

    def forward_yaw(self, camera_yaw: float, forced_rotation: float) -> float:
        """`forced_rotation` is the total of the radians by which walls have changed the follow camera's yaw."""
        ahead, left = self._controls.axes()
        angle = math.atan2(left, ahead)
        if self._is_a_new_push(angle):
            self._push_angle = angle
            self._forced_before_push = forced_rotation
        return camera_yaw - (forced_rotation - self._forced_before_push)

    def _is_a_new_push(self, angle: float) -> bool:
        if self._push_angle is None or abs(angle) < NEARLY_FORWARD:
            return True
        return abs(wrap_angle(angle - self._push_angle)) > SAME_DIRECTION
