"""`--lesson`: the presenter in the loop, with no game behind it."""

from __future__ import annotations

import math
from argparse import Namespace
from contextlib import ExitStack, closing

from game.app import loop
from game.app.lectern import listings, shipped_talks
from game.app.outputs import Outputs, check_outputs
from game.app.preferences import gather_settings
from game.app.window import density_of, open_window
from game.formats.errors import warn
from game.formats.pictures import save_png
from game.lessons import all_lessons, find_lesson
from game.lessons.kit.course import Course
from game.lessons.lecture import shipped_lectures
from game.lessons.presenter.tour import Tour
from game.settings import Settings


def run_lesson(options: Namespace) -> None:
    settings, warnings = gather_settings(options)
    warn(*warnings)
    check_outputs(options)
    with ExitStack() as stack:
        run, was_finished = LessonRun(options, settings, stack), True
        if options.headless and options.screenshot and not options.record and options.seconds is None:
            run.course.run_to(run.course.step.still)  # the moment that shows the step best
        else:
            was_finished = loop.run(run, run.fps, options.headless, ctrl_c_quits=bool(options.record))
        run.outputs.finish(run.save_screenshot, is_cut_short=not was_finished)
        if name := run.course.lecture_to_give:  # it needs the game, which starts with the screen as it was set up here
            options.lecture, options.fullscreen = shipped_lectures()[name], run.window.fullscreen
            options.set += [f"interface.{key}={value}" for key, value in vars(settings.interface).items()]


class LessonRun:
    is_resting = False

    def __init__(self, options: Namespace, settings: Settings, stack: ExitStack) -> None:
        name, step = find_lesson(options.lesson)
        self.course, self.presenter, self._options = Course(all_lessons(), name, step or 0), None, options
        if not (options.headless or options.record):
            self.course.lectures = listings(shipped_talks())
        self.fps: float | None = options.fps or (60.0 if options.headless or options.record else None)
        is_unattended = options.record or (options.headless and not options.screenshot)
        self._tour = Tour(self.course, step, options.seconds) if is_unattended else None
        self._seconds = self._tour.seconds if self._tour else math.inf if options.seconds is None else options.seconds
        self._time: float | None = None
        if options.screenshot or options.record or not options.headless:
            self.window = open_window(options.size, options.headless, self.fps is None, options.fullscreen)
            stack.callback(self.window.close)
            from game.lessons.presenter.presenter import Presenter  # OpenGL may only be imported after open_window
            from game.ui.context import Interface

            interface = stack.enter_context(closing(Interface()))
            presenter = Presenter(self.window, interface, settings, self.course, is_live=not options.headless)
            self.presenter = stack.enter_context(closing(presenter))
        self.outputs = Outputs(options, self._seconds, self.fps, stack, self.window if self.presenter else None)

    def save_screenshot(self) -> None:
        if self.presenter and self._options.screenshot:
            self.presenter.frame(0.0)
            save_png(self._options.screenshot, self.presenter.picture(), density_of(self.window))

    def frame(self, elapsed: float) -> bool:
        dt = 0.0 if self._time is None else elapsed if self.fps else min(elapsed, self._seconds - self._time)
        self._time = (self._time or 0.0) + dt
        dt = self._tour.advance(dt) if self._tour else dt
        if self.presenter and (self._options.record or not self._options.headless):
            self.presenter.frame(dt)
            self.outputs.record(self.presenter.picture)
        else:
            self.course.advance(dt)
        if not self._options.headless:
            self.window.flip()
        is_over = self.course.lecture_to_give or (self.presenter and self.presenter.is_over)
        return self._time < self._seconds - 1e-8 and not is_over
