"""Creating or repairing the virtual environment, .venv, and finding a pip that can install into it."""

from __future__ import annotations

import os
import subprocess
import sys

from bootstrap.errors import THEN_RETRY, SetupError
from bootstrap.paths import UNFINISHED, VENV, VENV_PYTHON
from bootstrap.pip_runner import read_failure, run_isolated

_THIS_VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"
# A program for the Python in .venv. It checks itself, and prints the folder where its packages go.
_PRINT_PACKAGES_FOLDER = """
import os, sys, sysconfig
assert sys.version_info >= (3, 11) and os.path.samefile(sys.prefix, sys.argv[1])
sys.stdout.buffer.write(os.fsencode(sysconfig.get_path('purelib')))
"""


def packages_folder() -> str | None:
    """Return the folder for packages in .venv, or None if .venv is absent, is broken or has too old a Python."""
    command = [str(VENV_PYTHON), "-I", "-c", _PRINT_PACKAGES_FOLDER, str(VENV)]
    try:
        result = subprocess.run(command, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return os.fsdecode(result.stdout)


def create_venv() -> str:
    """Create or repair .venv, and return its folder for packages.

    In an existing .venv, only the links to Python are replaced. All other files are kept.
    """
    try:
        import venv
    except ImportError:
        raise _incomplete_python("has no venv module") from None
    if _was_made_by_another_python():
        UNFINISHED.touch()  # on Windows, its packages are in the very folder that this Python would use
    for launcher in VENV_PYTHON.parent.glob("python*"):
        launcher.unlink()
    try:
        venv.create(VENV, symlinks=os.name != "nt")
    except ValueError as error:
        raise SetupError(f"cannot make {VENV} ({error}). Rename what is in its way, {THEN_RETRY}") from None
    folder = packages_folder()
    if folder is None:
        raise SetupError(f"the Python in {VENV} does not start. Copy the project to your home folder, without .venv.")
    return folder


def pip_command() -> list[str]:
    """Return a command that runs pip for .venv, first installing pip there if necessary."""
    own_pip = [str(VENV_PYTHON), "-m", "pip"]
    if _succeeds(*own_pip, "install", "--help"):
        return own_pip
    ensurepip = run_isolated([str(VENV_PYTHON), "-m", "ensurepip"])
    if ensurepip.returncode == 0 and _succeeds(*own_pip, "install", "--help"):
        return own_pip

    # Debian's Python may lack ensurepip and still have a pip, which can install into another environment.
    outer_pip = [sys.executable, "-m", "pip", "--python", str(VENV_PYTHON)]
    if _succeeds(*outer_pip, "--version"):
        return outer_pip

    if ensurepip.returncode == 0:
        raise SetupError(f"the pip in {VENV} is damaged. Delete that folder, {THEN_RETRY}")
    failure = read_failure(ensurepip.stderr.decode(errors="replace"))
    if failure.message:
        raise SetupError(failure.message)
    raise _incomplete_python("has neither pip nor ensurepip")


def _was_made_by_another_python() -> bool:
    configuration = VENV / "pyvenv.cfg"
    if not configuration.is_file():
        return False
    return f"= {_THIS_VERSION}." not in configuration.read_text(encoding="utf-8", errors="replace")


def _succeeds(*command: str) -> bool:
    return run_isolated(command).returncode == 0


def _incomplete_python(problem: str) -> SetupError:
    on_linux = f"On Debian or Ubuntu: sudo apt install python{_THIS_VERSION}-venv"
    remedy = on_linux if sys.platform == "linux" else "Install Python from python.org."
    return SetupError(f"this Python {problem}. {remedy}")
