"""The brush: a pen with a colour theme, text fitting and mouse input, for lessons and the X-ray.

The brush also records what it writes, so that tests can find text that overlaps or is too small.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import combinations
from typing import NamedTuple, TypeVar

from game.ui.library import imgui
from game.ui.pen import Pen, Point, faded
from game.ui.rect import Rect, Size
from game.ui.theme import THEMES, Ink, Rgba
from game.ui.typesetting import LINE, Line, typeset

# Heights of text, in the pen's units. A window is at least 720 units high.
ORDINARY_TEXT = 23.0
SMALLEST_TEXT = 14.0  # Smaller text is reported as a problem.
_SHRINK_LIMIT = 5.0  # Text never shrinks below this, even if it still does not fit.

_FIT_TOLERANCE = 0.5  # how far text may overflow its rectangle, to allow for rounding
_CORNER_RADIUS = 6.0
_CACHE_SIZE = 1000
T = TypeVar("T")


class _Paragraph(NamedTuple):
    """Text that has been broken into lines."""

    lines: list[Line]
    size: Size


class _WrittenText(NamedTuple):
    """A record of one call to `Brush.write`."""

    rect: Rect
    text: str
    font: str
    lines: list[Line]


# By (text, height, font, wrap width, pixels per unit). It is shared, because a brush lasts for only one frame.
_paragraph_cache: dict[tuple[str, float, str, float, float], _Paragraph] = {}


class Part(NamedTuple):
    """A record of what was last drawn in a rectangle of the window, and of the mouse targets inside it."""

    content: object
    targets: dict[str, Rect]


class Brush:
    """Draws with named colours, fits text into rectangles, and handles the mouse. Make a new one for each frame.

    `em` is the height of ordinary text, in the pen's units. A `size` argument is a multiple of `em`.
    """

    def __init__(self, pen: Pen, theme: str = "dark", text_size: float = 1.0) -> None:
        self.pen = pen
        self.theme = THEMES[theme]
        self.em = ORDINARY_TEXT * text_size
        self.screen = Rect(0.0, 0.0, pen.width, pen.height)
        self.targets: dict[str, Rect] = {}  # the rectangle of each clickable item, by name

        # The owner of the brush may set these, to draw faster on a software renderer.
        self.wipe: Callable[[tuple[int, int, int, int], Rgba], None] | None = None  # clears a box of pixels to a colour
        self.kept: dict[Rect, Part] | None = None  # what the window still shows from earlier frames

        # Records for checking the layout.
        self.complaints: list[str] = []  # problems that were found while drawing
        self.sizes: dict[str, list[int]] = {}  # the height of each text in pixels, for each time that it was written
        self.pictures: list[float] = []  # the shorter side of each 3D scene
        self._smallest_readable = SMALLEST_TEXT * min(1.0, text_size)
        self._written: list[_WrittenText] = []

    def part(
        self, rect: Rect, content: object, draw: Callable[[], T], on: Ink | None = None, takes_mouse: bool = False
    ) -> T | None:
        """Call `draw` and return its result, or return None if the window already shows this `content` in `rect`.

        `content` must include everything that `draw` depends on. Either `draw` covers the whole rectangle, or `on`
        gives the background colour. A part that `takes_mouse` is always drawn while the mouse may be using it.
        """
        if self.kept is None:
            return draw()
        if takes_mouse and (imgui.is_any_item_active() or rect.holds_point(self.mouse)):
            content = object()  # This equals nothing else, so the part is drawn now and again in the next frame.
        previous = self.kept.get(rect)
        if previous is not None and previous.content == content:
            self.targets |= previous.targets
            return None

        covered = [other for other in self.kept if rect.holds(other)]
        for other in covered:
            del self.kept[other]
        if on:
            self.backdrop(rect, on)

        # Collect this part's targets separately, so that they can be restored in frames that skip it.
        earlier_targets = self.targets
        self.targets = {}
        with self.clipped(rect):
            result = draw()
        self.kept[rect] = Part(content, self.targets)
        self.targets = earlier_targets | self.targets
        return result

    def measure(self, text: str, size: float = 1.0, font: str = "plain", wrap: float = math.inf) -> Size:
        """Return the size of the text in the pen's units, with its lines broken to fit the width `wrap`."""
        return self._typeset(text, size * self.em, font, wrap).size

    def write(
        self,
        rect: Rect,
        text: str,
        size: float = 1.0,
        colour: Ink = "text",
        font: str = "plain",
        align: float = 0.0,
        wrap: bool = False,
    ) -> None:
        """Write text in a rectangle, centred vertically, and shrink it if it does not fit.

        `align` is 0 for left, 0.5 for centre and 1 for right. The text may use the markup of typesetting.py.
        """
        if not text:
            return
        text_height, paragraph = self._shrink_to_fit(rect, text, size, font, wrap)
        if text_height < self._smallest_readable:
            self.complaints.append(f"too small to read ({text_height:.0f} high): {text!r}")
        self.note_size(text, text_height)

        width, height = paragraph.size
        top = rect.y + (rect.height - height) / 2
        bounds = Rect(rect.x + align * (rect.width - width), top, width, height)
        self._written.append(_WrittenText(bounds, text, font, paragraph.lines))
        for row, line in enumerate(paragraph.lines):
            left = rect.x + align * (rect.width - line.width)
            for run in line.runs:
                position = left + run.x, top + (row * LINE + run.drop) * text_height
                self.pen.text(position, run.text, text_height * run.size, self.theme[run.colour or colour], font)

    def _shrink_to_fit(self, rect: Rect, text: str, size: float, font: str, wrap: bool) -> tuple[float, _Paragraph]:
        """Return the largest text height, up to `size`, at which the text fits, and the lines at that height."""
        wrap_width = rect.width if wrap else math.inf
        while True:
            text_height = size * self.em
            paragraph = self._typeset(text, text_height, font, wrap_width)
            width, height = paragraph.size
            overflows = width > rect.width + _FIT_TOLERANCE or height > rect.height + _FIT_TOLERANCE
            if not overflows or text_height <= _SHRINK_LIMIT:
                return text_height, paragraph
            if not wrap:
                # Width is nearly proportional to height, so skip to 10% above the estimate. That saves many tries.
                estimate = 1.1 * size * self.em * rect.width / max(width, 1.0)
                text_height = min(text_height, estimate)
            size = self.a_pixel_less(max(_SHRINK_LIMIT, text_height)) / self.em

    def a_pixel_less(self, height: float) -> float:
        """Return the next smaller text height that is a whole number of pixels.

        Shrinking by whole pixels means that the size that fits does not depend on the size that was requested.
        """
        pixels = round(height * self.pen.scale)
        if pixels <= 1:  # in a tiny window. The result must stay above zero
            return height / 2
        return (pixels - 1) / self.pen.scale

    def note_size(self, text: str, height: float) -> None:
        """Record that `text` was written at this height, in the pen's units."""
        self.sizes.setdefault(" ".join(text.split()), []).append(round(height * self.pen.scale))

    def fill(self, rect: Rect, colour: Ink, alpha: float = 1.0, rounding: float = _CORNER_RADIUS) -> None:
        """Fill a rectangle. `rounding` is the radius of its corners."""
        self.pen.box(rect.top_left, rect.size, faded(self.theme[colour], alpha), rounding)

    def backdrop(self, rect: Rect, colour: Ink, alpha: float = 1.0) -> None:
        """Fill a rectangle behind everything else that the brush draws.

        An opaque one is cleared with `wipe` if possible, which is much faster than blending on a software renderer.
        """
        if self.wipe and alpha >= 1:
            self.wipe(self.pixel_box(rect), self.theme[colour])
        else:
            self.fill(rect, colour, alpha)

    def pixel_box(self, rect: Rect) -> tuple[int, int, int, int]:
        """Return the rectangle as OpenGL's (left, bottom, width, height), in pixels."""
        return rect.in_pixels(self.pen.scale, self.screen.height)

    def outline(self, rect: Rect, colour: Ink, thickness: float = 2.0) -> None:
        """Draw the outline of a rectangle with round corners."""
        imgui.get_background_draw_list().add_rect(
            self.pixels(rect.top_left),
            self.pixels(rect.bottom_right),
            self._pack_colour(colour),
            rounding=_CORNER_RADIUS * self.pen.scale,
            thickness=thickness * self.pen.scale,
        )

    def stroke(self, points: Sequence[Point], colour: Ink, thickness: float = 2.0) -> None:
        """Draw a line through the points."""
        scale = self.pen.scale
        path: list[imgui.ImVec2Like] = [imgui.ImVec2(x * scale, y * scale) for x, y in points]
        imgui.get_background_draw_list().add_polyline(
            path, self._pack_colour(colour), thickness=thickness * scale, flags=0
        )

    def pixels(self, point: Point) -> imgui.ImVec2:
        """Convert a point or a size from the pen's units to whole pixels."""
        x, y = point
        return imgui.ImVec2(round(x * self.pen.scale), round(y * self.pen.scale))

    @property
    def mouse(self) -> Point:
        """The position of the mouse, in the pen's units."""
        at = imgui.get_mouse_pos()
        return at.x / self.pen.scale, at.y / self.pen.scale

    @contextmanager
    def region(self, name: str, rect: Rect) -> Iterator[None]:
        """Open an invisible ImGui window that receives the mouse. Every clickable item must be inside one."""
        imgui.set_next_window_pos(self.pixels(rect.top_left))
        imgui.set_next_window_size(self.pixels(rect.size))
        imgui.push_style_var(imgui.StyleVar_.window_padding, imgui.ImVec2(0, 0))
        imgui.push_style_var(imgui.StyleVar_.window_min_size, imgui.ImVec2(1, 1))
        imgui.begin(name, flags=_invisible_window_flags())
        try:
            yield
        finally:
            imgui.end()
            imgui.pop_style_var(2)

    @contextmanager
    def clipped(self, rect: Rect) -> Iterator[None]:
        """Hide everything that the block draws outside `rect`."""
        draw_list = imgui.get_background_draw_list()
        draw_list.push_clip_rect(self.pixels(rect.top_left), self.pixels(rect.bottom_right), True)
        try:
            yield
        finally:
            draw_list.pop_clip_rect()

    def clicked(self, name: str, rect: Rect, flags: int = 0) -> bool:
        """Make `rect` a mouse target, and return whether it was clicked.

        Afterwards, queries such as `imgui.is_item_active()` refer to this target.
        """
        self.targets[name] = rect
        imgui.set_cursor_screen_pos(self.pixels(rect.top_left))
        size = self.pixels(rect.size)
        return imgui.invisible_button(name, imgui.ImVec2(max(1, size.x), max(1, size.y)), flags)

    def problems(self) -> list[str]:
        """Describe any text so far that is too small, off the screen, overlapping or missing from the font."""
        found = list(self.complaints)
        for written in self._written:
            if not self.screen.holds(written.rect.inset(1)):
                found.append(f"off the screen: {written.text!r}")
            font = self.pen.font(written.font)
            letters = {letter for line in written.lines for run in line.runs for letter in run.text}
            for letter in letters:
                if not font.is_glyph_in_font(ord(letter)):
                    found.append(f"no glyph for {letter!r} in {written.text!r}")

        boxes = [(written.rect.inset(1), written.text) for written in self._written]
        for (first_box, first_text), (second_box, second_text) in combinations(boxes, 2):
            if first_box.overlaps(second_box):
                found.append(f"{first_text!r} overlaps {second_text!r}")
        return found

    def _typeset(self, text: str, text_height: float, font: str, wrap: float) -> _Paragraph:
        key = text, text_height, font, wrap, self.pen.scale
        if key not in _paragraph_cache:
            if len(_paragraph_cache) > _CACHE_SIZE:  # Otherwise, changing numbers would make it grow without limit.
                _paragraph_cache.clear()

            def width_of(part: str, size: float) -> float:
                return self.pen.measure(part, text_height * size, font).width

            lines = typeset(text, width_of, wrap)
            width = max(line.width for line in lines)
            height = text_height * (1 + LINE * (len(lines) - 1))
            _paragraph_cache[key] = _Paragraph(lines, Size(width, height))
        return _paragraph_cache[key]

    def _pack_colour(self, colour: Ink) -> int:
        return imgui.color_convert_float4_to_u32(imgui.ImVec4(*self.theme[colour]))


@cache
def _invisible_window_flags() -> int:
    flag = imgui.WindowFlags_
    return int(flag.no_decoration | flag.no_background | flag.no_move | flag.no_scroll_with_mouse | flag.no_nav)
