"""The CSV files of `--marks`, with a row for each file, and of `--grades`, with a row for each student."""

from __future__ import annotations

import csv
import io
import re

from game.formats.errors import printable
from game.marking.grades import Grade, notes_on
from game.marking.students import File
from game.student.assignment import Assignment, Result

# The start of a spreadsheet formula: =, +, - or @, or their full-width forms, at the start of a cell.
# In countries where the decimal mark is a comma, a spreadsheet also starts a new cell at each semicolon.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_LATE = {True: "yes", False: "no", None: ""}


def marks_table(results: dict[File, Result], assignment: Assignment) -> bytes:
    """Return the contents of the marks file."""
    rows = [["file", *assignment.tasks, "notes"]]
    for file in sorted(results, key=lambda file: file.entry.parts):
        result = results[file]
        marks = [result.outcomes[task].mark for task in assignment.tasks]
        rows.append([file.entry.name, *marks, " | ".join(notes_on(result))])
    return _encode(rows)


def grades_table(grades: list[Grade], assignment: Assignment) -> bytes:
    """Return the contents of the grades file."""
    rows = [["student", "id", "late", "score", "out_of", "feedback", *assignment.tasks, "files"]]
    for grade in grades:
        student = grade.student
        late = _LATE[student.label.is_late if student.label else None]
        if grade.score is None or not grade.result:
            score = ""
            marks = [""] * len(assignment.tasks)
        else:
            score = str(grade.score)
            marks = [grade.result.outcomes[task].mark for task in assignment.tasks]
        files = " | ".join(file.name for file in grade.files)
        rows.append([student.name, student.id, late, score, str(grade.out_of), grade.short_feedback, *marks, files])
    return _encode(rows)


def _encode(rows: list[list[str]]) -> bytes:
    table = io.StringIO()
    csv.writer(table).writerows([_as_text(cell) for cell in row] for row in rows)
    return table.getvalue().encode("utf-8-sig")  # Excel needs the byte-order mark to recognise UTF-8


def _as_text(cell: str) -> str:
    """Spell out control characters, and put an apostrophe before anything that would start a formula."""
    visible = _CONTROL.sub(lambda match: printable(match[0]), cell)
    return _FORMULA.sub(r"\1'", visible)
