"""A few hundred triangles in arrays, from which numpy picks the handful worth an exact test."""

from __future__ import annotations

import math
import operator
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.collision.rays import RayTable
from game.collision.triangle import Triangle
from game.vec3 import Vec3, VectorLike

Array: TypeAlias = NDArray[np.float64]
Box: TypeAlias = tuple[float, float, float, float, float, float]
"""The high corner, then the low corner negated. So stored, "is inside" and "overlaps" are each one comparison."""

FEW = 6  # below this many, exact tests are cheaper than more sifting
SMALL_BOX = 2.5  # metres: the most that a box's width and depth add up to, if it is to be answered from a shortlist
SHORTLIST_MARGINS = (0.6, 1.4, 0.6) * 2  # metres. Head and feet are asked about by turns
LONGEST_SHORTLIST = 150  # numpy sifts any more faster than Python does
NOWHERE: Box = (-math.inf,) * 6


def box_around(a: VectorLike, b: VectorLike, margin: float) -> Box:
    (ax, ay, az), (bx, by, bz) = a, b
    low_x, high_x = (ax, bx) if ax < bx else (bx, ax)
    low_y, high_y = (ay, by) if ay < by else (by, ay)
    low_z, high_z = (az, bz) if az < bz else (bz, az)
    return high_x + margin, high_y + margin, high_z + margin, margin - low_x, margin - low_y, margin - low_z


def grown(box: Box, margins: Box) -> Box:
    return tuple(map(operator.add, box, margins))


def triangle_rows(corners: ArrayLike) -> Array:
    """(n, 3, 3) corners as (m, 12) triangles. Those with no area have no normal, and are left out."""
    points = np.asarray(corners).reshape(-1, 9)
    rows = np.empty((len(points), 12))
    rows[:, :9] = points
    ux, uy, uz, vx, vy, vz = (rows[:, column] - rows[:, column % 3] for column in range(3, 9))
    x, y, z = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
    lengths = np.sqrt(x * x + y * y + z * z)
    real = lengths > 1e-10
    lengths[~real] = 1.0
    rows[:, 9], rows[:, 10], rows[:, 11] = x / lengths, y / lengths, z / lengths
    return rows if real.all() else rows[real]


def bounds_of(rows: Array) -> Array:
    """(6, n): each triangle's low corner, then its high corner negated. It overlaps a Box if it is <= that."""
    a, b, c, bounds = rows.T[0:3], rows.T[3:6], rows.T[6:9], np.empty((6, len(rows)))
    np.minimum(np.minimum(a, b, out=bounds[:3]), c, out=bounds[:3])
    np.maximum(np.maximum(a, b, out=bounds[3:]), c, out=bounds[3:])
    bounds[3:] *= -1.0
    return bounds


def overlapping(bounds: Array, box: Box) -> NDArray[np.intp]:
    return np.logical_and.reduce(bounds <= np.array(box)[:, None]).nonzero()[0]  # type: ignore[no-any-return]


class _AsLists(dict[int, Triangle]):
    """Most triangles of a shortlist are never touched, so each is only taken out of the array when it is."""

    def __init__(self, rows: Array) -> None:
        self._rows = rows

    def __missing__(self, number: int) -> Triangle:
        self[number] = self._rows[number].tolist()
        return self[number]


class Patch:
    """The next question is usually about the same stride of ground, so its triangles are kept as a plain list."""

    def __init__(self, rows: Array, keeps_a_shortlist: bool = True) -> None:
        self._rows, self._keeps_a_shortlist = rows, keeps_a_shortlist
        self._bounds = bounds_of(rows)
        self._listed = NOWHERE
        self._shortlist: list[tuple[float, float, float, float, float, float, int]] | None = None
        self._as_lists = _AsLists(rows)

    def inside(self, box: Box) -> list[Triangle]:
        (g, h, i, j, k, m), (a, b, c, d, e, f) = box, self._listed
        if g > a or h > b or i > c or j > d or k > e or m > f:
            if not (self._keeps_a_shortlist and _is_small(box)):
                return self._triangles(overlapping(self._bounds, box))
            self._list(grown(box, SHORTLIST_MARGINS))
        if self._shortlist is None:
            return self._triangles(overlapping(self._bounds, box))
        found = []
        for each in self._shortlist:  # six bounds and a number. Unpacking them would take longer than the test
            if each[0] <= g and each[3] <= j and each[2] <= i and each[5] <= m and each[1] <= h and each[4] <= k:
                found.append(self._as_lists[each[6]])
        return found

    def _list(self, box: Box) -> None:
        picks = overlapping(self._bounds, box)
        self._listed, self._shortlist = box, None
        if len(picks) <= LONGEST_SHORTLIST:
            self._shortlist = list(zip(*self._bounds.take(picks, axis=1).tolist(), picks.tolist(), strict=True))

    def _triangles(self, picks: NDArray[np.intp]) -> list[Triangle]:
        found: list[Triangle] = self._rows.take(picks, axis=0).tolist()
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
        if _is_small(box) and len(found := self.inside(box)) <= FEW:
            return found
        picks = overlapping(self._bounds, box)
        length = travel.length()
        if len(picks) > FEW and length > 0.0:
            centres, radii = self._balls
            offsets = centres.take(picks, axis=0) - start
            off_line_squared = np.einsum("ij,ij->i", offsets, offsets) - (offsets @ (travel / length)) ** 2
            picks = picks[off_line_squared <= (radii.take(picks) + radius) ** 2]
        return self._triangles(picks)

    @cached_property
    def _balls(self) -> tuple[Array, Array]:
        """The centre and the radius of one round each triangle."""
        lows, highs = self._bounds[:3], -self._bounds[3:]
        return (lows + highs).T / 2, np.linalg.norm(highs - lows, axis=0) / 2


def _is_small(box: Box) -> bool:
    return box[0] + box[3] + box[2] + box[5] <= SMALL_BOX
