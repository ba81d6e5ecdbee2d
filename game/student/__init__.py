"""Checking and running a student's own quaternion functions.

`check` reports on one file, `marks` marks a whole class, and `live` runs the game with the student's functions.
"""
