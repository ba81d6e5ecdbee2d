"""The row under a slide: the lesson's title, controls for choosing a step, and the step's clock."""

from __future__ import annotations

import textwrap
from functools import partial

from game.lessons.kit.course import Course
from game.lessons.presenter.talk import Talk
from game.ui.brush import Brush
from game.ui.rect import Rect
from game.ui.widgets import button, track

TEXT_SIZE = 0.85  # a multiple of the ordinary text height
GAP = 8
BUTTON_GAP = 3
LONGEST_TITLE = 40  # characters
TITLE_SHARE = 0.3  # the most of the row that the title may take
PAGE_BAR_SHARE = 0.2  # of the width that remains after a lecture's title and step number
HINT_SHARE = 0.6  # of the clock's width, if a hint shares it with the clock's bar


def draw_progress(brush: Brush, rect: Rect, course: Course) -> None:
    """Draw the row, and apply any click or drag to the course."""
    title = _title_of(course)
    title_width, _ = brush.measure(title, TEXT_SIZE, "bold")
    title_rect, rest = rect.cut_left(min(title_width, TITLE_SHARE * rect.width), gap=12)
    steps_rect, clock_rect = rest.cut_left(_steps_width(brush, rest, course), gap=16)

    def draw_title_and_steps() -> None:
        brush.write(title_rect, title, TEXT_SIZE, "dim", "bold")
        if isinstance(course, Talk):  # a lecture has too many pages for a button each
            _draw_page_bar(brush, steps_rect, course)
        else:
            _draw_step_buttons(brush, steps_rect, course)

    with brush.region("progress", rect):
        clock_state = (course.index, course.time, course.paused, course.speed)
        draw_clock = partial(_draw_clock, brush, clock_rect, course)
        brush.part(clock_rect.inset(-1), clock_state, draw_clock, "page", takes_mouse=True)
        left_part = rect._replace(width=steps_rect.right - rect.x)
        brush.part(left_part.inset(-1), course.index, draw_title_and_steps, "page", takes_mouse=True)


def _title_of(course: Course) -> str:
    if isinstance(course, Talk):
        return textwrap.shorten(course.lesson.title, LONGEST_TITLE, placeholder="…")
    number = list(course.lessons).index(course.name) + 1
    return f"{number}. {course.lesson.title}"


def _steps_width(brush: Brush, available: Rect, course: Course) -> float:
    if isinstance(course, Talk):
        number_width = _step_number_width(brush)
        return number_width + GAP + PAGE_BAR_SHARE * (available.width - number_width - GAP)
    return len(course.lesson.steps) * (available.height + BUTTON_GAP)  # the buttons are square


def _step_number_width(brush: Brush) -> float:
    width, _ = brush.measure("00 of 00", TEXT_SIZE)
    return width + 4


def _draw_page_bar(brush: Brush, rect: Rect, talk: Talk) -> None:
    number_rect, bar_rect = rect.cut_left(_step_number_width(brush), GAP)
    brush.write(number_rect, talk.place, TEXT_SIZE, "dim")
    last_page = len(talk.lesson.steps) - 1
    dragged_to = track(brush, bar_rect, "pages", talk.index / max(1, last_page))
    if dragged_to is not None:
        page = round(dragged_to * last_page)
        if page != talk.index:
            talk.open(talk.name, page)


def _draw_step_buttons(brush: Brush, rect: Rect, course: Course) -> None:
    for index, cell in enumerate(rect.grid(len(course.lesson.steps), gap=BUTTON_GAP)):
        if button(brush, cell, str(index + 1), index == course.index, f"step {index + 1}"):
            course.open(course.name, index)


def _draw_clock(brush: Brush, rect: Rect, course: Course) -> None:
    """Draw whichever the step has of a hint, a bar for scrubbing, and the time."""
    step = course.step
    if step.seconds or step.endless:
        width_in_ems = 6.2 if course.speed == 1 else 7.4
        time_rect, rect = rect.cut_right(width_in_ems * brush.em, GAP)
        brush.write(time_rect, _time_text(course), TEXT_SIZE, "dim", align=1)
    if step.keys or not course.can_scrub:
        share = HINT_SHARE if course.can_scrub else 1.0
        hint_rect, rect = rect.cut_left(rect.width * share, GAP)
        brush.write(hint_rect, _hint_text(course), TEXT_SIZE, "accent")
    if course.can_scrub:
        dragged_to = track(brush, rect, "clock", course.time / step.seconds)
        if dragged_to is not None:
            course.scrub(dragged_to * step.seconds)


def _time_text(course: Course) -> str:
    time = f"{course.time:.2f} s"
    if course.paused:
        return f"{{accent:paused}}  {time}"
    if course.speed != 1:
        return f"{{accent:{course.speed:.0%} speed}}  {time}"
    return time


def _hint_text(course: Course) -> str:
    if course.step.keys:
        return course.step.keys
    if not course.step.revealed and not isinstance(course, Talk):
        return "Choose an answer. Page Down reveals it."
    return ""
