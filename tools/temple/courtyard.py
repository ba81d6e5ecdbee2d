"""The sunlit hub: two pools, the tumbling stone, and a way off each side."""

from __future__ import annotations

from tools.temple.architecture import FOOTING, Opening, band, column, cornice, wall
from tools.temple.dressing import banner, fern, lilies, palm, rubble, torch, urn, vines
from tools.temple.finishes import (
    BRASS,
    CLOTH,
    FLOOR,
    GLOW,
    MOSAIC,
    PAINT,
    RED_STONE,
    STONE,
    TEAL,
    WALL,
    WATER,
)
from tools.temple.glyphs import write
from tools.temple.relics import sign
from tools.temple.shapes import Span, block, box, hoop, lathe, quad
from tools.temple.site import Site

WALL_TOP = 3.7
POOL_DEPTH = 0.3


def build(site: Site) -> None:
    site.mark("spawn")
    _floor(site)
    for side in (-1, 1):
        _pool(site, side)
    _tumbler(site)
    with site.at(13, 0, 0, yaw=-90):
        _east_wall(site)
    with site.at(-13, 0, 0, yaw=90):
        _west_wall(site)
    with site.at(0, 0, -10):
        _south_wall(site)
    _planting(site)


def _floor(site: Site) -> None:
    ground = (FOOTING, 0.0)
    box(site, WALL, (-2, 2), ground, (-10, 21), FLOOR.tinted("e0b49c"), cell=1.4)
    for side in (-1, 1):
        box(site, WALL, (side * 2, side * 2.5), ground, (-10, 21), MOSAIC)
        for xs, zs in (((2.5, 13), (-10, 7)), ((2.5, 13), (15, 21)), ((2.5, 4), (7, 15)), ((10, 13), (7, 15))):
            box(site, WALL, (side * xs[0], side * xs[1]), ground, zs, FLOOR, cell=1.4)
    with site.at(0, 0.012, 4):
        for finish, outer, inner in ((STONE, 2.9, 2.65), (MOSAIC, 2.65, 1.9), (STONE, 1.9, 1.7), (RED_STONE, 1.7, 0.0)):
            lathe(site, finish.loose, [(outer, 0), (inner, 0)], 24)
    with site.at(0, 0.024, 4):
        lathe(site, BRASS.loose, [(1.6, 0), (0, 0)], 16, flutes=0.6)


def _pool(site: Site, side: int) -> None:
    with site.at(side * 7, 0, 11):
        box(site, MOSAIC, (-3, 3), (FOOTING, -POOL_DEPTH + 0.1), (-4, 4))
        quad(site, WATER, [(-3, 0.03, 4), (3, 0.03, 4), (3, 0.03, -4), (-3, 0.03, -4)])
        for x in (-3, 3):
            box(site, STONE, (x - 0.22, x + 0.22), (-POOL_DEPTH, 0.16), (-3.7, 3.7))
            for z in (-4, 4):
                block(site, RED_STONE, (x, -POOL_DEPTH, z), (0.8, 0.68, 0.8))
                if x * side < 0:
                    urn(site, (x, 0.38, z), 0.8)
        for z in (-4, 4):
            box(site, STONE, (-2.7, 2.7), (-POOL_DEPTH, 0.16), (z - 0.22, z + 0.22))
        lilies(site, (-side * 1.4, 0.03, -2.4), 1.1)
        lilies(site, (side * 1.2, 0.03, 2.4), 1.2)


def _tumbler(site: Site) -> None:
    with site.at(-6.6, 2.0, 11), site.moving("tumbler"):
        block(site, TEAL, (0, -0.75, 0), (2.5, 1.5, 0.6), 0.12)
        for x in (-0.95, 0.95):
            box(site, BRASS.loose, (x - 0.08, x + 0.08), (-0.77, 0.77), (-0.32, 0.32))
        for yaw in (0, 180):
            with site.at(0, 0, 0, yaw), site.at(0, 0, 0.3):
                write(site, GLOW.loose, "ijk", 0.6, coloured=True)
    with site.at(-6.6, 0, 11):
        hoop(site, GLOW.tinted("9cfff0").loose, 1.3, 0.08, 0.12, 16)
    site.lamp((-6.6, 0.6, 11), (0.2, 0.9, 0.8), 4.0, 0.6)


def _east_wall(site: Site) -> None:
    """Here x is the world's z. The colonnade leaves at 4, and the aqueduct comes in at 13."""
    _plain_wall(site, (-10, 0.5))
    _gatehouse(site, Opening(4, 3.2, 4.0), 3.5, 5.6)
    sign(site, "i", (4, 5.0, 0.1))
    _plain_wall(site, (7.5, 10.5))
    _gatehouse(site, Opening(13, 2.4, 6.0, sill=3.3), 2.5, 6.8)
    _plain_wall(site, (15.5, 21))
    for x in (1.4, 6.6):
        banner(site, (x, 4.9, 0), 3.0, CLOTH, 0.9)
    vines(site, (7.8, 10.2), 4.0, 3.0, 0.3, flowering=True)
    vines(site, (16, 19.5), 4.0, 3.2, 0.3)
    vines(site, (-6, -3), 4.0, 2.8, 0.3)


def _west_wall(site: Site) -> None:
    """Here x is minus the world's z. The low passage leaves at -2, and the slide comes in at -13."""
    _plain_wall(site, (-21, -14.5))
    _plain_wall(site, (-11.5, -5))
    _gatehouse(site, Opening(-2, 1.4, 2.2, arched=False), 3.0, 4.8)
    block(site, RED_STONE, (-2, 2.23, 0), (2.7, 0.55, 0.5))
    sign(site, "j", (-2, 3.6, 0))
    for x in (-3.5, -0.5):
        torch(site, (x, 1.9, 0))
    _plain_wall(site, (1, 10))
    vines(site, (-10.5, -6.5), 4.0, 3.0, 0.3, flowering=True)
    vines(site, (-19, -15.5), 4.0, 2.6, 0.3)
    vines(site, (3, 6), 4.0, 3.0, 0.3)


def _south_wall(site: Site) -> None:
    _gatehouse(site, Opening(0, 3.6, 4.3), 3.5, 6.0)
    sign(site, "k", (0, 5.4, 0.1))
    for side in (-1, 1):
        _plain_wall(site, (3.5, 14) if side > 0 else (-14, -3.5))
        banner(site, (side * 2.85, 5.2, 0), 3.2, CLOTH.tinted("2c6cb4"), 0.8)
    with site.at(0, 0, -1, yaw=180):
        for x in (-2.85, 2.85):
            banner(site, (x, 5.4, 0), 3.8, CLOTH, 0.8)
    vines(site, (6, 9.5), 4.0, 3.0, 0.3, flowering=True)
    vines(site, (-9, -6), 4.0, 2.6, 0.3)


def _plain_wall(site: Site, xs: Span) -> None:
    wall(site, xs, (FOOTING, WALL_TOP))
    band(site, xs, (WALL_TOP - 0.8, WALL_TOP))
    with site.at(0, 0, -1, yaw=180):
        band(site, (-xs[1], -xs[0]), (WALL_TOP - 0.8, WALL_TOP))
    cornice(site, xs, WALL_TOP)
    box(site, RED_STONE, (xs[0] + 0.02, xs[1] - 0.02), (0, 0.35), (0, 0.1), cell=2.4)


def _gatehouse(site: Site, opening: Opening, half_width: float, height: float) -> None:
    xs = opening.centre - half_width, opening.centre + half_width
    wall(site, xs, (FOOTING, height), [opening])
    cornice(site, xs, height, finish=RED_STONE)


def _planting(site: Site) -> None:
    for x, z, height, lean in (
        (11.4, 8.6, 5.4, 170),
        (11, 17.6, 6.6, 150),
        (-11.3, 8.2, 5.0, 10),
        (-11.2, 17, 6.2, -20),
        (-11, -5, 6, 0),
    ):
        with site.at(x, 0, z):
            lathe(site, STONE, [(1.0, 0), (0.95, 0.25), (0.8, 0.25)], 8)
            lathe(site, PAINT.tinted("5a6a2c"), [(0.8, 0.25), (0, 0.3)], 8)
            palm(site, (0, 0.2, 0), height, lean)
            fern(site, (0.3, 0.25, -0.4), 1.3)
    for x, z, size in ((7.6, 5.4, 0.6), (-8.6, 5.2, 0.8), (11.6, -3, 0.9), (-11.8, -1.8, 0.6), (5.5, -8.6, 0.7)):
        rubble(site, (x, 0, z), size)
    for x, z in ((12.4, 0.6), (-12.4, 5.2), (-12.3, 10.6), (12.3, -7), (-3.6, -9.3), (-4.9, 6.3), (9.5, 6.2)):
        fern(site, (x, 0, z), 1.1)
    column(site, (-7.2, 0, 4.2), 1.5, broken=True)
    column(site, (8.8, 0, -2.5), 2.2, broken=True)
