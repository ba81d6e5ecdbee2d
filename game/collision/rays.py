"""Dozens of rays against hundreds of triangles, in one matrix product.

A line passes through a triangle if it passes all three edges on the same side. For the line through o along d, and
the edge from p to q, that side is the sign of

    d · (p × q) + (o × d) · (q - p).

This is a dot product of six numbers for the line with six numbers for the edge, which are called Plücker coordinates.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

# For each of three corners, or of three axes, the index of the one after it and of the one before it.
NEXT = np.array([1, 2, 0])
PREVIOUS = np.array([2, 0, 1])

LEAST_PRODUCT = 1e-12  # excludes rays that start on a triangle's plane or are parallel to it


class RayTable:
    """The Plücker coordinates of some triangles' edges, ready to be tested against many rays."""

    def __init__(self, rows: NDArray[np.float64]) -> None:
        """`rows` holds Triangles, with shape (n, 12). They must be near enough to each other for float32."""
        self._origin = rows[0, :3] if len(rows) else np.zeros(3)  # coordinates are kept small by measuring from here
        starts = (rows[:, :9].reshape(-1, 3, 3) - self._origin).astype(np.float32)
        ends = starts.take(NEXT, axis=1)
        edges = np.concatenate([_cross(starts, ends), ends - starts], axis=2)
        self._edges = edges.transpose(1, 0, 2).copy()  # shape (3, n, 6)
        self._planes = rows[:, [0, 1, 2, 9, 10, 11]]  # a corner and the normal

    def shorten(self, reaches: NDArray[np.float64], rays: NDArray[np.float64], picks: NDArray[np.intp]) -> None:
        """Reduce each of `reaches`, in place, to the distance at which its ray first hits one of the triangles `picks`.

        `rays` has shape (k, 6): an origin, and then a unit direction.
        """
        origins = rays[:, :3]
        directions = rays[:, 3:]
        lines = np.concatenate([directions, _cross(origins - self._origin, directions)], axis=1, dtype=np.float32)

        # Find the pairs of a triangle and a line for which all three edges give the same sign.
        first, second, third = self._edges.take(picks, axis=1) @ lines.T
        lowest = np.minimum(np.minimum(first, second), third)
        highest = np.maximum(np.maximum(first, second), third)
        pairs = (lowest * highest >= 0).ravel().nonzero()[0]
        triangle_indices, ray_indices = np.divmod(pairs, len(rays))

        # For each pair, the distance along the ray is its distance to the plane divided by its rate of approach.
        planes = self._planes[picks[triangle_indices]]
        paired_rays = rays[ray_indices]
        normals = planes[:, 3:]
        heights = np.einsum("ij,ij->i", planes[:, :3] - paired_rays[:, :3], normals)
        approaches = np.einsum("ij,ij->i", paired_rays[:, 3:], normals)
        ahead = (heights * approaches > LEAST_PRODUCT).nonzero()[0]
        np.minimum.at(reaches, ray_indices.take(ahead), heights.take(ahead) / approaches.take(ahead))


def _cross(a: NDArray[Any], b: NDArray[Any]) -> NDArray[Any]:
    """The cross product along the last axis. On small arrays this is faster than np.cross."""
    product: NDArray[Any] = a.take(NEXT, -1) * b.take(PREVIOUS, -1) - a.take(PREVIOUS, -1) * b.take(NEXT, -1)
    return product
