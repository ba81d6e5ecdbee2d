#!/usr/bin/env python3
"""Play the game. The first run installs any missing packages into .venv. --help lists the options."""

import sys

import bootstrap

if __name__ == "__main__":
    bootstrap.enter_environment(__file__, for_doctor="--doctor" in sys.argv)

    from game.app.cli import main  # only now are the game's dependencies sure to be installed

    sys.exit(main())
