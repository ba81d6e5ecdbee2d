"""The row of keys at the bottom of the screen. Each key can also be clicked."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from game.lessons.kit.course import Course
from game.lessons.presenter.talk import Talk
from game.ui.brush import Brush
from game.ui.library import imgui
from game.ui.rect import Rect

TEXT_SIZE = 0.74  # a multiple of the ordinary text height
CAP_PADDING = 12
MEANING_PADDING = 14


class KeyHint(NamedTuple):
    """One entry in the row: a key's cap, the word beside it, and the command that a click gives."""

    cap: str
    meaning: str
    command: str


FRAME_KEY = KeyHint(", .", "frame", "frame_on")
BLANK_KEY = KeyHint("B", "blank", "blank")
LESSON_KEYS = (
    KeyHint("PgDn", "next", "next"),
    KeyHint("PgUp", "back", "back"),
    KeyHint("Space", "pause", "pause"),
    FRAME_KEY,
    KeyHint("[ ]", "time", "scrub_on"),
    KeyHint("Z", "slow", "slow"),
    KeyHint("R", "reset", "reset"),
    KeyHint("C", "code", "code"),
)
LECTURE_KEYS = tuple(BLANK_KEY if hint is FRAME_KEY else hint for hint in LESSON_KEYS)
INDEX_KEYS = (
    KeyHint("↑ ↓", "choose", "down"),
    KeyHint("Enter", "open", "open"),
)
COMMON_KEYS = (
    KeyHint("− +", "text", "larger"),
    KeyHint("T", "theme", "theme"),
    KeyHint("F11", "full", "fullscreen"),
    KeyHint("H", "keys", "keys"),
)


def draw_keys(brush: Brush, rect: Rect, course: Course) -> str | None:
    """Draw the row, and return the command of any key that was clicked."""
    hints = _hints_for(course)
    with brush.region("keys", rect):
        return brush.part(rect.inset(-1), hints, partial(_draw_hints, brush, rect, hints), "page", takes_mouse=True)


def _hints_for(course: Course) -> list[KeyHint]:
    if course.in_index:
        return [*INDEX_KEYS, *COMMON_KEYS, KeyHint("Esc", "leave", "leave")]
    own_keys = LECTURE_KEYS if isinstance(course, Talk) else LESSON_KEYS
    return [*own_keys, *COMMON_KEYS, KeyHint("Esc", "index", "leave")]


def _draw_hints(brush: Brush, rect: Rect, hints: list[KeyHint]) -> str | None:
    cap_widths = []
    cell_widths = []
    for hint in hints:
        cap_width, _ = brush.measure(hint.cap, TEXT_SIZE, "bold")
        meaning_width, _ = brush.measure(hint.meaning, TEXT_SIZE)
        cap_widths.append(cap_width + CAP_PADDING)
        cell_widths.append((cap_width + CAP_PADDING) + (meaning_width + MEANING_PADDING))
    shrink = min(1.0, rect.width / sum(cell_widths))

    command = None
    for hint, cap_width, cell_width in zip(hints, cap_widths, cell_widths, strict=True):
        cell, rect = rect.cut_left(cell_width * shrink)
        if brush.clicked(f"key/{hint.command}", cell):
            command = hint.command
        cap, meaning = cell.cut_left(cap_width * shrink, gap=4)
        opacity = 1.0 if imgui.is_item_hovered() else 0.6
        brush.fill(cap.inset(0, 1), "faint", opacity, rounding=4)
        brush.write(cap, hint.cap, TEXT_SIZE * shrink, font="bold", align=0.5)
        brush.write(meaning, hint.meaning, TEXT_SIZE * shrink, "dim")
    return command
