"""Line graphs that can be read from the back of a room."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.maths.batch import Floats
from game.ui.brush import Brush
from game.ui.cards import Curve, Plot
from game.ui.pen import Point
from game.ui.rect import Rect
from game.ui.theme import Ink

SMALL = 0.8
MOST_POINTS = 240
_MARKERS = ((16, 0.0), (4, 0.125), (3, 0.75), (4, 0.0), (3, 0.25), (5, 0.75))  # corners, and turns to the first


def draw_plot(brush: Brush, rect: Rect, plot: Plot) -> None:
    line = brush.em * 0.95
    title, rect = rect.cut_top(line, 2)
    brush.write(title, plot.title, 0.9, "dim", "bold")
    rect = _draw_legend(brush, rect, plot)
    left, right = _widened(plot.x_range or _extent([curve.xs for curve in plot.curves]))
    low, high = _widened(plot.y_range or _rounded_out(*_extent([(0.0,), *(curve.ys for curve in plot.curves)])))
    levels = [(value, _short(value)) for value in (low, (low + high) / 2, high)]
    margin = max(brush.measure(text, SMALL)[0] for _, text in levels) + 8
    under, rect = rect.cut_bottom(line, line / 2)
    area = Rect(rect.x + margin, rect.y + line / 2, rect.width - margin - 6, rect.height - line / 2)

    def place(x: float, y: float) -> Point:
        up = min(2.0, max(-1.0, (y - low) / (high - low)))
        return area.x + area.width * (x - left) / (right - left), area.bottom - area.height * up

    for value, text in levels:
        y = place(left, value)[1]
        brush.stroke([(area.x, y), (area.right, y)], "faint", 1.5)
        brush.write(Rect(rect.x, y - line / 2, margin - 8, line), text, SMALL, "dim", align=1)
    first, rest = under._replace(x=area.x, width=area.width).cut_left(0.2 * area.width)
    last, middle = rest.cut_right(0.2 * area.width)
    for cell, text, align in ((first, _short(left), 0.0), (middle, plot.x_label, 0.5), (last, _short(right), 1.0)):
        brush.write(cell, text, SMALL, "dim", align=align)
    with brush.clipped(area.inset(-8)):
        if plot.cursor is not None:
            brush.stroke([place(plot.cursor, low), place(plot.cursor, high)], "dim", 1.5)
        for index, curve in enumerate(plot.curves):
            points = _placed(_thinned(curve), area, (left, right), (low, high))
            brush.stroke(points, curve.colour, 3.0)
            if points:
                now = plot.cursor
                at = points[-1] if now is None else place(now, float(np.interp(now, curve.xs, curve.ys)))
                marker(brush, at, index, curve.colour, 7.0)
                if now is None:  # beside a cursor, a second marker would read as a second moment
                    along = len(points) * (index + 1) // (len(plot.curves) + 2)
                    marker(brush, points[along], index, curve.colour, 5.5)


def marker(brush: Brush, at: Point, index: int, colour: Ink, radius: float) -> None:
    corners, start = _MARKERS[index % len(_MARKERS)]
    radius *= 1.25 if corners < 5 else 1.0
    angles = [math.tau * (start + corner / corners) for corner in range(corners)]
    outline = [(at[0] + radius * math.cos(angle), at[1] + radius * math.sin(angle)) for angle in angles]
    brush.pen.polygon(outline, brush.theme[colour])


def _draw_legend(brush: Brush, rect: Rect, plot: Plot) -> Rect:
    """Returns the room that is left."""
    row = Rect(0, 0, 0, 0)
    for index, curve in enumerate(plot.curves):
        if curve.label:
            width = min(rect.width, brush.measure(curve.label, 0.85, "bold")[0] + 20)
            if width > row.width:
                row, rect = rect.cut_top(0.95 * brush.em)
            cell, row = row.cut_left(width, 12)
            marker(brush, (cell.x + 7, cell.centre[1]), index, curve.colour, 6.0)
            brush.write(cell.cut_left(20)[1], curve.label, 0.85, curve.colour, "bold")
    return rect


def _thinned(curve: Curve) -> Floats:
    points = np.array([curve.xs, curve.ys], float)
    points = points[:, np.isfinite(points).all(axis=0)].T
    if len(points) > MOST_POINTS:
        points = points[np.linspace(0, len(points) - 1, MOST_POINTS).astype(int)]
    return points


def _placed(points: Floats, area: Rect, across: tuple[float, float], up: tuple[float, float]) -> list[Point]:
    xs = area.x + area.width / (across[1] - across[0]) * (points[:, 0] - across[0])
    ys = area.bottom - area.height * ((points[:, 1] - up[0]) / (up[1] - up[0])).clip(-1.0, 2.0)
    return list(zip(xs.tolist(), ys.tolist(), strict=True))


def _extent(series: Sequence[Sequence[float]]) -> tuple[float, float]:
    values = np.concatenate([np.zeros(0), *(np.asarray(each, dtype=float) for each in series)])
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)


def _rounded_out(low: float, high: float) -> tuple[float, float]:
    step = 10.0 ** math.floor(math.log10(max(high - low, 1e-12)))
    return math.floor(low / step) * step, math.ceil(high / step) * step


def _widened(span: tuple[float, float]) -> tuple[float, float]:
    return span if span[0] != span[1] else (span[0], span[0] + 1.0)


def _short(value: float) -> str:
    return f"{value:z.4g}".replace("-", "−")
