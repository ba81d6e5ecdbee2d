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

MOST_AT_ONCE = 16
MISTAKES_SHOWN = 10
# Where the decimal mark is a comma, a spreadsheet starts a new cell at each semicolon.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def mark_folder(folder: Path, marks: Path) -> int:
    """0 once the marks are written, whatever they are."""
    if marks.resolve().suffix.lower() == ".py":
        raise InputError(f"{marks}: the marks would replace a Python file. Name one such as marks.csv.")
    check_writable(marks)
    if not folder.exists():
        raise InputError(f"{folder}: no such file or folder. Check the name.")
    root, paths = (folder, sorted(_hand_ins(folder))) if folder.is_dir() else (folder.parent, [folder])
    if not paths:
        raise InputError(f"{folder}: there is no .py file in or below this folder. Unpack any archives first.")
    results = _mark_all(paths)
    table = io.StringIO()
    rows = csv.writer(table)
    rows.writerow(["file", *EXERCISES, "notes"])
    for path, result in zip(paths, results, strict=True):
        name, notes = decode_text(os.fsencode(path.relative_to(root).as_posix())), " | ".join(result.notes)
        rows.writerow([_as_text(name), *(result.marks[each] for each in EXERCISES), _as_text(notes)])
    with atomic_write(marks) as file:
        file.write(table.getvalue().encode("utf-8-sig"))  # without the mark, Excel reads a legacy code page
    say("\n".join([*_summary(results), "", printable(f"The marks are in {file.saved_as}.")]))
    return 0


def _hand_ins(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        warn(printable(f"{error.filename}: not marked, because it cannot be read: {error.strerror}."))

    for parent, folders, files in os.walk(folder, onerror=refuse):
        if "pyvenv.cfg" in files and Path(parent) != folder:
            warn(printable(f"{parent}: left out, because it is a virtual environment."))
            folders.clear()
            continue
        for link in (name for name in folders if Path(parent, name).is_symlink()):
            warn(printable(f"{Path(parent, link)}: left out, because it is a link to a folder."))
        # macOS puts a ._ file of attributes beside each file that it archives.
        yield from (Path(parent, name) for name in files if name.lower().endswith(".py") and not name.startswith("._"))


def _mark_all(paths: list[Path]) -> list[Result]:
    cancelled = Event()
    # More than there are cores, so that a few files that sleep don't hold up the rest.
    with ThreadPoolExecutor(min(MOST_AT_ONCE, (os.cpu_count() or 1) + 4)) as pool:
        try:
            results = pool.map(lambda path: mark_hand_in(path, cancelled), paths)
            return list(tqdm(results, "Marking", len(paths), leave=False, unit="file", disable=None))
        finally:
            cancelled.set()


def _as_text(cell: str) -> str:
    """With an apostrophe before anything that a spreadsheet would take for a formula."""
    return _FORMULA.sub(r"\1'", _CONTROL.sub(lambda match: printable(match[0]), cell))


def _summary(results: list[Result]) -> Iterator[str]:
    yield f"{len(results)} hand-in{'s' * (len(results) != 1)} marked.\n"
    yield " " * 16 + "".join(f"{mark:>10}" for mark in get_args(Mark))
    for name in EXERCISES:
        counts = Counter(result.marks[name] for result in results)
        yield f"{name:<16}" + "".join(f"{counts[mark]:>10}" for mark in get_args(Mark))
    if mistakes := Counter(mistake for result in results for mistake in result.mistakes):
        yield "\nCommonest mistakes:"
        yield from (f"{count:>5}  {mistake}" for mistake, count in mistakes.most_common(MISTAKES_SHOWN))
