"""A sketch is a small flat picture made of lines, dots and labels. It is plain data, so that it can be compared.

Positions are in the pen's units from the sketch's top left, within SIZE.
"""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias

from game.ui.pen import WHITE, Colour, Pen, Point
from game.ui.rect import Size

SIZE = Size(220.0, 140.0)
ARROWHEAD = 9.0


class Line(NamedTuple):
    """A line through two or more points."""

    points: tuple[Point, ...]
    colour: Colour
    thickness: float = 2.5
    has_arrow: bool = False  # at its last point


class Dot(NamedTuple):
    """A filled circle."""

    centre: Point
    radius: float
    colour: Colour


class Label(NamedTuple):
    """A few characters of text."""

    centre: Point
    text: str
    colour: Colour = WHITE


Shape: TypeAlias = Line | Dot | Label
Sketch: TypeAlias = tuple[Shape, ...]


def polar(centre: Point, radius: float, degrees: float) -> Point:
    """Return a point on a circle. The angle is anticlockwise from the right."""
    x, y = centre
    return x + radius * math.cos(math.radians(degrees)), y - radius * math.sin(math.radians(degrees))


def arc(centre: Point, radius: float, start_degrees: float, end_degrees: float) -> tuple[Point, ...]:
    """Return the points of a circular arc."""
    steps = max(2, round(abs(end_degrees - start_degrees) / 10))
    step_degrees = (end_degrees - start_degrees) / steps
    return tuple(polar(centre, radius, start_degrees + step * step_degrees) for step in range(steps + 1))


def rectangle(centre: Point, width: float, height: float) -> tuple[Point, ...]:
    """Return the points of a rectangle's outline."""
    x, y = centre
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    return tuple((x + across * width / 2, y + down * height / 2) for across, down in corners)


def draw_sketch(pen: Pen, top_left: Point, sketch: Sketch) -> None:
    """Draw a sketch's shapes in order."""
    left, top = top_left

    def placed(point: Point) -> Point:
        x, y = point
        return left + x, top + y

    for shape in sketch:
        match shape:
            case Line(points, colour, thickness, has_arrow):
                pen.stroke([placed(point) for point in points], colour, thickness)
                if has_arrow:
                    _draw_arrowhead(pen, placed(points[-2]), placed(points[-1]), colour)
            case Dot(centre, radius, colour):
                pen.disc(placed(centre), radius, colour)
            case Label(centre, text, colour):
                x, y = placed(centre)
                pen.text((x, y - 8), text, 16, colour, "bold", align=0.5)


def _draw_arrowhead(pen: Pen, before: Point, end: Point, colour: Colour) -> None:
    x0, y0 = before
    x1, y1 = end
    degrees = math.degrees(math.atan2(y0 - y1, x1 - x0))
    tip = polar(end, ARROWHEAD / 2, degrees)
    pen.polygon([tip, polar(tip, ARROWHEAD * 1.3, degrees - 150), polar(tip, ARROWHEAD * 1.3, degrees + 150)], colour)
