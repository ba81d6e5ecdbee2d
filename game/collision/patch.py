"""Axis-aligned boxes, and patches: a few hundred triangles from which the few near a box can be picked quickly."""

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
"""An axis-aligned box, stored as (high x, high y, high z, -low x, -low y, -low z).

With the low corner negated, all six numbers grow as the box grows. So one box contains another if all six of its
numbers are at least as large, and numpy can test for an overlap with a single comparison: see `bounds_of`.
"""

NOWHERE: Box = (-math.inf,) * 6  # a box that contains nothing

LEAST_DOUBLE_AREA = 1e-10  # square metres. A triangle with less than half of this area has no reliable normal
FEW = 6  # testing this many triangles exactly is cheaper than filtering them further
SMALL_BOX = 2.5  # metres of width plus depth. Only a query this small is answered from the shortlist
SHORTLIST_MARGINS = (0.6, 1.4, 0.6) * 2  # metres. It is tall because queries alternate between the head and the feet
LONGEST_SHORTLIST = 150  # numpy filters more triangles than this faster than a Python loop does

_ShortlistEntry: TypeAlias = tuple[float, float, float, float, float, float, int]
"""A triangle's six bounds, as in `bounds_of`, and then its index."""


def box_around(a: VectorLike, b: VectorLike, margin: float) -> Box:
    """The smallest box that contains the points `a` and `b`, grown by `margin` metres on every side."""
    ax, ay, az = a
    bx, by, bz = b
    low_x, high_x = (ax, bx) if ax < bx else (bx, ax)
    low_y, high_y = (ay, by) if ay < by else (by, ay)
    low_z, high_z = (az, bz) if az < bz else (bz, az)
    return high_x + margin, high_y + margin, high_z + margin, margin - low_x, margin - low_y, margin - low_z


def grown(box: Box, margins: Box) -> Box:
    """`box` with each of its six sides moved outwards by the matching margin."""
    return tuple(map(operator.add, box, margins))


def encloses(outer: Box, inner: Box) -> bool:
    """Whether the box `inner` lies entirely within the box `outer`."""
    return (
        inner[0] <= outer[0]
        and inner[1] <= outer[1]
        and inner[2] <= outer[2]
        and inner[3] <= outer[3]
        and inner[4] <= outer[4]
        and inner[5] <= outer[5]
    )


def triangle_rows(corners: ArrayLike) -> Array:
    """Convert corners of shape (n, 3, 3) to Triangles of shape (m, 12), leaving out those with no area."""
    points = np.asarray(corners).reshape(-1, 9)
    rows = np.empty((len(points), 12))
    rows[:, :9] = points

    # The normal is the cross product of two edges, u = b - a and v = c - a.
    ux, uy, uz = (rows[:, 3 + axis] - rows[:, axis] for axis in range(3))
    vx, vy, vz = (rows[:, 6 + axis] - rows[:, axis] for axis in range(3))
    x = uy * vz - uz * vy
    y = uz * vx - ux * vz
    z = ux * vy - uy * vx
    lengths = np.sqrt(x * x + y * y + z * z)
    has_area = lengths > LEAST_DOUBLE_AREA
    lengths[~has_area] = 1.0  # avoids a division by zero in rows that are about to be dropped
    rows[:, 9] = x / lengths
    rows[:, 10] = y / lengths
    rows[:, 11] = z / lengths
    return rows if has_area.all() else rows[has_area]


def bounds_of(rows: Array) -> Array:
    """The bounds of n triangles, with shape (6, n). A column is (low x, low y, low z, -high x, -high y, -high z).

    This is the opposite layout to a Box. So bounds overlap a Box exactly when all six numbers are <= the Box's.
    """
    a = rows.T[0:3]
    b = rows.T[3:6]
    c = rows.T[6:9]
    bounds = np.empty((6, len(rows)))
    lows = bounds[:3]
    highs = bounds[3:]
    np.minimum(a, b, out=lows)  # writing in place saves memory while a large level loads
    np.minimum(lows, c, out=lows)
    np.maximum(a, b, out=highs)
    np.maximum(highs, c, out=highs)
    highs *= -1.0
    return bounds


def overlapping(bounds: Array, box: Box) -> NDArray[np.intp]:
    """The indices of the columns of `bounds` that overlap `box`."""
    overlaps = np.logical_and.reduce(bounds <= np.array(box)[:, None])
    indices: NDArray[np.intp] = overlaps.nonzero()[0]
    return indices


class _TriangleCache(dict[int, Triangle]):
    """Triangles as Python lists, by index. Each is converted from its numpy row when it is first needed."""

    def __init__(self, rows: Array) -> None:
        self._rows = rows

    def __missing__(self, index: int) -> Triangle:
        self[index] = self._rows[index].tolist()
        return self[index]


class Patch:
    """Some triangles, with their bounds.

    One query is usually very close to the last. So a patch keeps a shortlist of the triangles around the last query,
    as a Python list. Searching that takes less time than even one numpy call.
    """

    def __init__(self, rows: Array, keeps_a_shortlist: bool = True) -> None:
        self._rows = rows  # one Triangle in each row
        self._bounds = bounds_of(rows)
        self._keeps_a_shortlist = keeps_a_shortlist
        self._shortlist_box = NOWHERE  # the region that the shortlist covers
        self._shortlist: list[_ShortlistEntry] | None = None  # None if that region holds too many triangles
        self._cache = _TriangleCache(rows)

    def inside(self, box: Box) -> list[Triangle]:
        """The triangles whose bounds overlap `box`."""
        if not encloses(self._shortlist_box, box):
            if not (self._keeps_a_shortlist and _is_small(box)):
                return self._triangles(overlapping(self._bounds, box))
            self._make_shortlist(grown(box, SHORTLIST_MARGINS))
        if self._shortlist is None:
            return self._triangles(overlapping(self._bounds, box))

        high_x, high_y, high_z, minus_low_x, minus_low_y, minus_low_z = box
        found = []
        for entry in self._shortlist:  # most entries fail an early test, so indexing is faster than unpacking
            if (
                entry[0] <= high_x
                and entry[3] <= minus_low_x
                and entry[2] <= high_z
                and entry[5] <= minus_low_z
                and entry[1] <= high_y
                and entry[4] <= minus_low_y
            ):
                index = entry[6]
                found.append(self._cache[index])
        return found

    def along(self, box: Box, start: Vec3, travel: Vec3, radius: float) -> list[Triangle]:
        """The triangles that a sphere might touch as it moves by `travel` from `start`. `box` contains its path."""
        if _is_small(box):
            found = self.inside(box)
            if len(found) <= FEW:
                return found
        picks = overlapping(self._bounds, box)
        length = travel.length()
        if len(picks) > FEW and length > 0.0:
            # A diagonal path fills little of its box, so also drop the triangles that are far from its line.
            centres, radii = self._bounding_spheres
            offsets = centres.take(picks, axis=0) - start
            along_line = offsets @ (travel / length)
            from_line_squared = np.einsum("ij,ij->i", offsets, offsets) - along_line**2
            picks = picks[from_line_squared <= (radii.take(picks) + radius) ** 2]
        return self._triangles(picks)

    def shorten(self, reaches: Array, rays: Array, box: Box | None = None) -> None:
        """Reduce each of `reaches`, in place, to the distance at which its ray first hits a triangle.

        `rays` has shape (k, 6): an origin, and then a unit direction. With a `box`, only triangles in it are tested.
        """
        picks = np.arange(len(self._rows)) if box is None else overlapping(self._bounds, box)
        if len(picks) > 0:
            self._ray_table.shorten(reaches, rays, picks)

    def _make_shortlist(self, box: Box) -> None:
        picks = overlapping(self._bounds, box)
        self._shortlist_box = box
        if len(picks) > LONGEST_SHORTLIST:
            self._shortlist = None
        else:
            bounds = self._bounds.take(picks, axis=1).tolist()
            self._shortlist = list(zip(*bounds, picks.tolist(), strict=True))

    def _triangles(self, picks: NDArray[np.intp]) -> list[Triangle]:
        found: list[Triangle] = self._rows.take(picks, axis=0).tolist()
        return found

    @cached_property
    def _ray_table(self) -> RayTable:
        return RayTable(self._rows)

    @cached_property
    def _bounding_spheres(self) -> tuple[Array, Array]:
        """The centres and the radii of spheres that each contain one triangle."""
        lows = self._bounds[:3]
        highs = -self._bounds[3:]
        centres = (lows + highs).T / 2
        radii = np.linalg.norm(highs - lows, axis=0) / 2
        return centres, radii


def _is_small(box: Box) -> bool:
    high_x, _, high_z, minus_low_x, _, minus_low_z = box
    return high_x + minus_low_x + high_z + minus_low_z <= SMALL_BOX
