"""Choosing slerp's t for each frame, so that a camera moves in the same way on a slow machine and on a fast one."""

from __future__ import annotations

import math
import random
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from game.lessons.kit import Code, CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, number
from game.lessons.kit.geometry import arc_points
from game.lessons.kit.models import film_camera
from game.lessons.kit.scenery import seen_from
from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import IDENTITY, Quat, slerp
from game.rig.view import View
from game.vec3 import UP, Z_AXIS, ZERO, Vec3

lesson = Lesson(13, "Frame rate", "A fixed t, rate × dt and a half-life, from 15 to 240 frames per second.")

# A rule takes a frame's length in seconds and a constant, and returns the t for that frame's slerp.
Rule: TypeAlias = Callable[[float, float], float]

GOAL_DEGREES = 90.0  # how far the character has rotated, and so how far the camera must follow
GOAL = yaw_quat(math.radians(GOAL_DEGREES))
RACE_SECONDS = 0.6  # of game time
SLOW_MOTION = 10  # seconds of the lesson for each second of game time
PAUSE_AT = 0.2  # seconds of game time: a whole number of frames at 15, 60 and 240 fps
PAUSE_LENGTH = 0.2  # also in game time
ROUNDING_MARGIN = 1e-9  # a frame still counts as finished if rounding puts its end this much too late
DOT_SPACING = 0.1  # metres: closer dots would merge
LOOKING_ALONG_X = yaw_quat(-math.pi / 2)  # the orientation of the flying cameras


class Lane(NamedTuple):
    """The circle along which one camera moves around the character."""

    radius: float
    colour: Ink


OUTER_LANE = Lane(4.4, "purple")
MIDDLE_LANE = Lane(3.2, "green")
INNER_LANE = Lane(2.0, "blue")
LANES = OUTER_LANE, MIDDLE_LANE, INNER_LANE


def fixed_t(dt: float, t: float) -> float:
    """Wrong: every frame closes the same fraction of the gap, however long the frame is."""
    return t


def rate_times_dt(dt: float, rate: float) -> float:
    """Wrong in a long frame: this is only the tangent to the correct curve at dt = 0."""
    return rate * dt


class Run(NamedTuple):
    """The camera's heading in each frame after the character has rotated."""

    times: list[float]  # in seconds
    headings: list[Quat]

    def frame_at(self, time: float) -> int:
        """Return the index of the frame that is on the screen at `time`."""
        return bisect_right(self.times, time + ROUNDING_MARGIN) - 1


@lru_cache(maxsize=32)
def simulate(rule: Rule, constant: float, fps: float, uneven: bool = False, seconds: float = RACE_SECONDS) -> Run:
    """Slerp a camera toward GOAL once in each frame. If `uneven`, the frames have random lengths that average 1/fps."""
    generator = random.Random(fps)
    times = [0.0]
    headings = [IDENTITY]
    while times[-1] < seconds:
        relative_length = generator.uniform(0.2, 1.8) if uneven else 1.0
        dt = relative_length / fps
        times.append(times[-1] + dt)
        headings.append(slerp(headings[-1], GOAL, rule(dt, constant)))
    return Run(times, headings)


def remaining_degrees(heading: Quat) -> float:
    """Return the angle from a rotation about y to GOAL. It is negative if the camera has overshot."""
    yaw_degrees = math.degrees(2 * math.atan2(heading.y, heading.w))
    return math.remainder(GOAL_DEGREES - yaw_degrees, 360)


def race_scene(show: Show, title: str = "") -> Scene:
    """Add a viewport of the character from above, with lines where the cameras start and finish."""
    scene = show.scene(title, radius=3.4, target=(-1.25, 0, -1.25), yaw_degrees=225, tilt_degrees=68)
    scene.floor(-0.4, radius=7.0, spacing=1.0)
    scene.explorer(GOAL, at=UP * -0.4)
    behind_at_start = -Z_AXIS
    behind_at_goal = GOAL.rotate(-Z_AXIS)
    scene.line([behind_at_start, behind_at_start * 4.8], "dim", width=2.0, dashed=True)
    scene.line([behind_at_goal, behind_at_goal * 5.2], "accent", width=3.5, dashed=True)
    scene.label(behind_at_goal * 5.2, "goal", "accent", size=1.15, side="right")
    return scene


def draw_camera(scene: Scene, lane: Lane, headings: list[Quat], label: str) -> None:
    """Draw a camera at the last of `headings`, and a dot for each earlier frame."""
    start = Z_AXIS * -lane.radius
    heading = headings[-1]
    degrees_done = GOAL_DEGREES - remaining_degrees(heading)
    scene.line(arc_points(UP, start, math.radians(GOAL_DEGREES)), "faint", width=3.0)
    scene.line(arc_points(UP, start, math.radians(degrees_done)), lane.colour, width=3.0)

    last_dot = None
    for earlier in headings[:-1]:
        position = earlier.rotate(start)
        if last_dot is None or math.dist(position, last_dot) > DOT_SPACING:
            scene.dot(position, lane.colour, size=0.9)
            last_dot = position

    orientation = heading * yaw_quat(math.pi)  # a camera looks along its own -z
    scene.solid(film_camera(), orientation, at=heading.rotate(start), scale=0.95, colour=lane.colour, shadow=False)
    scene.label(start + Vec3(0.4, 0.0, 0.25), label, lane.colour, size=1.25, side="left")


def game_time(lesson_time: float) -> float:
    """Convert the step's time to game time, which runs in slow motion and stops for a while at PAUSE_AT."""
    slowed = lesson_time / SLOW_MOTION
    if slowed < PAUSE_AT:
        return slowed
    return max(PAUSE_AT, slowed - PAUSE_LENGTH)


def race(show: Show, rule: Rule, constant: float, uneven: bool = False, plot_minimum: float = 0.0) -> None:
    """Run one rule at three frame rates. Draw the three cameras, and plot their remaining angles."""
    time = game_time(show.time)
    scene = race_scene(show, f"The remaining angle after {time:.2f} s" if show.revealed else "")
    frame_rates = show.slider("Slowest machine", 15, 15, 55, " fps"), 60, 240
    curves = []
    for lane, fps in zip(LANES, frame_rates, strict=True):
        run = simulate(rule, constant, fps, uneven)
        remaining = [remaining_degrees(heading) for heading in run.headings]
        frame = run.frame_at(time)
        name = f"{fps:.0f} fps"
        label = f"{name}: {number(remaining[frame], 1)}°" if show.revealed else name
        draw_camera(scene, lane, run.headings[: frame + 1], label)
        curves.append(Curve(name, run.times, remaining, lane.colour))
    y_range = plot_minimum, GOAL_DEGREES
    show.plot("Remaining angle, in degrees", curves, "seconds", x_range=(0, RACE_SECONDS), y_range=y_range, cursor=time)


@lesson.step(
    "With a fixed t, a faster computer has a faster camera",
    "Each dot is a frame, and each frame removes a tenth of the remaining angle. More frames remove more of it.",
    question=Question(
        "Every frame does q ← slerp(q, goal, 0.1). Which camera reaches its goal first?",
        ["At 15 fps", "At 60 fps", "At 240 fps", "All together"],
        answer=2,
        setting="The same code runs at three frame rates, in frames per second (fps). "
        "One frame lasts dt = 1 / fps seconds.",
        introduces=["time step"],
    ),
    seconds=8,
    still=3,
    formula="remaining angle = 90° × (1 − t){accent:^(frames)}",
    code=CodeOnRequest(fixed_t, "return"),
    needs=["quaternion", "slerp", "follow camera"],
)
def fixed(show: Show) -> None:
    """Race three cameras that use the same t in every frame."""
    t = show.slider("t", 0.1, 0.02, 0.5, places=2)
    race(show, fixed_t, t)


@lesson.step(
    "t = rate × dt works only for short frames",
    "At 15 fps, t is 25 / 15, so the camera passes its goal. "
    "With a lower rate the three cameras are closer, but they never agree.",
    question=Question(
        "A common fix is t = rate × dt. With a rate of 25, what happens at 15 fps?",
        ["It passes the goal and returns", "It is too slow", "It matches the others"],
        answer=0,
        setting="dt is the length of the frame, in seconds.",
    ),
    seconds=8,
    still=0.67,
    formula="t = rate × dt",
    code=CodeOnRequest(rate_times_dt, "return"),
    needs=["follow camera", "time step"],
)
def proportional(show: Show) -> None:
    """Race three cameras whose t is proportional to the length of the frame."""
    rate = show.slider("Rate", 25, 2, 29, " per second")
    race(show, rate_times_dt, rate, plot_minimum=-GOAL_DEGREES)


def half_life_in_frames(t: float) -> float:
    """Return how many frames it takes to halve the gap, if each closes the fraction `t` of it."""
    return -1 / math.log2(1 - t)


@lesson.step(
    "The fractions that remain are multiplied, not added",
    "The second frame removes a fraction of a smaller angle. So it is 1 − t that is raised to a power of the time.",
    question=Question(
        "Two short frames each use t = 0.5. Which t has the same effect in one long frame?",
        ["0.25", "0.5", "0.75", "1"],
        answer=2,
        setting="The long frame lasts as long as both of the short ones.",
    ),
    seconds=4,
    still=4,
    formula="1 − {green:long t} = (1 − {purple:short t})²",
    code=CodeOnRequest(half_life_fraction, "return -math.expm1"),
    needs=["follow camera"],
)
def two_frames(show: Show) -> None:
    """Compare two short frames with one long frame, whose t is either correct or simply doubled."""
    t = show.slider("t of a short frame", 0.5, 0.05, 0.7, places=2)
    long_t = half_life_fraction(2.0, half_life_in_frames(t))
    cameras = [(OUTER_LANE, f"{t:.2f} twice", [t, t])]
    if show.revealed:
        cameras.append((MIDDLE_LANE, f"{long_t:.2f} once", [long_t]))
        cameras.append((INNER_LANE, f"{2 * t:.2f} once", [2 * t]))

    scene = race_scene(show)
    long_frame_seconds = 2.4
    for lane, label, fractions in cameras:
        headings = [IDENTITY]
        for count, fraction in enumerate(fractions, start=1):
            frame_end = long_frame_seconds * count / len(fractions)
            if show.time >= frame_end:
                headings.append(slerp(headings[-1], GOAL, fraction))
        draw_camera(scene, lane, headings, label)
    show.table("Fraction that remains", [["One short frame", 1 - t], ["Two", (1 - t) ** 2]], places=2)


@lesson.step(
    "With a half-life, every frame rate gives the same curve",
    "A slow computer shows fewer points of the curve. "
    "While the goal stays still, each point is exact, even if the frames are uneven.",
    question=Question(
        "The half-life is 0.1 s. How much of 90° remains after 0.2 s, at 15 fps?",
        ["0°", "22.5°, as at 240 fps", "A little more than at 240 fps", "45°"],
        answer=1,
        setting="That is 3 frames at 15 fps, and 48 frames at 240 fps.",
    ),
    seconds=8,
    still=3,
    formula="t = 1 − 2^(−dt / half-life)",
    code=CodeOnRequest(half_life_fraction, "return -math.expm1"),
    needs=["follow camera", "time step", "half-life"],
)
def by_half_life(show: Show) -> None:
    """Race three cameras that get t from a half-life."""
    half_life = show.slider("Half-life", 0.1, 0.02, 0.4, " s", places=2)
    race(show, half_life_fraction, half_life, uneven=show.toggle("Uneven frames"))


class TunedRule(NamedTuple):
    """A rule, with the constant that makes its t equal to 0.1 at 60 fps."""

    rule: Rule
    constant: float
    formula: str
    mark: str  # identifies the line of the rule's source to highlight


RULES = {
    "fixed t": TunedRule(fixed_t, 0.1, "t = 0.1", "return"),
    "rate × dt": TunedRule(rate_times_dt, 6.0, "t = 6 × dt", "return"),
    "half-life": TunedRule(half_life_fraction, half_life_in_frames(0.1) / 60, "t = 1 − 2^(−dt / 0.11)", "return -math"),
}


def view_from_behind(heading: Quat) -> View:
    """Return the view of a camera that looks along `heading`, from behind the character and a little above."""
    orientation = heading * yaw_quat(math.pi) * pitch_quat(math.radians(-12))
    position = UP * 1.85 + orientation.rotate(Z_AXIS) * 3.2
    return View(position, orientation, math.radians(60))


@lesson.step(
    "What the two players see",
    "All three rules were tuned to look the same at 60 fps. Only the half-life gives both players the same game.",
    seconds=9,
    still=0.9,
    needs=["time step", "half-life"],
)
def as_played(show: Show) -> None:
    """Play each rule at full speed, as it is seen on a slow machine and on a fast one."""
    names = list(RULES)
    seconds_each = 3
    index = min(int(show.time / seconds_each), len(names) - 1)
    time_in_example = show.time - index * seconds_each
    time = max(0.0, time_in_example - 0.7)  # the character waits before rotating
    tuned = RULES[show.choice("rule", names, names[index])]
    show.formula = tuned.formula
    show.code = CodeOnRequest(tuned.rule, tuned.mark)

    slow_fps = show.slider("Slow machine", 15, 15, 240, " fps")
    plotted_seconds = 1.0
    curves = []
    for fps, colour in ((slow_fps, OUTER_LANE.colour), (240, INNER_LANE.colour)):
        run = simulate(tuned.rule, tuned.constant, fps, seconds=2.4)
        heading = run.headings[run.frame_at(time)]
        scene = seen_from(show, view_from_behind(heading), f"{fps:.0f} fps", colour)
        scene.explorer(GOAL if time > 0 else IDENTITY)
        scene.note = f"{remaining_degrees(heading):.0f}° remaining"

        count = run.frame_at(plotted_seconds) + 1
        remaining = [remaining_degrees(each) for each in run.headings[:count]]
        curves.append(Curve(scene.title, run.times[:count], remaining, colour))
    show.plot(
        "Remaining angle, in degrees",
        curves,
        "seconds",
        x_range=(0, plotted_seconds),
        y_range=(0, GOAL_DEGREES),
        cursor=min(time, plotted_seconds),
    )


def careless_rotate(q: Quat, v: Vec3) -> Vec3:
    """Wrong, although some tutorials do this: only q needs to have unit length."""
    return q.rotate(v.normalised())


def flight_path(rotate: Callable[[Quat, Vec3], Vec3], fps: float, seconds: float, speed: float = 6.0) -> list[Vec3]:
    """Return a camera's position in each frame, as it tries to fly along x at `speed` metres a second."""
    forward_step = Z_AXIS * (-speed / fps)  # in the camera's own axes
    path = [ZERO]
    for _ in range(int(seconds * fps + ROUNDING_MARGIN)):
        path.append(path[-1] + rotate(LOOKING_ALONG_X, forward_step))
    return path


@lesson.step(
    "Normalising v loses dt",
    "The length of v was speed × dt. "
    "After normalising, the camera moves one metre in every frame, however long the frame is.",
    question=Question(
        "A camera's step is v = forward × 6 m/s × dt. How fast is it at 60 fps?",
        ["It does not move", "1 m/s", "6 m/s", "60 m/s"],
        answer=3,
        setting="Its function for q v q⁻¹ comes from a tutorial, and normalises v first.",
    ),
    seconds=5,
    still=5,
    formula="position ← position + q v q⁻¹",
    code=Code(careless_rotate, "normalised"),
    needs=["quaternion", "inverse", "sandwich product", "time step"],
)
def lost_length(show: Show) -> None:
    """Fly four cameras: with and without the faulty rotation, at two frame rates."""
    time = 0.2 * show.progress
    frame_rates = show.slider("Slow machine", 15, 15, 55, " fps"), 60.0
    scene = show.scene(f"After {time:.2f} s", radius=5.4, target=(5.6, 0, -0.3), yaw_degrees=0, tilt_degrees=72)
    scene.floor(-0.5, radius=11.0, spacing=1.0, centre=Vec3(6.0, 0.0, 0.0))
    methods: list[tuple[str, Ink, Callable[[Quat, Vec3], Vec3]]] = [
        ("v normalised", "purple", careless_rotate),
        ("v kept", "blue", Quat.rotate),
    ]

    start = Z_AXIS * -3.5
    for name, colour, rotate in methods:
        for fps in frame_rates:
            path = [start + position for position in flight_path(rotate, fps, time)]
            scene.line(path, colour)
            for position in path[:-1]:
                scene.dot(position, colour, size=0.8)
            scene.solid(film_camera(), LOOKING_ALONG_X, at=path[-1], scale=1.1, colour=colour)

            label = f"{name}, {fps:.0f} fps"
            if show.revealed:
                metres_per_frame = flight_path(rotate, fps, 1 / fps)[-1].length()
                label += f": {metres_per_frame * fps:.0f} m/s"
            scene.label(start - Vec3(0.5, 0.0, 1.0), label, colour, size=1.15, side="right")
            start += Z_AXIS * 2.5
