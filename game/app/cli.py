"""The entry point of both `slerpcam` and `python run_demo.py`."""

from __future__ import annotations

import io
import os
import sys
from argparse import Namespace

from game.app.options import parse_options
from game.formats.errors import InputError, warn
from game.formats.inputs import tracking_inputs

# Exit statuses.
SUCCESS = 0
UNEXPECTED = 1
BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: list[str] | None = None) -> int:
    """Do what the command line asks, and return the exit status. `argv` defaults to the program's own arguments."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a pipe on Windows cannot encode characters such as θ
    # The game's matrices are too small to gain from numpy's threads, which use the processor even while they wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    options = parse_options(argv)
    try:
        with tracking_inputs():
            status = _run(options)
        if sys.stdout:
            sys.stdout.flush()  # here, a closed pipe can still be caught
        return status
    except BrokenPipeError:  # a reader such as `head` has stopped reading
        # Discard the remaining output, or Python reports the same error again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return SUCCESS if options.list_lessons else PIPE_CLOSED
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
    """Choose what to run. Each branch imports only what it needs, so that it starts quickly."""
    if options.doctor:
        from game.app.doctor import examine

        return examine(options.headless)

    from game.app.output_checks import check_outputs

    check_outputs(options)
    if options.handout:
        from game.app.handout_run import write_handout

        write_handout(options)
        return SUCCESS
    if options.list_lessons:
        from game.lessons import all_lessons

        for name, lesson in all_lessons().items():
            print(f"{name:<15} {lesson.summary}")
        return SUCCESS
    if options.starter:
        from game.student.starter import write_starter

        return write_starter(options.starter, options.exercise)
    if options.marks or options.grades or options.feedback:
        from game.marking.command import Request, mark_class

        return mark_class(Request(*(getattr(options, name) for name in Request._fields)), options.exercise)
    if options.check:
        from game.student.check import check_file

        return check_file(options.check, options.exercise)
    if options.lesson is not None:
        from game.app.lesson_run import run_lesson

        lecture_options = run_lesson(options)
        if lecture_options is None:
            return SUCCESS
        options = lecture_options  # the user chose a lecture from the index of lessons
    if options.lecture:
        from game.app.lecture_run import run_lecture

        return SUCCESS if run_lecture(options) else INTERRUPTED

    from game.app.start import play

    return SUCCESS if play(options) else INTERRUPTED
