"""The temple's ending: a point of light writes Hamilton's formula, as he carved it on Brougham Bridge.

The letters use their own units, in which y is up and a lower-case letter is 1 high. An `age` is the time in seconds
since the ending began.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from game.maths.damping import smoothstep
from game.picture.effects import GOLDEN_ANGLE
from game.ui.pen import GOLD, WHITE, Colour, Pen, Point, faded

FORMULA = "i² = j² = k² = ijk = −1"
BEGINS = 0.8  # the age at which the first stroke starts
ENDS = 5.4  # the age at which the last stroke is complete
SPARKS = 36  # visible at one time
SPARK_SECONDS = 0.7
SPARK_GRAVITY = 8  # letter units per second squared
SLANT = 0.18  # of the italic letters
# A glow is several translucent layers, drawn from the widest to the narrowest.
STROKE_GLOW = ((0.62, 0.035), (0.46, 0.06), (0.32, 0.12), (0.21, 0.3), (0.13, 0.9))  # thickness and alpha
TIP_GLOW = ((0.6, 0.06), (0.42, 0.1), (0.26, 0.25), (0.12, 1.0))  # radius and alpha
COLOURS = {"i": (1.0, 0.36, 0.28, 1.0), "j": (0.36, 0.92, 0.45, 1.0), "k": (0.35, 0.62, 1.0, 1.0)}
Stroke = list[Point]


class Letter(NamedTuple):
    """The shape of one character of the formula."""

    width: float
    strokes: list[Stroke]


def _lerp(start: Point, end: Point, t: float) -> Point:
    x0, y0 = start
    x1, y1 = end
    return x0 + (x1 - x0) * t, y0 + (y1 - y0) * t


def _curve(*controls: Point) -> Stroke:
    """Smooth a line with two rounds of Chaikin's corner-cutting algorithm. The two ends do not move."""
    points = list(controls)
    for _ in range(2):
        cut = [_lerp(start, end, t) for start, end in pairwise(points) for t in (0.25, 0.75)]
        points = [points[0], *cut[1:-1], points[-1]]
    return points


_DOT = _curve((0.3, 1.36), (0.25, 1.36), (0.25, 1.46), (0.35, 1.46), (0.35, 1.36), (0.3, 1.36))
LETTERS: dict[str, Letter] = {
    "i": Letter(0.8, [_curve((0.05, 0.82), (0.3, 1.1), (0.3, 0.6), (0.28, -0.12), (0.58, 0.18)), _DOT]),
    "j": Letter(
        0.75, [_curve((0.05, 0.82), (0.3, 1.1), (0.3, 0.5), (0.32, -0.55), (0.0, -0.62), (-0.15, -0.45)), _DOT]
    ),
    "k": Letter(
        1.1,
        [[(0.15, 1.6), (0.15, 0.0)], [(0.78, 1.0), (0.15, 0.42)], _curve((0.35, 0.58), (0.72, -0.1), (0.95, 0.15))],
    ),
    "²": Letter(
        0.65, [_curve((0.0, 1.6), (0.1, 1.8), (0.42, 1.8), (0.44, 1.5), (0.0, 1.1)), [(0.0, 1.1), (0.48, 1.1)]]
    ),
    "=": Letter(1.1, [[(0.05, 0.75), (1.0, 0.75)], [(0.1, 0.35), (1.05, 0.35)]]),
    "−": Letter(1.05, [[(0.0, 0.55), (0.85, 0.55)]]),
    "1": Letter(0.8, [[(0.05, 1.2), (0.42, 1.5)], [(0.42, 1.5), (0.42, 0.0)], [(0.08, 0.0), (0.76, 0.0)]]),
    " ": Letter(0.4, []),
}
WIDTH = sum(LETTERS[letter].width for letter in FORMULA)


def _strokes() -> Iterator[tuple[Stroke, Colour]]:
    """Yield every stroke of the formula in writing order, slanted and centred on x = 0."""
    left = -WIDTH / 2
    for letter in FORMULA:
        width, strokes = LETTERS[letter]
        for stroke in strokes:
            yield [(left + x + SLANT * y, y) for x, y in stroke], COLOURS.get(letter, GOLD)
        left += width


STROKES = list(_strokes())


def carved_by(age: float) -> list[tuple[Stroke, Colour]]:
    """Return the strokes that are visible at this age. All take the same time, and the last may be incomplete."""
    progress = max(0.0, min(1.0, (age - BEGINS) / (ENDS - BEGINS)))
    complete, fraction = divmod(len(STROKES) * progress, 1.0)
    visible = STROKES[: int(complete)]
    if fraction > 0.0:
        stroke, colour = STROKES[int(complete)]
        visible.append((_start_of(stroke, fraction), colour))
    return visible


def _start_of(stroke: Stroke, fraction: float) -> Stroke:
    """Return the first part of a stroke. `fraction` is at least 0 and less than 1."""
    segment, t = divmod(fraction * (len(stroke) - 1), 1.0)
    index = int(segment)
    return [*stroke[: index + 1], _lerp(stroke[index], stroke[index + 1], t)]


def _tip_at(age: float) -> Point | None:
    """Return the position of the point of light, or None before it starts."""
    visible = carved_by(age)
    if not visible:
        return None
    last_stroke, _ = visible[-1]
    return last_stroke[-1]


def draw_carving(pen: Pen, age: float) -> None:
    """Draw the formula as far as it has been written."""
    unit = min(0.84 * pen.width / WIDTH, 0.1 * pen.height)  # the pen's units per letter unit

    def to_screen(point: Point) -> Point:
        x, y = point
        return pen.width / 2 + unit * x, 0.3 * pen.height - unit * y

    # When the formula is complete, it brightens quickly and then returns slowly to normal.
    flash = smoothstep(age, ENDS, ENDS + 0.25) - smoothstep(age, ENDS + 0.25, ENDS + 1.6)
    brightness = 1.0 + 0.9 * flash
    strokes = [([to_screen(point) for point in stroke], colour) for stroke, colour in carved_by(age)]
    for thickness, alpha in STROKE_GLOW:
        for points, colour in strokes:
            pen.stroke(points, faded(colour, min(1.0, alpha * brightness)), unit * thickness * brightness**0.5)
    for points, _ in strokes:
        pen.stroke(points, WHITE, unit * 0.05 * brightness)

    for position, heat in _sparks(age):
        white_to_orange = (1.0, 0.6 + 0.4 * heat, 0.2 + 0.6 * heat, heat)
        pen.disc(to_screen(position), unit * (0.015 + 0.035 * heat), white_to_orange)
    tip = _tip_at(age)
    if tip is not None and age < ENDS:
        for radius, alpha in TIP_GLOW:
            pen.disc(to_screen(tip), unit * radius, faded(WHITE, alpha))

    credit = faded(WHITE, 0.9 * smoothstep(age, ENDS + 0.3, ENDS + 1.1))
    pen.text(to_screen((0.0, -1.0)), "William Rowan Hamilton, 16 October 1843", unit * 0.5, credit, "italic", align=0.5)


def _sparks(age: float) -> Iterator[tuple[Point, float]]:
    """Yield the position and the heat of each spark. A spark leaves the tip, falls, and cools from 1 to 0."""
    newest = math.floor(age * SPARKS / SPARK_SECONDS)
    for spark in range(newest - SPARKS + 1, newest + 1):
        start_time = spark * SPARK_SECONDS / SPARKS
        origin = _tip_at(start_time)
        if origin is None or start_time >= ENDS:
            continue
        # The spark's number gives it a speed and a direction that look random, but are the same in every frame.
        speed = 1.0 + spark % 3
        angle = spark * GOLDEN_ANGLE
        seconds = age - start_time
        distance = speed * seconds
        fall = SPARK_GRAVITY / 2 * seconds**2
        x, y = origin
        position = (x + distance * math.cos(angle), y + distance * math.sin(angle) - fall)
        yield position, 1 - seconds / SPARK_SECONDS
