"""The X-ray's plots of the last few seconds."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from game.lessons.xray.comparison import PLOTTED_SECONDS, Comparison, Sample
from game.ui.brush import Brush
from game.ui.cards import Curve, Plot
from game.ui.plots import draw_plot, marker
from game.ui.rect import Rect
from game.ui.theme import Ink

LARGEST_PLOTTED = 1000.0  # a camera that jumps would otherwise flatten the rest of the plot
CORRECT_INK: Ink = "blue"  # these colour both a camera's curve and the title of its view
SUBSTITUTE_INK: Ink = "orange"

# The large plot of a lecture.
LARGE_TEXT = 1.35  # a multiple of the ordinary text height
LARGE_LINE = 6.0  # the thickness of a curve, in screen units
KEY_WIDTH = 290.0  # of the title and the legend, which go beside the axes so that the axes can be tall
PADDING = 10.0


class Quantity(NamedTuple):
    """Something to plot against time."""

    title: str
    read: Callable[[Sample], float]
    scale_step: float  # the top of the plot is a multiple of this


REMAINING_ANGLE = Quantity("Remaining angle (°)", lambda sample: sample.remaining_degrees, 90.0)
ANGULAR_SPEED = Quantity("Angular speed (°/s)", lambda sample: sample.degrees_a_second, 200.0)


def plot_of(quantity: Quantity, comparison: Comparison, substitute_name: str) -> Plot:
    """Return a plot with a curve for the correct camera, and one for any camera that is compared with it."""
    now = comparison.correct[-1].time if comparison.correct else 0.0
    runs: list[tuple[str, Sequence[Sample], Ink]] = [
        ("Correct" if comparison.substitute else "", comparison.correct, CORRECT_INK),
        (substitute_name, comparison.substitute, SUBSTITUTE_INK),
    ]
    curves = []
    highest = quantity.scale_step
    for name, samples, ink in runs:
        if samples:
            values = [min(LARGEST_PLOTTED, quantity.read(sample)) for sample in samples]
            curves.append(Curve(name, [sample.time - now for sample in samples], values, ink))
            highest = max(highest, *values)
    top = math.ceil(highest / quantity.scale_step) * quantity.scale_step
    return Plot(quantity.title, curves, "time (s)", (-PLOTTED_SECONDS, 0.0), (0.0, top))


def draw_large_plot(brush: Brush, rect: Rect, plot: Plot) -> None:
    """Draw a plot for the back of a room, with its title and its legend on the left."""
    usual_em = brush.em
    brush.em = min(LARGE_TEXT * usual_em, rect.height / 5)
    key, axes = rect.cut_left(KEY_WIDTH)
    legend = [(curve.label, curve.colour) for curve in plot.curves]
    brush.part(key, (plot.title, legend), partial(_draw_key, brush, key, plot))

    unlabelled = plot._replace(title="", curves=[curve._replace(label="") for curve in plot.curves])
    brush.backdrop(axes, "panel")
    draw_plot(brush, axes.inset(PADDING, PADDING / 2), unlabelled, LARGE_LINE)
    brush.em = usual_em


def _draw_key(brush: Brush, rect: Rect, plot: Plot) -> None:
    brush.backdrop(rect, "panel")
    row, rest = rect.inset(PADDING).cut_top(1.25 * brush.em)
    brush.write(row, plot.title, font="bold")
    for index, curve in enumerate(plot.curves):
        row, rest = rest.cut_top(1.25 * brush.em)
        if curve.label:
            symbol, label = row.cut_left(brush.em, gap=4)
            marker(brush, symbol.centre, index, curve.colour, 0.3 * brush.em)
            brush.write(label, curve.label, colour=curve.colour, font="bold")
