"""The looks of the crossings and the corners, which lie between the rooms."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import product

from tools.crypt.decor import landmarks
from tools.crypt.decor.daylight import Skylight
from tools.crypt.decor.looks import Look
from tools.crypt.decor.props import (
    DARK,
    abyss_glow,
    alcove,
    grave_slab,
    guardian,
    on_far_wall,
    on_side_wall,
    rib,
    rubble,
    shrine,
    tomb,
    wall_torch,
)
from tools.crypt.figures import rays, ring
from tools.crypt.kit import Size
from tools.crypt.palette import INLAY, PALE_LIGHT
from tools.temple.dressing import fern, vines
from tools.temple.finishes import Colour
from tools.temple.shapes import lathe, sheet
from tools.temple.site import Site

SIDES = (-1, 1)


def _exit_torches(site: Site, size: Size) -> None:
    for side in SIDES:
        with on_far_wall(site, size.length, side * 2.7, size.exit_height):
            wall_torch(site)


def _piers(site: Site, size: Size, glow: Colour) -> None:
    """A flooded gallery of tombs."""
    abyss_glow(site, size, glow, 0.6)
    for side, z in product(SIDES, (9.0, 15.0)):
        with on_side_wall(site, size, side, z):
            tomb(site, glow)
    for z in (6.0, 12.0, 18.0):
        rib(site, size, z, foot=-size.depth)
    _exit_torches(site, size)
    site.lamp((0, 2.4, 3.0), PALE_LIGHT, 6.5, 1.0)


def _climb(site: Site, size: Size, glow: Colour) -> None:
    """The roof has fallen in, and plants grow in the daylight."""
    abyss_glow(site, size, glow, 0.3)
    for side in SIDES:
        with on_side_wall(site, size, side, 5.6):
            shrine(site, glow)
        with on_side_wall(site, size, side, 10.5):
            vines(site, (-1.3, 1.3), size.height - 0.5, 6.5, z=0.05)
            site.lamp((0, 5.5, 2.0), PALE_LIGHT, 7.0, 1.3)
        fern(site, (side * 3.3, 0, 7.3), 1.2)
        fern(site, (side * 3.2, 1.1, 11.3), 1.3)
    rubble(site, (-2.2, 1.1, 10.8), 1.1, size=0.35)
    rubble(site, (2.6, 0, 6.6), 1.0, size=0.3)
    for z in (7.7, 17.0):
        rib(site, size, z)
    _exit_torches(site, size)
    site.lamp((0, 5.6, 14.5), PALE_LIGHT, 6.5, 1.2)
    site.lamp((0, 2.2, 4.5), PALE_LIGHT, 6.5, 0.9)


def _slide(site: Site, size: Size, glow: Colour) -> None:
    """A pale chute, with heaps of what has slid down it."""
    low = size.exit_height
    abyss_glow(site, size, glow, 0.4)
    for side in SIDES:
        with on_side_wall(site, size, side, 12.6, low):
            tomb(site, glow)
        rubble(site, (side * 3.1, low, 9.0), 1.3, count=8, size=0.55)
    sheet(site, INLAY, (-size.width / 2, size.width / 2), 0.012, (3.88, 4.0), cell=9)  # the brink
    for z in (9.5, 15.6):
        rib(site, size, z, foot=low)
    _exit_torches(site, size)
    site.lamp((0, 2.2, 2.5), PALE_LIGHT, 6.5, 1.1)
    site.lamp((0, -0.8, 7.5), glow, 7.5, 2.2)


def _leaps(site: Site, size: Size, glow: Colour) -> None:
    """A furnace."""
    abyss_glow(site, size, glow, 1.0)
    for side in SIDES:
        with on_side_wall(site, size, side, 11.0):
            alcove(site, 2.6, (1.2, 7.2), glow, partial(guardian, height=4.4))
        for z, y in ((6.8, 1.0), (15.2, 2.8)):
            with on_side_wall(site, size, side, z, y):
                wall_torch(site)
    for z in (6.8, 15.2):
        rib(site, size, z, foot=-size.depth)
    _exit_torches(site, size)
    site.lamp((0, 2.2, 3.5), PALE_LIGHT, 6.5, 0.8)


def _spindle(site: Site, size: Size, glow: Colour) -> None:
    """A clock: a toothed wheel hangs over the rotating stone, and another is on each wall."""
    middle = size.length / 2
    abyss_glow(site, size, glow, 0.5)
    for side in SIDES:
        with on_side_wall(site, size, side, middle, 2.6), site.at(0, 0, 0.06):
            ring(site, INLAY.shaded(0.6), 2.2, 0.22)
            rays(site, INLAY.shaded(0.6), (2.3, 2.9), 16, 0.6)
            rays(site, INLAY.shaded(0.25), (0.0, 2.1), 6, 0.4)
            site.lamp((0, 0, 1.5), glow, 7.0, 1.0)
    with site.at(0, size.height, middle):
        lathe(site, DARK, [(3.0, -1.0), (3.6, -1.0), (3.9, 0.0)], 32, flutes=0.12)
        lathe(site, INLAY.shaded(0.6), [(2.8, -0.6), (2.65, -1.0)], 16)
    for z in (3.8, size.length - 3.8):
        rib(site, size, z, foot=-size.depth)
    _exit_torches(site, size)
    site.lamp((0, 2.2, 2.5), PALE_LIGHT, 6.5, 1.0)


def _corner(site: Site, size: Size, glow: Colour, side: int, picture: Callable[[Site, float], None]) -> None:
    """Left by its +X wall if `side` is 1. It shows the picture of the room that comes next."""
    with on_far_wall(site, size.length - 0.06, y=3.1):
        landmarks.roundel(site, 1.9)
        picture(site, 1.9)
    site.lamp((0, 2.6, size.length - 1.6), glow, 5.5, 1.0)
    for x in (-3.0, 3.0):
        with on_far_wall(site, size.length, x):
            wall_torch(site, reach=4.5)
    with on_side_wall(site, size, -side, size.length / 2 + 1.5):
        tomb(site, glow)
    grave_slab(site, (-side * 2.8, 0, size.length / 2 + 1.5))
    rubble(site, (-side * 3.9, 0, size.length - 1.6), 0.9)


def corner_before(room: Look, side: int, picture: Callable[[Site, float], None]) -> Look:
    """Return the look of the corner that leads to a room, which has that room's colours and picture."""
    return Look(room.stone, room.glow, partial(_corner, side=side, picture=picture), [Skylight((0.0, 0.0, 5.0), 1.5)])


CROSSINGS = (
    Look("a8c0e0", "48a0ff", _piers, [Skylight((1.2, 0.0, 9.0), 1.7), Skylight((-0.5, 0.0, 15.0), 1.7)]),
    Look("d0dca8", "c8f070", _climb, [Skylight((0.0, 1.1, 9.6), 2.6)]),
    Look("f0dcb8", "ffd898", _slide, [Skylight((0.0, -4.5, 11.6), 2.2)]),
    Look("d8a080", "ff7020", _leaps, [Skylight((0.0, 1.6, 10.6), 1.6)]),
    Look("d0d4dc", "e0ecff", _spindle, [Skylight((0.0, 0.0, 8.0), 2.6)]),
)
