"""Exact tests against one triangle, in plain floats: few triangles get this far, and numpy is slow on a few."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

from game.vec3 import Vec3, VectorLike

Triangle: TypeAlias = Sequence[float]
"""Twelve numbers: three corners, then the unit normal."""

SEAM = 1e-9  # a point this far outside an edge counts as inside, so no ray slips between neighbours


def contains(triangle: Triangle, x: float, y: float, z: float) -> bool:
    """Whether the point lies over the face, looking along the normal."""
    ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = triangle
    ax, ay, az, bx, by, bz, cx, cy, cz = ax - x, ay - y, az - z, bx - x, by - y, bz - z, cx - x, cy - y, cz - z
    return (
        nx * (ay * bz - az * by) + ny * (az * bx - ax * bz) + nz * (ax * by - ay * bx) >= -SEAM
        and nx * (by * cz - bz * cy) + ny * (bz * cx - bx * cz) + nz * (bx * cy - by * cx) >= -SEAM
        and nx * (cy * az - cz * ay) + ny * (cz * ax - cx * az) + nz * (cx * ay - cy * ax) >= -SEAM
    )


def closest_point(triangle: Triangle, point: VectorLike) -> Vec3:
    x, y, z = point
    ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = triangle
    if contains(triangle, x, y, z):
        height = (x - ax) * nx + (y - ay) * ny + (z - az) * nz
        return Vec3(x - nx * height, y - ny * height, z - nz * height)
    best, nearest = math.inf, (ax, ay, az)
    for px, py, pz, qx, qy, qz in ((ax, ay, az, bx, by, bz), (bx, by, bz, cx, cy, cz), (cx, cy, cz, ax, ay, az)):
        ex, ey, ez = qx - px, qy - py, qz - pz
        along = ((x - px) * ex + (y - py) * ey + (z - pz) * ez) / (ex * ex + ey * ey + ez * ez)
        along = 0.0 if along < 0.0 else 1.0 if along > 1.0 else along
        px, py, pz = px + ex * along, py + ey * along, pz + ez * along
        distance_squared = (x - px) ** 2 + (y - py) ** 2 + (z - pz) ** 2
        if distance_squared < best:
            best, nearest = distance_squared, (px, py, pz)
    return Vec3(*nearest)


def sweep_sphere(triangle: Triangle, start: Vec3, travel: Vec3, radius: float, limit: float) -> float:
    """The fraction of `travel` at which a sphere first touches the triangle, or `limit` if that is sooner.

    A sphere that starts touching may leave or slide along, but not go deeper. A radius of 0 is a ray.
    """
    x, y, z = start
    dx, dy, dz = travel
    ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = triangle
    height = (x - ax) * nx + (y - ay) * ny + (z - az) * nz
    approach = -(dx * nx + dy * ny + dz * nz)
    if height < 0.0:
        height, approach = -height, -approach
    if height - radius > max(approach, 0.0) * limit:
        return limit  # it never reaches the triangle's plane
    if approach > 1e-12:
        t = max(0.0, (height - radius) / approach)
        if contains(triangle, x + dx * t, y + dy * t, z + dz * t):
            return t
    if radius == 0.0 or (height <= radius and contains(triangle, x, y, z)):
        return limit

    # The face was missed. What is left is a ray against a ball at each corner and a cylinder along each edge.
    speed_squared = dx * dx + dy * dy + dz * dz
    for px, py, pz, qx, qy, qz in ((ax, ay, az, bx, by, bz), (bx, by, bz, cx, cy, cz), (cx, cy, cz, ax, ay, az)):
        ex, ey, ez, ox, oy, oz = qx - px, qy - py, qz - pz, x - px, y - py, z - pz
        closing = ox * dx + oy * dy + oz * dz
        gap = ox * ox + oy * oy + oz * oz - radius * radius
        limit = min(limit, _first_root(speed_squared, closing, gap))
        edge_squared = ex * ex + ey * ey + ez * ez
        start_along, travel_along = ox * ex + oy * ey + oz * ez, dx * ex + dy * ey + dz * ez
        t = _first_root(
            speed_squared - travel_along * travel_along / edge_squared,
            closing - start_along * travel_along / edge_squared,
            gap - start_along * start_along / edge_squared,
        )
        if t < limit and 0.0 <= start_along + travel_along * t <= edge_squared:
            limit = t
    return limit


def _first_root(a: float, half_b: float, c: float) -> float:
    """When a t² + 2 half_b t + c, a squared distance less the squared radius, first falls to zero."""
    discriminant = half_b * half_b - a * c
    if half_b >= -1e-12 or discriminant < 0.0:
        return math.inf
    return max(0.0, c / (math.sqrt(discriminant) - half_b))
