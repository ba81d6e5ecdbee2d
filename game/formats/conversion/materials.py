"""Converts materials: a base colour or its texture, transparency and emission."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import ufbx

from game.formats.conversion.properties import custom_properties
from game.formats.conversion.textures import Textures, file_texture
from game.formats.gltf.model import Floats, Material, Texture
from game.formats.gltf.opacity import NEARLY_ONE

DEFAULT_GREY = 0.6  # linear
DARKEST_COLOUR = 0.01  # A base colour under this, beside a missing texture, was never meant to be seen.
# A texture is a cut-out, such as a leaf, if this fraction of its see-through pixels are almost fully transparent.
CUT_OUT_SHARE = 0.5
ALMOST_TRANSPARENT = 16  # of 255
ALMOST_OPAQUE = 240


@dataclass(eq=False)
class Surface:
    """A material, with the information that a mesh needs to compute its texture coordinates."""

    material: Material
    uv_set: str = ""  # the name of the set that the texture uses
    uv_transform: ufbx.Matrix = ufbx.identity_matrix

    @cached_property
    def under_vertex_colours(self) -> Material:
        """The material to use with vertex colours. They replace a grey base colour, which is usually a default."""
        *rgb, alpha = self.material.colour
        is_grey = min(rgb) == max(rgb)
        return replace(self.material, colour=(1.0, 1.0, 1.0, alpha)) if is_grey else self.material

    def texture_coordinates(self, uv_sets: dict[str, Floats], corners: int) -> Floats | None:
        """Return glTF's (u, v) for each of a mesh's corners, or None if the material has no texture."""
        if self.material.texture is None:
            return None
        first_set = next(iter(uv_sets.values()), np.zeros((corners, 2)))
        stored = np.nan_to_num(uv_sets.get(self.uv_set, first_set), posinf=0.0, neginf=0.0)
        u_axis, v_axis, _, offset = np.array(self.uv_transform)[:, :2]
        uvs: Floats = stored[:, :1] * u_axis + stored[:, 1:] * v_axis + offset
        uvs[:, 1] = 1.0 - uvs[:, 1]  # v points up in FBX and OBJ, and down in glTF
        return uvs


class Materials:
    """Converts the materials of one scene, each at most once.

    They are all double-sided, because neither format records which ones need to be.
    """

    def __init__(self, textures: Textures) -> None:
        self.default = Surface(Material(colour=(DEFAULT_GREY, DEFAULT_GREY, DEFAULT_GREY, 1.0), double_sided=True))
        self._textures = textures
        self._surfaces: dict[int, Surface] = {}  # by ufbx's id

    def surface(self, source: ufbx.Material) -> Surface:
        """Return the surface for one of ufbx's materials."""
        if source.typed_id not in self._surfaces:
            self._surfaces[source.typed_id] = self._convert(source)
        return self._surfaces[source.typed_id]

    def _convert(self, source: ufbx.Material) -> Surface:
        colour_map = file_texture(source.pbr.base_color, source.fbx.diffuse_color)
        opacity_map = file_texture(source.pbr.opacity, source.fbx.transparency_color, source.fbx.transparency_factor)
        texture = self._textures.texture(colour_map, opacity_map) if colour_map else None
        # A texture replaces the colour, where in glTF it multiplies it.
        red, green, blue = (1.0, 1.0, 1.0) if texture else _base_colour(source, has_lost_texture=bool(colour_map))
        opacity = 1.0 if opacity_map else _opacity(source)
        material = Material(
            name=source.name,
            colour=(red, green, blue, opacity),
            texture=texture,
            emissive=(0.0, 0.0, 0.0) if colour_map else _emission(source),
            alpha_mode=_alpha_mode(opacity, texture, has_opacity_map=bool(opacity_map)),
            double_sided=True,
            extras=custom_properties(source.props),
        )
        if colour_map is None:
            return Surface(material)
        return Surface(material, colour_map.uv_set, colour_map.uv_to_texture)


def _rgb(colour: ufbx.MaterialMap, factor: float = 1.0) -> tuple[float, float, float]:
    red, green, blue = np.nan_to_num(np.array(colour.value_vec4[:3]) * factor).clip(0.0, 1.0).tolist()
    return (red, green, blue)


def _base_colour(source: ufbx.Material, has_lost_texture: bool) -> tuple[float, float, float]:
    colour = _rgb(source.pbr.base_color)
    if not source.pbr.base_color.has_value or (has_lost_texture and max(colour) < DARKEST_COLOUR):
        return (DEFAULT_GREY, DEFAULT_GREY, DEFAULT_GREY)
    return colour


def _emission(source: ufbx.Material) -> tuple[float, float, float]:
    if source.pbr.emission_color.texture is not None:  # The colour without its texture would make everything glow.
        return (0.0, 0.0, 0.0)
    return _rgb(source.pbr.emission_color, source.pbr.emission_factor.value_vec4.x)


def _opacity(source: ufbx.Material) -> float:
    """Return a material's opacity, from 0 to 1. Exporters disagree on where to store it."""
    stated = source.props.find_prop("Opacity")
    if source.pbr.opacity.has_value:
        opacity = source.pbr.opacity.value_vec4.x
    elif stated is not None:
        opacity = stated.value_vec4.x
    else:
        transparency = _rgb(source.fbx.transparency_color, source.fbx.transparency_factor.value_vec4.x)
        opacity = 1.0 - sum(transparency) / 3
    # Some exporters write 0 for an opaque material, and nobody models a surface that cannot be seen at all.
    return opacity if 0.0 < opacity < NEARLY_ONE else 1.0


def _alpha_mode(opacity: float, texture: Texture | None, has_opacity_map: bool) -> Literal["OPAQUE", "MASK", "BLEND"]:
    if opacity < 1.0:
        return "BLEND"
    if texture is None:
        return "OPAQUE"
    alpha = texture.pixels[..., 3]
    see_through = np.count_nonzero(alpha < ALMOST_OPAQUE)
    has_solid_parts = see_through < alpha.size
    if has_solid_parts and np.count_nonzero(alpha < ALMOST_TRANSPARENT) > CUT_OUT_SHARE * see_through:
        return "MASK"
    # Other alpha may hold something else, such as Unity's smoothness, so the material must ask for it.
    return "BLEND" if has_opacity_map and see_through else "OPAQUE"
