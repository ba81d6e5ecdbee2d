"""`--doctor`: a report on whether this computer can run the game, and on what to fix.

It must work when packages are missing, so it needs only the standard library. The checks are in game/app/probes.py.
"""

from __future__ import annotations

import os
import platform
import re
import struct
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from game.app import probes
from game.app.error_log import last_error
from game.formats.command import command_name
from game.formats.errors import printable

# The verdicts, as they are printed.
OK = "ok"
NOTE = "note"  # the game runs, but without some feature
FAIL = "FAIL"
SKIPPED = "-"

CANNOT_RUN = 2  # an exit status
PROJECT_FOLDER = Path(__file__).resolve().parents[2]
SETUP_ERROR = "SLERPCAM_SETUP_ERROR"  # the environment variable in which bootstrap/launch.py passes on a failure
PARALLEL_PROBES = 4
DARWIN_OF_MACOS_14 = 23  # the version of its kernel


class Package(NamedTuple):
    """One of the game's dependencies."""

    name: str
    module: str  # a module to import, which loads the package's native library if it has one
    if_absent: str = ""  # the consequence of lacking an optional package. Empty for an essential one

    @property
    def is_optional(self) -> bool:
        return bool(self.if_absent)


class Finding(NamedTuple):
    """One entry of the report."""

    verdict: str
    subject: str
    text: str
    remedy: str = ""


PACKAGES = (
    Package("numpy", "numpy"),
    Package("pillow", "PIL.Image"),
    Package("platformdirs", "platformdirs"),
    Package("pyglet", "pyglet"),
    Package("PyOpenGL", "OpenGL.version"),
    Package("tomlkit", "tomlkit"),
    Package("tqdm", "tqdm"),
    Package("imgui-bundle", "imgui_bundle.imgui", "there are no menus, lessons or lectures"),
    Package("embreex", "embreex.rtcore_scene", "the camera's rays are slower"),
    Package("DracoPy", "DracoPy", "models compressed with Draco are refused"),
    Package("meshopt", "meshopt", "models compressed with meshopt are refused"),
    Package("pypdfium2", "pypdfium2", "lectures with PDF slides are refused"),
    Package("ufbx", "ufbx", "FBX and OBJ models are refused"),
)
# The keys are values of sys.platform. Any other system gets the advice for Linux.
DRIVER_REMEDIES = {
    "win32": "Install the graphics driver from Intel, AMD or NVIDIA, and do not use Remote Desktop. On ARM or in a "
    "virtual machine, install the OpenCL and OpenGL Compatibility Pack from the Microsoft Store.",
    "darwin": "Update macOS, and start the game from Terminal on the Mac's own screen.",
    "linux": "Install Mesa, or your graphics card's driver. On Debian or Ubuntu: "
    "sudo apt-get install libgl1 libglx-mesa0 libgl1-mesa-dri libegl1 libegl-mesa0",
}
SOUND_REMEDIES = {
    "win32": "Choose an output in Settings > System > Sound.",
    "darwin": "Choose an output in System Settings > Sound.",
    "linux": "It needs PulseAudio, PipeWire or OpenAL. On Debian or Ubuntu: sudo apt-get install libopenal1",
}


def examine(headless: bool = False) -> int:
    """Print the report. Return the exit status: 0 if the game can run, even without some features, and otherwise 2."""
    print(f"{command_name()} --doctor", flush=True)
    findings = []
    for finding in _findings(headless):
        _print_finding(finding)
        findings.append(finding)

    failed_subjects = dict.fromkeys(finding.subject for finding in findings if finding.verdict == FAIL)  # no repeats
    if failed_subjects:
        print(f"The game cannot run yet. Fix: {', '.join(failed_subjects)}. For help, paste all this into a message.")
        return CANNOT_RUN
    conclusion = "The game can run with no window." if headless else "The game can run."
    if any(finding.verdict == NOTE for finding in findings):
        conclusion += " The notes say what it will lack."
    print(conclusion)
    return 0


def _print_finding(finding: Finding) -> None:
    label = f"{finding.verdict:<5} {finding.subject + ':':<11} "
    text = f"{_hide_home_folder(finding.text)}\n{finding.remedy}"
    first_line, *other_lines = (printable(line) for line in text.splitlines())
    print(label + first_line, flush=True)
    for line in other_lines:
        print(" " * len(label) + line, flush=True)


def _findings(headless: bool) -> Iterator[Finding]:
    system = f"macOS {platform.mac_ver()[0]}" if sys.platform == "darwin" else platform.platform()
    yield Finding(OK, "System", f"{system}, {platform.machine()}")
    pointer_bits = struct.calcsize("P") * 8
    yield Finding(OK, "Python", f"{platform.python_version()}, {pointer_bits}-bit, {sys.executable}")
    if os.environ.get(SETUP_ERROR):
        yield Finding(FAIL, "Set-up", os.environ[SETUP_ERROR])

    results = _probe_packages()
    lacking = {package.name for package, result in results.items() if not result.worked and not package.is_optional}
    if lacking:
        # An optional package may fail only because numpy does, so do not report its failure yet.
        results = {package: result for package, result in results.items() if result.worked or not package.is_optional}
    yield from _package_findings(results)

    if lacking & {"numpy", "pyglet", "PyOpenGL"}:
        yield Finding(SKIPPED, "Waiting", "the display, OpenGL and sound need those packages")
    else:
        yield from _graphics_findings(headless)
        yield _check("Sound", "sound", NOTE, f"The game will be silent. {_for_this_system(SOUND_REMEDIES)}")
    if lacking:
        yield Finding(SKIPPED, "Waiting", "the game, its settings and its saves need those packages")
    else:
        yield _check("Game", "game", FAIL, "Download the project again, and unpack all of it.")
        yield _check("Settings", "settings", NOTE, "Until that is fixed, your settings are not kept.")
        yield _check("Saves", "saves", NOTE, "Progress will not be saved. Set XDG_DATA_HOME to a folder of your own.")
    yield _check("Folder", "here", NOTE, "To save pictures or marks, start from a folder that you can write to.")

    error = last_error()
    if error:
        yield Finding(SKIPPED, "Last error", error)


def _check(subject: str, probe: str, verdict_on_failure: str, remedy: str) -> Finding:
    worked, text = probes.run(probe)
    if worked:
        return Finding(OK, subject, text)
    return Finding(verdict_on_failure, subject, text, remedy)


def _probe_packages() -> dict[Package, probes.Result]:
    def probe(package: Package) -> probes.Result:
        return probes.run("package", package.name, package.module)

    with ThreadPoolExecutor(PARALLEL_PROBES) as pool:
        return dict(zip(PACKAGES, pool.map(probe, PACKAGES), strict=True))


def _package_findings(results: dict[Package, probes.Result]) -> Iterator[Finding]:
    working = [f"{package.name} {result.text}" for package, result in results.items() if result.worked]
    if working:
        yield Finding(OK, "Packages", ", ".join(working))

    failures = {package: result.text for package, result in results.items() if not result.worked}
    needed = [package.name for package, cause in failures.items() if cause == probes.ABSENT and not package.is_optional]
    if needed:
        has_setup_failed = SETUP_ERROR in os.environ
        remedy = "Set-up installs them, once it is fixed." if has_setup_failed else _pip_command(" ".join(needed))
        yield Finding(FAIL, "Packages", f"not installed: {', '.join(needed)}", remedy)

    for package, cause in failures.items():
        if cause != probes.ABSENT:
            yield _broken_package(package, cause)
        elif package.is_optional:
            text = f"{package.name} is not installed, so {package.if_absent}"
            yield Finding(NOTE, "Packages", text, _remedy_if_absent(package))


def _broken_package(package: Package, cause: str) -> Finding:
    text = f"{package.name} does not load: {cause}"
    remedy = _remedy_if_broken(package, cause)
    if package.is_optional:
        return Finding(NOTE, "Packages", text, f"Without it, {package.if_absent}. {remedy}")
    return Finding(FAIL, "Packages", text, remedy)


def _remedy_if_absent(package: Package) -> str:
    if package.name == "imgui-bundle" and sys.platform == "darwin":
        kernel_version = int(platform.release().split(".")[0])
        if kernel_version < DARWIN_OF_MACOS_14:
            return "It needs macOS 14 or later."
    return f"This system may have no wheel of it. To try: {_pip_command(package.name)}"


def _remedy_if_broken(package: Package, cause: str) -> str:
    if "DLL load failed" in cause:
        return f"Install Microsoft's Visual C++ Redistributable, or: {_pip_command('--force-reinstall msvc-runtime')}"
    if Path(sys.prefix).resolve() == PROJECT_FOLDER / ".venv":
        return f"Delete {sys.prefix}, and start the game again."
    return f"Install it again: {_pip_command(f'--force-reinstall {package.name}')}"


def _pip_command(arguments: str) -> str:
    """Return a command that installs into the running Python.

    Shells treat quotes differently, so a relative path is preferred: it is less likely to contain a space.
    """
    python = sys.executable
    if Path(python).is_relative_to(Path.cwd()):
        python = os.path.join(".", Path(python).relative_to(Path.cwd()))
    if " " in python:
        python = f'"{python}"'
    return f"{python} -m pip install --only-binary=:all: {arguments}"


def _graphics_findings(headless: bool) -> Iterator[Finding]:
    """With --headless the game needs no display, and it needs OpenGL only to save pictures."""
    has_display = False
    if not headless:
        has_display, text = probes.run("display")
        lines = [line for line in text.splitlines() if "--headless" not in line]
        yield Finding(OK if has_display else FAIL, "Display", "\n".join(lines))

    worked, text = probes.run("opengl", "window" if has_display else "hidden")
    if worked:
        is_software = re.search("llvmpipe|softpipe|software|basic render", text, re.IGNORECASE)
        yield Finding(OK, "OpenGL", text, "This draws with no graphics card, so it is slow." if is_software else "")
    else:
        yield Finding(NOTE if headless else FAIL, "OpenGL", text.splitlines()[0], _for_this_system(DRIVER_REMEDIES))


def _for_this_system(remedies: dict[str, str]) -> str:
    return remedies.get(sys.platform, remedies["linux"])


def _hide_home_folder(text: str) -> str:
    """Replace the home folder with ~, because its path contains the user's name and the report may be shared."""
    home = os.path.expanduser("~").rstrip(os.sep)
    if len(home) <= len("C:"):  # it is the root of a disk, or it is unknown
        return text
    return re.sub(rf"(?<![\w.]){re.escape(home)}(?=[\\/\s]|$)", "~", text)
