"""What is drawn over a level's ending. An `age` is the time in seconds since the ending began."""

from __future__ import annotations

from game.maths.damping import smoothstep
from game.overlay.carving import draw_carving
from game.picture.linked_rings import ALL_RINGS_AGE, Ring, rings_at
from game.ui.pen import GOLD, INK, WHITE, Pen, faded
from game.world.world import World

FADE_IN_SECONDS = 1.2
BAR_HEIGHT = 0.09  # of the black bars at the top and the bottom, as a fraction of the window's height
NIGHT = (0.01, 0.015, 0.06, 1.0)
TOPIC_TEXT = 25
TOPIC_SPACING = 58
FORMULA_TEXT = 60
FORMULA_BOX = (240.0, 196.0)


def draw_ending(pen: Pen, world: World, age: float) -> None:
    """Draw one frame: the ideas of a level of puzzles, or Hamilton's formula in any other level."""
    fade = smoothstep(age, 0.0, FADE_IN_SECONDS)
    if world.quest.has_only_puzzles:
        _draw_bars(pen, fade)
        _draw_topics(pen, rings_at(world, age))
        _draw_rotation_formula(pen, smoothstep(age, ALL_RINGS_AGE + 0.3, ALL_RINGS_AGE + 1.3))
    else:
        pen.box((0, 0), (pen.width, pen.height), faded(NIGHT, 0.52 * fade), rounding=0.0)
        _draw_bars(pen, fade)
        draw_carving(pen, age)


def _draw_bars(pen: Pen, fade: float) -> None:
    height = BAR_HEIGHT * fade * pen.height
    for top in (0.0, pen.height - height):
        pen.box((0, top), (pen.width, height + 1), (0.0, 0.0, 0.0, fade), rounding=0.0)


def _draw_topics(pen: Pen, rings: list[Ring]) -> None:
    """List each ring's idea at the left of the window, in the ring's colour."""
    top = (pen.height - TOPIC_SPACING * len(rings)) / 2
    for ring in rings:
        opacity = min(1.0, 3 * ring.drawn)
        width = pen.measure(ring.topic, TOPIC_TEXT, "bold").width
        pen.box((24, top), (width + 62, TOPIC_TEXT + 20), faded(INK, 0.7 * opacity))
        pen.ring((48, top + TOPIC_TEXT / 2 + 10), 10, (*ring.colour, opacity), thickness=4)
        pen.text((72, top + 10), ring.topic, TOPIC_TEXT, faded(WHITE, opacity), "bold")
        top += TOPIC_SPACING


def _draw_rotation_formula(pen: Pen, opacity: float) -> None:
    """Draw the formula at the right of the window, with what it means."""
    width, height = FORMULA_BOX
    left = pen.width - 24 - width
    top = (pen.height - height) / 2
    middle = left + width / 2
    pen.box((left, top), FORMULA_BOX, faded(INK, 0.75 * opacity))
    formula = "q v q"
    right = middle + pen.measure(formula, FORMULA_TEXT, "italic").width / 2 - 16
    pen.text((right, top + 14), formula, FORMULA_TEXT, faded(GOLD, opacity), "italic", align=1.0)
    pen.text((right + 4, top + 18), "−1", FORMULA_TEXT / 2, faded(GOLD, opacity), "italic")  # the exponent
    for row, line in enumerate(("One quaternion, q,", "gives any rotation", "of a vector, v")):
        pen.text((middle, top + 96 + 28 * row), line, 23, faded(WHITE, opacity), align=0.5)
