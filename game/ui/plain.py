"""The pen for a machine where ImGui will not load. It has one font and square corners, and draws hints and menus."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import pairwise

from game.render.notice import Notices, width_of
from game.ui.pen import SHADE, WHITE, Colour, Pen, Point, units_of


class PlainInterface:
    def __init__(self) -> None:
        self._notices = Notices()

    @contextmanager
    def frame(self, size: tuple[int, int], elapsed: float) -> Iterator[Pen]:
        with self._notices.over(size):
            yield PlainPen(self._notices, size)

    def close(self) -> None:
        self._notices.close()


class PlainPen(Pen):
    def __init__(self, notices: Notices, pixels: tuple[int, int]) -> None:
        self._notices = notices
        self.width, self.height = units_of(pixels)
        self.scale = pixels[0] / self.width

    def measure(self, text: str, size: float, font: str = "plain", wrap: float = 0.0) -> Point:
        tall = int(self._font_pixels(size))
        lines = _wrapped(text, tall, wrap * self.scale)
        return max(width_of(line, tall) for line in lines) / self.scale, len(lines) * tall / self.scale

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
        tall = int(self._font_pixels(size))
        left, top = self._pixels((at[0] - align * self.measure(text, size, font, wrap)[0], at[1]))
        for row, line in enumerate(_wrapped(text, tall, wrap * self.scale)):
            self._notices.write((left, top + row * tall), line, tall, colour)

    def box(self, corner: Point, size: Point, colour: Colour = SHADE, rounding: float = 8.0) -> None:
        (left, top), right, bottom = corner, corner[0] + size[0], corner[1] + size[1]
        self.polygon([(left, top), (right, top), (right, bottom), (left, bottom)], colour)

    def disc(self, centre: Point, radius: float, colour: Colour) -> None:
        self.polygon(_circle(centre, radius), colour)

    def ring(self, centre: Point, radius: float, colour: Colour, thickness: float = 2.0) -> None:
        inner, outer = (pairwise(_circle(centre, radius + side * thickness / 2)) for side in (-1, 1))
        for (a, b), (d, c) in zip(inner, outer, strict=True):
            self.polygon([a, b, c, d], colour)

    def all_but_a_disc(self, centre: Point, radius: float, colour: Colour) -> None:
        far = self.width + self.height
        self.ring(centre, radius + far / 2, colour, far)

    def line(self, start: Point, end: Point, colour: Colour, thickness: float = 2.0) -> None:
        share = thickness / 2 / (math.dist(start, end) or 1.0)
        dx, dy = (start[1] - end[1]) * share, (end[0] - start[0]) * share
        sides = (start, 1), (end, 1), (end, -1), (start, -1)
        self.polygon([(x + side * dx, y + side * dy) for (x, y), side in sides], colour)

    def stroke(self, points: Sequence[Point], colour: Colour, thickness: float) -> None:
        for start, end in pairwise(points):
            self.line(start, end, colour, thickness)

    def polygon(self, clockwise: Sequence[Point], colour: Colour) -> None:
        self._notices.fill([(x * self.scale, y * self.scale) for x, y in clockwise], colour)


def _circle(centre: Point, radius: float) -> list[Point]:
    sides = 16 if radius < 50 else 64
    angles = (math.tau * step / sides for step in range(sides + 1))
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]


@lru_cache(maxsize=256)
def _wrapped(text: str, tall: int, room: float) -> list[str]:
    lines = []
    for paragraph in text.split("\n"):
        first, *rest = paragraph[:400].split(" ")  # more might not fit in a texture
        lines.append(first)
        for word in rest:
            if room and width_of(f"{lines[-1]} {word}", tall) > room:
                lines.append(word)
            else:
                lines[-1] += f" {word}"
    return lines
