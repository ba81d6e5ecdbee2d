"""Every adjustment that the game makes to Python's garbage collector, the memory allocator and the import system.

None of this changes what the game does, so you can skip it when reading the source. Each function gives its measured
gain, which was found by switching that one adjustment off. The game ran in a window, on Linux with Python 3.11,
and in the temple unless another level is named. `python -m benchmarks.budget` measures the same things with --smooth,
--changes and --loading.
"""

from __future__ import annotations

import ctypes
import gc
import importlib
import importlib.util
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType

_M_MMAP_THRESHOLD = -3  # the number of an option of mallopt, in the GNU C library
_LARGE_BLOCK = 1024 * 1024  # bytes


@contextmanager
def starting_up() -> Iterator[None]:
    """Wrap the start of the game, which creates many objects that last until it exits."""
    # Collections now would find almost nothing to free. Gain: the start spends 20 ms in the collector, not 150 ms.
    gc.disable()
    try:
        yield
    finally:
        # Later collections skip every object that exists now. Gain: a full collection takes under 5 ms, not 60 ms.
        gc.freeze()
        gc.enable()
        release_spare_memory()


def collect_young_objects() -> None:
    """Collect only the recently created objects. Call this after each snapshot for rewinding.

    Python starts a collection when many more objects have been created than freed. Each new snapshot replaces an old
    one, so the two counts stay level, and the snapshots would pile up until one long collection examined them all.
    """
    gc.collect(generation=1)  # Gain: the longest pause in 40 s of play is 1 ms, not 7 ms.


def release_spare_memory() -> None:
    """Free what a closed level or lesson has left behind. Call this only when a short pause will not be noticed."""
    gc.collect()  # Gain: 12 MB after four changes of level.
    release_freed_pages()


def release_freed_pages() -> None:
    """Return freed memory to the system. The usual allocator on Linux keeps it for reuse unless it is asked."""
    if sys.platform == "linux":
        c_library = ctypes.CDLL(None)
        if hasattr(c_library, "malloc_trim"):  # only the GNU C library has it
            # Gain: about 10 MB after four changes of level.
            c_library.malloc_trim(0)
            # From now on, return each large block as soon as it is freed. Gain: the first load of a very large level
            # peaks at about 850 MB, not 910 MB.
            c_library.mallopt(_M_MMAP_THRESHOLD, _LARGE_BLOCK)


@contextmanager
def importing_meanwhile(module: str) -> Iterator[None]:
    """Import a module in a second thread while the block runs. The import must not raise an exception.

    Python runs one thread at a time, so this helps only if the block often waits for native code.
    """
    # Gain: up to the whole of ImGui's import, a fifteenth of the start, which runs while the driver compiles shaders.
    thread = threading.Thread(target=importlib.import_module, args=(module,))
    thread.start()
    try:
        yield
    finally:
        thread.join()


def skip_media_decoders() -> None:
    """Stop pyglet.media from loading FFmpeg and GStreamer when it is imported. The game plays only plain samples."""
    # Gain: about 20 MB on a machine that has FFmpeg's libraries.
    for decoder in ("ffmpeg_lib", "gstreamer"):
        # None makes the import fail, and pyglet then continues as it does where the library is not installed.
        sys.modules.setdefault(f"pyglet.media.codecs.{decoder}", None)  # type: ignore[arg-type]


def import_without_package(package: str, submodule: str) -> ModuleType:
    """Import `package.submodule` without running the package's __init__.py, unless that has already run."""
    # Gain: 9 MB and about 80 ms for imgui_bundle, whose __init__.py imports a dozen libraries that the game never uses.
    name = f"{package}.{submodule}"
    specification = None if package in sys.modules else importlib.util.find_spec(package)
    if specification is None:
        return importlib.import_module(name)
    sys.modules[package] = importlib.util.module_from_spec(specification)  # an empty stand-in for the package
    try:
        return importlib.import_module(name)
    finally:
        del sys.modules[package]
