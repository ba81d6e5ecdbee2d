"""Simple replacements for the stance, walk, run and jump of a model that has none and is not a humanoid."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip, still
from game.animation.skeleton import HEIGHT, ROOT, ROTATION, TRANSLATION
from game.maths import batch
from game.maths.batch import Floats
from game.vec3 import Z_AXIS

WADDLE_FRAMES = 33


class WaddleStyle(NamedTuple):
    """How a model rocks from side to side in place of walking."""

    seconds: float  # for one cycle
    rock: float  # radians to each side
    hop: float  # metres


WADDLES = {
    "walk": WaddleStyle(seconds=0.9, rock=0.07, hop=0.03),
    "run": WaddleStyle(seconds=0.62, rock=0.1, hop=0.09),
}


def average_posture(clip: Clip) -> Floats:
    """Return the clip's first posture, with each rotation averaged over the clip. For a walk, that is near a stance."""
    posture: Floats = clip.frames[0].copy()
    quats = clip.frames[..., ROTATION]
    dot_products = (quats * quats[0]).sum(axis=-1, keepdims=True)
    same_hemisphere = np.where(dot_products < 0.0, -quats, quats)
    posture[:, ROTATION] = batch.normalise(same_hemisphere.sum(axis=0))
    return posture


def waddle(move: str, standing: Floats) -> Clip:
    """Make a clip for "walk" or "run", which rocks the whole standing posture from side to side."""
    style = WADDLES[move]
    sway = np.sin(np.linspace(0.0, math.tau, WADDLE_FRAMES))
    rocking = batch.about(Z_AXIS, style.rock * sway)
    frames = np.tile(standing, (WADDLE_FRAMES, 1, 1))
    frames[:, ROOT, ROTATION] = batch.multiply(rocking, standing[ROOT, ROTATION])
    frames[:, ROOT, TRANSLATION] = batch.rotate(rocking, standing[ROOT, TRANSLATION])
    frames[:, ROOT, HEIGHT] += style.hop * np.abs(sway)
    return Clip(f"an improvised {move}", style.seconds, frames)


def leap(run: Clip, left_lands: float) -> Clip:
    """Make a clip for a jump by holding a run at its longest stride, which is the fraction `left_lands` through it."""
    return still(f"a stride of {run.name}", run.posture(left_lands))
