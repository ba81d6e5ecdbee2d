"""Pictures on the graphics card."""

from __future__ import annotations

import numpy as np
from OpenGL import GL
from PIL import Image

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
        (GL.GL_TEXTURE_MIN_FILTER, far),
        (GL.GL_TEXTURE_MAG_FILTER, GL.GL_NEAREST if texture.nearest else GL.GL_LINEAR),
        (GL.GL_TEXTURE_WRAP_S, texture.wrap[0]),
        (GL.GL_TEXTURE_WRAP_T, texture.wrap[1]),
    ):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, parameter, value)
    GL.glTexParameterf(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_LOD_BIAS, -0.6)
    # A software renderer would compile shaders to make the mipmaps, which takes longer than Pillow does.
    picture = Image.fromarray(np.ascontiguousarray(pixels))
    for level in range(max(picture.size).bit_length()):
        data = picture.tobytes()
        GL.glTexImage2D(GL.GL_TEXTURE_2D, level, GL.GL_RGBA8, *picture.size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, data)
        picture = picture.resize((max(1, picture.width // 2), max(1, picture.height // 2)), Image.Resampling.BOX)
    return name
