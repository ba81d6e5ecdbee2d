"""How set-up reports its progress and its failures."""

import os
import sys

from bootstrap.paths import ROOT

# Messages, and parts of messages, that several modules use.
THEN_RETRY = "then run the same command again."
NEEDS_INTERNET = "The first run needs the internet, or a folder of wheels (see docs/platforms.md)."
DISK_FULL = f"the disk is full. Free 500 MB, {THEN_RETRY}"
READ_ONLY = f"{ROOT} is read-only, or its .venv is. Copy the project to a folder that you can write to."


class SetupError(Exception):
    """Set-up cannot continue, and the message tells the user what to do."""


def say(message: str) -> None:
    """Print a message to standard error, because standard output may be carrying a trace."""
    print(message, file=sys.stderr, flush=True)


def typed_python() -> str:
    """Return the name by which the user started Python, such as "python3", without its folder."""
    return os.path.basename(sys.orig_argv[0]).removesuffix(".exe")


def doctor_command() -> str:
    """Return the command that checks this computer."""
    return f"{typed_python()} run_demo.py --doctor"
