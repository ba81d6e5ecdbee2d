"""The list of what a handout holds. A question and its answer are one entry, even if a lecture separates them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from game.lessons import all_lessons
from game.lessons.lecture import LectureStep, PlayStep, QuestionStep, ShowStep, SlidesStep, TextStep


class Topic(NamedTuple):
    """A step of a lesson. If it is a question, it includes the next step, which is the answer."""

    lesson: str
    position: int  # the step's index, from 0


Entry: TypeAlias = Topic | TextStep | QuestionStep | PlayStep


def outline(steps: Iterable[LectureStep]) -> list[Entry]:
    """Return the handout's entries for a lecture's steps, in order."""
    entries: list[Entry] = []
    for step in steps:
        if isinstance(step, SlidesStep):
            continue
        if not isinstance(step, ShowStep):
            entries.append(step)
            continue
        for index in step.indices:
            slide = all_lessons()[step.lesson].steps[index]
            is_answer = slide.question is not None and slide.revealed
            if is_answer:
                question = Topic(step.lesson, index - 1)
                if question not in entries:
                    entries.append(question)
            else:
                entries.append(Topic(step.lesson, index))
    return entries
