"""Behind the gate: a hall as blue as night, with the unit sphere on its altar and the lake beyond."""

from __future__ import annotations

from tools.temple.architecture import FOOTING, Opening, band, column, crown, dome, wall
from tools.temple.dressing import banner, brazier, stars, torch, vines
from tools.temple.finishes import BRASS, CLOTH, FLOOR, GLOW, MOSAIC, NIGHT, RED_STONE, RELIC_COLOURS, STONE, WALL
from tools.temple.gateway import PODIUM
from tools.temple.shapes import ball, box, hoop, lathe, panel, sheet
from tools.temple.site import Site

HALF_WIDTH, SOUTH, NORTH = 4.6, 22.5, 37.0
HEIGHT = 5.7
ALTAR = 33.6


def build(site: Site) -> None:
    with site.at(0, PODIUM, 0):
        bottom = FOOTING - PODIUM
        box(site, WALL, (-HALF_WIDTH, HALF_WIDTH), (bottom, 0), (SOUTH, NORTH), FLOOR, cell=1.2)
        sheet(site, MOSAIC.loose, (-1, 1), 0.012, (SOUTH, ALTAR - 2.8), 1.2)
        for side in (-1, 1):
            with site.at(side * HALF_WIDTH, 0, (SOUTH + NORTH) / 2, yaw=-90 * side):
                _side(site, (NORTH - SOUTH) / 2, bottom)
            for z in (25.0, 28.0, 31.0):
                column(site, (side * 3.0, 0, z), HEIGHT, 0.36)
            brazier(site, (side * 3.4, 0, 35.6))
        with site.at(0, 0, NORTH, yaw=180):
            wall(site, (-5.4, 5.4), (bottom, HEIGHT), [Opening(0, 4.4, 4.9, 0.9)], thickness=0.8)
        with site.at(0, HEIGHT - 0.03, 0, pitch=90):
            panel(site, NIGHT.loose, (-HALF_WIDTH, HALF_WIDTH), (SOUTH, NORTH), cell=2.5)
            stars(site, (-HALF_WIDTH, HALF_WIDTH), (SOUTH, NORTH), 1.3, 0.17)
        crown(site, (-5.4, 5.4), HEIGHT, (SOUTH, NORTH + 0.8))
        dome(site, (0, HEIGHT + 0.6, 32.4), 4.0)
        site.darken((-HALF_WIDTH, -0.1, SOUTH), (HALF_WIDTH, HEIGHT, NORTH), daylight=0.25)
        with site.at(0, 0, ALTAR):
            _altar(site)


def _side(site: Site, half_length: float, bottom: float) -> None:
    xs = -half_length, half_length
    wall(site, xs, (bottom, HEIGHT), thickness=0.8, cell=2.4)
    panel(site, NIGHT.loose, xs, (1.0, HEIGHT), 0.02, 1.3)
    band(site, xs, (0.4, 1.0), 0.04)
    with site.at(0, 0, 0.02):
        stars(site, xs, (1.2, HEIGHT), 1.1)
    with site.at(0, 0, -0.8, yaw=180):
        for x in (-2.6, 2.6):
            banner(site, (x, 4.5, 0), 4.0, CLOTH.tinted("2c6cb4"), 1.4)
        vines(site, (-1, 1), HEIGHT, 4.5, flowering=True)
    for x in (-3.25, 3.25):
        torch(site, (x, 2.3, 0))


def _altar(site: Site) -> None:
    """Three great circles, one about each of i, j and k, round a ball of light."""
    lathe(site, STONE, [(2.9, 0), (2.85, 0.18), (2.4, 0.18)], 16)
    lathe(site, RED_STONE, [(2.4, 0.18), (2.35, 0.36), (1.2, 0.36), (0, 0.36)], 16)
    lathe(site, BRASS, [(0.7, 0.36), (0.3, 0.6), (0.16, 1.2), (0.4, 1.5), (0, 1.5)], 10, smooth=True)
    with site.at(0, 2.6, 0, yaw=35, pitch=20):
        ball(site, GLOW.tinted("fff0c0"), (0, 0, 0), 0.5, 12)
        for code, (pitch, roll), radius in zip(
            RELIC_COLOURS.values(), ((0, 90), (0, 0), (90, 0)), (1.1, 1.0, 0.9), strict=True
        ):
            with site.at(0, 0, 0, 0, pitch, roll):
                hoop(site, GLOW.tinted(code), radius, 0.07, 0.1, 20)
    site.lamp((0, 2.6, -1.2), (1.0, 0.85, 0.55), 8.0, 1.5)
    site.mark("finish", (0, 0.36, 0), radius=2.3)
