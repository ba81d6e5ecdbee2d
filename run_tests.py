#!/usr/bin/env python3
"""Run the tests, first installing what they need. Arguments go to pytest, which runs in this file's folder."""

import sys

if sys.version_info < (3, 11):
    sys.stderr.write("slerpcam needs Python 3.11 or later, and this is " + sys.version.split()[0] + ".\n")
    sys.stderr.write("Try python3, or get a newer one from python.org.\n")
    sys.exit(2)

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
