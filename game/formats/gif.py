"""Writes an animated GIF one frame at a time.

Pillow's own writer keeps every frame in memory, so here Pillow only chooses colours and compresses pixels.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image, ImageChops

# A GIF counts in centiseconds, and viewers play a delay of 0 or 1 as 10.
_SHORTEST_DELAY = 2
_LONGEST_DELAY = 0xFFFF
_TRANSPARENT = 255  # The last palette index means "as in the frame before".
_PALETTE_BYTES = 3 * 256
_PALETTE_SAMPLE_WIDTH = 480  # A palette is chosen from a copy of the frame that is at most this large.
_PALETTE_SAMPLE_HEIGHT = 270

# A pixel's error is its difference from the true colour, summed over red, green and blue.
_INVISIBLE_ERROR = 4  # An improvement this small is not worth storing.
_VISIBLE_ERROR = 40  # A pixel with a larger error looks like the wrong colour.

# Pieces of the GIF89a format.
_GRAPHIC_CONTROL_BLOCK = b"\x21\xf9\x04"
_END_OF_FILE = b";"
_LOOP_FOR_EVER = b"\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
_KEEP_FRAME_WITH_TRANSPARENCY = 0b101
_HAS_FULL_PALETTE = 0xF7  # The file's own palette is all black, and serves only frames in which nothing changes.


@contextmanager
def gif_writer(file: BinaryIO, fps: float) -> Iterator[Callable[[Image.Image], None]]:
    """Yield a function that adds an RGB frame to a GIF in `file`. All frames must have the same size."""
    timeline = _Timeline(file, fps)
    yield timeline.add
    timeline.finish()


class _Frame(NamedTuple):
    start: int  # centiseconds
    data: bytes


class _Timeline:
    """Chooses which frames to keep, and writes each with its delay.

    Start times are rounded, not delays, so that rounding errors do not add up.
    """

    def __init__(self, file: BinaryIO, fps: float) -> None:
        self._file = file
        self._fps = fps
        self._keep_every = math.ceil(fps * _SHORTEST_DELAY / 100)  # A GIF cannot play faster than 50 frames a second.
        self._frame_count = 0
        self._canvas = _Canvas()
        # The last two frames wait here. A delay depends on the next frame, and `finish` may drop the last one.
        self._waiting: list[_Frame] = []

    def add(self, image: Image.Image) -> None:
        """Add the next frame of the recording."""
        if self._frame_count == 0:
            screen = struct.pack("<HHBBB", *image.size, _HAS_FULL_PALETTE, 0, 0)
            self._file.write(b"GIF89a" + screen + bytes(_PALETTE_BYTES) + _LOOP_FOR_EVER)
        if self._frame_count % self._keep_every == 0:
            if len(self._waiting) == 2:
                self._write_oldest()
            self._waiting.append(_Frame(self._now(), self._canvas.paint(image)))
        self._frame_count += 1

    def finish(self) -> None:
        """Write the waiting frames and end the file. The last frame is dropped if its delay would be too short."""
        if len(self._waiting) == 2 and self._now() - self._waiting[-1].start < _SHORTEST_DELAY:
            self._waiting.pop()
        while self._waiting:
            self._write_oldest()
        self._file.write(_END_OF_FILE)

    def _now(self) -> int:
        """Return the time so far, to the nearest centisecond."""
        return math.floor(100 * self._frame_count / self._fps + 0.5)

    def _write_oldest(self) -> None:
        frame = self._waiting.pop(0)
        end = self._waiting[0].start if self._waiting else self._now()
        delay = min(max(end - frame.start, _SHORTEST_DELAY), _LONGEST_DELAY)
        control = struct.pack("<BHBB", _KEEP_FRAME_WITH_TRANSPARENCY, delay, _TRANSPARENT, 0)
        self._file.write(_GRAPHIC_CONTROL_BLOCK + control + frame.data)


class _Canvas:
    """Tracks the picture that a viewer has on screen, so that each frame stores only the pixels that improve it."""

    def __init__(self) -> None:
        self._shown: Image.Image | None = None
        self._palette: Image.Image | None = None
        # The palette is replaced when a frame exceeds either of these limits.
        self._mean_error_limit = 0.0
        self._wrong_fraction_limit = 0.0

    def paint(self, image: Image.Image) -> bytes:
        """Return the position, palette and compressed pixels of the next frame, as GIF data."""
        indexed, error = self._quantised(image)
        if self._shown is None:
            self._shown = indexed.convert("RGB")
            return _encode_frame(indexed, (0, 0))
        changed = Image.fromarray(_pixel_errors(image, self._shown) > error + _INVISIBLE_ERROR)
        self._shown.paste(indexed.convert("RGB"), mask=changed)
        indexed.paste(_TRANSPARENT, mask=ImageChops.invert(changed.convert("L")))
        box = changed.getbbox()
        if box is None:
            return _encode_frame(Image.new("P", (1, 1), _TRANSPARENT), (0, 0), with_palette=False)
        return _encode_frame(indexed.crop(box), box[:2])

    def _quantised(self, image: Image.Image) -> tuple[Image.Image, NDArray[np.int16]]:
        """Return the image in palette colours, and the error of each pixel.

        A palette is kept for as long as it fits the picture, because each new palette makes flat colours flicker.
        """
        if self._palette is not None:
            indexed = image.quantize(palette=self._palette, dither=Image.Dither.NONE)
            error = _pixel_errors(image, indexed)
            if error.mean() <= self._mean_error_limit and _wrong_fraction(error) <= self._wrong_fraction_limit:
                return indexed, error

        self._palette = _palette_for(image)
        indexed = image.quantize(palette=self._palette, dither=Image.Dither.NONE)
        error = _pixel_errors(image, indexed)
        # Later frames may be a little worse than this one. The added terms leave a margin even after a perfect fit.
        self._mean_error_limit = 1.25 * float(error.mean()) + 1.0
        self._wrong_fraction_limit = 1.5 * _wrong_fraction(error) + 0.0005
        return indexed, error


def _palette_for(image: Image.Image) -> Image.Image:
    """Choose 255 colours: half by median cut, which suits gradients, and half by an octree, which suits details."""
    sample_size = (min(image.width, _PALETTE_SAMPLE_WIDTH), min(image.height, _PALETTE_SAMPLE_HEIGHT))
    sample = image.resize(sample_size, Image.Resampling.NEAREST)
    colours: list[int] = []
    for count, method in ((128, Image.Quantize.MEDIANCUT), (127, Image.Quantize.FASTOCTREE)):
        channels = sample.quantize(count, method).getpalette() or []
        colours += channels[: 3 * count]
    palette = Image.new("P", (1, 1))
    palette.putpalette(colours)
    return palette


def _pixel_errors(wanted: Image.Image, shown: Image.Image) -> NDArray[np.int16]:
    red, green, blue = map(np.asarray, ImageChops.difference(wanted, shown.convert("RGB")).split())
    total: NDArray[np.int16] = red.astype(np.int16) + green + blue
    return total


def _wrong_fraction(errors: NDArray[np.int16]) -> float:
    """Return the fraction of pixels that look like the wrong colour."""
    return float((errors > _VISIBLE_ERROR).mean())


def _encode_frame(indexed: Image.Image, corner: tuple[int, int], with_palette: bool = True) -> bytes:
    palette = bytes(indexed.getpalette() or [])
    indexed.putpalette(palette.ljust(_PALETTE_BYTES, b"\0"))
    return b"".join(GifImagePlugin.getdata(indexed, corner, include_color_table=with_palette))
