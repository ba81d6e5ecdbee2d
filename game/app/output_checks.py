"""Refusing an output file before the run starts, if it cannot be written or would destroy one of the user's files."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from game.app.options import flag_of
from game.formats import output_kinds
from game.formats.errors import InputError
from game.formats.inputs import is_input, is_same_file
from game.formats.output import check_writable, file_to_replace
from game.formats.pictures import check_recording_path, check_screenshot_path


class _Output(NamedTuple):
    """An option that names a file to write."""

    kind: output_kinds.OutputKind
    check_path: Callable[[Path], None] = check_writable


def _check_handout_path(path: Path) -> None:
    check_writable(path)
    if path.suffix.lower() not in (".html", ".htm", ""):  # a name with no extension allows /dev/stdout
        raise InputError(f"{path}: a handout is a web page. End its name with .html. For a PDF, print it.")


def _check_table_path(path: Path) -> None:
    check_writable(path)
    if path.suffix.lower() == ".py":
        raise InputError(f"{path}: this is the name of a Python file. Name a table, such as {path.stem}.csv.")


def _check_feedback_path(path: Path) -> None:
    check_writable(path)
    if path.suffix.lower() != ".zip" and not path.is_char_device():
        raise InputError(f"{path}: the feedback is a zip of reports. End its name with .zip.")


# --starter is not listed, because it never replaces a file.
OUTPUTS = {
    "handout": _Output(output_kinds.HANDOUT, _check_handout_path),
    "trace": _Output(output_kinds.TRACE),
    "save_replay": _Output(output_kinds.REPLAY),
    "screenshot": _Output(output_kinds.SCREENSHOT, check_screenshot_path),
    "record": _Output(output_kinds.RECORDING, check_recording_path),
    "marks": _Output(output_kinds.MARKS, _check_table_path),
    "grades": _Output(output_kinds.GRADES, _check_table_path),
    "feedback": _Output(output_kinds.FEEDBACK, _check_feedback_path),
}


def check_outputs(options: Namespace) -> None:
    """Raise InputError if an output cannot be written, or would replace an input or a file of another kind.

    An input may name further files, such as a level's textures. So call this again once the inputs have been read.
    """
    paths = list(_named_paths(options))
    for name, path in paths:
        if name not in OUTPUTS:
            continue
        kind, check_path = OUTPUTS[name]
        if name == "grades" and options.gradebook:
            kind = output_kinds.GRADEBOOK
        check_path(path)
        if path.is_char_device():  # a device such as /dev/null can be shared
            continue
        for other_name, other_path in paths:
            if other_name != name and is_same_file(path, other_path):
                raise InputError(f"{path}: is also given to {flag_of(other_name)}. Choose another name.")
        target = file_to_replace(path)
        if target is None:
            continue
        if is_input(target):
            raise InputError(f"{path}: this run reads it, so {flag_of(name)} may not replace it. Choose another name.")
        if not kind.may_replace(target):
            raise InputError(
                f"{path}: exists and is not {kind.name}, so {flag_of(name)} may not replace it. Choose another name."
            )


def _named_paths(options: Namespace) -> Iterator[tuple[str, Path]]:
    """Yield every path on the command line, with the name of its option."""
    for name, value in vars(options).items():
        values = value if isinstance(value, list) else [value]
        for each in values:
            if isinstance(each, Path):
                yield name, each
