"""Distances and crossings for the audits. Nothing here comes from game/collision, which is what they check."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
_YZX = np.array([1, 2, 0])
_ZXY = np.array([2, 0, 1])


class Triangles:
    """Brute force, over the triangles near the last place asked about."""

    def __init__(self, corners: ArrayLike) -> None:
        corners = np.asarray(corners, dtype=np.float64).reshape(-1, 3, 3)
        doubled_areas = np.linalg.norm(_cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
        self._corners = corners[doubled_areas > 1e-10]
        self._low = self._corners.min(axis=1)
        self._high = self._corners.max(axis=1)
        self._region = np.full(3, np.inf), np.full(3, -np.inf)
        self._nearby = self._corners, self._low, self._high

    def around(self, points: ArrayLike, margin: float = 0.0) -> Array:
        """The triangles whose bounds come within `margin` of the bounds of the points."""
        low = np.min(points, axis=0) - margin
        high = np.max(points, axis=0) + margin
        if (low < self._region[0]).any() or (high > self._region[1]).any():
            self._region = low - 4, high + 4
            picks = ((self._low <= high + 4) & (self._high >= low - 4)).all(axis=1)
            self._nearby = self._corners[picks], self._low[picks], self._high[picks]
        corners, lows, highs = self._nearby
        found: Array = corners[((lows <= high) & (highs >= low)).all(axis=1)]
        return found


def distance(corners: Array, point: ArrayLike) -> float:
    """From a point to the nearest triangle."""
    if len(corners) == 0:
        return np.inf
    starts = corners - np.asarray(point)
    edges = np.roll(starts, -1, axis=1) - starts
    along = np.clip(-_dot(starts, edges) / _dot(edges, edges), 0, 1)
    to_edges = np.linalg.norm(starts + edges * along[..., None], axis=2).min()
    normals = _cross(edges[:, 0], edges[:, 1])
    over_face = (_dot(_cross(starts, edges), normals[:, None]) >= 0).all(axis=1)
    to_faces = np.abs(_dot(starts[:, 0], normals)) / np.linalg.norm(normals, axis=1)
    return float(min(to_edges, to_faces[over_face].min(initial=np.inf)))


def crossed(corners: Array, starts: ArrayLike, ends: ArrayLike) -> NDArray[np.bool_]:
    """For each segment, whether it passes through a triangle. By the signs of tetrahedra's volumes."""
    first, last = np.broadcast_arrays(np.atleast_2d(starts), np.atleast_2d(ends))
    if len(corners) == 0:
        return np.zeros(len(first), dtype=bool)
    a, b, c = (corners[None, :, corner] - first[:, None] for corner in range(3))
    way = (last - first)[:, None]
    bc = _cross(b, c)
    ca = _cross(c, a)
    ab = _cross(a, b)
    volume = _dot(a, bc)
    sides = np.stack([_dot(way, bc), _dot(way, ca), _dot(way, ab)]) * np.sign(volume)
    hits: NDArray[np.bool_] = ((sides >= 0).all(axis=0) & (sides.sum(axis=0) > np.abs(volume))).any(axis=1)
    return hits


def first_hits(corners: Array, start: Array, directions: Array) -> tuple[Array, Array]:
    """For rays from one point, in (n, 3) unit directions: the distance to the first triangle, and its unit normal.

    The normal faces the start. A ray that meets nothing has an infinite distance.
    """
    if len(corners) == 0:
        return np.full(len(directions), np.inf), np.zeros_like(directions)
    a, b, c = (corners[:, corner] - start for corner in range(3))
    edge_planes = np.stack([_cross(b, c), _cross(c, a), _cross(a, b)])
    volumes = _dot(a, edge_planes[0])
    edge_planes *= np.sign(volumes)[:, None]
    sides = edge_planes @ directions.T  # (3, triangles, rays)
    totals = sides.sum(axis=0)
    is_hit = (sides >= 0).all(axis=0) & (totals > 0)
    distances = np.divide(np.abs(volumes)[:, None], totals, out=np.full(totals.shape, np.inf), where=is_hit)
    normals = -edge_planes.sum(axis=0)[distances.argmin(axis=0)]
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return distances.min(axis=0), np.divide(normals, lengths, out=np.zeros_like(normals), where=lengths > 0)


def axes_of(quaternions: ArrayLike) -> Array:
    """The 3x3 rotation matrix of each quaternion (x, y, z, w). Its columns are the rotated x, y and z axes."""
    q = np.asarray(quaternions, dtype=np.float64)
    x, y, z, w = (q / np.linalg.norm(q, axis=-1, keepdims=True)).T
    columns = [
        [w * w + x * x - y * y - z * z, 2 * (x * y + w * z), 2 * (x * z - w * y)],
        [2 * (x * y - w * z), w * w - x * x + y * y - z * z, 2 * (y * z + w * x)],
        [2 * (x * z + w * y), 2 * (y * z - w * x), w * w - x * x - y * y + z * z],
    ]
    return np.array(columns).T


def rotation_steps(axes: Array) -> Array:
    """The angle in radians from each of n rotation matrices to the next. There are n - 1."""
    differences = np.linalg.norm(np.diff(axes, axis=0), axis=(1, 2))  # 2 √2 sin(angle / 2)
    angles: Array = 2 * np.arcsin(np.minimum(1.0, differences / np.sqrt(8)))
    return angles


def _cross(a: Array, b: Array) -> Array:
    """Several times quicker than np.cross on small arrays."""
    products: Array = a[..., _YZX] * b[..., _ZXY] - a[..., _ZXY] * b[..., _YZX]
    return products


def _dot(a: Array, b: Array) -> Array:
    products: Array = np.einsum("...i,...i", a, b)
    return products
