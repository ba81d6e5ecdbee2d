"""What surfaces are made of: a few materials, and the many colours that they come in."""

from __future__ import annotations

from typing import NamedTuple

from game.formats.gltf.model import Material
from tools.temple import textures

Colour = tuple[float, float, float]

TILE_METRES = {"masonry": 4.4, "paving": 5.0, "rock": 3.0, "mosaic": 2.0}


class Finish(NamedTuple):
    material: str
    colour: Colour = (1.0, 1.0, 1.0)  # linear
    solid: bool = True

    def tinted(self, code: str) -> Finish:
        return self._replace(colour=linear(code))

    def shaded(self, factor: float) -> Finish:
        red, green, blue = (part * factor for part in self.colour)
        return self._replace(colour=(red, green, blue))

    @property
    def loose(self) -> Finish:
        """The same to the eye, but nothing collides with it."""
        return self._replace(solid=False)


def linear(code: str) -> Colour:
    """From six hexadecimal digits as a paint program shows them."""
    red, green, blue = (round((part / 255) ** 2.2, 4) for part in bytes.fromhex(code))
    return red, green, blue


def materials() -> dict[str, Material]:
    every = [
        Material("masonry", texture=textures.masonry()),
        Material("paving", texture=textures.paving()),
        Material("rock", texture=textures.rock()),
        Material("frieze", texture=textures.frieze()),
        Material("mosaic", texture=textures.mosaic()),
        Material("paint"),
        Material("foliage", double_sided=True),
        Material("glow", unlit=True),
        Material("water", (1.0, 1.0, 1.0, 0.72), alpha_mode="BLEND", extras={"water": True, "shadow": False}),
        Material("lake", extras={"water": True, "shadow": False}),
        Material("foam", unlit=True, alpha_mode="BLEND", extras={"foam": True}),
        Material("backdrop", extras={"shadow": False}),
    ]
    return {material.name: material for material in every}


WALL = Finish("masonry").tinted("f6e8dc")
RED_WALL = WALL.tinted("eab49a")
FLOOR = Finish("paving").tinted("e6dcd2")
STONE = Finish("rock").tinted("fbf5ee")
RED_STONE = STONE.tinted("de9678")
FRIEZE = Finish("frieze")
MOSAIC = Finish("mosaic")
PAINT = Finish("paint")
BRASS = PAINT.tinted("f2bc4c")
BRONZE = PAINT.tinted("7c5634")
TEAL = PAINT.tinted("23878a")
DEEP_TEAL = PAINT.tinted("14525e")
NIGHT = PAINT.tinted("24407c")
TERRACOTTA = PAINT.tinted("bc5a38")
# Only the edges that are meant to be climbed or jumped to are magenta. It is unlit, so it is as bright in the dark.
HANDHOLD = Finish("glow", solid=False).tinted("ff58dc")
LEAF = Finish("foliage", solid=False).tinted("5c9a38")
CLOTH = LEAF.tinted("c43c30")
GLOW = Finish("glow").tinted("ffd878")
WATER = Finish("water", solid=False).tinted("22a0a4")
LAKE = Finish("lake").tinted("1c8c9c")  # solid, to keep the camera out of it
FOAM = Finish("foam", solid=False).tinted("e8f6f4")
BACKDROP = Finish("backdrop", solid=False)

RELIC_COLOURS = {"i": "ff7a52", "j": "6cf59a", "k": "6cc4ff"}
