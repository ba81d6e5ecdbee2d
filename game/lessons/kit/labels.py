"""Placing a scene's labels near their points, so that they stay in the picture and do not overlap."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple, get_args

from game.lessons.kit.scene import Label, Side
from game.ui.brush import Brush
from game.ui.pen import Point
from game.ui.rect import Rect

# The positions to try, best first. A distance is in screen units, and a direction is in steps of 30° from the best.
DISTANCES = (12.0, 30.0, 55.0, 90.0, 140.0)
DIRECTIONS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)

OFF_PICTURE = 12  # a point that is further than this outside the picture gets no label
SIDE_MARGIN = 20  # the width that a label at the left or right needs in addition to its text
SMALLEST_SIDE_TEXT = 20.0  # such a label shrinks to stay on its side, but not below this height


class _Position(NamedTuple):
    box: Rect  # of the text
    nearest: Point  # the point of the box that faces the labelled point
    distance: float


class LabelPlacer:
    """Draws the labels of one picture in one frame, each in the best position that is still free."""

    def __init__(self, brush: Brush, picture: Rect, em: float) -> None:
        """`em` is the height of an ordinary label, in screen units."""
        self._brush = brush
        self._picture = picture
        self._em = em
        self._occupied: list[Rect] = []

    def keep_clear(self, rect: Rect) -> None:
        """Keep later labels out of a rectangle."""
        self._occupied.append(rect)

    def draw(self, label: Label, point: Point) -> None:
        """Draw a label for a point on the screen. If it fits nowhere, record that as a layout problem."""
        brush = self._brush
        if not self._picture.inset(-OFF_PICTURE).holds(Rect(*point, 0, 0)):
            return
        size = self._text_size(label, point)
        width, height = brush.measure(label.text, size, "bold")
        for position in _positions(point, self._best_angle(label, point), width, height):
            background = position.box.inset(-4, -1)
            if not self._is_free(background):
                continue
            if position.distance > DISTANCES[0]:  # a leader line joins a distant label to its point
                brush.stroke([point, position.nearest], label.colour, 1.2)
            brush.fill(background, "stage", 0.78)
            brush.write(position.box, label.text, size, label.colour, "bold")
            self.keep_clear(background)
            return
        brush.complaints.append(f"no room for the label {label.text!r}")

    def _is_free(self, rect: Rect) -> bool:
        return self._picture.holds(rect) and not any(rect.overlaps(other) for other in self._occupied)

    def _text_size(self, label: Label, point: Point) -> float:
        """Return the label's size, as a multiple of the brush's em."""
        brush = self._brush
        size = label.size * self._em / brush.em
        if label.side not in ("left", "right"):
            return size
        x, _ = point
        space = x - self._picture.x if label.side == "left" else self._picture.right - x
        width_at_size_1, _ = brush.measure(label.text, 1.0, "bold")
        fitting = 0.97 * (space - SIDE_MARGIN) / width_at_size_1  # 0.97 allows for rounding to whole pixels
        return min(size, max(fitting, SMALLEST_SIDE_TEXT / brush.em))

    def _best_angle(self, label: Label, point: Point) -> float:
        """Return the direction of the label's side, or else away from the centre, in radians clockwise from right."""
        if label.side:
            return get_args(Side).index(label.side) * math.pi / 2
        x, y = point
        centre_x, centre_y = self._picture.centre
        return math.atan2(y - centre_y, x - centre_x)


def _positions(point: Point, best_angle: float, width: float, height: float) -> Iterator[_Position]:
    """Yield the possible positions of a box round a point, best first."""
    point_x, point_y = point
    for distance in DISTANCES:
        for direction in DIRECTIONS:
            angle = best_angle + direction * math.pi / 6
            x = math.cos(angle)
            y = math.sin(angle)
            nearest_x = point_x + x * distance
            nearest_y = point_y + y * distance
            # Scaled to reach the edge of a square, (x, y) leads from the box's nearest point to its centre.
            to_edge = max(abs(x), abs(y))
            left = nearest_x + (x / to_edge - 1) * width / 2
            top = nearest_y + (y / to_edge - 1) * height / 2
            yield _Position(Rect(left, top, width, height), (nearest_x, nearest_y), distance)
