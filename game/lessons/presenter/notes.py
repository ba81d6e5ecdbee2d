"""The lecturer's notes and clock. They are printed in the terminal, which stays on the lecturer's own screen."""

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
    """Prints the notes for each page of a lecture, and keeps a running clock on the terminal's last line."""

    def __init__(self, talk: Talk) -> None:
        self._talk = talk
        self._printed_page: int | None = None
        self._start_time: float | None = None  # by time.monotonic(), once the clock has started
        self._status = ""  # the terminal's last line, which is overwritten

    def update(self) -> None:
        """Call this once a frame. The clock starts when a page is first turned, so a lecture can be opened early."""
        talk = self._talk
        if talk.index != self._printed_page:
            if self._start_time is None and self._printed_page is not None:
                planned_minute = talk.source.minute or 0.0
                self._start_time = time.monotonic() - 60 * planned_minute
            self._printed_page = talk.index
            self._write(f"\n{self._clock()}\n{notes_on(talk)}\n", status="")

        status = self._clock()
        if talk.is_blank:
            status += "  (the screen is blank)"
        status += "  "  # a warning may be printed on the same line
        if status != self._status and sys.stdout and sys.stdout.isatty():
            self._write("", status)

    def close(self) -> None:
        """Erase the running clock."""
        self._write("", status="")

    def _clock(self) -> str:
        talk = self._talk
        elapsed = 0 if self._start_time is None else math.floor(time.monotonic() - self._start_time)
        minutes, seconds = divmod(elapsed, 60)
        text = f"[{minutes:02}:{seconds:02}] Step {talk.place}"
        if talk.source.minute is not None:
            text += f", planned for minute {talk.source.minute:g}"
        return text

    def _write(self, text: str, status: str) -> None:
        """Erase the status line, print `text`, and print a new status line."""
        eraser = f"\r{' ' * len(self._status)}\r" if self._status else ""
        self._status = status
        with suppress(OSError):  # a closed terminal must not end the lecture
            print(eraser + text + status, end="", flush=True)


def notes_on(talk: Talk) -> str:
    """Return the current page's heading, its answer, the lecturer's notes and what comes next, as indented lines."""
    lines = [without_markup(talk.step.heading)]
    answer = _answer_on(talk)
    if answer:
        lines.append(f"Answer: {answer}")
    if talk.source.notes:
        lines.append(talk.source.notes)
    lines.append(_what_comes_next(talk))
    return textwrap.indent("\n".join(lines), "  ")


def _answer_on(talk: Talk) -> str:
    source = talk.source
    if isinstance(source, QuestionStep) and source.answer is None:  # a poll or an open question
        return source.explanation
    question = talk.step.question
    if question and question.choices:
        return f"{LETTERS[question.answer]}, {without_markup(question.choices[question.answer])}"
    return ""


def _what_comes_next(talk: Talk) -> str:
    if talk.index + 1 == len(talk.lesson.steps):
        return "This is the end of the lecture."
    next_page = talk.lesson.steps[talk.index + 1]
    if talk.step.question and next_page.question is talk.step.question:
        return "Next: the answer"
    return f"Next: {without_markup(next_page.heading)}"
