"""Up to three headings that can be dragged round a ring, and a diagram of their quaternions."""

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

INKS: dict[str, Ink] = {"a": "blue", "b": "green", "c": "purple"}  # the name and colour of each heading
RING_RADIUS = 1.15


def heading_of(q: Quat) -> str:
    """Return the yaw of `q` as text, in whole degrees."""
    return _in_degrees(yaw_of(q.rotate(Z_AXIS)))


def compass(show: Show, degrees: Sequence[float]) -> tuple[Scene, list[float]]:
    """Add a viewport of headings that start at `degrees`. Return it, and the current headings in radians."""
    scene = show.scene(radius=1.5, yaw_degrees=0, tilt_degrees=70)
    scene.ring(Y_AXIS, RING_RADIUS, "dim", thickness=0.008)
    headings = []
    for (name, colour), start in zip(INKS.items(), degrees, strict=False):
        was_dragged = name in show.values
        heading = yaw_of(show.values[name]) if was_dragged else math.radians(start)
        tip = yaw_quat(heading).rotate(Z_AXIS * RING_RADIUS)
        if was_dragged:
            show.values[name] = tip  # put the handle back on the ring
        scene.line([ZERO, scene.handle(name, tip, colour)], colour)
        scene.label(tip, f"{name} {_in_degrees(heading)}", colour)
        headings.append(heading)
    return scene, headings


def fly(scene: Scene, q: Quat, name: str) -> None:
    """Draw an aircraft with the orientation `q`, and write its name and heading under the scene."""
    scene.aircraft(q, scale=0.8)
    scene.note = f"{{orange:{name}: {heading_of(q)}}}"


def on_circle(q: Quat) -> Vec3:
    """Return the point that stands for a rotation about y in `quaternion_circle`."""
    return Vec3(q.y, q.w, 0.0)


def quaternion_circle(show: Show, turns: Sequence[Quat]) -> Scene:
    """Add a viewport of three rotations about y, with the y component across and w upwards.

    The compass gives quaternions with w ≥ 0, so any other is labelled with a minus sign.
    """
    scene = show.scene("Their quaternions", radius=1.4, yaw_degrees=0, tilt_degrees=0)
    scene.ring(Z_AXIS, 1.0, "dim", thickness=0.008)
    for (name, colour), q in zip(INKS.items(), turns, strict=True):
        label = name if q.w >= 0 else f"−{name}"
        scene.arrow(ZERO, on_circle(q), colour, label, weight=0.9)
        scene.line([ZERO, on_circle(-q)], colour, width=1.5, dashed=True)
    return scene


def _in_degrees(radians: float) -> str:
    return f"{number(math.degrees(radians), 0)}°"
