"""Every rotation has two quaternions, q and -q, on opposite sides of a sphere in four dimensions."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.belts import draw_belt
from game.maths.directions import yaw_quat
from game.maths.interpolation import along_arc, lerp, log
from game.quat import IDENTITY, Quat, matrix_to_quat, quat_to_matrix, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(9, "The double cover", "Minus signs, whole turns, the way to a goal, and a trick with a belt.")

AHEAD = Z_AXIS * 1.25
FRACTIONS = np.linspace(0, 1, 49).tolist()


def careless_slerp(a: Quat, b: Quat, t: float) -> Quat:
    """Wrong: its short cut for close ends neither flips the sign nor normalises."""
    if abs(a.dot(b)) > 0.99:
        return lerp(a, b, t)
    return slerp(a, b, t)


def belt_turn(whole_turns: int, along: float, swing: float) -> Quat:
    """How the belt is turned, from the beam (`along` = 0) to the aircraft (1). `swing` moves neither end."""
    axis = Quat.from_axis_angle(Z_AXIS, math.pi * swing).rotate(Y_AXIS)  # one twist's axis goes from up to down
    return Quat.from_axis_angle(axis, math.tau * along) * yaw_quat(math.tau * along * (whole_turns - 1))


@lru_cache(maxsize=32)
def belt(whole_turns: int, swing: float) -> list[Quat]:
    return [belt_turn(whole_turns, ease(along), swing) for along in np.linspace(0, 1, 90).tolist()]


def turning_degrees(path: list[Quat]) -> float:
    return math.degrees(sum(a.angle_to(b) for a, b in pairwise(path)))


def projected(q: Quat) -> Vec3:
    """The 4D sphere with z left out, and w upwards. Nothing is distorted while z is 0."""
    return Vec3(q.y, q.w, q.x)


def sphere(show: Show, title: str = "The 4D sphere, with z left out") -> Scene:
    scene = show.scene(title, radius=1.28, yaw_degrees=14, tilt_degrees=12)
    scene.globe()
    scene.segments([(axis * -1, axis) for axis in (X_AXIS, Y_AXIS)], "dim", 1.5, 0.6)
    return scene


def name_the_poles(scene: Scene) -> None:
    """Call it last: earlier labels get the better places."""
    for at, name in ((Y_AXIS, "w = 1"), (-Y_AXIS, "w = −1")):
        scene.dot(at, "dim", name, 0.7)


def draw_bead(scene: Scene, q: Quat, colour: Ink, name: str) -> None:
    scene.dot(projected(q), colour, name, 1.8)
    scene.line([ZERO, projected(q)], colour, 2.0)


def runway(show: Show, title: str = "The aircraft", colour: Ink = "text") -> Scene:
    scene = show.scene(title, colour, radius=1.5, yaw_degrees=0, tilt_degrees=52)
    scene.floor(-0.5)
    return scene


@lesson.step(
    "−q is the same rotation. It is q⁻¹ that undoes it",
    "−q turns about the opposite axis by the rest of the circle. In the sandwich, its two minus signs cancel.",
    question=Question(
        "q turns the aircraft 100° to its left. Negate all four numbers. Where does it face now?",
        ["100° to its right", "The opposite way to q", "The same way as q"],
        answer=2,
    ),
    seconds=4,
    still=4,
    formula="(−q) v (−q)⁻¹ = q v q⁻¹",
    code=Code(Quat.__neg__, "return"),
)
def negated(show: Show) -> None:
    q = yaw_quat(math.radians(show.slider("Angle θ", 100, 10, 350, "°")))
    forms: list[tuple[str, Ink, Quat]] = [("q", "orange", q), ("−q", "blue", -q), ("q⁻¹", "purple", q.inverse())]
    for name, colour, turn in forms if show.revealed else forms[:1]:
        so_far = ease(show.progress, 0, 0.9) if show.revealed else 1.0
        swept = 2 * log(turn).y * so_far
        scene = runway(show, name, colour)
        scene.aircraft(along_arc(IDENTITY, turn, so_far), colour=colour)
        scene.aircraft(IDENTITY, colour="dim", opacity=0.15)
        scene.arc(Y_AXIS, AHEAD, swept, colour)
        scene.note = f"{abs(math.degrees(swept)):.0f}° to its {'left' if turn.y > 0 else 'right'}"
    show.quaternions({f"{{{colour}:{name}}}": turn for name, colour, turn in forms})


@lesson.step(
    "The aircraft is home at 360°, and its quaternion at 720°",
    "q goes round its sphere at half the speed, so it meets every heading twice: once as q, and once as −q.",
    question=Question(
        "Start at q = (0, 0, 0, 1), and turn steadily through 360°. What is q now?",
        ["(0, 0, 0, −1)", "(0, 0, 0, 1)", "(0, 1, 0, 0)"],
        answer=0,
        setting="Unit quaternions lie on a sphere in four dimensions. While z is 0, we can draw it in three.",
    ),
    seconds=11,
    still=5,
    formula="q({accent:θ} + 360°) = −q({accent:θ})",
    code=Code(Quat.from_axis_angle, "half = "),
)
def two_laps(show: Show) -> None:
    degrees = show.slider("Angle θ", 360 * ease(show.time, 0, 4.5) + 360 * ease(show.time, 6.5, 11), 0, 720, "°")
    q = Quat.from_axis_angle(Y_AXIS, math.radians(degrees))
    scene, globe = runway(show), sphere(show)
    scene.aircraft(q)
    draw_bead(globe, q, "orange", "q")
    laps: tuple[Ink, Ink] = "accent", "blue"
    for lap, colour in enumerate(laps):
        if (swept := math.radians(min(degrees - 360 * lap, 360))) > 0:
            scene.arc(Y_AXIS, AHEAD * (1 + 0.14 * lap), swept, colour, f"lap {lap + 1}", filled=False)
            globe.arc(-Z_AXIS, projected(yaw_quat(math.tau * lap)), swept / 2, colour, f"lap {lap + 1}")
    name_the_poles(globe)
    scene.note, globe.note = f"Turned by {degrees:.0f}°", f"{degrees / 2:.0f}° round the sphere"
    show.quaternion("", q)


@lesson.step(
    "A matrix forgets the sign, so −q may come back",
    "Nothing is wrong. Compare rotations by the angle between them, and never number by number.",
    question=Question(
        "Turn q into a matrix, and the matrix into a quaternion. Is it q again?",
        ["Always", "Only for half of all q", "No: it is q⁻¹"],
        answer=1,
    ),
    seconds=6,
    still=6,
    formula="M(q) = M(−q):  the parts of q only appear in pairs",
    code=Code(matrix_to_quat, "return -q"),
)
def round_trip(show: Show) -> None:
    angle = math.radians(show.slider("Angle θ", 40 + 230 * ease(show.progress), 0, 360, "°"))
    q = yaw_quat(angle)
    back = matrix_to_quat(quat_to_matrix(q))
    scene, globe = runway(show), sphere(show)
    scene.aircraft(back)
    scene.arc(Y_AXIS, AHEAD, angle, "orange", f"{math.degrees(angle):.0f}°", filled=False)
    globe.arc(-Z_AXIS, Y_AXIS, angle / 2, "orange", filled=False)
    draw_bead(globe, q, "orange", "q")
    if show.revealed:
        draw_bead(globe, back, "blue", "back")
        scene.note = f"The two differ by {math.degrees(q.angle_to(back)):.0f}°"
        globe.note = "The same numbers" if q.dot(back) > 0 else "{blue:Every sign has changed}"
    name_the_poles(globe)
    show.quaternions({"{orange:q}": q, "{blue:back}": back})


@lesson.step(
    "Two quaternions for the goal, so two ways to reach it",
    "Slerp must head for the nearer of b and −b. Drag the ringed b: the two ways change places at the equator.",
    question=Question(
        "Slerp from a to b with no sign check. How far does the aircraft turn?",
        ["70°", "110°", "290°"],
        answer=2,
        setting="The goal is 70° to its right, and came out of some calculation with w < 0.",
    ),
    seconds=8,
    still=8,
    formula="if  a · b < 0,  use −b",
    code=Code(slerp, "a.dot(b) < 0", "b = -b"),
)
def short_and_long(show: Show) -> None:
    scene, globe = runway(show), sphere(show)
    y, w, x = globe.handle("b", projected(yaw_quat(math.radians(290))), "orange", length=1.0)
    a, b = IDENTITY, Quat(x, y, 0.0, w)
    globe.dot(projected(a), "text", "a", 1.4)
    globe.label(projected(b), "b", "orange")
    scene.aircraft(b, colour="dim", opacity=0.3)
    flipping = show.toggle("Check the sign", show.time > 5)
    t = ease(show.time, 5.5, 7.5) if show.time > 5 else ease(show.time, 0, 4)
    now = (slerp if flipping else along_arc)(a, b, t)
    scene.aircraft(now, colour="blue" if flipping else "orange")
    if not show.revealed:
        scene.label(b.rotate(AHEAD), "the goal")
        return
    globe.dot(projected(-b), "blue", "−b", 1.4)
    globe.line([projected(b), projected(-b)], "dim", 2.0, dashed=True)
    draw_bead(globe, now, "blue" if flipping else "orange", "")
    ways: tuple[tuple[str, Ink, Quat], ...] = ("to b", "orange", b), ("to −b", "blue", -b)
    for name, colour, goal in ways:
        half_turn = log(goal)
        if (arc := half_turn.length()) > 1e-6:
            scene.arc(half_turn, AHEAD, 2 * arc, colour, f"{name}: {math.degrees(2 * arc):.0f}°", filled=False)
            globe.arc(Y_AXIS.cross(projected(Quat(*half_turn, 0.0))), Y_AXIS, arc, colour)
    show.meter("a · b", a.dot(b))


@lesson.step(
    "Between q and nearly −q, a straight line runs almost through zero",
    "A follow camera at rest has close ends on every frame. That branch needs the sign check too, and normalising.",
    question=Question(
        "Lerp between headings 10° apart, whose quaternions differ in sign. What do we see?",
        ["A sudden spin", "A turn of 10°", "No movement"],
        answer=0,
    ),
    seconds=6,
    still=3.06,
    formula="½ q + ½ (−q) = 0,  which is not a rotation",
    code=Code(careless_slerp, "abs(a.dot(b))", "return lerp"),
)
def close_ends(show: Show) -> None:
    apart = show.slider("The ends differ by", 10, 2, 16, "°")
    a, b = yaw_quat(math.radians(50)), -yaw_quat(math.radians(50 + apart))
    now = careless_slerp(a, b, show.progress)
    scene, globe = runway(show), sphere(show)
    scene.aircraft(now.normalised())
    scene.aircraft(b, colour="dim", opacity=0.2)
    globe.dot(projected(a), "text", "a", 1.4)
    globe.dot(projected(b), "text", "b", 1.4)
    if show.revealed:
        globe.line([projected(a), projected(b)], "orange")
        globe.dot(projected(now), "orange", "lerp", 1.8)
        globe.dot(projected(-b), "blue", "−b", 1.4)
        globe.note = f"Length {now.norm():.2f}"
        swept = 2 * log(a.conjugate() * now.normalised()).y
        scene.arc(Y_AXIS, a.rotate(AHEAD), swept, "orange")
        scene.note = f"Turned by {abs(math.degrees(swept)):.0f}°"
    ways: tuple[tuple[str, Ink, list[Quat]], ...] = (
        ("careless", "orange", [careless_slerp(a, b, t) for t in FRACTIONS]),
        ("slerp", "blue", [slerp(a, b, t) for t in FRACTIONS]),
    )
    curves = [Curve(name, FRACTIONS, [math.degrees(a.angle_to(q)) for q in path], ink) for name, ink, path in ways]
    show.plot("Degrees from a", curves, "t", y_range=(0, 180), cursor=show.progress)


@lesson.step(
    "Two whole turns come undone. One never does",
    "Neither end moves. The same swing that flattens 720° only turns a twist of 360° into the opposite twist.",
    question=Question(
        "Hold both ends still, and move only the belt. Which twist can be taken out?",
        ["360°", "720°", "Both", "Neither"],
        answer=1,
        setting="Each aircraft hangs on a belt, and has been spun until it faces the way that it began.",
    ),
    seconds=9,
    still=9,
    formula="360° + 360°  →  −360° + 360° = 0",
    code=Code(belt_turn, "axis =", "return"),
)
def belt_trick(show: Show) -> None:
    swing = show.slider("Swing the belt round", 100 * ease(show.time, 1, 8), 0, 100, "%") / 100
    for whole_turns in (1, 2):
        scene = show.scene(f"{360 * whole_turns}°", radius=1.8, target=(0, 0.35, 0), yaw_degrees=35, tilt_degrees=15)
        turns = belt(whole_turns, swing)
        draw_belt(scene, np.array(turns))
        scene.aircraft(turns[-1], scale=0.6)
        if show.revealed:
            scene.note = f"Turning along the belt: {turning_degrees(turns):.0f}°"


@lesson.step(
    "On the sphere of quaternions, only 720° closes, and can shrink",
    "As rotations both are loops, but 360° cannot shrink. So the rotations are orientable, yet not simply connected.",
    question=Question(
        "On the sphere of quaternions, which belt's path ends where it began?",
        ["360°", "720°", "Both"],
        answer=1,
        setting="As rotations, both paths end where they began. Now plot the quaternion of each point on the belt.",
    ),
    seconds=9,
    still=5,
    formula="360°: from 1 to −1          720°: from 1 back to 1",
    code=Code(belt_turn, "axis =", "return"),
)
def belts_on_the_sphere(show: Show) -> None:
    swing = show.slider("Swing the belt round", 100 * ease(show.time, 1, 8), 0, 100, "%") / 100
    for whole_turns in (1, 2):
        globe = sphere(show, f"{360 * whole_turns}°")
        if show.revealed:
            for earlier in np.arange(0, swing, 1 / 8):
                globe.line([projected(q) for q in belt(whole_turns, float(earlier))], "blue", 2.0, opacity=0.5)
            turns = belt(whole_turns, swing)
            globe.line([projected(q) for q in turns], "accent", 6.0)
            globe.dot(projected(turns[0]), "accent", "beam: 1", 1.6)
            globe.dot(projected(turns[-1]), "accent", f"aircraft: {number(turns[-1].w, 0)}", 1.6)
            globe.note = f"{turning_degrees(turns) / 2:.0f}° long"
        else:
            name_the_poles(globe)
