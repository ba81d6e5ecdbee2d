"""East of the courtyard: a colonnade over the lake, with a gap to jump, and the revolving door at its end."""

from __future__ import annotations

from tools.temple.architecture import FOOTING, Opening, column, crown, dome, handhold, wall
from tools.temple.dressing import banner, fern, lilies, torch, urn, vines
from tools.temple.finishes import BRASS, BRONZE, CLOTH, FLOOR, MOSAIC, RED_STONE, RED_WALL, STONE, TEAL, WALL
from tools.temple.shapes import block, box, lathe
from tools.temple.site import Site

GAP = (21.1, 22.9)
COLUMNS = (15.6, 18.0, 20.4, 23.6, 26.0, 28.4)
ROW = 2.4  # from the middle of the walk to each row of columns
HEIGHT = 4.4
DRUM = 2.6  # the radius within which the door turns


def build(site: Site) -> None:
    with site.at(0, 0, 4):
        _walk(site)
        for side in (-1, 1):
            _row(site, side)
        for x in (15.6, 16.8, 18.0, 19.2, 20.4, 23.6, 24.8, 26.0, 27.2, 28.4):
            box(site, BRONZE.tinted("a87448"), (x - 0.12, x + 0.12), (HEIGHT + 0.5, HEIGHT + 0.75), (-3.2, 3.2), cell=7)
        for x, flowering in ((18.0, True), (23.6, False), (26.0, True)):
            with site.at(x, 0, 0, yaw=-90):
                vines(site, (-2.0, 2.0), HEIGHT + 0.75, 1.3, 0.14, flowering)
    with site.at(32.5, 0, 4):
        _door_house(site)
        with site.moving("revolving_door", seconds=9):
            _door(site)


def _walk(site: Site) -> None:
    for xs in ((14.0, GAP[0]), (GAP[1], 29.25)):
        box(site, WALL, xs, (FOOTING, 0), (-1.2, 1.2), FLOOR.tinted("e0b49c"), cell=1.2)
        for side in (-1, 1):
            box(site, WALL, xs, (FOOTING, 0), (side * 1.2, side * 1.6), MOSAIC)
            box(site, WALL, xs, (FOOTING, 0), (side * 1.6, side * 3.1), FLOOR, cell=1.2)
    for x, yaw in zip(GAP, (90, -90), strict=True):
        with site.at(x, 0, 0, yaw):
            handhold(site, (-1.6, 1.6), 0)
    for x, z in ((17, -4.6), (22, 0.6), (25.5, -5), (19, 5), (26, 5.4)):
        lilies(site, (x, -1, z), 1.1)


def _row(site: Site, side: int) -> None:
    z = side * ROW
    for x in COLUMNS:
        column(site, (x, 0, z), HEIGHT, 0.34)
    for xs in ((14.0, 21.0), (23.0, 29.25)):
        box(site, RED_STONE, xs, (HEIGHT, HEIGHT + 0.5), (z - 0.4, z + 0.4), cell=2.4)
    for x in (16.8, 19.2, 24.8, 27.2):
        block(site, STONE, (x, 0, z + side * 0.3), (1.5, 0.55, 0.45))
    urn(site, (14.7, 0, z), 0.9)
    fern(site, (20.6, 0, z - side * 0.6), 0.8)
    with site.at(0, 0, z, yaw=0 if side < 0 else 180):
        left = 16.2 if side < 0 else -27.8
        vines(site, (left, left + 3.6), HEIGHT + 0.5, 2.2, 0.42, flowering=side > 0)


def _door_house(site: Site) -> None:
    box(site, WALL, (-2.25, 2.25), (FOOTING, 0), (-3, 3), FLOOR, cell=1.2)
    for yaw in (90, -90):
        with site.at(0, 0, 0, yaw), site.at(0, 0, 3.25):
            wall(site, (-4, 4), (FOOTING, 5.6), [Opening(0, 2.6, 4.0)], RED_WALL)
            for x in (-2.0, 2.0):
                torch(site, (x, 2.3, 0), 5.0)
    for yaw in (0, 180):
        with site.at(0, 0, 0, yaw):
            with site.at(0, 0, 4):
                wall(site, (-2.25, 2.25), (FOOTING, 5.6), finish=RED_WALL)
                banner(site, (0, 4.4, 0), 3.2, CLOTH)
            lathe(site, WALL, [(DRUM, y) for y in (5.6, 3.6, 2.4, 1.2, 0.0)], 8, (-60, 60), smooth=True)
            lathe(site, MOSAIC.loose, [(DRUM - 0.03, 3.6), (DRUM - 0.03, 2.9)], 8, (-60, 60))
            site.lamp((0, 3.0, 1.2), (1.0, 0.7, 0.4), 5.5, 0.9)
    crown(site, (-3.25, 3.25), 5.6, (-4, 4))
    dome(site, (0, 6.2, 0), 2.3)
    with site.at(0, 0.012, 0):
        lathe(site, MOSAIC.loose, [(2.5, 0), (2.0, 0)], 24)


def _door(site: Site) -> None:
    """Each leaf is too high to jump, and low enough for the camera to pass over."""
    lathe(site, BRASS, [(0.3, 0.0), (0.12, 0.3), (0.1, 2.7), (0.24, 2.9), (0.07, 3.2), (0.07, 5.6)], 6, smooth=True)
    for yaw in (0, 120, 240):
        with site.at(0, 0, 0, yaw):
            box(site, TEAL, (-0.08, 0.08), (0.03, 1.55), (0.05, 2.5), cell=3)
            for y in (0.1, 1.49):
                box(site, BRASS, (-0.1, 0.1), (y - 0.09, y + 0.1), (0.08, 2.52), cell=3)
            with site.at(0, 0.8, 1.35, roll=90):
                lathe(site, BRASS.loose, [(0.0, -0.16), (0.52, -0.07), (0.52, 0.07), (0.0, 0.16)], 12, flutes=0.55)
