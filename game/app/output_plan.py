"""What the game and the lessons both settle before they start: where the outputs go, and how many frames there are."""

from __future__ import annotations

import math
import os
from argparse import Namespace

from game.formats.errors import InputError
from game.formats.output import check_writable
from game.formats.pictures import check_recording_path, check_screenshot_path


def frame_count(seconds: float, fps: float) -> int:
    """The first is at time 0."""
    return math.ceil(seconds * fps - 1e-6) + 1


def check_outputs(options: Namespace) -> None:
    checks = {
        "trace": check_writable,
        "save_replay": check_writable,
        "screenshot": check_screenshot_path,
        "record": check_recording_path,
    }
    inputs = ("level", "character", "cinematic", "replay", "settings", "use")
    taken = {os.path.realpath(path): name for name in inputs if (path := getattr(options, name))}
    for name, check in checks.items():
        if path := getattr(options, name):
            check(path)
            other = taken.setdefault(os.path.realpath(path), name)
            if other != name and not path.is_char_device():
                raise InputError(f"{path}: is also given to --{other.replace('_', '-')}. Choose another name.")
