"""Finding a level's occluders: its large opaque faces. Anything that is entirely behind one need not be drawn.

A wall is often built from many small triangles. So pairs of triangles that form a level or upright rectangle are first
turned into tiles, and neighbouring tiles are joined into larger rectangles.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.batching import Flags, lengths_of, scaled_normals

GRID = 0.005  # metres. Coordinates are rounded to multiples of this, so that they can be compared exactly
INSET = 2  # grid steps by which a rectangle is shrunk on each side, to make up for the rounding
NORMAL_STEPS = 2000  # a unit normal's components are rounded to multiples of 1 / NORMAL_STEPS
SMALLEST_TRIANGLE = 0.005  # square metres
SMALLEST_OCCLUDER = 2.5  # square metres
MAX_OCCLUDERS = 1200  # rectangles, and the same number of single triangles

# An array of tiles is (8, n) integers, with these rows. The last four are measured along the axes of the tile's plane.
NORMAL = slice(0, 3)
OFFSET = 3
LEFT = 4
RIGHT = 5
BOTTOM = 6
TOP = 7
PLANE_ROWS = (0, 1, 2, OFFSET)

_HASH = np.array([3**39, 5**27, 7**22, 11**18, 13**17, 17**15, 19**14, 23**13])  # its dot product with a tile is a key


class _Extent(NamedTuple):
    """The two rows that say where a tile starts and ends in one direction."""

    start: int
    end: int


ACROSS = _Extent(LEFT, RIGHT)
UPWARD = _Extent(BOTTOM, TOP)


def find_occluders(corners: Floats) -> Floats:
    """Return the (n, 4, 3) corners of the occluders, anticlockwise as seen from the front.

    `corners` holds opaque triangles, as TriangleSoup.corners returns them.
    """
    normals = scaled_normals(corners)
    areas = lengths_of(normals) / 2
    candidates = (areas > SMALLEST_TRIANGLE).nonzero()[0]
    unit_normals = normals[:, candidates] / (2 * areas[candidates])
    tiles, is_in_tile = _find_tiles(corners.take(candidates, axis=2), unit_normals)

    # A large triangle that is not part of a tile is an occluder by itself. Its fourth corner is the middle of a side.
    singles = candidates[~is_in_tile & (areas[candidates] > SMALLEST_OCCLUDER)]
    largest = singles[np.argsort(-areas[singles])[:MAX_OCCLUDERS]]
    a, b, c = corners.take(largest, axis=2).transpose(1, 2, 0).astype(np.float64)
    triangles = np.stack([a, b, c, (c + a) / 2], axis=1)
    return np.concatenate([_largest_rectangles(tiles), triangles])


def _find_tiles(corners: Floats, unit_normals: Floats) -> tuple[Indices, Flags]:
    """Return the tiles, and for each triangle whether it is half of one."""
    normals = np.rint(unit_normals * NORMAL_STEPS)
    offset, x, y = (_grid_coordinates(corners, axis) for axis in _plane_axes(normals))
    # Each triangle's bounding rectangle is a possible tile.
    tiles = np.vstack([normals.astype(np.int64), offset[0], x.min(axis=0), x.max(axis=0), y.min(axis=0), y.max(axis=0)])
    is_right = x == tiles[RIGHT]
    is_top = y == tiles[TOP]
    is_at_tile_corner = (is_right | (x == tiles[LEFT])) & (is_top | (y == tiles[BOTTOM])) & (offset == offset[0])
    fits_tile = is_at_tile_corner.all(axis=0)

    # A tile's corners are numbered 0 (bottom left), 1 (bottom right), 2 (top left) and 3 (top right).
    # A triangle that uses three of them needs a partner in the same tile that omits the opposite corner.
    corner_numbers = np.where(is_right, 1, 0) + np.where(is_top, 2, 0)
    used_corner_bits = np.bitwise_or.reduce(1 << corner_numbers, axis=0)
    keys = _HASH @ tiles
    is_first_half = np.zeros_like(fits_tile)
    is_second_half = np.zeros_like(fits_tile)
    for corner, opposite in ((0, 3), (1, 2)):
        omits_corner = fits_tile & (used_corner_bits == 0b1111 - (1 << corner))
        omits_opposite = fits_tile & (used_corner_bits == 0b1111 - (1 << opposite))
        is_first_half[omits_corner] = _is_among(keys[omits_corner], keys[omits_opposite])
        is_second_half[omits_opposite] = _is_among(keys[omits_opposite], keys[omits_corner])
    return tiles[:, is_first_half], is_first_half | is_second_half


def _largest_rectangles(tiles: Indices) -> Floats:
    """Join the tiles, and return the (n, 4, 3) corners of the largest results."""
    # Around a door or a window, the two orders of joining give different rectangles, and both are useful.
    rows_first = _join(_join(tiles, ACROSS, UPWARD), UPWARD, ACROSS)
    columns_first = _join(_join(tiles, UPWARD, ACROSS), ACROSS, UPWARD)
    joined = np.hstack([rows_first, columns_first])
    _, distinct = np.unique(_HASH @ joined, return_index=True)
    joined = joined[:, distinct]

    areas = (joined[RIGHT] - joined[LEFT]) * (joined[TOP] - joined[BOTTOM]) * GRID**2
    count = min(MAX_OCCLUDERS, (areas > SMALLEST_OCCLUDER).sum())
    largest = joined[:, np.argsort(-areas)[:count]]

    normal, across, up = _plane_axes(largest[NORMAL])
    origin = normal * (largest[OFFSET] * GRID)
    left = (largest[LEFT] + INSET) * GRID
    right = (largest[RIGHT] - INSET) * GRID
    bottom = (largest[BOTTOM] + INSET) * GRID
    top = (largest[TOP] - INSET) * GRID
    corners = [origin + across * x + up * y for x, y in ((left, bottom), (right, bottom), (right, top), (left, top))]
    return np.array(corners).transpose(2, 0, 1)


def _join(tiles: Indices, along: _Extent, shared: _Extent) -> Indices:
    """Join tiles that touch in the direction `along`, if they lie in one plane and have the same `shared` extent."""
    if tiles.shape[1] == 0:
        return tiles
    matching_rows = [*PLANE_ROWS, *shared]
    strips = _HASH[: len(matching_rows)] @ tiles[matching_rows]
    order = np.lexsort((tiles[along.start], strips))
    tiles = tiles[:, order]
    strips = strips[order]
    is_new_strip = strips[1:] != strips[:-1]
    is_after_gap = tiles[along.start, 1:] > tiles[along.end, :-1]
    run_starts = np.append(True, is_new_strip | is_after_gap).nonzero()[0]
    joined = tiles[:, run_starts]
    joined[along.end] = np.maximum.reduceat(tiles[along.end], run_starts)
    return joined


def _plane_axes(normals: Floats | Indices) -> tuple[Floats, Floats, Floats]:
    """For (3, n) normals of any length: the unit normal, a horizontal axis in the plane, and the plane's up axis."""
    normal = normals / np.sqrt((normals * normals).sum(axis=0))
    x, y, z = normal
    horizontal_length = np.hypot(x, z)
    is_tilted = horizontal_length > 0  # a level plane has no horizontal normal to go by, so it uses the x axis
    across = np.array([np.where(is_tilted, z, 1.0), 0 * y, -x]) / np.where(is_tilted, horizontal_length, 1.0)
    return normal, across, np.cross(normal, across, axis=0)


def _grid_coordinates(corners: Floats, axis: Floats) -> Indices:
    """Each corner's coordinate along its triangle's `axis`, in grid steps."""
    steps: Indices = np.rint((corners * axis[:, None]).sum(axis=0) / GRID).astype(np.int64)
    return steps


def _is_among(keys: Indices, others: Indices) -> Flags:
    """The same as np.isin, which would import numpy's masked arrays. That import takes longer than all this work."""
    ordered = np.sort(others)
    return ordered.searchsorted(keys, "right") > ordered.searchsorted(keys, "left")
