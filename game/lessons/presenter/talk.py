"""A lecture that is being given. This needs no window."""

from __future__ import annotations

from game.lessons.kit.course import Course
from game.lessons.kit.lesson import STILL_FRACTION, Lesson, Step
from game.lessons.lecture import Lecture, LectureStep, PlayStep
from game.lessons.xray.faults import FAULTS
from game.ui.typesetting import as_typed


class Talk(Course):
    """A lecture as a course of one lesson, with a page for each press of Page Down.

    One step of the lecture file may have several pages, such as a question and its answer.
    """

    def __init__(self, lecture: Lecture, first_step: int = 0) -> None:
        """Start at the first page of the file's step `first_step`, counted from 0."""
        self.script = lecture
        self.is_blank = False  # whether the lecturer has blanked the screen
        self.step_indices: list[int] = []  # for each page, the index of the file's step that it belongs to
        pages = []
        for index, step in enumerate(lecture.steps):
            for page in _pages_of(step):
                pages.append(page)
                self.step_indices.append(index)
        lesson = Lesson(0, as_typed(lecture.title), as_typed(lecture.summary), pages)
        super().__init__({"lecture": lesson}, "lecture", self.step_indices.index(first_step))

    @property
    def source(self) -> LectureStep:
        """The step of the lecture file that the current page belongs to."""
        return self.script.steps[self.step_indices[self.index]]

    @property
    def page_in_step(self) -> int:
        """How many pages of the current step come before the current page."""
        return self.index - self.step_indices.index(self.step_indices[self.index])

    @property
    def play(self) -> PlayStep | None:
        """The current step, if it shows the game."""
        return self.source if isinstance(self.source, PlayStep) else None

    @property
    def place(self) -> str:
        """The number of the current step, such as "9 of 20"."""
        return f"{self.step_indices[self.index] + 1} of {len(self.script.steps)}"

    def turn_page(self, by: int) -> None:
        """Go forward (1) or back (-1), but not past either end. If the screen is blank, only bring the page back."""
        if self.is_blank:
            self.is_blank = False
        elif 0 <= self.index + by < len(self.step_indices):
            self.open(self.name, self.index + by)


def _pages_of(step: LectureStep) -> list[Step]:
    if not isinstance(step, PlayStep):
        return step.slides()
    seconds = sum(move.seconds for move in step.moves)
    return [Step(_heading_of(step), "", lambda show: None, seconds, still=STILL_FRACTION * seconds)]


def _heading_of(step: PlayStep) -> str:
    if step.caption:
        return as_typed(step.caption)
    fault = FAULTS.get(step.settings.get("xray.fault", "none"))
    return f"The game, with a fault: {fault.title}" if fault else "The game"
