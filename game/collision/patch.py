"""A few hundred triangles in arrays, from which numpy picks the handful worth an exact test."""

from __future__ import annotations

from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.collision.rays import RayTable
from game.collision.triangle import Triangle
from game.vec3 import Vec3

Array: TypeAlias = NDArray[np.float64]
Box: TypeAlias = tuple[float, float, float, float, float, float]
"""The high corner, then the low corner negated. So stored, "is inside" and "overlaps" are each one comparison."""

FEW = 6  # below this many, exact tests are cheaper than more sifting


def box_around(a: Vec3, b: Vec3, margin: float) -> Box:
    (ax, ay, az), (bx, by, bz) = a, b
    return (
        max(ax, bx) + margin,
        max(ay, by) + margin,
        max(az, bz) + margin,
        margin - min(ax, bx),
        margin - min(ay, by),
        margin - min(az, bz),
    )


def triangle_rows(corners: ArrayLike) -> Array:
    """(n, 3, 3) corners as (m, 12) triangles. Those with no area have no normal, and are left out."""
    points = np.asarray(corners, dtype=np.float64).reshape(-1, 3, 3)
    normals = np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0])
    lengths = np.linalg.norm(normals, axis=1)
    real = lengths > 1e-10
    return np.hstack([points[real].reshape(-1, 9), normals[real] / lengths[real, None]])


def bounds_of(rows: Array) -> Array:
    """(6, n): each triangle's low corner, then its high corner negated. It overlaps a Box if it is <= that."""
    a, b, c = rows[:, 0:3].T, rows[:, 3:6].T, rows[:, 6:9].T
    return np.ascontiguousarray(np.vstack([np.minimum(np.minimum(a, b), c), -np.maximum(np.maximum(a, b), c)]))


def overlapping(bounds: Array, box: Box) -> NDArray[np.intp]:
    return np.logical_and.reduce(bounds <= np.array(box)[:, None]).nonzero()[0]  # type: ignore[no-any-return]


class Patch:
    def __init__(self, rows: Array) -> None:
        self._rows = rows
        self._bounds = bounds_of(rows)
        self._centres = (self._bounds[:3] - self._bounds[3:]).T / 2
        self._radii = np.linalg.norm(self._bounds[:3] + self._bounds[3:], axis=0) / 2

    def inside(self, box: Box) -> list[Triangle]:
        found: list[Triangle] = self._rows.take(overlapping(self._bounds, box), axis=0).tolist()
        return found

    def shorten(self, reaches: Array, rays: Array, box: Box | None = None) -> None:
        """Cut each ray's reach down to the first triangle in the box. Rays are (k, 6): origin, unit direction."""
        picks = np.arange(len(self._rows)) if box is None else overlapping(self._bounds, box)
        if len(picks):
            self._ray_table.shorten(reaches, rays, picks)

    @cached_property
    def _ray_table(self) -> RayTable:
        return RayTable(self._rows)

    def along(self, box: Box, start: Vec3, travel: Vec3, radius: float) -> list[Triangle]:
        """The triangles that a swept sphere might touch. A diagonal sweep fills little of its box."""
        picks = overlapping(self._bounds, box)
        length = travel.length()
        if len(picks) > FEW and length > 0.0:
            offsets = self._centres.take(picks, axis=0) - start
            off_line_squared = np.einsum("ij,ij->i", offsets, offsets) - (offsets @ (travel / length)) ** 2
            picks = picks[off_line_squared <= (self._radii.take(picks) + radius) ** 2]
        found: list[Triangle] = self._rows.take(picks, axis=0).tolist()
        return found
