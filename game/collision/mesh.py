"""The spatial index: a wide, shallow tree of boxes, so that a query is a few numpy calls at any size of level."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.collision.patch import Array, Box, bounds_of, overlapping, triangle_rows

BRANCHES = 32


class TriangleMesh:
    """Triangles that never move. `corners` is (n, 3, 3), in metres."""

    def __init__(self, corners: ArrayLike) -> None:
        rows = triangle_rows(corners)
        self.rows: Array = rows.take(_z_order(np.add(rows.T[0:3], rows.T[3:6], order="C") + rows.T[6:9]), axis=0)
        del rows
        self._layers = [bounds_of(self.rows)]  # the root's children first, single triangles last
        while (count := self._layers[0].shape[1]) > BRANCHES**2:
            self._layers.insert(0, np.minimum.reduceat(self._layers[0], np.arange(0, count, BRANCHES), axis=1))

    def rows_in(self, box: Box) -> Array:
        """The triangles whose bounds overlap the box, always in the same order."""
        picks = overlapping(self._layers[0], box)
        for layer in self._layers[1:]:
            children = (picks[:, None] * BRANCHES + np.arange(BRANCHES)).ravel()
            children = children[children < layer.shape[1]]
            picks = children[overlapping(layer.take(children, axis=1), box)]
        return self.rows.take(picks, axis=0)


def _z_order(points: Array) -> NDArray[np.intp]:
    """An order of (3, n) points that keeps neighbours together: sort by the coordinates' bits, interleaved."""
    if points.size == 0:
        return np.arange(0)
    offsets = points - points.min(axis=1, keepdims=True)
    cells = (offsets * ((2**21 - 1) / max(offsets.max(), 1e-9))).astype(np.int64)
    # Spread each coordinate's 21 bits two apart, by halves.
    for shift, mask in (
        (32, 0x1F00000000FFFF),
        (16, 0x1F0000FF0000FF),
        (8, 0x100F00F00F00F00F),
        (4, 0x10C30C30C30C30C3),
        (2, 0x1249249249249249),
    ):
        cells |= cells << shift
        cells &= mask
    return np.argsort(cells[0] | cells[1] << 1 | cells[2] << 2, kind="stable")
