"""The space that is kept clear of whatever can dissolve: a ball about the lens, and a cone from it to the explorer."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats
from game.vec3 import UP, ZERO, Vec3

LENS = (0.55, 1.15)  # metres from the eye: nothing is left within the first, and all is whole beyond the second
BODY = (0.5, 1.1)  # the same from her axis, as it is seen
AXIS = (0.45, 1.4)  # metres above her feet
_STEPS = np.linspace(0.0, 1.0, 9)[:, None]


class Clearing(NamedTuple):
    """With no `strength`, only what is near the lens dissolves."""

    feet: Vec3 = ZERO
    strength: float = 0.0

    def reaches(self, eye: Vec3, centres: Floats, half_sizes: Floats) -> NDArray[np.bool_]:
        """Which boxes it may touch. A row of balls stands in for it, and errs on the large side."""
        line = np.subtract(self.feet + UP * (sum(AXIS) / 2), eye) * (self.strength > 0.0)
        widest = BODY[1] + (AXIS[1] - AXIS[0]) / 2 if self.strength else 0.0
        radii = widest * _STEPS + (np.linalg.norm(line) + widest) * _STEPS[1] / 2
        radii[0] = max(radii[0, 0], LENS[1])
        gaps = np.maximum(np.abs(centres - (line * _STEPS + eye)[:, None]) - half_sizes, 0.0)
        reached: NDArray[np.bool_] = (np.einsum("bij,bij->bi", gaps, gaps) < radii * radii).any(axis=0)
        return reached

    def uniforms(self, to_eye: Floats) -> Floats:
        """The rows that shaders/frame.glsl ends with."""
        return np.array([(*(to_eye @ (*self.feet, 1.0))[:3], self.strength), (*LENS, *BODY), (*AXIS, 0.0, 0.0)])
