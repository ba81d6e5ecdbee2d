"""slerpcam: a third-person game whose quaternion camera slerps behind the explorer."""

import os
import site
import sys

if sys.platform == "win32":
    # ImGui and meshopt need the Visual C++ runtime. The package msvc-runtime puts it where Python does not look.
    for _folder in (sys.prefix, site.getuserbase()):
        if os.path.exists(os.path.join(_folder, "msvcp140.dll")):
            os.add_dll_directory(_folder)
