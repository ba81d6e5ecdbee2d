"""Errors and warnings about problems that the user can fix."""

import sys


class InputError(Exception):
    """An error caused by bad input or a missing driver.

    The message names the file and the cause, and is shown with no traceback.
    """

    def __str__(self) -> str:
        lines = super().__str__().split("\n")
        return "\n".join(printable(line) for line in lines)


def printable(text: str) -> str:
    """Replace control characters by escape sequences, so that text from a file cannot send commands to a terminal."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else _escape_sequence(letter) for letter in text)


def _escape_sequence(letter: str) -> str:
    return ascii(letter).strip("'")


def warn(*messages: str) -> None:
    """Print each message on standard error, after the program's name."""
    for message in messages:
        print(f"slerpcam: {message}", file=sys.stderr)
