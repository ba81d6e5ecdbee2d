"""Axis-aligned bounding boxes, stored so that one matrix product tests many boxes against many planes.

An array of boxes has shape (7, n). Each column is a box: its centre, its half sizes and a 1.

A plane is (n, d), and the signed distance of a point p from it is n·p + d. Over a box's corners, that distance ranges
from n·centre - |n|·half + d to n·centre + |n|·half + d, where |n| holds the absolute values of n's components. So the
row (n, ±|n|, d) times a box's column gives the greatest or the least distance.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from game.formats.gltf.model import Floats
from game.vec3 import Vec3

BOX_ROWS = 7
CENTRE = slice(0, 3)
HALF_SIZE = slice(3, 6)

# Boxes are enlarged by both of these, so that rounding to 32-bit floats never makes one too small.
ABSOLUTE_PADDING = 1e-3  # metres
RELATIVE_PADDING = 1e-6  # as a fraction of the coordinates

_NORMAL_TWICE = np.array([0, 1, 2, 0, 1, 2, 3])  # turns the row (n, d) into (n, n, d)


def boxes_between(lows: Floats, highs: Floats) -> Floats:
    """Return boxes that contain the space between opposite corners, which are given as (3, n) arrays."""
    centres = (lows + highs) / 2
    half_sizes = (highs - lows) / 2 + ABSOLUTE_PADDING + RELATIVE_PADDING * np.abs(highs)
    return np.vstack([centres, half_sizes, np.ones(lows.shape[1])]).astype(np.float32)


def boxes_around_spheres(spheres: Sequence[tuple[Vec3, float]]) -> Floats:
    """Return a cube around each sphere, which is a centre and a radius."""
    rows = [(*centre, radius, radius, radius, 1.0) for centre, radius in spheres]
    return np.array(rows, np.float32).reshape(-1, BOX_ROWS).T


def greatest_distance_matrix(planes: Floats) -> Floats:
    """For (m, 4) `planes`, return the (m, 7) matrix whose product with boxes is each one's greatest signed distance."""
    matrix = planes.take(_NORMAL_TWICE, axis=1).astype(np.float32)
    matrix[:, HALF_SIZE] = np.abs(matrix[:, HALF_SIZE])
    return matrix


def least_distance_matrix(planes: Floats) -> Floats:
    """For (m, 4) `planes`, return the (m, 7) matrix whose product with boxes is each one's least signed distance."""
    matrix = greatest_distance_matrix(planes)
    matrix[:, HALF_SIZE] *= -1
    return matrix
