"""A model in any units, brought to size and stood on the ground."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.animation.anatomy import Anatomy
from game.animation.skeleton import ROOT, ROTATION, SCALE, TRANSLATION, Skeleton
from game.animation.skin import Skin
from game.formats.errors import InputError
from game.maths.batch import Floats
from game.maths.directions import yaw_quat
from game.vec3 import Vec3

LONGEST = 1.5  # heights: an animal or a cart that would be longer or wider than this is made smaller
ON_ALL_FOURS = 1.25  # times as long as it is tall
SMALLEST, LARGEST = 1e-12, 1e15  # in the file's units


class Build(NamedTuple):
    """The shape of the standing body, without what its hands hold."""

    top: float
    nose: Vec3  # the point furthest ahead
    is_long: bool


def stood(posture: Floats, skin: Skin, height: float, facing: float) -> Floats:
    """The posture, with a root joint that brings it to size and puts its lowest point on the ground."""
    posture = posture.copy()
    posture[ROOT] = skin.skeleton.rest[ROOT]
    points = skin.points(posture)
    low, high = points.min(axis=0), points.max(axis=0)
    size = float(max(high[1] - low[1], (high - low).max() / LONGEST))
    if not SMALLEST < size < LARGEST:
        raise InputError("the character has no size, or an enormous one: check its scale and export it again")
    # An author's origin is better than the middle of the bounds, which a tail or a sword drags aside.
    middle = (low + high) / 2
    x, _, z = np.where(np.abs(middle) < 0.4 * (high - low), 0.0, middle)
    root, turn, scale = posture[ROOT], yaw_quat(facing), height / size
    root[TRANSLATION], root[ROTATION], root[SCALE] = turn.rotate((x, low[1], z)) * -scale, turn, scale
    return posture


def check_reach(frames: Floats, skeleton: Skeleton) -> None:
    """Scales multiply down the hierarchy, and can overflow. Try every joint at its largest at once."""
    largest, worst = np.abs(frames).max(axis=0), np.zeros(frames.shape[1:])
    worst[:, TRANSLATION], worst[:, ROTATION] = largest[:, TRANSLATION], (0.0, 0.0, 0.0, 1.0)
    worst[:, SCALE] = largest[:, SCALE].max(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        if not skeleton.matrices(worst).max() < LARGEST:
            raise InputError("the character's joints are enormous: check their scales and export it again")


def find_held(skin: Skin, anatomy: Anatomy) -> NDArray[np.bool_]:
    """Which vertices are forearms, hands and what they hold. A lowered sword is no foot, and a shield no nose."""
    in_hand = np.zeros(len(skin.skeleton.names), dtype=bool)
    for arm in anatomy.arms:
        in_hand[skin.skeleton.branches[arm.middle]] = True
    held = in_hand[skin.strongest_joints()]
    return ~held if held.all() else held


def measure_build(body: Floats) -> Build:
    top = float(body[:, 1].max())
    return Build(top, Vec3(*body[body[:, 2].argmax()].tolist()), bool(np.ptp(body[:, 2]) > ON_ALL_FOURS * top))
