"""Birds that circle over a level. Like the other effects, they depend only on the time."""

from __future__ import annotations

import math

import numpy as np

from game.formats.gltf.model import Floats
from game.render.things import GLOW_COLUMNS
from game.vec3 import Vec3

GOLDEN_FRACTION = (math.sqrt(5) - 1) / 2  # its multiples are spread evenly between whole numbers

SPEED = 4.0  # metres per second
RADII = (9.0, 20.0)  # metres: the smallest and largest circles
HEIGHTS = (13.0, 20.0)  # metres above the middle of the circles
BANK = 0.45  # the slope of the wings, which lean into the turn
FLAPS_PER_SECOND = 2.2
SECONDS_BETWEEN_GLIDES = 7.0

# The corners of a bird's quads, in metres: outward from its circle, up, and forward. They are its body and its wings.
SHAPE = np.array(
    [
        [(0.0, 0.0, 0.5), (0.0, 0.1, 0.1), (0.0, 0.0, -0.55), (0.0, -0.12, 0.1)],
        [(0.0, 0.0, 0.24), (0.5, 0.14, 0.3), (1.15, 0.0, -0.16), (0.0, 0.0, -0.2)],
        [(0.0, 0.0, 0.24), (-0.5, 0.14, 0.3), (-1.15, 0.0, -0.16), (0.0, 0.0, -0.2)],
    ]
)
BODY_COLOUR = (1.0, 1.0, 0.98)
WING_TIP_COLOUR = (0.12, 0.13, 0.18)  # dark, so that a bird shows against a cloud too


class Birds:
    """A flock in which each bird flies round its own circle, flapping and gliding by turns."""

    def __init__(self, count: int, centre: Vec3) -> None:
        numbers = np.arange(count)
        spread = numbers * GOLDEN_FRACTION % 1.0
        self._radii = np.interp(spread, (0, 1), RADII)
        self._heights = centre.y + np.interp(spread, (0, 1), HEIGHTS[::-1])
        self._phases = math.tau * numbers / max(count, 1)
        self._centre = centre

        corners = np.concatenate([SHAPE, SHAPE[:, ::-1]])  # both sides, because back faces are culled
        self._outward, up, self._forward = corners.reshape(-1, 3).T
        self._up = up + BANK * self._outward
        self._reach = np.abs(self._outward)  # how far each corner moves in a flap
        self._corners = np.zeros((count, len(self._reach), GLOW_COLUMNS))
        is_tip = self._reach[:, None] == self._reach.max()
        self._corners[..., 4:7] = np.where(is_tip, WING_TIP_COLOUR, BODY_COLOUR)
        self._corners[..., 7] = 1.0

    def quads(self, time: float) -> Floats:
        """Return the birds at `time` seconds, as the quads that game.render.things.Lights describes."""
        angles = (self._phases + SPEED * time / self._radii)[:, None]
        effort = np.maximum(np.sin(math.tau * time / SECONDS_BETWEEN_GLIDES + 3 * self._phases), 0.0)
        flap = 0.6 * effort * np.sin(math.tau * FLAPS_PER_SECOND * time + self._phases)
        distances = self._radii[:, None] + self._outward
        sines = np.sin(angles)
        cosines = np.cos(angles)

        corners = self._corners.copy()
        corners[..., 0] = self._centre.x + distances * sines + self._forward * cosines
        corners[..., 1] = self._heights[:, None] + self._up + flap[:, None] * self._reach
        corners[..., 2] = self._centre.z + distances * cosines - self._forward * sines
        return corners.reshape(-1, 4, GLOW_COLUMNS)
