"""Finding the arms and legs of any skeleton: from the file's humanoid map, or its joints' names, or its shape.

Throughout, `positions` has shape (joints, 3), and gives each joint's position at rest, with +Y up.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from game.animation.joint_names import joints_named, side_of
from game.animation.skeleton import ROOT, Skeleton
from game.formats.gltf.model import Indices
from game.maths.batch import Floats


class LimbJoints(NamedTuple):
    """The three joints of an arm or a leg."""

    root: int  # hip or shoulder
    middle: int  # knee or elbow
    end: int  # ankle or wrist


class LimbNames(NamedTuple):
    """What files call the joints of one kind of limb. The words for each joint are listed best first."""

    vrm_parts: tuple[str, str, str]
    root_words: str
    middle_words: str
    end_words: str


LEG = LimbNames(
    vrm_parts=("upperleg", "lowerleg", "foot"),
    root_words="thigh upleg upperleg legupper femur leg",
    middle_words="shin calf lowerleg leglower knee leg",
    end_words="foot ankle",
)
ARM = LimbNames(
    vrm_parts=("upperarm", "lowerarm", "hand"),
    root_words="upperarm uparm armupper arm",
    middle_words="forearm lowerarm armlower elbow",
    end_words="wrist hand",
)

# The name of a joint that lies part of the way along a bone, such as "forearm_twist" or "thigh.L.001".
TWIST_JOINT_NAME = re.compile(r"twist|roll|\.[lr]\.\d+$", re.IGNORECASE)

MIN_BONE_RATIO = 0.2  # the shortest bone of a pair of limbs, as a fraction of the longest
MAX_COMPARED = 24  # limits the branches of one joint, and the joints of one chain, so that huge skeletons load quickly
TWIN_TOLERANCE = 0.1  # the largest relative difference between the lengths of a left and a right limb

GROUND_ZONE = 0.15  # a leg ends within this fraction of the skeleton's height from its lowest joint
MAX_PELVIS_SLOPE = 0.6  # a first bone that descends by less than this fraction of its length is part of the pelvis
MAX_ANKLE_HEIGHT = 0.18  # as a fraction of the height of the leg's first joint

MIN_SHOULDER_HEIGHT = 0.2  # above the hips, in leg lengths
MIN_ARM_LENGTH = 0.35  # in leg lengths
MAX_COLLAR_GAP = 0.25  # in arm lengths. Two chains that start closer together than this start with collar bones
MIN_LONG_BONE = 0.15  # in arm lengths


def find_limbs(skeleton: Skeleton, positions: Floats) -> tuple[list[LimbJoints], list[LimbJoints]]:
    """Return the legs and the arms. Each list has two limbs, with either side first, or is empty."""
    legs = _limbs_by_label(skeleton, positions, LEG)
    arms = _limbs_by_label(skeleton, positions, ARM)
    if legs and arms:
        return legs, arms
    twins = list(_twin_chains(skeleton, positions))
    if not legs:
        legs = _legs_by_shape(skeleton, positions, twins)
    if legs and not arms:
        arms = _arms_by_shape(skeleton, positions, twins, legs)
    return legs, arms


def _is_valid_pair(skeleton: Skeleton, positions: Floats, limbs: list[LimbJoints]) -> bool:
    """Return whether these are two separate limbs, with six different joints and bones of plausible lengths."""
    joints = {joint for limb in limbs for joint in limb}
    if len(joints - {ROOT}) != 6:
        return False
    first, second = limbs
    if skeleton.is_under(first.end, second.root) or skeleton.is_under(second.end, first.root):
        return False
    bone_lengths = np.linalg.norm(np.diff(positions[limbs], axis=1), axis=-1)
    return bool(bone_lengths.min() > MIN_BONE_RATIO * bone_lengths.max())


# Finding limbs from a humanoid map or from names. In a guess, ROOT stands for a joint that was not found.


def _limbs_by_label(skeleton: Skeleton, positions: Floats, names: LimbNames) -> list[LimbJoints]:
    for limbs in _guesses(skeleton, positions, names):
        if _is_valid_pair(skeleton, positions, limbs):
            return limbs
    return []


def _guesses(skeleton: Skeleton, positions: Floats, names: LimbNames) -> Iterator[list[LimbJoints]]:
    """Yield possible pairs of limbs, best first."""
    yield [_mapped_limb(skeleton, side, names) for side in ("left", "right")]

    roots = _named_pair(skeleton, names.root_words)
    middles = _named_pair(skeleton, names.middle_words, skip=tuple(roots))
    ends = _named_pair(skeleton, names.end_words)

    down_from_roots = []
    for root in roots:
        middle = _next_joint(skeleton, positions, root, middles)
        down_from_roots.append(LimbJoints(root, middle, _next_joint(skeleton, positions, middle, ends)))
    up_from_ends = []
    for end in ends:
        middle = _joint_above(skeleton, end)
        up_from_ends.append(LimbJoints(_joint_above(skeleton, middle), middle, end))

    if middles:
        yield down_from_roots
        yield up_from_ends
    else:
        yield up_from_ends
        yield down_from_roots


def _mapped_limb(skeleton: Skeleton, side: str, names: LimbNames) -> LimbJoints:
    return LimbJoints(*(skeleton.body_parts.get(side + part, ROOT) for part in names.vrm_parts))


def _named_pair(skeleton: Skeleton, words: str, skip: tuple[int, ...] = ()) -> list[int]:
    """Return the joints for the first of `words` that names exactly two, or an empty list."""
    for word in words.split():
        joints = joints_named(skeleton, {word}, skip)
        if len(joints) != 2:
            joints = [joint for joint in joints if not _is_twist_joint(skeleton, joint)]
        if len(joints) == 2:
            return joints
    return []


def _next_joint(skeleton: Skeleton, positions: Floats, joint: int, choices: list[int]) -> int:
    """Choose the joint that follows `joint` in its limb: a descendant, or else one on its side, or else the nearest.

    There may be no descendant, because a foot can be the child of an IK target and not of its shin.
    """
    if not choices:
        return _joint_below(skeleton, joint)
    side = side_of(skeleton.names[joint])

    def rank(choice: int) -> tuple[bool, bool, float]:
        is_unrelated = not skeleton.is_under(choice, joint)
        is_on_other_side = side_of(skeleton.names[choice]) != side
        return is_unrelated, is_on_other_side, math.dist(positions[choice], positions[joint])

    return min(choices, key=rank)


def _joint_below(skeleton: Skeleton, joint: int) -> int:
    """Return the child with the largest branch, passing over a twist joint, or ROOT if there is no such child."""
    children = [] if joint == ROOT else skeleton.children[joint]
    child = max(children, key=skeleton.branch_size, default=ROOT)
    if _is_twist_joint(skeleton, child) and skeleton.children[child]:
        return skeleton.children[child][0]
    return child


def _joint_above(skeleton: Skeleton, joint: int) -> int:
    """Return the nearest ancestor that is not a twist joint."""
    ancestor = skeleton.parents[joint]
    while ancestor != ROOT and _is_twist_joint(skeleton, ancestor):
        ancestor = skeleton.parents[ancestor]
    return ancestor


def _is_twist_joint(skeleton: Skeleton, joint: int) -> bool:
    return TWIST_JOINT_NAME.search(skeleton.names[joint]) is not None


# Finding limbs from the skeleton's shape. "Twins" are two similar chains of joints, as an array of shape (2, joints).


def _twin_chains(skeleton: Skeleton, positions: Floats) -> Iterator[Indices]:
    """Yield each pair of chains that have the same parent, the same number of joints and nearly the same length."""
    chains, lengths = _longest_chains(skeleton, positions)
    for children in skeleton.children:
        candidates = [child for child in children if len(chains[child]) >= 3]
        candidates.sort(key=lambda child: -lengths[child])
        for a, b in combinations(candidates[:MAX_COMPARED], 2):
            if len(chains[a]) == len(chains[b]) and abs(lengths[a] - lengths[b]) < TWIN_TOLERANCE * lengths[a]:
                yield np.array([chains[a], chains[b]])


def _longest_chains(skeleton: Skeleton, positions: Floats) -> tuple[list[list[int]], Floats]:
    """For each joint, return the chain of joints from it to its furthest descendant, and the length of that chain."""
    bone_lengths = np.linalg.norm(positions - positions[skeleton.parents], axis=1)
    chains = [[joint] for joint in range(len(positions))]
    lengths = np.zeros(len(positions))
    for joint in reversed(range(1, len(positions))):
        children = [child for child in skeleton.children[joint] if child not in skeleton.props]
        if children:
            child = max(children, key=lambda each: bone_lengths[each] + lengths[each])
            chains[joint] = [joint, *chains[child][:MAX_COMPARED]]
            lengths[joint] = bone_lengths[child] + lengths[child]
    return chains, lengths


def _distances_along(points: Floats) -> Floats:
    """Return the distance to each point of a chain from the first, measured along the chain."""
    bone_lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return np.concatenate([[0.0], bone_lengths.cumsum()])


def _limbs_from_twins(skeleton: Skeleton, positions: Floats, twins: Indices, root: int, end: int) -> list[LimbJoints]:
    """Make limbs that run from index `root` to index `end` of the two chains. Return none if they are not valid.

    The joint nearest to half way is the knee or the elbow. Any others are assumed to be twist joints.
    """
    distances = _distances_along(positions[twins[0]])
    half_way = (distances[root] + distances[end]) / 2
    middle = int(np.abs(distances - half_way).argmin())
    limbs = [LimbJoints(chain[root], chain[middle], chain[end]) for chain in twins.tolist()]
    if root < middle < end and _is_valid_pair(skeleton, positions, limbs):
        return limbs
    return []


def _legs_by_shape(skeleton: Skeleton, positions: Floats, all_twins: list[Indices]) -> list[LimbJoints]:
    """Return the only pair of limbs that comes down to the ground. A skeleton with two such pairs is an animal."""
    ground = positions[ROOT + 1 :, 1].min(initial=math.inf)
    near_ground = ground + GROUND_ZONE * np.ptp(positions[:, 1])
    pairs = []
    for twins in all_twins:
        points = positions[twins[0]]
        lowest = points[:, 1].min()
        if not lowest < near_ground < points[0, 1]:
            continue
        heights = points[:, 1] - lowest
        starts_at_pelvis = heights[0] - heights[1] < MAX_PELVIS_SLOPE * math.dist(points[0], points[1])
        hip = 1 if starts_at_pelvis else 0
        ankle = int(np.argmax(heights <= MAX_ANKLE_HEIGHT * heights[0]))  # the first joint that is low enough
        legs = _limbs_from_twins(skeleton, positions, twins, hip, ankle)
        if legs:
            pairs.append(legs)
    return pairs[0] if len(pairs) == 1 else []


def _arms_by_shape(
    skeleton: Skeleton, positions: Floats, all_twins: list[Indices], legs: list[LimbJoints]
) -> list[LimbJoints]:
    """Return the first long pair of limbs above the waist. Braids and ears come later, because they are on the head."""
    leg_length = _distances_along(positions[list(legs[0])])[-1]
    waist_height = positions[legs[0].root, 1] + MIN_SHOULDER_HEIGHT * leg_length
    for twins in all_twins:
        chain = twins[0]
        distances = _distances_along(positions[chain])
        length = distances[-1]
        if positions[chain[0], 1] < waist_height or length < MIN_ARM_LENGTH * leg_length:
            continue
        first_start, second_start = positions[twins[:, 0]]
        starts_at_collar = math.dist(first_start, second_start) < MAX_COLLAR_GAP * length
        shoulder = 1 if starts_at_collar else 0
        wrist = _wrist_index(skeleton, chain, distances, shoulder)
        arms = _limbs_from_twins(skeleton, positions, twins, shoulder, wrist)
        if arms:
            return arms
    return []


def _wrist_index(skeleton: Skeleton, chain: Indices, distances: Floats, shoulder: int) -> int:
    """Find the wrist in a chain. It is where the fingers branch, or else at the end of the last long bone."""
    for index in range(shoulder + 2, len(chain)):
        if len(skeleton.children[chain[index]]) > 2:
            return index
    long_bone_ends = 1 + np.flatnonzero(np.diff(distances) > MIN_LONG_BONE * distances[-1])
    return int(long_bone_ends.max(initial=0))
