#!/usr/bin/env python3
"""Run the tests, first installing what they need. Arguments go to pytest, which runs in this file's folder."""

import sys

import python_version  # noqa: F401 (first, since the oldest Pythons cannot parse the rest)

if __name__ == "__main__":
    import bootstrap
    from tools import desktop

    bootstrap.enter_environment(__file__, extra="dev")
    command = [sys.executable, "-m", "pytest"] + sys.argv[1:]  # noqa: RUF005 (Python 2 must parse this file)
    try:
        with desktop.for_tests():
            sys.exit(bootstrap.run_to_the_end(command, bootstrap.ROOT))
    except KeyboardInterrupt:
        sys.exit(130)
