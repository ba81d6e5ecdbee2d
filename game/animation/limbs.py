"""Arms and legs in any skeleton: from the file's humanoid map, else from its names, else from its shape."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from game.animation.matching import SAME_WORD, words_of
from game.animation.skeleton import ROOT, Skeleton
from game.formats.gltf.model import Indices
from game.maths.batch import Floats

Joints: TypeAlias = tuple[int, int, int]  # hip, knee and ankle, or shoulder, elbow and wrist


class Kind(NamedTuple):
    mapped: tuple[str, str, str]  # as VRM spells them
    words: tuple[str, str, str]  # for each joint, best first


LEG = Kind(
    ("upperleg", "lowerleg", "foot"),
    ("thigh upleg upperleg legupper femur leg", "shin calf lowerleg leglower knee leg", "foot ankle"),
)
ARM = Kind(
    ("upperarm", "lowerarm", "hand"),
    ("upperarm uparm armupper arm", "forearm lowerarm armlower elbow", "wrist hand"),
)
CONTROLS = {"ik", "fk", "pole", "target", "ctrl", "control", "mch", "vis", "tweak", "socket"}
PART_OF_A_BONE = re.compile(r"twist|roll|\.[lr]\.\d+$", re.IGNORECASE)
SHORTEST_BONE = 0.2  # of the other one in its limb
MOST_BRANCHES = 24  # of one joint, compared in pairs


def find_limbs(skeleton: Skeleton, places: Floats) -> tuple[list[Joints], list[Joints]]:
    """Two legs or none, and two arms or none, in no order. `places` are the joints' at rest, with +Y up."""
    legs, arms = (
        next((pair for pair in _labelled(skeleton, places, kind) if _is_pair(skeleton, places, pair)), [])
        for kind in (LEG, ARM)
    )
    if not (legs and arms):
        chains = list(_twin_chains(skeleton, places))
        legs = legs or _legs_by_shape(skeleton, places, chains)
        arms = arms or (_arms_by_shape(skeleton, places, chains, legs) if legs else [])
    return legs, arms


def named(skeleton: Skeleton, words: set[str], skip: tuple[int, ...] = ()) -> list[int]:
    """The topmost joints that have one of these words, or two words that spell one. Control bones don't count."""
    # Rigify has several bones of each name, and only those that start with DEF move the mesh.
    prefix = "DEF-" if any(name.startswith("DEF-spine") for name in skeleton.names) else ""
    found: list[int] = []
    for joint, name in enumerate(skeleton.names):
        if name.startswith(prefix) and words & _words(name) and joint not in skip:
            found += [] if found and skeleton.is_under(joint, found[-1]) else [joint]
    return found


@lru_cache(maxsize=4096)
def _words(name: str) -> set[str]:
    words = words_of(name)
    return set() if CONTROLS.intersection(words) else {*words, *map("".join, pairwise(words))}


def side_of(name: str) -> int:
    """1 for left, -1 for right, and 0 if the name doesn't say."""
    words = {SAME_WORD.get(word, word) for word in words_of(name)}
    return ("left" in words) - ("right" in words)


def _labelled(skeleton: Skeleton, places: Floats, kind: Kind) -> Iterator[list[Joints]]:
    """Guesses at a pair of limbs, best first."""
    mapped = [[skeleton.body_parts.get(side + part, ROOT) for part in kind.mapped] for side in ("left", "right")]
    yield [(root, middle, end) for root, middle, end in mapped]

    def two(words: str, skip: tuple[int, ...] = ()) -> list[int]:
        for word in words.split():
            found = named(skeleton, {word}, skip)
            whole = [joint for joint in found if not PART_OF_A_BONE.search(skeleton.names[joint])]
            for joints in (found, whole):
                if len(joints) == 2:
                    return joints
        return []

    def after(joint: int, choices: list[int]) -> int:
        """Its own descendant if possible, but a foot may hang from an IK target and not from its shin."""
        side = side_of(skeleton.names[joint])
        ranks = {
            each: (not skeleton.is_under(each, joint), side_of(skeleton.names[each]) != side, gap)
            for each, gap in zip(choices, np.linalg.norm(places[choices] - places[joint], axis=1), strict=True)
        }
        return min(ranks, key=ranks.__getitem__) if ranks else _bone_below(skeleton, joint)

    roots = two(kind.words[0])
    middles, ends = two(kind.words[1], tuple(roots)), two(kind.words[2])
    downwards = [(root, middle := after(root, middles), after(middle, ends)) for root in roots]
    if middles:
        yield downwards
    yield [(_bone_above(skeleton, middle := _bone_above(skeleton, end)), middle, end) for end in ends]
    yield downwards


def _is_pair(skeleton: Skeleton, places: Floats, limbs: list[Joints]) -> bool:
    if len({joint for limb in limbs for joint in limb} - {ROOT}) != 6:
        return False
    lengths = np.linalg.norm(np.diff(places[limbs], axis=1), axis=-1)
    are_apart = not any(skeleton.is_under(a[2], b[0]) for a, b in (limbs, limbs[::-1]))
    return are_apart and bool(lengths.min() > SHORTEST_BONE * lengths.max())


def _bone_below(skeleton: Skeleton, joint: int) -> int:
    """The child with the most beneath it. ROOT if there is none, or if there was no joint."""
    children = [] if joint == ROOT else skeleton.children[joint]
    child = max(children, key=skeleton.size_of, default=ROOT)
    is_part = PART_OF_A_BONE.search(skeleton.names[child]) and skeleton.children[child]
    return skeleton.children[child][0] if is_part else child


def _bone_above(skeleton: Skeleton, joint: int) -> int:
    joint = skeleton.parents[joint]
    while joint != ROOT and PART_OF_A_BONE.search(skeleton.names[joint]):
        joint = skeleton.parents[joint]
    return joint


def _twin_chains(skeleton: Skeleton, places: Floats) -> Iterator[Indices]:
    """Pairs of branches of one joint that are alike in length, each followed to its furthest tip: (2, joints)."""
    bones = np.linalg.norm(places - places[skeleton.parents], axis=1)
    reach, chains = np.zeros(len(places)), {joint: [joint] for joint in range(len(places))}
    for joint in reversed(range(1, len(places))):
        if children := skeleton.children[joint]:
            child = max(children, key=lambda each: bones[each] + reach[each])
            reach[joint], chains[joint] = bones[child] + reach[child], [joint, *chains[child][:MOST_BRANCHES]]
    for children in skeleton.children:
        long = sorted((child for child in children if len(chains[child]) >= 3), key=lambda child: -reach[child])
        for a, b in combinations(long[:MOST_BRANCHES], 2):
            if len(chains[a]) == len(chains[b]) and abs(reach[a] - reach[b]) < 0.1 * reach[a]:
                yield np.array([chains[a], chains[b]])


def _limbs_along(skeleton: Skeleton, places: Floats, twins: Indices, root: int, end: int) -> list[Joints]:
    """Of the joints between two places in the chains, the one nearest to half way bends. The rest only twist."""
    along = _distances(places[twins[0]])
    middle = int(np.abs(along - (along[root] + along[end]) / 2).argmin())
    limbs = [(chain[root], chain[middle], chain[end]) for chain in twins.tolist()]
    return limbs if root < middle < end and _is_pair(skeleton, places, limbs) else []


def _distances(chain: Floats) -> Floats:
    return np.concatenate([[0.0], np.linalg.norm(np.diff(chain, axis=0), axis=1).cumsum()])


def _legs_by_shape(skeleton: Skeleton, places: Floats, chains: list[Indices]) -> list[Joints]:
    """The only pair that comes down to the ground. Two such pairs belong to an animal."""
    low, height = places[1:, 1].min(initial=math.inf), np.ptp(places[:, 1])
    pairs = []
    for twins in chains:
        points = places[twins[0]]
        heights = points[:, 1] - points[:, 1].min()
        if points[:, 1].min() < low + 0.15 * height < points[0, 1]:
            from_pelvis = heights[0] - heights[1] < 0.6 * math.dist(points[0], points[1])
            ankle = int(np.argmax(heights <= 0.18 * heights[0]))
            pairs.append(_limbs_along(skeleton, places, twins, int(from_pelvis), ankle))
    pairs = [pair for pair in pairs if pair]
    return pairs[0] if len(pairs) == 1 else []


def _arms_by_shape(skeleton: Skeleton, places: Floats, chains: list[Indices], legs: list[Joints]) -> list[Joints]:
    """The first long pair above the waist. Plaits and ears come later, since they hang from the head."""
    hip, leg = places[legs[0][0], 1], _distances(places[list(legs[0])])[-1]
    for twins in chains:
        along = _distances(places[twins[0]])
        if places[twins[0, 0], 1] < hip + 0.2 * leg or along[-1] < 0.35 * leg:
            continue
        from_collar = math.dist(*places[twins[:, 0]]) < 0.25 * along[-1]
        # The wrist is where the fingers part, or else at the end of the last long bone.
        forks = [n for n, joint in enumerate(twins[0]) if len(skeleton.children[joint]) > 2 and n > from_collar + 1]
        ends = 1 + np.flatnonzero(np.diff(along) > 0.15 * along[-1])
        if arms := _limbs_along(skeleton, places, twins, int(from_collar), (forks or [int(ends.max(initial=0))])[0]):
            return arms
    return []
