"""Telling the user what they can mend."""

import sys


class InputError(Exception):
    """Bad input or a missing driver. The message names the file and the cause, and is shown with no traceback."""

    def __str__(self) -> str:
        return "\n".join(map(printable, super().__str__().split("\n")))


def printable(text: str) -> str:
    """With control characters spelt out, so that words from a file can't command a terminal."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def warn(*messages: str) -> None:
    for message in messages:
        print(f"slerpcam: {message}", file=sys.stderr)
