"""What a model's files were like when they were read, for telling that they have changed since."""

from __future__ import annotations

from pathlib import Path
from typing import TypeAlias

Stamp: TypeAlias = tuple[int, int, int] | None  # None for a file that is not there
Stamps: TypeAlias = dict[Path, Stamp]


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
