"""Primitives regrouped for drawing: by material, then into runs that can be culled or that share few joints."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Indices, Material, Primitive, Texture

WHITE, PLASTER = (1.0, 1.0, 1.0, 1.0), (0.72, 0.68, 0.62)  # in the sun, pure white would lose all its shape
OPEN_SKY = (0.0, 0.0, 0.0, 1.0)
COLUMNS = {"position": 3, "normal": 3, "uv": 2, "colour": 4, "light": 4, "joints": 4, "weights": 4}
JOINTS = slice(16, 20)
WEIGHTS = slice(20, 24)
RUN_TRIANGLES = 160  # fewer would cull better, but each run has a cost of its own
MOST_RUNS = 512  # for one material

Dissolvable: TypeAlias = Mapping[Primitive, NDArray[np.bool_]]
"""For each triangle of a primitive, whether it may dissolve. No triangle of a primitive that is left out may."""


class Style(NamedTuple):
    """What needs a change of OpenGL state. A material's colour doesn't: it goes into the vertices."""

    defines: tuple[str, ...]
    texture: Texture | None
    cutoff: float
    casts_shadow: bool

    def dissolving(self) -> Style:
        return self._replace(defines=(*self.defines, "DISSOLVE"))


def style_of(primitive: Primitive) -> Style:
    material = primitive.material
    texture = material.texture if primitive.uvs is not None else None
    flags = {
        "TEXTURED": texture is not None,
        "MASK": material.alpha_mode == "MASK",
        "BLEND": material.alpha_mode == "BLEND",
        "UNLIT": material.unlit,
        "UNBAKED": "_LIGHT" not in primitive.custom and primitive.joints is None and not material.unlit,
        "WATER": bool(material.extras.get("water")),
    }
    casts_shadow = not flags["BLEND"] and bool(material.extras.get("shadow", True))
    return Style(tuple(flag for flag, on in flags.items() if on), texture, material.alpha_cutoff, casts_shadow)


def merge(primitives: list[Primitive]) -> tuple[NDArray[np.float32], Indices]:
    """One table of vertices, laid out as COLUMNS, and the triangles that index it."""
    tables, triangles, count = [], [], 0
    for primitive in primitives:
        sides = [(_table(primitive), primitive.triangles)]
        if _shows_both_sides(primitive.material):
            back = sides[0][0].copy()
            back[:, 3:6] *= -1
            sides.append((back, primitive.triangles[:, ::-1]))
        for table, indices in sides:
            tables.append(table)
            triangles.append(indices.astype(np.int64) + count)
            count += len(table)
    return np.concatenate(tables), np.concatenate(triangles)


def merge_flags(primitives: list[Primitive], dissolvable: Dissolvable) -> NDArray[np.bool_]:
    """One for each of the triangles that `merge` makes."""
    flags = [dissolvable.get(each, np.zeros(len(each.triangles), dtype=np.bool_)) for each in primitives]
    sides = [1 + _shows_both_sides(each.material) for each in primitives]
    return np.concatenate(list(map(np.tile, flags, sides)))


def split_in_space(vertices: Floats, triangles: Indices) -> Iterator[Indices]:
    """Halve along the longest side until the pieces are small."""
    centres = vertices[:, :3][triangles].sum(axis=1)
    largest = max(RUN_TRIANGLES, len(triangles) // MOST_RUNS)
    pending = [np.arange(len(triangles))] if len(triangles) else []
    while pending:
        picks = pending.pop()
        if len(picks) <= largest:
            yield triangles[np.sort(picks)]  # the file's order keeps shared vertices in the driver's cache
        else:
            points, half = centres[picks], len(picks) // 2
            order = np.argpartition(points[:, np.ptp(points, axis=0).argmax()], half)
            pending += [picks[order[:half]], picks[order[half:]]]


def split_by_joints(vertices: Floats, triangles: Indices, most: int) -> Iterator[tuple[Floats, Indices, Indices]]:
    """Pieces that each use at most `most` joints: their vertices, their triangles and which joints those are."""
    joints = vertices[:, JOINTS].astype(np.int64)
    joints = np.where(vertices[:, WEIGHTS] > 0, joints, joints[:, :1])
    pending = [triangles]
    while pending:
        piece = pending.pop()
        used, renumbered = np.unique(piece, return_inverse=True)
        palette, local = np.unique(joints[used], return_inverse=True)
        if len(palette) <= most:
            table = vertices[used]
            table[:, JOINTS] = local.reshape(-1, 4)
            yield table, renumbered.reshape(-1, 3), palette
        else:
            pending += np.array_split(piece[np.argsort(joints[piece[:, 0], 0], kind="stable")], 2)


def _shows_both_sides(material: Material) -> bool:
    """A mesh with no material is often wound carelessly, and a floor that can't be seen is no fun."""
    return material.double_sided or (not material.name and material.texture is None)


def _table(primitive: Primitive) -> NDArray[np.float32]:
    material, skinned = primitive.material, primitive.joints is not None
    table = np.zeros((len(primitive.positions), WEIGHTS.stop if skinned else JOINTS.start), dtype=np.float32)
    table[:, 0:3], table[:, 3:6] = primitive.positions, primitive.normals
    table[:, 6:8] = 0.0 if primitive.uvs is None else primitive.uvs
    table[:, 8:12] = material.colour if primitive.colours is None else primitive.colours * material.colour
    baked = primitive.custom.get("_LIGHT")
    table[:, 12:16] = baked if baked is not None and baked.shape[1:] == (4,) else OPEN_SKY
    if baked is None and not skinned:
        # With no baked light, shade would be one flat tone. So each way that a face can point gets its own.
        table[:, 15] = 0.72 + primitive.normals @ np.array([0.2, 0.1, -0.08]) + 0.16 * np.abs(primitive.normals[:, 2])
    if material.texture is None and material.colour == WHITE and primitive.colours is None and not material.unlit:
        table[:, 8:11] = PLASTER
    table[:, 12:15] += np.minimum(np.divide(material.emissive, np.maximum(material.colour[:3], 0.02)), 8.0)
    if primitive.joints is not None and primitive.weights is not None:
        strongest = np.argsort(-primitive.weights, axis=1, kind="stable")[:, :4]
        weights = np.take_along_axis(primitive.weights, strongest, axis=1)
        table[:, JOINTS] = np.take_along_axis(primitive.joints, strongest, axis=1)
        table[:, WEIGHTS] = weights / weights.sum(axis=1, keepdims=True)
    return table
