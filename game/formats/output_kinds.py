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
REPLAY = OutputKind("a replay", (".json",), _ANY_JSON + rb'(?!.*"progress").*"(events|seconds)"\s*:', _ANY_JSON)
SCREENSHOT = OutputKind("a PNG picture", (".png",), rb"\x89PNG")
RECORDING = OutputKind("a video", (".gif", ".mp4"), rb"GIF8|....ftyp")
HANDOUT = OutputKind("a web page", (".html", ".htm"), rb"(?i)<!doctype html")
