"""The room that turns: a hollow cube that hangs in a cavern, about a dais that hangs still inside it.

The first seal is on the floor, the second on the far wall and the third on the ceiling. Tipping the cube twice for them
brings its only doorway to the exit's wall, but upside down. It needs a half turn about the one axis that has no handle.
"""

from __future__ import annotations

from game.world.puzzles.turning_room import WALLS
from tools.crypt.kit import (
    DOOR_HEIGHT,
    DOOR_WIDTH,
    Size,
    chasm,
    checkpoint,
    exit_gate,
    floor,
    reset_stone,
    shell,
    tablet,
    waypoint,
)
from tools.crypt.palette import AMBER, BLUE, DARK_STONE, FLOOR, GOLD, GREEN, INLAY, IRON, RED, SILVER, STONE, WARM_LIGHT
from tools.crypt.visitor import Visitor
from tools.temple.finishes import RELIC_COLOURS, Finish
from tools.temple.glyphs import write
from tools.temple.shapes import ball, box, hoop, lathe, panel, polygon
from tools.temple.site import Site

SIZE = Size(width=22, length=32, height=16, depth=7)
LABEL = "turning_room"
HALF, SHELL = 6.4, 0.3  # of the cube's inside, and its walls' thickness
CENTRE = 18.0  # z
DAIS, DAIS_TOP = 1.9, 0.36  # its rim is just within the ball that no wall ever enters
HANDLE = 1.25  # from the middle of the dais
# Each face's yaw and pitch, which make +Z look into the room, its tint, and its seal.
FACES = (
    (180, -90, "f4c4b4", "i"),
    (180, 0, "b8e8c8", "j"),
    (180, 90, "a8c8ff", "k"),
    (90, 0, "d0bcf0", ""),
    (-90, 0, "d8dce8", ""),
)
SEALS_AT = {"i": (3.6, 2.6), "j": (-3.9, -2.4), "k": (3.9, -2.4)}  # on their faces, where she will first be looking
SEAL_GLOWS = {"i": RED, "j": GREEN, "k": BLUE}


def build(site: Site) -> None:
    shell(site, SIZE)
    chasm(site, (-SIZE.width / 2, SIZE.width / 2), (0, SIZE.length), -SIZE.depth)
    floor(site, (-4, 4), (0, 4), down_to=-SIZE.depth)
    floor(site, (-3.5, 3.5), (SIZE.length - 3.5, SIZE.length), down_to=-SIZE.depth)
    for zs in ((4, CENTRE - HALF - SHELL), (CENTRE + HALF + SHELL, SIZE.length - 3.5)):
        box(site, DARK_STONE, (-1.5, 1.5), (-0.3, 0), zs, FLOOR)
        for x in (-1.5, 1.44):
            box(site, INLAY, (x, x + 0.06), (0, 0.02), zs, cell=9)
        site.lamp((0, 2.5, sum(zs) / 2), WARM_LIGHT, 8.0)
    with site.at(0, HALF, CENTRE):
        site.mark("turning_room", label=LABEL, radius=16)
        site.lamp((0, 0, 0), (1.0, 0.92, 0.85), 10.8, 4.2)  # in the middle, so that its light is right at any turn
        _cube(site)
    with site.at(0, 0, CENTRE):
        _dais(site)
        site.mark("spot", (0, DOOR_HEIGHT / 2, -HALF), of=LABEL, role="door")
        with site.at(0, 0, HALF, yaw=180):
            _outline(site)
    waypoint(
        site, (0, DAIS_TOP, CENTRE), "Stand on the three seals, then bring the doorway to its outline", until=LABEL
    )
    tablet(site, (2.6, 0, SIZE.length - 1.6), LABEL, yaw=220)
    exit_gate(site, SIZE, LABEL, eye=(0.6, 2.2, CENTRE + 3))


def _cube(site: Site) -> None:
    whole, outer = (-HALF, HALF), (-HALF - SHELL, HALF + SHELL)
    with site.moving("part", of=LABEL, role="room"):
        for yaw, pitch, tint, seal in FACES:
            with site.at(0, 0, 0, yaw, pitch), site.at(0, 0, -HALF):
                panel(site, FLOOR.tinted(tint), whole, whole, cell=3.2)
                _border(site, SEAL_GLOWS.get(seal, INLAY))
                _rose(site, SEAL_GLOWS.get(seal, INLAY))
                with site.at(0, 0, -SHELL, yaw=180):
                    panel(site, DARK_STONE, outer, outer, cell=7)
                    _border(site, INLAY)
                if seal:
                    _seal(site, seal)
        with site.at(0, 0, -HALF):
            _door_wall(site)


def _door_wall(site: Site) -> None:
    half, top, edge, zs = DOOR_WIDTH / 2, DOOR_HEIGHT - HALF, HALF + SHELL, (-SHELL, 0.0)
    for xs, ys in (((-edge, -half), (-edge, edge)), ((half, edge), (-edge, edge)), ((-half, half), (top, edge))):
        box(site, FLOOR.tinted("f4dca8"), xs, ys, zs, cell=3.4)
    box(site, STONE, (-half, half), (-edge, -HALF), zs, cell=4)
    for z, yaw in ((0.0, 0), (-SHELL, 180)):
        with site.at(0, 0, z, yaw):
            for y in (-1.6, 0.2, 2.0, 3.8, 5.6):  # these point to the doorway when it is out of sight overhead
                for side in (-1, 1):
                    stroke = [(0, y - 0.7), (side * 0.9, y), (side * 0.9, y + 0.3), (0, y - 0.4)]
                    polygon(site, AMBER, [(*corner, 0.02) for corner in stroke], (0, 0, -1))
            for xs in ((-half - 0.3, -half), (half, half + 0.3)):
                panel(site, AMBER, xs, (-HALF, top), 0.02, cell=9)
            panel(site, AMBER, (-half - 0.3, half + 0.3), (top, top + 0.3), 0.02, cell=9)


def _border(site: Site, glow: Finish) -> None:
    for roll in range(0, 360, 90):
        with site.at(0, 0, 0, roll=roll):
            panel(site, IRON.loose, (-HALF, HALF - 0.5), (HALF - 0.5, HALF), 0.01, cell=5)
            panel(site, glow, (0.5 - HALF, HALF - 0.5), (HALF - 0.6, HALF - 0.52), 0.015, cell=20)


def _rose(site: Site, glow: Finish) -> None:
    """Rings about the face's middle, where the dais comes to rest."""
    with site.at(0, 0, 0.012, pitch=90):
        for finish, outer, inner in ((glow, 2.75, 2.67), (IRON.loose, 2.6, 2.2)):
            lathe(site, finish, [(outer, 0), (inner, 0)], 20)


def _seal(site: Site, letter: str) -> None:
    with site.at(*SEALS_AT[letter], 0.02):
        write(site, SEAL_GLOWS[letter], letter, 1.0, weight=0.07)
        with site.at(0, 0, 0, pitch=90):
            lathe(site, SEAL_GLOWS[letter], [(1.3, 0), (1.15, 0)], 16)
            lathe(site, IRON.loose, [(1.15, 0), (0, 0)], 16)
            colour = [round(part / 255, 2) for part in bytes.fromhex(RELIC_COLOURS[letter])]
            site.mark("spot", of=LABEL, role="seal", colour=colour)


def _dais(site: Site) -> None:
    lathe(site, SILVER, [(0.0, 0.05), (0.8, 0.08), (DAIS, DAIS_TOP - 0.05), (DAIS, DAIS_TOP)], 16)
    lathe(site, DARK_STONE, [(DAIS, DAIS_TOP), (0, DAIS_TOP)], 16)
    checkpoint(site, (0, DAIS_TOP, 0), radius=2.6)
    reset_stone(site, (1.15, DAIS_TOP, -1.15), LABEL)
    for yaw in range(0, 360, 90):
        with site.at(0, DAIS_TOP + 0.015, 0, yaw):
            polygon(site, AMBER, [(-0.5, 0, 1.15), (0, 0, 1.8), (0.5, 0, 1.15)], (0, -1, 0))
            polygon(site, AMBER, [(-0.16, 0, 0.6), (-0.16, 0, 1.15), (0.16, 0, 1.15), (0.16, 0, 0.6)], (0, -1, 0))
            site.mark("spot", (0, 1.0, HANDLE), of=LABEL, role="handle")


def _outline(site: Site) -> None:
    """Where the doorway is wanted, in dashes of light that the walls pass through, with a lamp for each seal."""
    site.mark("spot", (0, DOOR_HEIGHT / 2, 0), of=LABEL, role="exit")
    half, zs = DOOR_WIDTH / 2 + 0.15, (0.08, 0.14)
    for dash in range(6):
        for x in (-half, half):
            box(site, AMBER, (x - 0.07, x + 0.07), (0.1 + 0.64 * dash, 0.5 + 0.64 * dash), zs)
    for dash in range(-2, 3):
        box(site, AMBER, (0.62 * dash - 0.2, 0.62 * dash + 0.2), (DOOR_HEIGHT + 0.08, DOOR_HEIGHT + 0.22), zs)
    for x, glow in zip((-1.0, 0.0, 1.0), SEAL_GLOWS.values(), strict=True):
        with site.at(x, DOOR_HEIGHT + 0.75, 0.3, pitch=90):
            hoop(site, glow, 0.34, 0.05, 0.05, 10)
            ball(site, GOLD.loose, (0, 0, 0), 0.08, 4)
            site.mark("spot", of=LABEL, role="lamp")


def play(bot: Visitor) -> None:
    puzzle = bot.puzzle(LABEL)
    bot.run((0, CENTRE))
    for move in ("tread 0", "far", "tread 1", "far", "tread 2", "left", "left"):
        if move in WALLS:
            bot.run((WALLS[move].x * HANDLE, CENTRE + WALLS[move].z * HANDLE), within=0.35)
            bot.work(move)
            continue
        seal, room = puzzle.all("seal")[int(move.split()[1])], puzzle.one("room")
        x, _, z = bot.frame.apply_inverse(puzzle.pose_of(room).apply(room.pose.apply_inverse(seal.position)))
        bot.run((x, z), within=0.9)
        bot.wait(0.6)
        bot.run((0, CENTRE))
    bot.admire(LABEL)
    bot.run((0, CENTRE + 4), (0, SIZE.length - 2))
