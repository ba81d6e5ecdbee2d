"""Running pip, and working out from its log why it failed."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from bootstrap.dependencies import OPTIONAL, essential, name_of
from bootstrap.errors import DISK_FULL, NEEDS_INTERNET, READ_ONLY, THEN_RETRY
from bootstrap.paths import ROOT, VENV

# Only wheels are accepted: building imgui-bundle or numpy from source takes a compiler and half an hour.
PIP_OPTIONS = ("--only-binary=:all:", "--no-input", "--disable-pip-version-check", "--retries=2")

# Each of these environment variables would make pip look for packages, or install them, outside .venv.
_UNWANTED_VARIABLES = ("PYTHONPATH", "PYTHONHOME", "PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_USER", "PIP_PYTHON")

_NETWORK_FAILURE = (
    r"Could not fetch URL (?!file:|.*404 Client)|HTTP error \d+ while|incomplete-download|DO NOT MATCH THE HASHES"
    r"|(Error|Exception|ERROR)\b.*(Max retries exceeded|timed out|Connection broken|Connection reset)"
)
# A pattern in pip's log, and the message for the user. The first pattern that matches is taken as the cause.
_CAUSES = {
    r"No space left|Disk quota exceeded|not enough space": DISK_FULL,
    r"enable-long-paths|File name too long": f"the path {ROOT} is too long. Move the project to a shorter one.",
    r"WinError 32\]": f"a file in {VENV} is in use. Close any other copy of the game, {THEN_RETRY}",
    r"OSError.*(Permission denied|Read-only file system|Access is denied)": READ_ONLY,
    r"CERTIFICATE_VERIFY_FAILED": (
        "the package index's certificate was refused. Sign in to the network if it asks, "
        f"and check the computer's date, {THEN_RETRY}"
    ),
    _NETWORK_FAILURE: f"there is no network, or the package index cannot be reached. {NEEDS_INTERNET}",
}
# Patterns that capture the name of a package with no wheel. The first is for an indirect dependency, and captures
# the package that required it, since that is the one that set-up can do without.
_NO_WHEEL_PATTERNS = (
    r"satisfies the requirement .*?\(from (?!versions:)(\S+?)\)",
    r"(?:distribution found for|Cannot install) (\S+)",
)


class Failure(NamedTuple):
    """The reason why pip failed."""

    message: str = ""  # advice for the user, if the cause is the computer or the network
    lacks_wheel: str = ""  # otherwise, the name of the package that has no wheel, if it is known
    log: str = ""


def request_with_fallbacks(
    wanted: Sequence[str], tested: Mapping[str, str], pip: Callable[[list[str]], Failure | None]
) -> tuple[list[str], Failure | None]:
    """Ask `pip` for the tested versions of the packages, and ask for less each time that one has no wheel.

    Such a package is first allowed any version that meets its requirement. If that fails too and the package is
    optional, it is left out. Returns the last request, and its failure or None.
    """
    # The essential packages come first, so that a dead network fails the request at once.
    any_version = {name_of(requirement): requirement for requirement in [*essential(wanted), *wanted]}
    request = {name: tested.get(name, requirement) for name, requirement in any_version.items()}
    while request:
        failure = pip(list(request.values()))
        if failure is None:
            break
        name = failure.lacks_wheel
        if name in request and request[name] != any_version[name]:
            request[name] = any_version[name]
        elif name in request and name in OPTIONAL:
            del request[name]
        else:
            return list(request.values()), failure
    return list(request.values()), None


def run_pip(command: Sequence[str], log: Path, wanted: Sequence[str]) -> Failure | None:
    """Run a pip command on some requirements, and return None if it succeeds.

    pip's progress is shown. Its errors go only to `log`, because most of them are solved by a smaller request.
    """
    log.write_bytes(b"")
    result = run_isolated([*command, "--log", str(log), *wanted], output=sys.stderr.fileno())
    if result.returncode == 0:
        return None
    with log.open("ab") as file:
        file.write(result.stderr)
    return read_failure(log.read_text(encoding="utf-8", errors="replace"))


def read_failure(log: str) -> Failure:
    """Find the cause of a failure in the text of pip's log."""
    relevant_lines = [line for line in log.splitlines() if not re.search("(Skipping|Found) link|Retrying", line)]
    log = "\n".join(relevant_lines)
    for pattern, message in _CAUSES.items():
        if re.search(pattern, log):
            return Failure(message=message, log=log)
    for pattern in _NO_WHEEL_PATTERNS:
        match = re.search(pattern, log)
        if match:
            return Failure(lacks_wheel=name_of(match[1]), log=log)
    return Failure(log=log)


def run_isolated(command: Sequence[str], output: int = subprocess.DEVNULL) -> subprocess.CompletedProcess[bytes]:
    """Run a command without the variables that would redirect pip, and capture its standard error."""
    variables = {name: value for name, value in os.environ.items() if name not in _UNWANTED_VARIABLES}
    # On Windows, redirected output uses the system's code page, and pip would fail on a path with other characters.
    variables["PYTHONUTF8"] = "1"
    variables["PYTHONIOENCODING"] = "utf-8"
    return subprocess.run(
        command, cwd=ROOT, env=variables, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE
    )
