"""The Crypt's colours. Amber is for what can be operated or is the goal.

Stone and inlays are grey here. Each room's look (see decor/looks.py) gives them its own colour.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from game.formats.gltf.model import Material
from tools.temple import finishes
from tools.temple.finishes import Finish

WALL = Finish("masonry").tinted("d0d0d0")
FLOOR = Finish("paving").tinted("dcdcdc")
STONE = Finish("rock").tinted("ececec")
DARK_STONE = STONE.tinted("909090")
VAULT = Finish("backdrop").tinted("707070")
ROOF = Finish("roof", solid=False)  # it is never seen, and only casts a shadow
PAINT = Finish("paint")
SILVER = PAINT.tinted("d8e2f0")
IRON = PAINT.tinted("404450")
GOLD = PAINT.tinted("f2bc4c")
INLAY = Finish("inlay", solid=False)
GLOW = Finish("glow", solid=False)
SHAFT = Finish("shaft", solid=False)
AMBER = GLOW.tinted("ffc45c")
VIOLET = GLOW.tinted("a890ff")  # resets
WHITE = GLOW.tinted("f0f6ff")
RED, GREEN, BLUE = (GLOW.tinted(code) for code in finishes.RELIC_COLOURS.values())
ABYSS = GLOW.tinted("0a0c18")

PALE_LIGHT = (0.85, 0.92, 1.0)
WARM_LIGHT = (1.0, 0.62, 0.25)
BOUNCE = (0.0, 0.0, 0.0)
TO_SUN = (0.22, 1.0, -0.16)
ATMOSPHERE = {
    "to_sun": list(TO_SUN),
    "sun": [1.75, 1.75, 1.7],
    "skylight": [0.075, 0.09, 0.16],
    "bounce": [0.035, 0.04, 0.08],
    "haze": [0.03, 0.035, 0.07],
    "haze_per_metre": 0.008,
    "sight": 300,
}


def materials() -> dict[str, Material]:
    """The temple's, with the sun's warmth taken out of the stone."""
    greyed = {name: _greyed(material) for name, material in finishes.materials().items()}
    # In this light the rock's faint texture cannot be seen, and a software renderer is much faster without it.
    greyed["rock"] = Material("rock", (0.6, 0.6, 0.6, 1.0))
    no_shadow = {"shadow": False}
    for name in ("masonry", "paving", "glow"):  # the roof shades them anyway, and the shadow map is drawn sooner
        greyed[name] = replace(greyed[name], extras=no_shadow)
    return greyed | {
        "inlay": Material("inlay", unlit=True, extras=no_shadow),
        "shaft": Material("shaft", unlit=True, alpha_mode="BLEND"),
        "roof": Material("roof", unlit=True),
    }


def _greyed(material: Material) -> Material:
    if material.texture is None:
        return material
    pixels = material.texture.pixels.copy()
    pixels[..., :3] = np.rint(pixels[..., :3].mean(axis=2, keepdims=True))
    return replace(material, texture=replace(material.texture, pixels=pixels))
