"""A stance, a walk and a leap for a model that came without them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.animation.anatomy import Anatomy
from game.animation.clip import Clip, still
from game.animation.ik import swing
from game.animation.skeleton import ROOT, ROTATION, TRANSLATION, Skeleton
from game.maths import batch
from game.maths.batch import Floats
from game.vec3 import X_AXIS, Z_AXIS, Vec3

FRAMES = 33
ARMS_OUT = 0.25  # the slope of a lowered arm, which clears the hips


class Manner(NamedTuple):
    seconds: float
    thigh: float  # radians, as are the next three
    knee: float
    elbow: float
    rock: float  # from side to side, for a figure with no legs
    hop: float  # metres
    flight: float  # the share of the stride that is covered in the air


MANNERS = {
    "walk": Manner(seconds=0.9, thigh=0.42, knee=0.9, elbow=0.25, rock=0.07, hop=0.03, flight=0.0),
    "run": Manner(seconds=0.62, thigh=0.65, knee=1.7, elbow=1.3, rock=0.1, hop=0.09, flight=0.3),
}


def average(walk: Clip) -> Floats:
    """A walk's average posture is nearly a stance."""
    posture: Floats = walk.frames[0].copy()
    turns = walk.frames[..., ROTATION]
    agreeing = np.where((turns * turns[0]).sum(axis=-1, keepdims=True) < 0.0, -turns, turns)
    posture[:, ROTATION] = batch.normalise(agreeing.sum(axis=0))
    return posture


def at_ease(posture: Floats, skeleton: Skeleton, anatomy: Anatomy) -> Floats:
    """Legs as straight as they were modelled, and arms down: a rest pose is usually a T."""
    eased, matrices = posture[None].copy(), skeleton.matrices(posture)
    for leg in anatomy.legs:
        eased[0, skeleton.branches[leg.root]] = skeleton.rest[skeleton.branches[leg.root]]
    for arm, side in zip(anatomy.arms, (1.0, -1.0), strict=False):
        upper = Vec3(*(matrices[arm.middle, :3, 3] - matrices[arm.root, :3, 3]).tolist())
        if upper.x * side > -2 * ARMS_OUT * upper.y:
            axis, angle = swing(upper, Vec3(ARMS_OUT * side, -1.0, 0.0)).to_axis_angle()
            _turn(eased, arm.root, matrices[skeleton.parents[arm.root]], axis, np.array([angle]))
    stance: Floats = eased[0]
    return stance


def stride(move: str, standing: Floats, skeleton: Skeleton, anatomy: Anatomy) -> tuple[Clip, float]:
    """Limbs swing like pendulums, or a figure with no legs waddles. Also the metres a cycle, or 0 if any will do."""
    manner, matrices = MANNERS[move], skeleton.matrices(standing)
    frames, phase = np.tile(standing, (FRAMES, 1, 1)), np.linspace(0.0, math.tau, FRAMES)
    forward = np.arcsin(0.9 * np.sin(phase)) / math.asin(0.9)  # nearly a zigzag: a planted foot keeps a steady speed
    swinging = np.cos(phase + 0.25)
    bends: dict[int, Floats] = {}  # backwards
    for leg, side in zip(anatomy.legs, (1.0, -1.0), strict=False):
        bends[leg.middle] = manner.knee * np.maximum(side * swinging, 0.0) ** 1.5
        bends[leg.root] = -manner.thigh * side * forward - 0.35 * bends[leg.middle]
        bends[leg.end] = -0.6 * (bends[leg.root] + bends[leg.middle])
    for arm, side in zip(anatomy.arms, (1.0, -1.0), strict=False):
        bends[arm.root], bends[arm.middle] = manner.thigh * side * forward, np.full(FRAMES, -manner.elbow)
    for joint, angles in bends.items():
        _turn(frames, joint, matrices[skeleton.parents[joint]], X_AXIS, angles)

    if anatomy.legs:
        ankles = skeleton.matrices(frames)[:, [leg.end for leg in anatomy.legs], 1, 3]
        gaps = (ankles - [leg.standing.y for leg in anatomy.legs]).min(axis=1)
        frames[:, ROOT, 1] -= gaps * (1.0 - 2.0 * manner.flight)
        length = matrices[anatomy.legs[0].root, 1, 3] - anatomy.legs[0].standing.y
        metres = 4.0 * float(length) * math.sin(manner.thigh) / (1.0 - manner.flight)
    else:
        _turn(frames, ROOT, np.identity(4), Z_AXIS, manner.rock * forward)
        rocking = _about(np.array(Z_AXIS), manner.rock * forward)
        frames[:, ROOT, TRANSLATION] = batch.rotate(rocking, standing[ROOT, TRANSLATION])
        frames[:, ROOT, 1] += manner.hop * np.abs(forward)
        metres = 0.0
    return Clip(f"an improvised {move}", manner.seconds, frames), metres


def leap(run: Clip, left_lands: float) -> Clip:
    """A stride held at its longest passes for a jump."""
    return still(f"a stride of {run.name}", run.posture(left_lands))


def _turn(frames: Floats, joint: int, parent: Floats, axis: Vec3, angles: Floats) -> None:
    """Turn a joint about an axis of the figure's, which must first be brought into its parent's space."""
    local = np.linalg.pinv(parent[:3, :3]) @ axis * np.sign(np.linalg.det(parent[:3, :3]))
    if local.any():
        turns = _about(local / np.linalg.norm(local), angles)
        frames[:, joint, ROTATION] = batch.multiply(turns, frames[:, joint, ROTATION])


def _about(axis: Floats, angles: Floats) -> Floats:
    return np.column_stack([np.sin(angles / 2)[:, None] * axis, np.cos(angles / 2)])
