"""The height that the camera works from: the ground's, smoothed, so that steps and jumps don't bob the view."""

from __future__ import annotations

from game.maths.damping import ease, goal_delay
from game.pose import Pose

HALF_LIFE = 0.09  # of each of two easings in series. One alone would let a staircase's ripple through
JUMP_ROOM = 1.0  # metres that the feet may rise above the ground that they left
MOST_LAG = 1.1  # or a long fall would leave the picture


class SteadyHeight:
    def __init__(self, pose: Pose) -> None:
        self._ground = self._goal = self._first = self._second = pose.position.y

    def update(self, pose: Pose, dt: float) -> float:
        feet = pose.position.y
        if pose.grounded or pose.ledge or pose.state == "slide":
            self._ground = feet
        before, self._goal = self._goal, max(feet - JUMP_ROOM, min(feet, self._ground))
        if dt:
            back = goal_delay(dt, HALF_LIFE) / dt
            first = ease(self._first, self._goal + (before - self._goal) * back, dt, HALF_LIFE)
            self._second = ease(self._second, first + (self._first - first) * back, dt, HALF_LIFE)
            self._first = first
        self._second = max(feet - MOST_LAG, min(feet + MOST_LAG, self._second))
        return self._second
