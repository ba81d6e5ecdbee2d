"""Starting and stopping worker processes. Every file gets a new process, so one file cannot affect another."""

from __future__ import annotations

import json
import os
import select
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Protocol

from game.student.job import Job

# The worker looks for modules exactly where this process does.
_LAUNCH = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); import game.student.worker as w; w.{}()"
_ENVIRONMENT = {
    "PYTHONHASHSEED": "0",  # so that a set has the same order on every run
    "OPENBLAS_NUM_THREADS": "1",  # numpy's threads would use up the processor time and the memory
    "MPLBACKEND": "Agg",  # so that matplotlib's show() opens no window, and does not wait
}


class Launcher(Protocol):
    """Runs one worker at a time."""

    def start(self, job: Job) -> None:
        """Start a worker on `job`."""

    def wait(self, seconds: float) -> int | None:
        """Return the worker's exit status, or None if it is still running after `seconds`."""

    def stop(self) -> None:
        """End the worker, and any processes that it has started."""

    def close(self) -> None:
        """Release whatever is kept between workers."""


def new_launcher() -> Launcher:
    """Return the fastest launcher for this system. Windows has no fork, and on macOS it is not safe after numpy."""
    return ForkingLauncher() if sys.platform == "linux" else FreshLauncher()


class FreshLauncher:
    """Starts a new Python for each worker."""

    _process: subprocess.Popen[bytes]

    def start(self, job: Job) -> None:
        """Start a Python, and send it the job."""
        self._process = _start_python("work_once", subprocess.DEVNULL)
        _send(self._process, job)

    def wait(self, seconds: float) -> int | None:
        """Wait for the process to exit."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        return self._process.returncode

    def stop(self) -> None:
        """Kill the process and its group."""
        _end(self._process)

    def close(self) -> None:
        """Do nothing, because nothing is kept."""


class ForkingLauncher:
    """Keeps a Python that has imported the checker, and asks it to fork each worker. This saves 0.3 s for each file.

    That server answers a job with two lines: the worker's process ID, and later its exit status.
    """

    def __init__(self) -> None:
        self._server: subprocess.Popen[bytes] | None = None
        self._worker: int | None = None  # the process ID, while it is running

    def start(self, job: Job) -> None:
        """Send the job to the server, which is started first if need be."""
        if self._server is None:
            self._server = _start_python("serve", subprocess.PIPE)
        _send(self._server, job)
        self._worker = self._read_number()

    def wait(self, seconds: float) -> int | None:
        """Wait for the server to report the worker's exit status."""
        if self._server is None or self._server.stdout is None:
            return 1
        is_ready, _, _ = select.select([self._server.stdout], [], [], seconds)
        if not is_ready:
            return None
        status = self._read_number()
        if status is None:
            return 1
        self._worker = None
        return status

    def stop(self) -> None:
        """Kill the worker. The server then kills the rest of its group."""
        if self._worker is not None:
            with suppress(OSError):
                os.kill(self._worker, signal.SIGKILL)
            self._worker = None
            self._read_number()

    def close(self) -> None:
        """End the server."""
        if self._server is not None:
            _end(self._server)
            self._server = None

    def _read_number(self) -> int | None:
        """Return the server's next answer. If the server has ended, return None, and the next job starts a new one."""
        line = self._server.stdout.readline() if self._server and self._server.stdout else b""
        if not line:
            self.close()
            return None
        return int(line)


def _start_python(function: str, stdout: int) -> subprocess.Popen[bytes]:
    search_path = json.dumps([os.path.abspath(each) for each in sys.path])
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _LAUNCH.format(function), search_path],  # -P: import nothing from this folder
        bufsize=0,
        env=os.environ | _ENVIRONMENT,
        stdin=subprocess.PIPE,
        stdout=stdout,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Windows ignores this: see game/workers.py
    )


def _send(process: subprocess.Popen[bytes], job: Job) -> None:
    assert process.stdin
    unsent = job.to_line()
    with suppress(OSError):  # the process has ended, which `wait` reports
        while unsent:
            unsent = unsent[process.stdin.write(unsent) :]


def _end(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)  # with any processes that it started
    with process:  # this closes its pipes, and waits for it
        process.kill()
