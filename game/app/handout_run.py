"""`--handout`: a lesson or a lecture, drawn with no window and written as one HTML file."""

from __future__ import annotations

from argparse import Namespace
from contextlib import ExitStack, closing
from functools import cache
from typing import TYPE_CHECKING

from tqdm import tqdm

from game.app.outputs import check_outputs
from game.app.setup import Setup
from game.app.window import open_window
from game.formats.output import atomic_write
from game.lessons import all_lessons, find_lesson
from game.lessons.handout.figures import PICTURE
from game.lessons.handout.outline import outline
from game.lessons.handout.page import Artists, handout_page
from game.lessons.lecture import Lecture, ShowStep, read_lecture

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

    from game.lessons.handout.play import Playback


def write_handout(options: Namespace) -> None:
    check_outputs(options)
    lecture = read_lecture(options.lecture) if options.lesson is None else _as_lecture(options.lesson)
    setup = Setup(Namespace(**vars(options) | {"headless": False}))  # or it would load no explorer to draw
    with ExitStack() as stack:
        window = stack.enter_context(closing(open_window(PICTURE, hidden=True)))
        from game.lessons.handout.studio import Studio  # OpenGL may only be imported after open_window

        studio = stack.enter_context(closing(Studio()))
        playback = cache(lambda: _playback(window, setup))  # the level takes a while, and a lesson needs none
        artists = Artists(studio.figures, lambda step: playback().glimpse(step), lambda step: playback().fault(step))
        entries = stack.enter_context(tqdm(outline(lecture.steps), desc="Drawing", unit="step"))
        page = handout_page(lecture.title, entries, artists).encode()
    with atomic_write(options.handout) as file:
        file.write(page)


def _as_lecture(request: str) -> Lecture:
    name, only = find_lesson(request)
    lesson = all_lessons()[name]
    return Lecture(lesson.title, (ShowStep(name, tuple(range(len(lesson.steps))) if only is None else (only,)),))


def _playback(window: BaseWindow, setup: Setup) -> Playback:
    from game.lessons.handout.play import Playback
    from game.picture.viewer import Viewer

    assert setup.figure
    return Playback(Viewer(window, setup.settings, setup.level, setup.character, setup.figure, False), setup.settings)
