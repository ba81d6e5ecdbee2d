"""The space that is kept clear of whatever can dissolve: a ball about the lens, and a cone from it to the explorer."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.render.batching import Flags
from game.render.sight import LEEWAY
from game.vec3 import UP, ZERO, Vec3

LENS = (0.55, 1.15)  # metres from the eye: nothing is left within the first, and all is whole beyond the second
BODY = (0.5, 1.1)  # the same from her axis, as it is seen
AXIS = (0.45, 1.4)  # metres above her feet
MIDDLE, WIDEST = sum(AXIS) / 2, BODY[1] + (AXIS[1] - AXIS[0]) / 2
_STEP = 1 / 8
_STEPS = np.arange(9)[:, None] * _STEP


class Clearing(NamedTuple):
    """With no `strength`, only what is near the lens dissolves."""

    feet: Vec3 = ZERO
    strength: float = 0.0

    def is_near(self, other: Clearing) -> bool:
        return bool(self.strength) == bool(other.strength) and math.dist(self.feet, other.feet) <= LEEWAY

    def range_from(self, eye: Vec3) -> float:
        """Neither it nor any near one reaches further."""
        return LEEWAY + max(LENS[1], math.dist(self.feet + UP * MIDDLE, eye) + WIDEST if self.strength else 0.0)

    def reaches(self, eye: Vec3, boxes: Floats) -> Flags:
        """Which boxes it or any near one may touch. A row of balls stands in for it, and errs large."""
        line = (self.feet + UP * MIDDLE - eye) * (self.strength > 0.0)
        widest = WIDEST if self.strength else 0.0
        radii = widest * _STEPS + (line.length() + widest) * _STEP / 2
        radii[0] = max(radii[0, 0], LENS[1])
        gaps = np.maximum(np.abs(boxes[:3] - (_STEPS * line + eye)[:, :, None]) - boxes[3:6], 0.0)
        reached: Flags = ((gaps * gaps).sum(axis=1) < (radii + LEEWAY) ** 2).any(axis=0)
        return reached
