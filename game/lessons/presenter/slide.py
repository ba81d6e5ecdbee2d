"""Laying out one step: its words above, its scenes and cards in the middle, and its formula and code below."""

from __future__ import annotations

from game.lessons.kit.course import Course
from game.lessons.kit.show import Show
from game.lessons.presenter.code_panel import code_height, draw_code
from game.lessons.presenter.viewport import Viewport
from game.render.diagrams import Diagrams
from game.ui.brush import Brush
from game.ui.cards import Ballot, Card, Note, Plot
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.widgets import LETTERS

GAP = 8.0
HEADING, CAPTION, FORMULA = 1.55, 1.08, 1.3  # in text heights
CODE_LINES = 2
BALLOT = "Your answer"
MOST_BESIDE_A_BALLOT = 5  # with more cards than this, a reveal repeats the right choice only
ROOM_FOR_A_PLOT = 4  # in cards


class Slide:
    """Make a new one for each step, so that nothing half typed or half dragged is carried over."""

    def __init__(self) -> None:
        self.column = Column()
        self._grabbed: str | None = None

    def draw(self, brush: Brush, rect: Rect, diagrams: Diagrams, course: Course, show: Show, all_code: bool) -> None:
        rect = _draw_words(brush, rect, course, show)
        if all_code and show.code:
            draw_code(brush, rect, show.code, show.code.lines(), largest=1.4)
            return
        if show.code and show.revealed:
            lines = show.code.excerpt(CODE_LINES)
            strip, rect = rect.cut_bottom(code_height(brush, lines), GAP)
            draw_code(brush, strip, show.code, lines)
        if show.formula and show.revealed and not show.scenes:
            rect = _draw_formula(brush, rect, show.formula)
        if cards := _cards(course, show):
            width = min(17.5 * max(brush.em, 21.0), 0.42 * rect.width) if show.scenes else rect.width
            side, rect = rect.cut_right(width, GAP)
            changes = self.column.draw(brush, side, cards, grow=_growth(brush, side, show))
            course.picked = changes.pop(BALLOT, course.picked)
            course.values.update(changes)
        if show.formula and show.revealed and show.scenes:
            rect = _draw_formula(brush, rect, show.formula)
        for number, (scene, cell) in enumerate(zip(show.scenes, _tiles(rect, len(show.scenes)), strict=False), 1):
            viewport = Viewport(brush, cell, scene, course.orbit)
            viewport.draw(diagrams)
            self._grabbed = viewport.follow_mouse(f"scene {number}", self._grabbed)


def _draw_words(brush: Brush, rect: Rect, course: Course, show: Show) -> Rect:
    """Returns the room that is left."""
    step, room = course.step, rect.height
    size = min(HEADING, 46 / brush.em)
    tall = size * brush.em if step.revealed else brush.measure(step.heading, size, "bold", rect.width)[1]
    heading, rect = rect.cut_top(tall + 2, 2)
    brush.write(heading, step.heading, size, "text" if step.revealed else "accent", "bold", wrap=not step.revealed)
    if not show.caption:
        return rect.cut_top(GAP)[1]
    caption, rect = rect.cut_top(min(brush.measure(show.caption, CAPTION, wrap=rect.width)[1], 0.14 * room), GAP + 2)
    brush.write(caption, show.caption, CAPTION, wrap=True)
    return rect


def _draw_formula(brush: Brush, rect: Rect, formula: str) -> Rect:
    band, rect = rect.cut_bottom(min(brush.measure(formula, FORMULA)[1] + 16, 0.25 * rect.height), GAP)
    brush.backdrop(band, "panel")
    brush.write(band.inset(12, 3), formula, FORMULA, align=0.5)
    return rect


def _cards(course: Course, show: Show) -> list[Card]:
    """While a question is open, the step's own cards are kept back, since they would give the answer away."""
    question = course.step.question
    if question is None or not question.choices:
        return show.cards if show.revealed else []
    if not show.revealed:
        return [Ballot(BALLOT, question.choices, course.picked)]
    if sum(ROOM_FOR_A_PLOT if isinstance(card, Plot) else 1 for card in show.cards) > MOST_BESIDE_A_BALLOT:
        answer = f"✓ {LETTERS[question.answer]}: {question.choices[question.answer]}"
        return [Note(answer, "green"), *show.cards]
    return [Ballot(BALLOT, question.choices, course.picked, question.answer), *show.cards]


def _growth(brush: Brush, side: Rect, show: Show) -> float:
    """Spare room goes to larger text, as far as the column's width allows. Plots want the room for themselves."""
    has_plot = show.revealed and any(isinstance(card, Plot) for card in show.cards)
    return 1.0 if has_plot else max(1.0, min(1.2 if show.revealed else 1.3, side.width / 12 / brush.em))


def _tiles(rect: Rect, count: int) -> list[Rect]:
    """The arrangement that leaves each scene the most room, with no gaps in it."""
    if count == 0:
        return []
    ways = [rect.grid(across, count // across, GAP / 2) for across in range(count, 0, -1) if count % across == 0]
    return max(ways, key=lambda cells: min(0.8 * cells[0].width, cells[0].height - 30))
