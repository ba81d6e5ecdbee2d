"""Checking and running a student's own quaternion functions.

`check` reports on one file, and `live` runs the game with the student's functions. game/marking marks a whole class.
"""
