"""The hall's roof: the view, the turret with its three gongs out on the lake, and the slide to the courtyard."""

from __future__ import annotations

import math

from tools.temple.architecture import FOOTING, LAKE_LEVEL, Opening, column, parapet, wall
from tools.temple.dressing import brazier, fern, palm, urn, vines
from tools.temple.finishes import BRASS, BRONZE, CLOTH, GLOW, MOSAIC, PAINT, RED_STONE, RED_WALL, STONE, TEAL, WALL
from tools.temple.hall import ROOF
from tools.temple.shapes import ball, block, box, lathe, prism, quad
from tools.temple.site import Point, Site

WEST, EAST, SOUTH, NORTH = -42.0, -26.0, 4.1, 22.0
TURRET = (-28.2, ROOF + 1.6, 5.7)
GONGS = (((-33.0, 11.0, -14.0), 0.8), ((-12.0, 9.0, -31.0), 0.8), ((38.0, 8.0, -20.0), 0.9))  # centre and radius
SLIDE_TOP, SLIDE_FOOT = EAST + 0.42, -13.0  # 47 degrees


def build(site: Site) -> None:
    with site.at(0, ROOF, 0):
        _parapets(site)
        _garden(site)
    with site.at(*TURRET, yaw=150):
        _turret(site)
    for centre, radius in GONGS:
        _gong(site, centre, radius)
    _slide(site)


def _parapets(site: Site) -> None:
    for x, z, yaw, xs in (
        (0, SOUTH, 0, (WEST, EAST)),
        (0, NORTH, 0, (WEST, -30.3)),
        (0, NORTH, 0, (-26.8, EAST)),
        (WEST, 0, -90, (SOUTH, NORTH)),
        (EAST, 0, -90, (SOUTH, 11.25)),
        (EAST, 0, -90, (14.75, NORTH)),
    ):
        with site.at(x, 0, z, yaw):
            parapet(site, xs, ends=yaw == 0)
    with site.at(EAST - 0.35, 0, 0, yaw=-90):
        wall(site, (11.0, 15.0), (0, 4.3), [Opening(13, 2.3, 3.5)], RED_WALL, 0.7)
        block(site, STONE, (13, 4.3, -0.35), (4.5, 0.35, 1.1))
        vines(site, (10.9, 11.8), 4.3, 3.0, flowering=True)


def _garden(site: Site) -> None:
    with site.at(-34, 0.012, 13):
        for finish, outer, inner in ((RED_STONE, 3.2, 2.9), (MOSAIC, 2.9, 1.9), (TEAL, 1.9, 0.0)):
            lathe(site, finish.loose, [(outer, 0), (inner, 0)], 24)
        lathe(site, BRASS.loose, [(1.8, 0.012), (0, 0.012)], 8, flutes=0.7)
    for z in (11.0, 15.0):
        for x in (-40.8, -37.8):
            column(site, (x, 0, z), 3.6, 0.24)
        box(site, BRONZE, (-41.3, -37.3), (3.6, 3.8), (z - 0.12, z + 0.12), cell=4)
    for stripe in range(6):
        cloth, x = CLOTH if stripe % 2 else CLOTH.tinted("f8ecd8"), -41.1 + 0.6 * stripe
        for (a, low), (b, high) in (((13, 3.45), (11, 3.82)), ((15, 3.82), (13, 3.45))):
            quad(site, cloth, [(x, low, a), (x + 0.6, low, a), (x + 0.6, high, b), (x, high, b)])
    block(site, RED_STONE, (-40.6, 0, 13), (0.7, 0.45, 2.4))
    for x, z, lean in ((-40.2, 20.2, -40), (-40.2, 5.9, 20)):
        with site.at(x, 0, z):
            lathe(site, STONE, [(1.0, 0), (0.95, 0.35), (0.8, 0.35)], 8)
            lathe(site, PAINT.tinted("5a6a2c"), [(0.8, 0.35), (0, 0.4)], 8)
            palm(site, (0, 0.3, 0), 4.2, lean)
            fern(site, (0.3, 0.35, 0.3), 1.2)
    for x, z in ((-34.0, 21.0), (-26.9, 17.5), (-35.5, 5.1)):
        urn(site, (x, 0, z))
    for z in (10.4, 15.6):
        brazier(site, (-27.0, 0, z), 4.0)


def _turret(site: Site) -> None:
    """A brass telescope on a post. The origin is its pivot, and the eye of whoever looks through it."""
    with site.at(0, ROOF - TURRET[1], 0):
        lathe(site, STONE, [(0.5, 0), (0.45, 0.2), (0.24, 0.35), (0.18, 1.0), (0.26, 1.1), (0, 1.1)], 8)
        lathe(site, MOSAIC.loose, [(1.3, 0.012), (0.8, 0.012)], 16)
    with site.moving("turret"):
        ball(site, TEAL, (0, 0, 0), 0.22)
        lathe(site, BRONZE, [(0.12, -0.5), (0.07, -0.15)], 6)
        with site.at(0, 0, 0, pitch=90):
            barrel = [(0, -0.6), (0.06, -0.6), (0.06, -0.4), (0.11, -0.35), (0.14, 0.7), (0.19, 0.75), (0.19, 0.95)]
            lathe(site, BRASS, barrel, 10)
            lathe(site, GLOW.tinted("9cfff0").loose, [(0.19, 0.95), (0, 0.97)], 10)


def _gong(site: Site, centre: Point, radius: float) -> None:
    """Between two posts on a pillar, facing the turret."""
    yaw = math.degrees(math.atan2(TURRET[0] - centre[0], TURRET[2] - centre[2]))
    with site.at(*centre, yaw=yaw):
        water, top = LAKE_LEVEL - centre[1], -radius - 0.3
        lathe(site, WALL, [(1.6, water - 0.1), (1.5, water + 1.2), (0.95, water + 1.5), (0.75, top - 0.7)], 8)
        lathe(site, TEAL, [(0.75, top - 0.7), (1.3, top - 0.15), (1.3, top), (0, top)], 8)
        fern(site, (1.1, water + 1.3, 0.4), 1.3)
        for side in (-1, 1):
            block(site, RED_STONE, (side * (radius + 0.16), top, 0), (0.26, radius + 0.6, 0.3), 0.04, 0.8)
        with site.moving("target", radius=radius), site.at(0, 0, 0, pitch=90):
            lathe(site, BRASS, [(0, -0.1), (radius, 0.0), (0.92 * radius, 0.05)], 16)
            for code, outer, inner in (("ffd050", 0.92, 0.62), ("e04830", 0.62, 0.3), ("fff4d0", 0.3, 0.0)):
                lathe(site, GLOW.tinted(code), [(outer * radius, 0.05), (inner * radius, 0.05)], 16)


def _slide(site: Site) -> None:
    top, foot = SLIDE_TOP, SLIDE_FOOT
    quad(site, MOSAIC, [(foot, 0, 14.1), (foot, 0, 11.9), (top, ROOF, 11.9), (top, ROOF, 14.1)], 1.3)
    behind = EAST - 0.1, ROOF - 0.5  # where the sides meet the hall's wall, under its cornice
    side = [(behind[0], 0.0), (foot, 0.0), (top, ROOF), behind]
    for z, way in ((11.5, -1), (14.5, 1)):
        quad(site, WALL, [(x, y, z) for x, y in (side if way > 0 else (side[1], side[0], side[3], side[2]))], 2.6)
    box(site, WALL, (EAST, foot), (FOOTING, 0), (11.5, 14.5), cell=2.6)
    for zs in ((11.5, 11.9), (14.1, 14.5)):
        rail = [(foot + 0.3, -0.3), (foot + 0.3, 0.5), (top, ROOF + 0.8), (top, ROOF - 0.05)]
        prism(site, RED_STONE, rail, (zs[0] - 0.04, zs[1] + 0.04))
