"""Triangles in vertex buffers."""

from __future__ import annotations

import ctypes
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION.GL_1_1 import glDrawElements
from OpenGL.raw.GL.VERSION.GL_2_0 import glVertexAttribPointer

from game.formats.gltf.model import Floats, Indices, Primitive, Texture
from game.render.batching import COLUMNS, Style, merge, split_by_joints, split_in_space, style_of
from game.render.textures import upload_texture


class Buffers:
    """A table of vertices, whose columns are the first few of COLUMNS, and a list of triangles."""

    def __init__(self, vertices: Floats, triangles: Indices) -> None:
        self._vertices, self._triangles = (int(name) for name in GL.glGenBuffers(2))
        self._width = vertices.shape[1]
        self.refill(vertices)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._triangles)
        GL.glBufferData(GL.GL_ELEMENT_ARRAY_BUFFER, np.ascontiguousarray(triangles, np.uint32), GL.GL_STATIC_DRAW)

    def refill(self, vertices: Floats) -> None:
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
        GL.glBufferData(GL.GL_ARRAY_BUFFER, np.ascontiguousarray(vertices, np.float32), GL.GL_STATIC_DRAW)

    def bind(self) -> None:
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
    for location in range(len(COLUMNS)):
        GL.glDisableVertexAttribArray(location)
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, 0)
    GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, 0)


class Run(NamedTuple):
    """Triangles that are drawn by one call."""

    style: Style
    texture: int
    first: int
    triangles: int
    joints: Indices | None  # which rows of the palette it needs, if it is skinned


class Mesh:
    """Some primitives, all skinned or none, ready to draw."""

    def __init__(self, primitives: Sequence[Primitive], smooth: bool, most_joints: int) -> None:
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
        for style, members in groups.items():
            merged = merge(members)
            skinned = members[0].joints is not None
            for table, triangles, joints in split_by_joints(*merged, most_joints) if skinned else [(*merged, None)]:
                for piece in [triangles] if skinned else split_in_space(table, triangles):
                    self.runs.append(
                        Run(style, self._textures.get(style.texture, 0), triangle_count, len(piece), joints)
                    )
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

    def runs_in_view(self, planes: Floats, eye: Sequence[float]) -> list[Run]:
        """Nearest first, so that the depth test spares the hidden pixels. `planes` is (n, 4), facing inward."""
        inside = self.centres @ planes[:, :3].T + self.half_sizes @ np.abs(planes[:, :3].T) + planes[:, 3] >= 0
        picks = inside.all(axis=1).nonzero()[0]
        offsets = self.centres[picks] - eye
        return [self.runs[pick] for pick in picks[np.einsum("ij,ij->i", offsets, offsets).argsort()].tolist()]

    def delete(self) -> None:
        self.buffers.delete()
        for texture in self._textures.values():
            GL.glDeleteTextures([texture])
