"""Many exporters mark every material BLEND. Drawn so, a solid thing shows its insides and casts no shadow."""

from __future__ import annotations

from functools import cache

from game.formats.gltf.model import Model, Texture

NEARLY_ONE = 0.995  # rounding may leave 254 of 255


def make_opaque_where_alpha_is_one(model: Model) -> None:
    @cache
    def least_alpha(texture: Texture | None) -> float:
        return 1.0 if texture is None else int(texture.pixels[..., 3].min()) / 255

    parts = {part for node in model.nodes for part in node.mesh if part.material.alpha_mode == "BLEND"}
    faded = {part.material for part in parts if part.colours is not None and part.colours[:, 3].min() < NEARLY_ONE}
    for material in {part.material for part in parts} - faded:
        if min(material.colour[3], least_alpha(material.texture)) >= NEARLY_ONE:
            material.alpha_mode = "OPAQUE"
