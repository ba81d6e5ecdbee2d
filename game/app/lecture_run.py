"""`--lecture`: the game with a lecture at its lectern, which turns its own pages when nobody is at the keys."""

from __future__ import annotations

import math
import os
import re
from argparse import Namespace
from contextlib import ExitStack
from functools import partial

from game.app import loop
from game.app.outputs import Outputs
from game.app.start import save_screenshot, start, window_of
from game.formats.errors import InputError
from game.lessons.lecture import read_lecture
from game.lessons.presenter.talk import Talk
from game.lessons.presenter.tour import Tour


def run_lecture(options: Namespace) -> bool:
    """False if Ctrl-C ended it."""
    talk, only = _open(str(options.lecture))
    with ExitStack() as stack:
        run = LectureRun(options, talk, only, stack)
        is_live = not (options.headless or options.record)
        was_finished = loop.run(run, run.game.setup.fps, options.headless, ctrl_c_quits=is_live or bool(options.record))
        run.game.outputs.finish(partial(save_screenshot, run.game), is_cut_short=not (was_finished or is_live))
    return was_finished


def _open(request: str) -> tuple[Talk, int | None]:
    """From FILE or FILE:N, the lecture at its Nth step, and whether one was asked for."""
    numbered = None if os.path.exists(request) else re.fullmatch(r"(.+):(\d{1,9})", request)
    lecture = read_lecture(numbered[1] if numbered else request)
    if not numbered:
        return Talk(lecture), None
    if not 1 <= int(numbered[2]) <= len(lecture.steps):
        raise InputError(f"{numbered[1]}: has steps 1 to {len(lecture.steps)}, and no step {numbered[2]}.")
    talk = Talk(lecture, int(numbered[2]) - 1)
    return talk, talk.index


class LectureRun:
    def __init__(self, options: Namespace, talk: Talk, only: int | None, stack: ExitStack) -> None:
        self.game = start(options, stack)
        self.game.lectern.give(talk)
        is_unattended = options.record or (options.headless and not options.screenshot)
        self._tour = Tour(talk, only, options.seconds) if is_unattended else None
        self._seconds = self._tour.seconds if self._tour else math.inf if options.seconds is None else options.seconds
        if options.headless and math.isinf(self._seconds):  # a screenshot, of the moment that shows the step best
            talk.run_to(talk.step.still)
            self._seconds = talk.step.still if talk.play else 0.0
        self.game.outputs = Outputs(options, self._seconds, self.game.setup.fps, stack, window_of(self.game))
        self._time: float | None = None

    @property
    def is_resting(self) -> bool:
        return self.game.is_resting

    def frame(self, elapsed: float) -> bool:
        dt = 0.0 if self._time is None else elapsed
        self._time = (self._time or 0.0) + dt
        return self.game.frame(self._tour.advance(dt) if self._tour else dt) and self._time < self._seconds - 1e-8
