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
