"""`--feedback`: a zip of full reports, named so that Moodle or Canvas hands each back to its student."""

from __future__ import annotations

import io
import json
import re
import zipfile
from collections.abc import Iterator

from game.formats.errors import printable
from game.marking.gradebook import Gradebook
from game.marking.grades import Grade
from game.marking.names import Label, moodle_prefix
from game.student.assignment import Assignment
from game.student.check import report_on

DATE = (1980, 1, 1, 0, 0, 0)  # of every report, so that each run writes the same zip. See formats/output_kinds.py
PERMISSIONS = 0o644  # anyone may read it, and its owner may write it


def feedback_zip(grades: list[Grade], assignment: Assignment, gradebook: Gradebook | None) -> bytes:
    """Return the contents of the zip. `gradebook` is needed only to find the members of Moodle's groups."""
    files: dict[str, bytes] = {}
    for grade in grades:
        for name, contents in _files_for(grade, _report(grade, assignment), gradebook):
            while name in files:
                name = f"_{name}"  # two names from a plain folder may differ only in their punctuation
            files[name] = contents
    return _zipped(files, zipfile.ZIP_DEFLATED)


def cannot_be_handed_back(grade: Grade) -> bool:
    """Whether Canvas will ignore this student's report, because the student uploaded no file."""
    label = grade.student.label
    return label is not None and label.system == "Canvas" and not _canvas_attachment(grade)


def _report(grade: Grade, assignment: Assignment) -> str:
    lines = [f"Feedback for {grade.student.title}"]
    if grade.score is None:
        lines.append(f"This could not be marked automatically: {grade.reason}")
    else:
        lines.append(f"Score: {grade.score} of {grade.out_of}, for {', '.join(file.name for file in grade.files)}")
        if grade.result and grade.result.count("borrowed"):
            lines.append("A borrowed answer earns no point.")
    lines = [printable(line) for line in lines]
    if grade.result:
        lines += ["", report_on(grade.result, assignment)]
    return "\n".join(lines) + "\n"


def _files_for(grade: Grade, report: str, gradebook: Gradebook | None) -> Iterator[tuple[str, bytes]]:
    student = grade.student
    text = report.encode("utf-8-sig")  # the byte-order mark tells a browser the encoding
    members = gradebook.rows_of(student) if gradebook and gradebook.system == "Moodle" else []
    attachment = _canvas_attachment(grade)
    if members:
        for row in members:
            yield moodle_prefix(student.name, row.id) + "feedback.txt", text
    elif attachment:
        yield _canvas_file(attachment, report)
    elif student.label and student.label.system == "Moodle" and student.label.prefix:
        yield student.label.prefix + "feedback.txt", text
    else:
        yield re.sub(r"[\W_]+", " ", student.title).strip() + " feedback.txt", text


def _canvas_attachment(grade: Grade) -> Label | None:
    """Choose the upload to attach the report to. Python or text is best, because the report takes its name."""
    labels = [file.label for file in (*grade.files, *grade.student.files) if file.label]
    uploads = [label for label in labels if label.system == "Canvas" and label.prefix]
    return max(uploads, key=lambda label: label.file.lower().endswith((".py", ".txt")), default=None)


def _canvas_file(upload: Label, report: str) -> tuple[str, bytes]:
    """Canvas shows a returned file under the name of the student's upload, so it must open as that kind of file.

    See infer_comment_context_from_filename in Canvas's app/models/abstract_assignment.rb.
    """
    prefix = re.sub(r"[^\w-]", "", upload.prefix)
    text = report.encode("utf-8-sig")
    if upload.file.lower().endswith(".ipynb"):
        cell = {"cell_type": "raw", "metadata": {}, "source": report}
        notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
        return prefix + "feedback.ipynb", json.dumps(notebook, ensure_ascii=False).encode()
    if upload.file.lower().endswith(".zip"):
        return prefix + "feedback.zip", _zipped({"feedback.txt": text}, zipfile.ZIP_STORED)
    return prefix + "feedback.txt", text


def _zipped(files: dict[str, bytes], compression: int) -> bytes:
    contents = io.BytesIO()
    with zipfile.ZipFile(contents, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name, DATE)
            member.external_attr = PERMISSIONS << 16
            archive.writestr(member, data, compression)
    return contents.getvalue()
