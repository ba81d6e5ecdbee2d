"""Exact tests against one triangle. They use plain floats, because numpy is slow on so few numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

from game.vec3 import Vec3, VectorLike

Triangle: TypeAlias = Sequence[float]
"""Twelve numbers: the x, y and z of the corners a, b and c, and then those of the unit normal n."""

NORMAL_Y = 10  # the index of the normal's y in a Triangle. It is ±1 for a level floor, and 0 for a wall

SEAM = 1e-9  # a point this far outside an edge counts as inside, so that no ray passes between two neighbours
LEAST_APPROACH = 1e-12  # a slower approach than this may be a rounding error, and counts as moving parallel


def normal_of(triangle: Triangle) -> Vec3:
    """The triangle's unit normal. Seen from its tip, the corners go anticlockwise."""
    return Vec3(*triangle[9:])


def contains(triangle: Triangle, x: float, y: float, z: float) -> bool:
    """Whether the point's projection onto the triangle's plane lies inside the triangle.

    With the point as the origin, it does if a × b, b × c and c × a all point along the normal.
    """
    ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = triangle
    ax -= x
    ay -= y
    az -= z
    bx -= x
    by -= y
    bz -= z
    cx -= x
    cy -= y
    cz -= z
    return (
        nx * (ay * bz - az * by) + ny * (az * bx - ax * bz) + nz * (ax * by - ay * bx) >= -SEAM
        and nx * (by * cz - bz * cy) + ny * (bz * cx - bx * cz) + nz * (bx * cy - by * cx) >= -SEAM
        and nx * (cy * az - cz * ay) + ny * (cz * ax - cx * az) + nz * (cx * ay - cy * ax) >= -SEAM
    )


def closest_point(triangle: Triangle, point: VectorLike) -> Vec3:
    """The point of the triangle, on its face or on an edge, that is nearest to `point`."""
    x, y, z = point
    ax, ay, az, _, _, _, _, _, _, nx, ny, nz = triangle
    if contains(triangle, x, y, z):
        height = (x - ax) * nx + (y - ay) * ny + (z - az) * nz
        return Vec3(x - nx * height, y - ny * height, z - nz * height)

    nearest = (ax, ay, az)
    least_distance_squared = math.inf
    for px, py, pz, qx, qy, qz in _edges(triangle):
        edge_x = qx - px
        edge_y = qy - py
        edge_z = qz - pz
        edge_squared = edge_x * edge_x + edge_y * edge_y + edge_z * edge_z
        fraction = ((x - px) * edge_x + (y - py) * edge_y + (z - pz) * edge_z) / edge_squared
        if fraction < 0.0:
            fraction = 0.0
        elif fraction > 1.0:
            fraction = 1.0
        near_x = px + edge_x * fraction
        near_y = py + edge_y * fraction
        near_z = pz + edge_z * fraction
        distance_squared = (x - near_x) ** 2 + (y - near_y) ** 2 + (z - near_z) ** 2
        if distance_squared < least_distance_squared:
            least_distance_squared = distance_squared
            nearest = (near_x, near_y, near_z)
    return Vec3(*nearest)


def sweep_sphere(triangle: Triangle, start: Vec3, travel: Vec3, radius: float, limit: float) -> float:
    """The fraction of `travel` at which a moving sphere first touches the triangle, or `limit` if that is smaller.

    A sphere that touches at the start may move away or slide along, but not go deeper. A radius of 0 gives a ray.
    """
    x, y, z = start
    dx, dy, dz = travel
    ax, ay, az, _, _, _, _, _, _, nx, ny, nz = triangle
    height = (x - ax) * nx + (y - ay) * ny + (z - az) * nz  # of the centre above the triangle's plane
    approach = -(dx * nx + dy * ny + dz * nz)  # how much of that height the whole travel removes
    if height < 0.0:  # the sphere is behind the triangle, which is solid from that side too
        height = -height
        approach = -approach
    if height - radius > max(approach, 0.0) * limit:
        return limit  # the sphere never reaches the plane

    if approach > LEAST_APPROACH:
        t = max(0.0, (height - radius) / approach)
        if contains(triangle, x + dx * t, y + dy * t, z + dz * t):
            return t
    if radius == 0.0:
        return limit  # a ray that misses the face misses the edges too
    if height <= radius and contains(triangle, x, y, z):
        return limit  # the sphere touches the face already, and is not going deeper
    return _sweep_against_edges(triangle, start, travel, radius, limit)


def _sweep_against_edges(triangle: Triangle, start: Vec3, travel: Vec3, radius: float, limit: float) -> float:
    """`sweep_sphere` for a sphere that misses the face.

    A sphere touches a corner when its centre enters a ball of the same radius around that corner. It touches an edge
    when its centre enters a cylinder around that edge. Each gives a quadratic equation in the fraction t.
    """
    x, y, z = start
    dx, dy, dz = travel
    travel_squared = dx * dx + dy * dy + dz * dz
    for px, py, pz, qx, qy, qz in _edges(triangle):
        # The ball around the corner p: |offset + t travel|² = radius².
        offset_x = x - px
        offset_y = y - py
        offset_z = z - pz
        offset_dot_travel = offset_x * dx + offset_y * dy + offset_z * dz
        gap = offset_x * offset_x + offset_y * offset_y + offset_z * offset_z - radius * radius
        limit = min(limit, _first_root(travel_squared, offset_dot_travel, gap))

        # The cylinder around the edge from p to q: the same equation, without the parts along the edge.
        edge_x = qx - px
        edge_y = qy - py
        edge_z = qz - pz
        edge_squared = edge_x * edge_x + edge_y * edge_y + edge_z * edge_z
        offset_along = offset_x * edge_x + offset_y * edge_y + offset_z * edge_z
        travel_along = dx * edge_x + dy * edge_y + dz * edge_z
        t = _first_root(
            travel_squared - travel_along * travel_along / edge_squared,
            offset_dot_travel - offset_along * travel_along / edge_squared,
            gap - offset_along * offset_along / edge_squared,
        )
        if t < limit and 0.0 <= offset_along + travel_along * t <= edge_squared:  # it is between p and q
            limit = t
    return limit


def _edges(triangle: Triangle) -> tuple[tuple[float, float, float, float, float, float], ...]:
    """The three edges, each as the x, y and z of its start and then those of its end."""
    ax, ay, az, bx, by, bz, cx, cy, cz, _, _, _ = triangle
    return (ax, ay, az, bx, by, bz), (bx, by, bz, cx, cy, cz), (cx, cy, cz, ax, ay, az)


def _first_root(a: float, half_b: float, c: float) -> float:
    """The first t ≥ 0 at which a t² + 2 half_b t + c has fallen to zero or below, or infinity if it does not fall."""
    discriminant = half_b * half_b - a * c
    if half_b >= -LEAST_APPROACH or discriminant < 0.0:
        return math.inf
    return max(0.0, c / (math.sqrt(discriminant) - half_b))  # this form of the root stays accurate when a is near 0
