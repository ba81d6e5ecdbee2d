"""The checks that --doctor runs, which are called probes.

Each probe runs in a process of its own, because a broken library may crash or hang instead of raising an exception.
A probe returns a description of what it found, or raises an exception. It imports what it tests, so importing this
file needs only the standard library.
"""

from __future__ import annotations

import importlib
import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from game.formats.errors import InputError
from game.workers import leave_nothing_behind

TIME_LIMIT = 60.0  # seconds. A virus scanner can make a first import very slow
ABSENT = "not installed"
TEST_WINDOW = (160, 120)  # pixels

_RESULT_MARKER = "\nanswer: "  # separates the result from anything that a library prints
_LONGEST_MESSAGE = 300  # characters
_HIGHEST_EXIT_STATUS = 255  # anything higher is an error code of Windows, which is usually written in hexadecimal
# The child process's program. Its first argument is the parent's sys.path, and the rest are passed to `main`.
_CHILD_PROGRAM = """
import json, sys
sys.path[:] = json.loads(sys.argv[1])
from game.app import probes
probes.main(*sys.argv[2:])
"""


class Result(NamedTuple):
    """The outcome of a probe."""

    worked: bool
    text: str  # what it found, or why it failed


def run(probe: str, *arguments: str) -> Result:
    """Call the function named `probe` in a new process, and wait for its result."""
    search_path = json.dumps([os.path.abspath(folder) for folder in sys.path])
    command = [sys.executable, "-P", "-c", _CHILD_PROGRAM, search_path, probe, *arguments]
    try:
        child = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=TIME_LIMIT)
    except subprocess.TimeoutExpired:
        return Result(False, f"it hung, and was stopped after {TIME_LIMIT:g} s")
    except OSError as error:
        return Result(False, f"Python cannot be started: {error}")

    _, marker, encoded_result = child.stdout.decode(errors="replace").rpartition(_RESULT_MARKER)
    if marker:
        fields, _ = json.JSONDecoder().raw_decode(encoded_result)  # ignores any output that follows
        return Result(*fields)

    status = f"0x{child.returncode:X}" if child.returncode > _HIGHEST_EXIT_STATUS else child.returncode
    last_line = child.stderr.decode(errors="replace").splitlines()[-1:]
    return Result(False, ": ".join([f"it crashed (status {status})", *last_line]))


def main(probe: str, *arguments: str) -> None:
    """In the child process: call the probe, print its result and exit."""
    leave_nothing_behind()
    try:
        function = globals()[probe]
        result = Result(True, function(*arguments))
    except InputError as error:
        result = Result(False, str(error))
    except Exception as error:
        one_line = " ".join(str(error).split())
        result = Result(False, f"{type(error).__name__}: {one_line[-_LONGEST_MESSAGE:]}")
    sys.stdout.buffer.write((_RESULT_MARKER + json.dumps(result)).encode())
    sys.stdout.flush()
    os._exit(0)  # skip Python's clean-up, during which a driver may hang


def package(name: str, module: str) -> str:
    """Import a module of the package, and return the package's version."""
    try:
        version = metadata.version(name)
    except metadata.PackageNotFoundError:
        raise InputError(ABSENT) from None
    importlib.import_module(module)
    return version


def display() -> str:
    """Connect to the display, and return a line for each monitor."""
    from game.app.monitors import describe, screens_by_monitor
    from game.app.window import open_window

    try:
        monitors = list(screens_by_monitor())
    except Exception:
        open_window(TEST_WINDOW)  # this fails too, with a message that gives the cause and a remedy
        raise
    return describe(monitors)


def opengl(where: str) -> str:
    """Draw a test frame in a window, which is invisible if `where` is "hidden". Return the driver's name."""
    from game.app.window import open_window

    window = open_window(TEST_WINDOW, hidden=where == "hidden")
    from game.render.driver import driver_name
    from game.render.trial_frame import draws_correctly

    if not draws_correctly(*window.get_framebuffer_size()):
        raise InputError(f"a trial frame came out wrong on {driver_name()}")
    return driver_name()


def sound() -> str:
    """Return the name of the audio driver."""
    import pyglet

    pyglet.options.shadow_window = False
    name = type(pyglet.media.get_audio_driver()).__name__  # type: ignore[no-untyped-call]
    if name in ("NoneType", "SilentDriver"):
        raise InputError("no device was found")
    return name.removesuffix("Driver")


def game() -> str:
    """Play for a moment with no window, which loads the temple and imports most of the source."""
    from game.app.options import parse_options
    from game.app.start import play
    from game.formats.assets import asset_path

    for name in ("explorer.glb", "crypt.glb", "lectures"):
        asset_path(name).stat()
    play(parse_options(["--headless", "--seconds", "0.05"]))
    return "the temple loads and runs"


def settings() -> str:
    """Read the user's settings file if there is one, and check that its folder can be written to."""
    from game.formats.overrides import apply_settings_file
    from game.formats.settings_file import user_settings_path
    from game.settings import Settings

    path = user_settings_path()
    if os.path.exists(path):
        apply_settings_file(Settings(), path)
    return _check_writable(path.parent)


def saves() -> str:
    """Check that the folder for saved games can be written to."""
    from game.formats.saves import saves_folder

    return _check_writable(saves_folder())


def here() -> str:
    """Check that the current folder can be written to."""
    return _check_writable(Path.cwd())


def _check_writable(folder: Path) -> str:
    """Try writing in the folder, or in its nearest parent if it does not exist yet. Return the folder's path."""
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    trial = nearest / f".slerpcam-trial-{os.getpid()}"  # on Windows, tempfile would retry a read-only folder forever
    try:
        trial.write_bytes(b"trial")
        trial.unlink()
    except OSError as error:
        raise InputError(f"cannot write in {nearest}: {error.strerror}") from None
    return str(folder)
