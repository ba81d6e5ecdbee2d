"""Slerp for a beginner: the arc, the formula, a worked example, and the two cases that the formula gets wrong."""

from __future__ import annotations

import math

from game.lessons.kit import CodeOnRequest, Ink, Lesson, Scene, Show, ease
from game.lessons.kit.paper import in_yw_plane, paper, polar, rule
from game.lessons.kit.parsing import in_brackets
from game.maths.directions import yaw_quat
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(7.5, "Slerp, step by step", "The arc between two quaternions, slerp's formula, and how to write it.")

A = IDENTITY
B_DEGREES = 120  # b is a rotation about y, so a and b both lie in the plane of w and y
B = yaw_quat(math.radians(B_DEGREES))
AHEAD = Z_AXIS * 1.25  # just in front of the aircraft's nose, where arcs start
CLOSE = 0.9995  # above this dot product, the lesson uses nlerp
FORMULA = "slerp(a, b, t) = ( {blue:a sin((1 − t) Ω)} + {green:b sin(t Ω)} ) / sin Ω"
SLERP = CodeOnRequest(slerp, "return (a * math.sin")


def quarter_circle(show: Show, b: Quat, title: str = "The quaternions") -> Scene:
    """Add a viewport of the plane of w and y, with arrows to A and to `b`."""
    scene = paper(show, title, radius=0.72, centre=Vec3(0.55, 0.45, 0.0))
    scene.arrow(ZERO, in_yw_plane(A), "blue", weight=0.7)
    scene.label(in_yw_plane(A), "a", "blue", side="right")
    scene.arrow(ZERO, in_yw_plane(b), "green", "b", weight=0.7)
    return scene


def mark_axes(scene: Scene) -> None:
    """Rule a `quarter_circle`, and name its axes. Call this last."""
    scene.label(X_AXIS - Y_AXIS * 0.09, "w = 1", "dim", side="below")
    rule(scene, up="y = 1")


def mark_angle(scene: Scene, angle: float, radius: float, colour: Ink, name: str) -> None:
    """Draw an angle at the origin, in radians from A. Its name goes below A's arrow, where it covers nothing."""
    scene.arc(Z_AXIS, X_AXIS * radius, angle, colour)
    scene.label(X_AXIS * radius, name, colour, side="below")


def aircraft_from_above(show: Show, q: Quat, degrees: float) -> Scene:
    """Add a viewport of the aircraft with the orientation `q`, and an arc of `degrees` from its start."""
    scene = show.scene("The aircraft", radius=1.45, yaw_degrees=-90, tilt_degrees=60)
    scene.floor(-0.5)
    scene.aircraft(q)
    scene.aircraft(A, colour="dim", opacity=0.15)
    scene.arc(Y_AXIS, AHEAD, math.radians(degrees), "accent", filled=False)
    return scene


def weights(arc: float, t: float) -> tuple[float, float]:
    """Return the weights of a and b in slerp. `arc` is in radians, and must be between 0 and π."""
    return math.sin((1 - t) * arc) / math.sin(arc), math.sin(t * arc) / math.sin(arc)


def draw_weighted_sum(show: Show, t: float) -> Quat:
    """Add a viewport of a slerp from A to B, as two arrows placed tip to tail. Return their sum."""
    arc = math.acos(A.dot(B))
    a_weight, b_weight = weights(arc, t)
    q = A * a_weight + B * b_weight
    scene = quarter_circle(show, B, title="")
    corner = in_yw_plane(A * a_weight)
    scene.arrow(ZERO, corner, "blue", weight=1.8)
    scene.arrow(corner, in_yw_plane(q), "green", weight=1.8)
    scene.arrow(ZERO, in_yw_plane(q), "orange", "slerp(a, b, t)")

    # Each angle has the colour of the opposite side.
    mark_angle(scene, t * arc, 0.22, "green", "t Ω")
    scene.arc(Z_AXIS, polar(arc, 0.11), math.pi - arc, "orange", at=corner)
    scene.label(corner - X_AXIS * 0.05, "180° − Ω", "orange", side="below")
    toward_origin = in_yw_plane(q) * -0.22
    scene.arc(Z_AXIS, toward_origin, (1 - t) * arc, "blue", at=in_yw_plane(q))
    scene.label(in_yw_plane(q) + toward_origin + Y_AXIS * 0.05, "(1 − t) Ω", "blue", side="left")
    mark_axes(scene)
    return q


@lesson.step(
    "Unit quaternions lie on a sphere",
    "The sphere is all points (x, y, z, w) at distance 1 from zero. Rotations about y lie on this circle. "
    "The path along it from {blue:a} to {green:b} is called the arc. Its angle {accent:Ω} is half of the rotation θ.",
    seconds=5,
    still=5,
    formula="cos {accent:Ω} = {blue:a} · {green:b}",
    needs=["quaternion", "unit quaternion", "half angle"],
    introduces=["arc"],
)
def the_arc(show: Show) -> None:
    """Rotate the aircraft from a to b, beside the arc between their quaternions."""
    degrees = round(show.slider("Rotation θ", 20 + (B_DEGREES - 20) * ease(show.progress, 0, 0.7), 10, 180, "°"))
    b = yaw_quat(math.radians(degrees))
    arc = math.acos(A.dot(b))
    aircraft_from_above(show, b, degrees).note = f"θ = {degrees}°"
    circle = quarter_circle(show, b)
    mark_angle(circle, arc, 0.4, "accent", "Ω")
    circle.arc(Z_AXIS, X_AXIS, arc, "orange", filled=False)
    circle.label(polar(arc / 2, 1.03), "arc", "orange", side="right")
    circle.note = f"Ω = {math.degrees(arc):.3g}°"
    mark_axes(circle)

    show.note(f"{{blue:a}} = {in_brackets(A)}")
    show.note(f"{{green:b}} = {in_brackets(b)}")
    show.note(f"a · b = {A.dot(b):.3f}")


@lesson.step(
    "Slerp is a weighted sum of a and b",
    "The result must have length 1, and lie at the angle t Ω from {blue:a}. "
    "The weights, which multiply a and b, are sides of this triangle. "
    "By the law of sines, each side divided by the sine of the opposite angle gives the same number.",
    seconds=6,
    still=3.3,
    formula=FORMULA,
    code=SLERP,
    needs=["unit quaternion", "arc", "slerp"],
    introduces=["law of sines", "slerp formula"],
)
def the_formula(show: Show) -> None:
    """Show how the two weights change with t."""
    t = show.slider("t", show.progress, 0, 1, places=2)
    q = draw_weighted_sum(show, t)
    a_weight, b_weight = weights(math.acos(A.dot(B)), t)
    show.note(
        "{blue:weight of a / sin((1 − t) Ω)}\n= {green:weight of b / sin(t Ω)}\n"
        "= {orange:1 / sin(180° − Ω)}\n= 1 / sin Ω"
    )
    show.note(f"Weight of a: {a_weight:.2f}", "blue")
    show.note(f"Weight of b: {b_weight:.2f}", "green")
    show.note(f"Length of the sum: {q.norm():.2f}", "orange")


@lesson.step(
    "Example: a quarter of the way through 120°",
    "{blue:a} is the identity, {green:b} is a rotation of 120° about y, and t = 0.25. "
    "The result should be a rotation of 30°, whose quaternion is (0, sin 15°, 0, cos 15°).",
    formula=FORMULA,
    code=SLERP,
    needs=["quaternion", "half angle", "identity", "arc", "slerp", "slerp formula"],
)
def worked_example(show: Show) -> None:
    """Compute one slerp, line by line."""
    t = 0.25
    q = draw_weighted_sum(show, t)
    arc = math.acos(A.dot(B))
    degrees = math.degrees(arc)
    a_weight, b_weight = weights(arc, t)
    show.note(f"{{blue:a}} = {in_brackets(A)}")
    show.note(f"{{green:b}} = {in_brackets(B)}")
    show.note(f"a · b = {A.dot(B):g},  so Ω = {degrees:g}°")
    show.note(f"sin {(1 - t) * degrees:g}° / sin {degrees:g}° = {a_weight:.3f}", "blue")
    show.note(f"sin {t * degrees:g}° / sin {degrees:g}° = {b_weight:.3f}", "green")
    show.note(f"{a_weight:.3f} a + {b_weight:.3f} b\n= {in_brackets(q)}", "orange", size=1.15)


@lesson.step(
    "q and −q are the same rotation",
    "Adding a full turn to θ leaves the aircraft as it was. But it adds 180° to θ/2, which negates all four "
    "components. So every rotation has two quaternions. This is called the double cover.",
    seconds=7,
    still=7,
    formula="θ gives {orange:q},     θ + 360° gives {purple:−q}",
    needs=["quaternion", "half angle"],
    introduces=["double cover"],
)
def two_quaternions(show: Show) -> None:
    """Add a full turn to a rotation, which takes its quaternion to the opposite side of the circle."""
    start_degrees = 60
    degrees = show.slider("Angle θ", start_degrees + 360 * ease(show.time, 1, 6), start_degrees, 420, "°")
    q = yaw_quat(math.radians(start_degrees))
    current = yaw_quat(math.radians(degrees))
    aircraft_from_above(show, current, min(degrees, start_degrees))
    circle = paper(show, "The quaternions", radius=1.25)
    circle.dot(in_yw_plane(q), "orange", "q", size=1.8)
    circle.dot(in_yw_plane(-q), "purple", "−q", size=1.8)
    circle.arrow(ZERO, in_yw_plane(current), "text")
    circle.arc(Z_AXIS, in_yw_plane(q) * 0.6, math.radians(degrees - start_degrees) / 2, "accent")
    circle.dot(X_AXIS, "dim", size=0.7)
    circle.label(X_AXIS, "w = 1", "dim", side="below")
    rule(circle, up="y = 1")

    show.note(f"60° about y\nq = {in_brackets(q)}", "orange")
    show.note(f"420° about y\n−q = {in_brackets(-q)}", "purple")


@lesson.step(
    "When a equals b, the formula divides 0 by 0",
    "A game draws about 60 pictures, or frames, in a second. In each frame, the camera slerps a small fraction, such "
    "as t = 0.1, from its orientation {blue:a} toward its goal {green:b}. The result is the next frame's {blue:a}. "
    "As the camera arrives, sin Ω falls to 0.",
    seconds=6,
    still=3.9,
    formula=f"if  a · b > {CLOSE},  use nlerp(a, b, t)",
    code=CodeOnRequest(slerp, "TINY_ARC", "its own chord"),
    needs=["orientation", "arc", "nlerp", "slerp", "slerp formula"],
    introduces=["close ends", "frame", "follow camera"],
)
def close_ends(show: Show) -> None:
    """Shrink the arc to nothing, and say whether nlerp or the formula is used."""
    arc_degrees = show.slider("Angle Ω", 60 * (1 - ease(show.progress, 0, 0.9)), 0, 60, "°", places=1)
    arc = math.radians(arc_degrees)
    b = yaw_quat(2 * arc)
    scene = quarter_circle(show, b, title="")
    scene.line([in_yw_plane(A), in_yw_plane(b)], "orange", width=3.0)
    mark_angle(scene, arc, 0.55, "accent", "Ω")
    scene.note = "A short arc is almost a straight line"
    mark_axes(scene)

    show.table("", [["a · b", A.dot(b)], ["sin Ω", math.sin(arc)]], places=4)
    show.note("Close: use nlerp" if A.dot(b) > CLOSE else "Not yet close: use the formula", "accent")
    close_degrees = math.degrees(math.acos(CLOSE))
    show.note(f"a · b > {CLOSE} means Ω < {close_degrees:.1f}°. There, nlerp is within 0.0001° of slerp.")
    if arc == 0:
        show.note("The formula gives 0 / 0", "red", size=1.2)


@lesson.step(
    "Exercise: write slerp in Python",
    "Complete the function slerp(a, b, t) in mine.py. Start with the formula alone, and run the game. "
    "Then add the sign check, and after it the test for a and b being close.",
    formula="cos Ω = a · b\n" + FORMULA,
    needs=["quaternion", "unit quaternion", "arc", "slerp", "slerp formula", "sign check", "close ends"],
    introduces=["radian"],
)
def in_python(show: Show) -> None:
    """List the commands for the exercise, and the Python for each operation that slerp needs."""
    commands = [
        ["Create mine.py there", "python run_demo.py --starter mine.py"],
        ["Run the game with it", "python run_demo.py --use mine.py"],
    ]
    show.table("", commands, ["In the game's folder", "Type this, with two hyphens"], colours=["text", "accent"])
    rows = [
        ["A quaternion, such as a, b or the result", "Quat(x, y, z, w)"],
        ["The dot product a · b", "a.dot(b)"],
        ["Add, multiply, divide and negate", "a + b,   a * 0.5,   a / 2,   -b"],
        ["normalise(q)", "q.normalised()"],
        ["The angle whose cosine is c, in radians", "math.acos(c)"],
        ["The sine of an angle in radians", "math.sin(angle)"],
    ]
    show.table("", rows, ["Mathematics", "Python"], colours=["text", "accent"])
    show.note("mine.py imports math and the class Quat. Python measures angles in radians: 180° is π radians.")
