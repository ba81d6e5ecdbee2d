"""The names that Moodle and Canvas give to the files in a download.

Moodle, in mod/assign/classes/downloader.php. The number identifies the student within this assignment:

    Ann Lee_1234_assignsubmission_file/mine.py          with folders. Before Moodle 4.1, the folder ends in "_"
    Ann Lee_1234_assignsubmission_file_mine.py          without
    Ann Lee_1234_assignsubmission_onlinetext/onlinetext.html

Canvas, in lib/content_zipper.rb. The numbers identify the user and the attachment:

    leeann_LATE_1234_5678_mine-1.py                     "-1" is added when a student uploads the same name again
    leeann_1234_text.html                               or _link.html
    LATE_anon_a1B2c_5678_mine.py                        with anonymous grading
"""

from __future__ import annotations

import re
from typing import Literal, NamedTuple, TypeAlias

System: TypeAlias = Literal["Moodle", "Canvas"]

_MOODLE = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?", re.DOTALL)
_CANVAS_FILE = r"_(?:(?P<attachment>\d+)_(?P<file>.+)|(?P<page>(?:text|link)\.html))"
_CANVAS = re.compile(r"(?P<name>[^ .]*?)(?P<late>_LATE|_late)?_(?P<id>\d+)" + _CANVAS_FILE)
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]{5})" + _CANVAS_FILE)
_COPY_NUMBER = re.compile(r"(?:-\d+| ?\(\d+\))+$")  # Canvas adds "-1", and a browser adds " (1)"


class Label(NamedTuple):
    """What the name of a file or a folder in a download says."""

    system: System
    student: str
    id: str
    is_late: bool | None  # Moodle's names do not say
    file: str  # the student's own name for the file, or "" for one of Moodle's folders
    prefix: str  # how the name of a feedback file must start, or "" if the system would not accept one


def read_label(name: str) -> Label | None:
    """Return the meaning of a name, or None if it is not one of Moodle's or Canvas's."""
    match = _MOODLE.fullmatch(name)
    if match:
        participant = match["id"] or ""  # Moodle's default group has no number
        prefix = moodle_prefix(match["name"], participant) if participant else ""
        return Label("Moodle", match["name"], participant, None, match["file"] or "", prefix)
    match = _CANVAS_ANONYMOUS.fullmatch(name) or _CANVAS.fullmatch(name)
    if match:
        # Canvas accepts feedback only under the number of one of the student's attachments.
        prefix = name[: match.start("file")] if match["attachment"] else ""
        return Label("Canvas", match["name"], match["id"], bool(match["late"]), match["file"] or match["page"], prefix)
    return None


def moodle_prefix(student: str, participant: str) -> str:
    """Return the start of a name that mod/assign/feedback/file/importziplib.php gives to this participant.

    That importer splits the name at underscores, and ignores a name that starts with "." or "~".
    """
    name = re.sub(r"[\W_]+", " ", student).strip() or "Participant"
    return f"{name}_{participant}_assignsubmission_file_"


def module_name(file: str) -> str:
    """Return the name by which a student would have imported a file: "helpers" for "helpers-1.py.txt"."""
    stem = file.split(".")[0]
    return _COPY_NUMBER.sub("", stem)
