"""The frame loop of `--lesson`: live, or touring the steps for a recording."""

from __future__ import annotations

import math
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing

from game.app.lecture import Lecture
from game.app.output_plan import check_outputs, frame_count
from game.app.window import open_window
from game.formats.pictures import open_recording, save_png
from game.formats.settings import Settings
from game.lessons import all_lessons, find_lesson
from game.lessons.kit.course import Course
from game.lessons.kit.tour import Tour

LONGEST_FRAME = 0.25
SHORTEST_FRAME = 1 / 120  # where the driver doesn't wait for the screen
SAMPLES = {"low": 0, "medium": 2, "high": 4}


def run(options: Namespace, settings: Settings) -> None:
    name, step = find_lesson(options.lesson)
    check_outputs(options)
    if options.headless and not (options.screenshot or options.record):
        course = Course(all_lessons(), name)
        tour, fps = Tour(course, step, options.seconds), options.fps or 60.0
        for elapsed in _steady_clock(tour.seconds, fps):
            course.advance(tour.advance(elapsed))
        return
    with ExitStack() as stack:
        window = open_window(options.size, hidden=options.headless, vsync=not (options.fps or options.record))
        stack.callback(window.close)
        from game.render.canvas import read_pixels  # these import OpenGL, so they have to follow open_window
        from game.ui.context import Interface

        if options.fullscreen and not options.headless:
            window.set_fullscreen(True)
        samples = SAMPLES.get(options.quality, 4 if options.headless else None)
        interface = stack.enter_context(closing(Interface()))
        lecture = stack.enter_context(closing(Lecture(window, interface, settings, name, step or 0, samples)))
        if options.headless and not options.record:
            _go_to_the_last_frame(lecture.course, options)
        else:
            for _ in _frames(lecture, options, step, stack):
                if not options.headless:
                    window.flip()
                    window.dispatch_events()
        if options.screenshot:
            lecture.frame(0.0)
            save_png(options.screenshot, read_pixels(lecture.size))


def _frames(lecture: Lecture, options: Namespace, step: int | None, stack: ExitStack) -> Iterator[None]:
    """Draws each frame, and records it if that was asked for."""
    from game.render.canvas import read_pixels

    fps = options.fps or (60.0 if options.record else None)
    tour = Tour(lecture.course, step, options.seconds) if options.record else None
    seconds = tour.seconds if tour else math.inf if options.seconds is None else options.seconds
    if tour and fps:
        from tqdm import tqdm

        recording = stack.enter_context(open_recording(options.record, fps))
        progress = stack.enter_context(tqdm(total=frame_count(seconds, fps), desc="Recording", unit="frame"))
    for elapsed in _steady_clock(seconds, fps) if fps else _wall_clock(seconds):
        lecture.frame(tour.advance(elapsed) if tour else elapsed)
        if tour:
            recording.add(read_pixels(lecture.size))
            progress.update()
        yield
        if lecture.is_over:
            return


def _go_to_the_last_frame(course: Course, options: Namespace) -> None:
    """Without --seconds, that is the moment which shows the step best."""
    if options.seconds is None:
        course.run_to(course.step.still)
    else:
        for elapsed in _steady_clock(options.seconds, options.fps or 60.0):
            course.advance(elapsed)


def _steady_clock(seconds: float, fps: float) -> Iterator[float]:
    """The seconds that each frame stands for. The first is at time 0."""
    yield 0.0
    frames = 1
    while math.isinf(seconds) or frames < frame_count(seconds, fps):
        yield 1 / fps
        frames += 1


def _wall_clock(seconds: float) -> Iterator[float]:
    yield 0.0
    clock = time.perf_counter()
    while seconds > 0:
        time.sleep(max(0.0, clock + SHORTEST_FRAME - time.perf_counter()))
        before, clock = clock, time.perf_counter()
        elapsed = min(clock - before, LONGEST_FRAME, seconds)
        seconds -= elapsed
        yield elapsed
