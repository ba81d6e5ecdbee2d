"""Writes screenshots and recordings.

A frame is an array of bytes with shape (height, width, 3), top row first. Its `density` is the number of pixels per
window unit, which is above 1 on a high-DPI display. The frame is scaled down by that factor, so that the file has the
size that the user asked for.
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
    """Raise InputError now if `save_png` would refuse `path` later."""
    check_writable(path)
    if Path(path).suffix.lower() not in (".png", ""):  # /dev/stdout has no extension.
        raise InputError(f"{path}: a screenshot is a PNG. End its name with .png.")


def check_recording_path(path: str | os.PathLike[str]) -> None:
    """Raise InputError now if `open_recording` would refuse `path` later."""
    check_writable(path)
    extension = Path(path).suffix.lower()
    if extension not in (".gif", ".mp4"):
        raise InputError(f"{path}: a recording is a GIF or an MP4. End its name with .gif or .mp4.")
    if extension == ".mp4":
        find_ffmpeg(path)


def save_png(path: str | os.PathLike[str], rgb: NDArray[np.uint8], density: float = 1.0) -> None:
    """Save one frame as a PNG file. Raises InputError if it cannot be written."""
    check_screenshot_path(path)
    with atomic_write(path) as file:
        _to_image(rgb, _output_size(rgb, density)).save(file, "PNG")


class Recording:
    """An open video, which takes frames one at a time."""

    def __init__(self, write: Callable[[Image], None], file: Output) -> None:
        self._write = write
        self.file = file
        self.size: tuple[int, int] | None = None  # width and height, set by the first frame

    def add(self, rgb: NDArray[np.uint8], density: float = 1.0) -> None:
        """Add a frame. It is scaled to the size of the first frame, because the window may have been resized."""
        if self.size is None:
            self.size = _output_size(rgb, density)
        self._write(_to_image(rgb, self.size))


@contextmanager
def open_recording(path: str | os.PathLike[str], fps: float) -> Iterator[Recording]:
    """Open a GIF or an MP4, chosen by the extension. The file appears when the block ends without an exception."""
    from game.formats.gif import gif_writer  # it needs Pillow, which is slow to import

    check_recording_path(path)
    is_gif = Path(path).suffix.lower() == ".gif"
    with atomic_write(path) as file:
        writer = gif_writer(file, fps) if is_gif else mp4_writer(file, fps, path)
        with writer as write:
            recording = Recording(write, file)
            yield recording
            if recording.size is None:
                raise InputError(f"{path}: not written, because the run ended before its first frame.")


def _output_size(rgb: NDArray[np.uint8], density: float) -> tuple[int, int]:
    height, width = rgb.shape[:2]
    return max(1, round(width / density)), max(1, round(height / density))


def _to_image(rgb: NDArray[np.uint8], size: tuple[int, int]) -> Image:
    from PIL import Image  # slow to import

    image = Image.fromarray(rgb)
    return image if image.size == size else image.resize(size)
