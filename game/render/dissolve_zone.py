"""The region in which surfaces dissolve: a sphere around the camera, and a cone from the camera to the character.

shaders/dissolve.glsl decides for each pixel. This module only finds the boxes that need that slower shader.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.render.batching import Flags
from game.render.boxes import CENTRE, HALF_SIZE
from game.render.viewpoint import OBJECT_MARGIN
from game.vec3 import UP, ZERO, Vec3


class Interval(NamedTuple):
    """A range of distances, in metres."""

    low: float
    high: float


# In each fade, a surface is invisible up to `low` and fully visible beyond `high`.
CAMERA_FADE = Interval(0.55, 1.15)  # by distance from the camera
BODY_FADE = Interval(0.5, 1.1)  # by how far the line of sight passes from the character's axis
BODY_AXIS = Interval(0.45, 1.4)  # the heights of that axis's ends above the character's feet

BODY_CENTRE_HEIGHT = (BODY_AXIS.low + BODY_AXIS.high) / 2
CONE_RADIUS = BODY_FADE.high + (BODY_AXIS.high - BODY_AXIS.low) / 2  # at the character's end
CONE_STEPS = 8
_FRACTIONS = np.arange(CONE_STEPS + 1)[:, None] / CONE_STEPS  # of the way from the camera to the character


class DissolveZone(NamedTuple):
    """Where surfaces dissolve in one view."""

    feet: Vec3 = ZERO  # the character's position
    strength: float = 0.0  # of the cone, from 0 to 1. At 0, only what is near the camera dissolves

    @property
    def has_cone(self) -> bool:
        """Whether surfaces in front of the character dissolve."""
        return self.strength > 0.0

    def covers(self, other: DissolveZone) -> bool:
        """Return whether `other` is so similar that this zone's `range_from` and `may_touch` hold for it too."""
        return self.has_cone == other.has_cone and math.dist(self.feet, other.feet) <= OBJECT_MARGIN

    def range_from(self, camera: Vec3) -> float:
        """Return a distance from the camera, in metres, beyond which nothing dissolves."""
        reach = CAMERA_FADE.high
        if self.has_cone:
            reach = max(reach, math.dist(self.feet + UP * BODY_CENTRE_HEIGHT, camera) + CONE_RADIUS)
        return OBJECT_MARGIN + reach

    def may_touch(self, camera: Vec3, boxes: Floats) -> Flags:
        """Return whether each of the (7, n) `boxes` may touch the zone, approximated by a row of spheres."""
        cone_axis = ZERO
        cone_radius = 0.0
        if self.has_cone:
            cone_axis = self.feet + UP * BODY_CENTRE_HEIGHT - camera
            cone_radius = CONE_RADIUS
        centres = _FRACTIONS * cone_axis + camera
        half_step = (cone_axis.length() + cone_radius) / CONE_STEPS / 2  # so that the spheres leave no gaps
        radii = cone_radius * _FRACTIONS + half_step
        radii[0] = max(half_step, CAMERA_FADE.high)

        gaps = np.maximum(np.abs(boxes[CENTRE] - centres[:, :, None]) - boxes[HALF_SIZE], 0.0)
        squared_distances = (gaps * gaps).sum(axis=1)  # (spheres, boxes)
        touches: Flags = (squared_distances < (radii + OBJECT_MARGIN) ** 2).any(axis=0)
        return touches
