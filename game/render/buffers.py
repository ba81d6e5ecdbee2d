"""Vertex and index buffers: vertices and triangles in the graphics driver's memory."""

from __future__ import annotations

import ctypes
from typing import ClassVar

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION.GL_2_0 import glVertexAttribPointer

from game.formats.gltf.model import Floats, Indices
from game.render.batching import COLUMNS
from game.render.driver import has_extension, raw_function

FLOAT_BYTES = 4
TRIANGLE_BYTES = 12  # three 32-bit indices
VERTEX_ARRAY_EXTENSION = "GL_ARB_vertex_array_object"  # macOS lacks it in OpenGL 2.1

_draw_elements = raw_function("glDrawElements", ctypes.c_uint, ctypes.c_int, ctypes.c_uint, ctypes.c_void_p)
_buffer_data = raw_function("glBufferData", ctypes.c_uint, ctypes.c_ssize_t, ctypes.c_void_p, ctypes.c_uint)


class Buffers:
    """A vertex buffer and an index buffer that are drawn together."""

    bound: ClassVar[Buffers | None] = None  # remembered so that binding the same buffers again costs nothing

    def __init__(self, vertices: Floats, triangles: Indices) -> None:
        """Upload (n, 3) `triangles` and a table of `vertices`, whose columns are the first few of COLUMNS."""
        vertex_buffer, index_buffer = GL.glGenBuffers(2)
        self._vertex_buffer = int(vertex_buffer)
        self._index_buffer = int(index_buffer)
        self._floats_per_vertex = vertices.shape[1]
        self._vertex_array = 0  # a vertex array object remembers the layout. It is 0 if the driver has none
        if has_extension(VERTEX_ARRAY_EXTENSION):
            self._vertex_array = int(GL.glGenVertexArrays(1))
            GL.glBindVertexArray(self._vertex_array)
        self._describe_layout()
        Buffers.bound = self
        self.set_vertices(vertices)
        self.set_triangles(np.ascontiguousarray(triangles, np.uint32).tobytes(), GL.GL_STATIC_DRAW)
        unbind_buffers()

    def set_vertices(self, vertices: Floats, usage: int = GL.GL_STATIC_DRAW) -> None:
        """Replace the vertices with others that have the same columns."""
        table = np.ascontiguousarray(vertices, np.float32)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertex_buffer)
        _buffer_data(GL.GL_ARRAY_BUFFER, table.nbytes, table.ctypes.data, usage)

    def set_triangles(self, indices: bytes, usage: int = GL.GL_STREAM_DRAW) -> None:
        """Replace the triangles, each of which is three 32-bit `indices`. This leaves the buffers bound."""
        self.bind()
        _buffer_data(GL.GL_ELEMENT_ARRAY_BUFFER, len(indices), indices, usage)

    def bind(self) -> None:
        """Make these the buffers that `draw_triangles` reads."""
        if Buffers.bound is self:
            return
        Buffers.bound = self
        if self._vertex_array:
            GL.glBindVertexArray(self._vertex_array)
        else:
            self._describe_layout()

    def delete(self) -> None:
        """Free the driver's memory."""
        unbind_buffers()
        GL.glDeleteBuffers(2, [self._vertex_buffer, self._index_buffer])
        if self._vertex_array:
            GL.glDeleteVertexArrays(1, [self._vertex_array])

    def _describe_layout(self) -> None:
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertex_buffer)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._index_buffer)
        stride = FLOAT_BYTES * self._floats_per_vertex
        column = 0
        for location, size in enumerate(COLUMNS.values()):
            if column < self._floats_per_vertex:
                offset = ctypes.c_void_p(FLOAT_BYTES * column)
                GL.glEnableVertexAttribArray(location)
                glVertexAttribPointer(location, size, GL.GL_FLOAT, False, stride, offset)
            else:
                GL.glDisableVertexAttribArray(location)
            column += size


def draw_triangles(first: int, count: int) -> None:
    """Draw `count` triangles of the bound buffers, starting with triangle number `first`."""
    _draw_elements(GL.GL_TRIANGLES, 3 * count, GL.GL_UNSIGNED_INT, TRIANGLE_BYTES * first)


def unbind_buffers() -> None:
    """Leave no buffers bound. ImGui draws from its own memory, which it cannot do while any are."""
    Buffers.bound = None
    if has_extension(VERTEX_ARRAY_EXTENSION):
        GL.glBindVertexArray(0)
    else:
        for location in range(len(COLUMNS)):
            GL.glDisableVertexAttribArray(location)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, 0)
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, 0)
