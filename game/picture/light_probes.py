"""The light that is baked into the floor, looked up by place, so that the explorer is lit as the room is."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Primitive
from game.render.batching import OPEN_SKY
from game.vec3 import Vec3

CELL = 2.0  # metres


class LightProbes:
    def __init__(self, scenery: list[Primitive]) -> None:
        floors = [
            np.hstack([each.positions, each.custom["_LIGHT"]])[each.normals[:, 1] > 0.7]
            for each in scenery
            if "_LIGHT" in each.custom and each.custom["_LIGHT"].shape[1] == 4
        ]
        self._samples = np.concatenate([np.zeros((0, 7), np.float32), *floors])
        self._known: dict[tuple[int, ...], tuple[float, ...]] = {}

    def at(self, feet: Vec3) -> tuple[float, ...]:
        """Lamplight's red, green and blue, then how much sky is in view."""
        cell = tuple(round(part / CELL) for part in feet)
        if len(self._samples) and cell not in self._known:
            offsets = (self._samples[:, :3] - np.multiply(cell, CELL, dtype=np.float32)) * (1.0, 1.5, 1.0)
            weights = (1.0 + np.einsum("ij,ij->i", offsets, offsets)) ** -3
            self._known[cell] = tuple((weights @ self._samples[:, 3:] / max(weights.sum(), 1e-30)).tolist())
        return self._known.get(cell, OPEN_SKY)
