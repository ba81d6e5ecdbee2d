"""Corrects materials that are marked as transparent but are really opaque.

Many exporters mark every material BLEND. A solid object that is drawn with blending shows its inside and casts no
shadow.
"""

from __future__ import annotations

from functools import cache

from game.formats.gltf.model import Model, Texture

NEARLY_ONE = 0.995  # rounding may leave 254 of 255


def make_opaque_where_alpha_is_one(model: Model) -> None:
    """Change a BLEND material to OPAQUE if its colour, its texture and its vertex colours all have an alpha of 1."""

    @cache
    def lowest_alpha(texture: Texture | None) -> float:
        return 1.0 if texture is None else int(texture.pixels[..., 3].min()) / 255

    blended = {part for node in model.nodes for part in node.mesh if part.material.alpha_mode == "BLEND"}
    candidates = {part.material for part in blended}
    for part in blended:
        if part.colours is not None and part.colours[:, 3].min() < NEARLY_ONE:
            candidates.discard(part.material)
    for material in candidates:
        *_, alpha = material.colour
        if min(alpha, lowest_alpha(material.texture)) >= NEARLY_ONE:
            material.alpha_mode = "OPAQUE"
