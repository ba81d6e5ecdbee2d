#!/usr/bin/env python3
"""Run the tests, first installing what they need. Arguments go to pytest, which runs in this file's folder."""

import sys

import python_version  # noqa: F401 (first, since the oldest Pythons cannot parse the rest)

# For a run with no arguments. A file's tests stay in one process, because some of them share a long replay.
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]

if __name__ == "__main__":
    import bootstrap
    from tools import desktop

    bootstrap.enter_environment(__file__, extra="dev")
    command = [sys.executable, "-m", "pytest"] + (sys.argv[1:] or IN_PARALLEL)  # Python 2 must parse this
    try:
        with desktop.for_tests():
            sys.exit(bootstrap.run_to_the_end(command, bootstrap.ROOT))
    except KeyboardInterrupt:
        sys.exit(130)
