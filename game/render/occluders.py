"""A level's large opaque faces, which are called walls. Whatever is wholly behind one need not be drawn."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.batching import Flags

GRAIN = 0.005  # metres within which two places are one. A rectangle is shrunk by more than that
SMALLEST_TILE, SMALLEST_WALL = 0.005, 2.5  # square metres
MOST = 1200  # of each kind
NORMAL_STEPS = 2000
_HASH = np.array([3**39, 5**27, 7**22, 11**18, 13**17, 17**15, 19**14, 23**13])
# A tile is a row of whole numbers: its plane's normal and offset, then its extent across and up that plane.
PLANE, LEFT, RIGHT, BOTTOM, TOP = 4, 4, 5, 6, 7


def find_walls(corners: Floats) -> Floats:
    """(n, 4, 3): each one's corners, anticlockwise from the front. `corners` is (3, 3, n) as in Soup.

    Pairs of triangles that make a level or upright rectangle are tiles, which are joined. Any other triangle stands
    alone, with a fourth corner in the middle of a side.
    """
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0], axis=0)
    areas = np.sqrt((normals * normals).sum(axis=0)) / 2
    picks = (areas > SMALLEST_TILE).nonzero()[0]
    tiles, is_tiled = _tiles(corners.take(picks, axis=2), normals[:, picks] / (2 * areas[picks]))
    others = picks[~is_tiled & (areas[picks] > SMALLEST_WALL)]
    a, b, c = corners.take(others[np.argsort(-areas[others])[:MOST]], axis=2).transpose(1, 2, 0).astype(np.float64)
    return np.concatenate([_rectangles(tiles), np.stack([a, b, c, (c + a) / 2], axis=1)])


def _rectangles(tiles: Indices) -> Floats:
    across, up = (LEFT, RIGHT), (BOTTOM, TOP)
    walls = np.hstack([_joined(_joined(tiles, *a, b), *b, a) for a, b in ((across, up), (up, across))])
    walls = walls[:, np.unique(_HASH @ walls, return_index=True)[1]]
    areas = (walls[RIGHT] - walls[LEFT]) * (walls[TOP] - walls[BOTTOM]) * GRAIN**2
    walls = walls[:, np.argsort(-areas)[: min(MOST, (areas > SMALLEST_WALL).sum())]]
    normal, u, v = _axes(walls[:3])
    offset, left, right, bottom, top = (walls[3:] + np.array([[0], [2], [-2], [2], [-2]])) * GRAIN
    places = (left, bottom), (right, bottom), (right, top), (left, top)
    return np.array([normal * offset + u * x + v * y for x, y in places]).transpose(2, 0, 1)


def _tiles(corners: Floats, normals: Floats) -> tuple[Indices, Flags]:
    """And which triangles are halves of them."""
    normals = np.rint(normals * NORMAL_STEPS)
    offset, x, y = (np.rint((corners * axis[:, None]).sum(axis=0) / GRAIN).astype(np.int64) for axis in _axes(normals))
    tiles = np.vstack([normals.astype(np.int64), offset[0], x.min(axis=0), x.max(axis=0), y.min(axis=0), y.max(axis=0)])
    is_right, is_top = x == tiles[RIGHT], y == tiles[TOP]
    fits = ((is_right | (x == tiles[LEFT])) & (is_top | (y == tiles[BOTTOM])) & (offset == offset[0])).all(axis=0)
    # A triangle on three of a tile's corners needs a partner that leaves out the opposite one.
    taken = np.bitwise_or.reduce(1 << (is_right + 2 * is_top), axis=0)
    keys = _HASH @ tiles
    whole, is_tiled = np.zeros_like(fits), np.zeros_like(fits)
    for a, b in ((0, 3), (1, 2)):
        one, other = fits & (taken == 15 - (1 << a)), fits & (taken == 15 - (1 << b))
        whole[one] = is_tiled[one] = _is_among(keys[one], np.sort(keys[other]))
        is_tiled[other] = _is_among(keys[other], np.sort(keys[one]))
    return tiles[:, whole], is_tiled


def _is_among(keys: Indices, ordered: Indices) -> Flags:
    """np.isin would import numpy's masked arrays, which takes longer than all of this."""
    return ordered.searchsorted(keys, "right") > ordered.searchsorted(keys, "left")


def _joined(tiles: Indices, start: int, end: int, same: tuple[int, int]) -> Indices:
    """Each row of tiles that touch end to end becomes one."""
    if tiles.shape[1] == 0:
        return tiles
    rows = _HASH[:6] @ tiles[[*range(PLANE), *same]]
    order = np.lexsort((tiles[start], rows))
    tiles, rows = tiles[:, order], rows[order]
    firsts = np.append(True, (rows[1:] != rows[:-1]) | (tiles[start, 1:] > tiles[end, :-1])).nonzero()[0]
    joined = tiles[:, firsts]
    joined[end] = np.maximum.reduceat(tiles[end], firsts)
    return joined


def _axes(normals: Floats | Indices) -> tuple[Floats, Floats, Floats]:
    """The unit normal, then the plane's own across and up."""
    normal = normals / np.sqrt((normals * normals).sum(axis=0))
    x, y, z = normal
    level = np.hypot(x, z)
    across = np.array([np.where(level > 0, z, 1.0), 0 * y, -x]) / np.where(level > 0, level, 1.0)
    return normal, across, np.cross(normal, across, axis=0)
