"""What every room of the Crypt has. A room is entered at its origin and left at the far end of its +Z."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tools.crypt.palette import (
    ABYSS,
    AMBER,
    DARK_STONE,
    FLOOR,
    INLAY,
    IRON,
    STONE,
    VAULT,
    VIOLET,
    WALL,
)
from tools.crypt.visitor import Visitor
from tools.temple.architecture import stairs
from tools.temple.shapes import Span, ball, block, box, hoop, panel, quad, sheet
from tools.temple.site import Point, Site

DOOR_WIDTH, DOOR_HEIGHT = 3.0, 3.6
THICKNESS = 1.0  # of walls, which stand outside a room's size
CELL = 2.2


class Size(NamedTuple):
    """Of the inside. Heights are from the entrance's floor."""

    width: float
    length: float
    height: float
    depth: float = 0.0  # how far the walls go down
    exit_height: float = 0.0


class Place(NamedTuple):
    size: Size
    build: Callable[[Site], None]
    play: Callable[[Visitor], None]
    side_exit: tuple[Point, float] | None = None  # where the next place begins and its yaw, if not straight ahead

    @property
    def exit(self) -> tuple[Point, float]:
        return self.side_exit or ((0.0, self.size.exit_height, self.size.length + THICKNESS), 0.0)


def shell(site: Site, size: Size, has_exit: bool = True) -> None:
    """Four walls, their doorways and a ceiling. It has no floor."""
    half, ys = size.width / 2, (-size.depth, size.height)
    for z, yaw, sill in ((0.0, 0, 0.0), (size.length, 180, size.exit_height if has_exit else None)):
        with site.at(0, 0, z, yaw):
            face(site, (-half, half), ys, sill)
    for x, yaw in ((-half, 90), (half, -90)):
        with site.at(x, 0, size.length / 2, yaw):
            face(site, (-size.length / 2, size.length / 2), ys)
    ceiling(site, (-half, half), size.height, (0, size.length))


def face(site: Site, xs: Span, ys: Span, sill: float | None = None) -> None:
    """The side of a wall that looks toward +Z. Given a `sill`, it has a doorway at x = 0."""
    if sill is None:
        panel(site, WALL, xs, ys, cell=CELL)
        return
    half, top = DOOR_WIDTH / 2, sill + DOOR_HEIGHT
    for across, up in (
        ((xs[0], -half), ys),
        ((half, xs[1]), ys),
        ((-half, half), (top, ys[1])),
        ((-half, half), (ys[0], sill)),
    ):
        if across[1] > across[0] and up[1] > up[0]:
            panel(site, WALL, across, up, cell=CELL)
    for side in (-1, 1):
        box(site, DARK_STONE, (side * (half - 0.02), side * (half + 0.4)), (sill, top), (-THICKNESS / 2, 0.12), cell=4)
        panel(site, INLAY, (side * (half + 0.2) - 0.04, side * (half + 0.2) + 0.04), (sill + 0.3, top), 0.13, cell=4)
    box(site, DARK_STONE, (-half - 0.55, half + 0.55), (top - 0.02, top + 0.5), (-THICKNESS / 2, 0.18), cell=5)
    sheet(site, STONE, (-half, half), sill, (-THICKNESS / 2, 0), cell=4)


def ceiling(site: Site, xs: Span, y: float, zs: Span) -> None:
    quad(site, VAULT, [(xs[0], y, zs[0]), (xs[1], y, zs[0]), (xs[1], y, zs[1]), (xs[0], y, zs[1])], cell=12)


def floor(site: Site, xs: Span, zs: Span, y: float = 0.0, down_to: float | None = None) -> None:
    """With `down_to` it has sides, as a pier or a ledge does."""
    if down_to is None:
        sheet(site, FLOOR, xs, y, zs, cell=CELL)
    else:
        box(site, WALL, xs, (down_to, y), zs, FLOOR, cell=CELL)


def steps(site: Site, xs: Span, count: int) -> None:
    """Stairs that climb from the origin toward +Z.

    From above no riser can be seen, so each tread has a bright line along its edge, and a dark line behind that.
    """
    rise = 0.2
    tread = 0.45
    stairs(site, xs, count, rise, tread, sides=DARK_STONE)
    for step in range(count):
        y = (step + 1) * rise + 0.008
        edge = step * tread
        panel(site, INLAY.shaded(0.6), xs, (y - 0.045, y), edge - 0.008, cell=30)
        sheet(site, INLAY, xs, y, (edge - 0.008, edge + 0.05), cell=30)
        sheet(site, ABYSS, xs, y, (edge + 0.05, edge + 0.12), cell=30)


def chasm(site: Site, xs: Span, zs: Span, y: float) -> None:
    """A bottom at `y`. Whoever falls within a metre and a half of it returns to the checkpoint."""
    sheet(site, ABYSS._replace(solid=True), xs, y, zs, cell=30)
    site.mark("pit", (sum(xs) / 2, y, sum(zs) / 2), (abs(xs[1] - xs[0]) / 2, 1.5, abs(zs[1] - zs[0]) / 2))


def gate(site: Site, position: Point, opens: str, eye: Point | None = None) -> None:
    """Bars across a doorway, which rise once `opens` is achieved. The camera shows that from `eye`."""
    shot = world_point(site, eye or (position[0] + 1.0, position[1] + 2.4, position[2] - 6.0))
    with site.at(*position), site.moving("gate", opens=opens, rise=DOOR_HEIGHT - 0.3, eye=shot):
        for x in np.linspace(-1.26, 1.26, 7):
            box(site, IRON, (x - 0.07, x + 0.07), (0, DOOR_HEIGHT), (-0.06, 0.06), cell=5)
        with site.at(0, 1.8, 0, pitch=90):
            hoop(site, AMBER, 0.45, 0.1, 0.18, 12)


def exit_gate(site: Site, size: Size, opens: str, eye: Point | None = None) -> None:
    gate(site, (0, size.exit_height, size.length + 0.25), opens, eye)


def reset_stone(site: Site, base: Point, of: str) -> None:
    with site.at(*base):
        block(site, DARK_STONE, (0, 0, 0), (0.55, 0.9, 0.55), taper=0.7)
        ball(site, VIOLET, (0, 1.08, 0), 0.17)
        site.mark("reset", (0, 1.0, 0), of=of)


def tablet(site: Site, base: Point, of: str, yaw: float = 180.0, **extras: Any) -> None:
    """Read from its +Z, once `of` is solved. It may have a `text` and a `lesson` in place of the puzzle's own."""
    with site.at(*base, yaw):
        block(site, DARK_STONE, (0, 0, 0), (1.3, 1.9, 0.3), taper=0.85)
        for row, half in enumerate((0.36, 0.3, 0.38, 0.2)):
            panel(site, INLAY, (-half, half), (1.5 - 0.2 * row, 1.56 - 0.2 * row), 0.16)
        site.mark("tablet", (0, 1.2, 0.2), of=of, **extras)


def waypoint(site: Site, position: Point, hint: str, radius: float = 1.8, **extras: Any) -> None:
    """The guide takes them in the order that they are built. Its hint shows on the way to it, or `until` something."""
    order = sum(each.node.extras["kind"] == "waypoint" for each in site.markers)
    site.mark("waypoint", position, order=order, hint=hint, radius=radius, **extras)


def checkpoint(site: Site, position: Point, yaw: float = 0.0, radius: float = 2.0) -> None:
    with site.at(*position, yaw):
        site.mark("checkpoint", radius=radius)


def world_point(site: Site, point: Point) -> list[float]:
    """For an option such as `eye`, which is in the world's space."""
    return [round(float(part), 3) for part in site.world(point)]
