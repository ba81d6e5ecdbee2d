"""Runs the Windows build under Wine, as a class would: `python -m tools.wine FOLDER`."""
