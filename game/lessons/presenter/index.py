"""The index: every lesson, the lectures below them, and a line about the one that is chosen."""

from __future__ import annotations

from game.lessons.kit.course import Course
from game.ui.brush import Brush
from game.ui.library import imgui
from game.ui.rect import Rect

GAP = 5.0


def draw_index(brush: Brush, rect: Rect, course: Course) -> None:
    heading, rect = rect.cut_top(min(2.0 * brush.em, 48.0), GAP)
    brush.write(heading, "Quaternions, one idea at a time", 1.6, font="bold")
    about, rect = rect.cut_bottom(min(2.3 * brush.em, 64.0), GAP)
    summary = course.lectures[course.lecture].summary if course.lecture else course.lesson.summary
    if course.lectures:
        row, rect = rect.cut_bottom(62.0, 2 * GAP)
        label, row = row.cut_left(100.0, GAP)
        brush.write(label, "Lectures", 1.0, "accent", "bold")
        for (name, listing), cell in zip(course.lectures.items(), row.grid(len(course.lectures), gap=GAP), strict=True):
            if _cell(brush, cell, f"lecture/{name}", name == course.lecture):
                course.lecture = course.lecture_to_give = name
            summary = listing.summary if imgui.is_item_hovered() else summary
            brush.write(cell.inset(10, 4), listing.title, min(1.0, 24 / brush.em), font="bold", align=0.5, wrap=True)
    cells = sorted(rect.grid(2, max(7, -(-len(course.lessons) // 2)), gap=GAP))  # down, and then across
    size = _size_for_all(brush, [lesson.title for lesson in course.lessons.values()], cells[0])
    for number, ((name, lesson), cell) in enumerate(zip(course.lessons.items(), cells, strict=False), start=1):
        if _cell(brush, cell, name, name == course.name and not course.lecture):
            course.resume(name)
        summary = lesson.summary if imgui.is_item_hovered() else summary
        badge, title = _parts(cell)
        brush.write(badge, str(number), size, "accent", "bold", 0.5)
        brush.write(title, lesson.title, size, font="bold")
    brush.write(about.inset(6, 0), summary, 1.0, "dim", align=0.5, wrap=True)


def _cell(brush: Brush, cell: Rect, name: str, is_chosen: bool) -> bool:
    is_clicked = brush.clicked(name, cell)
    brush.fill(cell, "faint" if imgui.is_item_hovered() else "panel")
    if is_chosen:
        brush.outline(cell, "accent", 3.0)
    return is_clicked


def _parts(cell: Rect) -> tuple[Rect, Rect]:
    return cell.inset(6, 3).cut_left(46, 12)


def _size_for_all(brush: Brush, titles: list[str], cell: Rect) -> float:
    room, widest = _parts(cell)[1], max(brush.measure(title, font="bold")[0] for title in titles)
    return min(1.15, room.width / widest, room.height / brush.em)
