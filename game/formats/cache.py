"""What takes long to work out from a level is kept on disk for the next start. Losing it costs only that time."""

from __future__ import annotations

import hashlib
import os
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


def cache_folder() -> Path:
    return user_folder("cache")


def cached(work: Callable[[], Sequence[NDArray[Any]]], source: Path, inputs: Iterable[object]) -> list[NDArray[Any]]:
    """What `work` returns, which may depend only on the code in the folder `source` and on `inputs`."""
    key = hashlib.sha256()
    for each in (*(file.read_bytes() for file in sorted(source.glob("*.py"))), *inputs):
        key.update(np.ascontiguousarray(each).data if isinstance(each, np.ndarray | bytes) else repr(each).encode())
    path = cache_folder() / f"{key.hexdigest()[:32]}.npz"
    with suppress(Exception), path.open("rb") as file:  # a damaged zip file has a dozen ways to fail
        return list(np.load(file).values())
    arrays = list(work())
    with suppress(OSError, InputError):
        make_folder_of(path)
        for old in sorted(path.parent.glob("*.npz"), key=os.path.getmtime)[: 1 - MOST_FILES]:
            old.unlink()
        with atomic_write(path, warns=False) as output:
            np.savez(output, *arrays)
    return arrays
