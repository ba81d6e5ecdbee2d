"""Words and shapes, in units that scale with the window: it is at least 1100 wide and 720 high."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from game.ui.library import imgui

Colour: TypeAlias = tuple[float, float, float, float]
Point: TypeAlias = tuple[float, float]

WHITE: Colour = (1.0, 0.98, 0.93, 1.0)
DIM: Colour = (0.82, 0.79, 0.73, 1.0)
GOLD: Colour = (1.0, 0.8, 0.36, 1.0)
INK: Colour = (0.09, 0.07, 0.06, 1.0)
SHADE: Colour = (0.07, 0.06, 0.07, 0.62)


class Fonts(NamedTuple):
    plain: imgui.ImFont
    bold: imgui.ImFont
    italic: imgui.ImFont
    mono: imgui.ImFont


def faded(colour: Colour, alpha: float) -> Colour:
    return colour[0], colour[1], colour[2], alpha


def units_of(pixels: tuple[int, int]) -> Point:
    scale = min(pixels[0] / 1100, pixels[1] / 720)
    return pixels[0] / scale, pixels[1] / scale


def _drawable(text: str) -> str:
    """Names from files may hold control characters, and halves of characters that ImGui would refuse."""
    return text if text.isprintable() else "".join(each if each.isprintable() or each == "\n" else "?" for each in text)


class Pen:
    def __init__(self, fonts: Fonts, pixels: tuple[int, int]) -> None:
        self._fonts = fonts
        self._list = imgui.get_background_draw_list()
        self.width, self.height = units_of(pixels)
        self.scale = pixels[0] / self.width

    def zoomed(self, zoom: float, width: float, height: float) -> Pen:
        """A pen that draws `zoom` times as large, or as nearly as leaves room for this many of its units."""
        pen, zoom = copy.copy(self), min(zoom, self.width / width, self.height / height)
        pen.scale, pen.width, pen.height = self.scale * zoom, self.width / zoom, self.height / zoom
        return pen

    def measure(self, text: str, size: float, font: str = "plain", wrap: float = 0.0) -> Point:
        width, height = _measured(text, getattr(self._fonts, font), self._font_pixels(size), wrap * self.scale)
        return width / self.scale, height / self.scale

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
        """`at` is on the top edge: its left end for `align` 0, its middle for 0.5, its right end for 1."""
        width = self.measure(text, size, font, wrap)[0] if align or wrap else 0.0
        place, face = self._pixels((at[0] - align * width, at[1])), getattr(self._fonts, font)
        self._list.add_text(
            face,
            self._font_pixels(size),
            place,
            _packed(colour),
            _drawable(text),
            wrap_width=width * self.scale + 1 if wrap else 0.0,  # so that it breaks where it was measured to
        )

    def box(self, corner: Point, size: Point, colour: Colour = SHADE, rounding: float = 8.0) -> None:
        far = self._pixels((corner[0] + size[0], corner[1] + size[1]))
        self._list.add_rect_filled(self._pixels(corner), far, _packed(colour), rounding * self.scale)

    def disc(self, centre: Point, radius: float, colour: Colour) -> None:
        self._list.add_circle_filled(self._pixels(centre), radius * self.scale, _packed(colour))

    def ring(self, centre: Point, radius: float, colour: Colour, thickness: float = 2.0) -> None:
        self._list.add_circle(self._pixels(centre), radius * self.scale, _packed(colour), 96, thickness * self.scale)

    def all_but_a_disc(self, centre: Point, radius: float, colour: Colour) -> None:
        flags, far = self._list.flags, self.width + self.height
        self._list.flags = 0  # smoothed edges would show as seams
        for a, b in pairwise(math.tau * step / 64 for step in range(65)):
            corners = ((radius, a), (far, a), (far, b), (radius, b))
            self.polygon([(centre[0] + r * math.cos(at), centre[1] + r * math.sin(at)) for r, at in corners], colour)
        self._list.flags = flags

    def line(self, start: Point, end: Point, colour: Colour, thickness: float = 2.0) -> None:
        self._list.add_line(self._pixels(start), self._pixels(end), _packed(colour), thickness * self.scale)

    def stroke(self, points: Sequence[Point], colour: Colour, thickness: float) -> None:
        """A line through the points, with round ends that do not overlap it, so that it may be translucent."""
        packed, width = _packed(colour), thickness * self.scale
        line: list[imgui.ImVec2Like] = [imgui.ImVec2(x * self.scale, y * self.scale) for x, y in points]
        self._list.add_polyline(line, packed, flags=0, thickness=width)
        for (x, y), inner in ((points[0], points[1]), (points[-1], points[-2])):
            outward = math.atan2(y - inner[1], x - inner[0])
            centre = x * self.scale, y * self.scale
            self._list.path_arc_to(centre, width / 2, outward - math.pi / 2, outward + math.pi / 2)
            self._list.path_fill_convex(packed)

    def polygon(self, clockwise: Sequence[Point], colour: Colour) -> None:
        points: list[imgui.ImVec2Like] = [imgui.ImVec2(x * self.scale, y * self.scale) for x, y in clockwise]
        self._list.add_convex_poly_filled(points, _packed(colour))

    def keycap(self, corner: Point, name: str, size: float = 15.0) -> float:
        """Returns its width."""
        width = self.keycap_width(name, size)
        self.box(corner, (width, size + 6), faded(WHITE, 0.92), rounding=4.0)
        self.text((corner[0] + width / 2, corner[1] + 3), name, size, INK, "bold", align=0.5)
        return width

    def keycap_width(self, name: str, size: float = 15.0) -> float:
        return max(size + 6, self.measure(name, size, "bold")[0] + 12)

    def _pixels(self, point: Point) -> Point:
        return round(point[0] * self.scale), round(point[1] * self.scale)

    def _font_pixels(self, size: float) -> float:
        return max(1, round(size * self.scale))


@lru_cache(maxsize=1024)
def _measured(text: str, font: imgui.ImFont, pixels: float, wrap: float) -> Point:
    imgui.push_font(font, pixels)
    width, height = imgui.calc_text_size(_drawable(text), wrap_width=wrap)
    imgui.pop_font()
    return width, height


@lru_cache(maxsize=256)
def _packed(colour: Colour) -> int:
    red, green, blue, alpha = (int(max(0.0, min(1.0, part)) * 255) for part in colour)
    return alpha << 24 | blue << 16 | green << 8 | red
