"""Drawing the sphere of unit quaternions in ordinary space, by rays from -1."""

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

LOWEST_W = -0.95  # anything nearer to -1 lands over six units away, and is not drawn


def project(points: ArrayLike) -> Floats:
    """Where the ray from w = -1 through each point meets w = 0. It suits any dimension, with w last."""
    rows = np.asarray(points, dtype=float)
    rest: Floats = rows[..., :-1]
    w: Floats = rows[..., -1:]
    return rest / (1 + w)


def unproject(points: ArrayLike) -> Floats:
    """Back to the unit sphere."""
    rows = np.asarray(points, dtype=float)
    squared = (rows * rows).sum(axis=-1, keepdims=True)
    lifted: Floats = np.concatenate([2 * rows, 1 - squared], axis=-1) / (1 + squared)
    return lifted


def between(left: Quat, points: ArrayLike, right: Quat) -> Floats:
    """Every rotation of four dimensions has this form."""
    return multiply(multiply(left, points), right)


def place_of(q: Quat) -> Vec3:
    return Vec3(*project(q).tolist())


def quaternion_at(place: Vec3) -> Quat:
    return Quat(*unproject(place).tolist())


def great_circle(start: Quat, quarter_on: Quat, count: int = 96, angle: float = math.tau) -> Floats:
    """Evenly spaced points, by default all the way round. The two quaternions are at right angles."""
    angles = np.linspace(0, angle, count + 1)
    return np.outer(np.cos(angles), start) + np.outer(np.sin(angles), quarter_on)


def draw_path(scene: Scene, path: Floats, colour: Ink, width: float = 3.5, opacity: float = 1.0) -> None:
    """A path of quaternions, with a gap where it goes through infinity."""
    pairs = np.stack([path[:-1], path[1:]], axis=1)
    scene.segments(project(pairs[(pairs[..., 3] > LOWEST_W).all(axis=1)]), colour, width, opacity)


def draw_bead(scene: Scene, q: Quat, colour: Ink, name: str = "", size: float = 1.0) -> None:
    if q.w > LOWEST_W:
        scene.dot(place_of(q), colour, name, size)


def draw_carried_aircraft(scene: Scene, left: Quat, right: Quat, scale: float = 0.62) -> None:
    """An aircraft at the centre, with each of its vertices taken as a quaternion and multiplied."""
    model = models.aircraft()
    moved = between(left, unproject(model.positions * scale), right)
    if (moved[:, 3] > LOWEST_W).all():
        scene.solid(shapes.bent(model, project(moved)))
