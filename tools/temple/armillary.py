"""The court of the great armillary, which holds the relic i, and the broken aqueduct that leads back from it."""

from __future__ import annotations

from tools.temple.architecture import FOOTING, Opening, arch, column, girdle, handhold, obelisk, parapet, stairs, wall
from tools.temple.dressing import brazier, fern, palm, rubble, urn, vines
from tools.temple.finishes import BRASS, BRONZE, FLOOR, GLOW, MOSAIC, PAINT, RED_STONE, RED_WALL, STONE, TEAL, WALL
from tools.temple.relics import relic, relic_floor
from tools.temple.shapes import ball, block, box, hoop, lathe, sheet
from tools.temple.site import Site

WEST, EAST, SOUTH, NORTH = 35.75, 51.0, -5.0, 14.2
CENTRE = 4.9  # the height of the rings' common centre
RADII = (2.35, 1.95, 1.55)
RING_FINISHES = (BRASS, PAINT.tinted("e8603c"), TEAL.tinted("2cb4b0"))  # each lever matches its ring
AQUEDUCT = 3.3


def build(site: Site) -> None:
    _court(site)
    with site.at(46, 0, 4, yaw=-90):
        _mount(site)
        with site.at(0, CENTRE, 0):
            _rings(site)
        relic(site, "i", (0, CENTRE, 0), eye=(41.5, 2.6, 1.0), needs="armillary", drop=3.5)
        for index in range(3):
            with site.at(2.0 * (index - 1), 0, 5.6):
                _lever(site, index)
    site.mark(
        "zone",
        (38.8, 1.0, 4),
        (0.9, 1.2, 2.8),
        shot="fixed",
        eye=[36.4, 2.5, -4.0],
        target=[43.0, 3.3, 4.6],
        fov_y_degrees=62,
    )
    with site.at(43, 0, 13, yaw=-90):
        stairs(site, (-1.2, 1.2), 16, AQUEDUCT / 16, (43 - WEST) / 16, WALL.shaded(0.85))
    for xs in ((14.0, 20.0), (22.0, 28.0), (30.0, WEST)):
        _span(site, *xs)


def _court(site: Site) -> None:
    box(site, WALL, (WEST, EAST), (FOOTING, 0), (SOUTH, NORTH), FLOOR.tinted("eee4dc"), cell=1.5)
    for x, z, yaw, xs in (
        (0, SOUTH + 0.3, 0, (WEST + 0.3, EAST - 0.3)),
        (0, NORTH - 0.3, 0, (46.4, EAST - 0.3)),
        (EAST - 0.3, 0, -90, (SOUTH + 0.3, NORTH - 0.3)),
        (WEST + 0.3, 0, -90, (8.3, 11.4)),
    ):
        with site.at(x, 0, z, yaw):
            parapet(site, xs, ends=x != EAST - 0.3)
    for z in (-2.6, 10.6):
        obelisk(site, (48.6, 0, z), 6.5)
    palm(site, (44.5, 0, -3.6), 5.6, 60)
    column(site, (41, 0, 9.6), 1.7, broken=True)
    rubble(site, (38.6, 0, 10.2), 0.8)
    for x, z in ((44.2, -3.4), (49.9, 1), (49.8, 8), (36.6, 8.6), (47.4, 13)):
        fern(site, (x, 0, z), 1.2)
    urn(site, (43.6, 0, 11.2))


def _mount(site: Site) -> None:
    """The rings hang from the keystone of an arch, over a round dais."""
    lathe(site, STONE, [(4.4, 0), (4.3, 0.2), (3.9, 0.2)], 24)
    with site.at(0, 0.2, 0):
        for finish, outer, inner in ((MOSAIC, 3.9, 2.9), (STONE, 2.9, 2.7), (RED_STONE, 2.7, 1.4), (TEAL, 1.4, 0.0)):
            lathe(site, finish, [(outer, 0), (inner, 0)], 24)
    relic_floor(site, "i", (0, 0.2, 0), 1.2)
    for side in (-1, 1):
        xs = side * 3.4 - 0.5, side * 3.4 + 0.5
        box(site, RED_WALL, xs, (0, CENTRE - 0.3), (-0.6, 0.6))
        girdle(site, xs, (CENTRE - 1.0, CENTRE - 0.3), (-0.6, 0.6))
        block(site, STONE, (side * 3.4, 0, 0), (1.5, 0.9, 1.7), 0.1, 0.9)
        block(site, STONE, (side * 3.4, CENTRE - 0.3, 0), (1.35, 0.32, 1.5))
        vines(site, (xs[0], xs[1]), CENTRE - 1.0, 2.6, 0.62, flowering=side < 0)
        brazier(site, (side * 4.4, 0, 3.2), 5.0)
    with site.at(0, CENTRE, 0.4):
        arch(site, 3.05, 0.8, stones=13)
    lathe(site, BRASS, [(0.13, CENTRE + RADII[0] + 0.15), (0.13, CENTRE + 2.75), (0.4, CENTRE + 3.0)], 8)


def _rings(site: Site) -> None:
    """Each ring's axle joins it to the ring outside: the first is along y, the second x and the third z."""
    planes, axles = ((90, 0), (0, 0), (0, 90)), ((0, 0), (0, 90), (90, 0))
    for index, (radius, finish) in enumerate(zip(RADII, RING_FINISHES, strict=True)):
        with site.moving("ring", index=index):
            with site.at(0, 0, 0, 0, *planes[index]):
                hoop(site, finish, radius, 0.2, 0.24, 28)
                for yaw in range(30, 360, 60):
                    with site.at(0, 0, 0, yaw):
                        box(site, GLOW.loose, (-0.03, 0.03), (-0.13, 0.13), (radius - 0.06, radius + 0.11))
            for flip in (0, 180):
                with site.at(0, 0, 0, 0, *axles[index]), site.at(0, 0, 0, pitch=flip):
                    lathe(site, BRONZE, [(0.08, radius), (0.08, radius + (0.4 if index else 0.2))], 6)
                    ball(site, finish, (0, radius, 0), 0.21, 6)
                    if index != 1:  # the two axles that come into line point at each other
                        lathe(site, GLOW.loose, [(0.0, radius - 0.75), (0.09, radius - 0.15)], 6)


def _lever(site: Site, index: int) -> None:
    finish = RING_FINISHES[index]
    block(site, STONE, (0, 0, 0), (0.8, 0.62, 0.8), taper=0.85)
    with site.at(0, 0.62, 0):
        with site.at(0, 0, 0, roll=90):
            lathe(site, finish.loose, [(0, -0.16), (0.24, -0.16), (0.24, 0.16), (0, 0.16)], 10)
        with site.moving("lever", index=index):
            lathe(site, BRONZE.loose, [(0.05, 0), (0.035, 0.75)], 6)
            ball(site, finish.loose, (0, 0.8, 0), 0.13)


def _span(site: Site, west: float, east: float) -> None:
    with site.at(0, 0, NORTH):
        wall(site, (west, east), (FOOTING, AQUEDUCT), [Opening((west + east) / 2, 3.4, 2.1, FOOTING)], thickness=2.4)
    sheet(site, MOSAIC.loose, (west + 0.3, east - 0.3), AQUEDUCT + 0.012, (12.6, 13.4))
    for z in (11.85, 14.15):
        box(site, RED_STONE, (west + 0.4, east - 0.6), (AQUEDUCT - 0.2, AQUEDUCT + 0.25), (z - 0.17, z + 0.17), cell=3)
    for x, yaw in ((west, -90), (east, 90)):
        if 14 < x < WEST:
            with site.at(x, 0, 13, yaw):
                handhold(site, (-1.0, 1.0), AQUEDUCT)
    with site.at(0, 0, 11.7, yaw=180):
        vines(site, (-west - 2.0, -west - 0.4), AQUEDUCT + 0.2, 2.8, flowering=west == 22)
    fern(site, (east - 1.2, AQUEDUCT + 0.2, 14.1), 0.8)
