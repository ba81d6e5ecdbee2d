"""Finding beams, and posts that are joined to something, so that they can dissolve as free-standing posts do.

A joined post is not a piece of its own, so it is recognised by its sides: long, narrow triangles that touch each other
and run the same way. Such a group is called a beam here, whichever way it points. It may dissolve only if, somewhere
near its middle, there is empty space all around it. That is never so for a part of a wall, a floor or a roof.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.batching import Flags
from game.world.pieces import Pieces, roots_of

SHORTEST_SIDE = 0.8  # metres
LEAST_ELONGATION = 2.0  # a side's length ÷ its width
THICKEST_POST = 0.85  # metres from the axis to a corner
THICKEST_BEAM = 0.45  # for one that is not upright. Anything thicker is more like a bridge or a roof
CLEARANCE = 0.2  # metres that must be empty around it
STATIONS = (0.3, 0.5, 0.7)  # the fractions of its length at which that is tested. A rail may cross one of them
BOXES_PER_BATCH = 32
AXIS_TIE_BREAK = np.array([[1.0], [1.01], [1.02]])  # so that rounding does not split the sides of a diagonal beam


class _Beams(NamedTuple):
    """The measurements of each beam. Vectors have the shape (3, beams)."""

    start: Floats
    end: Floats
    axis: Floats  # a unit vector from the start to the end
    radius: Floats  # metres from the axis to the furthest corner


def is_in_a_beam(pieces: Pieces, is_candidate: Flags) -> Flags:
    """For each triangle, whether it is a side of a beam with room around it. Only candidates are obstacles."""
    flags = np.zeros_like(is_candidate)
    sides, directions = _long_narrow_triangles(pieces, is_candidate)
    if len(sides) == 0:
        return flags
    main_axes = (np.abs(directions) * AXIS_TIE_BREAK).argmax(axis=0)
    directions *= np.sign(np.take_along_axis(directions, main_axes[None], axis=0))

    # Numbering each corner once for each of x, y and z keeps a post apart from the beam that it carries.
    _, corners = np.unique(pieces.welded_corners[:, sides] * 3 + main_axes, return_inverse=True)
    corners = corners.reshape(3, -1)
    _, beam_of_side = np.unique(roots_of(corners)[corners[0]], return_inverse=True)
    beams = _measure(pieces.triangle_corners[:, :, sides], directions, beam_of_side)

    is_upright = beams.axis[1] > 0.9
    slender = (beams.radius <= np.where(is_upright, THICKEST_POST, THICKEST_BEAM)).nonzero()[0]
    owners = np.full(len(flags), -1)
    owners[sides] = beam_of_side
    obstacles = np.vstack([pieces.triangle_lows, pieces.triangle_highs])[:, is_candidate]
    boxes = np.hstack([_cross_section_boxes(beams, station)[:, slender] for station in STATIONS])
    is_blocked = _is_blocked(boxes, np.tile(slender, len(STATIONS)), obstacles, owners[is_candidate])
    free_beams = slender[~is_blocked.reshape(len(STATIONS), -1).all(axis=0)]
    flags[sides] = np.isin(beam_of_side, free_beams)
    return flags


def _long_narrow_triangles(pieces: Pieces, is_candidate: Flags) -> tuple[Indices, Floats]:
    """Their numbers, and the (3, n) direction of each. Half of a rectangle runs along its second-longest edge."""
    spans = (pieces.triangle_highs - pieces.triangle_lows).max(axis=0)
    numbers = (is_candidate & (spans > SHORTEST_SIDE / 2)).nonzero()[0]
    corners = pieces.triangle_corners[:, :, numbers]
    edges = np.roll(corners, 1, axis=0) - corners
    lengths = np.linalg.norm(edges, axis=1)
    middle = lengths.argsort(axis=0)[1]
    length = np.take_along_axis(lengths, middle[None], axis=0)[0]
    width = lengths.min(axis=0)
    is_side = (length >= SHORTEST_SIDE) & (length >= LEAST_ELONGATION * width) & (width <= 2 * THICKEST_POST)
    directions = np.take_along_axis(edges, middle[None, None], axis=0)[0]
    return numbers[is_side], directions[:, is_side] / length[is_side]


def _measure(corners: Floats, directions: Floats, beam_of_side: Indices) -> _Beams:
    """`corners` has the shape (3 corners, 3, sides), and `directions` the shape (3, sides)."""
    order = beam_of_side.argsort(kind="stable")
    firsts = np.flatnonzero(np.diff(beam_of_side[order], prepend=-1))
    corners = corners[:, :, order]
    beam_of_side = beam_of_side[order]

    axis = np.add.reduceat(directions[:, order], firsts, axis=1)
    axis /= np.linalg.norm(axis, axis=0)
    lows = np.minimum.reduceat(corners.min(axis=0), firsts, axis=1)
    highs = np.maximum.reduceat(corners.max(axis=0), firsts, axis=1)
    centre = (lows + highs) / 2

    offsets = corners - centre[:, beam_of_side]
    along = (offsets * axis[:, beam_of_side]).sum(axis=1)
    across = np.linalg.norm(offsets - along[:, None] * axis[:, beam_of_side], axis=1)
    start = centre + axis * np.minimum.reduceat(along.min(axis=0), firsts)
    end = centre + axis * np.maximum.reduceat(along.max(axis=0), firsts)
    return _Beams(start, end, axis, np.maximum.reduceat(across.max(axis=0), firsts))


def _cross_section_boxes(beams: _Beams, station: float) -> Floats:
    """The bounding box of the disc that must be empty around each beam, as (6, n): its lows, and then its highs."""
    centre = beams.start + (beams.end - beams.start) * station
    half_size = (beams.radius + CLEARANCE) * np.sqrt(np.maximum(0.0, 1 - beams.axis**2))
    return np.vstack([centre - half_size, centre + half_size])


def _is_blocked(boxes: Floats, box_owners: Indices, obstacles: Floats, obstacle_owners: Indices) -> Flags:
    """For each of (6, n) boxes, whether it overlaps an obstacle's box that has a different owner."""
    low = boxes[:3].min(axis=1, initial=np.inf)
    high = boxes[3:].max(axis=1, initial=-np.inf)
    is_nearby = ((obstacles[:3] <= high[:, None]) & (obstacles[3:] >= low[:, None])).all(axis=0)
    obstacles = obstacles.compress(is_nearby, axis=1)
    obstacle_owners = obstacle_owners[is_nearby]

    count = boxes.shape[1]
    if count > BOXES_PER_BATCH:  # halve them along the longest axis, so that each half has fewer obstacles nearby
        is_blocked = np.zeros(count, dtype=np.bool_)
        for half in np.array_split(np.argsort(boxes[(high - low).argmax()]), 2):
            is_blocked[half] = _is_blocked(boxes[:, half], box_owners[half], obstacles, obstacle_owners)
        return is_blocked

    overlaps = (obstacles[:3, None, :] <= boxes[3:, :, None]) & (obstacles[3:, None, :] >= boxes[:3, :, None])
    is_foreign = box_owners[:, None] != obstacle_owners
    return np.asarray((overlaps.all(axis=0) & is_foreign).any(axis=1))
