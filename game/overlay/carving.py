"""The ending: a point of light carves Hamilton's formula, stroke by stroke, as his knife did on Brougham Bridge."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from game.maths.damping import smoothstep
from game.picture.effects import GOLDEN_ANGLE
from game.ui.pen import GOLD, WHITE, Colour, Pen, Point, faded

FORMULA = "i² = j² = k² = ijk = −1"
BEGINS, ENDS = 0.8, 5.4  # seconds
SPARKS, SPARK_SECONDS = 36, 0.7
SLANT = 0.18
NIGHT = (0.01, 0.015, 0.06, 1.0)
COLOURS = {"i": (1.0, 0.36, 0.28, 1.0), "j": (0.36, 0.92, 0.45, 1.0), "k": (0.35, 0.62, 1.0, 1.0)}
Stroke = list[Point]


def _curve(*controls: Point) -> Stroke:
    """Chaikin's corner cutting, which keeps the ends."""
    points = list(controls)
    for _ in range(2):
        cut = [(a + (c - a) * t, b + (d - b) * t) for (a, b), (c, d) in pairwise(points) for t in (0.25, 0.75)]
        points = [points[0], *cut[1:-1], points[-1]]
    return points


# Each letter's width and strokes. y is up, and a small letter is 1 high.
_DOT = _curve((0.3, 1.36), (0.25, 1.36), (0.25, 1.46), (0.35, 1.46), (0.35, 1.36), (0.3, 1.36))
LETTERS: dict[str, tuple[float, list[Stroke]]] = {
    "i": (0.8, [_curve((0.05, 0.82), (0.3, 1.1), (0.3, 0.6), (0.28, -0.12), (0.58, 0.18)), _DOT]),
    "j": (0.75, [_curve((0.05, 0.82), (0.3, 1.1), (0.3, 0.5), (0.32, -0.55), (0.0, -0.62), (-0.15, -0.45)), _DOT]),
    "k": (
        1.1,
        [[(0.15, 1.6), (0.15, 0.0)], [(0.78, 1.0), (0.15, 0.42)], _curve((0.35, 0.58), (0.72, -0.1), (0.95, 0.15))],
    ),
    "²": (0.65, [_curve((0.0, 1.6), (0.1, 1.8), (0.42, 1.8), (0.44, 1.5), (0.0, 1.1)), [(0.0, 1.1), (0.48, 1.1)]]),
    "=": (1.1, [[(0.05, 0.75), (1.0, 0.75)], [(0.1, 0.35), (1.05, 0.35)]]),
    "−": (1.05, [[(0.0, 0.55), (0.85, 0.55)]]),
    "1": (0.8, [[(0.05, 1.2), (0.42, 1.5)], [(0.42, 1.5), (0.42, 0.0)], [(0.08, 0.0), (0.76, 0.0)]]),
    " ": (0.4, []),
}
WIDTH = sum(LETTERS[letter][0] for letter in FORMULA)


def _strokes() -> Iterator[tuple[Stroke, Colour]]:
    left = -WIDTH / 2
    for letter in FORMULA:
        width, strokes = LETTERS[letter]
        for stroke in strokes:
            yield [(left + x + SLANT * y, y) for x, y in stroke], COLOURS.get(letter, GOLD)
        left += width


STROKES = list(_strokes())


def carved_by(age: float) -> list[tuple[Stroke, Colour]]:
    """Each stroke takes as long as any other. The last may be partly done."""
    whole, part = divmod(len(STROKES) * max(0.0, min(1.0, (age - BEGINS) / (ENDS - BEGINS))), 1.0)
    done = STROKES[: int(whole)]
    if part:
        stroke, colour = STROKES[int(whole)]
        points, t = divmod(part * (len(stroke) - 1), 1.0)
        (a, b), (c, d) = stroke[int(points) : int(points) + 2]
        done.append(([*stroke[: int(points) + 1], (a + (c - a) * t, b + (d - b) * t)], colour))
    return done


def draw_carving(pen: Pen, age: float) -> None:
    unit = min(0.84 * pen.width / WIDTH, 0.1 * pen.height)

    def placed(point: Point) -> Point:
        return pen.width / 2 + unit * point[0], 0.3 * pen.height - unit * point[1]

    dusk = smoothstep(age, 0.0, 1.2)
    pen.box((0, 0), (pen.width, pen.height), faded(NIGHT, 0.52 * dusk), rounding=0.0)
    for top in (0.0, 1.0 - 0.09 * dusk):
        pen.box((0, top * pen.height), (pen.width, 0.09 * dusk * pen.height + 1), (0.0, 0.0, 0.0, dusk), rounding=0.0)
    flare = 1.0 + 0.9 * (smoothstep(age, ENDS, ENDS + 0.25) - smoothstep(age, ENDS + 0.25, ENDS + 1.6))
    strokes = [([*map(placed, stroke)], colour) for stroke, colour in carved_by(age)]
    for thickness, alpha in ((0.62, 0.035), (0.46, 0.06), (0.32, 0.12), (0.21, 0.3), (0.13, 0.9)):
        for points, colour in strokes:
            pen.stroke(points, faded(colour, min(1.0, alpha * flare)), unit * thickness * flare**0.5)
    for points, _ in strokes:
        pen.stroke(points, WHITE, unit * 0.05 * flare)
    for (x, y), heat in _sparks(age):
        pen.disc(placed((x, y)), unit * (0.015 + 0.035 * heat), (1.0, 0.6 + 0.4 * heat, 0.2 + 0.6 * heat, heat))
    if strokes and age < ENDS:
        for radius, alpha in ((0.6, 0.06), (0.42, 0.1), (0.26, 0.25), (0.12, 1.0)):
            pen.disc(strokes[-1][0][-1], unit * radius, faded(WHITE, alpha))
    credit = faded(WHITE, 0.9 * smoothstep(age, ENDS + 0.3, ENDS + 1.1))
    pen.text(placed((0.0, -1.0)), "William Rowan Hamilton, 16 October 1843", unit * 0.5, credit, "italic", align=0.5)


def _sparks(age: float) -> Iterator[tuple[Point, float]]:
    """Each leaves the chisel, falls and cools."""
    newest = math.floor(age * SPARKS / SPARK_SECONDS)
    for spark in range(newest - SPARKS + 1, newest + 1):
        born = spark * SPARK_SECONDS / SPARKS
        if born < ENDS and (strokes := carved_by(born)):
            (x, y), flight, angle = strokes[-1][0][-1], age - born, spark * GOLDEN_ANGLE
            reach = (1.0 + spark % 3) * flight
            yield (x + reach * math.cos(angle), y + reach * math.sin(angle) - 4 * flight**2), 1 - flight / SPARK_SECONDS
