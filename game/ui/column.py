"""A panel of cards, one under another, with the text made smaller if they would not otherwise fit."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from game.ui import widgets
from game.ui.brush import Brush
from game.ui.cards import Ballot, Buttons, Card, Field, Meter, Note, Plot, Slider, Table, Toggle
from game.ui.plots import draw_plot
from game.ui.rect import Rect
from game.ui.tables import draw_meter, draw_table, table_height

PADDING = 12.0
GAP, FIELD, HINT, PLOT = 0.36, 1.35, 0.85, 8.0  # in text heights


class Column:
    """Keep one from frame to frame: it remembers what is being typed."""

    def __init__(self, name: str = "column") -> None:
        self._name = name
        self._drafts: dict[str, str] = {}
        self.hints: dict[str, str] = {}  # by the label of each field that holds nonsense

    def height(self, brush: Brush, width: float, cards: Sequence[Card]) -> float:
        """What the cards need at the brush's size of text."""
        heights = [self._height(brush, width - 2 * PADDING, card) for card in cards]
        return sum(heights) + GAP * brush.em * (len(cards) - 1) + 2 * PADDING

    def fitting_em(self, brush: Brush, rect: Rect, cards: Sequence[Card], wanted: float) -> float:
        """The largest size of text, up to `wanted`, at which the cards fit."""
        brush = copy.copy(brush)
        brush.em = wanted
        while self.height(brush, rect.width, cards) > rect.height and brush.em > 6:
            brush.em = brush.a_pixel_less(brush.em)
        return brush.em

    def draw(
        self, brush: Brush, rect: Rect, cards: Sequence[Card], opacity: float = 1.0, grow: float = 1.0
    ) -> dict[str, Any]:
        """Returns the new value of each control that the user changed, by its label.

        Where there is room, text is up to `grow` times its usual size.
        """
        em = brush.em
        brush.em = self.fitting_em(brush, rect, cards, em * grow)
        places, changes = self._places(brush, rect, cards), {}
        labels = [card.label for card in cards if isinstance(card, Meter | Field)]  # the widest sets the others' width
        brush.part(rect, (places, labels, brush.em), lambda: brush.backdrop(rect, "panel", opacity))
        with brush.region(self._name, rect):
            for card, place in zip(cards, places, strict=True):
                is_control = not isinstance(card, Note | Table | Plot | Meter)
                patch = place.inset(-PADDING / 2, -0.45 * GAP * brush.em)
                draw = partial(self._draw, brush, place, card, cards)
                value = brush.part(patch, _snapshot(card), draw, "panel", takes_mouse=is_control)
                if value is not None and not isinstance(card, Note | Table | Plot):
                    changes[card.label] = value
        brush.em = em
        if changes:  # the fields describe the new state, so nonsense left in one gives way
            self._drafts.clear()
            self.hints.clear()
        return changes

    def _places(self, brush: Brush, rect: Rect, cards: Sequence[Card]) -> list[Rect]:
        """Plots share the room that is spare."""
        room, gap, places = rect.inset(PADDING), GAP * brush.em, []
        heights = [self._height(brush, room.width, card) for card in cards]
        plots = sum(isinstance(card, Plot) for card in cards)
        spare = min((room.height - sum(heights) - gap * (len(cards) - 1)) / max(1, plots), 0.5 * rect.width)
        for card, height in zip(cards, heights, strict=True):
            place, room = room.cut_top(height + (spare if isinstance(card, Plot) else 0.0), gap)
            places.append(place)
        return places

    def _height(self, brush: Brush, width: float, card: Card) -> float:
        match card:
            case Note():
                return brush.measure(card.text, card.size, wrap=width)[1]
            case Table():
                return table_height(brush, card)
            case Plot():
                return PLOT * brush.em
            case Slider():
                return 1.9 * brush.em
            case Buttons():
                return 1.45 * brush.em * widgets.button_grid(brush, width, card)[1]
            case Ballot():
                return sum(widgets.ballot_heights(brush, width, card))
            case Field():
                hint = self.hints.get(card.label)
                return FIELD * brush.em + (brush.measure(hint, HINT, wrap=width)[1] + 4 if hint else 0.0)
            case Toggle():
                return 1.2 * brush.em
            case Meter():
                return 1.05 * brush.em

    def _draw(self, brush: Brush, rect: Rect, card: Card, cards: Sequence[Card]) -> object:
        match card:
            case Note():
                brush.write(rect, card.text, card.size, card.colour, wrap=True)
            case Table():
                draw_table(brush, rect, card)
            case Meter():
                widest = max(brush.measure(each.label, font="bold")[0] for each in cards if isinstance(each, Meter))
                draw_meter(brush, rect, card, widest)
            case Plot():
                draw_plot(brush, rect, card)
            case Slider():
                return widgets.slider(brush, rect, card)
            case Toggle():
                return widgets.toggle(brush, rect, card)
            case Buttons():
                return widgets.buttons(brush, rect, card)
            case Ballot():
                return widgets.ballot(brush, rect, card)
            case Field():
                widest = max(brush.measure(each.label, 0.9)[0] for each in cards if isinstance(each, Field))
                return self._field(brush, rect, card, widest)
        return None

    def _field(self, brush: Brush, rect: Rect, card: Field, label_width: float) -> object:
        row, below = rect.cut_top(FIELD * brush.em, 4)
        label, box = row.cut_left(min(label_width, 0.4 * row.width), 8)
        brush.write(label, card.label, 0.9)
        brush.write(below, self.hints.get(card.label, ""), HINT, "red", wrap=True)
        shown = self._drafts.get(card.label, card.text)
        text, finished = widgets.text_box(brush, box, card, shown)
        if widgets.is_being_edited() or text != shown:
            self._drafts[card.label] = text
        elif not finished and card.label not in self.hints:
            self._drafts.pop(card.label, None)
        if finished and text == card.text:
            self.hints.pop(card.label, None)
        elif finished:
            try:
                return card.parse(text)
            except ValueError as error:
                self._drafts[card.label], self.hints[card.label] = text, str(error)
        return None


def _snapshot(card: Card) -> object:
    """Equal for two cards that look the same. A copy, since a step may go on adding to a list that it has shown."""
    match card:
        case Plot():
            curves = [(c.label, c.colour, np.array([c.xs, c.ys], float).tobytes()) for c in card.curves]
            return card._replace(curves=()), curves
        case Table():
            return repr(card._replace(rows=[tuple(row) for row in card.rows]))
        case Field():
            return object()  # it has drafts and hints of its own
    return repr(card)
