"""The wheels and their ribbons: first two, which show what a turn does, then three that never turn alone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tools.crypt.figures import arrow_round
from tools.crypt.kit import THICKNESS, Size, exit_gate, floor, reset_stone, shell, steps, tablet, waypoint
from tools.crypt.palette import ABYSS, AMBER, BLUE, DARK_STONE, GREEN, RED, SILVER, STONE, WHITE
from tools.crypt.partition import partition
from tools.crypt.visitor import Visitor
from tools.temple.finishes import Finish
from tools.temple.shapes import ball, block, box, hoop, lathe, panel
from tools.temple.site import Site

SIZE = Size(width=17, length=33, height=9, depth=2, exit_height=-2)
PARTITION, BRINK = 14.0, 24.5
RADIUS = 1.9
STANDOFF = RADIUS + 0.2  # from the wall, so that the ribbons can swing round behind the wheel
FIRST_LEVERS, SECOND_LEVERS = 5.6, 22.6


class Hue(NamedTuple):
    name: str
    finish: Finish


HUES = (Hue("red", RED), Hue("green", GREEN), Hue("blue", BLUE))


def build(site: Site) -> None:
    shell(site, SIZE)
    xs = -SIZE.width / 2, SIZE.width / 2
    floor(site, xs, (0, PARTITION))
    floor(site, xs, (PARTITION + THICKNESS, BRINK))
    floor(site, xs, (BRINK + 4.5, SIZE.length), SIZE.exit_height)
    with site.at(0, SIZE.exit_height, BRINK + 4.5, yaw=180):
        steps(site, xs, 10)
    _easy(site)
    _twist(site)


def _easy(site: Site) -> None:
    """Whichever lever comes first, one wheel is seen to tangle and one to come free."""
    label, hues = "ribbons_1", HUES[::2]
    site.mark("ribbons", (0, 0, 6), label=label, radius=9)
    for index, x in enumerate((4.4, -4.4)):
        with site.at(x, 3.1, PARTITION - STANDOFF, yaw=180):
            _wheel(site, label, index, hues[index], tangled=index == 0)
        block(site, DARK_STONE, (x, 0, PARTITION - STANDOFF / 2 - 0.3), (2.2, 0.95, STANDOFF + 0.6), taper=0.85)
    for x, turned in ((1.4, (0, 1)), (-1.4, (1,))):
        with site.at(x, 0, FIRST_LEVERS, yaw=180):
            _lever(site, label, hues, turned)
    site.mark("spot", (0, 1.8, PARTITION + 0.1), of=label, role="lock")
    reset_stone(site, (-5.2, 0, FIRST_LEVERS), label)
    waypoint(site, (0, 0, FIRST_LEVERS), "Pull the levers until the ribbons of both wheels are flat", until=label)
    partition(site, SIZE, PARTITION, label, eye=(0.0, 2.4, FIRST_LEVERS + 0.8))
    waypoint(site, (0, 0, PARTITION + 1), "Go through the gate")


def _twist(site: Site) -> None:
    """The lever in front of the tangled wheel frees it, and tangles both of the others."""
    label = "ribbons_2"
    site.mark("ribbons", (0, 0, 24), label=label, radius=9.5)
    for index, turned in enumerate(((0, 1), (0, 1, 2), (1, 2))):
        with site.at(4.9 * (1 - index), 4.1, SIZE.length - STANDOFF, yaw=180):
            _wheel(site, label, index, HUES[index], tangled=index == 1)
        with site.at(2.8 * (1 - index), 0, SECOND_LEVERS, yaw=180):
            _lever(site, label, HUES, turned)
    site.mark("spot", (0, SIZE.exit_height + 1.8, SIZE.length + 0.1), of=label, role="lock")
    reset_stone(site, (-6.2, 0, SECOND_LEVERS), label)
    waypoint(site, (0, 0, SECOND_LEVERS), "Make the ribbons of all three wheels flat", until=label)
    exit_gate(site, SIZE, label, eye=(1.4, 2.2, PARTITION + 2.2))
    tablet(site, (-2.9, SIZE.exit_height, SIZE.length - 1.2), label)


def _wheel(site: Site, label: str, index: int, hue: Hue, tangled: bool) -> None:
    """It hangs by its ribbons alone, in the mouth of a dark drum."""
    colour = [round(part ** (1 / 2.2), 3) for part in hue.finish.colour]
    options = {"index": index, "tangled": int(tangled), "radius": RADIUS, "colour": colour, "axis": "y"}
    with site.moving("part", of=label, role="wheel", **options):
        with site.at(0, 0, 0, pitch=90):
            hoop(site, AMBER.shaded(0.55), 0.43, 0.11, 0.16, 12)
        for spoke in range(3):
            with site.at(0, 0, 0, roll=60 * spoke + 30):
                box(site, AMBER.shaded(0.3), (-0.03, 0.03), (-0.4, 0.4), (-0.04, 0.04))
        ball(site, WHITE, (0.48, 0, 0), 0.13, 6)  # it shows that the wheel has made a full turn
    with site.at(0, 0, 0, pitch=90):
        outer, back = RADIUS + 0.36, 0.04 - STANDOFF
        lathe(site, DARK_STONE, [(outer, back), (outer, 0.05)], 24)
        lathe(site, STONE, [(outer, 0.05), (RADIUS + 0.16, 0.2)], 24)
        lathe(site, hue.finish.shaded(0.3), [(RADIUS + 0.16, 0.2), (RADIUS, 0.1)], 24)
        lathe(site, ABYSS._replace(solid=True), [(RADIUS, 0.1), (RADIUS, back), (0, back)], 24)
    site.lamp((0, 0, 1.6), (1.0, 0.85, 0.7), 6.0, 0.9)


def _lever(site: Site, label: str, hues: Sequence[Hue], turned: Sequence[int]) -> None:
    """Its face has a circular arrow in the colour of each wheel that it turns."""
    block(site, DARK_STONE, (0, 0, 0), (1.5, 0.9, 0.55))
    panel(site, ABYSS, (-0.68, 0.68), (0.3, 0.82), 0.28)
    for place, index in enumerate(turned):
        with site.at(0.45 * (place - (len(turned) - 1) / 2), 0.56, 0.29):
            arrow_round(site, hues[index].finish, radius=0.15, width=0.06, degrees=(30, 350), sides=8)
    *others, last = (hues[index].name for index in turned)
    text = f"Give {', '.join(others)} and {last} a whole turn" if others else f"Give {last} a whole turn"
    wheels = " ".join(map(str, turned))
    with site.at(0, 0.85, 0), site.moving("part", of=label, role="lever", wheels=wheels, text=text):
        lathe(site, SILVER.loose, [(0.05, 0), (0.035, 0.6)], 6)
        ball(site, AMBER, (0, 0.65, 0), 0.11)


def play(bot: Visitor) -> None:
    _pull(bot, FIRST_LEVERS, (1.4, -1.4))
    bot.admire("ribbons_1")
    bot.run((0, FIRST_LEVERS - 1), (0, FIRST_LEVERS + 1), (0, PARTITION + 3), within=0.3)
    _pull(bot, SECOND_LEVERS, (2.8, 0, -2.8))
    bot.admire("ribbons_2")
    bot.run((-1.4, SECOND_LEVERS - 1), (-1.4, SECOND_LEVERS + 1), (0, SIZE.length - 1.5), within=0.3)


def _pull(bot: Visitor, z: float, xs: Sequence[float]) -> None:
    for number, x in enumerate(xs):
        bot.run((x, z - 1.1), within=0.3)
        bot.face(x / 2, z + 8)
        bot.work(f"lever {number}")
