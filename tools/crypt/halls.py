"""The places with nothing to solve: the way in, the corners, and the heart of the Crypt."""

from __future__ import annotations

from functools import partial

from game.shots.interludes import Finale
from tools.crypt.kit import THICKNESS, Place, Size, ceiling, face, floor, shell, steps, waypoint
from tools.crypt.palette import AMBER, BLUE, DARK_STONE, GOLD, GREEN, INLAY, RED, SILVER, STONE, WARM_LIGHT, WHITE
from tools.crypt.visitor import Visitor
from tools.temple.glyphs import write
from tools.temple.shapes import ball, block, hoop, lathe, panel
from tools.temple.site import Point, Site

STAIR = Size(10, 22, 6.5, depth=2.4, exit_height=-2.4)
CORNER = Size(10, 10, 6)
VAULT = Size(14, 20, 9)
ALTAR = 14.0


def _pillar(site: Site, base: Point, top: float) -> None:
    with site.at(*base):
        block(site, DARK_STONE, (0, 0, 0), (1.1, 0.5, 1.1), taper=0.85)
        lathe(site, STONE, [(0.42, 0.5), (0.38, 2.4), (0.34, top - base[1] - 0.7)], 8, smooth=True)
        lathe(site, DARK_STONE, [(0.34, top - base[1] - 0.7), (0.8, top - base[1])], 8)


def _build_stair(site: Site) -> None:
    half, low = STAIR.width / 2, STAIR.exit_height
    shell(site, STAIR)
    panel(site, DARK_STONE, (-1.6, 1.6), (0, 3.7), -0.4)  # the way back is shut
    floor(site, (-half, half), (0, 8))
    with site.at(0, low, 8 + 12 * 0.45, yaw=180):
        steps(site, (-half, half), 12)
    floor(site, (-half, half), (13.4, STAIR.length), low)
    for x in (-3.4, 3.4):
        for y, z in ((0, 7), (low, 15), (low, 19.5)):
            _pillar(site, (x, y, z), STAIR.height)
    with site.at(0, 3.4, STAIR.length - 0.1, yaw=180):
        write(site, WHITE, "ijk", 1.2, coloured=True, weight=0.07)
    site.lamp((0, 1.5, STAIR.length - 2), WARM_LIGHT, 8.0, 0.7)
    site.mark("spawn", (0, 0, 5.5))
    waypoint(site, (0, low, 16), "Go down the steps. Each room has a puzzle about rotation", 4.0)


def _build_corner(site: Site, side: int) -> None:
    """Left by its +X wall, or its -X."""
    half = CORNER.width / 2
    floor(site, (-half, half), (0, CORNER.length))
    ceiling(site, (-half, half), CORNER.height, (0, CORNER.length))
    with site.at(0, 0, half):
        for yaw in (0, 90, 180, 270):
            has_door = yaw in (0, -90 * side % 360)
            with site.at(0, 0, 0, yaw), site.at(0, 0, -half):
                face(site, (-half, half), (0, CORNER.height), 0.0 if has_door else None)
    waypoint(site, (0, 0, half), "Go on to the next room", 4.2)


def _build_heart(site: Site) -> None:
    half = VAULT.width / 2
    shell(site, VAULT, has_exit=False)
    floor(site, (-half, half), (0, VAULT.length))
    for x in (-4.8, 4.8):
        for z in (4, 9, 14):
            _pillar(site, (x, 0, z), VAULT.height)
    with site.at(0, 0, ALTAR):
        lathe(site, STONE, [(3.2, 0), (3.1, 0.18), (2.6, 0.18)], 16)
        for radius, y in ((3.1, 0.19), (2.5, 0.37)):
            lathe(site, INLAY, [(radius, y), (radius - 0.06, y)], 16)
        lathe(site, DARK_STONE, [(2.6, 0.18), (2.5, 0.36), (1.2, 0.36), (0, 0.36)], 16)
        lathe(site, GOLD, [(0.7, 0.36), (0.3, 0.6), (0.16, 1.2), (0.4, 1.5), (0, 1.5)], 10, smooth=True)
        with site.at(0, 3.1, 0), site.moving("tumbler"):
            ball(site, AMBER, (0, 0, 0), 0.45, 12)
            for finish, (pitch, roll), radius in ((RED, (0, 90), 1.4), (GREEN, (0, 0), 1.25), (BLUE, (90, 0), 1.1)):
                with site.at(0, 0, 0, 0, pitch, roll):
                    hoop(site, finish, radius, 0.07, 0.1, 20)
        for lock in range(6):
            with site.at(0, 0, 0, yaw=30 + 60 * lock), site.at(0, 0, 3.8):
                block(site, SILVER, (0, 0, 0), (0.4, 0.9, 0.4), taper=0.7)
                site.mark("torch", (0, 0.95, 0))
        site.lamp((0, 3.0, -1), WARM_LIGHT, 13.0, 1.4)
        site.mark("finish", (0, 0.36, 0), radius=2.4)
    waypoint(site, (0, 0.36, ALTAR), "Every lock is open. Step up to the light")


def _play_heart(bot: Visitor) -> None:
    bot.run((0, ALTAR - 1.4))
    bot.until(lambda: bot.session.world.quest.finished_at is not None)
    bot.wait(Finale.SECONDS)


def corner(side: int) -> Place:
    way_out = side * (CORNER.width / 2 + THICKNESS), 0.0, CORNER.length / 2
    return Place(CORNER, partial(_build_corner, side=side), lambda bot: bot.run((0, 4.5)), (way_out, 90.0 * side))


WAY_IN = Place(STAIR, _build_stair, lambda bot: bot.wait(1.0))
HEART = Place(VAULT, _build_heart, _play_heart)
