"""Vertices and triangles on the graphics card."""

from __future__ import annotations

import ctypes
from typing import ClassVar

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION.GL_2_0 import glVertexAttribPointer

from game.formats.gltf.model import Floats, Indices
from game.render.batching import COLUMNS
from game.render.driver import has_extension, unwrapped

_ENUM, _INT, _POINTER = ctypes.c_uint, ctypes.c_int, ctypes.c_void_p
_draw_elements = unwrapped("glDrawElements", _ENUM, _INT, _ENUM, _POINTER)
_buffer_data = unwrapped("glBufferData", _ENUM, ctypes.c_ssize_t, _POINTER, _ENUM)
ARRAYS = "GL_ARB_vertex_array_object"  # which macOS lacks in OpenGL 2.1


class Buffers:
    """A table of vertices, whose columns are the first few of COLUMNS, and a list of triangles."""

    bound: ClassVar[Buffers | None] = None

    def __init__(self, vertices: Floats, triangles: Indices) -> None:
        self._vertices, self._triangles = (int(name) for name in GL.glGenBuffers(2))
        self._width = vertices.shape[1]
        self._array = int(GL.glGenVertexArrays(1)) if has_extension(ARRAYS) else 0  # which remembers the layout
        if self._array:
            GL.glBindVertexArray(self._array)
        self._describe_the_layout()
        Buffers.bound = self
        self.refill(vertices)
        self.refill_triangles(np.ascontiguousarray(triangles, np.uint32).tobytes(), GL.GL_STATIC_DRAW)
        unbind_buffers()

    def refill(self, vertices: Floats, usage: int = GL.GL_STATIC_DRAW) -> None:
        table = np.ascontiguousarray(vertices, np.float32)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
        _buffer_data(GL.GL_ARRAY_BUFFER, table.nbytes, table.ctypes.data, usage)

    def refill_triangles(self, indices: bytes, usage: int = GL.GL_STREAM_DRAW) -> None:
        self.bind()
        _buffer_data(GL.GL_ELEMENT_ARRAY_BUFFER, len(indices), indices, usage)

    def bind(self) -> None:
        if Buffers.bound is not self:
            Buffers.bound = self
            GL.glBindVertexArray(self._array) if self._array else self._describe_the_layout()

    def delete(self) -> None:
        unbind_buffers()
        GL.glDeleteBuffers(2, [self._vertices, self._triangles])
        if self._array:
            GL.glDeleteVertexArrays(1, [self._array])

    def _describe_the_layout(self) -> None:
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._triangles)
        column = 0
        for location, size in enumerate(COLUMNS.values()):
            if column < self._width:
                GL.glEnableVertexAttribArray(location)
                glVertexAttribPointer(location, size, GL.GL_FLOAT, False, 4 * self._width, _POINTER(4 * column))
            else:
                GL.glDisableVertexAttribArray(location)
            column += size


def draw_triangles(first: int, count: int) -> None:
    _draw_elements(GL.GL_TRIANGLES, 3 * count, GL.GL_UNSIGNED_INT, 12 * first)


def unbind_buffers() -> None:
    """ImGui draws from its own memory, which it cannot do while buffers are bound."""
    Buffers.bound = None
    if has_extension(ARRAYS):
        GL.glBindVertexArray(0)
    else:
        for location in range(len(COLUMNS)):
            GL.glDisableVertexAttribArray(location)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, 0)
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, 0)
