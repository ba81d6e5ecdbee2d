"""The index page: every lesson, the lectures below them, and a summary of the one that is selected."""

from __future__ import annotations

import math

from game.lessons.kit.course import Course
from game.ui.brush import Brush
from game.ui.library import imgui
from game.ui.rect import Rect

GAP = 5.0
COLUMNS = 2
FEWEST_ROWS = 7
LARGEST_TITLE = 1.15  # a multiple of the ordinary text height


def draw_index(brush: Brush, rect: Rect, course: Course) -> None:
    """Draw the index, and apply any click to the course."""
    heading_rect, rect = rect.cut_top(min(2.0 * brush.em, 48.0), GAP)
    brush.write(heading_rect, "Quaternions, one idea at a time", 1.6, font="bold")
    summary_rect, rect = rect.cut_bottom(min(2.3 * brush.em, 64.0), GAP)
    selected_summary = course.lectures[course.lecture].summary if course.lecture else course.lesson.summary

    hovered_lecture = None
    if course.lectures:
        lectures_rect, rect = rect.cut_bottom(62.0, 2 * GAP)
        hovered_lecture = _draw_lectures(brush, lectures_rect, course)
    hovered_lesson = _draw_lessons(brush, rect, course)

    if hovered_lesson is not None:
        summary = course.lessons[hovered_lesson].summary
    elif hovered_lecture is not None:
        summary = course.lectures[hovered_lecture].summary
    else:
        summary = selected_summary
    brush.write(summary_rect.inset(6, 0), summary, 1.0, "dim", align=0.5, wrap=True)


def _draw_lectures(brush: Brush, rect: Rect, course: Course) -> str | None:
    """Draw a row of lectures, and return the name of any that is under the mouse."""
    label_rect, rect = rect.cut_left(100.0, GAP)
    brush.write(label_rect, "Lectures", 1.0, "accent", "bold")
    cells = rect.grid(len(course.lectures), gap=GAP)
    size = min(1.0, 24 / brush.em)
    hovered = None
    for (name, listing), cell in zip(course.lectures.items(), cells, strict=True):
        if _draw_cell(brush, cell, f"lecture/{name}", is_selected=name == course.lecture):
            course.lecture = name
            course.lecture_to_give = name
        if imgui.is_item_hovered():
            hovered = name
        brush.write(cell.inset(10, 4), listing.title, size, font="bold", align=0.5, wrap=True)
    return hovered


def _draw_lessons(brush: Brush, rect: Rect, course: Course) -> str | None:
    """Draw the lessons in columns, and return the name of any that is under the mouse."""
    rows = max(FEWEST_ROWS, math.ceil(len(course.lessons) / COLUMNS))
    cells = sorted(rect.grid(COLUMNS, rows, gap=GAP))  # sorted by x, so the first column is filled first
    size = _size_that_fits(brush, [lesson.title for lesson in course.lessons.values()], cells[0])
    hovered = None
    for index, (name, lesson) in enumerate(course.lessons.items()):
        if _draw_cell(brush, cells[index], name, is_selected=name == course.name and not course.lecture):
            course.resume(name)
        if imgui.is_item_hovered():
            hovered = name
        number_rect, title_rect = _split_cell(cells[index])
        brush.write(number_rect, str(index + 1), size, "accent", "bold", align=0.5)
        brush.write(title_rect, lesson.title, size, font="bold")
    return hovered


def _draw_cell(brush: Brush, cell: Rect, name: str, is_selected: bool) -> bool:
    """Draw a cell's background, and return whether it was clicked."""
    is_clicked = brush.clicked(name, cell)
    brush.fill(cell, "faint" if imgui.is_item_hovered() else "panel")
    if is_selected:
        brush.outline(cell, "accent", 3.0)
    return is_clicked


def _split_cell(cell: Rect) -> tuple[Rect, Rect]:
    """Return the rectangles for a lesson's number and its title."""
    return cell.inset(6, 3).cut_left(46, gap=12)


def _size_that_fits(brush: Brush, titles: list[str], cell: Rect) -> float:
    """Return one text size at which every title fits in a cell."""
    _, title_rect = _split_cell(cell)
    widest = max(brush.measure(title, font="bold")[0] for title in titles)
    return min(LARGEST_TITLE, title_rect.width / widest, title_rect.height / brush.em)
