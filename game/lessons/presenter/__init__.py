"""Presenting the lessons: the slide on screen, and the keys that turn the page."""
