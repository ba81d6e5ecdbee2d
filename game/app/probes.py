"""The doctor's experiments. Each has a process to itself, since a broken library may crash or hang instead of raising.

A probe returns what it found, or raises. It imports what it tries, so this file needs only the standard library.
"""

from __future__ import annotations

import importlib
import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from game.formats.errors import InputError
from game.workers import leave_nothing_behind

PATIENCE = 60.0  # seconds. A virus scanner makes a first import slow
ABSENT = "not installed"
_ANSWER = "\nanswer: "
_LAUNCH = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); import game.app.probes as p; p.main(*sys.argv[2:])"


def run(probe: str, *arguments: str) -> tuple[bool, str]:
    """Whether it worked, and what it found or why it failed."""
    search_path = json.dumps([os.path.abspath(each) for each in sys.path])
    command = [sys.executable, "-P", "-c", _LAUNCH, search_path, probe, *arguments]
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return False, f"it hung, and was stopped after {PATIENCE:g} s"
    except OSError as error:
        return False, f"Python cannot be started: {error}"
    _, has_answer, answer = done.stdout.decode(errors="replace").rpartition(_ANSWER)
    if has_answer:
        (worked, text), _ = json.JSONDecoder().raw_decode(answer)
        return worked, text
    status = f"0x{done.returncode:X}" if done.returncode > 255 else done.returncode
    return False, ": ".join([f"it crashed (status {status})", *done.stderr.decode(errors="replace").splitlines()[-1:]])


def main(probe: str, *arguments: str) -> None:
    leave_nothing_behind()
    try:
        answer = True, globals()[probe](*arguments)
    except InputError as error:
        answer = False, str(error)
    except Exception as error:
        answer = False, f"{type(error).__name__}: {' '.join(str(error).split())[-300:]}"
    sys.stdout.buffer.write((_ANSWER + json.dumps(answer)).encode())
    sys.stdout.flush()
    os._exit(0)  # a driver may hang as it closes


def package(name: str, module: str) -> str:
    try:
        version = metadata.version(name)
    except metadata.PackageNotFoundError:
        raise InputError(ABSENT) from None
    importlib.import_module(module)
    return version


def display() -> str:
    from game.app.window import open_window

    try:
        import pyglet.display

        screen = pyglet.display.get_display().get_default_screen()
    except Exception:
        open_window((160, 120))  # which knows why, and the remedy
        raise
    return f"{screen.width}x{screen.height}"


def opengl(where: str) -> str:
    from game.app.window import open_window

    window = open_window((160, 120), hidden=where == "hidden")
    from game.render.trial_frame import draws_correctly, driver_name

    if not draws_correctly(*window.get_framebuffer_size()):
        raise InputError(f"a trial frame came out wrong on {driver_name()}")
    return driver_name()


def sound() -> str:
    import pyglet

    pyglet.options.shadow_window = False
    name = type(pyglet.media.get_audio_driver()).__name__  # type: ignore[no-untyped-call]
    if name in ("NoneType", "SilentDriver"):
        raise InputError("no device was found")
    return name.removesuffix("Driver")


def game() -> str:
    """A moment of play with no picture, which reads the temple and most of the source."""
    from game.app.options import parse_options
    from game.app.start import play
    from game.formats.assets import asset_path

    for name in ("explorer.glb", "crypt.glb", "lectures"):
        asset_path(name).stat()
    play(parse_options(["--headless", "--seconds", "0.05"]))
    return "the temple loads and runs"


def settings() -> str:
    from game.formats.overrides import apply_settings_file
    from game.formats.settings_file import user_settings_path
    from game.settings import Settings

    path = user_settings_path()
    if os.path.exists(path):
        apply_settings_file(Settings(), path)
    return _writable(path.parent)


def saves() -> str:
    from game.formats.saves import saves_folder

    return _writable(saves_folder())


def here() -> str:
    return _writable(Path.cwd())


def _writable(folder: Path) -> str:
    """It need not exist yet, and is not made."""
    nearest = next(each for each in (folder, *folder.parents) if os.path.lexists(each))
    trial = nearest / f".slerpcam-trial-{os.getpid()}"  # on Windows, tempfile would try a read-only folder for ever
    try:
        trial.write_bytes(b"trial")
        trial.unlink()
    except OSError as error:
        raise InputError(f"cannot write in {nearest}: {error.strerror}") from None
    return str(folder)
