"""Set-up for run_demo.py, run_tests.py and the examples, with the standard library alone.

If this Python has every dependency it is used as it is. Otherwise first_run.py puts them in .venv here.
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
from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
VENV_PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
# Present while pip runs, so that an installation cut short is done again and not trusted.
UNFINISHED = VENV / "unfinished-installation"
# The game runs without these. Those that could not be had are listed in LEFT_OUT, so that no run waits for them again.
EXTRAS = ("dracopy", "embreex", "imageio-ffmpeg", "imgui-bundle", "meshopt", "msvc-runtime")
LEFT_OUT = VENV / "left-out.txt"

_CANNOT_SET_UP = 2
_INTERRUPTED = 130


class SetupError(Exception):
    """Set-up cannot go on. The message says what to do."""


def enter_environment(script: str, extra: str | None = None, for_doctor: bool = False) -> None:
    """Return only in a Python that has the dependencies, starting `script` again in .venv if need be.

    For the doctor, extras that were left out are tried again, and a failure is handed on for it to report.
    """
    if os.environ.pop("SLERPCAM_IS_SET_UP", None):
        return
    try:
        python = prepare(extra, try_again=for_doctor)
    except (SetupError, OSError) as error:
        if for_doctor:
            os.environ["SLERPCAM_SETUP_ERROR"] = str(error)
            return
        say(f"Could not set up: {error}\nFor a report to send to someone: python run_demo.py --doctor")
        sys.exit(_CANNOT_SET_UP)
    except KeyboardInterrupt:
        say("Set-up was interrupted. Run the same command again to finish it.")
        sys.exit(_INTERRUPTED)
    if python == sys.executable:
        return
    os.environ["SLERPCAM_IS_SET_UP"] = "1"
    command = [python, os.path.abspath(script), *sys.argv[1:]]
    if os.name == "nt":  # There, exec would hand the prompt back at once and lose the exit status.
        sys.exit(run_to_the_end(command))
    os.execv(python, command)


def prepare(extra: str | None = None, try_again: bool = False) -> str:
    """The path of a Python that has the dependencies, after installing any that are missing."""
    wanted = requirements(extra)
    in_venv = Path(sys.prefix).resolve() == VENV.resolve()
    absent_here = missing(wanted, sys.path)
    if not absent_here and not (in_venv and UNFINISHED.exists()):
        return sys.executable
    python, packages = sys.executable if in_venv else str(VENV_PYTHON), venv_packages()
    absent = missing(wanted, [packages]) if packages and not UNFINISHED.exists() else wanted
    if packages and not try_again and LEFT_OUT.exists() and not UNFINISHED.exists():
        left_out = LEFT_OUT.read_text(errors="replace").split()
        absent = [requirement for requirement in absent if requirement not in left_out]
    if absent:
        import first_run

        try:
            first_run.install(wanted, packages)
        except SetupError as error:
            if essential(absent) and (in_venv or essential(absent_here)):
                raise
            say(f"Going on without {names(absent_here if essential(absent) else absent)}: {error}")
            return sys.executable if essential(absent) else python
    return python


def requirements(extra: str | None, system: Mapping[str, str] | None = None) -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return that_apply([*project["dependencies"], *(project["optional-dependencies"][extra] if extra else [])], system)


def that_apply(lines: Iterable[str], system: Mapping[str, str] | None = None) -> list[str]:
    """The requirements whose markers hold on `system`, which is this one by default."""
    system = system or {
        "platform_machine": platform.machine(),
        "platform_version": platform.version(),
        "python_version": f"{sys.version_info.major}.{sys.version_info.minor}",
        "sys_platform": sys.platform,
    }
    # Our markers are also Python expressions, and the library that reads them is not installed yet.
    return [name for name, _, marker in (each.partition(";") for each in lines) if eval(marker or "True", dict(system))]


def missing(wanted: Sequence[str], folders: list[str]) -> list[str]:
    """The requirements that are absent from `folders`, too old, too new or half there. Nothing is imported."""

    def is_met(requirement: str) -> bool:
        found = next(iter(metadata.distributions(name=name_of(requirement), path=folders)), None)
        version = re.search(r"^Version: *(\S+)", found.read_text("METADATA") or "", re.MULTILINE) if found else None
        if not found or not version or not _is_whole(found):
            return False
        bounds = re.findall(r"(>=|<)\s*([\d.]+)", requirement)
        return all((_release(version[1]) >= _release(bound)) == (sign == ">=") for sign, bound in bounds)

    importlib.invalidate_caches()
    return [requirement for requirement in wanted if not is_met(requirement)]


def essential(wanted: Iterable[str]) -> list[str]:
    return [requirement for requirement in wanted if name_of(requirement) not in EXTRAS]


def name_of(requirement: str) -> str:
    return re.split(r"[^\w.-]", requirement)[0].lower().replace("_", "-")


def names(wanted: Iterable[str]) -> str:
    return ", ".join(map(name_of, wanted))


def venv_packages() -> str | None:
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


def _is_whole(package: metadata.Distribution) -> bool:
    """In .venv, whether the list that pip writes last is there, with the folders that it names."""
    folder = Path(str(package.locate_file("")))
    if not folder.is_relative_to(VENV):
        return True
    record = package.read_text("RECORD")
    tops = set(re.findall(r"\n([\w.-]+)[/,]", f"\n{record}")) - {"__pycache__"}
    return record is not None and all((folder / top).exists() for top in tops)


def _release(version: str) -> tuple[int, ...]:
    """The leading numbers: (3, 0, 0) for both "3" and "3.0.dev2"."""
    numbers = [int(part) for part in re.split(r"[^\d.]", version)[0].split(".") if part]
    return (*numbers, *[0] * (3 - len(numbers)))
