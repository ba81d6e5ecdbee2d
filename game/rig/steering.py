"""Keeping the camera's distance by giving a little ground in angle: along a wall, under a roof, over a rise."""

from __future__ import annotations

import math
from collections.abc import Sequence

from game.maths.damping import ease
from game.rig.feelers import FAN, WIDE_FAN

COST = 1.3  # a radian of turn must win this many whole booms of room
INDECISION = 0.05  # rays within about this much of the best share the vote, so that the choice changes smoothly
HALF_LIFE, PEEK_HALF_LIFE = 0.16, 0.05


class Steering:
    def __init__(self) -> None:
        self.turn = (0.0, 0.0)  # round and up
        self._half_way = (0.0, 0.0)  # eased twice, so that it starts gently
        self._is_peeking = False

    def update(self, shares: Sequence[float], past_poles: float, lost_sight: bool, dt: float) -> None:
        """`shares` is how much of the boom fits along each ray of WIDE_FAN. `past_poles` is that for the middle."""
        behind_a_pole = past_poles > shares[0]
        self._is_peeking = behind_a_pole and (lost_sight or self._is_peeking)
        if self._is_peeking:
            goal, half_life = _round_the_pole(shares, past_poles, self.turn[0]), PEEK_HALF_LIFE
        else:
            goal, half_life = _toward_room([past_poles, *shares[1:]]), HALF_LIFE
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


def _round_the_pole(shares: Sequence[float], needed: float, now: float) -> tuple[float, float]:
    clear = (turn for turn, share in zip(FAN, shares, strict=False) if share >= needed)
    return min(clear, key=lambda turn: abs(turn[0] - now / 2), default=(0.0, 0.0))


def _ease_both(
    pair: tuple[float, float], goal: tuple[float, float], dt: float, half_life: float
) -> tuple[float, float]:
    if goal == (0.0, 0.0) and abs(pair[0]) + abs(pair[1]) < 1e-5:
        return goal
    return ease(pair[0], goal[0], dt, half_life), ease(pair[1], goal[1], dt, half_life)
