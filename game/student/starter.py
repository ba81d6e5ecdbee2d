"""`--starter FILE`: a copy of the exercises to fill in."""

from __future__ import annotations

from pathlib import Path

from game.formats.assets import asset_path
from game.formats.command import command_name
from game.formats.errors import InputError, printable
from game.formats.output import check_writable
from game.student.assignments import FUNCTIONS, assignment_for
from game.student.console import say


def write_starter(path: Path, exercise: str | None = None) -> int:
    """Copy the starter file to `path`, which must not exist yet, and return the exit status 0."""
    assignment = assignment_for([], exercise)
    text = (asset_path("").parent / "exercises" / assignment.starter).read_bytes()  # beside assets/, installed or not
    check_writable(path)
    try:
        with open(path, "xb") as file:
            file.write(text)
    except FileExistsError:
        raise InputError(f"{path}: already exists, and is left as it is. Choose another name.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from None
    work = "Fill in any function" if assignment is FUNCTIONS else "Do the tasks at its top"
    say(printable(f"Wrote {path}. {work}, and test it with: {command_name()} --check {path}"))
    return 0
