"""What surrounds the steps: the index of lessons, the clock's controls and the keys."""

from __future__ import annotations

from collections.abc import Sequence

from imgui_bundle import imgui

from game.lessons.kit.course import Course
from game.ui.brush import Brush
from game.ui.rect import Rect
from game.ui.widgets import button, track

SMALL = 0.74
# Each is a key, what it does, and the command that a click on it gives.
LESSON_KEYS = (
    ("PgDn", "next", "next"),
    ("PgUp", "back", "back"),
    ("Space", "pause", "pause"),
    (", .", "frame", "frame_on"),
    ("[ ]", "scrub", "scrub_on"),
    ("Z", "slow", "slow"),
    ("R", "reset", "reset"),
    ("C", "code", "code"),
)
INDEX_KEYS = (("↑ ↓", "choose", "down"), ("Enter", "open", "open"))
COMMON_KEYS = (("− +", "text", "larger"), ("T", "theme", "theme"), ("F11", "full", "fullscreen"), ("H", "keys", "keys"))


def draw_keys(brush: Brush, rect: Rect, in_index: bool) -> str | None:
    """Returns the command of the key that was clicked."""
    keys = [
        *(INDEX_KEYS if in_index else LESSON_KEYS),
        *COMMON_KEYS,
        ("Esc", "leave" if in_index else "index", "leave"),
    ]
    widths = [(brush.measure(key, SMALL, "bold")[0] + 12, brush.measure(does, SMALL)[0] + 14) for key, does, _ in keys]
    squeeze, command = min(1.0, rect.width / sum(map(sum, widths))), None
    with brush.region("keys", rect):
        for (key, does, gives), (cap_width, word_width) in zip(keys, widths, strict=True):
            cell, rect = rect.cut_left((cap_width + word_width) * squeeze)
            if brush.clicked(f"key/{gives}", cell):
                command = gives
            cap, words = cell.cut_left(cap_width * squeeze, 4)
            brush.fill(cap.inset(0, 1), "faint", 1.0 if imgui.is_item_hovered() else 0.6, rounding=4)
            brush.write(cap, key, SMALL * squeeze, font="bold", align=0.5)
            brush.write(words, does, SMALL * squeeze, "dim")
    return command


def draw_progress(brush: Brush, rect: Rect, course: Course) -> None:
    """The lesson's name, a button for each step, and the clock."""
    step, count = course.step, len(course.lesson.steps)
    title = f"{list(course.lessons).index(course.name) + 1}. {course.lesson.title}"
    with brush.region("progress", rect):
        name, rect = rect.cut_left(min(brush.measure(title, 0.85, "bold")[0], 0.3 * rect.width), 12)
        brush.write(name, title, 0.85, "dim", "bold")
        pips, rect = rect.cut_left(count * (rect.height + 3), 16)
        for index, cell in enumerate(pips.grid(count, gap=3)):
            if button(brush, cell, str(index + 1), index == course.index, f"step {index + 1}"):
                course.open(course.name, index)
        if step.seconds or step.endless:
            state = "paused" if course.paused else f"{course.speed:.0%} speed" if course.speed != 1 else ""
            reading, rect = rect.cut_right((6.2 if course.speed == 1 else 7.4) * brush.em, 8)
            brush.write(reading, f"{{accent:{state}}}  {course.time:.2f} s", 0.85, "dim", align=1)
        if step.keys or not course.can_scrub:
            hint = step.keys or ("" if step.revealed else "Choose an answer. Page Down reveals it.")
            words, rect = rect.cut_left(rect.width * (0.6 if course.can_scrub else 1.0), 8)
            brush.write(words, hint, 0.85, "accent")
        if course.can_scrub and (held := track(brush, rect, "clock", course.time / step.seconds)) is not None:
            course.scrub(held * step.seconds)


def draw_index(brush: Brush, rect: Rect, course: Course) -> None:
    heading, rect = rect.cut_top(min(2.0 * brush.em, 56.0), 8)
    brush.write(heading, "Quaternions, one idea at a time", 1.6, font="bold")
    with brush.region("index", rect):
        cells = zip(course.lessons.items(), _down_then_across(rect, len(course.lessons)), strict=False)
        for number, ((name, lesson), cell) in enumerate(cells, start=1):
            if brush.clicked(name, cell):
                course.open(name)
            brush.fill(cell, "faint" if imgui.is_item_hovered() else "panel")
            if name == course.name:
                brush.outline(cell, "accent", 3.0)
            badge, words = cell.inset(6, 4).cut_left(52, 6)
            title, summary = words.cut_top(0.46 * words.height)
            brush.write(badge, str(number), 1.4, "accent", "bold", 0.5)
            brush.write(title, lesson.title, 1.1, font="bold")
            brush.write(summary, lesson.summary, 0.82, "dim", wrap=True)


def _down_then_across(rect: Rect, count: int) -> Sequence[Rect]:
    return sorted(rect.grid(2, max(7, -(-count // 2)), gap=6))
