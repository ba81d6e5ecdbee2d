"""Cutting holes in walls for alcoves, without changing the level's solid shape.

Each triangle that a hole touches becomes invisible but stays solid. What is left of it is drawn but is not solid.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Indices, Primitive
from tools.temple.site import Hole

TOLERANCE = 0.002  # metres

# A polygon has a row for each corner, with these columns. A new corner interpolates all of them.
POSITION = slice(0, 3)
NORMAL = slice(3, 6)
UV = slice(6, 8)
COLOUR = slice(8, 12)
LIGHT = slice(12, 16)


def cut(wall: Primitive, holes: Sequence[Hole]) -> tuple[Primitive, Primitive, Primitive]:
    """Return the triangles that no hole touches, those that one does, and what remains of the latter.

    `wall` must be in world space, and have texture coordinates, colours and baked light.
    """
    corners = _table(wall)[wall.triangles]
    touches = np.array([_touches(corners, hole) for hole in holes])  # [hole, triangle]
    is_touched = np.asarray(touches.any(axis=0))

    remains = []
    for index in np.flatnonzero(is_touched):
        polygons = [corners[index]]
        for number in np.flatnonzero(touches[:, index]).tolist():
            polygons = [piece for polygon in polygons for piece in _outside(polygon, holes[number])]
        for polygon in polygons:
            remains += [polygon[[0, corner, corner + 1]] for corner in range(1, len(polygon) - 1)]
    return _selected(wall, ~is_touched), _selected(wall, is_touched), _welded(wall, np.array(remains))


def _local(rows: Floats, hole: Hole) -> Floats:
    """The positions in the hole's frame."""
    local: Floats = (rows[..., POSITION] - hole.frame[:3, 3]) @ hole.frame[:3, :3]
    return local


def _touches(corners: Floats, hole: Hole) -> NDArray[np.bool_]:
    """For each triangle, whether it is in the hole's plane and its bounding box overlaps the hole."""
    local = _local(corners, hole)
    is_in_plane = (np.abs(local[..., 2]) < TOLERANCE).all(axis=1)
    low, high = np.transpose([hole.xs, hole.ys])
    overlaps = (local[..., :2].max(axis=1) > low + TOLERANCE) & (local[..., :2].min(axis=1) < high - TOLERANCE)
    return np.asarray(is_in_plane & overlaps.all(axis=1))


def _outside(polygon: Floats, hole: Hole) -> list[Floats]:
    """The convex pieces of a convex polygon that are outside the hole. Each side of the hole slices off one."""
    pieces = []
    for axis, edge, outward in ((0, hole.xs[0], -1), (0, hole.xs[1], 1), (1, hole.ys[0], -1), (1, hole.ys[1], 1)):
        distances = (_local(polygon, hole)[:, axis] - edge) * outward
        if distances.max() > TOLERANCE:
            pieces.append(_clipped(polygon, distances))
        if distances.min() > -TOLERANCE:
            break
        polygon = _clipped(polygon, -distances)
    return pieces


def _clipped(polygon: Floats, distances: Floats) -> Floats:
    """The part of the polygon where the distance is not negative, by the Sutherland-Hodgman algorithm."""
    kept = []
    for index in range(len(polygon)):
        before = distances[index - 1]
        here = distances[index]
        if before * here < 0.0:
            t = before / (before - here)
            kept.append(polygon[index - 1] + (polygon[index] - polygon[index - 1]) * t)
        if here >= 0.0:
            kept.append(polygon[index])
    return np.array(kept)


def _selected(wall: Primitive, is_wanted: NDArray[np.bool_]) -> Primitive:
    used, indices = np.unique(wall.triangles[is_wanted], return_inverse=True)
    return _primitive(wall, _table(wall)[used], indices)


def _welded(wall: Primitive, corners: Floats) -> Primitive:
    """A primitive like `wall` with these triangles, in which corners at one place share a vertex."""
    rows = corners.reshape(-1, LIGHT.stop)
    keys = np.rint(rows[:, : NORMAL.stop] / TOLERANCE + 0.123).astype(np.int64)  # off the round numbers
    _, firsts, indices = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return _primitive(wall, rows[firsts], indices)


def _table(wall: Primitive) -> Floats:
    assert wall.uvs is not None
    assert wall.colours is not None
    return np.hstack([wall.positions, wall.normals, wall.uvs, wall.colours, wall.custom["_LIGHT"]])


def _primitive(wall: Primitive, rows: Floats, indices: Indices) -> Primitive:
    colours = np.rint(rows[:, COLOUR] * 255) / 255  # so that the file can store them in bytes
    rows = rows.astype(np.float32)
    return replace(
        wall,
        positions=rows[:, POSITION],
        triangles=indices.reshape(-1, 3),
        normals=rows[:, NORMAL],
        uvs=rows[:, UV],
        colours=colours,
        custom={"_LIGHT": rows[:, LIGHT]},
    )
