"""How fast a walking clip covers the ground, measured from the soles of its feet."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip
from game.animation.skin import Skin
from game.formats.gltf.model import Indices
from game.maths.batch import Floats
from game.maths.ranks import median, quantile

MOST_SOLE_POINTS = 200
MOST_FRAMES = 120
FASTEST_CADENCE = 3.0  # cycles a second: very short legs had better slip than blur


class Gait(NamedTuple):
    stride: float  # metres along +Z in one whole cycle: negative for a clip that walks backwards
    left_lands: float = 0.0  # the fraction of the cycle at which the left foot has reached furthest


def find_soles(standing: Floats) -> Indices:
    """Some of the lowest vertices of a figure that stands on y = 0."""
    low = np.flatnonzero(standing[:, 1] <= standing[:, 1].min() + 0.03 * np.ptp(standing[:, 1]))
    return low[:: len(low) // MOST_SOLE_POINTS + 1]


def measure_gait(clip: Clip, skin: Skin, soles: Indices, usual_speed: float, travel: float = 0.0) -> Gait:
    """A planted foot moves backwards at the speed of the ground. A clip that shows none gets `usual_speed`.

    `travel` is the stride if that is known, as it is from root motion.
    """
    skip = len(clip.frames) // MOST_FRAMES + 1
    points = skin.points(clip.frames[::skip], soles)
    heights = np.maximum(points[:-1, :, 1], points[1:, :, 1])
    slips = np.diff(points[..., 2], axis=0) * -np.sign(usual_speed)
    # Of the points that move the right way, the lowest in each frame. The lowest of those are on the ground.
    heights = np.where(slips > 0.0, heights, heights.max() + 1.0)
    lowest, height = heights.argmin(axis=1), heights.min(axis=1)
    planted = height <= quantile(height, 0.3) + 0.002
    stride = median(slips[np.arange(len(lowest)), lowest][planted]) * (len(clip.frames) - 1) / skip
    if not 0.2 < stride / abs(usual_speed * clip.seconds) < 5.0:
        stride = abs(usual_speed) * clip.seconds
    stride = abs(travel) if travel * usual_speed > 0.0 else stride
    stride = math.copysign(max(stride, abs(usual_speed) / FASTEST_CADENCE), usual_speed)
    left = points[0, :, 0] >= median(points[0, :, 0])
    reach = points[:, left, 2].mean(axis=1) * np.sign(stride)
    return Gait(stride, float(reach.argmax()) * skip / (len(clip.frames) - 1))
