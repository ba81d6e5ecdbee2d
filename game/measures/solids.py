"""A level's triangles at any moment, for judging a run from outside."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from game.maths.transform import Transform
from game.measures.geometry import Array, Triangles, axes_of
from game.world.level import Level, corners_of
from game.world.machinery import Machinery


class Solids:
    """The solid triangles of a level and of its machines."""

    def __init__(self, level: Level) -> None:
        self._still = Triangles(level.mesh.rows[:, :9])
        self._parts = [corners_of(each.marker.solid) for each in Machinery(level).machines]
        self._reaches = [float(np.linalg.norm(part, axis=2).max(initial=-np.inf)) for part in self._parts]

    def around(self, points: ArrayLike, poses: Sequence[Transform], margin: float = 0.0) -> Array:
        """The triangles near some points, with the machines in these poses."""
        found = [self._still.around(points, margin)]
        low = (np.min(points, axis=0) - margin).tolist()
        high = (np.max(points, axis=0) + margin).tolist()
        for part, reach, pose in zip(self._parts, self._reaches, poses, strict=True):
            if all(a - reach <= at <= b + reach for a, at, b in zip(low, pose.translation, high, strict=True)):
                placed = part @ axes_of(pose.rotation).T + pose.translation
                found.append(Triangles(placed).around(points, margin))
        return np.concatenate(found)
