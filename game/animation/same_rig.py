"""Copying a clip joint by joint, from another export of the character's own rig. Joints are paired by name.

Unlike retargeting, this keeps the motion of fingers, tails and wings. It also needs no rest pose, which helps because
a file of clips is often saved in the middle of a stride.
"""

from __future__ import annotations

import math
import re
from collections import Counter

import numpy as np

from game.animation.clip import Clip, align_hemispheres
from game.animation.joint_matrices import matrices_to_quats
from game.animation.skeleton import ROOT, ROTATION, SCALE, TRANSLATION, Skeleton, positions_of
from game.animation.skin import Skin
from game.maths import batch
from game.maths.batch import Floats

NAME_PREFIX = re.compile(r"^(.*[:|]|mixamorig\d*)", re.IGNORECASE)
MIN_SHARED_JOINTS = 0.85  # as a fraction of the character's joints, or of the joints that the file animates
LIMB_JOINTS = 3  # a smaller branch, such as an ear, may have a different parent in the two files

MAX_BONE_ANGLE = math.radians(25)  # between the directions of one bone in the two files, in its parent's space
MAX_MISALIGNED_SHARE = 0.1  # of all the bones, weighted by length
MAX_TWIST = math.radians(80)  # about a long bone
LONG_BONE = 0.5  # as a fraction of the longest
MAX_REST_DIFFERENCE = math.radians(30)  # a larger difference at any joint means that the files have different poses
MIN_UPRIGHT_COSINE = 0.99


class SameRig:
    """The pairing between the joints of a clip file (the source) and those of the character (the target).

    `copy_clip` may be used if `has_same_joints` is true. It is exact if `has_same_axes()` is true as well. The two
    skeletons may have different proportions.
    """

    def __init__(self, source: Skeleton, animated: set[int], skin: Skin) -> None:
        """`animated` holds the source's joints that its clips move."""
        target = skin.skeleton
        # Leave out the nodes above the skinned joints, such as Blender's Armature, which differ between exporters.
        rig = {joint for top in skin.joints for joint in range(top, target.branches[top].stop)}
        pairs = _pair_by_name(source, target, rig)
        reparented = set()
        for joint, source_joint in pairs.items():
            parent = target.parents[joint]
            if parent in rig and pairs.get(parent) != source.parents[source_joint]:
                reparented.add(joint)
        pairs = {joint: source_joint for joint, source_joint in pairs.items() if joint not in reparented}

        self._source = source
        self._target = target
        self._source_joint = pairs  # by the target's joint
        self._tops = [joint for joint in pairs if target.parents[joint] not in rig]  # usually only the hips
        self._inner = [joint for joint in pairs if joint not in self._tops]
        self._source_inner = [pairs[joint] for joint in self._inner]

        shared = len(animated & set(pairs.values()))
        self.has_same_joints = (
            shared > 0
            and len(self._tops) > 0
            and max(len(pairs) / len(rig), shared / len(animated)) >= MIN_SHARED_JOINTS
            and all(target.parents[joint] in pairs and target.branch_size(joint) < LIMB_JOINTS for joint in reparented)
        )

    def has_same_axes(self) -> bool:
        """Return whether the paired joints have the same local axes, whatever pose each file was saved in."""
        # A pose rotates a joint, but does not move its child within the joint's own space.
        bones = self._target.rest[self._inner, TRANSLATION]
        source_bones = self._source.rest[self._source_inner, TRANSLATION]
        lengths = np.linalg.norm(bones, axis=1)
        length_products = lengths * np.linalg.norm(source_bones, axis=1)
        is_misaligned = (bones * source_bones).sum(axis=1) < length_products * math.cos(MAX_BONE_ANGLE)
        if length_products[is_misaligned].sum() > MAX_MISALIGNED_SHARE * length_products.sum():
            return False

        # The axes could still differ by a twist about each bone. No pose twists a long bone very far.
        differences = dict(zip(self._inner, self._rest_differences(), strict=True))
        for joint, bone, length in zip(self._inner, bones, lengths, strict=True):
            difference = differences.get(self._target.parents[joint])
            if difference is not None and length > LONG_BONE * lengths.max():
                vector_part = difference[:3]
                w = difference[3]
                twist = 2 * math.atan2(abs(vector_part @ bone), abs(w) * length)
                if twist > MAX_TWIST:
                    return False
        return True

    def copy_clip(self, clip: Clip) -> Clip:
        """Convert a clip of the source's skeleton to a clip of the target's."""
        inner = self._inner
        source_frames = clip.frames[:, self._source_inner]
        source_rest = self._source.rest[self._source_inner]
        frames = np.tile(self._target.rest, (len(clip.frames), 1, 1))

        # Rotations are copied as they are. Scales and translations are copied as changes from the rest posture.
        frames[:, inner, ROTATION] = source_frames[..., ROTATION]
        rest_scales = source_rest[:, SCALE]
        frames[:, inner, SCALE] *= source_frames[..., SCALE] / np.where(rest_scales == 0.0, 1.0, rest_scales)
        unit_ratio = _length_ratio(self._target.rest[inner, TRANSLATION], source_rest[:, TRANSLATION])
        frames[:, inner, TRANSLATION] += (source_frames - source_rest)[..., TRANSLATION] * unit_ratio

        self._copy_tops(clip.frames, frames)
        return Clip(clip.name, clip.seconds, align_hemispheres(frames))

    def _rest_differences(self) -> Floats:
        """For each inner joint, return the quaternion from its rest rotation in the source to that in the target."""
        source_rotations = self._source.rest[self._source_inner, ROTATION]
        return batch.multiply(batch.conjugate(source_rotations), self._target.rest[self._inner, ROTATION])

    def _copy_tops(self, source_frames: Floats, frames: Floats) -> None:
        """Fill in the top joints of `frames`, by way of the world, since each file has its own nodes above them."""
        rest = self._target.matrices(self._target.rest)
        source_rest = self._source.matrices(self._source.rest)
        source_matrices = self._source.matrices(source_frames)
        hips = max(self._tops, key=self._target.branch_size)
        is_posed = bool((np.abs(self._rest_differences()[:, 3]) < math.cos(MAX_REST_DIFFERENCE / 2)).any())
        scale = self._world_scale(hips, rest, source_rest)
        alignment = self._world_alignment(hips, rest, source_rest, is_posed)

        for joint in self._tops:
            parent = self._target.parents[joint]
            source_joint = self._source_joint[joint]
            path = source_matrices[:, source_joint]
            # Measure travel from the rest position, unless a pose may have moved the joint away from there.
            origin = positions_of(rest[parent if is_posed else joint])
            source_origin = positions_of(source_rest[ROOT if is_posed else source_joint])
            positions = origin + scale * (positions_of(path) - source_origin) @ alignment.T

            to_parent = np.linalg.pinv(rest[parent, :3, :3])
            frames[:, joint, TRANSLATION] = (positions - positions_of(rest[parent])) @ to_parent.T
            rotations = _rotation_part(rest[parent]).T @ alignment @ _rotation_part(path)
            frames[:, joint, ROTATION] = matrices_to_quats(rotations)

    def _world_scale(self, hips: int, rest: Floats, source_rest: Floats) -> float:
        """Return the target's size divided by the source's, judged by the bones below the hips if there are any."""
        heights = positions_of(rest)[:, 1]
        joints = [joint for joint in self._inner if heights[joint] < heights[hips]]
        if not joints:
            joints = self._inner
        source_joints = [self._source_joint[joint] for joint in joints]
        bones = _bone_vectors(self._target, rest, joints)
        source_bones = _bone_vectors(self._source, source_rest, source_joints)
        return _length_ratio(bones, source_bones)

    def _world_alignment(self, hips: int, rest: Floats, source_rest: Floats, is_posed: bool) -> Floats:
        """Return the 3x3 rotation from the source's world to the target's."""
        source_hips = self._source_joint[hips]
        if not is_posed:
            return _rotation_part(rest[hips]) @ _rotation_part(source_rest[source_hips]).T
        # Posed hips might point anywhere. Compare their parents instead, unless that would tip the figure over.
        parent = self._target.parents[hips]
        source_parent = self._source.parents[source_hips]
        alignment = _rotation_part(rest[parent]) @ _rotation_part(source_rest[source_parent]).T
        return alignment if alignment[1, 1] > MIN_UPRIGHT_COSINE else np.identity(3)


def _pair_by_name(source: Skeleton, target: Skeleton, target_joints: set[int]) -> dict[int, int]:
    """For each of `target_joints`, find the source's joint that has the same name, if there is one."""
    source_joints = {key: joint for joint, key in enumerate(_name_keys(source))}
    return {
        joint: source_joints[key]
        for joint, key in enumerate(_name_keys(target))
        if joint in target_joints and key in source_joints
    }


def _name_keys(skeleton: Skeleton) -> list[tuple[str, int]]:
    """Return each joint's name without the prefix, case and punctuation that exporters change.

    Each name comes with the number of times it has appeared, so that joints that share a name are paired in order.
    """
    counts: Counter[str] = Counter()
    keys = []
    for name in skeleton.names:
        bare_name = re.sub(r"[\W_]", "", NAME_PREFIX.sub("", name)).casefold()
        counts[bare_name] += 1
        keys.append((bare_name, counts[bare_name]))
    return keys


def _bone_vectors(skeleton: Skeleton, matrices: Floats, joints: list[int]) -> Floats:
    """Return the vector to each of `joints` from its parent."""
    positions = positions_of(matrices)
    parents = [skeleton.parents[joint] for joint in joints]
    bones: Floats = positions[joints] - positions[parents]
    return bones


def _length_ratio(bones: Floats, source_bones: Floats) -> float:
    """Return the ratio of the total lengths of two sets of vectors, or 1 if either total is zero."""
    length = float(np.linalg.norm(bones, axis=1).sum())
    source_length = float(np.linalg.norm(source_bones, axis=1).sum())
    if length == 0.0 or source_length == 0.0:
        return 1.0
    return length / source_length


def _rotation_part(matrices: Floats) -> Floats:
    """Return the 3x3 rotations of some 4x4 matrices, without any scale or mirroring, by polar decomposition."""
    left, _, right = np.linalg.svd(matrices[..., :3, :3])
    orthogonal = left @ right
    rotations: Floats = orthogonal * np.linalg.det(orthogonal)[..., None, None]
    return rotations
