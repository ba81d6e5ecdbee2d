"""Retargeting: copying a clip from one humanoid to another that has different joint axes, rest pose and proportions.

A stored rotation depends on the axes of its joint, so it means nothing to another skeleton. What two skeletons can
share is each bone's rotation in the world, measured from the neutral pose of `humanoid.py`. There are four steps:

1. `_SourceRotations` finds those rotations for the source's bones.
2. `_Assignment` gives each of the target's joints one of them.
3. `_world_transforms` joins the target's rotated bones end to end.
4. `_to_postures` converts the result back to the local values that a clip stores.

A rotation here is an array of shape (frames, 4), with one quaternion for each frame.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from game.animation.clip import MAX_JOINT_FRAMES, Clip, align_hemispheres
from game.animation.humanoid import Humanoid
from game.animation.joint_matrices import matrices_to_quats, quats_to_matrices
from game.animation.skeleton import ROOT, ROTATION, SCALE, TRANSLATION, positions_of
from game.maths import batch
from game.maths.batch import Floats
from game.quat import IDENTITY
from game.vec3 import UP

SHRUG_ANGLE = 0.4  # radians by which a collar bone rises when its arm points straight up
SHRUG_AXES = ((0.0, 0.0, 1.0), (0.0, 0.0, -1.0))  # left and right

# A twist joint lies on the forearm. These are fractions of the forearm's length.
MAX_TWIST_OFFSET = 0.05  # from the line of the bone
MIN_TWIST_POSITION = 0.1  # along the bone, from the elbow
MAX_TWIST_POSITION = 0.95

TWIST_BIAS = 1e-9  # a little of the identity, so that a twist of zero length can be normalised
ALMOST_AT_END = 0.99  # a point beyond the end of one bone counts as nearer to the next bone
TINY = 1e-30  # treated as zero. Files may use very small units, so the usual thresholds are too large


def retarget(clip: Clip, source: Humanoid, target: Humanoid) -> Clip:
    """Convert a clip of the source's skeleton to a clip of the target's. Travel is scaled by the legs' lengths."""
    return retarget_all([clip], source, target)[0]


def retarget_all(clips: list[Clip], source: Humanoid, target: Humanoid) -> list[Clip]:
    """Retarget several clips. They are joined into one array, so this takes little longer than retargeting one."""
    max_frames = max(MAX_JOINT_FRAMES // len(target.positions), 2)
    source_frames = [_limited_frames(clip, max_frames) for clip in clips]
    matrices = source.skeleton.matrices(np.concatenate(source_frames))

    travel = (source.pelvis(matrices) - source.pelvis(source.matrices)) * size_ratio(source, target)
    heading_change = target.heading * source.heading.conjugate()
    pelvis = target.pelvis(target.matrices) + batch.rotate(heading_change, travel)

    assignment = _Assignment(_SourceRotations(source, matrices), target)
    transforms = _world_transforms(target, assignment, pelvis)
    frames = align_hemispheres(_to_postures(target, transforms))

    boundaries = np.cumsum([len(each) for each in source_frames[:-1]], dtype=int)
    pieces = np.split(frames, boundaries)
    return [Clip(clip.name, clip.seconds, piece) for clip, piece in zip(clips, pieces, strict=True)]


def size_ratio(source: Humanoid, target: Humanoid) -> float:
    """Return the target's size divided by the source's. It compares legs if both have them, and otherwise arms."""
    if source.legs and target.legs:
        return target.limb_length(target.legs) / source.limb_length(source.legs)
    return target.limb_length(target.arms or target.legs) / source.limb_length(source.arms or source.legs)


def change_from(neutral: ArrayLike, now: ArrayLike) -> Floats:
    """Return now · neutral⁻¹, the rotation in the world between two orientations of a bone. The joint's axes cancel."""
    return batch.multiply(now, batch.conjugate(neutral))


def _limited_frames(clip: Clip, max_frames: int) -> Floats:
    if len(clip.frames) <= max_frames:
        return clip.frames
    return np.array([clip.posture(t) for t in np.linspace(0.0, 1.0, max_frames)])


class _SourceRotations:
    """The rotation of each of the source's bones from the neutral pose, as if the source faced +Z."""

    def __init__(self, body: Humanoid, matrices: Floats) -> None:
        self.body = body
        self._matrices = matrices  # (frames, joints, 4, 4)

    def of(self, joint: int) -> Floats:
        """Return one joint's rotation."""
        modelled_axes = self.body.matrices[joint, :3, :3]
        from_modelled = matrices_to_quats(self._matrices[:, joint, :3, :3] @ np.linalg.pinv(modelled_axes))
        from_neutral = change_from(self.body.to_neutral[joint], from_modelled)
        return batch.multiply(self.body.heading.conjugate(), from_neutral)

    def along(self, chain: list[int], fraction: float) -> Floats:
        """Return the rotation part of the way up a spine or a neck, so that any number of joints can share its bend."""
        position = fraction * (len(chain) - 1)
        below = int(position)
        above = min(below + 1, len(chain) - 1)
        return batch.slerp(self.of(chain[below]), self.of(chain[above]), position % 1)


class _Assignment:
    """The target's joints that the source drives, with a rotation for each."""

    def __init__(self, given: _SourceRotations, target: Humanoid) -> None:
        self._given = given
        self._source = given.body
        self._target = target
        self.rotations = {target.hips: given.of(self._source.hips)}  # each joint comes after the one it is attached to
        # The driven joint that each is attached to. In a rig with controls, that may not be one of its ancestors.
        self.attachments: dict[int, int] = {}

        self._drive_chain(self._source.spine, target.spine)
        self._drive_chain(self._source.neck, target.neck)
        for side in range(len(target.legs)):
            self._drive_leg(side)
        for side in range(len(target.arms)):
            self._drive_arm(side)

    def _drive(self, joint: int, attached_to: int, rotation: Floats) -> None:
        if joint not in self.rotations:
            self.rotations[joint] = rotation
            self.attachments[joint] = attached_to

    def _drive_chain(self, source_chain: list[int], target_chain: list[int]) -> None:
        for count, (below, joint) in enumerate(pairwise(target_chain), start=1):
            fraction = count / (len(target_chain) - 1)
            self._drive(joint, below, self._given.along(source_chain, fraction))

    def _drive_leg(self, side: int) -> None:
        """Drive one leg. If the source has no legs, it follows the source's hips."""
        source = self._source
        source_joints = list(source.legs[side]) if source.legs else [source.hips] * 3
        above = self._target.hips
        for joint, source_joint in zip(self._target.legs[side], source_joints, strict=True):
            self._drive(joint, above, self._given.of(source_joint))
            above = joint

    def _drive_arm(self, side: int) -> None:
        """Drive one arm, from its collar bone to its fingers. If the source has no arms, it follows the chest."""
        source = self._source
        source_joints = list(source.arms[side]) if source.arms else [source.spine[-1]] * 3
        upper_arm, forearm, hand = (self._given.of(joint) for joint in source_joints)

        arm = self._target.arms[side]
        above_shoulder = self._drive_collar(side, upper_arm)
        self._drive(arm.root, above_shoulder, upper_arm)
        self._drive(arm.middle, arm.root, forearm)
        self._drive(arm.end, arm.middle, hand)
        for joint, fraction in _twist_joints(self._target, arm.middle, arm.end).items():
            self._drive(joint, arm.middle, batch.slerp(forearm, _twisted_forearm(forearm, hand), fraction))
        if source.arms and source.fingers[side]:
            self._drive_fingers(side, hand)

    def _drive_collar(self, side: int, upper_arm: Floats) -> int:
        """Drive the collar bone, if there is one. Return the joint that the shoulder is attached to."""
        chest = self._target.spine[-1]
        collar = self._target.collars[side]
        if collar is None:
            return chest
        source_collar = self._source.collars[side] if self._source.arms else None
        if source_collar is None:
            self._drive(collar, chest, _shrug(self.rotations[chest], upper_arm, side))
        else:
            self._drive(collar, chest, self._given.of(source_collar))
        return collar

    def _drive_fingers(self, side: int, hand: Floats) -> None:
        """Curl every joint of every finger by as much as the source's first knuckle is curled."""
        first_finger = self._source.fingers[side][0]
        curl = batch.multiply(batch.conjugate(hand), self._given.of(first_finger[0]))
        wrist = self._target.arms[side].end
        for finger in self._target.fingers[side]:
            for above, joint in pairwise([wrist, *finger]):
                self._drive(joint, above, batch.multiply(self.rotations[above], curl))


def _shrug(chest: Floats, upper_arm: Floats, side: int) -> Floats:
    """Return a collar bone's rotation. It rises when the arm is overhead, or the mesh would fold at the shoulder."""
    relative_to_chest = batch.multiply(batch.conjugate(chest), upper_arm)
    arm_direction = batch.rotate(relative_to_chest, -UP)
    raised = np.maximum(arm_direction[:, 1], 0.0)
    return batch.multiply(chest, batch.about(SHRUG_AXES[side], SHRUG_ANGLE * raised))


def _twisted_forearm(forearm: Floats, hand: Floats) -> Floats:
    """Return the forearm's rotation, twisted about its own length as far as the hand is.

    This is a swing-twist decomposition. A neutral forearm lies along y, so the twist keeps only y and w.
    """
    wrist_rotation = batch.multiply(batch.conjugate(forearm), hand)
    twist = wrist_rotation * (0.0, 1.0, 0.0, 1.0)
    return batch.multiply(forearm, batch.normalise(twist + np.multiply(IDENTITY, TWIST_BIAS)))


def _twist_joints(body: Humanoid, elbow: int, wrist: int) -> dict[int, float]:
    """Find the joints that lie along a forearm, and the fraction of the way along it of each."""
    bone = body.positions[wrist] - body.positions[elbow]
    squared_length = bone.dot(bone)
    fractions = {}
    for joint in range(elbow + 1, body.skeleton.branches[elbow].stop):
        offset = body.positions[joint] - body.positions[elbow]
        fraction = offset.dot(bone) / squared_length
        is_on_line = offset.cross(bone).length() < MAX_TWIST_OFFSET * squared_length
        is_between_ends = MIN_TWIST_POSITION < fraction < MAX_TWIST_POSITION
        if is_on_line and is_between_ends and not body.skeleton.is_under(joint, wrist):
            fractions[joint] = fraction
    return fractions


def _world_transforms(body: Humanoid, assignment: _Assignment, pelvis: Floats) -> dict[int, Floats]:
    """For each driven joint, return the rigid transforms, of shape (frames, 4, 4), from where it was modelled.

    `pelvis` is where the pelvis must be in each frame. Every other joint stays joined to the one it is attached to.
    """
    transforms: dict[int, Floats] = {}
    for joint, rotation in assignment.rotations.items():
        from_modelled = batch.multiply(rotation, body.to_neutral[joint])
        transform = quats_to_matrices(batch.multiply(body.heading, from_modelled))
        if joint == body.hips:
            start = body.pelvis(body.matrices)
            end = pelvis
        else:
            start = positions_of(body.matrices[joint])
            end = transforms[assignment.attachments[joint]][:, :3] @ (*start, 1.0)
        transform[:, :3, 3] = end - transform[:, :3, :3] @ start
        transforms[joint] = transform

    for joint, nearest in _detached_joints(body, assignment).items():
        transforms[joint] = transforms[nearest]
    return transforms


def _detached_joints(body: Humanoid, assignment: _Assignment) -> dict[int, int]:
    """Find the joints that move the mesh but have no driven ancestor, as in a Rigify face.

    For each, return the driven joint whose bone is nearest to it.
    """
    has_driven_ancestor = np.zeros(len(body.positions), dtype=bool)
    for joint in assignment.rotations:
        has_driven_ancestor[body.skeleton.branches[joint]] = True

    # A bone runs from a joint to one that is attached to it. Each joint also counts as a bone with no length.
    start_joints = [*assignment.attachments.values(), *assignment.rotations]
    end_joints = [*assignment.attachments, *assignment.rotations]
    positions = positions_of(body.matrices)
    starts = positions[start_joints]
    bones = positions[end_joints] - starts
    squared_lengths = np.maximum((bones**2).sum(axis=1), TINY)

    nearest = {}
    for joint in body.skeleton.wanted:
        if not has_driven_ancestor[joint]:
            offsets = positions[joint] - starts
            fractions = np.clip((offsets * bones).sum(axis=1) / squared_lengths, 0.0, ALMOST_AT_END)
            distances = np.linalg.norm(offsets - fractions[:, None] * bones, axis=1)
            nearest[joint] = start_joints[distances.argmin()]
    return nearest


def _to_postures(body: Humanoid, transforms: dict[int, Floats]) -> Floats:
    """Convert transforms in the world to postures. A joint that has no transform follows its parent."""
    skeleton = body.skeleton
    frame_count = len(transforms[body.hips])
    frames = np.tile(body.posture, (frame_count, 1, 1))
    for joint, transform in transforms.items():
        relative = transform
        to_parent = np.identity(4)
        if joint != ROOT:
            parent = skeleton.parents[joint]
            to_parent = np.linalg.pinv(body.matrices[parent], TINY)
            moved_ancestors = [each for each in skeleton.path_from_root(parent) if each in transforms]
            if moved_ancestors:
                relative = _rigid_inverse(transforms[moved_ancestors[-1]]) @ transform

        local = to_parent @ relative @ body.matrices[joint]
        scale = body.posture[joint, SCALE]
        frames[:, joint, TRANSLATION] = positions_of(local)
        frames[:, joint, ROTATION] = matrices_to_quats(local[:, :3, :3] / np.where(scale == 0.0, 1.0, scale))
    return frames


def _rigid_inverse(transforms: Floats) -> Floats:
    """Invert rigid transforms of shape (n, 4, 4). A rotation's inverse is its transpose, which is quick to find."""
    rotations = transforms[:, :3, :3]
    inverses = transforms.copy()
    inverses[:, :3, :3] = rotations.transpose(0, 2, 1)
    inverses[:, :3, 3] = -np.einsum("nij,ni->nj", rotations, positions_of(transforms))
    return inverses
