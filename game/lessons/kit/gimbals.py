"""Three Euler angles as three nested rings, each on an axle that the ring outside it carries."""

from __future__ import annotations

import math
from collections.abc import Sequence

from game.lessons.kit.scene import Scene
from game.maths.euler import from_euler
from game.ui.theme import Ink
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3

RING_COLOURS: tuple[Ink, Ink, Ink] = "green", "purple", "blue"  # from the outside in
RADII = 1.5, 1.35, 1.2
_AXES = {"X": X_AXIS, "Y": Y_AXIS, "Z": Z_AXIS}


def axles(order: str, angles: Vec3) -> tuple[Vec3, Vec3, Vec3]:
    """The line in the world about which each angle now turns the body. `order` is in capitals."""
    outer = _AXES[order[0]]
    middle = from_euler(order, (angles[0], 0, 0)).rotate(_AXES[order[1]])
    inner = from_euler(order, (angles[0], angles[1], 0)).rotate(_AXES[order[2]])
    return outer, middle, inner


def degrees_from_lock(order: str, angles: Vec3) -> float:
    """The angle between the outer axle and the inner one: 90 at best, and 0 in gimbal lock."""
    outer, _, inner = axles(order, angles)
    return math.degrees(math.atan2(outer.cross(inner).length(), abs(outer.dot(inner))))


def draw_gimbals(scene: Scene, order: str, angles: Vec3, names: Sequence[str] = ("", "", "")) -> None:
    """The rings and their axles, without the body. An axle with a name gets an arrow."""
    outer, middle, inner = lines = axles(order, angles)
    normals = outer.cross(middle), middle.cross(inner), from_euler(order, angles).rotate(_AXES[order[1]])
    pins = 1.7, *RADII[:2]
    tips = 2.15, 1.95, 1.85  # the inner arrow stops short, so that both are seen when they share a line
    for axle, normal, radius, pin, tip, colour, name in zip(
        lines, normals, RADII, pins, tips, RING_COLOURS, names, strict=True
    ):
        scene.ring(normal, radius, colour, thickness=0.04)
        for side in (-1, 1):
            scene.rod(axle * (side * (radius - 0.07)), axle * (side * (pin + 0.07)), colour, 0.06)
        if name:
            scene.arrow(axle * radius, axle * tip, colour, name, 1.2)
