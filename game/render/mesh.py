"""Triangles in vertex buffers."""

from __future__ import annotations

import ctypes
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL
from OpenGL.raw.GL.VERSION.GL_1_1 import glDrawElements
from OpenGL.raw.GL.VERSION.GL_1_4 import glMultiDrawElements
from OpenGL.raw.GL.VERSION.GL_2_0 import glVertexAttribPointer

from game.formats.gltf.model import Floats, Indices, Primitive, Texture
from game.render.batching import (
    COLUMNS,
    Dissolvable,
    Style,
    merge,
    merge_flags,
    split_by_joints,
    split_in_space,
    style_of,
)
from game.render.clearing import Clearing
from game.render.textures import upload_texture
from game.vec3 import Vec3

_INTS, _POINTERS = ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_void_p)


class Buffers:
    """A table of vertices, whose columns are the first few of COLUMNS, and a list of triangles."""

    bound: ClassVar[Buffers | None] = None

    def __init__(self, vertices: Floats, triangles: Indices) -> None:
        Buffers.bound = None
        self._vertices, self._triangles = (int(name) for name in GL.glGenBuffers(2))
        self._width = vertices.shape[1]
        self.refill(vertices)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._triangles)
        GL.glBufferData(GL.GL_ELEMENT_ARRAY_BUFFER, np.ascontiguousarray(triangles, np.uint32), GL.GL_STATIC_DRAW)

    def refill(self, vertices: Floats) -> None:
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
        GL.glBufferData(GL.GL_ARRAY_BUFFER, np.ascontiguousarray(vertices, np.float32), GL.GL_STATIC_DRAW)

    def bind(self) -> None:
        if Buffers.bound is self:
            return
        Buffers.bound = self
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._triangles)
        column = 0
        for location, size in enumerate(COLUMNS.values()):
            if column < self._width:
                GL.glEnableVertexAttribArray(location)
                glVertexAttribPointer(location, size, GL.GL_FLOAT, False, 4 * self._width, ctypes.c_void_p(4 * column))
            else:
                GL.glDisableVertexAttribArray(location)
            column += size

    def delete(self) -> None:
        GL.glDeleteBuffers(2, [self._vertices, self._triangles])


def draw_triangles(first: int, count: int) -> None:
    glDrawElements(GL.GL_TRIANGLES, 3 * count, GL.GL_UNSIGNED_INT, ctypes.c_void_p(12 * first))


def unbind_buffers() -> None:
    Buffers.bound = None
    for location in range(len(COLUMNS)):
        GL.glDisableVertexAttribArray(location)
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, 0)
    GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, 0)


class Run(NamedTuple):
    """Triangles of one style that lie together in the buffer."""

    style: Style
    texture: int
    first: int
    triangles: int
    joints: Indices | None  # which rows of the palette it needs, if it is skinned
    can_dissolve: bool

    def draw(self) -> None:
        draw_triangles(self.first, self.triangles)


class Batch(NamedTuple):
    """Several runs of one style, drawn by one call."""

    style: Style
    texture: int
    offsets: NDArray[np.uintp]  # in bytes
    counts: NDArray[np.int32]  # of indices
    joints: None = None

    def draw(self) -> None:
        counts, offsets = self.counts.ctypes.data_as(_INTS), self.offsets.ctypes.data_as(_POINTERS)
        glMultiDrawElements(GL.GL_TRIANGLES, counts, GL.GL_UNSIGNED_INT, offsets, len(self.counts))


class Mesh:
    """Some primitives, all skinned or none, ready to draw."""

    def __init__(
        self, primitives: Sequence[Primitive], smooth: bool, most_joints: int, dissolvable: Dissolvable
    ) -> None:
        groups: dict[Style, list[Primitive]] = defaultdict(list)
        for primitive in primitives:
            if len(primitive.triangles):
                groups[style_of(primitive)].append(primitive)
        pictures = dict.fromkeys(style.texture for style in groups if style.texture)
        self._textures: dict[Texture | None, int] = {each: upload_texture(each, smooth) for each in pictures}
        self.runs: list[Run] = []
        tables: list[Floats] = []
        pieces, boxes = [np.zeros((0, 3), np.int64)], []
        vertex_count = triangle_count = 0
        # Water is last, as it is dear to shade and often lies under everything else.
        for style, members in sorted(groups.items(), key=lambda group: "WATER" in group[0].defines):
            merged = merge(members)
            skinned = members[0].joints is not None
            for table, triangles, joints in split_by_joints(*merged, most_joints) if skinned else [(*merged, None)]:
                parts = [(triangles, False)] if skinned else _split(table, triangles, merge_flags(members, dissolvable))
                for piece, can_dissolve in parts:
                    texture = self._textures.get(style.texture, 0)
                    self.runs.append(Run(style, texture, triangle_count, len(piece), joints, can_dissolve))
                    points = table[piece.ravel(), :3]
                    boxes.append((points.min(axis=0), points.max(axis=0)))
                    pieces.append(piece + vertex_count)
                    triangle_count += len(piece)
                tables.append(table)
                vertex_count += len(table)
        self.buffers = Buffers(np.concatenate(tables or [np.zeros((0, 0))]), np.concatenate(pieces))
        low, high = np.array(boxes).reshape(-1, 2, 3).transpose(1, 0, 2)
        self.centres, self.half_sizes = (high + low) / 2, (high - low) / 2
        self.radius = float(np.linalg.norm(np.maximum(-low, high), axis=1).max(initial=0.0))

        self.casts_shadow = any(style.casts_shadow for style in groups)
        self._can_dissolve = np.array([run.can_dissolve for run in self.runs], dtype=np.bool_)
        self.can_dissolve = bool(self._can_dissolve.any())
        self._boxes = np.hstack([self.centres, self.half_sizes, np.ones((len(self.runs), 1))])
        self._kinds = np.cumsum([0] + [a.style is not b.style for a, b in pairwise(self.runs)])
        self._offsets = np.array([12 * run.first for run in self.runs], dtype=np.uintp)
        self._counts = np.array([3 * run.triangles for run in self.runs], dtype=np.int32)

    def batches_in_view(self, planes: Floats, eye: Vec3, clearing: Clearing | None) -> list[Batch]:
        """Within each, the nearest run is first, so that the depth test spares what it hides.

        `planes` is (n, 4), facing inward. Runs that dissolve in the `clearing` get batches of their own.
        """
        tests = np.vstack([planes[:, :3].T, np.abs(planes[:, :3].T), planes[:, 3]])
        picks = ((self._boxes @ tests).min(axis=1, initial=np.inf) >= 0).nonzero()[0]
        if len(picks) == 0:
            return []
        gaps = np.maximum(np.abs(self.centres[picks] - eye) - self.half_sizes[picks], 0.0)
        distances = np.einsum("ij,ij->i", gaps, gaps)
        dissolves = self._can_dissolve[picks] & (clearing is not None)
        if clearing and len(some := picks[dissolves]):
            dissolves[dissolves] = clearing.reaches(eye, self.centres[some], self.half_sizes[some])
        groups = 2 * self._kinds[picks] + dissolves
        order = np.lexsort((distances, groups))
        picks, groups = picks[order], groups[order]
        offsets, counts, ends = self._offsets[picks], self._counts[picks], (np.diff(groups).nonzero()[0] + 1).tolist()
        return [
            Batch(style, run.texture, offsets[start:end], counts[start:end])
            for start, end in pairwise([0, *ends, len(picks)])
            for run in [self.runs[picks[start]]]
            for style in [run.style.dissolving() if groups[start] % 2 else run.style]
        ]

    def dissolving_runs(self) -> list[Run]:
        return [run._replace(style=run.style.dissolving()) if run.can_dissolve else run for run in self.runs]

    def delete(self) -> None:
        self.buffers.delete()
        for texture in self._textures.values():
            GL.glDeleteTextures([texture])


def _split(vertices: Floats, triangles: Indices, can_dissolve: NDArray[np.bool_]) -> list[tuple[Indices, bool]]:
    """No run mixes triangles that can dissolve with those that cannot."""
    return [(run, flag) for flag in (False, True) for run in split_in_space(vertices, triangles[can_dissolve == flag])]
