"""Where a frame's pixels go: straight to the window, or by way of a buffer that is multisampled or smaller."""

from __future__ import annotations

from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from game.render.driver import accepts, has_framebuffers, step_down

Pixels: TypeAlias = NDArray[np.uint8]
Size: TypeAlias = tuple[int, int]


class Canvas:
    """If the driver refuses a buffer, it does without and says so."""

    window: ClassVar[int] = 0  # the framebuffer that finished pictures go to

    def __init__(self, samples: int, scale: float = 1.0) -> None:
        """A `scale` below 1 draws fewer pixels and stretches them."""
        self.samples, self._scale = samples, scale
        self.size, self.window_size = (0, 0), (0, 0)
        self._buffers: list[_Buffer] = []  # each is copied to the next, and the last to the window

    @property
    def framebuffer(self) -> int:
        return self._buffers[0].framebuffer if self._buffers else Canvas.window

    def begin(self, window_size: Size) -> None:
        if window_size != self.window_size:
            self.window_size = window_size
            self._allocate()
        if self.framebuffer:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT | GL.GL_COLOR_BUFFER_BIT)

    def finish(self) -> None:
        if not self._buffers:
            return
        targets = [(each.framebuffer, self.size) for each in self._buffers[1:]] + [(Canvas.window, self.window_size)]
        for source, (target, size) in zip(self._buffers, targets, strict=True):
            GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, source.framebuffer)
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, target)
            smoothing = GL.GL_NEAREST if size == self.size else GL.GL_LINEAR
            GL.glBlitFramebuffer(0, 0, *self.size, 0, 0, *size, GL.GL_COLOR_BUFFER_BIT, smoothing)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)

    def delete(self) -> None:
        while self._buffers:
            self._buffers.pop().delete()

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
        self._buffers = [_Buffer(self.size, self.samples, has_depth=True)]
        self._buffers += [_Buffer(self.size, 0, has_depth=False)] if self.samples else []
        is_made = all(accepts(each.allocate) for each in self._buffers) and accepts(self.finish)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)
        return is_made


class _Buffer:
    def __init__(self, size: Size, samples: int, has_depth: bool) -> None:
        self._size, self._samples = size, samples
        self.framebuffer = int(GL.glGenFramebuffers(1))
        self._parts = [int(GL.glGenRenderbuffers(1)) for _ in range(1 + has_depth)]

    def allocate(self) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        kinds = (GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0), (GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT)
        for name, (storage, attachment) in zip(self._parts, kinds, strict=False):
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, name)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self._samples, storage, *self._size)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, name)

    def delete(self) -> None:
        GL.glDeleteFramebuffers(1, [self.framebuffer])
        GL.glDeleteRenderbuffers(len(self._parts), self._parts)


def stand_in_for_the_window(size: Size) -> None:
    """A window that is never shown owns no pixels, so a driver may drop what is drawn in it. Draw in a buffer."""
    if has_framebuffers():
        buffer = _Buffer(size, 0, has_depth=True)
        if accepts(buffer.allocate):
            Canvas.window = buffer.framebuffer
        else:
            step_down("a framebuffer", "pictures are drawn in a hidden window")
            buffer.delete()


def read_pixels(size: Size) -> Pixels:
    """The window's picture as (height, width, 3), top row first."""
    width, height = size
    pixels = GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    return np.frombuffer(pixels, dtype=np.uint8).reshape(height, width, 4)[::-1, :, :3]
