"""`--check FOLDER --marks FILE`: a row for each hand-in, and the class's commonest mistakes."""

from __future__ import annotations

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event
from typing import get_args

from tqdm import tqdm

from game.formats.errors import InputError, printable, warn
from game.formats.output import atomic_write, check_writable
from game.formats.text import decode_text
from game.student.answers import EXERCISES
from game.student.console import say
from game.student.hand_in import Result, mark_hand_in
from game.student.verdicts import Mark

MOST_AT_ONCE = 16  # worker processes
EXTRA_WORKERS = 4  # beyond one for each core, so that a few files that sleep do not delay the rest
MISTAKES_SHOWN = 10
# The start of a spreadsheet formula: =, +, - or @, or their full-width forms, at the start of a cell.
# In countries where the decimal mark is a comma, a spreadsheet also starts a new cell at each semicolon.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def mark_folder(folder: Path, marks: Path) -> int:
    """Mark every Python file in and below `folder`, write the CSV file `marks`, and print a summary.

    `folder` may also be a single file. The result is the exit status, which is 0 whatever the marks are.
    """
    if marks.resolve().suffix.lower() == ".py":
        raise InputError(f"{marks}: the marks would replace a Python file. Name one such as marks.csv.")
    check_writable(marks)
    if not folder.exists():
        raise InputError(f"{folder}: no such file or folder. Check the name.")
    if folder.is_dir():
        root = folder
        paths = sorted(_hand_ins(folder))
    else:
        root = folder.parent
        paths = [folder]
    if not paths:
        raise InputError(f"{folder}: there is no .py file in or below this folder. Unpack any archives first.")
    results = _mark_all(paths)
    table = _table(root, paths, results)
    with atomic_write(marks) as file:
        file.write(table.encode("utf-8-sig"))  # Excel needs the byte-order mark to recognise UTF-8
    say("\n".join([*_summary(results), "", printable(f"The marks are in {file.saved_as}.")]))
    return 0


def _table(root: Path, paths: list[Path], results: list[Result]) -> str:
    """Return the text of the CSV file, with paths relative to `root`."""
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(["file", *EXERCISES, "notes"])
    for path, result in zip(paths, results, strict=True):
        name = decode_text(os.fsencode(path.relative_to(root).as_posix()))
        marks = [result.marks[exercise] for exercise in EXERCISES]
        notes = " | ".join(result.notes)
        writer.writerow([_as_text(name), *marks, _as_text(notes)])
    return table.getvalue()


def _hand_ins(folder: Path) -> Iterator[Path]:
    def warn_unreadable(error: OSError) -> None:
        warn(printable(f"{error.filename}: not marked, because it cannot be read: {error.strerror}."))

    for parent, folders, files in os.walk(folder, onerror=warn_unreadable):
        if "pyvenv.cfg" in files and Path(parent) != folder:
            warn(printable(f"{parent}: left out, because it is a virtual environment."))
            folders.clear()
            continue
        for name in folders:
            if Path(parent, name).is_symlink():
                warn(printable(f"{Path(parent, name)}: left out, because it is a link to a folder."))
        for name in files:
            # macOS puts a ._ file of attributes beside each file that it archives.
            if name.lower().endswith(".py") and not name.startswith("._"):
                yield Path(parent, name)


def _mark_all(paths: list[Path]) -> list[Result]:
    cancelled = Event()
    cores = os.cpu_count() or 1
    with ThreadPoolExecutor(min(MOST_AT_ONCE, cores + EXTRA_WORKERS)) as pool:
        try:
            results = pool.map(lambda path: mark_hand_in(path, cancelled), paths)
            return list(tqdm(results, "Marking", len(paths), leave=False, unit="file", disable=None))
        finally:
            cancelled.set()


def _as_text(cell: str) -> str:
    """Spell out control characters, and put an apostrophe before anything that would start a formula."""
    visible = _CONTROL.sub(lambda match: printable(match[0]), cell)
    return _FORMULA.sub(r"\1'", visible)


def _summary(results: list[Result]) -> Iterator[str]:
    noun = "hand-in" if len(results) == 1 else "hand-ins"
    yield f"{len(results)} {noun} marked.\n"
    yield " " * 16 + "".join(f"{mark:>10}" for mark in get_args(Mark))
    for name in EXERCISES:
        counts = Counter(result.marks[name] for result in results)
        yield f"{name:<16}" + "".join(f"{counts[mark]:>10}" for mark in get_args(Mark))
    mistakes = Counter(mistake for result in results for mistake in result.mistakes)
    if mistakes:
        yield "\nCommonest mistakes:"
        for mistake, count in mistakes.most_common(MISTAKES_SHOWN):
            yield f"{count:>5}  {mistake}"
