"""Draws tables, matrices and meters."""

from __future__ import annotations

from game.ui.brush import ORDINARY_TEXT, Brush
from game.ui.cards import Meter, Table, number
from game.ui.rect import Rect
from game.ui.theme import Ink

# As multiples of the text height.
ROW_HEIGHT = 1.12
COLUMN_GAP = 0.45
HEADING_TEXT = 0.9
METER_VALUE_WIDTH = 3.2

BRACKET_TIP = 7  # in the pen's units
_DIGITS_TO_ZEROS = str.maketrans("123456789", "0" * 9)


def table_height(brush: Brush, card: Table) -> float:
    """Return the height that the table needs, in the pen's units."""
    rows = len(card.rows)
    if card.header:
        rows += 1
    if card.title:
        rows += 1
    return ROW_HEIGHT * brush.em * rows


def draw_table(brush: Brush, rect: Rect, card: Table) -> None:
    """Draw a table that fills `rect`. Cells are aligned right, except for a first column of row names."""
    if card.title:
        title, rect = rect.cut_top(ROW_HEIGHT * brush.em)
        brush.write(title, card.title, HEADING_TEXT, "dim", "bold")
    if card.brackets:
        _draw_brackets(brush, rect, card)
        rect = rect.inset(12, 0)
    rows = _cell_texts(card)
    if not rows:
        return

    widths = _column_widths(brush, rows)
    stretch = rect.width / sum(widths)
    has_row_names = all(isinstance(row[0], str) for row in card.rows) and not card.brackets
    for index, (row, line) in enumerate(zip(rows, rect.grid(1, len(rows)), strict=True)):
        is_header = index == 0 and bool(card.header)
        size = min(1.0, stretch) * (HEADING_TEXT if is_header else 1.0)
        default_colour: Ink = "dim" if is_header else "text"
        for column, text in enumerate(row):
            cell, line = line.cut_left(widths[column] * stretch)
            colour = card.colours[column] if column < len(card.colours) else default_colour
            align = 0 if has_row_names and column == 0 else 1
            brush.write(cell, text, size, colour, align=align)


def _draw_brackets(brush: Brush, rect: Rect, card: Table) -> None:
    header_height = ROW_HEIGHT * brush.em if card.header else 0.0
    top = rect.y + header_height + 1
    bottom = rect.bottom - 1
    for edge, tip in ((rect.x + 1, BRACKET_TIP), (rect.right - 1, -BRACKET_TIP)):
        brush.stroke([(edge + tip, top), (edge, top), (edge, bottom), (edge + tip, bottom)], "dim")


def _cell_texts(card: Table) -> list[list[str]]:
    """Return the header and the rows as text."""
    rows = [list(card.header)] if card.header else []
    for row in card.rows:
        rows.append([cell if isinstance(cell, str) else number(cell, card.places) for cell in row])
    return rows


def _column_widths(brush: Brush, rows: list[list[str]]) -> list[float]:
    widths = [0.0] * max(len(row) for row in rows)
    for row in rows:
        for column, text in enumerate(row):
            # Measure every number as if it were negative and all zeros, so that columns stay still as values change.
            sample = text.translate(_DIGITS_TO_ZEROS)
            if sample.startswith("0"):
                sample = "−" + sample
            # Always measure at the ordinary size, so that rounding to pixels does not vary with `em`.
            width_in_ems = brush.measure(sample, ORDINARY_TEXT / brush.em).width / ORDINARY_TEXT
            widths[column] = max(widths[column], (width_in_ems + COLUMN_GAP) * brush.em)
    return widths


def draw_meter(brush: Brush, rect: Rect, card: Meter, label_width: float) -> None:
    """Draw a meter's label, bar and value in one row. `label_width` lets several meters line up."""
    label, rect = rect.cut_left(min(label_width, 0.45 * rect.width), 8)
    value, bar = rect.cut_right(METER_VALUE_WIDTH * brush.em, 6)
    brush.write(label, card.label, 1.0, card.colour, "bold")
    brush.write(value, card.text or number(card.value), align=1)
    bar = bar.inset(0, 0.2 * bar.height)

    def x_of(amount: float) -> float:
        fraction = (amount - card.low) / (card.high - card.low)
        return bar.x + bar.width * min(1.0, max(0.0, fraction))

    zero = x_of(0)
    end = x_of(card.value)
    brush.fill(bar, "faint", 0.5, rounding=2)
    brush.fill(Rect(min(zero, end), bar.y, abs(end - zero), bar.height), card.colour, rounding=2)
    brush.stroke([(zero, bar.y - 2), (zero, bar.bottom + 2)], "text", 1.5)
