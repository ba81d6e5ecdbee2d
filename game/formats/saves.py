"""Reads and writes saved games: a level's progress and best time, as JSON. docs/formats.md describes the file."""

from __future__ import annotations

import itertools
import json
import os
from pathlib import Path
from typing import NamedTuple

from game.formats.errors import InputError
from game.formats.folders import user_folder
from game.formats.output import IN_USE, atomic_write, is_locked, make_folder_of
from game.formats.text import decode_text, read_bytes
from game.formats.typed_json import parse_json
from game.formats.values import check_version, number_between, quoted, within

VERSION = 1
LIMIT_BYTES = 2**20
_LARGEST_NUMBER = 1e9


class Progress(NamedTuple):
    """What the player has done so far in one level.

    Checkpoints and targets are numbered from 0, in the order of the level's file.
    """

    achieved: frozenset[str] = frozenset()  # the names of achievements
    hit: frozenset[int] = frozenset()  # targets
    visited: frozenset[int] = frozenset()  # checkpoints
    checkpoint: int | None = None  # the checkpoint touched last, or None for the start
    seconds: float = 0.0
    falls: int = 0

    @property
    def extent(self) -> tuple[int, int, int]:
        """The numbers of achievements, targets hit and checkpoints visited. Tuples compare in that order."""
        return len(self.achieved), len(self.hit), len(self.visited)

    def covers(self, other: Progress | None) -> bool:
        """Return whether this progress can replace `other` without losing anything."""
        if other is None:
            return True
        return self.achieved >= other.achieved and self.extent >= other.extent


class Save(NamedTuple):
    """The contents of one save file."""

    level: str  # a fingerprint of the level, which shows whether it has changed
    progress: Progress | None = None  # None once the level is finished
    best_seconds: float | None = None


def saves_folder() -> Path:
    """Return the folder that holds the saved games. It need not exist."""
    return user_folder("data") / "saves"


def read_save(path: Path) -> Save:
    """Read a save file. Raises InputError if it is missing, damaged or from a later release."""
    text = decode_text(read_bytes(path, LIMIT_BYTES))
    with within(path):
        try:
            table = parse_json(text)
        except (ValueError, RecursionError):
            raise InputError("is damaged: it is not whole JSON.") from None
        check_version(_field(table, "version"), VERSION)
        level = str(_field(table, "level"))
        progress_table = _field(table, "progress")
        best_seconds = _optional_number(table, "best_seconds")
        progress = None if progress_table is None else _read_progress(progress_table)
        return Save(level, progress, best_seconds)


def write_save(path: Path, save: Save) -> str:
    """Write a save file. Return "", or a notice for the user if it had to be saved under another name."""
    table = {
        "version": VERSION,
        "level": save.level,
        "progress": None if save.progress is None else save.progress._asdict(),
        "best_seconds": save.best_seconds,
    }
    text = json.dumps(table, indent=1, default=sorted)  # `default` writes each set as a sorted list.
    make_folder_of(path)
    with atomic_write(path, warns=False, is_update=True) as file:
        if is_locked(path):
            file.reason_to_spare = IN_USE
        file.write(text.encode() + b"\n")
    return file.notice


def set_aside(path: Path) -> Path:
    """Rename an unusable save to a free name such as temple.json.1.old, and return the new path."""
    names = (path.with_name(f"{path.name}.{number}.old") for number in itertools.count(1))
    free_name = next(name for name in names if not os.path.lexists(name))
    try:
        return path.rename(free_name)
    except OSError as error:
        raise InputError(f"{path}: cannot be used, or moved aside: {error.strerror or error}.") from None


def _read_progress(table: object) -> Progress:
    achieved = frozenset(str(name) for name in _list(table, "achieved"))
    hit = _indices(table, "hit")
    visited = _indices(table, "visited")
    checkpoint = _optional_number(table, "checkpoint")
    return Progress(
        achieved=achieved,
        hit=hit,
        visited=visited,
        checkpoint=None if checkpoint is None else int(checkpoint),
        seconds=_number(table, "seconds"),
        falls=int(_number(table, "falls")),
    )


def _field(table: object, key: str) -> object:
    if not isinstance(table, dict) or key not in table:
        raise InputError(f'is damaged: it has no "{key}".')
    return table[key]


def _checked_number(value: object, key: str) -> float:
    with within(f'is damaged: "{key}"'):
        return number_between(value, 0, _LARGEST_NUMBER)


def _number(table: object, key: str) -> float:
    return _checked_number(_field(table, key), key)


def _optional_number(table: object, key: str) -> float | None:
    return None if _field(table, key) is None else _number(table, key)


def _indices(table: object, key: str) -> frozenset[int]:
    return frozenset(int(_checked_number(each, key)) for each in _list(table, key))


def _list(table: object, key: str) -> list[object]:
    value = _field(table, key)
    if not isinstance(value, list) or not all(isinstance(each, str | int | float) for each in value):
        raise InputError(f'is damaged: "{key}" cannot be {quoted(value)}.')
    return value
