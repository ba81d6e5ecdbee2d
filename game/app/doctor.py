"""`--doctor`: whether this machine can run the game, and what to mend. It needs only the standard library."""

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
from game.formats.errors import printable

OK, NOTE, FAIL, SKIPPED = "ok", "note", "FAIL", "-"
CHECKOUT = Path(__file__).resolve().parents[2]


class Package(NamedTuple):
    name: str
    module: str  # one that loads its native library, if it has one
    loss: str = ""  # what the game does without it, if it runs at all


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
)
# By sys.platform. Any other system gets Linux's advice.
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


class Finding(NamedTuple):
    verdict: str
    subject: str
    text: str
    remedy: str = ""


def examine(headless: bool = False) -> int:
    """Print the report. 0 if the game can run, even without some extras, and otherwise 2."""
    print("slerpcam --doctor", flush=True)
    findings = []
    for finding in _findings(headless):
        findings.append(finding)
        first, *rest = map(printable, f"{_without_home(finding.text)}\n{finding.remedy}".splitlines())
        print(f"{finding.verdict:<5} {finding.subject + ':':<11} {first}", *rest, sep="\n" + " " * 18, flush=True)
    if failed := dict.fromkeys(each.subject for each in findings if each.verdict == FAIL):
        print(f"The game cannot run yet. Mend: {', '.join(failed)}. For help, paste all this into a message.")
        return 2
    has_notes = any(each.verdict == NOTE for each in findings)
    print(f"The game can run{' with no window' * headless}.{' The notes say what it will lack.' * has_notes}")
    return 0


def _findings(headless: bool) -> Iterator[Finding]:
    system = f"macOS {platform.mac_ver()[0]}" if sys.platform == "darwin" else platform.platform()
    yield Finding(OK, "System", f"{system}, {platform.machine()}")
    yield Finding(OK, "Python", f"{platform.python_version()}, {struct.calcsize('P') * 8}-bit, {sys.executable}")
    if error := os.environ.get("SLERPCAM_SETUP_ERROR"):  # from bootstrap.py
        yield Finding(FAIL, "Set-up", error)
    with ThreadPoolExecutor(4) as pool:
        found = dict(zip(PACKAGES, pool.map(lambda each: probes.run("package", *each[:2]), PACKAGES), strict=True))
    lacking = {package.name for package, (worked, _) in found.items() if not worked and not package.loss}
    # An extra may fail only because numpy does, so it waits its turn.
    yield from _packages({each: result for each, result in found.items() if result[0] or not (lacking and each.loss)})
    if lacking & {"numpy", "pyglet", "PyOpenGL"}:
        yield Finding(SKIPPED, "Waiting", "the display, OpenGL and sound need those packages")
    else:
        yield from _graphics(headless)
        yield _check("Sound", "sound", NOTE, f"The game will be silent. {_for_this_system(SOUND_REMEDIES)}")
    if lacking:
        yield Finding(SKIPPED, "Waiting", "the game, its settings and its saves need those packages")
    else:
        yield _check("Game", "game", FAIL, "Download the project again, and unpack all of it.")
        yield _check("Settings", "settings", NOTE, "Until that is mended, your settings are not kept.")
        yield _check("Saves", "saves", NOTE, "Progress will not be saved. Set XDG_DATA_HOME to a folder of your own.")
    yield _check("Folder", "here", NOTE, "To save pictures or marks, start from a folder that you can write to.")
    if last := last_error():
        yield Finding(SKIPPED, "Last error", last)


def _check(subject: str, probe: str, otherwise: str, remedy: str) -> Finding:
    worked, text = probes.run(probe)
    return Finding(OK, subject, text) if worked else Finding(otherwise, subject, text, remedy)


def _packages(found: dict[Package, tuple[bool, str]]) -> Iterator[Finding]:
    if working := [f"{package.name} {text}" for package, (worked, text) in found.items() if worked]:
        yield Finding(OK, "Packages", ", ".join(working))
    absent = [package for package, (_, text) in found.items() if text == probes.ABSENT]
    if needed := [package.name for package in absent if not package.loss]:
        was_set_up = "SLERPCAM_SETUP_ERROR" not in os.environ
        remedy = _pip(" ".join(needed)) if was_set_up else "Set-up installs them, once it is mended."
        yield Finding(FAIL, "Packages", f"not installed: {', '.join(needed)}", remedy)
    for package, (worked, text) in found.items():
        if not worked and package not in absent:
            without = f"Without it, {package.loss}. " if package.loss else ""
            remedy = without + _remedy_if_broken(package, text)
            yield Finding(NOTE if package.loss else FAIL, "Packages", f"{package.name} does not load: {text}", remedy)
        elif not worked and package.loss:
            text = f"{package.name} is not installed, so {package.loss}"
            yield Finding(NOTE, "Packages", text, _remedy_if_absent(package))


def _remedy_if_absent(package: Package) -> str:
    if package.name == "imgui-bundle" and sys.platform == "darwin" and int(platform.release().split(".")[0]) < 23:
        return "It needs macOS 14 or later."
    return f"This system may have no wheel of it. To try: {_pip(package.name)}"


def _remedy_if_broken(package: Package, cause: str) -> str:
    if "DLL load failed" in cause:
        return f"Install Microsoft's Visual C++ Redistributable, or: {_pip('--force-reinstall msvc-runtime')}"
    if Path(sys.prefix).resolve() == CHECKOUT / ".venv":
        return f"Delete {sys.prefix}, and start the game again."
    return f"Install it again: {_pip(f'--force-reinstall {package.name}')}"


def _pip(arguments: str) -> str:
    """A command for this very Python, by a path with no space in it if there is one: shells differ over quotes."""
    python = Path(sys.executable)
    near = os.path.join(".", python.relative_to(Path.cwd())) if python.is_relative_to(Path.cwd()) else str(python)
    quoted = f'"{near}"' if " " in near else near
    return f"{quoted} -m pip install --only-binary=:all: {arguments}"


def _graphics(headless: bool) -> Iterator[Finding]:
    """With --headless the game needs no display, and OpenGL only for pictures."""
    has_display, text = (False, "") if headless else probes.run("display")
    if not headless:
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


def _without_home(text: str) -> str:
    """The home folder has the user's name in it."""
    home = os.path.expanduser("~").rstrip(os.sep)
    return re.sub(rf"(?<![\w.]){re.escape(home)}(?=[\\/\s]|$)", "~", text) if len(home) > 2 else text
