"""Choosing slerp's t for each frame, so that a camera swings alike on a slow machine and a fast one."""

from __future__ import annotations

import math
import random
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, number
from game.lessons.kit.geometry import arc_points
from game.lessons.kit.models import film_camera
from game.lessons.kit.scenery import seen_from
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import IDENTITY, Quat, slerp
from game.rig.view import View
from game.vec3 import UP, Z_AXIS, ZERO, Vec3

lesson = Lesson(13, "Frame rate", "A fixed t, rate × dt and a half-life, from 15 to 240 frames a second.")

Rule: TypeAlias = Callable[[float, float], float]  # from dt and a constant to slerp's t

TURN = 90.0  # degrees
GOAL = yaw_quat(math.radians(TURN))
SECONDS = 0.6  # of the game's time in a race
SNAPSHOT = 0.2  # when a race stops for a moment: a whole number of frames at 15, 60 and 240 fps
LANES: tuple[tuple[float, Ink], ...] = (4.4, "purple"), (3.2, "green"), (2.0, "blue")  # radius and colour


def fixed_t(dt: float, t: float) -> float:
    """Wrong: the same share in every frame, however long the frame is."""
    return t


def rate_times_dt(dt: float, rate: float) -> float:
    """Wrong in a long frame: it is only the tangent to the right answer at dt = 0."""
    return rate * dt


class Run(NamedTuple):
    """The camera's heading in each frame after the explorer's turn."""

    times: list[float]
    headings: list[Quat]

    def frame_at(self, time: float) -> int:
        return bisect_right(self.times, time + 1e-9) - 1


@lru_cache(maxsize=32)
def run(rule: Rule, constant: float, fps: float, uneven: bool = False, seconds: float = SECONDS) -> Run:
    times, headings, dice = [0.0], [IDENTITY], random.Random(fps)
    while times[-1] < seconds:
        dt = (dice.uniform(0.2, 1.8) if uneven else 1.0) / fps
        times.append(times[-1] + dt)
        headings.append(slerp(headings[-1], GOAL, rule(dt, constant)))
    return Run(times, headings)


def degrees_left(heading: Quat) -> float:
    """Negative once it has overshot."""
    return math.remainder(TURN - math.degrees(2 * math.atan2(heading.y, heading.w)), 360)


def track(show: Show, title: str = "") -> Scene:
    """Seen from above: the explorer has just turned, and cameras swing round from the start to the goal."""
    scene = show.scene(title, radius=2.9, target=(-1.25, 0, -1.25), yaw_degrees=225, tilt_degrees=68)
    scene.floor(-0.4, 7.0, 1.0)
    scene.explorer(GOAL, UP * -0.4)
    scene.line([Z_AXIS * -1.0, Z_AXIS * -4.8], "dim", 2.0, dashed=True)
    scene.line([GOAL.rotate(Z_AXIS * -1.0), GOAL.rotate(Z_AXIS * -5.2)], "accent", 3.5, dashed=True)
    scene.label(GOAL.rotate(Z_AXIS * -5.2), "goal", "accent", 1.15, "right")
    return scene


def runner(scene: Scene, lane: int, headings: list[Quat], label: str) -> None:
    """A camera at the last of `headings`, with a bead for each frame before."""
    radius, colour = LANES[lane]
    start, now = Z_AXIS * -radius, headings[-1]
    scene.line(arc_points(UP, start, math.radians(TURN)), "faint", 3.0)
    scene.line(arc_points(UP, start, math.radians(TURN - degrees_left(now))), colour, 3.0)
    drawn = None
    for bead in (heading.rotate(start) for heading in headings[:-1]):
        if drawn is None or math.dist(bead, drawn) > 0.1:  # closer ones would merge
            scene.dot(drawn := bead, colour, size=0.9)
    scene.solid(film_camera(), now * yaw_quat(math.pi), now.rotate(start), 0.95, colour, shadow=False)
    scene.label(start + Vec3(0.4, 0.0, 0.25), label, colour, 1.25, "left")


def race(show: Show, rule: Rule, constant: float, uneven: bool = False, lowest: float = 0.0) -> None:
    """Three machines, at a tenth of real speed, with a stop at the SNAPSHOT."""
    time = min(show.time / 10, SNAPSHOT) + max(0.0, show.time / 10 - 2 * SNAPSHOT)
    scene, curves = track(show, f"Degrees to go, {time:.2f} s after the turn" if show.revealed else ""), []
    for lane, fps in enumerate((show.slider("Slowest machine", 15, 15, 55, " fps"), 60, 240)):
        result, name = run(rule, constant, fps, uneven), f"{fps:.0f} fps"
        so_far = result.headings[: result.frame_at(time) + 1]
        runner(scene, lane, so_far, f"{name}: {number(degrees_left(so_far[-1]), 1)}°" if show.revealed else name)
        curves.append(Curve(name, result.times, [degrees_left(each) for each in result.headings], LANES[lane][1]))
    show.plot("Degrees to go", curves, "seconds", (0, SECONDS), (lowest, TURN), time)


@lesson.step(
    "With a fixed t, a faster machine has a faster camera",
    "Each bead is a frame, and each frame closes a tenth of the gap. More frames close more of it.",
    question=Question(
        "Every frame does q = slerp(q, goal, 0.1). Which camera swings fastest?",
        ["15 frames a second", "60 frames a second", "240 frames a second", "They tie"],
        answer=2,
        setting="The explorer has just turned 90°. The same code runs on three machines.",
    ),
    seconds=8,
    still=3,
    formula="gap = 90° × (1 − t){accent:^(frames)}",
    code=Code(fixed_t, "return"),
)
def fixed(show: Show) -> None:
    race(show, fixed_t, show.slider("t", 0.1, 0.02, 0.5, places=2))


@lesson.step(
    "rate × dt is close, until a frame is long",
    "At 15 fps, t is 25 / 15 and the camera overshoots. Lower the rate: the three draw together, but never agree.",
    question=Question(
        "The usual repair is t = rate × dt. With a rate of 25, what happens at 15 fps?",
        ["It overshoots and wobbles", "It lags behind", "It keeps up with the others"],
        answer=0,
        setting="dt is the length of the frame, in seconds.",
    ),
    seconds=8,
    still=0.67,
    formula="t = rate × dt",
    code=Code(rate_times_dt, "return"),
)
def proportional(show: Show) -> None:
    race(show, rate_times_dt, show.slider("Rate", 25, 2, 29, " a second"), lowest=-TURN)


@lesson.step(
    "What is left multiplies. It does not add",
    "The second frame closes a share of a smaller gap. So it is 1 − t that must be raised to the power of the time.",
    question=Question(
        "Two short frames each use t = 0.5. What t does the same in one long frame?",
        ["0.25", "0.5", "0.75", "1"],
        answer=2,
        setting="The long frame lasts as long as both of the short ones.",
    ),
    seconds=4,
    still=4,
    formula="1 − {green:long t} = (1 − {purple:short t})²",
    code=Code(half_life_fraction, "return -math.expm1"),
)
def two_frames(show: Show) -> None:
    t, scene = show.slider("t of a short frame", 0.5, 0.05, 0.7, places=2), track(show)
    matching = half_life_fraction(2.0, -1 / math.log2(1 - t))  # with time counted in short frames
    lanes = [(f"{t:.2f} twice", [t, t]), (f"{matching:.2f} once", [matching]), (f"{2 * t:.2f} once", [2 * t])]
    for lane, (name, shares) in enumerate(lanes if show.revealed else lanes[:1]):
        headings = [IDENTITY]
        for count, share in enumerate(shares, 1):
            if show.time >= 2.4 * count / len(shares):
                headings.append(slerp(headings[-1], GOAL, share))
        runner(scene, lane, headings, name)
    show.table("Share of the gap left", [["One short frame", 1 - t], ["Two", (1 - t) ** 2]], places=2)


@lesson.step(
    "With a half-life, every machine is on the same curve",
    "A slow machine shows fewer moments of the swing. While the goal holds still each is exact, even in uneven frames.",
    question=Question(
        "Now the gap halves every 0.1 s. What is left of 90° after 0.2 s, at 15 fps?",
        ["Nothing", "22.5°, as at 240 fps", "A little more than at 240 fps", "45°"],
        answer=1,
        setting="That is just three frames, against forty-eight.",
    ),
    seconds=8,
    still=3,
    formula="t = 1 − 2^(−dt / half-life)",
    code=Code(half_life_fraction, "return -math.expm1"),
)
def by_half_life(show: Show) -> None:
    race(show, half_life_fraction, show.slider("Half-life", 0.1, 0.02, 0.4, " s", 2), show.toggle("Uneven frames"))


RULES: dict[str, tuple[Rule, float, str]] = {  # each is tuned to look the same at 60 fps
    "fixed t": (fixed_t, 0.1, "t = 0.1"),
    "rate × dt": (rate_times_dt, 6.0, "t = 6 × dt"),
    "half-life": (half_life_fraction, -1 / 60 / math.log2(0.9), "t = 1 − 2^(−dt / 0.11)"),
}


@lesson.step(
    "What the two players see",
    "All three rules were tuned to look the same at 60 fps. Only the half-life gives both players the same game.",
    seconds=9,
    still=0.9,
)
def as_played(show: Show) -> None:
    turn, into = divmod(min(show.time, 8.999), 3)
    rule, constant, show.formula = RULES[show.choice("rule", list(RULES), list(RULES)[int(turn)])]
    time, curves = max(0.0, into - 0.7), []
    show.code = Code(rule, "return -math" if rule is half_life_fraction else "return")
    for lane, fps in (0, show.slider("Slow machine", 15, 15, 240, " fps")), (2, 240):
        result, colour = run(rule, constant, fps, seconds=2.4), LANES[lane][1]
        heading = result.headings[result.frame_at(time)]
        q = heading * yaw_quat(math.pi) * pitch_quat(math.radians(-12))
        scene = seen_from(show, View(UP * 1.85 + q.rotate(Z_AXIS) * 3.2, q, math.radians(60)), f"{fps:.0f} fps", colour)
        scene.explorer(GOAL if time else IDENTITY)
        scene.note = f"{degrees_left(heading):.0f}° to go"
        count = result.frame_at(1.0) + 1
        curves.append(Curve(scene.title, result.times[:count], [*map(degrees_left, result.headings[:count])], colour))
    show.plot("Degrees to go", curves, "seconds", (0, 1), (0, TURN), min(time, 1.0))


def careless_rotate(q: Quat, v: Vec3) -> Vec3:
    """Wrong, though some tutorials have it. Only q needs to be of unit length."""
    return q.rotate(v.normalised())


def flown(rotate: Callable[[Quat, Vec3], Vec3], fps: float, time: float, speed: float = 6.0) -> list[Vec3]:
    """Where a camera is in each frame, as it flies forward at `speed` metres a second."""
    path = [ZERO]
    for _ in range(int(time * fps + 1e-9)):
        path.append(path[-1] + rotate(yaw_quat(-math.pi / 2), Z_AXIS * (-speed / fps)))
    return path


@lesson.step(
    "Normalise v, and dt is thrown away",
    "The length of v was speed × dt. Without it the camera moves a metre a frame, however long the frame is.",
    question=Question(
        "A camera's step is v = forward × 6 m/s × dt. How fast is it at 60 fps?",
        ["It doesn't move", "1 m/s", "6 m/s", "60 m/s"],
        answer=3,
        setting="Its function for q v q⁻¹ comes from a tutorial, and normalises v first.",
    ),
    seconds=5,
    still=5,
    formula="position ← position + q v q⁻¹",
    code=Code(careless_rotate, "normalised"),
)
def lost_length(show: Show) -> None:
    time, rates = 0.2 * show.progress, (show.slider("Slow machine", 15, 15, 55, " fps"), 60.0)
    scene = show.scene(f"After {time:.2f} s", radius=5.4, target=(5.6, 0, -0.3), yaw_degrees=0, tilt_degrees=72)
    scene.floor(-0.5, 11.0, 1.0, Vec3(6.0, 0.0, 0.0))
    lanes = [(rotate, fps) for rotate in (careless_rotate, Quat.rotate) for fps in rates]
    for lane, (rotate, fps) in enumerate(lanes):
        is_careless, start = rotate is careless_rotate, Z_AXIS * (2.5 * lane - 3.5)
        colour: Ink = "purple" if is_careless else "blue"
        path = [start + each for each in flown(rotate, fps, time)]
        scene.line(path, colour)
        for bead in path[:-1]:
            scene.dot(bead, colour, size=0.8)
        scene.solid(film_camera(), yaw_quat(-math.pi / 2), path[-1], 1.1, colour)
        speed = flown(rotate, fps, 1 / fps)[-1].length() * fps
        name = f"{'v normalised' if is_careless else 'v kept'}, {fps:.0f} fps"
        scene.label(start - (0.5, 0, 1.0), f"{name}: {speed:.0f} m/s" if show.revealed else name, colour, 1.15, "right")
