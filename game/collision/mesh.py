"""The spatial index of a level: a bounding volume hierarchy, that is, a tree of boxes around groups of triangles.

The tree is wide and shallow, so a query takes only a few numpy calls however large the level is.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.collision.patch import Array, Box, bounds_of, overlapping, triangle_rows

BRANCHES = 32  # the number of children of each box

GRID_BITS = 21  # for each coordinate, so that all three fit into a 64-bit integer
LEAST_EXTENT = 1e-9  # keeps a divisor above 0 when all the points are the same

# These shifts and masks spread 21 bits out, with two zeros after each. Every step halves the size of the groups.
_SPREAD_STEPS = (
    (32, 0x1F00000000FFFF),
    (16, 0x1F0000FF0000FF),
    (8, 0x100F00F00F00F00F),
    (4, 0x10C30C30C30C30C3),
    (2, 0x1249249249249249),
)


class TriangleMesh:
    """Triangles that never move, indexed by position. `corners` has shape (n, 3, 3), and is in metres."""

    def __init__(self, corners: ArrayLike) -> None:
        self.rows: Array = _neighbours_together(triangle_rows(corners))  # one Triangle in each row
        self._layers = [bounds_of(self.rows)]  # the tree's bounds: the largest boxes first, single triangles last
        while self._layers[0].shape[1] > BRANCHES**2:
            children = self._layers[0]
            first_children = np.arange(0, children.shape[1], BRANCHES)
            self._layers.insert(0, np.minimum.reduceat(children, first_children, axis=1))

    def rows_in(self, box: Box) -> Array:
        """The triangles whose bounds overlap `box`, with shape (n, 12) and always in the same order."""
        picks = overlapping(self._layers[0], box)
        for layer in self._layers[1:]:
            children = (picks[:, None] * BRANCHES + np.arange(BRANCHES)).ravel()
            children = children[children < layer.shape[1]]  # the last box may have fewer children
            picks = children[overlapping(layer.take(children, axis=1), box)]
        return self.rows.take(picks, axis=0)


def _neighbours_together(rows: Array) -> Array:
    """The same triangles, reordered so that those near each other in space are near each other in the array."""
    order = _morton_order(_corner_sums(rows))
    return rows.take(order, axis=0)


def _corner_sums(rows: Array) -> Array:
    """Three times the centre of each triangle, with shape (3, n)."""
    sums: Array = np.add(rows.T[0:3], rows.T[3:6], order="C") + rows.T[6:9]
    return sums


def _morton_order(points: Array) -> NDArray[np.intp]:
    """The indices that sort points of shape (3, n) by Morton code: the bits of x, y and z, interleaved."""
    if points.size == 0:
        return np.arange(0)
    offsets = points - points.min(axis=1, keepdims=True)
    cells_per_unit = (2**GRID_BITS - 1) / max(offsets.max(), LEAST_EXTENT)
    cells = (offsets * cells_per_unit).astype(np.int64)
    for shift, mask in _SPREAD_STEPS:
        cells |= cells << shift
        cells &= mask
    x, y, z = cells
    return np.argsort(x | (y << 1) | (z << 2), kind="stable")
