"""The few of the rig's hundreds of rays that are worth drawing, and the sidestep's ring."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from game.collision.patch import Array
from game.rig.arm import offsets
from game.rig.sidestep import ROOM, STEP
from game.vec3 import Vec3

MOST_OF_A_FAN = 9
APART = 0.35  # metres between the ends of two rays that can be told apart


def thinned(fans: Sequence[tuple[ArrayLike, Array]]) -> Array:
    """Pairs of points, of shape (n, 2, 3). Of rays that end close together, only the first is kept."""
    kept: list[Array] = []
    ends: list[list[float]] = []
    for starts, travels in fans:
        rays = np.stack([np.broadcast_to(starts, travels.shape), starts + travels], axis=-2).reshape(-1, 2, 3)
        for ray in rays[:: math.ceil(len(rays) / MOST_OF_A_FAN)]:
            start, end = ray.tolist()
            if all(math.dist(end, other) > APART for other in (start, *ends)):
                kept.append(ray)
                ends.append(end)
    return np.array(kept).reshape(-1, 2, 3)


def ring(neck: Vec3, lack: Array) -> tuple[Array, Array]:
    """The outline of the room round her, as pairs of points: where there is enough, and where there is not."""
    points = offsets(np.arange(len(lack)) * STEP + math.pi, 0.0, ROOM) * (1 - lack[:, None]) + neck
    pairs, is_short = np.stack([points, np.roll(points, -1, axis=0)], axis=1), lack + np.roll(lack, -1) > 0.0
    return pairs[~is_short], pairs[is_short]
