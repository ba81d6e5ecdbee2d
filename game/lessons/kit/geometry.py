"""The matrices and points behind a scene's arrows, arcs and grids."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Floats
from game.quat import IDENTITY, Quat, quat_to_matrix
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3, VectorLike

_IDENTITY = np.identity(4)


def rotation_matrix(q: Quat) -> Floats:
    """3x3, indexed [row, column]."""
    return quat_to_matrix(q).reshape(4, 4).T[:3, :3].astype(float)


def placement(turn: Quat | Floats, at: VectorLike, scale: ArrayLike) -> Floats:
    """Scale, then `turn`, then move, as a 4x4 [row, column] matrix."""
    if turn is IDENTITY and isinstance(scale, float):  # as most dots are
        x, y, z = at
        return np.array((scale, 0.0, 0.0, x, 0.0, scale, 0.0, y, 0.0, 0.0, scale, z, 0.0, 0.0, 0.0, 1.0)).reshape(4, 4)
    matrix = _IDENTITY.copy()
    if not isinstance(turn, Quat):
        matrix[: len(turn), : len(turn)] = turn
    elif turn is not IDENTITY:
        matrix[:3, :3] = rotation_matrix(turn)
    matrix[:3, :3] *= np.asarray(scale)
    matrix[:3, 3] += tuple(at)
    return matrix


def along(start: VectorLike, end: VectorLike, radius: float) -> Floats:
    """The matrix that lays a shape of radius 1, from z = 0 to z = 1, between two points."""
    x, y, z = map(float, start)
    far_x, far_y, far_z = map(float, end)
    span = Vec3(far_x - x, far_y - y, far_z - z)
    direction = span / length if (length := span.length()) > 1e-12 else Z_AXIS
    side = perpendicular(direction) * radius
    return np.array((*side, 0.0, *direction.cross(side), 0.0, *span, 0.0, x, y, z, 1.0)).reshape(4, 4).T


def perpendicular(direction: Vec3) -> Vec3:
    """Some unit vector at right angles to a unit `direction`."""
    return direction.cross(Y_AXIS if abs(direction.y) < 0.9 else X_AXIS).normalised()


def arc_points(axis: Vec3, start: Vec3, angle: float) -> Floats:
    """Where `start` goes as it turns about a unit `axis`, every few degrees."""
    steps = 2 + 2 * min(200, int(abs(angle) / math.radians(8)))
    angles, centre = np.arange(steps + 1) * (angle / steps), axis * axis.dot(start)
    spokes = np.array((*(start - centre), *axis.cross(start), *centre)).reshape(3, 3)
    points: Floats = np.array((np.cos(angles), np.sin(angles))).T @ spokes[:2] + spokes[2]
    return points


@lru_cache(maxsize=32)
def grid(radius: float, spacing: float, height: float, x: float, z: float) -> tuple[Floats, Floats]:
    """A level grid as the chords of a circle about (x, z), and for each 1 - (its distance from there / radius)²."""
    chords, strengths = [], []
    for is_along_x, (along, across) in enumerate(((z, x), (x, z))):
        for row in range(math.ceil((across - radius) / spacing), math.floor((across + radius) / spacing) + 1):
            if (strength := 1 - ((row * spacing - across) / radius) ** 2) > 1e-6:
                ends = [(row * spacing, height, along + way * radius * math.sqrt(strength)) for way in (-1, 1)]
                chords.append([end[::-1] for end in ends] if is_along_x else ends)
                strengths.append(strength)
    return np.array(chords).reshape(-1, 2, 3), np.array(strengths)
