"""The handout's questions. On a screen each answer is folded under its question, and on paper they all come last."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from game.lessons.handout.figures import Artists, pictures
from game.lessons.handout.markup import literal, rich, spoken, step_label, tag
from game.lessons.handout.notes import still_of
from game.lessons.handout.outline import LessonPage, QuestionContent
from game.lessons.lecture import LETTERS, QuestionStep


class QuestionHtml(NamedTuple):
    """One question, in its two places."""

    asked: str  # an <article>, with the answer folded inside it
    printed_answer: str  # empty for a poll


def question_html(number: int, content: QuestionContent, artists: Artists) -> QuestionHtml:
    """Return a question and its answer. `number` is that of its step."""
    if isinstance(content, QuestionStep):
        return _own_question(number, content)
    return _lesson_question(number, content, artists)


def _own_question(number: int, step: QuestionStep) -> QuestionHtml:
    choices = [literal(choice) for choice in step.choices]
    answer = _correct_choice(choices, step.answer) + tag("p", literal(step.explanation), "words")
    return _assemble(number, literal(step.text), _choice_list(choices), "", answer)


def _lesson_question(number: int, page: LessonPage, artists: Artists) -> QuestionHtml:
    step = page.step
    assert step.question
    show = still_of(step)
    choices = [rich(choice) for choice in step.question.choices]
    explanation = LessonPage(page.source, page.position + 1).step  # in a lesson, the next step is the answer
    answer = _correct_choice(choices, step.question.answer)
    answer += tag("p", rich(still_of(explanation).caption))
    words = tag("p", rich(show.caption)) + _choice_list(choices)
    return _assemble(number, rich(step.heading), words, pictures(artists.lesson(show), spoken(step.heading)), answer)


def _assemble(number: int, heading: str, words: str, picture_html: str, answer: str) -> QuestionHtml:
    asked = tag("h3", step_label(number) + heading) + tag("div", tag("div", words) + picture_html, "beside question")
    if not answer:
        return QuestionHtml(tag("article", asked), "")
    fold = tag("details", tag("summary", "Answer") + answer)
    printed = tag("div", step_label(number) + tag("div", tag("p", heading, "asked") + answer), "answer")
    return QuestionHtml(tag("article", asked + fold), printed)


def _choice_list(choices: Sequence[str]) -> str:
    items = [f"<li><b>{LETTERS[index]}</b> <span>{choice}</span></li>" for index, choice in enumerate(choices)]
    return tag("ol", "".join(items))


def _correct_choice(choices: Sequence[str], answer: int | None) -> str:
    if not choices or answer is None:
        return ""
    return tag("p", f"{LETTERS[answer]}: {choices[answer]}", "correct")
