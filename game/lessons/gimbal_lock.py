"""Three angles are three nested rings. Where two of their axles line up, one way of turning is lost."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, ease
from game.lessons.kit.geometry import rotation_matrix
from game.lessons.kit.gimbals import RING_COLOURS, axles, degrees_from_lock, draw_gimbals
from game.lessons.kit.models import NOSE
from game.maths.batch import Floats
from game.maths.directions import pitch_quat, wrap_angle
from game.maths.drift import gram_schmidt
from game.maths.euler import ORDERS, from_euler, to_euler
from game.maths.interpolation import exp
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(7, "Gimbal lock", "Steer by three nested rings, and by the aircraft's own axes, on the same keys.")

ORDER = "YXZ"  # yaw, pitch, roll
NAMES = "yaw", "pitch", "roll"
FORMULA = "q = {green:yaw} · {purple:pitch} · {blue:roll}"
KEYS = "W S pitch, A D yaw, Q E roll"
MOVES = {"W": "nose down", "S": "nose up", "A": "yaw left", "D": "yaw right", "Q": "roll left", "E": "roll right"}
AUTOPILOT = (("S", 0.5, 2.0), ("A", 2.5, 3.75), ("D", 6.0, 7.25), ("W", 7.75, 9.25))  # a key, from and until
AUTOPILOT_SECONDS = 10.0
TURN_RATE = math.radians(60)
PASS_RATE, PASS_SECONDS = math.radians(20), 6.0
LOCKED_DEGREES = 3.0


def euler_angles(yaw_degrees: float, nose_up_degrees: float, roll_degrees: float) -> Vec3:
    """A positive turn about x lowers the nose, so the pitch that a pilot reads is its negative."""
    return Vec3(math.radians(yaw_degrees), -math.radians(nose_up_degrees), math.radians(roll_degrees))


def as_a_pilot_reads(angles: Vec3) -> list[float]:
    return [sign * math.degrees(wrap_angle(angle)) for sign, angle in zip((1, -1, 1), angles, strict=True)]


def fly_by_angles(angles: Vec3, yaw: float, pitch: float, roll: float) -> tuple[Vec3, Quat]:
    """Locks, for all that it ends in a quaternion: each key turns one of three nested rings."""
    angles += (yaw, pitch, roll)
    return angles, from_euler(ORDER, angles)


def fly_by_quaternion(q: Quat, yaw: float, pitch: float, roll: float) -> Quat:
    """Each small turn is about the aircraft's own axes, which are always at right angles."""
    small_turn = exp(Vec3(pitch, yaw, roll) / 2)
    return (q * small_turn).normalised()


def fly_by_matrix(matrix: Floats, yaw: float, pitch: float, roll: float) -> Floats:
    """The same steering with another store, and it is as free of the lock."""
    return gram_schmidt(matrix @ rotation_matrix(exp(Vec3(pitch, yaw, roll) / 2)))


def three_sliders(show: Show, yaw: float, pitch: float, roll: float) -> Vec3:
    return euler_angles(
        show.slider("Yaw left", yaw, -180, 180, "°"),
        show.slider("Pitch up", pitch, -90, 90, "°"),
        show.slider("Roll right", roll, -180, 180, "°"),
    )


def draw_rig(show: Show, angles: Vec3, order: str = ORDER, names: tuple[str, ...] = NAMES) -> Scene:
    scene = show.scene(radius=2.0, target=(0, 0.35, 0), yaw_degrees=152, tilt_degrees=16)
    scene.floor(-1.75)
    scene.aircraft(from_euler(order, angles))
    draw_gimbals(scene, order, angles, names)
    if degrees_from_lock(order, angles) < 0.5 and show.revealed:
        outer, middle, _ = axles(order, angles)
        lost = outer.cross(middle)
        scene.line([lost * -2.3, lost * 2.3], "red", 4.0, dashed=True)
        scene.label(lost * -2.3, "no ring turns about this", "red", 1.15)
    return scene


@lesson.step(
    "Three angles are three rings, one inside another",
    "Each ring carries the axles inside it. {purple:Pitch} tips the {blue:roll} axle, but {green:yaw} stays upright.",
    question=Question(
        "Raise the nose by 50°, and then add yaw. What does the aircraft turn about?",
        ["Its own up, along the fin", "The world's up", "Its nose"],
        answer=1,
        setting="It is flown by three numbers: {green:yaw}, {purple:pitch} and {blue:roll}.",
    ),
    seconds=9,
    still=5.5,
    formula=FORMULA,
    code=Code(from_euler, "return first"),
)
def three_rings(show: Show) -> None:
    yaw, roll = -75 * ease(show.time, 3, 5), 60 * ease(show.time, 6, 8)
    draw_rig(show, three_sliders(show, yaw, 50 * ease(show.time, 0, 2), roll))


@lesson.step(
    "Straight up, yaw and roll share one axle",
    "The rings move and the aircraft does not. Three numbers now steer in only two directions: that is gimbal lock.",
    question=Question(
        "The nose is straight up. Yaw 40° to the left, and roll 40° to the left. How far does it turn?",
        ["Not at all", "About 56°", "80°"],
        answer=0,
        setting="Here yaw counts to the left and roll to the right, so that is a yaw of +40° and a roll of −40°.",
    ),
    seconds=5,
    still=4,
    formula="at pitch 90°, only {green:yaw left} + {blue:roll right} counts",
    code=Code(to_euler, "elif cosine < _LOCKED", "half_sum = half_difference if"),
)
def locked(show: Show) -> None:
    swing = 40 * ease(show.time, 0.5, 4)
    angles = three_sliders(show, swing, 90, -swing)
    q = from_euler(ORDER, angles)
    scene = draw_rig(show, angles, names=NAMES if show.revealed else ("", "", ""))
    scene.yaw = math.radians(160)
    if show.revealed:
        scene.note = f"The aircraft has turned by {math.degrees(q.angle_to(pitch_quat(-math.pi / 2))):.0f}°"
    read_back = as_a_pilot_reads(Vec3(*to_euler(ORDER, q)))
    show.table("The angles, read back from q", [read_back], NAMES, RING_COLOURS, places=0)
    show.note("Aerospace counts yaw to the right. There, +40° and −40° make 80°.", "dim", 0.9)


@dataclass
class Flight:
    """Three aircraft, and one stick for all."""

    angles: Vec3 = ZERO
    rebuilt: Quat = IDENTITY
    q: Quat = IDENTITY
    matrix: Floats = field(default_factory=lambda: np.identity(3))
    piloted: bool = False
    trails: deque[tuple[Vec3, Vec3, Vec3]] = field(default_factory=lambda: deque(maxlen=240))

    def steer(self, seconds_held: dict[str, float]) -> None:
        turns = [TURN_RATE * (seconds_held.get(a, 0) - seconds_held.get(b, 0)) for a, b in ("AD", "WS", "EQ")]
        if any(turns):
            self.angles, self.rebuilt = fly_by_angles(self.angles, *turns)
            self.q = fly_by_quaternion(self.q, *turns)
            self.matrix = fly_by_matrix(self.matrix, *turns)
            self.trails.append((self.rebuilt.rotate(NOSE), self.q.rotate(NOSE), Vec3(*self.matrix @ NOSE)))

    def start_at(self, nose_up_degrees: float) -> None:
        self.angles, self.piloted = euler_angles(0, nose_up_degrees, 0), True
        self.rebuilt = self.q = from_euler(ORDER, self.angles)
        self.matrix = rotation_matrix(self.q).astype(float)
        self.trails.clear()


def autopilot(time: float, dt: float) -> dict[str, float]:
    """For how much of the last frame it held each key, so that it reaches exactly 90° at any frame rate."""

    def total(until: float, start: float, end: float) -> float:
        laps, into = divmod(until, AUTOPILOT_SECONDS)
        return laps * (end - start) + min(max(into, start), end) - start

    return {key: total(time, start, end) - total(time - dt, start, end) for key, start, end in AUTOPILOT}


def fly_together(show: Show, titles: list[str], rings: bool) -> Flight:
    """An aircraft for each title: steered by the rings, by a quaternion, and by a matrix."""
    flight, keys = show.keep(Flight), [key for key in MOVES if key in show.held]
    if start := show.buttons("start", ["Level", "Straight up"]):
        flight.start_at(0 if start == "Level" else 90)
    flight.piloted |= bool(keys)
    flight.steer(dict.fromkeys(keys, show.dt) if flight.piloted else autopilot(show.time, show.dt))
    if flight.piloted:
        show.note("You: " + (", ".join(MOVES[key] for key in keys) or "hands off"), "accent")
    else:
        pressed = [key for key, start, _ in AUTOPILOT if start <= show.time % AUTOPILOT_SECONDS]
        show.note(f"Autopilot: {pressed[-1]}, {MOVES[pressed[-1]]}" if pressed else "Autopilot", "accent")
    colours: tuple[Ink, ...] = "orange", "blue", "green"
    turns = rotation_matrix(flight.rebuilt), rotation_matrix(flight.q), flight.matrix
    for index, (title, turn, colour) in enumerate(zip(titles, turns, colours, strict=False)):
        scene = show.scene(title, colour, radius=1.7 if rings else 1.3, yaw_degrees=205, tilt_degrees=16)
        scene.floor(-1.75)
        scene.aircraft(turn, colour=colour)
        scene.line([noses[index] for noses in flight.trails], "accent", 5.0)
        if show.revealed:
            scene.note = f"Nose {math.degrees(math.asin(min(1.0, max(-1.0, turn[1, 2])))):z.0f}° up"
    if degrees_from_lock(ORDER, flight.angles) < LOCKED_DEGREES:
        show.scenes[0].note = "{red:Locked: yaw rolls it}"
    if rings:
        draw_gimbals(show.scenes[0], ORDER, flight.angles)
    return flight


@lesson.step(
    "The rings can only spin it. About its own axes, it turns left",
    "Nested axles can line up. The aircraft's own axes are always at right angles. Press a key to take over both.",
    question=Question(
        "Pull both noses straight up, and then press “yaw left”. Which nose moves?",
        ["Only the one in rings", "Only the one without rings", "Both"],
        answer=1,
        setting="In the first, each key turns one ring. In the second, it turns the aircraft about an axis of its own.",
    ),
    seconds=AUTOPILOT_SECONDS,
    endless=True,
    still=4.2,
    formula="q ← q · (a small turn)",
    code=Code(fly_by_quaternion, "q * small_turn"),
    keys=KEYS,
)
def same_keys(show: Show) -> None:
    flight = fly_together(show, ["About nested axes", "About its own axes"], rings=True)
    show.table("", [as_a_pilot_reads(flight.angles)], NAMES, RING_COLOURS, places=0)


@lesson.step(
    "The cure is in the steering, and not in what is stored",
    "A quaternion rebuilt from three angles still turns about nested axes. A matrix steered about its own never locks.",
    question=Question(
        "Steer three angles, but make a quaternion of them on every frame. Is the lock cured?",
        ["Yes", "Only if it is normalised", "No"],
        answer=2,
    ),
    seconds=AUTOPILOT_SECONDS,
    endless=True,
    still=4.2,
    formula="{orange:q = from_euler(angles)}     against     {blue:q ← q · turn}  or  {green:M ← M · turn}",
    code=Code(fly_by_angles, "angles +=", "from_euler"),
    keys=KEYS,
)
def rebuilt(show: Show) -> None:
    titles = ["q, nested axes", "q, own axes", "Matrix, own axes"] if show.revealed else ["q, from three angles"]
    flight = fly_together(show, titles, show.toggle("Show the hidden rings"))
    show.quaternions({"{orange:nested}": flight.rebuilt, "{blue:own}": flight.q})


def past_the_pole(miss_degrees: float, time: float) -> Quat:
    """A steady loop, tilted so that the nose just misses the vertical half way through."""
    tilt = Quat.from_axis_angle(Z_AXIS, math.radians(-miss_degrees))
    return tilt * Quat.from_axis_angle(X_AXIS, -math.pi / 2 - PASS_RATE * (time - PASS_SECONDS / 2))


@lru_cache(maxsize=32)
def yaw_through_the_pass(miss_degrees: float) -> tuple[list[float], list[float], float]:
    """Times, the yaw at each in degrees, and its greatest rate."""
    times = PASS_SECONDS / 2 * (1 + np.linspace(-1, 1, 121) ** 3)  # close together where it moves fast
    yaws = np.degrees([to_euler(ORDER, past_the_pole(miss_degrees, time))[0] for time in times])
    return times.tolist(), yaws.tolist(), float(np.max(np.diff(yaws) / np.diff(times)))


@lesson.step(
    "Near the lock, a gentle turn makes the angles race",
    "The aircraft never hurries, but the rings must whip round. A motor, or a blend of angles, cannot keep up.",
    question=Question(
        "The nose passes 2° from straight up, at 20° a second. How fast must the yaw change?",
        ["Under 20° a second", "About 60° a second", "Over 500° a second"],
        answer=2,
    ),
    seconds=PASS_SECONDS,
    still=3.15,
    formula="fastest {green:yaw} = ω / sin(miss)",
    code=Code(to_euler, "a = wrap_angle", "b = 2 *"),
)
def near_miss(show: Show) -> None:
    miss = show.slider("Miss the vertical by", 2, 1, 30, "°")
    scene = draw_rig(show, Vec3(*to_euler(ORDER, past_the_pole(miss, show.time))))
    scene.line([past_the_pole(miss, time).rotate(Z_AXIS * 1.8) for time in np.linspace(0, PASS_SECONDS, 25)])
    times, yaws, fastest = yaw_through_the_pass(miss)
    turned = [math.degrees(PASS_RATE * time) for time in times]
    curves = [Curve("yaw", times, yaws, "green"), Curve("the aircraft's turn", times, turned, "accent")]
    show.plot("Degrees", curves, "seconds", y_range=(0, 180), cursor=show.time)
    show.note(f"Yaw peaks at {fastest:.0f}° a second", "green")


def locking_angle(order: str) -> float:
    """A middle angle that lays the inner axle along the outer one."""
    return 0.0 if order[0] == order[2] else math.pi / 2


@lesson.step(
    "All twelve orders lock. A new order only moves the place",
    "The middle ring can always line up the other two. No three numbers name each rotation once, with no jumps.",
    question=Question(
        "Nest the rings in another order. How many of the twelve orders never lock?",
        ["None", "One", "Six"],
        answer=0,
        setting="Six orders use all three axes, like YXZ. Six come back to the first, like YXY.",
    ),
    seconds=12,
    still=2.8,
    formula="the middle angle locks at ±90°, or at 0° and 180° if an axis repeats",
    code=Code(axles, "middle =", "inner ="),
)
def other_orders(show: Show) -> None:
    turn, into = divmod(min(show.time, 11.999), 4)
    order = show.choice("order", [each.upper() for each in ORDERS], ("YZX", "XYZ", "YXY")[int(turn)])
    middle = show.slider("Middle angle", math.degrees(locking_angle(order)) - 70 * (1 - ease(into, 0, 2)), -90, 90, "°")
    angles = Vec3(-1.2, math.radians(middle), 0.6)
    names = tuple(f"{place}: {letter}" for place, letter in zip(("outer", "middle", "inner"), order, strict=True))
    scene = draw_rig(show, angles, order, names)
    scene.note = f"The outer and inner axles are {degrees_from_lock(order, angles):.0f}° apart" * show.revealed
