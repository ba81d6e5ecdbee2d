"""A lecture being given: a course of one lesson, with a page for each press of Page Down. It needs no window."""

from __future__ import annotations

from game.lessons.kit.course import Course
from game.lessons.kit.lesson import Lesson, Step
from game.lessons.lecture import Lecture, LectureStep, PlayStep
from game.lessons.xray.faults import FAULTS
from game.ui.typesetting import as_typed


class Talk(Course):
    def __init__(self, lecture: Lecture, first_step: int = 0) -> None:
        self.script, self.is_blank = lecture, False
        pages = [(index, page) for index, step in enumerate(lecture.steps) for page in _pages(step)]
        self.step_indices = [index for index, _ in pages]  # for each page, the step of the file that it belongs to
        lesson = Lesson(0, as_typed(lecture.title), as_typed(lecture.summary), [page for _, page in pages])
        super().__init__({"lecture": lesson}, "lecture", self.step_indices.index(first_step))

    @property
    def source(self) -> LectureStep:
        return self.script.steps[self.step_indices[self.index]]

    @property
    def play(self) -> PlayStep | None:
        return self.source if isinstance(self.source, PlayStep) else None

    @property
    def place(self) -> str:
        return f"{self.step_indices[self.index] + 1} of {len(self.script.steps)}"

    def turn_page(self, by: int) -> None:
        """A blank screen comes back where it was, and one press too many at either end does nothing."""
        if self.is_blank:
            self.is_blank = False
        elif 0 <= self.index + by < len(self.step_indices):
            self.open(self.name, self.index + by)


def _pages(step: LectureStep) -> list[Step]:
    if not isinstance(step, PlayStep):
        return step.slides()
    seconds = sum(move.seconds for move in step.moves)
    fault = FAULTS.get(step.settings.get("xray.fault", "none"))
    heading = as_typed(step.caption) or (f"The game, broken: {fault.title}" if fault else "The game")
    return [Step(heading, "", lambda show: None, seconds, still=0.7 * seconds)]
