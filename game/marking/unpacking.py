"""Listing the files in a folder or a zip, and unpacking those that may hold Python into a temporary folder."""

from __future__ import annotations

import os
import re
import shutil
import stat
import unicodedata
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

from game.formats.errors import InputError, printable, warn
from game.formats.output import names_beside
from game.formats.output_kinds import FEEDBACK, SAMPLE_BYTES
from game.formats.text import decode_text
from game.student.documents import LARGEST_NOTEBOOK, WEB_SUFFIXES

Parts: TypeAlias = tuple[str, ...]

MEBIBYTE = 2**20
DEEPEST_NESTING = 3  # zips, one inside another, within the folder or zip that is being marked
_TEXT_SUFFIXES = (".py", ".ipynb", ".txt", *WEB_SUFFIXES)
_LITTER = {"__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", "__pycache__", ".ipynb_checkpoints", ".git", ".idea"}
_VIRTUAL_ENVIRONMENT = {"pyvenv.cfg", "bin", "Scripts", "lib", "lib64", "Lib", "include", "Include", "share"}
_GAME = {
    "assets",
    "benchmarks",
    "bootstrap",
    "docs",
    "examples",
    "game",
    "tests",
    "tools",
    "run_demo.py",
    "run_tests.py",
}
_LONGEST_PART = 80  # characters in a name on disk. In UTF-8, that is still under most systems' limit of 255 bytes
_UNSAFE = re.compile(r'[\x00-\x1f<>:"|?*]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))', re.IGNORECASE)
_ENCRYPTED = 0x1  # bits of a zip member's flags
_UTF8_NAME = 0x800
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)


class Entry(NamedTuple):
    """One file that was handed in."""

    parts: Parts  # the folders and zips that it is in, followed by its name
    path: Path | None = None  # where it is on disk. A file in a zip is unpacked only if it may hold Python
    problem: str = ""  # why it cannot be read, in words that follow its name

    @property
    def name(self) -> str:
        """The whole name, such as "ann/work.zip/mine.py"."""
        return "/".join(self.parts)


class _Refused(Exception):
    """Raised when a whole zip cannot be unpacked. The message follows the zip's name."""


@dataclass
class Allowance:
    """How much may be unpacked from a zip, counting the zips inside it."""

    most_files: int
    most_bytes: int
    files: int = 0
    bytes: int = 0

    def spend(self, files: int, size: int) -> str:
        """Count what is about to be unpacked. If it is too much, return the reason."""
        self.files += files
        self.bytes += size
        if self.files > self.most_files:
            return f"holds too many files (the limit is {self.most_files:,})"
        if self.bytes > self.most_bytes:
            return f"is too large when unpacked (the limit is {self.most_bytes // MEBIBYTE:,} MiB)"
        return ""


CLASS_LIMITS = (100_000, 4096 * MEBIBYTE)  # files and bytes, for all zips together
STUDENT_LIMITS = (2000, 100 * MEBIBYTE)  # for each zip inside the download, so that it cannot use up the class's


def list_entries(source: Path, temporary_folder: Path) -> list[Entry]:
    """Return the files in `source`, which is a folder, a zip or a single file, in order of name.

    A file or an inner zip that cannot be read has a `problem`. If `source` itself cannot be read, raise InputError.
    """
    if not source.exists():
        raise InputError(f"{source}: no such file or folder. Check the name.")
    unpacker = _Unpacker(source, temporary_folder)
    if source.is_dir():
        entries = list(unpacker.folder(source, ()))
    elif _is_zip(source.name) or (source.is_file() and zipfile.is_zipfile(source)):
        try:
            entries = unpacker.zip(source, (), None, depth=0)
        except _Refused as refusal:
            raise InputError(f"{source}: this zip {refusal}.") from None
    else:
        entries = [Entry((_name_on_disk(source.name),), source)]
    return sorted(entries, key=lambda entry: entry.parts)


class _Unpacker:
    def __init__(self, source: Path, temporary_folder: Path) -> None:
        self._source = source
        self._temporary_folder = temporary_folder
        self._allowance = Allowance(*CLASS_LIMITS)

    def folder(self, folder: Path, parts: Parts) -> Iterator[Entry]:
        """Yield the entries in a folder on disk. Its files stay where they are."""
        try:
            names = set(os.listdir(folder))
        except OSError as error:
            if not parts:
                raise InputError(f"{folder}: cannot be read: {error.strerror}.") from None
            yield Entry(parts, problem=f"cannot be read: {error.strerror}")
            return
        if "pyvenv.cfg" in names:
            warn(printable(f"{folder}: its virtual environment is left out."))
        elif parts and not _wanted(names):
            yield Entry(parts, problem="is empty")
        for name in sorted(_wanted(names)):
            path = folder / name
            inner_parts = (*parts, _name_on_disk(name))
            if path.is_dir() and path.is_symlink():
                yield Entry(inner_parts, problem="is a link to a folder, which is not followed")
            elif path.is_dir():
                yield from self.folder(path, inner_parts)
            elif _is_zip(name) and path.is_file():
                if not _is_earlier_feedback(path):
                    yield from self._inner_zip(path, inner_parts, None, depth=1)
            else:
                yield Entry(inner_parts, path)

    def zip(self, path: Path, parts: Parts, allowance: Allowance | None, depth: int) -> list[Entry]:
        """Return the entries in a zip, or raise _Refused. `allowance` is the student's, if it is an inner zip."""
        if depth > DEEPEST_NESTING:
            raise _Refused(f"is nested too deeply (the limit is {DEEPEST_NESTING} zips, one inside another)")
        try:
            archive = zipfile.ZipFile(path)
        except _DAMAGE:
            raise _Refused("is damaged, or is not a zip") from None
        except OSError as error:
            raise _Refused(f"cannot be read: {error.strerror or error}") from None
        with archive:
            members = _wanted_members(archive)
            size = sum(member.file_size for names, member in members if _is_unpacked(names, member))
            self._spend(len(members), size, allowance)
            entries = []
            for names, member in members:
                entry = self._member(archive, member, parts + names)
                if entry.path and _is_zip(entry.parts[-1]):
                    entries += self._unpacked_zip(entry.path, entry.parts, allowance, depth + 1)
                else:
                    entries.append(entry)
        return entries

    def _spend(self, files: int, size: int, allowance: Allowance | None) -> None:
        excess = allowance.spend(files, size) if allowance else ""
        if excess:
            raise _Refused(excess)
        excess = self._allowance.spend(files, size)
        if excess:
            raise InputError(f"{self._source}: this {excess}. Mark the class in parts.")

    def _inner_zip(self, path: Path, parts: Parts, allowance: Allowance | None, depth: int) -> list[Entry]:
        try:
            entries = self.zip(path, parts, allowance or Allowance(*STUDENT_LIMITS), depth)
        except _Refused as refusal:
            return [Entry(parts, problem=str(refusal))]
        return entries or [Entry(parts, problem="is empty")]

    def _unpacked_zip(self, path: Path, parts: Parts, allowance: Allowance | None, depth: int) -> list[Entry]:
        """Replace a zip in the temporary folder by a folder of its contents."""
        moved = path.rename(self._temporary_folder / f"level {depth}.zip")
        try:
            return self._inner_zip(moved, parts, allowance, depth)
        finally:
            moved.unlink()

    def _member(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, parts: Parts) -> Entry:
        problem = _problem_with(member, parts)
        if problem or not _is_unpacked(parts, member):
            return Entry(parts, problem=problem)
        path = self._temporary_folder.joinpath("files", *map(_safe_name, parts))
        if path.exists():  # a zip may hold the same name twice
            path = next(name for name in names_beside(path) if not name.exists())
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            # zipfile reads no more than the size that the zip declares, which is what the allowance has counted.
            with archive.open(member) as packed, open(path, "xb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
        except _DAMAGE:
            return Entry(parts, problem="is damaged")
        except OSError as error:
            return Entry(parts, problem=f"cannot be unpacked: {error.strerror or error}")
        return Entry(parts, path)


def may_hold_python(name: str) -> bool:
    """Whether a file is worth reading, going by its name."""
    return name.lower().endswith(_TEXT_SUFFIXES) or "." not in name


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _is_earlier_feedback(path: Path) -> bool:
    try:
        with open(path, "rb") as file:
            return bool(re.match(FEEDBACK.start, file.read(SAMPLE_BYTES), re.DOTALL))
    except OSError:
        return False


def _is_unpacked(parts: Parts, member: zipfile.ZipInfo) -> bool:
    return (_is_zip(parts[-1]) or may_hold_python(parts[-1])) and not _problem_with(member, parts)


def _problem_with(member: zipfile.ZipInfo, parts: Parts) -> str:
    if member.is_dir():
        return "is empty"
    if stat.S_ISLNK(member.external_attr >> 16):  # the upper 16 bits are the Unix file mode
        return "is a link, which is not followed"
    if member.flag_bits & _ENCRYPTED:
        return "needs a password"
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "is compressed by an unusual method"  # zipfile does not limit the memory that the others use
    if may_hold_python(parts[-1]) and member.file_size > LARGEST_NOTEBOOK:
        return f"is too large ({member.file_size // MEBIBYTE:,} MiB)"
    return ""


def _wanted(names: Collection[str]) -> set[str]:
    """Return the names in one folder, without the system's litter, a virtual environment or a copy of the game."""
    wanted = {name for name in names if name not in _LITTER and not name.startswith("._")}
    if "pyvenv.cfg" in names:
        wanted -= _VIRTUAL_ENVIRONMENT
    if "run_demo.py" in names and "game" in names:
        wanted -= _GAME
    return wanted


def _wanted_members(archive: zipfile.ZipFile) -> list[tuple[Parts, zipfile.ZipInfo]]:
    """Return the wanted files of a zip, and any folders that hold none, each with the parts of its name."""
    members = [(_parts_of(member), member) for member in archive.infolist()]
    children: dict[Parts, set[str]] = defaultdict(set)
    for parts, _ in members:
        for index, name in enumerate(parts):
            children[parts[:index]].add(name)
    wanted = {folder: _wanted(names) for folder, names in children.items()}
    kept = []
    for parts, member in members:
        is_wanted = all(name in wanted[parts[:index]] for index, name in enumerate(parts))
        if parts and is_wanted and not (member.is_dir() and wanted.get(parts)):
            kept.append((parts, member))
    return kept


def _parts_of(member: zipfile.ZipInfo) -> Parts:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):  # many programs write UTF-8 without saying so
            name = name.encode("cp437").decode("utf-8")
    parts = re.split(r"[/\\]", unicodedata.normalize("NFC", name))
    return tuple(part for part in parts if part not in ("", ".", ".."))


def _safe_name(part: str) -> str:
    """Return a name that is allowed on any system, and cannot lead out of its folder."""
    return _UNSAFE.sub("_", part[-_LONGEST_PART:])


def _name_on_disk(name: str) -> str:
    """Return a file's name as text, even if the disk holds it in an encoding other than UTF-8."""
    return decode_text(os.fsencode(name))
