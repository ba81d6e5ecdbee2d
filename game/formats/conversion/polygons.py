"""Splits polygons into triangles. The Python binding of ufbx does not include its function for this."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices

# A corner counts as straight if the sine of the angle by which it turns is smaller than this.
STRAIGHT = 1e-6


def triangulate(points: Floats, starts: Indices, sizes: Indices) -> tuple[Indices, Indices]:
    """Return the triangles as (n, 3) indices into `points`, and for each one the index of its polygon.

    Polygon i has the `sizes[i]` points from `starts[i]` on. The triangles keep its winding. Points and lines give none.
    """
    triangles = [np.zeros((0, 3), np.int64)]
    owners = [np.zeros(0, np.int64)]
    for size in np.unique(sizes[sizes >= 3]).tolist():
        polygons = np.flatnonzero(sizes == size)
        corners = starts[polygons, None] + np.arange(size)
        within_polygon = _triangulate_same_size(points[corners])
        triangles.append((starts[polygons, None, None] + within_polygon).reshape(-1, 3))
        owners.append(polygons.repeat(size - 2))
    return np.concatenate(triangles), np.concatenate(owners)


def _triangulate_same_size(polygons: Floats) -> Indices:
    """Take points with shape (polygons, size, 3), and return corner numbers with shape (polygons, size - 2, 3)."""
    count, size, _ = polygons.shape
    fan = np.array([(0, corner, corner + 1) for corner in range(1, size - 1)])
    triangles = np.tile(fan, (count, 1, 1))  # which is correct for every convex polygon
    if size == 3:
        return triangles

    polygons = polygons - polygons[:, :1]
    following = np.roll(polygons, -1, axis=1)
    normals = np.cross(polygons, following).sum(axis=1)  # Newell's method
    if size == 4:
        # If the diagonal from corner 0 to corner 2 lies outside, one of its triangles faces backwards. Use the other.
        first_half = np.cross(polygons[:, 1], polygons[:, 2])
        second_half = np.cross(polygons[:, 2], polygons[:, 3])
        triangles[(first_half * second_half).sum(axis=1) < 0] = [(0, 1, 3), (1, 2, 3)]
        return triangles

    edges = following - polygons
    bends = (np.cross(np.roll(edges, 1, axis=1), edges) * normals[:, None]).sum(axis=2)
    is_concave = (bends < 0).any(axis=1)
    for index in np.flatnonzero(is_concave):
        triangles[index] = _clip_ears(_flatten(polygons[index], normals[index]))
    return triangles


def _flatten(polygon: Floats, normal: Floats) -> Floats:
    """Project a polygon onto the coordinate plane that it most nearly faces, so that it runs anticlockwise."""
    axis = int(np.abs(normal).argmax())
    plane = [(axis + 1) % 3, (axis + 2) % 3]
    if normal[axis] < 0:
        plane.reverse()
    return polygon[:, plane]


def _clip_ears(points: Floats) -> list[tuple[int, int, int]]:
    """Triangulate an anticlockwise polygon of (n, 2) points, by removing one ear after another.

    An *ear* is a convex corner whose triangle with its two neighbours contains no other corner.
    """
    remaining = list(range(len(points)))
    triangles = []
    position = 0
    failures = 0
    while len(remaining) >= 3:
        position %= len(remaining)
        triangle = (remaining[position - 1], remaining[position], remaining[(position + 1) % len(remaining)])
        has_no_ears = failures >= len(remaining)  # as when the polygon crosses itself. Any corner must then do
        if has_no_ears or _is_ear(points[list(triangle)], points[remaining]):
            triangles.append(triangle)
            del remaining[position]
            failures = 0
        else:
            failures += 1
        position += 1
    return triangles


def _is_ear(triangle: Floats, points: Floats) -> bool:
    a, b, c = triangle
    tolerance = STRAIGHT * float(np.linalg.norm(b - a) * np.linalg.norm(c - b))
    if _cross(b - a, c - b) <= tolerance:
        return False
    is_inside = np.ones(len(points), bool)
    for start, end in ((a, b), (b, c), (c, a)):
        is_inside &= _cross(end - start, points - start) >= -tolerance
        # A polygon with a hole visits some points twice. A copy of one of the triangle's own corners is not inside.
        is_inside &= (points != start).any(axis=1)
    return not is_inside.any()


def _cross(first: Floats, second: Floats) -> Floats:
    """Return the cross product of 2D vectors, which is positive if `second` points to the left of `first`."""
    product: Floats = first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
    return product
