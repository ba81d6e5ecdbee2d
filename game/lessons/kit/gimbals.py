"""Three Euler angles drawn as three nested rings. Each ring rotates on an axle that the ring outside it carries."""

from __future__ import annotations

import math
from collections.abc import Sequence

from game.lessons.kit.scene import Scene
from game.maths.euler import from_euler
from game.ui.theme import Ink
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3

# Each of these has an entry for the outer, the middle and the inner ring.
RING_COLOURS: tuple[Ink, Ink, Ink] = ("green", "purple", "blue")
RADII = (1.5, 1.35, 1.2)
MOUNT_RADII = (1.7, 1.5, 1.35)  # where the ring's pins end
ARROW_LENGTHS = (2.15, 1.95, 1.85)  # they differ, so that two arrows on one line can both be seen

PIN_OVERHANG = 0.07
_AXES = {"X": X_AXIS, "Y": Y_AXIS, "Z": Z_AXIS}


def axles(order: str, angles: Vec3) -> tuple[Vec3, Vec3, Vec3]:
    """Return the unit axis, in world space, about which each angle now rotates the body.

    `order` is in capitals, such as "YXZ". `angles` are in radians, from the outer ring to the inner one.
    """
    outer = _AXES[order[0]]
    middle = from_euler(order, (angles[0], 0, 0)).rotate(_AXES[order[1]])
    inner = from_euler(order, (angles[0], angles[1], 0)).rotate(_AXES[order[2]])
    return outer, middle, inner


def degrees_from_lock(order: str, angles: Vec3) -> float:
    """Return the angle in degrees between the outer and inner axles. It is at most 90, and is 0 in gimbal lock."""
    outer, _, inner = axles(order, angles)
    return math.degrees(math.atan2(outer.cross(inner).length(), abs(outer.dot(inner))))


def draw_gimbals(scene: Scene, order: str, angles: Vec3, names: Sequence[str] = ("", "", "")) -> None:
    """Draw the rings and their axles, without the body. An axle that has a name gets a labelled arrow."""
    outer, middle, inner = axles(order, angles)
    ring_normals = (
        outer.cross(middle),
        middle.cross(inner),
        from_euler(order, angles).rotate(_AXES[order[1]]),
    )
    for ring, axle in enumerate((outer, middle, inner)):
        colour = RING_COLOURS[ring]
        scene.ring(ring_normals[ring], RADII[ring], colour, thickness=0.04)
        pin_start = RADII[ring] - PIN_OVERHANG
        pin_end = MOUNT_RADII[ring] + PIN_OVERHANG
        for side in (-1, 1):
            scene.rod(axle * (side * pin_start), axle * (side * pin_end), colour, radius=0.06)
        if names[ring]:
            scene.arrow(axle * RADII[ring], axle * ARROW_LENGTHS[ring], colour, names[ring], weight=1.2)


def draw_pilot_axes(scene: Scene, angles: Vec3) -> None:
    """Draw labelled arrows for yaw, pitch and roll, given `angles` in radians in the order "YXZ".

    Seen from the tip of its arrow, a pilot's positive angle is anticlockwise. For pitch, that raises the nose.
    """
    yaw_axis, nose_down_axis, roll_axis = axles("YXZ", angles)
    axes = yaw_axis, -nose_down_axis, roll_axis
    for axis, start, end, colour in zip(axes, RADII, ARROW_LENGTHS, RING_COLOURS, strict=True):
        scene.arrow(axis * start, axis * end, colour, weight=1.2)

    # In gimbal lock the yaw and roll arrows are on one line, so their labels go on opposite sides of it.
    yaw_tip, pitch_tip, roll_tip = (axis * length for axis, length in zip(axes, ARROW_LENGTHS, strict=True))
    scene.label(yaw_tip, "yaw", "green", side="left")
    scene.label(pitch_tip, "pitch", "purple")
    scene.label(roll_tip - X_AXIS * 0.08, "roll", "blue", side="right")
