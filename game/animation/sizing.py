"""Scaling a model from any units to the wanted height, standing it on the ground, and measuring the result."""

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
from game.quat import IDENTITY
from game.vec3 import Vec3

MAX_LENGTH = 1.5  # as a multiple of the wanted height. A model that would be longer or wider is made smaller
ANIMAL_LENGTH = 1.25  # a body that is this many times as long as it is tall is treated as an animal
MAX_ORIGIN_OFFSET = 0.4  # from the middle of the model's bounds, as a fraction of their size

# These are in the file's units.
MIN_SIZE = 1e-12
MAX_SIZE = 1e15


class BodyShape(NamedTuple):
    """The shape of the standing body in figure space, without anything that its hands hold."""

    height: float
    nose: Vec3  # the point furthest ahead
    is_long: bool  # like an animal on four legs


def fit_to_height(posture: Floats, skin: Skin, height: float, yaw: float) -> Floats:
    """Return a copy of the posture, whose root makes it `height` metres tall and puts its lowest point at y = 0.

    The root also rotates it to the left by `yaw` radians. Raises InputError if the model has no usable size.
    """
    posture = posture.copy()
    posture[ROOT] = skin.skeleton.rest[ROOT]
    points = skin.points(posture)
    low = points.min(axis=0)
    high = points.max(axis=0)
    extents = high - low
    size = float(max(extents[1], extents.max() / MAX_LENGTH))
    if not MIN_SIZE < size < MAX_SIZE:
        raise InputError("the character has no size, or an enormous one: check its scale and export it again")

    # Keep the file's origin if it is inside the model. A tail or a sword can pull the middle of the bounds aside.
    middle = (low + high) / 2
    x, _, z = np.where(np.abs(middle) < MAX_ORIGIN_OFFSET * extents, 0.0, middle)
    between_feet = (x, low[1], z)

    rotation = yaw_quat(yaw)
    scale = height / size
    posture[ROOT, TRANSLATION] = rotation.rotate(between_feet) * -scale
    posture[ROOT, ROTATION] = rotation
    posture[ROOT, SCALE] = scale
    return posture


def check_for_overflow(frames: Floats, skeleton: Skeleton) -> None:
    """Raise InputError if these postures could overflow, as their scales are multiplied down the hierarchy."""
    largest = np.abs(frames).max(axis=0)
    worst_case = np.zeros(frames.shape[1:])  # every joint at its largest at once
    worst_case[:, TRANSLATION] = largest[:, TRANSLATION]
    worst_case[:, ROTATION] = IDENTITY
    worst_case[:, SCALE] = largest[:, SCALE].max(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        if not skeleton.matrices(worst_case).max() < MAX_SIZE:  # written this way round to catch NaN
            raise InputError("the character's joints are enormous: check their scales and export it again")


def find_body_vertices(skin: Skin, anatomy: Anatomy) -> NDArray[np.intp]:
    """Return the indices of all vertices except those of the forearms, the hands and anything that they hold.

    Otherwise a lowered sword would be measured as a foot, and a shield as a nose.
    """
    is_below_elbow = np.zeros(len(skin.skeleton.names), dtype=bool)
    for arm in anatomy.arms:
        is_below_elbow[skin.skeleton.branches[arm.middle]] = True
    is_held = is_below_elbow[skin.strongest_joints()]
    if is_held.all():  # the model has nothing else
        return np.arange(len(is_held))
    return np.flatnonzero(~is_held)


def measure_shape(points: Floats) -> BodyShape:
    """Measure a standing body from its vertices in figure space, which have shape (n, 3)."""
    height = float(points[:, 1].max())
    nose = Vec3(*points[points[:, 2].argmax()].tolist())
    length = np.ptp(points[:, 2])
    return BodyShape(height, nose, is_long=bool(length > ANIMAL_LENGTH * height))
