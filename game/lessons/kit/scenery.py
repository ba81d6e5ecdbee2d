"""Scenery for a camera to look at: a horizon, a landmark in each direction, and a spirit level that shows roll."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from game.lessons.kit import shapes
from game.lessons.kit.scene import Scene
from game.lessons.kit.show import Show
from game.maths.batch import Floats
from game.maths.directions import pitch_quat, roll_of, yaw_quat
from game.quat import IDENTITY
from game.render.sketch import Rgba, Shape
from game.rig.view import View
from game.ui.cards import number
from game.ui.theme import Ink
from game.vec3 import UP, Z_AXIS, ZERO, Vec3


class Landmark(NamedTuple):
    """A building, given as the arguments of `shapes.lathe`."""

    colour: Ink
    sides: int
    profile: list[tuple[float, float]]


UPRIGHT = pitch_quat(-math.pi / 2)  # rotates +Z onto +Y, so that a shape from `lathe` stands on the ground
FAR = 900.0  # metres to the horizon
STONE: Rgba = (0.80, 0.77, 0.70, 0.0)
COLUMN_PROFILE = [(0.5, 0.0), (0.5, 0.25), (0.32, 0.3), (0.28, 2.9), (0.48, 3.0), (0.48, 3.2), (0.0, 3.2)]
LANDMARKS = (  # a pyramid, a dome, an obelisk and a stepped tower, 90° apart
    Landmark("green", 4, [(4.2, 0.0), (0.0, 4.6)]),
    Landmark("purple", 16, [(2.2, 0.0), (2.2, 2.0), (2.5, 2.0), (2.1, 3.2), (1.2, 4.1), (0.0, 4.5)]),
    Landmark("red", 4, [(1.3, 0.0), (0.8, 5.2), (0.0, 6.2)]),
    Landmark("blue", 6, [(2.8, 0.0), (2.8, 1.5), (1.9, 1.5), (1.9, 3.0), (1.0, 3.0), (1.0, 4.5), (0.0, 4.5)]),
)


def seen_from(show: Show, view: View, title: str, colour: Ink = "text", radius: float = 12.0) -> Scene:
    """Add a viewport that looks through `view` at a ring of columns and landmarks, `radius` from the origin."""
    scene = show.scene(title, colour, view=view, radius=4.0)
    horizon(scene)
    scene.floor(0.0, radius, spacing=radius / 8)
    for index, landmark in enumerate(LANDMARKS):
        position = yaw_quat(index * math.pi / 2).rotate(Z_AXIS) * (radius + 4)
        scene.solid(_landmark_shape(index), UPRIGHT, position, colour=landmark.colour, shadow=False)
    scene.solid(_colonnade(radius), UPRIGHT, shadow=False)
    return scene


def horizon(scene: Scene) -> None:
    """Draw the ground at y = 0, as far as the horizon."""
    scene.solid(_disc(), UPRIGHT, scale=FAR, colour="ground", finish="shadow", shadow=False)
    scene.line(_skyline(), "dim", width=2.0)


def spirit_level(scene: Scene, view: View) -> float:
    """Draw the world's horizontal between two marks for the screen's horizontal. Return the roll in degrees."""
    for side in (-1, 1):
        scene.overlay([(side * 0.54, 0.0), (side * 0.7, 0.0)], "text", width=4.0)
    roll = roll_of(view.orientation)
    x = 0.5 * math.cos(roll)
    y = -0.5 * math.sin(roll)
    scene.overlay([(-x, -y), (x, y)], "accent", width=5.0)
    return math.degrees(roll)


def heading_arrow(scene: Scene, yaw: float, at: Vec3 = ZERO, label: str = "") -> None:
    """Draw an arrow on the ground for a `yaw` in radians. From above, the character's facing is hard to see."""
    start = at + UP * 0.05
    scene.arrow(start, start + yaw_quat(yaw).rotate(Z_AXIS) * 1.7, "orange", label, weight=1.5)


def yawed_aircraft(show: Show, title: str, colour: Ink, matrix: Floats) -> None:
    """Add a viewport of an aircraft that a [row, column] matrix rotates about y, with an arc for its heading."""
    nose = matrix[:3, 2]
    heading = math.atan2(nose[0], nose[2])
    scene = show.scene(title, colour, radius=1.4, yaw_degrees=0, tilt_degrees=42)
    scene.floor(-0.6)
    scene.aircraft(matrix, colour=colour)
    if heading != 0:
        scene.aircraft(IDENTITY, colour="dim", opacity=0.2)
        scene.arc(UP, Z_AXIS * 1.2, heading, colour, f"{number(math.degrees(heading), 0)}°")


@cache
def _disc() -> Shape:
    return shapes.lathe([(0.0, 0.0), (1.0, 0.0)], sides=12)


@cache
def _skyline() -> list[Vec3]:
    sides = 24
    return [yaw_quat(corner * math.tau / sides).rotate(Z_AXIS) * FAR for corner in range(sides + 1)]


@cache
def _landmark_shape(index: int) -> Shape:
    landmark = LANDMARKS[index]
    return shapes.lathe(landmark.profile, sides=landmark.sides, smooth=False)


@cache
def _colonnade(radius: float) -> Shape:
    """Return a ring of columns about the z axis, with a gap in front of each landmark."""
    column = shapes.lathe(COLUMN_PROFILE, STONE, sides=6, smooth=False)
    columns = []
    for degrees in range(0, 360, 18):
        if degrees % 90 != 0:
            angle = math.radians(degrees)
            columns.append(shapes.placed(column, (radius * math.cos(angle), radius * math.sin(angle), 0)))
    return shapes.join(*columns)
