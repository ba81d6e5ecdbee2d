"""The few of the rig's hundreds of rays that are worth drawing, and the sidestep's ring."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from game.collision.patch import Array
from game.rig.arm import offsets
from game.rig.sidestep import ROOM, STEP
from game.rig.situation import Fan as Fan
from game.rig.situation import Situation
from game.vec3 import Vec3

MOST_OF_A_FAN = 6
APART = 0.35  # metres between the ends of two rays that can be told apart
KEPT_FOR = 0.1  # seconds


class RecentRays:
    """Some rules look only now and then, so the rays of one frame alone would flicker."""

    def __init__(self) -> None:
        self._latest: dict[int, tuple[float, Fan]] = {}  # a rule's fan is known by its size

    def record(self, now: Situation | None, time: float) -> None:
        self._latest = {size: kept for size, kept in self._latest.items() if 0 <= time - kept[0] < KEPT_FOR}
        self._latest |= {np.size(fan[1]): (time, fan) for fan in (now.fans if now else ())}

    @property
    def fans(self) -> list[Fan]:
        return [fan for _, fan in self._latest.values()]


def thinned(fans: Sequence[Fan]) -> tuple[Array, Array]:
    """As pairs of points: the rays that met something, and those that did not. No two end close together."""
    kept: tuple[list[Array], list[Array]] = [], []
    ends: list[list[float]] = []
    for is_clear, (cast, clear) in product((False, True), fans):
        (tails, travels), shares = np.hsplit(np.asarray(cast), 2), np.asarray(clear)
        rays = np.stack([tails, tails + travels * shares[..., None]], axis=-2)[(shares >= 1.0) == is_clear]
        for ray in rays[:: 1 + len(rays) // MOST_OF_A_FAN]:
            start, end = ray.tolist()
            if all(math.dist(end, other) > APART for other in (start, *ends)):
                kept[is_clear].append(ray)
                ends.append(end)
    return np.array(kept[0]).reshape(-1, 2, 3), np.array(kept[1]).reshape(-1, 2, 3)


def ring(neck: Vec3, lack: Array) -> tuple[Array, Array]:
    """The outline of the room round her, as pairs of points: where there is enough, and where there is not."""
    points = offsets(np.arange(len(lack)) * STEP + math.pi, 0.0, ROOM) * (1 - lack[:, None]) + neck
    pairs, is_short = np.stack([points, np.roll(points, -1, axis=0)], axis=1), lack + np.roll(lack, -1) > 0.0
    return pairs[~is_short], pairs[is_short]
