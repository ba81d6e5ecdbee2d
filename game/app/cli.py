"""`slerpcam` and `python run_demo.py` start here."""

from __future__ import annotations

import io
import os
import sys
from argparse import Namespace

from game.app.options import parse_options
from game.formats.errors import InputError, warn

UNEXPECTED = 1
BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe has no θ
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our products are small, and idle threads spin
    options = parse_options(argv)
    try:
        status = _run(options)
        if sys.stdout:
            sys.stdout.flush()  # now, while a closed pipe can still be caught
        return status
    except BrokenPipeError:  # `head` or `grep -q` has read all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return 0 if options.list_lessons else PIPE_CLOSED
    except InputError as error:
        warn(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        from game.app.error_log import report

        report(error)
        return UNEXPECTED


def _run(options: Namespace) -> int:
    """Each way of running imports only what it needs, so that it starts quickly."""
    if options.doctor:
        from game.app.doctor import examine

        return examine(options.headless)
    if options.handout:
        from game.app.handout_run import write_handout

        write_handout(options)
        return 0
    if options.list_lessons:
        from game.lessons import all_lessons

        for name, lesson in all_lessons().items():
            print(f"{name:<15} {lesson.summary}")
        return 0
    if options.starter:
        from game.student.starter import write_starter

        return write_starter(options.starter)
    if options.marks:
        from game.student.marks import mark_folder

        return mark_folder(options.check, options.marks)
    if options.check:
        from game.student.check import check_file

        return check_file(options.check)
    if options.lesson is not None:
        from game.app.lesson_run import run_lesson

        run_lesson(options)
        if not options.lecture:  # or else one was opened from the index
            return 0
    if options.lecture:
        from game.app.lecture_run import run_lecture

        return 0 if run_lecture(options) else INTERRUPTED
    from game.app.start import play

    return 0 if play(options) else INTERRUPTED
