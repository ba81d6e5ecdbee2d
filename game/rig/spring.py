"""One slerp starts at full speed. Two in series are a critically damped spring, which starts from rest."""

from __future__ import annotations

from game.maths.damping import goal_delay, half_life_fraction
from game.quat import Quat, slerp

# A spring leaves (1 + x) e^-x of a turn, which is a half at x = 1.678. Each slerp's half-life is ln 2 / 1.678 of that.
SHARE_OF_HALF_LIFE = 0.413


class Spring:
    """The first of the two. The camera's own slerp is the second, and follows this one."""

    def __init__(self, heading: Quat, tilt: Quat) -> None:
        self._heading, self._tilt = heading, tilt

    def pull(self, heading: Quat, tilt: Quat, dt: float, half_life: float) -> tuple[Quat, Quat]:
        """Slerp toward a goal, and say what the second slerp should aim for in this frame."""
        on_the_way = half_life_fraction(dt - goal_delay(dt, half_life), half_life)
        aim = slerp(self._heading, heading, on_the_way), slerp(self._tilt, tilt, on_the_way)
        t = half_life_fraction(dt, half_life)
        self._heading, self._tilt = slerp(self._heading, heading, t), slerp(self._tilt, tilt, t)
        return aim
