"""Choosing the triangles that may dissolve: foliage, small decorations, posts and beams.

No part of a wall, a floor or a roof may dissolve, or the player would see out of the level. A level does not say which
is which, so the choice is made from the shape of each piece, where a piece is a set of connected triangles.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from game import world
from game.formats.cache import cache_key, cached
from game.formats.gltf.model import Floats, Primitive
from game.picture.beams import is_in_a_beam
from game.render.batching import Dissolvable, Flags
from game.world.foliage import holes_in
from game.world.level import Level, Marker, corners_of
from game.world.pieces import Pieces

STRUCTURAL_KINDS = ("platform", "gate")  # these machines move, but they act as a floor and a wall
STRUCTURAL_ROLES = ("deck", "room")  # and so do these parts of puzzles

# Foliage
MIN_HOLE_FRACTION = 0.2  # of a piece's area that its texture cuts away
# The points of each triangle at which the texture is read, as weights of its corners.
HOLE_SAMPLES = np.array([(4, 1, 1), (1, 4, 1), (1, 1, 4), (2, 2, 2), (0.3, 2.85, 2.85), (2.85, 0.3, 2.85)]) / 6

# Decorations
MAX_LEAF_SIZE = 0.7  # metres
MAX_BANNER_SIZE = 3.6
MAX_TREETOP_SIZE = 7.0
TREETOP_POINTS_PER_TRIANGLE = 1.3  # or more. Leaves share few corners, while the triangles of a sheet share most
MIN_TREETOP_TRIANGLES = 13
MIN_WALL_AREA = 5.0  # square metres in one plane
MAX_WALL_FRACTION = 0.1  # of a decoration's area that may be solid or lie in a wall's plane
NORMAL_STEPS = 40  # planes are compared after rounding their normals to multiples of 1 / NORMAL_STEPS
OFFSET_STEPS = 10  # and their offsets to multiples of 1 / OFFSET_STEPS metres
MIN_COLLIDER_FRACTION = 0.25  # a level relies on invisible colliders if they exceed this much of its visible solid area

# Posts
MAX_POST_WIDTH = 1.2  # metres
MAX_TRUNK_GIRTH = 1.3  # metres around. A piece as slim as this may lean, so its bounding box may be wider
MAX_TRUNK_LEAN = 2.5  # metres
POST_CLEARANCE = 0.25  # metres that must be empty on every side of a post
POST_END_FRACTION = 0.35  # of its height at each end, where a post may touch other things
POSTS_PER_BATCH = 24


def dissolvable_in_scenery(level: Level) -> Dissolvable:
    """Return which of the scenery's triangles may dissolve, from the user's cache folder if the level is known."""

    def choose() -> list[Flags]:
        found = dissolvable_in(level.scenery, level.solid)
        return [found[primitive] for primitive in level.scenery] if found else []

    code_of_the_world = cache_key(Path(world.__file__).parent, ())  # the choice uses its pieces.py and foliage.py
    flags = cached(choose, Path(__file__).parent, [code_of_the_world, *_inputs_of_the_choice(level)])
    return dict(zip(level.scenery, flags, strict=False))  # there are no flags if there are no triangles


def _inputs_of_the_choice(level: Level) -> Iterator[object]:
    """Everything in a level that `dissolvable_in` reads."""
    visible = set(level.scenery)
    solid = set(level.solid)
    colliders = [primitive for primitive in level.solid if primitive not in visible]
    cutout_textures = []
    for primitive in (*level.scenery, *colliders):
        yield primitive in visible, primitive in solid
        yield primitive.positions
        yield primitive.triangles
        material = primitive.material
        if material.alpha_mode != "OPAQUE" and material.texture:
            if material.texture not in cutout_textures:  # many primitives may share one large texture
                cutout_textures.append(material.texture)
                yield material.texture.pixels
            yield cutout_textures.index(material.texture), material.texture.pixels.shape, material.alpha_cutoff
            yield primitive.uvs


def dissolvable_in_machine(marker: Marker) -> Dissolvable:
    """Return which of a machine's triangles may dissolve: all of them, unless it acts as a floor or a wall."""
    if marker.kind in STRUCTURAL_KINDS or marker.text("role") in STRUCTURAL_ROLES:
        return dissolvable_in(marker.primitives, marker.solid)
    return {primitive: np.ones(len(primitive.triangles), dtype=np.bool_) for primitive in marker.primitives}


def dissolvable_in(primitives: Sequence[Primitive], solid: Sequence[Primitive]) -> Dissolvable:
    """Return which triangles of the visible `primitives` may dissolve. `solid` is the collision geometry."""
    triangle_counts = [len(primitive.triangles) for primitive in primitives]
    if not any(triangle_counts):
        return {}
    pieces = Pieces(primitives)
    solids = set(solid)
    is_solid = np.repeat([primitive in solids for primitive in primitives], triangle_counts)  # for each triangle
    collider_area = _total_area(solids - set(primitives))
    uses_colliders = collider_area > MIN_COLLIDER_FRACTION * pieces.triangle_areas[is_solid].sum()

    is_foliage_or_decoration = _is_foliage(pieces, primitives) | _is_decoration(pieces, is_solid, uses_colliders)
    is_chosen = is_foliage_or_decoration | _is_post(pieces, ~is_foliage_or_decoration)
    flags = is_chosen[pieces.of_triangle]
    flags |= is_in_a_beam(pieces, ~flags)
    flags_by_primitive = np.split(flags, np.cumsum(triangle_counts)[:-1])
    return dict(zip(primitives, flags_by_primitive, strict=True))


def _total_area(primitives: set[Primitive]) -> float:
    a, b, c = corners_of(list(primitives)).transpose(1, 0, 2)
    return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2)


def _is_foliage(pieces: Pieces, primitives: Sequence[Primitive]) -> Flags:
    """For each piece, whether its texture cuts many holes in it."""
    hole_fractions = np.concatenate([holes_in(primitive, HOLE_SAMPLES) for primitive in primitives])
    hole_areas = pieces.total(hole_fractions * pieces.triangle_areas)
    return hole_areas > MIN_HOLE_FRACTION * pieces.areas


def _is_decoration(pieces: Pieces, is_solid: Flags, uses_colliders: bool) -> Flags:
    """For each piece, whether it is small, not solid, and not one of many panels in a plane.

    In a level that uses invisible colliders, the visible walls are not solid either, so the size limit is stricter.
    """
    has_loose_triangles = pieces.point_counts >= TREETOP_POINTS_PER_TRIANGLE * pieces.triangle_counts
    is_treetop = has_loose_triangles & (pieces.triangle_counts >= MIN_TREETOP_TRIANGLES)
    usual_limit = MAX_LEAF_SIZE if uses_colliders else MAX_BANNER_SIZE
    is_small = (pieces.highs - pieces.lows).max(axis=0) <= np.where(is_treetop, MAX_TREETOP_SIZE, usual_limit)

    wall_areas = pieces.total(np.where(_is_wall(pieces, is_solid), pieces.triangle_areas, 0.0))
    is_decoration: Flags = is_small & (wall_areas <= MAX_WALL_FRACTION * pieces.areas)
    return is_decoration


def _is_wall(pieces: Pieces, is_solid: Flags) -> Flags:
    """For each triangle, whether it is solid or shares its plane with a large area of triangles that are not."""
    others = (~is_solid).nonzero()[0]
    x, y, z = np.rint(pieces.normals[:, others] * NORMAL_STEPS).astype(np.int64)
    offset = np.rint(pieces.offsets[others] * OFFSET_STEPS).astype(np.int64)
    plane_keys = (offset << 24) + (x << 16) + (y << 8) + z  # 8 bits for each component of the normal
    _, plane_of_triangle = np.unique(plane_keys, return_inverse=True)
    plane_areas = np.bincount(plane_of_triangle, pieces.triangle_areas[others])
    is_wall = is_solid.copy()
    is_wall[others] = plane_areas[plane_of_triangle] > MIN_WALL_AREA
    return is_wall


def _is_post(pieces: Pieces, is_candidate: Flags) -> Flags:
    """For each piece, whether it is narrow, upright, and clear of other candidates all around its middle.

    A wall's panels and bricks may be narrow and upright too, but they always touch their neighbours.
    """
    size_x, height, size_z = pieces.highs - pieces.lows
    width = np.maximum(size_x, size_z)
    is_trunk = (width <= MAX_TRUNK_LEAN) & (pieces.areas <= MAX_TRUNK_GIRTH * height)
    is_narrow = (width <= MAX_POST_WIDTH) | is_trunk
    is_upright = height >= width / 2
    posts = (is_candidate & is_narrow & is_upright).nonzero()[0]

    margins = np.full((3, len(posts)), POST_CLEARANCE, np.float32)
    margins[1] = -POST_END_FRACTION * height[posts]
    spaces = np.vstack([pieces.lows[:, posts] - margins, pieces.highs[:, posts] + margins])
    obstacles = np.vstack([pieces.triangle_lows, pieces.triangle_highs])
    obstacles = obstacles.compress(is_candidate[pieces.of_triangle], axis=1)
    is_post = np.zeros_like(is_candidate)
    is_post[posts] = ~_is_entered(spaces, obstacles)
    return is_post


def _is_entered(spaces: Floats, obstacles: Floats) -> Flags:
    """For each space, whether an obstacle reaches in through one of its four sides.

    Both are (6, n) arrays of boxes: the low x, y and z, and then the high x, y and z.
    """
    low = spaces[:3].min(axis=1, initial=np.inf)
    high = spaces[3:].max(axis=1, initial=-np.inf)
    is_nearby = ((obstacles[:3] <= high[:, None]) & (obstacles[3:] >= low[:, None])).all(axis=0)
    obstacles = obstacles.compress(is_nearby, axis=1)

    count = spaces.shape[1]
    if count > POSTS_PER_BATCH:  # halve them along the longest axis, so that each half has fewer obstacles nearby
        longest_axis = (high - low).argmax()
        is_entered = np.zeros(count, dtype=np.bool_)
        for half in np.array_split(np.argsort(spaces[longest_axis]), 2):
            is_entered[half] = _is_entered(spaces[:, half], obstacles)
        return is_entered

    # These four broadcast to [axis, space, obstacle].
    space_lows, space_highs = np.split(spaces[:, :, None], 2)
    obstacle_lows, obstacle_highs = np.split(obstacles[:, None, :], 2)
    overlaps = ((obstacle_lows <= space_highs) & (obstacle_highs >= space_lows)).all(axis=0)
    sticks_out_x, _, sticks_out_z = (obstacle_lows < space_lows) | (obstacle_highs > space_highs)
    return np.asarray((overlaps & (sticks_out_x | sticks_out_z)).any(axis=1))
