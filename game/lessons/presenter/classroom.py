"""The whole picture of a lesson, and the presenter's commands. It knows nothing of the window."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from game.lessons.kit.course import FRAME, Course
from game.lessons.lecture import QuestionStep
from game.lessons.presenter.chrome import draw_keys, draw_progress, draw_question
from game.lessons.presenter.index import draw_index
from game.lessons.presenter.layout import GAP
from game.lessons.presenter.slide import Slide
from game.lessons.presenter.talk import Talk
from game.render.diagrams import Diagrams, wipe
from game.render.leftovers import Leftovers
from game.settings import InterfaceSettings
from game.ui.brush import ORDINARY_TEXT, Brush, Part
from game.ui.context import Interface
from game.ui.rect import Rect

SMALLEST_TEXT, LARGEST_TEXT = 0.7, 1.6
SCRUB = 0.25  # seconds
BLACK = (0.0, 0.0, 0.0, 1.0)


class Classroom:
    def __init__(
        self, interface: Interface, settings: InterfaceSettings, course: Course, samples: int, patches: bool = False
    ) -> None:
        """With `patches`, which needs no `samples`, it draws only what has changed, if the window keeps the rest."""
        self.course, self._interface, self._settings = course, interface, settings
        self._diagrams = Diagrams(samples)
        self.slide, self._values = Slide(), course.values
        self.all_code = False
        self._leftovers = Leftovers() if patches else None
        self._kept: dict[Rect, Part] = {}

    def draw(self, size: tuple[int, int], elapsed: float, held: Collection[str] = ()) -> str | None:
        """Advance the step and draw it. Returns a command that was given by mouse."""
        course, settings, command = self.course, self._settings, None
        if course.values is not self._values:  # another step, or a reset
            self.slide, self._values, self.all_code = Slide(), course.values, False
        if isinstance(course, Talk) and course.is_blank:
            self._diagrams.begin(size, BLACK)
            self._diagrams.finish()
            return None
        show = None if course.in_index else course.advance(elapsed, held)
        with self._interface.frame(size, elapsed) as pen:
            self.brush = brush = Brush(pen, settings.theme, settings.text_size)
            self._prepare(brush, size)
            rect, em = brush.screen.inset(14, 8), brush.em
            modest = min(em, ORDINARY_TEXT)  # these are for the presenter, who is close to the screen
            if settings.show_keys:
                keys, rect = rect.cut_bottom(0.95 * ORDINARY_TEXT, GAP / 2)
                brush.em = modest
                command = draw_keys(brush, keys, course)
                brush.em = em
            if show is None:
                chosen = course.name, course.lecture, dict(course.lectures)
                with brush.region("index", rect):
                    brush.part(
                        rect.inset(-2), chosen, partial(draw_index, brush, rect, course), "page", takes_mouse=True
                    )
            else:
                progress, rect = rect.cut_bottom(1.1 * ORDINARY_TEXT, GAP)
                if isinstance(course, Talk) and isinstance(course.source, QuestionStep):
                    draw_question(brush, rect, course, course.source)
                else:
                    self.slide.draw(brush, rect, self._diagrams, course, show, self.all_code)
                brush.em = modest
                draw_progress(brush, progress, course)
            self._diagrams.finish()
        return command

    def obey(self, command: str) -> None:
        course, settings = self.course, self._settings
        match command:
            case "blank" if isinstance(course, Talk):
                course.is_blank = not course.is_blank
            case _ if isinstance(course, Talk) and course.is_blank:
                course.is_blank = False
            case "next" | "back":
                course.turn_page(1 if command == "next" else -1)
            case "up" | "down" if course.in_index:
                course.select(1 if command == "down" else -1)
            case "open" | "pause" if course.in_index:
                course.resume()
            case "pause":
                course.paused = not course.paused
            case "frame_on" | "frame_back":
                course.nudge(FRAME if command == "frame_on" else -FRAME)
            case "scrub_on" | "scrub_back":
                course.nudge(SCRUB if command == "scrub_on" else -SCRUB)
            case "slow":
                course.next_speed()
            case "reset":
                course.reset()
            case "code":
                self.all_code = not self.all_code and course.step.revealed
            case "larger" | "smaller":
                size = round(settings.text_size + (0.1 if command == "larger" else -0.1), 2)
                settings.text_size = min(LARGEST_TEXT, max(SMALLEST_TEXT, size))
            case "theme":
                settings.theme = "light" if settings.theme == "dark" else "dark"
            case "keys":
                settings.show_keys = not settings.show_keys
            case "leave" if self.all_code:
                self.all_code = False
            case "leave":
                course.in_index = True

    def close(self) -> None:
        self._diagrams.delete()

    def _prepare(self, brush: Brush, size: tuple[int, int]) -> None:
        """Clears the window, unless it holds the last frame of the same page."""
        page, leftovers = (size, self.slide, self.course.in_index, *vars(self._settings).values()), self._leftovers
        if not (leftovers and leftovers.are_there(page)):
            self._kept = {}
            self._diagrams.begin(size, brush.theme["page"])
        brush.wipe = wipe
        if leftovers:
            leftovers.sign(brush.theme["page"])
            brush.kept = self._kept
