"""Slerp for a beginner: the arc, the formula, a worked example, and the two cases that the formula gets wrong."""

from __future__ import annotations

import math

from game.lessons.kit import CodeOnRequest, Lesson, Scene, Show, ease, number
from game.lessons.kit.paper import in_yw_plane, paper, rule
from game.lessons.kit.parsing import in_brackets
from game.maths.directions import yaw_quat
from game.maths.interpolation import nlerp
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(7.5, "Slerp, step by step", "The arc between two quaternions, slerp's formula, and how to write it.")

A = IDENTITY
B_DEGREES = 120  # b is a rotation about y, so a and b both lie in the plane of y and w
B = yaw_quat(math.radians(B_DEGREES))
AHEAD = Z_AXIS * 1.25  # just in front of the aircraft's nose, where arcs start
FORMULA = "slerp(a, b, t) = ( {blue:a sin((1 − t) Ω)} + {green:b sin(t Ω)} ) / sin Ω"
SLERP = CodeOnRequest(slerp, "return (a * math.sin")


def quarter_circle(show: Show, b: Quat, title: str = "The quaternions") -> Scene:
    """Add a viewport of the plane of y and w, with arrows to A and to `b`."""
    scene = paper(show, title, radius=0.72, centre=Vec3(0.45, 0.5, 0.0))
    scene.arrow(ZERO, in_yw_plane(A), "blue", "a", weight=0.7)
    scene.arrow(ZERO, in_yw_plane(b), "green", "b", weight=0.7)
    return scene


def aircraft_from_above(show: Show, q: Quat, degrees: float) -> Scene:
    """Add a viewport of the aircraft with the orientation `q`, and an arc of `degrees` from its start."""
    scene = show.scene("The aircraft", radius=1.45, yaw_degrees=0, tilt_degrees=60)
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
    scene.arc(-Z_AXIS, Y_AXIS * 0.55, t * arc, "accent", "t Ω")
    rule(scene, "y = 1")
    return q


@lesson.step(
    "Unit quaternions lie on a sphere",
    "The sphere is in four dimensions, but rotations about y have x = z = 0, so they lie on this circle. "
    "The angle from {blue:a} to {green:b} is called the arc {accent:Ω}. It is half of the rotation between them.",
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
    circle.arc(-Z_AXIS, Y_AXIS * 0.55, arc, "accent", "Ω")
    circle.note = f"Ω = {math.degrees(arc):.3g}°"
    rule(circle, "y = 1")

    show.note(f"{{blue:a}} = {in_brackets(A)}")
    show.note(f"{{green:b}} = {in_brackets(b)}")
    show.note(f"a · b = {A.dot(b):.3f}")


@lesson.step(
    "Slerp is a weighted sum of a and b",
    "The result must have length 1, and lie at the angle t Ω from {blue:a}. "
    "The law of sines, applied to this triangle, gives the two weights.",
    seconds=6,
    still=3.3,
    formula=FORMULA,
    code=SLERP,
    needs=["unit quaternion", "arc", "slerp"],
    introduces=["slerp formula"],
)
def the_formula(show: Show) -> None:
    """Show how the two weights change with t."""
    t = show.slider("t", show.progress, 0, 1, places=2)
    q = draw_weighted_sum(show, t)
    a_weight, b_weight = weights(math.acos(A.dot(B)), t)
    show.note(f"Weight of a\nsin((1 − t) Ω) / sin Ω = {a_weight:.2f}", "blue")
    show.note(f"Weight of b\nsin(t Ω) / sin Ω = {b_weight:.2f}", "green")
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
    circle.arc(-Z_AXIS, in_yw_plane(q) * 0.6, math.radians(degrees - start_degrees) / 2, "accent")
    rule(circle, up="w = 1")

    show.note(f"60° about y\nq = {in_brackets(q)}", "orange")
    show.note(f"420° about y\n−q = {in_brackets(-q)}", "purple")


@lesson.step(
    "When a equals b, the formula divides 0 by 0",
    "In each frame, the camera slerps from its orientation {blue:a} toward its goal {green:b}, behind the character. "
    "As it arrives, sin Ω falls to 0. When the two ends are this close, nlerp is accurate enough.",
    seconds=6,
    still=3.9,
    formula="if  a · b > 0.9995,  use nlerp(a, b, t)",
    code=CodeOnRequest(slerp, "TINY_ARC", "its own chord"),
    needs=["orientation", "arc", "nlerp", "slerp", "slerp formula"],
    introduces=["close ends", "follow camera"],
)
def close_ends(show: Show) -> None:
    """Shrink the arc to nothing, and compare nlerp with slerp."""
    arc_degrees = show.slider("Arc Ω", 60 * (1 - ease(show.progress, 0, 0.9)), 0, 60, "°", places=1)
    arc = math.radians(arc_degrees)
    b = yaw_quat(2 * arc)
    scene = quarter_circle(show, b, title="")
    scene.line([in_yw_plane(A), in_yw_plane(b)], "orange", width=3.0)
    scene.arc(-Z_AXIS, Y_AXIS * 0.55, arc, "accent", "Ω")
    scene.note = "A short arc is almost a straight line"
    rule(scene, "y = 1")

    error = nlerp(A, b, 0.25).angle_to(slerp(A, b, 0.25))
    show.table("", [["a · b", A.dot(b)], ["sin Ω", math.sin(arc)]], places=4)
    show.note(f"At t = 0.25, nlerp differs from slerp by {number(math.degrees(error))}°")
    if arc == 0:
        show.note("The formula gives 0 / 0", "red", size=1.2)


@lesson.step(
    "Exercise: write slerp in Python",
    "Complete the function slerp(a, b, t) in the file mine.py. Start with the formula alone, and run the game. "
    "Then add the sign check, and after it the test for a and b being close.",
    formula="cos Ω = a · b\n" + FORMULA,
    needs=["quaternion", "unit quaternion", "arc", "slerp", "slerp formula", "sign check", "close ends"],
)
def in_python(show: Show) -> None:
    """List the Python for each operation that slerp needs."""
    rows = [
        ["The dot product a · b", "a.dot(b)"],
        ["Add, multiply, divide and negate", "a + b,   a * 0.5,   a / 2,   -b"],
        ["normalise(q)", "q.normalised()"],
        ["The angle whose cosine is c, in radians", "math.acos(c)"],
        ["The sine of an angle in radians", "math.sin(angle)"],
    ]
    show.table("", rows, ["Mathematics", "Python"], colours=["text", "accent"])
