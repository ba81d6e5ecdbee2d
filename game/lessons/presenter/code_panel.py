"""Source code on the screen, with the lines at work highlighted."""

from __future__ import annotations

from game.lessons.kit.source import Code, SourceLine, coloured
from game.ui.brush import Brush
from game.ui.rect import Rect

SIZE, ROW, PADDING, GUTTER = 0.9, 1.1, 6.0, 6  # the gutter is in characters


def code_height(brush: Brush, lines: list[SourceLine]) -> float:
    return (len(lines) + 1) * ROW * SIZE * min(brush.em, 26.0) + 2 * PADDING


def draw_code(brush: Brush, rect: Rect, code: Code, lines: list[SourceLine], largest: float = SIZE) -> None:
    brush.complaints += [f"{code.place} has no line with {mark!r}" for mark in code.missing_marks()]
    brush.backdrop(rect, "panel")
    rect = rect.inset(PADDING)
    columns = max(len(line.text) for line in lines) + GUTTER
    tall = min(largest * brush.em, rect.height / (len(lines) + 1) / ROW)
    while (letter := brush.pen.measure("0" * 20, tall, "mono")[0] / 20) * columns > rect.width and tall > 4:
        tall = brush.a_pixel_less(tall)
    if tall < 12:
        brush.complaints.append(f"{code.place} is too long or too wide to read")
    brush.note_size(code.place, tall)
    pitch = min(rect.height / (len(lines) + 1), 1.3 * tall)
    title, rect = rect.cut_top(pitch)
    warning = "     {red:Wrong on purpose}" if code.is_wrong else ""
    brush.write(title.inset(6, 0), code.place + warning, 0.75, "dim", "bold")
    for line in lines:
        row, rect = rect.cut_top(pitch)
        top = row.centre[1] - tall / 2
        if line.marked:
            brush.fill(row, "accent", 0.16, rounding=2)
            corners = [(row.x, top + 0.15 * tall), (row.x + letter, top + tall / 2), (row.x, top + 0.85 * tall)]
            brush.pen.polygon(corners, brush.theme["accent"])
        brush.pen.text((row.x + (GUTTER - 1.5) * letter, top), str(line.number), tall, brush.theme["dim"], "mono", 1)
        for column, text, colour in coloured(line.text.replace("⁻", "¯")):  # the font's own ⁻ sits too low
            brush.pen.text((row.x + (GUTTER + column) * letter, top), text, tall, brush.theme[colour], "mono")
