"""The pivot ignores small shuffles (the dead zone), and moves a little ahead of the character (the look-ahead)."""

from __future__ import annotations

import math

from game.maths.damping import goal_delay, half_life_fraction
from game.settings import CameraSettings
from game.vec3 import Plan, Vec3

HALF_LIFE = 0.3  # seconds
LAG_SECONDS = HALF_LIFE / math.log(2)  # how far an easing settles behind anything that moves steadily


class Lead:
    """Chooses the pivot's x and z."""

    def __init__(self, settings: CameraSettings, feet: Vec3) -> None:
        self._settings = settings
        self._feet = (feet.x, feet.z)  # in the last frame
        self._centre = (feet.x, feet.z)  # of the dead zone, which the feet drag along
        self._trailing = (feet.x, feet.z)  # eases after the centre, so its lag measures a smoothed velocity

    def update(self, feet: Vec3, right: Vec3, dt: float) -> Vec3:
        """Advance by `dt` seconds, and return the pivot at a height of 0. `right` is the camera's x axis."""
        last_x, last_z = self._centre
        self._centre = dragged(self._centre, self._feet, (feet.x, feet.z), self._settings.dead_zone)
        self._feet = (feet.x, feet.z)
        x, z = self._centre

        trailing_x, trailing_z = self._trailing
        if dt > 0:
            back = goal_delay(dt, HALF_LIFE) / dt
            t = half_life_fraction(dt, HALF_LIFE)
            trailing_x += (x + (last_x - x) * back - trailing_x) * t
            trailing_z += (z + (last_z - z) * back - trailing_z) * t
            self._trailing = (trailing_x, trailing_z)

        # The picture already shows what is straight ahead, so only movement across it needs a look-ahead.
        speed_across = ((x - trailing_x) * right.x + (z - trailing_z) * right.z) / LAG_SECONDS
        ahead = speed_across * self._settings.look_ahead
        return Vec3(x + right.x * ahead, 0.0, z + right.z * ahead)


def dragged(point: Plan, start: Plan, end: Plan, leash: float) -> Plan:
    """Where a point ends up when the other end of its leash is carried in a straight line from `start` to `end`.

    Points are (x, z), and the leash is a length. The solution is exact, so the frame rate makes no difference.
    """
    if leash == 0.0:
        return end
    distance = math.dist(point, end)
    if distance <= leash:
        return point

    x, z = end
    away_x = point[0] - x
    away_z = point[1] - z
    travel = math.dist(start, end)
    if travel == 0.0:  # the leash has been shortened
        return x + away_x * leash / distance, z + away_z * leash / distance

    # Measure the point along the direction of travel, and across it.
    forward_x = (x - start[0]) / travel
    forward_z = (z - start[1]) / travel
    behind = -away_x * forward_x - away_z * forward_z
    aside = max(-leash, min(leash, away_x * forward_z - away_z * forward_x))

    # Once the leash is taut, the point follows a tractrix. Along that curve, the tangent of half of the angle between
    # the leash and the direction of travel decays exponentially with the distance travelled.
    behind_when_taut = math.sqrt(leash**2 - aside**2)
    decay = math.exp(min(0.0, behind_when_taut - behind) / leash)
    angle = 2 * math.atan(aside / (leash + behind_when_taut) * decay)
    behind = leash * math.cos(angle)
    aside = leash * math.sin(angle)
    return x - forward_x * behind + forward_z * aside, z - forward_z * behind - forward_x * aside
