"""A lecture, and the kinds of step that it can have."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from game.formats.moves import Move
from game.formats.slides import Slides
from game.formats.values import plain_name
from game.lessons import all_lessons
from game.lessons.kit.lesson import Question, Step
from game.lessons.kit.show import Show
from game.lessons.lecture.starting_values import with_starting_values
from game.ui.typesetting import as_typed

LETTERS = "ABCDEF"  # of a question's choices


class ShowStep(NamedTuple):
    """A lecture step that shows one or more steps of a lesson."""

    lesson: str
    indices: tuple[int, ...]  # of the lesson's steps, from 0
    notes: str = ""
    minute: float | None = None  # when the lecturer plans to reach this step
    captions: Mapping[int, str] = {}  # the lecturer's own, by the index of the lesson's step
    values: Mapping[str, Any] = {}  # where the controls start, by their labels

    def slides(self) -> list[Step]:
        """Return the lesson's steps, with the lecturer's captions and starting values."""
        return [self.slide(index) for index in self.indices]

    def slide(self, index: int) -> Step:
        """Return the lesson's step of that index, with the lecturer's caption and starting values."""
        step = all_lessons()[self.lesson].steps[index]
        if self.values:
            step = with_starting_values(step, self.values)
        if index in self.captions:
            step = _with_caption(step, as_typed(self.captions[index]))
        return step


class TextStep(NamedTuple):
    """A slide of the lecturer's own words. With no bullets and no formula, it is a title slide."""

    title: str
    paragraph: str = ""
    bullets: tuple[str, ...] = ()
    formula: str = ""  # this may have exponents, written 2^(−t / h)
    notes: str = ""
    minute: float | None = None

    def slides(self) -> list[Step]:
        """Return the one slide."""
        return [Step(as_typed(self.title), "", lambda show: None)]


class SlidesStep(NamedTuple):
    """A lecture step that shows pages of the lecturer's own PDF, or a picture."""

    file: Slides
    pages: tuple[int, ...]  # indices, from 0
    caption: str = ""
    notes: str = ""
    minute: float | None = None

    def slides(self) -> list[Step]:
        """Return a slide for each page. Their headings are for the lecturer's notes, and are not drawn."""
        return [Step(as_typed(self.name_of(page)), "", lambda show: None) for page in self.pages]

    def name_of(self, page: int) -> str:
        """Return a name such as "week3.pdf, page 2"."""
        name = plain_name(self.file.name)
        return name if self.file.page_count == 1 else f"{name}, page {page + 1}"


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
    shows_controls: bool = False  # whether the X-ray starts with its controls and lamps


LectureStep: TypeAlias = ShowStep | TextStep | SlidesStep | QuestionStep | PlayStep


class Lecture(NamedTuple):
    """The contents of a lecture file."""

    title: str
    steps: tuple[LectureStep, ...]
    summary: str = ""
    warnings: tuple[str, ...] = ()  # about problems that do not prevent the lecture from being given


def _with_caption(step: Step, caption: str) -> Step:
    def describe(show: Show) -> None:
        step.describe(show)
        show.caption = caption  # the step's own function may have replaced it

    return step._replace(caption=caption, describe=describe)
