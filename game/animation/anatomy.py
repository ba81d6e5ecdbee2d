"""Legs, arms, a head and dangling things, found in any skeleton by their joints' names."""

from __future__ import annotations

import re
from typing import NamedTuple

from game.animation.matching import words_of
from game.animation.skeleton import ROOT, Skeleton
from game.vec3 import Vec3

DANGLING = {"scarf", "braid", "ponytail"}
MOST_DANGLING_JOINTS = 24
PART_OF_A_BONE = re.compile(r"twist|roll|\.[lr]\.\d+$", re.IGNORECASE)


class Limb(NamedTuple):
    root: int  # hip or shoulder
    middle: int
    end: int  # ankle or wrist
    standing: Vec3  # where its end is when the figure stands


class Anatomy(NamedTuple):
    legs: list[Limb]  # left and right, or none
    arms: list[Limb]
    head: int | None
    tails: list[list[int]]  # chains of joints that hang free


def find_anatomy(skeleton: Skeleton, standing: list[Vec3]) -> Anatomy:
    heads = _topmost(skeleton, {"head"})
    tails = [_chain(skeleton, joint) for joint in _topmost(skeleton, DANGLING)]
    tails = [chain for chain in tails if len(chain) > 1]
    return Anatomy(
        legs=_limbs(skeleton, standing, {"foot", "ankle"}, {"thigh", "leg", "upleg", "upperleg"}),
        arms=_limbs(skeleton, standing, {"hand", "wrist"}, {"arm", "upperarm"}),
        head=heads[0] if heads else None,
        tails=tails if sum(map(len, tails)) <= MOST_DANGLING_JOINTS else [],
    )


def _topmost(skeleton: Skeleton, words: set[str]) -> list[int]:
    found: list[int] = []
    for joint, name in enumerate(skeleton.names):
        if words.intersection(words_of(name)) and not (found and joint < skeleton.branches[found[-1]].stop):
            found.append(joint)
    return found


def _chain(skeleton: Skeleton, top: int) -> list[int]:
    chain = [top]
    while skeleton.branches[chain[-1]].stop > chain[-1] + 1:
        chain.append(chain[-1] + 1)  # a joint's first child comes straight after it
    return chain


def _limbs(skeleton: Skeleton, standing: list[Vec3], end_words: set[str], root_words: set[str]) -> list[Limb]:
    """Found from their ends if those are named, or else two bones down from their roots."""
    ends = [_bone_below(skeleton, _bone_below(skeleton, root)) for root in _topmost(skeleton, root_words)]
    return _pair(skeleton, standing, _topmost(skeleton, end_words) or ends)


def _pair(skeleton: Skeleton, standing: list[Vec3], ends: list[int]) -> list[Limb]:
    limbs = []
    for end in ends:
        middle = _bone_above(skeleton, end)
        root = _bone_above(skeleton, middle)
        branch = skeleton.branches[root]
        is_its_own = root != ROOT and sum(branch.start <= other < branch.stop for other in ends) == 1
        shortest = min((standing[middle] - standing[root]).length(), (standing[end] - standing[middle]).length())
        if is_its_own and shortest > 0.01:
            limbs.append(Limb(root, middle, end, standing[end]))
    return sorted(limbs, key=lambda limb: -standing[limb.root].x) if len(limbs) == 2 else []


def _bone_below(skeleton: Skeleton, joint: int) -> int:
    """The child with the most beneath it. ROOT if there is none, or if there was no joint."""
    branches = skeleton.branches
    children = [child for child in range(joint + 1, branches[joint].stop) if skeleton.parents[child] == joint != ROOT]
    return max(children, key=lambda child: branches[child].stop - child, default=ROOT)


def _bone_above(skeleton: Skeleton, joint: int) -> int:
    joint = skeleton.parents[joint]
    while joint != ROOT and PART_OF_A_BONE.search(skeleton.names[joint]):
        joint = skeleton.parents[joint]
    return joint
