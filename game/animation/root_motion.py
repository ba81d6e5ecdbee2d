"""Keeping a clip in place. The game moves the character, so a clip must not move it as well.

Travel that is built into a clip is called root motion. Every function here changes the clip's frames in place.
"""

from __future__ import annotations

import math

import numpy as np

from game.animation.clip import Clip, align_hemispheres
from game.animation.skeleton import HEIGHT, ROOT, ROTATION, TRANSLATION, Skeleton, positions_of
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
    matrices = skeleton.matrices(clip.frames)[..., :3, :3]
    standing_matrices = skeleton.matrices(standing)[..., :3, :3]
    for joint in range(ROOT + 1, len(skeleton.names)):
        if skeleton.branch_size(joint) < MIN_BODY_SHARE * len(skeleton.names):
            continue
        rotations = matrices[:, joint] @ np.linalg.pinv(standing_matrices[joint])  # from standing, in figure space
        if rotations[:, 1, 1].min() < MIN_UPRIGHT:  # a somersault has no heading
            continue
        # The angle of the rotation about +Y that is nearest to each of them.
        yaws = np.arctan2(rotations[:, 0, 2] - rotations[:, 2, 0], rotations[:, 0, 0] + rotations[:, 2, 2])
        continuous_yaws = np.unwrap(yaws)
        if abs(continuous_yaws[-1] - continuous_yaws[0]) < MIN_TURN:
            continue
        kept_yaw = min(yaws[0], yaws[-1], key=abs)
        parents = matrices[:, skeleton.parents[joint]]
        vertical = np.linalg.pinv(parents)[:, :, 1] * np.sign(np.linalg.det(parents))[:, None]  # in the parent's space
        half_angles = (kept_yaw - continuous_yaws)[:, None] / 2
        axes = vertical / np.linalg.norm(vertical, axis=1, keepdims=True)
        corrections = np.hstack([axes * np.sin(half_angles), np.cos(half_angles)])
        clip.frames[:, joint, ROTATION] = batch.multiply(corrections, clip.frames[:, joint, ROTATION])
        align_hemispheres(clip.frames)
        matrices = skeleton.matrices(clip.frames)[..., :3, :3]  # a joint further down may turn as well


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
