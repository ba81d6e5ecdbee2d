"""Marking one file in worker processes, so that a hang or a crash affects neither its other tasks nor other files."""

from __future__ import annotations

import json
import signal
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any, NamedTuple

from game.student.assignment import Outcome, Result
from game.student.assignments import assignment_named
from game.student.job import Job
from game.student.launchers import Launcher

TICK = 0.05  # seconds. Time is counted in ticks, so it does not run out while a laptop sleeps
# How many seconds a worker may go without writing to its log. The workers enforce their own limits, so this is only a
# last resort, except for a long call into C on Windows.
START_SECONDS = 120.0
SILENT_SECONDS = 10.0 if sys.platform == "win32" else 120.0
_STUCK = "hangs in one long calculation"


class OutOfTime(Exception):
    """Raised when a file meets a limit on its first try, which does not count."""


class Cancelled(Exception):
    """Raised when marking is cancelled."""


class _Run(NamedTuple):
    """What one worker did."""

    entries: list[Any]  # its log, which game/student/worker.py describes
    ending: str  # how it ended, in words that follow the name of the task
    has_timed_out: bool


def mark_file(launcher: Launcher, job: Job, cancelled: Event | None = None) -> Result:
    """Mark every task in a file. Raise OutOfTime if the job is a first try and meets a limit.

    A task that hangs or ends its process is marked `error`, and a new process continues with the next task.
    """
    result = Result()
    unmarked = list(assignment_named(job.assignment).tasks)
    while unmarked:
        run = _run_worker(launcher, replace(job, tasks=unmarked), cancelled or Event())
        if run.has_timed_out and job.limits.is_first_try:
            raise OutOfTime
        _record(run, result, unmarked, Path(job.path).name)
        unmarked = [task for task in unmarked if task not in result.outcomes]
    return result


def _record(run: _Run, result: Result, tasks: list[str], filename: str) -> None:
    """Add what a worker logged to `result`. At least one of `tasks` always gets a mark."""
    has_loaded = False
    for entry in run.entries:
        match entry:
            case ["slow to load"]:
                result.was_slow_to_load = True
            case ["failed", reason, report]:
                _fail(result, tasks, reason, report)
                return
            case ["loaded", notes, is_attempt, has_own_error, is_incomplete]:
                has_loaded = True
                result.notes += [note for note in notes if note not in result.notes]
                result.is_attempt = is_attempt
                result.has_own_error = has_own_error
                result.is_incomplete = is_incomplete
            case ["marked", task, mark, report, remarks, mistakes, data]:
                result.outcomes[task] = Outcome(task, mark, report, remarks, tuple(mistakes), data)
    unmarked = [task for task in tasks if task not in result.outcomes]
    if not unmarked:
        return
    if has_loaded:
        task = unmarked[0]
        result.outcomes[task] = Outcome(task, "error", f"  WRONG {task}: {run.ending}", run.ending)
    elif run.entries:
        result.was_slow_to_load = run.has_timed_out
        _fail(result, unmarked, f"{run.ending} while loading", f"{filename}: {run.ending} while loading.")
    else:
        reason = f"not marked: the checker itself {run.ending}"
        _fail(result, unmarked, reason, f"{filename}: {reason}.")


def _fail(result: Result, tasks: list[str], reason: str, report: str) -> None:
    result.failure = reason
    result.failure_report = report
    for task in tasks:
        result.outcomes[task] = Outcome(task, "error", report="")


def _run_worker(launcher: Launcher, job: Job, cancelled: Event) -> _Run:
    with TemporaryDirectory(prefix="slerpcam-", ignore_cleanup_errors=True) as folder:
        log = Path(folder, "log")
        scratch = Path(folder, "scratch")  # for any files that the student's code writes
        log.touch()
        scratch.mkdir()
        launcher.start(replace(job, log=str(log), working_folder=job.working_folder or str(scratch)))
        try:
            status = _wait_for(launcher, log, cancelled)
        finally:
            launcher.stop()
        lines = log.read_bytes().splitlines()
    entries = []
    for line in lines:
        with suppress(ValueError):  # an empty line is a heartbeat
            entries.append(json.loads(line))
    match entries:
        case [*_, ["stopped", reason]]:
            return _Run(entries, reason, has_timed_out=True)
    if status is None or (sys.platform != "win32" and status == -signal.SIGPROF):
        return _Run(entries, _STUCK, has_timed_out=True)
    # SIGKILL may be the system's answer to a shortage of memory that other programs caused.
    was_killed = sys.platform != "win32" and status == -signal.SIGKILL
    return _Run(entries, f"quits (status {status})", has_timed_out=was_killed or not entries)


def _wait_for(launcher: Launcher, log: Path, cancelled: Event) -> int | None:
    """Return the worker's exit status, or None if its log stops growing first."""
    size = 0
    seconds_left = START_SECONDS
    while seconds_left > 0:
        status = launcher.wait(TICK)
        if status is not None:
            return status
        if cancelled.is_set():
            raise Cancelled
        seconds_left -= TICK
        new_size = log.stat().st_size
        if new_size > size:
            size = new_size
            seconds_left = SILENT_SECONDS
    return None
