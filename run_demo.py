#!/usr/bin/env python3
"""Play the game, first installing anything that it needs into .venv. --help lists the options."""

import sys

import python_version  # noqa: F401 (first, since the oldest Pythons cannot parse the rest)

if __name__ == "__main__":
    import bootstrap

    bootstrap.enter_environment(__file__, for_doctor="--doctor" in sys.argv)

    from game.app.cli import main

    sys.exit(main())
