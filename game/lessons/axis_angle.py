"""A rotation is an axis and an angle, and a quaternion stores the sine and cosine of half of that angle."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from game.lessons.kit import Code, Curve, Lesson, Question, Scene, Show, ease, parsing
from game.lessons.kit.geometry import perpendicular, rotation_matrix
from game.lessons.kit.models import NOSE
from game.maths.euler import ORDERS, from_euler, to_euler
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import Y_AXIS, ZERO, Vec3

lesson = Lesson(2, "Axis and angle", "Read a quaternion at sight, and convert it to and from every other form.")

FORMULA = "q = ( {purple:axis} · sin({accent:θ}/2),  cos({accent:θ}/2) )"
HALF_ANGLE = Code(Quat.from_axis_angle, "half = ")
FIRST_POINT = Vec3(-0.6, 0.4, 1.1)
LANDMARKS = {
    "1": IDENTITY,
    "i": Quat(1.0, 0.0, 0.0, 0.0),
    "j": Quat(0.0, 1.0, 0.0, 0.0),
    "k": Quat(0.0, 0.0, 1.0, 0.0),
    "−1": -IDENTITY,
    "−i": Quat(-1.0, 0.0, 0.0, 0.0),
    "−j": Quat(0.0, -1.0, 0.0, 0.0),
    "−k": Quat(0.0, 0.0, -1.0, 0.0),
}


def stage(show: Show) -> Scene:
    scene = show.scene(radius=1.5, target=(0, 0.22, 0), yaw_degrees=28)
    scene.floor()
    return scene


def draw_turn(scene: Scene, axis: Vec3, angle: float, q: Quat, name: str = "axis") -> None:
    """The aircraft, a ghost of where it began, the axis, and the angle that it has swept."""
    scene.aircraft(q)
    if abs(angle) > 1e-3:
        scene.aircraft(IDENTITY, colour="dim", opacity=0.2)
        start = NOSE * 1.1 if abs(axis.z) < 0.8 else perpendicular(axis) * 1.2
        scene.arc(axis, start, angle, "accent", f"θ = {math.degrees(angle):.0f}°")
    if name:
        scene.arrow(axis * -1.2, axis * 1.55, "purple", name)
    scene.axes(names=["" if name and axis[index] > 0.99 else letter for index, letter in enumerate("xyz")])


@lesson.step(
    "A quarter turn: the quaternion holds half the angle",
    "0.707 is the sine and the cosine of 45°, and the aircraft turns through twice that.",
    question=Question(
        "q = (0, 0.707, 0, 0.707). How far does it turn the aircraft?",
        ["45°", "90°", "180°", "0.707 radians"],
        answer=1,
        setting="The order is x, y, z, w. A hint: sin 45° = cos 45° = 0.707.",
    ),
    seconds=3,
    still=3,
    formula=FORMULA,
    code=HALF_ANGLE,
)
def quarter_turn(show: Show) -> None:
    q = slerp(IDENTITY, Quat(0.0, 0.707, 0.0, 0.707), ease(show.progress))
    draw_turn(stage(show), Y_AXIS, q.to_axis_angle()[1], q, "axis = y" if show.revealed else "")
    show.quaternion("", q)


@lesson.step(
    "Every rotation is one turn about one axis",
    "Drag the ringed tip of the {purple:axis}. (x, y, z) points along it, and is longest at a half turn, where w is 0.",
    seconds=5,
    formula=FORMULA,
    code=Code(Quat.from_axis_angle, "return Quat("),
)
def any_axis(show: Show) -> None:
    scene = stage(show)
    axis = scene.handle("axis", (0.7, 1.0, -0.3), "purple", length=1.62).normalised()
    angle = math.radians(show.slider("Angle θ", 150 * ease(show.progress), -360, 360, "°"))
    q = Quat.from_axis_angle(axis, angle)
    draw_turn(scene, axis, angle, q)
    show.table("", [["axis", *axis]], header=["", "x", "y", "z"], colours=["purple", "x", "y", "z"], places=2)
    show.note(f"sin(θ/2) = {parsing.written([math.sin(angle / 2)])}")
    show.quaternion("The quaternion", q)


@lesson.step(
    "w alone tells you the angle",
    "1 is no turn, 0.707 a quarter turn and 0 a half turn. After a whole turn w is −1, not 1.",
    seconds=9,
    still=4.5,
    formula="w = cos({accent:θ}/2)",
    code=HALF_ANGLE,
)
def reading_w(show: Show) -> None:
    played = 90 * ease(show.time, 0, 1.5) + 90 * ease(show.time, 2.5, 4) + 180 * ease(show.time, 5.5, 9)
    degrees = show.slider("Angle θ", played, 0, 360, "°")
    q = Quat.from_axis_angle(Y_AXIS, math.radians(degrees))
    draw_turn(stage(show), Y_AXIS, math.radians(degrees), q, "axis = y")
    angles = range(0, 361, 5)
    turns = [Quat.from_axis_angle(Y_AXIS, math.radians(each)) for each in angles]
    curves = [
        Curve("w = cos(θ/2)", angles, [each.w for each in turns], "accent"),
        Curve("y = sin(θ/2)", angles, [each.y for each in turns], "y"),
    ]
    show.plot("Through one whole turn", curves, "θ in degrees", y_range=(-1, 1), cursor=degrees)
    show.meter("w", q.w)


@lesson.step(
    "i, j and k are half turns about x, y and z",
    "1 and −1 both leave the aircraft alone. i and −i go opposite ways round, and end in the same place.",
    seconds=12,
    still=2.9,
    formula="q = {x:x} i + {y:y} j + {z:z} k + {accent:w}          i² = j² = k² = ijk = −1",
    code=Code(Quat.to_axis_angle, "atan2"),
)
def landmarks(show: Show) -> None:
    turn, into = divmod(min(show.time, 11.999), 3)
    name = show.choice("landmark", list(LANDMARKS), ("i", "−i", "j", "k")[int(turn)])
    q = LANDMARKS[name]
    axis, angle = q.to_axis_angle()
    swept = angle * ease(into, 0, 1.8)
    draw_turn(stage(show), axis, swept, Quat.from_axis_angle(axis, swept), f"axis of {name}" if angle else "")
    show.quaternion(f"q = {name}", q)
    show.note(f"A turn of {math.degrees(angle):.0f}°" if angle else "No turn, so any axis will do", "accent")


@dataclass
class Notation:
    order: str = "YXZ"
    point: Vec3 = FIRST_POINT


def euler_order(text: str) -> str:
    order = text.strip()
    if order.lower() not in ORDERS or not (order.islower() or order.isupper()):
        raise ValueError("Three axes, none twice running: xyz for fixed axes, or XYZ for the body's own.")
    return order


def adopt(show: Show, *typed: Quat | None) -> None:
    """Whichever form was typed becomes the rotation."""
    for q in typed:
        if q is not None:
            show.values["rotation"] = q


def dragged_rotation(scene: Scene) -> Quat:
    return scene.turnable("rotation", Quat.from_axis_angle((1, 2, 0), math.radians(80)))


@lesson.step(
    "One rotation, in every notation",
    "Drag the aircraft, or type in any box and press Enter. Some libraries put w first, and some last.",
)
def converter(show: Show) -> None:
    scene, notation = stage(show), show.keep(Notation)
    q = dragged_rotation(scene)
    axis, angle = q.to_axis_angle()
    draw_turn(scene, axis, angle, q)
    matrix, euler = rotation_matrix(q), np.degrees(to_euler(notation.order, q))

    def from_degrees(text: str) -> Quat:
        return from_euler(notation.order, np.radians(parsing.numbers(text, 3, "90 30 0")))

    adopt(
        show,
        show.text_field("x y z w", parsing.written(q), parsing.quaternion),
        show.text_field("w x y z", parsing.written((q.w, *q[:3])), lambda text: parsing.quaternion(text, True)),
        show.text_field("Axis, θ", f"{parsing.written(axis)}, {math.degrees(angle):.1f}°", parsing.axis_and_degrees),
        show.text_field("Euler °", parsing.written(euler, 1), from_degrees),
    )
    notation.order = show.text_field("Order", notation.order, euler_order) or notation.order
    show.note(f"Euler turns are about {'the body’s own' if notation.order.isupper() else 'fixed'} axes", "dim", 0.85)
    show.matrix("Matrix", matrix)
    adopt(show, show.text_field("Rows", "", parsing.matrix_rows, "0 0 1; 0 1 0; -1 0 0"))
    show.formula = f"q = ({parsing.written(q)})"


@lesson.step(
    "Where does a point go?",
    "It swings round the {purple:axis}, and keeps its distance from the origin. Type a point, or drag the aircraft.",
    seconds=3,
    still=3,
    formula="{orange:v′} = q {blue:v} q⁻¹",
    code=Code(Quat.rotate, "cx, cy, cz =", "return Vec3("),
)
def a_point(show: Show) -> None:
    scene, notation = stage(show), show.keep(Notation)
    q = dragged_rotation(scene)
    axis, angle = q.to_axis_angle()
    adopt(show, show.text_field("q", parsing.written(q), parsing.quaternion))
    v = notation.point = show.text_field("v", parsing.written(notation.point, 2), parsing.vector) or notation.point
    moved = q.rotate(v)
    show.table("", [["{blue:v}", *v], ["{orange:v′}", *moved]], header=["", "x", "y", "z"])
    show.table("", [["Length of v", v.length()], ["Length of v′", moved.length()]])
    drawn, swept = v / max(1.0, v.length() / 1.5), angle * ease(show.progress)  # a far point is drawn nearer
    so_far = Quat.from_axis_angle(axis, swept)
    scene.aircraft(so_far, scale=0.6, colour="dim")
    scene.arrow(ZERO, drawn, "blue", "v")
    scene.arrow(ZERO, so_far.rotate(drawn), "orange", "v′")
    scene.arc(axis, drawn, swept, "accent", f"θ = {math.degrees(swept):.0f}°")
    scene.arrow(axis * -1.2, axis * 1.55, "purple", "axis")
    scene.axes()
