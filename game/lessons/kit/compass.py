"""Up to three headings to drag round a ring, and their quaternions on a circle."""

from __future__ import annotations

import math
from collections.abc import Sequence

from game.lessons.kit.scene import Scene
from game.lessons.kit.show import Show
from game.maths.directions import yaw_of, yaw_quat
from game.quat import Quat
from game.ui.cards import number
from game.ui.theme import Ink
from game.vec3 import Y_AXIS, Z_AXIS, ZERO, Vec3

INKS: dict[str, Ink] = {"a": "blue", "b": "green", "c": "purple"}


def heading_of(q: Quat) -> str:
    return f"{number(math.degrees(yaw_of(q.rotate(Z_AXIS))), 0)}°"


def compass(show: Show, degrees: Sequence[float]) -> tuple[Scene, list[float]]:
    """A viewport with headings to drag round a ring, and those headings."""
    scene = show.scene(radius=1.5, yaw_degrees=0, tilt_degrees=70)
    scene.ring(Y_AXIS, 1.15, "dim", thickness=0.008)
    headings = []
    for (name, colour), start in zip(INKS.items(), degrees, strict=False):
        headings.append(yaw_of(show.values[name]) if name in show.values else math.radians(start))
        tip = yaw_quat(headings[-1]).rotate(Z_AXIS * 1.15)
        if name in show.values:
            show.values[name] = tip  # back on the ring
        scene.line([ZERO, scene.handle(name, tip, colour)], colour)
        scene.label(tip, f"{name} {number(math.degrees(headings[-1]), 0)}°", colour)
    return scene, headings


def fly(scene: Scene, q: Quat, name: str) -> None:
    scene.aircraft(q, scale=0.8)
    scene.note = f"{{orange:{name}: {heading_of(q)}}}"


def on_circle(q: Quat) -> Vec3:
    return Vec3(q.y, q.w, 0.0)


def quaternion_circle(show: Show, turns: Sequence[Quat]) -> Scene:
    """Turns about y, with y across and w upwards. A sign that is not as the compass gave it is named."""
    scene = show.scene("Their quaternions", radius=1.4, yaw_degrees=0, tilt_degrees=0)
    scene.ring(Z_AXIS, 1.0, "dim", thickness=0.008)
    for (name, colour), q in zip(INKS.items(), turns, strict=True):
        scene.arrow(ZERO, on_circle(q), colour, name if q.w >= 0 else f"−{name}", 0.9)
        scene.line([ZERO, on_circle(-q)], colour, 1.5, dashed=True)
    return scene
