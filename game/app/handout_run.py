"""`--handout`: a lesson or a lecture, drawn in a hidden window and written as one HTML file."""

from __future__ import annotations

import copy
from argparse import Namespace
from contextlib import ExitStack, closing
from functools import cache
from typing import TYPE_CHECKING

from tqdm import tqdm

from game.app.setup import Setup
from game.app.window import open_window
from game.formats.output import atomic_write
from game.lessons import all_lessons, find_lesson
from game.lessons.handout.figures import PICTURE, Artists
from game.lessons.handout.outline import Outline, outline_of
from game.lessons.handout.page import handout_page
from game.lessons.lecture import ShowStep, read_lecture

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

    from game.lessons.handout.play import Playback


def write_handout(options: Namespace) -> None:
    """Write the lesson or the lecture that the options name to the file given to --handout."""
    title, outline = _title_and_outline(options)
    drawing_options = copy.copy(options)
    drawing_options.headless = False  # Setup loads the character only for a run that draws
    setup = Setup(drawing_options)
    with ExitStack() as stack:
        window = stack.enter_context(closing(open_window(PICTURE, hidden=True)))
        from game.lessons.handout.studio import Studio  # OpenGL may be imported only after open_window

        @cache
        def playback() -> Playback:
            """Prepare the level for drawing on first use. It is slow, and a handout of slides does not need it."""
            return _open_playback(window, setup)

        studio = stack.enter_context(closing(Studio()))
        artists = Artists(studio.figures, lambda step: playback().glimpse(step), lambda step: playback().fault(step))
        entry_count = len(outline.notes) + len(outline.questions)
        progress_bar = stack.enter_context(tqdm(total=entry_count, desc="Drawing", unit="page", disable=None))
        page = handout_page(title, outline, artists, progress_bar.update)
    with atomic_write(options.handout) as file:
        file.write(page.encode())


def _title_and_outline(options: Namespace) -> tuple[str, Outline]:
    if options.lesson is None:
        lecture = read_lecture(options.lecture)
        return lecture.title, outline_of(enumerate(lecture.steps, start=1))

    name, only_step = find_lesson(options.lesson)
    lesson = all_lessons()[name]
    if only_step is None:
        indices = list(range(len(lesson.steps)))
    elif lesson.steps[only_step].revealed:
        indices = [only_step]
    else:  # a question, which needs its answer
        indices = [only_step, only_step + 1]
    return lesson.title, outline_of((index + 1, ShowStep(name, (index,))) for index in indices)


def _open_playback(window: BaseWindow, setup: Setup) -> Playback:
    from game.lessons.handout.play import Playback
    from game.picture.viewer import Viewer

    assert setup.character and setup.figure
    viewer = Viewer(window, setup.settings, setup.level, setup.character, setup.figure, is_live=False)
    return Playback(viewer, setup.settings)
