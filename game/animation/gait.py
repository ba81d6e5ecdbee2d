"""Measuring how far a walking or running clip travels, from the soles of its feet."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip
from game.animation.skin import Skin
from game.formats.gltf.model import Indices
from game.maths.batch import Floats
from game.maths.ranks import median, quantile

SOLE_THICKNESS = 0.03  # as a fraction of the figure's height
MAX_SOLE_POINTS = 200
MAX_FRAMES = 120  # a longer clip is measured from a sample of its frames
PLANTED_SHARE = 0.3  # a foot is assumed to be on the ground in at least this share of the frames
PLANTED_TOLERANCE = 0.002  # metres

# A measured speed is trusted only within these multiples of the usual speed.
MIN_SPEED_RATIO = 0.2
MAX_SPEED_RATIO = 5.0

MAX_CADENCE = 3.0  # cycles a second. Very short legs look better sliding than moving faster than this


class Gait(NamedTuple):
    """The measurements of a walking or running clip."""

    stride: float  # metres along +Z in one whole cycle. It is negative for a clip that walks backwards
    left_lands: float = 0.0  # the fraction of the cycle at which the left foot has reached furthest


def find_soles(standing: Floats) -> Indices:
    """Return the indices of some of the lowest points. `standing` holds a figure's vertices, with shape (n, 3)."""
    heights = standing[:, 1]
    lowest = np.flatnonzero(heights <= heights.min() + SOLE_THICKNESS * np.ptp(heights))
    return lowest[:: len(lowest) // MAX_SOLE_POINTS + 1]


def measure_gait(clip: Clip, skin: Skin, soles: Indices, usual_speed: float, travel: float = 0.0) -> Gait:
    """Measure a clip that stays in place.

    `usual_speed` is in metres a second, and is negative for walking backwards. It is used if the feet give no plausible
    speed. `travel` is the stride in metres, if that is already known from root motion.
    """
    skip = len(clip.frames) // MAX_FRAMES + 1
    points = skin.points(clip.frames[::skip], soles)
    steps = len(clip.frames) - 1

    if travel * usual_speed > 0.0:  # it is known, and goes the expected way
        length = abs(travel)
    else:
        length = _ground_step(points, usual_speed) * steps / skip
        if not MIN_SPEED_RATIO < length / abs(usual_speed * clip.seconds) < MAX_SPEED_RATIO:
            length = abs(usual_speed) * clip.seconds
    length = max(length, abs(usual_speed) / MAX_CADENCE)
    stride = math.copysign(length, usual_speed)

    first_x = points[0, :, 0]
    is_left = first_x >= median(first_x)
    left_reach = points[:, is_left, 2].mean(axis=1) * np.sign(stride)
    return Gait(stride, float(left_reach.argmax()) * skip / steps)


def _ground_step(points: Floats, usual_speed: float) -> float:
    """Return how far the ground passes between frames, given the soles' points with shape (frames, points, 3).

    In a clip that stays in place, a planted foot moves backwards with the ground.
    """
    backward_moves = np.diff(points[..., 2], axis=0) * -np.sign(usual_speed)
    heights = np.maximum(points[:-1, :, 1], points[1:, :, 1])

    # In each frame, find the lowest point that moves backwards. The others are given a height above all the rest.
    heights = np.where(backward_moves > 0.0, heights, heights.max() + 1.0)
    lowest_points = heights.argmin(axis=1)
    lowest_heights = heights.min(axis=1)
    moves = backward_moves[np.arange(len(lowest_points)), lowest_points]

    # Use only the frames in which that point is on the ground.
    is_planted = lowest_heights <= quantile(lowest_heights, PLANTED_SHARE) + PLANTED_TOLERANCE
    return median(moves[is_planted])
