"""Giving back what loading has finished with."""

from __future__ import annotations

import ctypes
import gc
import sys

MMAP_THRESHOLD, LARGE = -3, 1 << 20  # from then on, a block of so many bytes is given back as soon as it is freed


def release_spare_memory() -> None:
    gc.collect()
    release_freed_pages()


def release_freed_pages() -> None:
    """Linux's usual allocator keeps those that lie between used ones, unless it is asked."""
    if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "malloc_trim"):
        library.malloc_trim(0)
        library.mallopt(MMAP_THRESHOLD, LARGE)
