"""Resolve the pinned dependencies to wheels for each system and each Python: `python -m tools.wheels`.

With `--into wheels` they are kept, and set-up then needs no network. Standard library and pip only.
The status is 1 if a package that pyproject.toml asks for on some system has no wheel of the pinned version there.
"""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from bootstrap.dependencies import PYTHONS, name_of, names, pins, requirements
from bootstrap.pip_runner import PIP_OPTIONS, request_with_fallbacks, run_pip


class System(NamedTuple):
    sys_platform: str
    platform_machine: str
    tags: list[str]
    platform_version: str = ""

    def markers(self, python: str) -> dict[str, str]:
        return {name: value for name, value in self._asdict().items() if name != "tags"} | {"python_version": python}


def _mac(version: int, processor: str) -> System:
    return System("darwin", processor, [f"macosx_{version}_0_{processor}"], f"Darwin Kernel Version {version + 9}.1.0")


def _linux(processor: str) -> System:
    """With glibc 2.28 or later. pip does not infer these older tags, as it does a Mac's."""
    glibcs = ["2014", *(f"_2_{minor}" for minor in range(17, 29))]
    return System("linux", processor, [f"manylinux{glibc}_{processor}" for glibc in glibcs])


SYSTEMS = {
    "windows-x64": System("win32", "AMD64", ["win_amd64"]),
    "windows-arm": System("win32", "ARM64", ["win_arm64"]),
    "macos14-x64": _mac(14, "x86_64"),
    "macos14-arm": _mac(14, "arm64"),
    "macos13-x64": _mac(13, "x86_64"),
    "macos13-arm": _mac(13, "arm64"),
    "linux-x64": _linux("x86_64"),
    "linux-arm": _linux("aarch64"),
}


def download(
    system: System, python: str, folder: Path, extra: str | None = None, instead: dict[str, str] | None = None
) -> tuple[bool, str]:
    """Whether every pin has a wheel, and a line about it. `instead` replaces some pins."""
    wanted = requirements(extra, system.markers(python))
    tested = pins(system.markers(python)) | (instead or {})
    if system.sys_platform == "win32":
        wanted.append("colorama")  # for tqdm. pip reads a dependency's own markers for the machine that it runs on
    command = [sys.executable, "-m", "pip", "download", "--quiet", *PIP_OPTIONS, "--dest", str(folder)]
    command += ["--progress-bar=off", "--python-version", python, *(f"--platform={tag}" for tag in system.tags)]
    with TemporaryDirectory() as scratch:
        got, failure = request_with_fallbacks(wanted, tested, partial(run_pip, command, Path(scratch, "log")))
    if failure:
        cause = f"no wheel of {failure.lacks_wheel}" if failure.lacks_wheel else failure.log.splitlines()[-1]
        return False, f"FAILED: {failure.message or cause}"
    unmet = [each for each in wanted if tested.get(name_of(each), each) not in got]
    if unmet:
        return False, f"FAILED: no wheel of the pinned {names(unmet)}"
    usual = requirements(None, SYSTEMS["linux-x64"].markers(PYTHONS[0]))
    left_out = [each for each in usual if each not in wanted]
    return True, f"ok, without {names(left_out)}" if left_out else "ok"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.wheels", description=__doc__)
    parser.add_argument("--into", type=Path, metavar="FOLDER", help="keep the wheels here")
    parser.add_argument("--system", nargs="+", choices=SYSTEMS, default=list(SYSTEMS), help="all by default")
    parser.add_argument("--python", nargs="+", choices=PYTHONS, default=PYTHONS, help="likewise")
    parser.add_argument("--extra", choices=("video", "dev"), help="also what MP4 needs, or what the tests need")
    options = parser.parse_args()
    verdicts = []
    with TemporaryDirectory() as scratch:
        folder = (options.into or Path(scratch)).absolute()
        for name in options.system:
            for python in options.python:
                is_whole, line = download(SYSTEMS[name], python, folder, options.extra)
                print(f"{name:<12} {python}  {line}", flush=True)
                verdicts.append(is_whole)
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
