"""Where the parts of a step go, and how large their text is. A larger text size never makes any text smaller."""

from __future__ import annotations

import copy
import re
from typing import NamedTuple

from game.lessons.kit.course import Course
from game.lessons.kit.show import Show
from game.lessons.presenter.code_panel import code_height
from game.lessons.presenter.viewport import split
from game.ui.brush import ORDINARY_TEXT, Brush
from game.ui.cards import Ballot, Card, Note, Plot
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.widgets import LETTERS

GAP = 8.0
HEADING, CAPTION, FORMULA = 1.55, 1.08, 1.3  # in text heights
CODE_LINES = 2
COLUMN_WIDTH = 17.5 * ORDINARY_TEXT  # at any text size, since a wider one would squeeze the formula and the titles
BALLOT = "Your answer"
MOST_BESIDE_A_BALLOT = 5  # with more cards than this, a reveal repeats the right choice only
ROOM_FOR_A_PLOT = 4  # in cards
NOTCH = 0.1 * ORDINARY_TEXT
LEAST_PICTURE = 0.8  # of its size at ordinary text: the words may take no more from it


class Layout(NamedTuple):
    em: float  # of the heading, caption, formula and code, and the scenes' titles
    heading: Rect
    caption: Rect
    below: Rect  # all that is under the caption
    code: Rect | None
    formula: Rect | None
    formula_text: str
    side: Rect
    cells: list[Rect]


class Plan(NamedTuple):
    layout: Layout
    usual: Layout  # at the ordinary text size
    column_em: float


def plan(brush: Brush, rect: Rect, course: Course, show: Show) -> Plan:
    """From the ordinary size up, the words and the column take turns to grow a notch, while there is room."""
    column, usual = Column(), _lay_out(brush, ORDINARY_TEXT, rect, course, show)
    cards = cards_of(course, show, ORDINARY_TEXT)
    column_em = column.fitting_em(brush, usual.side, cards, _column_em(ORDINARY_TEXT, usual.side, show))
    if brush.em <= ORDINARY_TEXT:
        return Plan(_lay_out(brush, brush.em, rect, course, show, usual), usual, column_em * brush.em / ORDINARY_TEXT)
    layout, cards, em = usual, cards_of(course, show, brush.em), ORDINARY_TEXT
    least = [LEAST_PICTURE * each for each in _picture_sizes(usual, usual, show)]
    while em < brush.em:
        em = min(em + NOTCH, brush.em)
        larger = _lay_out(brush, em, rect, course, show, usual)
        pictures_fit = all(a >= b for a, b in zip(_picture_sizes(larger, usual, show), least, strict=True))
        if pictures_fit and column.fitting_em(brush, larger.side, cards, column_em) == column_em:
            layout = larger
        column_em = max(column_em, column.fitting_em(brush, layout.side, cards, _column_em(em, layout.side, show)))
    return Plan(layout, usual, column_em)


def cards_of(course: Course, show: Show, em: float) -> list[Card]:
    """While a question is open, the step's own cards are kept back, since they would give the answer away."""
    question = course.step.question
    if question is None or not question.choices:
        return show.cards if show.revealed else []
    if not show.revealed:
        return [Ballot(BALLOT, question.choices, course.picked)]
    room = MOST_BESIDE_A_BALLOT if em <= ORDINARY_TEXT else 0
    if sum(ROOM_FOR_A_PLOT if isinstance(card, Plot) else 1 for card in show.cards) > room:
        answer = f"✓ {LETTERS[question.answer]}: {question.choices[question.answer]}"
        return [Note(answer, "green", 1.05), *show.cards]
    return [Ballot(BALLOT, question.choices, course.picked, question.answer), *show.cards]


def heading_size(em: float) -> float:
    return min(HEADING, 46 / em)


def _lay_out(brush: Brush, em: float, rect: Rect, course: Course, show: Show, usual: Layout | None = None) -> Layout:
    brush, step, room = copy.copy(brush), course.step, rect.height
    brush.em = em
    size = heading_size(em)
    tall = size * em if step.revealed else brush.measure(step.heading, size, "bold", rect.width)[1]
    heading, rect = rect.cut_top(tall + 2, 2)
    tall = min(brush.measure(show.caption, CAPTION, wrap=rect.width)[1], 0.14 * room)
    caption, below = rect.cut_top(tall, GAP + 2) if show.caption else rect.cut_top(0.0, GAP)
    rect, code, formula, text = below, None, None, show.formula * show.revealed
    if show.code and show.revealed:
        code, rect = rect.cut_bottom(code_height(brush, show.code.excerpt(CODE_LINES)), GAP)
    side = rect
    if show.scenes and cards_of(course, show, em):
        side, rect = rect.cut_right(min(COLUMN_WIDTH, 0.42 * rect.width), GAP)
    if text:
        text, tall = _fit_formula(brush, text, rect.width - 24)
        formula, rect = rect.cut_bottom(min(tall + 16, 0.25 * rect.height), GAP)
    cells = _tiles(rect, len(show.scenes), usual)
    return Layout(em, heading, caption, below, code, formula, text, side if show.scenes else rect, cells)


def _fit_formula(brush: Brush, text: str, width: float) -> tuple[str, float]:
    """The text and its height. When large text is asked for, one too wide goes on two lines, at its widest gap."""
    gaps = re.findall(r" {2,}", text)
    too_wide = brush.measure(text, FORMULA)[0] > 1.3 * width
    if gaps and too_wide and brush.em > ORDINARY_TEXT and "\n" not in text:
        before, _, after = text.rpartition(max(gaps))
        if before.count("{") == before.count("}"):
            text = f"{before}\n{after}"
    across, down = brush.measure(text, FORMULA)
    return text, down if brush.em <= ORDINARY_TEXT else down * min(1.0, 1.05 * width / across)


def _column_em(em: float, side: Rect, show: Show) -> float:
    """Spare room goes to larger text, as far as the column's width allows. Plots want the room for themselves."""
    has_plot = show.revealed and any(isinstance(card, Plot) for card in show.cards)
    return min(side.width / 12, em * (1.0 if has_plot else 1.2 if show.revealed else 1.3))


def _picture_sizes(layout: Layout, usual: Layout, show: Show) -> list[float]:
    """A scene is framed across its shorter side."""
    scenes = zip(show.scenes, layout.cells, usual.cells, strict=True)
    return [min(split(cell, scene, layout.em, usual_cell)[1][2:]) for scene, cell, usual_cell in scenes]


def _tiles(rect: Rect, count: int, usual: Layout | None) -> list[Rect]:
    """The arrangement that leaves each scene the most room, with no gaps in it. It is the same at any text size."""
    if count == 0:
        return []
    options = [len({cell.x for cell in usual.cells})] if usual else range(count, 0, -1)
    ways = [rect.grid(across, count // across, GAP / 2) for across in options if count % across == 0]
    return max(ways, key=lambda cells: min(0.8 * cells[0].width, cells[0].height - 30))
