"""`--use FILE`: the game runs with a student's functions, and reloads them whenever the file is saved."""

from __future__ import annotations

import os
import sys
import time
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from game.formats.errors import InputError
from game.maths.functions import OURS, Functions
from game.quat import Quat
from game.student.adapters import for_the_game, promised_arguments
from game.student.answers import BadAnswer
from game.student.arguments import AS_GIVEN, Form
from game.student.cases import exact_matrix
from game.student.console import say
from game.student.documents import read_document
from game.student.runner import Fault
from game.student.source import StudentFile
from game.student.trials import run_trials

LINE_LENGTH = 110  # characters of a problem that fit on the screen
PRINTED_LINES = 40  # after each save. A print in slerp would otherwise write hundreds of lines a second
CLOSE_ENDS_DOT = 1 - 1e-6  # in float32, a larger dot product may be rounded to 1
COARSEST_CLOCK = 2.0  # seconds. On a memory stick, two saves this close together can have the same time


class _Stamp(NamedTuple):
    """The properties of a file that change when it is saved."""

    modified: float
    size: int
    inode: int


class StudentCode:
    """A student's file, presented as the `Functions` that the game calls.

    Only one may be open at a time. A file that cannot be read at the start raises InputError.
    Later errors are added to `problems` instead.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.using: list[str] = []  # the exercises for which the student's version is in use
        self.problems: list[str] = []  # lines to show on the screen
        self._file = StudentFile(path)
        self._loaded_stamps: list[_Stamp] = []  # what `_stamps` gave at the last load
        self._lines_left = PRINTED_LINES  # how much more of the student's output will be shown
        self._forms: dict[str, Form] = {}  # the types of arguments for each function that has given a wrong answer
        # Each calls the student's latest version, or the game's own if that is missing or has failed.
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
        """Unload the file. From then on, `functions` gives the game's own answers."""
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
        self._forms = {}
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

    def _quat_to_matrix(self, q: Quat) -> Any:
        if "matrix_to_quat" in self.using:
            # The game never needs matrix_to_quat. To make it visible, each drawn rotation makes a round trip.
            q = self._student_answer("matrix_to_quat", (exact_matrix(q),), q)
        return self._answer("quat_to_matrix", q)

    def _answer(self, name: str, *arguments: Any) -> Any:
        correct = getattr(OURS, name)(*arguments)
        return self._student_answer(name, arguments, correct)

    def _student_answer(self, name: str, arguments: tuple[Any, ...], correct: Any) -> Any:
        """Call the student's function, and fall back on `correct` if it is not in use or fails."""
        if name not in self.using:
            return correct
        promised = promised_arguments(name, arguments)
        if promised is None:
            return correct
        runner = self._file.runner
        function = self._file.functions[name]
        read = partial(for_the_game, name, correct)
        answer = runner.call(function, promised, read, self._forms.get(name, AS_GIVEN))
        self._pass_on(runner.printed)
        has_timed_out = isinstance(answer, Fault) and answer.is_time_out
        if answer is not correct and name not in self._forms and not has_timed_out:
            # The function may have been written for other types, such as arrays. Use those that --check would.
            _, self._forms[name] = run_trials(runner, name, function)
            if self._forms[name] is not AS_GIVEN:
                answer = runner.call(function, promised, read, self._forms[name])
        if not isinstance(answer, Fault):
            return answer
        self._report(name, answer)
        if not _fails_only_at_close_ends(name, promised, answer):
            self.using = [other for other in self.using if other != name]
        return correct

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


def _fails_only_at_close_ends(name: str, arguments: tuple[Any, ...], fault: Fault) -> bool:
    """Whether this is the 0 / 0 of a slerp whose ends are the same rotation.

    A camera at rest causes it in its first frame. Such a slerp stays in use, so that its other mistakes can be seen.
    """
    if name != "slerp":
        return False
    a, b, _ = arguments
    return abs(a.dot(b)) > CLOSE_ENDS_DOT and issubclass(fault.error, ArithmeticError | ValueError | BadAnswer)


def _stamp(path: str | os.PathLike[str]) -> _Stamp:
    status = os.stat(path)
    return _Stamp(status.st_mtime, status.st_size, status.st_ino)


def _shorten(text: str) -> str:
    return text if len(text) <= LINE_LENGTH else text[: LINE_LENGTH - 3] + "..."
