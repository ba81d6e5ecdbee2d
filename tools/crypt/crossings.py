"""The jumps and climbs between the rooms. Each is built and played as a room is."""

from __future__ import annotations

import math

from game.maths.directions import yaw_of
from game.vec3 import Z_AXIS
from game.world.machines import Platform
from tools.crypt.kit import CELL, Place, Size, chasm, checkpoint, floor, shell, waypoint
from tools.crypt.palette import DARK_STONE, FLOOR, INLAY, SILVER, WALL
from tools.crypt.visitor import Visitor
from tools.temple.architecture import handhold
from tools.temple.shapes import Span, box, lathe, quad, sheet
from tools.temple.site import Site

HALF = 4.0
ACROSS = (-HALF, HALF)
DEPTH = 5.0
DEEP_WALL = WALL.tinted("a0a0a0")

PIERS = Size(2 * HALF, 23, 7, DEPTH)
CLIMB = Size(2 * HALF, 24, 10, DEPTH, exit_height=3.4)
SLIDE = Size(2 * HALF, 21, 6.5, DEPTH + 4.5, exit_height=-4.5)
LEAPS = Size(2 * HALF, 22, 10, DEPTH, exit_height=3.2)
SPINDLE = Size(2 * HALF, 16, 7, DEPTH)


def _over_a_chasm(site: Site, size: Size) -> None:
    shell(site, size)
    chasm(site, ACROSS, (0, size.length), -size.depth)


def _pier(site: Site, size: Size, xs: Span, zs: Span, y: float = 0.0) -> None:
    """Painted on the edges that are jumped from and to."""
    box(site, DEEP_WALL, xs, (-size.depth, y), zs, FLOOR, cell=CELL)
    if zs[0] > 0.0:
        with site.at(0, 0, zs[0], yaw=180):
            handhold(site, (-xs[1], -xs[0]), y)
    if zs[1] < size.length:
        with site.at(0, 0, zs[1]):
            handhold(site, xs, y)


def _build_piers(site: Site) -> None:
    _over_a_chasm(site, PIERS)
    for xs, zs in ((ACROSS, (0, 5)), ((-0.6, 3.0), (7, 11)), ((-2.6, 1.6), (13, 17)), (ACROSS, (19, PIERS.length))):
        _pier(site, PIERS, xs, zs)
    for x, z in ((1.2, 9), (-0.5, 15), (0, 21)):
        waypoint(site, (x, 0, z), "Run, and jump from pier to pier with {jump}", 2.0)


def _play_piers(bot: Visitor) -> None:
    for x, brink, then in ((0.6, 5, 0.8), (0.7, 11, 0.0), (0.0, 17, 0.0)):
        bot.run((x, brink + 0.1))
        bot.jump_to(then, 0, brink + 6)


def _build_climb(site: Site) -> None:
    _over_a_chasm(site, CLIMB)
    floor(site, ACROSS, (0, 8))
    for zs, y in (((8, 12), 1.1), ((12, 17.5), 3.4), ((19.5, CLIMB.length), 3.4)):
        _pier(site, CLIMB, ACROSS, zs, y)
    waypoint(site, (0, 1.1, 10), "Run at the step and press {jump} to vault on to it", 3.5)
    waypoint(site, (0, 3.4, 14), "Hold {forward} and press {jump} to grab the magenta edge and pull up", 3.5)
    checkpoint(site, (0, 3.4, 14), radius=3.0)
    waypoint(site, (0, 3.4, 22), "Take a running jump", 2.4)


def _play_climb(bot: Visitor) -> None:
    for z, y in ((7.4, 1.1), (11.6, 3.4), (17.6, 3.4)):
        bot.run((0, z))
        bot.jump_to(0, y, z + 6)


def _build_slide(site: Site) -> None:
    top, foot, y = 4.0, 8.1, SLIDE.exit_height
    _over_a_chasm(site, SLIDE)
    floor(site, ACROSS, (0, top))
    quad(site, DARK_STONE, [(-HALF, y, foot), (HALF, y, foot), (HALF, 0, top), (-HALF, 0, top)])
    for x in (-2.0, 0.0, 2.0):
        ends = ((-0.05, y, foot), (0.05, y, foot), (0.05, 0, top), (-0.05, 0, top))
        quad(site, INLAY, [(x + side, up + 0.02, z) for side, up, z in ends], cell=9)
    floor(site, ACROSS, (foot, 11), y)
    for zs in ((11, 15), (17, SLIDE.length)):
        _pier(site, SLIDE, ACROSS, zs, y)
    waypoint(site, (0, y, 10.5), "Slide down", 4.0)
    checkpoint(site, (0, y, 10.5), radius=4.0)
    waypoint(site, (0, y, 19), "Run on, and jump the gap", 2.4)


def _play_slide(bot: Visitor) -> None:
    bot.run((0, 3))
    bot.until(lambda: bot.pose.state == "slide", lambda: ["forward"])
    bot.until(lambda: bot.pose.grounded and bot.pose.state != "slide")
    bot.run((0, 15.1))
    bot.jump_to(0, SLIDE.exit_height, 21)


def _build_leaps(site: Site) -> None:
    _over_a_chasm(site, LEAPS)
    _pier(site, LEAPS, ACROSS, (0, 6))
    _pier(site, LEAPS, (-2, 2), (8, 14), 1.6)
    _pier(site, LEAPS, ACROSS, (16, LEAPS.length), 3.2)
    for y, z in ((1.6, 10), (3.2, 18)):
        waypoint(
            site, (0, y, z), "Leap at the edge across the gap, and keep holding {forward} to catch it and pull up", 2.4
        )


def _play_leaps(bot: Visitor) -> None:
    for z, y in ((6.1, 1.6), (14.1, 3.2)):
        bot.run((0, z))
        bot.jump_to(0, y, z + 6)


def _build_spindle(site: Site) -> None:
    middle, reach = SPINDLE.length / 2, 3.7
    _over_a_chasm(site, SPINDLE)
    for zs in ((0, middle - 3.9), (middle + 3.9, SPINDLE.length)):
        _pier(site, SPINDLE, ACROSS, zs)
    with site.at(0, 0, middle):
        lathe(site, WALL, [(0.7, -DEPTH), (0.7, -0.5)], 8, smooth=True)
        with site.moving("platform", degrees_per_second=22):
            box(site, SILVER, (-1, 1), (-0.5, 0), (-reach, reach), FLOOR)
            for x in (-0.9, 0.9):
                sheet(site, INLAY, (x - 0.04, x + 0.04), 0.012, (-reach, reach), cell=9)
    waypoint(site, (0, 0, middle), "Step on to the turning stone as it comes round", 1.5)
    waypoint(site, (0, 0, middle + 5.5), "Ride it round, and step off on the far side")


def _play_spindle(bot: Visitor) -> None:
    stone = min(
        bot.session.world.machinery.all(Platform), key=lambda each: math.dist(each.pose.translation, bot.pose.position)
    )
    turn = bot.frame.rotation.conjugate()
    bot.run((0, 3.4))
    bot.until(lambda: (math.degrees(yaw_of((turn * stone.pose.rotation).rotate(Z_AXIS))) + 20) % 180 < 4)
    bot.run((0, 8), (0.6, 13.5))


CROSSINGS = (
    Place(PIERS, _build_piers, _play_piers),
    Place(CLIMB, _build_climb, _play_climb),
    Place(SLIDE, _build_slide, _play_slide),
    Place(LEAPS, _build_leaps, _play_leaps),
    Place(SPINDLE, _build_spindle, _play_spindle),
)
