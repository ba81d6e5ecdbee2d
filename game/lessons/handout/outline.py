"""What a handout holds: its definitions, notes, formulas and questions. Each has the number that the screen shows."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from game.lessons.handout.markup import equations
from game.lessons.kit.ideas import IDEAS, Idea
from game.lessons.kit.lesson import Step
from game.lessons.lecture import LectureStep, PlayStep, QuestionStep, ShowStep, SlidesStep, TextStep
from game.ui.typesetting import as_typed, with_exponents, without_markup


class LessonPage(NamedTuple):
    """One page of a `show` step."""

    source: ShowStep
    position: int  # the index of the lesson's step, from 0

    @property
    def step(self) -> Step:
        """The lesson's step, with the lecturer's caption and starting values."""
        return self.source.slide(self.position)


class OwnPage(NamedTuple):
    """One page of a lecturer's own slides."""

    source: SlidesStep
    page: int  # from 0


class Definition(NamedTuple):
    """An idea, and where it was introduced."""

    idea: Idea
    number: int | None  # None if the class is expected to know it already


class Formula(NamedTuple):
    """One row of the formula summary. Its name and its text may have markup."""

    name: str
    text: str
    number: int | None


NoteContent: TypeAlias = LessonPage | OwnPage | TextStep | PlayStep
QuestionContent: TypeAlias = LessonPage | QuestionStep


@dataclass
class Outline:
    """The parts of a handout. Each note and each question is paired with the number of its step."""

    definitions: list[Definition] = field(default_factory=list)
    notes: list[tuple[int, NoteContent]] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    questions: list[tuple[int, QuestionContent]] = field(default_factory=list)


def outline_of(numbered_steps: Iterable[tuple[int, LectureStep]]) -> Outline:
    """Sort a lecture's steps into the parts of a handout. A page that is shown twice is listed once."""
    outline = Outline()
    lesson_pages: list[tuple[int, LessonPage]] = []
    for number, step in numbered_steps:
        match step:
            case ShowStep():
                for position in step.indices:
                    page = LessonPage(step, position)
                    if not any(_look_alike(page, earlier) for _, earlier in lesson_pages):
                        lesson_pages.append((number, page))
                        _add_lesson_page(outline, number, page)
            case SlidesStep():
                outline.notes += [(number, OwnPage(step, index)) for index in step.pages]
            case QuestionStep():
                outline.questions.append((number, step))
            case _:
                outline.notes.append((number, step))
    outline.definitions = _definitions(lesson_pages)
    outline.formulas = _formulas(outline)
    return outline


def _add_lesson_page(outline: Outline, number: int, page: LessonPage) -> None:
    if page.step.revealed:
        outline.notes.append((number, page))
    else:
        outline.questions.append((number, page))


def _look_alike(first: LessonPage, second: LessonPage) -> bool:
    if (first.source.lesson, first.position) != (second.source.lesson, second.position):
        return False
    return first.step.caption == second.step.caption and first.source.values == second.source.values


def _definitions(pages: list[tuple[int, LessonPage]]) -> list[Definition]:
    """Return the ideas that the pages need but never introduce, and then those that they introduce, in order."""
    introduced: dict[Idea, int] = {}
    needed: set[Idea] = set()
    for number, page in pages:
        needed.update(page.step.needs)
        for idea in page.step.introduces:
            introduced.setdefault(idea, number)
    assumed = [Definition(idea, None) for idea in IDEAS.values() if idea in needed and idea not in introduced]
    return assumed + [Definition(idea, number) for idea, number in introduced.items()]


def _formulas(outline: Outline) -> list[Formula]:
    """Return the formulas of the ideas and of the lecturer's own slides, in the order of the steps.

    If no step introduces an idea that has a formula, the lessons' slides supply the formulas instead.
    """
    formulas = [Formula(idea.term, idea.formula, number) for idea, number in outline.definitions]
    formulas = [formula for formula in formulas if formula.text]
    has_key_formulas = any(formula.number is not None for formula in formulas)
    for number, note in outline.notes:
        if isinstance(note, TextStep):
            candidate = Formula(as_typed(note.title), with_exponents(note.formula), number)
        elif isinstance(note, LessonPage) and not has_key_formulas:
            candidate = Formula(note.step.heading, note.step.formula, number)
        else:
            continue
        listed = {equation for formula in formulas for equation in _bare_equations(formula.text)}
        if not _bare_equations(candidate.text) <= listed:
            formulas.append(candidate)
    return sorted(formulas, key=lambda formula: formula.number or 0)


def _bare_equations(formula: str) -> set[str]:
    """Return a formula's equations without colours or spaces, so that two copies of one equation are equal."""
    return {without_markup(equation).replace(" ", "").rstrip(",") for equation in equations(formula)}
