"""Keeping the camera's distance by giving a little ground in angle: along a wall, under a roof, over a rise."""

from __future__ import annotations

import math
from collections.abc import Sequence

from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.feelers import FAN, WIDE_FAN

COST = 1.3  # a radian of turn must win this many whole booms of room
INDECISION = 0.05  # rays within about this much of the best share the vote, so that the choice changes smoothly
RING = [(math.radians(degrees), 0.0) for degrees in range(-150, 151, 15)]
ESCAPE_ROOM = 1.2  # metres
STILL = 0.4  # metres a second
TIGHT = 0.5  # metres. With less room than this, a gap that a ray finds is too small for the ball
HALF_LIFE, PEEK_HALF_LIFE = 0.16, 0.04


class Steering:
    def __init__(self) -> None:
        self.turn = (0.0, 0.0)  # round and up
        self._goal = self._half_way = (0.0, 0.0)  # eased twice, so that it starts gently
        self._peeking: float | None = None  # the drift when it began
        self._way_out: tuple[float, float] | None = None

    def peek(self, drift: float) -> None:
        """Step out from behind a pole: the way that the boom is drifting anyway, or if it is still, the nearer."""
        if self._peeking is None:
            self._peeking = drift if abs(drift) > STILL else 0.0

    @property
    def is_escaping(self) -> bool:
        return self._way_out is not None

    def escape(self, wanted: Arm, room: float, ring: Sequence[float]) -> None:
        """With a wall behind and a roof too low to climb, go round to the nearest side that has room."""
        ways = [turn for (turn, _), reach in zip(RING, ring, strict=True) if reach >= ESCAPE_ROOM]
        turn = min(ways, key=lambda way: abs(way) + abs(way - self.turn[0]), default=None)
        self._way_out = None if turn is None or room >= min(ESCAPE_ROOM, wanted.length) else (turn, -wanted.rise)

    @property
    def nearest_ray(self) -> int:
        """Of WIDE_FAN's, to where it is steering."""
        return min(range(len(WIDE_FAN)), key=lambda ray: math.dist(WIDE_FAN[ray], self._goal)) if any(self._goal) else 0

    def update(
        self, reaches: Sequence[float], rooms: Sequence[float], past_poles: float, length: float, dt: float
    ) -> None:
        """For WIDE_FAN's rays of this `length`: how far each gets now, and the least room that it will soon have.

        `past_poles` is how far the middle one would get now, poles apart.
        """
        if past_poles == reaches[0]:
            self._peeking = None
        if self._way_out:
            goal, half_life = self._way_out, HALF_LIFE
        elif self._peeking is not None:
            fan = zip(FAN, reaches, strict=False)
            clear = (turn for turn, reach in fan if reach >= past_poles and turn[0] * self._peeking >= 0.0)
            goal = min(clear, key=lambda turn: abs(turn[0] - self.turn[0] / 2), default=(0.0, 0.0))
            half_life = PEEK_HALF_LIFE
        else:
            shares = [room / length for room in rooms]
            goal, half_life = _toward_room(shares) if past_poles > TIGHT else (0.0, 0.0), HALF_LIFE
        self._goal = goal
        self._half_way = _ease_both(self._half_way, goal, dt, half_life / 2)
        self.turn = _ease_both(self.turn, self._half_way, dt, half_life / 2)


def _toward_room(shares: Sequence[float]) -> tuple[float, float]:
    """Each ray that does better than the middle one votes for its own direction."""
    total, yaw, rise = 1.0, 0.0, 0.0
    for (round_by, up_by), share in zip(WIDE_FAN, shares, strict=True):
        gain = share - shares[0] - COST * abs(round_by + up_by)
        if gain > 0.0:
            vote = math.expm1(gain / INDECISION)
            total, yaw, rise = total + vote, yaw + vote * round_by, rise + vote * up_by
    return yaw / total, rise / total


def _ease_both(
    pair: tuple[float, float], goal: tuple[float, float], dt: float, half_life: float
) -> tuple[float, float]:
    if goal == (0.0, 0.0) and abs(pair[0]) + abs(pair[1]) < 1e-5:
        return goal
    return ease(pair[0], goal[0], dt, half_life), ease(pair[1], goal[1], dt, half_life)
