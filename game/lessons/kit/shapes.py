"""Triangle meshes that are built in code. A shape with no colour of its own takes the colour that it is drawn in."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Floats, Indices
from game.lessons.kit.geometry import arc_points
from game.render.sketch import Rgba, Shape
from game.vec3 import Vec3

# A vertex colour's fourth number is not opacity. It is how much the colour that the shape is drawn in replaces it.
TINTED: Rgba = (1.0, 1.0, 1.0, 1.0)
QUAD_AS_TRIANGLES = (0, 1, 2, 0, 2, 3)
SHORTEST_NORMAL = 1e-20  # avoids dividing by zero at a vertex whose triangles have no area
ZERO_AREA = 1e-12  # a triangle whose edges' cross product is shorter than this has no area


def loft(rings: ArrayLike, colour: Rgba = TINTED, smooth: bool = True) -> Shape:
    """Return the surface that joins closed rings of points, given as an array of shape (rings, points, 3).

    To close an end, make all the points of its ring the same.
    """
    points = np.asarray(rings, dtype=float)
    ring_count, points_per_ring = points.shape[:2]
    index = np.arange(ring_count * points_per_ring).reshape(ring_count, points_per_ring)
    next_on_ring = np.roll(index, -1, axis=1)
    quads = np.stack([index[:-1], next_on_ring[:-1], next_on_ring[1:], index[1:]], axis=-1).reshape(-1, 4)
    return from_triangles(points.reshape(-1, 3), quads[:, QUAD_AS_TRIANGLES], colour, smooth)


def from_triangles(points: ArrayLike, triangles: ArrayLike, colour: ArrayLike = TINTED, smooth: bool = False) -> Shape:
    """Return a shape from (n, 3) points and three indices per triangle, with one colour or a colour per point."""
    positions = np.asarray(points, dtype=float)
    corners = np.asarray(triangles, dtype=np.int64).reshape(-1, 3)
    colours = np.broadcast_to(np.asarray(colour, dtype=float), (len(positions), 4))
    if not smooth:  # flat shading needs separate vertices for each triangle
        positions = positions[corners.ravel()]
        colours = colours[corners.ravel()]
        corners = np.arange(len(positions)).reshape(-1, 3)
    return Shape(positions, normals_of(positions, corners), colours, corners)


def normals_of(positions: Floats, triangles: Indices) -> Floats:
    """Return (n, 3) unit vertex normals. Each is the mean of its triangles' normals, weighted by area."""
    # This runs on every frame for a moving mesh, so it avoids np.cross and np.add.at, which are much slower.
    corners = triangles.T.ravel()  # every triangle's first corner, then every second, then every third
    a, b, c = np.split(positions.T.take(corners, axis=1), 3, axis=1)
    ux, uy, uz = b - a
    vx, vy, vz = c - a
    cross_products = (uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx)
    at_corners = np.tile(cross_products, 3)
    sums = np.array([np.bincount(corners, component, len(positions)) for component in at_corners])
    lengths = np.sqrt((sums * sums).sum(axis=0))
    normals: Floats = (sums / np.maximum(lengths, SHORTEST_NORMAL)).T
    return normals


def closed(shape: Shape) -> Shape:
    """Return a copy that is quicker to draw, for a shape whose inside is never seen.

    Its triangles face outward, so that back faces can be culled, and triangles with no area are removed.
    """
    centred = shape.positions - shape.positions.mean(axis=0)
    a, b, c = centred[shape.triangles.T]
    face_normals = np.cross(b - a, c - a)
    triangles = shape.triangles[np.linalg.norm(face_normals, axis=1) > ZERO_AREA]
    faces_outward = (face_normals * a).sum() > 0  # the sum is six times the signed volume
    if not faces_outward:
        triangles = triangles[:, ::-1]
    return replace(shape, triangles=triangles, is_closed=True)


def inside_out(shape: Shape) -> Shape:
    """Return a copy with its triangles reversed. For a closed shape, only the inside is then drawn."""
    return replace(shape, triangles=shape.triangles[:, ::-1])


def bent(shape: Shape, positions: Floats) -> Shape:
    """Return a copy with its vertices at new (n, 3) positions, which must not turn it inside out."""
    return replace(shape, positions=positions, normals=normals_of(positions, shape.triangles))


def lathe(profile: Sequence[tuple[float, float]], colour: Rgba = TINTED, sides: int = 20, smooth: bool = True) -> Shape:
    """Return the surface of revolution of (radius, z) pairs about the z axis."""
    angles = np.linspace(0, math.tau, sides, endpoint=False)
    rings = []
    for radius, z in profile:
        rings.append([(radius * math.cos(angle), radius * math.sin(angle), z) for angle in angles])
    return loft(rings, colour, smooth)


def join(*shapes: Shape) -> Shape:
    """Return one shape that holds all the given shapes."""
    triangles = []
    first_vertex = 0
    for shape in shapes:
        triangles.append(shape.triangles + first_vertex)
        first_vertex += len(shape.positions)
    return Shape(
        np.concatenate([shape.positions for shape in shapes]),
        np.concatenate([shape.normals for shape in shapes]),
        np.concatenate([shape.colours for shape in shapes]),
        np.concatenate(triangles),
        all(shape.is_closed for shape in shapes),
    )


def placed(shape: Shape, at: ArrayLike = (0, 0, 0), scale: ArrayLike = 1.0, colour: Rgba | None = None) -> Shape:
    """Return a copy that is scaled and then moved. `scale` is one number, or one for each axis."""
    factors = np.asarray(scale, dtype=float)
    positions = shape.positions * factors + np.asarray(at)
    colours = shape.colours if colour is None else np.broadcast_to(colour, shape.colours.shape)
    triangles = shape.triangles
    if shape.is_closed and factors.prod() < 0:  # a reflection would leave the triangles facing inward
        triangles = triangles[:, ::-1]
    return Shape(positions, shape.normals / factors, colours, triangles, shape.is_closed)


def scattered(shape: Shape, places: ArrayLike, scale: float) -> Shape:
    """Return one shape that holds a scaled copy at each of the (n, 3) `places`."""
    offsets = np.asarray(places, dtype=float)[:, None]
    count = len(offsets)
    positions = (shape.positions * scale + offsets).reshape(-1, 3)
    first_vertices = len(shape.positions) * np.arange(count)
    triangles = (shape.triangles + first_vertices[:, None, None]).reshape(-1, 3)
    normals = np.tile(shape.normals, (count, 1))
    colours = np.tile(shape.colours, (count, 1))
    return Shape(positions, normals, colours, triangles, shape.is_closed)


@cache
def ball(sides: int = 16) -> Shape:
    """Return a sphere of radius 1 about the origin."""
    angles = np.linspace(0, math.pi, sides // 2 + 1)
    shape = lathe([(math.sin(angle), -math.cos(angle)) for angle in angles], sides=sides)
    return closed(replace(shape, normals=shape.positions))


@cache
def rod() -> Shape:
    """Return a cylinder of radius 1, from z = 0 to z = 1."""
    return closed(lathe([(0, 0), (1, 0), (1, 0), (1, 1), (1, 1), (0, 1)], sides=12))  # a repeat makes a sharp edge


@cache
def cone() -> Shape:
    """Return a cone with a base of radius 1 at z = 0, and its tip at z = 1."""
    return closed(lathe([(0, 0), (1, 0), (1, 0), (0.01, 1)], sides=14))


@cache
def cube() -> Shape:
    """Return a cube with sides of length 1, centred on the origin."""
    square = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
    rings = []
    for size, z in ((0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5)):  # the rings of size 0 close the ends
        rings.append([(x * size, y * size, z) for x, y in square])
    return loft(rings, smooth=False)


@lru_cache(maxsize=32)
def hoop(thickness: float) -> Shape:
    """Return a torus of radius 1 about the z axis. `thickness` is the radius of its tube."""
    angles = np.linspace(0, math.tau, 9)
    profile = [(1 + thickness * math.cos(angle), thickness * math.sin(angle)) for angle in angles]
    return closed(lathe(profile, sides=56))


@lru_cache(maxsize=32)
def sector(axis: Vec3, start: Vec3, angle: float) -> Shape:
    """Return the flat sector that `start` sweeps as it rotates by `angle` radians about a unit `axis`."""
    centre = axis * axis.dot(start)
    points = np.concatenate([[centre], arc_points(axis, start, angle)])
    rim = np.arange(1, len(points) - 1)
    fan = np.column_stack([np.zeros_like(rim), rim, rim + 1])
    return Shape(points, np.full_like(points, axis), np.full((len(points), 4), TINTED), fan)
