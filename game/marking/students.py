"""Sorting the files of a class by student."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from game.formats.errors import InputError
from game.marking.names import Label, module_name, read_label
from game.marking.unpacking import Entry, may_hold_python
from game.student.documents import program_in, read_document

_PYTHON_NAME = re.compile(r".*\.(?:py|ipynb)(?:-\d+)?(?:\.txt)?", re.IGNORECASE | re.DOTALL)
_IMPORT = re.compile(r"^\s*(?:from|import)\s+(\w+)", re.MULTILINE)
_SPREADSHEETS = (".csv", ".xlsx", ".ods")  # beside the students' files, these are the lecturer's own


@dataclass(eq=False)
class File:
    """One file of a student's, with what can be seen in it without running it."""

    entry: Entry
    name: str  # as the student knows it, without what Moodle or Canvas has added
    label: Label | None = None  # from the name of the file, or of the folder or zip that it is in
    is_python: bool = False
    defines: frozenset[str] = frozenset()  # which of the assignment's names it has a `def` or `class` for
    may_be_an_attempt: bool = False  # whether it could provide any of them, perhaps by an import
    imports: frozenset[str] = frozenset()

    @property
    def path(self) -> Path:
        """Where it is on disk. Only a Python file is sure to be there."""
        assert self.entry.path
        return self.entry.path.absolute()

    @property
    def module(self) -> str:
        """The name by which the student's other files would import it."""
        return module_name(self.name.rsplit("/", 1)[-1])


@dataclass(eq=False)
class Student:
    """One student, or one group that hands in together."""

    name: str
    label: Label | None = None  # if the files come from Moodle or Canvas
    files: list[File] = field(default_factory=list)

    @property
    def id(self) -> str:
        """Moodle's or Canvas's number for the student, if there is one."""
        return self.label.id if self.label else ""

    @property
    def title(self) -> str:
        """The name and the ID, for a message."""
        return f"{self.name} ({self.id})" if self.id else self.name

    @property
    def python_files(self) -> list[File]:
        """The files that can be run, including notebooks and online text."""
        return [file for file in self.files if file.is_python]


def find_students(entries: Iterable[Entry], definitions: Iterable[str]) -> list[Student]:
    """Give every entry to a student. `definitions` are the names that the assignment asks a file to define."""
    names = "|".join(map(re.escape, definitions))
    files = [_inspect(entry, names) for entry in entries]
    if _is_mistaken_for_canvas(files):
        for file in files:
            file.label = None
            file.name = file.entry.name
    labelled: dict[tuple[str, str], Student] = {}
    for file in files:
        if file.label:
            key = (file.label.system, file.label.id or file.label.student)
            student = labelled.setdefault(key, Student(file.label.student, file.label))
            student.files.append(file)
    others = [file for file in files if not file.label]
    return [*labelled.values(), *_students_in_folder(others, _wrapper_depth(files))]


def _inspect(entry: Entry, names: str) -> File:
    """Read a file's name and text. `names` is a regular expression for the assignment's definitions."""
    file = File(entry, entry.name)
    for index, part in enumerate(entry.parts):
        file.label = read_label(part)
        if file.label:
            file.name = "/".join(filter(None, (file.label.file, *entry.parts[index + 1 :])))
            break
    if not entry.path or not may_hold_python(entry.parts[-1]):
        return file
    file.is_python = bool(_PYTHON_NAME.fullmatch(entry.parts[-1]))
    try:
        program = program_in(read_document(entry.path), entry.path)
    except InputError:
        file.may_be_an_attempt = file.is_python  # marking it will give the reason
        return file
    text = program.text
    file.defines = frozenset(re.findall(rf"^\s*(?:def|class)\s+({names})\b", text, re.MULTILINE))
    file.imports = frozenset(_IMPORT.findall(text))
    file.is_python = file.is_python or bool(file.defines)
    has_a_clue = re.search(rf"\b(?:{names})\b|import\s*\*", text, re.IGNORECASE) or program.notes
    file.may_be_an_attempt = file.is_python and bool(has_a_clue)
    return file


def _is_mistaken_for_canvas(files: list[File]) -> bool:
    """Whether the names are like "lab_1_2_ann.py" and "lab_1_2_bob.py". Canvas gives each file its own number."""
    labels = {file.label for file in files if file.label}
    prefixes = {label.prefix for label in labels if label.system == "Canvas"}
    return len(labels) > 1 and len(prefixes) == 1 and all(label.system == "Canvas" for label in labels)


def _wrapper_depth(files: list[File]) -> int:
    """Count the folders that only wrap the whole class, as when a folder is zipped."""
    depth = 0
    while len({file.entry.parts[depth] for file in files}) == 1:
        if any(len(file.entry.parts) == depth + 1 for file in files):
            break
        depth += 1
    # If the files there all belong together, the last folder was a student's.
    if depth > 0 and not _rivals(_split(files, depth)):
        return depth - 1
    return depth


def _students_in_folder(files: list[File], depth: int) -> Iterator[Student]:
    """Take each file, folder or zip at this depth for a student, unless it is a group of students or a helper."""
    children = _split(files, depth)
    loose = [file for file in files if len(file.entry.parts) == depth + 1]
    imported = {name for file in loose for name in file.imports}
    helpers = [file for file in loose if file.is_python and not file.may_be_an_attempt and file.module in imported]
    students: dict[str, Student] = {}
    for child, inside in children.items():
        is_file = inside[0] in loose
        if is_file and (inside[0] in helpers or child.lower().endswith(_SPREADSHEETS)):
            continue
        if not is_file and _is_a_group(inside, depth + 1):
            yield from _students_in_folder(inside, depth + 1)
            continue
        # ann.py, ann.pdf and the folder ann are one student.
        stem = _stem(child) if is_file or child.lower().endswith(".zip") else child
        name = "/".join((*inside[0].entry.parts[:depth], stem))
        student = students.setdefault(name, Student(name))
        student.files += inside
        for file in inside:
            file.name = "/".join(file.entry.parts[depth:])
    for helper in helpers:
        for student in students.values():
            if any(helper.module in file.imports for file in student.files):
                student.files.append(helper)
    yield from students.values()


def _split(files: list[File], depth: int) -> dict[str, list[File]]:
    """Group files by the part of their name at this depth."""
    children = defaultdict(list)
    for file in files:
        if len(file.entry.parts) > depth:
            children[file.entry.parts[depth]].append(file)
    return children


def _stem(name: str) -> str:
    return re.sub(r"(?:\.(?:py|ipynb))?\.\w+$", "", name, flags=re.IGNORECASE) or name


def _rivals(children: dict[str, list[File]]) -> list[tuple[str, str]]:
    """Return the pairs of files or folders that both define the same thing."""
    defined = {name: {each for file in files for each in file.defines} for name, files in children.items()}
    return [(first, second) for first, second in combinations(defined, 2) if defined[first] & defined[second]]


def _is_a_group(files: list[File], depth: int) -> bool:
    """Whether a folder holds rival answers with unrelated names, such as ann.py and bob.py."""
    pairs = _rivals(_split(files, depth))
    return any(not _are_versions(_stem(first).lower(), _stem(second).lower()) for first, second in pairs)


def _are_versions(first: str, second: str) -> bool:
    """Whether two names are like "lab" and "lab_old", or one of them is a name that the starter file is given."""
    shorter, longer = sorted((first, second), key=len)
    is_extended = longer.startswith(shorter) and not longer[len(shorter) :][:1].isalnum()
    return is_extended or any(name.startswith(("mine", "starter", "exercises")) for name in (first, second))
