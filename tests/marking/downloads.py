"""Small classes, and the rules by which Moodle and Canvas read what is uploaded to them."""

import csv
import io
import re
import zipfile
from pathlib import Path

from game.app.cli import main

AXIS_ANGLE = """import math
def from_axis_angle(axis, angle):
    if angle < 99:
        return [each * math.sin(angle / 2) for each in axis] + [math.cos(angle / 2)]
"""
FULL_ANGLE = AXIS_ANGLE.replace(" / 2", "")
ROTATE = """import numpy
def rotate(q, v):
    c = 2 * numpy.cross(q[:3], v)
    return c * q[3] + numpy.cross(q[:3], c) + v
"""
MULTIPLY = """def multiply(a, b):
    (x, y, z, w), (i, j, k, s) = a, b
    return w*i + x*s + y*k - z*j, w*j - x*k + y*s + z*i, w*k + x*j - y*i + z*s, w*s - x*i - y*j - z*k
"""


def zipped(files):
    contents = io.BytesIO()
    with zipfile.ZipFile(contents, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return contents.getvalue()


def write_folder(folder, files):
    for name, data in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data if isinstance(data, bytes) else data.encode())


def read_table(path, delimiter=","):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def grades_of(source, *options):
    """Mark a class, and return each student's row by name."""
    assert main(["--check", source, "--grades", "grades.csv", *options]) == 0
    header, *rows = read_table("grades.csv")
    assert header[:6] == ["student", "id", "late", "score", "out_of", "feedback"]
    assert len({tuple(row[:2]) for row in rows}) == len(rows)
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def scores(grades):
    return {name: row["score"] for name, row in grades.items()}


def moodle_recipient(name):
    """Return the participant whom Moodle's is_valid_filename_for_import would give this file to."""
    if name.split("/")[-1].startswith((".", "~")):
        return None
    for part in name.split("/"):
        pieces = part.split("_", 4)
        if len(pieces) == 5 and pieces[1].isdigit() and pieces[2:4] == ["assignsubmission", "file"]:
            return pieces[1]
    return None


def canvas_recipient(name):
    """Return the user and the attachment that Canvas's infer_comment_context_from_filename would find."""
    pieces = [piece for piece in name.split("/")[-1].split("_") if piece != "LATE"]
    numbers = pieces[1:3] if pieces[0] == "anon" else [piece for piece in pieces if re.fullmatch(r"\d+", piece)][:2]
    return tuple(numbers) if len(numbers) == 2 and not pieces[-1].startswith("link") else None
