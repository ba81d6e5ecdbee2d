"""Draws text and shapes, in units that scale with the window.

The origin is at the top left, and y increases downwards. Every window is at least 1100 units wide and 720 units high.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from game.ui.library import imgui
from game.ui.rect import Size

MIN_WIDTH = 1100
MIN_HEIGHT = 720
_RING_SEGMENTS = 96
_MASK_SEGMENTS = 64

Colour: TypeAlias = tuple[float, float, float, float]  # red, green, blue and alpha, from 0 to 1
Point: TypeAlias = tuple[float, float]

WHITE: Colour = (1.0, 0.98, 0.93, 1.0)
DIM: Colour = (0.82, 0.79, 0.73, 1.0)
GOLD: Colour = (1.0, 0.8, 0.36, 1.0)
INK: Colour = (0.09, 0.07, 0.06, 1.0)
SHADE: Colour = (0.07, 0.06, 0.07, 0.62)


class Fonts(NamedTuple):
    """The loaded fonts. A `font` argument is the name of one of these fields."""

    plain: imgui.ImFont
    bold: imgui.ImFont
    italic: imgui.ImFont
    mono: imgui.ImFont


def faded(colour: Colour, alpha: float) -> Colour:
    """Return the colour with its alpha replaced."""
    red, green, blue, _ = colour
    return red, green, blue, alpha


def units_of(pixels: tuple[int, int]) -> Size:
    """Convert the size of a window from pixels to the pen's units."""
    width, height = pixels
    scale = min(width / MIN_WIDTH, height / MIN_HEIGHT)
    return Size(width / scale, height / scale)


def _drawable(text: str) -> str:
    """Replace control characters and lone surrogates, which names from files may contain and ImGui refuses."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)


class Pen:
    """Draws on ImGui's background layer during one frame. Positions and sizes are in the pen's units."""

    def __init__(self, fonts: Fonts, pixels: tuple[int, int]) -> None:
        self._fonts = fonts
        self._draw_list = imgui.get_background_draw_list()
        self.width, self.height = units_of(pixels)
        self.scale = pixels[0] / self.width  # pixels per unit

    def font(self, name: str) -> imgui.ImFont:
        """Return the ImGui font with this name: "plain", "bold", "italic" or "mono"."""
        font: imgui.ImFont = getattr(self._fonts, name)
        return font

    def zoomed(self, zoom: float, width: float, height: float) -> Pen:
        """Return a pen that draws `zoom` times as large, or less if `width` × `height` of its units would not fit."""
        zoom = min(zoom, self.width / width, self.height / height)
        pen = copy.copy(self)
        pen.scale = self.scale * zoom
        pen.width = self.width / zoom
        pen.height = self.height / zoom
        return pen

    def measure(self, text: str, size: float, font: str = "plain", wrap: float = 0.0) -> Size:
        """Return the size of the text. `size` is the height of a line, and `wrap` is the maximum width, or 0."""
        width, height = _measure_in_pixels(text, self.font(font), self._font_pixels(size), wrap * self.scale)
        return Size(width / self.scale, height / self.scale)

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
        """Draw text. `at` is on its top edge: at the left for `align` 0, the middle for 0.5 and the right for 1."""
        x, y = at
        width = self.measure(text, size, font, wrap).width if align or wrap else 0.0
        # One extra pixel makes sure that the lines break where they did when they were measured.
        wrap_pixels = width * self.scale + 1 if wrap else 0.0
        self._draw_list.add_text(
            self.font(font),
            self._font_pixels(size),
            self._pixels((x - align * width, y)),
            _pack_colour(colour),
            _drawable(text),
            wrap_width=wrap_pixels,
        )

    def box(self, corner: Point, size: Point, colour: Colour = SHADE, rounding: float = 8.0) -> None:
        """Fill a rectangle whose top left is `corner`. `rounding` is the radius of its corners."""
        left, top = corner
        width, height = size
        bottom_right = self._pixels((left + width, top + height))
        self._draw_list.add_rect_filled(self._pixels(corner), bottom_right, _pack_colour(colour), rounding * self.scale)

    def disc(self, centre: Point, radius: float, colour: Colour) -> None:
        """Fill a circle."""
        self._draw_list.add_circle_filled(self._pixels(centre), radius * self.scale, _pack_colour(colour))

    def ring(self, centre: Point, radius: float, colour: Colour, thickness: float = 2.0) -> None:
        """Draw the outline of a circle."""
        self._draw_list.add_circle(
            self._pixels(centre), radius * self.scale, _pack_colour(colour), _RING_SEGMENTS, thickness * self.scale
        )

    def fill_outside_circle(self, centre: Point, radius: float, colour: Colour) -> None:
        """Fill the whole window, except for a circle."""
        x, y = centre
        far = self.width + self.height  # a radius that is certainly outside the window
        saved_flags = self._draw_list.flags
        self._draw_list.flags = 0  # Turn off anti-aliasing, which would show seams between the segments.
        angles = [math.tau * step / _MASK_SEGMENTS for step in range(_MASK_SEGMENTS + 1)]
        for start, end in pairwise(angles):
            polar_corners = ((radius, start), (far, start), (far, end), (radius, end))
            self.polygon([(x + r * math.cos(angle), y + r * math.sin(angle)) for r, angle in polar_corners], colour)
        self._draw_list.flags = saved_flags

    def line(self, start: Point, end: Point, colour: Colour, thickness: float = 2.0) -> None:
        """Draw a straight line."""
        self._draw_list.add_line(self._pixels(start), self._pixels(end), _pack_colour(colour), thickness * self.scale)

    def stroke(self, points: Sequence[Point], colour: Colour, thickness: float) -> None:
        """Draw a line through two or more points. Its round ends do not overlap it, so it can be translucent."""
        packed = _pack_colour(colour)
        width = thickness * self.scale
        line: list[imgui.ImVec2Like] = [imgui.ImVec2(x * self.scale, y * self.scale) for x, y in points]
        self._draw_list.add_polyline(line, packed, flags=0, thickness=width)
        for (x, y), (inner_x, inner_y) in ((points[0], points[1]), (points[-1], points[-2])):
            outward = math.atan2(y - inner_y, x - inner_x)
            centre = x * self.scale, y * self.scale
            self._draw_list.path_arc_to(centre, width / 2, outward - math.pi / 2, outward + math.pi / 2)
            self._draw_list.path_fill_convex(packed)

    def polygon(self, clockwise: Sequence[Point], colour: Colour) -> None:
        """Fill a convex polygon, whose corners are given in clockwise order."""
        points: list[imgui.ImVec2Like] = [imgui.ImVec2(x * self.scale, y * self.scale) for x, y in clockwise]
        self._draw_list.add_convex_poly_filled(points, _pack_colour(colour))

    def keycap(self, corner: Point, name: str, size: float = 15.0) -> float:
        """Draw a keyboard key with its top left at `corner`, and return its width."""
        width = self.keycap_width(name, size)
        self.box(corner, (width, size + 6), faded(WHITE, 0.92), rounding=4.0)
        left, top = corner
        self.text((left + width / 2, top + 3), name, size, INK, "bold", align=0.5)
        return width

    def keycap_width(self, name: str, size: float = 15.0) -> float:
        """Return the width that `keycap` would draw. A key is never narrower than it is high."""
        return max(size + 6, self.measure(name, size, "bold").width + 12)

    def _pixels(self, point: Point) -> Point:
        x, y = point
        return round(x * self.scale), round(y * self.scale)

    def _font_pixels(self, size: float) -> float:
        return max(1, round(size * self.scale))


@lru_cache(maxsize=1024)
def _measure_in_pixels(text: str, font: imgui.ImFont, pixels: float, wrap: float) -> Point:
    imgui.push_font(font, pixels)
    width, height = imgui.calc_text_size(_drawable(text), wrap_width=wrap)
    imgui.pop_font()
    return width, height


@lru_cache(maxsize=256)
def _pack_colour(colour: Colour) -> int:
    """Pack a colour into the 32-bit integer that ImGui uses."""
    red, green, blue, alpha = (int(max(0.0, min(1.0, part)) * 255) for part in colour)
    return alpha << 24 | blue << 16 | green << 8 | red
