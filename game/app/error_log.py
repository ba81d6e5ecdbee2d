"""An error that nobody foresaw: a few lines for the user, and the whole story in a file."""

from __future__ import annotations

import platform
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from game.formats.errors import printable, warn

NAME = "last-error.log"


def report(error: Exception) -> None:
    headline = printable(f"{type(error).__name__}: {' '.join(str(error).split())}"[:300])
    story = "".join(traceback.format_exception(error))
    system = f"Python {platform.python_version()} on {platform.platform()}"
    path = _write(f"{time.strftime('%Y-%m-%d %H:%M')} {headline}\n{system}\n{sys.argv}\n\n{story}")
    if not path:
        print(story, file=sys.stderr)
    command = "python run_demo.py" if sys.argv[0].endswith("run_demo.py") else "slerpcam"
    warn(
        f"unexpected error: {headline}\n"
        f"To check this machine, run: {command} --doctor\n"
        f"If you ask for help, send its report, and the log {path or 'above'}"
    )


def last_error() -> str | None:
    with suppress(Exception), (path := _usual_path()).open(encoding="utf-8") as log:
        return f"{log.readline().strip()}\nThe log is {path}"
    return None


def _usual_path() -> Path:
    from game.formats.saves import saves_folder  # which needs packages that may be the very trouble

    return saves_folder().with_name(NAME)


def _write(text: str) -> Path | None:
    for path in _places():
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", errors="backslashreplace")
            return path
    return None


def _places() -> Iterator[Path]:
    with suppress(Exception):
        yield _usual_path()
    with suppress(OSError):
        yield Path(tempfile.mkdtemp(prefix="slerpcam-"), NAME)
