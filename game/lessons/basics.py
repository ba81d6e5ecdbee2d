"""The definitions that a beginner needs, from Euler angles to rotating a vector. Each comes with a worked example."""

from __future__ import annotations

import math

from game.lessons.axis_angle import FORMULA as HALF_ANGLE_FORMULA
from game.lessons.axis_angle import UNIT_QUATERNIONS, aircraft_scene, draw_rotation
from game.lessons.gimbal_lock import angle_sliders, gimbal_scene
from game.lessons.kit import CodeOnRequest, Lesson, Show, ease, number
from game.lessons.kit.paper import in_yw_plane, paper, rule
from game.lessons.kit.parsing import in_brackets
from game.maths.directions import yaw_quat
from game.maths.products import sandwich
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(0, "First definitions", "Euler angles, axis and angle, and what a quaternion is, with worked examples.")


@lesson.step(
    "Euler angles: an orientation as three numbers",
    "An orientation is the way that an object faces, given as a rotation from a fixed start: here, level flight. "
    "Euler angles split that rotation into three. Each ring, or gimbal, makes one of them.",
    seconds=9,
    still=9,
    formula="orientation = ({green:yaw}, {purple:pitch}, {blue:roll})",
    introduces=["orientation", "Euler angles"],
)
def euler_angles(show: Show) -> None:
    """Change yaw, pitch and roll, one after another."""
    yaw = -50 * ease(show.time, 0, 2)
    pitch = 30 * ease(show.time, 3, 5)
    roll = 30 * ease(show.time, 6, 8)
    gimbal_scene(show, angle_sliders(show, yaw, pitch, roll))
    show.note("{green:Yaw} is about the vertical.\n{purple:Pitch} raises the nose.\n{blue:Roll} tips the wings.")
    show.note("A positive angle is anticlockwise, seen from the tip of its arrow.")


@lesson.step(
    "Lerp blends two numbers, but it fails for angles",
    "Lerp, or linear interpolation, goes from a at t = 0 to b at t = 1. "
    "The yaws 170° and −170° are only 20° apart, but lerp rotates the aircraft by 340°.",
    seconds=6,
    still=6,
    formula="lerp(a, b, t) = (1 − t) a + t b",
    needs=["Euler angles"],
    introduces=["lerp"],
)
def lerping_yaw(show: Show) -> None:
    """Lerp the yaw between two angles on opposite sides of 180°."""
    a = 170.0
    b = -170.0
    t = show.slider("t", 0.75 * ease(show.time, 0, 3) + 0.25 * ease(show.time, 3, 5), 0, 1, places=2)
    yaw = (1 - t) * a + t * b

    scene = show.scene("Seen from above", radius=1.6, yaw_degrees=0, tilt_degrees=75)
    scene.floor(-0.5)
    scene.aircraft(yaw_quat(math.radians(yaw)))
    start = yaw_quat(math.radians(a)).rotate(Z_AXIS)
    end = yaw_quat(math.radians(b)).rotate(Z_AXIS)
    scene.line([start * 1.5, ZERO, end * 1.5], "dim", width=2.0, dashed=True)
    scene.label(start * 1.5, "a = 170°", side="right")
    scene.label(end * 1.5, "b = −170°", side="left")
    scene.arc(Y_AXIS, start * 1.3, math.radians(yaw - a), "accent", filled=False)
    show.note(f"yaw = {1 - t:.2f} a + {t:.2f} b = {number(yaw, 0)}°")
    show.note(f"Rotated by {a - yaw:.0f}°", "accent", size=1.2)


@lesson.step(
    "Every rotation has one axis and one angle",
    "The axis {purple:u} is a vector of length 1. The angle {accent:θ} is positive if the rotation is anticlockwise, "
    "seen from the tip of the axis. With only one axis, there is no gimbal lock.",
    seconds=5,
    still=5,
    formula="rotate by the angle {accent:θ} about the axis {purple:u}",
    needs=["gimbal lock"],
    introduces=["axis and angle"],
)
def axis_and_angle(show: Show) -> None:
    """Rotate the aircraft about an axis that can be dragged."""
    scene = aircraft_scene(show)
    axis = scene.handle("axis", (0.6, 0.8, 0.0), "purple", length=1.62).normalised()
    angle = math.radians(show.slider("Angle θ", 100 * ease(show.progress), -180, 180, "°"))
    draw_rotation(scene, axis, angle, Quat.from_axis_angle(axis, angle), "u")
    show.note(f"{{purple:u}} = {in_brackets(axis)}")
    show.note("Drag the tip of u. The pale aircraft shows the start.", "dim")


@lesson.step(
    "A quaternion is four numbers",
    "(x, y, z) is its {orange:vector part}, and w is its scalar part. The symbols i, j and k stand for the x, y and z "
    "axes. Quaternions are added and scaled like vectors, one component at a time.",
    formula="q = ({x:x}, {y:y}, {z:z}, {accent:w}) = {x:x i} + {y:y j} + {z:z k} + {accent:w}",
    code=CodeOnRequest(Quat.__add__, "return"),
    introduces=["quaternion"],
)
def four_numbers(show: Show) -> None:
    """Draw a quaternion's vector part, and list a sum and two multiples."""
    p = Quat(1.0, 0.0, 0.0, 1.0)
    q = Quat(3.0, 2.0, 1.0, 4.0)
    tip = Vec3(q.x, q.y, q.z)
    scene = show.scene(radius=2.0, target=(1.4, 0.9, 0.4), yaw_degrees=20, tilt_degrees=20)
    scene.floor(0.0, radius=5.0, spacing=1.0)
    scene.arrow(ZERO, tip, "orange", "(3, 2, 1)", weight=1.3)
    scene.line([tip, tip.flat(), X_AXIS * tip.x, ZERO], "dim", width=2.0, dashed=True)
    scene.axes(length=1.0, names="ijk")
    scene.note = "The vector part of q. Its w is not drawn"

    show.note("q = 3 i + 2 j + k + 4", size=1.2)
    show.note("p = i + 1,  another quaternion")
    rows = [("q", *q), ("p", *p), ("q + p", *(q + p)), ("2 q", *(q * 2)), ("−q", *-q)]
    show.table("", rows, ["", *"xyzw"], ["text", "x", "y", "z", "accent"], places=0)


@lesson.step(
    "A unit quaternion has length 1",
    "The dot product a · b multiplies matching components and adds the four results, as for vectors. "
    "The square root of q · q is the length |q|. To normalise q is to divide it by its length.",
    seconds=4,
    still=4,
    formula="|q| = √(q · q) = √(x² + y² + z² + w²)\nnormalise(q) = q / |q|",
    code=CodeOnRequest(Quat.normalised, "return"),
    needs=["quaternion"],
    introduces=["unit quaternion"],
)
def unit_length(show: Show) -> None:
    """Normalise a quaternion whose x and z are 0, so that it can be drawn in a plane."""
    q = Quat(0.0, 1.2, 0.0, 1.6)
    unit_q = q.normalised()
    scene = paper(show, "Here x = z = 0, so we draw only w and y", radius=1.1, centre=Vec3(0.8, 0.5, 0.0))
    scene.arrow(ZERO, in_yw_plane(q), "blue", "q", weight=0.7)
    shrinking = in_yw_plane(q).lerp(in_yw_plane(unit_q), ease(show.progress))
    scene.arrow(ZERO, shrinking + Z_AXIS * 0.02, "orange", weight=1.4)
    scene.label(in_yw_plane(unit_q) + X_AXIS * 0.08, "q / |q|", "orange", side="right")
    rule(scene, "w = 1", "y = 1")

    show.note(f"{{blue:q}} = {in_brackets(q)}")
    show.note(f"q · q = {q.y**2:g} + {q.w**2:g} = {q.dot(q):g}")
    show.note(f"|q| = {q.norm():g}")
    show.note(f"{{orange:q / |q|}} = {in_brackets(unit_q)}")


@lesson.step(
    "A unit quaternion stores a rotation",
    "The vector part is the axis {purple:u} times sin(θ/2), and w is cos(θ/2). Note the half angle.\n"
    "With θ = 0 this gives (0, 0, 0, 1), called the identity, which does not rotate anything.",
    seconds=5,
    still=5,
    formula=HALF_ANGLE_FORMULA,
    code=CodeOnRequest(Quat.from_axis_angle, "half = ", "return"),
    needs=["axis and angle", "quaternion", "unit quaternion"],
    introduces=["half angle", "identity"],
)
def half_angle(show: Show) -> None:
    """Work out the quaternion of a rotation about y."""
    degrees = round(show.slider("Angle θ", 120 * ease(show.progress, 0.1, 0.7), 0, 360, "°"))
    angle = math.radians(degrees)
    q = Quat.from_axis_angle(Y_AXIS, angle)
    draw_rotation(aircraft_scene(show), Y_AXIS, angle, q, "u")

    show.note(f"{{purple:u}} = {in_brackets(Y_AXIS)}, the y axis")
    show.note(f"sin(θ/2) = sin {degrees / 2:g}° = {number(math.sin(angle / 2))}")
    show.note(f"cos(θ/2) = cos {degrees / 2:g}° = {number(math.cos(angle / 2))}")
    show.note(f"q = {in_brackets(q)}", "accent", size=1.2)


@lesson.step(
    "The product of two quaternions combines their rotations",
    "The product b a, written with no dot, is the rotation {red:a} followed by the rotation {green:b}. To compute it, "
    "multiply out the brackets with these rules. Keep the factors in order: a b is usually different.",
    seconds=6,
    still=6,
    formula="i² = j² = k² = −1\ni j = k = −j i,     j k = i = −k j,     k i = j = −i k",
    code=CodeOnRequest(Quat.__mul__, "w * o"),
    needs=["quaternion", "half angle"],
    introduces=["quaternion product"],
)
def product(show: Show) -> None:
    """Rotate by 90° about x and then by 90° about y, and multiply the two quaternions."""
    a = Quat.from_axis_angle(X_AXIS, math.pi / 2)
    b = Quat.from_axis_angle(Y_AXIS, math.pi / 2)
    a_angle = math.pi / 2 * ease(show.time, 0.5, 2.5)
    b_angle = math.pi / 2 * ease(show.time, 3.5, 5.5)

    scene = aircraft_scene(show)
    scene.aircraft(Quat.from_axis_angle(Y_AXIS, b_angle) * Quat.from_axis_angle(X_AXIS, a_angle))
    scene.aircraft(IDENTITY, colour="dim", opacity=0.15)
    scene.arc(X_AXIS, X_AXIS * 1.2 + Y_AXIS * 0.4, a_angle, "red", "a")
    scene.arc(Y_AXIS, Y_AXIS * 1.2 + Z_AXIS * 0.4, b_angle, "green", "b")
    scene.axes()

    show.note("{red:a} = (i + 1) / √2,  90° about x")
    show.note("{green:b} = (j + 1) / √2,  90° about y")
    show.note("b a = (j + 1) (i + 1) / 2\n= (j i + j + i + 1) / 2\n= (i + j − k + 1) / 2")
    show.note(f"b a = {in_brackets(b * a)}", "accent", size=1.1)
    show.note("The game's wall also shows\ni j k = (i j) k = k² = −1", "dim")


@lesson.step(
    "To rotate a vector, multiply it on both sides",
    "The conjugate q* has the opposite vector part. For a unit q it is also the inverse: q q⁻¹ = 1. "
    "With {blue:v} between them they do not cancel, because order matters. "
    "This “sandwich product” gives the rotated vector {orange:v′}, if {blue:v} is written with w = 0.",
    seconds=4,
    still=4,
    formula="q⁻¹ = q* = (−x, −y, −z, w)\n{orange:v′} = q {blue:v} q⁻¹",
    code=CodeOnRequest(sandwich, "q.inverse()"),
    needs=["quaternion", "unit quaternion", "half angle", "quaternion product"],
    introduces=["conjugate", "inverse", "sandwich product"],
)
def rotating_a_vector(show: Show) -> None:
    """Rotate the x axis by 180° about y, of which each product does half."""
    axis, angle = UNIT_QUATERNIONS["j"].to_axis_angle()
    angle_so_far = angle * ease(show.progress)
    scene = show.scene(radius=1.0, target=(0, 0.3, 0), yaw_degrees=25, tilt_degrees=35)
    scene.floor(0.0, radius=2.0, spacing=0.25)
    scene.arrow(ZERO, X_AXIS, "blue", "v", weight=1.3)
    scene.arrow(ZERO, sandwich(Quat.from_axis_angle(axis, angle_so_far), X_AXIS), "orange", "v′", weight=1.3)
    scene.arrow(ZERO, axis * 1.1, "purple", "u", weight=0.7)
    scene.arc(axis, X_AXIS * 0.7, angle_so_far, "accent")
    if angle_so_far >= angle / 2:
        scene.arrow(ZERO, -Z_AXIS, "green", "q v")

    show.note("q = j,  180° about y")
    show.note("{blue:v} = (1, 0, 0) = i,  and q⁻¹ = −j")
    show.note("{green:q v} = j i = −k\nv has rotated by 90°.")
    show.note("{orange:v′} = (−k) (−j) = k j = −i\nq⁻¹ has added another 90°.")
    show.note("Each product does half of the rotation, so q stores half of the angle.", "accent")
