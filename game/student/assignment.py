"""What marking needs to know about an assignment, and the result of marking one file.

Running a file, marking a class and writing its grades use only these types. `assignments.py` lists the assignments.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

from game.student.source import StudentFile

Mark: TypeAlias = Literal["right", "borrowed", "wrong", "missing", "error"]


class Outcome(NamedTuple):
    """The mark for one task, and its explanation."""

    task: str
    mark: Mark
    report: str  # the task's lines in the student's report
    remarks: str = ""  # a few words for a cell of a spreadsheet
    mistakes: tuple[str, ...] = ()  # the names of the likely mistakes, which are counted over the class
    data: dict[str, Any] | None = None  # measurements for the assignment's `advice`, which must be valid JSON

    @property
    def has_failed(self) -> bool:
        """Whether the task was attempted but does not pass."""
        return self.mark in ("wrong", "error")


@dataclass
class Result:
    """The marks and notes for one file."""

    outcomes: dict[str, Outcome] = field(default_factory=dict)  # by task, in the assignment's order
    notes: list[str] = field(default_factory=list)  # about the file as a whole
    failure: str = ""  # why the file does not run, in a few words. Every task's mark is then `error`
    failure_report: str = ""  # the same for the student's report
    is_attempt: bool = False  # whether the file defines any of the assignment's names, even as an empty function
    has_own_error: bool = False  # whether a statement was skipped for an error that it would raise on any computer
    is_incomplete: bool = False  # whether any statement or notebook cell was skipped
    was_slow_to_load: bool = False  # whether loading met a time limit

    def count(self, *marks: Mark) -> int:
        """Return how many tasks have one of `marks`."""
        return sum(outcome.mark in marks for outcome in self.outcomes.values())


class Assignment(NamedTuple):
    """A piece of work that can be marked. Each task is worth one point, and has a column in the marks file."""

    name: str
    tasks: tuple[str, ...]
    definitions: tuple[str, ...]  # the functions or classes that a student's file is asked to define
    prepare: Callable[[], None]  # computes the expected answers, before any student's code can alter the game
    examine: Callable[[StudentFile, Iterable[str]], Iterator[Outcome]]  # marks the given tasks, one at a time
    tally: Callable[[Result], str]  # the last lines of the report
    advice: Callable[[Result, Path], str]  # what follows the tally in `--check FILE`, given that file
    starter: str  # the name of its starter file, in exercises/
    own_seconds: float = 0.0  # processor time that the checker itself may need for a task, even on a slow computer
