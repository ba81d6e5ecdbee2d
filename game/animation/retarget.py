"""A clip carried from one humanoid to another, whatever their joints' axes, rest poses and proportions.

Stored turns mean nothing to another skeleton. What both share is each bone's turn in the world, from the neutral pose.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from game.animation.clip import MOST_JOINT_FRAMES, Clip, keep_to_one_side
from game.animation.humanoid import Humanoid
from game.animation.skeleton import ROOT, ROTATION, SCALE, TRANSLATION, turn_matrices, turns_of
from game.maths import batch
from game.maths.batch import Floats
from game.quat import IDENTITY
from game.vec3 import UP

SHRUG = 0.4  # radians by which a collar bone rises when its arm points straight up


def retarget(clip: Clip, source: Humanoid, target: Humanoid) -> Clip:
    """`clip` is of the source's skeleton, and the result of the target's. Travel is scaled by the legs' lengths."""
    return retarget_all([clip], source, target)[0]


def retarget_all(clips: list[Clip], source: Humanoid, target: Humanoid) -> list[Clip]:
    """Laid end to end, many clips cost little more than one."""
    most = max(MOST_JOINT_FRAMES // len(target.places), 2)
    takes = [
        clip.frames if len(clip.frames) <= most else np.array([clip.posture(t) for t in np.linspace(0.0, 1.0, most)])
        for clip in clips
    ]
    matrices = source.skeleton.matrices(np.concatenate(takes))
    turns, carriers = _share_out(_Turns(source, matrices), target)
    travel = (source.pivot(matrices) - source.pivot(source.matrices)) * size_ratio(source, target)
    pivot = target.pivot(target.matrices) + batch.rotate(target.heading * source.heading.conjugate(), travel)
    frames = keep_to_one_side(_postures(target, _assemble(target, turns, carriers, pivot)))
    pieces = np.split(frames, np.cumsum([len(take) for take in takes[:-1]], dtype=int))
    return [Clip(clip.name, clip.seconds, piece) for clip, piece in zip(clips, pieces, strict=True)]


def size_ratio(source: Humanoid, target: Humanoid) -> float:
    if source.legs and target.legs:
        return target.length_of(target.legs) / source.length_of(source.legs)
    return target.length_of(target.arms or target.legs) / source.length_of(source.arms or source.legs)


def change_from(neutral: ArrayLike, now: ArrayLike) -> Floats:
    """The turn in the world that takes a bone from one orientation to another. The joint's own axes cancel."""
    return batch.multiply(now, batch.conjugate(neutral))


class _Turns:
    """How far each of the source's bones has turned from the neutral pose, in every frame."""

    def __init__(self, body: Humanoid, matrices: Floats) -> None:
        self.body, self._matrices = body, matrices

    def of(self, joint: int) -> Floats:
        from_rest = turns_of(self._matrices[:, joint, :3, :3] @ np.linalg.pinv(self.body.matrices[joint, :3, :3]))
        return batch.multiply(self.body.heading.conjugate(), change_from(self.body.to_neutral[joint], from_rest))

    def along(self, chain: list[int], fraction: float) -> Floats:
        """Part of the way up a spine or a neck, so that any number of joints can share its bend."""
        place = fraction * (len(chain) - 1)
        return batch.slerp(self.of(chain[int(place)]), self.of(chain[min(int(place) + 1, len(chain) - 1)]), place % 1)


def _share_out(given: _Turns, target: Humanoid) -> tuple[dict[int, Floats], dict[int, int]]:
    """The turn of each joint that is driven, and the joint that carries it. Carriers come first."""
    source = given.body
    turns, carriers = {target.hips: given.of(source.hips)}, {}

    def drive(joint: int, carrier: int, turn: Floats) -> int:
        if joint not in turns:
            turns[joint], carriers[joint] = turn, carrier
        return joint

    for theirs, ours in ((source.spine, target.spine), (source.neck, target.neck)):
        for count, (below, joint) in enumerate(pairwise(ours), start=1):
            drive(joint, below, given.along(theirs, count / (len(ours) - 1)))
    for side, leg in enumerate(target.legs):
        for n, (above, joint) in enumerate(pairwise((target.hips, *leg))):
            drive(joint, above, given.of(source.legs[side][n] if source.legs else source.hips))
    for side, arm in enumerate(target.arms):
        top = target.spine[-1]
        bones = [given.of(joint) for joint in (source.arms[side] if source.arms else source.spine[-1:] * 3)]
        if (collar := target.collars[side]) is not None:
            own = source.collars[side] if source.arms else None
            top = drive(collar, top, _shrug(turns[top], bones[0], side) if own is None else given.of(own))
        for (above, joint), turn in zip(pairwise((top, *arm)), bones, strict=True):
            drive(joint, above, turn)
        for joint, share in _twist_joints(target, *arm[1:]).items():
            drive(joint, arm[1], batch.slerp(bones[1], _rolled(bones[1], bones[2]), share))
        if source.arms and source.fingers[side]:
            curl = batch.multiply(batch.conjugate(bones[2]), given.of(source.fingers[side][0][0]))
            for finger in target.fingers[side]:
                for above, joint in pairwise((arm[2], *finger)):
                    drive(joint, above, batch.multiply(turns[above], curl))
    return turns, carriers


def _shrug(chest: Floats, arm: Floats, side: int) -> Floats:
    """A shoulder rises with an arm that is lifted overhead, or the skin over it would fold."""
    raised = np.maximum(batch.rotate(batch.multiply(batch.conjugate(chest), arm), -UP)[:, 1], 0.0)
    return batch.multiply(chest, batch.about((0.0, 0.0, 1.0 - 2.0 * side), SHRUG * raised))


def _rolled(forearm: Floats, hand: Floats) -> Floats:
    """The forearm, rolled about its own length as far as the hand is: the twist of a swing and a twist."""
    twist = batch.multiply(batch.conjugate(forearm), hand) * (0.0, 1.0, 0.0, 1.0)
    return batch.multiply(forearm, batch.normalise(twist + np.multiply(IDENTITY, 1e-9)))


def _twist_joints(body: Humanoid, elbow: int, wrist: int) -> dict[int, float]:
    """The joints that lie along a forearm, and how far along."""
    bone, shares = body.places[wrist] - body.places[elbow], {}
    for joint in range(elbow + 1, body.skeleton.branches[elbow].stop):
        offset = body.places[joint] - body.places[elbow]
        share, is_on_it = offset.dot(bone) / bone.dot(bone), offset.cross(bone).length() < 0.05 * bone.dot(bone)
        if is_on_it and 0.1 < share < 0.95 and not body.skeleton.is_under(joint, wrist):
            shares[joint] = share
    return shares


def _assemble(body: Humanoid, turns: dict[int, Floats], carriers: dict[int, int], pivot: Floats) -> dict[int, Floats]:
    """For each driven joint, the 4x4 motion from where it was modelled. Each stays joined to its carrier."""
    motions: dict[int, Floats] = {}
    for joint, turn in turns.items():
        motion = turn_matrices(batch.multiply(body.heading, batch.multiply(turn, body.to_neutral[joint])))
        start = body.matrices[joint, :3, 3] if joint in carriers else body.pivot(body.matrices)
        place = motions[carriers[joint]][:, :3] @ (*start, 1.0) if joint in carriers else pivot
        motion[:, :3, 3] = place - motion[:, :3, :3] @ start
        motions[joint] = motion
    # A bone that moves the mesh but hangs from none of these, as Rigify's face does, goes with the nearest that is.
    bones = [(above, joint) for joint, above in carriers.items()] + [(joint, joint) for joint in turns]
    starts, ends = body.matrices[np.transpose(bones), :3, 3]
    spans, covered = ends - starts, np.zeros(len(body.places), dtype=bool)
    for joint in turns:
        covered[body.skeleton.branches[joint]] = True
    for joint in (each for each in body.skeleton.wanted if not covered[each]):
        offsets = body.matrices[joint, :3, 3] - starts
        along = np.clip((offsets * spans).sum(axis=1) / np.maximum((spans**2).sum(axis=1), 1e-30), 0.0, 0.99)
        motions[joint] = motions[bones[np.linalg.norm(offsets - along[:, None] * spans, axis=1).argmin()][0]]
    return motions


def _postures(body: Humanoid, motions: dict[int, Floats]) -> Floats:
    """Back from the world to what a posture stores. A joint that is not driven goes with its parent."""
    skeleton = body.skeleton
    frames = np.tile(body.posture, (len(motions[body.hips]), 1, 1))
    for joint, motion in motions.items():
        parent = skeleton.parents[joint]
        above = next((each for each in skeleton.lineage(parent)[::-1] if each in motions), None)
        relative = motion if above is None or joint == ROOT else _undone(motions[above]) @ motion
        to_parent = np.identity(4) if joint == ROOT else np.linalg.pinv(body.matrices[parent], 1e-30)
        local, scale = to_parent @ relative @ body.matrices[joint], body.posture[joint, SCALE]
        frames[:, joint, TRANSLATION] = local[:, :3, 3]
        frames[:, joint, ROTATION] = turns_of(local[:, :3, :3] / np.where(scale == 0.0, 1.0, scale))
    return frames


def _undone(motions: Floats) -> Floats:
    """The inverse of a turn is its transpose, which is far quicker to find."""
    undone = motions.copy()
    undone[:, :3, :3] = motions[:, :3, :3].transpose(0, 2, 1)
    undone[:, :3, 3] = -np.einsum("nij,ni->nj", motions[:, :3, :3], motions[:, :3, 3])
    return undone
