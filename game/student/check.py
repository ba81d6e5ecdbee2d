"""`--check FILE`: the report on one student's file."""

from __future__ import annotations

import os
from contextlib import closing
from pathlib import Path

from game.formats.errors import InputError, printable
from game.student.assignment import Assignment, Result
from game.student.assignments import assignment_for
from game.student.console import say
from game.student.documents import program_in, read_document
from game.student.hand_in import mark_file
from game.student.job import Job
from game.student.launchers import Launcher, new_launcher
from game.student.limits import ONE_FILE

_ZIP_SIGNATURE = b"PK\x03\x04"


def check_file(path: str | os.PathLike[str], exercise: str | None = None) -> int:
    """Print the report on a student's file, and return the exit status.

    The status is 0 if every task that is attempted passes. It is 1 if one fails, or if the file attempts none.
    """
    with closing(new_launcher()) as launcher:
        return check_with(launcher, Path(path), assignment_for([Path(path)], exercise))


def check_with(launcher: Launcher, path: Path, assignment: Assignment) -> int:
    """Do the work of `check_file` with a launcher that is already running."""
    _refuse_unreadable(path)
    say(printable(f"Checking {path}") + "\n")
    job = Job(str(path.absolute()), assignment.name, ONE_FILE, working_folder=os.getcwd())
    result = mark_file(launcher, job)
    report = report_on(result, assignment)
    if not result.failure:
        report = report + "\n".join(map(printable, assignment.advice(result, path).split("\n")))
    say(report)
    has_passed = result.is_attempt and not result.has_own_error and not result.count("wrong", "error")
    return 0 if has_passed else 1


def report_on(result: Result, assignment: Assignment) -> str:
    """Return the full report for the student. Control characters in the student's own text are spelt out."""
    if result.failure:
        parts = [result.failure_report, *result.notes]
    else:
        parts = [outcome.report for outcome in result.outcomes.values()]
        parts += ["", *result.notes, assignment.tally(result)]
    lines = "\n".join(parts).expandtabs(4).split("\n")
    return "\n".join(map(printable, lines))


def _refuse_unreadable(path: Path) -> None:
    remedy = "Name a file inside it, or add --grades grades.csv or --marks marks.csv to mark them all."
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. {remedy}")
    if path.suffix.lower() == ".zip" and path.is_file():
        raise InputError(f"{path}: this is a zip file. {remedy}")
    data = read_document(path)
    if data.startswith(_ZIP_SIGNATURE):
        raise InputError(f"{path}: this is a zip file or an office document, and not Python.")
    program_in(data, path)
