"""Set-up for run_demo.py, run_tests.py and the examples, with the standard library alone.

If this Python has every dependency it is used as it is. Otherwise they go into .venv here, and nowhere else.
"""

from __future__ import annotations

import python_version  # noqa: F401 (before tomllib, which an old Python lacks)

# isort: split

import importlib
import os
import platform
import re
import signal
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
VENV_PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
# Present while pip runs, so that an installation cut short is done again and not trusted.
UNFINISHED = VENV / "unfinished-installation"

_CANNOT_SET_UP = 2
_INTERRUPTED = 130
# Each would have pip look for packages, or put them, outside .venv.
_DIVERSIONS = ("PYTHONPATH", "PYTHONHOME", "PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_USER", "PIP_PYTHON")


class SetupError(Exception):
    """Set-up cannot go on. The message says what to do."""


def enter_environment(script: str, extra: str | None = None) -> None:
    """Return only in a Python that has the dependencies, starting `script` again in .venv if need be."""
    try:
        python = prepare(extra)
    except (SetupError, OSError) as error:
        say(f"Could not set up: {error}")
        sys.exit(_CANNOT_SET_UP)
    except KeyboardInterrupt:
        say("Set-up was interrupted. Run the same command again to finish it.")
        sys.exit(_INTERRUPTED)
    if python == sys.executable:
        return
    command = [python, os.path.abspath(script), *sys.argv[1:]]
    if os.name == "nt":  # There, exec would hand the prompt back at once and lose the exit status.
        sys.exit(run_to_the_end(command))
    os.execv(python, command)


def prepare(extra: str | None = None) -> str:
    """The path of a Python that has the dependencies, after installing any that are missing."""
    wanted = requirements(extra)
    in_venv = Path(sys.prefix).resolve() == VENV.resolve()
    if not missing(wanted, sys.path) and not (in_venv and UNFINISHED.exists()):
        return sys.executable
    packages = _venv_packages() or _make_venv()
    absent = wanted if UNFINISHED.exists() else missing(wanted, [packages])
    if absent:
        say(f"Missing: {', '.join(map(_name, absent))}. Installing into {VENV}. This is needed only once.")
        _install(wanted)
        if absent := missing(wanted, [packages]):
            raise SetupError(f"pip did not put {', '.join(absent)} in {VENV}. Look for a cause in `pip config list`.")
    return sys.executable if in_venv else str(VENV_PYTHON)


def requirements(extra: str | None) -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = [*project["dependencies"], *(project["optional-dependencies"][extra] if extra else [])]
    here = {"platform_machine": platform.machine(), "sys_platform": sys.platform}
    # Our markers are also Python expressions, and the library that reads them is not installed yet.
    return [name for name, _, marker in (each.partition(";") for each in listed) if eval(marker or "True", here)]


def missing(wanted: Sequence[str], folders: list[str]) -> list[str]:
    """The requirements that are absent from `folders`, too old or too new. Nothing is imported."""

    def is_met(requirement: str) -> bool:
        found = next(iter(metadata.distributions(name=_name(requirement), path=folders)), None)
        if found is None or found.read_text("METADATA") is None:
            return False
        bounds = re.findall(r"(>=|<)\s*([\d.]+)", requirement)
        return all((_release(found.version) >= _release(bound)) == (sign == ">=") for sign, bound in bounds)

    importlib.invalidate_caches()
    return [requirement for requirement in wanted if not is_met(requirement)]


def run_to_the_end(command: Sequence[str], folder: Path | None = None) -> int:
    """A command's exit status. Ctrl-C reaches the command too, and it is left to tidy up and stop by itself."""
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        status = subprocess.call(command, cwd=folder)
    finally:
        signal.signal(signal.SIGINT, previous)
    return status if status >= 0 else 128 - status


def say(message: str) -> None:
    """To stderr, since stdout may be carrying a trace."""
    print(message, file=sys.stderr, flush=True)


def _name(requirement: str) -> str:
    return re.split(r"[<>\s]", requirement)[0]


def _release(version: str) -> tuple[int, ...]:
    """The leading numbers: (3, 0, 0) for both "3" and "3.0.dev2"."""
    numbers = [int(part) for part in re.split(r"[^\d.]", version)[0].split(".") if part]
    return (*numbers, *[0] * (3 - len(numbers)))


def _venv_packages() -> str | None:
    """The folder for packages in .venv, or None if .venv is absent, broken or of too old a Python."""
    probe = (
        "import os, sys, sysconfig; assert sys.version_info >= (3, 11) and os.path.samefile(sys.prefix, sys.argv[1]);"
        "sys.stdout.buffer.write(os.fsencode(sysconfig.get_path('purelib')))"
    )
    try:
        result = subprocess.run([VENV_PYTHON, "-I", "-c", probe, VENV], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return os.fsdecode(result.stdout)


def _make_venv() -> str:
    """Make .venv, or mend it. Only its links to Python are replaced: whatever else is in it stays."""
    import venv

    try:
        for launcher in VENV_PYTHON.parent.glob("python*"):
            launcher.unlink()
        venv.create(VENV, symlinks=os.name != "nt")
    except (OSError, ValueError) as error:
        raise SetupError(f"cannot make {VENV} ({error}). Move the project to a folder that you can write to.") from None
    packages = _venv_packages()
    if packages is None:
        raise SetupError(f"the Python in {VENV} does not start. Delete that folder and try again.")
    return packages


def _pip() -> list[str]:
    """A command that runs pip for .venv. Debian's Python may lack ensurepip and still have a pip of its own."""
    own = [str(VENV_PYTHON), "-m", "pip"]
    if _succeeds([*own, "--version"]) or (_succeeds([own[0], "-m", "ensurepip"]) and _succeeds([*own, "--version"])):
        return own
    borrowed = [sys.executable, "-m", "pip", "--python", str(VENV_PYTHON)]
    if _succeeds([*borrowed, "--version"]):
        return borrowed
    raise SetupError(
        "this Python has neither pip nor ensurepip. On Debian or Ubuntu: "
        f"sudo apt install python{sys.version_info.major}.{sys.version_info.minor}-venv"
    )


def _install(wanted: Sequence[str]) -> None:
    # Wheels only: building imgui-bundle or numpy from source takes a compiler and half an hour.
    options = "--only-binary=:all: --no-user --no-cache-dir --no-input --disable-pip-version-check --retries=2"
    command = [*_pip(), "install", *options.split(), *wanted]
    mending = UNFINISHED.exists()
    if mending:
        command.append("--ignore-installed")
    UNFINISHED.touch()
    installed = _succeeds([*command, "--constraint", "constraints.txt"], shown=True)
    if not installed:
        say("The tested versions could not be installed. Trying any that suit this Python.")
        installed = _succeeds(command, shown=True)
    if installed or not mending:
        UNFINISHED.unlink(missing_ok=True)
    if not installed:
        raise SetupError(
            "pip could not install the dependencies; its reasons are above. The first run needs the internet, "
            "free disk space and a 64-bit Python. Check those, then run the same command again."
        )


def _succeeds(command: Sequence[str], shown: bool = False) -> bool:
    environment = {name: value for name, value in os.environ.items() if name not in _DIVERSIONS}
    output = sys.stderr if shown else subprocess.DEVNULL
    status = subprocess.call(command, cwd=ROOT, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    return status == 0
