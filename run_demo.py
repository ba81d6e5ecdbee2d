#!/usr/bin/env python3
"""Play the game, first installing anything that it needs into .venv. --help lists the options."""

import sys

if sys.version_info < (3, 11):
    sys.stderr.write("slerpcam needs Python 3.11 or later, and this is " + sys.version.split()[0] + ".\n")
    sys.stderr.write("Try python3, or get a newer one from python.org.\n")
    sys.exit(2)

if __name__ == "__main__":
    import bootstrap

    bootstrap.enter_environment(__file__)

    from game.app.cli import main

    sys.exit(main())
