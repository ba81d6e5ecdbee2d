"""`--use FILE`: the game runs on a student's functions, and takes them up afresh at each save."""

from __future__ import annotations

import inspect
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from game.formats.errors import InputError
from game.formats.text import read_bytes
from game.quat import Quat
from game.student.adapters import for_the_game, promised_arguments
from game.student.cases import exact_matrix
from game.student.console import say
from game.student.detour import Detour
from game.student.routes import ROUTES, Route, must_be_ours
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
        self._detours = {route: Detour(route.function) for route in ROUTES}
        self._thread = threading.get_ident()
        self._is_busy = self._is_closed = False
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
            self._use([])
            self._file.close()

    def _stamps(self) -> list[tuple[float, int, int]]:
        """Of the file, and then of the neighbours that it imports."""
        stamps = [_stamp(self._file.path)]
        for neighbour in sorted(self._file.runner.own_files - {str(self._file.path)}):
            with suppress(OSError):
                stamps.append(_stamp(neighbour))
        return stamps

    def _load(self) -> None:
        self._use([])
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
        self._use(list(self._file.functions))

    def _use(self, names: list[str]) -> None:
        self.using = names
        for route, detour in self._detours.items():
            if route.exercise in names or (route.exercise == "quat_to_matrix" and "matrix_to_quat" in names):
                detour.send_to(partial(self._answer, route))
            else:
                detour.restore()

    def _answer(self, route: Route, /, *arguments: Any, **keywords: Any) -> Any:
        original = self._detours[route].original
        if self._is_busy or threading.get_ident() != self._thread or must_be_ours(route.exercise, sys._getframe(2)):
            return original(*arguments, **keywords)
        if keywords:
            arguments = inspect.signature(original).bind(*arguments, **keywords).args
        arguments = tuple(tuple(each) if isinstance(each, Iterator) else each for each in arguments)
        self._is_busy = True  # so Quat's operators are ours again inside the student's function
        try:
            ours = original(*arguments)  # first, so that the game's own bad input is refused as it always is
            if route.exercise == "quat_to_matrix" and "matrix_to_quat" in self.using:
                # Play has no need of matrix_to_quat, so to show it at work, what is drawn makes a round trip.
                q = Quat(*arguments[0]).normalised()
                arguments = (self._theirs("matrix_to_quat", (exact_matrix(q),), q),)
                ours = original(*arguments)
            return self._theirs(route.exercise, (*route.first_arguments, *arguments), ours)
        finally:
            self._is_busy = False

    def _theirs(self, name: str, arguments: tuple[Any, ...], ours: Any) -> Any:
        if name not in self.using or (promised := promised_arguments(name, arguments)) is None:
            return ours
        answer = self._file.runner.call(self._file.functions[name], promised, partial(for_the_game, name, ours))
        self._pass_on_printing()
        if not isinstance(answer, Fault):
            return answer
        self._report(name, answer)
        self._use([other for other in self.using if other != name])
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
