"""Grouping triangles into connected pieces. Triangles that share a corner belong together, whatever their materials."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from game.formats.gltf.model import Floats, Indices, Primitive

WELD = 0.002  # metres. Corners that round to the same point of a grid this fine are joined
BITS_PER_AXIS = 21  # three grid coordinates fit in one 64-bit integer


class Pieces:
    """The connected pieces of some primitives, with measurements of each piece and each triangle.

    Triangles are numbered through the primitives in order. An array of n vectors has shape (3, n), because numpy is
    faster with long rows.
    """

    def __init__(self, primitives: Sequence[Primitive]) -> None:
        points, corners = _merged(primitives)
        a, b, c = (points.take(corner, axis=1) for corner in corners)
        cross_products = np.cross(b - a, c - a, axis=0)

        # One value for each triangle.
        self.triangle_corners: Floats = np.stack([a, b, c])  # (3 corners, 3, n)
        self.triangle_lows: Floats = np.minimum(np.minimum(a, b), c)  # the corners of its bounding box
        self.triangle_highs: Floats = np.maximum(np.maximum(a, b), c)
        self.triangle_areas: Floats = np.linalg.norm(cross_products, axis=0) / 2
        self.normals: Floats = cross_products / np.maximum(2 * self.triangle_areas, 1e-20)  # zero if it has no area
        self.offsets: Floats = (self.normals * a).sum(axis=0)  # the distance of its plane from the origin

        # Triangles of one piece have the same root, so sorting by root makes each piece one run of `order`.
        corners = _welded(points)[corners]
        self.welded_corners: Indices = corners  # (3, n). Corners at the same position have the same number
        root_of_point = roots_of(corners)
        root_of_triangle = root_of_point[corners[0]]
        order = np.argsort(root_of_triangle, kind="stable")
        starts_a_piece = np.diff(root_of_triangle[order], prepend=-1) > 0
        starts = starts_a_piece.nonzero()[0]
        self.of_triangle: Indices = np.empty_like(order)  # the piece that each triangle belongs to
        self.of_triangle[order] = starts_a_piece.cumsum() - 1

        # One value for each piece.
        self.lows: Floats = np.minimum.reduceat(self.triangle_lows.take(order, axis=1), starts, axis=1)
        self.highs: Floats = np.maximum.reduceat(self.triangle_highs.take(order, axis=1), starts, axis=1)
        self.point_counts: Indices = np.bincount(root_of_point)[root_of_triangle[order[starts]]]
        self.triangle_counts: Indices = np.bincount(self.of_triangle)
        self.areas = self.total(self.triangle_areas)

    def total(self, for_each_triangle: Floats) -> Floats:
        """Add up one value for each triangle, giving one sum for each piece."""
        return np.bincount(self.of_triangle, for_each_triangle).astype(np.float64)


def _merged(primitives: Sequence[Primitive]) -> tuple[Floats, Indices]:
    """Return all of the points, with shape (3, points), and the triangles' indices, with shape (3, triangles)."""
    first_points = np.cumsum([0] + [len(primitive.positions) for primitive in primitives[:-1]])
    points = np.concatenate([primitive.positions for primitive in primitives])
    triangles = [primitive.triangles + first for primitive, first in zip(primitives, first_points, strict=True)]
    return points.T.copy(), np.concatenate(triangles).T


def _welded(points: Floats) -> Indices:
    """Number the points so that those at the same position get the same number."""
    x, y, z = np.rint(points / WELD).astype(np.int64)
    keys = (x << (2 * BITS_PER_AXIS)) + (y << BITS_PER_AXIS) + z
    _, numbers = np.unique(keys, return_inverse=True)
    return numbers


def roots_of(corners: Indices) -> Indices:
    """For each point, find the lowest-numbered point that is connected to it.

    This is the union-find algorithm, applied to all edges at once.
    """
    parents = np.arange(corners.max() + 1)
    # Two edges of each triangle are enough to connect its three corners.
    starts = np.tile(corners[0], 2)
    ends = corners[1:].ravel()
    while len(starts):
        parents[np.maximum(starts, ends)] = np.minimum(starts, ends)
        parents = _compressed(parents)
        starts = parents[starts]
        ends = parents[ends]
        is_unjoined = starts != ends
        starts = starts[is_unjoined]
        ends = ends[is_unjoined]
    return parents


def _compressed(parents: Indices) -> Indices:
    """Replace each point's parent with the root of its tree."""
    while True:
        grandparents = parents[parents]
        if np.array_equal(grandparents, parents):
            return parents
        parents = grandparents
