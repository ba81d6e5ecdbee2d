"""Flat diagrams, drawn on the plane z = 0 and seen from the front, as if on graph paper."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.lessons.kit.geometry import arc_points
from game.lessons.kit.scene import SHORTEST_HANDLE, Scene
from game.lessons.kit.show import Show
from game.quat import Quat
from game.ui.theme import Ink
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

LETTER_F = ((0, 0), (0, 1), (0, 1), (0.6, 1), (0, 0.55), (0.45, 0.55))  # the two ends of each of three strokes

# The grid is just behind the plane, so that the diagram is drawn over it.
_VERTICAL_LINES = np.array([((x / 2, -5.0, -0.02), (x / 2, 5.0, -0.02)) for x in range(-10, 11)])
_HORIZONTAL_LINES = _VERTICAL_LINES[..., (1, 0, 2)]
_GRID = np.concatenate([_VERTICAL_LINES, _HORIZONTAL_LINES])


def paper(show: Show, title: str = "", radius: float = 1.4, centre: Vec3 = ZERO) -> Scene:
    """Add a viewport that faces the plane z = 0, with +X to the right and +Y upwards."""
    return show.scene(title, radius=radius, target=centre, yaw_degrees=0, tilt_degrees=0)


def rule(scene: Scene, across: str = "", up: str = "") -> None:
    """Draw a grid, two axes and the unit circle. `across` and `up` label the points (1, 0) and (0, 1).

    Call this last, because earlier labels get the first choice of position.
    """
    scene.segments(_GRID, "faint", width=1.0, opacity=0.6)
    scene.segments([(axis * -5, axis * 5) for axis in (X_AXIS, Y_AXIS)], "dim", width=1.5, opacity=0.7)
    scene.line(arc_points(Z_AXIS, X_AXIS, math.tau), "dim", width=1.5)
    for point, name in ((X_AXIS, across), (Y_AXIS, up)):
        if name:
            scene.dot(point, "dim", name, size=0.7)


def polar(angle: float, length: float = 1.0) -> Vec3:
    """Return the point `length` from the origin, at `angle` radians anticlockwise from +X."""
    return Vec3(math.cos(angle), math.sin(angle), 0.0) * length


def bearing(point: Vec3) -> float:
    """Return the angle of a point anticlockwise from +X, between -π and π."""
    return math.atan2(point.y, point.x)


def on_paper(q: Quat) -> Vec3:
    """Return the point for the complex number w + xi, with 1 to the right and i upwards."""
    return Vec3(q.w, q.x, 0.0)


def in_yw_plane(q: Quat) -> Vec3:
    """Return the point for a quaternion whose x and z are 0, with w to the right and y upwards."""
    return Vec3(q.w, q.y, 0.0)


def as_number(point: Vec3) -> Quat:
    """Return the complex number at a point, as a quaternion with no j or k. This is the inverse of `on_paper`."""
    return Quat(point.y, 0.0, 0.0, point.x)


def tethered(scene: Scene, name: str, at: Vec3, colour: Ink, shortest: float, longest: float) -> Vec3:
    """Add a point to drag, and return its position. It stays between `shortest` and `longest` from the origin."""
    if name in scene.values:
        point = Vec3(*scene.values[name])
        length = point.length()
        direction = point / length if length > SHORTEST_HANDLE else X_AXIS
        scene.values[name] = direction * min(max(length, shortest), longest)
    return scene.handle(name, at, colour)


def pin(scene: Scene, name: str, at: Vec3, colour: Ink, shortest: float, longest: float) -> Vec3:
    """Add a `tethered` point that also stays on the plane z = 0, from whichever direction it is dragged."""
    if name in scene.values:
        x, y, _ = scene.values[name]
        scene.values[name] = Vec3(x, y, 0.0)
    return tethered(scene, name, at, colour, shortest, longest)


def letter(foot: Vec3, height: float = 0.42) -> list[Vec3]:
    """Return the ends of the strokes of a letter F, whose shape shows whether it has been rotated or reflected."""
    return [foot + Vec3(x, y, 0.0) * height for x, y in LETTER_F]


def draw_letter(scene: Scene, ends: Sequence[Vec3], colour: Ink) -> None:
    """Draw the points from `letter`, after any transformation, as three rods."""
    height = math.dist(ends[0], ends[1])
    for start, end in np.reshape(ends, (-1, 2, 3)):
        scene.rod(start, end, colour, radius=0.07 * height)
