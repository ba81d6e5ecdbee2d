"""The command that the user typed to start the program, for messages that say what to type next."""

from __future__ import annotations

import os
import sys
from pathlib import Path

INSTALLED_COMMAND = "slerpcam"
SCRIPT = "run_demo"
TYPED_PYTHON = "SLERPCAM_TYPED_PYTHON"  # the environment variable in which bootstrap/launch.py names the first Python


def command_name() -> str:
    """Return "slerpcam", or a command such as "python3 run_demo.py". It has no folders, so it suits a handout too."""
    if not sys.argv or Path(sys.argv[0]).stem != SCRIPT:
        return INSTALLED_COMMAND
    return f"{os.environ.get(TYPED_PYTHON, 'python')} {SCRIPT}.py"
