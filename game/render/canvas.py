"""Where a frame's pixels go: straight to the window, or by way of a buffer that is multisampled or smaller."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.render.buffers import Buffers, draw_triangles, unbind_buffers
from game.render.driver import accepts, has_framebuffers, step_down
from game.render.framebuffer import Framebuffer, Size
from game.render.program import Program
from game.render.sketch import Box

Pixels: TypeAlias = NDArray[np.uint8]


class Canvas:
    """If the driver refuses a buffer, it does without and says so."""

    window: ClassVar[int] = 0  # the framebuffer that finished pictures go to

    def __init__(self, samples: int, scale: float = 1.0) -> None:
        """A `scale` below 1 draws fewer pixels and stretches them."""
        self.samples, self._scale = samples, scale
        self.size, self.window_size = (0, 0), (0, 0)
        self.box: Box | None = None  # the only pixels of the window that it may change
        self._buffers: list[Framebuffer] = []  # each is copied to the next, and the last to the window

    @property
    def framebuffer(self) -> int:
        return self._buffers[0].id if self._buffers else Canvas.window

    def fit(self, window_size: Size) -> None:
        if window_size != self.window_size:
            self.window_size = window_size
            self._allocate()

    def begin(self, window_size: Size) -> None:
        self.fit(window_size)
        if self.framebuffer:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        with _within(None if self._buffers else self.box):
            GL.glClear(GL.GL_DEPTH_BUFFER_BIT | GL.GL_COLOR_BUFFER_BIT)

    def finish(self) -> None:
        if not self._buffers:
            return
        (width, height), source, is_upside_down = self.window_size, self._buffers[0], self.size != self.window_size
        if self.samples:
            source = self._buffers[1]
            self._buffers[0].copy_to(source.id, 0, 0, *self.size)
        if is_upside_down:
            with _within((box[0], height - box[1] - box[3], *box[2:]) if (box := self.box) else None):
                self._stretch(source, self._buffers[-1])
        with _within(self.box):
            self._buffers[-1].copy_to(Canvas.window, 0, height * is_upside_down, width, height * (not is_upside_down))
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)

    def delete(self) -> None:
        while self._buffers:
            self._buffers.pop().delete()

    def _stretch(self, source: Framebuffer, target: Framebuffer) -> None:
        """Mesa's software renderer is four times quicker at this, and then at a copy, than at a blit that does both."""
        program, quad = _stretcher()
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
        self.delete()
        self.size = max(1, round(self.window_size[0] * self._scale)), max(1, round(self.window_size[1] * self._scale))
        if (self.samples == 0 and self._scale == 1.0) or (has_framebuffers() and self._make_buffers()):
            return
        if self.samples:
            step_down("multisampling", "edges are not smoothed")
            self.samples = 0
        else:
            step_down("a framebuffer", "the picture is always drawn at full size")
            self._scale = 1.0
        self._allocate()

    def _make_buffers(self) -> bool:
        """Before OpenGL 4.4, samples may be merged only into a buffer of the same format, which the window is not."""
        self.samples = min(self.samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES)))
        self._buffers = [Framebuffer(self.size, self.samples, has_depth=True)]
        self._buffers += [Framebuffer(self.size, colours=GL.GL_RGBA8)] if self.samples else []
        self._buffers += [Framebuffer(self.window_size)] if self.size != self.window_size else []
        is_made = all(accepts(each.allocate) for each in self._buffers) and accepts(self.finish)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
        return is_made


@contextmanager
def _within(box: Box | None) -> Iterator[None]:
    if box:
        GL.glScissor(*box)
        GL.glEnable(GL.GL_SCISSOR_TEST)
    yield
    if box:
        GL.glDisable(GL.GL_SCISSOR_TEST)


@cache
def _stretcher() -> tuple[Program, Buffers]:
    corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    return Program("stretch"), Buffers(corners, np.array([(0, 1, 2), (0, 2, 3)]))


def stand_in_for_the_window(size: Size) -> None:
    """A window that is never shown owns no pixels, so a driver may drop what is drawn in it. Draw in a buffer."""
    if has_framebuffers():
        buffer = Framebuffer(size, has_depth=True)
        if accepts(buffer.allocate):
            Canvas.window = buffer.id
        else:
            step_down("a framebuffer", "pictures are drawn in a hidden window")
            buffer.delete()


def read_pixels(size: Size) -> Pixels:
    """The window's picture as (height, width, 3), top row first."""
    width, height = size
    pixels = GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    return np.frombuffer(pixels, dtype=np.uint8).reshape(height, width, 4)[::-1, :, :3]
