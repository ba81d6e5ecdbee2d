"""Screenshots and recordings. A frame is a (height, width, 3) array of bytes, top row first.

One from a high-DPI window is made smaller by its `density`, to the size that was asked for.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from game.formats.errors import InputError
from game.formats.mp4 import find_ffmpeg, mp4_writer
from game.formats.output import Output, atomic_write, check_writable

if TYPE_CHECKING:
    from PIL.Image import Image


def check_screenshot_path(path: str | os.PathLike[str]) -> None:
    """Refuse, before the work starts, a path that `save_png` would refuse after it."""
    check_writable(path)
    if Path(path).suffix.lower() not in (".png", ""):  # No extension, so that /dev/stdout will do.
        raise InputError(f"{path}: a screenshot is a PNG. End its name with .png.")


def check_recording_path(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `open_recording` would refuse, without opening it."""
    check_writable(path)
    extension = Path(path).suffix.lower()
    if extension not in (".gif", ".mp4"):
        raise InputError(f"{path}: a recording is a GIF or an MP4. End its name with .gif or .mp4.")
    if extension == ".mp4":
        find_ffmpeg(path)


def save_png(path: str | os.PathLike[str], rgb: NDArray[np.uint8], density: float = 1.0) -> None:
    check_screenshot_path(path)
    with atomic_write(path) as file:
        _image(rgb, _size_of(rgb, density)).save(file, "PNG")


class Recording:
    """Takes frames one at a time. All are scaled to the size of the first, as the window may be resized."""

    def __init__(self, write: Callable[[Image], None], file: Output) -> None:
        self._write, self.file = write, file
        self.size: tuple[int, int] | None = None

    def add(self, rgb: NDArray[np.uint8], density: float = 1.0) -> None:
        self.size = self.size or _size_of(rgb, density)
        self._write(_image(rgb, self.size))


@contextmanager
def open_recording(path: str | os.PathLike[str], fps: float) -> Iterator[Recording]:
    """A GIF or an MP4, by the extension. The file appears when the block ends without an exception."""
    from game.formats.gif import gif_writer  # it needs Pillow, which is slow to import

    check_recording_path(path)
    is_gif = Path(path).suffix.lower() == ".gif"
    with atomic_write(path) as file, gif_writer(file, fps) if is_gif else mp4_writer(file, fps, path) as write:
        recording = Recording(write, file)
        yield recording
        if recording.size is None:
            raise InputError(f"{path}: not written, because the run ended before its first frame.")


def _size_of(rgb: NDArray[np.uint8], density: float) -> tuple[int, int]:
    return max(1, round(rgb.shape[1] / density)), max(1, round(rgb.shape[0] / density))


def _image(rgb: NDArray[np.uint8], size: tuple[int, int]) -> Image:
    from PIL import Image  # slow to import

    image = Image.fromarray(rgb)
    return image if image.size == size else image.resize(size)
