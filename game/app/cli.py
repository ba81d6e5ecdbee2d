"""`slerpcam` and `python run_demo.py` start here."""

from __future__ import annotations

import sys

from game.app.options import parse_options
from game.formats.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130


def main(argv: list[str] | None = None) -> int:
    options = parse_options(argv)
    try:
        from game.app.loop import run

        return 0 if run(options) else INTERRUPTED
    except InputError as error:
        print(f"slerpcam: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
