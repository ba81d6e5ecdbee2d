"""The joints that are fitted to the world after a clip has posed them: the legs, the arms, the head and any tails."""

from __future__ import annotations

from typing import NamedTuple

from game.animation.humanoid import Humanoid
from game.animation.joint_names import joints_named
from game.animation.skeleton import Skeleton
from game.vec3 import Vec3

TAIL_WORDS = {"scarf", "braid", "ponytail"}
MAX_TAIL_JOINTS = 24  # in all tails together. If there are more, none is simulated


class Limb(NamedTuple):
    """The three joints of an arm or a leg."""

    root: int  # hip or shoulder
    middle: int  # knee or elbow
    end: int  # ankle or wrist
    standing: Vec3  # where the end is when the figure stands, in figure space


class Anatomy(NamedTuple):
    """The parts of a figure that the animator corrects in each frame."""

    legs: list[Limb]  # left and right, or none
    arms: list[Limb]  # left and right, or none
    head: int | None
    tails: list[list[int]]  # chains of joints that hang freely, each listed from the top


def find_anatomy(skeleton: Skeleton, body: Humanoid | None, standing: list[Vec3]) -> Anatomy:
    """Find the parts of a skeleton. `standing` gives each joint's position. Only a humanoid has arms and legs."""
    legs = []
    arms = []
    if body is not None:
        legs = [Limb(*leg, standing[leg.end]) for leg in body.legs]
        arms = [Limb(*arm, standing[arm.end]) for arm in body.arms]
    return Anatomy(legs, arms, _find_head(skeleton), _find_tails(skeleton))


def _find_head(skeleton: Skeleton) -> int | None:
    if "head" in skeleton.body_parts:
        return skeleton.body_parts["head"]
    heads = joints_named(skeleton, {"head"})
    return heads[0] if heads else None


def _find_tails(skeleton: Skeleton) -> list[list[int]]:
    chains = [_chain_from(skeleton, joint) for joint in joints_named(skeleton, TAIL_WORDS)]
    tails = [chain for chain in chains if len(chain) > 1]
    joint_count = sum(len(tail) for tail in tails)
    return tails if joint_count <= MAX_TAIL_JOINTS else []


def _chain_from(skeleton: Skeleton, top: int) -> list[int]:
    """Follow each joint's first child, from `top` to a joint that has no children."""
    chain = [top]
    while skeleton.children[chain[-1]]:
        chain.append(skeleton.children[chain[-1]][0])
    return chain
