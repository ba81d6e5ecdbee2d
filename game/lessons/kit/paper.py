"""Flat diagrams, drawn on the plane z = 0 and seen face on."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.lessons.kit.geometry import arc_points
from game.lessons.kit.scene import Scene
from game.lessons.kit.show import Show
from game.quat import Quat
from game.ui.theme import Ink
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

LETTER_F = (0, 0), (0, 1), (0, 1), (0.6, 1), (0, 0.55), (0.45, 0.55)  # the ends of its three strokes
_RULINGS = np.array([((x / 2, -5.0, -0.02), (x / 2, 5.0, -0.02)) for x in range(-10, 11)])
_SQUARES = np.concatenate([_RULINGS, _RULINGS[..., (1, 0, 2)]])


def paper(show: Show, title: str = "", radius: float = 1.4, centre: Vec3 = ZERO) -> Scene:
    return show.scene(title, radius=radius, target=centre, yaw_degrees=0, tilt_degrees=0)


def rule(scene: Scene, across: str = "", up: str = "") -> None:
    """Squares, two axes and the unit circle, with names for its ends. Call it last, to leave other labels the room."""
    scene.segments(_SQUARES, "faint", 1.0, 0.6)
    scene.segments([(axis * -5, axis * 5) for axis in (X_AXIS, Y_AXIS)], "dim", 1.5, 0.7)
    scene.line(arc_points(Z_AXIS, X_AXIS, math.tau), "dim", 1.5)
    for at, name in ((X_AXIS, across), (Y_AXIS, up)):
        if name:
            scene.dot(at, "dim", name, 0.7)


def polar(angle: float, length: float = 1.0) -> Vec3:
    return Vec3(math.cos(angle), math.sin(angle), 0.0) * length


def bearing(point: Vec3) -> float:
    """Anticlockwise from +X, between -π and π."""
    return math.atan2(point.y, point.x)


def on_paper(q: Quat) -> Vec3:
    """The complex number w + xi, with 1 to the right and i upwards."""
    return Vec3(q.w, q.x, 0.0)


def as_number(point: Vec3) -> Quat:
    """The inverse of `on_paper`. A quaternion with no j or k is a complex number."""
    return Quat(point.y, 0.0, 0.0, point.x)


def tethered(scene: Scene, name: str, at: Vec3, colour: Ink, shortest: float, longest: float) -> Vec3:
    """A point to drag, which stays within these distances of the origin, and so in sight."""
    if name in scene.values:
        point = Vec3(*scene.values[name])
        length = point.length()
        scene.values[name] = (point / length if length > 1e-9 else X_AXIS) * min(max(length, shortest), longest)
    return scene.handle(name, at, colour)


def pin(scene: Scene, name: str, at: Vec3, colour: Ink, shortest: float, longest: float) -> Vec3:
    """A `tethered` point that also stays on the paper, however the view is orbited."""
    if name in scene.values:
        scene.values[name] = Vec3(*scene.values[name])._replace(z=0.0)
    return tethered(scene, name, at, colour, shortest, longest)


def letter(foot: Vec3, height: float = 0.42) -> list[Vec3]:
    """An F, which shows whether it has been turned or mirrored."""
    return [foot + Vec3(x, y, 0.0) * height for x, y in LETTER_F]


def draw_letter(scene: Scene, ends: Sequence[Vec3], colour: Ink) -> None:
    thickness = 0.07 * math.dist(ends[0], ends[1])
    for start, end in np.reshape(ends, (-1, 2, 3)):
        scene.rod(start, end, colour, thickness)
