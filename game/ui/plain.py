"""A fallback for computers where ImGui does not load. It draws hints and menus, in one font and with square corners."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import pairwise

from game.render.notice import Notices, width_of
from game.ui.pen import SHADE, WHITE, Colour, Pen, Point, units_of
from game.ui.rect import Size

_LONGEST_PARAGRAPH = 400  # characters. A longer line might not fit in a texture.


class PlainInterface:
    """Takes the place of `Interface` when ImGui is missing."""

    def __init__(self) -> None:
        self._notices = Notices()

    @contextmanager
    def frame(self, size: tuple[int, int], elapsed: float) -> Iterator[Pen]:
        """Yield a pen for one frame of a window with this size in pixels."""
        with self._notices.over(size):
            yield PlainPen(self._notices, size)

    def close(self) -> None:
        self._notices.close()


class PlainPen(Pen):
    """A `Pen` that draws with the game's own renderer instead of ImGui."""

    def __init__(self, notices: Notices, pixels: tuple[int, int]) -> None:
        self._notices = notices
        self.width, self.height = units_of(pixels)
        self.scale = pixels[0] / self.width  # pixels per unit

    def measure(self, text: str, size: float, font: str = "plain", wrap: float = 0.0) -> Size:
        line_height = int(self._font_pixels(size))
        lines = _wrap_lines(text, line_height, wrap * self.scale)
        width = max(width_of(line, line_height) for line in lines)
        return Size(width / self.scale, len(lines) * line_height / self.scale)

    def text(
        self,
        at: Point,
        text: str,
        size: float,
        colour: Colour = WHITE,
        font: str = "plain",
        align: float = 0.0,
        wrap: float = 0.0,
    ) -> None:
        line_height = int(self._font_pixels(size))
        x, y = at
        width = self.measure(text, size, font, wrap).width
        left, top = self._pixels((x - align * width, y))
        for row, line in enumerate(_wrap_lines(text, line_height, wrap * self.scale)):
            self._notices.write((left, top + row * line_height), line, line_height, colour)

    def box(self, corner: Point, size: Point, colour: Colour = SHADE, rounding: float = 8.0) -> None:
        left, top = corner
        width, height = size
        right = left + width
        bottom = top + height
        self.polygon([(left, top), (right, top), (right, bottom), (left, bottom)], colour)

    def disc(self, centre: Point, radius: float, colour: Colour) -> None:
        self.polygon(_circle(centre, radius), colour)

    def ring(self, centre: Point, radius: float, colour: Colour, thickness: float = 2.0) -> None:
        inner_edges = pairwise(_circle(centre, radius - thickness / 2))
        outer_edges = pairwise(_circle(centre, radius + thickness / 2))
        for (inner_start, inner_end), (outer_start, outer_end) in zip(inner_edges, outer_edges, strict=True):
            self.polygon([inner_start, inner_end, outer_end, outer_start], colour)

    def fill_outside_circle(self, centre: Point, radius: float, colour: Colour) -> None:
        far = self.width + self.height
        self.ring(centre, radius + far / 2, colour, far)

    def line(self, start: Point, end: Point, colour: Colour, thickness: float = 2.0) -> None:
        x0, y0 = start
        x1, y1 = end
        length = math.dist(start, end)
        if length == 0:
            return
        # (dx, dy) is perpendicular to the line, and half as long as the line is thick.
        factor = thickness / 2 / length
        dx = (y0 - y1) * factor
        dy = (x1 - x0) * factor
        self.polygon([(x0 + dx, y0 + dy), (x1 + dx, y1 + dy), (x1 - dx, y1 - dy), (x0 - dx, y0 - dy)], colour)

    def stroke(self, points: Sequence[Point], colour: Colour, thickness: float) -> None:
        for start, end in pairwise(points):
            self.line(start, end, colour, thickness)

    def polygon(self, clockwise: Sequence[Point], colour: Colour) -> None:
        self._notices.fill([(x * self.scale, y * self.scale) for x, y in clockwise], colour)


def _circle(centre: Point, radius: float) -> list[Point]:
    """Return points around a circle. The last point repeats the first."""
    x, y = centre
    sides = 16 if radius < 50 else 64
    angles = (math.tau * step / sides for step in range(sides + 1))
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


@lru_cache(maxsize=256)
def _wrap_lines(text: str, line_height: int, max_width: float) -> list[str]:
    """Break text into lines at spaces. Sizes are in pixels, and a `max_width` of 0 means no limit."""
    lines = []
    for paragraph in text.split("\n"):
        first, *rest = paragraph[:_LONGEST_PARAGRAPH].split(" ")
        lines.append(first)
        for word in rest:
            if max_width and width_of(f"{lines[-1]} {word}", line_height) > max_width:
                lines.append(word)
            else:
                lines[-1] += f" {word}"
    return lines
