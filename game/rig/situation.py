"""What each rule is given: this frame, and a forecast of the next moments."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from game.collision.scene import Scene
from game.collision.sight_lines import Ray, SightLines
from game.pose import CHEST, NECK, Pose
from game.rig.arm import Arm
from game.vec3 import Vec3

WIND_SPEED = 7.2  # metres a second at which the eye may come nearer. Faster reads as a lurch
TURN_SPEED = math.radians(150)  # a second, that the rig may add to the view's own. Faster reads as a whip
PATIENCE = 0.3  # seconds before the rig undoes what it has just done. Sooner reads as dithering
FLICK = math.radians(1200)  # a second. A view that turns so fast has as good as cut, and tells nothing of what is next
SOON = tuple(step * 0.05 for step in range(15))  # seconds from now: long enough to wind in the whole arm
SURVEY_EVERY = 0.045  # seconds between looks around, for the rules that change their minds slowly
CLOSE = 0.9  # metres. From any nearer she fills the picture, and starts to fade
BODY_RADIUS = 0.3  # metres that the explorer keeps from walls


Fan: TypeAlias = tuple[ArrayLike, ArrayLike]
"""Some rays, and the share of each that is clear."""


class Forecast(NamedTuple):
    velocity: Vec3
    seconds_free: float  # until she meets a wall
    round_by: float  # radians a second at which the arm is turning
    left: float  # radians, before it will stop
    up_by: float  # radians a second

    def turn(self, seconds: float) -> float:
        """How much further round the arm will be. A slerp's future is known: it closes on its goal."""
        return math.copysign(self.left * math.expm1(-seconds * abs(self.round_by) / self.left), self.round_by)

    def moments(self, neck: Vec3, times: Iterable[float]) -> list[tuple[float, float, float, float]]:
        """At each time: the x and z of her neck, and how much further round and up the arm will be."""
        (x, _, z), ((vx, _, vz), free, round_by, left, up_by) = neck, self
        rate, whole = -abs(round_by) / left, -math.copysign(left, round_by)
        return [
            (x + vx * (gone := t if t < free else free), z + vz * gone, whole * math.expm1(rate * t), up_by * t)
            for t in times
        ]


class Situation(NamedTuple):
    pose: Pose
    dt: float  # infinite at a cut, so that whatever eases arrives at once
    neck: Vec3  # where the arm starts. Her body always leaves room for the eye there
    wanted: Arm  # if there were no walls
    last: Arm  # to where the eye is
    eye: Vec3
    is_looking: bool  # the mouse is moving
    forecast: Forecast
    scene: Scene
    lines: SightLines
    fans: list[Fan]  # all that was cast, for the X-ray

    def cast(self, rays: list[Ray], exact: bool = False) -> list[float]:
        """The share of each ray that is clear."""
        self.fans.append((rays, shares := self.lines.clear(rays, exact)))
        return shares


class Survey:
    """A timer, for a look around that need not be taken in every frame."""

    seconds = _owed = math.inf  # since the last. The first is due at once

    def is_due(self, dt: float) -> bool:
        self.seconds = dt + (self._owed if self.seconds >= SURVEY_EVERY else self.seconds)
        self._owed = 0.0
        return self.seconds >= SURVEY_EVERY


def way_ahead(lines: SightLines, neck: Vec3, velocity: Vec3, seconds: float) -> tuple[Vec3, float]:
    """Her velocity over the ground, and for how many of some seconds she can keep it before her chest meets a wall."""
    velocity = velocity.flat()
    speed, reach = velocity.length(), 0.0
    if speed > 1e-3:
        ray = speed * seconds + BODY_RADIUS
        reach = lines.clear([(*(neck - NECK + CHEST), *(velocity * (ray / speed)))])[0] * ray - BODY_RADIUS
    return velocity, min(seconds, max(0.0, reach) / (speed + 1e-9))
