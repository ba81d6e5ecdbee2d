"""The joints that are fitted to the world after a clip has posed them: legs, arms, a head and dangling things."""

from __future__ import annotations

from typing import NamedTuple

from game.animation.humanoid import Humanoid
from game.animation.limbs import named
from game.animation.skeleton import Skeleton
from game.vec3 import Vec3

DANGLING = {"scarf", "braid", "ponytail"}
MOST_DANGLING_JOINTS = 24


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


def find_anatomy(skeleton: Skeleton, body: Humanoid | None, standing: list[Vec3]) -> Anatomy:
    tails = [_chain(skeleton, joint) for joint in named(skeleton, DANGLING)]
    tails = [chain for chain in tails if len(chain) > 1]
    return Anatomy(
        legs=[Limb(*leg, standing[leg[2]]) for leg in body.legs] if body else [],
        arms=[Limb(*arm, standing[arm[2]]) for arm in body.arms] if body else [],
        head=skeleton.body_parts.get("head") or next(iter(named(skeleton, {"head"})), None),
        tails=tails if sum(map(len, tails)) <= MOST_DANGLING_JOINTS else [],
    )


def _chain(skeleton: Skeleton, top: int) -> list[int]:
    chain = [top]
    while skeleton.branches[chain[-1]].stop > chain[-1] + 1:
        chain.append(chain[-1] + 1)  # a joint's first child comes straight after it
    return chain
