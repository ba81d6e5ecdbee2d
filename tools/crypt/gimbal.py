"""The beam on a gimbal: a round dial, on which she leads a pool of light to four suns. The third is in the lock."""

from __future__ import annotations

import math

from game.world.puzzles.gimbal import SPACING, TILTS
from tools.crypt.dials import border, pier
from tools.crypt.kit import Size, exit_gate, floor, reset_stone, shell, tablet, waypoint, world_point
from tools.crypt.palette import GOLD, GREEN, IRON, PAINT, RED, SILVER, WHITE
from tools.crypt.visitor import Visitor
from tools.temple.shapes import ball, hoop, lathe, polygon, sheet
from tools.temple.site import Site

SIZE = Size(width=18, length=22, height=9)
LABEL = "gimbal"
HUB, DROP = 12.0, 4.6  # how far along the room the gimbal hangs, and how high
RIM = TILTS * SPACING
# From the hub, in order. The way from the second to the third runs across the room, and the fourth is square to that.
SUNS = ((-RIM * math.sqrt(0.5), -RIM * math.sqrt(0.5)), (RIM, 0.0), (0.0, 0.0), (0.0, RIM))


def build(site: Site) -> None:
    shell(site, SIZE)
    floor(site, (-SIZE.width / 2, SIZE.width / 2), (0, SIZE.length))
    with site.at(0, 0, HUB):
        _dial(site)
        for order, (x, z) in enumerate(SUNS):
            with site.at(x, 0.04, z):
                _sun(site, order)
        for yaw in (-115, -65, 65, 115, -25, 25):
            with site.at(0, 0, 0, yaw), site.at(0, 0, RIM + 2.8):
                pier(site, SIZE.height)
        with site.at(0, DROP, 0):
            site.mark("gimbal", label=LABEL, drop=DROP, radius=13)
            _rings(site)
    eye, target = world_point(site, (-3.4, 6.2, 1.0)), world_point(site, (0, 1.2, HUB))
    site.mark("zone", (0, 1.5, HUB), (6.2, 2, 6.0), shot="fixed", eye=eye, target=target, fov_y_degrees=58)
    reset_stone(site, (3.6, 0, HUB - RIM - 1.6), LABEL)
    tablet(site, (-3.0, 0, SIZE.length - 0.6), LABEL)
    exit_gate(site, SIZE, LABEL, eye=(2.0, 2.6, SIZE.length - 6))
    waypoint(site, (0, 0, HUB - RIM), "Step into the light under the great lamp", radius=1.6)
    waypoint(site, (0, 0, HUB), "The light follows you. Lead it to each amber sun", until=LABEL)


def _dial(site: Site) -> None:
    """Dark, so that the light shows, with a circle for each tilt."""
    with site.at(0, 0.015, 0):
        border(site, RIM + 1.02)
        edges = [RIM + 1.02, *((tilt - 0.5) * SPACING for tilt in range(TILTS, 0, -1)), 0.0]
        for band in range(TILTS + 1):
            finish = PAINT.tinted("34504c" if band % 2 else "263c3c").loose
            lathe(site, finish, [(edges[band], 0), (edges[band + 1], 0)], 32)
    for yaw in range(0, 360, 15):
        with site.at(0, 0.028, 0, yaw):
            sheet(site, SILVER.shaded(0.4).loose, (-0.02, 0.02), 0, (RIM + 0.5 if yaw % 45 else 0.8, RIM + 1), 9)


def _sun(site: Site, order: int) -> None:
    site.mark("spot", of=LABEL, role="sun", order=order)
    lathe(site, GOLD.shaded(0.45).loose, [(0.42, 0), (0, 0)], 12)
    for yaw in range(0, 360, 30):
        with site.at(0, 0, 0, yaw):
            polygon(site, GOLD.shaded(0.45).loose, [(-0.09, 0, 0.5), (0, 0, 0.8), (0.09, 0, 0.5)], (0, -1, 0))


def _rings(site: Site) -> None:
    """The red ring turns on the rod that it hangs from. The green one tilts within it, and holds the lamp."""
    top = SIZE.height - DROP
    lathe(site, SILVER.loose, [(0.0, 1.4), (0.09, 1.4), (0.09, top - 0.7), (0.9, top)], 8)
    with site.moving("part", of=LABEL, role="ring"):
        with site.at(0, 0, 0, pitch=90):
            hoop(site, RED, 1.35, 0.1, 0.1, 24)
            hoop(site, IRON.loose, 1.35, 0.05, 0.22, 24)
        ball(site, RED, (0, 1.42, 0), 0.2, 6)
        for roll in (-90, 90):
            with site.at(0, 0, 0, roll=roll):
                lathe(site, SILVER.loose, [(0.06, 0.25), (0.06, 1.5), (0, 1.6)], 6)
    with site.moving("part", of=LABEL, role="lamp"):
        with site.at(0, 0, 0, roll=90):
            hoop(site, GREEN, 0.95, 0.1, 0.1, 20)
            hoop(site, IRON.loose, 0.95, 0.05, 0.22, 20)
        lathe(site, GOLD.loose, [(0.38, -0.7), (0.26, -0.35), (0.3, 0.25), (0.08, 0.5), (0.04, 0.95)], 10)
        lathe(site, WHITE, [(0.0, -0.8), (0.37, -0.7)], 10)


def play(bot: Visitor) -> None:
    """As a newcomer does, it first walks straight from the lock to the last sun, and leaves the light behind."""
    bot.run((0, HUB - RIM))
    for x, z in (*SUNS, SUNS[2], (SPACING * 2, 0.0), (SPACING * 1.5, SPACING * 1.5), SUNS[3]):
        bot.face(x, HUB + z)
        bot.run((x, HUB + z), within=0.35)
        bot.wait(0.5)
    bot.admire(LABEL)
    bot.run((0, SIZE.length - 1))
