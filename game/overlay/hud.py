"""Draws the heads-up display (HUD): hints, relics, reports and the turret's sight.

Positions and sizes are in the pen's units. A `text_size` argument is the user's scale factor, where 1 is normal.
"""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from game.overlay import sketches
from game.overlay.key_help import KeyHint
from game.ui.pen import DIM, GOLD, INK, SHADE, WHITE, Colour, Pen, Point, faded
from game.ui.rect import Rect, Size
from game.vec3 import Vec3

MARGIN = 16.0
LEAST_ROOM = Size(780.0, 400.0)  # The HUD needs this much space, which limits how far it can be enlarged.
MOST_RELICS = 8
RELIC_RADIUS = 19
RELIC_SPACING = 44
NARROWEST_HINT = 150.0
WIDEST_HINT = 720.0
REPORT_LINE_HEIGHT = 22
REPORT_WRAP_SIZE = 17  # a line that is too wide at this text size is wrapped
SIGHT_RADIUS = 300.0
TARGET_RING_ZOOM = 3  # At this zoom and above, targets are large enough to see without a ring.
ARROW_CORNER_ANGLE = 2.5  # radians from the tip of an arrow to each of its other corners

PALE_BLUE = (0.72, 0.86, 1.0, 1.0)
BRASS = (0.72, 0.53, 0.2, 1.0)
RED = (0.9, 0.15, 0.1, 1.0)


class Sight(NamedTuple):
    """What the turret's sight shows."""

    zoom: float
    metres: float  # the distance to whatever it is aimed at
    targets: list[Vec3]  # results of View.project


class RelicIcon(NamedTuple):
    """One relic in the row at the top left of the window."""

    label: str
    colour: Vec3
    is_held: bool


class Hud(NamedTuple):
    """The contents of the HUD. An empty field is not drawn."""

    hint: str = ""  # what to do next
    relics: Sequence[RelicIcon] = ()
    news: str = ""  # what has just happened
    prompt: KeyHint | None = None  # what a key would do here
    sight: Sight | None = None
    locked_on: Vec3 | None = None  # the lock-on target, as a result of View.project
    status: str = ""  # the state of the nearby puzzle
    clue: str = ""  # help with the nearby puzzle
    clue_picture: sketches.Sketch = ()
    inscription: str = ""  # the text on the nearby tablet
    minor_news: str = ""  # a message in the corner


def draw_hud(pen: Pen, hud: Hud, text_size: float, free_fraction: float = 1.0) -> None:
    """Draw all of the HUD except its news and its prompt, which footer.py draws.

    The hints use only the left `free_fraction` of the window's width.
    """
    if hud.sight:
        _draw_sight(pen, hud.sight)
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    if hud.locked_on and hud.locked_on.z > 0:
        centre = _to_pen_units(pen, hud.locked_on)
        pen.ring(centre, 22, faded(INK, 0.6), thickness=5)
        pen.ring(centre, 22, WHITE, thickness=2.5)

    left = MARGIN
    for relic in hud.relics[:MOST_RELICS]:
        _draw_relic(pen, relic, left)
        left += RELIC_SPACING
    _draw_hints(pen, hud, left, right=pen.width * free_fraction)

    if hud.inscription:
        _draw_inscription(pen, hud.inscription)


def _draw_relic(pen: Pen, relic: RelicIcon, left: float) -> None:
    x = left + RELIC_RADIUS
    centre = (x, MARGIN + RELIC_RADIUS)
    pen.disc(centre, RELIC_RADIUS, (*relic.colour, 1.0) if relic.is_held else SHADE)
    pen.ring(centre, RELIC_RADIUS, WHITE if relic.is_held else faded(DIM, 0.5), thickness=1.5)
    label_colour = INK if relic.is_held else faded(DIM, 0.7)
    pen.text((x, MARGIN + 7), relic.label[:2], 24, label_colour, "italic", align=0.5)


def _draw_hints(pen: Pen, hud: Hud, left: float, right: float) -> None:
    """Draw the hint at the top left, the status at the top right and the clue at the left edge. The middle is clear."""
    room = right - MARGIN - left
    status_width = 0.0
    bottom = MARGIN + 2 * RELIC_RADIUS
    status = hud.status or hud.minor_news
    if status:
        wrap = max(NARROWEST_HINT, 0.42 * room - 24)
        status_width = pen.measure(status, 18, wrap=wrap).width + 24
        _draw_boxed(pen, right - MARGIN - status_width, status, 18, PALE_BLUE if hud.status else GOLD, wrap)
    if hud.hint:
        wrap = max(NARROWEST_HINT, min(WIDEST_HINT, room - status_width - 40))
        bottom = _draw_boxed(pen, left + 2, hud.hint, 20, WHITE, wrap)
    if hud.clue:
        _draw_clue(pen, hud, top=bottom + 8)


def _draw_boxed(pen: Pen, left: float, text: str, size: float, colour: Colour, wrap: float) -> float:
    """Draw text in a box at the top of the window, and return the y of the box's bottom."""
    width, height = pen.measure(text, size, wrap=wrap)
    pen.box((left, MARGIN), (width + 24, height + 18))
    pen.text((left + 12, MARGIN + 9), text, size, colour, wrap=wrap)
    return MARGIN + height + 18


def _draw_clue(pen: Pen, hud: Hud, top: float) -> None:
    """Draw the clue's picture, with its words below."""
    picture_height = sketches.SIZE.height + 8 if hud.clue_picture else 0.0
    wrap = sketches.SIZE.width
    text_height = pen.measure(hud.clue, 17, wrap=wrap).height
    pen.box((MARGIN, top), (wrap + 20, picture_height + text_height + 20), faded(SHADE, 0.85))
    sketches.draw_sketch(pen, (MARGIN + 10, top + 10), hud.clue_picture)
    pen.text((MARGIN + 10, top + 10 + picture_height), hud.clue, 17, GOLD, wrap=wrap)


def _draw_inscription(pen: Pen, text: str) -> None:
    wrap = min(720.0, pen.width - 80)
    width, height = pen.measure(text, 26, "italic", wrap)
    top = pen.height - 142 - height
    pen.box(((pen.width - width) / 2 - 22, top), (width + 44, height + 28), faded(SHADE, 0.9))
    pen.text((pen.width / 2, top + 14), text, 26, GOLD, "italic", align=0.5, wrap=wrap)


def draw_notice_over_xray(pen: Pen, text: str, text_size: float) -> None:
    """Draw a centred message near the top of the window, where it hides none of the X-ray's controls."""
    if not text:
        return
    pen = pen.zoomed(text_size, width=600, height=400)
    wrap = min(900.0, pen.width - 70)
    width, height = pen.measure(text, 24, "bold", wrap)
    top = 110
    pen.box(((pen.width - width) / 2 - 18, top), (width + 36, height + 20), faded(SHADE, 0.8))
    pen.text((pen.width / 2, top + 10), text, 24, GOLD, "bold", align=0.5, wrap=wrap)


def draw_lines(pen: Pen, lines: Sequence[str], text_size: float, room: Rect) -> None:
    """Draw a report at the bottom left of `room`, wrapped and shrunk to fit. Its first line is a heading."""
    character_width = pen.measure("m" * 10, REPORT_WRAP_SIZE, "mono").width / 10
    columns = max(20, int((room.width - 2 * MARGIN - 24) / character_width))
    lines = [part for line in lines for part in textwrap.wrap(line, columns, subsequent_indent="    ") or [""]]
    height = REPORT_LINE_HEIGHT * len(lines) + 14
    zoom = min(text_size, room.height / (height + 100))
    pen = pen.zoomed(zoom, width=1.0, height=height)
    size, width = _fit_report(pen, lines, max_width=room.width / zoom - 2 * MARGIN)
    top = room.bottom / zoom - height - 8
    left = room.x / zoom + MARGIN
    pen.box((left, top), (width, height), faded(SHADE, 0.85))
    for index, line in enumerate(lines):
        colour = GOLD if index == 0 else WHITE
        y = top + 18 - size / 2 + REPORT_LINE_HEIGHT * index
        pen.text((left + 12, y), line, size, colour, "mono")


def _fit_report(pen: Pen, lines: Sequence[str], max_width: float) -> tuple[float, float]:
    """Return the largest text size from 18 down to 7 at which the report fits, and the width of its box."""
    for size in range(18, 7, -1):
        width = max(pen.measure(line, size, "mono").width for line in lines) + 24
        if width <= max_width:
            return size, width
    return 7, width


def draw_small_print(pen: Pen, text: str) -> None:
    """Draw a note at the bottom right of the window, above the keys."""
    width, height = pen.measure(text, 19, wrap=290)
    left = pen.width - MARGIN - width - 20
    top = pen.height - 104 - height
    pen.box((left, top), (width + 20, height + 16), faded(SHADE, 0.85))
    pen.text((left + 10, top + 8), text, 19, GOLD, wrap=290)


def draw_arrow(pen: Pen, centre: Point, angle: float) -> None:
    """Draw a gold arrowhead with a dark outline. `angle` is in radians, anticlockwise from the right."""
    corner_angles = (angle, angle - ARROW_CORNER_ANGLE, angle + ARROW_CORNER_ANGLE)
    for radius, colour in ((18, faded(INK, 0.6)), (14, GOLD)):
        pen.polygon([_on_circle(centre, radius, corner) for corner in corner_angles], colour)


def _on_circle(centre: Point, radius: float, angle: float) -> Point:
    x, y = centre
    return x + radius * math.cos(angle), y - radius * math.sin(angle)


def _draw_sight(pen: Pen, sight: Sight) -> None:
    x = pen.width / 2
    y = pen.height / 2
    centre = (x, y)
    pen.fill_outside_circle(centre, SIGHT_RADIUS, faded(INK, 0.82))
    pen.ring(centre, SIGHT_RADIUS + 2, BRASS, thickness=7)
    for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        inner = (x + dx * 12, y + dy * 12)
        outer = (x + dx * SIGHT_RADIUS, y + dy * SIGHT_RADIUS)
        pen.line(inner, outer, faded(INK, 0.8), thickness=1.5)
    pen.disc(centre, 2.5, RED)

    text_left = x + SIGHT_RADIUS + 30
    pen.text((text_left, y - 30), f"{sight.zoom:.1f}×", 34, GOLD, "bold")
    pen.text((text_left, y + 8), f"{sight.metres:.0f} m\n{len(sight.targets)} to hit", 20, DIM)

    for target in sight.targets:
        position = _to_pen_units(pen, target)
        is_out_of_view = target.z <= 0 or math.dist(position, centre) > SIGHT_RADIUS - 20
        if is_out_of_view:
            target_x, target_y = position
            angle = math.atan2(y - target_y, target_x - x)
            draw_arrow(pen, _on_circle(centre, SIGHT_RADIUS - 26, angle), angle)
        elif sight.zoom < TARGET_RING_ZOOM:
            pen.ring(position, 26, GOLD)


def _to_pen_units(pen: Pen, projected: Vec3) -> Point:
    """Convert a result of View.project, whose x and y run from -1 to 1 with y up, to a position for the pen."""
    return (1 + projected.x) * pen.width / 2, (1 - projected.y) * pen.height / 2
