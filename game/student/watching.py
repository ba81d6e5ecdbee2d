"""A student's file during `--use`: it is reloaded whenever it is saved, and its problems are kept for the screen."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from game.formats.errors import InputError
from game.student.console import say
from game.student.documents import read_document
from game.student.runner import Fault
from game.student.source import StudentFile

LINE_LENGTH = 110  # characters of a problem that fit on the screen
PRINTED_LINES = 40  # after each save. A print in slerp would otherwise write hundreds of lines a second
COARSEST_CLOCK = 2.0  # seconds. On a memory stick, two saves this close together can have the same time


class _Stamp(NamedTuple):
    """The properties of a file that change when it is saved."""

    modified: float
    size: int
    inode: int


class WatchedFile:
    """A student's file that is asked to define some functions or classes.

    Only one may be open at a time. A file that cannot be read at the start raises InputError.
    Later errors are added to `problems` instead.
    """

    def __init__(self, path: str | os.PathLike[str], names: Collection[str]) -> None:
        self.using: list[str] = []  # the names for which the student's version is in use
        self.problems: list[str] = []  # lines to show on the screen
        self._file = StudentFile(path, names)
        self._loaded_stamps: list[_Stamp] = []  # what `_stamps` gave at the last load
        self._lines_left = PRINTED_LINES  # how much more of the student's output will be shown
        self._is_closed = False
        try:
            self._load()
        except BaseException:
            self.close()
            raise

    def poll(self) -> None:
        """Reload the file if it has changed. Call this once a frame."""
        if self._is_closed:
            return
        # Some editors save by renaming, so the file may be absent for a moment. The last version stays in use.
        with suppress(OSError, InputError):
            stamps = self._stamps()
            stamps_differ = stamps != self._loaded_stamps
            is_recent = abs(time.time() - stamps[0].modified) < COARSEST_CLOCK
            if stamps_differ or is_recent:
                data = read_document(self._file.path)
                if stamps_differ or data != self._file.data:
                    self._file.data = data
                    self._load()

    def close(self) -> None:
        """Unload the file. From then on, the game uses its own code."""
        if not self._is_closed:
            self._is_closed = True
            self.using = []
            self._file.close()

    def _stamps(self) -> list[_Stamp]:
        """Return the stamp of the file, followed by those of the neighbouring modules that it imports."""
        stamps = [_stamp(self._file.path)]
        for neighbour in sorted(self._file.runner.own_files - {str(self._file.path)}):
            with suppress(OSError):
                stamps.append(_stamp(neighbour))
        return stamps

    def _load(self) -> None:
        self.using = []
        self.problems = []
        self._lines_left = PRINTED_LINES
        self._loaded_stamps = []
        # The file is stamped before it runs, so that a save during loading is not missed.
        # Its neighbours are known only afterwards.
        with suppress(OSError):
            self._loaded_stamps = self._stamps()[:1]
        fault = self._file.load() or self._file.own_error
        with suppress(OSError):
            self._loaded_stamps += self._stamps()[1:]
        self._pass_on(self._file.printed)
        if fault:
            self._report(self._file.path.name, fault)
            return
        if not self._file.functions:
            self.problems += [f"{self._file.path.name}: nothing written yet", *self._file.notes]
        elif self._file.is_incomplete:
            self.problems += map(_shorten, self._file.notes)
        self.using = list(self._file.functions)

    def _report(self, subject: str, fault: Fault) -> None:
        headline = _shorten(fault.headline(subject))
        if headline in self.problems:
            return
        self.problems.append(headline)
        if fault.source:
            self.problems.append("    " + _shorten(fault.source))

    def _pass_on(self, printed: str) -> None:
        """Copy what the student's code has just printed to the terminal, up to the limit."""
        lines = printed.splitlines()[: self._lines_left]
        if not lines:
            return
        self._lines_left -= len(lines)
        if self._lines_left == 0:
            lines.append(f"({self._file.path.name} prints more, which is hidden until the next save)")
        say("\n".join(lines), sys.stderr)


def _stamp(path: str | os.PathLike[str]) -> _Stamp:
    status = os.stat(path)
    return _Stamp(status.st_mtime, status.st_size, status.st_ino)


def _shorten(text: str) -> str:
    return text if len(text) <= LINE_LENGTH else text[: LINE_LENGTH - 3] + "..."
