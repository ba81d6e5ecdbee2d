"""Merging primitives into one table of vertices and one list of triangles, so that few draw calls are needed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Indices, Material, Primitive, Texture

# The vertex attributes, in the order of their columns in a table of vertices, with the number of floats in each.
COLUMNS = {"position": 3, "normal": 3, "uv": 2, "colour": 4, "light": 4, "sunlit": 1, "joints": 4, "weights": 4}
POSITION = slice(0, 3)
NORMAL = slice(3, 6)
UV = slice(6, 8)
COLOUR = slice(8, 12)
RGB = slice(8, 11)
ALPHA = 11
LIGHT = slice(12, 16)  # baked light, which is the next two together
LAMPLIGHT = slice(12, 15)  # red, green and blue
SKY_FRACTION = 15  # how much of the sky is visible from the vertex
SUNLIT = 16  # 1 if the scenery casts no shadow on the vertex
JOINTS = slice(17, 21)  # only a skinned mesh has these last two
WEIGHTS = slice(21, 25)

OPEN_SKY = (0.0, 0.0, 0.0, 1.0)  # the LIGHT of a place with no lamps and no roof
WHITE = (1.0, 1.0, 1.0, 1.0)
PLASTER = (0.72, 0.68, 0.62)  # replaces plain white, which would show no shape in full sunlight
DARKEST_EMITTER = 0.02  # these two limit the lamplight that stands in for a dark material's emission
BRIGHTEST_EMISSION = 8.0

Flags: TypeAlias = NDArray[np.bool_]
Dissolvable: TypeAlias = Mapping[Primitive, Flags]
"""For each triangle of a primitive, whether it may dissolve. A primitive that is not listed never dissolves."""


class Style(NamedTuple):
    """The parts of a material that need a change of OpenGL state. Its colour does not, as it goes in the vertices."""

    defines: tuple[str, ...]  # these select the shader's variant
    texture: Texture | None
    cutoff: float  # with the define MASK, pixels whose alpha is below this are discarded
    casts_shadow: bool

    @property
    def is_opaque(self) -> bool:
        """Whether the surface hides everything behind it."""
        return "BLEND" not in self.defines and "MASK" not in self.defines

    @property
    def shadow_defines(self) -> tuple[str, ...]:
        """The defines for drawing into the shadow map, where the material matters only if it has holes."""
        return self.defines if "MASK" in self.defines else ()


def style_of(primitive: Primitive) -> Style:
    """Return the style that draws `primitive`."""
    material = primitive.material
    texture = material.texture if primitive.uvs is not None else None
    features = {
        "TEXTURED": texture is not None,
        "MASK": material.alpha_mode == "MASK",
        "BLEND": material.alpha_mode == "BLEND",
        "UNLIT": material.unlit,
        "UNBAKED": "_LIGHT" not in primitive.custom and primitive.joints is None and not material.unlit,
        "WATER": bool(material.extras.get("water")),
        "FOAM": bool(material.extras.get("foam")) and material.alpha_mode == "BLEND",
    }
    defines = tuple(name for name, is_on in features.items() if is_on)
    casts_shadow = not features["BLEND"] and bool(material.extras.get("shadow", True))
    return Style(defines, texture, material.alpha_cutoff, casts_shadow)


class TriangleSoup(NamedTuple):
    """The triangles of several primitives, which index one table of vertices."""

    vertices: NDArray[np.float32]  # a row for each vertex, laid out as COLUMNS
    triangles: NDArray[np.uint32]  # (n, 3)
    styles: list[Style]
    style_numbers: Indices  # for each triangle, an index into `styles`
    can_dissolve: Flags  # for each triangle

    def corners(self) -> Floats:
        """Return positions indexed [coordinate, corner, triangle]. numpy is fastest when the long axis is last."""
        positions = self.vertices[:, POSITION].T.copy()
        return positions.take(self.triangles.T, axis=1)


def scaled_normals(corners: Floats) -> Floats:
    """For `corners` from TriangleSoup.corners, return (3, n) normals whose lengths are twice the triangles' areas."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0], axis=0)


def lengths_of(vectors: Floats) -> Floats:
    """Return the length of each column of a (3, n) array."""
    lengths: Floats = np.sqrt((vectors * vectors).sum(axis=0))
    return lengths


class _Side(NamedTuple):
    """The front or the back of a primitive. Back faces are always culled, so a visible back is a reversed copy."""

    primitive: Primitive
    is_back: bool


def merge(primitives: Sequence[Primitive], dissolvable: Dissolvable) -> TriangleSoup:
    """Merge `primitives`, of which either all or none must be skinned."""
    sides = list(_sides(primitives))
    is_skinned = any(primitive.joints is not None for primitive in primitives)
    column_count = WEIGHTS.stop if is_skinned else JOINTS.start
    vertex_count = sum(len(side.primitive.positions) for side in sides)
    vertices = np.zeros((vertex_count, column_count), dtype=np.float32)

    number_of_style: dict[Style, int] = {}
    style_of_side = []
    triangles = [np.zeros((0, 3), np.uint32)]  # these two start with an empty array, in case there are no sides
    can_dissolve = [np.zeros(0, np.bool_)]
    start = 0
    for primitive, is_back in sides:
        size = len(primitive.positions)
        rows = vertices[start : start + size]
        if is_back:
            rows[:] = vertices[start - size : start]  # the front comes just before
            rows[:, NORMAL] *= -1
            indices = primitive.triangles[:, ::-1]
        else:
            _fill_vertices(rows, primitive)
            indices = primitive.triangles
        triangles.append(indices.astype(np.uint32) + np.uint32(start))
        style_of_side.append(number_of_style.setdefault(style_of(primitive), len(number_of_style)))
        can_dissolve.append(dissolvable.get(primitive, np.zeros(len(indices), dtype=np.bool_)))
        start += size

    triangle_counts = [len(side.primitive.triangles) for side in sides]
    return TriangleSoup(
        vertices=vertices,
        triangles=np.concatenate(triangles),
        styles=list(number_of_style),
        style_numbers=np.repeat(np.array(style_of_side, np.int64), triangle_counts),
        can_dissolve=np.concatenate(can_dissolve),
    )


class SkinnedPiece(NamedTuple):
    """Part of a skinned mesh that uses few enough joints for one draw call."""

    vertices: Floats  # their JOINTS columns index `joints`
    triangles: Indices
    joints: Indices  # the joints' numbers in the whole mesh


def split_by_joints(vertices: Floats, triangles: Indices, max_joints: int) -> Iterator[SkinnedPiece]:
    """Halve the skinned `triangles` repeatedly, until no piece uses more than `max_joints` joints."""
    joints = vertices[:, JOINTS].astype(np.int64)
    joints = np.where(vertices[:, WEIGHTS] > 0, joints, joints[:, :1])  # a joint with no weight is not counted
    pending = [triangles]
    while pending:
        piece = pending.pop()
        used_vertices, local_triangles = np.unique(piece, return_inverse=True)
        used_joints, local_joints = np.unique(joints[used_vertices], return_inverse=True)
        if len(used_joints) <= max_joints:
            local_vertices = vertices[used_vertices]
            local_vertices[:, JOINTS] = local_joints.reshape(-1, 4)
            yield SkinnedPiece(local_vertices, local_triangles.reshape(-1, 3), used_joints)
        else:
            main_joints = joints[piece[:, 0], 0]
            pending += np.array_split(piece[np.argsort(main_joints, kind="stable")], 2)


def _sides(primitives: Sequence[Primitive]) -> Iterator[_Side]:
    for primitive in primitives:
        if len(primitive.triangles) == 0:
            continue
        yield _Side(primitive, is_back=False)
        if _shows_both_sides(primitive.material):
            yield _Side(primitive, is_back=True)


def _shows_both_sides(material: Material) -> bool:
    """A mesh with no material often has inconsistent winding, which would make parts of a floor invisible."""
    is_default = not material.name and material.texture is None
    return material.double_sided or is_default


def _fill_vertices(rows: Floats, primitive: Primitive) -> None:
    rows[:, POSITION] = primitive.positions
    rows[:, NORMAL] = primitive.normals
    if primitive.uvs is not None:
        rows[:, UV] = primitive.uvs
    _fill_colours(rows, primitive)
    _fill_light(rows, primitive)
    if primitive.joints is not None and primitive.weights is not None:
        strongest_four = np.argsort(-primitive.weights, axis=1, kind="stable")[:, :4]
        weights = np.take_along_axis(primitive.weights, strongest_four, axis=1)
        rows[:, JOINTS] = np.take_along_axis(primitive.joints, strongest_four, axis=1)
        rows[:, WEIGHTS] = weights / weights.sum(axis=1, keepdims=True)


def _fill_colours(rows: Floats, primitive: Primitive) -> None:
    material = primitive.material
    if primitive.colours is not None:
        rows[:, COLOUR] = primitive.colours * material.colour
        return
    rows[:, COLOUR] = material.colour
    if material.colour == WHITE and material.texture is None and not material.unlit:
        rows[:, RGB] = PLASTER


def _fill_light(rows: Floats, primitive: Primitive) -> None:
    material = primitive.material
    baked = primitive.custom.get("_LIGHT")
    if baked is not None and baked.shape[1:] == (4,):
        rows[:, LIGHT] = baked
    else:
        rows[:, LIGHT] = OPEN_SKY
    if baked is None and primitive.joints is None:
        # Without baked light, everything in shade would have one tone. These weights give each direction its own.
        normals = primitive.normals
        rows[:, SKY_FRACTION] = 0.72 + normals @ np.array([0.2, 0.1, -0.08]) + 0.16 * np.abs(normals[:, 2])
    if any(material.emissive):
        # The shader multiplies lamplight by the colour, so emission is divided by the colour first.
        emission = np.divide(material.emissive, np.maximum(material.colour[:3], DARKEST_EMITTER))
        rows[:, LAMPLIGHT] += np.minimum(emission, BRIGHTEST_EMISSION)
