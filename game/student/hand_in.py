"""Marking one student's file in a separate process, so that a hang or a crash cannot affect the other files."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any, BinaryIO

from game.student.answers import EXERCISES

# How many seconds the worker process may go without writing to its log, in each phase.
START_SECONDS = 120.0
LOAD_SECONDS = 6.0
FUNCTION_SECONDS = 4.0
TICK = 0.05  # seconds. Time is counted in ticks, so it does not run out while a laptop sleeps
# The worker looks for modules exactly where this process does.
_LAUNCH = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); import game.student.worker as w; w.main(*sys.argv[2:])"
)


@dataclass
class Result:
    """The marks and notes for one student's file."""

    marks: dict[str, str] = field(default_factory=dict)  # by exercise
    notes: list[str] = field(default_factory=list)
    mistakes: list[str] = field(default_factory=list)  # such as "slerp: long way round"

    @property
    def unmarked(self) -> list[str]:
        """The exercises that have no mark yet."""
        return [name for name in EXERCISES if name not in self.marks]

    def add(self, name: str, mark: str, remarks: str, mistakes: list[str]) -> None:
        """Record the mark for the exercise `name`."""
        self.marks[name] = mark
        if remarks:
            self.notes.append(f"{name}: {remarks}")
        self.mistakes += [f"{name}: {mistake}" for mistake in dict.fromkeys(mistakes)]

    def fail(self, reason: str) -> None:
        """Give the mark `error` to every exercise that has no mark yet."""
        self.marks |= dict.fromkeys(self.unmarked, "error")
        self.notes.append(reason)


def mark_hand_in(path: Path, cancelled: Event) -> Result:
    """Mark every exercise in the file at `path`, stopping early if `cancelled` is set.

    A function that hangs or ends its process is marked `error`, and a new process continues with the next function.
    """
    result = Result()
    while result.unmarked and not cancelled.is_set():
        entries, ending = _run_worker(path, result.unmarked, cancelled)
        has_loaded = False
        for entry in entries:
            match entry:
                case ["failed", reason]:
                    result.fail(reason)
                case ["loaded", notes]:
                    has_loaded = True
                    result.notes += [note for note in notes if note not in result.notes]
                case ["marked", name, mark, remarks, mistakes]:
                    result.add(name, mark, remarks, mistakes)
        if not result.unmarked:
            break
        if has_loaded:
            result.add(result.unmarked[0], "error", ending, [])
        elif entries:
            result.fail(f"{ending} while loading")
        else:
            result.fail(f"not marked: the checker itself {ending}")
    return result


def _run_worker(path: Path, names: list[str], cancelled: Event) -> tuple[list[Any], str]:
    """Run a worker on the exercises `names`. Return its log entries, and a description of how it ended."""
    with TemporaryDirectory(prefix="slerpcam-", ignore_cleanup_errors=True) as folder:
        log = Path(folder, "log")
        scratch = Path(folder, "scratch")
        log.touch()
        scratch.mkdir()
        search_path = json.dumps([os.path.abspath(each) for each in sys.path])
        with open(log, "rb") as reader:
            process = subprocess.Popen(
                [sys.executable, "-c", _LAUNCH, search_path, str(log), str(path.absolute()), *names],
                cwd=scratch,  # for any files that the student's code writes
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # Windows ignores this: see game/workers.py
            )
            try:
                ending = _wait_for(process, reader, cancelled)
            finally:
                _kill(process)
            reader.seek(0)
            lines = reader.read().splitlines()
    entries = []
    for line in lines:
        with suppress(ValueError):  # an empty line only shows that the worker is still making progress
            entries.append(json.loads(line))
    return entries, ending


def _wait_for(process: subprocess.Popen[bytes], log: BinaryIO, cancelled: Event) -> str:
    """Wait until the worker exits or its log stops growing, and say which happened."""
    text = b""
    silent_seconds = 0.0
    limit = START_SECONDS
    while process.poll() is None:
        if silent_seconds >= limit or cancelled.wait(TICK):
            return f"hangs (stopped after {limit:g} s)"
        new_text = log.read()
        if new_text:
            text += new_text
            silent_seconds = 0.0
            limit = FUNCTION_SECONDS if b'["loaded"' in text else LOAD_SECONDS
        else:
            silent_seconds += TICK
    return f"quits (status {process.returncode})"


def _kill(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)  # with any processes that it started
    process.kill()
    process.wait()
