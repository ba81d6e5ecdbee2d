"""Where the boom will be in a moment if the explorer and the view carry on as they are."""

from __future__ import annotations

import math

from game.maths.damping import ease
from game.rig.arm import Arm
from game.rig.feelers import Feeler, Turns
from game.vec3 import Vec3

SWING_DIES_IN = 0.45  # seconds: a swing slows as it goes, and a hand soon stops
FASTEST_SWING = 6.0  # radians a second. Beyond that it is a flick, and says nothing about what comes next


class Forecast:
    def __init__(self, arm: Arm) -> None:
        self._arm = arm
        self._swing = 0.0
        self.travel = Vec3(0.0, 0.0, 0.0)  # metres a second

    @property
    def is_still(self) -> bool:
        return self.travel.length() < 0.2 and abs(self._swing) < 0.05

    def watch(self, wanted: Arm, velocity: Vec3, dt: float) -> float:
        """Returns how far the wanted arm has turned since the last frame."""
        round_by, up_by = self._arm.turn_to(wanted)
        self._arm = wanted
        if dt:
            self._swing = ease(self._swing, max(-FASTEST_SWING, min(FASTEST_SWING, round_by / dt)), dt, 0.03)
            self.travel = velocity.flat()
        return math.hypot(round_by, up_by)

    def after(self, seconds: float, origin: Vec3, arm: Arm, turns: Turns) -> Feeler:
        swung = self._swing * SWING_DIES_IN * -math.expm1(-seconds / SWING_DIES_IN)
        return Feeler(origin + self.travel * seconds, arm.turned(swung, 0.0), turns)

    def drift(self, arm: Arm) -> float:
        """Metres a second at which the arm's end is moving round."""
        return self.travel.dot((math.cos(arm.yaw), 0.0, -math.sin(arm.yaw))) + self._swing * arm.length
