"""Tiling pictures, painted from seeded noise. Each is a colour and a height, and the height is lit from above."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from PIL import Image, ImageDraw

from game.formats.gltf.model import Floats, Texture

SAND = np.array([0.93, 0.80, 0.61])
TEAL, TERRACOTTA, GOLD = (44, 148, 146), (196, 92, 58), (244, 196, 88)


def masonry() -> Texture:
    return _laid(np.random.default_rng(1), [0, 72, 128, 200, 264, 320, 392, 448, 512], (3, 5), SAND)


def paving() -> Texture:
    return _laid(np.random.default_rng(2), [0, 112, 200, 320, 416, 512], (4, 6), np.array([0.92, 0.82, 0.66]))


def rock() -> Texture:
    rng = np.random.default_rng(3)
    strata = _blur(rng.normal(size=(256, 256)), 2.0, 30.0)
    height = 0.5 * _noise(rng, 256, 7) + 0.08 * _noise(rng, 256, 1.5)
    tone = 1.0 + 0.018 * strata / strata.std() + 0.022 * _noise(rng, 256, 14)
    return _lit(SAND * 1.03 * tone[..., None], height * 0.5)


def frieze() -> Texture:
    """Interlocking rings between two rows of teeth, carved and then painted."""
    picture = Image.new("RGB", (1024, 512), TEAL)
    pen, stone = ImageDraw.Draw(picture), (238, 208, 160)
    for left in range(0, 1024, 512):
        pen.ellipse((left + 126, 126, left + 386, 386), fill=TERRACOTTA, outline=stone, width=26)
        pen.ellipse((left + 56, 196, left + 456, 316), outline=GOLD, width=20)
        pen.regular_polygon((left + 256, 256, 34), 8, fill=GOLD)
    for middle in (0, 512, 1024):
        pen.polygon([(middle, 150), (middle + 44, 256), (middle, 362), (middle - 44, 256)], fill=stone)
    for edge, way in ((0, 1), (512, -1)):
        pen.line((0, edge + way * 50, 1024, edge + way * 50), fill=stone, width=104)
        for left in range(0, 1024, 64):
            base, tip = edge + way * 28, edge + way * 82
            pen.polygon([(left + 4, base), (left + 60, base), (left + 32, tip)], fill=TERRACOTTA)
    paint = np.asarray(picture.reduce(4)) / 255.0
    worn = np.clip(_noise(np.random.default_rng(4), 256, 3)[:128] * 0.25 - 0.1, 0.04, 0.6)[..., None]
    return _lit(paint * (1 - worn) + SAND * worn, _blur(paint[..., 0], 1.0, 1.0) * 2.2)


def mosaic() -> Texture:
    rng = np.random.default_rng(5)
    row, column = np.indices((256, 256))
    diamond = np.abs(row // 8 - 15.5) + np.abs(column // 8 - 15.5)
    glazes = np.array([GOLD, TERRACOTTA, (240, 226, 192), TEAL, (30, 112, 124), TEAL, (240, 226, 192), TEAL]) / 255
    colour = glazes[np.digitize(np.minimum(diamond, 32 - diamond), [3, 5, 6, 10, 12, 15, 17])]
    colour = colour * rng.uniform(0.9, 1.08, (32, 32, 1))[row // 8, column // 8]
    grout = ((row % 8 == 0) | (column % 8 == 0))[..., None]
    return _lit(np.where(grout, colour * 0.6 + SAND * 0.25, colour), np.zeros((256, 256)))


def _laid(rng: np.random.Generator, courses: list[int], per_course: tuple[int, int], colour: Floats) -> Texture:
    """Courses of stones with worn edges, each stone of its own shade."""
    size = courses[-1]
    row, column = np.indices((size, size))
    inset, tint = np.zeros((size, size)), np.zeros((size, size, 3))
    for top, bottom in pairwise(courses):
        widths = rng.uniform(0.65, 1.35, rng.integers(*per_course))
        joints = np.concatenate([[0.0], np.cumsum(widths) / widths.sum() * size])
        along, down = (column[top:bottom] + rng.integers(size)) % size, row[top:bottom]
        stone = np.digitize(along, joints) - 1
        across, up = np.minimum(along - joints[stone], joints[stone + 1] - along), np.minimum(down - top, bottom - down)
        inset[top:bottom] = -3.0 * np.log(np.exp(-across / 3.0) + np.exp(-up / 3.0))  # a minimum with round corners
        shades = rng.uniform(0.91, 1.05, (len(widths), 1)) + rng.normal(size=(len(widths), 1)) * [0.0, 0.014, 0.026]
        tint[top:bottom] = shades[stone]
    inset -= np.clip(_noise(rng, size, 5) - 0.7, 0.0, None) * 3.0 + 0.4 * _noise(rng, size, 2)
    face = np.clip(inset / 1.8, 0.0, 1.0)[..., None]
    height = 2.0 * np.sqrt(np.clip(inset / 7.0, 0.0, 1.0)) + 0.3 * _noise(rng, size, 7) + 0.03 * _noise(rng, size, 1.3)
    stones = colour * tint * (1.0 + 0.018 * _noise(rng, size, 12))[..., None]
    return _lit(stones * face + colour * [0.66, 0.6, 0.54] * (1 - face), _blur(height, 0.8, 0.8))


def _lit(colour: Floats, height: Floats) -> Texture:
    slope = height - np.roll(height, 1, axis=0) + 0.5 * (height - np.roll(height, 1, axis=1))
    shaded = np.clip(colour * (1.0 + 0.3 * slope)[..., None], 0.0, 1.0)
    return Texture(np.rint(np.dstack([shaded, np.ones_like(height)]) * 255).astype(np.uint8))


def _noise(rng: np.random.Generator, size: int, grain: float) -> Floats:
    smooth = _blur(rng.normal(size=(size, size)), grain, grain)
    unit: Floats = smooth / smooth.std()
    return unit


def _blur(values: Floats, down: float, across: float) -> Floats:
    """A Gaussian blur that wraps round the edges, so the result still tiles."""
    rows, columns = np.fft.fftfreq(values.shape[0])[:, None] * down, np.fft.fftfreq(values.shape[1]) * across
    return np.fft.ifft2(np.fft.fft2(values) * np.exp(-2 * np.pi**2 * (rows**2 + columns**2))).real
