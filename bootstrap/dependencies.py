"""Which packages the project requires, and which of them are installed.

A *requirement* is a string such as "pyglet>=2.1.2,<3". In a file it may be followed by a semicolon and a *marker*,
which is a condition on the system, such as `sys_platform == 'win32'`.
"""

from __future__ import annotations

import importlib
import platform
import re
import sys
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path

from bootstrap.paths import ROOT, VENV

# The game runs without these.
OPTIONAL = ("dracopy", "embreex", "imageio-ffmpeg", "imgui-bundle", "meshopt", "msvc-runtime", "pypdfium2", "ufbx")
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")  # the versions for which the pinned packages have wheels


def requirements(extra: str | None, system: Mapping[str, str] | None = None) -> list[str]:
    """Return the requirements in pyproject.toml, with those of one extra group such as "dev".

    `system` gives the values of the markers' variables. By default they describe this computer.
    """
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = list(project["dependencies"])
    if extra:
        lines += project["optional-dependencies"][extra]
    return _select_for_system(lines, system)


def pins(system: Mapping[str, str] | None = None) -> dict[str, str]:
    """Return the tested versions in constraints.txt, as a map from each package's name to "NAME==VERSION"."""
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pinned = [line for line in lines if re.match(r"\w", line)]  # skips comments and blank lines
    return {name_of(pin): pin for pin in _select_for_system(pinned, system)}


def missing(wanted: Sequence[str], folders: list[str]) -> list[str]:
    """Return the requirements that are absent from `folders`, of the wrong version, or damaged. Nothing is imported."""
    importlib.invalidate_caches()
    return [requirement for requirement in wanted if not _is_met(requirement, folders)]


def essential(wanted: Iterable[str]) -> list[str]:
    """Return the requirements that the game cannot run without."""
    return [requirement for requirement in wanted if name_of(requirement) not in OPTIONAL]


def name_of(requirement: str) -> str:
    """Return the package's normalised name: "imgui-bundle" for "ImGui_Bundle>=1.92"."""
    name = re.split(r"[^\w.-]", requirement)[0]
    return name.lower().replace("_", "-")


def names(wanted: Iterable[str]) -> str:
    """Return the packages' names separated by commas, for a message."""
    return ", ".join(name_of(requirement) for requirement in wanted)


def _select_for_system(lines: Iterable[str], system: Mapping[str, str] | None) -> list[str]:
    """Return the requirements whose markers are true on `system`, without their markers."""
    variables = system or {
        "platform_machine": platform.machine(),
        "platform_version": platform.version(),
        "python_version": f"{sys.version_info.major}.{sys.version_info.minor}",
        "sys_platform": sys.platform,
    }
    selected = []
    for line in lines:
        requirement, _, marker = line.partition(";")
        # The library that reads markers is not installed yet, but the project's own markers are also valid Python.
        if not marker or eval(marker, dict(variables)):
            selected.append(requirement)
    return selected


def _is_met(requirement: str, folders: list[str]) -> bool:
    candidates = metadata.distributions(name=name_of(requirement), path=folders)
    package = next(iter(candidates), None)
    if package is None:
        return False
    version_line = re.search(r"^Version: *(\S+)", package.read_text("METADATA") or "", re.MULTILINE)
    if version_line is None or not _is_complete(package):
        return False
    version = _version_numbers(version_line[1])
    for operator, bound in re.findall(r"(>=|<)\s*([\d.]+)", requirement):
        if operator == ">=" and version < _version_numbers(bound):
            return False
        if operator == "<" and version >= _version_numbers(bound):
            return False
    return True


def _is_complete(package: metadata.Distribution) -> bool:
    """Check that a package in .venv has its RECORD, which pip writes last, and the top-level files listed there."""
    folder = Path(str(package.locate_file("")))
    if not folder.is_relative_to(VENV):
        return True  # set-up did not install it, and could not repair it
    record = package.read_text("RECORD")
    if record is None:
        return False
    top_level_names = set(re.findall(r"^([\w.-]+)[/,]", record, re.MULTILINE)) - {"__pycache__"}
    return all((folder / name).exists() for name in top_level_names)


def _version_numbers(version: str) -> tuple[int, ...]:
    """Return a version's leading numbers, padded to three: (3, 0, 0) for both "3" and "3.0.dev2"."""
    leading_part = re.split(r"[^\d.]", version)[0]
    numbers = [int(part) for part in leading_part.split(".") if part]
    while len(numbers) < 3:
        numbers.append(0)
    return tuple(numbers)
