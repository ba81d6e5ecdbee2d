"""The tall hall. The climb goes once round its walls: a vault, a grab, two jumps, a shimmy, a jump and a leap."""

from __future__ import annotations

from tools.temple.architecture import FOOTING, Opening, band, column, crown, girdle, handhold, wall
from tools.temple.dressing import banner, brazier, fern, rubble, stars, torch, urn, vines
from tools.temple.finishes import BRASS, CLOTH, FLOOR, MOSAIC, NIGHT, RED_STONE, RED_WALL, STONE, WALL
from tools.temple.relics import relic, relic_floor, sign
from tools.temple.shapes import Span, box, lathe, panel, sheet
from tools.temple.site import Site

WEST, EAST, SOUTH, NORTH = -41.0, -27.0, 5.0, 21.0
STEP, GALLERY, BALCONY, SUMMIT = 1.1, 3.4, 5.7, 7.6
ROOF = 13.6
CEILING = ROOF - 0.62
SCREEN = 7.72  # the z of the face along which the explorer shimmies
LIP = 0.22  # deep enough for hands, too shallow to pull up on to
STAIR_DOOR = Opening(28.5, 1.8, SUMMIT + 2.6, SUMMIT, arched=False)
GREEN_CLOTH = CLOTH.tinted("2c9c6c")
WINDOW_LIGHT = (0.6, 0.78, 1.0)


def build(site: Site) -> None:
    box(site, WALL, (WEST, EAST), (FOOTING, 0), (SOUTH, NORTH), FLOOR, cell=1.3)
    _walls(site)
    crown(site, (WEST - 1, EAST + 1), CEILING, (SOUTH - 0.9, NORTH + 1), frieze=1.2, cell=1.8)
    girdle(site, (WEST - 1, EAST + 1), (5.2, 6.2), (SOUTH - 0.9, NORTH + 1))
    with site.at(0, 0, SOUTH - 0.9, yaw=180):
        for x in (35.5, 39.0):
            banner(site, (x, 11.3, 0), 4.6, GREEN_CLOTH, 1.7)
    _ceiling(site)
    _screen(site)
    _pier(site, (-36.0, -32.0), STEP, (15.4, 18.4), south=(-36.0, -32.0))
    _pier(site, (WEST, -32.0), GALLERY, (18.4, NORTH), south=(WEST, -32.0))
    _pier(site, (WEST, -38.4), GALLERY, (13.4, 16.2), south=(WEST, -38.4), north=True)
    _pier(site, (WEST, -38.4), GALLERY, (SCREEN, 11.2), north=True)
    _pier(site, (-29.6, EAST), BALCONY, (9.8, 13.0), south=(-29.6, EAST))
    _pier(site, (-30.0, EAST), SUMMIT, (14.6, NORTH), south=(-30.0, EAST))
    relic(site, "j", (-28.5, SUMMIT + 1.2, 17.6), eye=(-32.5, SUMMIT + 2.0, 15.0))
    relic_floor(site, "j", (-28.5, SUMMIT, 17.6))
    site.mark("zone", (-36.6, 4.2, 8.2), (1.6, 0.9, 0.35), shot="tracking", eye=[-33.5, 6.2, 13.0], fov_y_degrees=50)
    _furnishing(site)


def _walls(site: Site) -> None:
    ys = FOOTING, CEILING
    with site.at(WEST, 0, 0, yaw=90):  # x is minus the world's z
        wall(site, (-NORTH - 1, 0.9 - SOUTH), ys, [Opening(-z, 1.8, 11.0, 6.6) for z in (10.2, 14.4, 18.6)], cell=2.3)
        for z in (12.3, 16.5):
            banner(site, (-z, 10.6, 0), 4.0, GREEN_CLOTH)
        for z in (9.6, 14.8, 19.6):
            torch(site, (-z, GALLERY + 2.0, 0))
        vines(site, (-13.2, -11.4), 6.0, 4.6)
    with site.at(EAST, 0, 0, yaw=-90):  # x is the world's z
        windows = [Opening(8.6, 2.4, 11.2, 7.2), Opening(17.6, 2.0, 11.4, 8.9)]
        wall(site, (SOUTH - 0.9, NORTH + 1), ys, windows, cell=2.3)
        banner(site, (13.6, 11.4, 0), 3.2, GREEN_CLOTH)
        torch(site, (11.4, BALCONY + 2.0, 0))
    with site.at(0, 0, NORTH, yaw=180):  # x is minus the world's x
        wall(site, (-EAST, -WEST), ys, [STAIR_DOOR, Opening(34, 3.0, 11.2, 6.4)], cell=2.3)
        for x in (31.2, 36.8):
            banner(site, (x, 10.6, 0), 4.6, CLOTH)
        band(site, (30, -WEST), (GALLERY + 2.1, GALLERY + 2.9))
        for x in (32.6, 35.4):
            torch(site, (x, GALLERY + 1.7, 0.05))
        for x in (27.3, 29.7):
            torch(site, (x, SUMMIT + 2.0, 0), 5.0)
        vines(site, (38, 40.5), CEILING - 0.4, 5.5, flowering=True)
    with site.at(0, 0, SOUTH):
        doorway = Opening(-34.3, 1.4, 2.2, arched=False)
        wall(site, (WEST, EAST), ys, [doorway, Opening(-30.6, 3.0, 11.2, 7.2)], thickness=0.9, cell=2.3)


def _ceiling(site: Site) -> None:
    with site.at(0, CEILING - 0.03, 0, pitch=90):
        panel(site, NIGHT.loose, (WEST, EAST), (SOUTH, NORTH), cell=4)
        stars(site, (WEST, EAST), (SOUTH, NORTH), 2.0, 0.25)
    for x, z, yaw, xs in (
        (WEST, 0, 90, (-NORTH, -SOUTH)),
        (EAST, 0, -90, (SOUTH, NORTH)),
        (0, NORTH, 180, (-EAST, -WEST)),
    ):
        with site.at(x, 0, z, yaw):
            band(site, xs, (CEILING - 1.0, CEILING))
    for z in (8.1, 12.3, 16.5):
        box(site, RED_STONE, (WEST, EAST), (CEILING - 0.6, CEILING), (z - 0.3, z + 0.3), cell=3.5)


def _screen(site: Site) -> None:
    """A thick wall with the way in through it. Half of its top is a balcony; over the rest it rises to the roof."""
    with site.at(0, 0, SCREEN):
        wall(site, (WEST, EAST), (0, BALCONY), [Opening(-34.3, 2.4, 3.0)], RED_WALL, SCREEN - SOUTH, 1.4)
        handhold(site, (WEST, -32.5), BALCONY)
        handhold(site, (-29.6, EAST), BALCONY)
        band(site, (WEST, EAST), (BALCONY - 0.9, BALCONY - 0.2), 0.02)
        for x in (-36.6, -32.0):
            torch(site, (x, 2.0, 0))
        site.lamp((-34.3, 1.8, -1.4), (1.0, 0.6, 0.3), 4.0, 0.8)
    with site.at(0, 0, SCREEN - LIP):
        wall(site, (WEST, -35.0), (BALCONY, CEILING), thickness=SCREEN - LIP - SOUTH)
        sign(site, "j", (-38, 8.6, 0))
        for x in (-39.6, -36.4):
            torch(site, (x, BALCONY + 1.6, 0))
        vines(site, (-36.6, -35.2), CEILING - 0.6, 4.0)
    sheet(site, FLOOR.loose, (-35.0, EAST), BALCONY + 0.006, (SOUTH, SCREEN - 0.17), 1.4)
    urn(site, (-32.4, BALCONY, 5.5))


def _pier(site: Site, xs: Span, top: float, zs: Span, south: Span | None = None, north: bool = False) -> None:
    """Its `south` and `north` edges may be painted as handholds."""
    box(site, RED_WALL, xs, (0, top), zs, STONE, 1.4)
    box(site, RED_STONE, (xs[0] - 0.08, xs[1] + 0.08), (0, 0.3), (zs[0] - 0.08, zs[1] + 0.08), cell=2.4)
    girdle(site, xs, (top - 0.75, top - 0.2), zs, 0.02)
    if south:
        with site.at(0, 0, zs[0], yaw=180):
            handhold(site, (-south[1], -south[0]), top)
    if north:
        with site.at(0, 0, zs[1]):
            handhold(site, xs, top)


def _furnishing(site: Site) -> None:
    with site.at(-34.2, 0.012, 11.8):
        for finish, outer, inner in ((STONE, 2.7, 2.5), (MOSAIC, 2.5, 1.6), (NIGHT, 1.6, 0.0)):
            lathe(site, finish.loose, [(outer, 0), (inner, 0)], 24)
        lathe(site, BRASS.loose, [(1.4, 0.012), (0, 0.012)], 16, flutes=0.6)
    for x in (-37.0, -31.0):
        brazier(site, (x, 0, 17.4))
    column(site, (-40.4, GALLERY, 20.4), CEILING - GALLERY, 0.42)
    column(site, (-30.6, 0, 12.2), 1.4, broken=True)
    rubble(site, (-37.4, 0, 9.4), 0.7)
    for x, y, z in ((-40.2, 0, 12.3), (-40.2, 0, 17.3), (-27.8, 0, 8.8), (-32.6, GALLERY, 20.5), (-31, 0, 20.2)):
        fern(site, (x, y, z), 1.1)
    with site.at(-30, 0, 0, yaw=-90):
        vines(site, (15.2, 17.8), SUMMIT - 0.7, 4.4, 0.05, flowering=True)
    site.darken((WEST - 0.1, -0.1, SOUTH - 1.0), (EAST + 0.1, CEILING, NORTH + 0.1), daylight=0.2)
    for position in ((-34, 3.4, 13.4), (-39.4, GALLERY + 1.6, 12.3), (-29.4, BALCONY + 2.6, 14.0)):  # over the jumps
        site.lamp(position, WINDOW_LIGHT, 7.0, 0.5)
