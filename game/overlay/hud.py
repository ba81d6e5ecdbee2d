"""What is shown over the game: the keys, the next thing to do, the relics held and the way to go."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from game.ui.pen import DIM, GOLD, INK, SHADE, WHITE, Pen, Point, faded
from game.ui.rect import Rect
from game.vec3 import Vec3

MARGIN = 16.0
LEAST_ROOM = 780.0, 400.0
PALE_BLUE = (0.72, 0.86, 1.0, 1.0)


class Sight(NamedTuple):
    zoom: float
    metres: float
    targets: list[Vec3]  # as View.project gives them


class Hud(NamedTuple):
    hint: str = ""
    relics: list[tuple[str, Vec3, bool]] = []  # noqa: RUF012  (label, colour, held; never changed)
    news: str = ""
    prompt: tuple[str, str] | None = None  # a key, and what it would do
    sight: Sight | None = None
    locked_on: Vec3 | None = None  # as View.project gives it
    status: str = ""  # of the puzzle at hand
    clue: str = ""
    inscription: str = ""  # on the tablet at hand
    aside: str = ""  # news too small for the middle of the picture


def draw_hud(pen: Pen, hud: Hud, text_size: float, free_share: float = 1.0) -> None:
    if hud.sight:
        _draw_sight(pen, hud.sight)
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    if hud.locked_on and hud.locked_on.z > 0:
        for ink, thickness in ((faded(INK, 0.6), 5), (WHITE, 2.5)):
            pen.ring(_to_pen(pen, *hud.locked_on[:2]), 22, ink, thickness)
    left = MARGIN
    for label, colour, held in hud.relics[:8]:
        centre = (left + 19, MARGIN + 19)
        pen.disc(centre, 19, (*colour, 1.0) if held else SHADE)
        pen.ring(centre, 19, WHITE if held else faded(DIM, 0.5), 1.5)
        pen.text((centre[0], MARGIN + 7), label[:2], 24, INK if held else faded(DIM, 0.7), "italic", align=0.5)
        left += 44
    top, room = MARGIN, max(150.0, min(560.0, pen.width * free_share - left - 36))
    lines = (hud.hint, 20, WHITE, room), (hud.status, 18, PALE_BLUE, room), (hud.clue, 18, GOLD, min(room, 340.0))
    for line, size, ink, wrap in (*lines, (hud.aside, 18, GOLD, room)):
        if line:
            width, height = pen.measure(line, size, wrap=wrap)
            pen.box((left + 2, top), (width + 24, height + 18))
            pen.text((left + 14, top + 9), line, size, ink, wrap=wrap)
            top += height + 22
    if hud.inscription:
        _draw_inscription(pen, hud.inscription)
    if hud.prompt:
        _draw_keys_row(pen, [hud.prompt], pen.width / 2, pen.height - 130, 20)


def _draw_inscription(pen: Pen, text: str) -> None:
    wrap = min(720.0, pen.width - 80)
    width, height = pen.measure(text, 26, "italic", wrap)
    top = pen.height - 166 - height
    pen.box(((pen.width - width) / 2 - 22, top), (width + 44, height + 28), faded(SHADE, 0.9))
    pen.text((pen.width / 2, top + 14), text, 26, GOLD, "italic", align=0.5, wrap=wrap)


def draw_news(pen: Pen, text: str, text_size: float, as_subtitle: bool = False) -> None:
    if text:
        pen = pen.zoomed(text_size, 600, 400)
        wrap = min(900.0, pen.width - 70)
        width, height = pen.measure(text, 24, "bold", wrap)
        top = pen.height - 84 - height if as_subtitle else 110
        pen.box(((pen.width - width) / 2 - 18, top), (width + 36, height + 20), faded(SHADE, 0.8))
        pen.text((pen.width / 2, top + 10), text, 24, GOLD, "bold", align=0.5, wrap=wrap)


def draw_lines(pen: Pen, lines: Sequence[str], text_size: float, room: Rect) -> None:
    """A report, at the bottom left of `room`. Its first line is a heading."""
    height = 22 * len(lines) + 14
    pen, size = pen.zoomed(zoom := min(text_size, room.height / (height + 100)), 1.0, height), 18.0
    while (width := max(pen.measure(line, size, "mono")[0] for line in lines) + 24) > room.width / zoom - 2 * MARGIN:
        if (size := size - 1) < 8:
            break
    top = room.bottom / zoom - height - 8
    pen.box((MARGIN, top), (width, height), faded(SHADE, 0.85))
    for index, line in enumerate(lines):
        pen.text((MARGIN + 12, top + 18 - size / 2 + 22 * index), line, size, WHITE if index else GOLD, "mono")


def draw_small_print(pen: Pen, text: str) -> None:
    """At the bottom right, above the keys."""
    width, height = pen.measure(text, 19, wrap=290)
    left, top = pen.width - MARGIN - width - 20, pen.height - 104 - height
    pen.box((left, top), (width + 20, height + 16), faded(SHADE, 0.85))
    pen.text((left + 10, top + 8), text, 19, GOLD, wrap=290)


def draw_key_help(pen: Pen, keys: list[tuple[str, str]], text_size: float) -> None:
    """Along the bottom, in two rows if one would be too long."""
    pen = pen.zoomed(text_size, 620, 400)
    rows = [keys] if sum(_widths(pen, keys, 15)) < pen.width else [keys[len(keys) // 2 :], keys[: len(keys) // 2]]
    for index, row in enumerate(filter(None, rows)):
        _draw_keys_row(pen, row, pen.width / 2, pen.height - 44 - 37 * index, 15)


def _widths(pen: Pen, keys: list[tuple[str, str]], size: float) -> list[float]:
    return [(pen.keycap_width(key, size) if key else 4) + pen.measure(meaning, size)[0] + 18 for key, meaning in keys]


def _draw_keys_row(pen: Pen, keys: list[tuple[str, str]], middle: float, top: float, size: float) -> None:
    """A meaning may have no key."""
    widths = _widths(pen, keys, size)
    left = middle - sum(widths) / 2
    pen.box((left, top), (sum(widths) + 2, size + 18))
    for (key, meaning), width in zip(keys, widths, strict=True):
        cap = pen.keycap((left + 7, top + 6), key, size) if key else 0.0
        pen.text((left + 12 + cap, top + 9), meaning, size)
        left += width


def draw_arrow(pen: Pen, centre: Point, angle: float) -> None:
    for radius, colour in ((18, faded(INK, 0.6)), (14, GOLD)):
        turns = (angle, angle - 2.5, angle + 2.5)
        pen.polygon([(centre[0] + radius * math.cos(a), centre[1] - radius * math.sin(a)) for a in turns], colour)


def _draw_sight(pen: Pen, sight: Sight) -> None:
    x, y = centre = pen.width / 2, pen.height / 2
    radius = 300.0
    pen.fill_outside_circle(centre, radius, faded(INK, 0.82))
    pen.ring(centre, radius + 2, (0.72, 0.53, 0.2, 1.0), 7)
    for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        pen.line((x + dx * 12, y + dy * 12), (x + dx * radius, y + dy * radius), faded(INK, 0.8), 1.5)
    pen.disc(centre, 2.5, (0.9, 0.15, 0.1, 1.0))
    pen.text((x + radius + 30, y - 30), f"{sight.zoom:.1f}×", 34, GOLD, "bold")
    pen.text((x + radius + 30, y + 8), f"{sight.metres:.0f} m\n{len(sight.targets)} to hit", 20, DIM)
    for target in sight.targets:
        at = _to_pen(pen, target.x, target.y)
        if target.z <= 0 or math.dist(at, centre) > radius - 20:
            angle = math.atan2(y - at[1], at[0] - x)
            draw_arrow(pen, (x + (radius - 26) * math.cos(angle), y - (radius - 26) * math.sin(angle)), angle)
        elif sight.zoom < 3:
            pen.ring(at, 26, GOLD, 2)


def _to_pen(pen: Pen, x: float, y: float) -> Point:
    return (1 + x) * pen.width / 2, (1 - y) * pen.height / 2
