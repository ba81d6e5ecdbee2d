"""Draws a panel of cards, one below another, and shrinks the text if they do not fit."""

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

# In the pen's units.
PADDING = 12.0
SMALLEST_EM = 6
HINT_GAP = 4
LABEL_GAP = 8

# As multiples of the text height.
GAP = 0.36
BUTTON_HEIGHT = 1.45
FIELD_HEIGHT = 1.35
METER_HEIGHT = 1.05
PLOT_HEIGHT = 8.0
SLIDER_HEIGHT = 1.9
TOGGLE_HEIGHT = 1.2
HINT_TEXT = 0.85
LABEL_TEXT = 0.9


class Column:
    """A vertical panel of cards. Keep the same one from frame to frame, because it remembers what is being typed."""

    def __init__(self, name: str = "column") -> None:
        self._name = name
        self._drafts: dict[str, str] = {}  # text that has been typed but not accepted, by the field's label
        self.hints: dict[str, str] = {}  # the error message of each field that holds invalid text, by its label

    def height(self, brush: Brush, width: float, cards: Sequence[Card]) -> float:
        """Return the height that the cards need at the brush's text size, in the pen's units."""
        heights = [self._card_height(brush, width - 2 * PADDING, card) for card in cards]
        return sum(heights) + GAP * brush.em * (len(cards) - 1) + 2 * PADDING

    def fitting_em(self, brush: Brush, rect: Rect, cards: Sequence[Card], wanted: float) -> float:
        """Return the largest text height, up to `wanted`, at which the cards fit in `rect`."""
        brush = copy.copy(brush)
        brush.em = wanted
        while self.height(brush, rect.width, cards) > rect.height and brush.em > SMALLEST_EM:
            brush.em = brush.a_pixel_less(brush.em)
        return brush.em

    def draw(
        self, brush: Brush, rect: Rect, cards: Sequence[Card], opacity: float = 1.0, grow: float = 1.0
    ) -> dict[str, Any]:
        """Draw the cards, and return the new value of each control that the user changed, by its label.

        If there is room, the text is up to `grow` times its usual size.
        """
        usual_em = brush.em
        brush.em = self.fitting_em(brush, rect, cards, usual_em * grow)
        places = self._layout(brush, rect, cards)
        # The widest label sets the width of the others, so the whole panel is redrawn if any label changes.
        labels = [card.label for card in cards if isinstance(card, Meter | Field)]
        brush.part(rect, (places, labels, brush.em), lambda: brush.backdrop(rect, "panel", opacity))

        changes = {}
        with brush.region(self._name, rect):
            for card, place in zip(cards, places, strict=True):
                is_control = not isinstance(card, Note | Table | Plot | Meter)
                # A card may draw a little outside its place. Each takes just under half of the gap between cards.
                with_margin = place.inset(-PADDING / 2, -0.45 * GAP * brush.em)
                draw = partial(self._draw_card, brush, place, card, cards)
                value = brush.part(with_margin, _snapshot(card), draw, "panel", takes_mouse=is_control)
                if value is not None and not isinstance(card, Note | Table | Plot):
                    changes[card.label] = value
        brush.em = usual_em

        if changes:  # The fields must now show the new state, so discard any invalid text.
            self._drafts.clear()
            self.hints.clear()
        return changes

    def _layout(self, brush: Brush, rect: Rect, cards: Sequence[Card]) -> list[Rect]:
        """Return the rectangle of each card. Plots share any spare height, up to half of the panel's width each."""
        room = rect.inset(PADDING)
        gap = GAP * brush.em
        heights = [self._card_height(brush, room.width, card) for card in cards]
        spare_height = room.height - sum(heights) - gap * (len(cards) - 1)
        plots = [card for card in cards if isinstance(card, Plot)]
        extra_per_plot = min(spare_height / max(1, len(plots)), 0.5 * rect.width)

        places = []
        for card, height in zip(cards, heights, strict=True):
            if isinstance(card, Plot):
                height += extra_per_plot
            place, room = room.cut_top(height, gap)
            places.append(place)
        return places

    def _card_height(self, brush: Brush, width: float, card: Card) -> float:
        match card:
            case Note():
                return brush.measure(card.text, card.size, wrap=width).height
            case Table():
                return table_height(brush, card)
            case Plot():
                return PLOT_HEIGHT * brush.em
            case Slider():
                return SLIDER_HEIGHT * brush.em
            case Buttons():
                _, rows = widgets.button_grid(brush, width, card)
                return BUTTON_HEIGHT * brush.em * rows
            case Ballot():
                return sum(widgets.ballot_heights(brush, width, card))
            case Field():
                height = FIELD_HEIGHT * brush.em
                hint = self.hints.get(card.label)
                if hint:
                    height += brush.measure(hint, HINT_TEXT, wrap=width).height + HINT_GAP
                return height
            case Toggle():
                return TOGGLE_HEIGHT * brush.em
            case Meter():
                return METER_HEIGHT * brush.em

    def _draw_card(self, brush: Brush, rect: Rect, card: Card, cards: Sequence[Card]) -> object:
        """Draw one card. Return its new value if the user changed it, or else None."""
        match card:
            case Note():
                brush.write(rect, card.text, card.size, card.colour, wrap=True)
            case Table():
                draw_table(brush, rect, card)
            case Meter():
                widest = max(brush.measure(each.label, font="bold").width for each in cards if isinstance(each, Meter))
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
                widest = max(brush.measure(each.label, LABEL_TEXT).width for each in cards if isinstance(each, Field))
                return self._draw_field(brush, rect, card, widest)
        return None

    def _draw_field(self, brush: Brush, rect: Rect, card: Field, label_width: float) -> object:
        row, below = rect.cut_top(FIELD_HEIGHT * brush.em, HINT_GAP)
        label, box = row.cut_left(min(label_width, 0.4 * row.width), LABEL_GAP)
        brush.write(label, card.label, LABEL_TEXT)
        brush.write(below, self.hints.get(card.label, ""), HINT_TEXT, "red", wrap=True)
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
                self._drafts[card.label] = text
                self.hints[card.label] = str(error)
        return None


def _snapshot(card: Card) -> object:
    """Return a value that is equal for two cards that look the same.

    It is a copy, because a lesson may keep adding to a list that it has already shown.
    """
    match card:
        case Plot():
            curves = [
                (curve.label, curve.colour, np.array([curve.xs, curve.ys], float).tobytes()) for curve in card.curves
            ]
            return card._replace(curves=()), curves
        case Table():
            return repr(card._replace(rows=[tuple(row) for row in card.rows]))
        case Field():
            return object()  # Always redraw a field, because its draft and its hint are not part of the card.
    return repr(card)
