"""The kinds of file that the program writes, and whether an existing file is of the same kind."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

SAMPLE_BYTES = 65536  # how much of an existing file is examined

# Regular expressions for the start of a file.
_BYTE_ORDER_MARK = rb"(\xef\xbb\xbf)?"
_ANY_TABLE = rb"[^\n]*[,;\t]"
_ANY_JSON = _BYTE_ORDER_MARK + rb"\s*[{\[]"


class OutputKind(NamedTuple):
    """One kind of output file, and how to recognise it."""

    name: str  # for messages
    extensions: tuple[str, ...]  # the usual ones
    start: bytes  # a regular expression for the start of such a file
    other_start: bytes | None = None  # one for the start of other files that have the same extension

    def may_replace(self, path: Path) -> bool:
        """Return whether the file at `path` is missing, empty or of this kind."""
        has_usual_extension = path.suffix.lower() in self.extensions
        try:
            with path.open("rb") as file:
                sample = file.read(SAMPLE_BYTES)
        except FileNotFoundError:
            return True
        except OSError:  # on Windows, another program may have locked it
            return has_usual_extension
        if not sample or re.match(self.start, sample, re.DOTALL):
            return True
        if self.other_start and re.match(self.other_start, sample, re.DOTALL):
            return False
        return has_usual_extension


def _table(name: str, *headers: str) -> OutputKind:
    """Return the kind of a CSV file that starts with one of the `headers`, even after a spreadsheet has saved it."""
    patterns = ['"?' + header.replace(",", '"?[,;]"?') for header in headers]
    start = _BYTE_ORDER_MARK + f"({'|'.join(patterns)})".encode()
    return OutputKind(name, (".csv",), start, _ANY_TABLE)


TRACE = _table("a trace", "time,x,y,z,")
MARKS = _table("a table of marks", "file,")
GRADES = _table("a table of grades", "student,id,late,")
# Canvas's export, or Moodle's worksheet, whose second line starts with a cell such as "Participant 12".
GRADEBOOK = _table("a gradebook", "student,id,late,", "Student,ID,", "LastName,", r"[^\n]*\n\x22?[^\d\n\x22]+\d+,")
# The first file in the zip is dated 1 January 1980, and its name ends in "feedback" and an extension.
FEEDBACK = OutputKind("a zip of feedback", (".zip",), rb"PK\x03\x04.{6}\0\0\x21\0.{16}[^/\0]*feedback\.", rb".")
REPLAY = OutputKind("a replay", (".json",), _ANY_JSON + rb'(?!.*"progress").*"(events|seconds)"\s*:', _ANY_JSON)
SCREENSHOT = OutputKind("a PNG picture", (".png",), rb"\x89PNG")
RECORDING = OutputKind("a video", (".gif", ".mp4"), rb"GIF8|....ftyp")
HANDOUT = OutputKind("a web page", (".html", ".htm"), rb"(?i)<!doctype html")
