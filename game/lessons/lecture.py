"""A lecture file: lesson steps, the lecturer's own questions, and stretches of play. It needs no window."""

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
LETTERS = "ABCDEF"
KEYS = {"show": (), "question": ("choices", "answer", "explanation"), "play": ("moves", "caption")}
COMMON_KEYS = ("notes", "minute")
FIXED_FOR_THE_RUN = ("character.", "level.", "graphics.", "keys.")
LONGEST_TEXT, LONGEST_NOTES = 500, 10_000


class ShowStep(NamedTuple):
    lesson: str
    indices: tuple[int, ...]  # from 0. A question brings its answer, unless the lecture shows that later
    notes: str = ""
    minute: float | None = None  # when the lecturer means to get here

    def slides(self) -> list[Step]:
        return [all_lessons()[self.lesson].steps[index] for index in self.indices]


class QuestionStep(NamedTuple):
    """Its text is as the lecturer typed it."""

    text: str
    choices: tuple[str, ...] = ()
    answer: int | None = None  # an index into the choices. A poll has none
    explanation: str = ""  # with no choices, this holds the answer
    notes: str = ""
    minute: float | None = None

    def slides(self) -> list[Step]:
        """The question and then, if there is one, its answer."""
        question = Question(as_typed(self.text), [as_typed(each) for each in self.choices], self.answer or 0)
        asked = Step(question.text, "", lambda show: None, question=question, revealed=False)
        if self.answer is None and not self.explanation:
            return [asked]
        return [asked, asked._replace(caption=as_typed(self.explanation), revealed=True)]


class PlayStep(NamedTuple):
    settings: Mapping[str, Any]  # checked, by dotted name
    moves: tuple[Move, ...] = ()
    caption: str = ""
    notes: str = ""
    minute: float | None = None


LectureStep: TypeAlias = ShowStep | QuestionStep | PlayStep


class Lecture(NamedTuple):
    title: str
    steps: tuple[LectureStep, ...]
    summary: str = ""


def shipped_lectures() -> dict[str, Path]:
    """By short name, in teaching order, which is the number before the name."""
    return {path.stem.partition("-")[2]: path for path in sorted(asset_path("lectures").glob("*.toml"))}


def read_lecture(path: str | os.PathLike[str]) -> Lecture:
    """A file, or if there is no such file, the short name of a lecture that comes with the game."""
    path, shipped = Path(path), shipped_lectures()
    if not os.path.isfile(path) and str(path).lower() in shipped:
        path = shipped[str(path).lower()]
    elif not os.path.exists(path) and str(path) == path.stem:
        raise InputError(f"{path}: no such file. The lectures that come with the game are {', '.join(shipped)}.")
    text = decode_text(read_bytes(path, LIMIT_BYTES))
    with within(path):
        expected = 'Expected lines such as [[step]] and show = "order:1". Use straight quotes, and type \\ as \\\\.'
        table = _by_key(parse_toml(text, VERSION, expected), ("title", "summary", "step"))
        tables = table.get("step")
        if not isinstance(tables, list) or not tables:
            raise InputError("has no steps. Begin each with [[step]], in double brackets.")
        steps = []
        for number, each in enumerate(tables, 1):
            with within(f"step {number}"):
                steps.append(_step(each))
        title = _text(table, "title") or printable(path.stem)
        return Lecture(title, _with_answers(steps), _text(table, "summary"))


def _step(table: object) -> LectureStep:
    if not isinstance(table, dict):
        raise InputError(f"must be a table that begins with [[step]], not {quoted(table)}.")
    table = _by_key(table, [*KEYS, *(key for keys in KEYS.values() for key in keys), *COMMON_KEYS])
    kinds = [kind for kind in KEYS if kind in table]
    if len(kinds) != 1:
        found = f"has both {kinds[0]} and {kinds[1]}" if kinds else "does nothing"
        raise InputError(f"{found}. Give each [[step]] one of show, question and play.")
    for kind, keys in KEYS.items():
        if kind not in kinds and (stray := [key for key in keys if key in table]):
            raise InputError(f"{stray[0]} goes with {kind}, and this step has {kinds[0]}.")
    with within("minute"):
        minute = number_between(table["minute"], 0, 1440) if "minute" in table else None
    step = {"show": _show, "question": _question, "play": _play}[kinds[0]](table)
    return step._replace(notes=_text(table, "notes", LONGEST_NOTES), minute=minute)


def _show(table: dict[str, Any]) -> LectureStep:
    """LESSON, LESSON:N or LESSON:N-M."""
    request = _text(table, "show")
    span = re.fullmatch(r"(.*):\s*(\d+)\s*[-–]\s*(\d+)", request)
    name, first = find_lesson(f"{span[1]}:{span[2]}" if span else request)
    last = find_lesson(f"{name}:{span[3]}")[1] if span else first
    if first is None or last is None:
        first, last = 0, len(all_lessons()[name].steps) - 1
    if last < first:
        raise InputError(f"{quoted(request)} runs backwards. Put the earlier step first.")
    return ShowStep(name, tuple(range(first, last + 1)))


def _question(table: dict[str, Any]) -> LectureStep:
    text, explanation, listed = _text(table, "question"), _text(table, "explanation"), table.get("choices", [])
    if not text:
        raise InputError("the question is empty.")
    if not isinstance(listed, list) or len(listed) == 1 or len(listed) > len(LETTERS):
        raise InputError(f'choices must list 2 to {len(LETTERS)} answers, as in ["Yes", "No"], not {quoted(listed)}.')
    choices = tuple(_text({"a choice": each}, "a choice") for each in listed)
    if not all(choices):
        raise InputError(f"choice {LETTERS[choices.index('')]} is empty.")
    answer = _text(table, "answer")
    if not choices:
        return QuestionStep(text, explanation="\n".join(filter(None, (answer, explanation))))
    if not answer and explanation:
        raise InputError("has an explanation but no answer. Give the right choice's letter.")
    return QuestionStep(text, choices, _chosen(answer, choices) if answer else None, explanation)


def _chosen(answer: str, choices: tuple[str, ...]) -> int:
    """A letter, or the choice's own words. Never its number, which people count from 0 or from 1."""
    letters = LETTERS[: len(choices)]
    for names in (letters, choices, [each.casefold() for each in choices], letters.lower()):
        for spelling in (answer, answer.casefold()):
            if spelling in list(names):
                return names.index(spelling)
    raise InputError(f'answer must be a letter from "A" to "{letters[-1]}", not {quoted(answer)}.')


def _play(table: dict[str, Any]) -> LectureStep:
    values = {} if table["play"] is True else table["play"]
    if not isinstance(values, dict):
        raise InputError(f'play must be settings such as {{ "xray.view" = "split" }}, or {{}}, not {quoted(values)}.')
    settings = checked_values(values)
    if fixed := [name for name in settings if name.startswith(FIXED_FOR_THE_RUN)]:
        raise InputError(f"{fixed[0]} cannot change during a lecture. Give it to --set.")
    if settings.get("xray.fault", "none") != "none":
        settings.setdefault("xray.view", "split")  # a fault only acts in the X-ray
    with within("moves"):
        return PlayStep(settings, parse_moves(table.get("moves", [])), _text(table, "caption"))


def _with_answers(steps: list[LectureStep]) -> tuple[LectureStep, ...]:
    """A lesson's question is answered by the step after it."""
    done: list[LectureStep] = []
    shown_later: set[tuple[str, int]] = set()
    for step in reversed(steps):
        if isinstance(step, ShowStep):
            answer = step.lesson, step.indices[-1] + 1
            is_left_open = not step.slides()[-1].revealed and answer not in shown_later
            shown_later -= {(step.lesson, index + 1) for index in step.indices}  # those answer this asking
            shown_later.add((step.lesson, step.indices[0]))
            step = step._replace(indices=(*step.indices, answer[1])) if is_left_open else step
        done.append(step)
    return tuple(reversed(done))


def _by_key(table: dict[str, Any], known: Collection[str]) -> dict[str, Any]:
    found = {known_name(key, known, "key"): value for key, value in table.items()}
    if len(found) < len(table):
        names = [folded(key) for key in table]
        raise InputError(f"{max(names, key=names.count)} is given twice. Keep one.")
    return found


def _text(table: dict[str, Any], key: str, longest: int = LONGEST_TEXT) -> str:
    """With its line breaks, but no other control characters."""
    value = table.get(key, "")
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{key} must be text in quotation marks, not {quoted(value)}.")
    text = unicodedata.normalize("NFC", value if isinstance(value, str) else quoted(value)).strip()
    if len(text) > longest:
        raise InputError(f"{key} has {len(text):,} characters, and there is room for {longest:,}.")
    return "".join(map(_harmless, text))


def _harmless(letter: str) -> str:
    if letter in "\n\u200c\u200d":  # the two joiners are part of how some words are spelt
        return letter
    return " " if letter.isspace() else "" if letter in "\xad\u200b\ufeff" else printable(letter)
