"""Animated GIFs, written a frame at a time.

Pillow's own writer keeps every frame in memory, so here Pillow only chooses colours and compresses pixels.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image, ImageChops

# A GIF counts in centiseconds, and viewers play a delay of 0 or 1 as 10.
_SHORTEST_DELAY = 2
_LONGEST_DELAY = 0xFFFF
_TRANSPARENT = 255  # The last palette index means "as in the frame before".
_UNSEEN_ERROR = 4  # A difference, summed over red, green and blue, that is not worth storing.
_PLAIN_ERROR = 40  # One that shows as the wrong colour.
_LOOP_FOR_EVER = b"\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
_KEEP_FRAME_WITH_TRANSPARENCY = 0b101
_HAS_FULL_PALETTE = 0xF7  # The file's own palette is all black, and serves only frames in which nothing changes.


@contextmanager
def gif_writer(file: BinaryIO, fps: float) -> Iterator[Callable[[Image.Image], None]]:
    """Gives a function that adds an RGB frame. All frames have one size."""
    timeline = _Timeline(file, fps)
    yield timeline.add
    timeline.finish()


class _Timeline:
    """Chooses the frames to keep and their delays. Rounding each start, not each delay, keeps the total true."""

    def __init__(self, file: BinaryIO, fps: float) -> None:
        self._file = file
        self._fps = fps
        self._keep_every = math.ceil(fps * _SHORTEST_DELAY / 100)
        self._count = 0
        self._canvas = _Canvas()
        self._waiting: list[tuple[int, bytes]] = []  # The start and the data of frames whose delay is still open.

    def add(self, image: Image.Image) -> None:
        if self._count == 0:
            screen = struct.pack("<HHBBB", *image.size, _HAS_FULL_PALETTE, 0, 0)
            self._file.write(b"GIF89a" + screen + bytes(3 * 256) + _LOOP_FOR_EVER)
        if self._count % self._keep_every == 0:
            if len(self._waiting) == 2:
                self._write_oldest()
            self._waiting.append((self._now(), self._canvas.paint(image)))
        self._count += 1

    def finish(self) -> None:
        if len(self._waiting) == 2 and self._now() - self._waiting[1][0] < _SHORTEST_DELAY:
            self._waiting.pop()
        while self._waiting:
            self._write_oldest()
        self._file.write(b";")

    def _now(self) -> int:
        return math.floor(100 * self._count / self._fps + 0.5)

    def _write_oldest(self) -> None:
        start, data = self._waiting.pop(0)
        end = self._waiting[0][0] if self._waiting else self._now()
        delay = min(max(end - start, _SHORTEST_DELAY), _LONGEST_DELAY)
        control = struct.pack("<BHBB", _KEEP_FRAME_WITH_TRANSPARENCY, delay, _TRANSPARENT, 0)
        self._file.write(b"\x21\xf9\x04" + control + data)


class _Canvas:
    """What a viewer has on screen, so that a frame need only hold the pixels that improve on it."""

    def __init__(self) -> None:
        self._shown: Image.Image | None = None
        self._palette: Image.Image | None = None
        self._tolerated = (0.0, 0.0)

    def paint(self, image: Image.Image) -> bytes:
        """The position, palette and compressed pixels of the next frame."""
        indexed, error = self._quantised(image)
        if self._shown is None:
            self._shown = indexed.convert("RGB")
            return _encoded(indexed, (0, 0))
        changed = Image.fromarray(_error(image, self._shown) > error + _UNSEEN_ERROR)
        self._shown.paste(indexed.convert("RGB"), mask=changed)
        indexed.paste(_TRANSPARENT, mask=ImageChops.invert(changed.convert("L")))
        box = changed.getbbox()
        if box is None:
            return _encoded(Image.new("P", (1, 1), _TRANSPARENT), (0, 0), with_palette=False)
        return _encoded(indexed.crop(box), box[:2])

    def _quantised(self, image: Image.Image) -> tuple[Image.Image, NDArray[np.int16]]:
        """A palette stays for as long as it suits the picture, because each new one makes flat colours flicker."""
        if self._palette is not None:
            indexed = image.quantize(palette=self._palette, dither=Image.Dither.NONE)
            error = _error(image, indexed)
            if error.mean() <= self._tolerated[0] and (error > _PLAIN_ERROR).mean() <= self._tolerated[1]:
                return indexed, error
        self._palette = _palette_for(image)
        indexed = image.quantize(palette=self._palette, dither=Image.Dither.NONE)
        error = _error(image, indexed)
        self._tolerated = (1.25 * float(error.mean()) + 1.0, 1.5 * float((error > _PLAIN_ERROR).mean()) + 0.0005)
        return indexed, error


def _palette_for(image: Image.Image) -> Image.Image:
    """Median cut serves wide gradients such as the sky; an octree serves small bright things. Take half from each."""
    sample = image.resize((min(image.width, 480), min(image.height, 270)), Image.Resampling.NEAREST)
    colours: list[int] = []
    for count, method in ((128, Image.Quantize.MEDIANCUT), (127, Image.Quantize.FASTOCTREE)):
        colours += (sample.quantize(count, method).getpalette() or [])[: 3 * count]
    palette = Image.new("P", (1, 1))
    palette.putpalette(colours)
    return palette


def _error(wanted: Image.Image, shown: Image.Image) -> NDArray[np.int16]:
    red, green, blue = map(np.asarray, ImageChops.difference(wanted, shown.convert("RGB")).split())
    total: NDArray[np.int16] = red.astype(np.int16) + green + blue
    return total


def _encoded(indexed: Image.Image, corner: tuple[int, int], with_palette: bool = True) -> bytes:
    indexed.putpalette(bytes(indexed.getpalette() or []).ljust(3 * 256, b"\0"))
    return b"".join(GifImagePlugin.getdata(indexed, corner, include_color_table=with_palette))
