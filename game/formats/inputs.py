"""Remembers which files a run has read, so that none of its outputs replaces one of them.

`read_bytes` in text.py notes each file that it reads. Code that reads a user's file in any other way, such as through
a library or in a child process, must call `note_input` itself.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_inputs: set[str] | None = None  # absolute paths, or None outside `tracking_inputs`


@contextmanager
def tracking_inputs() -> Iterator[None]:
    """Remember the files that are read inside the `with` block, which is one run of the program."""
    global _inputs
    _inputs = set()
    try:
        yield
    finally:
        _inputs = None


def note_input(path: str | os.PathLike[str]) -> None:
    """Record that the run reads this file."""
    if _inputs is not None:
        _inputs.add(os.path.abspath(path))


def is_input(path: str | os.PathLike[str]) -> bool:
    """Return whether the run has read this file, under this name or any other."""
    inputs = list(_inputs or ())  # a copy, because another thread may add to the set
    return any(is_same_file(path, each) for each in inputs)


def is_same_file(first: str | os.PathLike[str], second: str | os.PathLike[str]) -> bool:
    """Return whether two paths lead to one file, which need not exist. Links and letter case are allowed for."""
    with suppress(OSError, ValueError):
        status = os.stat(first)
        if status.st_ino:  # some file systems on Windows give every file the inode 0
            return os.path.samestat(status, os.stat(second))
    try:
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))
    except ValueError:  # an impossible name
        return False
