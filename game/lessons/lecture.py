"""Reading a lecture file, which lists lesson steps, the lecturer's own questions, and periods of play.

The format is in docs/formats.md. Nothing here needs a window.
"""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from game.formats.assets import asset_path
from game.formats.errors import InputError, printable
from game.formats.moves import Move, parse_moves
from game.formats.overrides import LIMIT_BYTES, checked_values, parse_toml
from game.formats.text import decode_text, read_bytes
from game.formats.values import folded, known_name, number_between, quoted, within
from game.lessons import all_lessons, find_lesson
from game.lessons.kit.lesson import Question, Step
from game.ui.typesetting import as_typed

VERSION = 1
LETTERS = "ABCDEF"  # of a question's choices

# A step has exactly one of these three keys, which gives its kind. Each kind allows some more keys.
KEYS_BY_KIND = {
    "show": (),
    "question": ("choices", "answer", "explanation"),
    "play": ("moves", "caption"),
}
COMMON_KEYS = ("notes", "minute")
FIXED_FOR_THE_RUN = ("character.", "level.", "graphics.", "keys.")  # settings that a step cannot change

LONGEST_TEXT = 500  # characters
LONGEST_NOTES = 10_000
LATEST_MINUTE = 24 * 60

KEPT_CONTROLS = "\n\u200c\u200d"  # a line break, and the two joiners, which are part of some words' spelling
DROPPED_CONTROLS = "\xad\u200b\ufeff"  # a soft hyphen, a zero-width space and a byte-order mark


class ShowStep(NamedTuple):
    """A lecture step that shows one or more steps of a lesson."""

    lesson: str
    indices: tuple[int, ...]  # of the lesson's steps, from 0
    notes: str = ""
    minute: float | None = None  # when the lecturer plans to reach this step

    def slides(self) -> list[Step]:
        """Return the lesson's steps."""
        return [all_lessons()[self.lesson].steps[index] for index in self.indices]


class QuestionStep(NamedTuple):
    """A lecturer's own question, whose text is plain and has no markup."""

    text: str
    choices: tuple[str, ...] = ()
    answer: int | None = None  # an index into the choices. A poll has none
    explanation: str = ""  # if there are no choices, this includes the answer
    notes: str = ""
    minute: float | None = None

    def slides(self) -> list[Step]:
        """Return the question's slide and then, if there is an answer, the answer's slide."""
        choices = [as_typed(choice) for choice in self.choices]
        question = Question(as_typed(self.text), choices, self.answer or 0)
        asked = Step(question.text, "", lambda show: None, question=question, revealed=False)
        if self.answer is None and not self.explanation:
            return [asked]
        answered = asked._replace(caption=as_typed(self.explanation), revealed=True)
        return [asked, answered]


class PlayStep(NamedTuple):
    """A lecture step that shows the game, with some settings changed and some scripted moves."""

    settings: Mapping[str, Any]  # validated values, by dotted name
    moves: tuple[Move, ...] = ()
    caption: str = ""
    notes: str = ""
    minute: float | None = None


LectureStep: TypeAlias = ShowStep | QuestionStep | PlayStep


class Lecture(NamedTuple):
    """The contents of a lecture file."""

    title: str
    steps: tuple[LectureStep, ...]
    summary: str = ""


def shipped_lectures() -> dict[str, Path]:
    """Return the built-in lectures' files by name, in teaching order. "2-graphics.toml" has the name "graphics"."""
    lectures = {}
    for path in sorted(asset_path("lectures").glob("*.toml")):
        _, _, name = path.stem.partition("-")
        lectures[name] = path
    return lectures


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
        steps = []
        for number, step_table in enumerate(step_tables, start=1):
            with within(f"step {number}"):
                steps.append(_read_step(step_table))
        title = _read_text(table, "title") or printable(path.stem)
        return Lecture(title, _add_missing_answers(steps), _read_text(table, "summary"))


def _find_file(path: Path) -> Path:
    shipped = shipped_lectures()
    name = str(path).lower()
    if not os.path.isfile(path) and name in shipped:
        return shipped[name]
    is_bare_name = str(path) == path.stem
    if is_bare_name and not os.path.exists(path):
        raise InputError(f"{path}: no such file. The lectures that come with the game are {', '.join(shipped)}.")
    return path


def _read_step(table: object) -> LectureStep:
    if not isinstance(table, dict):
        raise InputError(f"must be a table that begins with [[step]], not {quoted(table)}.")
    optional_keys = [key for keys in KEYS_BY_KIND.values() for key in keys]
    table = _with_known_keys(table, [*KEYS_BY_KIND, *optional_keys, *COMMON_KEYS])
    kind = _kind_of(table)

    minute = None
    if "minute" in table:
        with within("minute"):
            minute = number_between(table["minute"], 0, LATEST_MINUTE)

    readers = {"show": _read_show, "question": _read_question, "play": _read_play}
    step = readers[kind](table)
    return step._replace(notes=_read_text(table, "notes", LONGEST_NOTES), minute=minute)


def _kind_of(table: dict[str, Any]) -> str:
    """Return a step's kind, after checking that it has no key of another kind."""
    kinds = [kind for kind in KEYS_BY_KIND if kind in table]
    if len(kinds) != 1:
        problem = f"has both {kinds[0]} and {kinds[1]}" if kinds else "does nothing"
        raise InputError(f"{problem}. Give each [[step]] one of show, question and play.")
    kind = kinds[0]
    for other_kind, keys in KEYS_BY_KIND.items():
        for key in keys:
            if other_kind != kind and key in table:
                raise InputError(f"{key} goes with {other_kind}, and this step has {kind}.")
    return kind


def _read_show(table: dict[str, Any]) -> LectureStep:
    """Read a request of the form LESSON, LESSON:N or LESSON:N-M."""
    request = _read_text(table, "show")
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
    return ShowStep(name, tuple(range(first, last + 1)))


def _read_question(table: dict[str, Any]) -> LectureStep:
    text = _read_text(table, "question")
    explanation = _read_text(table, "explanation")
    if not text:
        raise InputError("the question is empty.")
    choices = _read_choices(table.get("choices", []))
    answer = _read_text(table, "answer")

    if not choices:  # an open question, whose answer is text to reveal
        return QuestionStep(text, explanation="\n".join(part for part in (answer, explanation) if part))
    if answer:
        return QuestionStep(text, choices, _index_of_answer(answer, choices), explanation)
    if explanation:
        raise InputError("has an explanation but no answer. Give the correct choice's letter.")
    return QuestionStep(text, choices)  # a poll


def _read_choices(listed: object) -> tuple[str, ...]:
    if not isinstance(listed, list) or len(listed) == 1 or len(listed) > len(LETTERS):
        raise InputError(f'choices must list 2 to {len(LETTERS)} answers, as in ["Yes", "No"], not {quoted(listed)}.')
    choices = tuple(_clean_text(choice, "a choice", LONGEST_TEXT) for choice in listed)
    if "" in choices:
        raise InputError(f"choice {LETTERS[choices.index('')]} is empty.")
    return choices


def _index_of_answer(answer: str, choices: tuple[str, ...]) -> int:
    """Find a choice by its letter or its text. Its number is not accepted, because people count from 0 or from 1."""
    letters = LETTERS[: len(choices)]
    # In order of priority, since the text of a choice may itself be a letter.
    ways_to_name_them = (
        list(letters),
        list(choices),
        [choice.casefold() for choice in choices],
        list(letters.lower()),
    )
    for names in ways_to_name_them:
        for spelling in (answer, answer.casefold()):
            if spelling in names:
                return names.index(spelling)
    raise InputError(f'answer must be a letter from "A" to "{letters[-1]}", not {quoted(answer)}.')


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
    with within("moves"):
        return PlayStep(settings, parse_moves(table.get("moves", [])), _read_text(table, "caption"))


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


def _read_text(table: dict[str, Any], key: str, longest: int = LONGEST_TEXT) -> str:
    """Return the text of an optional key, or "" if the key is absent."""
    return _clean_text(table.get(key, ""), key, longest)


def _clean_text(value: object, name: str, longest: int) -> str:
    """Return a string or a number as text that is safe to print. `name` is for error messages."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{name} must be text in quotation marks, not {quoted(value)}.")
    text = value if isinstance(value, str) else quoted(value)
    text = unicodedata.normalize("NFC", text).strip()
    if len(text) > longest:
        raise InputError(f"{name} has {len(text):,} characters, and there is room for {longest:,}.")
    return "".join(map(_clean_character, text))


def _clean_character(character: str) -> str:
    if character in KEPT_CONTROLS:
        return character
    if character in DROPPED_CONTROLS:
        return ""
    if character.isspace():
        return " "
    return printable(character)
