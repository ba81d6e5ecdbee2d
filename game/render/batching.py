"""Primitives regrouped for drawing: into one table of vertices, with a style for each triangle."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Indices, Material, Primitive, Texture

WHITE, PLASTER = (1.0, 1.0, 1.0, 1.0), (0.72, 0.68, 0.62)  # in the sun, pure white would lose all its shape
OPEN_SKY = (0.0, 0.0, 0.0, 1.0)
COLUMNS = {"position": 3, "normal": 3, "uv": 2, "colour": 4, "light": 4, "sunlit": 1, "joints": 4, "weights": 4}
NORMAL, SUNLIT, JOINTS, WEIGHTS = slice(3, 6), 16, slice(17, 21), slice(21, 25)

Flags: TypeAlias = NDArray[np.bool_]
Dissolvable: TypeAlias = Mapping[Primitive, Flags]
"""For each triangle of a primitive, whether it may dissolve. No triangle of a primitive that is left out may."""


class Style(NamedTuple):
    """What needs a change of OpenGL state. A material's colour doesn't: it goes into the vertices."""

    defines: tuple[str, ...]
    texture: Texture | None
    cutoff: float
    casts_shadow: bool

    @property
    def is_opaque(self) -> bool:
        return "BLEND" not in self.defines and "MASK" not in self.defines

    @property
    def shadow_defines(self) -> tuple[str, ...]:
        """Only a surface with holes needs its own shader to cast a shadow."""
        return self.defines if "MASK" in self.defines else ()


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


class Soup(NamedTuple):
    """Primitives in one table of vertices, laid out as COLUMNS, and one list of triangles."""

    vertices: NDArray[np.float32]
    triangles: NDArray[np.uint32]
    styles: list[Style]
    style_numbers: Indices  # for each triangle
    can_dissolve: Flags  # for each triangle

    def corners(self) -> Floats:
        """Indexed by x, y or z, then by corner, then by triangle: numpy is quickest with the long way last."""
        return self.vertices[:, :3].T.copy().take(self.triangles.T, axis=1)


def merge(primitives: Sequence[Primitive], dissolvable: Dissolvable) -> Soup:
    """They must be all skinned or none."""
    sides = [(each, back) for each in primitives for back in (False, True)[: 1 + _shows_both_sides(each.material)]]
    sides = [(each, is_back) for each, is_back in sides if len(each.triangles)]
    width = WEIGHTS.stop if any(each.joints is not None for each in primitives) else JOINTS.start
    vertices = np.zeros((sum(len(each.positions) for each, _ in sides), width), dtype=np.float32)
    styles: dict[Style, int] = {}
    triangles, numbers, flags, end = [np.zeros((0, 3), np.uint32)], [], [np.zeros(0, np.bool_)], 0
    for primitive, is_back in sides:
        size = len(primitive.positions)
        table = vertices[end : end + size]
        if is_back:
            table[:] = vertices[end - size : end]
            table[:, NORMAL] *= -1
        else:
            _fill(table, primitive)
        triangles.append(primitive.triangles[:, :: -1 if is_back else 1].astype(np.uint32) + np.uint32(end))
        numbers.append(styles.setdefault(style_of(primitive), len(styles)))
        flags.append(dissolvable.get(primitive, np.zeros(len(primitive.triangles), dtype=np.bool_)))
        end += size
    style_numbers = np.repeat(np.array(numbers, np.int64), [len(each.triangles) for each, _ in sides])
    return Soup(vertices, np.concatenate(triangles), list(styles), style_numbers, np.concatenate(flags))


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


def _fill(table: Floats, primitive: Primitive) -> None:
    material, skinned = primitive.material, primitive.joints is not None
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
    if any(material.emissive):
        table[:, 12:15] += np.minimum(np.divide(material.emissive, np.maximum(material.colour[:3], 0.02)), 8.0)
    if primitive.joints is not None and primitive.weights is not None:
        strongest = np.argsort(-primitive.weights, axis=1, kind="stable")[:, :4]
        weights = np.take_along_axis(primitive.weights, strongest, axis=1)
        table[:, JOINTS] = np.take_along_axis(primitive.joints, strongest, axis=1)
        table[:, WEIGHTS] = weights / weights.sum(axis=1, keepdims=True)
