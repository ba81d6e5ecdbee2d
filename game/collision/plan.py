"""Triangles in plan view, that is, seen from above.

From above, an upright capsule is a circle, and walls and floors are polygons. So most tests need only x and z.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TypeAlias

from game.collision.triangle import Triangle

Polygon: TypeAlias = Sequence[Sequence[float]]
"""The corners (x, y, z) of a convex polygon, in order."""

ON_THE_LINE = 1e-12  # a point whose cross product with an edge is smaller than this is on neither side of it
LEAST_AREA = 1e-9  # square metres. A polygon that covers less than this from above is a line
TINY = 1e-30  # keeps a divisor above 0, because a vertical edge has no length from above


def corners_of(triangle: Triangle) -> Polygon:
    """The triangle as a polygon of three corners."""
    return triangle[0:3], triangle[3:6], triangle[6:9]


def height_at(triangle: Triangle, x: float, z: float) -> float:
    """The y of the triangle's plane at (x, z). The plane must not be vertical."""
    ax, ay, az, _, _, _, _, _, _, nx, ny, nz = triangle
    return ay - ((x - ax) * nx + (z - az) * nz) / ny


def inset(triangle: Triangle, x: float, z: float) -> float:
    """A number that is positive if (x, z) is inside the triangle as seen from above, and negative if it is outside.

    The point forms a triangle with each edge. The result is proportional to the least of their three signed areas.
    """
    ax, _, az, bx, _, bz, cx, _, cz, _, ny, _ = triangle
    ax -= x
    az -= z
    bx -= x
    bz -= z
    cx -= x
    cz -= z
    # Multiplying by ny gives the same signs whether the triangle faces up or down.
    area_bc = (bz * cx - bx * cz) * ny
    area_ca = (cz * ax - cx * az) * ny
    area_ab = (az * bx - ax * bz) * ny
    if area_bc < area_ca and area_bc < area_ab:  # in this hot function, comparisons are faster than calling min()
        return area_bc
    return area_ca if area_ca < area_ab else area_ab


def slice_between(triangle: Triangle, low: float, high: float) -> Polygon:
    """The part of a triangle between two heights. It is empty if there is no such part."""
    _, ay, _, _, by, _, _, cy, _, _, _, _ = triangle
    polygon = corners_of(triangle)
    if ay <= low or by <= low or cy <= low:
        polygon = _clip(polygon, low, side=1.0)
    if ay >= high or by >= high or cy >= high or low >= high:
        polygon = _clip(polygon, high, side=-1.0)
    return polygon


def _clip(polygon: Polygon, height: float, side: float) -> Polygon:
    """The part of a polygon above `height` (side = 1) or below it (side = -1), by Sutherland–Hodgman clipping."""
    kept: list[Sequence[float]] = []
    for index, corner in enumerate(polygon):
        start_x, start_y, start_z = polygon[index - 1]
        end_x, end_y, end_z = corner
        start_distance = (start_y - height) * side  # positive on the side that is kept
        end_distance = (end_y - height) * side
        if (start_distance > 0.0) != (end_distance > 0.0):
            t = start_distance / (start_distance - end_distance)
            kept.append((start_x + (end_x - start_x) * t, height, start_z + (end_z - start_z) * t))
        if end_distance > 0.0:
            kept.append(corner)
    return kept


def nearest_in_plan(polygon: Polygon, x: float, z: float) -> tuple[float, float]:
    """The (x, z) of the polygon's nearest point, ignoring height. Over or under the polygon, that is (x, z) itself."""
    nearest = (x, z)
    least_distance_squared = math.inf
    is_left_of_an_edge = False
    is_right_of_an_edge = False
    start_x, _, start_z = polygon[-1]
    for end_x, _, end_z in polygon:
        edge_x = end_x - start_x
        edge_z = end_z - start_z
        offset_x = x - start_x
        offset_z = z - start_z

        side = edge_x * offset_z - edge_z * offset_x
        if side > ON_THE_LINE:
            is_left_of_an_edge = True
        elif side < -ON_THE_LINE:
            is_right_of_an_edge = True

        fraction = (offset_x * edge_x + offset_z * edge_z) / (edge_x * edge_x + edge_z * edge_z + TINY)
        if fraction < 0.0:
            fraction = 0.0
        elif fraction > 1.0:
            fraction = 1.0
        distance_squared = (offset_x - edge_x * fraction) ** 2 + (offset_z - edge_z * fraction) ** 2
        if distance_squared < least_distance_squared:
            least_distance_squared = distance_squared
            nearest = (start_x + edge_x * fraction, start_z + edge_z * fraction)
        start_x = end_x
        start_z = end_z

    # A point inside is on the same side of every edge. A wall is only a line from above, and has no inside.
    is_inside = is_left_of_an_edge != is_right_of_an_edge and abs(_signed_area(polygon)) > LEAST_AREA
    return (x, z) if is_inside else nearest


def _signed_area(polygon: Polygon) -> float:
    ax, _, az = polygon[0]
    twice_the_area = 0.0
    for (bx, _, bz), (cx, _, cz) in itertools.pairwise(polygon[1:]):
        twice_the_area += (bx - ax) * (cz - az) - (bz - az) * (cx - ax)
    return twice_the_area / 2
