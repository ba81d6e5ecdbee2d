"""The light that is baked into the floor, looked up by place, so that the explorer is lit as the room is."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Primitive
from game.render.batching import OPEN_SKY
from game.vec3 import Vec3

CELL = 2.0  # metres
STRETCH = np.array([1.0, 1.5, 1.0])  # another storey is further off than it looks


class LightProbes:
    def __init__(self, scenery: list[Primitive]) -> None:
        floors = [
            np.hstack([each.positions, each.custom["_LIGHT"]])[each.normals[:, 1] > 0.7]
            for each in scenery
            if "_LIGHT" in each.custom and each.custom["_LIGHT"].shape[1] == 4
        ]
        samples = np.concatenate([np.zeros((0, 7), np.float32), *floors]).T
        self._centre = samples[:3].mean(axis=1) if samples.size else np.zeros(3)
        places = (samples[:3] - self._centre[:, None]) * STRETCH[:, None]
        squares = (places * places).sum(axis=0)
        # Times (place, 1, |place|²), these give 1 more than each sample's squared distance.
        self._terms = np.vstack([-2 * places, 1 + squares, np.ones_like(squares)], dtype=np.float32)
        self._lights = samples[3:].astype(np.float32)
        self._known: dict[tuple[int, ...], tuple[float, ...]] = {}

    def at(self, feet: Vec3) -> tuple[float, ...]:
        """Lamplight's red, green and blue, then how much sky is in view."""
        cell = round(feet.x / CELL), round(feet.y / CELL), round(feet.z / CELL)
        if self._lights.size and cell not in self._known:
            place = (np.multiply(cell, CELL) - self._centre) * STRETCH
            nearness = 1 / np.maximum(np.array([*place, 1.0, place @ place], np.float32) @ self._terms, 1.0)
            weights = nearness * nearness * nearness
            self._known[cell] = tuple((self._lights @ weights / max(weights.sum(), 1e-30)).tolist())
        return self._known.get(cell, OPEN_SKY)
