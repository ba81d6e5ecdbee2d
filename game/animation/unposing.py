"""Estimating how a skeleton stands, when it was saved in the middle of a move.

A skinned model can return to its bind pose, but a file of clips has no mesh, and so has no bind pose.
"""

from __future__ import annotations

import math

import numpy as np

from game.animation.clip import Clip
from game.animation.humanoid import Humanoid
from game.animation.improvised import average_posture
from game.animation.joint_matrices import matrices_to_quats, quats_to_matrices
from game.animation.skeleton import ROOT, ROTATION, TRANSLATION
from game.maths.batch import Floats

MIN_AXIS_COSINE = math.cos(math.radians(20))  # a bone within 20° of one of its parent's axes lies along that axis


def estimate_stance(body: Humanoid, clip: Clip) -> Floats:
    """Return the clip's average posture, with the trunk made upright if possible.

    The limbs are left bent, because `Humanoid` straightens them.
    """
    posture = average_posture(clip)
    posture[ROOT] = body.posture[ROOT]
    trunk = body.spine + body.neck[1:]
    if not _lie_along_axes(posture[trunk[2:], TRANSLATION]):
        return posture

    # In such a rig, each joint of the upright trunk differs from the next by whole quarter turns.
    rotations = quats_to_matrices(posture[trunk, ROTATION])[:, :3, :3]
    # The hips are rounded in the world and not in their parent's space, at the first frame, where a clip is upright.
    above_hips = body.skeleton.matrices(posture)[body.skeleton.parents[body.hips], :3, :3]
    rotations[0] = above_hips @ quats_to_matrices(clip.frames[:1, body.hips, ROTATION])[0, :3, :3]
    rounded = np.array([_round_to_quarter_turns(rotation) for rotation in rotations])
    rounded[0] = np.linalg.pinv(above_hips) @ rounded[0]
    posture[trunk, ROTATION] = matrices_to_quats(rounded)
    return posture


def _lie_along_axes(bones: Floats) -> bool:
    """Return whether most of these vectors, which have shape (n, 3), lie along a coordinate axis."""
    if len(bones) == 0:
        return False
    margins = np.abs(bones).max(axis=1) - MIN_AXIS_COSINE * np.linalg.norm(bones, axis=1)
    return bool(np.median(margins) > 0.0)


def _round_to_quarter_turns(rotation: Floats) -> Floats:
    """Return the nearest 3x3 matrix that takes each axis to an axis."""
    rounded = np.zeros((3, 3))
    sizes = np.abs(rotation)
    for _ in range(3):
        row, column = np.unravel_index(sizes.argmax(), sizes.shape)
        rounded[row, column] = math.copysign(1.0, rotation[row, column])
        sizes[row] = -1.0  # each row and each column is used only once
        sizes[:, column] = -1.0
    return rounded
