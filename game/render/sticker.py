"""ImGui's triangles, kept in a display list: words that have not changed are drawn again by one call."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION import GL_1_1 as RAW

from game.render.canvas import Canvas
from game.render.driver import accepts, has_framebuffers
from game.render.framebuffer import Framebuffer

STRIDE, UV, COLOUR = 20, 8, 16  # bytes in one of ImGui's vertices, and where its parts are


class Triangles(NamedTuple):
    """`vertices` and `indices` are addresses."""

    texture: int
    vertices: int
    indices: int
    length: int
    index_bytes: int


class Sticker:
    def __init__(self, batches: Sequence[Triangles], size: tuple[int, int], is_fixed: bool = False) -> None:
        """One that `is_fixed` in place is kept as pixels, since thin triangles are slow on a software renderer."""
        self._list, self._pixels = int(GL.glGenLists(1)) if batches else 0, None
        if not self._list:
            return
        GL.glPushClientAttrib(GL.GL_CLIENT_VERTEX_ARRAY_BIT)
        with _recording(self._list, size):
            _draw(batches)
        GL.glPopClientAttrib()
        if is_fixed and has_framebuffers():
            bands = _bands(batches, size)
            self._pixels = Framebuffer((size[0], max(1, sum(bottom - top for _, top, _, bottom in bands))))
            if accepts(self._pixels.allocate):
                self._flatten(self._pixels, bands, size)
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)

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
        if self._pixels:
            self._pixels.delete()

    def _flatten(self, pixels: Framebuffer, bands: list[list[int]], size: tuple[int, int]) -> None:
        """The bands are stacked with no gaps between them."""
        width, height = pixels.size
        rows = list(accumulate((bottom - top for _, top, _, bottom in bands), initial=0))
        GL.glClearColor(0.0, 0.0, 0.0, 0.0)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        GL.glEnable(GL.GL_SCISSOR_TEST)
        for (_, top, _, bottom), row in zip(bands, rows, strict=False):
            GL.glScissor(0, row, width, bottom - top)
            self.draw(0.0, size[1] - bottom - row)
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glBindTexture(GL.GL_TEXTURE_2D, pixels.texture)
        for when in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
            GL.glTexParameteri(GL.GL_TEXTURE_2D, when, GL.GL_NEAREST)
        with _recording(self._list, size):
            GL.glBindTexture(GL.GL_TEXTURE_2D, pixels.texture)
            GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
            GL.glColor4f(1.0, 1.0, 1.0, 1.0)
            GL.glBegin(GL.GL_QUADS)
            for (left, top, right, bottom), row in zip(bands, rows, strict=False):
                for x, y in ((left, top), (right, top), (right, bottom), (left, bottom)):
                    GL.glTexCoord2f(x / width, (row + bottom - y) / height)
                    GL.glVertex2f(x, y)
            GL.glEnd()


def _bands(batches: Sequence[Triangles], size: tuple[int, int]) -> list[list[int]]:
    """Rectangles, one below another, that cover the triangles."""
    corners = np.concatenate([_corners(each) for each in batches])
    boxes = np.hstack([np.floor(corners.min(axis=1)), np.ceil(corners.max(axis=1))]).clip(0, size * 2)
    boxes = boxes[boxes[:, 1].argsort()]
    starts = np.append(True, boxes[1:, 1] > np.maximum.accumulate(boxes[:-1, 3])).nonzero()[0]
    bands = np.hstack([np.minimum.reduceat(boxes[:, :2], starts), np.maximum.reduceat(boxes[:, 2:], starts)])
    return list(bands.astype(int).tolist())


def _corners(batch: Triangles) -> np.ndarray:
    indices = np.frombuffer(ctypes.string_at(batch.indices, batch.length * batch.index_bytes), f"u{batch.index_bytes}")
    vertices = np.frombuffer(ctypes.string_at(batch.vertices, (int(indices.max()) + 1) * STRIDE), np.float32)
    return vertices.reshape(-1, STRIDE // 4)[indices.reshape(-1, 3), :2]


@contextmanager
def _recording(name: int, size: tuple[int, int]) -> Iterator[None]:
    GL.glNewList(name, GL.GL_COMPILE)
    GL.glPushAttrib(GL.GL_ENABLE_BIT | GL.GL_VIEWPORT_BIT)
    GL.glViewport(0, 0, *size)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    GL.glOrtho(0, size[0], size[1], 0, -1, 1)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    for switch in (GL.GL_DEPTH_TEST, GL.GL_CULL_FACE):
        GL.glDisable(switch)
    for switch in (GL.GL_BLEND, GL.GL_TEXTURE_2D):
        GL.glEnable(switch)
    yield
    GL.glBindTexture(GL.GL_TEXTURE_2D, 0)
    GL.glPopAttrib()
    GL.glEndList()


def _draw(batches: Sequence[Triangles]) -> None:
    GL.glBlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
    for array in (GL.GL_VERTEX_ARRAY, GL.GL_TEXTURE_COORD_ARRAY, GL.GL_COLOR_ARRAY):
        GL.glEnableClientState(array)
    for batch in batches:
        GL.glBindTexture(GL.GL_TEXTURE_2D, batch.texture)
        RAW.glVertexPointer(2, GL.GL_FLOAT, STRIDE, ctypes.c_void_p(batch.vertices))
        RAW.glTexCoordPointer(2, GL.GL_FLOAT, STRIDE, ctypes.c_void_p(batch.vertices + UV))
        RAW.glColorPointer(4, GL.GL_UNSIGNED_BYTE, STRIDE, ctypes.c_void_p(batch.vertices + COLOUR))
        kind = GL.GL_UNSIGNED_INT if batch.index_bytes == 4 else GL.GL_UNSIGNED_SHORT
        RAW.glDrawElements(GL.GL_TRIANGLES, batch.length, kind, ctypes.c_void_p(batch.indices))
