"""Installing the missing packages into .venv, or explaining why that cannot be done."""

from __future__ import annotations

import errno
import os
import platform
import re
import shutil
import sys
import sysconfig
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from bootstrap.dependencies import PYTHONS, essential, missing, name_of, names, pins
from bootstrap.environment import create_venv, pip_command
from bootstrap.errors import DISK_FULL, NEEDS_INTERNET, READ_ONLY, THEN_RETRY, SetupError, doctor_command, say
from bootstrap.paths import DOWNLOADS, LEFT_OUT, PIP_LOG, UNFINISHED, VENV, WHEELS
from bootstrap.pip_runner import PIP_OPTIONS, Failure, request_with_fallbacks, run_pip

_ERROR_SHARING_VIOLATION = 32  # Windows: the file is in use. Python reports this as a lack of permission


def install(wanted: Sequence[str], packages_folder: str | None) -> None:
    """Install the requirements that .venv lacks, or raise SetupError.

    `packages_folder` is the folder for packages in .venv, or None if .venv must be created first.
    """
    try:
        _install(wanted, packages_folder or create_venv())
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise SetupError(DISK_FULL) from None
        is_in_use = getattr(error, "winerror", None) == _ERROR_SHARING_VIOLATION
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS) and not is_in_use:
            raise SetupError(READ_ONLY) from None
        raise SetupError(f"cannot make {VENV} ({error}). Close the game and delete .venv, {THEN_RETRY}") from None


def _install(wanted: Sequence[str], packages_folder: str) -> None:
    is_repairing = UNFINISHED.exists()
    absent = list(wanted) if is_repairing else missing(wanted, [packages_folder])
    if not absent:
        return
    PIP_LOG.touch()  # a read-only folder fails here, where it cannot be mistaken for a missing pip
    command = _install_command(is_repairing)
    say(f"Missing: {names(absent)}. Installing into {VENV}. This is needed only once.")
    _remove_records_of_damaged_packages(wanted, packages_folder)

    UNFINISHED.touch()
    tested = pins()
    requested, failure = request_with_fallbacks(absent, tested, partial(run_pip, command, PIP_LOG))
    if failure:
        has_changed_files = "Installing collected packages" in failure.log
        if not is_repairing and not has_changed_files:
            UNFINISHED.unlink()
        raise SetupError(failure.message or _explain(failure))

    left_out = missing(wanted, [packages_folder])
    if essential(left_out):
        raise SetupError(f"pip did not put {names(left_out)} in {VENV}. Look for a cause in `pip config list`.")
    LEFT_OUT.write_text("\n".join(left_out))
    UNFINISHED.unlink()
    shutil.rmtree(DOWNLOADS, ignore_errors=True)
    _report_fallbacks(requested, tested, left_out)


def _install_command(is_repairing: bool) -> list[str]:
    command = [*pip_command(), "install", *PIP_OPTIONS, "--no-user", "--cache-dir", str(DOWNLOADS)]
    if _has_local_wheels():
        command += ["--no-index", "--find-links", WHEELS.as_uri()]
    if is_repairing:
        command.append("--ignore-installed")
    return command


def _has_local_wheels() -> bool:
    return any(WHEELS.glob("*.whl"))


def _remove_records_of_damaged_packages(wanted: Sequence[str], packages_folder: str) -> None:
    """Without this, pip would see the record of a partly installed package, and would not install it again."""
    damaged = missing([name_of(requirement) for requirement in wanted], [packages_folder])
    for record in Path(packages_folder).glob("*.dist-info"):
        package, _, _ = record.name.partition("-")
        if name_of(package) in damaged:
            shutil.rmtree(record)


def _report_fallbacks(requested: Sequence[str], tested: Mapping[str, str], left_out: Sequence[str]) -> None:
    untested = [request for request in requested if request != tested.get(name_of(request), request)]
    if untested:
        say(f"The tested version of {names(untested)} has no wheel here, so another was installed.")
    if left_out:
        say(f"Left out, because there is no wheel for {_describe_python()}: {names(left_out)}. The game still runs.")
        say(f"To see which features are affected, and to try again: {doctor_command()}")


def _explain(failure: Failure) -> str:
    """Return a message for a failure that is not caused by the computer or the network."""
    if not failure.lacks_wheel:
        errors = re.findall(r"^ERROR: (.*)", failure.log, re.MULTILINE) or failure.log.splitlines()[-1:]
        return f"pip failed: {' '.join(errors[-2:])}\nIts log is {PIP_LOG}."
    no_wheel = f"no wheel of {failure.lacks_wheel} for {_describe_python()}"
    if _has_local_wheels():
        return f"{WHEELS} has {no_wheel}. Ask for a folder that has one, or rename it to set up from the internet."
    if "Ignoring indexes" in failure.log:
        return f"pip is set to use no index, and finds {no_wheel}. {NEEDS_INTERNET}"
    versions = f"{PYTHONS[0]} to {PYTHONS[-2]}"  # the newest Python is the most likely to lack wheels
    return f"there is {no_wheel}. Install a 64-bit Python from {versions}, and delete .venv, {THEN_RETRY}"


def _describe_python() -> str:
    system_names = {"darwin": f"macOS {platform.mac_ver()[0]}", "win32": "Windows"}
    system = system_names.get(sys.platform, platform.system())
    processor = platform.machine()
    if os.name == "nt":  # a Python for x64 may be running on an ARM processor, and it needs wheels for x64
        _, _, processor = sysconfig.get_platform().rpartition("-")
    return f"Python {platform.python_version()} on {system} ({processor})"
