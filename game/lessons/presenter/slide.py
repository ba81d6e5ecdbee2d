"""Drawing one step: its words above, its scenes and cards in the middle, and its formula and code below."""

from __future__ import annotations

from functools import partial

from game.lessons.kit.course import Course
from game.lessons.kit.lesson import Step
from game.lessons.kit.show import Show
from game.lessons.kit.source import Code, SourceLine
from game.lessons.presenter.code_panel import SIZE, draw_code
from game.lessons.presenter.layout import (
    BALLOT,
    CAPTION,
    CODE_LINES,
    FORMULA,
    Layout,
    Plan,
    cards_of,
    heading_size,
    plan,
)
from game.lessons.presenter.viewport import Viewport
from game.render.diagrams import Diagrams
from game.ui.brush import Brush
from game.ui.column import Column
from game.ui.rect import Rect
from game.ui.theme import Ink


class Slide:
    """Make a new one for each step, so that nothing half typed or half dragged is carried over."""

    def __init__(self) -> None:
        self.column = Column()
        self._grabbed: str | None = None
        self._plans: dict[object, Plan] = {}

    def draw(self, brush: Brush, rect: Rect, diagrams: Diagrams, course: Course, show: Show, all_code: bool) -> None:
        layout, usual, column_em = self._plan(brush, rect, course, show)
        code, cards = show.code, cards_of(course, show, brush.em)
        bands = [(bool(scene.title), bool(scene.note)) for scene in show.scenes]
        shape = layout._replace(formula_text=""), usual.cells, bands, bool(cards), bool(all_code and code)
        brush.part(rect.inset(-4), shape, lambda: None, "page")  # when the parts move, they all start afresh
        if all_code and code:  # the code is what matters here, so the words take no more room than usual
            _draw_words(brush, usual, course.step, show)
            _draw_code(brush, usual.below, code, code.lines(), largest=1.4)
            return
        for number, (scene, cell, usual_cell) in enumerate(zip(show.scenes, layout.cells, usual.cells, strict=True), 1):
            viewport = Viewport(brush, cell, scene, course.orbit, layout.em, usual_cell)
            viewport.draw(diagrams)  # first, so that their pixels are filled while the rest is worked out
            self._grabbed = viewport.follow_mouse(f"scene {number}", self._grabbed)
        _draw_words(brush, layout, course.step, show)
        if code and layout.code:
            _draw_code(brush, layout.code, code, code.excerpt(CODE_LINES))
        if layout.formula:
            brush.part(layout.formula, layout.formula_text, partial(_draw_formula, brush, layout.formula, layout))
        if cards:
            changes = self.column.draw(brush, layout.side, cards, grow=column_em / brush.em)
            course.picked = changes.pop(BALLOT, course.picked)
            course.values.update(changes)

    def _plan(self, brush: Brush, rect: Rect, course: Course, show: Show) -> Plan:
        """Kept while only numbers change, or a note that wrapped for a moment would shake the whole slide."""
        code = show.code and len(show.code.excerpt(CODE_LINES))
        key = rect, brush.em, brush.pen.scale, show.caption, show.formula, code, len(show.cards), len(show.scenes)
        if key not in self._plans:
            self._plans = {key: plan(brush, rect, course, show)}
        return self._plans[key]


def _draw_words(brush: Brush, layout: Layout, step: Step, show: Show) -> None:
    def draw() -> None:
        scale = min(1.0, layout.em / brush.em)
        colour: Ink = "text" if step.revealed else "accent"
        size = heading_size(scale * brush.em) * scale
        brush.write(layout.heading, step.heading, size, colour, "bold", wrap=not step.revealed)
        brush.write(layout.caption, show.caption, CAPTION * scale, wrap=True)

    both = layout.heading._replace(height=layout.caption.bottom - layout.heading.y)
    brush.part(both.inset(-3), (step.heading, show.caption), draw, "page")


def _draw_code(brush: Brush, rect: Rect, code: Code, lines: list[SourceLine], largest: float = SIZE) -> None:
    brush.part(rect, (code.function, lines), partial(draw_code, brush, rect, code, lines, largest))


def _draw_formula(brush: Brush, rect: Rect, layout: Layout) -> None:
    brush.backdrop(rect, "panel")
    brush.write(rect.inset(12, 3), layout.formula_text, FORMULA * layout.em / brush.em, align=0.5)
