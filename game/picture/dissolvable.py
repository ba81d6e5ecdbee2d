"""Which triangles may dissolve: foliage and free-standing posts, and no part of a wall, a floor or a roof."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from game.formats.gltf.model import Floats, Primitive
from game.render.batching import Dissolvable, Flags
from game.world.foliage import holes_in
from game.world.level import Marker, corners_of
from game.world.pieces import Pieces

BUILDING_KINDS = ("platform", "gate")  # they move, but they are a floor and a wall
BUILDING_ROLES = ("deck", "room")  # and so are these parts of puzzles
LEAF, BANNER, CROWN = 0.7, 3.6, 7.0  # metres: the longest that each may be
RAGGED = 1.3  # corners for each triangle. Leaves share few corners, and a sheet shares most
SMALLEST_WALL = 5.0  # square metres in one plane
LEAST_HOLES = 0.2  # the share of a leaf card that its texture cuts away
WIDEST_POST = 1.2  # metres
TRUNK_GIRTH, TRUNK_LEAN = 1.3, 2.5  # metres round, and metres aside that something so slim may lean
ELBOW_ROOM = 0.25  # metres that must be empty all round a post
POSTS_AT_ONCE = 24
SAMPLES = np.array([(4, 1, 1), (1, 4, 1), (1, 1, 4), (2, 2, 2), (0.3, 2.85, 2.85), (2.85, 0.3, 2.85)]) / 6


def dissolvable_in_machine(marker: Marker) -> Dissolvable:
    if marker.kind in BUILDING_KINDS or marker.text("role") in BUILDING_ROLES:
        return dissolvable_in(marker.primitives, marker.solid)
    return {each: np.ones(len(each.triangles), dtype=np.bool_) for each in marker.primitives}


def dissolvable_in(primitives: Sequence[Primitive], solid: Sequence[Primitive]) -> Dissolvable:
    counts = [len(each.triangles) for each in primitives]
    if not any(counts):
        return {}
    pieces, solids = Pieces(primitives), set(solid)
    is_solid = np.repeat([each in solids for each in primitives], counts)
    has_stand_ins = _area(solids - set(primitives)) > 0.25 * pieces.triangle_areas[is_solid].sum()
    holes = pieces.total(np.concatenate([holes_in(each, SAMPLES) for each in primitives]) * pieces.triangle_areas)
    foliage = (holes > LEAST_HOLES * pieces.areas) | _trimmings(pieces, is_solid, has_stand_ins)
    chosen = (foliage | _posts(pieces, ~foliage))[pieces.of_triangle]
    return dict(zip(primitives, np.split(chosen, np.cumsum(counts)[:-1]), strict=True))


def _area(primitives: set[Primitive]) -> float:
    a, b, c = corners_of(list(primitives)).transpose(1, 0, 2)
    return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2)


def _trimmings(pieces: Pieces, is_solid: Flags, has_stand_ins: bool) -> Flags:
    """Small, not solid, and not one of many panels in a plane.

    Where unseen colliders stand in for what is drawn, walls are not solid either, so less is taken on trust.
    """
    is_ragged = (pieces.point_counts >= RAGGED * pieces.triangle_counts) & (pieces.triangle_counts > 12)
    longest = np.where(is_ragged, CROWN, LEAF if has_stand_ins else BANNER)
    small = (pieces.highs - pieces.lows).max(axis=0) <= longest
    loose = (~is_solid).nonzero()[0]
    x, y, z = np.rint(pieces.normals[:, loose] * 40).astype(np.int64)
    offset = np.rint(pieces.offsets[loose] * 10).astype(np.int64)
    planes = np.unique((offset << 24) + (x << 16) + (y << 8) + z, return_inverse=True)[1]
    is_wall = is_solid.copy()
    is_wall[loose] = np.bincount(planes, pieces.triangle_areas[loose])[planes] > SMALLEST_WALL
    found: Flags = small & (pieces.total(is_wall * pieces.triangle_areas) <= 0.1 * pieces.areas)
    return found


def _posts(pieces: Pieces, among: Flags) -> Flags:
    """Narrow, upright, and with room all round the middle, which a wall's panel or brick never has."""
    across, height, deep = pieces.highs - pieces.lows
    width = np.maximum(across, deep)
    narrow = (width <= WIDEST_POST) | ((width <= TRUNK_LEAN) & (pieces.areas <= TRUNK_GIRTH * height))
    found: Flags = among & narrow & (height >= width / 2)
    margin = np.where([[True], [False], [True]], ELBOW_ROOM, -0.35 * height[found]).astype(np.float32)
    rooms = np.vstack([pieces.lows[:, found] - margin, pieces.highs[:, found] + margin])
    others = np.vstack([pieces.triangle_lows, pieces.triangle_highs]).compress(among[pieces.of_triangle], axis=1)
    found[found] = ~_is_entered(rooms, others)
    return found


def _is_entered(rooms: Floats, boxes: Floats) -> Flags:
    """For each room, whether some box reaches in through its sides. Both are columns of lows, then highs."""
    count = rooms.shape[1]
    low, high = rooms[:3].min(axis=1, initial=np.inf), rooms[3:].max(axis=1, initial=-np.inf)
    boxes = boxes.compress(((boxes[:3] <= high[:, None]) & (boxes[3:] >= low[:, None])).all(axis=0), axis=1)
    entered = np.zeros(count, dtype=np.bool_)
    if count > POSTS_AT_ONCE:
        for half in np.array_split(np.argsort(rooms[(high - low).argmax()]), 2):
            entered[half] = _is_entered(rooms[:, half], boxes)
        return entered
    room, box = rooms[:, :, None], boxes[:, None, :]
    touches = ((box[:3] <= room[3:]) & (box[3:] >= room[:3])).all(axis=0)
    sticks_out = (box[0] < room[0]) | (box[2] < room[2]) | (box[3] > room[3]) | (box[5] > room[5])
    entered[:] = (touches & sticks_out).any(axis=1)
    return entered
