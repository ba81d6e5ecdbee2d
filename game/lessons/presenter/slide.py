"""Drawing one step: its words above, its scenes and cards in the middle, and its formula and code below."""

from __future__ import annotations

from game.lessons.kit.course import Course
from game.lessons.kit.lesson import Step
from game.lessons.kit.show import Show
from game.lessons.presenter.code_panel import draw_code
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


class Slide:
    """Make a new one for each step, so that nothing half typed or half dragged is carried over."""

    def __init__(self) -> None:
        self.column = Column()
        self._grabbed: str | None = None
        self._plans: dict[object, Plan] = {}

    def draw(self, brush: Brush, rect: Rect, diagrams: Diagrams, course: Course, show: Show, all_code: bool) -> None:
        layout, usual, column_em = self._plan(brush, rect, course, show)
        if all_code and show.code:  # the code is what matters here, so the words take no more room than usual
            _draw_words(brush, usual, course.step, show)
            draw_code(brush, usual.below, show.code, show.code.lines(), largest=1.4)
            return
        _draw_words(brush, layout, course.step, show)
        if show.code and layout.code:
            draw_code(brush, layout.code, show.code, show.code.excerpt(CODE_LINES))
        if layout.formula:
            brush.backdrop(layout.formula, "panel")
            brush.write(layout.formula.inset(12, 3), layout.formula_text, FORMULA * layout.em / brush.em, align=0.5)
        if cards := cards_of(course, show, brush.em):
            changes = self.column.draw(brush, layout.side, cards, grow=column_em / brush.em)
            course.picked = changes.pop(BALLOT, course.picked)
            course.values.update(changes)
        for number, (scene, cell, usual_cell) in enumerate(zip(show.scenes, layout.cells, usual.cells, strict=True), 1):
            viewport = Viewport(brush, cell, scene, course.orbit, layout.em, usual_cell)
            viewport.draw(diagrams)
            self._grabbed = viewport.follow_mouse(f"scene {number}", self._grabbed)

    def _plan(self, brush: Brush, rect: Rect, course: Course, show: Show) -> Plan:
        """Kept while only numbers change, or a note that wrapped for a moment would shake the whole slide."""
        code = show.code and len(show.code.excerpt(CODE_LINES))
        key = rect, brush.em, brush.pen.scale, show.caption, show.formula, code, len(show.cards), len(show.scenes)
        if key not in self._plans:
            self._plans = {key: plan(brush, rect, course, show)}
        return self._plans[key]


def _draw_words(brush: Brush, layout: Layout, step: Step, show: Show) -> None:
    scale = min(1.0, layout.em / brush.em)
    size = heading_size(scale * brush.em) * scale
    brush.write(
        layout.heading, step.heading, size, "text" if step.revealed else "accent", "bold", wrap=not step.revealed
    )
    brush.write(layout.caption, show.caption, CAPTION * scale, wrap=True)
