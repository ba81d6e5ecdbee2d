"""Light that never changes, found by marching rays from each vertex through a grid of filled cells."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats
from tools.temple.finishes import Colour
from tools.temple.site import Interior, Lamp

CELL = 0.2
LIFT = 0.27  # rays start this far off the surface, clear of its own cells
RAYS = 48
STOPS = np.concatenate([np.arange(0.2, 2.0, 0.16), np.arange(2.0, 6.0, 0.2)])
DARKEST = 0.3


class Bake(NamedTuple):
    bounds: Floats  # the low and high corners of where light is worked out
    bounce: Colour  # what stone gives back of the sky that it hides


class Baker:
    def __init__(self, corners: Floats, lamps: Sequence[Lamp], interiors: Sequence[Interior], bake: Bake) -> None:
        """`corners` is (n, 3, 3): the triangles that block light."""
        low, high = bake.bounds
        self._lamps, self._low, self._bounce = lamps, low, np.array(bake.bounce)
        self._interiors = interiors
        self._shape = np.ceil((high - low) / CELL).astype(np.int64)
        self._filled = np.zeros(self._shape.prod(), dtype=np.bool_)
        longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
        divisions = np.ceil(longest / (CELL * 0.6) + 0.013).astype(np.int64)
        for count in np.unique(divisions).tolist():
            weights = np.array([(a, b, count - a - b) for a in range(count + 1) for b in range(count + 1 - a)]) / count
            self._filled[self._cells(weights @ corners[divisions == count])] = True

    def light(self, points: Floats, normals: Floats) -> Floats:
        """(n, 4): lamplight and bounce, then the share of the sky that is in view."""
        origins = points + normals * LIFT
        sky = self._openness(origins, normals)[:, None]
        daylight = self._daylight(origins)
        lamplight = self._bounce * (1 - sky) * daylight
        for lamp in self._lamps:
            self._shine(lamp, origins, normals, lamplight)
        return np.hstack([lamplight, (DARKEST + (1 - DARKEST) * sky) * daylight])

    def _daylight(self, origins: Floats) -> Floats:
        """(n, 1): 1 in the open, and less in an interior. The rays are too short to tell a large hall from a yard."""
        daylight = np.ones((len(origins), 1))
        for (low, high), fraction in self._interiors:
            daylight[((origins >= low) & (origins <= high)).all(axis=1)] = fraction
        return daylight

    def _openness(self, origins: Floats, normals: Floats) -> Floats:
        seen, total = np.zeros(len(origins)), np.zeros(len(origins))
        for direction in _directions():
            facing = normals @ direction
            ahead = facing > 0.1
            blocked = self._blocked(origins[ahead, None] + STOPS[:, None] * direction)
            distance = np.where(blocked.any(axis=1), STOPS[blocked.argmax(axis=1)], STOPS[-1])
            seen[ahead] += facing[ahead] * distance / STOPS[-1]
            total[ahead] += facing[ahead]
        return (seen / total) ** 1.4

    def _shine(self, lamp: Lamp, origins: Floats, normals: Floats, lamplight: Floats) -> None:
        near = np.flatnonzero(np.linalg.norm(lamp.position - origins, axis=1) < lamp.reach)
        offsets = lamp.position - origins[near]
        distance = np.linalg.norm(offsets, axis=1, keepdims=True) + 1e-6
        stops = np.clip(np.arange(0.3, lamp.reach, CELL * 0.7), 0.0, distance - 0.3)
        blocked = self._blocked(origins[near, None] + (offsets / distance)[:, None] * stops[..., None])
        clear = ~blocked.any(axis=1, keepdims=True) | (distance < 0.9)
        wrapped = np.clip(0.4 + 0.6 * (offsets / distance * normals[near]).sum(axis=1, keepdims=True), 0.0, 1.0)
        lamplight[near] += lamp.colour * clear * wrapped * (1 - distance / lamp.reach) ** 2

    def _blocked(self, points: Floats) -> NDArray[np.bool_]:
        return self._filled[self._cells(points)]

    def _cells(self, points: Floats) -> NDArray[np.int64]:
        cells = ((points - self._low) / CELL).astype(np.int64).clip(0, self._shape - 1)
        flat: NDArray[np.int64] = (cells[..., 0] * self._shape[1] + cells[..., 1]) * self._shape[2] + cells[..., 2]
        return flat


def _directions() -> Floats:
    """Spread evenly over a sphere, by the golden angle."""
    index = np.arange(RAYS) + 0.5
    height, angle = 1 - 2 * index / RAYS, index * math.pi * (3 - math.sqrt(5))
    return np.column_stack([np.sqrt(1 - height**2) * np.cos(angle), height, np.sqrt(1 - height**2) * np.sin(angle)])
