"""What surrounds the steps: the clock's controls and the keys. Also a lecturer's own questions."""

from __future__ import annotations

import textwrap
from functools import partial

from game.lessons.kit.course import Course
from game.lessons.lecture import QuestionStep
from game.lessons.presenter.talk import Talk
from game.ui.brush import Brush
from game.ui.cards import Ballot
from game.ui.column import Column
from game.ui.library import imgui
from game.ui.rect import Rect
from game.ui.typesetting import as_typed
from game.ui.widgets import button, track

SMALL = 0.74
QUESTION_TEXT = (68.0, 60.0, 52.0, 46.0, 40.0, 35.0, 30.0, 26.0, 23.0, 20.0)  # the first that fits is taken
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
LECTURE_KEYS = tuple(("B", "blank", "blank") if each[0] == ", ." else each for each in LESSON_KEYS)
INDEX_KEYS = (("↑ ↓", "choose", "down"), ("Enter", "open", "open"))
COMMON_KEYS = (("− +", "text", "larger"), ("T", "theme", "theme"), ("F11", "full", "fullscreen"), ("H", "keys", "keys"))


def draw_keys(brush: Brush, rect: Rect, course: Course) -> str | None:
    """Returns the command of the key that was clicked."""
    keys = [
        *(INDEX_KEYS if course.in_index else LECTURE_KEYS if isinstance(course, Talk) else LESSON_KEYS),
        *COMMON_KEYS,
        ("Esc", "leave" if course.in_index else "index", "leave"),
    ]
    with brush.region("keys", rect):
        return brush.part(rect.inset(-1), keys, partial(_draw_keys, brush, rect, keys), "page", takes_mouse=True)


def _draw_keys(brush: Brush, rect: Rect, keys: list[tuple[str, str, str]]) -> str | None:
    widths = [(brush.measure(key, SMALL, "bold")[0] + 12, brush.measure(does, SMALL)[0] + 14) for key, does, _ in keys]
    squeeze, command = min(1.0, rect.width / sum(map(sum, widths))), None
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
    count, number = len(course.lesson.steps), list(course.lessons).index(course.name) + 1
    if isinstance(course, Talk):  # which has too many steps for buttons, and gets a bar to drag
        title = textwrap.shorten(course.lesson.title, 40, placeholder="…")
    else:
        title = f"{number}. {course.lesson.title}"
    name, rest = rect.cut_left(min(brush.measure(title, 0.85, "bold")[0], 0.3 * rect.width), 12)
    place = brush.measure("00 of 00", 0.85)[0] + 4
    width = place + 8 + 0.2 * (rest.width - place - 8) if isinstance(course, Talk) else count * (rect.height + 3)
    steps, clock = rest.cut_left(width, 16)

    def draw_steps() -> None:
        brush.write(name, title, 0.85, "dim", "bold")
        if isinstance(course, Talk):
            _draw_pages(brush, *steps.cut_left(place, 8), course)
        else:
            _draw_pips(brush, steps, course)

    with brush.region("progress", rect):
        state = course.index, course.time, course.paused, course.speed
        brush.part(clock.inset(-1), state, partial(_draw_clock, brush, clock, course), "page", takes_mouse=True)
        left = rect._replace(width=steps.right - rect.x).inset(-1)
        brush.part(left, course.index, draw_steps, "page", takes_mouse=True)


def _draw_clock(brush: Brush, rect: Rect, course: Course) -> None:
    step = course.step
    if step.seconds or step.endless:
        state = "paused" if course.paused else f"{course.speed:.0%} speed" if course.speed != 1 else ""
        reading, rect = rect.cut_right((6.2 if course.speed == 1 else 7.4) * brush.em, 8)
        brush.write(reading, f"{{accent:{state}}}  " * bool(state) + f"{course.time:.2f} s", 0.85, "dim", align=1)
    if step.keys or not course.can_scrub:
        is_open = not step.revealed and not isinstance(course, Talk)
        hint = step.keys or ("Choose an answer. Page Down reveals it." if is_open else "")
        words, rect = rect.cut_left(rect.width * (0.6 if course.can_scrub else 1.0), 8)
        brush.write(words, hint, 0.85, "accent")
    if course.can_scrub and (held := track(brush, rect, "clock", course.time / step.seconds)) is not None:
        course.scrub(held * step.seconds)


def draw_question(brush: Brush, rect: Rect, talk: Talk, asked: QuestionStep) -> None:
    """A lecturer's own question has no scene, so its words fill the screen. Nothing moves when it is answered."""
    step, em, rect, column = talk.step, brush.em, rect.inset(0.04 * rect.width, 8), Column()
    words, right = as_typed(asked.explanation), asked.answer if step.revealed else None
    cards = (
        [Ballot("Your answer", step.question.choices, talk.picked, right)] if step.question and asked.choices else []
    )
    for brush.em in QUESTION_TEXT:
        heights = [brush.measure(step.heading, 1.25, "bold", rect.width)[1] + brush.em]
        heights.append(column.height(brush, rect.width, cards) + 1 if cards else 0.0)
        heights.append(brush.measure(words, 0.85, wrap=rect.width)[1] + brush.em if words else 0.0)
        if sum(heights) <= rect.height:
            break
    squeeze = min(1.0, rect.height / sum(heights))
    rect = rect.inset(0, (rect.height - squeeze * sum(heights)) / 2)
    heading, rect = rect.cut_top(squeeze * heights[0])
    ballot, below = rect.cut_top(squeeze * heights[1])
    brush.part(heading, (), partial(brush.write, heading, step.heading, 1.25, "accent", "bold", wrap=True), "page")
    if cards:
        talk.picked = column.draw(brush, ballot, cards).get("Your answer", talk.picked)
    if words and step.revealed:
        brush.part(below, (), partial(brush.write, below, words, 0.85, wrap=True), "page")
    brush.em = em


def _draw_pages(brush: Brush, place: Rect, bar: Rect, talk: Talk) -> None:
    last = len(talk.lesson.steps) - 1
    brush.write(place, talk.place, 0.85, "dim")
    held = track(brush, bar, "pages", talk.index / max(1, last))
    if held is not None and (page := round(held * last)) != talk.index:
        talk.open(talk.name, page)


def _draw_pips(brush: Brush, rect: Rect, course: Course) -> None:
    for index, cell in enumerate(rect.grid(len(course.lesson.steps), gap=3)):
        if button(brush, cell, str(index + 1), index == course.index, f"step {index + 1}"):
            course.open(course.name, index)
