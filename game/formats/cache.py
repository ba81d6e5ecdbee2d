"""A disk cache for arrays that are slow to compute from a level. It is always safe to delete."""

from __future__ import annotations

import hashlib
import io
import os
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.formats.errors import InputError
from game.formats.folders import user_folder
from game.formats.output import atomic_write, make_folder_of

MOST_FILES = 24
CHECKSUM_BYTES = 4  # at the end of each file. The checksums inside an .npz file do not cover all of it
SOURCE_PATTERNS = ("*.py", "shaders/*")


def cache_folder() -> Path:
    """Return the folder that holds the cache. It need not exist."""
    return user_folder("cache")


def cached(work: Callable[[], Sequence[NDArray[Any]]], source: Path, inputs: Iterable[object]) -> list[NDArray[Any]]:
    """Return the arrays that `work()` returns, from the cache if possible.

    The result must depend only on `inputs` and on the code in the folder `source`. If `work` raises an exception,
    nothing is stored.
    """
    path = cache_folder() / f"{cache_key(source, inputs)}.npz"
    # A missing or damaged file can raise many kinds of exception. All of them mean that the work must be done.
    with suppress(Exception):
        return _load(path)

    arrays = list(work())
    with suppress(OSError, InputError):
        _store(path, arrays)
    return arrays


def cache_key(source: Path, inputs: Iterable[object]) -> str:
    """Return a hash of the code and the inputs, as 32 hexadecimal digits."""
    code = [file.read_bytes() for pattern in SOURCE_PATTERNS for file in sorted(source.glob(pattern))]
    key = hashlib.sha256()
    for item in (np.__version__, *code, *inputs):
        if isinstance(item, np.ndarray | bytes):
            key.update(np.ascontiguousarray(item).data)
        else:
            key.update(repr(item).encode())
    return key.hexdigest()[:32]


def _load(path: Path) -> list[NDArray[Any]]:
    data = path.read_bytes()
    if data[-CHECKSUM_BYTES:] != _checksum(memoryview(data)[:-CHECKSUM_BYTES]):
        raise ValueError(f"{path} is damaged")
    return list(np.load(io.BytesIO(data)).values())  # a zip file may have extra bytes at its end


def _checksum(data: memoryview) -> bytes:
    return zlib.crc32(data).to_bytes(CHECKSUM_BYTES, "little")


def _store(path: Path, arrays: list[NDArray[Any]]) -> None:
    """Write a cache file, and delete the oldest files so that at most MOST_FILES remain."""
    make_folder_of(path)
    oldest_first = sorted(path.parent.glob("*.npz"), key=os.path.getmtime)
    files_to_keep = MOST_FILES - 1
    for old in oldest_first[:-files_to_keep]:
        old.unlink()
    archive = io.BytesIO()
    np.savez(archive, *arrays)
    with atomic_write(path, warns=False) as output:
        output.write(archive.getbuffer())
        output.write(_checksum(archive.getbuffer()))
