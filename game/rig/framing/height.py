"""The camera follows the smoothed height of the ground, so that steps and jumps do not bob the view."""

from __future__ import annotations

from game.maths.damping import ease, goal_delay
from game.pose import Pose

HALF_LIFE = 0.09  # seconds, for each of two easings in series. One alone would let the ripple of a staircase through
JUMP_ROOM = 1.0  # metres that the feet may rise above the ground before the camera follows
MAX_LAG = 1.1  # metres. With more, a long fall would take the character out of the picture


class SteadyHeight:
    """The height of the ground under the character, smoothed."""

    def __init__(self, pose: Pose) -> None:
        self._ground = pose.position.y  # where the character last stood or hung
        self._goal = pose.position.y
        self._eased_once = pose.position.y
        self._eased_twice = pose.position.y

    def update(self, pose: Pose, dt: float) -> float:
        """Advance by `dt` seconds, and return the height in metres."""
        feet = pose.position.y
        if pose.grounded or pose.ledge is not None or pose.state == "slide":
            self._ground = feet
        last_goal = self._goal
        self._goal = max(feet - JUMP_ROOM, min(feet, self._ground))
        if dt > 0:
            # Each easing has a moving goal, which it reads part of the way back through the frame.
            back = goal_delay(dt, HALF_LIFE) / dt
            once = ease(self._eased_once, self._goal + (last_goal - self._goal) * back, dt, HALF_LIFE)
            self._eased_twice = ease(self._eased_twice, once + (self._eased_once - once) * back, dt, HALF_LIFE)
            self._eased_once = once
        self._eased_twice = max(feet - MAX_LAG, min(feet + MAX_LAG, self._eased_twice))
        return self._eased_twice
