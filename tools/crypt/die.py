"""The great die: first two rolls in the right order, then a way round the board that turns it over."""

from __future__ import annotations

from itertools import product

from game.vec3 import Vec3
from game.world.puzzles.die import WAYS
from tools.crypt.figures import disc, sun
from tools.crypt.kit import THICKNESS, Size, exit_gate, floor, reset_stone, shell, tablet, waypoint
from tools.crypt.palette import ABYSS, AMBER, DARK_STONE, GOLD, INLAY, IRON, PALE_LIGHT, SILVER, STONE, WHITE
from tools.crypt.partition import partition
from tools.crypt.visitor import Visitor
from tools.temple.shapes import Span, block, lathe, panel, sheet
from tools.temple.site import Site

SIZE = Size(width=17, length=33, height=8)
SIDE = 1.6
PARTITION = 15.0
FIRST, SECOND = Vec3(0.8, 0.0, 6.8), Vec3(1.6, 0.0, 23.2)  # where each die begins

_CORNERS = [(-1, -1), (1, 1), (-1, 1), (1, -1)]
PIPS = {  # by the yaw and pitch of the face. The one is the sun, and opposite faces make seven
    (0, 0): _CORNERS[:2],
    (90, 0): [*_CORNERS[:2], (0, 0)],
    (270, 0): _CORNERS,
    (180, 0): [*_CORNERS, (0, 0)],
    (0, 90): [*_CORNERS, (-1, 0), (1, 0)],
}


def build(site: Site) -> None:
    shell(site, SIZE)
    for zs in ((0, PARTITION), (PARTITION + THICKNESS, SIZE.length)):
        floor(site, (-SIZE.width / 2, SIZE.width / 2), zs)
        for x, z in product((-7.6, 7.6), (zs[0] + 0.9, zs[1] - 0.9)):
            _pier(site, x, z)
    # Straight ahead brings the sun to the top at once, and the second roll then takes it off again.
    _board(site, "die_1", FIRST, columns=2, socket=(-1, 1), pitch=-90, gate=PARTITION)
    waypoint(
        site, (-0.8, 0, 8.4), "Roll the die into its socket, sun on top. The violet stone resets it", until="die_1"
    )
    partition(site, SIZE, PARTITION, "die_1", eye=(-2.2, 2.9, 1.0))
    waypoint(site, (0, 0, PARTITION + 1), "Go through the gate")
    _board(site, "die_2", SECOND, columns=3, socket=(0, 0), pitch=180, gate=SIZE.length)
    waypoint(site, SECOND, "This die is upside down. Roll it round the board, to put the sun on top", until="die_2")
    exit_gate(site, SIZE, "die_2", eye=(3.2, 2.7, 16.8))
    tablet(site, (-2.7, 0, SIZE.length - 1.6), "die_2")


def _board(site: Site, label: str, start: Vec3, columns: int, socket: Span, pitch: float, gate: float) -> None:
    with site.at(*start):
        site.mark("die", label=label, side=SIDE, radius=9)
        # Where the cube is modelled makes no difference to the game. In mid-air, all six faces are baked in the light.
        with site.at(0, 3, 0, pitch=pitch), site.moving("part", of=label, role="cube"):
            _cube(site)
        for column, row in product(range(0, -columns, -1), range(2)):
            with site.at(column * SIDE, 0, row * SIDE):
                _square(site, label, (column, row) == socket)
        for x, y, z in ((3, 3, 0), (-3, 3, 0), (0, 3, 3), (0, 3, -3), (0, 6, 0), (0, 0.8, 0)):  # one for each face
            site.lamp((x, y, z), PALE_LIGHT, 4.5, 0.9)
    far, half = start.z + 1.5 * SIDE, columns * SIDE / 2
    sheet(site, IRON.loose, (-half - 0.2, half + 0.2), 0.01, (far - 2 * SIDE - 0.2, far + 0.2))
    sheet(site, INLAY, (-0.04, 0.04), 0.012, (far + 0.2, gate), cell=9)
    reset_stone(site, (-half - 2.8, 0, start.z + SIDE / 2), label)


def _square(site: Site, label: str, is_socket: bool) -> None:
    """The socket bears no sun, which would ask for the die's to be laid on it."""
    site.mark("spot", of=label, role="socket" if is_socket else "square")
    rim, middle = (AMBER, ABYSS) if is_socket else (WHITE.shaded(0.7), DARK_STONE)
    for finish, half, y in ((rim, SIDE / 2 + (0.1 if is_socket else -0.04), 0.02), (middle, SIDE / 2 - 0.09, 0.035)):
        sheet(site, finish.loose, (-half, half), y + 0.006 * is_socket, (-half, half))


def _cube(site: Site) -> None:
    """The sun's colour laps over the four faces round it, so that its place can be told from any side."""
    half = SIDE / 2
    block(site, SILVER, (0, -half, 0), (SIDE, SIDE, SIDE), bevel=0.07)
    block(site, AMBER.shaded(0.8), (0, half - 0.24, 0), (SIDE + 0.03, 0.25, SIDE + 0.03), bevel=0.05)
    with site.at(0, 0, 0, pitch=-90), site.at(0, 0, half + 0.02):
        panel(site, IRON.loose, (-0.68, 0.68), (-0.68, 0.68))
        with site.at(0, 0, 0.01):
            sun(site, AMBER, 0.62)
    for (yaw, pitch), pips in PIPS.items():
        with site.at(0, 0, 0, yaw, pitch):
            for x, y in pips:
                with site.at(0.36 * x, 0.36 * y - (0.0 if pitch else 0.09), half + 0.01):
                    disc(site, IRON.loose, 0.13)


def _pier(site: Site, x: float, z: float) -> None:
    with site.at(x, 0, z):
        lathe(site, DARK_STONE, [(1.2, 0), (1.2, 0.6), (0.95, 0.9)], 4, (45, 405))
        lathe(site, STONE, [(0.95, 0.9), (0.95, 3.5), (0.95, 6.6), (1.27, SIZE.height)], 4, (45, 405))
        lathe(site, GOLD.loose, [(0.98, 6.3), (0.98, 6.55)], 4, (45, 405))


def play(bot: Visitor) -> None:
    _roll(bot, "die_1", FIRST, ["-x", "+z"])
    bot.run((0, PARTITION - 1), (0, PARTITION + 3))
    _roll(bot, "die_2", SECOND, ["+z", "-x", "-x", "-z", "+x", "+x"])
    bot.run((-1.6, SIZE.length - 3.4), (0, SIZE.length - 1.5))


def _roll(bot: Visitor, label: str, centre: Vec3, moves: list[str]) -> None:
    clear = SIDE / 2 + 0.75
    for move in moves:
        way, beside = WAYS[move], (bot.here - centre).flat()
        if beside.dot(way) > -clear + 0.3:  # round the corner
            corner = centre + ((beside - way * beside.dot(way)).normalised() - way) * clear
            bot.run((corner.x, corner.z), within=0.35)
        behind = centre - way * clear
        bot.run((behind.x, behind.z), within=0.35)
        bot.face(centre.x, centre.z)
        bot.work(move)
        centre += way * SIDE
    bot.admire(label)
