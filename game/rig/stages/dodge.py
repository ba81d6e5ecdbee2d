"""Dodge: the arm bends a little to save its length, to keep a wall out of the picture, or to uncover the character."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.context import Context
from game.rig.limits import PATIENCE
from game.rig.stage import Placement, Stage
from game.rig.timer import CALM_INTERVAL, IDLE_INTERVAL, IntervalTimer
from game.rig.vantage import flaws_of
from game.settings import CameraSettings
from game.vec3 import Vec3

# The bends to try, in radians. With any steeper, the composer would have to undo a pitch that the player chose.
YAW_BENDS = [math.radians(degrees) for degrees in (0, -7, 7, -14, 14, -22, 22, -32, 32)]
ELEVATION_BENDS = [math.radians(degrees) for degrees in (0, -6, -12, -18, -24, 8, 16, 24)]
LOWEST_ELEVATION = -0.12  # radians
HIGHEST_ELEVATION = math.pi / 4

# Costs are on the scale of `flaws_of`: metres of the arm that are lost.
BEND_COST = 2.0  # for each radian
CHANGE_COST = 0.15  # for choosing another bend

STRAIGHT_ENOUGH = 1e-4  # radians
ZONE_MARGIN = math.radians(1.5)  # the later stages move the camera a little too
SETTLED_DISTANCE = 0.03  # metres
RECHECK_SECONDS = 0.5

# Half-lives, in seconds.
DUCKING_HALF_LIFE = 0.06  # the bend must be complete before an approaching roof arrives
SIDEWAYS_HALF_LIFE = 0.15
SIDEWAYS_AT_REST_HALF_LIFE = 0.07  # nothing else will uncover the character
STRAIGHTENING_HALF_LIFE = 0.15


class Bend(NamedTuple):
    """A change to the arm's direction, in radians."""

    yaw: float
    elevation: float


STRAIGHT = Bend(0.0, 0.0)


class Dodge(Stage):
    """Tries a few bends of the arm, and eases to the one that gives the best picture."""

    name = "Dodge"
    setting = "dodge"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._bend = STRAIGHT
        self._chosen = STRAIGHT  # the bend that it is easing to
        self._seconds_since_choice = 0.0  # since it was last made or confirmed
        self._seconds_since_change = 0.0
        self._settled_at: Vec3 | None = None  # the end of the straight arm, when a choice at rest was confirmed
        self._timer = IntervalTimer()

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.dodge

    def apply(self, placement: Placement, context: Context) -> Placement:
        self._seconds_since_choice += context.dt
        self._seconds_since_change += context.dt
        is_calm = self._seconds_since_change > PATIENCE and not context.is_looking
        is_due = self._timer.is_due(context.dt, IDLE_INTERVAL if is_calm else CALM_INTERVAL)
        if is_due and not self._is_settled(placement.arm, context):
            best = self._best_bend(placement.arm, context)
            is_final = best == self._chosen and context.forecast.is_at_rest
            self._settled_at = context.end_of(placement.arm) if is_final else None
            self._choose(best)
        if self._chosen == STRAIGHT and abs(self._bend.yaw) + abs(self._bend.elevation) < STRAIGHT_ENOUGH:
            return placement
        vertical_half_life = DUCKING_HALF_LIFE if self._chosen.elevation else STRAIGHTENING_HALF_LIFE
        sideways_half_life = SIDEWAYS_AT_REST_HALF_LIFE if context.forecast.is_at_rest else SIDEWAYS_HALF_LIFE
        self._bend = Bend(
            ease(self._bend.yaw, self._chosen.yaw, context.dt, sideways_half_life),
            ease(self._bend.elevation, self._chosen.elevation, context.dt, vertical_half_life),
        )
        return placement.with_arm(placement.arm.rotated(*self._bend))

    def _is_settled(self, arm: Arm, context: Context) -> bool:
        """True if nothing has moved since the choice was confirmed. Machines may have, so it looks again at times."""
        if self._settled_at is None or self._seconds_since_choice > RECHECK_SECONDS:
            return False
        return math.dist(self._settled_at, context.end_of(arm)) < SETTLED_DISTANCE

    def _choose(self, best: Bend) -> None:
        """Bend further at once, but wait before bending less or the other way."""
        goes_further = all(new * old >= old * old for new, old in zip(best, self._chosen, strict=True))
        if goes_further or self._seconds_since_choice > PATIENCE:
            if best != self._chosen:
                self._seconds_since_change = 0.0
            self._chosen = best
            self._seconds_since_choice = 0.0

    def _best_bend(self, arm: Arm, context: Context) -> Bend:
        if self._chosen == STRAIGHT:
            (flaws,) = flaws_of(arm, np.array([STRAIGHT]), context)
            if flaws < BEND_COST * abs(ELEVATION_BENDS[1]):  # even the smallest bend would cost more
                return STRAIGHT
        bends = self._bends_to_try(arm, context)
        angles = np.array(bends)
        costs = flaws_of(arm, angles, context) + BEND_COST * np.abs(angles).sum(axis=1)
        costs[1:] += CHANGE_COST
        return bends[int(costs.argmin())]

    def _bends_to_try(self, arm: Arm, context: Context) -> list[Bend]:
        """The chosen bend first, and then those that differ from it in only one of the two angles."""
        yaws = _yaws_to_try(self._chosen.yaw, context)
        elevations = _elevations_to_try(self._chosen.elevation, arm, context)
        chosen = Bend(_nearest(self._chosen.yaw, yaws), _nearest(self._chosen.elevation, elevations))
        bends = [chosen]
        bends += [Bend(chosen.yaw, elevation) for elevation in elevations if elevation != chosen.elevation]
        bends += [Bend(yaw, chosen.elevation) for yaw in yaws if yaw != chosen.yaw]
        return bends


def _yaws_to_try(chosen: float, context: Context) -> list[float]:
    """A bend beyond the dead zone makes the composer rotate the view, against the mouse or the lead room."""
    if context.is_looking and not context.forecast.is_at_rest:
        return [chosen, 0.0] if chosen else [0.0]
    if context.is_held or context.lead_room:
        widest = context.sideways_dead_zone - ZONE_MARGIN
        return [yaw for yaw in YAW_BENDS if yaw == 0 or abs(yaw - context.lead_room) <= widest]
    return YAW_BENDS


def _elevations_to_try(chosen: float, arm: Arm, context: Context) -> list[float]:
    lowest = min(0.0, LOWEST_ELEVATION - arm.elevation)
    highest = max(0.0, HIGHEST_ELEVATION - arm.elevation)
    if context.is_looking:  # the composer does not rotate the view while the mouse moves, so it could not follow
        highest = min(highest, max(0.0, chosen))
    return [elevation for elevation in ELEVATION_BENDS if lowest <= elevation <= highest]


def _nearest(angle: float, choices: list[float]) -> float:
    return min(choices, key=lambda choice: abs(choice - angle))
