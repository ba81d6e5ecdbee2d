"""Dear ImGui, if it loads. If not, `imgui` is None: the game draws with a plain pen, and lessons are refused."""

from __future__ import annotations

import importlib.util
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from game.formats.errors import InputError

PACKAGE = '"imgui-bundle>=1.92.5,<2"'


def _load() -> Any:
    """The bundle's __init__ imports a dozen other libraries, for 9 MB and 40 ms. If it can be passed by, it is."""
    with suppress(Exception):
        if "imgui_bundle" not in sys.modules and (bundle := importlib.util.find_spec("imgui_bundle")):
            sys.modules["imgui_bundle"] = importlib.util.module_from_spec(bundle)
            try:
                return importlib.import_module("imgui_bundle._imgui_bundle").imgui
            finally:
                del sys.modules["imgui_bundle"]
    return importlib.import_module("imgui_bundle").imgui


failure: Exception | None = None
try:
    if TYPE_CHECKING:
        from imgui_bundle import imgui as imgui
    else:
        imgui = _load()
    if not hasattr(imgui, "ImTextureData"):
        raise ImportError("this version is too old")
except Exception as error:  # a native library fails to load with ImportError, OSError and more
    imgui, failure = None, error  # type: ignore[assignment]


def what_to_install() -> tuple[str, str]:
    """In words, and as pip's arguments."""
    is_absent = isinstance(failure, ModuleNotFoundError)
    if sys.platform == "win32":
        words = "the package imgui-bundle and " * is_absent + "Microsoft's Visual C++ runtime (msvc-runtime)"
        return words, f"{PACKAGE} " * is_absent + "msvc-runtime"
    words = "the package imgui-bundle" + " again" * (not is_absent)
    if sys.platform == "darwin":
        words += ", which needs macOS 14 or later"
    elif "cannot open shared object" in str(failure):
        words = f"the system's {str(failure).partition(':')[0]}, or {words}"
    return words, "--force-reinstall --no-deps " * (not is_absent) + PACKAGE


def explanation(consequence: str) -> str:
    words, arguments = what_to_install()
    cause = " ".join(str(failure).split())
    command = f'"{sys.executable}" -m pip install {arguments}'
    return f"imgui is missing, so {consequence} ({cause}).\nInstall {words}:\n  {command}"


def require_imgui() -> None:
    if failure:
        raise InputError(explanation("lessons, lectures and handouts cannot be drawn"))
