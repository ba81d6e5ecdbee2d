"""Skinned, coloured surfaces lofted through rings of points."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene
from game.formats.gltf.model import Material, Primitive
from game.maths.batch import Floats
from game.vec3 import Vec3
from tools.explorer.bones import JOINTS

Binding: TypeAlias = Callable[[Vec3], dict[str, float]]
"""The joints that move a point, and their weights."""


class Part(NamedTuple):
    """Loose triangles: every array has a row for each corner."""

    points: Floats
    normals: Floats
    colours: Floats
    weights: Floats  # a column for every joint


class Ring(NamedTuple):
    """A level oval. Its colour is that of the band from it to the next ring; a ring given twice makes a crease."""

    y: float
    half_width: float
    half_depth: float
    colour: int
    z: float = 0.0


def rigid(joint: str) -> Binding:
    return lambda _: {joint: 1.0}


def by_height(*stops: tuple[float, str]) -> Binding:
    """Pass from joint to joint between heights, given from the lowest up."""
    heights = [height for height, _ in stops]
    joints = dict.fromkeys(joint for _, joint in stops)
    return lambda p: {name: float(np.interp(p.y, heights, [joint == name for _, joint in stops])) for name in joints}


def ovals(rings: Sequence[Ring], sides: int, x: float = 0.0, squareness: float = 0.0) -> Floats:
    """A grid of points with a row for each ring. Column 0 is at the front, and the next is to its left."""
    angles = np.arange(sides) * 2 * np.pi / sides
    across, ahead = (
        np.sign(wave) * np.abs(wave).round(9) ** (1 - squareness) for wave in (np.sin(angles), np.cos(angles))
    )
    return np.array(
        [np.column_stack([x + r.half_width * across, np.full(sides, r.y), r.z + r.half_depth * ahead]) for r in rings]
    )


def loft(rings: Sequence[Ring], sides: int, binding: Binding, x: float = 0.0, squareness: float = 0.0) -> Part:
    """Rings go upwards on the outside of a shape."""
    return surface(ovals(rings, sides, x, squareness), [ring.colour for ring in rings], binding)


def ellipsoid(
    centre: ArrayLike, radii: tuple[float, float, float], colour: int, binding: Binding, sides: int = 6
) -> Part:
    angles = np.linspace(0.0, np.pi, sides // 2 + 1)
    rings = [Ring(-radii[1] * np.cos(a), radii[0] * np.sin(a), radii[2] * np.sin(a), colour) for a in angles]
    return surface(ovals(rings, sides) + np.asarray(centre), [colour] * len(rings), binding)


def ribbon(
    path: ArrayLike, facing: ArrayLike, half_widths: ArrayLike, thickness: float, colours: list[int], binding: Binding
) -> Part:
    """A strip with a diamond section, whose broad side looks along `facing`."""
    centres = np.asarray(path, dtype=np.float64)
    along = np.gradient(centres, axis=0)
    across = _unit(np.cross(along, np.asarray(facing)))
    out = _unit(np.cross(across, along)) * thickness / 2
    across = across * np.reshape(half_widths, (-1, 1))
    return surface(
        np.stack([centres + out, centres + across, centres - out, centres - across], axis=1), colours, binding
    )


def surface(grid: Floats, colours: Sequence[int], binding: Binding) -> Part:
    """Join each closed row of points to the next, in that row's colour. The colours repeat if there are too few."""
    rows, sides = grid.shape[:2]
    points = grid.reshape(-1, 3)
    faces, face_colours = [], []
    for row in range(rows - 1):
        for side in range(sides):
            a, b = row * sides + side, row * sides + (side + 1) % sides
            c, d = b + sides, a + sides
            faces += [(a, b, c), (a, c, d)] if side < sides / 2 else [(a, b, d), (b, c, d)]  # mirror images
            face_colours += [colours[row % len(colours)]] * 2
    corners = np.array(faces)
    areas = _areas(points[corners])
    real = np.linalg.norm(areas, axis=1) > 1e-10
    normals = np.zeros_like(points)
    np.add.at(normals, corners[real], _unit(areas[real])[:, None])
    picks = corners[real].ravel()
    tints = np.repeat([_linear(colour) for colour in face_colours], 3, axis=0)[np.repeat(real, 3)]
    return Part(points[picks], _unit(normals[picks]), tints, _weights(points, binding)[picks])


def onto(part: Part, starts: ArrayLike, ends: ArrayLike, lift: float) -> tuple[Floats, Floats]:
    """Where each line meets a part, raised by `lift`, and the part's normal there."""
    scene = Scene(TriangleMesh(part.points.reshape(-1, 3, 3)))
    points, normals = [], []
    for start, end in zip(np.asarray(starts).tolist(), np.asarray(ends).tolist(), strict=True):
        hit = scene.sweep(Vec3(*start), Vec3(*end), lift)
        if hit is None:
            raise ValueError(f"the line from {start} to {end} misses the part")
        points.append(hit.centre)
        normals.append(hit.face_normal)
    return np.array(points), np.array(normals)


def decal(part: Part, outline: ArrayLike, lift: float, colour: int, binding: Binding, side: float = 1.0) -> Part:
    """A patch of colour on the front of a part (or with `side` -1, its back), from an outline in x and y."""
    flat = np.asarray(outline, dtype=np.float64)
    flat = np.vstack([flat, flat.mean(axis=0)])
    starts, ends = (np.column_stack([flat, np.full(len(flat), z)]) for z in (side, -side))
    points, _ = onto(part, starts, ends, lift)
    grid = np.array([points[:-1], np.tile(points[-1], (len(flat) - 1, 1))])
    patch = surface(grid, [colour], binding)
    if patch.normals[:, 2].sum() * side < 0.0:
        patch = surface(grid[:, ::-1], [colour], binding)
    return patch._replace(normals=np.tile(_unit(patch.normals.sum(axis=0)), (len(patch.points), 1)))


def join(parts: Sequence[Part]) -> Part:
    return Part(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def to_primitive(part: Part) -> Primitive:
    """Share the corners that are alike, and bake shade into their colours."""
    rows, corners = np.unique(np.hstack(part).round(5) + 0.0, axis=0, return_inverse=True)
    points, normals, colours, weights = np.split(rows, [3, 6, 9], axis=1)
    joints = np.argsort(-weights, axis=1, kind="stable")[:, :4]
    weights = np.take_along_axis(weights, joints, axis=1)
    shaded = (colours * _openness(points, normals, part.points.reshape(-1, 3, 3))[:, None]).round(4)
    return Primitive(
        positions=points.astype(np.float32),
        triangles=corners.reshape(-1, 3).astype(np.uint32),
        normals=_unit(normals).astype(np.float32),
        material=Material("explorer"),
        colours=np.column_stack([shaded, np.ones(len(rows))]).astype(np.float32),
        joints=np.where(weights > 0.0, joints, 0).astype(np.uint16),
        weights=(weights / weights.sum(axis=1, keepdims=True)).astype(np.float32),
    )


def _openness(points: Floats, normals: Floats, triangles: Floats) -> Floats:
    """Ambient occlusion, treating each triangle as a small disc that hides some of a vertex's sky."""
    areas, centres = _areas(triangles), triangles.mean(axis=1)
    hidden = np.zeros(len(points))
    for index, (point, normal) in enumerate(zip(points, normals, strict=True)):
        offsets = centres - (point + normal * 0.006)
        squared = (offsets**2).sum(axis=1)
        directions = offsets / np.sqrt(squared)[:, None]
        seen = np.maximum(-(directions * areas).sum(axis=1), 0.0)
        hidden[index] = (np.maximum(directions @ normal, 0.0) * seen / (np.pi * squared + seen)).sum()
    openness: Floats = (1.0 - 0.4 * np.minimum(hidden, 1.0)) * (0.93 + 0.07 * normals[:, 1])
    return openness


def _weights(points: Floats, binding: Binding) -> Floats:
    weights = np.zeros((len(points), len(JOINTS)))
    for row, point in zip(weights, points.tolist(), strict=True):
        for joint, weight in binding(Vec3(*point)).items():
            row[JOINTS[joint]] += weight
    return weights


def _areas(triangles: Floats) -> Floats:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def _unit(vectors: Floats) -> Floats:
    units: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return units


def _linear(colour: int) -> list[float]:
    """From 0xRRGGBB in sRGB."""
    return [((colour >> shift & 255) / 255) ** 2.2 for shift in (16, 8, 0)]
