"""Caching what ImGui draws, so that text which has not changed is drawn again with one call.

Positions are in pixels from the window's top left corner, as in ImGui.
"""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION import GL_1_1 as RAW_GL

from game.formats.gltf.model import Floats
from game.render.buffers import FLOAT_BYTES
from game.render.canvas import Canvas
from game.render.driver import accepts, has_framebuffers
from game.render.framebuffer import Framebuffer, Size

# The layout of one of ImGui's vertices, which starts with x and y.
VERTEX_BYTES = 20
UV_OFFSET = 8
COLOUR_OFFSET = 16


class Triangles(NamedTuple):
    """One of ImGui's draw commands, whose vertices and indices are in ImGui's own memory."""

    texture: int
    vertex_address: int
    index_address: int
    index_count: int
    bytes_per_index: int


class _Band(NamedTuple):
    """A rectangle of the window that has something drawn in it, and where it is stored in a sticker's texture."""

    left: int
    top: int
    right: int
    bottom: int
    texture_row: int  # the row that holds its bottom edge

    @property
    def height(self) -> int:
        """Its height in pixels."""
        return self.bottom - self.top


class Sticker:
    """A piece of the interface, recorded in an OpenGL display list so that it can be drawn many times."""

    def __init__(self, batches: Sequence[Triangles], size: Size, is_fixed: bool = False) -> None:
        """Record `batches` for a window of `size` pixels.

        A sticker that `is_fixed` must never be moved. It is kept as a texture, because the many thin triangles of text
        are slow on a software renderer.
        """
        self._display_list = 0  # 0 if there is nothing to draw
        self._framebuffer: Framebuffer | None = None  # holds a fixed sticker's texture
        if not batches:
            return
        self._display_list = int(GL.glGenLists(1))
        GL.glPushClientAttrib(GL.GL_CLIENT_VERTEX_ARRAY_BIT)
        with _recording(self._display_list, size):
            _draw_batches(batches)
        GL.glPopClientAttrib()
        if is_fixed and has_framebuffers():
            self._convert_to_texture(_bands(batches, size), size)

    def draw(self, x: float = 0.0, y: float = 0.0, degrees: float = 0.0) -> None:
        """Draw the sticker, rotated clockwise about its top left corner, then moved `x` pixels right and `y` down."""
        if not self._display_list:
            return
        GL.glLoadIdentity()
        if x or y:
            GL.glTranslatef(x, y, 0.0)
        if degrees:
            GL.glRotatef(degrees, 0.0, 0.0, 1.0)
        GL.glCallList(self._display_list)

    def delete(self) -> None:
        """Free the driver's memory."""
        if self._display_list:
            GL.glDeleteLists(self._display_list, 1)
        if self._framebuffer:
            self._framebuffer.delete()

    def _convert_to_texture(self, bands: list[_Band], size: Size) -> None:
        """Draw the bands into a texture, and record the display list again as one rectangle for each band."""
        window_width, _ = size
        total_height = sum(band.height for band in bands)
        self._framebuffer = Framebuffer((window_width, max(1, total_height)))
        if accepts(self._framebuffer.allocate):
            self._draw_into_framebuffer(bands, size)
            GL.glBindTexture(GL.GL_TEXTURE_2D, self._framebuffer.texture)
            GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)
            GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MAG_FILTER, GL.GL_NEAREST)
            with _recording(self._display_list, size):
                _draw_bands(bands, self._framebuffer)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)

    def _draw_into_framebuffer(self, bands: list[_Band], size: Size) -> None:
        window_width, window_height = size
        GL.glClearColor(0.0, 0.0, 0.0, 0.0)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        GL.glEnable(GL.GL_SCISSOR_TEST)
        for band in bands:
            GL.glScissor(0, band.texture_row, window_width, band.height)
            self.draw(y=window_height - band.bottom - band.texture_row)
        GL.glDisable(GL.GL_SCISSOR_TEST)


def _bands(batches: Sequence[Triangles], size: Size) -> list[_Band]:
    """Rectangles, one below another, that cover all the triangles. The texture stores them with no gaps between."""
    corners = np.concatenate([_corners(batch) for batch in batches])
    top_lefts = np.floor(corners.min(axis=1)).clip(0, size)
    bottom_rights = np.ceil(corners.max(axis=1)).clip(0, size)
    downward = top_lefts[:, 1].argsort()
    top_lefts = top_lefts[downward]
    bottom_rights = bottom_rights[downward]

    # A new band starts at each triangle whose top is below all earlier triangles.
    lowest_so_far = np.maximum.accumulate(bottom_rights[:-1, 1])
    starts = np.append(True, top_lefts[1:, 1] > lowest_so_far).nonzero()[0]
    rectangles = np.hstack([np.minimum.reduceat(top_lefts, starts), np.maximum.reduceat(bottom_rights, starts)])

    bands = []
    texture_row = 0
    for left, top, right, bottom in rectangles.astype(int).tolist():
        bands.append(_Band(left, top, right, bottom, texture_row))
        texture_row += bottom - top
    return bands


def _corners(batch: Triangles) -> Floats:
    """The (n, 3, 2) positions of the triangles' corners."""
    index_data = ctypes.string_at(batch.index_address, batch.index_count * batch.bytes_per_index)
    indices = np.frombuffer(index_data, f"u{batch.bytes_per_index}")
    vertex_count = int(indices.max()) + 1
    vertex_data = ctypes.string_at(batch.vertex_address, vertex_count * VERTEX_BYTES)
    vertices = np.frombuffer(vertex_data, np.float32).reshape(-1, VERTEX_BYTES // FLOAT_BYTES)
    return vertices[indices.reshape(-1, 3), :2]


@contextmanager
def _recording(display_list: int, size: Size) -> Iterator[None]:
    """Record the enclosed calls in `display_list`, together with the state for drawing in 2D."""
    width, height = size
    GL.glNewList(display_list, GL.GL_COMPILE)
    GL.glPushAttrib(GL.GL_ENABLE_BIT | GL.GL_VIEWPORT_BIT)
    GL.glViewport(0, 0, width, height)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    GL.glOrtho(0, width, height, 0, -1, 1)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    GL.glDisable(GL.GL_DEPTH_TEST)
    GL.glDisable(GL.GL_CULL_FACE)
    GL.glEnable(GL.GL_BLEND)
    GL.glEnable(GL.GL_TEXTURE_2D)
    yield
    GL.glBindTexture(GL.GL_TEXTURE_2D, 0)
    GL.glPopAttrib()
    GL.glEndList()


def _draw_batches(batches: Sequence[Triangles]) -> None:
    # In a transparent framebuffer, this blending leaves colours that are premultiplied by their alpha.
    GL.glBlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glEnableClientState(GL.GL_TEXTURE_COORD_ARRAY)
    GL.glEnableClientState(GL.GL_COLOR_ARRAY)
    for batch in batches:
        address = batch.vertex_address
        index_type = GL.GL_UNSIGNED_INT if batch.bytes_per_index == 4 else GL.GL_UNSIGNED_SHORT
        GL.glBindTexture(GL.GL_TEXTURE_2D, batch.texture)
        RAW_GL.glVertexPointer(2, GL.GL_FLOAT, VERTEX_BYTES, ctypes.c_void_p(address))
        RAW_GL.glTexCoordPointer(2, GL.GL_FLOAT, VERTEX_BYTES, ctypes.c_void_p(address + UV_OFFSET))
        RAW_GL.glColorPointer(4, GL.GL_UNSIGNED_BYTE, VERTEX_BYTES, ctypes.c_void_p(address + COLOUR_OFFSET))
        RAW_GL.glDrawElements(GL.GL_TRIANGLES, batch.index_count, index_type, ctypes.c_void_p(batch.index_address))


def _draw_bands(bands: list[_Band], framebuffer: Framebuffer) -> None:
    texture_width, texture_height = framebuffer.size
    GL.glBindTexture(GL.GL_TEXTURE_2D, framebuffer.texture)
    GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)  # premultiplied alpha
    GL.glColor4f(1.0, 1.0, 1.0, 1.0)
    GL.glBegin(GL.GL_QUADS)
    for left, top, right, bottom, texture_row in bands:
        for x, y in ((left, top), (right, top), (right, bottom), (left, bottom)):
            GL.glTexCoord2f(x / texture_width, (texture_row + bottom - y) / texture_height)
            GL.glVertex2f(x, y)
    GL.glEnd()
