"""Two bridges that slerp, over a chasm.

The first has one sign, on the landing that its short way leads to, so she rides both ways. The second begins with two
minuses, which cancel, and its axle leans, so that its long way climbs.
"""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from tools.crypt.kit import Size, chasm, checkpoint, exit_gate, reset_stone, shell, tablet, waypoint
from tools.crypt.palette import (
    ABYSS,
    AMBER,
    DARK_STONE,
    FLOOR,
    GOLD,
    INLAY,
    IRON,
    PALE_LIGHT,
    SILVER,
    STONE,
    WALL,
    WARM_LIGHT,
)
from tools.crypt.visitor import Visitor
from tools.temple.finishes import Finish
from tools.temple.shapes import ball, block, box, hoop, lathe, polygon, quad, sheet
from tools.temple.site import Site

SIZE = Size(width=22, length=36, height=10, depth=7, exit_height=1.75)
FIRST, SECOND = 10.0, 25.0  # the pivots' z
ARM, HELM = 6.5, 3.9  # from the pivot to the tip, and to the wheel
HALF_WIDTH = 2.3  # of a landing
APART, LEAN = 80.0, 9.0  # degrees between the poses, and of the second axle


def build(site: Site) -> None:
    shell(site, SIZE)
    chasm(site, (-SIZE.width / 2, SIZE.width / 2), (0, SIZE.length), -SIZE.depth)
    for side in (-1, 1):
        for bay in range(1, 5):
            with site.at(side * SIZE.width / 2, 0, bay * SIZE.length / 5, yaw=-90 * side):
                _pilaster(site)
    with site.at(0, 0, FIRST):
        _bridge(site, "bridge_1", yaw=180, lean=0.0, signs={1: 1})
        with site.at(0, 0.02, 0, yaw=320):  # a little proud of the second's landing, which it overlaps
            _landing(site, AMBER, back=9.4)
            checkpoint(site, (0, 0, 8.2), yaw=75)
            waypoint(site, (0, 0, 7.8), "Ride the bridge to the amber ledge", until="bridge_1")
            waypoint(site, (0, 0, 7.8), "Step off on to the ledge")
    with site.at(0, 0, SECOND):
        _bridge(site, "bridge_2", yaw=220, lean=LEAN, signs={0: -1, 1: -1})
        with site.at(0, SIZE.exit_height, 0):
            _landing(site, AMBER, back=SIZE.length - SECOND, inner=ARM - 0.1)
            checkpoint(site, (0, 0, 8.6))
            waypoint(site, (0, 0, 7.8), "Ride the second bridge up to the gate", until="bridge_2")
            tablet(site, (1.75, 0, 9.2), "bridge_2", yaw=205)
    exit_gate(site, SIZE, "bridge_2", eye=(4.5, 4.6, 27.5))


def _pilaster(site: Site) -> None:
    box(site, DARK_STONE, (-0.55, 0.55), (-SIZE.depth, SIZE.height), (0, 0.4), cell=4.5)
    box(site, STONE.loose, (-0.7, 0.7), (5.6, 6.0), (0, 0.55))


def _bridge(site: Site, label: str, yaw: float, lean: float, signs: dict[int, int]) -> None:
    lathe(site, DARK_STONE, [(1.9, -SIZE.depth), (1.0, -2.2), (1.25, -1.3), (0.0, -1.3)], 10)
    site.lamp((0, 3.5, 0), PALE_LIGHT, 11.0, 1.2)
    with site.at(0, 0, 0, pitch=-lean):
        site.mark("bridge", label=label, degrees=-APART, radius=12)
        lathe(site, GOLD.loose, [(0.4, -1.5), (0.4, -0.3)], 8)
    with site.at(0, 0, 0, yaw):
        _deck(site, label)
        reset_stone(site, (1.85, 0, 7.0), label)
    for end in (0, 1):
        with site.at(0, 0, 0, yaw - APART * end):
            _landing(site, INLAY, back=10.0)
            site.mark("spot", (0, 0, 8.3), of=label, role="landing", end=end)
            if end in signs:
                x, z, facing = (0.0, 9.4, 180) if end else (-1.8, 7.1, -5)
                with site.at(x, 0, z, facing):
                    _sign(site, label, end, signs[end])


def _deck(site: Site, label: str) -> None:
    """Along +Z: a counterweight, the hub, a catwalk, and a fan to ride on."""
    site.mark("spot", (0, 1.0, HELM), of=label, role="helm")
    with site.moving("part", of=label, role="deck"):
        lathe(site, SILVER, [(0.0, -0.6), (0.7, -0.6), (1.0, -0.2), (1.0, 0.03), (0.0, 0.03)], 10)
        with site.at(0, 0.03, 0):
            hoop(site, INLAY, 0.7, 0.08, 0.02, 10)
        box(site, IRON, (-0.6, 0.6), (-0.35, -0.01), (0.7, 3.5), STONE, cell=4)
        box(site, IRON.loose, (-0.15, 0.15), (-0.5, -0.2), (-1.9, -0.7), cell=4)
        ball(site, GOLD.loose, (0, -0.35, -2.1), 0.55)
        rim = [(ARM * math.sin(at), ARM * math.cos(at)) for at in np.radians(np.linspace(-16, 16, 5))]
        outline = [(1.0, 3.3), (-1.0, 3.3), *rim]
        polygon(site, STONE, [(x, 0, z) for x, z in outline], (0, -1, 5))
        for (ax, az), (bx, bz) in pairwise([*outline, outline[0]]):
            polygon(site, IRON, [(ax, 0, az), (bx, 0, bz), (0, -0.9, 4.2)], (0, -0.1, 4.5))
            edge = np.array([(ax, 0.012, az), (bx, 0.012, bz)])
            polygon(site, INLAY, [*edge, *(edge[::-1] * 0.94 + np.array((0, 0.012, 5)) * 0.06)], (0, -1, 5))
        block(site, DARK_STONE, (0, 0, HELM - 0.15), (0.5, 0.95, 0.4), taper=0.6)
        with site.at(0, 1.05, HELM + 0.05, pitch=60):
            hoop(site, AMBER, 0.36, 0.07, 0.07, 10)
            for spoke in (0, 60, 120):
                with site.at(0, 0, 0, spoke):
                    box(site, GOLD.loose, (-0.025, 0.025), (-0.025, 0.025), (-0.48, 0.48))


def _landing(site: Site, trim: Finish, back: float, inner: float = ARM + 0.08) -> None:
    """A pier along +Z, whose front is hollowed to the bridge's sweep."""
    front = [(x, math.sqrt(inner**2 - x**2)) for x in np.linspace(-HALF_WIDTH, HALF_WIDTH, 5).tolist()]
    for (ax, az), (bx, bz) in pairwise(front):
        quad(site, FLOOR, [(ax, 0, back), (bx, 0, back), (bx, 0, bz), (ax, 0, az)])
        quad(site, trim, [(ax, 0.03, az + 0.16), (bx, 0.03, bz + 0.16), (bx, 0.03, bz), (ax, 0.03, az)])
        quad(site, trim, [(bx, -0.2, bz - 0.02), (ax, -0.2, az - 0.02), (ax, 0.03, az - 0.02), (bx, 0.03, bz - 0.02)])
    outline, foot = [*front, (HALF_WIDTH, back), (-HALF_WIDTH, back)], -SIZE.depth - SIZE.exit_height
    for (ax, az), (bx, bz) in pairwise([*outline, outline[0]]):
        quad(site, WALL, [(bx, foot, bz), (ax, foot, az), (ax, 0, az), (bx, 0, bz)], cell=3)
    site.lamp((0, 1.8, 7.8), WARM_LIGHT if trim is AMBER else PALE_LIGHT, 6.0, 1.3)
    for x in (-HALF_WIDTH, HALF_WIDTH - 0.07):  # the other edges, from which a fall is as easy
        sheet(site, INLAY.shaded(0.5), (x, x + 0.07), 0.025, (front[0][1], back), cell=9)
    if trim is AMBER:
        for z in (7.1, 7.5):
            sheet(site, AMBER, (-0.9, 0.9), 0.03, (z, z + 0.1))


def _sign(site: Site, label: str, end: int, sign: int) -> None:
    """A dark plate on a plinth. The puzzle draws the sign on both of its sides."""
    block(site, DARK_STONE, (0, 0, 0), (0.6, 1.55, 0.45), taper=0.45)
    with site.at(0, 2.15, 0):
        site.mark("spot", of=label, role="sign", end=end, sign=sign)
        with site.at(0, 0, 0, pitch=90):
            hoop(site, GOLD.loose, 0.6, 0.1, 0.16, 14)
            lathe(site, ABYSS, [(0.0, -0.01), (0.56, -0.01), (0.56, 0.01), (0.0, 0.01)], 14)


def _at(pivot: float, yaw: float, radius: float) -> tuple[float, float]:
    return radius * math.sin(math.radians(yaw)), pivot + radius * math.cos(math.radians(yaw))


def play(bot: Visitor) -> None:
    bot.run(_at(FIRST, 180, 4.9), within=0.3)
    bot.work("ride")
    bot.run(_at(FIRST, 100, 8.2), within=0.3)
    bot.work("flip 1")
    bot.run(_at(FIRST, 100, 4.9), within=0.3)
    bot.work("ride")
    bot.run(_at(FIRST, 320, 8.0), _at(SECOND, 215, 8.0), within=0.3)
    bot.work("flip 0")
    bot.run(_at(SECOND, 220, 7.0), _at(SECOND, 220, 4.9), within=0.3)
    bot.work("ride")
    bot.admire("bridge_2")
    bot.run(_at(SECOND, 0, 9.0))
