"""A level's saved progress and best time, as JSON. See docs/formats.md."""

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
LARGEST = 1e9


class Progress(NamedTuple):
    """Checkpoints and targets are numbered from 0, in the order of the level's file."""

    achieved: frozenset[str] = frozenset()
    hit: frozenset[int] = frozenset()  # targets
    visited: frozenset[int] = frozenset()  # checkpoints
    checkpoint: int | None = None  # the last of them, or None for the start
    seconds: float = 0.0
    falls: int = 0

    @property
    def extent(self) -> tuple[int, int, int]:
        return len(self.achieved), len(self.hit), len(self.visited)

    def covers(self, other: Progress | None) -> bool:
        """Whether this can take the other's place with nothing lost."""
        return other is None or (self.achieved >= other.achieved and self.extent >= other.extent)


class Save(NamedTuple):
    level: str  # a fingerprint
    progress: Progress | None = None  # None once the level is finished
    best_seconds: float | None = None


def saves_folder() -> Path:
    return user_folder("data") / "saves"


def read_save(path: Path) -> Save:
    text = decode_text(read_bytes(path, LIMIT_BYTES))
    with within(path):
        try:
            table = parse_json(text)
        except (ValueError, RecursionError):
            raise InputError("is damaged: it is not whole JSON.") from None
        check_version(_field(table, "version"), VERSION)
        level, progress = _field(table, "level"), _field(table, "progress")
        best = None if _field(table, "best_seconds") is None else _number(table, "best_seconds")
        return Save(str(level), None if progress is None else _progress(progress), best)


def write_save(path: Path, save: Save) -> str:
    """Returns a notice if it had to be saved beside the file."""
    table = {"version": VERSION, **save._asdict(), "progress": save.progress and save.progress._asdict()}
    make_folder_of(path)
    with atomic_write(path, warns=False) as file:
        file.reason_to_spare = IN_USE if is_locked(path) else ""
        file.write(json.dumps(table, indent=1, default=sorted).encode() + b"\n")
    return file.notice


def set_aside(path: Path) -> Path:
    """Renames the file, and never over another."""
    names = (path.with_name(f"{path.name}.{number}.old") for number in itertools.count(1))
    try:
        return path.rename(next(name for name in names if not os.path.lexists(name)))
    except OSError as error:
        raise InputError(f"{path}: cannot be used, or moved aside: {error.strerror or error}.") from None


def _progress(table: object) -> Progress:
    achieved = frozenset(map(str, _list(table, "achieved")))
    hit, visited = _indices(table, "hit"), _indices(table, "visited")
    checkpoint = None if _field(table, "checkpoint") is None else int(_number(table, "checkpoint"))
    return Progress(achieved, hit, visited, checkpoint, _number(table, "seconds"), int(_number(table, "falls")))


def _field(table: object, key: str) -> object:
    if not isinstance(table, dict) or key not in table:
        raise InputError(f'is damaged: it has no "{key}".')
    return table[key]


def _number(table: object, key: str) -> float:
    value = _field(table, key)
    with within(f'is damaged: "{key}"'):
        return number_between(value, 0, LARGEST)


def _indices(table: object, key: str) -> frozenset[int]:
    return frozenset(int(_number({key: each}, key)) for each in _list(table, key))


def _list(table: object, key: str) -> list[object]:
    value = _field(table, key)
    if not isinstance(value, list) or not all(isinstance(each, str | int | float) for each in value):
        raise InputError(f'is damaged: "{key}" cannot be {quoted(value)}.')
    return value
