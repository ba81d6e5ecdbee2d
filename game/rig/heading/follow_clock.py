"""When the camera follows the character, and when it leaves the view as the player set it."""

from __future__ import annotations

import math

from game.maths.damping import smoothstep
from game.pose import Pose
from game.rig.limits import PATIENCE
from game.settings import CameraSettings

SMALLEST_MOVE = 1e-5  # metres. Less is only rounding
SMALLEST_ROTATION = 1e-4  # radians
FULL_PACE = 3.0  # metres a second
FULL_STRENGTH_AT = 0.7  # the fraction of an about-face's roll after which the camera follows at full strength


class FollowClock:
    """Counts the seconds for which the camera should follow. It stops after a mouse movement."""

    def __init__(self, settings: CameraSettings, pose: Pose) -> None:
        self._settings = settings
        self.seconds_since_look = math.inf
        self._pose = pose  # the latest that it has seen
        self._held_at: Pose | None = None  # the character's pose, while the view is held for the player
        self._roll_strength = 1.0
        self._pace = 0.0

    @property
    def is_waiting_for_movement(self) -> bool:
        """True if the character has stood still ever since the mouse moved."""
        return self._held_at is not None

    def hold(self) -> None:
        """Stop for `recentre_delay` seconds, and after that until the character moves or rotates."""
        self._held_at = self._pose
        self.seconds_since_look = 0.0

    def release(self) -> None:
        """End the hold now."""
        self._held_at = None
        self.seconds_since_look = math.inf

    def advance(self, pose: Pose, dt: float) -> float:
        """Let `dt` seconds pass, and return how many of them came after the hold had ended."""
        self._pose = pose
        self.seconds_since_look += dt
        if self._held_at is not None and not self._ends_the_hold(self._held_at, pose):
            self._held_at = pose  # the character may still be coming to a halt
            return 0.0
        self._held_at = None
        return max(0.0, min(dt, self.seconds_since_look - self._settings.recentre_delay))

    def roll_strength(self, pose: Pose) -> float:
        """The mean strength of the following since the last call, from 0 to 1.

        It is 1, except that it builds up from 0 during an about-face, so that the swing starts gently.
        """
        previous = self._roll_strength
        if pose.state != "roll":
            self._roll_strength = 1.0
            return 1.0
        self._roll_strength = smoothstep(pose.progress, 0.0, FULL_STRENGTH_AT)
        if previous > self._roll_strength:  # a new roll has started
            previous = 0.0
        return (previous + self._roll_strength) / 2

    def pace(self, pose: Pose) -> float:
        """How much the character has been moving since the last call: 0 at rest, and 1 at FULL_PACE or faster."""
        previous = self._pace
        self._pace = min(1.0, math.hypot(pose.velocity.x, pose.velocity.z) / FULL_PACE)
        return (previous + self._pace) / 2

    def _ends_the_hold(self, before: Pose, pose: Pose) -> bool:
        if abs(pose.yaw - before.yaw) > SMALLEST_ROTATION:
            return True
        has_moved = math.dist(pose.position, before.position) > SMALLEST_MOVE
        is_walking = pose.state in ("walk", "run", "back")  # perhaps against a wall
        return (has_moved or is_walking) and self.seconds_since_look > PATIENCE
