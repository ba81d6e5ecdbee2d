"""Marking one hand-in in a process of its own, which may hang, quit or spoil its modules and harm no other."""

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
from typing import Any

from game.student.answers import EXERCISES

# Seconds with nothing new in the log. They are counted in ticks, so a laptop that sleeps has not used them up.
START_SECONDS, LOAD_SECONDS, FUNCTION_SECONDS = 120.0, 6.0, 4.0
TICK = 0.05
# The worker looks for modules exactly where this process does.
_LAUNCH = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); import game.student.worker as w; w.main(*sys.argv[2:])"
)


@dataclass
class Result:
    marks: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    mistakes: list[str] = field(default_factory=list)  # such as "slerp: long way round"

    @property
    def unmarked(self) -> list[str]:
        return [name for name in EXERCISES if name not in self.marks]

    def add(self, name: str, mark: str, remarks: str, mistakes: list[str]) -> None:
        self.marks[name] = mark
        self.notes += [f"{name}: {remarks}"] if remarks else []
        self.mistakes += [f"{name}: {mistake}" for mistake in dict.fromkeys(mistakes)]

    def fail(self, reason: str) -> None:
        self.marks |= dict.fromkeys(self.unmarked, "error")
        self.notes.append(reason)


def mark_hand_in(path: Path, cancelled: Event) -> Result:
    """A function that ends its process gets `error`, and a new process carries on with the next."""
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
        if result.unmarked and has_loaded:
            result.add(result.unmarked[0], "error", ending, [])
        elif result.unmarked:
            result.fail(f"{ending} while loading" if entries else f"not marked: the checker itself {ending}")
    return result


def _run_worker(path: Path, names: list[str], cancelled: Event) -> tuple[list[Any], str]:
    """What it logged, and what to say if that is not everything."""
    with TemporaryDirectory(prefix="slerpcam-", ignore_cleanup_errors=True) as folder:
        log, scratch = Path(folder, "log"), Path(folder, "scratch")
        log.touch()
        scratch.mkdir()
        search_path = json.dumps([os.path.abspath(each) for each in sys.path])
        with open(log, "rb") as reader:
            process = subprocess.Popen(
                [sys.executable, "-c", _LAUNCH, search_path, str(log), str(path.absolute()), *names],
                cwd=scratch,  # for whatever files it writes
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # Windows ignores this: see game/workers.py
            )
            text, silence, limit = b"", 0.0, START_SECONDS
            try:
                while (status := process.poll()) is None and silence < limit and not cancelled.wait(TICK):
                    news = reader.read()
                    text, silence = text + news, 0.0 if news else silence + TICK
                    limit = FUNCTION_SECONDS if b'["loaded"' in text else LOAD_SECONDS if text else START_SECONDS
            finally:
                _end(process)
            text += reader.read()
    entries = []
    for line in text.splitlines():
        with suppress(ValueError):  # an empty line is only a sign of life
            entries.append(json.loads(line))
    return entries, f"hangs (stopped after {limit:g} s)" if status is None else f"quits (status {status})"


def _end(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)  # with any processes that it started
    process.kill()
    process.wait()
