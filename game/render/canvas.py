"""Where a frame's pixels go: straight to the window, or by way of a multisampled buffer that smooths the edges."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL


class Canvas:
    def __init__(self, samples: int) -> None:
        self._samples = min(samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES))) if samples else 0
        self.size = (0, 0)
        self.framebuffer = int(GL.glGenFramebuffers(1)) if self._samples else 0
        self._renderbuffers = [int(name) for name in GL.glGenRenderbuffers(2)] if self._samples else []

    def begin(self, size: tuple[int, int]) -> None:
        if self._samples:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
            if size != self.size:
                self._allocate(size)
        self.size = size
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT | GL.GL_COLOR_BUFFER_BIT)

    def finish(self) -> None:
        if self._samples:
            GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.framebuffer)
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, 0)
            GL.glBlitFramebuffer(0, 0, *self.size, 0, 0, *self.size, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, 0)

    def delete(self) -> None:
        if self.framebuffer:
            GL.glDeleteFramebuffers(1, [self.framebuffer])
            GL.glDeleteRenderbuffers(2, self._renderbuffers)
            self.framebuffer = 0

    def _allocate(self, size: tuple[int, int]) -> None:
        kinds = (GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0), (GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT)
        for name, (storage, attachment) in zip(self._renderbuffers, kinds, strict=True):
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, name)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self._samples, storage, *size)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, name)


def read_pixels(size: tuple[int, int]) -> NDArray[np.uint8]:
    """The window's picture as (height, width, 3), top row first."""
    width, height = size
    pixels = GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    return np.frombuffer(pixels, dtype=np.uint8).reshape(height, width, 4)[::-1, :, :3]
