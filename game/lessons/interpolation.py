"""Four ways from one orientation to another, of which only slerp is rigid, direct and steady."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show
from game.lessons.kit.geometry import rotation_matrix
from game.lessons.kit.models import NOSE
from game.maths.euler import from_euler, to_euler
from game.maths.interpolation import lerp, nlerp
from game.quat import IDENTITY, Quat, matrix_to_quat, slerp
from game.vec3 import Z_AXIS, ZERO, Vec3

lesson = Lesson(8, "Interpolation", "Euler lerp, matrix lerp, nlerp and slerp race through one large turn.")

START = from_euler("YXZ", (math.radians(-50), math.radians(-50), math.radians(-30)))
AXIS = Vec3(1.0, 0.5, 0.2).normalised()
TURN = 170.0  # degrees: in a small turn the four look alike
SAMPLES = 60
SLERP_FORMULA = "slerp(a, b, t) = ( a sin((1 − t) Ω) + b sin(t Ω) ) / sin Ω        cos Ω = a · b"


def euler_lerp(a: Quat, b: Quat, t: float) -> Quat:
    """Each of yaw, pitch and roll moves steadily, and together they wander."""
    start, end = Vec3(*to_euler("YXZ", a)), Vec3(*to_euler("YXZ", b))
    return from_euler("YXZ", start.lerp(end, t))


def matrix_lerp(a: Quat, b: Quat, t: float) -> Floats:
    """Every point goes in a straight line, so on the way this is no rotation."""
    return rotation_matrix(a) * (1 - t) + rotation_matrix(b) * t


METHODS: dict[str, tuple[Callable[[Quat, Quat, float], Quat | Floats], Ink]] = {
    "Euler lerp": (euler_lerp, "purple"),
    "matrix lerp": (matrix_lerp, "green"),
    "nlerp": (nlerp, "blue"),
    "slerp": (slerp, "orange"),
}


class Run(NamedTuple):
    """One method's whole journey, measured."""

    noses: Floats
    speeds: list[float]  # degrees for each unit of t, between one sample and the next
    volumes: list[float]

    @property
    def degrees(self) -> float:
        return sum(self.speeds) / SAMPLES


def goal(degrees: float) -> Quat:
    return Quat.from_axis_angle(AXIS, math.radians(degrees)) * START


@lru_cache(maxsize=16)
def run(name: str, degrees: float) -> Run:
    turns = [METHODS[name][0](START, goal(degrees), step / SAMPLES) for step in range(SAMPLES + 1)]
    matrices = np.array([rotation_matrix(each) if isinstance(each, Quat) else each for each in turns])
    rotations = [each if isinstance(each, Quat) else _nearest_rotation(each) for each in turns]
    speeds = [math.degrees(before.angle_to(after)) * SAMPLES for before, after in pairwise(rotations)]
    return Run(matrices @ (NOSE * 1.1), speeds, np.linalg.det(matrices).tolist())


def _nearest_rotation(matrix: Floats) -> Quat:
    left, _, right = np.linalg.svd(matrix)
    return matrix_to_quat(left @ right)


def lane(show: Show, name: str, degrees: float = TURN) -> Scene:
    """One racer. Its trail has a bead for each tenth of the time, so even beads mean a steady speed."""
    method, colour = METHODS[name]
    scene = show.scene(name, colour, radius=1.3, yaw_degrees=42, tilt_degrees=10)
    scene.floor()
    turn = method(START, goal(degrees), show.progress)
    scene.aircraft(turn, colour=colour)
    scene.aircraft(goal(degrees), colour="dim", opacity=0.2)
    passed = run(name, degrees).noses[: int(show.progress * SAMPLES) + 1]
    scene.line([*passed, (rotation_matrix(turn) if isinstance(turn, Quat) else turn) @ (NOSE * 1.1)], colour)
    for bead in passed[:: SAMPLES // 10]:
        scene.dot(bead, colour, size=1.2)
    if not show.revealed:
        scene.label(goal(degrees).rotate(NOSE), "goal", "dim")
    return scene


def present_axis(name: str, t: float) -> Vec3:
    """The axis that a method is turning about at one moment."""
    now, next_moment = (METHODS[name][0](START, goal(TURN), each) for each in (t, t + 1e-4))
    assert isinstance(now, Quat) and isinstance(next_moment, Quat)
    return (next_moment * now.inverse()).to_axis_angle()[0]


def speed_plot(show: Show, names: list[str], degrees: float = TURN) -> None:
    times = [(step + 0.5) / SAMPLES for step in range(SAMPLES)]
    curves = [Curve(name, times, run(name, degrees).speeds, METHODS[name][1]) for name in names]
    show.plot("Speed, in degrees per unit of t", curves, "t", (0, 1), cursor=show.progress)


@lesson.step(
    "Only slerp is both steady and direct",
    "Euler angles wander, the matrix collapses, and nlerp hurries through the middle. Beads mark equal times.",
    question=Question(
        "Which of these turns at a steady speed, by the shortest way?",
        ["Lerp the three Euler angles", "Lerp the matrix", "Lerp q, then normalise", "Slerp"],
        answer=3,
        setting="All four start together, and reach the pale goal together, 170° away.",
    ),
    seconds=6,
    still=4.2,
    formula=SLERP_FORMULA,
)
def race(show: Show) -> None:
    for name in METHODS:
        lane(show, name)
    speed_plot(show, ["Euler lerp", "nlerp", "slerp"])


@lesson.step(
    "Euler angles take a detour",
    "Yaw, pitch and roll each change steadily, but the axis of the turn keeps moving.",
    seconds=6,
    still=6,
    formula="angles(t) = (1 − t) · start + t · end",
    code=Code(euler_lerp, "lerp(end"),
)
def detour(show: Show) -> None:
    for name in ("Euler lerp", "slerp"):
        so_far = sum(run(name, TURN).speeds[: round(show.progress * SAMPLES)]) / SAMPLES
        scene, axis = lane(show, name), present_axis(name, show.progress)
        scene.note = f"Turned {so_far:.0f}°"
        scene.arrow(axis * -1.0, axis * 1.3, "accent", "axis now")
        scene.line([present_axis(name, show.progress * step / 12) * 1.3 for step in range(13)], "accent", dashed=True)
    speed_plot(show, ["Euler lerp", "slerp"])


@lesson.step(
    "Half way between two matrices is not a rotation",
    "Every point takes a straight short cut, so the aircraft is crushed on to the axis of the turn.",
    seconds=6,
    still=2.3,
    formula="M(t) = (1 − t) A + t B",
    code=Code(matrix_lerp, "return"),
)
def collapse(show: Show) -> None:
    matrix = matrix_lerp(START, goal(TURN), show.progress)
    lane(show, "matrix lerp").note = f"Volume {np.linalg.det(matrix):.0%}"
    lane(show, "slerp").note = f"Volume {run('slerp', TURN).volumes[int(show.progress * SAMPLES)]:.0%}"
    show.matrix("M(t)", matrix, places=2)
    times = [step / SAMPLES for step in range(SAMPLES + 1)]
    curves = [Curve(name, times, run(name, TURN).volumes, METHODS[name][1]) for name in ("matrix lerp", "slerp")]
    show.plot("Volume: the determinant", curves, "t", y_range=(0, 1), cursor=show.progress)


@lesson.step(
    "nlerp divides the chord evenly. Slerp divides the arc",
    "A slice of the sphere of quaternions. A plain lerp, on the chord, is too short. The arc Ω is half of the turn.",
    seconds=6,
    still=6,
    formula="nlerp(a, b, t) = normalise( (1 − t) a + t b )",
    code=Code(nlerp, "return"),
)
def chord_and_arc(show: Show) -> None:
    degrees = show.slider("Turn", TURN, 10, 179, "°")
    # Turns about z have only z and w, so their slice can be drawn as it is: z across, and w up.
    a, b = (Quat.from_axis_angle(Z_AXIS, math.radians(sign * degrees / 2)) for sign in (-1, 1))
    times = [step / 8 for step in range(9) if step / 8 <= show.progress] + [show.progress]

    def flat(q: Quat) -> Vec3:
        return Vec3(q.z, q.w, 0.0)

    for name, method in (("nlerp", nlerp), ("slerp", slerp)):
        colour = METHODS[name][1]
        scene = show.scene(name, colour, radius=0.8, target=(0, 0.52, 0), yaw_degrees=0, tilt_degrees=0)
        scene.line([flat(slerp(a, b, step / 30)) for step in range(31)], "dim", 2.0)
        scene.arrow(ZERO, flat(a), "text", "a")
        scene.arrow(ZERO, flat(b), "text", "b")
        if method is nlerp:
            scene.line([flat(a), flat(b)], "dim", 2.0, dashed=True)
            scene.label(flat(lerp(a, b, 0.5)), "lerp", side="below")
        for t in times:
            scene.line([ZERO, flat(method(a, b, t))], colour, 2.0)
            scene.dot(flat(method(a, b, t)), colour, size=1.2)
            if method is nlerp:
                scene.dot(flat(lerp(a, b, t)), "text", size=0.7)
        first, middle = (math.degrees(method(a, b, t).angle_to(method(a, b, t + 1 / 8))) for t in (0, 0.5))
        scene.note = f"First step {first:.0f}°, middle step {middle:.0f}°"
    speed_plot(show, ["nlerp", "slerp"], degrees)


def nlerp_lead(degrees: float, t: float) -> float:
    """How many degrees nlerp is ahead of slerp, part of the way through a turn."""
    end = Quat.from_axis_angle(AXIS, math.radians(degrees))
    return math.degrees(IDENTITY.angle_to(nlerp(IDENTITY, end, t))) - degrees * t


@lesson.step(
    "nlerp takes slerp's very path. Only its timing differs",
    "It is behind at first, and then ahead: by up to 0.9° in a quarter turn, and 8° in a half turn.",
    seconds=5,
    still=3.9,
    formula=SLERP_FORMULA,
    code=Code(slerp, "return (a * math.sin"),
)
def how_close(show: Show) -> None:
    degrees = show.slider("Turn", TURN, 10, 179, "°")
    scene = lane(show, "slerp", degrees)
    scene.aircraft(nlerp(START, goal(degrees), show.progress), colour="blue", opacity=0.65)
    scene.title = "{orange:slerp}, solid, and {blue:nlerp}, see-through"
    for bead in run("nlerp", degrees).noses[: int(show.progress * SAMPLES) + 1 : SAMPLES // 10]:
        scene.dot(bead, "blue", size=1.2)
    lead = nlerp_lead(degrees, show.progress)
    scene.colour, scene.note = (
        "text",
        f"nlerp is {abs(lead):.1f}° {'behind' if lead < 0 else 'ahead'}, on the same path",
    )
    times = [step / 40 for step in range(41)]
    curves = [
        Curve(f"{each:.0f}° turn", times, [nlerp_lead(each, t) for t in times], "blue" if index == 0 else "dim")
        for index, each in enumerate((degrees, 90.0))
    ]
    show.plot("nlerp's lead, in degrees", curves, "t", y_range=(-10, 10), cursor=show.progress)
