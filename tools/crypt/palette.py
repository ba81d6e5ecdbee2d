"""The Crypt's colours: cool stone, silver, and inlays that glow. Amber is for what can be worked or is wanted."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from game.formats.gltf.model import Material
from tools.temple import finishes
from tools.temple.finishes import Finish

WALL = Finish("masonry").tinted("ccd4e4")
FLOOR = Finish("paving").tinted("c4cad8")
STONE = Finish("rock").tinted("dce4f4")
DARK_STONE = STONE.tinted("6c78a0")
VAULT = Finish("backdrop").tinted("3c4678")  # casts no shadow, so that light falls from above
PAINT = Finish("paint")
SILVER = PAINT.tinted("d8e2f0")
IRON = PAINT.tinted("3c4460")
GOLD = PAINT.tinted("f2bc4c")
INLAY = Finish("glow", solid=False).tinted("6ea8ff")
AMBER = INLAY.tinted("ffc45c")
VIOLET = INLAY.tinted("c08cff")  # resets
WHITE = INLAY.tinted("f0f6ff")
RED, GREEN, BLUE = (INLAY.tinted(code) for code in finishes.RELIC_COLOURS.values())
STAR = Finish("star", solid=False).tinted("d0e0ff")
ABYSS = INLAY.tinted("101838")

COOL_LIGHT, WARM_LIGHT = (0.3, 0.55, 1.0), (1.0, 0.62, 0.25)
BOUNCE = (0.04, 0.1, 0.24)
ATMOSPHERE = {
    "to_sun": [0.22, 1.0, -0.16],
    "sun": [0.5, 0.58, 0.7],
    "skylight": [0.46, 0.53, 0.72],
    "bounce": [0.42, 0.44, 0.66],
    "haze": [0.09, 0.12, 0.27],
    "haze_per_metre": 0.014,
    "sight": 300,
}


def materials() -> dict[str, Material]:
    """The temple's, with the sun's warmth taken out of the stone."""
    greyed = {name: _greyed(material) for name, material in finishes.materials().items()}
    return greyed | {"star": Material("star", unlit=True, extras={"shadow": False})}


def _greyed(material: Material) -> Material:
    if material.texture is None:
        return material
    pixels = material.texture.pixels.copy()
    pixels[..., :3] = np.rint(pixels[..., :3].mean(axis=2, keepdims=True))
    return replace(material, texture=replace(material.texture, pixels=pixels))
