"""Where the camera looks on the ground: not at each small shuffle, and a little to the side that the explorer goes."""

from __future__ import annotations

import math

from game.maths.damping import goal_delay, half_life_fraction
from game.settings import CameraSettings
from game.vec3 import UP, Vec3

HALF_LIFE = 0.3
LAG_SECONDS = HALF_LIFE / math.log(2)  # how far behind anything steady an easing settles


class Lead:
    def __init__(self, settings: CameraSettings, feet: Vec3) -> None:
        self._settings = settings
        self._feet = self._centre = self._trailing = feet.flat()

    def update(self, feet: Vec3, right: Vec3, dt: float) -> Vec3:
        before, self._centre = self._centre, dragged(self._centre, self._feet, feet.flat(), self._settings.dead_zone)
        self._feet = feet.flat()
        if dt:
            goal = self._centre.lerp(before, goal_delay(dt, HALF_LIFE) / dt)
            self._trailing = self._trailing.lerp(goal, half_life_fraction(dt, HALF_LIFE))
        # The view already shows what is straight ahead, so only travel across it earns a lead.
        speed_across = (self._centre - self._trailing).dot(right) / LAG_SECONDS
        return self._centre + right * (speed_across * self._settings.look_ahead)


def dragged(point: Vec3, start: Vec3, end: Vec3, leash: float) -> Vec3:
    """Where a point ends up when its leash is carried from `start` to `end`. Exact, so the frame rate can't matter."""
    if math.dist(point, end) <= leash or leash == 0.0:
        return point if leash else end
    if start == end:
        return end + (point - end).normalised() * leash
    way = (end - start).normalised()
    side = UP.cross(way)
    behind, aside = (end - point).dot(way), max(-leash, min(leash, (point - end).dot(side)))
    taut_at = math.sqrt(leash**2 - aside**2)
    # Once taut it follows a tractrix, along which the tangent of half the leash's angle dies away.
    angle = 2 * math.atan(aside / (leash + taut_at) * math.exp(min(0.0, taut_at - behind) / leash))
    return end - way * (leash * math.cos(angle)) + side * (leash * math.sin(angle))
