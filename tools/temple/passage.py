"""West of the courtyard: a narrow, low, torchlit passage that winds through a block of masonry to the hall."""

from __future__ import annotations

from itertools import pairwise

from tools.temple.architecture import FOOTING, band, cornice, dome
from tools.temple.dressing import fern, rubble, stars, torch, vines
from tools.temple.finishes import FLOOR, NIGHT, RED_WALL, STONE, WALL
from tools.temple.shapes import panel, sheet
from tools.temple.site import Point, Site

WIDTH, HEIGHT = 1.4, 2.2
BENDS = ((0, 0), (2, 0), (2, -4), (6, -4), (6, -1), (10, -1), (10, -4), (14, -4), (14, 1))  # in squares: west, north
SIDES = {0: (0, -1), 90: (1, 0), 180: (0, 1), 270: (-1, 0)}  # the yaw of a wall's face, and the square behind it
WEST, EAST, SOUTH, NORTH = -36.4, -14.0, -5.7, 4.1
ROOF = 3.0

Square = tuple[int, int]


def centre_of(square: Square) -> Point:
    return EAST - WIDTH * (square[0] + 0.5), 0.0, 2.0 + WIDTH * square[1]


def build(site: Site) -> None:
    squares = _squares()
    open_squares = {*squares, (-1, 0), (14, 2)}
    for number, (west, north) in enumerate(squares):
        walls = [yaw for yaw, (a, b) in SIDES.items() if (west + a, north + b) not in open_squares]
        with site.at(*centre_of((west, north))):
            _square(site, walls, has_rib=number % 2 == 1 and (west, north) not in BENDS)
            if (west, north) in BENDS[1:]:
                # On the wall that faces whoever comes from the courtyard, so that each bend shows from afar.
                ahead = west - squares[number - 1][0], north - squares[number - 1][1]
                yaw = next((each for each in walls if SIDES[each] == ahead), walls[0])
                with site.at(0, 0, 0, yaw):
                    torch(site, (0, 1.6, -WIDTH / 2), 3.8)
    site.darken((WEST + 0.2, -0.1, SOUTH + 0.2), (EAST - WIDTH, HEIGHT + 0.1, NORTH), daylight=0.18)
    _outside(site)


def _squares() -> list[Square]:
    squares: list[Square] = [BENDS[0]]
    for (a, b), (c, d) in pairwise(BENDS):
        count = abs(c - a) + abs(d - b)
        squares += [(a + (c - a) * step // count, b + (d - b) * step // count) for step in range(1, count + 1)]
    return squares


def _square(site: Site, walls: list[int], has_rib: bool) -> None:
    half = WIDTH / 2
    across = -half, half
    sheet(site, FLOOR, across, 0, across, 0.7)
    with site.at(0, HEIGHT, 0, pitch=90):
        panel(site, NIGHT, across, across)
        stars(site, across, across, WIDTH, 0.1)
    for yaw in walls:
        with site.at(0, 0, 0, yaw), site.at(0, 0, -half):
            panel(site, RED_WALL, across, (0, HEIGHT), cell=0.72)
            band(site, across, (HEIGHT - 0.35, HEIGHT), 0.01)
            if has_rib:
                panel(site, STONE.loose, (-0.13, 0.13), (0, HEIGHT), 0.02, 1.1)


def _outside(site: Site) -> None:
    site.fill((WEST, FOOTING, SOUTH), (EAST, -0.1, NORTH))
    sheet(site, FLOOR, (WEST, EAST), ROOF, (SOUTH, NORTH), 2.5)
    for x, z, yaw, xs in ((0, SOUTH, 180, (-EAST, -WEST)), (WEST, 0, -90, (SOUTH, NORTH)), (0, NORTH, 0, (-26, EAST))):
        with site.at(x, 0, z, yaw):
            panel(site, WALL, xs, (FOOTING, ROOF), cell=2.2)
            band(site, xs, (ROOF - 0.8, ROOF))
            cornice(site, (xs[0] + 0.3, xs[1] - 0.3), ROOF, 0.5)
    with site.at(0, 0, SOUTH, yaw=180):
        vines(site, (19, 22), ROOF + 0.4, 3.2, 0.3, flowering=True)
        vines(site, (29, 32), ROOF + 0.4, 3.0, 0.3)
    for x in (-19.5, -25.5, -31.5):
        dome(site, (x, ROOF, -1.5), 1.4)
    rubble(site, (-22.5, ROOF, 1.8))
    fern(site, (-28.5, ROOF, -4.4), 1.4)
