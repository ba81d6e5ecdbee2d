"""The scenery's triangles in small clusters, each alike enough to be kept or left out as one."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.sight import SLACK, Sight, boxes_of

CELL = 4.0  # metres
MOST = 12_000  # in a level that would have more, the cells are larger
LEANING = 0.5  # of a unit normal along an axis. It sorts normals into 26 directions
BOX, LEAN, SPREAD, SAG = slice(0, 7), slice(7, 10), slice(10, 13), 13  # the rows of the table


def cluster(corners: Floats, kinds: Indices) -> tuple[Indices, Indices, Floats]:
    """An order for the triangles, where in it each cluster starts, and a table with a column for each cluster.

    `corners` is (3, 3, n) as in Soup. The triangles of a cluster are of one kind, near each other, of like size, and
    face roughly one way.
    """
    lows, highs = corners.min(axis=1), corners.max(axis=1)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0], axis=0)
    normals /= np.maximum(np.sqrt((normals * normals).sum(axis=0)), 1e-30)
    facing = np.array([1, 3, 9]) @ ((normals > LEANING).astype(np.int64) - (normals < -LEANING)) + 13
    sizes, cell = (highs - lows).max(axis=0, initial=0.0), CELL
    while True:
        doublings = np.minimum(np.ceil(np.log2(np.maximum(sizes / cell, 1.0))), 15).astype(np.int64)
        x, y, z = np.floor((lows + highs) / (2 * cell * 2.0**doublings) + 0.37).astype(np.int64) & 0xFFF
        keys = ((kinds * 27 + facing) * 16 + doublings << 36) + (x << 24) + (z << 12) + y
        order = keys.argsort(kind="stable")  # the file's order keeps shared vertices in the driver's cache
        starts = np.diff(keys[order], prepend=-1).nonzero()[0]
        if len(starts) <= MOST or cell > 1000.0:
            break
        cell *= 1.5

    def least(values: Floats) -> Floats:
        return np.minimum.reduceat(values.take(order, axis=-1), starts, axis=-1)

    boxes = boxes_of(least(lows), -least(-highs))
    centres = np.empty_like(lows)
    centres[:, order] = boxes[:3].repeat(np.diff(starts, append=len(order)), axis=1)
    low, high = least(normals), -least(-normals)
    sag = least((normals * (corners[:, 0] - centres)).sum(axis=0)) - 0.01 - SLACK
    return order, starts, np.vstack([boxes, (high + low) / 2, (high - low) / 2 + 1e-3, sag]).astype(np.float32)


def in_sight(table: Floats, sight: Sight) -> tuple[Indices, Floats]:
    """The clusters that may be seen, and their squared distances."""
    picks = sight.frames(table[BOX])
    framed = table.take(picks, axis=1)
    to_eye = np.array(sight.eye, np.float32)[:, None] - framed[:3]
    reach = np.abs(to_eye)
    # A triangle shows its front if normal·to_eye > normal·(corner - centre). This is the most that the left side can
    # be, for normals within SPREAD of LEAN, against the least that the right side is.
    may_face = (framed[LEAN] * to_eye + framed[SPREAD] * reach).sum(axis=0) > framed[SAG]
    kept = may_face.nonzero()[0]
    kept = kept[sight.is_clear_to(framed[BOX].take(kept, axis=1))]
    gaps = np.maximum((reach - framed[3:6]).take(kept, axis=1), 0.0)
    return picks[kept], (gaps * gaps).sum(axis=0)
