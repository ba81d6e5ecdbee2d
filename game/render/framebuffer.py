"""Somewhere to draw that is not the window."""

from __future__ import annotations

from typing import TypeAlias

from OpenGL import GL

Size: TypeAlias = tuple[int, int]


class Framebuffer:
    def __init__(self, size: Size, samples: int = 0, has_depth: bool = False, colours: int = GL.GL_RGBA) -> None:
        self.size, self._samples, self._colours = size, samples, colours
        self.id, self.texture = int(GL.glGenFramebuffers(1)), int(GL.glGenTextures(1))
        kinds = [(GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT)] if has_depth else []
        kinds += [(GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0)] if samples else []
        self._parts = {int(GL.glGenRenderbuffers(1)): kind for kind in kinds}

    def allocate(self) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        for name, (storage, attachment) in self._parts.items():
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, name)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self._samples, storage, *self.size)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, name)
        if not self._samples:  # BGRA is a window's own order, which saves a software renderer from swapping
            flat = GL.GL_TEXTURE_2D
            GL.glBindTexture(flat, self.texture)
            GL.glTexImage2D(flat, 0, self._colours, *self.size, 0, GL.GL_BGRA, GL.GL_UNSIGNED_BYTE, None)
            GL.glTexParameteri(flat, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)
            GL.glTexParameteri(flat, GL.GL_TEXTURE_WRAP_S, GL.GL_CLAMP_TO_EDGE)
            GL.glTexParameteri(flat, GL.GL_TEXTURE_WRAP_T, GL.GL_CLAMP_TO_EDGE)
            GL.glBindTexture(flat, 0)
            GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, flat, self.texture, 0)

    def copy_to(self, framebuffer: int, *corners: int) -> None:
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.id)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, framebuffer)
        GL.glBlitFramebuffer(0, 0, *self.size, *corners, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)

    def delete(self) -> None:
        GL.glDeleteFramebuffers(1, [self.id])
        GL.glDeleteTextures([self.texture])
        for name in self._parts:
            GL.glDeleteRenderbuffers(1, [name])


class DepthMap:
    """Depths alone, in a square texture that a shader compares with its own."""

    size = 0

    def __init__(self) -> None:
        self.texture, self.id = int(GL.glGenTextures(1)), int(GL.glGenFramebuffers(1))

    def allocate(self, size: int) -> None:
        self.size = size
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
        depth = GL.GL_DEPTH_COMPONENT
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_DEPTH_COMPONENT16, size, size, 0, depth, GL.GL_UNSIGNED_SHORT, None)
        for parameter, value in (
            (GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR),
            (GL.GL_TEXTURE_MAG_FILTER, GL.GL_LINEAR),
            (GL.GL_TEXTURE_WRAP_S, GL.GL_CLAMP_TO_BORDER),
            (GL.GL_TEXTURE_WRAP_T, GL.GL_CLAMP_TO_BORDER),
            (GL.GL_TEXTURE_COMPARE_MODE, GL.GL_COMPARE_R_TO_TEXTURE),
        ):
            GL.glTexParameteri(GL.GL_TEXTURE_2D, parameter, value)
        GL.glTexParameterfv(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_BORDER_COLOR, (1.0, 1.0, 1.0, 1.0))  # sun beyond the map
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, GL.GL_TEXTURE_2D, self.texture, 0)
        GL.glDrawBuffer(GL.GL_NONE)
        GL.glReadBuffer(GL.GL_NONE)

    def copy(self, corners: tuple[int, ...], target: DepthMap, to_corners: tuple[int, ...]) -> None:
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.id)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, target.id)
        GL.glBlitFramebuffer(*corners, *to_corners, GL.GL_DEPTH_BUFFER_BIT, GL.GL_NEAREST)

    def delete(self) -> None:
        GL.glDeleteFramebuffers(1, [self.id])
        GL.glDeleteTextures([self.texture])
