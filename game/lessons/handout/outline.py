"""What a handout holds, in order. A question and its answer are one entry, wherever a lecture puts the two."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from game.lessons import all_lessons
from game.lessons.lecture import LectureStep, PlayStep, QuestionStep, ShowStep


class Topic(NamedTuple):
    """A lesson's step. If it is a question, the step after it is its answer."""

    lesson: str
    position: int  # from 0


Entry: TypeAlias = Topic | QuestionStep | PlayStep


def outline(steps: Iterable[LectureStep]) -> list[Entry]:
    entries: list[Entry] = []
    for step in steps:
        if not isinstance(step, ShowStep):
            entries.append(step)
            continue
        for index in step.indices:
            slide = all_lessons()[step.lesson].steps[index]
            is_answer = slide.question is not None and slide.revealed
            topic = Topic(step.lesson, index - is_answer)
            if not (is_answer and topic in entries):
                entries.append(topic)
    return entries
