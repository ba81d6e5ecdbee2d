"""Drawing the whole screen of a lesson, and carrying out the presenter's commands. presenter.py adds the window."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from game.lessons.kit.course import FRAME, Course
from game.lessons.kit.show import Show
from game.lessons.lecture import QuestionStep, SlidesStep, TextStep
from game.lessons.presenter.index import draw_index
from game.lessons.presenter.key_bar import draw_keys
from game.lessons.presenter.layout import GAP
from game.lessons.presenter.picture_slide import PictureSlide
from game.lessons.presenter.progress_bar import draw_progress
from game.lessons.presenter.question_slide import draw_question
from game.lessons.presenter.slide import Slide
from game.lessons.presenter.talk import Talk
from game.lessons.presenter.text_slide import draw_text_slide
from game.render.diagrams import Diagrams, wipe
from game.render.leftovers import RetainedFrame
from game.settings import InterfaceSettings
from game.ui.brush import ORDINARY_TEXT, Brush, Part
from game.ui.context import Interface
from game.ui.library import imgui
from game.ui.rect import Rect

SMALLEST_TEXT = 0.7  # the range and step of the setting interface.text_size
LARGEST_TEXT = 1.6
TEXT_STEP = 0.1
SCRUB = 0.25  # seconds for each press of [ or ]
KEY_BAR_HEIGHT = 0.95 * ORDINARY_TEXT
PROGRESS_BAR_HEIGHT = 1.1 * ORDINARY_TEXT
BLACK = (0.0, 0.0, 0.0, 1.0)


class Classroom:
    """Draws a course's current step or its index, and obeys commands such as "next" and "pause"."""

    brush: Brush  # the last frame's brush, which holds any layout problems. It exists after the first `draw`

    def __init__(
        self, interface: Interface, settings: InterfaceSettings, course: Course, samples: int, patches: bool = False
    ) -> None:
        """`samples` is the amount of multisampling. If it is 0, `patches` redraws only the parts that change."""
        self.course = course
        self.slide = Slide()
        self.all_code = False  # whether the whole function is shown, in place of the scenes
        self._interface = interface
        self._settings = settings
        self._diagrams = Diagrams(samples)
        self._picture_slide = PictureSlide()
        self._values = course.values  # the course replaces this dictionary whenever a step starts
        self._last_frame = RetainedFrame() if patches else None
        self._kept_parts: dict[Rect, Part] = {}  # what the window still shows from earlier frames

    def draw(self, size: tuple[int, int], elapsed: float, held: Collection[str] = ()) -> str | None:
        """Advance the step by `elapsed` seconds and draw it, `size` pixels large. Return any clicked command."""
        course = self.course
        if course.values is not self._values:
            self._start_slide()
        if isinstance(course, Talk) and course.is_blank:
            self._diagrams.begin(size, BLACK)
            self._diagrams.finish()
            return None

        show = None if course.in_index else course.advance(elapsed, held)
        with self._interface.frame(size, elapsed) as pen:
            self.brush = Brush(pen, self._settings.theme, self._settings.text_size)
            self._begin_frame(size)
            command = self._draw_page(show)
            self._diagrams.finish()
        return command

    def obey(self, command: str) -> None:
        """Carry out a command. One that does not apply at present is ignored."""
        course = self.course
        settings = self._settings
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
                change = TEXT_STEP if command == "larger" else -TEXT_STEP
                size = round(settings.text_size + change, 2)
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
        """Free the OpenGL objects."""
        self._diagrams.delete()
        self._picture_slide.close()

    def _start_slide(self) -> None:
        self.slide = Slide()
        self.all_code = False
        self._values = self.course.values

    def _begin_frame(self, size: tuple[int, int]) -> None:
        """Clear the window, unless it still holds the last frame of the same page."""
        brush = self.brush
        page = (size, self.slide, self.course.in_index, self._hides_the_bars(), *vars(self._settings).values())
        is_still_there = self._last_frame is not None and self._last_frame.is_in_window(page)
        if not is_still_there:
            self._kept_parts = {}
            self._diagrams.begin(size, brush.theme["page"])
        brush.wipe = wipe
        if self._last_frame is not None:
            self._last_frame.mark(brush.theme["page"])
            brush.kept = self._kept_parts

    def _draw_page(self, show: Show | None) -> str | None:
        """Draw the keys, and then the step or, if `show` is None, the index."""
        brush = self.brush
        if show is not None and self._hides_the_bars():
            self._draw_step(brush.screen, show)
            return None

        rect = brush.screen.inset(14, 8)
        slide_em = brush.em
        bar_em = min(slide_em, ORDINARY_TEXT)  # only the presenter reads the two bars, so their text does not grow

        command = None
        if self._settings.show_keys:
            keys_rect, rect = rect.cut_bottom(KEY_BAR_HEIGHT, GAP / 2)
            brush.em = bar_em
            command = draw_keys(brush, keys_rect, self.course)
            brush.em = slide_em

        if show is None:
            self._draw_index(rect)
        else:
            progress_rect, rect = rect.cut_bottom(PROGRESS_BAR_HEIGHT, GAP)
            self._draw_step(rect, show)
            brush.em = bar_em
            draw_progress(brush, progress_rect, self.course)
        return command

    def _hides_the_bars(self) -> bool:
        """A lecturer's own page fills the window, unless the mouse is at the bottom or is dragging the page bar."""
        course = self.course
        if not (isinstance(course, Talk) and isinstance(course.source, SlidesStep)):
            return False
        bars, _ = self.brush.screen.cut_bottom(KEY_BAR_HEIGHT + PROGRESS_BAR_HEIGHT + 3 * GAP)
        return not (bars.holds_point(self.brush.mouse) or imgui.is_any_item_active())

    def _draw_index(self, rect: Rect) -> None:
        brush = self.brush
        course = self.course
        content = (course.name, course.lecture, dict(course.lectures))
        with brush.region("index", rect):
            brush.part(rect.inset(-2), content, partial(draw_index, brush, rect, course), "page", takes_mouse=True)

    def _draw_step(self, rect: Rect, show: Show) -> None:
        course = self.course
        if isinstance(course, Talk) and isinstance(course.source, QuestionStep):
            draw_question(self.brush, rect, course, course.source)
        elif isinstance(course, Talk) and isinstance(course.source, TextStep):
            draw_text_slide(self.brush, rect, course.source)
        elif isinstance(course, Talk) and isinstance(course.source, SlidesStep):
            self._picture_slide.draw(self.brush, rect, course.source, course.source.pages[course.page_in_step])
        else:
            self.slide.draw(self.brush, rect, self._diagrams, course, show, self.all_code)
