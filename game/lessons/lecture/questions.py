"""Reading a lecturer's own question."""

from __future__ import annotations

from typing import Any

from game.formats.errors import InputError
from game.formats.values import quoted
from game.lessons.lecture.steps import LETTERS, QuestionStep
from game.lessons.lecture.text import LONGEST_TEXT, clean_text, read_text


def read_question(table: dict[str, Any]) -> QuestionStep:
    """Return a step's multiple-choice question, poll or open question. Raises InputError."""
    text = read_text(table, "question")
    explanation = read_text(table, "explanation")
    if not text:
        raise InputError("the question is empty.")
    choices = _read_choices(table.get("choices", []))
    answer = read_text(table, "answer")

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
    choices = tuple(clean_text(choice, "a choice", LONGEST_TEXT) for choice in listed)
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
