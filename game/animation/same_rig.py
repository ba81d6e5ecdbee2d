"""A clip from another export of the character's own rig, copied joint by joint, by name.

This keeps fingers, tails and wings. It also needs no rest pose, and a file of clips is often saved in mid-stride.
"""

from __future__ import annotations

import math
import re
from collections import Counter

import numpy as np

from game.animation.clip import Clip, keep_to_one_side
from game.animation.skeleton import ROOT, ROTATION, SCALE, TRANSLATION, Skeleton, turns_of
from game.animation.skin import Skin
from game.maths import batch
from game.maths.batch import Floats

PREFIX = re.compile(r"^(.*[:|]|mixamorig\d*)", re.IGNORECASE)
LEAST_SHARED = 0.85  # of the character's joints, or of those that the file animates
SAME_AXIS, SAME_POSE, MOST_ROLL = map(math.radians, (25, 30, 80))


class SameRig:
    """It can `carry` a clip if it `has_same_joints`, and exactly if it `has_same_axes` too. Proportions may differ."""

    def __init__(self, source: Skeleton, animated: set[int], skin: Skin) -> None:
        self._source, self._target = source, target = source, skin.skeleton
        theirs = {key: joint for joint, key in enumerate(_keys(source))}
        # What is above the bones, such as Blender's Armature, differs from one exporter to the next.
        bones = {joint for top in skin.joints for joint in range(top, target.branches[top].stop)}
        pairs = {joint: theirs[key] for joint, key in enumerate(_keys(target)) if joint in bones and key in theirs}
        parents = target.parents
        strays = {
            joint
            for joint in pairs
            if parents[joint] in bones and pairs.get(parents[joint]) != source.parents[pairs[joint]]
        }
        self._pairs = pairs = {joint: pairs[joint] for joint in pairs if joint not in strays}
        self._tops = [joint for joint in pairs if target.parents[joint] not in bones]
        self._inner = [joint for joint in pairs if joint not in self._tops]
        shared = len(animated & set(pairs.values()))
        self.has_same_joints = (
            shared > 0
            and bool(self._tops)
            and max(len(pairs) / len(bones), shared / len(animated)) >= LEAST_SHARED
            and all(parents[joint] in pairs and target.size_of(joint) < 3 for joint in strays)  # an ear, but no limb
        )

    def carry(self, clip: Clip) -> Clip:
        source, target, inner, frames = self._source, self._target, self._inner, clip.frames
        theirs = [self._pairs[joint] for joint in inner]
        carried = np.tile(target.rest, (len(frames), 1, 1))
        carried[:, inner, ROTATION] = frames[:, theirs, ROTATION]
        sizes = source.rest[theirs, SCALE]
        carried[:, inner, SCALE] *= frames[:, theirs, SCALE] / np.where(sizes == 0.0, 1.0, sizes)
        units = _ratio(target.rest[inner, TRANSLATION], source.rest[theirs, TRANSLATION])
        carried[:, inner, TRANSLATION] += (frames - source.rest)[:, theirs, TRANSLATION] * units
        self._carry_tops(frames, carried)
        return Clip(clip.name, clip.seconds, keep_to_one_side(carried))

    def _rests(self) -> tuple[Floats, Floats]:
        return self._target.rest[self._inner], self._source.rest[[self._pairs[joint] for joint in self._inner]]

    def _turns_at_rest(self) -> Floats:
        ours, theirs = self._rests()
        return batch.multiply(batch.conjugate(theirs[:, ROTATION]), ours[:, ROTATION])

    def has_same_axes(self) -> bool:
        """A pose turns a bone, but its child stays at the same place in the bone's own space."""
        ours, theirs = (rest[:, TRANSLATION] for rest in self._rests())
        lengths = np.linalg.norm(ours, axis=1) * np.linalg.norm(theirs, axis=1)
        askew = (ours * theirs).sum(axis=1) < lengths * math.cos(SAME_AXIS)
        if lengths[askew].sum() > 0.1 * lengths.sum():
            return False
        # That leaves the roll about each bone, which no pose changes by much.
        turns = dict(zip(self._inner, self._turns_at_rest(), strict=True))
        for joint, along in zip(self._inner, ours, strict=True):
            turn = turns.get(self._target.parents[joint])
            is_long = np.linalg.norm(along) > 0.5 * np.linalg.norm(ours, axis=1).max()
            if turn is not None and is_long:
                roll = 2 * math.atan2(abs(turn[:3] @ along), abs(turn[3]) * np.linalg.norm(along))
                if roll > MOST_ROLL:
                    return False
        return True

    def _carry_tops(self, frames: Floats, carried: Floats) -> None:
        """The hips go by way of the world, since each file has its own units and nodes above them."""
        source, target, pairs = self._source, self._target, self._pairs
        ours, theirs, moving = target.matrices(target.rest), source.matrices(source.rest), source.matrices(frames)
        main = max(self._tops, key=lambda joint: target.branches[joint].stop - joint)
        legs = [joint for joint in self._inner if ours[joint, 1, 3] < ours[main, 1, 3]] or self._inner
        size = _ratio(_bones(target, ours, legs), _bones(source, theirs, [pairs[joint] for joint in legs]))
        is_posed = (np.abs(self._turns_at_rest()[:, 3]) < math.cos(SAME_POSE / 2)).any()
        if is_posed:  # its hips might be anywhere, so go by what they hang from, unless that would tip it over
            turn = _turn(ours[target.parents[main]]) @ _turn(theirs[source.parents[pairs[main]]]).T
            turn = turn if turn[1, 1] > 0.99 else np.identity(3)
        else:
            turn = _turn(ours[main]) @ _turn(theirs[pairs[main]]).T
        for joint in self._tops:
            parent, path = target.parents[joint], moving[:, pairs[joint]]
            home, their_home = (parent, ROOT) if is_posed else (joint, pairs[joint])
            places = ours[home, :3, 3] + size * (path[:, :3, 3] - theirs[their_home, :3, 3]) @ turn.T
            carried[:, joint, TRANSLATION] = (places - ours[parent, :3, 3]) @ np.linalg.pinv(ours[parent, :3, :3]).T
            carried[:, joint, ROTATION] = turns_of(_turn(ours[parent]).T @ turn @ _turn(path))


def _keys(skeleton: Skeleton) -> list[tuple[str, int]]:
    """Exporters change prefixes, case and punctuation. Joints that share a name are paired in order."""
    seen: Counter[str] = Counter()
    keys = []
    for name in skeleton.names:
        bare = re.sub(r"[\W_]", "", PREFIX.sub("", name)).casefold()
        seen[bare] += 1
        keys.append((bare, seen[bare]))
    return keys


def _bones(skeleton: Skeleton, matrices: Floats, joints: list[int]) -> Floats:
    bones: Floats = matrices[joints, :3, 3] - matrices[[skeleton.parents[joint] for joint in joints], :3, 3]
    return bones


def _ratio(ours: Floats, theirs: Floats) -> float:
    length, their_length = (float(np.linalg.norm(each, axis=1).sum()) for each in (ours, theirs))
    return length / their_length if length and their_length else 1.0


def _turn(matrices: Floats) -> Floats:
    """The rotation alone, without scale or mirroring."""
    left, _, right = np.linalg.svd(matrices[..., :3, :3])
    turns: Floats = left @ right * np.linalg.det(left @ right)[..., None, None]
    return turns
