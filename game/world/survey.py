"""Measuring a level's triangles: the height of its ground, and the surfaces above and around a point.

Everything here is plain arithmetic on arrays, with no matrix products and no ray tracer, so that every computer gets
the same answers. `rows` always means triangles as in `TriangleMesh.rows`, with shape (n, 12): three corners, and then
a unit normal.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.collision.ground import WALKABLE
from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, box_around
from game.vec3 import Vec3

# The columns of `rows`.
CORNER_XS = slice(0, 9, 3)
CORNER_YS = slice(1, 9, 3)
CORNER_ZS = slice(2, 9, 3)
NORMAL_X = 9
NORMAL_Y = 10
NORMAL_Z = 11

# Sixteen horizontal unit vectors, as (x, z), in order of increasing yaw.
COMPASS = np.array([(math.sin(n * math.tau / 16), math.cos(n * math.tau / 16)) for n in range(16)]).round(6)
FAR = 30.0  # metres beyond which walls are ignored
MOST_TRIANGLES = 600  # that are tested around one point
NEXT_CORNER = np.array([1, 2, 0])
TINY = 1e-9  # a divisor smaller than this counts as zero
OBSTACLE_HEIGHT = 1.7  # metres. The character can walk under a higher surface
R2_STEPS = (0.754878, 0.569840)  # the R2 low-discrepancy sequence, which covers a square evenly


class Surface(NamedTuple):
    """A place where a vertical line passes through a triangle."""

    height: float
    normal_y: float  # 1 for a level floor, and -1 for a level ceiling


class Walls(NamedTuple):
    """The first wall in each direction of COMPASS."""

    distances: Array  # metres, up to FAR
    is_back_face: NDArray[np.bool_]


def spread_over_square(count: int, offset: float) -> Array:
    """Return `count` points spread evenly over the unit square, with shape (count, 2). The first is at `offset`."""
    return (offset + np.arange(count)[:, None] * R2_STEPS) % 1


def areas_of(rows: Array) -> Array:
    """Return the area of each triangle."""
    ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = rows.T
    ux = bx - ax
    uy = by - ay
    uz = bz - az
    vx = cx - ax
    vy = cy - ay
    vz = cz - az
    # The cross product of the edges u and v is parallel to the normal, so their dot product gives its length.
    areas: Array = np.abs((uy * vz - uz * vy) * nx + (uz * vx - ux * vz) * ny + (ux * vy - uy * vx) * nz) / 2
    return areas


def centres_of(rows: Array) -> Array:
    """Return the centroid of each triangle, with shape (n, 3)."""
    return (rows[:, 0:3] + rows[:, 3:6] + rows[:, 6:9]) / 3


def tops_of(rows: Array) -> Array:
    """Return the height of each triangle's highest corner."""
    ay, by, cy = rows[:, CORNER_YS].T
    tops: Array = np.maximum(np.maximum(ay, by), cy)
    return tops


def sample_by_weight(weights: Array, count: int) -> NDArray[np.intp]:
    """Choose `count` indices at equal steps through the total weight, or none if there is no weight."""
    if not weights.any():
        return np.arange(0)
    running_totals = np.cumsum(weights)
    return np.asarray(np.searchsorted(running_totals, (np.arange(count) + 0.5) / count * running_totals[-1]))


def floor_points(rows: Array, areas: Array, count: int) -> Array:
    """Return `count` points spread over the walkable surfaces, with shape (count, 3), or none if there are none."""
    faces_up = rows[:, NORMAL_Y] >= WALKABLE
    faces_down = rows[:, NORMAL_Y] <= -WALKABLE
    # A face that points down is a ceiling. It keeps a tiny weight in case the file's floors are all inside out.
    weights = areas * np.select([faces_up, faces_down], [1.0, 0.001])
    return centres_of(rows[sample_by_weight(weights, count)])


def ground_height(floors: Array) -> float:
    """Estimate the height of the ground as the 20th percentile of the floor points, since many may be on roofs."""
    heights = np.sort(floors[:, 1])
    return float(heights[len(heights) // 5])


def heights_at(rows: Array, x: Array, z: Array) -> Array:
    """Return the heights at which vertical lines through (x, z) meet triangles, with NaN for a miss.

    The triangles are broadcast against the lines.
    """
    ax, bx, cx = (corner - x for corner in rows[:, CORNER_XS].T)
    ay, by, cy = rows[:, CORNER_YS].T
    az, bz, cz = (corner - z for corner in rows[:, CORNER_ZS].T)
    # These are the line's barycentric weights, not yet normalised. It is inside if they all have the same sign.
    a = bx * cz - bz * cx
    b = cx * az - cz * ax
    c = ax * bz - az * bx
    total = a + b + c
    is_inside = np.minimum(np.minimum(a, b), c) * np.maximum(np.maximum(a, b), c) >= 0
    is_hit = is_inside & (np.abs(total) > TINY)
    heights: Array = (a * ay + b * by + c * cy) / np.where(is_hit, total, np.nan)
    return heights


def surfaces_at(mesh: TriangleMesh, spots: Array) -> list[list[Surface]]:
    """For each (x, z) in `spots`, list the surfaces on the vertical line through it, lowest first."""
    rows_by_spot = [_rows_over(mesh, x, z) for x, z in spots.tolist()]
    rows = np.concatenate(rows_by_spot)
    spot_of_row = np.repeat(np.arange(len(spots)), [len(each) for each in rows_by_spot])
    heights = heights_at(rows, spots[spot_of_row, 0], spots[spot_of_row, 1]).round(4)
    hits = np.column_stack([spot_of_row, heights, rows[:, NORMAL_Y]])[~np.isnan(heights)]
    surfaces: list[set[Surface]] = [set() for _ in spots]  # sets, because a line along an edge hits two triangles
    for spot, height, normal_y in hits.tolist():
        surfaces[int(spot)].add(Surface(height, normal_y))
    return [sorted(each) for each in surfaces]


def walls_around(mesh: TriangleMesh, origin: Vec3) -> Walls:
    """Cast a horizontal ray from `origin` in each direction of COMPASS."""
    reach = Vec3(FAR, 0.0, FAR)
    rows = mesh.rows_in(box_around(origin - reach, origin + reach, 0.0))
    if len(rows) == 0:
        return Walls(np.full(len(COMPASS), FAR), np.zeros(len(COMPASS), dtype=np.bool_))
    if len(rows) > MOST_TRIANGLES:
        rows = _widest_seen_from(origin, rows)
    # The corners relative to the origin, each with shape (3, triangles).
    x = rows[:, CORNER_XS].T - origin.x
    y = rows[:, CORNER_YS].T - origin.y
    z = rows[:, CORNER_ZS].T - origin.z
    next_x = x.take(NEXT_CORNER, axis=0)
    next_y = y.take(NEXT_CORNER, axis=0)
    next_z = z.take(NEXT_CORNER, axis=0)
    ray_x = COMPASS[:, :1]
    ray_z = COMPASS[:, 1:]
    # A line passes through a triangle if it is on the same side of all three edges. A triple product gives the side.
    sides = ray_x[:, None] * (y * next_z - z * next_y) + ray_z[:, None] * (x * next_y - y * next_x)
    is_inside = sides.min(axis=1) * sides.max(axis=1) >= 0
    ray_dot_normal = ray_x * rows[:, NORMAL_X] + ray_z * rows[:, NORMAL_Z]
    plane_offsets = x[0] * rows[:, NORMAL_X] + y[0] * rows[:, NORMAL_Y] + z[0] * rows[:, NORMAL_Z]
    is_ahead = plane_offsets * ray_dot_normal > TINY
    misses = np.full(ray_dot_normal.shape, FAR)
    distances = np.divide(plane_offsets, ray_dot_normal, out=misses, where=is_inside & is_ahead)
    rays = np.arange(len(COMPASS))
    first_hits = distances.argmin(axis=1)
    nearest = distances[rays, first_hits]
    is_back_face = (ray_dot_normal[rays, first_hits] > 0) & (nearest < FAR)
    return Walls(np.minimum(nearest, FAR), is_back_face)


def has_footing(mesh: TriangleMesh, feet: Vec3, metres: float) -> NDArray[np.bool_]:
    """For each direction of COMPASS, say whether there is clear floor `metres` away, at about the height of `feet`."""
    spots = np.array([feet.x, feet.z]) + metres * COMPASS
    rows = mesh.rows_in(box_around(feet, feet, metres + 0.5))
    if len(rows) > MOST_TRIANGLES:
        rows = np.concatenate([_rows_over(mesh, x, z) for x, z in spots.tolist()])
    rises = heights_at(rows, spots[:, :1], spots[:, 1:]) - feet.y
    largest_rise = 0.35 + 0.15 * metres  # a step and a gentle slope
    has_floor = (np.abs(rises) <= largest_rise).any(axis=1)
    has_obstacle = ((rises > largest_rise) & (rises < OBSTACLE_HEIGHT)).any(axis=1)
    return np.asarray(has_floor & ~has_obstacle)


def _widest_seen_from(origin: Vec3, rows: Array) -> Array:
    """Keep the MOST_TRIANGLES triangles that are widest in proportion to their distance from `origin`."""
    ax, bx, cx = rows[:, CORNER_XS].T
    az, bz, cz = rows[:, CORNER_ZS].T
    distances = np.abs(ax - origin.x) + np.abs(az - origin.z)
    widths = np.abs(bx - ax) + np.abs(bz - az) + np.abs(cx - ax) + np.abs(cz - az)
    widest_first = np.argsort(distances / (widths + TINY), kind="stable")
    return rows[widest_first[:MOST_TRIANGLES]]


def _rows_over(mesh: TriangleMesh, x: float, z: float) -> Array:
    """Return the triangles whose bounding boxes touch the vertical line through (x, z)."""
    return mesh.rows_in(box_around((x, -math.inf, z), (x, math.inf, z), 0.0))
