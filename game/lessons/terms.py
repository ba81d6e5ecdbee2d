"""The revision and the definitions that open each part of the later lectures."""

from __future__ import annotations

import math

import numpy as np

from game.lessons.axis_angle import aircraft_scene
from game.lessons.kit import CodeOnRequest, Curve, Lesson, Show, ease, number
from game.lessons.kit.geometry import rotation_matrix
from game.lessons.kit.paper import bearing, paper, pin, polar, rule
from game.lessons.kit.parsing import in_brackets
from game.lessons.kit.puppet import draw_bones, joint_places
from game.lessons.skeleton import SKIN_OPACITY, running_posture, whole_body_scene
from game.maths.damping import half_life_fraction
from game.maths.directions import yaw_quat
from game.maths.interpolation import slerp_keys
from game.maths.products import reflect
from game.quat import IDENTITY, Quat, quat_to_matrix
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(11.5, "Revision and more terms", "Two summaries, and the definitions for the later lectures.")


def define(show: Show, term: str, meaning: str) -> None:
    """Add one line of a summary."""
    show.note(f"{{accent:{term}:}}  {meaning}")


@lesson.step(
    "Revision: quaternions as rotations",
    "An orientation is the way that an object faces. It is a rotation from a fixed start, by an angle θ about an "
    "axis u of length 1. Programs measure θ in radians: 180° is π radians.",
    formula="q = ( u sin(θ/2),  cos(θ/2) )          v′ = q v q⁻¹",
    introduces=[
        "orientation",
        "axis and angle",
        "radian",
        "quaternion",
        "unit quaternion",
        "half angle",
        "identity",
        "quaternion product",
        "conjugate",
        "inverse",
        "sandwich product",
    ],
)
def revise_quaternions(show: Show) -> None:
    """Summarise the lesson of first definitions."""
    define(show, "Quaternion", "four numbers, q = (x, y, z, w) = x i + y j + z k + w")
    define(show, "Unit quaternion", "its length |q| is 1. To normalise q, divide it by |q|")
    define(show, "Half angle", "a unit quaternion stores a rotation, using θ/2")
    define(show, "Identity", "(0, 0, 0, 1), or simply 1, which does not rotate anything")
    define(show, "Product", "b a is a followed by b, with i² = j² = k² = −1 and i j = k = −j i")
    define(show, "Conjugate", "q* = (−x, −y, −z, w). For a unit q, it is the inverse q⁻¹")
    define(show, "Sandwich product", "q v q⁻¹ rotates the vector v, written with w = 0")


@lesson.step(
    "Revision: slerp",
    "To interpolate is to go from a at t = 0 to b at t = 1. A frame is one of the pictures that a game draws.",
    formula="slerp(a, b, t) = ( a sin((1 − t) Ω) + b sin(t Ω) ) / sin Ω",
    needs=["quaternion", "unit quaternion"],
    introduces=["lerp", "arc", "slerp", "slerp formula", "double cover", "sign check", "frame", "follow camera"],
)
def revise_slerp(show: Show) -> None:
    """Summarise the lesson on slerp."""
    define(show, "Lerp", "(1 − t) a + t b, which follows a straight line")
    define(show, "Arc", "the path from a to b on the unit sphere. Its angle Ω has cos Ω = a · b")
    define(show, "Slerp", "follows the arc at a constant speed")
    define(show, "Double cover", "q and −q are the same rotation")
    define(show, "Sign check", "if a · b < 0, slerp uses −b, so it takes the shorter way")
    define(show, "Follow camera", "in each frame, q ← slerp(q, goal, t). Read ← as “becomes”")


@lesson.step(
    "A rotation matrix holds the three rotated axes",
    "A graphics card draws with matrices, so each quaternion must be converted. Rotate the {x:x}, {y:y} and {z:z} "
    "axes by q, and write the results as columns. The x axis is i, the y axis is j and the z axis is k.",
    seconds=4,
    still=4,
    formula="R = [ {x:q i q⁻¹}    {y:q j q⁻¹}    {z:q k q⁻¹} ]",
    code=CodeOnRequest(quat_to_matrix, "_column = "),
    needs=["quaternion", "half angle", "inverse", "sandwich product"],
    introduces=["rotation matrix"],
)
def rotated_axes(show: Show) -> None:
    """Rotate the aircraft about z, and list its matrix."""
    angle = math.radians(show.slider("Angle θ, about z", 30 * ease(show.progress), 0, 360, "°"))
    q = Quat.from_axis_angle(Z_AXIS, angle)
    scene = aircraft_scene(show)
    scene.aircraft(q)
    scene.axes(q, names=("column 1", "column 2", "column 3"))
    show.note(f"q = {in_brackets(q)}")
    show.matrix("R", rotation_matrix(q), places=2)


@lesson.step(
    "A model matrix places an object in the world",
    "It scales by S, rotates by R, and then translates, or moves, by T. It is 4×4, with the {accent:translation} in "
    "its last column. The graphics library OpenGL reads it column by column, as a list m of 16 numbers.",
    seconds=6,
    still=6,
    formula="M = T R S",
    needs=["rotation matrix"],
    introduces=["model matrix"],
)
def placing(show: Show) -> None:
    """Scale, rotate and then translate the aircraft, and list the matrix that does it."""
    scale = show.slider("S: scale", 1 - 0.5 * ease(show.time, 0, 1.5), 0.3, 1, places=1)
    degrees = show.slider("R: angle about y", 90 * ease(show.time, 2, 3.5), 0, 180, "°")
    translation = X_AXIS * show.slider("T: move along x", ease(show.time, 4, 5.5), 0, 1, places=1)
    matrix = np.identity(4)
    matrix[:3, :3] = rotation_matrix(yaw_quat(math.radians(degrees))) * scale
    matrix[:3, 3] = translation

    scene = aircraft_scene(show)
    scene.aircraft(matrix)
    scene.aircraft(IDENTITY, colour="dim", opacity=0.15)
    scene.arrow(ZERO, translation, "accent")
    scene.axes()
    show.matrix("M", matrix, places=1)


@lesson.step(
    "A half-life gives the correct t for any frame",
    "The half-life is the time in which the remaining angle to the goal halves. "
    "A frame lasts dt seconds, which is dt / half-life halvings, so this t suits any frame rate.",
    formula="t = 1 − 2^(−dt / half-life)",
    code=CodeOnRequest(half_life_fraction, "return -math.expm1"),
    needs=["follow camera", "time step"],
    introduces=["half-life"],
)
def halving(show: Show) -> None:
    """Plot the remaining angle, and work out t at three frame rates."""
    half_life = show.slider("Half-life", 0.1, 0.05, 0.2, " s", places=2)
    scene = paper(show, "The remaining angle, after each half-life", radius=0.75, centre=Vec3(0.5, 0.5, 0.0))
    scene.arrow(ZERO, X_AXIS, "accent", "goal")
    for halvings in range(4):
        degrees = 80 / 2**halvings
        scene.arrow(ZERO, polar(math.radians(degrees)), "blue", f"{halvings * half_life:.2f} s: {degrees:g}°", 0.7)
    scene.arc(-Z_AXIS, polar(math.radians(80), 0.6), math.radians(80), "blue")

    rows = [(f"{fps} fps", 1 / fps, half_life_fraction(1 / fps, half_life)) for fps in (10, 20, 60)]
    show.table("", rows, ["", "dt", "t"])


@lesson.step(
    "Drift: rounding errors add up",
    "Graphics code usually stores about seven digits of each number, in the format float32. So every product is "
    "slightly wrong. This example keeps only two decimal places, and applies a 10° rotation R many times.",
    seconds=6,
    still=6,
    formula="M ← R M,   rounded each time",
    needs=["rotation matrix"],
    introduces=["drift"],
)
def rounding(show: Show) -> None:
    """Multiply coarsely rounded matrices, so that the error can be seen after a few full turns."""
    count = round(show.slider("Products", 144 * show.progress, 0, 144))
    rotation = rotation_matrix(yaw_quat(math.radians(10))).round(2)
    matrix = np.identity(3)
    for _ in range(count):
        matrix = (rotation @ matrix).round(2)

    scene = aircraft_scene(show)
    scene.aircraft(matrix)
    scene.aircraft(yaw_quat(math.radians(10 * count)), colour="dim", opacity=0.2)
    scene.note = "The pale aircraft has no rounding errors"
    show.matrix("M", matrix, places=2)
    show.note(f"Column 1 has length {np.linalg.norm(matrix[:, 0]):.2f}.\nIt should have length 1.", "accent")


@lesson.step(
    "A keyframe is an orientation at a given time",
    "An animator sets only a few keyframes, and the program slerps from each to the next. "
    "t is the fraction of the time between them that has passed.",
    seconds=4,
    still=2.5,
    formula="q = slerp(keyframe, next keyframe, t)",
    code=CodeOnRequest(slerp_keys, "return"),
    needs=["orientation", "quaternion", "slerp"],
    introduces=["keyframe"],
)
def three_keyframes(show: Show) -> None:
    """Play three keyframes about y, and work out t."""
    times = 0.0, 1.0, 4.0
    degrees = -80, -20, 80
    keyframes = [yaw_quat(math.radians(each)) for each in degrees]
    scene = show.scene(radius=1.6, yaw_degrees=0, tilt_degrees=55)
    scene.floor(-0.5)
    scene.aircraft(slerp_keys(times, keyframes, show.time))
    for time, keyframe in zip(times, keyframes, strict=True):
        scene.dot(keyframe.rotate(Z_AXIS * 1.35), "blue", f"{time:g} s", size=1.4)
    scene.arc(Y_AXIS, keyframes[0].rotate(Z_AXIS * 1.35), math.radians(degrees[-1] - degrees[0]), "dim", filled=False)

    start, end = times[:2] if show.time < times[1] else times[1:]
    t = (show.time - start) / (end - start)
    show.note(f"At {show.time:.1f} s:\nt = ({show.time:.1f} − {start:g}) / ({end:g} − {start:g}) = {t:.2f}")
    show.plot("Angle about y, in degrees", [Curve("", times, degrees, "blue")], "seconds", cursor=show.time)


@lesson.step(
    "Angular velocity says how an object is spinning",
    "The angular velocity {purple:ω} is a vector. It points along the axis u, and its length is the speed of the "
    "rotation in radians per second. Here dθ/dt means the rate at which θ changes with time.",
    seconds=6,
    still=0.75,
    formula="{purple:ω} = u dθ/dt",
    needs=["axis and angle", "radian"],
    introduces=["angular velocity"],
)
def spinning(show: Show) -> None:
    """Spin the aircraft about y at a constant speed."""
    speed = show.slider("dθ/dt", 2, 0.5, 3, " rad/s", places=1)
    angle = speed * show.time
    scene = aircraft_scene(show)
    scene.aircraft(yaw_quat(angle))
    scene.arrow(ZERO, Y_AXIS * speed * 0.6, "purple", "ω")
    scene.arc(Y_AXIS, Z_AXIS * 1.2, angle % math.tau, "accent", "θ")
    show.note(f"u = {in_brackets(Y_AXIS)}")
    show.note(f"{{purple:ω}} = {in_brackets(Y_AXIS * speed)}")
    show.note(f"After {show.time:.2f} s:\nθ = {angle:.2f} radians = {math.degrees(angle):.0f}°")


@lesson.step(
    "A skeleton is a tree of joints",
    "Each joint stores one quaternion: its local rotation, relative to its parent. Its orientation in the world is "
    "its parent's times that. A pose is one local rotation for every joint.",
    seconds=4,
    still=0.45,
    formula="world = {orange:(parent)} {blue:(local)}",
    needs=["orientation", "quaternion", "quaternion product"],
    introduces=["skeleton", "pose"],
)
def joints(show: Show) -> None:
    """Show the bones of the running character."""
    posture = running_posture(show.time)
    scene = whole_body_scene(show, yaw_degrees=50)
    scene.explorer(posture=posture, opacity=SKIN_OPACITY)
    draw_bones(scene, joint_places(posture))
    show.note("Each ball is a joint. The shoulder is the parent of the elbow.")
    show.note("For example, about one axis:", "dim")
    show.table(
        "",
        [["{orange:Shoulder, in the world}", "30°"], ["{blue:Elbow, local}", "90°"], ["Elbow, in the world", "120°"]],
    )


@lesson.step(
    "A complex number is a point in a plane",
    "It is written a + b i, where a and b are ordinary numbers and i² = −1. It is a quaternion with no j and no k, "
    "so it is a simpler place to see how multiplying can rotate. Drag {blue:p}.",
    formula="{blue:p} = a + b i,      i² = −1",
    needs=["quaternion"],
    introduces=["complex number"],
)
def complex_plane(show: Show) -> None:
    """Read off the components, the length and the angle of a point that can be dragged."""
    scene = paper(show, radius=1.1, centre=Vec3(0.3, 0.3, 0.0))
    p = pin(scene, "p", Vec3(1.2, 0.5, 0.0), "blue", shortest=0.2, longest=1.3)
    scene.arrow(ZERO, p, "blue", "p")
    scene.line([X_AXIS * p.x, p, Y_AXIS * p.y], "dim", width=2.0, dashed=True)
    scene.arc(Z_AXIS, X_AXIS * 0.6, bearing(p), "accent", "φ")
    rule(scene, "1", "i")
    show.table("", [["a", p.x], ["b", p.y], ["Length √(a² + b²)", p.length()]], places=2)
    show.note(f"Angle φ = {number(math.degrees(bearing(p)), 0)}°", "accent")


@lesson.step(
    "A reflection reverses one direction",
    "A mirror's normal {green:n} is a vector of length 1, perpendicular to the mirror. "
    "The reflection reverses the part of {blue:v} that lies along {green:n}, and keeps the rest. Drag {blue:v}.",
    formula="{orange:v′} = {blue:v} − 2 ({blue:v} · {green:n}) {green:n}",
    code=CodeOnRequest(reflect, "* n"),
    introduces=["reflection"],
)
def one_reflection(show: Show) -> None:
    """Reflect a point that can be dragged."""
    normal = Y_AXIS
    scene = paper(show, radius=1.15, centre=X_AXIS * 0.2)
    v = pin(scene, "v", Vec3(0.8, 0.6, 0.0), "blue", shortest=0.2, longest=1.1)
    image = reflect(normal, v)
    scene.arrow(ZERO, v, "blue", "v")
    scene.arrow(ZERO, image, "orange", "v′")
    scene.arrow(ZERO, normal, "green", "n")
    scene.line([v, image], "dim", width=2.0, dashed=True)
    scene.line([X_AXIS * -1.0, X_AXIS * 1.3], "green", width=7.0)
    scene.label(X_AXIS * -0.6, "mirror", "green", side="above")
    show.note(f"{{green:n}} = {in_brackets(normal)}")
    show.note(f"{{blue:v}} = {in_brackets(v)}")
    show.note(f"v · n = {number(v.dot(normal), 2)}")
    show.note(f"{{orange:v′}} = {in_brackets(image)}")
