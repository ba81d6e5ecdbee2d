"""Which way a model faces. glTF says +Z, but many files face -Z, and a few face sideways."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from game.animation.limbs import side_of
from game.animation.matching import words_of
from game.animation.skeleton import Skeleton
from game.maths.batch import Floats

LEAST_TRAVEL, LEAST_SPREAD = 0.4, 0.03  # metres
LEAST_CORRELATION = 0.2


def find_facing(skeleton: Skeleton, joints: Floats, soles: Floats | None, feet: Sequence[Floats] = ()) -> float:
    """The turn to the left, in degrees, that makes it face +Z. Any one clue can mislead, so two must agree.

    `joints` are where they stand. `soles` are points on the feet in each frame of a walk, if there is one.
    `feet` are the ways from a humanoid's ankles to its toes' joints and to the middle of its soles.
    """
    clues = [_from_sides(skeleton, joints), _from_toes(skeleton, joints)]
    clues += [_clear(way, LEAST_SPREAD) for way in feet[clues[1] is not None :]]
    if soles is not None:
        travel = _clear((soles[-1] - soles[0]).mean(axis=0), LEAST_TRAVEL)
        clues += [_from_steps(soles)] if travel is None else [travel, travel]
    votes = Counter(-round(math.atan2(clue[0], clue[2]) / (math.pi / 2)) % 4 for clue in clues if clue is not None)
    quarters = max(range(4), key=lambda turn: votes[turn])
    return 90.0 * quarters if votes[quarters] >= 2 else 0.0


def _from_sides(skeleton: Skeleton, joints: Floats) -> Floats | None:
    """Ahead is left × up."""
    sides = np.array([side_of(name) for name in skeleton.names])
    left, right = joints[sides > 0], joints[sides < 0]
    if len(left) == 0 or len(right) == 0:
        return None
    x, _, z = left.mean(axis=0) - right.mean(axis=0)
    return _clear(np.array([-z, 0.0, x]), LEAST_SPREAD)


def _from_toes(skeleton: Skeleton, joints: Floats) -> Floats | None:
    toes = [joint for joint, name in enumerate(skeleton.names) if {"toe", "toes", "ball"} & set(words_of(name))]
    return _clear((joints - joints[skeleton.parents])[toes].sum(axis=0), LEAST_SPREAD)


def _from_steps(soles: Floats) -> Floats | None:
    """On the spot, a foot goes forward while it is high and back while it is low."""
    steps, heights = np.diff(soles, axis=0), soles[1:, :, 1:2] + soles[:-1, :, 1:2]
    heights = heights - heights.mean(axis=0)
    spread = math.sqrt((heights**2).sum() * (steps**2).sum())
    return _clear((steps * heights).sum(axis=(0, 1)) / spread, LEAST_CORRELATION) if spread > 1e-6 else None


def _clear(direction: Floats, least: float) -> Floats | None:
    return direction if math.hypot(direction[0], direction[2]) > least else None
