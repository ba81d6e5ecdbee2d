"""`--check FOLDER` or `--check ZIP`, with `--marks`, `--grades` or `--feedback`."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from game.formats.errors import InputError, printable
from game.formats.output import atomic_write
from game.marking import summary
from game.marking.feedback import cannot_be_handed_back, feedback_zip
from game.marking.gradebook import read_gradebook
from game.marking.grades import grade_of
from game.marking.running import mark_files
from game.marking.students import find_students
from game.marking.tables import grades_table, marks_table
from game.marking.unpacking import Entry, list_entries, may_hold_python
from game.student.assignments import assignment_for
from game.student.console import say


class Request(NamedTuple):
    """The files that the lecturer has named. Each field is the option with the same name."""

    check: Path
    marks: Path | None = None
    grades: Path | None = None
    feedback: Path | None = None
    gradebook: Path | None = None
    column: str | None = None


def mark_class(request: Request, exercise: str | None = None) -> int:
    """Mark every student, write the files that are asked for, and print a summary.

    The result is the exit status, which is 0 whatever the marks are.
    """
    with TemporaryDirectory(prefix="slerpcam-", ignore_cleanup_errors=True) as folder:
        entries = list_entries(request.check, Path(folder))
        readable = [entry.path for entry in entries if entry.path and may_hold_python(entry.parts[-1])]
        assignment = assignment_for(readable, exercise)
        students = find_students(entries, assignment.definitions)
        if not any(student.python_files or student.label for student in students):
            raise InputError(_nothing_to_mark(request.check, entries))
        gradebook = read_gradebook(request.gradebook, students, request.column) if request.gradebook else None
        results = mark_files(students, assignment, marks_every_file=request.marks is not None)
    grades = [grade_of(student, results, assignment) for student in students]

    if request.grades or request.feedback:
        lines = [summary.headline(grades), ""]
        counted = [grade.result for grade in grades if grade.result and grade.score is not None]
    else:
        lines = [f"{summary.counted(len(results), 'hand-in')} marked.", ""]
        counted = list(results.values())
    lines += summary.totals(counted, assignment)
    lines += summary.needing_attention(grades)
    if gradebook:
        lines += summary.section(f"In the copy of {gradebook.system}'s gradebook:", gradebook.fill_in(grades))
    if request.feedback:
        by_hand = [grade.student.title for grade in grades if cannot_be_handed_back(grade)]
        lines += summary.section("These uploaded no file, so give them their feedback by hand in Canvas:", by_hand)

    lines.append("")
    if request.marks:
        lines.append(f"The marks are in {_write(request.marks, marks_table(results, assignment))}.")
    if request.grades:
        table = gradebook.sheet.encode() if gradebook else grades_table(grades, assignment)
        lines.append(f"The grades are in {_write(request.grades, table)}.")
    if request.feedback:
        lines.append(f"The feedback is in {_write(request.feedback, feedback_zip(grades, assignment, gradebook))}.")
    say("\n".join(map(printable, lines)))
    return 0


def _nothing_to_mark(source: Path, entries: list[Entry]) -> str:
    problems = "".join(f" {entry.name} {entry.problem}." for entry in entries[:1] if entry.problem)
    return f"{source}: there is no .py file, notebook or other Python in this.{problems}"


def _write(path: Path, contents: bytes) -> str:
    """Write a file, and return its name. That is another name if `path` is open in another program."""
    with atomic_write(path) as file:
        file.write(contents)
    return str(file.saved_as)
