"""What the two rooms with a beam have in common."""

from __future__ import annotations

from tools.crypt.palette import DARK_STONE, INLAY, STONE
from tools.temple.shapes import block, lathe
from tools.temple.site import Site


def border(site: Site, radius: float) -> None:
    """Of a dial in the floor."""
    lathe(site, STONE.loose, [(radius + 0.42, 0), (radius + 0.08, 0)], 32)
    lathe(site, INLAY, [(radius + 0.08, 0), (radius, 0)], 32)


def pier(site: Site, height: float) -> None:
    block(site, DARK_STONE, (0, 0, 0), (1.2, 0.6, 1.2), taper=0.85)
    lathe(site, STONE, [(0.42, 0.6), (0.36, height - 0.8), (0.7, height)], 8)
