"""The matrices and points behind a scene's arrows, arcs and grids."""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Floats
from game.quat import IDENTITY, Quat, quat_to_matrix
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3, VectorLike


def rotation_matrix(q: Quat) -> Floats:
    """3x3, indexed [row, column]."""
    return quat_to_matrix(q).reshape(4, 4).T[:3, :3].astype(float)


def placement(turn: Quat | Floats, at: VectorLike, scale: ArrayLike) -> Floats:
    """Scale, then `turn`, then move, as a 4x4 [row, column] matrix."""
    matrix = np.identity(4)
    if not isinstance(turn, Quat):
        matrix[: len(turn), : len(turn)] = turn
    elif turn is not IDENTITY:
        matrix[:3, :3] = rotation_matrix(turn)
    matrix[:3, :3] *= np.asarray(scale)
    matrix[:3, 3] += tuple(at)
    return matrix


def along(start: VectorLike, end: VectorLike, radius: float) -> Floats:
    """The matrix that lays a shape of radius 1, from z = 0 to z = 1, between two points."""
    origin = Vec3(*map(float, start))
    span = Vec3(*map(float, end)) - origin
    direction = span.normalised() if span.length() > 1e-12 else Z_AXIS
    side = perpendicular(direction) * radius
    return np.array([(*side, 0), (*direction.cross(side), 0), (*span, 0), (*origin, 1)], dtype=float).T


def perpendicular(direction: Vec3) -> Vec3:
    """Some unit vector at right angles to a unit `direction`."""
    return direction.cross(Y_AXIS if abs(direction.y) < 0.9 else X_AXIS).normalised()


def arc_points(axis: Vec3, start: Vec3, angle: float) -> Floats:
    """Where `start` goes as it turns about a unit `axis`, every few degrees."""
    angles = np.linspace(0.0, angle, 3 + 2 * min(200, int(abs(angle) / math.radians(8))))
    centre = axis * axis.dot(start)
    points: Floats = np.outer(np.cos(angles), start - centre) + np.outer(np.sin(angles), axis.cross(start))
    return points + tuple(centre)


@cache
def grid(cells: int) -> Floats:
    """The edges of unit squares on the ground, out to `cells` each way, as pairs of points."""
    rows = np.array([((x, 0, z), (x + 1, 0, z)) for x in range(-cells, cells) for z in range(-cells, cells + 1)])
    return np.concatenate([rows, rows[..., ::-1]]).astype(float)
