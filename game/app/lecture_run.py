"""`--lecture`: the game, with a lecture that alternates between slides and play."""

from __future__ import annotations

import math
import os
import re
from argparse import Namespace
from contextlib import ExitStack
from functools import partial

from game.app import loop
from game.app.schedule import Schedule
from game.app.start import save_screenshot, start
from game.formats.errors import InputError, warn
from game.lessons.lecture import read_lecture
from game.lessons.presenter.talk import Talk


def run_lecture(options: Namespace) -> bool:
    """Run the lecture to its end and save its outputs. Return False if Ctrl-C ended it."""
    talk, only_page = _open_talk(str(options.lecture))
    warn(*talk.script.warnings)
    with ExitStack() as stack:
        run = LectureRun(options, talk, only_page, stack)
        is_live = not (options.headless or options.record)
        was_finished = loop.run(run, run.game.setup.fps, options.headless, ctrl_c_quits=is_live or bool(options.record))
        run.game.outputs.finish(partial(save_screenshot, run.game), is_cut_short=not was_finished and not is_live)
    return was_finished


def _open_talk(request: str) -> tuple[Talk, int | None]:
    """Open "FILE", or "FILE:N" at step N. Also return the index of that step's first page, or None without N."""
    match = re.fullmatch(r"(?P<file>.+):(?P<step>\d{1,9})", request)
    if not match or os.path.exists(request):  # a real file may have a name that ends in ":N"
        return Talk(read_lecture(request)), None
    lecture = read_lecture(match["file"])
    step_number = int(match["step"])
    if not 1 <= step_number <= len(lecture.steps):
        raise InputError(f"{match['file']}: has steps 1 to {len(lecture.steps)}, and no step {match['step']}.")
    talk = Talk(lecture, step_number - 1)
    return talk, talk.index


class LectureRun:
    """The activity that the main loop runs for --lecture: a Game, driven by the lecture's clock."""

    def __init__(self, options: Namespace, talk: Talk, only_page: int | None, stack: ExitStack) -> None:
        self._schedule = Schedule(options, talk, only_page)
        is_only_a_screenshot = options.headless and math.isinf(self._schedule.seconds)
        if is_only_a_screenshot:
            # Stop at the moment that shows the step best. A slide can jump there, but the game has to be played.
            talk.run_to(talk.step.still)
            self._schedule.seconds = talk.step.still if talk.play else 0.0
        self.game = start(options, stack, lecture_seconds=self._schedule.seconds)
        self.game.lectern.give(talk)

    @property
    def is_resting(self) -> bool:
        return self.game.is_resting

    def frame(self, elapsed: float) -> bool:
        """Run one frame, and return False when the lecture is over."""
        is_running = self.game.frame(self._schedule.advance(elapsed))
        return is_running and not self._schedule.is_over
