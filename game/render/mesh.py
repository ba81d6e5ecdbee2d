"""A movable mesh, uploaded and ready to draw. It moves either rigidly or by skinning, where vertices follow joints."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats, Indices, Primitive
from game.maths.functions import OURS, Functions
from game.maths.transform import Transform, gl_matrix
from game.render.batching import JOINTS, POSITION, WEIGHTS, Dissolvable, Style, TriangleSoup, merge, split_by_joints
from game.render.buffers import Buffers
from game.render.textures import Textures
from game.vec3 import Vec3

SHADOW_DETAIL = 1 / 48  # as a fraction of a skinned mesh's size. Its shadow is too soft to show anything finer
SMALLEST_CELL = 1e-9  # avoids a division by zero if all of a mesh's vertices coincide


class Sphere(NamedTuple):
    """A bounding sphere."""

    centre: Vec3
    radius: float


class DrawCall(NamedTuple):
    """A range of triangles in an index buffer that are all drawn with the same shader and texture."""

    defines: tuple[str, ...]  # these select the shader's variant
    texture: int  # OpenGL's name for it, or 0
    cutoff: float  # with the define MASK, pixels whose alpha is below this are discarded
    first_triangle: int
    triangle_count: int
    joints: Indices | None = None  # for a skinned mesh, the rows of the palette that these triangles use


class DrawLists:
    """Draw calls, sorted by the pass that draws them."""

    def __init__(self) -> None:
        self.opaque: list[DrawCall] = []
        self.dissolving: list[DrawCall] = []
        self.blended: list[DrawCall] = []

    def add(self, call: DrawCall) -> None:
        """Append `call` to the list for its pass."""
        if "BLEND" in call.defines:
            self.blended.append(call)
        elif "DISSOLVE" in call.defines:
            self.dissolving.append(call)
        else:
            self.opaque.append(call)


class Mesh:
    """The buffers and draw calls of some primitives, of which either all or none must be skinned."""

    def __init__(
        self, primitives: Sequence[Primitive], textures: Textures, max_joints: int, dissolvable: Dissolvable
    ) -> None:
        soup = merge(primitives, dissolvable)
        self.calls = DrawLists()
        self.calls_in_dissolve_zone = DrawLists()  # the same triangles, with a dissolving shader where that is allowed
        self.shadow_calls: list[DrawCall] = []
        self.can_dissolve = False
        self.radius = float(np.linalg.norm(soup.vertices[:, POSITION], axis=1).max(initial=0.0))  # about its origin
        self._textures = textures
        self._styles = soup.styles
        self._joint_boxes = _joint_boxes(soup.vertices) if _is_skinned(soup) else None
        self._cached_transform: Transform | None = None
        self._cached_matrix: Floats = np.zeros(16, np.float32)
        self.buffers = self._upload(soup, max_joints)

    def model_matrix(self, transform: Transform, functions: Functions) -> Floats:
        """Return `transform` as 16 column-major floats. The result is reused while the mesh stays still."""
        if functions is not OURS:  # a student may edit their functions at any moment, so nothing is reused
            return gl_matrix(transform, functions)
        if transform is not self._cached_transform:
            self._cached_transform = transform
            self._cached_matrix = gl_matrix(transform)
        return self._cached_matrix

    def posed_bounding_sphere(self, palette: Floats) -> Sphere:
        """Return a sphere, in the mesh's own space, that contains a skinned mesh posed by `palette`.

        A posed vertex is a weighted mean of points in its joints' boxes, so it lies within the bounds of those boxes.
        """
        assert self._joint_boxes, "the mesh is not skinned"
        posed_boxes = palette.take(self._joint_boxes.joints, axis=0) @ self._joint_boxes.corners
        corners = posed_boxes.swapaxes(0, 1).reshape(3, -1)
        low = Vec3(*corners.min(axis=1).tolist())
        high = Vec3(*corners.max(axis=1).tolist())
        return Sphere((low + high) * 0.5, math.dist(low, high) / 2)

    def delete(self) -> None:
        """Free the buffers, and any textures that no other mesh uses."""
        self.buffers.delete()
        self._textures.release(self._styles)

    def _upload(self, soup: TriangleSoup, max_joints: int) -> Buffers:
        """Fill in the lists of draw calls, and return the buffers that they refer to."""
        texture_names = self._textures.acquire(soup.styles)
        builder = _BufferBuilder()
        if not _is_skinned(soup):
            builder.add_vertices(soup.vertices)  # all batches share them
        for batch in _batches(soup, max_joints):
            style = batch.style
            if batch.joints is not None:
                builder.add_vertices(batch.vertices)
            first = builder.add_triangles(batch.triangles)
            defines = (*style.defines, "SHADOW_LOOKUP")
            call = DrawCall(defines, texture_names[style], style.cutoff, first, len(batch.triangles), batch.joints)
            self.calls.add(call)

            if batch.can_dissolve:
                self.can_dissolve = True
                self.calls_in_dissolve_zone.add(call._replace(defines=(*defines, "DISSOLVE")))
            else:
                self.calls_in_dissolve_zone.add(call)

            if style.casts_shadow:
                shadow_call = call._replace(defines=style.shadow_defines)
                if batch.joints is not None and style.is_opaque:
                    mesh_size = np.ptp(soup.vertices[:, POSITION], axis=0).max()
                    simplified = _simplify(batch.vertices, batch.triangles, mesh_size)
                    shadow_call = shadow_call._replace(
                        first_triangle=builder.add_triangles(simplified), triangle_count=len(simplified)
                    )
                self.shadow_calls.append(shadow_call)
        return builder.upload()


class _BufferBuilder:
    """Collects tables of vertices and lists of triangles, to be uploaded as one buffer of each."""

    def __init__(self) -> None:
        self._vertex_tables: list[Floats] = []
        self._triangle_lists: list[Indices] = [np.zeros((0, 3), np.uint32)]

    def add_vertices(self, vertices: Floats) -> None:
        """Append a table of vertices."""
        self._vertex_tables.append(vertices)

    def add_triangles(self, triangles: Indices) -> int:
        """Append triangles that index the latest table of vertices. Return the index of the first of them."""
        first_vertex = sum(len(table) for table in self._vertex_tables[:-1])
        first_triangle = sum(len(earlier) for earlier in self._triangle_lists)
        self._triangle_lists.append(triangles + first_vertex)
        return first_triangle

    def upload(self) -> Buffers:
        """Return buffers that hold everything that was added."""
        return Buffers(np.concatenate(self._vertex_tables), np.concatenate(self._triangle_lists))


class _Batch(NamedTuple):
    """Triangles that one draw call can draw."""

    style: Style
    can_dissolve: bool
    vertices: Floats
    triangles: Indices
    joints: Indices | None


class _JointBoxes(NamedTuple):
    """For each joint that moves any vertex, a box around the vertices that it moves."""

    joints: Indices  # (n,)
    corners: Floats  # (n, 4, 8): each corner is a column (x, y, z, 1)


def _is_skinned(soup: TriangleSoup) -> bool:
    has_joint_columns = soup.vertices.shape[1] > JOINTS.start
    return has_joint_columns and len(soup.triangles) > 0


def _batches(soup: TriangleSoup, max_joints: int) -> Iterator[_Batch]:
    for style_number, style in enumerate(soup.styles):
        for can_dissolve in (False, True):
            triangles = soup.triangles[(soup.style_numbers == style_number) & (soup.can_dissolve == can_dissolve)]
            if len(triangles) == 0:
                continue
            if _is_skinned(soup):  # a skinned mesh never dissolves
                for piece in split_by_joints(soup.vertices, triangles, max_joints):
                    yield _Batch(style, False, piece.vertices, piece.triangles, piece.joints)
            else:
                yield _Batch(style, can_dissolve, soup.vertices, triangles, None)


def _simplify(vertices: Floats, triangles: Indices, mesh_size: float) -> Indices:
    """Return fewer triangles with roughly the same shape, found by vertex clustering.

    Vertices that lie in one cell of a grid and have the same main joint are merged. Collapsed triangles are dropped.
    """
    cell_size = max(mesh_size * SHADOW_DETAIL, SMALLEST_CELL)
    x, y, z = np.floor(vertices[:, POSITION].T / cell_size).astype(np.int64) & 0xFFF
    main_joints = vertices[:, JOINTS.start].astype(np.int64)
    keys = (main_joints << 36) + (x << 24) + (y << 12) + z  # 12 bits for each coordinate
    _, first_in_group, group_of_vertex = np.unique(keys, return_index=True, return_inverse=True)
    replacement_of_vertex = first_in_group[group_of_vertex]
    merged = replacement_of_vertex[triangles]
    a, b, c = merged.T
    kept: Indices = merged[(a != b) & (b != c) & (c != a)]
    return kept


def _joint_boxes(vertices: Floats) -> _JointBoxes:
    # List every pair of a vertex and a joint that moves it, sorted by joint.
    vertex_of_pair, slot_of_pair = (vertices[:, WEIGHTS] > 0).nonzero()
    joint_of_pair = vertices[vertex_of_pair, JOINTS.start + slot_of_pair].astype(np.int64)
    order = joint_of_pair.argsort()
    joints, starts = np.unique(joint_of_pair[order], return_index=True)

    positions = vertices[vertex_of_pair[order], POSITION]
    points = np.column_stack([positions, np.ones(len(positions), np.float32)])
    lows = np.minimum.reduceat(points, starts)
    highs = np.maximum.reduceat(points, starts)
    takes_high = np.array([(*corner, False) for corner in itertools.product((False, True), repeat=3)]).T
    return _JointBoxes(joints, np.where(takes_high, highs[..., None], lows[..., None]))
