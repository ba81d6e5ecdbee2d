"""Choosing the few of the rig's hundreds of rays that are worth drawing, and outlining the sidestep's ring."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.collision.patch import Array
from game.rig.arm import offsets
from game.rig.context import Context, Fan
from game.rig.heading.room import RAY_SPACING
from game.rig.limits import ENOUGH_ROOM
from game.vec3 import Vec3

MOST_FROM_A_FAN = 6
SMALLEST_GAP = 0.35  # metres between the ends of two rays that can be told apart
KEPT_SECONDS = 0.1


class _Seen(NamedTuple):
    time: float
    fan: Fan


class RecentRays:
    """The rays of the last few frames. Some stages cast only now and then, so one frame's rays alone would flicker."""

    def __init__(self) -> None:
        self._latest: dict[int, _Seen] = {}  # by the number of rays, which tells one stage's fan from another's

    def record(self, context: Context | None, time: float) -> None:
        """Add the rays of one frame, and forget the old ones."""
        self._latest = {size: seen for size, seen in self._latest.items() if 0 <= time - seen.time < KEPT_SECONDS}
        if context is not None:
            for fan in context.fans:
                self._latest[np.size(fan.clear)] = _Seen(time, fan)

    @property
    def fans(self) -> list[Fan]:
        return [seen.fan for seen in self._latest.values()]


def thinned(fans: Sequence[Fan]) -> tuple[Array, Array]:
    """Some of the rays that met something, and some that did not, each as (n, 2, 3). No two end close together."""
    ends: list[list[float]] = []
    stopped = _spread_out(fans, ends, are_clear=False)
    clear = _spread_out(fans, ends, are_clear=True)
    return stopped, clear


def _spread_out(fans: Sequence[Fan], ends: list[list[float]], are_clear: bool) -> Array:
    """Rays of one kind that end away from all of `ends`, to which their own ends are added."""
    kept = []
    for fan in fans:
        starts, travels = np.hsplit(np.asarray(fan.rays), 2)
        fractions = np.asarray(fan.clear)
        segments = np.stack([starts, starts + travels * fractions[..., None]], axis=-2)
        segments = segments[(fractions >= 1.0) == are_clear]
        for start, end in segments[:: 1 + len(segments) // MOST_FROM_A_FAN].tolist():
            if all(math.dist(end, other) > SMALLEST_GAP for other in (start, *ends)):
                kept.append((start, end))
                ends.append(end)
    return np.array(kept).reshape(-1, 2, 3)


def ring(neck: Vec3, lack: Array) -> tuple[Array, Array]:
    """The outline of the room around the character, as (n, 2, 3) segments: where there is enough, and where not."""
    yaws = np.arange(len(lack)) * RAY_SPACING + math.pi
    points = offsets(yaws, 0.0, ENOUGH_ROOM) * (1 - lack[:, None]) + np.array(neck)
    segments = np.stack([points, np.roll(points, -1, axis=0)], axis=1)
    is_cramped = lack + np.roll(lack, -1) > 0.0
    return segments[~is_cramped], segments[is_cramped]
