"""Shapes built in code. Those with no colour of their own take the colour that they are drawn in."""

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

TINTED: Rgba = (1.0, 1.0, 1.0, 1.0)


def loft(rings: ArrayLike, colour: Rgba = TINTED, smooth: bool = True) -> Shape:
    """A skin over closed rings of points, of shape (rings, points, 3). A ring shrunk to a point closes an end."""
    grid = np.asarray(rings, dtype=float)
    index = np.arange(grid.shape[0] * grid.shape[1]).reshape(grid.shape[:2])
    beside = np.roll(index, -1, axis=1)
    quads = np.stack([index[:-1], beside[:-1], beside[1:], index[1:]], axis=-1).reshape(-1, 4)
    return from_triangles(grid.reshape(-1, 3), quads[:, (0, 1, 2, 0, 2, 3)].reshape(-1, 3), colour, smooth)


def from_triangles(points: ArrayLike, triangles: ArrayLike, colour: ArrayLike = TINTED, smooth: bool = False) -> Shape:
    positions, corners = np.asarray(points, dtype=float), np.asarray(triangles, dtype=np.int64).reshape(-1, 3)
    colours = np.broadcast_to(np.asarray(colour, dtype=float), (len(positions), 4))
    if not smooth:
        positions, colours = positions[corners.ravel()], colours[corners.ravel()]
        corners = np.arange(len(positions)).reshape(-1, 3)
    return Shape(positions, normals_of(positions, corners), colours, corners)


def normals_of(positions: Floats, triangles: Indices) -> Floats:
    """Of each vertex: the mean of its triangles', by area."""
    corners = triangles.T.ravel()
    a, b, c = np.split(positions.T.take(corners, axis=1), 3, axis=1)
    (ux, uy, uz), (vx, vy, vz) = b - a, c - a
    faces = np.tile((uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx), 3)
    sums = np.array([np.bincount(corners, part, len(positions)) for part in faces])
    normals: Floats = (sums / np.maximum(np.sqrt((sums * sums).sum(axis=0)), 1e-20)).T
    return normals


def closed(shape: Shape) -> Shape:
    """One whose inside is never seen, made quicker to draw: wound outward, and rid of triangles that have no area."""
    a, b, c = (shape.positions - shape.positions.mean(axis=0))[shape.triangles.T]
    faces = np.cross(b - a, c - a)
    triangles = shape.triangles[np.linalg.norm(faces, axis=1) > 1e-12]
    return replace(shape, triangles=triangles if (faces * a).sum() > 0 else triangles[:, ::-1], is_closed=True)


def inside_out(shape: Shape) -> Shape:
    """Of a closed shape, only the inside is then drawn."""
    return replace(shape, triangles=shape.triangles[:, ::-1])


def bent(shape: Shape, positions: Floats) -> Shape:
    """With its vertices moved, but not so as to turn it inside out."""
    return replace(shape, positions=positions, normals=normals_of(positions, shape.triangles))


def lathe(profile: Sequence[tuple[float, float]], colour: Rgba = TINTED, sides: int = 20, smooth: bool = True) -> Shape:
    """(radius, z) pairs, spun about the z axis."""
    angles = np.linspace(0, math.tau, sides, endpoint=False)
    return loft([[(r * math.cos(a), r * math.sin(a), z) for a in angles] for r, z in profile], colour, smooth)


def join(*shapes: Shape) -> Shape:
    starts = np.cumsum([0, *(len(shape.positions) for shape in shapes)])
    return Shape(
        np.concatenate([shape.positions for shape in shapes]),
        np.concatenate([shape.normals for shape in shapes]),
        np.concatenate([shape.colours for shape in shapes]),
        np.concatenate([shape.triangles + start for shape, start in zip(shapes, starts, strict=False)]),
        all(shape.is_closed for shape in shapes),
    )


def placed(shape: Shape, at: ArrayLike = (0, 0, 0), scale: ArrayLike = 1.0, colour: Rgba | None = None) -> Shape:
    """A copy that is scaled and then moved, to be joined to others."""
    stretch = np.asarray(scale, dtype=float)
    colours = shape.colours if colour is None else np.broadcast_to(colour, shape.colours.shape)
    is_mirrored = shape.is_closed and stretch.prod() < 0
    triangles = shape.triangles[:, ::-1] if is_mirrored else shape.triangles
    positions = shape.positions * stretch + np.asarray(at)
    return Shape(positions, shape.normals / stretch, colours, triangles, shape.is_closed)


def scattered(shape: Shape, places: ArrayLike, scale: float) -> Shape:
    """Scaled copies, one at each place, as one shape."""
    offsets = np.asarray(places, dtype=float)[:, None]
    count, positions = len(offsets), (shape.positions * scale + offsets).reshape(-1, 3)
    triangles = (shape.triangles + len(shape.positions) * np.arange(count)[:, None, None]).reshape(-1, 3)
    normals, colours = np.tile(shape.normals, (count, 1)), np.tile(shape.colours, (count, 1))
    return Shape(positions, normals, colours, triangles, shape.is_closed)


@cache
def ball(sides: int = 16) -> Shape:
    """Of radius 1."""
    shape = lathe([(math.sin(a), -math.cos(a)) for a in np.linspace(0, math.pi, sides // 2 + 1)], sides=sides)
    return closed(replace(shape, normals=shape.positions))


@cache
def rod() -> Shape:
    """Of radius 1, from z = 0 to z = 1, as is the cone."""
    return closed(lathe([(0, 0), (1, 0), (1, 0), (1, 1), (1, 1), (0, 1)], sides=12))


@cache
def cone() -> Shape:
    return closed(lathe([(0, 0), (1, 0), (1, 0), (0.01, 1)], sides=14))


@cache
def cube() -> Shape:
    """With sides of 1, about the origin."""
    square = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
    levels = (0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5)
    return loft([[(x * size, y * size, z) for x, y in square] for size, z in levels], smooth=False)


@lru_cache(maxsize=32)
def hoop(thickness: float) -> Shape:
    """A ring of radius 1 about the z axis."""
    tube = np.linspace(0, math.tau, 9)
    return closed(lathe([(1 + thickness * math.cos(a), thickness * math.sin(a)) for a in tube], sides=56))


@lru_cache(maxsize=32)
def sector(axis: Vec3, start: Vec3, angle: float) -> Shape:
    """What `start` sweeps as it turns about a unit `axis`."""
    points = np.concatenate([[axis * axis.dot(start)], arc_points(axis, start, angle)])
    fan = np.arange(1, len(points) - 1)[:, None] * (0, 1, 1) + (0, 0, 1)
    return Shape(points, np.full_like(points, axis), np.full((len(points), 4), TINTED), fan)
