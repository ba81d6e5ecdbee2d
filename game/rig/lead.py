"""Where the camera looks on the ground: not at each small shuffle, and a little to the side that the explorer goes."""

from __future__ import annotations

import math

from game.formats.settings import CameraSettings
from game.maths.damping import goal_delay, half_life_fraction
from game.vec3 import Vec3

HALF_LIFE = 0.3
LAG_SECONDS = HALF_LIFE / math.log(2)  # how far behind anything steady an easing settles


class Lead:
    def __init__(self, settings: CameraSettings, feet: Vec3) -> None:
        self._settings = settings
        self._centre = self._trailing = feet.flat()

    def update(self, feet: Vec3, right: Vec3, dt: float) -> Vec3:
        before, slack = self._centre, (feet - self._centre).flat()
        if (distance := slack.length()) > self._settings.dead_zone:
            self._centre += slack * (1 - self._settings.dead_zone / distance)
        if dt:
            goal = self._centre.lerp(before, goal_delay(dt, HALF_LIFE) / dt)
            self._trailing = self._trailing.lerp(goal, half_life_fraction(dt, HALF_LIFE))
        # The view already shows what is straight ahead, so only travel across it earns a lead.
        speed_across = (self._centre - self._trailing).dot(right) / LAG_SECONDS
        return self._centre + right * (speed_across * self._settings.look_ahead)
