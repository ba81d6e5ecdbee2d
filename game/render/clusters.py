"""Grouping the scenery's triangles into small clusters, each of which is culled or drawn as a whole.

The triangles of a cluster are near each other, have similar sizes, and face roughly the same way. So one box bounds
their positions, and another bounds their normals, which allows back-face culling of the whole cluster.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.batching import lengths_of, scaled_normals
from game.render.boxes import CENTRE, HALF_SIZE, boxes_between
from game.render.sight import Culler
from game.render.viewpoint import CAMERA_MARGIN

CELL_SIZE = 4.0  # metres. A cluster's triangles have their centres in one cell of a grid
CELL_GROWTH = 1.5  # the factor by which cells are enlarged while there are more than MAX_CLUSTERS
MAX_CELL_SIZE = 1000.0  # metres
MAX_CLUSTERS = 12_000
GRID_SHIFT = 0.37  # cells. It keeps the grid's boundaries away from the round coordinates where walls usually stand
SIZE_CLASSES = 16  # a triangle that is larger than a cell uses a grid with cells 2, 4, 8... times as large
DIRECTION_THRESHOLD = 0.5  # each component of a normal counts as -1, 0 or 1, according to whether it exceeds this
DIRECTION_CLASSES = 27
NORMAL_PADDING = 1e-3  # these two allow for rounding errors
PLANE_PADDING = 0.01  # metres
TINY_LENGTH = 1e-30  # avoids a division by zero for a triangle with no area

# The cluster table has a column for each cluster, and these rows.
BOX = slice(0, 7)  # as boxes.py describes
MIDDLE_NORMAL = slice(7, 10)  # every normal is within NORMAL_SPREAD of this, component by component
NORMAL_SPREAD = slice(10, 13)
LEAST_PLANE_OFFSET = 13  # the least normal·(corner - centre) of any triangle, less the camera's margin


class Clusters(NamedTuple):
    """The result of clustering."""

    order: Indices  # the triangles' indices, cluster by cluster
    starts: Indices  # where in `order` each cluster begins
    table: Floats


def make_clusters(corners: Floats, kinds: Indices) -> Clusters:
    """Cluster the triangles whose `corners` come from TriangleSoup.corners. Different `kinds` are never mixed."""
    lows = corners.min(axis=1)
    highs = corners.max(axis=1)
    normals = scaled_normals(corners)
    normals /= np.maximum(lengths_of(normals), TINY_LENGTH)
    order, starts = _sort_into_cells(lows, highs, kinds * DIRECTION_CLASSES + _direction_classes(normals))

    def least_in_each_cluster(values: Floats) -> Floats:
        return np.minimum.reduceat(values.take(order, axis=-1), starts, axis=-1)

    def greatest_in_each_cluster(values: Floats) -> Floats:
        return np.maximum.reduceat(values.take(order, axis=-1), starts, axis=-1)

    boxes = boxes_between(least_in_each_cluster(lows), greatest_in_each_cluster(highs))
    least_normals = least_in_each_cluster(normals)
    greatest_normals = greatest_in_each_cluster(normals)
    middle_normals = (greatest_normals + least_normals) / 2
    normal_spreads = (greatest_normals - least_normals) / 2 + NORMAL_PADDING

    triangle_counts = np.diff(starts, append=len(order))
    cluster_centres = np.empty_like(lows)  # for each triangle
    cluster_centres[:, order] = boxes[CENTRE].repeat(triangle_counts, axis=1)
    plane_offsets = (normals * (corners[:, 0] - cluster_centres)).sum(axis=0)
    least_plane_offsets = least_in_each_cluster(plane_offsets) - PLANE_PADDING - CAMERA_MARGIN

    table = np.vstack([boxes, middle_normals, normal_spreads, least_plane_offsets]).astype(np.float32)
    return Clusters(order, starts, table)


def visible_clusters(table: Floats, culler: Culler) -> tuple[Indices, Floats]:
    """Return the indices of the clusters that may be visible, and their squared distances from the camera."""
    in_frustum = culler.in_frustum(table[BOX])
    candidates = table.take(in_frustum, axis=1)
    to_camera = np.array(culler.camera, np.float32)[:, None] - candidates[CENTRE]
    axis_distances = np.abs(to_camera)

    # A triangle faces the camera if normal·to_camera > normal·(corner - centre). For a whole cluster, compare the
    # greatest possible value of the left side with the least value of the right side.
    greatest = (candidates[MIDDLE_NORMAL] * to_camera + candidates[NORMAL_SPREAD] * axis_distances).sum(axis=0)
    front_facing = (greatest > candidates[LEAST_PLANE_OFFSET]).nonzero()[0]
    visible = front_facing[culler.is_unoccluded(candidates[BOX].take(front_facing, axis=1))]

    gaps = np.maximum((axis_distances - candidates[HALF_SIZE]).take(visible, axis=1), 0.0)
    return in_frustum[visible], (gaps * gaps).sum(axis=0)


def _direction_classes(normals: Floats) -> Indices:
    """A number below DIRECTION_CLASSES for each unit normal: its three rounded components, as digits in base 3."""
    digits = np.ones(normals.shape, np.int64)
    digits[normals < -DIRECTION_THRESHOLD] = 0
    digits[normals > DIRECTION_THRESHOLD] = 2
    classes: Indices = np.array([1, 3, 9]) @ digits
    return classes


def _sort_into_cells(lows: Floats, highs: Floats, kinds: Indices) -> tuple[Indices, Indices]:
    """Sort triangles by kind, size and cell. Return their order, and where in it each cluster starts."""
    sizes = (highs - lows).max(axis=0, initial=0.0)
    cell_size = CELL_SIZE
    while True:
        doublings = np.ceil(np.log2(np.maximum(sizes / cell_size, 1.0)))
        size_classes = np.minimum(doublings, SIZE_CLASSES - 1).astype(np.int64)
        centres_in_cells = (lows + highs) / (2 * cell_size * 2.0**size_classes)
        x, y, z = np.floor(centres_in_cells + GRID_SHIFT).astype(np.int64) & 0xFFF
        keys = ((kinds * SIZE_CLASSES + size_classes) << 36) + (x << 24) + (z << 12) + y  # 12 bits for each coordinate
        order = keys.argsort(kind="stable")  # the file's own order keeps shared vertices in the driver's cache
        starts = np.diff(keys[order], prepend=-1).nonzero()[0]
        if len(starts) <= MAX_CLUSTERS or cell_size > MAX_CELL_SIZE:
            return order, starts
        cell_size *= CELL_GROWTH
