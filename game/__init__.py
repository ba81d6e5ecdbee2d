"""slerpcam: a third-person game whose quaternion camera slerps behind the character."""

import os
import site
import sys

if sys.platform == "win32":
    # ImGui and meshopt need the Visual C++ runtime. The package msvc-runtime installs it in one of these folders,
    # where Python does not search for DLLs by default.
    for _folder in (sys.prefix, site.getuserbase()):
        if os.path.exists(os.path.join(_folder, "msvcp140.dll")):
            os.add_dll_directory(_folder)


def _folders_that_we_hide() -> list[str]:
    """Other folders named game/ that hold Python files, and that come before ours in the import path."""
    folders = []
    for entry in sys.path:
        folder = os.path.join(os.path.abspath(entry), "game")
        if not os.path.isdir(folder) or not os.access(folder, os.R_OK):
            continue
        if os.path.samefile(folder, __path__[0]):
            break
        if any(name.endswith(".py") for _, _, names in os.walk(folder) for name in names):
            folders.append(folder)
    return folders


# If a project's own game/ has no __init__.py, Python prefers this package to it. Its modules must still be found.
__path__[:0] = _folders_that_we_hide()
