"""The matrices and points from which a scene's arrows, arcs and grids are made."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Floats
from game.quat import IDENTITY, Quat, quat_to_matrix
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3, VectorLike

ZERO_LENGTH = 1e-12  # a vector shorter than this has no direction
ARC_PAIR_ANGLE = math.radians(8)  # an arc has two segments for each such angle, so that it has a middle point
MOST_ARC_PAIRS = 200
FAINTEST_LINE = 1e-6  # a grid line fainter than this only touches the edge of the circle

_IDENTITY_MATRIX = np.identity(4)


def rotation_matrix(q: Quat) -> Floats:
    """Return the 3x3 matrix of `q`, indexed [row, column]."""
    return quat_to_matrix(q).reshape(4, 4).T[:3, :3].astype(float)


def placement(turn: Quat | Floats, at: VectorLike, scale: ArrayLike) -> Floats:
    """Return the 4x4 [row, column] matrix that scales, then applies `turn`, and then moves by `at`.

    `turn` is a quaternion, or any 3x3 or 4x4 matrix. `scale` is one number, or one for each axis.
    """
    if turn is IDENTITY and isinstance(scale, float):  # a quicker path for dots, of which a scene may have hundreds
        x, y, z = at
        return np.array((scale, 0.0, 0.0, x, 0.0, scale, 0.0, y, 0.0, 0.0, scale, z, 0.0, 0.0, 0.0, 1.0)).reshape(4, 4)

    matrix = _IDENTITY_MATRIX.copy()
    if not isinstance(turn, Quat):
        size = len(turn)
        matrix[:size, :size] = turn
    elif turn is not IDENTITY:
        matrix[:3, :3] = rotation_matrix(turn)
    matrix[:3, :3] *= np.asarray(scale)
    matrix[:3, 3] += tuple(at)
    return matrix


def along(start: VectorLike, end: VectorLike, radius: float) -> Floats:
    """Return the 4x4 matrix that fits a shape between two points. The shape has radius 1, and z from 0 to 1."""
    x, y, z = map(float, start)
    end_x, end_y, end_z = map(float, end)
    span = Vec3(end_x - x, end_y - y, end_z - z)
    length = span.length()
    direction = span / length if length > ZERO_LENGTH else Z_AXIS
    side = perpendicular(direction) * radius
    other_side = direction.cross(side)
    columns = (*side, 0.0, *other_side, 0.0, *span, 0.0, x, y, z, 1.0)
    return np.array(columns).reshape(4, 4).T


def perpendicular(direction: Vec3) -> Vec3:
    """Return some unit vector at right angles to a unit `direction`."""
    not_parallel = Y_AXIS if abs(direction.y) < 0.9 else X_AXIS
    return direction.cross(not_parallel).normalised()


def arc_points(axis: Vec3, start: Vec3, angle: float) -> Floats:
    """Return (n, 3) points, a few degrees apart, on the path of `start` as it rotates about a unit `axis`."""
    segment_count = 2 + 2 * min(MOST_ARC_PAIRS, int(abs(angle) / ARC_PAIR_ANGLE))
    angles = np.arange(segment_count + 1) * (angle / segment_count)
    centre = axis * axis.dot(start)
    radii = np.array((*(start - centre), *axis.cross(start))).reshape(2, 3)  # at 0° and at 90°
    cosines_and_sines = np.array((np.cos(angles), np.sin(angles))).T
    points: Floats = cosines_and_sines @ radii + tuple(centre)
    return points


@lru_cache(maxsize=32)
def grid(radius: float, spacing: float, height: float, x: float, z: float) -> tuple[Floats, Floats]:
    """Return a horizontal grid, clipped to a circle about (x, z), as (n, 2, 3) lines and (n,) opacities.

    A line at distance d from the centre has the opacity 1 - (d / radius)².
    """
    lines = []
    opacities = []
    for line_x, half_length, opacity in _chords(x, radius, spacing):
        lines.append([(line_x, height, z - half_length), (line_x, height, z + half_length)])
        opacities.append(opacity)
    for line_z, half_length, opacity in _chords(z, radius, spacing):
        lines.append([(x - half_length, height, line_z), (x + half_length, height, line_z)])
        opacities.append(opacity)
    return np.array(lines).reshape(-1, 2, 3), np.array(opacities)


def _chords(centre: float, radius: float, spacing: float) -> list[tuple[float, float, float]]:
    """Return the coordinate, half-length and opacity of each of the grid's lines in one direction."""
    chords = []
    first = math.ceil((centre - radius) / spacing)
    last = math.floor((centre + radius) / spacing)
    for row in range(first, last + 1):
        coordinate = row * spacing
        opacity = 1 - ((coordinate - centre) / radius) ** 2
        if opacity > FAINTEST_LINE:
            chords.append((coordinate, radius * math.sqrt(opacity), opacity))
    return chords
