"""Framebuffers: places to draw other than the window."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from OpenGL import GL

Size: TypeAlias = tuple[int, int]  # width and height, in pixels
Corners: TypeAlias = tuple[int, int, int, int]  # left, bottom, right and top, in pixels


class _Renderbuffer(NamedTuple):
    """An image that can be drawn into and copied, but not read by a shader."""

    name: int
    storage: int
    attachment: int


class Framebuffer:
    """An off-screen colour image, with an optional depth buffer. Call `allocate` before drawing in it."""

    def __init__(self, size: Size, samples: int = 0, has_depth: bool = False, storage: int = GL.GL_RGBA) -> None:
        self.size = size
        self.id = int(GL.glGenFramebuffers(1))
        self.texture = int(GL.glGenTextures(1))  # holds the colours, unless they are multisampled
        self._samples = samples
        self._storage = storage  # the texture's internal format
        self._renderbuffers: list[_Renderbuffer] = []
        if has_depth:
            self._add_renderbuffer(GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT)
        if samples:
            self._add_renderbuffer(GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0)

    def allocate(self) -> None:
        """Ask the driver for the memory, and leave the framebuffer bound. `driver.accepts` tells whether it worked."""
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        for name, storage, attachment in self._renderbuffers:
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, name)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self._samples, storage, *self.size)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, name)
        if self._samples:
            return
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
        # BGRA is a window's own order, so a software renderer need not swap channels when it copies.
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, self._storage, *self.size, 0, GL.GL_BGRA, GL.GL_UNSIGNED_BYTE, None)
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_WRAP_S, GL.GL_CLAMP_TO_EDGE)
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_WRAP_T, GL.GL_CLAMP_TO_EDGE)
        GL.glBindTexture(GL.GL_TEXTURE_2D, 0)
        GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_TEXTURE_2D, self.texture, 0)

    def copy_to(self, framebuffer: int, flip: bool = False) -> None:
        """Copy the colours to another framebuffer of the same size, upside down if `flip` is true."""
        width, height = self.size
        destination = (0, height, width, 0) if flip else (0, 0, width, height)
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.id)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, framebuffer)
        GL.glBlitFramebuffer(0, 0, width, height, *destination, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)

    def delete(self) -> None:
        """Free the driver's memory."""
        GL.glDeleteFramebuffers(1, [self.id])
        GL.glDeleteTextures([self.texture])
        for renderbuffer in self._renderbuffers:
            GL.glDeleteRenderbuffers(1, [renderbuffer.name])

    def _add_renderbuffer(self, storage: int, attachment: int) -> None:
        self._renderbuffers.append(_Renderbuffer(int(GL.glGenRenderbuffers(1)), storage, attachment))


class DepthMap:
    """A framebuffer that holds only depths, in a square texture that a shader can compare its own depths with."""

    def __init__(self) -> None:
        self.size = 0  # texels along each side
        self.texture = int(GL.glGenTextures(1))
        self.id = int(GL.glGenFramebuffers(1))

    def allocate(self, size: int) -> None:
        """Ask the driver for `size` × `size` texels, discarding any earlier ones. This leaves the map bound."""
        self.size = size
        target = GL.GL_TEXTURE_2D
        GL.glBindTexture(target, self.texture)
        GL.glTexImage2D(
            target, 0, GL.GL_DEPTH_COMPONENT16, size, size, 0, GL.GL_DEPTH_COMPONENT, GL.GL_UNSIGNED_SHORT, None
        )
        GL.glTexParameteri(target, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR)
        GL.glTexParameteri(target, GL.GL_TEXTURE_MAG_FILTER, GL.GL_LINEAR)
        GL.glTexParameteri(target, GL.GL_TEXTURE_WRAP_S, GL.GL_CLAMP_TO_BORDER)
        GL.glTexParameteri(target, GL.GL_TEXTURE_WRAP_T, GL.GL_CLAMP_TO_BORDER)
        GL.glTexParameteri(target, GL.GL_TEXTURE_COMPARE_MODE, GL.GL_COMPARE_R_TO_TEXTURE)
        GL.glTexParameterfv(target, GL.GL_TEXTURE_BORDER_COLOR, (1.0, 1.0, 1.0, 1.0))  # outside the map is sunlit
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        GL.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, GL.GL_DEPTH_ATTACHMENT, target, self.texture, 0)
        GL.glDrawBuffer(GL.GL_NONE)
        GL.glReadBuffer(GL.GL_NONE)

    def copy(self, region: Corners, target: DepthMap, target_region: Corners) -> None:
        """Copy `region` of this map to `target_region` of `target`."""
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.id)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, target.id)
        GL.glBlitFramebuffer(*region, *target_region, GL.GL_DEPTH_BUFFER_BIT, GL.GL_NEAREST)

    def delete(self) -> None:
        """Free the driver's memory."""
        GL.glDeleteFramebuffers(1, [self.id])
        GL.glDeleteTextures([self.texture])
