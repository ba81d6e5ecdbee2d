"""Making .venv and filling it, or saying why that cannot be done. bootstrap.py calls this when something is missing."""

from __future__ import annotations

import errno
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import bootstrap
from bootstrap import LEFT_OUT, ROOT, UNFINISHED, VENV, VENV_PYTHON, SetupError, essential, name_of, names, say

WHEELS = ROOT / "wheels"  # if it holds any, they are all that set-up uses
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")  # those for which the pinned versions have wheels
LOG = VENV / "pip.log"
# Wheels only: building imgui-bundle or numpy from source takes a compiler and half an hour.
PIP_OPTIONS = ("--only-binary=:all:", "--no-input", "--disable-pip-version-check", "--retries=2")

_DOWNLOADS = VENV / "downloads"  # kept until set-up succeeds, so that a poor network fetches each file once
# Each would have pip look for packages, or put them, outside .venv.
_DIVERSIONS = ("PYTHONPATH", "PYTHONHOME", "PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_USER", "PIP_PYTHON")
_AGAIN = "then run the same command again."
_OFFLINE = "The first run needs the internet, or a folder of wheels (see docs/platforms.md)."
_FULL = f"the disk is full. Free 500 MB, {_AGAIN}"
_READ_ONLY = f"{ROOT} is read-only, or its .venv is. Copy the project to a folder that you can write to."
# What pip's log says, and what that means. The first that fits is the cause.
_CAUSES = {
    r"No space left|Disk quota exceeded|not enough space": _FULL,
    r"enable-long-paths|File name too long": f"the path {ROOT} is too long. Move the project to a shorter one.",
    r"WinError 32\]": f"a file in {VENV} is in use. Close any other copy of the game, {_AGAIN}",
    r"OSError.*(Permission denied|Read-only file system|Access is denied)": _READ_ONLY,
    r"CERTIFICATE_VERIFY_FAILED": "the package index's certificate was refused. Sign in to the network if it asks, "
    f"and check the computer's date, {_AGAIN}",
    r"Could not fetch URL (?!file:|.*404 Client)|HTTP error \d+ while|incomplete-download|DO NOT MATCH THE HASHES"
    r"|(Error|Exception|ERROR)\b.*(Max retries exceeded|timed out|Connection broken|Connection reset)": "there is no "
    f"network, or the package index cannot be reached. {_OFFLINE}",
}


class Failure(NamedTuple):
    """Why pip failed."""

    message: str = ""  # if the cause is the machine or the network
    lacks_wheel: str = ""  # or else the package that has no wheel
    log: str = ""


def install(wanted: Sequence[str], packages: str | None) -> None:
    """`packages` is their folder in .venv, or None if .venv must first be made."""
    try:
        _install(wanted, packages or _make_venv())
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise SetupError(_FULL) from None
        if getattr(error, "winerror", None) != 32 and error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise SetupError(_READ_ONLY) from None
        raise SetupError(f"cannot make {VENV} ({error}). Close the game and delete .venv, {_AGAIN}") from None


def pins(system: Mapping[str, str] | None = None) -> dict[str, str]:
    """From each name to NAME==VERSION."""
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    return {name_of(pin): pin for pin in bootstrap.that_apply(filter(re.compile(r"\w").match, lines), system)}


def settle(
    wanted: Sequence[str], tested: Mapping[str, str], pip: Callable[[list[str]], Failure | None]
) -> tuple[list[str], Failure | None]:
    """Ask `pip` for the tested versions, giving way one package at a time: first its pin, then an extra itself.

    Returns what was last asked for, and why that too failed.
    """
    # Essentials first, so that a dead network is met once.
    loose = {name_of(requirement): requirement for requirement in [*essential(wanted), *wanted]}
    asked = {name: tested.get(name, requirement) for name, requirement in loose.items()}
    while asked and (failure := pip([*asked.values()])):
        name = failure.lacks_wheel
        if name in asked and asked[name] != loose[name]:
            asked[name] = loose[name]
        elif name in asked and name in bootstrap.EXTRAS:
            del asked[name]
        else:
            return [*asked.values()], failure
    return [*asked.values()], None


def run_pip(command: Sequence[str], log: Path, wanted: Sequence[str]) -> Failure | None:
    """Its progress is shown. Its complaints are only logged, since most are answered by asking for something else."""
    log.write_bytes(b"")
    done = _run([*command, "--log", str(log), *wanted], output=sys.stderr.fileno())
    if done.returncode == 0:
        return None
    with log.open("ab") as file:
        file.write(done.stderr)
    return read_failure(log.read_text(encoding="utf-8", errors="replace"))


def read_failure(log: str) -> Failure:
    log = "\n".join(line for line in log.splitlines() if not re.search("(Skipping|Found) link|Retrying", line))
    if message := next((meaning for sign, meaning in _CAUSES.items() if re.search(sign, log)), None):
        return Failure(message=message, log=log)
    # If it is a dependency's dependency that has no wheel, the one that we asked for takes the blame.
    signs = (
        r"satisfies the requirement .*?\(from (?!versions:)(\S+?)\)",
        r"(?:distribution found for|Cannot install) (\S+)",
    )
    found = next(filter(None, (re.search(sign, log) for sign in signs)), None)
    return Failure(lacks_wheel=name_of(found[1]) if found else "", log=log)


def _install(wanted: Sequence[str], packages: str) -> None:
    is_mending = UNFINISHED.exists()
    absent = list(wanted) if is_mending else bootstrap.missing(wanted, [packages])
    if not absent:
        return
    LOG.touch()  # a read-only folder is found here, and not taken for a want of pip
    command = [*_pip(), "install", *PIP_OPTIONS, "--no-user", "--cache-dir", str(_DOWNLOADS)]
    if any(WHEELS.glob("*.whl")):
        command += ["--no-index", "--find-links", WHEELS.as_uri()]
    say(f"Missing: {names(absent)}. Installing into {VENV}. This is needed only once.")
    if is_mending:
        command.append("--ignore-installed")
    _forget_damaged(wanted, packages)
    UNFINISHED.touch()
    tested = pins()
    asked, failure = settle(absent, tested, partial(run_pip, command, LOG))
    if failure:
        if not is_mending and "Installing collected packages" not in failure.log:
            UNFINISHED.unlink()
        raise SetupError(failure.message or _explain(failure))
    left_out = bootstrap.missing(wanted, [packages])
    if essential(left_out):
        raise SetupError(f"pip did not put {names(left_out)} in {VENV}. Look for a cause in `pip config list`.")
    LEFT_OUT.write_text("\n".join(left_out))
    UNFINISHED.unlink()
    shutil.rmtree(_DOWNLOADS, ignore_errors=True)
    if untested := [each for each in asked if each != tested.get(name_of(each), each)]:
        say(f"The tested version of {names(untested)} has no wheel here, so another was installed.")
    if left_out:
        say(f"Left out, for want of a wheel for {_this_python()}: {names(left_out)}. The game runs all the same.")
        say("To see what that costs, and to try again: python run_demo.py --doctor")


def _forget_damaged(wanted: Sequence[str], packages: str) -> None:
    """Remove pip's record of each package that is half there, or it would take that package to be installed."""
    damaged = bootstrap.missing([name_of(requirement) for requirement in wanted], [packages])
    for record in Path(packages).glob("*.dist-info"):
        if name_of(record.name.partition("-")[0]) in damaged:
            shutil.rmtree(record)


def _explain(failure: Failure) -> str:
    if not failure.lacks_wheel:
        errors = re.findall(r"^ERROR: (.*)", failure.log, re.MULTILINE) or failure.log.splitlines()[-1:]
        return f"pip failed: {' '.join(errors[-2:])}\nIts log is {LOG}."
    lack = f"no wheel of {failure.lacks_wheel} for {_this_python()}"
    if any(WHEELS.glob("*.whl")):
        return f"{WHEELS} has {lack}. Ask for one that has, or rename it to set up from the internet."
    if "Ignoring indexes" in failure.log:
        return f"pip is set to use no index, and finds {lack}. {_OFFLINE}"
    return f"there is {lack}. Install a 64-bit Python from {PYTHONS[0]} to {PYTHONS[-2]}, and delete .venv, {_AGAIN}"


def _this_python() -> str:
    system = {"darwin": f"macOS {platform.mac_ver()[0]}", "win32": "Windows"}.get(sys.platform, platform.system())
    processor = sysconfig.get_platform().rpartition("-")[2] if os.name == "nt" else platform.machine()
    return f"Python {platform.python_version()} on {system} ({processor})"


def _make_venv() -> str:
    """Make .venv, or mend it. Only its links to Python are replaced: whatever else is in it stays."""
    try:
        import venv
    except ImportError:
        raise _incomplete("has no venv module") from None
    settings = VENV / "pyvenv.cfg"
    version = f"= {sys.version_info.major}.{sys.version_info.minor}."
    if settings.is_file() and version not in settings.read_text(encoding="utf-8", errors="replace"):
        UNFINISHED.touch()  # on Windows, another Python's packages lie just where this one's would
    for launcher in VENV_PYTHON.parent.glob("python*"):
        launcher.unlink()
    try:
        venv.create(VENV, symlinks=os.name != "nt")
    except ValueError as error:
        raise SetupError(f"cannot make {VENV} ({error}). Rename what is in its way, {_AGAIN}") from None
    packages = bootstrap.venv_packages()
    if packages is None:
        raise SetupError(f"the Python in {VENV} does not start. Copy the project to your home folder, without .venv.")
    return packages


def _pip() -> list[str]:
    """A command that runs pip for .venv. Debian's Python may lack ensurepip and still have a pip of its own."""

    def works(*command: str) -> bool:
        return _run(command).returncode == 0

    own = [str(VENV_PYTHON), "-m", "pip"]
    if works(*own, "install", "--help"):
        return own
    made = _run([own[0], "-m", "ensurepip"])
    if made.returncode == 0 and works(*own, "install", "--help"):
        return own
    borrowed = [sys.executable, "-m", "pip", "--python", own[0]]
    if works(*borrowed, "--version"):
        return borrowed
    if made.returncode == 0:
        raise SetupError(f"the pip in {VENV} is damaged. Delete that folder, {_AGAIN}")
    message = read_failure(made.stderr.decode(errors="replace")).message
    raise SetupError(message) if message else _incomplete("has neither pip nor ensurepip")


def _incomplete(lack: str) -> SetupError:
    apt = f"On Debian or Ubuntu: sudo apt install python{sys.version_info.major}.{sys.version_info.minor}-venv"
    return SetupError(f"this Python {lack}. {apt if sys.platform == 'linux' else 'Install Python from python.org.'}")


def _run(command: Sequence[str], output: int = subprocess.DEVNULL) -> subprocess.CompletedProcess[bytes]:
    environment = {name: value for name, value in os.environ.items() if name not in _DIVERSIONS}
    # Redirected on Windows, pip would write in the system's code page, and fail at a folder's name that is not in it.
    environment |= {"PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"}
    return subprocess.run(
        command, cwd=ROOT, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE
    )
