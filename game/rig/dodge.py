"""Dodge: the arm bends a little, under a roof, over a rise or past a pole, if that saves its length."""

from __future__ import annotations

import math

from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.collider import RADIUS
from game.rig.situation import PATIENCE, SOON, Situation, Survey

COST = 3.0  # metres of room that a radian of bend must win
HALF_LIFE = 0.06  # seconds: done before the roof that is coming arrives
# Round and up. They stop where she would leave the picture.
BENDS = [(0.0, math.radians(up)) for up in (-6, -12, -18, -24, 8, 16, 24)]
BENDS += [(math.radians(by), 0.0) for by in (-18, -12, -6, 6, 12, 18)]
STRAIGHT = (0.0, 0.0)
MOMENTS = SOON[0:8:2]


class Dodge:
    name = "dodge"

    def __init__(self) -> None:
        self._bend = self._goal = STRAIGHT
        self._kept_for, self._timer = 0.0, Survey()

    def apply(self, arm: Arm, now: Situation) -> Arm:
        self._kept_for += now.dt
        if self._timer.is_due(now.dt):
            best = self._best_bend(arm, now)
            if sum(best) * sum(self._goal) >= sum(self._goal) ** 2 or self._kept_for > PATIENCE:  # further, or at last
                self._goal, self._kept_for = best, 0.0
        if self._bend == self._goal == STRAIGHT:
            return arm
        (round_by, up_by), (round_to, up_to) = self._bend, self._goal
        half_life = HALF_LIFE if round_to or up_to else PATIENCE / 2
        self._bend = ease(round_by, round_to, now.dt, half_life), ease(up_by, up_to, now.dt, half_life)
        return arm.turned(*self._bend)

    def _best_bend(self, arm: Arm, now: Situation) -> tuple[float, float]:
        ray, ahead = arm.length + RADIUS, now.forecast
        (room,) = _rooms(arm, [STRAIGHT], now)
        if room >= ray:
            return STRAIGHT
        lowest, highest = min(arm.rise, -0.12), max(arm.rise, math.pi / 4)
        most_up = max(0.0, self._goal[1]) if now.is_looking else math.inf  # the view may not follow a rise just now
        is_moving = ahead.velocity.length() * ahead.seconds_free > 0.01 or abs(ahead.turn(SOON[-1])) > 0.05
        costs = {
            (by, up): cost
            for by, up in BENDS
            if (cost := COST * (abs(by) + abs(up))) < ray - room  # or it could not win
            and lowest <= arm.rise + up <= highest
            and up <= most_up
            and not (by and is_moving)  # in motion, a pole soon passes
        }
        worth = {STRAIGHT: room}
        if costs:
            worth |= {bend: won - costs[bend] for bend, won in zip(costs, _rooms(arm, [*costs], now), strict=True)}
        return max(worth, key=worth.__getitem__)


def _rooms(arm: Arm, bends: list[tuple[float, float]], now: Situation) -> list[float]:
    """For each bend, the metres that are clear, on average over the next moments."""
    ray, y, moments = arm.length + RADIUS, now.neck.y, now.forecast.moments(now.neck, MOMENTS)
    lines = []
    for by, up in bends:
        level, dy = math.cos(arm.rise + up) * ray, math.sin(arm.rise + up) * ray
        for x, z, turn, _ in moments:
            yaw = arm.yaw + turn + by
            lines.append((x, z, level * math.sin(yaw), dy, level * math.cos(yaw)))
    # A ray along the top of the eye's ball, and one along its underside.
    both = now.cast([(x, edge, z, dx, dy, dz) for edge in (y + RADIUS, y - RADIUS) for x, z, dx, dy, dz in lines])
    shares = [a if a < b else b for a, b in zip(both, both[len(lines) :], strict=False)]
    if any(solid.is_restless for solid in now.lines.nearby):  # her head must show over a door's low leaves
        over = now.cast([(x, y + 0.05, z, dx, dy, dz) for x, z, dx, dy, dz in lines], exact=True)
        shares = [*map(min, shares, over)]
    count = len(moments)
    return [sum(shares[first : first + count]) / count * ray for first in range(0, len(shares), count)]
