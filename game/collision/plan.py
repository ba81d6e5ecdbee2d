"""Triangles seen from above. An upright body meets walls and floors as a circle meets polygons."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TypeAlias

from game.collision.triangle import Triangle

Polygon: TypeAlias = Sequence[Sequence[float]]
"""Corners (x, y, z) of a convex polygon."""


def corners_of(triangle: Triangle) -> Polygon:
    return triangle[0:3], triangle[3:6], triangle[6:9]


def slice_between(triangle: Triangle, low: float, high: float) -> Polygon:
    """The part of a triangle between two heights."""
    polygon, ay, by, cy = corners_of(triangle), triangle[1], triangle[4], triangle[7]
    if ay <= low or by <= low or cy <= low:
        polygon = _cut(polygon, low, 1.0)
    return polygon if ay < high and by < high and cy < high and low < high else _cut(polygon, high, -1.0)


def _cut(polygon: Polygon, height: float, side: float) -> Polygon:
    kept: list[Sequence[float]] = []
    for index, corner in enumerate(polygon):
        last = polygon[index - 1]
        before, now = (last[1] - height) * side, (corner[1] - height) * side
        if (before > 0.0) != (now > 0.0):
            t = before / (before - now)
            kept.append((last[0] + (corner[0] - last[0]) * t, height, last[2] + (corner[2] - last[2]) * t))
        if now > 0.0:
            kept.append(corner)
    return kept


def nearest_in_plan(polygon: Polygon, x: float, z: float) -> tuple[float, float]:
    """The polygon's nearest (x, z), ignoring height: the point itself if the polygon is over or under it."""
    best, nearest, left, right = math.inf, (x, z), False, False
    px, _, pz = polygon[-1]
    for qx, _, qz in polygon:
        ex, ez, ox, oz = qx - px, qz - pz, x - px, z - pz
        side = ex * oz - ez * ox
        left, right = left or side > 1e-12, right or side < -1e-12
        along = (ox * ex + oz * ez) / (ex * ex + ez * ez + 1e-30)
        along = 0.0 if along < 0.0 else 1.0 if along > 1.0 else along
        distance_squared = (ox - ex * along) ** 2 + (oz - ez * along) ** 2
        if distance_squared < best:
            best, nearest = distance_squared, (px + ex * along, pz + ez * along)
        px, pz = qx, qz
    # A wall is a line from above, with the point to one side of some edges and the other side of the rest.
    return (x, z) if left != right and abs(_area(polygon)) > 1e-9 else nearest


def inset(triangle: Triangle, x: float, z: float) -> float:
    """From above: positive if the point is inside the triangle, and negative if it is outside."""
    ax, _, az, bx, _, bz, cx, _, cz, _, ny, _ = triangle
    ax, az, bx, bz, cx, cz = ax - x, az - z, bx - x, bz - z, cx - x, cz - z
    a, b, c = (bz * cx - bx * cz) * ny, (cz * ax - cx * az) * ny, (az * bx - ax * bz) * ny
    return a if a < b and a < c else b if b < c else c


def _area(polygon: Polygon) -> float:
    (ax, _, az), doubled = polygon[0], 0.0
    for (bx, _, bz), (cx, _, cz) in itertools.pairwise(polygon[1:]):
        doubled += (bx - ax) * (cz - az) - (bz - az) * (cx - ax)
    return doubled / 2


def height_at(triangle: Triangle, x: float, z: float) -> float:
    """The height of the triangle's plane, which must not be vertical."""
    return triangle[1] - ((x - triangle[0]) * triangle[9] + (z - triangle[2]) * triangle[11]) / triangle[10]
