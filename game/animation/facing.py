"""Finding which way a model faces. glTF specifies +Z, but many files face -Z, and a few face sideways.

Several clues each suggest a forward direction. A clue that is too weak to use is None.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.animation.joint_names import side_of, words_of
from game.animation.skeleton import Skeleton
from game.maths.batch import Floats

TOE_WORDS = {"toe", "toes", "ball"}
MIN_TRAVEL = 0.4  # metres, in one cycle of a walk
MIN_OFFSET = 0.03  # metres, between two parts of the body
MIN_CORRELATION = 0.2
MIN_VARIATION = 1e-6  # feet that move less than this give no correlation
MIN_VOTES = 2  # any one clue can be misleading


class Facing(NamedTuple):
    """The rotation to the left that makes a model face +Z: 0, 90, 180 or 270 degrees."""

    degrees: float
    is_doubtful: bool = False  # whether the clues were too few or disagreed, so that the user should check


def find_facing(skeleton: Skeleton, joints: Floats, soles: Floats | None, feet: Sequence[Floats] = ()) -> Facing:
    """Decide which way a model faces.

    `joints` holds the joints' positions when it stands. `soles` holds points on the feet in each frame of a walk, if it
    has one. For a humanoid, `feet` holds two vectors from the ankles: to the toes, and to the middle of the soles.
    """
    named_toes = _forward_from_toes(skeleton, joints)
    if named_toes is not None:
        feet = feet[1:]  # the toes must not vote twice
    from_sides = _forward_from_sides(skeleton, joints)
    clues = [from_sides, named_toes]
    clues += [_if_longer_than(MIN_OFFSET, direction) for direction in feet]
    if soles is not None:
        travel = _if_longer_than(MIN_TRAVEL, (soles[-1] - soles[0]).mean(axis=0))
        if travel is None:
            clues.append(_forward_from_steps(soles))
        else:
            clues += [travel] * MIN_VOTES  # root motion is enough by itself

    votes = [0, 0, 0, 0]  # for each number of quarter turns
    for clue in clues:
        if clue is not None:
            x, _, z = clue
            quarter_turns = -round(math.atan2(x, z) / (math.pi / 2)) % 4
            votes[quarter_turns] += 1
    best = votes.index(max(votes))
    if max(votes) >= MIN_VOTES:
        return Facing(90.0 * best)
    # Left and right are sometimes named the wrong way round, but they are never in front and behind.
    is_sideways = from_sides is not None and sum(votes) == 1 and best in (1, 3)
    if is_sideways:
        return Facing(90.0 * best, is_doubtful=True)
    return Facing(0.0, is_doubtful=best != 0)


def _forward_from_sides(skeleton: Skeleton, joints: Floats) -> Floats | None:
    """Use the joints that are named left and right. Forward is the cross product of left and up."""
    sides = np.array([side_of(name) for name in skeleton.names])
    left = joints[sides > 0]
    right = joints[sides < 0]
    if len(left) == 0 or len(right) == 0:
        return None
    x, _, z = left.mean(axis=0) - right.mean(axis=0)
    return _if_longer_than(MIN_OFFSET, np.array([-z, 0.0, x]))


def _forward_from_toes(skeleton: Skeleton, joints: Floats) -> Floats | None:
    """Use the joints that are named as toes, which are ahead of their parents."""
    toes = [joint for joint, name in enumerate(skeleton.names) if TOE_WORDS.intersection(words_of(name))]
    bones = joints - joints[skeleton.parents]
    return _if_longer_than(MIN_OFFSET, bones[toes].sum(axis=0))


def _forward_from_steps(soles: Floats) -> Floats | None:
    """Use a walk that stays in place. A foot moves forward while it is high, and backward while it is low."""
    moves = np.diff(soles, axis=0)
    heights = soles[1:, :, 1:2] + soles[:-1, :, 1:2]
    heights = heights - heights.mean(axis=0)
    variation = math.sqrt((heights**2).sum() * (moves**2).sum())
    if variation <= MIN_VARIATION:
        return None
    correlation = (moves * heights).sum(axis=(0, 1)) / variation
    return _if_longer_than(MIN_CORRELATION, correlation)


def _if_longer_than(length: float, direction: Floats) -> Floats | None:
    """Return `direction` if its horizontal part is longer than `length`."""
    x, _, z = direction
    return direction if math.hypot(x, z) > length else None
