"""Reading a lecture file. The format is in docs/formats.md."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from game.formats.assets import shipped_lectures
from game.formats.errors import InputError, printable
from game.formats.moves import parse_moves
from game.formats.overrides import LIMIT_BYTES, checked_values, parse_toml
from game.formats.text import decode_text, read_bytes
from game.formats.values import folded, known_name, number_between, quoted, within
from game.lessons import all_lessons, find_lesson
from game.lessons.lecture.characters import undrawable_warnings
from game.lessons.lecture.pages import SlidesReader
from game.lessons.lecture.questions import read_question
from game.lessons.lecture.starting_values import read_starting_values
from game.lessons.lecture.steps import Lecture, LectureStep, PlayStep, ShowStep, TextStep
from game.lessons.lecture.text import LONGEST_TEXT, clean_text, read_text

VERSION = 2

# A step has exactly one of these keys, which gives its kind. Each kind allows some more keys.
KEYS_BY_KIND = {
    "show": ("caption", "values"),
    "title": ("text", "formula"),
    "slides": ("pages", "caption"),
    "question": ("choices", "answer", "explanation"),
    "play": ("moves", "caption", "controls"),
}
COMMON_KEYS = ("notes", "minute")
FIXED_FOR_THE_RUN = ("character.", "level.", "graphics.", "keys.")  # settings that a step cannot change

LONGEST_NOTES = 10_000  # characters
MOST_BULLETS = 12
LATEST_MINUTE = 24 * 60


def read_lecture(path: str | os.PathLike[str]) -> Lecture:
    """Read a lecture file or, if there is no such file, the built-in lecture of that name. Raises InputError."""
    path = _find_file(Path(path))
    text = decode_text(read_bytes(path, LIMIT_BYTES))
    with within(path):
        expected = 'Expected lines such as [[step]] and show = "order:1". Use straight quotes, and type \\ as \\\\.'
        table = _with_known_keys(parse_toml(text, VERSION, expected), ("title", "summary", "step"))
        step_tables = table.get("step")
        if not isinstance(step_tables, list) or not step_tables:
            raise InputError("has no steps. Begin each with [[step]], in double brackets.")
        slides_reader = SlidesReader(path.parent)
        steps = []
        for number, step_table in enumerate(step_tables, start=1):
            with within(f"step {number}"):
                steps.append(_read_step(step_table, slides_reader))
        title = read_text(table, "title") or printable(path.stem)
        lecture = Lecture(title, _add_missing_answers(steps), read_text(table, "summary"))
    warnings = [f"{printable(str(path))}: {warning}" for warning in undrawable_warnings(lecture)]
    return lecture._replace(warnings=tuple(warnings))


def _find_file(path: Path) -> Path:
    shipped = shipped_lectures()
    name = str(path).lower()
    if not os.path.isfile(path) and name in shipped:
        return shipped[name]
    is_bare_name = str(path) == path.stem
    if is_bare_name and not os.path.exists(path):
        raise InputError(f"{path}: no such file. The lectures that come with the game are {', '.join(shipped)}.")
    return path


def _read_step(table: object, slides_reader: SlidesReader) -> LectureStep:
    if not isinstance(table, dict):
        raise InputError(f"must be a table that begins with [[step]], not {quoted(table)}.")
    optional_keys = [key for keys in KEYS_BY_KIND.values() for key in keys]
    table = _with_known_keys(table, [*KEYS_BY_KIND, *optional_keys, *COMMON_KEYS])
    kind = _kind_of(table)

    minute = None
    if "minute" in table:
        with within("minute"):
            minute = number_between(table["minute"], 0, LATEST_MINUTE)

    readers: dict[str, Callable[[dict[str, Any]], LectureStep]] = {
        "show": _read_show,
        "title": _read_title,
        "slides": slides_reader.read,
        "question": read_question,
        "play": _read_play,
    }
    step = readers[kind](table)
    return step._replace(notes=read_text(table, "notes", LONGEST_NOTES), minute=minute)


def _kind_of(table: dict[str, Any]) -> str:
    """Return a step's kind, after checking that it has no key of another kind."""
    kinds = [kind for kind in KEYS_BY_KIND if kind in table]
    if len(kinds) != 1:
        problem = f"has both {kinds[0]} and {kinds[1]}" if kinds else "does nothing"
        raise InputError(f"{problem}. Give each [[step]] one of show, title, slides, question and play.")
    kind = kinds[0]
    for key in table:
        owners = [owner for owner, keys in KEYS_BY_KIND.items() if key in keys]
        if owners and kind not in owners:
            raise InputError(f"{key} goes with {' or '.join(owners)}, and this step has {kind}.")
    return kind


def _read_show(table: dict[str, Any]) -> LectureStep:
    """Read a request of the form LESSON, LESSON:N or LESSON:N-M."""
    request = read_text(table, "show")
    span = re.fullmatch(r"(?P<lesson>.*):\s*(?P<first>\d+)\s*[-–]\s*(?P<last>\d+)", request)
    if span:
        name, first = find_lesson(f"{span['lesson']}:{span['first']}")
        _, last = find_lesson(f"{name}:{span['last']}")
    else:
        name, first = find_lesson(request)
        last = first
    if first is None or last is None:  # the whole lesson
        first = 0
        last = len(all_lessons()[name].steps) - 1
    if last < first:
        raise InputError(f"{quoted(request)} runs backwards. Put the earlier step first.")
    indices = tuple(range(first, last + 1))

    caption = read_text(table, "caption")
    captions = dict.fromkeys(indices, caption) if "caption" in table else {}
    with within("values"):
        values = read_starting_values(table.get("values", {}), all_lessons()[name], indices)
    return ShowStep(name, indices, captions=captions, values=values)


def _read_title(table: dict[str, Any]) -> LectureStep:
    title = read_text(table, "title")
    if not title:
        raise InputError("the title is empty.")
    formula = read_text(table, "formula")
    text = table.get("text", "")
    if not isinstance(text, list):
        return TextStep(title, paragraph=read_text(table, "text"), formula=formula)
    if len(text) > MOST_BULLETS:
        raise InputError(f"text has {len(text):,} items, and there is room for {MOST_BULLETS}. Use two steps.")
    bullets = [clean_text(item, "an item of text", LONGEST_TEXT) for item in text]
    return TextStep(title, bullets=tuple(bullet for bullet in bullets if bullet), formula=formula)


def _read_play(table: dict[str, Any]) -> LectureStep:
    values = {} if table["play"] is True else table["play"]
    if not isinstance(values, dict):
        raise InputError(f'play must be settings such as {{ "xray.view" = "split" }}, or {{}}, not {quoted(values)}.')
    settings = checked_values(values)
    for name in settings:
        if name.startswith(FIXED_FOR_THE_RUN):
            raise InputError(f"{name} cannot change during a lecture. Give it to --set.")
    if settings.get("xray.fault", "none") != "none":
        settings.setdefault("xray.view", "split")  # a fault has no effect unless the X-ray view is open
    shows_controls = table.get("controls", False)
    if not isinstance(shows_controls, bool):
        raise InputError(f"controls must be true or false, not {quoted(shows_controls)}.")
    with within("moves"):
        moves = parse_moves(table.get("moves", []))
    return PlayStep(settings, moves, read_text(table, "caption"), shows_controls=shows_controls)


def _add_missing_answers(steps: list[LectureStep]) -> tuple[LectureStep, ...]:
    """Extend each step that ends on a lesson's question with the answer, unless a later step starts with that answer.

    In a lesson, the answer is the step after the question.
    """
    completed: list[LectureStep] = []
    later_starts: set[tuple[str, int]] = set()  # the lesson and the index at which each later step starts
    for step in reversed(steps):
        if isinstance(step, ShowStep):
            answer_index = step.indices[-1] + 1
            ends_on_a_question = not step.slides()[-1].revealed
            needs_answer = ends_on_a_question and (step.lesson, answer_index) not in later_starts
            # A later answer belongs to this step, so it does not count for an earlier copy of the same question.
            later_starts -= {(step.lesson, index + 1) for index in step.indices}
            later_starts.add((step.lesson, step.indices[0]))
            if needs_answer:
                step = step._replace(indices=(*step.indices, answer_index))
        completed.append(step)
    return tuple(reversed(completed))


def _with_known_keys(table: dict[str, Any], known: Collection[str]) -> dict[str, Any]:
    """Return the table with its keys in their standard spelling. Raises InputError for unknown or repeated keys."""
    respelt = {known_name(key, known, "key"): value for key, value in table.items()}
    if len(respelt) < len(table):
        names = [folded(key) for key in table]
        repeated = max(names, key=names.count)
        raise InputError(f"{repeated} is given twice. Keep one.")
    return respelt
