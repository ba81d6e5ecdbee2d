"""Numbers to be read: tables, matrices and meters."""

from __future__ import annotations

from game.ui.brush import ORDINARY_TEXT, Brush
from game.ui.cards import Meter, Table, number
from game.ui.rect import Rect

ROW = 1.12
_NOUGHTS = str.maketrans("123456789", "0" * 9)


def table_height(brush: Brush, card: Table) -> float:
    return ROW * brush.em * (len(card.rows) + bool(card.header) + bool(card.title))


def draw_table(brush: Brush, rect: Rect, card: Table) -> None:
    if card.title:
        title, rect = rect.cut_top(ROW * brush.em)
        brush.write(title, card.title, 0.9, "dim", "bold")
    if card.brackets:
        for edge, lip in ((rect.x + 1, 7), (rect.right - 1, -7)):
            top, bottom = rect.y + bool(card.header) * ROW * brush.em + 1, rect.bottom - 1
            brush.stroke([(edge + lip, top), (edge, top), (edge, bottom), (edge + lip, bottom)], "dim")
        rect = rect.inset(12, 0)
    rows = [list(card.header)] if card.header else []
    rows += [[cell if isinstance(cell, str) else number(cell, card.places) for cell in row] for row in card.rows]
    if not rows:
        return
    widths = [0.0] * max(map(len, rows))
    for row in rows:
        for column, cell in enumerate(row):
            steady = cell.translate(_NOUGHTS)  # or columns would shift as numbers change
            steady = "−" + steady if steady.startswith("0") else steady
            width = brush.measure(steady, ORDINARY_TEXT / brush.em)[0] / ORDINARY_TEXT  # or rounding would vary with em
            widths[column] = max(widths[column], (width + 0.45) * brush.em)
    stretch = rect.width / sum(widths)
    named = all(isinstance(row[0], str) for row in card.rows) and not card.brackets
    for index, (row, line) in enumerate(zip(rows, rect.grid(1, len(rows)), strict=True)):
        is_header = index == 0 and bool(card.header)
        for column, cell in enumerate(row):
            place, line = line.cut_left(widths[column] * stretch)
            colour = card.colours[column] if column < len(card.colours) else "dim" if is_header else "text"
            size = min(1.0, stretch) * (0.9 if is_header else 1.0)
            brush.write(place, cell, size, colour, align=0 if named and column == 0 else 1)


def draw_meter(brush: Brush, rect: Rect, card: Meter, label_width: float) -> None:
    label, rect = rect.cut_left(min(label_width, 0.45 * rect.width), 8)
    value, bar = rect.cut_right(3.2 * brush.em, 6)
    brush.write(label, card.label, 1.0, card.colour, "bold")
    brush.write(value, card.text or number(card.value), align=1)
    bar = bar.inset(0, 0.2 * bar.height)
    zero, end = (
        bar.x + bar.width * min(1.0, max(0.0, (each - card.low) / (card.high - card.low))) for each in (0, card.value)
    )
    brush.fill(bar, "faint", 0.5, rounding=2)
    brush.fill(Rect(min(zero, end), bar.y, abs(end - zero), bar.height), card.colour, rounding=2)
    brush.stroke([(zero, bar.y - 2), (zero, bar.bottom + 2)], "text", 1.5)
