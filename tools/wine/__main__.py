"""Needs Linux on x64, Python 3.11 with the game's packages, and Debian's wine, wine64, xvfb, xdotool and openbox."""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from bootstrap import ROOT
from tools import desktop
from tools.wine.checks import CHECKS
from tools.wine.machine import Machine


def main() -> int:
    by_name = {check.__name__: check for check in CHECKS}
    parser = argparse.ArgumentParser(prog="python -m tools.wine", description=__doc__)
    parser.add_argument("folder", type=Path, help="for Wine's prefix, the downloads, two pictures and a report")
    parser.add_argument("--only", nargs="+", choices=by_name, metavar="CHECK", help="repeat these, after a whole run")
    options = parser.parse_args()
    folder, names = options.folder.resolve(), options.only or list(by_name)
    if sys.version_info[:2] != (3, 11) or not all(map(shutil.which, ("wine", "Xvfb", "xdotool", "openbox"))):
        parser.error(str(__doc__))
    if folder.is_relative_to(ROOT):
        parser.error("choose a folder outside the project, which is copied into it")
    machine, failures = Machine(folder), 0
    with ExitStack() as stack:
        stack.enter_context(desktop.virtual_display())
        stack.callback(subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).terminate)
        stack.callback(machine.switch_off)
        machine.prepare(afresh=not options.only)
        for name in names:
            try:
                by_name[name](machine)
                print(f"ok    {name}", flush=True)
            except (AssertionError, OSError) as error:
                print(f"FAIL  {name}: {error}", flush=True)
                failures += 1
    print(f"{len(names) - failures} passed, {failures} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
