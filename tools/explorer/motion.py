"""A clip as a function from its progress to a stance, and smooth curves through key stances."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from game.animation.sampling import sample_channel
from game.formats.gltf.model import Channel
from tools.explorer.puppet import NEUTRAL, Stance, mirrored


class Motion(NamedTuple):
    seconds: float
    stance: Callable[[float], Stance]  # from 0 to 1
    frame_rate: int = 60
    on_the_floor: bool = False  # raise or lower the body until it just touches

    def mirrored(self) -> Motion:
        return self._replace(stance=lambda t: mirrored(self.stance(t)))


def curve(times: Sequence[float], rows: Sequence[Sequence[float]]) -> Callable[[float], tuple[float, ...]]:
    """A cubic through the rows that never overshoots them, so that what is held still stays still."""
    values = np.array(rows, dtype=np.float64)
    slopes = np.diff(values, axis=0) / np.diff(times)[:, None]
    before, after = slopes[:-1], slopes[1:]
    agree = before * after > 0.0
    tangents = np.zeros_like(values)
    tangents[1:-1] = np.where(agree, 2 * before * after / np.where(agree, before + after, 1.0), 0.0)
    channel = Channel(0, "translation", np.array(times), np.stack([tangents, values, tangents], axis=1), "CUBICSPLINE")
    return lambda t: tuple(sample_channel(channel, t).tolist())


def keyed(keys: dict[float, Stance]) -> Callable[[float], Stance]:
    """Each control passes through the keys that name it. The first key starts from the neutral stance."""
    keys = keys | {0.0: NEUTRAL | keys[0.0]}
    curves = {}
    for name in NEUTRAL:
        rows = {time: key[name] for time, key in keys.items() if name in key}
        rows.setdefault(1.0, rows[max(rows)])
        curves[name] = curve(list(rows), list(rows.values()))
    return lambda t: {name: control(t) for name, control in curves.items()}
