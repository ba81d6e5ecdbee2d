"""ImGui's triangles, kept in a display list: words that have not changed are drawn again by one call."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import NamedTuple

from OpenGL import GL
from OpenGL.raw.GL.VERSION import GL_1_1 as RAW

STRIDE, UV, COLOUR = 20, 8, 16  # bytes in one of ImGui's vertices, and where its parts are


class Triangles(NamedTuple):
    """`vertices` and `indices` are addresses."""

    texture: int
    vertices: int
    indices: int
    length: int
    index_bytes: int


class Sticker:
    def __init__(self, batches: Sequence[Triangles], size: tuple[int, int]) -> None:
        self._list = int(GL.glGenLists(1)) if batches else 0
        if self._list:
            GL.glPushClientAttrib(GL.GL_CLIENT_VERTEX_ARRAY_BIT)
            GL.glNewList(self._list, GL.GL_COMPILE)
            _draw(batches, size)
            GL.glEndList()
            GL.glPopClientAttrib()

    def draw(self, x: float = 0.0, y: float = 0.0, degrees: float = 0.0) -> None:
        """Turned clockwise about its top left, and then moved right and down, in pixels."""
        if self._list:
            GL.glLoadIdentity()
            if x or y:
                GL.glTranslatef(x, y, 0.0)
            if degrees:
                GL.glRotatef(degrees, 0.0, 0.0, 1.0)
            GL.glCallList(self._list)

    def delete(self) -> None:
        if self._list:
            GL.glDeleteLists(self._list, 1)


def _draw(batches: Sequence[Triangles], size: tuple[int, int]) -> None:
    GL.glPushAttrib(GL.GL_ENABLE_BIT | GL.GL_VIEWPORT_BIT)
    GL.glViewport(0, 0, *size)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    GL.glOrtho(0, size[0], size[1], 0, -1, 1)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    for switch in (GL.GL_DEPTH_TEST, GL.GL_CULL_FACE, GL.GL_SCISSOR_TEST):
        GL.glDisable(switch)
    for switch in (GL.GL_BLEND, GL.GL_TEXTURE_2D):
        GL.glEnable(switch)
    GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
    for array in (GL.GL_VERTEX_ARRAY, GL.GL_TEXTURE_COORD_ARRAY, GL.GL_COLOR_ARRAY):
        GL.glEnableClientState(array)
    for batch in batches:
        GL.glBindTexture(GL.GL_TEXTURE_2D, batch.texture)
        RAW.glVertexPointer(2, GL.GL_FLOAT, STRIDE, ctypes.c_void_p(batch.vertices))
        RAW.glTexCoordPointer(2, GL.GL_FLOAT, STRIDE, ctypes.c_void_p(batch.vertices + UV))
        RAW.glColorPointer(4, GL.GL_UNSIGNED_BYTE, STRIDE, ctypes.c_void_p(batch.vertices + COLOUR))
        kind = GL.GL_UNSIGNED_INT if batch.index_bytes == 4 else GL.GL_UNSIGNED_SHORT
        RAW.glDrawElements(GL.GL_TRIANGLES, batch.length, kind, ctypes.c_void_p(batch.indices))
    GL.glBindTexture(GL.GL_TEXTURE_2D, 0)
    GL.glPopAttrib()
