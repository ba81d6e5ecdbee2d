"""Where a frame's pixels go: straight to the window, or by way of a buffer that is multisampled or smaller."""

from __future__ import annotations

from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

Pixels: TypeAlias = NDArray[np.uint8]


class Canvas:
    window: ClassVar[int] = 0  # the framebuffer that finished pictures go to

    def __init__(self, samples: int, scale: float = 1.0, buffered: bool = False) -> None:
        """A `scale` below 1 draws fewer pixels and stretches them. It cannot be combined with `samples`."""
        self.samples = min(samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES))) if samples else 0
        self._scale, self._allocated = scale, (0, 0)
        self.size, self.window_size = (1, 1), (1, 1)
        buffered = buffered or self.samples > 0 or scale < 1.0
        self.framebuffer = int(GL.glGenFramebuffers(1)) if buffered else Canvas.window
        self._renderbuffers = [int(name) for name in GL.glGenRenderbuffers(2)] if buffered else []

    def begin(self, window_size: tuple[int, int]) -> None:
        self.size = max(1, round(window_size[0] * self._scale)), max(1, round(window_size[1] * self._scale))
        if self.framebuffer:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.framebuffer)
        if self._renderbuffers and self.size != self._allocated:
            self._allocate()
        self.window_size = window_size
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT | GL.GL_COLOR_BUFFER_BIT)

    def finish(self) -> None:
        if self._renderbuffers:
            GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.framebuffer)
            GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, Canvas.window)
            smoothing = GL.GL_NEAREST if self.samples else GL.GL_LINEAR
            GL.glBlitFramebuffer(0, 0, *self.size, 0, 0, *self.window_size, GL.GL_COLOR_BUFFER_BIT, smoothing)
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, Canvas.window)

    def delete(self) -> None:
        if self._renderbuffers:
            GL.glDeleteFramebuffers(1, [self.framebuffer])
            GL.glDeleteRenderbuffers(2, self._renderbuffers)
            self.framebuffer, self._renderbuffers = Canvas.window, []

    def _allocate(self) -> None:
        self._allocated = self.size
        kinds = (GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0), (GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT)
        for name, (storage, attachment) in zip(self._renderbuffers, kinds, strict=True):
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, name)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self.samples, storage, *self.size)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, name)


def has_framebuffers() -> bool:
    return b"GL_ARB_framebuffer_object" in GL.glGetString(GL.GL_EXTENSIONS)


def stand_in_for_the_window(size: tuple[int, int]) -> None:
    """A window that is never shown owns no pixels, so a driver may drop what is drawn in it. Draw in a buffer."""
    if has_framebuffers():
        canvas = Canvas(0, buffered=True)
        canvas.begin(size)
        Canvas.window = canvas.framebuffer


def read_pixels(size: tuple[int, int]) -> Pixels:
    """The window's picture as (height, width, 3), top row first."""
    width, height = size
    pixels = GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
    return np.frombuffer(pixels, dtype=np.uint8).reshape(height, width, 4)[::-1, :, :3]
