"""Where the character and the arm will be in the next moments, so that the camera can start to avoid a wall early."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from game.collision.sight_lines import SightLines
from game.pose import CHEST, NECK
from game.rig.limits import BODY_RADIUS
from game.vec3 import Vec3

FORECAST_TIMES = tuple(step * 0.05 for step in range(15))  # seconds from now: long enough to pull in the whole arm


class Forecast(NamedTuple):
    """The motion of the character and of the arm, continued into the future."""

    velocity: Vec3  # the character's, over the ground, in metres a second
    seconds_free: float  # until the character meets a wall and stops
    yaw_rate: float  # the arm's, in radians a second
    remaining_angle: float  # radians before the arm stops rotating. It is positive
    elevation_rate: float  # the arm's, in radians a second

    @property
    def is_at_rest(self) -> bool:
        """True if neither the character nor the arm is going anywhere."""
        is_travelling = self.velocity.length() * self.seconds_free > 0.01
        is_swinging = abs(self.yaw_change(FORECAST_TIMES[-1])) > 0.05
        return not is_travelling and not is_swinging

    def yaw_change(self, seconds: float) -> float:
        """Radians by which the arm will have rotated. A slerp closes on its goal exponentially, so this is known."""
        decay = -abs(self.yaw_rate) / self.remaining_angle
        return -math.copysign(self.remaining_angle, self.yaw_rate) * math.expm1(decay * seconds)

    def moments(self, neck: Vec3, times: Iterable[float]) -> list[tuple[float, float, float, float]]:
        """For each time: the x and z of the neck, and the changes in the arm's yaw and elevation."""
        x, _, z = neck
        velocity_x, _, velocity_z = self.velocity
        whole_angle = math.copysign(self.remaining_angle, self.yaw_rate)
        decay = -abs(self.yaw_rate) / self.remaining_angle
        moments = []
        for seconds in times:
            moving = min(seconds, self.seconds_free)
            yaw_change = -whole_angle * math.expm1(decay * seconds)  # as in `yaw_change`, without a call for each
            moments.append(
                (x + velocity_x * moving, z + velocity_z * moving, yaw_change, self.elevation_rate * seconds)
            )
        return moments


def way_ahead(lines: SightLines, neck: Vec3, velocity: Vec3, seconds: float) -> tuple[Vec3, float]:
    """The character's velocity over the ground, and for how many of `seconds` it can go on before it meets a wall."""
    velocity = velocity.flat()
    speed = velocity.length()
    if speed <= 1e-3:  # standing still
        return velocity, 0.0
    chest = neck - NECK + CHEST
    ray_length = speed * seconds + BODY_RADIUS
    (clear,) = lines.clear([(*chest, *(velocity * (ray_length / speed)))])
    free_distance = max(0.0, clear * ray_length - BODY_RADIUS)
    return velocity, min(seconds, free_distance / (speed + 1e-9))
