"""What the window tests need on Linux: Mesa, xdotool, a window manager and a display. Standard library only."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes.util import find_library

from bootstrap import say

# Debian's packages, by a program or a library that each brings.
_PROGRAMS = {
    "Xvfb": ["xvfb"],
    "xdotool": ["xdotool"],
    "openbox": ["openbox"],
    "xprop": ["x11-utils"],
    "Xorg": ["xserver-xorg-core", "xserver-xorg-video-dummy"],  # for a desktop with two monitors
    "xrandr": ["x11-xserver-utils"],
}
_LIBRARIES = {
    "GL": ["libgl1"],
    "EGL": ["libegl1"],
    "GLX_mesa": ["libglx-mesa0", "libgl1-mesa-dri"],
    "EGL_mesa": ["libegl-mesa0"],
    "fontconfig": ["libfontconfig1"],
    "openal": ["libopenal1"],
    "vulkan_lvp": ["mesa-vulkan-drivers"],
}


@contextmanager
def for_tests() -> Iterator[None]:
    """On Linux, install or name what is missing, and set DISPLAY to a virtual screen if there is no other."""
    if sys.platform.startswith("linux"):
        provide(missing_packages())
        if not _has_display() and shutil.which("Xvfb"):
            with virtual_display():
                yield
            return
    yield


def missing_packages() -> list[str]:
    absent = [names for program, names in _PROGRAMS.items() if not shutil.which(program)]
    absent += [names for library, names in _LIBRARIES.items() if not find_library(library)]
    return [name for names in absent for name in names]


def provide(packages: list[str]) -> None:
    """Install the packages as root on Debian. Anywhere else, or if that fails, name them."""
    if not packages:
        return
    names = " ".join(packages)
    if sys.platform == "linux" and os.geteuid() == 0 and shutil.which("apt-get"):
        say(f"Installing for the window tests: {names}")
        _apt_get("update")
        if _apt_get("install", "--yes", "--no-install-recommends", *packages) == 0:
            return
    say(f"The window tests need packages that are missing. On Debian or Ubuntu:\n  sudo apt-get install {names}")


def _apt_get(*arguments: str) -> int:
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return subprocess.call(["apt-get", "-q", *arguments], env=environment, stdin=subprocess.DEVNULL, stdout=sys.stderr)


def _has_display() -> bool:
    """A container often inherits a DISPLAY that leads nowhere, so ask it something if we can."""
    if not os.environ.get("DISPLAY"):
        return False
    question = ["xdotool", "getdisplaygeometry"]
    return not shutil.which("xdotool") or subprocess.run(question, capture_output=True).returncode == 0


@contextmanager
def virtual_display() -> Iterator[None]:
    # With -displayfd, Xvfb picks a free display and prints its number once it is ready.
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            if number := server.stdout.readline().strip():
                os.environ["DISPLAY"] = f":{number}"
                say(f"There is no display, so the tests use Xvfb on :{number}.")
            else:
                say(f"Xvfb did not start, so the window tests have no display. To see why: {' '.join(command)}")
            yield
        finally:
            server.terminate()
