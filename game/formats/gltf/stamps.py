"""File stamps, which show whether a model's files have changed since they were read."""

from __future__ import annotations

from pathlib import Path
from typing import TypeAlias

Stamp: TypeAlias = tuple[int, int, int] | None  # None for a file that is not there
Stamps: TypeAlias = dict[Path, Stamp]


def stamp_of(path: Path) -> Stamp:
    """Return the file's modification time, size and inode number, or None if it does not exist."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
