"""Puzzles that are solved by rotation. puzzle.py defines their base class, and kinds.py lists them."""
