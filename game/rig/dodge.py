"""Dodge: the arm bends a little, under a roof, over a rise or past a pole, if that saves its length."""

from __future__ import annotations

import math

import numpy as np

from game.maths.damping import ease
from game.rig.arm import Arm, offsets
from game.rig.collider import RADIUS
from game.rig.situation import PATIENCE, Situation, Survey

COST = 3.0  # metres of room that a radian of bend must win
HALF_LIFE = 0.06  # seconds: done before the roof that is coming arrives
# Round and up. They stop where she would leave the picture.
BENDS = np.radians(
    [(0, up) for up in (0, -6, -12, -18, -24, 8, 16, 24)] + [(by, 0) for by in (-18, -12, -6, 6, 12, 18)]
)
_MOMENTS = slice(0, 8, 2)  # of the forecast's
_TOP_AND_BOTTOM = np.array([(0.0, RADIUS, 0.0), (0.0, -RADIUS, 0.0)])[:, None, None]


class Dodge:
    name = "dodge"

    def __init__(self) -> None:
        self._bend = self._goal = (0.0, 0.0)
        self._kept_for, self._timer = 0.0, Survey()

    def apply(self, arm: Arm, now: Situation) -> Arm:
        self._kept_for += now.dt
        if self._timer.is_due(now.dt):
            best = self._best_bend(arm, now)
            if sum(best) * sum(self._goal) >= sum(self._goal) ** 2 or self._kept_for > PATIENCE:  # further, or at last
                self._goal, self._kept_for = best, 0.0
        half_life = HALF_LIFE if any(self._goal) else PATIENCE / 2
        round_by, up_by = (ease(a, b, now.dt, half_life) for a, b in zip(self._bend, self._goal, strict=True))
        self._bend = round_by, up_by
        return arm.turned(round_by, up_by)

    def _best_bend(self, arm: Arm, now: Situation) -> tuple[float, float]:
        rises, ray = arm.rise + BENDS[:, 1], arm.length + RADIUS
        fan = offsets(arm.yaw + now.turns[_MOMENTS, None] + BENDS[:, 0], rises, ray)
        # A ray along the top of the eye's ball, and one along its underside.
        shares = now.cast(now.necks[_MOMENTS, None] + _TOP_AND_BOTTOM, np.stack([fan, fan])).min(axis=0)
        if any(solid.is_restless for solid in now.lines.nearby):  # her head must show over a door's low leaves
            shares = np.minimum(shares, now.cast(now.necks[_MOMENTS, None] + (0.0, 0.05, 0.0), fan, exact=True))
        room = shares.mean(axis=0) * ray
        is_allowed = (rises >= min(arm.rise, -0.12)) & (rises <= max(arm.rise, math.pi / 4))
        if now.is_looking:  # the view may not follow a rise just now
            is_allowed &= BENDS[:, 1] <= max(0.0, self._goal[1])
        if math.dist(now.necks[0], now.necks[-1]) > 0.01 or abs(now.turns[-1]) > 0.05:
            is_allowed &= BENDS[:, 0] == 0.0  # in motion, a pole soon passes
        worth = np.where(is_allowed, room - COST * np.abs(BENDS).sum(axis=1), -np.inf)
        round_by, up_by = BENDS[worth.argmax()].tolist()
        return round_by, up_by
