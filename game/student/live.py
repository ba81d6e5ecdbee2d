"""`--use FILE`: the game runs on a student's functions, and takes them up afresh at each save."""

from __future__ import annotations

import os
import sys
import time
from contextlib import suppress
from functools import partial
from typing import Any

from game.formats.errors import InputError
from game.formats.text import read_bytes
from game.maths.functions import OURS, Functions
from game.quat import Quat
from game.student.adapters import for_the_game, promised_arguments
from game.student.cases import exact_matrix
from game.student.console import say
from game.student.runner import Fault
from game.student.source import LARGEST_FILE, StudentFile

LINE_LENGTH = 110
PRINTED_LINES = 40  # after each save; a print in slerp would otherwise make hundreds a second
COARSEST_CLOCK = 2.0  # seconds: a memory stick gives two saves this close the same time


class StudentCode:
    """Open one at a time. A file that cannot be read at the start raises InputError; nothing later does."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.using: list[str] = []
        self.problems: list[str] = []
        self._file = StudentFile(path)
        # Each calls the student's latest version, or ours where that is missing or has failed.
        self.functions = Functions(
            multiply=partial(self._answer, "multiply"),
            rotate=partial(self._answer, "rotate"),
            from_axis_angle=partial(self._answer, "from_axis_angle"),
            quat_to_matrix=self._quat_to_matrix,
            slerp=partial(self._answer, "slerp"),
        )
        self._is_closed = False
        try:
            self._load()
        except BaseException:
            self.close()
            raise

    def poll(self) -> None:
        """Call this once a frame."""
        # An editor that saves by renaming leaves a moment with no file. The last version plays on meanwhile.
        with suppress(OSError, InputError):
            if self._is_closed:
                return
            stamps = self._stamps()
            if stamps != self._loaded_stamps or abs(time.time() - stamps[0][0]) < COARSEST_CLOCK:
                data = read_bytes(self._file.path, LARGEST_FILE)
                if stamps != self._loaded_stamps or data != self._file.data:
                    self._file.data = data
                    self._load()

    def close(self) -> None:
        if not self._is_closed:
            self._is_closed = True
            self.using = []
            self._file.close()

    def _stamps(self) -> list[tuple[float, int, int]]:
        """Of the file, and then of the neighbours that it imports."""
        stamps = [_stamp(self._file.path)]
        for neighbour in sorted(self._file.runner.own_files - {str(self._file.path)}):
            with suppress(OSError):
                stamps.append(_stamp(neighbour))
        return stamps

    def _load(self) -> None:
        self.using = []
        self.problems, self._lines_left = [], PRINTED_LINES
        self._loaded_stamps: list[tuple[float, int, int]] = []
        with suppress(OSError):
            self._loaded_stamps = self._stamps()[:1]  # before running it, so that a save meanwhile is not missed
        fault = self._file.load()
        with suppress(OSError):
            self._loaded_stamps += self._stamps()[1:]
        self._pass_on_printing()
        if fault:
            self._report(self._file.path.name, fault)
        elif not self._file.functions:
            self.problems += [f"{self._file.path.name}: nothing written yet", *self._file.notes]
        self.using = list(self._file.functions)

    def _quat_to_matrix(self, q: Quat) -> Any:
        if "matrix_to_quat" in self.using:
            # Play has no need of matrix_to_quat, so to show it at work, what is drawn makes a round trip.
            q = self._theirs("matrix_to_quat", (exact_matrix(q),), q)
        return self._answer("quat_to_matrix", q)

    def _answer(self, name: str, *arguments: Any) -> Any:
        return self._theirs(name, arguments, getattr(OURS, name)(*arguments))

    def _theirs(self, name: str, arguments: tuple[Any, ...], ours: Any) -> Any:
        if name not in self.using or (promised := promised_arguments(name, arguments)) is None:
            return ours
        answer = self._file.runner.call(self._file.functions[name], promised, partial(for_the_game, name, ours))
        self._pass_on_printing()
        if not isinstance(answer, Fault):
            return answer
        self._report(name, answer)
        self.using = [other for other in self.using if other != name]
        return ours

    def _report(self, subject: str, fault: Fault) -> None:
        self.problems.append(_shorten(fault.headline(subject)))
        if fault.source:
            self.problems.append("    " + _shorten(fault.source))

    def _pass_on_printing(self) -> None:
        if self._lines_left and (lines := self._file.runner.printed.getvalue().splitlines()[: self._lines_left]):
            self._lines_left -= len(lines)
            if not self._lines_left:
                lines.append(f"({self._file.path.name} prints more, which is hidden until the next save)")
            say("\n".join(lines), sys.stderr)


def _stamp(path: str | os.PathLike[str]) -> tuple[float, int, int]:
    status = os.stat(path)
    return status.st_mtime, status.st_size, status.st_ino


def _shorten(text: str) -> str:
    return text if len(text) <= LINE_LENGTH else text[: LINE_LENGTH - 3] + "..."
