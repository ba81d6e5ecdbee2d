"""Pictures on the graphics card."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
from OpenGL import GL
from PIL import Image

from game.formats.gltf.model import Texture
from game.render.batching import Style


class Textures:
    """Each is uploaded once, however many meshes use it, and deleted with the last of them."""

    def __init__(self, smooth: bool) -> None:
        self._smooth = smooth
        self._names: dict[tuple[Texture, bool], int] = {}
        self._users: Counter[tuple[Texture, bool]] = Counter()

    def hold(self, styles: Sequence[Style]) -> dict[Style, int]:
        """OpenGL's name for each one's texture, or 0."""
        for key in _keys(styles).values():
            self._users[key] += 1
            if key not in self._names:
                self._names[key] = upload_texture(key[0], self._smooth, is_opaque=key[1])
        return dict.fromkeys(styles, 0) | {style: self._names[key] for style, key in _keys(styles).items()}

    def release(self, styles: Sequence[Style]) -> None:
        for key in _keys(styles).values():
            self._users[key] -= 1
            if self._users[key] == 0:
                GL.glDeleteTextures([self._names.pop(key)])
                del self._users[key]


def _keys(styles: Sequence[Style]) -> dict[Style, tuple[Texture, bool]]:
    return {style: (style.texture, style.is_opaque) for style in styles if style.texture}


def upload_texture(texture: Texture, smooth: bool, is_opaque: bool) -> int:
    """`smooth` blends between mipmaps, which a software renderer pays dearly for."""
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
    GL.glTexParameterf(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_LOD_BIAS, -0.6)  # or floors would blur
    # A software renderer would compile shaders to make the mipmaps, which takes longer than Pillow does.
    # Pillow weights colours by their alpha, which glTF says that an opaque material ignores. RGBX has none.
    pixels = np.ascontiguousarray(pixels)
    picture = Image.frombytes("RGBX" if is_opaque else "RGBA", pixels.shape[1::-1], pixels)
    is_grey = is_opaque and (pixels[..., 0] == pixels[..., 1]).all() and (pixels[..., 1] == pixels[..., 2]).all()
    stored = GL.GL_LUMINANCE8 if is_grey else GL.GL_RGBA8  # one channel is quicker to filter
    for level in range(max(picture.size).bit_length()):
        data = picture.tobytes()
        GL.glTexImage2D(GL.GL_TEXTURE_2D, level, stored, *picture.size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, data)
        picture = picture.resize((max(1, picture.width // 2), max(1, picture.height // 2)), Image.Resampling.BOX)
    return name
