"""The great gate between its two pylons, under Hamilton's formula."""

from __future__ import annotations

import math

from tools.temple.architecture import FOOTING, band, column, cornice, crown, stairs, wall
from tools.temple.dressing import banner, brazier, fern, vines
from tools.temple.finishes import BRASS, CLOTH, DEEP_TEAL, FLOOR, GLOW, RED_STONE, RED_WALL, STONE, TEAL, WALL
from tools.temple.glyphs import FORMULA, write
from tools.temple.shapes import block, box, hoop, lathe, prism
from tools.temple.site import Site

PODIUM = 0.8
LINTEL = 4.7


def build(site: Site) -> None:
    with site.at(0, 0, 16.2):
        stairs(site, (-3.6, 3.6), 3)
    box(site, RED_WALL, (-5.4, 5.4), (0, PODIUM), (17.55, 21), FLOOR)
    with site.at(0, 0, 21, yaw=180):
        box(site, WALL, (-2.3, 2.3), (FOOTING, PODIUM), (-1.5, 0), STONE)
        for side in (-1, 1):
            _flank(site, side)
        _lintel(site)
        with site.at(0, PODIUM, -0.5), site.moving("gate", opens="relics", rise=-4.1, eye=[2.5, 3.0, 11.0]):
            _door(site)


def _flank(site: Site, side: int) -> None:
    box(site, WALL, (side * 2.3, side * 5.4), (FOOTING, LINTEL), (-1.5, 0))
    block(site, RED_STONE, (side * 2.55, PODIUM, 0), (0.6, LINTEL - PODIUM, 0.5))
    column(site, (side * 4.3, PODIUM, 0.75), LINTEL - PODIUM, 0.42)
    block(site, STONE, (side * 4.2, 0, 4.2), (1.2, PODIUM + 0.1, 1.5), 0.08)
    brazier(site, (side * 4.2, PODIUM + 0.1, 4.2))
    with site.at(side * 7.5, 0, -0.4):
        box(site, RED_WALL, (-2.1, 2.1), (FOOTING, 6.6), (-1.8, 1.8))
        block(site, STONE, (0, 0, 0), (4.7, 1.0, 4.1), 0.1, 0.95)
        crown(site, (-2.1, 2.1), 6.6, (-1.8, 1.8))
        banner(site, (0, 5.4, 1.8), 3.7, CLOTH.tinted("1e8c92"), 1.5)
        vines(site, (side * 1.6 - 0.5, side * 1.6 + 0.5), 7.0, 4.6, 2.0, flowering=side > 0)
        fern(site, (-side * 1.4, 7.2, 1.7), 1.3)
        fern(site, (-side * 1.4, 0, 2.5), 1.3)
    xs = (9.6, 14) if side > 0 else (-14, -9.6)
    wall(site, xs, (FOOTING, 3.7))
    band(site, xs, (2.9, 3.7))
    cornice(site, xs, 3.72)


def _lintel(site: Site) -> None:
    box(site, STONE, (-5.4, 5.4), (LINTEL, 6.6), (-1.5, 1.3))
    box(site, DEEP_TEAL, (-5.15, 5.15), (LINTEL + 0.16, 6.44), (1.3, 1.34))
    with site.at(0, 5.64, 1.36):
        write(site, GLOW.loose, FORMULA, 0.76, weight=0.115)
    with site.at(0, 0, 1.3):
        cornice(site, (-5.0, 5.0), 6.6, 2.8, RED_STONE)
    prism(site, STONE, [(-4.6, 6.95), (4.6, 6.95), (0.0, 8.3)], (-1.2, 1.1))
    with site.at(0, 7.55, 1.1, pitch=90):
        lathe(site, BRASS, [(0.85, 0.0), (0.8, 0.2), (0.0, 0.3)], 24, flutes=0.35)
    site.lamp((0, 3.2, 2.5), (1.0, 0.75, 0.4), 7.0, 1.2)


def _door(site: Site) -> None:
    """It shows the circle that gives the products: i to j to k."""
    box(site, TEAL, (-2.3, 2.3), (0, LINTEL - PODIUM), (-0.2, 0.2))
    with site.at(0, 1.95, 0.2):
        with site.at(0, 0, 0, pitch=90):
            lathe(site, DEEP_TEAL.loose, [(1.7, 0.02), (0, 0.02)], 24)
            hoop(site, BRASS, 1.72, 0.16, 0.2)
            lathe(site, BRASS.loose, [(0.36, 0.03), (0, 0.16)], 12, flutes=0.5)
        for index, label in enumerate("ijk"):
            angle = index * math.tau / 3
            with site.at(math.sin(angle), math.cos(angle), 0.05):
                write(site, GLOW.loose, label, 0.56, coloured=True, weight=0.13)
            with site.at(0, 0, 0.03, roll=-60 - 120 * index):
                prism(site, BRASS.loose, [(-0.2, 0.85), (0.25, 1.0), (-0.2, 1.2)], (0.0, 0.05))
