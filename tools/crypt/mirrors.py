"""Two mirrors on a turntable, worked by four levers, and three suns for their beam."""

from __future__ import annotations

from tools.crypt.dials import border, pier
from tools.crypt.kit import Size, exit_gate, floor, reset_stone, shell, tablet, waypoint, world_point
from tools.crypt.palette import BLUE, DARK_STONE, GLOW, GOLD, GREEN, IRON, PAINT, SILVER, WHITE
from tools.crypt.visitor import Visitor
from tools.temple.finishes import Finish
from tools.temple.shapes import ball, block, box, lathe, polygon, sheet
from tools.temple.site import Site

SIZE = Size(width=18, length=24, height=9)
LABEL = "mirrors"
HINGE, LEVERS = SIZE.length / 2, 4.9  # how far along the room
LENGTH, HEIGHT = 3.0, 1.35  # of a mirror
BEAM, OFFSET = 0.85, 0.7  # how high the beam runs, and by how far it would miss the hinge
RIM = 5.4
SUNS = (75, 135, 60)  # the degrees between the mirrors that light each. The last two need the table turned as well
LEVER_XS = {"table left": 3.5, "table right": 1.7, "mirror left": -1.7, "mirror right": -3.5}
GLASS = GLOW.tinted("9cc0e4")


def build(site: Site) -> None:
    shell(site, SIZE)
    floor(site, (-SIZE.width / 2, SIZE.width / 2), (0, SIZE.length))
    with site.at(0, 0, HINGE):
        site.mark("mirrors", size=(SIZE.width / 2, 1, HINGE), label=LABEL, length=LENGTH, radius=12)
        _dial(site)
        _mirrors(site)
        with site.at(OFFSET, 0, -RIM):
            _lamp(site)
        for order, apart in enumerate(SUNS):
            with site.at(0, 0, 0, 2 * apart), site.at(OFFSET, 0, RIM):  # where the beam was heading, turned
                _sun(site, order)
        with site.at(-OFFSET, 0, -RIM):  # or the beam would begin by shining in her eyes
            block(site, DARK_STONE, (0, 0, -0.2), (0.6, BEAM + 0.3, 0.4), taper=0.8)
            site.mark("spot", (0, BEAM, 0), of=LABEL, role="stop")
        for yaw in (-75, -45, 45, 75):
            with site.at(0, 0, 0, yaw), site.at(0, 0, RIM + 2.4):
                pier(site, SIZE.height)
    for move, x in LEVER_XS.items():
        with site.at(x, 0, LEVERS):
            _lever(site, move)
    eye, target = world_point(site, (0, 8.4, 0.6)), world_point(site, (0, 0, 7.3))
    site.mark("zone", (0, 1.5, LEVERS), (5.6, 2, 1.7), shot="fixed", eye=eye, target=target, fov_y_degrees=60)
    reset_stone(site, (-5.8, 0, LEVERS), LABEL)
    tablet(site, (-3.0, 0, SIZE.length - 0.6), LABEL)
    exit_gate(site, SIZE, LABEL, eye=(2.0, 2.6, SIZE.length - 6))
    waypoint(
        site,
        (0, 0, LEVERS),
        "Steer the beam to each amber sun. Green rotates one mirror, and blue rotates both",
        until=LABEL,
    )


def _dial(site: Site) -> None:
    """Dark, so that the beam shows, with a mark for each notch."""
    with site.at(0, 0.015, 0):
        border(site, RIM + 0.63)
        lathe(site, PAINT.tinted("2c345a").loose, [(RIM + 0.63, 0), (LENGTH, 0)], 32)
    for yaw in range(0, 360, 15):
        with site.at(0, 0.028, 0, yaw):
            sheet(site, SILVER.shaded(0.4).loose, (-0.025, 0.025), 0, (LENGTH + 0.5, LENGTH + 1.6), 9)


def _mirrors(site: Site) -> None:
    """They open toward the levers. The table is part of the first."""
    lathe(site, SILVER, [(0.14, 0), (0.14, HEIGHT + 0.15), (0.0, HEIGHT + 0.45)], 8)
    with site.at(0, 0, 0, 135), site.moving("part", of=LABEL, role="first"):
        _mirror(site, BLUE, 1)
        with site.at(0, 0.04, 0):
            lathe(site, PAINT.tinted("2a4c88").loose, [(LENGTH + 0.1, 0), (0, 0)], 36)
            lathe(site, BLUE, [(LENGTH + 0.22, 0), (LENGTH + 0.1, 0)], 36)
            for yaw in range(15, 360, 30):
                with site.at(0, 0.012, 0, yaw):
                    polygon(site, BLUE, [(-0.14, 0, LENGTH + 0.1), (0, 0, 2.7), (0.14, 0, LENGTH + 0.1)], (0, -1, 0))
    with site.at(0, 0, 0, 225), site.moving("part", of=LABEL, role="second"):
        _mirror(site, GREEN, -1)


def _mirror(site: Site, trim: Finish, side: int) -> None:
    """Along +Z, with its glass at x = 0 looking toward this side."""
    box(site, IRON, (-side * 0.012, -side * 0.12), (0, HEIGHT), (0.1, LENGTH), cell=4)
    box(site, trim, (side * 0.03, -side * 0.15), (HEIGHT, HEIGHT + 0.08), (0.1, LENGTH + 0.08), cell=4)
    box(site, trim, (side * 0.03, -side * 0.15), (0, HEIGHT), (LENGTH, LENGTH + 0.08), cell=4)
    for finish, x, near, far, slant in (
        (GLASS, 0.0, 0.15, LENGTH, 0.0),
        (WHITE.shaded(0.7), 0.012, 1.3, 1.6, 0.6),
        (WHITE.shaded(0.7), 0.012, 1.75, 1.83, 0.6),
    ):
        corners = [(0.15, near), (0.15, far), (HEIGHT, far + slant), (HEIGHT, near + slant)]
        polygon(site, finish, [(side * x, y, z) for y, z in corners], (-side, 0, 0))


def _lamp(site: Site) -> None:
    block(site, DARK_STONE, (0, 0, -0.25), (0.55, BEAM - 0.15, 0.55), taper=0.7)
    site.mark("spot", (0, BEAM, 0.1), of=LABEL, role="lamp")
    with site.at(0, BEAM, 0, pitch=90):
        lathe(site, SILVER.loose, [(0.0, -0.65), (0.2, -0.5), (0.16, -0.15), (0.27, 0.1)], 10)
        lathe(site, WHITE, [(0.27, 0.1), (0.0, 0.12)], 10)


def _sun(site: Site, order: int) -> None:
    block(site, DARK_STONE, (0, 0, 0), (0.6, BEAM - 0.25, 0.6), taper=0.6)
    ball(site, GOLD.shaded(0.6), (0, BEAM, 0), 0.26)
    site.mark("spot", (0, BEAM, 0), of=LABEL, role="sun", order=order)


def _lever(site: Site, move: str) -> None:
    """An arrow on the floor shows which way the near side will go. Her left, as she comes in, is +X."""
    colour, way = BLUE if move.startswith("table") else GREEN, 1 if move.endswith("left") else -1
    block(site, DARK_STONE, (0, 0, 0), (0.6, 0.6, 0.5), taper=0.8)
    with site.at(0, 0.02, -0.85):
        sheet(site, IRON.loose, (-0.75, 0.75), 0, (-0.45, 0.45))
        sheet(site, colour, (-0.5, 0.1) if way > 0 else (-0.1, 0.5), 0.012, (-0.1, 0.1))
        polygon(site, colour, [(way * 0.1, 0.012, -0.32), (way * 0.6, 0.012, 0), (way * 0.1, 0.012, 0.32)], (0, -1, 0))
    with site.at(0, 0.6, 0), site.moving("part", of=LABEL, role="lever", move=move):
        lathe(site, SILVER.loose, [(0.05, 0), (0.035, 0.6)], 6)
        ball(site, colour, (0, 0.68, 0), 0.15, 6)


def play(bot: Visitor) -> None:
    for move, times in (
        ("mirror left", 1),
        ("mirror right", 4),
        ("table right", 1),
        ("mirror left", 5),
        ("table left", 2),
    ):
        bot.run((LEVER_XS[move], LEVERS - 1.0), within=0.3)
        bot.face(LEVER_XS[move], HINGE)
        bot.work(move, times)
    bot.admire(LABEL)
    bot.run((2.6, LEVERS - 0.9), within=0.2)
    bot.run((2.6, LEVERS + 1), (4.2, HINGE - 1), (4.0, HINGE + 3), (0, SIZE.length - 3), (0, SIZE.length - 1))
