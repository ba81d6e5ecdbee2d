"""Reads materials: a base colour, its texture, and the transform of the texture coordinates."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf import extensions
from game.formats.gltf.container import KTX_MAGIC
from game.formats.gltf.document import Document
from game.formats.gltf.fields import Fields
from game.formats.gltf.images import decode_image
from game.formats.gltf.model import REPEAT, Floats, Material, Texture
from game.formats.gltf.problem import GltfError, quoted
from game.formats.gltf.vrm import vrm_0_mtoon_materials

NEAREST = 9728  # GL_NEAREST
CLAMP = 33071  # GL_CLAMP_TO_EDGE
_WRAP_MODES = (REPEAT, CLAMP, 33648)  # the last is GL_MIRRORED_REPEAT


@dataclass(frozen=True)
class Surface:
    """A material, with the information that a primitive needs to compute its texture coordinates."""

    material: Material
    uv_attribute: str  # such as "TEXCOORD_0"
    uv_transform: Floats  # (2, 3), acting on the column (u, v, 1)
    shows_vertex_colours: bool


class _BaseColour(NamedTuple):
    """A material's base colour, whichever shading model it came from."""

    factor: tuple[float, ...]  # RGBA
    texture: Fields | None  # the reference to its texture
    has_baked_lighting: bool


class Materials:
    """Reads the materials and textures of one document, each at most once."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._default = Fields({})  # stands for a missing material or sampler, so that every value is the default
        self._surfaces: dict[Fields, Surface] = {}
        self._textures: dict[tuple[Fields, tuple[int, int], bool], Texture] = {}  # by (image, wrap, nearest)
        self._images: dict[Fields, NDArray[np.uint8] | None] = {}  # None for an image that cannot be used
        self._vrm_0_mtoon = vrm_0_mtoon_materials(document)

    def surface(self, primitive: Fields) -> Surface:
        """Return the surface of a primitive. A primitive with no material gets glTF's default material."""
        source = self._document.follow(primitive, "material", "materials") if "material" in primitive else self._default
        if source not in self._surfaces:
            self._surfaces[source] = self._read(source)
        return self._surfaces[source]

    def _read(self, source: Fields) -> Surface:
        base = _base_colour(source)
        red, green, blue, alpha = (min(max(channel, 0.0), 1.0) for channel in base.factor)
        alpha_mode = source.choice("alphaMode", ("OPAQUE", "MASK", "BLEND"), "OPAQUE")
        material = Material(
            name=source.name(),
            colour=(red, green, blue, alpha),
            texture=None if base.texture is None else self._texture(base.texture),
            emissive=_emissive(source),
            alpha_mode=cast(Literal["OPAQUE", "MASK", "BLEND"], alpha_mode),
            alpha_cutoff=source.number("alphaCutoff", 0.5),
            double_sided=source.flag("doubleSided"),
            unlit=base.has_baked_lighting or extensions.UNLIT in source.child("extensions"),
            extras=source.extras(),
        )
        reference = self._default if base.texture is None else base.texture
        transform = reference.extension(extensions.TEXTURE_TRANSFORM)
        uv_set = transform.whole("texCoord", reference.whole("texCoord", 0))
        return Surface(material, f"TEXCOORD_{uv_set}", _uv_transform(transform), not self._is_mtoon(source))

    def _is_mtoon(self, source: Fields) -> bool:
        """Return whether a material uses MToon, VRM's toon shader, whose specification ignores vertex colours."""
        return extensions.MTOON in source.child("extensions") or source in self._vrm_0_mtoon

    def _texture(self, reference: Fields) -> Texture | None:
        """Return the texture, or add a warning and return None if its image cannot be used."""
        texture = self._document.follow(reference, "index", "textures")
        owner = texture if "source" in texture else texture.extension(extensions.WEBP)
        if "source" not in owner and extensions.KTX2 in texture.child("extensions"):
            self._document.warnings.append(extensions.KTX2_WARNING)
            return None
        if "source" not in owner:
            self._use_plain_colour(f"{texture.place} has no PNG, JPEG or WebP picture")
            return None
        image = self._document.follow(owner, "source", "images")
        if image not in self._images:
            self._images[image] = self._pixels(image)
        pixels = self._images[image]
        if pixels is None:
            return None
        sampler = self._document.follow(texture, "sampler", "samplers") if "sampler" in texture else self._default
        wrap = (sampler.choice("wrapS", _WRAP_MODES, REPEAT), sampler.choice("wrapT", _WRAP_MODES, REPEAT))
        nearest = sampler.whole("magFilter", 0) == NEAREST
        return self._textures.setdefault((image, wrap, nearest), Texture(pixels, wrap, nearest))

    def _pixels(self, image: Fields) -> NDArray[np.uint8] | None:
        uri = image.text("uri", "")
        is_external = uri != "" and uri[:5].lower() != "data:"
        name = quoted(uri) if is_external else image.place
        if "bufferView" in image:
            data = self._document.view_bytes(self._document.follow(image, "bufferView", "bufferViews"))
        else:
            try:
                data = self._document.picture(image)
            except GltfError as error:
                self._document.warnings.append(texture_warning(error))
                return None
        if data[: len(KTX_MAGIC)] == KTX_MAGIC:
            self._document.warnings.append(extensions.KTX2_WARNING)
            return None
        pixels = decode_image(data, name, self._document.reserve)
        if pixels is None:
            self._use_plain_colour(f"the texture {name} is damaged, or is not PNG, JPEG or WebP")
        return pixels

    def _use_plain_colour(self, cause: str) -> None:
        self._document.warnings.append(f"{cause}; a plain colour is used instead")


def texture_warning(error: GltfError) -> str:
    """Return the warning for a texture that cannot be loaded, with its cause and its remedy."""
    return f"a texture is shown as a plain colour, because {error.cause}. {error.remedy}"


def _base_colour(source: Fields) -> _BaseColour:
    if extensions.SPECULAR_GLOSSINESS in source.child("extensions"):
        shading = source.extension(extensions.SPECULAR_GLOSSINESS)
        prefix = "diffuse"
    else:
        shading = source.child("pbrMetallicRoughness")
        prefix = "baseColor"
    factor = shading.numbers(f"{prefix}Factor", (1.0, 1.0, 1.0, 1.0))
    if f"{prefix}Texture" in shading:
        return _BaseColour(factor, shading.child(f"{prefix}Texture"), has_baked_lighting=False)

    # Baked lighting is often exported as a black surface with an emissive texture. Read that as an unlit texture.
    *rgb, alpha = factor
    if "emissiveTexture" in source and not any(rgb):
        emissive = source.numbers("emissiveFactor", (0.0, 0.0, 0.0))
        return _BaseColour((*emissive, alpha), source.child("emissiveTexture"), has_baked_lighting=True)
    return _BaseColour(factor, None, has_baked_lighting=False)


def _emissive(source: Fields) -> tuple[float, float, float]:
    if "emissiveTexture" in source:  # The factor without its texture would make the whole surface glow.
        return (0.0, 0.0, 0.0)
    strength = source.extension(extensions.EMISSIVE_STRENGTH).number("emissiveStrength", 1.0)
    factor = source.numbers("emissiveFactor", (0.0, 0.0, 0.0))
    red, green, blue = (max(channel * strength, 0.0) for channel in factor)
    return (red, green, blue)


def _uv_transform(transform: Fields) -> Floats:
    """Return the matrix that scales, then rotates, then offsets. The sines change sign because v points down."""
    offset_u, offset_v = transform.numbers("offset", (0.0, 0.0))
    scale_u, scale_v = transform.numbers("scale", (1.0, 1.0))
    angle = transform.number("rotation", 0.0)
    cos = math.cos(angle)
    sin = math.sin(angle)
    return np.array(
        [
            [cos * scale_u, sin * scale_v, offset_u],
            [-sin * scale_u, cos * scale_v, offset_v],
        ]
    )
