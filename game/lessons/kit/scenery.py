"""Somewhere for a camera to be: a horizon, landmarks that tell one direction from another, and a spirit level."""

from __future__ import annotations

import math
from functools import cache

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

UPRIGHT = pitch_quat(-math.pi / 2)  # stands a shape that was spun about z on the ground
FAR = 900.0  # metres to the horizon
STONE: Rgba = (0.80, 0.77, 0.70, 0.0)
COLUMN = [(0.5, 0.0), (0.5, 0.25), (0.32, 0.3), (0.28, 2.9), (0.48, 3.0), (0.48, 3.2), (0.0, 3.2)]
LANDMARKS: tuple[tuple[Ink, int, list[tuple[float, float]]], ...] = (  # colour, sides and profile
    ("green", 4, [(4.2, 0.0), (0.0, 4.6)]),
    ("purple", 16, [(2.2, 0.0), (2.2, 2.0), (2.5, 2.0), (2.1, 3.2), (1.2, 4.1), (0.0, 4.5)]),
    ("red", 4, [(1.3, 0.0), (0.8, 5.2), (0.0, 6.2)]),
    ("blue", 6, [(2.8, 0.0), (2.8, 1.5), (1.9, 1.5), (1.9, 3.0), (1.0, 3.0), (1.0, 4.5), (0.0, 4.5)]),
)


def seen_from(show: Show, view: View, title: str, colour: Ink = "text", radius: float = 12.0) -> Scene:
    """A viewport that looks through a camera at a ring of landmarks, `radius` from the origin."""
    scene = show.scene(title, colour, view=view, radius=4.0)
    horizon(scene)
    scene.floor(0.0, radius, radius / 8)
    for quarter, (ink, _, _) in enumerate(LANDMARKS):
        at = yaw_quat(quarter * math.pi / 2).rotate(Z_AXIS) * (radius + 4)
        scene.solid(_landmark(quarter), UPRIGHT, at, colour=ink, shadow=False)
    scene.solid(_colonnade(radius), UPRIGHT, shadow=False)
    return scene


def horizon(scene: Scene) -> None:
    scene.solid(_disc(), UPRIGHT, scale=FAR, colour="ground", finish="shadow", shadow=False)
    scene.line(_skyline(), "dim", 2.0)


def spirit_level(scene: Scene, view: View) -> float:
    """Draws a true horizontal across the picture, over marks for the screen's own. Returns the roll in degrees."""
    roll = roll_of(view.orientation)
    x, y = 0.5 * math.cos(roll), -0.5 * math.sin(roll)
    for side in (-1, 1):
        scene.overlay([(side * 0.54, 0.0), (side * 0.7, 0.0)], "text", 4.0)
    scene.overlay([(-x, -y), (x, y)], "accent", 5.0)
    return math.degrees(roll)


def heading_arrow(scene: Scene, yaw: float, at: Vec3 = ZERO, label: str = "") -> None:
    """From above, a person is too small to show which way they face."""
    scene.arrow(at + UP * 0.05, at + UP * 0.05 + yaw_quat(yaw).rotate(Z_AXIS) * 1.7, "orange", label, 1.5)


def yawed_aircraft(show: Show, title: str, colour: Ink, matrix: Floats) -> None:
    """A viewport of an aircraft that a [row, column] matrix turns about y, with the angle read from its nose."""
    heading = math.atan2(matrix[0, 2], matrix[2, 2])
    scene = show.scene(title, colour, radius=1.4, yaw_degrees=0, tilt_degrees=42)
    scene.floor(-0.6)
    scene.aircraft(matrix, colour=colour)
    if heading:
        scene.aircraft(IDENTITY, colour="dim", opacity=0.2)
        scene.arc(UP, Z_AXIS * 1.2, heading, colour, f"{number(math.degrees(heading), 0)}°")


@cache
def _disc() -> Shape:
    return shapes.lathe([(0.0, 0.0), (1.0, 0.0)], sides=12)


@cache
def _skyline() -> list[Vec3]:
    return [yaw_quat(step * math.tau / 24).rotate(Z_AXIS) * FAR for step in range(25)]


@cache
def _landmark(index: int) -> Shape:
    _, sides, profile = LANDMARKS[index]
    return shapes.lathe(profile, sides=sides, smooth=False)


@cache
def _colonnade(radius: float) -> Shape:
    column = shapes.lathe(COLUMN, STONE, 6, smooth=False)
    angles = [math.radians(degrees) for degrees in range(0, 360, 18) if degrees % 90]
    return shapes.join(*(shapes.placed(column, (radius * math.cos(a), radius * math.sin(a), 0)) for a in angles))
