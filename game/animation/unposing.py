"""A stance for a skeleton that was saved in mid-stride. With no mesh there is no bind pose to go back to."""

from __future__ import annotations

import math

import numpy as np

from game.animation.clip import Clip
from game.animation.humanoid import Humanoid
from game.animation.improvised import average
from game.animation.skeleton import ROOT, ROTATION, TRANSLATION, turn_matrices, turns_of
from game.maths.batch import Floats

ALONG_AN_AXIS = math.cos(math.radians(20))


def unposed(body: Humanoid, clip: Clip) -> Floats:
    """The clip's average, which is nearly level, with the trunk stood up. A Humanoid straightens its own limbs."""
    skeleton, posture = body.skeleton, average(clip)
    posture[ROOT] = body.posture[ROOT]
    trunk = body.spine + body.neck[1:]
    bones = np.abs(posture[trunk[2:], TRANSLATION])
    if len(bones) and np.median(bones.max(axis=1) - ALONG_AN_AXIS * np.linalg.norm(bones, axis=1)) > 0.0:
        # Its bones lie along their own axes, so it was rigged with whole quarter turns from each to the next.
        above = skeleton.matrices(posture)[skeleton.parents[body.hips], :3, :3]
        turns = turn_matrices(posture[trunk, ROTATION])[:, :3, :3]
        turns[0] = above @ turn_matrices(clip.frames[:1, body.hips, ROTATION])[0, :3, :3]  # a clip starts upright
        turns = np.array([_squared(turn) for turn in turns])
        turns[0] = np.linalg.pinv(above) @ turns[0]
        posture[trunk, ROTATION] = turns_of(turns)
    return posture


def _squared(turn: Floats) -> Floats:
    """The nearest rotation that takes axes to axes."""
    squared, left = np.zeros((3, 3)), np.abs(turn)
    for _ in range(3):
        row, column = np.unravel_index(left.argmax(), left.shape)
        squared[row, column] = math.copysign(1.0, turn[row, column])
        left[row], left[:, column] = -1.0, -1.0
    return squared
