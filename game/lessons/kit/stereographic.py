"""Drawing the sphere of unit quaternions in ordinary 3D space, by stereographic projection from -1."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from game.lessons.kit import models, shapes
from game.lessons.kit.scene import Scene
from game.maths.batch import Floats, multiply
from game.quat import Quat
from game.ui.theme import Ink
from game.vec3 import Vec3

LOWEST_W = -0.95  # a point with a lower w is projected over six units away, and is not drawn


def project(points: ArrayLike) -> Floats:
    """Return where the ray from w = -1 through each point meets w = 0. Points have any dimension, with w last."""
    rows = np.asarray(points, dtype=float)
    rest: Floats = rows[..., :-1]
    w: Floats = rows[..., -1:]
    return rest / (1 + w)


def unproject(points: ArrayLike) -> Floats:
    """Return the points of the unit sphere that `project` takes to `points`."""
    rows = np.asarray(points, dtype=float)
    length_squared = (rows * rows).sum(axis=-1, keepdims=True)
    on_sphere: Floats = np.concatenate([2 * rows, 1 - length_squared], axis=-1) / (1 + length_squared)
    return on_sphere


def between(left: Quat, points: ArrayLike, right: Quat) -> Floats:
    """Return left · p · right for each of the (n, 4) points p. Every rotation of 4D space has this form."""
    return multiply(multiply(left, points), right)


def place_of(q: Quat) -> Vec3:
    """Return the projection of a unit quaternion other than -1."""
    return Vec3(*project(q).tolist())


def quaternion_at(place: Vec3) -> Quat:
    """Return the unit quaternion whose projection is `place`."""
    return Quat(*unproject(place).tolist())


def great_circle(start: Quat, quarter_on: Quat, count: int = 96, angle: float = math.tau) -> Floats:
    """Return (count + 1, 4) evenly spaced points over `angle` radians of a great circle.

    The circle goes from `start` towards `quarter_on`. These must be unit quaternions at right angles.
    """
    angles = np.linspace(0, angle, count + 1)
    return np.outer(np.cos(angles), start) + np.outer(np.sin(angles), quarter_on)


def draw_path(scene: Scene, path: Floats, colour: Ink, width: float = 3.5, opacity: float = 1.0) -> None:
    """Draw the projection of an (n, 4) path of quaternions, with a gap where it goes through infinity."""
    segments = np.stack([path[:-1], path[1:]], axis=1)
    is_in_range = (segments[..., 3] > LOWEST_W).all(axis=1)
    scene.segments(project(segments[is_in_range]), colour, width, opacity)


def draw_bead(scene: Scene, q: Quat, colour: Ink, name: str = "", size: float = 1.0) -> None:
    """Draw a dot at the projection of `q`, unless that is too far away."""
    if q.w > LOWEST_W:
        scene.dot(place_of(q), colour, name, size)


def draw_carried_aircraft(scene: Scene, left: Quat, right: Quat, scale: float = 0.62) -> None:
    """Draw an aircraft that starts at the origin, after treating each vertex as a quaternion p in left · p · right."""
    model = models.aircraft()
    moved = between(left, unproject(model.positions * scale), right)
    if (moved[:, 3] > LOWEST_W).all():
        scene.solid(shapes.bent(model, project(moved)))
