"""Puzzles that are solved by rotation. puzzle.py says what one is, and kinds.py lists them."""
