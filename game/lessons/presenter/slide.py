"""Drawing one step: its heading and caption above, its scenes and cards in the middle, its formula and code below."""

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
    FORMULA_MARGIN,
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

WHOLE_FUNCTION_SIZE = 1.4  # the largest text for a whole function, in ems


class Slide:
    """Draws one step. Make a new one for each step, so that no half-typed text or half-finished drag carries over."""

    def __init__(self) -> None:
        self.column = Column()
        self._dragged_handle: str | None = None
        self._plan: Plan | None = None
        self._plan_key: object = None  # everything that the plan depends on

    def draw(self, brush: Brush, rect: Rect, diagrams: Diagrams, course: Course, show: Show, all_code: bool) -> None:
        """Draw a frame, and apply the mouse to the course. With `all_code`, the whole function fills the slide."""
        layout, usual, column_em = self._current_plan(brush, rect, course, show)
        cards = cards_of(course, show, brush.em)
        whole_function = show.code if all_code else None

        # Clear the whole slide whenever its parts move.
        bands = [(bool(scene.title), bool(scene.note)) for scene in show.scenes]
        arrangement = (layout, usual.cells, bands, bool(cards), bool(whole_function))
        brush.part(rect.inset(-4), arrangement, lambda: None, "page")

        if whole_function:  # the heading and caption keep their usual size, to leave space for the code
            _draw_heading_and_caption(brush, usual, course.step, show)
            _draw_code(brush, usual.below, whole_function, whole_function.lines(), WHOLE_FUNCTION_SIZE)
            return

        # The scenes come first, so that OpenGL can draw them while Python lays out the rest.
        for index, scene in enumerate(show.scenes):
            viewport = Viewport(brush, layout.cells[index], scene, course.orbit, layout.em, usual.cells[index])
            viewport.draw(diagrams)
            self._dragged_handle = viewport.follow_mouse(f"scene {index + 1}", self._dragged_handle)
        _draw_heading_and_caption(brush, layout, course.step, show)
        if show.code and layout.code:
            _draw_code(brush, layout.code, show.code, show.code.excerpt(CODE_LINES), SIZE)
        if layout.formula:
            brush.part(
                layout.formula, show.formula, partial(_draw_formula, brush, layout.formula, show.formula, layout.em)
            )
        if cards:
            changes = self.column.draw(brush, layout.side, cards, grow=column_em / brush.em)
            course.picked = changes.pop(BALLOT, course.picked)
            course.values.update(changes)

    def _current_plan(self, brush: Brush, rect: Rect, course: Course, show: Show) -> Plan:
        """Return the layout. It ignores changes within cards, or a note that wrapped briefly would shake the slide."""
        code_lines = len(show.code.excerpt(CODE_LINES)) if show.code else 0
        counts = (code_lines, len(show.cards), len(show.scenes))
        key = (rect, brush.em, brush.pen.scale, show.caption, show.formula, counts)
        if self._plan is None or key != self._plan_key:
            self._plan = plan(brush, rect, course, show)
            self._plan_key = key
        return self._plan


def _draw_heading_and_caption(brush: Brush, layout: Layout, step: Step, show: Show) -> None:
    def draw() -> None:
        scale = min(1.0, layout.em / brush.em)
        colour: Ink = "text" if step.revealed else "accent"
        size = heading_size(scale * brush.em) * scale
        brush.write(layout.heading, step.heading, size, colour, "bold", wrap=not step.revealed)
        brush.write(layout.caption, show.caption, CAPTION * scale, wrap=True)

    both = layout.heading._replace(height=layout.caption.bottom - layout.heading.y)
    brush.part(both.inset(-3), (step.heading, show.caption), draw, "page")


def _draw_code(brush: Brush, rect: Rect, code: Code, lines: list[SourceLine], largest: float) -> None:
    brush.part(rect, (code.function, lines), partial(draw_code, brush, rect, code, lines, largest))


def _draw_formula(brush: Brush, rect: Rect, formula: str, em: float) -> None:
    brush.backdrop(rect, "panel")
    brush.write(rect.inset(FORMULA_MARGIN, 3), formula, FORMULA * em / brush.em, align=0.5)
