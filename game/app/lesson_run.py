"""`--lesson`: the lessons on their own, with no game loaded."""

from __future__ import annotations

import copy
from argparse import Namespace
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING

from game.app import loop
from game.app.lectern import listings, shipped_talks
from game.app.options import fixed_fps
from game.app.outputs import Outputs
from game.app.preferences import gather_settings
from game.app.schedule import Schedule
from game.app.window import density_of, open_window, screen_number_of
from game.formats.errors import warn
from game.formats.pictures import save_png
from game.lessons import all_lessons, find_lesson
from game.lessons.kit.course import Course
from game.lessons.lecture import shipped_lectures
from game.settings import Settings

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

    from game.lessons.presenter.presenter import Presenter


def run_lesson(options: Namespace) -> Namespace | None:
    """Run the lessons and save the outputs. If the user chose a lecture, return the options that will start it."""
    settings, warnings = gather_settings(options)
    warn(*warnings)
    with ExitStack() as stack:
        run = LessonRun(options, settings, stack)
        is_only_a_screenshot = (
            options.headless and options.screenshot and not options.record and options.seconds is None
        )
        if is_only_a_screenshot:
            run.course.run_to(run.course.step.still)  # the moment that shows the step best
            was_finished = True
        else:
            was_finished = loop.run(run, run.fps, options.headless, ctrl_c_quits=bool(options.record))
        run.outputs.finish(run.save_screenshot, is_cut_short=not was_finished)

        lecture_name = run.course.lecture_to_give
        if not lecture_name:
            return None
        # A lecture needs the game, which opens a new window. Make it look as the user left this one.
        lecture_options = copy.deepcopy(options)
        lecture_options.lecture = shipped_lectures()[lecture_name]
        if run.window:
            lecture_options.fullscreen = run.window.fullscreen
            lecture_options.screen = screen_number_of(run.window)
        lecture_options.set += [f"interface.{key}={value}" for key, value in vars(settings.interface).items()]
        return lecture_options


class LessonRun:
    """The activity that the main loop runs for --lesson."""

    is_resting = False  # a lesson is always animated

    def __init__(self, options: Namespace, settings: Settings, stack: ExitStack) -> None:
        name, step = find_lesson(options.lesson)
        self._options = options
        self.fps = fixed_fps(options)  # None if the lessons follow the real clock
        self.course = Course(all_lessons(), name, step or 0)  # the lessons, and the user's place in them
        if not options.headless and not options.record:
            self.course.lectures = listings(shipped_talks())
        self._schedule = Schedule(options, self.course, step)

        # A headless run that saves no picture has neither of these.
        self.window: BaseWindow | None = None
        self.presenter: Presenter | None = None
        if options.screenshot or options.record or not options.headless:
            self.window = open_window(
                options.size,
                hidden=options.headless,
                vsync=self.fps is None,
                fullscreen=options.fullscreen,
                screen=options.screen,
            )
            stack.callback(self.window.close)
            self.presenter = self._open_presenter(self.window, settings, stack)
        self.outputs = Outputs(options, self._schedule.seconds, self.fps, stack, self.window)

    def frame(self, elapsed: float) -> bool:
        """Run one frame, and return False when the run is over."""
        if not self.fps:
            elapsed = min(elapsed, self._schedule.seconds_left)
        dt = self._schedule.advance(elapsed)
        is_live = not self._options.headless
        if self.presenter and (is_live or self._options.record):
            self.presenter.frame(dt)
            self.outputs.record(self.presenter.picture)
        else:
            self.course.advance(dt)
        if self.window and is_live:
            self.window.flip()

        was_closed = self.presenter is not None and self.presenter.is_over
        return not (self._schedule.is_over or was_closed or self.course.lecture_to_give)

    def save_screenshot(self) -> None:
        """Draw the current slide and save it, if --screenshot was given."""
        if self.presenter and self._options.screenshot:
            self.presenter.frame(0.0)
            save_png(self._options.screenshot, self.presenter.picture(), density_of(self.window))

    def _open_presenter(self, window: BaseWindow, settings: Settings, stack: ExitStack) -> Presenter:
        from game.lessons.presenter.presenter import Presenter  # OpenGL may be imported only after open_window
        from game.ui.context import Interface

        interface = stack.enter_context(closing(Interface()))
        presenter = Presenter(window, interface, settings, self.course, is_live=not self._options.headless)
        return stack.enter_context(closing(presenter))
