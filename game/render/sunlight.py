"""Finding the scenery's triangles that are entirely in sunlight or entirely in shade.

Their pixels need not read the shadow map, which saves much time on a software renderer.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Indices

# A triangle's exposure is one of these.
IN_SHADE = 0
IN_SUN = 1
PARTLY_LIT = 2
EXPOSURE_COUNT = 3

MAX_DEPTH = 0xFFFF  # the shadow map holds 16-bit depths
COARSE_SPACING = 40.0  # texels between samples. A quick first round finds most of the partly lit triangles
FINE_SPACING = 3.0
MARGIN = 2.0  # texels by which a triangle is enlarged, because a shadow's edge is blurred
MAX_STEPS = 256  # along an edge. A triangle that would need more samples is assumed to be partly lit
STEP_RATIO = 1.3  # step counts are rounded up to powers of this, so that many triangles can be sampled together
SAMPLES_PER_BATCH = 100_000  # limits the memory used


def exposures(corners: Floats, depths: NDArray[np.uint16]) -> Indices:
    """Return the exposure of each triangle, found by sampling the square shadow map `depths` at points across it.

    The triangles must face the sun. `corners` is indexed [coordinate, corner, triangle], with x and y in texels and z
    in the units of `depths`. A point outside the map uses the nearest texel.
    """
    outward = corners - corners.mean(axis=1, keepdims=True)
    corners = corners + outward * (MARGIN / np.maximum(np.hypot(outward[0], outward[1]), MARGIN / 2))
    flat = corners[:2]
    edge_x, edge_y = flat - np.roll(flat, 1, axis=1)
    longest_edges = np.hypot(edge_x, edge_y).max(axis=0)
    is_outside_map = ((flat.max(axis=1) < 0) | (flat.min(axis=1) > len(depths))).any(axis=0)
    longest_edges[is_outside_map] = 0.0  # a few samples are enough there

    result = np.where(longest_edges > MAX_STEPS * FINE_SPACING, PARTLY_LIT, IN_SUN)
    for spacing in (COARSE_SPACING, FINE_SPACING):
        exponents = np.ceil(np.log(np.maximum(longest_edges / spacing, 2.0)) / np.log(STEP_RATIO))
        step_counts = np.ceil(STEP_RATIO**exponents).astype(np.int64)
        is_undecided = result != PARTLY_LIT
        for step_count in np.bincount(step_counts[is_undecided]).nonzero()[0]:
            weights = _barycentric_grid(int(step_count))
            triangles = (is_undecided & (step_counts == step_count)).nonzero()[0]
            batch_size = 1 + SAMPLES_PER_BATCH // len(weights)
            for start in range(0, len(triangles), batch_size):
                batch = triangles[start : start + batch_size]
                result[batch] = _exposures_at(weights @ corners.take(batch, axis=2), depths)
    return result


def _exposures_at(points: Floats, depths: NDArray[np.uint16]) -> Indices:
    """`points` is indexed [coordinate, sample, triangle], and is overwritten to save memory."""
    size = len(depths)
    x, y, z = points
    column = np.clip(x, 0, size - 1, out=x).astype(np.int32)
    row = np.clip(y, 0, size - 1, out=y).astype(np.int32)
    is_lit = np.minimum(z, MAX_DEPTH, out=z) <= depths.take(row * size + column)
    result = np.full(is_lit.shape[1], IN_SHADE)
    result[is_lit.any(axis=0)] = PARTLY_LIT
    result[is_lit.all(axis=0)] = IN_SUN
    return result


def _barycentric_grid(steps: int) -> Floats:
    """Points spread evenly over a triangle, `steps` intervals to an edge. Each is a row of three corner weights."""
    first, second = np.triu_indices(steps + 1)
    return (np.column_stack([first, second - first, steps - second]) / steps).astype(np.float32)
