"""One slerp starts at full speed. Two slerps in series make a critically damped spring, which starts from rest."""

from __future__ import annotations

from game.maths.damping import goal_delay, half_life_fraction
from game.quat import Quat, slerp
from game.rig.heading.goal import Goal

# A critically damped spring leaves (1 + x) e^-x of a rotation, which is one half at x = 1.678. So that the spring is
# half way after one half-life, each of its slerps needs a half-life that is ln 2 / 1.678 times as long.
SHARE_OF_HALF_LIFE = 0.413


class Spring:
    """The first of the two slerps. The camera's own slerp is the second, and follows this one."""

    def __init__(self, heading: Quat, tilt: Quat) -> None:
        self._heading = heading
        self._tilt = tilt

    def pull(self, goal: Goal) -> tuple[Quat, Quat]:
        """Slerp toward the goal, and return the heading and the tilt that the second slerp should aim for."""
        goal_heading = goal.heading()
        goal_tilt = goal.tilt()

        # The second slerp has a moving goal, so it must aim for where this one is part of the way through the frame.
        seconds_on_the_way = goal.seconds - goal_delay(goal.seconds, goal.half_life)
        t_on_the_way = half_life_fraction(seconds_on_the_way, goal.half_life)
        heading_on_the_way = slerp(self._heading, goal_heading, t_on_the_way)
        tilt_on_the_way = slerp(self._tilt, goal_tilt, t_on_the_way)

        t = half_life_fraction(goal.seconds, goal.half_life)
        self._heading = slerp(self._heading, goal_heading, t)
        self._tilt = slerp(self._tilt, goal_tilt, t)
        return heading_on_the_way, tilt_on_the_way
