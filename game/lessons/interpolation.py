"""Four ways to interpolate orientations. Only slerp is rigid, takes the shortest path and has constant speed."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.lessons.kit import CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show
from game.lessons.kit.geometry import rotation_matrix
from game.lessons.kit.models import NOSE
from game.maths.euler import from_euler, to_euler
from game.maths.interpolation import lerp, nlerp
from game.quat import IDENTITY, Quat, matrix_to_quat, slerp
from game.vec3 import Z_AXIS, ZERO, Vec3

lesson = Lesson(8, "Interpolation", "Euler lerp, matrix lerp, nlerp and slerp compared on one large rotation.")

START = from_euler("YXZ", (math.radians(-50), math.radians(-50), math.radians(-30)))
AXIS = Vec3(1.0, 0.5, 0.2).normalised()  # of the rotation from the start to the goal
GOAL_DEGREES = 170.0  # large, because the four methods look alike in a small rotation
SAMPLES = 60  # the intervals of t in which a method is measured
SAMPLES_PER_DOT = SAMPLES // 10
TRAIL_POINT = NOSE * 1.1  # the point of the aircraft that leaves a trail
SMALL_DT = 1e-4  # the step in t with which an instantaneous axis is measured
SLERP_FORMULA = "slerp(a, b, t) = ( a sin((1 − t) Ω) + b sin(t Ω) ) / sin Ω"


def euler_lerp(a: Quat, b: Quat, t: float) -> Quat:
    """Interpolate yaw, pitch and roll separately. Each changes steadily, but the path is not the shortest."""
    start = Vec3(*to_euler("YXZ", a))
    end = Vec3(*to_euler("YXZ", b))
    return from_euler("YXZ", start.lerp(end, t))


def matrix_lerp(a: Quat, b: Quat, t: float) -> Floats:
    """Interpolate two 3×3 matrices. Every point moves in a straight line, so the result is not a rotation."""
    return rotation_matrix(a) * (1 - t) + rotation_matrix(b) * t


class Method(NamedTuple):
    """A way to interpolate, and the colour in which it is drawn."""

    interpolate: Callable[[Quat, Quat, float], Quat | Floats]
    colour: Ink


METHODS = {
    "Euler lerp": Method(euler_lerp, "purple"),
    "matrix lerp": Method(matrix_lerp, "green"),
    "nlerp": Method(nlerp, "blue"),
    "slerp": Method(slerp, "orange"),
}


class Measurements(NamedTuple):
    """What one method does, sampled from t = 0 to t = 1."""

    trail: Floats  # where TRAIL_POINT is, with one row for each sample
    speeds: list[float]  # in degrees per unit of t, between one sample and the next
    volumes: list[float]  # the determinant at each sample

    @property
    def degrees(self) -> float:
        """The length of the whole path."""
        return sum(self.speeds) / SAMPLES


def goal(degrees: float) -> Quat:
    """Return the orientation that is `degrees` away from START."""
    return Quat.from_axis_angle(AXIS, math.radians(degrees)) * START


def as_matrix(result: Quat | Floats) -> Floats:
    """Return any method's result as a 3×3 matrix."""
    return rotation_matrix(result) if isinstance(result, Quat) else result


def nearest_rotation(result: Quat | Floats) -> Quat:
    """Return any method's result as a quaternion. A matrix first has its stretch removed, by polar decomposition."""
    if isinstance(result, Quat):
        return result
    left, _stretches, right = np.linalg.svd(result)
    return matrix_to_quat(left @ right)


@lru_cache(maxsize=16)
def measure(name: str, degrees: float) -> Measurements:
    """Run the named method from START to a goal that is `degrees` away."""
    results = [METHODS[name].interpolate(START, goal(degrees), index / SAMPLES) for index in range(SAMPLES + 1)]
    matrices = np.array([as_matrix(result) for result in results])
    rotations = [nearest_rotation(result) for result in results]
    speeds = [math.degrees(before.angle_to(after)) * SAMPLES for before, after in pairwise(rotations)]
    return Measurements(trail=matrices @ TRAIL_POINT, speeds=speeds, volumes=np.linalg.det(matrices).tolist())


def trail_so_far(name: str, degrees: float, t: float) -> Floats:
    """Return the samples of a method's trail up to `t`."""
    return measure(name, degrees).trail[: int(t * SAMPLES) + 1]


def method_scene(show: Show, name: str, degrees: float = GOAL_DEGREES) -> Scene:
    """Add a viewport of one method. Its trail has a dot for each tenth of t, so even spacing means constant speed."""
    interpolate, colour = METHODS[name]
    result = interpolate(START, goal(degrees), show.progress)
    scene = show.scene(name, colour, radius=1.3, yaw_degrees=42, tilt_degrees=10)
    scene.floor()
    scene.aircraft(result, colour=colour)
    scene.aircraft(goal(degrees), colour="dim", opacity=0.2)

    trail = trail_so_far(name, degrees, show.progress)
    scene.line([*trail, as_matrix(result) @ TRAIL_POINT], colour)
    for point in trail[::SAMPLES_PER_DOT]:
        scene.dot(point, colour, size=1.2)
    if not show.revealed:
        scene.label(goal(degrees).rotate(NOSE), "goal", "dim")
    return scene


def instantaneous_axis(name: str, t: float) -> Vec3:
    """Return the unit axis about which a method is rotating at `t`."""
    interpolate = METHODS[name].interpolate
    before = nearest_rotation(interpolate(START, goal(GOAL_DEGREES), t))
    after = nearest_rotation(interpolate(START, goal(GOAL_DEGREES), t + SMALL_DT))
    axis, _angle = (after * before.inverse()).to_axis_angle()
    return axis


def speed_plot(show: Show, names: list[str], degrees: float = GOAL_DEGREES) -> None:
    """Plot the angular speed of the named methods against t."""
    midpoints = [(index + 0.5) / SAMPLES for index in range(SAMPLES)]
    curves = [Curve(name, midpoints, measure(name, degrees).speeds, METHODS[name].colour) for name in names]
    show.plot("Degrees of rotation per unit of t", curves, "t", x_range=(0, 1), cursor=show.progress)


@lesson.step(
    "Only slerp takes the shortest path at a constant speed",
    "Euler angles take a longer path, the matrix flattens the aircraft, and nlerp is faster in the middle. "
    "The dots mark equal times.",
    question=Question(
        "Which of these takes the shortest path at a constant speed?",
        ["Lerp the three Euler angles", "Lerp the matrix", "Lerp q, then normalise", "Slerp"],
        answer=3,
        setting="All four start together, and reach the pale goal together, 170° away.",
    ),
    seconds=6,
    still=4.2,
    formula=SLERP_FORMULA,
    needs=["Euler angles", "lerp", "quaternion", "arc", "nlerp", "slerp", "slerp formula"],
)
def race(show: Show) -> None:
    """Run all four methods side by side."""
    for name in METHODS:
        method_scene(show, name)
    speed_plot(show, ["Euler lerp", "nlerp", "slerp"])


@lesson.step(
    "Lerping Euler angles takes a longer path",
    "Yaw, pitch and roll each change at a constant rate, but the axis of the rotation keeps moving.",
    seconds=6,
    still=6,
    formula="angles(t) = (1 − t) start + t end",
    code=CodeOnRequest(euler_lerp, "lerp(end"),
    needs=["Euler angles", "lerp", "slerp"],
)
def detour(show: Show) -> None:
    """Show that the axis moves when Euler angles are interpolated, and stays still in a slerp."""
    names = ["Euler lerp", "slerp"]
    for name in names:
        scene = method_scene(show, name)
        speeds_so_far = measure(name, GOAL_DEGREES).speeds[: round(show.progress * SAMPLES)]
        scene.note = f"Rotated {sum(speeds_so_far) / SAMPLES:.0f}°"
        axis = instantaneous_axis(name, show.progress)
        scene.arrow(-axis, axis * 1.3, "accent", "axis now")
        earlier_axes = [instantaneous_axis(name, show.progress * index / 12) for index in range(13)]
        scene.line([earlier * 1.3 for earlier in earlier_axes], "accent", dashed=True)
    speed_plot(show, names)


@lesson.step(
    "Half way between two rotation matrices is not a rotation",
    "Every point moves in a straight line, so the aircraft shrinks toward the axis of the rotation.",
    seconds=6,
    still=2.3,
    formula="M(t) = (1 − t) A + t B",
    code=CodeOnRequest(matrix_lerp, "return"),
    needs=["lerp", "slerp"],
)
def collapse(show: Show) -> None:
    """Show the aircraft losing volume when matrices are interpolated."""
    matrix = matrix_lerp(START, goal(GOAL_DEGREES), show.progress)
    matrix_scene = method_scene(show, "matrix lerp")
    matrix_scene.note = f"Volume {np.linalg.det(matrix):.0%}"
    slerp_volume = measure("slerp", GOAL_DEGREES).volumes[int(show.progress * SAMPLES)]
    slerp_scene = method_scene(show, "slerp")
    slerp_scene.note = f"Volume {slerp_volume:.0%}"
    show.matrix("M(t)", matrix, places=2)

    ts = [index / SAMPLES for index in range(SAMPLES + 1)]
    curves = []
    for name in ("matrix lerp", "slerp"):
        curves.append(Curve(name, ts, measure(name, GOAL_DEGREES).volumes, METHODS[name].colour))
    show.plot("Volume: the determinant", curves, "t", y_range=(0, 1), cursor=show.progress)


def in_zw_plane(q: Quat) -> Vec3:
    """Return where a rotation about z is drawn: z across and w up. Its x and y are 0, so nothing is distorted."""
    return Vec3(q.z, q.w, 0.0)


@lesson.step(
    "Slerp divides the arc into equal steps",
    "Lerp follows a straight line inside the sphere. Normalising its result gives {blue:nlerp}, which follows the "
    "arc, but unevenly. {orange:Slerp}, or spherical linear interpolation, follows the arc at a constant speed.",
    seconds=6,
    still=6,
    formula="nlerp(a, b, t) = normalise( (1 − t) a + t b )",
    code=CodeOnRequest(nlerp, "return"),
    introduces=["nlerp", "slerp"],
    needs=["lerp", "unit quaternion", "arc"],
)
def chord_and_arc(show: Show) -> None:
    """Draw equal steps of t for nlerp and for slerp, in a slice of the sphere of quaternions."""
    degrees = show.slider("Rotation", GOAL_DEGREES, 10, 179, "°")
    a = Quat.from_axis_angle(Z_AXIS, math.radians(-degrees / 2))
    b = Quat.from_axis_angle(Z_AXIS, math.radians(degrees / 2))
    arc = [in_zw_plane(slerp(a, b, index / 30)) for index in range(31)]
    steps = 8
    ts = [index / steps for index in range(steps + 1) if index / steps <= show.progress]
    ts.append(show.progress)

    for name, interpolate in (("nlerp", nlerp), ("slerp", slerp)):
        colour = METHODS[name].colour
        scene = show.scene(name, colour, radius=0.8, target=(0, 0.52, 0), yaw_degrees=0, tilt_degrees=0)
        scene.line(arc, "dim", width=2.0)
        scene.arrow(ZERO, in_zw_plane(a), "text", "a")
        scene.arrow(ZERO, in_zw_plane(b), "text", "b")
        if interpolate is nlerp:
            scene.line([in_zw_plane(a), in_zw_plane(b)], "dim", width=2.0, dashed=True)
            scene.label(in_zw_plane(lerp(a, b, 0.5)), "lerp", side="below")
        for t in ts:
            point = in_zw_plane(interpolate(a, b, t))
            scene.line([ZERO, point], colour, width=2.0)
            scene.dot(point, colour, size=1.2)
            if interpolate is nlerp:
                scene.dot(in_zw_plane(lerp(a, b, t)), "text", size=0.7)

        # An angle on the sphere is half of the rotation, which is what `angle_to` measures.
        first_step = a.angle_to(interpolate(a, b, 1 / steps)) / 2
        middle_step = interpolate(a, b, 0.5).angle_to(interpolate(a, b, 0.5 + 1 / steps)) / 2
        scene.note = f"First step {math.degrees(first_step):.1f}°, middle {math.degrees(middle_step):.1f}°"
    show.note(f"Ω = {degrees / 2:.3g}°, in {steps} steps")
    speed_plot(show, ["nlerp", "slerp"], degrees)


def nlerp_lead(degrees: float, t: float) -> float:
    """Return how many degrees nlerp is ahead of slerp at `t`, in a rotation of `degrees`."""
    end = Quat.from_axis_angle(AXIS, math.radians(degrees))
    nlerp_degrees = math.degrees(IDENTITY.angle_to(nlerp(IDENTITY, end, t)))
    return nlerp_degrees - degrees * t


def lead_curve(degrees: float, colour: Ink) -> Curve:
    """Return `nlerp_lead` as a curve against t."""
    ts = [index / 40 for index in range(41)]
    return Curve(f"{degrees:.0f}° rotation", ts, [nlerp_lead(degrees, t) for t in ts], colour)


@lesson.step(
    "Nlerp takes the same path as slerp, with different timing",
    "It is behind at first, and then ahead: by up to 0.9° in a rotation of 90°, and by up to 8° in a rotation of 180°.",
    seconds=5,
    still=3.9,
    formula=SLERP_FORMULA,
    code=CodeOnRequest(slerp, "return (a * math.sin"),
    needs=["arc", "nlerp", "slerp", "slerp formula"],
)
def how_close(show: Show) -> None:
    """Draw nlerp on top of slerp, and plot how far ahead it is."""
    degrees = show.slider("Rotation", GOAL_DEGREES, 10, 179, "°")
    scene = method_scene(show, "slerp", degrees)
    scene.title = "{orange:slerp}, solid, and {blue:nlerp}, transparent"
    scene.colour = "text"
    scene.aircraft(nlerp(START, goal(degrees), show.progress), colour="blue", opacity=0.65)
    for point in trail_so_far("nlerp", degrees, show.progress)[::SAMPLES_PER_DOT]:
        scene.dot(point, "blue", size=1.2)

    lead = nlerp_lead(degrees, show.progress)
    direction = "behind" if lead < 0 else "ahead"
    scene.note = f"nlerp is {abs(lead):.1f}° {direction}, on the same path"
    curves = [lead_curve(degrees, "blue"), lead_curve(90.0, "dim")]
    show.plot("nlerp's lead, in degrees", curves, "t", y_range=(-10, 10), cursor=show.progress)
