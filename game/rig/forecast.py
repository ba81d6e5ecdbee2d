"""Where the boom will be in a moment if the explorer and the view carry on as they are."""

from __future__ import annotations

import math

from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.feelers import SMALL_FAN, Feeler, Turns
from game.vec3 import Vec3

HORIZONS = (0.15, 0.4)  # seconds
GLIDE = 5.0  # metres a second at which the camera would like to come in
SWING_DIES_IN = 0.45  # seconds: a swing slows as it goes, and a hand soon stops
FASTEST_SWING = 6.0  # radians a second. Beyond that it is a flick, and says nothing about what comes next
BODY = 0.3  # the explorer stops this far from a wall


class Forecast:
    def __init__(self, arm: Arm) -> None:
        self._arm = arm
        self._swing = 0.0

    def watch(self, wanted: Arm, dt: float) -> float:
        """Returns how far the wanted arm has turned since the last frame."""
        round_by, up_by = self._arm.turn_to(wanted)
        self._arm = wanted
        if dt:
            self._swing = ease(self._swing, max(-FASTEST_SWING, min(FASTEST_SWING, round_by / dt)), dt, 0.03)
        return math.hypot(round_by, up_by)

    def feelers(self, anchor: Vec3, arm: Arm, velocity: Vec3) -> list[Feeler]:
        """The way ahead, then a fan for each horizon. None if nothing is moving."""
        travel = velocity.flat()
        if travel.length() < 0.2 and abs(self._swing) < 0.05:
            return []
        ahead = Arm.of(travel * HORIZONS[-1])
        fans = [Feeler(anchor, ahead.at(ahead.length + BODY))]
        return fans + [self.after(seconds, Feeler(anchor, arm), travel, SMALL_FAN) for seconds in HORIZONS]

    def drift(self, arm: Arm, velocity: Vec3) -> float:
        """Metres a second at which the arm's end is moving round."""
        return velocity.dot((math.cos(arm.yaw), 0.0, -math.sin(arm.yaw))) + self._swing * arm.length

    def after(self, seconds: float, now: Feeler, velocity: Vec3, turns: Turns = SMALL_FAN[:1]) -> Feeler:
        seconds = max(0.0, seconds)
        swung = self._swing * SWING_DIES_IN * -math.expm1(-seconds / SWING_DIES_IN)
        return Feeler(now.origin + velocity.flat() * seconds, now.arm.turned(swung, 0.0), turns)


def reach_in_time(feelers: list[Feeler], reaches: list[float]) -> float:
    """The longest boom from which a glide would be soon enough."""
    longest = math.inf
    for seconds, feeler, reach in zip(HORIZONS, feelers[1:], reaches[1:], strict=False):
        if math.dist(feeler.origin, feelers[0].origin) <= reaches[0] - BODY + 1e-6:  # else it starts beyond a wall
            longest = min(longest, reach + GLIDE * seconds if reach < feeler.arm.length else math.inf)
    return longest
