"""Finding the hips, spine, neck and head of a skeleton whose limbs are already known."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from game.animation.joint_names import joints_named, side_of
from game.animation.limbs import LimbJoints
from game.animation.skeleton import ROOT, Skeleton
from game.vec3 import Vec3

MAX_HIPS_DISTANCE = 0.6  # from the point between the legs, in leg lengths
MAX_OFF_CENTRE = 0.05  # how far a joint of the spine may be to one side, as a fraction of the shoulders' width


class Trunk(NamedTuple):
    """The joints along the middle of a body. The chest is the last joint of `spine`, and the first of `neck`."""

    spine: list[int]  # from the hips to the chest
    neck: list[int]  # from the chest to the head


def midpoint_of_roots(positions: list[Vec3], pair: list[LimbJoints]) -> Vec3:
    """Return the point between the two hip joints, or between the two shoulders."""
    first, second = pair
    return positions[first.root].lerp(positions[second.root], 0.5)


def midpoint_of_ends(positions: list[Vec3], pair: list[LimbJoints]) -> Vec3:
    """Return the point between the two ankles, or between the two wrists."""
    first, second = pair
    return positions[first.end].lerp(positions[second.end], 0.5)


def mean_length(positions: list[Vec3], pair: list[LimbJoints]) -> float:
    """Return the average length of two limbs, measured along their bones."""
    return sum(math.dist(positions[a], positions[b]) for limb in pair for a, b in pairwise(limb)) / 2


def find_trunk(skeleton: Skeleton, positions: list[Vec3], legs: list[LimbJoints], arms: list[LimbJoints]) -> Trunk:
    """Find the trunk, given each joint's position. Either `legs` or `arms` may be empty, but not both."""
    lower_limbs = legs or arms
    upper_limbs = arms or legs
    chest = skeleton.common_ancestor([limb.root for limb in upper_limbs])
    head = _find_head(skeleton, positions, legs, arms, chest)
    hips = skeleton.common_ancestor([head, *(limb.root for limb in lower_limbs)])
    joints = skeleton.path_from_root(head)

    # Rigify and IK rigs attach the limbs to a joint on the floor. For those, use positions and not the hierarchy.
    if legs:
        pelvis = midpoint_of_roots(positions, legs)
        if hips == ROOT or math.dist(positions[hips], pelvis) > MAX_HIPS_DISTANCE * mean_length(positions, legs):
            hips = min(reversed(joints), key=lambda joint: math.dist(positions[joint], pelvis))
    joints = joints[joints.index(hips) :]
    if chest not in joints[1:]:
        shoulder_height = midpoint_of_roots(positions, arms).y if arms else math.inf
        below_shoulders = [joint for joint in joints[:-1] if positions[joint].y < shoulder_height]
        chest = below_shoulders[-1] if below_shoulders else hips

    chest_index = joints.index(chest)
    return Trunk(spine=joints[: chest_index + 1], neck=joints[chest_index:])


def _find_head(
    skeleton: Skeleton, positions: list[Vec3], legs: list[LimbJoints], arms: list[LimbJoints], chest: int
) -> int:
    """Find the head from the file's humanoid map, or else from its name, or else from the skeleton's shape."""
    if "head" in skeleton.body_parts:
        return skeleton.body_parts["head"]
    heads = joints_named(skeleton, {"head"})
    if heads:
        return max(heads, key=lambda joint: (skeleton.is_under(joint, chest), skeleton.branch_size(joint)))

    limb_roots = [limb.root for limb in legs + arms]
    left, right = (positions[limb.root] for limb in arms or legs)

    def is_central(joint: int) -> bool:
        if joint in limb_roots or side_of(skeleton.names[joint]) != 0:
            return False
        offset = positions[joint] - left.lerp(right, 0.5)
        return abs(offset.dot(left - right)) < MAX_OFF_CENTRE * math.dist(left, right) ** 2

    # Climb the middle of the body, until it ends or it branches into a face or hair.
    spines = joints_named(skeleton, {"spine"})
    joint = spines[0] if spines else chest
    while True:
        children = skeleton.children[joint]
        higher = [child for child in children if positions[child].y > positions[joint].y and is_central(child)]
        is_above_shoulders = bool(arms) and joint > chest and positions[joint].y > left.y
        if not higher or (is_above_shoulders and len(children) > 1):
            return joint
        joint = max(higher, key=skeleton.branch_size)
