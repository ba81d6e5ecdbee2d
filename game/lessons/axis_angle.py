"""A rotation is an axis and an angle, and a quaternion stores the sine and cosine of half of that angle."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from game.lessons.kit import CodeOnRequest, Curve, Lesson, Question, Scene, Show, ease, parsing
from game.lessons.kit.geometry import perpendicular, rotation_matrix
from game.lessons.kit.models import NOSE
from game.maths.euler import ORDERS, from_euler, to_euler
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import Y_AXIS, ZERO, Vec3

lesson = Lesson(2, "Axis and angle", "How to read a quaternion, and convert it to and from other notations.")

FORMULA = "q = ( {purple:u} sin({accent:θ}/2),  cos({accent:θ}/2) )"
HALF_ANGLE = CodeOnRequest(Quat.from_axis_angle, "half = ")
SMALLEST_ARC = 1e-3  # radians: a smaller angle is not drawn
LONGEST_ARROW = 1.5  # a longer vector is drawn at this length, so that it stays on the screen
FIRST_POINT = Vec3(-0.6, 0.4, 1.1)
UNIT_QUATERNIONS = {
    "1": IDENTITY,
    "i": Quat(1.0, 0.0, 0.0, 0.0),
    "j": Quat(0.0, 1.0, 0.0, 0.0),
    "k": Quat(0.0, 0.0, 1.0, 0.0),
    "−1": -IDENTITY,
    "−i": Quat(-1.0, 0.0, 0.0, 0.0),
    "−j": Quat(0.0, -1.0, 0.0, 0.0),
    "−k": Quat(0.0, 0.0, -1.0, 0.0),
}


def aircraft_scene(show: Show) -> Scene:
    """Add a viewport with a floor, sized for one aircraft."""
    scene = show.scene(radius=1.5, target=(0, 0.22, 0), yaw_degrees=28)
    scene.floor()
    return scene


def draw_rotation(scene: Scene, axis: Vec3, angle: float, q: Quat, axis_label: str = "u") -> None:
    """Draw the aircraft rotated by `q`, a faint copy where it started, the unit `axis`, and an arc of `angle` radians.

    If `axis_label` is empty, the axis is not drawn.
    """
    scene.aircraft(q)
    if abs(angle) > SMALLEST_ARC:
        scene.aircraft(IDENTITY, colour="dim", opacity=0.2)
        # The arc follows the nose, unless the nose is so near the axis that the arc would be too small to see.
        start = NOSE * 1.1 if abs(axis.z) < 0.8 else perpendicular(axis) * 1.2
        scene.arc(axis, start, angle, "accent", f"θ = {math.degrees(angle):.0f}°")

    world_labels = ["x", "y", "z"]
    if axis_label:
        scene.arrow(axis * -1.2, axis * 1.55, "purple", axis_label)
        for index, component in enumerate(axis):
            if component > 0.99:  # the axis covers this world axis, so their labels would overlap
                world_labels[index] = ""
    scene.axes(names=world_labels)


@lesson.step(
    "90°, because the quaternion stores half of the angle",
    "w = cos(θ/2) = 0.707, so θ/2 = 45° and θ = 90°. The vector part points along y, so y is the axis.",
    question=Question(
        "q = (0, 0.707, 0, 0.707). By what angle does it rotate the aircraft?",
        ["45°", "90°", "180°", "0.707°"],
        answer=1,
        setting="The order is x, y, z, w. A hint: sin 45° = cos 45° = 0.707.",
    ),
    seconds=3,
    still=3,
    formula=FORMULA,
    code=HALF_ANGLE,
    needs=["quaternion", "half angle"],
)
def quarter_turn(show: Show) -> None:
    """Rotate the aircraft by the quaternion in the question."""
    q = slerp(IDENTITY, Quat(0.0, 0.707, 0.0, 0.707), ease(show.progress))
    _axis, angle = q.to_axis_angle()
    draw_rotation(aircraft_scene(show), Y_AXIS, angle, q, "u" if show.revealed else "")
    show.quaternion("", q)


@lesson.step(
    "Every rotation has one axis and one angle",
    "Drag the tip of the axis {purple:u}. "
    "The vector part (x, y, z) points along it, and is longest at 180°, where w is 0.",
    seconds=5,
    formula=FORMULA,
    code=CodeOnRequest(Quat.from_axis_angle, "return Quat("),
    needs=["quaternion"],
    introduces=["axis and angle", "half angle"],
)
def any_axis(show: Show) -> None:
    """Build a quaternion from an axis that can be dragged and an angle on a slider."""
    scene = aircraft_scene(show)
    axis = scene.handle("axis", (0.7, 1.0, -0.3), "purple", length=1.62).normalised()
    angle = math.radians(show.slider("Angle θ", 150 * ease(show.progress), -360, 360, "°"))
    q = Quat.from_axis_angle(axis, angle)

    draw_rotation(scene, axis, angle, q)
    show.table("", [["u", *axis]], header=["", "x", "y", "z"], colours=["purple", "x", "y", "z"], places=2)
    show.note(f"sin(θ/2) = {parsing.written([math.sin(angle / 2)])}")
    show.quaternion("The quaternion", q)


@lesson.step(
    "w alone gives the angle",
    "w is 1 at 0°, 0.707 at 90° and 0 at 180°. After a full turn w is −1, not 1.",
    seconds=9,
    still=4.5,
    formula="w = cos({accent:θ}/2)",
    code=HALF_ANGLE,
    needs=["half angle"],
)
def reading_w(show: Show) -> None:
    """Plot w and y through a full turn about y, pausing at 90° and at 180°."""
    animated = 90 * ease(show.time, 0, 1.5) + 90 * ease(show.time, 2.5, 4) + 180 * ease(show.time, 5.5, 9)
    degrees = show.slider("Angle θ", animated, 0, 360, "°")
    angle = math.radians(degrees)
    q = Quat.from_axis_angle(Y_AXIS, angle)
    draw_rotation(aircraft_scene(show), Y_AXIS, angle, q, "u")

    sample_degrees = range(0, 361, 5)
    samples = [Quat.from_axis_angle(Y_AXIS, math.radians(each)) for each in sample_degrees]
    curves = [
        Curve("w = cos(θ/2)", sample_degrees, [sample.w for sample in samples], "accent"),
        Curve("y = sin(θ/2)", sample_degrees, [sample.y for sample in samples], "y"),
    ]
    show.plot("Through a full turn", curves, "θ in degrees", y_range=(-1, 1), cursor=degrees)
    show.meter("w", q.w)


@lesson.step(
    "i, j and k are rotations of 180° about x, y and z",
    "Neither 1 nor −1 changes the aircraft's orientation. "
    "i and −i rotate in opposite directions, and end at the same orientation.",
    seconds=12,
    still=2.9,
    formula="q = {x:x} i + {y:y} j + {z:z} k + {accent:w}",
    code=CodeOnRequest(Quat.to_axis_angle, "atan2"),
    needs=["orientation", "quaternion"],
)
def landmarks(show: Show) -> None:
    """Play the rotations of ±1, ±i, ±j and ±k."""
    examples = "i", "−i", "j", "k"
    seconds_each = 3
    index = min(int(show.time / seconds_each), len(examples) - 1)
    time_in_example = show.time - index * seconds_each
    name = show.choice("landmark", list(UNIT_QUATERNIONS), examples[index])

    q = UNIT_QUATERNIONS[name]
    axis, angle = q.to_axis_angle()
    angle_so_far = angle * ease(time_in_example, 0, 1.8)
    axis_label = f"axis of {name}" if angle != 0 else ""
    draw_rotation(aircraft_scene(show), axis, angle_so_far, Quat.from_axis_angle(axis, angle_so_far), axis_label)
    show.quaternion(f"q = {name}", q)
    if angle != 0:
        show.note(f"A rotation of {math.degrees(angle):.0f}°", "accent")
    else:
        show.note("No rotation, so there is no axis", "accent")


@dataclass
class TypedInput:
    """What has been typed into a step, apart from the rotation."""

    order: str = "YXZ"  # of the Euler angles
    point: Vec3 = FIRST_POINT  # the vector to rotate


def parse_euler_order(text: str) -> str:
    """Return an order of Euler angles such as "xyz" or "YXZ". Raise ValueError, with a hint, for any other text."""
    order = text.strip()
    is_one_case = order.islower() or order.isupper()
    if order.lower() not in ORDERS or not is_one_case:
        raise ValueError("Give three axes, with no axis twice in a row: xyz for world axes, or XYZ for local axes.")
    return order


def dragged_rotation(scene: Scene) -> Quat:
    """Return the step's rotation, which can be changed by dragging in `scene`."""
    return scene.turnable("rotation", Quat.from_axis_angle((1, 2, 0), math.radians(80)))


def set_rotation(show: Show, typed: Quat | None) -> None:
    """Replace the step's rotation with the result of a text field, which is None if nothing has just been entered."""
    if typed is not None:
        show.values["rotation"] = typed


@lesson.step(
    "One rotation, in every notation",
    "Drag the aircraft, or type in any box and press Enter. Some libraries put w first, and some last.",
    needs=["Euler angles", "quaternion", "local axes"],
)
def converter(show: Show) -> None:
    """Write one rotation in every notation, each in a field that can be edited."""
    scene = aircraft_scene(show)
    typed = show.keep(TypedInput)
    q = dragged_rotation(scene)
    axis, angle = q.to_axis_angle()
    draw_rotation(scene, axis, angle, q)

    def parse_w_first(text: str) -> Quat:
        return parsing.quaternion(text, True)

    def parse_euler_degrees(text: str) -> Quat:
        return from_euler(typed.order, np.radians(parsing.numbers(text, 3, "90 30 0")))

    axis_angle_text = f"{parsing.written(axis)}, {math.degrees(angle):.1f}°"
    euler_text = parsing.written(np.degrees(to_euler(typed.order, q)), 1)
    set_rotation(show, show.text_field("x y z w", parsing.written(q), parsing.quaternion))
    set_rotation(show, show.text_field("w x y z", parsing.written((q.w, q.x, q.y, q.z)), parse_w_first))
    set_rotation(show, show.text_field("Axis, θ", axis_angle_text, parsing.axis_and_degrees))
    set_rotation(show, show.text_field("Euler °", euler_text, parse_euler_degrees))

    new_order = show.text_field("Order", typed.order, parse_euler_order)
    if new_order is not None:
        typed.order = new_order
    whose_axes = "local" if typed.order.isupper() else "world"
    show.note(f"The Euler angles are about {whose_axes} axes", "dim", size=0.85)

    show.matrix("Matrix", rotation_matrix(q))
    set_rotation(show, show.text_field("Rows", "", parsing.matrix_rows, example="0 0 1; 0 1 0; -1 0 0"))
    show.formula = f"q = ({parsing.written(q)})"


@lesson.step(
    "Rotating a point",
    "The point moves in a circle about the axis {purple:u}, and keeps its distance from the origin. "
    "Type a point, or drag the aircraft.",
    seconds=3,
    still=3,
    formula="{orange:v′} = q {blue:v} q⁻¹",
    code=CodeOnRequest(Quat.rotate, "cx = ", "rotated_x = "),
    needs=["axis and angle", "quaternion", "inverse", "sandwich product"],
)
def a_point(show: Show) -> None:
    """Rotate a point that can be typed in, and draw its path around the axis."""
    scene = aircraft_scene(show)
    typed = show.keep(TypedInput)
    q = dragged_rotation(scene)
    set_rotation(show, show.text_field("q", parsing.written(q), parsing.quaternion))
    new_point = show.text_field("v", parsing.written(typed.point, 2), parsing.vector)
    if new_point is not None:
        typed.point = new_point

    v = typed.point
    rotated = q.rotate(v)
    show.table("", [["{blue:v}", *v], ["{orange:v′}", *rotated]], header=["", "x", "y", "z"])
    show.table("", [["Length of v", v.length()], ["Length of v′", rotated.length()]])

    axis, angle = q.to_axis_angle()
    angle_so_far = angle * ease(show.progress)
    rotation_so_far = Quat.from_axis_angle(axis, angle_so_far)
    arrow = v / max(1.0, v.length() / LONGEST_ARROW)
    scene.aircraft(rotation_so_far, scale=0.6, colour="dim")
    scene.arrow(ZERO, arrow, "blue", "v")
    scene.arrow(ZERO, rotation_so_far.rotate(arrow), "orange", "v′")
    scene.arc(axis, arrow, angle_so_far, "accent", f"θ = {math.degrees(angle_so_far):.0f}°")
    scene.arrow(axis * -1.2, axis * 1.55, "purple", "u")
    scene.axes()
