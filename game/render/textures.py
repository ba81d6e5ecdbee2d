"""Uploading textures, and sharing them between meshes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL
from PIL import Image

from game.formats.gltf.model import Texture
from game.render.batching import Style

MIPMAP_BIAS = -0.6  # prefers sharper mipmap levels. Without it, floors seen at a shallow angle are blurred


class _Key(NamedTuple):
    """One image is uploaded twice if it is used both with its alpha and without."""

    texture: Texture
    is_opaque: bool


class Textures:
    """Uploads each texture once, however many meshes use it, and deletes it when the last of them releases it."""

    def __init__(self, smooth: bool) -> None:
        self._smooth = smooth  # whether to blend between mipmap levels
        self._names: dict[_Key, int] = {}  # OpenGL's name for each texture
        self._user_counts: Counter[_Key] = Counter()

    def acquire(self, styles: Sequence[Style]) -> dict[Style, int]:
        """Return OpenGL's name for each style's texture, or 0 if it has none. No style may be listed twice."""
        names = dict.fromkeys(styles, 0)
        for style in styles:
            if style.texture is None:
                continue
            key = _Key(style.texture, style.is_opaque)
            if key not in self._names:
                self._names[key] = upload_texture(style.texture, self._smooth, style.is_opaque)
            self._user_counts[key] += 1
            names[style] = self._names[key]
        return names

    def release(self, styles: Sequence[Style]) -> None:
        """Undo one call of `acquire` with the same `styles`."""
        for style in styles:
            if style.texture is None:
                continue
            key = _Key(style.texture, style.is_opaque)
            self._user_counts[key] -= 1
            if self._user_counts[key] == 0:
                del self._user_counts[key]
                GL.glDeleteTextures([self._names.pop(key)])


def upload_texture(texture: Texture, smooth: bool, is_opaque: bool) -> int:
    """Upload `texture` with its mipmaps, leave it bound, and return OpenGL's name for it.

    `smooth` blends between mipmap levels, which is slow on a software renderer. An opaque texture's alpha is ignored.
    """
    pixels = texture.pixels
    max_size = int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))
    while max(pixels.shape[:2]) > max_size:
        pixels = pixels[::2, ::2]

    name = int(GL.glGenTextures(1))
    minify = GL.GL_LINEAR_MIPMAP_LINEAR if smooth else GL.GL_LINEAR_MIPMAP_NEAREST
    magnify = GL.GL_NEAREST if texture.nearest else GL.GL_LINEAR
    wrap_s, wrap_t = texture.wrap
    GL.glBindTexture(GL.GL_TEXTURE_2D, name)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, minify)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MAG_FILTER, magnify)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_WRAP_S, wrap_s)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_WRAP_T, wrap_t)
    GL.glTexParameterf(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_LOD_BIAS, MIPMAP_BIAS)
    _upload_mipmaps(np.ascontiguousarray(pixels), is_opaque)
    return name


def _upload_mipmaps(pixels: NDArray[np.uint8], is_opaque: bool) -> None:
    """Pillow makes the mipmaps. A software renderer would compile shaders to make them, which takes longer."""
    height, width, _ = pixels.shape
    # Pillow weights colours by alpha when it resizes, but glTF says that an opaque material ignores alpha.
    mode = "RGBX" if is_opaque else "RGBA"
    image = Image.frombytes(mode, (width, height), pixels)
    storage = GL.GL_LUMINANCE8 if is_opaque and _is_grey(pixels) else GL.GL_RGBA8  # one channel is faster to filter
    level_count = max(width, height).bit_length()
    for level in range(level_count):
        data = image.tobytes()
        GL.glTexImage2D(GL.GL_TEXTURE_2D, level, storage, *image.size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, data)
        half_size = (max(1, image.width // 2), max(1, image.height // 2))
        image = image.resize(half_size, Image.Resampling.BOX)


def _is_grey(pixels: NDArray[np.uint8]) -> bool:
    red, green, blue, _ = pixels.transpose(2, 0, 1)
    return bool((red == green).all() and (green == blue).all())
