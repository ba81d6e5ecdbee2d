"""A page of items in one column or two. Keys, a gamepad and the mouse all work it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from game.ui.pen import DIM, GOLD, INK, SHADE, WHITE, Pen, Point, faded
from game.ui.rect import Rect

BUTTON, ROW = (320.0, 44.0), (500.0, 34.0)  # a plain item, and one with a value
MOST_IN_A_COLUMN = 11
VALUE_WIDTH = 210.0


class Item(NamedTuple):
    label: str
    choose: Callable[[], None]
    value: Callable[[], str] | None = None
    adjust: Callable[[int], None] | None = None  # by -1 or 1
    note: str = ""
    aside: Callable[[], str] | None = None  # in small letters, between the label and the value


class Page(NamedTuple):
    title: str
    items: Sequence[Item]
    lines: Sequence[str] = ()
    parent: Page | None = None


class Menu:
    def __init__(self) -> None:
        self.page: Page | None = None
        self.note = ""  # in place of the chosen item's
        self.buttons: list[Rect] = []  # in pixels, as last drawn
        self._chosen = 0

    @property
    def is_open(self) -> bool:
        return self.page is not None

    def show(self, page: Page | None) -> None:
        labels = [item.label for item in page.items] if page else []
        self._chosen = labels.index(self.page.title) if self.page and self.page.title in labels else 0
        self.page, self.buttons, self.note = page, [], ""

    def move(self, steps: int) -> None:
        if self.page:
            self._chosen, self.note = (self._chosen + steps) % len(self.page.items), ""

    def adjust(self, way: int) -> None:
        if self.page and (adjust := self.page.items[self._chosen].adjust):
            adjust(way)
        elif self.page and len(self.page.items) > MOST_IN_A_COLUMN:
            self.move(way * _rows(self.page))

    def choose(self) -> None:
        if self.page:
            self.page.items[self._chosen].choose()

    def point_at(self, pixel: Point) -> bool:
        """False if no item is there."""
        for index, button in enumerate(self.buttons):
            if button.holds(Rect(*pixel, 0, 0)):
                self._chosen = index
                return True
        return False

    def click(self, pixel: Point) -> None:
        if self.page and self.point_at(pixel):
            button = self.buttons[self._chosen]
            on_the_left = pixel[0] < button.right - button.width * VALUE_WIDTH / ROW[0] / 2
            self.adjust(-1) if self.page.items[self._chosen].adjust and on_the_left else self.choose()

    def draw(self, pen: Pen, text_size: float) -> None:
        page = self.page
        if page is None:
            return
        has_values, rows = any(item.value for item in page.items), _rows(page)
        (width, height), gap = ROW if has_values else BUTTON, 4.0 if has_values else 8.0
        columns = -(-len(page.items) // rows)
        across, down = columns * (width + 16) - 16, 72 + 34 * len(page.lines) + rows * (height + gap) + 56
        pen = pen.zoomed(text_size, max(across, 640) + 32, down + 16)
        middle, top = pen.width / 2, (pen.height - down) / 2
        pen.box((0, 0), (pen.width, pen.height), faded(SHADE, 0.8 if has_values else 0.62), rounding=0.0)
        pen.text((middle, top), page.title, 48, GOLD, "bold", align=0.5)
        for index, line in enumerate(page.lines):
            pen.text((middle, top + 64 + 34 * index), line, 22, WHITE, align=0.5)
        top, self.buttons = top + 72 + 34 * len(page.lines), []
        for index, item in enumerate(page.items):
            column, row = divmod(index, rows)
            rect = Rect(middle - across / 2 + column * (width + 16), top + row * (height + gap), width, height)
            _draw_item(pen, rect, item, index == self._chosen)
            self.buttons.append(Rect(*(side * pen.scale for side in rect)))
        note = self.note or page.items[self._chosen].note
        pen.text((middle, top + rows * (height + gap) + 8), note, 19, GOLD if self.note else DIM, align=0.5, wrap=640)


def _rows(page: Page) -> int:
    return len(page.items) if len(page.items) <= MOST_IN_A_COLUMN else (len(page.items) + 1) // 2


def _draw_item(pen: Pen, rect: Rect, item: Item, chosen: bool) -> None:
    pen.box(rect[:2], rect[2:], GOLD if chosen else (0.08, 0.07, 0.07, 0.85))
    colour, y = INK if chosen else WHITE, rect.y + (rect.height - 21) / 2
    if item.value is None:
        pen.text((rect.centre[0], y), item.label, 21, colour, "bold", 0.5)
        return
    pen.text((rect.x + 14, y), item.label, 21, colour)
    if item.aside:
        room = rect.width - VALUE_WIDTH - pen.measure(item.label, 21)[0] - 30
        aside = _shortened(item.aside(), lambda text: pen.measure(text, 16)[0] <= room)
        pen.text((rect.right - VALUE_WIDTH - 4, y + 4), aside, 16, INK if chosen else DIM, align=1.0)
    value = _shortened(item.value(), lambda text: pen.measure(text, 21, "bold")[0] <= VALUE_WIDTH - 50)
    pen.text((rect.right - VALUE_WIDTH / 2, y), value, 21, colour, "bold", 0.5)
    if item.adjust:
        pen.text((rect.right - VALUE_WIDTH + 8, y), "‹", 21, colour, "bold")
        pen.text((rect.right - 10, y), "›", 21, colour, "bold", 1.0)


def _shortened(text: str, fits: Callable[[str], bool]) -> str:
    while len(text) > 2 and not fits(text):
        text = text[: min(len(text), 40) - 2] + "…"
    return text
