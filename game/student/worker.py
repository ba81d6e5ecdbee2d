"""The process that marks one file. It logs each result at once, since the file may end it at any moment.

Each line of the log is empty, or is a JSON list that starts with its kind. game/student/hand_in.py reads it.

    ["started"]
    ["slow to load"]                  a statement was stopped
    ["failed", reason, report]        the file does not run
    ["loaded", notes, is_attempt, has_own_error, is_incomplete]
    ["marked", *outcome]
    ["stopped", reason]               a limit was met
"""

from __future__ import annotations

import faulthandler
import os
import signal
import sys
import textwrap
from contextlib import suppress

# These are imported by name, so that they still work if the student's code alters `json` or `os`.
from json import dumps
from os import _exit, write
from typing import NoReturn

from game.formats.errors import InputError
from game.student.assignments import assignment_named
from game.student.hints import python_slip
from game.student.job import Job
from game.student.limits import MOST_MEMORY, Supervisor
from game.student.runner import Fault
from game.student.source import StudentFile
from game.workers import leave_nothing_behind

LONGEST_LIFE = 900.0  # seconds, after which the worker exits even if its parent process has gone
QUOTED_LENGTH = 100  # characters of a source line


def work_once() -> NoReturn:
    """Do the job that is on standard input."""
    job = Job.from_line(sys.stdin.buffer.readline())
    assignment_named(job.assignment).prepare()
    _work(job)


def serve() -> None:
    """Fork a worker for each job on standard input. See ForkingLauncher in game/student/launchers.py."""
    assert sys.platform != "win32"
    for line in sys.stdin.buffer:
        job = Job.from_line(line)
        assignment_named(job.assignment).prepare()
        worker = os.fork()
        if worker == 0:
            try:
                os.setsid()
                _work(job)
            finally:
                _exit(1)  # a worker must never return to this loop
        print(worker, flush=True)
        _, status = os.waitpid(worker, 0)
        with suppress(OSError):
            os.killpg(worker, signal.SIGKILL)  # any processes that it started
        print(os.waitstatus_to_exitcode(status), flush=True)


def _work(job: Job) -> NoReturn:
    _isolate(job)
    descriptor = os.open(job.log, os.O_WRONLY | os.O_APPEND)

    def log(*entry: object) -> None:
        write(descriptor, dumps(entry).encode() + b"\n")

    def heartbeat() -> None:
        write(descriptor, b"\n")

    def give_up(reason: str) -> NoReturn:
        log("stopped", reason)
        _exit(0)

    log("started")
    assignment = assignment_named(job.assignment)
    limits = job.limits._replace(step=job.limits.step + assignment.own_seconds)
    supervisor = Supervisor(limits, heartbeat, give_up)
    try:
        file = StudentFile(job.path, assignment.definitions, job.modules, job.classmates_files)
    except InputError as error:
        reason = str(error).removeprefix(f"{job.path}: ")
        log("failed", reason, reason)
        _exit(0)
    file.runner.call_seconds = job.limits.call
    file.runner.statement_seconds = job.limits.statement
    if job.limits.is_first_try:
        file.runner.on_time_out = lambda: give_up("ran out of time")

    fault = file.load()
    if file.was_slow_to_load:
        log("slow to load")
    if fault:
        log("failed", fault.headline("does not run"), _loading_report(file.path.name, fault))
        _exit(0)
    is_attempt = bool(file.functions or file.stubs)
    log("loaded", file.notes, is_attempt, file.own_error is not None, file.is_incomplete)
    supervisor.begin_step()
    for outcome in assignment.examine(file, job.tasks):
        log("marked", *outcome)
        supervisor.begin_step()
    _exit(0)  # without waiting for any threads that the file started


def _isolate(job: Job) -> None:
    """Limit this process, and disconnect it from the pipes that carry the jobs."""
    leave_nothing_behind(MOST_MEMORY)
    nothing = os.open(os.devnull, os.O_RDWR)
    for stream in (sys.stdin, sys.stdout):
        os.dup2(nothing, stream.fileno())
    faulthandler.dump_traceback_later(LONGEST_LIFE, exit=True)
    os.chdir(job.working_folder)
    sys.argv = [job.path]
    sys.dont_write_bytecode = True


def _loading_report(filename: str, fault: Fault) -> str:
    lines = [fault.headline(filename), textwrap.indent(fault.source[:QUOTED_LENGTH], "    "), ""]
    slip = python_slip(fault)
    if slip:
        lines.append(slip.advice)
    lines.append("The file has to run before anything in it can be checked.")
    if fault.place and not issubclass(fault.error, SyntaxError):
        lines.append('Put any tests of your own under `if __name__ == "__main__":`.')
    return "\n".join(lines)
