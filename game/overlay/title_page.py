"""Draws the title over the fly-through: the level's name, its premise and a row of buttons."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from game.ui.pen import DIM, GOLD, INK, WHITE, Pen, Point, faded
from game.ui.rect import Rect, Size

# Sizes, in the pen's units.
LEAST_ROOM = Size(1080.0, 560.0)
BUTTON = Size(196.0, 84.0)
GAP = 14
NAME_TEXT = 84
PREMISE_TEXT = 27
BAND_HEIGHT = 176
BUTTON_COLOUR = (0.08, 0.07, 0.07, 0.82)


class TitleButton(NamedTuple):
    """One choice on the title page. The movement keys start play, so each button has a key of its own."""

    label: str
    key: str  # as it is shown, or "" if only the mouse can choose it
    choose: Callable[[], None] | None  # None if it is not available
    note: str = ""  # shown below the buttons while this one is selected


class TitlePage:
    """The text and the buttons of the title, and which button is selected."""

    def __init__(self, name: str, premise: str, buttons: Sequence[TitleButton], selected: int) -> None:
        self.name = name
        self.premise = premise
        self.buttons = buttons
        self.rects: list[Rect] = []  # where each button was last drawn, in pixels
        self._selected = selected

    def point_at(self, pixel: Point) -> bool:
        """Select the button at this pixel. Return False if there is none."""
        for index, rect in enumerate(self.rects):
            if rect.holds_point(pixel):
                self._selected = index
                return True
        return False

    def click(self, pixel: Point) -> None:
        """Choose the button at this pixel, if there is one and it is available."""
        if self.point_at(pixel):
            choose = self.buttons[self._selected].choose
            if choose:
                choose()

    def draw(self, pen: Pen, text_size: float) -> None:
        """Draw the page. `text_size` is the user's scale factor."""
        pen = pen.zoomed(text_size, *LEAST_ROOM)
        middle = pen.width / 2
        top = 0.09 * pen.height
        pen.box((0, top), (pen.width, BAND_HEIGHT), faded(INK, 0.66), rounding=0.0)
        for y in (top, top + BAND_HEIGHT):
            pen.line((0, y), (pen.width, y), faded(GOLD, 0.8), thickness=2)
        pen.text((middle, top + 18), self.name, NAME_TEXT, GOLD, "bold", align=0.5)
        pen.text((middle, top + 122), self.premise, PREMISE_TEXT, WHITE, "italic", align=0.5)

        step = BUTTON.width + GAP
        left = middle - (step * len(self.buttons) - GAP) / 2
        top = pen.height - 180
        self.rects = []
        for index, button in enumerate(self.buttons):
            rect = Rect(left + index * step, top, *BUTTON)
            _draw_button(pen, rect, button, is_selected=index == self._selected)
            self.rects.append(Rect(*(length * pen.scale for length in rect)))

        note = self.buttons[self._selected].note
        width = pen.measure(note, 19).width
        pen.box((middle - width / 2 - 12, top + BUTTON.height + 12), (width + 24, 33), BUTTON_COLOUR)
        pen.text((middle, top + BUTTON.height + 19), note, 19, WHITE, align=0.5)


def _draw_button(pen: Pen, rect: Rect, button: TitleButton, is_selected: bool) -> None:
    middle, _ = rect.centre
    if button.choose is None:
        pen.box(rect.top_left, rect.size, faded(BUTTON_COLOUR, 0.6))
        pen.text((middle, rect.y + 28), button.label, 28, faded(DIM, 0.55), "bold", align=0.5)
        return
    pen.box(rect.top_left, rect.size, GOLD if is_selected else BUTTON_COLOUR)
    pen.text((middle, rect.y + 12), button.label, 28, INK if is_selected else WHITE, "bold", align=0.5)
    if button.key:
        pen.keycap((middle - pen.keycap_width(button.key, 17) / 2, rect.y + 50), button.key, 17)
