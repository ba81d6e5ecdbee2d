"""Reading the names of joints and clips, which every exporter writes in its own style."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import pairwise

from game.animation.skeleton import Skeleton

# A joint with one of these words is a control for the animator, and is not part of the body.
CONTROL_WORDS = {"ik", "fk", "pole", "target", "ctrl", "control", "mch", "vis", "tweak", "socket"}

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")


def words_of(name: str) -> list[str]:
    """Split a name into lower-case words. "mixamorig:LeftUpLeg.001" gives mixamorig, left, up and leg."""
    return [word.lower() for word in _WORD.findall(name)]


def side_of(name: str) -> int:
    """Return 1 if a name says left, -1 if it says right, and 0 if it says neither or both."""
    words = words_of(name)
    is_left = "left" in words or "l" in words
    is_right = "right" in words or "r" in words
    if is_left == is_right:
        return 0
    return 1 if is_left else -1


def joints_named(skeleton: Skeleton, words: set[str], skip: tuple[int, ...] = ()) -> list[int]:
    """List the joints whose names contain one of `words`, leaving out the descendants of any joint that is listed.

    Two neighbouring words also count as one, so "UpLeg" matches "upleg". Controls and the joints in `skip` never match.
    """
    # A Rigify skeleton has several bones of each name, and only those that start with DEF move the mesh.
    is_rigify = any(name.startswith("DEF-spine") for name in skeleton.names)
    prefix = "DEF-" if is_rigify else ""
    found: list[int] = []
    for joint, name in enumerate(skeleton.names):
        matches = name.startswith(prefix) and words & _keywords(name) and joint not in skip
        if matches and not (found and skeleton.is_under(joint, found[-1])):
            found.append(joint)
    return found


@lru_cache(maxsize=4096)
def _keywords(name: str) -> set[str]:
    words = words_of(name)
    if CONTROL_WORDS.intersection(words):
        return set()
    joined_pairs = {first + second for first, second in pairwise(words)}
    return set(words) | joined_pairs
