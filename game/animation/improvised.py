"""A stance, a waddle and a leap for a model that came without them, and is no humanoid."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip, still
from game.animation.skeleton import ROOT, ROTATION, TRANSLATION
from game.maths import batch
from game.maths.batch import Floats
from game.vec3 import Z_AXIS

FRAMES = 33


class Manner(NamedTuple):
    seconds: float
    rock: float  # radians, from side to side
    hop: float  # metres


MANNERS = {"walk": Manner(seconds=0.9, rock=0.07, hop=0.03), "run": Manner(seconds=0.62, rock=0.1, hop=0.09)}


def average(walk: Clip) -> Floats:
    """A walk's average posture is nearly a stance."""
    posture: Floats = walk.frames[0].copy()
    turns = walk.frames[..., ROTATION]
    agreeing = np.where((turns * turns[0]).sum(axis=-1, keepdims=True) < 0.0, -turns, turns)
    posture[:, ROTATION] = batch.normalise(agreeing.sum(axis=0))
    return posture


def waddle(move: str, standing: Floats) -> Clip:
    manner, frames = MANNERS[move], np.tile(standing, (FRAMES, 1, 1))
    sway = np.sin(np.linspace(0.0, math.tau, FRAMES))
    rocking = batch.about(Z_AXIS, manner.rock * sway)
    frames[:, ROOT, ROTATION] = batch.multiply(rocking, standing[ROOT, ROTATION])
    frames[:, ROOT, TRANSLATION] = batch.rotate(rocking, standing[ROOT, TRANSLATION])
    frames[:, ROOT, 1] += manner.hop * np.abs(sway)
    return Clip(f"an improvised {move}", manner.seconds, frames)


def leap(run: Clip, left_lands: float) -> Clip:
    """A stride held at its longest passes for a jump."""
    return still(f"a stride of {run.name}", run.posture(left_lands))
