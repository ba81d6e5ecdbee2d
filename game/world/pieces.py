"""Triangles sorted into pieces: those that are joined corner to corner, whatever their materials."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from game.formats.gltf.model import Floats, Indices, Primitive

WELD = 0.002  # metres within which two corners are one


class Pieces:
    """Triangles are numbered through the primitives in order. Vectors are columns, which numpy is quicker with."""

    def __init__(self, primitives: Sequence[Primitive]) -> None:
        firsts = np.cumsum([0] + [len(each.positions) for each in primitives[:-1]])
        points = np.concatenate([each.positions for each in primitives]).T.copy()
        corners = np.concatenate([each.triangles + first for each, first in zip(primitives, firsts, strict=True)]).T
        a, b, c = (points.take(corner, axis=1) for corner in corners)
        self.triangle_lows: Floats = np.minimum(np.minimum(a, b), c)
        self.triangle_highs: Floats = np.maximum(np.maximum(a, b), c)
        normals = np.cross(b - a, c - a, axis=0)
        self.triangle_areas: Floats = np.linalg.norm(normals, axis=0) / 2
        self.normals: Floats = normals / np.maximum(2 * self.triangle_areas, 1e-20)
        self.offsets: Floats = (self.normals * a).sum(axis=0)  # of each triangle's plane from the origin

        corners = _welded(points)[corners]
        roots_of_points = _roots(corners)
        roots = roots_of_points[corners[0]]
        order = np.argsort(roots, kind="stable")
        is_first = np.diff(roots[order], prepend=-1) > 0
        self.of_triangle: Indices = np.empty_like(order)
        self.of_triangle[order] = is_first.cumsum() - 1
        starts = is_first.nonzero()[0]
        self.lows: Floats = np.minimum.reduceat(self.triangle_lows.take(order, axis=1), starts, axis=1)
        self.highs: Floats = np.maximum.reduceat(self.triangle_highs.take(order, axis=1), starts, axis=1)
        self.point_counts: Indices = np.bincount(roots_of_points)[roots[order[starts]]]
        self.triangle_counts: Indices = np.bincount(self.of_triangle)
        self.areas = self.total(self.triangle_areas)

    def total(self, for_each_triangle: Floats) -> Floats:
        return np.bincount(self.of_triangle, for_each_triangle).astype(np.float64)


def _welded(points: Floats) -> Indices:
    """A number for each point, which points in one place share."""
    x, y, z = np.rint(points / WELD).astype(np.int64)
    return np.unique((x << 42) + (y << 21) + z, return_inverse=True)[1]


def _roots(corners: Indices) -> Indices:
    """For each point, the lowest-numbered one that it is joined to: union-find, on all edges at once."""
    parents = np.arange(corners.max() + 1)
    starts, ends = np.tile(corners[0], 2), corners[1:].ravel()
    while len(starts):
        parents[np.maximum(starts, ends)] = np.minimum(starts, ends)
        while not np.array_equal(grandparents := parents[parents], parents):
            parents = grandparents
        starts, ends = parents[starts], parents[ends]
        apart = starts != ends
        starts, ends = starts[apart], ends[apart]
    return parents
