"""Where the camera looks on the ground: not at each small shuffle, and a little to the side that the explorer goes."""

from __future__ import annotations

import math

from game.maths.damping import goal_delay, half_life_fraction
from game.settings import CameraSettings
from game.vec3 import Plan, Vec3

HALF_LIFE = 0.3
LAG_SECONDS = HALF_LIFE / math.log(2)  # how far behind anything steady an easing settles


class Lead:
    def __init__(self, settings: CameraSettings, feet: Vec3) -> None:
        self._settings = settings
        self._feet = self._centre = self._trailing = feet.x, feet.z

    def update(self, feet: Vec3, right: Vec3, dt: float) -> Vec3:
        x, _, z = feet
        (was_x, was_z), leash = self._centre, self._settings.dead_zone
        self._centre, self._feet = dragged(self._centre, self._feet, (x, z), leash), (x, z)
        (x, z), (behind_x, behind_z) = self._centre, self._trailing
        if dt:
            back, t = goal_delay(dt, HALF_LIFE) / dt, half_life_fraction(dt, HALF_LIFE)
            behind_x += (x + (was_x - x) * back - behind_x) * t
            behind_z += (z + (was_z - z) * back - behind_z) * t
            self._trailing = behind_x, behind_z
        # The view already shows what is straight ahead, so only travel across it earns a lead.
        speed_across = ((x - behind_x) * right.x + (z - behind_z) * right.z) / LAG_SECONDS
        return right * (speed_across * self._settings.look_ahead) + (x, 0.0, z)


def dragged(point: Plan, start: Plan, end: Plan, leash: float) -> Plan:
    """Where a point ends up when its leash is carried from `start` to `end`. Exact, so the frame rate can't matter."""
    (x, z), distance, way = end, math.dist(point, end), math.dist(start, end)
    if distance <= leash or leash == 0.0:
        return point if leash else end
    away_x, away_z = point[0] - x, point[1] - z
    if way == 0.0:
        return x + away_x * leash / distance, z + away_z * leash / distance
    way_x, way_z = (x - start[0]) / way, (z - start[1]) / way
    behind, aside = -away_x * way_x - away_z * way_z, max(-leash, min(leash, away_x * way_z - away_z * way_x))
    taut_at = math.sqrt(leash**2 - aside**2)
    # Once taut it follows a tractrix, along which the tangent of half the leash's angle dies away.
    angle = 2 * math.atan(aside / (leash + taut_at) * math.exp(min(0.0, taut_at - behind) / leash))
    behind, aside = leash * math.cos(angle), leash * math.sin(angle)
    return x - way_x * behind + way_z * aside, z - way_z * behind - way_x * aside
