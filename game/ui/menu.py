"""A menu: a page of items in one or two columns, controlled by the keyboard, a gamepad or the mouse."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from game.ui.pen import DIM, GOLD, INK, SHADE, WHITE, Pen, Point, faded
from game.ui.rect import Rect, Size

MOST_IN_A_COLUMN = 11
LONGEST_SHORTENED = 40  # characters
ITEM_COLOUR = (0.08, 0.07, 0.07, 0.85)

# Sizes, in the pen's units.
BUTTON = Size(320.0, 44.0)  # an item on a page with no values
ROW = Size(500.0, 34.0)  # an item on a page with values
VALUE_WIDTH = 210.0
COLUMN_GAP = 16
MARGIN = 16
TITLE_HEIGHT = 72
LINE_HEIGHT = 34
NOTE_SIZE = Size(640, 56)
ITEM_TEXT = 21
ASIDE_TEXT = 16


class Item(NamedTuple):
    """One entry of a menu: a button, or a setting with a value."""

    label: str
    choose: Callable[[], None]  # called when the item is activated
    value: Callable[[], str] | None = None  # returns the value to show
    adjust: Callable[[int], None] | None = None  # changes the value. The argument is -1 for left or 1 for right.
    note: str = ""  # shown below the menu while the item is selected
    aside: Callable[[], str] | None = None  # returns small text to show between the label and the value


class Page(NamedTuple):
    """One screen of a menu."""

    title: str
    items: Sequence[Item]
    lines: Sequence[str] = ()  # text below the title
    parent: Page | None = None  # the page that Esc returns to


class Menu:
    """Shows one page at a time, and tracks which item is selected."""

    def __init__(self) -> None:
        self.page: Page | None = None
        self.note = ""  # a message that replaces the selected item's note
        self.buttons: list[Rect] = []  # where each item was last drawn, in pixels
        self._selected = 0

    @property
    def is_open(self) -> bool:
        return self.page is not None

    def show(self, page: Page | None) -> None:
        """Show a page, or close the menu with None. After going back, the item for the previous page is selected."""
        self._selected = 0
        if page and self.page:
            labels = [item.label for item in page.items]
            if self.page.title in labels:
                self._selected = labels.index(self.page.title)
        self.page = page
        self.buttons = []
        self.note = ""

    def move(self, steps: int) -> None:
        """Move the selection down by `steps` items, or up if it is negative. It wraps around at the ends."""
        if self.page:
            self._selected = (self._selected + steps) % len(self.page.items)
            self.note = ""

    def adjust(self, direction: int) -> None:
        """Handle left (-1) or right (1): change the selected item's value, or else move to the other column."""
        if self.page is None:
            return
        item = self.page.items[self._selected]
        if item.adjust:
            item.adjust(direction)
        elif len(self.page.items) > MOST_IN_A_COLUMN:
            self.move(direction * _row_count(self.page))

    def choose(self) -> None:
        """Activate the selected item."""
        if self.page:
            self.page.items[self._selected].choose()

    def point_at(self, pixel: Point) -> bool:
        """Select the item at this pixel. Return False if there is none."""
        for index, button in enumerate(self.buttons):
            if button.holds_point(pixel):
                self._selected = index
                return True
        return False

    def click(self, pixel: Point) -> None:
        """Activate the item at this pixel. A click to the left of the middle of a value decreases it."""
        if self.page is None or not self.point_at(pixel):
            return
        x, _ = pixel
        button = self.buttons[self._selected]
        middle_of_value = button.right - button.width * VALUE_WIDTH / ROW.width / 2
        if self.page.items[self._selected].adjust and x < middle_of_value:
            self.adjust(-1)
        else:
            self.choose()

    def draw(self, pen: Pen, text_size: float) -> None:
        """Darken the window and draw the page in its centre. `text_size` is the user's scale factor."""
        page = self.page
        if page is None:
            return
        has_values = any(item.value for item in page.items)
        item_size = ROW if has_values else BUTTON
        row_step = item_size.height + (4.0 if has_values else 8.0)
        column_step = item_size.width + COLUMN_GAP
        rows = _row_count(page)
        columns = math.ceil(len(page.items) / rows)
        heading_height = TITLE_HEIGHT + LINE_HEIGHT * len(page.lines)
        width = columns * column_step - COLUMN_GAP
        height = heading_height + rows * row_step + NOTE_SIZE.height

        pen = pen.zoomed(text_size, max(width, NOTE_SIZE.width) + 2 * MARGIN, height + MARGIN)
        middle = pen.width / 2
        top = (pen.height - height) / 2
        pen.box((0, 0), (pen.width, pen.height), faded(SHADE, 0.8 if has_values else 0.62), rounding=0.0)
        _draw_heading(pen, page, top)

        top += heading_height
        left = middle - width / 2
        self.buttons = []
        for index, item in enumerate(page.items):
            column, row = divmod(index, rows)
            rect = Rect(left + column * column_step, top + row * row_step, *item_size)
            _draw_item(pen, rect, item, is_selected=index == self._selected)
            self.buttons.append(Rect(*(length * pen.scale for length in rect)))

        note = self.note or page.items[self._selected].note
        note_colour = GOLD if self.note else DIM
        pen.text((middle, top + rows * row_step + 8), note, 19, note_colour, align=0.5, wrap=NOTE_SIZE.width)


def _row_count(page: Page) -> int:
    count = len(page.items)
    return count if count <= MOST_IN_A_COLUMN else math.ceil(count / 2)


def _draw_heading(pen: Pen, page: Page, top: float) -> None:
    middle = pen.width / 2
    pen.text((middle, top), page.title, 48, GOLD, "bold", align=0.5)
    for index, line in enumerate(page.lines):
        pen.text((middle, top + 64 + LINE_HEIGHT * index), line, 22, WHITE, align=0.5)


def _draw_item(pen: Pen, rect: Rect, item: Item, is_selected: bool) -> None:
    pen.box(rect.top_left, rect.size, GOLD if is_selected else ITEM_COLOUR)
    colour = INK if is_selected else WHITE
    y = rect.y + (rect.height - ITEM_TEXT) / 2
    if item.value is None:
        middle, _ = rect.centre
        pen.text((middle, y), item.label, ITEM_TEXT, colour, "bold", align=0.5)
        return

    pen.text((rect.x + 14, y), item.label, ITEM_TEXT, colour)
    value_left = rect.right - VALUE_WIDTH
    if item.aside:
        room = rect.width - VALUE_WIDTH - pen.measure(item.label, ITEM_TEXT).width - 30
        aside = _shorten(pen, item.aside(), ASIDE_TEXT, "plain", room)
        pen.text((value_left - 4, y + 4), aside, ASIDE_TEXT, INK if is_selected else DIM, align=1.0)
    value = _shorten(pen, item.value(), ITEM_TEXT, "bold", VALUE_WIDTH - 50)
    pen.text((rect.right - VALUE_WIDTH / 2, y), value, ITEM_TEXT, colour, "bold", align=0.5)
    if item.adjust:
        pen.text((value_left + 8, y), "‹", ITEM_TEXT, colour, "bold")
        pen.text((rect.right - 10, y), "›", ITEM_TEXT, colour, "bold", align=1.0)


def _shorten(pen: Pen, text: str, size: float, font: str, max_width: float) -> str:
    """Replace the end of the text by an ellipsis, one character at a time, until it fits."""
    while len(text) > 2 and pen.measure(text, size, font).width > max_width:
        length = min(len(text), LONGEST_SHORTENED)
        text = text[: length - 2] + "…"
    return text
