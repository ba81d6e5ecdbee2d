"""Loads a material's pictures, from inside the model's file or from files near it."""

from __future__ import annotations

import io

import numpy as np
import ufbx
from numpy.typing import NDArray
from PIL import Image

from game.formats.conversion.neighbours import Neighbours
from game.formats.conversion.wrappers import items
from game.formats.gltf import limits
from game.formats.gltf.images import decode_image, mime_type
from game.formats.gltf.materials import CLAMP, texture_warning
from game.formats.gltf.model import REPEAT, Texture
from game.formats.gltf.problem import GltfError, quoted

FORMATS = ("JPEG", "WEBP", "BMP", "GIF", "TIFF", "PSD", "DDS", "TGA")  # Pillow's names, for formats other than PNG


def file_texture(*maps: ufbx.MaterialMap) -> ufbx.Texture | None:
    """Return the first picture that any of the maps uses. Of a layered texture, that is the bottom layer."""
    for each in maps:
        if each.texture is not None:
            for texture in items(each.texture.file_textures):
                if _name_of(texture) or texture.content:
                    return texture
    return None


def look_up_all(scene: ufbx.Scene, neighbours: Neighbours) -> None:
    """Look for the file of every texture, even an unused one such as a normal map, so that no output replaces it."""
    for texture in items(scene.textures):
        if _name_of(texture) and not texture.content:
            neighbours.look_up(_name_of(texture))


class Textures:
    """Loads the textures of one scene, each at most once. One that cannot be used adds a line to `warnings`."""

    def __init__(self, neighbours: Neighbours, warnings: list[str]) -> None:
        self._neighbours = neighbours
        self._warnings = warnings
        self._pictures: dict[str, Texture | None] = {}  # by name
        self._textures: dict[tuple[Texture, Texture | None, tuple[int, int]], Texture] = {}
        self._unpacked_bytes = 0

    def texture(self, colour_map: ufbx.Texture, opacity_map: ufbx.Texture | None) -> Texture | None:
        """Return the texture, with the opacity map as its alpha. Return None if its picture cannot be used."""
        colour = self._picture(colour_map)
        if colour is None:
            return None
        opacity = self._picture(opacity_map) if opacity_map else None
        wrap = (_wrap_mode(colour_map.wrap_u), _wrap_mode(colour_map.wrap_v))
        key = (colour, opacity, wrap)
        if key not in self._textures:
            if opacity is None or opacity is colour:
                self._textures[key] = Texture(colour.pixels, wrap, encoded=colour.encoded)
            else:
                self._reserve(colour.pixels.nbytes)
                self._textures[key] = _encoded(Texture(_with_opacity(colour.pixels, opacity.pixels), wrap))
        return self._textures[key]

    def _picture(self, source: ufbx.Texture) -> Texture | None:
        name = _name_of(source) or source.name
        if name not in self._pictures:
            self._pictures[name] = self._load(name, source.content)
        return self._pictures[name]

    def _load(self, name: str, embedded: bytes) -> Texture | None:
        try:
            data = embedded or self._neighbours.read(name)
        except GltfError as error:
            self._warnings.append(texture_warning(error))
            return None
        self._reserve(len(data))
        pixels = decode_image(memoryview(data), quoted(name), self._reserve, FORMATS)
        if pixels is None:
            damage = GltfError(f"{quoted(name)} is damaged, or is of an unknown format", "Save it as PNG")
            self._warnings.append(texture_warning(damage))
            return None
        return Texture(pixels, encoded=data) if mime_type(data) else _encoded(Texture(pixels))

    def _reserve(self, size_bytes: int) -> None:
        self._unpacked_bytes += size_bytes
        limits.check_limit(self._unpacked_bytes, limits.UNPACKED_BYTES, "bytes once unpacked")


def _name_of(texture: ufbx.Texture) -> str:
    return str(texture.relative_filename or texture.absolute_filename or texture.filename)


def _wrap_mode(mode: ufbx.WrapMode) -> int:
    return CLAMP if mode == ufbx.WrapMode.CLAMP else REPEAT


def _with_opacity(colour: NDArray[np.uint8], opacity: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Return `colour` with a new alpha channel: that of `opacity`, or its brightness if it is opaque."""
    picture = Image.fromarray(opacity)
    is_opaque = opacity[..., 3].min() == 255
    alpha = picture.convert("L") if is_opaque else picture.getchannel("A")
    height, width, _ = colour.shape
    return np.dstack([colour[..., :3], np.asarray(alpha.resize((width, height)))])


def _encoded(texture: Texture) -> Texture:
    """Give a texture its PNG file, with the fastest compression. The default is several times slower."""
    stream = io.BytesIO()
    Image.fromarray(texture.pixels).save(stream, "PNG", compress_level=1)
    texture.encoded = stream.getvalue()
    return texture
