"""Marking a class: from a folder, or Moodle's or Canvas's download, to grades and feedback.

`command.mark_class` is the whole process. Nothing here knows what the tasks are: see game/student/assignment.py.
"""
