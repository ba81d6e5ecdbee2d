"""Telling cards of grass and leaves, which stop nothing, from fences, gratings and walls with holes in them."""

from __future__ import annotations

import re
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Material, Primitive
from game.world.pieces import Pieces

PLANT_NAMES = re.compile(r"grass|lea[fv]|foliage|bush|shrub|fern|plant|flower|weed|reed|ivy|vine|frond|branch", re.I)
FENCE_NAMES = re.compile(r"fence|railing|grat(e|ing)|grill|lattice|trellis|chain.?link|cage|glass|window", re.I)
LEAST_HOLES = 0.25  # the share of a card that is cut away
DENSE_CARD, SMALLEST_FLOOR = 6.0, 3.0  # square metres. Anything larger that is mostly there, or level, is built
FINEST = 128  # pixels each way in which a picture is judged
SCATTER = (0.3 + np.arange(32)[:, None] * (0.754878, 0.569840)) % 1  # evenly over a square
SAMPLES = np.diff(np.sort(SCATTER), prepend=0.0, append=1.0)  # and so over a triangle, as weights of its corners
_judged: WeakKeyDictionary[Material, dict[tuple[float, ...], bool]] = WeakKeyDictionary()  # plants come in thousands


def holes_in(primitive: Primitive, samples: Floats) -> Floats:
    """How much of each triangle is see-through. The material alone can't say: exporters mark whole levels as masked."""
    material = primitive.material
    if material.alpha_mode == "OPAQUE" or material.texture is None or primitive.uvs is None:
        return np.zeros(len(primitive.triangles))
    alpha = material.texture.pixels[..., 3]
    u, v = np.moveaxis(samples @ primitive.uvs[primitive.triangles], 2, 0)
    rows, columns = (np.floor(at * size).astype(np.int64) % size for at, size in zip((v, u), alpha.shape, strict=True))
    shares: Floats = (alpha[rows, columns] < 255 * material.alpha_cutoff).mean(axis=1)
    return shares


def split_off_cards(primitive: Primitive, node_name: str) -> list[tuple[Primitive, bool]]:
    """The primitive in one or two parts, each with whether it is cards."""
    is_card = _cards_in(primitive, f"{node_name} {primitive.material.name}")
    if is_card is None or is_card.all() or not is_card.any():
        return [(primitive, is_card is not None and bool(is_card.any()))]
    return [(replace(primitive, triangles=primitive.triangles[is_card == each]), each) for each in (False, True)]


def _cards_in(primitive: Primitive, names: str) -> NDArray[np.bool_] | None:
    if primitive.material.alpha_mode == "OPAQUE" or primitive.uvs is None or FENCE_NAMES.search(names):
        return None
    holes = holes_in(primitive, SAMPLES[: 32 if len(primitive.triangles) < 20_000 else 6])
    if not holes.any():
        return None
    pieces = Pieces([primitive])
    areas, total = pieces.triangle_areas, np.maximum(pieces.areas, 1e-12)
    cut_away, level = pieces.total(holes * areas) / total, pieces.total((abs(pieces.normals[1]) > 0.95) * areas) / total
    is_card = (cut_away > np.where(total > DENSE_CARD, 0.5, LEAST_HOLES)) & ((level < 0.9) | (total < SMALLEST_FLOOR))
    if not PLANT_NAMES.search(names):
        uvs = primitive.uvs[primitive.triangles]
        lows, highs = np.full((len(total), 2), np.inf), np.full((len(total), 2), -np.inf)
        np.minimum.at(lows, pieces.of_triangle, uvs.min(axis=1))
        np.maximum.at(highs, pieces.of_triangle, uvs.max(axis=1))
        frames = (np.hstack([lows, highs])[is_card] * 32).round() / 32
        judged = _judged.setdefault(primitive.material, {})
        for frame in set(map(tuple, frames.tolist())) - judged.keys():
            judged[frame] = _shows_a_plant(primitive.material, frame)
        is_card[is_card] = [judged[tuple(frame)] for frame in frames.tolist()]
    found: NDArray[np.bool_] = is_card[pieces.of_triangle]
    return found


def _shows_a_plant(material: Material, frame: tuple[float, ...]) -> bool:
    """A fence holds together from side to side, at the top and at the bottom. A plant frays."""
    assert material.texture
    pixels = material.texture.pixels
    for axis, (low, high) in enumerate((frame[1::2], frame[::2])):
        size, margin = pixels.shape[axis], 0.04 * min(high - low, 1.0)
        first, count = int((low + margin) * size), round((min(high - low, 1.0) - 2 * margin) * size)
        pixels = pixels.take((first % size + np.arange(max(count, 1))) % size, axis=axis)
    there = pixels[..., 3] >= 255 * (material.alpha_cutoff if material.alpha_mode == "MASK" else 0.1)
    if not there.any():
        return False  # a pane, or an unseen wall
    red, green, blue = pixels[there][:, :3].mean(axis=0) * np.sqrt(np.abs(material.colour[:3]))
    is_green = green > 1.05 * red and green > 1.2 * blue
    for axis, size in enumerate(there.shape):
        there = np.logical_or.reduceat(there, np.arange(0, size, -(-size // FINEST)), axis=axis)
    across, down = (_holds_together(each) for each in (there, there.T))
    if is_green:
        return not (across and down)
    has_a_rail = there[len(there) // 4 : len(there) // 2].all(axis=1).any() and not there[-1].all()
    return not (across or has_a_rail or (down and there.mean() > 0.15))


def _holds_together(there: NDArray[np.bool_]) -> bool:
    band = max(1, round(len(there) * 0.42))
    return _is_crossed(there[:band]) and _is_crossed(there[-band:])


def _is_crossed(there: NDArray[np.bool_]) -> bool:
    """Whether a path leads from the left edge to the right. The picture is one integer, with a bit for each pixel."""
    rows, columns = there.shape
    stride = rows + 1  # a blank bit between columns
    picture = int.from_bytes(np.packbits(np.pad(there.T, ((0, 0), (0, 1))), bitorder="little").tobytes(), "little")
    reached, before = picture & ((1 << rows) - 1), 0
    while reached != before:
        before, wider = reached, reached | reached << 1 | reached >> 1
        reached = (wider | wider << stride | wider >> stride) & picture
    return bool(reached >> stride * (columns - 1))
