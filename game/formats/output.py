"""Writing a file so that it appears whole or not at all, and is never thrown away once it is whole."""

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

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrPath

IN_USE = "is open in another program"
PAUSES = (0.05, 0.2) if sys.platform == "win32" else ()  # a virus scanner holds a new file for a moment
_saved_beside: dict[Path, Path] = {}  # so that saving again and again makes one more file, not many


class Output(io.BufferedWriter):
    saved_as: StrPath  # once the block has ended
    reason_to_spare = ""  # set this, to follow the path in a sentence, and an earlier file is left as it is
    notice = ""  # if it was saved beside the path, why and where


def check_writable(path: StrPath) -> None:
    """Refuse now a path that `atomic_write` would refuse after the work. Leaves nothing behind."""
    with _reporting(path):
        target = _file_to_replace(path)
        if target is not None:
            draft = _draft_beside(target)
            draft.touch(exist_ok=False)
            draft.unlink()


def make_folder_of(path: StrPath) -> None:
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: its folder cannot be made: {error.strerror or error}.") from None


@contextmanager
def atomic_write(path: StrPath, warns: bool = True) -> Iterator[Output]:
    """A binary file that takes the place of `path` only if the block ends without an exception.

    A symbolic link is followed and kept. A device or a pipe cannot be replaced, so it is written directly.
    If the earlier file will not give way, the new one is saved beside it.
    """
    with _reporting(path):
        target = _file_to_replace(path)
    if target is None:
        with _reporting(path):
            stream = _standard_stream(os.stat(path))
        with _opened(path, path if stream is None else os.dup(stream), "a") as file:
            yield file
        return

    draft = _draft_beside(target)
    try:
        with _opened(path, draft, "x") as file:
            yield file
            with _reporting(path):
                file.flush()
                os.fsync(file.fileno())
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
    with suppress(OSError):  # The target may be new, or on a disk that has no permissions.
        shutil.copymode(target, draft)
    if reason := (target.exists() and file.reason_to_spare) or _replace(draft, target):
        file.saved_as = _keep_beside(draft, target, f"{path}: {reason}")
        file.notice = printable(f"{path}: {reason}, so this is saved beside it, as {file.saved_as.name}.")
        if warns:
            warn(file.notice)


def is_locked(path: StrPath) -> bool:
    """On Windows, a program can keep others even from reading a file that it has open."""
    if sys.platform == "win32":
        try:
            open(path, "rb").close()
        except OSError as error:
            return isinstance(error, PermissionError) and os.path.isfile(path)
    return False


def names_beside(target: Path) -> Iterator[Path]:
    return (target.with_name(f"{target.stem[:60]}-{number}{target.suffix}") for number in itertools.count(2))


def _replace(draft: Path, target: Path) -> str:
    """Returns why not, if it fails."""
    for pause in (0.0, *PAUSES):
        time.sleep(pause)
        try:
            draft.replace(target)
            return ""
        except PermissionError:
            reason = IN_USE if sys.platform == "win32" else f"{IN_USE} or protected"
        except OSError as error:
            reason = f"cannot be replaced ({error.strerror or error})"
    return reason


def _keep_beside(draft: Path, target: Path, complaint: str) -> Path:
    unused = next(name for name in names_beside(target) if not os.path.lexists(name))
    for name in (_saved_beside.get(target, unused), unused):
        if not _replace(draft, name):
            _saved_beside[target] = name
            return name
    raise InputError(f"{complaint}." + f" What was written is kept as {draft.name}." * draft.exists())


@contextmanager
def _reporting(path: StrPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from None


class _ReportingFile(io.FileIO):
    """Reports its own failures, so that with several outputs open the right one is named."""

    shown_path: StrPath

    def write(self, data: ReadableBuffer, /) -> int:
        with _reporting(self.shown_path):
            return super().write(data)


@contextmanager
def _opened(path: StrPath, destination: StrPath | int, mode: str) -> Iterator[Output]:
    with _reporting(path):
        raw = _ReportingFile(destination, mode)
    raw.shown_path = path
    file = Output(raw)
    file.saved_as = path
    try:
        yield file
        with _reporting(path):
            file.close()
    finally:
        with suppress(OSError, InputError):  # A second failure must not hide the first.
            file.close()


def _file_to_replace(path: StrPath) -> Path | None:
    """The regular file that `path` leads to, which may not exist yet, or None for a device or a pipe."""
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
    for descriptor in (1, 2):
        with suppress(OSError):
            # Windows gives every device the inode 0, which identifies nothing.
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _draft_beside(target: Path) -> Path:
    """In the same folder, because a rename is atomic only within one disk."""
    return target.with_name(f".{os.urandom(6).hex()}.part")
