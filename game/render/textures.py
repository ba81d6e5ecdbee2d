"""Pictures on the graphics card."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Texture


def upload_texture(texture: Texture, smooth: bool) -> int:
    """`smooth` blends between mipmaps and sharpens slanted surfaces, which a software renderer pays dearly for."""
    pixels, largest = texture.pixels, int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))
    while max(pixels.shape[:2]) > largest:
        pixels = pixels[::2, ::2]
    name = int(GL.glGenTextures(1))
    GL.glBindTexture(GL.GL_TEXTURE_2D, name)
    far = GL.GL_LINEAR_MIPMAP_LINEAR if smooth else GL.GL_LINEAR_MIPMAP_NEAREST
    for parameter, value in (
        (GL.GL_GENERATE_MIPMAP, GL.GL_TRUE),
        (GL.GL_TEXTURE_MIN_FILTER, far),
        (GL.GL_TEXTURE_MAG_FILTER, GL.GL_NEAREST if texture.nearest else GL.GL_LINEAR),
        (GL.GL_TEXTURE_WRAP_S, texture.wrap[0]),
        (GL.GL_TEXTURE_WRAP_T, texture.wrap[1]),
    ):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, parameter, value)
    GL.glTexParameterf(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_LOD_BIAS, -0.6)
    height, width = pixels.shape[:2]
    data = np.ascontiguousarray(pixels)
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA8, width, height, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, data)
    return name
