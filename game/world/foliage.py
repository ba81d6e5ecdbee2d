"""Finding the grass and leaves in a level, so that they do not block the character or the camera.

Plants are usually modelled as cards: flat pieces whose texture is partly transparent. Fences, gratings and walls with
windows are often made in the same way, and must stay solid. Names, sizes and the texture's pattern tell them apart.
"""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Material, Primitive
from game.world.pieces import Pieces
from game.world.survey import spread_over_square

Flags: TypeAlias = NDArray[np.bool_]

PLANT_NAMES = re.compile(r"grass|lea[fv]|foliage|bush|shrub|fern|plant|flower|weed|reed|ivy|vine|frond|branch", re.I)
FENCE_NAMES = re.compile(r"fence|railing|grat(e|ing)|grill|lattice|trellis|chain.?link|cage|glass|window", re.I)

# Judging a piece by its shape.
LEAST_HOLES = 0.25  # the transparent fraction that a card must exceed
LARGE_CARD = 6.0  # square metres
LEAST_HOLES_IF_LARGE = 0.5
SMALLEST_FLOOR = 3.0  # square metres. A horizontal piece of this size is a floor, whatever its holes
HORIZONTAL_NORMAL_Y = 0.95
MANY_TRIANGLES = 20_000  # from this many, each triangle is sampled at FEW_SAMPLES points only
FEW_SAMPLES = 6

# Judging a piece by its texture.
REGION_STEPS = 32  # texture coordinates are rounded to 1/32, so that similar cards share one answer
MARGIN = 0.04  # the fraction that is ignored at each edge of a region
FINEST = 128  # a larger region is reduced to this many pixels each way
BLENDED_CUTOFF = 0.1  # the alpha at which a pixel of a blended material counts as opaque
BAND = 0.42  # the fraction of a region's height that counts as its top, or as its bottom

# Points spread evenly over a triangle, as barycentric weights. Two sorted numbers cut 0..1 into the three weights.
SAMPLES = np.diff(np.sort(spread_over_square(32, offset=0.3)), prepend=0.0, append=1.0)


class _Region(NamedTuple):
    """A rectangle of a texture, in texture coordinates."""

    low_u: float
    low_v: float
    high_u: float
    high_v: float


# The answers of `_shows_a_plant`. A level may have thousands of plants that share a few textures.
_known_regions: WeakKeyDictionary[Material, dict[_Region, bool]] = WeakKeyDictionary()


def holes_in(primitive: Primitive, samples: Floats) -> Floats:
    """Return the transparent fraction of each triangle, measured at the (n, 3) barycentric `samples`.

    The material's alpha mode is not enough, because some exporters mark every material as masked.
    """
    material = primitive.material
    if material.alpha_mode == "OPAQUE" or material.texture is None or primitive.uvs is None:
        return np.zeros(len(primitive.triangles))
    alpha = material.texture.pixels[..., 3]
    height, width = alpha.shape
    u, v = np.moveaxis(samples @ primitive.uvs[primitive.triangles], 2, 0)
    rows = np.floor(v * height).astype(np.int64) % height
    columns = np.floor(u * width).astype(np.int64) % width
    fractions: Floats = (alpha[rows, columns] < 255 * material.alpha_cutoff).mean(axis=1)
    return fractions


def split_off_cards(primitive: Primitive, node_name: str) -> list[tuple[Primitive, bool]]:
    """Split a primitive into its plant cards and the rest. Each part is paired with True if it is the cards."""
    is_card = _plant_triangles(primitive, f"{node_name} {primitive.material.name}")
    if is_card is None or not is_card.any():
        return [(primitive, False)]
    if is_card.all():
        return [(primitive, True)]
    rest = replace(primitive, triangles=primitive.triangles[~is_card])
    cards = replace(primitive, triangles=primitive.triangles[is_card])
    return [(rest, False), (cards, True)]


def _plant_triangles(primitive: Primitive, names: str) -> Flags | None:
    """Return a flag for each triangle that is part of a plant card, or None if there can be none."""
    if primitive.material.alpha_mode == "OPAQUE" or primitive.uvs is None or FENCE_NAMES.search(names):
        return None
    samples = SAMPLES if len(primitive.triangles) < MANY_TRIANGLES else SAMPLES[:FEW_SAMPLES]
    holes = holes_in(primitive, samples)
    if not holes.any():
        return None
    pieces = Pieces([primitive])
    is_card = _card_shaped(pieces, holes)
    if not PLANT_NAMES.search(names):
        regions = _texture_regions(primitive.uvs[primitive.triangles], pieces)[is_card]
        known = _known_regions.setdefault(primitive.material, {})
        answers = []
        for region in map(_Region._make, regions.tolist()):
            if region not in known:
                known[region] = _shows_a_plant(primitive.material, region)
            answers.append(known[region])
        is_card[is_card] = answers
    by_triangle: Flags = is_card[pieces.of_triangle]
    return by_triangle


def _card_shaped(pieces: Pieces, holes: Floats) -> Flags:
    """Return a flag for each piece that has enough holes to be a card, and is not a floor."""
    areas = np.maximum(pieces.areas, 1e-12)  # a piece with no area would divide by zero
    transparent_fraction = pieces.total(holes * pieces.triangle_areas) / areas
    is_horizontal = abs(pieces.normals[1]) > HORIZONTAL_NORMAL_Y
    horizontal_fraction = pieces.total(is_horizontal * pieces.triangle_areas) / areas
    has_holes = transparent_fraction > np.where(areas > LARGE_CARD, LEAST_HOLES_IF_LARGE, LEAST_HOLES)
    is_floor = (horizontal_fraction >= 0.9) & (areas >= SMALLEST_FLOOR)
    return has_holes & ~is_floor


def _texture_regions(corner_uvs: Floats, pieces: Pieces) -> Floats:
    """Return the part of the texture that each piece shows, as rows with the fields of _Region."""
    lows = np.full((len(pieces.areas), 2), np.inf)
    highs = np.full((len(pieces.areas), 2), -np.inf)
    np.minimum.at(lows, pieces.of_triangle, corner_uvs.min(axis=1))
    np.maximum.at(highs, pieces.of_triangle, corner_uvs.max(axis=1))
    regions: Floats = (np.hstack([lows, highs]) * REGION_STEPS).round() / REGION_STEPS
    return regions


def _shows_a_plant(material: Material, region: _Region) -> bool:
    """Judge a region of a texture. A fence is connected from side to side at both top and bottom. A plant is not."""
    assert material.texture
    pixels = _crop(material.texture.pixels, region.low_v, region.high_v, axis=0)
    pixels = _crop(pixels, region.low_u, region.high_u, axis=1)
    cutoff = material.alpha_cutoff if material.alpha_mode == "MASK" else BLENDED_CUTOFF
    opaque = pixels[..., 3] >= 255 * cutoff
    if not opaque.any():
        return False  # a pane of glass, or an invisible wall
    # The square root roughly converts the material's linear colour to the texture's sRGB.
    red, green, blue = pixels[opaque][:, :3].mean(axis=0) * np.sqrt(np.abs(material.colour[:3]))
    is_green = green > 1.05 * red and green > 1.2 * blue
    for axis, size in enumerate(opaque.shape):
        block = math.ceil(size / FINEST)
        opaque = np.logical_or.reduceat(opaque, np.arange(0, size, block), axis=axis)
    is_joined_across = _is_joined_across(opaque)
    is_joined_down = _is_joined_across(opaque.T)
    if is_green:  # only a mesh that is joined in both directions outweighs the colour
        return not (is_joined_across and is_joined_down)
    second_quarter = opaque[len(opaque) // 4 : len(opaque) // 2]
    has_a_rail = second_quarter.all(axis=1).any() and not opaque[-1].all()
    has_bars = is_joined_down and opaque.mean() > 0.15
    return not (is_joined_across or has_a_rail or has_bars)


def _crop(pixels: NDArray[np.uint8], low: float, high: float, axis: int) -> NDArray[np.uint8]:
    """Keep the texture coordinates from `low` to `high` along one axis, less a margin. The texture repeats."""
    size = pixels.shape[axis]
    span = min(high - low, 1.0)
    margin = MARGIN * span
    first = int((low + margin) * size) % size
    count = max(round((span - 2 * margin) * size), 1)
    cropped: NDArray[np.uint8] = pixels.take((first + np.arange(count)) % size, axis=axis)
    return cropped


def _is_joined_across(opaque: Flags) -> bool:
    """Whether opaque pixels join the left edge to the right edge, both near the top and near the bottom."""
    band = max(1, round(len(opaque) * BAND))
    return _has_path_across(opaque[:band]) and _has_path_across(opaque[-band:])


def _has_path_across(opaque: Flags) -> bool:
    """Whether a flood fill from the left edge reaches the right edge.

    For speed, the image is one large integer with a bit for each pixel, column after column. A shift by 1 then moves
    every pixel up or down, and a shift by `stride` moves every pixel left or right.
    """
    rows, columns = opaque.shape
    stride = rows + 1  # a zero bit separates each column from the next
    padded = np.pad(opaque.T, ((0, 0), (0, 1)))
    image = int.from_bytes(np.packbits(padded, bitorder="little").tobytes(), "little")
    first_column = (1 << rows) - 1
    reached = image & first_column
    previous = 0
    while reached != previous:
        previous = reached
        taller = reached | (reached << 1) | (reached >> 1)
        wider = taller | (taller << stride) | (taller >> stride)
        reached = wider & image
    last_column = reached >> (stride * (columns - 1))
    return bool(last_column)
