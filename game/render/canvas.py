"""Where a frame's pixels go: straight to the window, or first to a framebuffer that is multisampled or smaller."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.render.buffers import Buffers, draw_triangles, unbind_buffers
from game.render.driver import accepts, has_framebuffers, warn_of_fallback
from game.render.framebuffer import Framebuffer, Size
from game.render.program import Program
from game.render.sketch import Box

Pixels: TypeAlias = NDArray[np.uint8]


class Canvas:
    """The target that a frame is drawn in, with multisampling and dynamic resolution if the driver allows them."""

    window: ClassVar[int] = 0  # the framebuffer that receives finished pictures

    def __init__(self, samples: int, scale: float = 1.0) -> None:
        self.samples = samples  # for each pixel, or 0 for no multisampling
        self.size: Size = (0, 0)  # what is drawn
        self.window_size: Size = (0, 0)  # what is shown
        self.box: Box | None = None  # if it is set, no pixel of the window outside it changes
        self._scale = scale  # below 1, fewer pixels are drawn and then stretched
        self._chain: list[Framebuffer] = []  # drawing goes to the first. Each is copied to the next, then to the window

    @property
    def framebuffer(self) -> int:
        """OpenGL's name for the framebuffer to draw in."""
        return self._chain[0].id if self._chain else Canvas.window

    def fit(self, window_size: Size) -> None:
        """Reallocate the framebuffers if the window's size has changed."""
        if window_size != self.window_size:
            self.window_size = window_size
            self._allocate()

    def begin(self, window_size: Size) -> None:
        """Direct drawing to the canvas, and clear it to OpenGL's current clear colour."""
        self.fit(window_size)
        if self.framebuffer:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        box = None if self._chain else self.box  # only the window has pixels that must be kept
        with _scissor(box):
            GL.glClear(GL.GL_DEPTH_BUFFER_BIT | GL.GL_COLOR_BUFFER_BIT)

    def finish(self) -> None:
        """Copy the picture to the window, and direct drawing there."""
        if not self._chain:
            return
        picture = self._chain[0]
        if self.samples:
            resolved = self._chain[1]
            picture.copy_to(resolved.id)  # this averages each pixel's samples
            picture = resolved
        is_stretched = self.size != self.window_size
        if is_stretched:
            stretched = self._chain[-1]
            with _scissor(self._flipped_box()):
                self._stretch_and_flip(picture, stretched)
            picture = stretched
        with _scissor(self.box):
            picture.copy_to(Canvas.window, flip=is_stretched)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)

    def delete(self) -> None:
        """Free the framebuffers."""
        while self._chain:
            self._chain.pop().delete()

    def _flipped_box(self) -> Box | None:
        if self.box is None:
            return None
        left, bottom, width, height = self.box
        _, window_height = self.window_size
        return left, window_height - bottom - height, width, height

    def _stretch_and_flip(self, source: Framebuffer, target: Framebuffer) -> None:
        """Enlarge `source` into `target`, upside down, which is how a window's rows are stored.

        On Mesa's software renderer, this and a plain copy are four times as fast as one blit that does both.
        """
        program, quad = _stretch_program_and_quad()
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, target.id)
        GL.glViewport(0, 0, *self.window_size)
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_BLEND)
        GL.glBindTexture(GL.GL_TEXTURE_2D, source.texture)
        GL.glUseProgram(program.id)
        quad.bind()
        draw_triangles(0, 2)
        GL.glUseProgram(0)
        unbind_buffers()

    def _allocate(self) -> None:
        """Make the framebuffers. If the driver refuses, give up multisampling, and then dynamic resolution."""
        self.delete()
        width, height = self.window_size
        self.size = (max(1, round(width * self._scale)), max(1, round(height * self._scale)))
        if self.samples == 0 and self._scale == 1.0:
            return  # draw straight into the window
        if has_framebuffers() and self._try_to_make_chain():
            return
        if self.samples:
            warn_of_fallback("multisampling", "edges are not smoothed")
            self.samples = 0
        else:
            warn_of_fallback("a framebuffer", "the picture is always drawn at full size")
            self._scale = 1.0
        self._allocate()

    def _try_to_make_chain(self) -> bool:
        self.samples = min(self.samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES)))
        self._chain = [Framebuffer(self.size, self.samples, has_depth=True)]
        if self.samples:
            # Before OpenGL 4.4, samples can be resolved only into a buffer of the same format. The window's may differ.
            self._chain.append(Framebuffer(self.size, storage=GL.GL_RGBA8))
        if self.size != self.window_size:
            self._chain.append(Framebuffer(self.window_size))
        is_allocated = all(accepts(framebuffer.allocate) for framebuffer in self._chain)
        works = is_allocated and accepts(self.finish)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
        return works


def stand_in_for_the_window(size: Size) -> None:
    """Send finished pictures to a framebuffer, because a driver may discard what is drawn in a hidden window."""
    if not has_framebuffers():
        return
    framebuffer = Framebuffer(size, has_depth=True)
    if accepts(framebuffer.allocate):
        Canvas.window = framebuffer.id
    else:
        warn_of_fallback("a framebuffer", "pictures are drawn in a hidden window")
        framebuffer.delete()


def read_pixels(size: Size) -> Pixels:
    """Return the window's picture as a (height, width, 3) array, with the top row first."""
    width, height = size
    data = GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    bottom_row_first = np.frombuffer(data, dtype=np.uint8).reshape(height, width, 4)
    return bottom_row_first[::-1, :, :3]


@contextmanager
def _scissor(box: Box | None) -> Iterator[None]:
    """Limit drawing to `box`, if there is one."""
    if box:
        GL.glScissor(*box)
        GL.glEnable(GL.GL_SCISSOR_TEST)
    yield
    if box:
        GL.glDisable(GL.GL_SCISSOR_TEST)


@cache
def _stretch_program_and_quad() -> tuple[Program, Buffers]:
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    triangles = np.array([(0, 1, 2), (0, 2, 3)])
    return Program("stretch"), Buffers(corners, triangles)
