"""The pause menu, the page of controls and the ending. Keys, a gamepad and the mouse all work it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from game.ui.pen import DIM, GOLD, INK, SHADE, WHITE, Pen, Point, faded

ITEM_SIZE = (300.0, 44.0)
TABLE_ROW = 27.0


class Item(NamedTuple):
    label: str
    choose: Callable[[], None]


class Page(NamedTuple):
    title: str
    items: Sequence[Item]
    lines: Sequence[str] = ()
    table: Sequence[tuple[str, str, str]] = ()  # what, its key, its gamepad button


class Menu:
    def __init__(self) -> None:
        self.page: Page | None = None
        self._chosen = 0
        self._buttons: list[tuple[float, float, float, float]] = []  # left, top, right and bottom pixels, as last drawn

    @property
    def is_open(self) -> bool:
        return self.page is not None

    def show(self, page: Page | None) -> None:
        if not (page and self.page and page.title == self.page.title):
            self._chosen, self._buttons = 0, []
        self.page = page

    def move(self, steps: int) -> None:
        if self.page:
            self._chosen = (self._chosen + steps) % len(self.page.items)

    def choose(self) -> None:
        if self.page:
            self.page.items[self._chosen].choose()

    def point_at(self, pixel: Point) -> bool:
        """False if no item is there."""
        for index, (left, top, right, bottom) in enumerate(self._buttons):
            if left <= pixel[0] <= right and top <= pixel[1] <= bottom:
                self._chosen = index
                return True
        return False

    def click(self, pixel: Point) -> None:
        if self.point_at(pixel):
            self.choose()

    def draw(self, pen: Pen) -> None:
        page = self.page
        if page is None:
            return
        table_rows = (len(page.table) + 1) // 2
        height = 80 + 34 * len(page.lines) + TABLE_ROW * table_rows + 16 + 52 * len(page.items)
        middle, top = pen.width / 2, (pen.height - height) / 2
        pen.box((0, 0), (pen.width, pen.height), faded(SHADE, 0.82 if page.table else 0.66), rounding=0.0)
        pen.text((middle, top), page.title, 48, GOLD, "bold", align=0.5)
        top += 72
        for line in page.lines:
            pen.text((middle, top), line, 24, WHITE, align=0.5)
            top += 34
        for index, (what, key, button) in enumerate(page.table):
            left, y = middle - 520 + 540 * (index // table_rows), top + TABLE_ROW * (index % table_rows)
            pen.text((left, y + 2), what, 18)
            pen.keycap((left + 230, y), key)
            pen.text((left + 385, y + 3), button, 16, DIM)
        self._draw_items(pen, page.items, top + TABLE_ROW * table_rows + 24)

    def _draw_items(self, pen: Pen, items: Sequence[Item], top: float) -> None:
        (width, height), scale = ITEM_SIZE, pen.scale
        left, self._buttons = (pen.width - width) / 2, []
        for index, item in enumerate(items):
            y, chosen = top + 52 * index, index == self._chosen
            pen.box((left, y), ITEM_SIZE, GOLD if chosen else faded(WHITE, 0.13))
            pen.text((pen.width / 2, y + (height - 22) / 2), item.label, 22, INK if chosen else WHITE, "bold", 0.5)
            self._buttons.append((left * scale, y * scale, (left + width) * scale, (y + height) * scale))
