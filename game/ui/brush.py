"""A pen with a theme. It fits text into rectangles, and can say afterwards whether any collided or became too small."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import combinations
from typing import NamedTuple, TypeVar

from game.ui.library import imgui
from game.ui.pen import Pen, Point, faded
from game.ui.rect import Rect
from game.ui.theme import THEMES, Ink, Rgba
from game.ui.typesetting import LINE, Line, typeset

ORDINARY_TEXT = 23.0  # in the pen's units, of which a window is at least 720 high
SMALLEST_TEXT = 14.0
_set_before: dict[tuple[str, float, str, float, float], tuple[list[Line], Point]] = {}
T = TypeVar("T")


class Part(NamedTuple):
    """A rectangle of the window, as it was last drawn."""

    content: object
    targets: dict[str, Rect]


class Brush:
    """Make one for each frame. `em` is the height of ordinary text, and sizes of text are multiples of it."""

    def __init__(self, pen: Pen, theme: str = "dark", text_size: float = 1.0) -> None:
        self.pen, self.theme = pen, THEMES[theme]
        self.em = ORDINARY_TEXT * text_size
        self.screen = Rect(0.0, 0.0, pen.width, pen.height)
        self.complaints: list[str] = []
        self.targets: dict[str, Rect] = {}  # where each thing that takes the mouse is
        self.sizes: dict[str, list[int]] = {}  # how many pixels high each text was, each time that it was written
        self.pictures: list[float] = []  # the shorter side of each scene
        self.wipe: Callable[[tuple[int, int, int, int], Rgba], None] | None = None  # sets a box of pixels at once
        self.kept: dict[Rect, Part] | None = None  # what the window still holds, if it keeps its picture
        self._smallest = SMALLEST_TEXT * min(1.0, text_size)
        self._written: list[tuple[Rect, str, str, list[Line]]] = []

    def part(
        self, rect: Rect, content: object, draw: Callable[[], T], on: Ink | None = None, takes_mouse: bool = False
    ) -> T | None:
        """Calls `draw`, unless the window still holds this `content` here. That must cover all that `draw` depends on.

        Either `draw` covers the whole rectangle, or `on` is the colour that lies under it.
        """
        if self.kept is None:
            return draw()
        if takes_mouse and (imgui.is_any_item_active() or rect.holds(Rect(*self.mouse, 0.0, 0.0))):
            content = object()
        if (before := self.kept.get(rect)) and before.content == content:
            self.targets |= before.targets
            return None
        for inner in [each for each in self.kept if rect.holds(each)]:
            del self.kept[inner]
        if on:
            self.backdrop(rect, on)
        others, self.targets = self.targets, {}
        with self.clipped(rect):
            result = draw()
        self.kept[rect], self.targets = Part(content, self.targets), others | self.targets
        return result

    def measure(self, text: str, size: float = 1.0, font: str = "plain", wrap: float = math.inf) -> Point:
        return self._typeset(text, size * self.em, font, wrap)[1]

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
        """Centred from top to bottom, and shrunk if need be. `align` is 0 for left, 0.5 for centre and 1 for right."""
        if not text:
            return
        limit = rect.width if wrap else math.inf
        width, height = self.measure(text, size, font, limit)
        while (width > rect.width + 0.5 or height > rect.height + 0.5) and size * self.em > 5:
            at_most = math.inf if wrap else 1.1 * size * self.em * rect.width / max(width, 1.0)  # saves many tries
            size = self.a_pixel_less(max(5.0, min(size * self.em, at_most))) / self.em
            width, height = self.measure(text, size, font, limit)
        tall, top = size * self.em, rect.y + (rect.height - height) / 2
        if tall < self._smallest:
            self.complaints.append(f"too small to read ({tall:.0f} high): {text!r}")
        self.note_size(text, tall)
        lines = self._typeset(text, tall, font, limit)[0]
        self._written.append((Rect(rect.x + align * (rect.width - width), top, width, height), text, font, lines))
        for row, line in enumerate(lines):
            left = rect.x + align * (rect.width - line.width)
            for run in line.runs:
                at = left + run.x, top + (row * LINE + run.drop) * tall
                self.pen.text(at, run.text, tall * run.size, self.theme[run.colour or colour], font)

    def a_pixel_less(self, tall: float) -> float:
        """Text shrinks by whole pixels, so the size that fits does not depend on the size that was asked for."""
        return (round(tall * self.pen.scale) - 1) / self.pen.scale

    def note_size(self, text: str, tall: float) -> None:
        self.sizes.setdefault(" ".join(text.split()), []).append(round(tall * self.pen.scale))

    def fill(self, rect: Rect, colour: Ink, alpha: float = 1.0, rounding: float = 6.0) -> None:
        self.pen.box(rect[:2], rect[2:], faded(self.theme[colour], alpha), rounding)

    def backdrop(self, rect: Rect, colour: Ink, alpha: float = 1.0) -> None:
        """A panel under all that the brush draws. On a software renderer, wiping is far cheaper than blending."""
        if self.wipe and alpha >= 1:
            self.wipe(self.pixel_box(rect), self.theme[colour])
        else:
            self.fill(rect, colour, alpha)

    def pixel_box(self, rect: Rect) -> tuple[int, int, int, int]:
        return rect.in_pixels(self.pen.scale, self.screen.height)

    def outline(self, rect: Rect, colour: Ink, thickness: float = 2.0) -> None:
        near, far = self.pixels(rect[:2]), self.pixels((rect.right, rect.bottom))
        scale, canvas = self.pen.scale, imgui.get_background_draw_list()
        canvas.add_rect(near, far, self._packed(colour), rounding=6 * scale, thickness=thickness * scale)

    def stroke(self, points: Sequence[Point], colour: Ink, thickness: float = 2.0) -> None:
        scale = self.pen.scale
        path: list[imgui.ImVec2Like] = [imgui.ImVec2(x * scale, y * scale) for x, y in points]
        imgui.get_background_draw_list().add_polyline(path, self._packed(colour), thickness=thickness * scale, flags=0)

    def pixels(self, point: Point) -> imgui.ImVec2:
        return imgui.ImVec2(round(point[0] * self.pen.scale), round(point[1] * self.pen.scale))

    @property
    def mouse(self) -> Point:
        at = imgui.get_mouse_pos()
        return at.x / self.pen.scale, at.y / self.pen.scale

    @contextmanager
    def region(self, name: str, rect: Rect) -> Iterator[None]:
        """A part of the screen that takes the mouse. Whatever can be clicked must be inside one."""
        imgui.set_next_window_pos(self.pixels(rect[:2]))
        imgui.set_next_window_size(self.pixels(rect[2:]))
        imgui.push_style_var(imgui.StyleVar_.window_padding, imgui.ImVec2(0, 0))
        imgui.push_style_var(imgui.StyleVar_.window_min_size, imgui.ImVec2(1, 1))
        imgui.begin(name, flags=_bare_window())
        try:
            yield
        finally:
            imgui.end()
            imgui.pop_style_var(2)

    @contextmanager
    def clipped(self, rect: Rect) -> Iterator[None]:
        canvas = imgui.get_background_draw_list()
        canvas.push_clip_rect(self.pixels(rect[:2]), self.pixels((rect.right, rect.bottom)), True)
        try:
            yield
        finally:
            canvas.pop_clip_rect()

    def clicked(self, name: str, rect: Rect, flags: int = 0) -> bool:
        """Make `rect` a target for the mouse. Afterwards imgui.is_item_active() and its like refer to it."""
        self.targets[name] = rect
        imgui.set_cursor_screen_pos(self.pixels(rect[:2]))
        size = self.pixels(rect[2:])
        return imgui.invisible_button(name, imgui.ImVec2(max(1, size.x), max(1, size.y)), flags)

    def problems(self) -> list[str]:
        """What is wrong with the text so far: too small, off the screen, overlapping, or not in the font."""
        found = list(self.complaints)
        for rect, text, font, lines in self._written:
            if not self.screen.holds(rect.inset(1)):
                found.append(f"off the screen: {text!r}")
            face = getattr(self.pen._fonts, font)
            letters = {letter for line in lines for run in line.runs for letter in run.text}
            found += [f"no glyph for {each!r} in {text!r}" for each in letters if not face.is_glyph_in_font(ord(each))]
        boxes = [(rect.inset(1), text) for rect, text, *_ in self._written]
        found += [f"{a!r} overlaps {b!r}" for (one, a), (other, b) in combinations(boxes, 2) if one.overlaps(other)]
        return found

    def _typeset(self, text: str, tall: float, font: str, wrap: float) -> tuple[list[Line], Point]:
        """The lines, and their size."""
        key = text, tall, font, wrap, self.pen.scale
        if key not in _set_before:
            if len(_set_before) > 1000:  # changing numbers would fill it for ever
                _set_before.clear()
            lines = typeset(text, lambda part, size: self.pen.measure(part, tall * size, font)[0], wrap)
            _set_before[key] = lines, (max(line.width for line in lines), tall * (1 + LINE * (len(lines) - 1)))
        return _set_before[key]

    def _packed(self, colour: Ink) -> int:
        return imgui.color_convert_float4_to_u32(imgui.ImVec4(*self.theme[colour]))


@cache
def _bare_window() -> int:
    flag = imgui.WindowFlags_
    return int(flag.no_decoration | flag.no_background | flag.no_move | flag.no_scroll_with_mouse | flag.no_nav)
