"""Looking up the light that is baked into the floor, so that the character is lit like the room around it."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Primitive
from game.render.batching import OPEN_SKY
from game.vec3 import Vec3

CELL_SIZE = 2.0  # metres. The light is computed once for each cell of a grid
AXIS_WEIGHTS = np.array([1.0, 1.5, 1.0])  # height counts extra, so that another storey has little influence
MIN_FLOOR_NORMAL_Y = 0.7
TINY_WEIGHT = 1e-30  # avoids a division by zero very far from every floor


class LightProbes:
    """Gives the light at any position, as a mean over the floor's vertices in which near ones count most."""

    def __init__(self, scenery: list[Primitive]) -> None:
        samples = _floor_samples(scenery)
        positions = samples[:3]
        self._lights = samples[3:].astype(np.float32)  # (4, n)
        # Positions are measured from their mean, which keeps 32-bit floats accurate in a level far from the origin.
        self._origin = positions.mean(axis=1) if samples.size else np.zeros(3)
        offsets = (positions - self._origin[:, None]) * AXIS_WEIGHTS[:, None]
        squared_lengths = (offsets * offsets).sum(axis=0)
        # (p, 1, |p|²) times this matrix is 1 + |p - offset|² for every sample at once.
        self._distance_terms = np.vstack(
            [-2 * offsets, 1 + squared_lengths, np.ones_like(squared_lengths)], dtype=np.float32
        )
        self._light_of_cell: dict[tuple[int, int, int], tuple[float, ...]] = {}

    def at(self, feet: Vec3) -> tuple[float, ...]:
        """Return the light near `feet`: the red, green and blue of lamplight, and the fraction of open sky."""
        if self._lights.size == 0:
            return OPEN_SKY
        cell = (round(feet.x / CELL_SIZE), round(feet.y / CELL_SIZE), round(feet.z / CELL_SIZE))
        if cell not in self._light_of_cell:
            self._light_of_cell[cell] = self._mean_light(np.multiply(cell, CELL_SIZE))
        return self._light_of_cell[cell]

    def _mean_light(self, position: Floats) -> tuple[float, ...]:
        """Each sample has the weight 1 / (1 + distance²)³."""
        offset = (position - self._origin) * AXIS_WEIGHTS
        one_plus_squared_distances = np.array([*offset, 1.0, offset @ offset], np.float32) @ self._distance_terms
        nearness = 1 / np.maximum(one_plus_squared_distances, 1.0)  # rounding can take it below 1
        weights = nearness * nearness * nearness
        mean = self._lights @ weights / max(weights.sum(), TINY_WEIGHT)
        return tuple(mean.tolist())


def _floor_samples(scenery: list[Primitive]) -> Floats:
    """A (7, n) array with a column for each upward-facing vertex that has baked light: its position and its light."""
    tables: list[Floats] = [np.zeros((0, 7), np.float32)]
    for primitive in scenery:
        light = primitive.custom.get("_LIGHT")
        if light is not None and light.shape[1] == 4:
            is_floor = primitive.normals[:, 1] > MIN_FLOOR_NORMAL_Y
            tables.append(np.hstack([primitive.positions, light])[is_floor])
    return np.concatenate(tables).T
