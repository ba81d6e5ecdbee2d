"""Dozens of rays against hundreds of triangles, in one matrix product.

A line passes through a triangle if it goes the same way round all three edges. For the line through o along d and
the edge from p to q, that way is the sign of d·(p × q) + (o × d)·(q - p): a dot product of two lists of six numbers.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

NEXT, LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


class RayTable:
    def __init__(self, rows: NDArray[np.float64]) -> None:
        """`rows` are (n, 12) triangles, near enough to each other for float32."""
        self._centre = rows[0, :3] if len(rows) else np.zeros(3)
        starts = (rows[:, :9].reshape(-1, 3, 3) - self._centre).astype(np.float32)
        ends = starts.take(NEXT, axis=1)
        self._edges = np.concatenate([_cross(starts, ends), ends - starts], axis=2).transpose(1, 0, 2).copy()
        self._planes = rows[:, [0, 1, 2, 9, 10, 11]]

    def shorten(self, reaches: NDArray[np.float64], rays: NDArray[np.float64], picks: NDArray[np.intp]) -> None:
        """Cut each of `reaches` down to the first of the picked triangles. `rays` are (k, 6): origin, direction."""
        origins, directions = rays[:, :3], rays[:, 3:]
        lines = np.concatenate([directions, _cross(origins - self._centre, directions)], axis=1, dtype=np.float32)
        a, b, c = self._edges.take(picks, axis=1) @ lines.T
        pairs = (np.minimum(np.minimum(a, b), c) * np.maximum(np.maximum(a, b), c) >= 0).ravel().nonzero()[0]
        triangle, ray = np.divmod(pairs, len(rays))
        planes, through = self._planes[picks[triangle]], rays[ray]
        height = np.einsum("ij,ij->i", planes[:, :3] - through[:, :3], planes[:, 3:])
        closing = np.einsum("ij,ij->i", through[:, 3:], planes[:, 3:])
        ahead = (height * closing > 1e-12).nonzero()[0]
        np.minimum.at(reaches, ray.take(ahead), height.take(ahead) / closing.take(ahead))


def _cross(a: NDArray[Any], b: NDArray[Any]) -> NDArray[Any]:
    """np.cross spends longer on its arguments than this does on the answer."""
    product: NDArray[Any] = a.take(NEXT, -1) * b.take(LAST, -1) - a.take(LAST, -1) * b.take(NEXT, -1)
    return product
