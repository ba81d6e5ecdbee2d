"""The lecturer's notes and clock. They go to the terminal, which stays on the laptop's own screen."""

from __future__ import annotations

import math
import sys
import textwrap
import time
from contextlib import suppress

from game.lessons.lecture import LETTERS, QuestionStep
from game.lessons.presenter.talk import Talk
from game.ui.typesetting import without_markup


class Notes:
    def __init__(self, talk: Talk) -> None:
        self._talk, self._page = talk, -1
        self._began: float | None = None
        self._status = ""  # the last line of a terminal, which is written over

    def update(self) -> None:
        """Once a frame. The clock starts at the first turn of a page, so that setting up early costs nothing."""
        talk = self._talk
        if talk.index != self._page:
            if self._began is None and self._page >= 0:
                self._began = time.monotonic() - 60 * (talk.source.minute or 0.0)
            self._page = talk.index
            self._write(f"\n{self._clock()}\n{notes_on(talk)}\n", "")
        status = self._clock() + "  (the screen is blank)" * talk.is_blank
        if status != self._status and sys.stdout and sys.stdout.isatty():
            self._write("", status)

    def close(self) -> None:
        self._write("", "")

    def _clock(self) -> str:
        talk = self._talk
        minutes, seconds = divmod(0 if self._began is None else math.floor(time.monotonic() - self._began), 60)
        plan = "" if talk.source.minute is None else f", planned for minute {talk.source.minute:g}"
        return f"[{minutes:02}:{seconds:02}] Step {talk.place}{plan}"

    def _write(self, text: str, status: str) -> None:
        rubbed_out = f"\r{' ' * len(self._status)}\r" if self._status else ""
        self._status = status
        with suppress(OSError):  # a closed terminal must not end the lecture
            print(rubbed_out + text + status, end="", flush=True)


def notes_on(talk: Talk) -> str:
    """What is on the screen, its answer, the lecturer's own words, and what comes next."""
    step, source, following = talk.step, talk.source, talk.lesson.steps[talk.index + 1 :]
    lines = [without_markup(step.heading)]
    if isinstance(source, QuestionStep) and source.answer is None:
        lines += [f"Answer: {source.explanation}"] if source.explanation else []
    elif (question := step.question) and question.choices:
        lines.append(f"Answer: {LETTERS[question.answer]}, {without_markup(question.choices[question.answer])}")
    lines += [source.notes] if source.notes else []
    if not following:
        lines.append("This is the end of the lecture.")
    elif step.question and following[0].question is step.question:
        lines.append("Next: the answer")
    else:
        lines.append(f"Next: {without_markup(following[0].heading)}")
    return textwrap.indent("\n".join(lines), "  ")
