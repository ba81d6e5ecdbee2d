"""The application: the command line, the window, the input devices and the main loop.

To follow a run, read cli.py (the entry point), start.py (builds the game), loop.py (repeats frames) and frame.py (one
frame). Key presses arrive in input.py.
"""
