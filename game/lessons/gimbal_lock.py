"""Three Euler angles act like three nested rings. Where two of their axes line up, one degree of freedom is lost."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from game.lessons.kit import Code, CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, ease
from game.lessons.kit.geometry import rotation_matrix
from game.lessons.kit.gimbals import RING_COLOURS, axles, degrees_from_lock, draw_gimbals, draw_pilot_axes
from game.lessons.kit.models import NOSE
from game.maths.batch import Floats
from game.maths.directions import pitch_quat, wrap_angle
from game.maths.drift import gram_schmidt
from game.maths.euler import ORDERS, from_euler, to_euler
from game.maths.interpolation import exp
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(7, "Gimbal lock", "Steer by three nested rings, and by the aircraft's local axes, with the same keys.")

ORDER = "YXZ"
ANGLE_NAMES = "yaw", "pitch", "roll"
FORMULA = "q = {green:(yaw)} {purple:(pitch)} {blue:(roll)}"
KEYS = "W S pitch, A D yaw, Q E roll"
KEY_NAMES = {"W": "nose down", "S": "nose up", "A": "yaw left", "D": "yaw right", "Q": "roll left", "E": "roll right"}
STEERING_RATE = math.radians(60)  # per second, while a key is held
TRAIL_LENGTH = 240  # frames

# The autopilot holds each key from one time to another, in seconds, and then repeats.
AUTOPILOT = {"S": (0.5, 2.0), "A": (2.5, 3.75), "D": (6.0, 7.25), "W": (7.75, 9.25)}
AUTOPILOT_SECONDS = 10.0

# The aircraft's pass near the vertical.
PASS_RATE = math.radians(20)  # per second
PASS_SECONDS = 6.0

# Angles between the outer and inner axes, in degrees.
LOCKED_DEGREES = 0.5  # below this, the lost axis is drawn
NEARLY_LOCKED_DEGREES = 3.0  # below this, a pilot is warned


def euler_angles(yaw_degrees: float, nose_up_degrees: float, roll_degrees: float) -> Vec3:
    """Convert a pilot's angles to radians in ORDER. The pitch changes sign, as rotating about +x lowers the nose."""
    return Vec3(math.radians(yaw_degrees), -math.radians(nose_up_degrees), math.radians(roll_degrees))


def pilot_degrees(angles: Vec3) -> list[float]:
    """Undo `euler_angles`, and wrap each angle to between −180° and 180°."""
    yaw, pitch, roll = (math.degrees(wrap_angle(angle)) for angle in angles)
    return [yaw, -pitch, roll]


def fly_by_angles(angles: Vec3, yaw: float, pitch: float, roll: float) -> tuple[Vec3, Quat]:
    """Add to three Euler angles, in radians, and return them with their quaternion. This suffers from gimbal lock."""
    angles += (yaw, pitch, roll)
    return angles, from_euler(ORDER, angles)


def fly_by_quaternion(q: Quat, yaw: float, pitch: float, roll: float) -> Quat:
    """Rotate `q` by small angles, in radians, about the aircraft's own axes. Those are always perpendicular."""
    small_rotation = exp(Vec3(pitch, yaw, roll) / 2)
    return (q * small_rotation).normalised()


def fly_by_matrix(matrix: Floats, yaw: float, pitch: float, roll: float) -> Floats:
    """Steer a 3×3 matrix as `fly_by_quaternion` steers a quaternion. This has no gimbal lock either."""
    small_rotation = rotation_matrix(exp(Vec3(pitch, yaw, roll) / 2))
    return gram_schmidt(matrix @ small_rotation)


def angle_sliders(show: Show, yaw: float, pitch: float, roll: float) -> Vec3:
    """Add three sliders that start at a pilot's angles, in degrees. Return their Euler angles, in radians."""
    return euler_angles(
        show.slider("Yaw", yaw, -180, 180, "°"),
        show.slider("Pitch", pitch, -90, 90, "°"),
        show.slider("Roll", roll, -180, 180, "°"),
    )


def gimbal_scene(show: Show, angles: Vec3, order: str = ORDER, names: Sequence[str] = ()) -> Scene:
    """Add a viewport of the aircraft in its rings. In gimbal lock, it also shows the axis that has been lost.

    The rings' axes are labelled with `names`, or else as a pilot's yaw, pitch and roll.
    """
    scene = show.scene(radius=2.0, target=(0, 0.35, 0), yaw_degrees=152, tilt_degrees=16)
    scene.floor(-1.75)
    scene.aircraft(from_euler(order, angles))
    if names:
        draw_gimbals(scene, order, angles, names)
    else:
        draw_gimbals(scene, order, angles)
        draw_pilot_axes(scene, angles)
    if show.revealed and degrees_from_lock(order, angles) < LOCKED_DEGREES:
        outer, middle, _inner = axles(order, angles)
        lost_axis = outer.cross(middle)
        scene.line([lost_axis * -2.3, lost_axis * 2.3], "red", width=4.0, dashed=True)
        scene.label(lost_axis * -2.3, "the lost axis", "red", size=1.15)
    return scene


@lesson.step(
    "Three Euler angles act like three nested rings",
    "Each ring carries the rings inside it. {purple:Pitch} tilts the {blue:roll} axis, but the {green:yaw} axis "
    "stays vertical. The orientation is the product of the three rotations.",
    question=Question(
        "Raise the nose by 50°, and then add yaw. About which axis does the aircraft rotate?",
        ["Its fin", "The vertical", "Its nose"],
        answer=1,
        setting="Three Euler angles give its orientation: {green:yaw}, {purple:pitch} and {blue:roll}.",
        introduces=["Euler angles"],
    ),
    seconds=9,
    still=5.5,
    formula=FORMULA,
    code=CodeOnRequest(from_euler, "return first"),
    needs=["orientation", "quaternion", "quaternion product"],
)
def three_rings(show: Show) -> None:
    """Move the three rings one at a time."""
    pitch = 50 * ease(show.time, 0, 2)
    yaw = -75 * ease(show.time, 3, 5)
    roll = 60 * ease(show.time, 6, 8)
    gimbal_scene(show, angle_sliders(show, yaw, pitch, roll))


@lesson.step(
    "Gimbal lock: yaw and roll share one axis",
    "With the nose straight up, both arrows point up, so 40° anticlockwise and 40° clockwise cancel. "
    "Three angles now control only two directions of rotation.",
    question=Question(
        "The nose is straight up. Add a yaw of 40° and a roll of −40°. How far does the aircraft rotate?",
        ["Not at all", "About 56°", "80°"],
        answer=0,
        setting="A positive angle is anticlockwise, seen from the tip of its arrow.",
    ),
    seconds=5,
    still=4,
    formula="at pitch 90°, only {green:yaw} + {blue:roll} matters",
    code=CodeOnRequest(to_euler, "elif cosine < _LOCKED", "half_sum = half_difference if"),
    introduces=["gimbal lock"],
    needs=["orientation", "Euler angles"],
)
def locked(show: Show) -> None:
    """With the nose straight up, apply a yaw and a roll that cancel."""
    degrees = 40 * ease(show.time, 0.5, 4)
    angles = angle_sliders(show, yaw=degrees, pitch=90, roll=-degrees)
    q = from_euler(ORDER, angles)
    scene = gimbal_scene(show, angles)
    scene.yaw = math.radians(160)
    if show.revealed:
        straight_up = pitch_quat(-math.pi / 2)
        scene.note = f"The aircraft has rotated by {math.degrees(q.angle_to(straight_up)):.0f}°"
    read_back = pilot_degrees(Vec3(*to_euler(ORDER, q)))
    show.table("The same orientation", [read_back], ANGLE_NAMES, RING_COLOURS, places=0)
    show.note("No ring can now rotate the aircraft about the dashed axis.", "dim", size=0.9)


@dataclass
class Flight:
    """Three aircraft that obey the same keys, and are steered as Euler angles, as a quaternion and as a matrix."""

    angles: Vec3 = ZERO  # of the first aircraft
    q_from_angles: Quat = IDENTITY  # also the first aircraft
    q: Quat = IDENTITY  # the second
    matrix: Floats = field(default_factory=lambda: np.identity(3))  # the third
    is_piloted: bool = False  # someone has taken over from the autopilot
    # Where the three noses were, in each recent frame in which they moved.
    trail: deque[list[Vec3]] = field(default_factory=lambda: deque(maxlen=TRAIL_LENGTH))

    def steer(self, seconds_held: dict[str, float]) -> None:
        """Rotate all three aircraft, given how long each key has been held during this frame."""

        def angle(positive_key: str, negative_key: str) -> float:
            return STEERING_RATE * (seconds_held.get(positive_key, 0) - seconds_held.get(negative_key, 0))

        yaw = angle("A", "D")
        pitch = angle("W", "S")
        roll = angle("E", "Q")
        if yaw == pitch == roll == 0:
            return
        self.angles, self.q_from_angles = fly_by_angles(self.angles, yaw, pitch, roll)
        self.q = fly_by_quaternion(self.q, yaw, pitch, roll)
        self.matrix = fly_by_matrix(self.matrix, yaw, pitch, roll)
        self.trail.append([self.q_from_angles.rotate(NOSE), self.q.rotate(NOSE), Vec3(*(self.matrix @ NOSE))])

    def restart(self, nose_up_degrees: float) -> None:
        """Give all three aircraft the same pitch with no yaw or roll, and switch the autopilot off."""
        self.angles = euler_angles(0, nose_up_degrees, 0)
        self.q_from_angles = from_euler(ORDER, self.angles)
        self.q = self.q_from_angles
        self.matrix = rotation_matrix(self.q).astype(float)
        self.is_piloted = True
        self.trail.clear()


def autopilot(time: float, dt: float) -> dict[str, float]:
    """Return how many seconds the autopilot held each key, during the frame that ends at `time`.

    Parts of a frame count, so the aircraft reaches exactly 90° at any frame rate.
    """

    def total_held(key: str, until: float) -> float:
        start, end = AUTOPILOT[key]
        laps, time_in_lap = divmod(until, AUTOPILOT_SECONDS)
        return laps * (end - start) + min(max(time_in_lap, start), end) - start

    return {key: total_held(key, time) - total_held(key, time - dt) for key in AUTOPILOT}


def advance_flight(show: Show) -> Flight:
    """Steer the step's Flight for one frame, by the keys or by the autopilot, and add a note that says which."""
    flight = show.keep(Flight)
    clicked = show.buttons("start", ["Level", "Straight up"])
    if clicked is not None:
        flight.restart(nose_up_degrees=0 if clicked == "Level" else 90)
    held = [key for key in KEY_NAMES if key in show.held]
    if held:
        flight.is_piloted = True

    if flight.is_piloted:
        flight.steer(dict.fromkeys(held, show.dt))
        actions = ", ".join(KEY_NAMES[key] for key in held) if held else "no keys"
        show.note(f"You: {actions}", "accent")
    else:
        flight.steer(autopilot(show.time, show.dt))
        pressed = [key for key, (start, _end) in AUTOPILOT.items() if start <= show.time % AUTOPILOT_SECONDS]
        show.note(f"Autopilot: {pressed[-1]}, {KEY_NAMES[pressed[-1]]}" if pressed else "Autopilot", "accent")
    return flight


def draw_flight(show: Show, flight: Flight, titles: list[str], with_rings: bool) -> None:
    """Add a viewport for as many of the three aircraft as there are titles."""
    colours: list[Ink] = ["orange", "blue", "green"]
    matrices = [rotation_matrix(flight.q_from_angles), rotation_matrix(flight.q), flight.matrix]
    for index, title in enumerate(titles):
        scene = show.scene(title, colours[index], radius=1.7 if with_rings else 1.3, yaw_degrees=205, tilt_degrees=16)
        scene.floor(-1.75)
        scene.aircraft(matrices[index], colour=colours[index])
        scene.line([noses[index] for noses in flight.trail], "accent", width=5.0)
        if show.revealed:
            nose_height = min(1.0, max(-1.0, matrices[index][1, 2]))  # the y of the z column
            scene.note = f"Nose {math.degrees(math.asin(nose_height)):z.0f}° up"

    euler_scene = show.scenes[0]
    if degrees_from_lock(ORDER, flight.angles) < NEARLY_LOCKED_DEGREES:
        euler_scene.note = "{red:Locked: yaw rolls it}"
    if with_rings:
        draw_gimbals(euler_scene, ORDER, flight.angles)


@lesson.step(
    "Steering about local axes never locks",
    "Nested axes can line up, so that yaw only rolls the aircraft. Local axes are always perpendicular. "
    "Press a key to control both aircraft.",
    question=Question(
        "Pull both noses straight up, and then press “yaw left”. Which nose moves?",
        ["Only the one in rings", "Only the one without rings", "Both"],
        answer=1,
        setting="In the first, each key rotates one ring. "
        "In the second, it rotates the aircraft about one of its local axes.",
    ),
    seconds=AUTOPILOT_SECONDS,
    endless=True,
    still=4.2,
    formula="q ← q r,   where r is a small rotation",
    code=CodeOnRequest(fly_by_quaternion, "q * small_rotation"),
    keys=KEYS,
    needs=["Euler angles", "quaternion", "quaternion product", "local axes"],
)
def same_keys(show: Show) -> None:
    """Fly one aircraft by Euler angles and one about its own axes."""
    flight = advance_flight(show)
    draw_flight(show, flight, ["About nested axes", "About local axes"], with_rings=True)
    show.table("", [pilot_degrees(flight.angles)], ANGLE_NAMES, RING_COLOURS, places=0)


@lesson.step(
    "No: the lock comes from the steering, not from the storage",
    "A quaternion that is made from three angles still rotates about nested axes. "
    "Even a matrix never locks, if it is steered by a small rotation about its local axes.",
    question=Question(
        "Steer three angles, but convert them to a quaternion in every frame. Does that prevent the lock?",
        ["Yes", "Only if it is normalised", "No"],
        answer=2,
    ),
    seconds=AUTOPILOT_SECONDS,
    endless=True,
    still=4.2,
    formula="locks:  {orange:q = from_euler(angles)}\nnever locks:  {blue:q ← q r}   or   {green:M ← M R}",
    code=Code(fly_by_angles, "angles +=", "from_euler"),
    keys=KEYS,
    needs=["quaternion", "quaternion product", "local axes"],
)
def rebuilt(show: Show) -> None:
    """Show that a quaternion made from Euler angles locks, and that a matrix steered about its own axes does not."""
    with_rings = show.toggle("Show the hidden rings")
    flight = advance_flight(show)
    titles = ["q, nested axes", "q, local axes", "Matrix, local axes"] if show.revealed else ["q, from three angles"]
    draw_flight(show, flight, titles, with_rings)
    show.quaternions({"{orange:nested}": flight.q_from_angles, "{blue:local}": flight.q})


def past_the_pole(miss_degrees: float, time: float) -> Quat:
    """Return the orientation in a steady loop, tilted so that the nose just misses the vertical half way through."""
    tilt = Quat.from_axis_angle(Z_AXIS, math.radians(-miss_degrees))
    pitch = -math.pi / 2 - PASS_RATE * (time - PASS_SECONDS / 2)
    return tilt * Quat.from_axis_angle(X_AXIS, pitch)


class YawHistory(NamedTuple):
    """The yaw angle during a pass near the vertical."""

    times: list[float]  # in seconds
    degrees: list[float]
    peak_rate: float  # in degrees a second


@lru_cache(maxsize=32)
def yaw_through_the_pass(miss_degrees: float) -> YawHistory:
    """Measure the yaw of `past_the_pole` from start to finish."""
    # Cubing puts the samples close together in the middle, where the yaw changes fastest.
    times = PASS_SECONDS / 2 * (1 + np.linspace(-1, 1, 121) ** 3)
    angles = np.degrees([to_euler(ORDER, past_the_pole(miss_degrees, time)) for time in times])
    yaws = angles[:, 0]
    rates = np.diff(yaws) / np.diff(times)
    return YawHistory(times.tolist(), yaws.tolist(), float(np.max(rates)))


@lesson.step(
    "Near the lock, a slow rotation needs very fast angles",
    "The aircraft rotates at a constant speed ω, but the rings must rotate much faster. "
    "A motor, or a lerp of the angles, cannot follow.",
    question=Question(
        "The nose passes 2° from the vertical, at 20° per second. How fast must the yaw change?",
        ["Under 20° per second", "About 60° per second", "Over 500° per second"],
        answer=2,
    ),
    seconds=PASS_SECONDS,
    still=3.15,
    formula="fastest {green:yaw} = ω / sin(angle from the vertical)",
    code=CodeOnRequest(to_euler, "a = wrap_angle", "b = 2 *"),
    needs=["Euler angles", "lerp"],
)
def near_miss(show: Show) -> None:
    """Fly slowly past the vertical, and plot how fast the yaw has to change."""
    miss = show.slider("Miss the vertical by", 2, 1, 30, "°")
    scene = gimbal_scene(show, Vec3(*to_euler(ORDER, past_the_pole(miss, show.time))))
    scene.line([past_the_pole(miss, time).rotate(Z_AXIS * 1.8) for time in np.linspace(0, PASS_SECONDS, 25)])

    yaw = yaw_through_the_pass(miss)
    aircraft_degrees = [math.degrees(PASS_RATE * time) for time in yaw.times]
    curves = [
        Curve("yaw", yaw.times, yaw.degrees, "green"),
        Curve("the aircraft's rotation", yaw.times, aircraft_degrees, "accent"),
    ]
    show.plot("Degrees", curves, "seconds", y_range=(0, 180), cursor=show.time)
    show.note(f"Yaw changes by up to {yaw.peak_rate:.0f}° per second", "green")


def locking_angle(order: str) -> float:
    """Return a middle angle, in radians, at which the inner axis lines up with the outer one."""
    outer, _middle, inner = tuple(order)
    return 0.0 if outer == inner else math.pi / 2


@lesson.step(
    "All twelve orders lock, at different orientations",
    "The middle ring can always line up the other two. "
    "No three numbers can describe every rotation exactly once, with no jumps.",
    question=Question(
        "Nest the rings in another order. How many of the twelve orders never lock?",
        ["None", "One", "Six"],
        answer=0,
        setting="Six orders use all three axes, like YXZ. The other six repeat the first axis, like YXY.",
    ),
    seconds=12,
    still=2.8,
    formula="the middle angle locks at ±90°,\nor at 0° and 180° if an axis repeats",
    code=CodeOnRequest(axles, "middle =", "inner ="),
    needs=["orientation"],
)
def other_orders(show: Show) -> None:
    """Move the middle ring into gimbal lock, for any of the twelve orders."""
    examples = "YZX", "XYZ", "YXY"
    seconds_each = 4
    index = min(int(show.time / seconds_each), len(examples) - 1)
    time_in_example = show.time - index * seconds_each
    order = show.choice("order", [name.upper() for name in ORDERS], examples[index])

    animated = math.degrees(locking_angle(order)) - 70 * (1 - ease(time_in_example, 0, 2))
    middle_degrees = show.slider("Middle angle", animated, -90, 90, "°")
    angles = Vec3(-1.2, math.radians(middle_degrees), 0.6)  # the other two angles make no difference to the lock
    outer, middle, inner = tuple(order)
    scene = gimbal_scene(show, angles, order, [f"outer: {outer}", f"middle: {middle}", f"inner: {inner}"])
    if show.revealed:
        scene.note = f"The outer and inner axes are {degrees_from_lock(order, angles):.0f}° apart"
