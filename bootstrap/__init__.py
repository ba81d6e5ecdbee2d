"""First-run set-up for run_demo.py, run_tests.py and the examples. It needs only the standard library.

If the running Python has every dependency, it is used as it is. Otherwise the dependencies are installed into .venv,
in the project's folder, and the script is started again there. Nothing here is needed to understand the game.

Each module imports only those listed after it:

    launch          chooses a Python and starts the script in it
    installation    installs the missing packages into .venv
    environment     creates .venv and finds a pip for it
    pip_runner      runs pip and works out why it failed
    dependencies    reads which packages are required and checks which are present
    errors, paths   what the others share
"""

import sys

# This check comes before every other import, and this file uses only syntax that Python 2 can parse.
# An old Python then prints advice, and not a SyntaxError from one of the modules below.
if sys.version_info < (3, 11):
    sys.stderr.write("slerpcam needs Python 3.11 or later, and this is " + sys.version.split()[0] + ".\n")
    sys.stderr.write("Try python3, or get a newer one from python.org.\n")
    sys.exit(2)

from bootstrap.errors import say
from bootstrap.launch import enter_environment, prepare, run_to_the_end
from bootstrap.paths import ROOT

__all__ = ["ROOT", "enter_environment", "prepare", "run_to_the_end", "say"]
