"""Choosing a Python that has the dependencies, and starting the script in it."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from bootstrap import environment
from bootstrap.dependencies import essential, missing, names, requirements
from bootstrap.errors import SetupError, doctor_command, say, typed_python
from bootstrap.installation import install
from bootstrap.paths import LEFT_OUT, UNFINISHED, VENV, VENV_PYTHON

# Exit statuses.
_CANNOT_SET_UP = 2
_INTERRUPTED = 130
_KILLED_BY_SIGNAL = 128  # a shell adds the signal's number to this


def enter_environment(script: str, extra: str | None = None, for_doctor: bool = False) -> None:
    """Return if this Python has the dependencies. Otherwise install them, and start `script` again in .venv.

    `extra` names a further group of dependencies in pyproject.toml, such as "dev". With `for_doctor`, packages that
    were left out are tried again, and a failure does not end the program: it is passed on for --doctor to report.
    """
    if os.environ.pop("SLERPCAM_IS_SET_UP", None):  # this is the second start
        return
    os.environ["SLERPCAM_TYPED_PYTHON"] = typed_python()  # for the game's messages
    try:
        python = prepare(extra, try_again=for_doctor)
    except (SetupError, OSError) as error:
        if for_doctor:
            os.environ["SLERPCAM_SETUP_ERROR"] = str(error)
            return
        say(f"Could not set up: {error}\nFor a report to send to someone: {doctor_command()}")
        sys.exit(_CANNOT_SET_UP)
    except KeyboardInterrupt:
        say("Set-up was interrupted. Run the same command again to finish it.")
        sys.exit(_INTERRUPTED)
    if python == sys.executable:
        return

    os.environ["SLERPCAM_IS_SET_UP"] = "1"
    command = [python, os.path.abspath(script), *sys.argv[1:]]
    if os.name == "nt":  # on Windows, exec would return to the prompt at once and lose the exit status
        sys.exit(run_to_the_end(command))
    os.execv(python, command)


def prepare(extra: str | None = None, try_again: bool = False) -> str:
    """Install any missing dependencies, and return the path of the Python that has them.

    With `try_again`, optional packages that could not be installed before are tried again.
    """
    wanted = requirements(extra)
    is_in_venv = Path(sys.prefix).resolve() == VENV.resolve()
    absent_here = missing(wanted, sys.path)
    is_half_installed = is_in_venv and UNFINISHED.exists()
    if not absent_here and not is_half_installed:
        return sys.executable

    venv_python = sys.executable if is_in_venv else str(VENV_PYTHON)
    packages_folder = environment.packages_folder()
    absent_from_venv = _absent_from_venv(wanted, packages_folder, try_again)
    if not absent_from_venv:
        return venv_python
    try:
        install(wanted, packages_folder)
    except SetupError as error:
        # Either Python will do, if it lacks only optional packages.
        if not essential(absent_from_venv):
            say(f"Going on without {names(absent_from_venv)}: {error}")
            return venv_python
        if not is_in_venv and not essential(absent_here):
            say(f"Going on without {names(absent_here)}: {error}")
            return sys.executable
        raise
    return venv_python


def run_to_the_end(command: Sequence[str], folder: Path | None = None) -> int:
    """Run a command in `folder`, wait for it, and return its exit status as a shell would report it.

    Ctrl-C is ignored here. It also reaches the command, which can then clean up and stop by itself.
    """
    previous_handler = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        status = subprocess.call(command, cwd=folder)
    finally:
        signal.signal(signal.SIGINT, previous_handler)
    if status < 0:  # it is minus the number of the signal that ended the command
        return _KILLED_BY_SIGNAL - status
    return status


def _absent_from_venv(wanted: list[str], packages_folder: str | None, try_again: bool) -> list[str]:
    if not packages_folder or UNFINISHED.exists():
        return wanted
    absent = missing(wanted, [packages_folder])
    if try_again or not LEFT_OUT.exists():
        return absent
    left_out = LEFT_OUT.read_text(errors="replace").split()
    return [requirement for requirement in absent if requirement not in left_out]
