"""Atomic file output: a file appears complete or not at all, and a complete file is never discarded.

The data is first written to a temporary file, called the draft, which is then renamed over the target.
"""

from __future__ import annotations

import io
import itertools
import os
import shutil
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from game.formats.errors import InputError, printable, warn
from game.formats.inputs import is_input

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrPath

IN_USE = "is open in another program"
# Seconds to wait before each retry of a rename. On Windows, a virus scanner may lock a new file for a moment.
_RETRY_DELAYS = (0.05, 0.2) if sys.platform == "win32" else ()
_LONGEST_STEM = 60  # characters, so that a numbered name is never too long for the file system
_STDOUT = 1
_STDERR = 2

# The name last used in place of each locked target, so that repeated saves make one extra file and not many.
_saved_beside: dict[Path, Path] = {}


class Output(io.BufferedWriter):
    """The binary file that `atomic_write` yields."""

    # The path that was really used. Read it after the `with` block has ended.
    saved_as: StrPath
    # Set this to keep an existing file and save beside it. It follows the path in a message, as IN_USE does.
    reason_to_spare = ""
    # If the file was saved beside the target, a message that says why and where.
    notice = ""


def check_writable(path: StrPath) -> None:
    """Raise InputError now if `atomic_write` would refuse `path` later. No file is left behind."""
    with _reporting_errors(path):
        target = file_to_replace(path)
        if target is not None:
            draft = _draft_beside(target)
            draft.touch(exist_ok=False)
            draft.unlink()


def make_folder_of(path: StrPath) -> None:
    """Create the folder that will contain `path`, and its parents. Raises InputError on failure."""
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: its folder cannot be made: {error.strerror or error}.") from None


@contextmanager
def atomic_write(path: StrPath, warns: bool = True, is_update: bool = False) -> Iterator[Output]:
    """Yield a binary file that replaces `path` only if the `with` block ends without an exception.

    A symbolic link is followed and kept. A device or a pipe cannot be replaced, so it is written directly. If the
    existing file cannot be replaced, the new one is saved beside it, and a warning is printed if `warns` is true.
    That also happens if the run has read the existing file, unless the new one `is_update`: a later version of it.
    Raises InputError if the file cannot be written.
    """
    with _reporting_errors(path):
        target = file_to_replace(path)
    if target is None:
        with _reporting_errors(path):
            stream = _standard_stream(os.stat(path))
        destination = path if stream is None else os.dup(stream)
        with _open_output(path, destination, "a") as file:
            yield file
        return

    draft = _draft_beside(target)
    try:
        with _open_output(path, draft, "x") as file:
            yield file
            with _reporting_errors(path):
                file.flush()
                os.fsync(file.fileno())
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
    with suppress(OSError):  # The target may be new, or on a disk that has no permissions.
        shutil.copymode(target, draft)

    if not is_update and is_input(target):
        file.reason_to_spare = "was read by this run"
    must_keep_target = target.exists() and file.reason_to_spare != ""
    reason = file.reason_to_spare if must_keep_target else _try_rename(draft, target)
    if reason:
        file.saved_as = _keep_beside(draft, target, f"{path}: {reason}")
        file.notice = printable(f"{path}: {reason}, so this is saved beside it, as {file.saved_as.name}.")
        if warns:
            warn(file.notice)


def is_locked(path: StrPath) -> bool:
    """Return whether another program prevents `path` from being read. This happens only on Windows."""
    if sys.platform == "win32":
        try:
            open(path, "rb").close()
        except OSError as error:
            return isinstance(error, PermissionError) and os.path.isfile(path)
    return False


def names_beside(target: Path) -> Iterator[Path]:
    """Yield alternative names without end: for marks.csv, they are marks-2.csv, marks-3.csv and so on."""
    for number in itertools.count(2):
        yield target.with_name(f"{target.stem[:_LONGEST_STEM]}-{number}{target.suffix}")


def _try_rename(draft: Path, target: Path) -> str:
    """Rename the draft over the target. Return "" on success, or else the reason for the failure."""
    for delay in (0.0, *_RETRY_DELAYS):
        time.sleep(delay)
        try:
            draft.replace(target)
            return ""
        except PermissionError:
            reason = IN_USE if sys.platform == "win32" else f"{IN_USE} or protected"
        except OSError as error:
            reason = f"cannot be replaced ({error.strerror or error})"
    return reason


def _keep_beside(draft: Path, target: Path, problem: str) -> Path:
    """Rename the draft to a numbered name beside the target, and return that name."""
    unused = next(name for name in names_beside(target) if not os.path.lexists(name))
    for name in (_saved_beside.get(target, unused), unused):
        failure = _try_rename(draft, name)
        if not failure:
            _saved_beside[target] = name
            return name
    message = f"{problem}."
    if draft.exists():
        message += f" What was written is kept as {draft.name}."
    raise InputError(message)


@contextmanager
def _reporting_errors(path: StrPath) -> Iterator[None]:
    """Convert an OSError from the block into an InputError that names `path`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from None


class _ReportingFile(io.FileIO):
    """A file that names itself in its errors, which matters when several outputs are open at once."""

    shown_path: StrPath

    def write(self, data: ReadableBuffer, /) -> int:
        with _reporting_errors(self.shown_path):
            return super().write(data)


@contextmanager
def _open_output(path: StrPath, destination: StrPath | int, mode: str) -> Iterator[Output]:
    """Open `destination`, a path or a file descriptor. Errors name `path`, which is what the user typed."""
    with _reporting_errors(path):
        raw = _ReportingFile(destination, mode)
    raw.shown_path = path
    file = Output(raw)
    file.saved_as = path
    try:
        yield file
        with _reporting_errors(path):
            file.close()
    finally:
        with suppress(OSError, InputError):  # A second failure must not hide the first.
            file.close()


def file_to_replace(path: StrPath) -> Path | None:
    """Return the regular file that `path` leads to, which may not exist yet, or None for a device or a pipe."""
    name = os.fspath(path)
    if not name or "\0" in name:
        raise InputError(f"{name!r}: not a possible file name.")
    if name.endswith(("/", os.sep)) or os.path.isdir(name):
        raise InputError(f"{path}: this is a folder. Name a file inside it.")
    target = Path(os.path.realpath(name))
    try:
        status = os.stat(name)
    except FileNotFoundError:
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot be written: the folder {target.parent} does not exist.") from None
        return target
    # /dev/stdout leads to a regular file when the shell has redirected it, and the shell still has that open.
    if _standard_stream(status) is not None:
        return None
    if not os.access(name, os.W_OK):
        raise InputError(f"{path}: cannot be written: it is read-only.")
    return target if stat.S_ISREG(status.st_mode) else None


def _standard_stream(status: os.stat_result) -> int | None:
    """Return the descriptor of standard output or standard error, if that stream is the file with this status."""
    for descriptor in (_STDOUT, _STDERR):
        with suppress(OSError):
            # Windows gives every device the inode 0, which identifies nothing.
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _draft_beside(target: Path) -> Path:
    """Return a random name in the target's folder. A rename is atomic only within one file system."""
    return target.with_name(f".{os.urandom(6).hex()}.part")
