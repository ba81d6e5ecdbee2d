"""Every rotation has two quaternions, q and -q, on opposite sides of a sphere in four dimensions."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from game.lessons.kit import Code, CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.belts import draw_belt
from game.lessons.kit.markup import in_colour
from game.lessons.kit.paper import bearing, in_yw_plane, paper, pin, rule
from game.maths.directions import yaw_quat
from game.maths.interpolation import along_arc, lerp, log
from game.quat import IDENTITY, Quat, matrix_to_quat, quat_to_matrix, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(9, "The double cover", "q and −q, full turns, the short and long ways to a goal, and the belt trick.")

AHEAD = Z_AXIS * 1.25  # just in front of the aircraft's nose, where arcs start
PLOTTED_TS = np.linspace(0, 1, 49).tolist()
BELT_POINTS = 90


def careless_slerp(a: Quat, b: Quat, t: float) -> Quat:
    """Wrong: the special case for nearby rotations neither checks the sign nor normalises."""
    if abs(a.dot(b)) > 0.99:
        return lerp(a, b, t)
    return slerp(a, b, t)


def belt_rotation(full_turns: int, along: float, swing: float) -> Quat:
    """Return the rotation at one point of a belt that is twisted by `full_turns` times 360°.

    `along` is 0 at the beam and 1 at the aircraft. As `swing` goes from 0 to 1, the belt passes around the aircraft.
    That reverses one of its twists, and moves neither end.
    """
    angle = math.tau * along
    axis = Quat.from_axis_angle(Z_AXIS, math.pi * swing).rotate(Y_AXIS)  # one twist's axis goes from up to down
    return Quat.from_axis_angle(axis, angle) * yaw_quat(angle * (full_turns - 1))


@lru_cache(maxsize=32)
def belt(full_turns: int, swing: float) -> list[Quat]:
    """Return the rotations along a whole belt, from the beam to the aircraft."""
    return [belt_rotation(full_turns, ease(along), swing) for along in np.linspace(0, 1, BELT_POINTS).tolist()]


def total_degrees(path: list[Quat]) -> float:
    """Return the sum of the angles between consecutive rotations, in degrees."""
    return math.degrees(sum(a.angle_to(b) for a, b in pairwise(path)))


def projected(q: Quat) -> Vec3:
    """Project `q` into three dimensions by dropping z, with w upwards. Nothing is distorted while z is 0."""
    return Vec3(q.y, q.w, q.x)


def sphere_scene(show: Show, title: str = "The quaternions, without z") -> Scene:
    """Add a viewport of the sphere of unit quaternions, as `projected` draws it."""
    scene = show.scene(title, radius=1.28, yaw_degrees=14, tilt_degrees=12)
    scene.globe()
    scene.segments([(-axis, axis) for axis in (X_AXIS, Y_AXIS)], "dim", width=1.5, opacity=0.6)
    return scene


def label_poles(sphere: Scene) -> None:
    """Label the quaternions 1 and −1. Call this last, because earlier labels get the better positions."""
    sphere.dot(Y_AXIS, "dim", "w = 1", size=0.7)
    sphere.dot(-Y_AXIS, "dim", "w = −1", size=0.7)


def draw_on_sphere(sphere: Scene, q: Quat, colour: Ink, name: str = "") -> None:
    """Draw `q` as a dot, with a line to it from the centre of the sphere."""
    sphere.dot(projected(q), colour, name, size=1.8)
    sphere.line([ZERO, projected(q)], colour, width=2.0)


def aircraft_scene(show: Show, title: str = "The aircraft", colour: Ink = "text") -> Scene:
    """Add a viewport with a floor, seen from above so that an aircraft's heading is clear."""
    scene = show.scene(title, colour, radius=1.5, yaw_degrees=0, tilt_degrees=52)
    scene.floor(-0.5)
    return scene


@lesson.step(
    "−q is the same rotation as q. The inverse q⁻¹ undoes it",
    "−q rotates about the opposite axis, by 360° − θ. In the sandwich product, its two minus signs cancel.",
    question=Question(
        "q rotates the aircraft 100° to its left. Negate all four numbers. Which way does it face now?",
        ["100° to its right", "The opposite way to q", "The same way as q"],
        answer=2,
    ),
    seconds=4,
    still=4,
    formula="(−q) v (−q)⁻¹ = q v q⁻¹",
    code=CodeOnRequest(Quat.__neg__, "return"),
    introduces=["double cover"],
    needs=["quaternion", "inverse", "sandwich product"],
)
def negated(show: Show) -> None:
    """Rotate three aircraft by q, −q and q⁻¹."""
    q = yaw_quat(math.radians(show.slider("Angle θ", 100, 10, 350, "°")))
    forms: list[tuple[str, Ink, Quat]] = [
        ("q", "orange", q),
        ("−q", "blue", -q),
        ("q⁻¹", "purple", q.inverse()),
    ]
    visible = forms if show.revealed else forms[:1]
    t = ease(show.progress, 0, 0.9) if show.revealed else 1.0
    for name, colour, rotation in visible:
        angle_so_far = 2 * log(rotation).y * t  # the logarithm is the axis times half of the angle
        scene = aircraft_scene(show, name, colour)
        scene.aircraft(along_arc(IDENTITY, rotation, t), colour=colour)
        scene.aircraft(IDENTITY, colour="dim", opacity=0.15)
        scene.arc(Y_AXIS, AHEAD, angle_so_far, colour)
        side = "left" if rotation.y > 0 else "right"
        scene.note = f"{abs(math.degrees(angle_so_far)):.0f}° to its {side}"
    show.quaternions({in_colour(colour, name): rotation for name, colour, rotation in forms})


@lesson.step(
    "The aircraft returns after 360°, and q after 720°",
    "q moves round its sphere at half of the aircraft's speed, so it gives every orientation twice: "
    "once as q, and once as −q.",
    question=Question(
        "Start at q = (0, 0, 0, 1), and rotate smoothly through 360°. What is q now?",
        ["(0, 0, 0, −1)", "(0, 0, 0, 1)", "(0, 1, 0, 0)"],
        answer=0,
        setting="Unit quaternions lie on a sphere in four dimensions. While z is 0, we can draw it in three.",
    ),
    seconds=11,
    still=5,
    formula="q({accent:θ} + 360°) = −q({accent:θ})",
    code=CodeOnRequest(Quat.from_axis_angle, "half = "),
    needs=["orientation", "quaternion", "unit quaternion", "double cover"],
)
def two_laps(show: Show) -> None:
    """Rotate the aircraft through 720°, while its quaternion goes once around the sphere."""
    animated = 360 * ease(show.time, 0, 4.5) + 360 * ease(show.time, 6.5, 11)
    degrees = show.slider("Angle θ", animated, 0, 720, "°")
    q = Quat.from_axis_angle(Y_AXIS, math.radians(degrees))
    scene = aircraft_scene(show)
    sphere = sphere_scene(show)
    scene.aircraft(q)
    draw_on_sphere(sphere, q, "orange", "q")

    lap_colours: list[Ink] = ["accent", "blue"]
    for lap, colour in enumerate(lap_colours):
        angle_in_lap = math.radians(min(degrees - 360 * lap, 360))
        if angle_in_lap > 0:
            label = f"lap {lap + 1}"
            scene.arc(Y_AXIS, AHEAD * (1 + 0.14 * lap), angle_in_lap, colour, label, filled=False)
            lap_start = yaw_quat(math.tau * lap)
            sphere.arc(-Z_AXIS, projected(lap_start), angle_in_lap / 2, colour, label)

    label_poles(sphere)
    scene.note = f"Rotated by {degrees:.0f}°"
    sphere.note = f"{degrees / 2:.0f}° round the sphere"
    show.quaternion("", q)


@lesson.step(
    "A matrix loses the sign, so the result may be −q",
    "Both answers are correct. To compare two rotations, use the angle between them, and never their components.",
    question=Question(
        "Convert q to a matrix, and the matrix to a quaternion. Is the result q?",
        ["Always", "Only for half of all q", "No: it is q⁻¹"],
        answer=1,
    ),
    seconds=6,
    still=6,
    formula="R(q) = R(−q)",
    code=CodeOnRequest(matrix_to_quat, "return -q"),
    needs=["quaternion", "inverse", "double cover"],
)
def round_trip(show: Show) -> None:
    """Convert q to a matrix and back, and compare the result with q."""
    angle = math.radians(show.slider("Angle θ", 40 + 230 * ease(show.progress), 0, 360, "°"))
    q = yaw_quat(angle)
    recovered = matrix_to_quat(quat_to_matrix(q))

    scene = aircraft_scene(show)
    scene.aircraft(recovered)
    scene.arc(Y_AXIS, AHEAD, angle, "orange", f"{math.degrees(angle):.0f}°", filled=False)
    sphere = sphere_scene(show)
    sphere.arc(-Z_AXIS, Y_AXIS, angle / 2, "orange", filled=False)
    draw_on_sphere(sphere, q, "orange", "q")
    if show.revealed:
        draw_on_sphere(sphere, recovered, "blue", "result")
        scene.note = f"The two differ by {math.degrees(q.angle_to(recovered)):.0f}°"
        sphere.note = "The same numbers" if q.dot(recovered) > 0 else "{blue:Every sign has changed}"
    label_poles(sphere)
    show.quaternions({"{orange:q}": q, "{blue:result}": recovered})


def draw_route(scene: Scene, circle: Scene, goal: Quat, colour: Ink, name: str) -> None:
    """Draw the way from the identity to `goal`, a rotation about y, both around the aircraft and on the circle."""
    half_angle = bearing(in_yw_plane(goal))
    angle = 2 * half_angle
    scene.arc(Y_AXIS, AHEAD, angle, colour, f"{name}: {abs(math.degrees(angle)):.0f}°", filled=False)
    circle.arc(Z_AXIS, X_AXIS, half_angle, colour)


@lesson.step(
    "The sign check makes slerp take the shorter way",
    "{orange:b} and {blue:−b} are the same goal. If a · b < 0, then Ω is over 90°, so the rotation to b is over "
    "180°, and −b is nearer. Drag b to see the two ways change places.",
    question=Question(
        "Slerp from a to b by the formula alone. How far does the aircraft rotate?",
        ["70°", "110°", "290°"],
        answer=2,
        setting="It starts at a = (0, 0, 0, 1). Its goal is 70° clockwise, and is stored as b = (0, 0.574, 0, −0.819).",
    ),
    seconds=8,
    still=8,
    formula="if  a · b < 0,  replace b with −b",
    code=CodeOnRequest(slerp, "a.dot(b) < 0", "b = -b"),
    introduces=["sign check"],
    needs=["quaternion", "arc", "slerp", "slerp formula", "double cover"],
)
def short_and_long(show: Show) -> None:
    """Interpolate to a goal with w < 0, first without the sign check and then with it."""
    scene = aircraft_scene(show)
    scene.yaw = math.radians(-90)  # the nose starts to the right, as a does on the circle
    circle = paper(show, "The quaternions", radius=1.35)
    a = IDENTITY
    w, y, _ = pin(circle, "b", in_yw_plane(yaw_quat(math.radians(290))), "orange", shortest=1.0, longest=1.0)
    b = Quat(0.0, y, 0.0, w)
    circle.dot(in_yw_plane(a), "text", "a", size=1.4)
    circle.label(in_yw_plane(b), "b", "orange")
    scene.aircraft(a, colour="dim", opacity=0.15)
    scene.line([ZERO, b.rotate(AHEAD * 1.15)], "text", width=2.0, dashed=True)
    scene.label(b.rotate(AHEAD * 1.15), "the goal")

    is_second_run = show.time > 5
    t = ease(show.time, 5.5, 7.5) if is_second_run else ease(show.time, 0, 4)
    checks_sign = show.toggle("Check the sign", is_second_run)
    q = slerp(a, b, t) if checks_sign else along_arc(a, b, t)
    colour: Ink = "blue" if checks_sign else "orange"
    scene.aircraft(q, colour=colour)
    if show.revealed:
        circle.dot(in_yw_plane(-b), "blue", "−b", size=1.4)
        circle.line([in_yw_plane(b), in_yw_plane(-b)], "dim", width=2.0, dashed=True)
        circle.arrow(ZERO, in_yw_plane(q), colour)
        draw_route(scene, circle, b, "orange", "to b")
        draw_route(scene, circle, -b, "blue", "to −b")
    circle.dot(-X_AXIS, "dim", size=0.7)
    circle.label(-X_AXIS, "w = −1", "dim", side="below")
    rule(circle, up="y = 1")
    show.meter("a · b", a.dot(b))


@lesson.step(
    "From q to nearly −q, lerp passes close to zero",
    "A camera at rest has close ends in every frame. "
    "The code for that case must also check the sign, and normalise its result.",
    question=Question(
        "Lerp between two orientations 10° apart, whose quaternions have opposite signs. What do we see?",
        ["A sudden spin", "A rotation of 10°", "No movement"],
        answer=0,
    ),
    seconds=6,
    still=3.06,
    formula="½ q + ½ (−q) = 0,  which is not a rotation",
    code=Code(careless_slerp, "abs(a.dot(b))", "return lerp"),
    needs=["orientation", "lerp", "quaternion", "slerp", "double cover", "close ends"],
)
def close_ends(show: Show) -> None:
    """Run `careless_slerp` between two nearby headings whose quaternions have opposite signs."""
    degrees_apart = show.slider("The ends differ by", 10, 2, 16, "°")
    a = yaw_quat(math.radians(50))
    b = -yaw_quat(math.radians(50 + degrees_apart))
    q = careless_slerp(a, b, show.progress)

    scene = aircraft_scene(show)
    scene.aircraft(q.normalised())
    scene.aircraft(b, colour="dim", opacity=0.2)
    sphere = sphere_scene(show)
    sphere.dot(projected(a), "text", "a", size=1.4)
    sphere.dot(projected(b), "text", "b", size=1.4)
    if show.revealed:
        sphere.line([projected(a), projected(b)], "orange")
        sphere.dot(projected(q), "orange", "lerp", size=1.8)
        sphere.dot(projected(-b), "blue", "−b", size=1.4)
        sphere.note = f"Length {q.norm():.2f}"
        angle_so_far = 2 * log(a.conjugate() * q.normalised()).y
        scene.arc(Y_AXIS, a.rotate(AHEAD), angle_so_far, "orange")
        scene.note = f"Rotated by {abs(math.degrees(angle_so_far)):.0f}°"

    careless = [math.degrees(a.angle_to(careless_slerp(a, b, t))) for t in PLOTTED_TS]
    correct = [math.degrees(a.angle_to(slerp(a, b, t))) for t in PLOTTED_TS]
    curves = [Curve("lerp", PLOTTED_TS, careless, "orange"), Curve("slerp", PLOTTED_TS, correct, "blue")]
    show.plot("Degrees from a", curves, "t", y_range=(0, 180), cursor=show.progress)


def swing_slider(show: Show) -> float:
    """Add the slider that passes the belts around the aircraft, and return its value, from 0 to 1."""
    percent = show.slider("Move the belt round", 100 * ease(show.time, 1, 8), 0, 100, "%")
    return percent / 100


@lesson.step(
    "A twist of 720° can be removed, but one of 360° cannot",
    "Neither end moves. "
    "The movement that removes a twist of 720° only changes a twist of 360° into the opposite twist.",
    question=Question(
        "Hold both ends still, and move only the belt. Which twist can be removed?",
        ["360°", "720°", "Both", "Neither"],
        answer=1,
        setting="Each aircraft hangs on a belt, and has made one or two full turns.",
    ),
    seconds=9,
    still=9,
    formula="360° + 360°  →  −360° + 360° = 0",
    code=CodeOnRequest(belt_rotation, "axis =", "return"),
)
def belt_trick(show: Show) -> None:
    """Make the same movement with a belt twisted by 360° and one twisted by 720°."""
    swing = swing_slider(show)
    for full_turns in (1, 2):
        scene = show.scene(f"{360 * full_turns}°", radius=1.8, target=(0, 0.35, 0), yaw_degrees=35, tilt_degrees=15)
        rotations = belt(full_turns, swing)
        draw_belt(scene, np.array(rotations))
        scene.aircraft(rotations[-1], scale=0.6)
        if show.revealed:
            scene.note = f"Rotation along the belt: {total_degrees(rotations):.0f}°"


@lesson.step(
    "On the sphere of quaternions, only 720° is a closed loop",
    "A closed loop on the sphere can shrink to a point. The 360° path cannot, because its ends are fixed at 1 and "
    "−1. So the space of rotations is not “simply connected”.",
    question=Question(
        "On the sphere of quaternions, which belt's path ends where it began?",
        ["360°", "720°", "Both"],
        answer=1,
        setting="As rotations, both paths end where they began. Now plot the quaternion of each point on the belt.",
    ),
    seconds=9,
    still=5,
    formula="360°: from 1 to −1          720°: from 1 to 1",
    code=CodeOnRequest(belt_rotation, "axis =", "return"),
    needs=["quaternion", "double cover"],
)
def belts_on_the_sphere(show: Show) -> None:
    """Draw each belt as a path on the sphere of quaternions, with its earlier positions behind it."""
    swing = swing_slider(show)
    for full_turns in (1, 2):
        sphere = sphere_scene(show, f"{360 * full_turns}°")
        if not show.revealed:
            label_poles(sphere)
            continue

        for earlier_swing in np.arange(0, swing, 1 / 8):
            earlier = belt(full_turns, float(earlier_swing))
            sphere.line([projected(q) for q in earlier], "blue", width=2.0, opacity=0.5)
        rotations = belt(full_turns, swing)
        sphere.line([projected(q) for q in rotations], "accent", width=6.0)
        sphere.dot(projected(rotations[0]), "accent", "beam: 1", size=1.6)
        sphere.dot(projected(rotations[-1]), "accent", f"aircraft: {number(rotations[-1].w, 0)}", size=1.6)
        sphere.note = f"{total_degrees(rotations) / 2:.0f}° long"
