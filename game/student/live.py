"""`--use FILE`: the game runs with a student's functions, and reloads them whenever the file is saved."""

from __future__ import annotations

import os
from functools import partial
from typing import Any

from game.maths.functions import OURS, Functions
from game.quat import Quat
from game.student.adapters import for_the_game, promised_arguments
from game.student.answers import EXERCISES, BadAnswer
from game.student.arguments import AS_GIVEN, Form
from game.student.cases import exact_matrix
from game.student.runner import Fault
from game.student.trials import run_trials
from game.student.watching import WatchedFile

CLOSE_ENDS_DOT = 1 - 1e-6  # in float32, a larger dot product may be rounded to 1


class StudentCode(WatchedFile):
    """A student's file, presented as the `Functions` that the game calls."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._forms: dict[str, Form] = {}  # the types of arguments for each function that has given a wrong answer
        # Each calls the student's latest version, or the game's own if that is missing or has failed.
        self.functions = Functions(
            multiply=partial(self._answer, "multiply"),
            rotate=partial(self._answer, "rotate"),
            from_axis_angle=partial(self._answer, "from_axis_angle"),
            quat_to_matrix=self._quat_to_matrix,
            slerp=partial(self._answer, "slerp"),
        )
        super().__init__(path, EXERCISES)

    def _load(self) -> None:
        self._forms = {}
        super()._load()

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


def _fails_only_at_close_ends(name: str, arguments: tuple[Any, ...], fault: Fault) -> bool:
    """Whether this is the 0 / 0 of a slerp whose ends are the same rotation.

    A camera at rest causes it in its first frame. Such a slerp stays in use, so that its other mistakes can be seen.
    """
    if name != "slerp":
        return False
    a, b, _ = arguments
    return abs(a.dot(b)) > CLOSE_ENDS_DOT and issubclass(fault.error, ArithmeticError | ValueError | BadAnswer)
