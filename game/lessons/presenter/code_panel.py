"""Drawing source code, with its marked lines highlighted."""

from __future__ import annotations

from game.lessons.kit.source import Code, SourceLine, coloured
from game.ui.brush import Brush
from game.ui.rect import Rect

SIZE = 0.9  # of the code, as a multiple of the ordinary text height
ROW = 1.1  # the least distance between lines, as a multiple of the code's height
WIDEST_ROW = 1.3  # and the greatest
GUTTER = 6  # characters at the left, for the line numbers

# These are in screen units.
PADDING = 6.0
LARGEST_EM = 26.0  # the panel does not grow for text that is larger than this
SMALLEST_READABLE = 12
SMALLEST_DRAWN = 4


def code_height(brush: Brush, lines: list[SourceLine]) -> float:
    """Return the height of a panel that holds a title and these lines."""
    return (len(lines) + 1) * ROW * SIZE * min(brush.em, LARGEST_EM) + 2 * PADDING


def draw_code(brush: Brush, rect: Rect, code: Code, lines: list[SourceLine], largest: float = SIZE) -> None:
    """Draw a title and some lines of `code`, as large as fits, up to `largest` times the ordinary text height."""
    brush.complaints += [f"{code.place} has no line with {mark!r}" for mark in code.missing_marks()]
    brush.backdrop(rect, "panel")
    rect = rect.inset(PADDING)

    text_height = _fitting_height(brush, rect, lines, largest)
    if text_height < SMALLEST_READABLE:
        brush.complaints.append(f"{code.place} is too long or too wide to read")
    brush.note_size(code.place, text_height)

    row_height = min(rect.height / (len(lines) + 1), WIDEST_ROW * text_height)
    title_rect, rect = rect.cut_top(row_height)
    warning = "     {red:Wrong on purpose}" if code.is_wrong else ""
    brush.write(title_rect.inset(6, 0), code.place + warning, 0.75, "dim", "bold")
    for line in lines:
        row, rect = rect.cut_top(row_height)
        _draw_line(brush, row, line, text_height)


def _fitting_height(brush: Brush, rect: Rect, lines: list[SourceLine], largest: float) -> float:
    columns = max(len(line.text) for line in lines) + GUTTER
    height = min(largest * brush.em, rect.height / (len(lines) + 1) / ROW)
    while _character_width(brush, height) * columns > rect.width and height > SMALLEST_DRAWN:
        height = brush.a_pixel_less(height)
    return height


def _character_width(brush: Brush, text_height: float) -> float:
    sample = "0" * 20  # many characters, so that rounding to whole pixels matters less
    width, _ = brush.pen.measure(sample, text_height, "mono")
    return width / len(sample)


def _draw_line(brush: Brush, row: Rect, line: SourceLine, text_height: float) -> None:
    character_width = _character_width(brush, text_height)
    _, middle = row.centre
    top = middle - text_height / 2
    if line.marked:
        brush.fill(row, "accent", 0.16, rounding=2)
        pointer = [
            (row.x, top + 0.15 * text_height),
            (row.x + character_width, top + text_height / 2),
            (row.x, top + 0.85 * text_height),
        ]
        brush.pen.polygon(pointer, brush.theme["accent"])

    number_right = row.x + (GUTTER - 1.5) * character_width
    brush.pen.text((number_right, top), str(line.number), text_height, brush.theme["dim"], "mono", 1)
    for run in coloured(line.text.replace("⁻", "¯")):  # this font draws ⁻ too low
        left = row.x + (GUTTER + run.column) * character_width
        brush.pen.text((left, top), run.text, text_height, brush.theme[run.colour], "mono")
