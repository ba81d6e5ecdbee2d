"""Which triangles of the scenery lie wholly in the sun or wholly out of it. Their pixels need no shadow look-up."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Indices

SHADE, SUN, DAPPLED = range(3)
SPACINGS = (40.0, 3.0)  # texels between samples. A coarse look settles most of the dappled ones
MARGIN = 2.0  # texels beyond the corners, since a shadow's edge is blurred
MOST_STEPS = 256  # along an edge. A triangle that needs more is left to the look-up
SAMPLES_AT_ONCE = 100_000


def exposures(corners: Floats, depths: NDArray[np.uint16]) -> Indices:
    """SHADE, SUN or DAPPLED for triangles that face the sun. `corners` is (3, 3, n) as in Soup, in the map's units:
    x and y in texels, and z as `depths` has it. What is off the map is lit as its edge is."""
    outward = corners - corners.mean(axis=1, keepdims=True)
    corners = corners + outward * (MARGIN / np.maximum(np.hypot(outward[0], outward[1]), MARGIN / 2))
    longest = np.hypot(*(corners[:2] - np.roll(corners[:2], 1, axis=1))).max(axis=0)
    is_off_the_map = ((corners[:2].max(axis=1) < 0) | (corners[:2].min(axis=1) > len(depths))).any(axis=0)
    longest[is_off_the_map] = 0.0
    found = np.where(longest > MOST_STEPS * SPACINGS[-1], DAPPLED, SUN)
    for spacing in SPACINGS:
        steps = np.ceil(1.3 ** np.ceil(np.log(np.maximum(longest / spacing, 2.0)) / np.log(1.3))).astype(np.int64)
        steps[found == DAPPLED] = 0
        for count in np.bincount(steps)[1:].nonzero()[0] + 1:
            weights, picks = _lattice(int(count)), (steps == count).nonzero()[0]
            at_once = 1 + SAMPLES_AT_ONCE // len(weights)
            for some in np.split(picks, range(at_once, len(picks), at_once)):
                x, y, z = weights @ corners.take(some, axis=2)
                column, row = (np.clip(each, 0, len(depths) - 1, out=each).astype(np.int32) for each in (x, y))
                is_lit = np.minimum(z, 0xFFFF, out=z) <= depths.take(row * len(depths) + column)
                found[some] = np.where(is_lit.all(axis=0), SUN, np.where(is_lit.any(axis=0), DAPPLED, SHADE))
    return found


def _lattice(steps: int) -> Floats:
    """Points spread evenly over a triangle, as the weights of its corners."""
    first, second = np.triu_indices(steps + 1)
    return (np.column_stack([first, second - first, steps - second]) / steps).astype(np.float32)
