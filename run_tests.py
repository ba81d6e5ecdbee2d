#!/usr/bin/env python3
"""Run the tests. The first run installs what they need.

    python run_tests.py              every test, on up to four cores
    python run_tests.py --quick      only the tests that are fast and need no window
    python run_tests.py ARGUMENTS    pytest with these arguments, run in the project's folder

Python 2 must be able to parse this file, so that importing bootstrap can say that it is too old.
"""

import sys

import bootstrap

# The tests of one file stay in one process, because some of them share a long replay.
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
INTERRUPTED = 130  # the exit status after Ctrl-C

if __name__ == "__main__":
    bootstrap.enter_environment(__file__, extra="dev")

    from tools import desktop

    arguments = sys.argv[1:]
    if arguments in ([], ["--quick"]):
        arguments += IN_PARALLEL
    command = [sys.executable, "-m", "pytest"]
    command += arguments
    try:
        if "--quick" in arguments:  # tests/conftest.py defines this option
            sys.exit(bootstrap.run_to_the_end(command, bootstrap.ROOT))
        with desktop.for_tests():
            sys.exit(bootstrap.run_to_the_end(command, bootstrap.ROOT))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
