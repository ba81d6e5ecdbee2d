"""Keeping a clip in place. The game moves the character, so a clip must not move it as well.

Travel that is built into a clip is called root motion. Every function here changes the clip's frames in place.
"""

from __future__ import annotations

import math
from functools import reduce

import numpy as np

from game.animation.clip import Clip, align_hemispheres
from game.animation.skeleton import HEIGHT, ROOT, ROTATION, SCALE, TRANSLATION, Skeleton, positions_of
from game.animation.skin import Skin
from game.formats.gltf.model import Indices
from game.maths import batch
from game.maths.batch import Floats
from game.maths.ranks import median

MIN_TRAVEL = 0.2  # metres. Less than this is only a shift of weight
MAX_OFFSET = 0.5  # metres from where the figure stands, at the two ends of a clip
MAX_HIP_RISE = 0.15  # metres, in a jumping clip
MIN_TRANSLATION_SHARE = 1e-3  # of the largest translation in a clip. Anything smaller is rounding error
GROUNDED_SHARE = 0.25  # of a clip's frames
MIN_TURN = math.radians(20)  # from the start of a clip to its end. Less than this is only a twist of the hips
MAX_STANCE_YAW = math.radians(100)  # A fighter may stand side-on, but no further round than this.
MIN_BODY_SHARE = 0.75  # a joint carries the whole body if its branch has this fraction of the joints
MIN_UPRIGHT = 0.2  # the cosine of the body's tilt


def remove_root_motion(clip: Clip, skeleton: Skeleton, vertical: bool) -> Floats:
    """Remove the clip's travel, and return it as a vector in figure space. Height is removed only if `vertical`.

    Only a constant velocity is subtracted, so any sway and bounce remain.
    """
    first, last = skeleton.matrices(clip.frames[[0, -1]])
    progress = np.linspace(0.0, 1.0, len(clip.frames))[:, None]
    axes = (1.0, 1.0, 1.0) if vertical else (1.0, 0.0, 1.0)
    travel = np.zeros(3)
    corrected_until = 0  # correcting a joint also corrects the rest of its branch
    for joint in _translated_joints(clip):
        if joint < corrected_until:
            continue
        drift = (positions_of(last[joint]) - positions_of(first[joint])) * axes
        if np.linalg.norm(drift) > MIN_TRAVEL:
            parent_axes = first[skeleton.parents[joint], :3, :3]
            local_drift = np.linalg.pinv(parent_axes) @ drift
            clip.frames[:, joint, TRANSLATION] -= progress * local_drift
            travel = drift
            corrected_until = skeleton.branches[joint].stop
    return travel


def remove_turning(clip: Clip, skeleton: Skeleton, standing: Floats) -> None:
    """If the clip rotates the whole body to a new heading, hold the heading still. The game rotates the character."""
    for joint in _joints_carrying_the_body(skeleton):
        yaws = _yaws_of(joint, clip, skeleton, standing)
        if yaws is not None and abs(yaws[-1] - yaws[0]) > MIN_TURN:
            first, last = (math.remainder(yaw, math.tau) for yaw in (yaws[0], yaws[-1]))
            kept_yaw = min(first, last, key=abs)
            _add_yaws(joint, clip, skeleton, kept_yaw - yaws)


def face_like_rest_posture(clip: Clip, skeleton: Skeleton) -> None:
    """Rotate a clip that faces away from the model's front throughout, as a recording of an actor may."""
    for joint in _joints_carrying_the_body(skeleton):
        yaws = _yaws_of(joint, clip, skeleton, skeleton.rest)
        if yaws is not None and np.cos(yaws).max() < math.cos(MAX_STANCE_YAW):
            _add_yaws(joint, clip, skeleton, np.full(len(yaws), -yaws.mean()))


def _joints_carrying_the_body(skeleton: Skeleton) -> list[int]:
    """List the hips and their ancestors, from the top down."""
    joints = range(ROOT + 1, len(skeleton.names))
    return [joint for joint in joints if skeleton.branch_size(joint) >= MIN_BODY_SHARE * len(joints)]


def _yaws_of(joint: int, clip: Clip, skeleton: Skeleton, reference: Floats) -> Floats | None:
    """Return a joint's yaw from the reference posture in each frame, without jumps of a full turn.

    Return None if the joint tips over, because a somersault has no heading.
    """
    rotations = _axes_of(joint, clip.frames, skeleton) @ np.linalg.pinv(_axes_of(joint, reference, skeleton))
    if rotations[:, 1, 1].min() < MIN_UPRIGHT:
        return None
    # This is the angle of the nearest rotation about +Y.
    yaws = np.arctan2(rotations[:, 0, 2] - rotations[:, 2, 0], rotations[:, 0, 0] + rotations[:, 2, 2])
    continuous_yaws: Floats = np.unwrap(yaws)
    return continuous_yaws


def _add_yaws(joint: int, clip: Clip, skeleton: Skeleton, yaws: Floats) -> None:
    """Rotate a joint about the vertical line through it, by one angle in radians for each frame."""
    parent_axes = _axes_of(skeleton.parents[joint], clip.frames, skeleton)
    verticals = np.linalg.pinv(parent_axes)[:, :, 1]  # +Y in the parent's space
    lengths = np.linalg.norm(verticals, axis=1, keepdims=True)
    if not lengths.all():  # the parent is scaled to nothing
        return
    half_angles = (yaws * np.sign(np.linalg.det(parent_axes)))[:, None] / 2  # a mirror reverses a rotation
    corrections = np.hstack([verticals / lengths * np.sin(half_angles), np.cos(half_angles)])
    clip.frames[:, joint, ROTATION] = batch.multiply(corrections, clip.frames[:, joint, ROTATION])
    align_hemispheres(clip.frames)


def _axes_of(joint: int, postures: Floats, skeleton: Skeleton) -> Floats:
    """Return the 3 × 3 part of one joint's matrix. For a joint near the root, this is faster than finding them all."""
    chain = postures[..., skeleton.path_from_root(joint), :]
    local_axes = batch.to_matrices(chain[..., ROTATION]) * chain[..., None, SCALE]
    axes: Floats = reduce(np.matmul, np.moveaxis(local_axes, -3, 0))
    return axes


def recentre(clip: Clip, skeleton: Skeleton, standing: Floats) -> None:
    """Move a clip to where the figure stands. A clip cut from a long recording may be far from the origin."""
    postures = np.array([standing, clip.frames[0], clip.frames[-1]])
    positions = positions_of(skeleton.matrices(postures))[:, ROOT + 1 :]
    joint_offsets = positions[1:].mean(axis=0) - positions[0]
    x, _, z = joint_offsets.T
    offset = np.array([median(x), 0.0, median(z)])
    if np.linalg.norm(offset) > MAX_OFFSET:
        clip.frames[:, ROOT, TRANSLATION] -= offset


def remove_jump_height(clip: Clip, skeleton: Skeleton, standing: Floats) -> None:
    """Limit how far the hips rise. Otherwise the height of the clip's jump would be added to the game's."""
    hips = max(_translated_joints(clip), key=skeleton.branch_size, default=ROOT)
    heights = positions_of(skeleton.matrices(clip.frames))[:, hips, 1]
    standing_height = positions_of(skeleton.matrices(standing))[hips, 1]
    rise = heights - standing_height
    clip.frames[:, ROOT, HEIGHT] -= np.maximum(rise - MAX_HIP_RISE, 0.0)


def put_on_ground(clip: Clip, skin: Skin, soles: Indices) -> None:
    """Put the soles on the ground for at least a quarter of the clip, and never below it.

    This is needed for clips from several files, because each file may have its ground at a different height.
    """
    lowest = skin.points(clip.frames, soles)[..., 1].min(axis=1)
    ground = np.quantile(lowest, GROUNDED_SHARE)
    clip.frames[:, ROOT, HEIGHT] -= np.minimum(lowest, ground)


def _translated_joints(clip: Clip) -> list[int]:
    """List the joints whose translation changes during the clip."""
    ranges = np.ptp(clip.frames[..., TRANSLATION], axis=0).max(axis=1)
    return [int(joint) for joint in np.flatnonzero(ranges > MIN_TRANSLATION_SHARE * ranges.max())]
