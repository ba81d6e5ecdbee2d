"""Imports Dear ImGui. If that fails, `imgui` is None: the game then draws with plain.py, and lessons are refused."""

from __future__ import annotations

import importlib
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from game.formats.errors import InputError
from game.memory import import_without_package

PACKAGE = '"imgui-bundle>=1.92.5,<2"'


def _load() -> Any:
    """Import imgui without the rest of its bundle if that is possible, and otherwise in the usual way."""
    with suppress(Exception):
        return import_without_package("imgui_bundle", "_imgui_bundle").imgui
    return importlib.import_module("imgui_bundle").imgui


failure: Exception | None = None  # why ImGui did not load
try:
    if TYPE_CHECKING:
        from imgui_bundle import imgui as imgui
    else:
        imgui = _load()
    if not hasattr(imgui, "ImTextureData"):
        raise ImportError("this version is too old")
except Exception as error:  # A native library can fail to load with many kinds of exception.
    imgui = None  # type: ignore[assignment]
    failure = error


class Remedy(NamedTuple):
    """What the user must install to make ImGui load."""

    description: str
    pip_arguments: str


def what_to_install() -> Remedy:
    """Return the remedy for this operating system and this failure."""
    is_absent = isinstance(failure, ModuleNotFoundError)
    if sys.platform == "win32":
        runtime = "Microsoft's Visual C++ runtime (msvc-runtime)"
        if is_absent:
            return Remedy(f"the package imgui-bundle and {runtime}", f"{PACKAGE} msvc-runtime")
        return Remedy(runtime, "msvc-runtime")

    description = "the package imgui-bundle"
    pip_arguments = PACKAGE
    if not is_absent:
        description += " again"
        pip_arguments = f"--force-reinstall --no-deps {PACKAGE}"
    if sys.platform == "darwin":
        description += ", which needs macOS 14 or later"
    elif "cannot open shared object" in str(failure):
        missing_library, _, _ = str(failure).partition(":")
        description = f"the system's {missing_library}, or {description}"
    return Remedy(description, pip_arguments)


def explanation(consequence: str) -> str:
    """Return a message that says why ImGui is missing, what the `consequence` is, and how to fix it."""
    remedy = what_to_install()
    cause = " ".join(str(failure).split())
    command = f'"{sys.executable}" -m pip install {remedy.pip_arguments}'
    return f"imgui is missing, so {consequence} ({cause}).\nInstall {remedy.description}:\n  {command}"


def require_imgui() -> None:
    """Raise InputError, with the remedy, if ImGui did not load."""
    if failure:
        raise InputError(explanation("lessons, lectures and handouts cannot be drawn"))
