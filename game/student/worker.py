"""The process that marks one hand-in. It logs each result at once, since the file may end it at any moment."""

from __future__ import annotations

import faulthandler
import os
import sys

# These are imported by name, so that they still work if the student's code alters `json` or `os`.
from json import dumps
from os import _exit, write

from game.formats.errors import InputError
from game.student.runner import Fault
from game.student.source import StudentFile
from game.student.verdicts import Verdict, examine, prepare_answers
from game.workers import leave_nothing_behind

LONGEST_LIFE = 120.0  # seconds, after which the worker exits even if its parent process has gone


def main(log_path: str, path: str, *names: str) -> None:
    """Mark the exercises `names` in the file at `path`, and then end the process.

    Each line of the log is a JSON list that starts with its kind. game/student/hand_in.py reads it.
    """
    leave_nothing_behind()
    faulthandler.dump_traceback_later(LONGEST_LIFE, exit=True)
    descriptor = os.open(log_path, os.O_WRONLY | os.O_APPEND)

    def log(*entry: object) -> None:
        write(descriptor, dumps(entry).encode() + b"\n")

    def note_an_import(event: str, _: object) -> None:
        if event == "import":  # a first `import scipy` is slow, but is not a hang
            write(descriptor, b"\n")

    prepare_answers()
    sys.argv = [path]
    sys.addaudithook(note_an_import)
    log("started")
    try:
        file = StudentFile(path)
    except InputError as error:
        log("failed", str(error).removeprefix(f"{path}: "))
    else:
        fault = file.load()
        if fault:
            log("failed", fault.headline("does not run"))
        else:
            log("loaded", file.notes)
            for verdict in examine(file, names):
                log("marked", verdict.name, verdict.mark, _remarks(verdict), verdict.mistakes)
    _exit(0)  # without waiting for any threads that the file started


def _remarks(verdict: Verdict) -> str:
    remarks = [verdict.first_step, *verdict.mistakes]
    for finding in verdict.findings:
        got = finding.trial.got
        if isinstance(got, Fault):
            remarks.append(f"{got.message} ({got.place})" if got.place else got.message)
        elif not finding.mistakes:
            remarks.append(verdict.failure_count)
    return ", ".join(filter(None, remarks))
