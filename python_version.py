"""Importing this ends the program, with advice, if Python is too old. Even Python 2 can parse it."""

import sys

if sys.version_info < (3, 11):
    sys.stderr.write("slerpcam needs Python 3.11 or later, and this is " + sys.version.split()[0] + ".\n")
    sys.stderr.write("Try python3, or get a newer one from python.org.\n")
    sys.exit(2)
