"""Reporting an unexpected error: a short message for the user, and the traceback in a log file."""

from __future__ import annotations

import platform
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from game.formats.command import command_name
from game.formats.errors import printable, warn

LOG_NAME = "last-error.log"
LONGEST_HEADLINE = 300  # characters


def report(error: Exception) -> None:
    """Write the error to the log, and tell the user where it is. If no log can be written, print the traceback."""
    one_line = " ".join(str(error).split())
    headline = printable(f"{type(error).__name__}: {one_line}"[:LONGEST_HEADLINE])
    details = "".join(traceback.format_exception(error))
    system = f"Python {platform.python_version()} on {platform.platform()}"
    path = _write_log(f"{time.strftime('%Y-%m-%d %H:%M')} {headline}\n{system}\n{sys.argv}\n\n{details}")
    if not path:
        print(details, file=sys.stderr)
    warn(
        f"unexpected error: {headline}\n"
        f"To check this machine, run: {command_name()} --doctor\n"
        f"If you ask for help, send its report, and the log {path or 'above'}"
    )


def last_error() -> str | None:
    """Return the first line of the log and the log's path, or None if there is no log."""
    try:
        path = _usual_path()
        with path.open(encoding="utf-8") as log:
            return f"{log.readline().strip()}\nThe log is {path}"
    except Exception:
        return None


def _usual_path() -> Path:
    from game.formats.saves import saves_folder  # this needs packages that may be missing or broken

    return saves_folder().with_name(LOG_NAME)


def _write_log(text: str) -> Path | None:
    for path in _candidate_paths():
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", errors="backslashreplace")
            return path
    return None


def _candidate_paths() -> Iterator[Path]:
    with suppress(Exception):
        yield _usual_path()
    with suppress(OSError):
        yield Path(tempfile.mkdtemp(prefix="slerpcam-"), LOG_NAME)
