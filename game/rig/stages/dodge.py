"""Dodge: the arm bends a little, under a roof, over a rise or past a pole, if that saves its length."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.context import Context
from game.rig.forecast import FORECAST_TIMES
from game.rig.limits import CAMERA_RADIUS, PATIENCE
from game.rig.stage import Placement, Stage
from game.rig.timer import IntervalTimer
from game.settings import CameraSettings


class Bend(NamedTuple):
    """A change to the arm's direction, in radians."""

    yaw: float
    elevation: float


STRAIGHT = Bend(0.0, 0.0)
# Any larger bend would take the character out of the picture.
VERTICAL_BENDS = [Bend(0.0, math.radians(degrees)) for degrees in (-6, -12, -18, -24, 8, 16, 24)]
SIDEWAYS_BENDS = [Bend(math.radians(degrees), 0.0) for degrees in (-18, -12, -6, 6, 12, 18)]

COST = 3.0  # metres of room that each radian of bend must gain
HALF_LIFE = 0.06  # seconds: the bend is complete before an approaching roof arrives
LOWEST_ELEVATION = -0.12  # radians
HIGHEST_ELEVATION = math.pi / 4
TIMES = FORECAST_TIMES[0:8:2]


class Dodge(Stage):
    """Tries a few bends of the arm, and eases to the one that gains the most room."""

    name = "Dodge"
    setting = "dodge"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._bend = STRAIGHT
        self._chosen = STRAIGHT  # the bend that it is easing to
        self._seconds_since_choice = 0.0
        self._timer = IntervalTimer()

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.dodge

    def apply(self, placement: Placement, context: Context) -> Placement:
        self._seconds_since_choice += context.dt
        if self._timer.is_due(context.dt):
            self._choose(self._best_bend(placement.arm, context))
        if self._bend == self._chosen == STRAIGHT:
            return placement
        half_life = PATIENCE / 2 if self._chosen == STRAIGHT else HALF_LIFE
        self._bend = Bend(
            ease(self._bend.yaw, self._chosen.yaw, context.dt, half_life),
            ease(self._bend.elevation, self._chosen.elevation, context.dt, half_life),
        )
        return placement.with_arm(placement.arm.rotated(*self._bend))

    def _choose(self, best: Bend) -> None:
        """Bend further at once, but wait before bending less or the other way."""
        goes_further = sum(best) * sum(self._chosen) >= sum(self._chosen) ** 2
        if goes_further or self._seconds_since_choice > PATIENCE:
            self._chosen = best
            self._seconds_since_choice = 0.0

    def _best_bend(self, arm: Arm, context: Context) -> Bend:
        (straight_room,) = _rooms(arm, [STRAIGHT], context)
        missing = arm.length + CAMERA_RADIUS - straight_room
        bends = [bend for bend in self._allowed_bends(arm, context) if _cost(bend) < missing]
        if not bends:
            return STRAIGHT
        worth = {STRAIGHT: straight_room}
        for bend, room in zip(bends, _rooms(arm, bends, context), strict=True):
            worth[bend] = room - _cost(bend)
        return max(worth, key=lambda bend: worth[bend])

    def _allowed_bends(self, arm: Arm, context: Context) -> list[Bend]:
        lowest = min(arm.elevation, LOWEST_ELEVATION)
        highest = max(arm.elevation, HIGHEST_ELEVATION)
        bends = [bend for bend in VERTICAL_BENDS if lowest <= arm.elevation + bend.elevation <= highest]
        if context.is_looking:  # the composer may not tilt the view to follow a rise while the mouse moves
            bends = [bend for bend in bends if bend.elevation <= max(0.0, self._chosen.elevation)]
        forecast = context.forecast
        is_travelling = forecast.velocity.length() * forecast.seconds_free > 0.01
        is_swinging = abs(forecast.yaw_change(FORECAST_TIMES[-1])) > 0.05
        if not is_travelling and not is_swinging:  # in motion, a pole soon passes by itself
            bends += SIDEWAYS_BENDS
        return bends


def _cost(bend: Bend) -> float:
    return COST * (abs(bend.yaw) + abs(bend.elevation))


def _rooms(arm: Arm, bends: list[Bend], context: Context) -> list[float]:
    """For each bend, the metres of the arm that are clear, on average over the next moments."""
    length = arm.length + CAMERA_RADIUS
    moments = context.forecast.moments(context.neck, TIMES)
    lines = []
    for bend in bends:
        horizontal = math.cos(arm.elevation + bend.elevation) * length
        vertical = math.sin(arm.elevation + bend.elevation) * length
        for x, z, yaw_change, _ in moments:
            yaw = arm.yaw + yaw_change + bend.yaw
            lines.append((x, z, horizontal * math.sin(yaw), vertical, horizontal * math.cos(yaw)))

    # One ray runs along the top of the camera's sphere, and one along its underside.
    heights = (context.neck.y + CAMERA_RADIUS, context.neck.y - CAMERA_RADIUS)
    both = context.cast([(x, y, z, dx, dy, dz) for y in heights for x, z, dx, dy, dz in lines])
    clear = list(map(min, both[: len(lines)], both[len(lines) :]))

    if any(solid.always_moves for solid in context.lines.nearby):
        # The head must show over the low leaves of a revolving door, which only exact rays meet.
        head = context.neck.y + 0.05
        over_the_door = context.cast([(x, head, z, dx, dy, dz) for x, z, dx, dy, dz in lines], exact=True)
        clear = list(map(min, clear, over_the_door))

    count = len(moments)
    return [sum(clear[first : first + count]) / count * length for first in range(0, len(clear), count)]
