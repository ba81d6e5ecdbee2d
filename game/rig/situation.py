"""What each rule is given: this frame, and a forecast of the next moments."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.collision.patch import Array
from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.pose import CHEST, NECK, Pose
from game.rig.arm import Arm
from game.vec3 import Vec3

WIND_SPEED = 7.2  # metres a second at which the eye may come nearer. Faster reads as a lurch
TURN_SPEED = math.radians(150)  # a second, that the rig may add to the view's own. Faster reads as a whip
PATIENCE = 0.3  # seconds before the rig undoes what it has just done. Sooner reads as dithering
FLICK = math.radians(
    1200
)  # a second. A view that turns this fast has as good as cut, and tells nothing of what is next
SOON = np.linspace(0.0, 0.7, 15)  # seconds from now: long enough to wind in the whole arm
SURVEY_EVERY = 0.045  # seconds between looks around, for the rules that change their minds slowly
CLOSE = 0.9  # metres. From any nearer she fills the picture, and starts to fade
BODY_RADIUS = 0.3  # metres that the explorer keeps from walls


class Situation(NamedTuple):
    pose: Pose
    dt: float  # infinite at a cut, so that whatever eases arrives at once
    neck: Vec3  # where the arm starts. Her body always leaves room for the eye there
    wanted: Arm  # if there were no walls
    last: Arm  # to where the eye is
    is_looking: bool  # the mouse is moving
    necks: Array  # where her neck will be SOON
    turns: Array  # and how much further round the arm will be
    rises: Array  # and up
    scene: Scene
    lines: SightLines
    rays: list[tuple[ArrayLike, Array, Array]]  # the starts, travels and clear shares of each cast, for the X-ray

    def cast(self, starts: ArrayLike, travels: Array, exact: bool = False) -> Array:
        """The share of each ray that is clear."""
        self.rays.append((starts, travels, self.lines.clear(starts, travels, exact)))
        return self.rays[-1][2]


class Survey:
    """A timer, for a look around that need not be taken in every frame."""

    seconds = _owed = math.inf  # since the last. The first is due at once

    def is_due(self, dt: float) -> bool:
        self.seconds = dt + (self._owed if self.seconds >= SURVEY_EVERY else self.seconds)
        self._owed = 0.0
        return self.seconds >= SURVEY_EVERY


def forecast(lines: SightLines, neck: Vec3, velocity: Vec3, seconds: Array) -> Array:
    """How far she will have gone if she carries on until her chest meets a wall."""
    velocity = velocity.flat()
    speed, reach = velocity.length(), 0.0
    if speed > 1e-3:
        ray = speed * seconds[-1] + BODY_RADIUS
        reach = float(lines.clear(neck - NECK + CHEST, np.array([velocity * (ray / speed)]))[0]) * ray - BODY_RADIUS
    places: Array = np.minimum(seconds, max(0.0, reach) / (speed + 1e-9))[:, None] * np.array(velocity)
    return places
