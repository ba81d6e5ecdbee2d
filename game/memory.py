"""Giving back what loading has finished with."""

from __future__ import annotations

import ctypes
import gc
import sys


def release_spare_memory() -> None:
    gc.collect()
    # Linux's usual allocator keeps freed pages that lie between used ones, unless it is asked.
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
