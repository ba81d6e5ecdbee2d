"""South of the courtyard: a turning bridge, and the shrine of the relic k behind the grille that the gongs lower."""

from __future__ import annotations

from tools.temple.architecture import FOOTING, Opening, column, crown, dome, handhold, wall
from tools.temple.dressing import banner, brazier, fern, lilies, palm, stars, torch, urn, vines
from tools.temple.finishes import BRASS, CLOTH, FLOOR, MOSAIC, NIGHT, RED_STONE, STONE, TEAL, WALL
from tools.temple.relics import relic, relic_floor, sign
from tools.temple.shapes import block, box, hoop, lathe, panel, sheet
from tools.temple.site import Site

PIVOT = (0.0, 0.0, -21.5)
ARM = 4.85  # from the pivot to each end of the bridge
LANDING = 5.04  # just clear of its corners
PALE_WALL = WALL.tinted("f4f4f8")


def build(site: Site) -> None:
    with site.at(*PIVOT):
        lathe(site, RED_STONE, [(1.9, FOOTING), (1.5, -0.5)], 12)
        with site.moving("platform", degrees_per_second=18):
            _bridge(site)
        _jetty(site, 10.5)
        with site.at(0, 0, 0, yaw=90):
            _jetty(site, 8.5)
        for x, z in ((-6, 5), (-4.5, 8), (5, 7.5), (6.5, -4.5)):
            lilies(site, (x, -1, z), 1.3)
        with site.at(14, 0, 0, yaw=-90):
            _shrine(site)


def _bridge(site: Site) -> None:
    lathe(site, STONE, [(1.6, -0.5), (2.4, -0.3), (2.4, 0.0), (2.15, 0.0)], 24)
    lathe(site, MOSAIC, [(2.15, 0.0), (1.3, 0.0)], 24)
    lathe(site, NIGHT, [(1.3, 0.0), (0.0, 0.0)], 24)
    lathe(site, BRASS.loose, [(1.2, 0.012), (0, 0.012)], 8, flutes=0.7)
    for yaw in (0, 180):
        with site.at(0, 0, 0, yaw):
            box(site, TEAL, (-1.2, 1.2), (-0.45, -0.02), (1.9, ARM), RED_STONE, cell=3)
            for x in (-1.1, 1.1):
                box(site, BRASS.loose, (x - 0.12, x + 0.12), (-0.12, 0.03), (2.1, ARM - 0.2), cell=3)
            with site.at(0, 0, ARM):
                handhold(site, (-1.2, 1.2), -0.02)


def _jetty(site: Site, end: float) -> None:
    """Along +Z, from the bridge's reach."""
    box(site, WALL, (-1.9, 1.9), (FOOTING, 0), (LANDING, end), FLOOR.tinted("e0b49c"), cell=1.3)
    with site.at(0, 0, LANDING, yaw=180):
        handhold(site, (-1.3, 1.3), 0)
    for x in (-1.9, 1.9):
        box(site, STONE, (x - 0.2, x + 0.2), (-0.3, 0.25), (LANDING + 1.2, end), cell=2.4)
        block(site, RED_STONE, (x, FOOTING, LANDING + 0.7), (1.0, 0.4 - FOOTING, 1.0))
        urn(site, (x, 0.4, LANDING + 0.7), 0.9)


def _shrine(site: Site) -> None:
    """Its door looks toward +Z."""
    box(site, WALL, (-5.2, 5.2), (FOOTING, 0), (-4.2, 5.5), FLOOR, cell=1.4)
    for yaw in (0, 90, 180, 270):
        with site.at(0, 0, 0, yaw), site.at(0, 0, 3):
            opening = Opening(0, 0.4, 3.6, 1.8, arched=False) if yaw else Opening(0, 2.4, 3.4)
            wall(site, (-3, 2.4), (0, 5.4), [opening], PALE_WALL, 0.6, 1.3)
            if yaw in (90, 270):
                vines(site, (-2.6, -0.8), 5.4, 4.0, flowering=yaw == 90)
    crown(site, (-3, 3), 5.4, (-3, 3), frieze=0.7)
    dome(site, (0, 6.0, 0), 2.6)
    with site.at(0, 0, -2.4):
        panel(site, NIGHT.loose, (-2.4, 2.4), (0.4, 5.4), 0.01)
        with site.at(0, 0, 0.01):
            stars(site, (-2.4, 2.4), (0.6, 5.4), 0.8)
        for x in (-1.7, 1.7):
            torch(site, (x, 2.0, 0), 5.5)
    sheet(site, MOSAIC.loose, (-2, 2), 0.008, (-2, 2))
    relic_floor(site, "k", (0, 0.008, -0.4))
    relic(site, "k", (0, 1.25, -0.4), eye=(12.3, 2.2, -23.2))
    sign(site, "k", (0, 4.5, 3.05))
    for side in (-1, 1):
        banner(site, (side * 2.25, 4.4, 3), 3.0, CLOTH.tinted("2c6cb4"), 0.8)
        brazier(site, (side * 2.9, 0, 4.6), 5.0)
        fern(site, (side * 3.7, 0, 2.4), 1.3)
    palm(site, (4.2, 0, -1.0), 6.0, 10)
    column(site, (-4.2, 0, -0.6), 2.4, broken=True)
    with site.at(0, 0, 2.7), site.moving("gate", opens="targets", rise=-3.5, eye=[4.0, 2.8, -19.5]):
        _grille(site)


def _grille(site: Site) -> None:
    for bar in range(-3, 4):
        box(site, BRASS, (bar * 0.32 - 0.05, bar * 0.32 + 0.05), (0, 3.4), (-0.05, 0.05), cell=4)
    for y in (0.5, 2.2):
        box(site, TEAL, (-1.2, 1.2), (y, y + 0.18), (-0.08, 0.08), cell=4)
    for x in (-0.66, 0.0, 0.66):  # one for each gong
        with site.at(x, 2.29, 0.06, pitch=90):
            hoop(site, BRASS.loose, 0.25, 0.07, 0.14, 10)
            lathe(site, TEAL.tinted("e04830").loose, [(0.22, 0.05), (0, 0.08)], 10)
