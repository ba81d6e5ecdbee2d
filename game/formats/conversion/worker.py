"""The converter's process. It reads a pickled job from standard input, and writes its result to standard output."""

from __future__ import annotations

import contextlib
import gc
import importlib
import json
import os
import pickle
import sys
from typing import NoReturn

from game.formats.conversion.job import NO_LIBRARY, REFUSED
from game.formats.gltf import limits
from game.formats.gltf.problem import GltfError
from game.workers import leave_nothing_behind

MEMORY_BYTES = 3 * limits.UNPACKED_BYTES  # for ufbx's copy of the scene, ours, and the finished file


def main() -> NoReturn:
    """Convert one job, and end the process."""
    leave_nothing_behind()
    _limit_memory()
    gc.disable()  # see wrappers.py
    job = pickle.load(sys.stdin.buffer)
    try:
        importlib.import_module("ufbx")
    except Exception:  # A native library can fail to load with many kinds of exception.
        _finish(NO_LIBRARY, b"")

    from game.formats.conversion.scene import convert  # which imports ufbx

    try:
        _finish(0, convert(job).pack())
    except GltfError as error:
        _refuse(error.cause, error.remedy)
    except MemoryError:
        _refuse("there is not enough memory to convert it", "Simplify it and export it again")


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # macOS may not allow it
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))


def _refuse(cause: str, remedy: str) -> NoReturn:
    _finish(REFUSED, json.dumps([cause, remedy]).encode())


def _finish(status: int, output: bytes) -> NoReturn:
    sys.stdout.buffer.write(output)
    sys.stdout.buffer.flush()
    os._exit(status)  # A normal exit would free ufbx's objects, which can crash.
