"""Where a frame's pixels go: straight to the window, or by way of a buffer that is multisampled or smaller."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL


class Canvas:
    def __init__(self, samples: int, scale: float = 1.0) -> None:
        """A `scale` below 1 draws fewer pixels and stretches them. It cannot be combined with `samples`."""
        self._samples = min(samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES))) if samples else 0
        self._scale, self._allocated = scale, (0, 0)
        self.size, self.window_size = (1, 1), (1, 1)
        self.framebuffer = int(GL.glGenFramebuffers(1)) if self._samples or scale < 1.0 else 0
        self._renderbuffers = [int(name) for name in GL.glGenRenderbuffers(2)] if self.framebuffer else []

    def begin(self, window_size: tuple[int, int]) -> None:
        self.size = max(1, round(window_size[0] * self._scale)), max(1, round(window_size[1] * self._scale))
        if self.framebuffer:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
            if self.size != self._allocated:
                self._allocate()
        self.window_size = window_size
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT | GL.GL_COLOR_BUFFER_BIT)

    def finish(self) -> None:
        if self.framebuffer:
            GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.framebuffer)
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, 0)
            smoothing = GL.GL_NEAREST if self._samples else GL.GL_LINEAR
            GL.glBlitFramebuffer(0, 0, *self.size, 0, 0, *self.window_size, GL.GL_COLOR_BUFFER_BIT, smoothing)
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, 0)

    def delete(self) -> None:
        if self.framebuffer:
            GL.glDeleteFramebuffers(1, [self.framebuffer])
            GL.glDeleteRenderbuffers(2, self._renderbuffers)
            self.framebuffer = 0

    def _allocate(self) -> None:
        self._allocated = self.size
        kinds = (GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0), (GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT)
        for name, (storage, attachment) in zip(self._renderbuffers, kinds, strict=True):
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, name)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self._samples, storage, *self.size)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, name)


def read_pixels(size: tuple[int, int]) -> NDArray[np.uint8]:
    """The window's picture as (height, width, 3), top row first."""
    width, height = size
    pixels = GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    return np.frombuffer(pixels, dtype=np.uint8).reshape(height, width, 4)[::-1, :, :3]
