"""Draws line graphs that can be read from the back of a room."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.maths.batch import Floats
from game.ui.brush import Brush
from game.ui.cards import Curve, Plot
from game.ui.pen import Point
from game.ui.rect import Rect
from game.ui.theme import Ink

# As multiples of the text height.
AXIS_TEXT = 0.8
LEGEND_TEXT = 0.85
ROW_HEIGHT = 0.95

# In the pen's units.
LABEL_GAP = 8
LEGEND_MARKER_WIDTH = 20

MOST_POINTS = 240  # drawn for one curve
_SMALLEST_RANGE = 1e-12  # This avoids log10(0) when all the values are equal.

# Each marker is a regular polygon: its number of corners, and the angle of its first corner as a fraction of a full
# turn. They are a circle, a square, a triangle, a diamond, an inverted triangle and a pentagon.
_MARKERS = ((16, 0.0), (4, 0.125), (3, 0.75), (4, 0.0), (3, 0.25), (5, 0.75))


class _Axes(NamedTuple):
    """Maps data to a rectangle on the screen. A point is drawn at most one plot height above or below it."""

    area: Rect
    x_min: float
    x_max: float
    y_min: float
    y_max: float

    def to_screen(self, x: float, y: float) -> Point:
        """Return the screen position of one data point."""
        area = self.area
        height_fraction = (y - self.y_min) / (self.y_max - self.y_min)
        height_fraction = min(2.0, max(-1.0, height_fraction))
        screen_x = area.x + area.width * (x - self.x_min) / (self.x_max - self.x_min)
        return screen_x, area.bottom - area.height * height_fraction

    def all_to_screen(self, points: Floats) -> list[Point]:
        """Return the screen positions of an (n, 2) array of data points."""
        area = self.area
        height_fractions = (points[:, 1] - self.y_min) / (self.y_max - self.y_min)
        xs = area.x + area.width / (self.x_max - self.x_min) * (points[:, 0] - self.x_min)
        ys = area.bottom - area.height * height_fractions.clip(-1.0, 2.0)
        return list(zip(xs.tolist(), ys.tolist(), strict=True))


def draw_plot(brush: Brush, rect: Rect, plot: Plot, thickness: float = 3.0) -> None:
    """Draw a plot's title, legend, axes and curves inside `rect`. `thickness` is that of the curves."""
    if plot.title:
        title, rect = rect.cut_top(ROW_HEIGHT * brush.em, gap=2)
        brush.write(title, plot.title, 0.9, "dim", "bold")
    rect = _draw_legend(brush, rect, plot)
    axes = _draw_axes(brush, rect, plot)
    with brush.clipped(axes.area.inset(-8)):  # The margin leaves room for markers on the edge.
        if plot.cursor is not None:
            bottom = axes.to_screen(plot.cursor, axes.y_min)
            top = axes.to_screen(plot.cursor, axes.y_max)
            brush.stroke([bottom, top], "dim", 1.5)
        for index in range(len(plot.curves)):
            _draw_curve(brush, axes, plot, index, thickness)


def _draw_axes(brush: Brush, rect: Rect, plot: Plot) -> _Axes:
    """Draw three horizontal grid lines and the labels of both axes, and return the axes."""
    row_height = ROW_HEIGHT * brush.em
    x_min, x_max = _x_range(plot)
    y_min, y_max = _y_range(plot)
    y_labels = [(value, _format_tick(value)) for value in (y_min, (y_min + y_max) / 2, y_max)]
    margin = max(brush.measure(text, AXIS_TEXT).width for _, text in y_labels) + LABEL_GAP
    x_label_row, rect = rect.cut_bottom(row_height, gap=row_height / 2)
    area = Rect(rect.x + margin, rect.y + row_height / 2, rect.width - margin - 6, rect.height - row_height / 2)
    axes = _Axes(area, x_min, x_max, y_min, y_max)

    for value, text in y_labels:
        _, y = axes.to_screen(x_min, value)
        brush.stroke([(area.x, y), (area.right, y)], "faint", 1.5)
        label = Rect(rect.x, y - row_height / 2, margin - LABEL_GAP, row_height)
        brush.write(label, text, AXIS_TEXT, "dim", align=1)

    x_label_row = x_label_row._replace(x=area.x, width=area.width)
    left, rest = x_label_row.cut_left(0.2 * area.width)
    right, middle = rest.cut_right(0.2 * area.width)
    brush.write(left, _format_tick(x_min), AXIS_TEXT, "dim", align=0.0)
    brush.write(middle, plot.x_label, AXIS_TEXT, "dim", align=0.5)
    brush.write(right, _format_tick(x_max), AXIS_TEXT, "dim", align=1.0)
    return axes


def _draw_curve(brush: Brush, axes: _Axes, plot: Plot, index: int, thickness: float) -> None:
    curve = plot.curves[index]
    points = axes.all_to_screen(_points_to_draw(curve))
    brush.stroke(points, curve.colour, thickness)
    if not points:
        return
    if plot.cursor is not None:
        # Draw only one marker, because a second would look like a second moment in time.
        y = float(np.interp(plot.cursor, curve.xs, curve.ys))
        marker(brush, axes.to_screen(plot.cursor, y), index, curve.colour, 7.0)
    else:
        marker(brush, points[-1], index, curve.colour, 7.0)
        # Each curve has its second marker at a different place, so that the markers do not hide each other.
        along = len(points) * (index + 1) // (len(plot.curves) + 2)
        marker(brush, points[along], index, curve.colour, 5.5)


def marker(brush: Brush, at: Point, index: int, colour: Ink, radius: float) -> None:
    """Draw the marker shape of the curve with this index, centred on `at`."""
    x, y = at
    corners, start = _MARKERS[index % len(_MARKERS)]
    if corners < 5:  # Triangles and squares look smaller than a circle with the same radius.
        radius *= 1.25
    angles = [math.tau * (start + corner / corners) for corner in range(corners)]
    outline = [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]
    brush.pen.polygon(outline, brush.theme[colour])


def _draw_legend(brush: Brush, rect: Rect, plot: Plot) -> Rect:
    """Draw the curves' labels in rows at the top of `rect`, and return the rectangle that remains."""
    row = Rect(0, 0, 0, 0)
    for index, curve in enumerate(plot.curves):
        if not curve.label:
            continue
        width = min(rect.width, brush.measure(curve.label, LEGEND_TEXT, "bold").width + LEGEND_MARKER_WIDTH)
        if width > row.width:
            row, rect = rect.cut_top(ROW_HEIGHT * brush.em)
        cell, row = row.cut_left(width, gap=12)
        _, middle_y = cell.centre
        marker(brush, (cell.x + 7, middle_y), index, curve.colour, 6.0)
        _, label = cell.cut_left(LEGEND_MARKER_WIDTH)
        brush.write(label, curve.label, LEGEND_TEXT, curve.colour, "bold")
    return rect


def _points_to_draw(curve: Curve) -> Floats:
    """Return at most MOST_POINTS of the curve's finite points, as an (n, 2) array."""
    points = np.array([curve.xs, curve.ys], float)
    points = points[:, np.isfinite(points).all(axis=0)].T
    if len(points) > MOST_POINTS:
        points = points[np.linspace(0, len(points) - 1, MOST_POINTS).astype(int)]
    return points


def _x_range(plot: Plot) -> tuple[float, float]:
    low, high = plot.x_range or _extent([curve.xs for curve in plot.curves])
    return _non_empty_range(low, high)


def _y_range(plot: Plot) -> tuple[float, float]:
    """Return the plot's own range, or else a range between round numbers that includes 0 and all the data."""
    if plot.y_range:
        return _non_empty_range(*plot.y_range)
    low, high = _extent([(0.0,), *(curve.ys for curve in plot.curves)])
    return _non_empty_range(*_round_outwards(low, high))


def _extent(series: Sequence[Sequence[float]]) -> tuple[float, float]:
    """Return the smallest and largest finite values, or (0, 1) if there are none."""
    values = np.concatenate([np.zeros(0), *(np.asarray(each, dtype=float) for each in series)])
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)


def _round_outwards(low: float, high: float) -> tuple[float, float]:
    """Widen a range so that its ends are multiples of a power of ten."""
    step = 10.0 ** math.floor(math.log10(max(high - low, _SMALLEST_RANGE)))
    return math.floor(low / step) * step, math.ceil(high / step) * step


def _non_empty_range(low: float, high: float) -> tuple[float, float]:
    if low == high:
        return low, low + 1.0
    return low, high


def _format_tick(value: float) -> str:
    return f"{value:z.4g}".replace("-", "−")
