"""The assignments that can be marked."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from game.formats.errors import InputError
from game.student import camera
from game.student.answers import EXERCISES
from game.student.assignment import Assignment
from game.student.documents import program_in, read_document
from game.student.explanation import advice, outcomes, tally
from game.student.verdicts import prepare_answers

FUNCTIONS = Assignment(
    name="functions",
    tasks=tuple(EXERCISES),
    definitions=tuple(EXERCISES),
    prepare=prepare_answers,
    examine=outcomes,
    tally=tally,
    advice=advice,
    starter="starter.py",
)


def assignment_named(name: str) -> Assignment:
    """Return the assignment "functions" or "camera"."""
    if name == FUNCTIONS.name:
        return FUNCTIONS
    from game.student.camera.assignment import CAMERA  # here, because it doubles the time for a worker to start

    return CAMERA


def assignment_for(paths: Iterable[Path], name: str | None = None) -> Assignment:
    """Return the assignment that `--exercise` names, or else the one that most of these files attempt."""
    if name:
        return assignment_named(name)
    attempts = Counter(_attempted_in(path) for path in paths)
    return assignment_named(camera.NAME) if attempts[camera.NAME] > attempts[FUNCTIONS.name] else FUNCTIONS


def _attempted_in(path: Path) -> str | None:
    """The file is read but not run, so that one with a syntax error is recognised too."""
    try:
        text = program_in(read_document(path), path).text if path.is_file() else ""
    except InputError:
        return None
    if re.search(rf"^\s*class\s+{camera.CLASS_NAME}\b", text, re.MULTILINE):
        return camera.NAME  # even if it has a slerp of its own
    exercises = "|".join(EXERCISES)
    if re.search(rf"\bdef\s+({exercises})\b|\b({exercises})\s*=", text):
        return FUNCTIONS.name
    return camera.NAME if re.search(rf"\b{camera.CLASS_NAME}\b", text) else None
