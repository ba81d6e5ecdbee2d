"""A picture that the interface shows pixel for pixel, such as a page of a lecturer's slides."""

from __future__ import annotations

from typing import TYPE_CHECKING

from OpenGL import GL

if TYPE_CHECKING:
    from PIL.Image import Image


class FlatPicture:
    """An image in an OpenGL texture that has no mipmaps."""

    def __init__(self, image: Image) -> None:
        self.size = image.size  # in pixels on the screen
        largest = int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))
        image = image.convert("RGBA")
        image.thumbnail((largest, largest))

        self.texture = int(GL.glGenTextures(1))  # OpenGL's name for it
        filtering = GL.GL_NEAREST if image.size == self.size else GL.GL_LINEAR
        GL.glBindTexture(GL.GL_TEXTURE_2D, self.texture)
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, filtering)
        GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MAG_FILTER, filtering)
        pixels = image.tobytes()
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA8, *image.size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels)
        GL.glBindTexture(GL.GL_TEXTURE_2D, 0)

    def delete(self) -> None:
        """Free the texture."""
        GL.glDeleteTextures([self.texture])
