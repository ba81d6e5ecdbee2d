"""Printing mathematics on a console that may know only ASCII."""

from __future__ import annotations

import sys
from typing import TextIO

_PLAIN = {"⁻¹": "^-1", "²": "^2", "°": " deg", "θ": "theta"}


def say(text: str, stream: TextIO | None = None) -> None:
    """Print `text` to `stream` (by default, standard output), spelling out any symbol that it cannot encode."""
    stream = stream or sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    for sign, plain in _PLAIN.items():
        if sign.encode(encoding, "replace").decode(encoding) != sign:
            text = text.replace(sign, plain)
    print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
