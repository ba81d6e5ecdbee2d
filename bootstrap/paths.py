"""The files and folders that set-up reads and writes."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent  # the project's folder
WHEELS = ROOT / "wheels"  # if this folder holds any wheels, set-up installs from it alone

VENV = ROOT / ".venv"
VENV_PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
PIP_LOG = VENV / "pip.log"
# pip's cache. It is kept until set-up succeeds, so that a poor network fetches each file only once.
DOWNLOADS = VENV / "downloads"
# This file exists while pip runs. If a later run finds it, the installation was interrupted and is repeated.
UNFINISHED = VENV / "unfinished-installation"
# The optional packages that could not be installed, one on each line, so that later runs do not try again.
LEFT_OUT = VENV / "left-out.txt"
