"""The cache of converted files. It is always safe to delete, and the game still works if it cannot be written."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from game.formats.cache import cache_folder, cache_key
from game.formats.conversion.job import Conversion, Job
from game.formats.errors import InputError
from game.formats.output import atomic_write, make_folder_of

MOST_BYTES = 2**30  # in the whole cache


def entry_for(job: Job) -> Path:
    """Return the cache file for a job. Its name depends on the job, and on the converter's code."""
    key = cache_key(Path(__file__).parent, [job.data, job.path, job.texture_folder])
    return cache_folder() / "models" / f"{key}.zip"


def load(entry: Path) -> Conversion | None:
    """Return the conversion in a cache file, or None if the file is missing or damaged."""
    try:
        data = entry.read_bytes()
    except OSError:
        return None
    with suppress(OSError):
        os.utime(entry)  # marks it as recently used
    return Conversion.unpack(data)


def save(entry: Path, packed: bytes) -> None:
    """Write a packed conversion. If the cache is then too large, delete the files that were least recently used."""
    with suppress(OSError, InputError):
        make_folder_of(entry)
        with atomic_write(entry, warns=False) as output:
            output.write(packed)
        total_bytes = 0
        for file in sorted(entry.parent.glob("*.zip"), key=os.path.getmtime, reverse=True):
            total_bytes += file.stat().st_size
            if total_bytes > MOST_BYTES and file != entry:
                file.unlink()
