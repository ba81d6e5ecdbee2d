"""The game's own camera, away from the temple. The character rotates at once, and the camera slerps to follow."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.camera import FollowCamera
from game.lessons.kit import Code, CodeOnRequest, Curve, Ink, Lesson, Question, Show, ease, number
from game.lessons.kit.geometry import arc_points
from game.lessons.kit.open_ground import (
    AT_REST,
    DISTANCE,
    HEIGHT,
    PIVOT,
    TILT_DEGREES,
    Runner,
    YawChange,
    draw_goal,
    draw_remaining_angle,
    follow,
    from_above,
    heading_degrees,
    new_camera,
    player_view,
    sample_views,
    view_at,
)
from game.lessons.kit.scenery import seen_from, spirit_level
from game.maths.damping import half_life_fraction
from game.maths.directions import look_rotation, pitch_quat, roll_of, yaw_quat
from game.pose import Pose
from game.quat import IDENTITY, Quat, slerp
from game.rig.view import View
from game.settings import CameraSettings
from game.vec3 import UP, X_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(1, "The follow camera", "The game's own camera, taken apart: what rotates, where it is, and how fast.")

Floats32: TypeAlias = NDArray[np.float32]

FPS = 60
ROTATE_AT = 0.6  # seconds into a step, when the character first rotates
INSTANT = 1e-9  # seconds: this long after a change of yaw, the character has rotated and a slerped camera has not
ZIGZAG = YawChange(ROTATE_AT, 90.0), YawChange(2.6, -30.0), YawChange(4.6, 0.0)
START_TILT = pitch_quat(math.radians(-10))  # in the step about the horizon
SWING = CodeOnRequest(FollowCamera.slerp_toward, "self.heading = slerp")


def draw_resting_camera(show: Show, label: str, label_size: float = 1.0) -> None:
    """Add two viewports of a camera at rest behind the character, to go with a question."""
    view = view_at(changes=(), half_life=0.0, time=0.0)
    player_view(show, view, AT_REST)
    scene = from_above(show, view, AT_REST)
    scene.label(view.position - X_AXIS * 0.3, label, "blue", size=label_size, side="right")


@lesson.step(
    "The character rotates at once, and the camera follows",
    "The character obeys the key in the same frame, while the picture changes smoothly. "
    "With a rigid camera, the whole picture jumps.",
    question=Question(
        "The player presses a key to face 90° to the left. What should rotate smoothly?",
        ["The character", "The camera", "Both", "Neither"],
        answer=1,
        setting="The controls should feel instant, and the player must not become lost.",
    ),
    seconds=6,
    still=0.85,
    formula="{blue:q} ← slerp({blue:q}, {orange:goal}, t)",
    code=SWING,
    introduces=["follow camera"],
    needs=["quaternion", "slerp", "half-life"],
)
def rigid_or_slerped(show: Show) -> None:
    """Follow the same rotations with a rigid camera and with a slerped one."""
    if not show.revealed:
        draw_resting_camera(show, "camera")
        return

    cameras: list[tuple[str, Ink, float]] = [
        ("rigid", "purple", 0.0),
        ("slerped", "blue", show.slider("Half-life", 0.3, 0.05, 1.0, " s", places=2)),
    ]
    curves = []
    for name, colour, half_life in cameras:
        pose, view = follow(ZIGZAG, half_life, show.time)
        scene = player_view(show, view, pose, f"A {name} camera", colour)
        after_one_frame = view_at(ZIGZAG, half_life, ROTATE_AT + 1 / FPS)
        scene.note = f"Rotates {heading_degrees(after_one_frame):.0f}° in the first frame"
        times, views = sample_views(ZIGZAG, half_life, seconds=6.0)
        curves.append(Curve(name, times, [heading_degrees(sample) for sample in views], colour))
    show.plot("The camera's heading, in degrees", curves, "seconds", y_range=(-90, 90), cursor=show.time)


@lesson.step(
    "One quaternion both aims the camera and positions it",
    "The {accent:pivot} is a point just above the character's head. "
    "The camera is at the distance {blue:d} behind it, along the camera's local z axis.",
    question=Question(
        "Tilt the camera to look further down. What happens to its position?",
        ["Nothing", "It rises", "It sinks", "It backs away"],
        answer=1,
        setting="The camera must keep looking at the pivot, from the same distance d.",
    ),
    seconds=6,
    still=1.8,
    formula="{blue:position} = {accent:pivot} + q (0, 0, {blue:d}) q⁻¹",
    code=CodeOnRequest(FollowCamera.ideal_view, "position = pivot"),
    needs=["quaternion", "inverse", "local axes"],
)
def from_the_side(show: Show) -> None:
    """Show how the tilt, the distance and the pivot's height decide where the camera is."""
    min_tilt = -20
    max_tilt = 70
    animated = TILT_DEGREES + 33 * (ease(show.time, 0.3, 2.5) - ease(show.time, 3.5, 6))
    tilt = show.slider("Tilt θ", animated, min_tilt, max_tilt, "°")
    distance = show.slider("Distance d", DISTANCE, 1.5, 4, " m", places=1)
    height = show.slider("Height", HEIGHT, 1.5, 2.5, " m", places=2)
    view = new_camera(0.0, distance, height, tilt).update(AT_REST, 0.0)
    pivot = UP * height
    level_arm = Z_AXIS * -distance  # from the pivot to a camera with no tilt

    scene = show.scene("From the side", radius=2.75, target=(0, 2.4, -1.6), yaw_degrees=-90, tilt_degrees=6)
    scene.floor(0.0, radius=5.0, spacing=1.0)
    scene.explorer()
    scene.camera(view, "blue", reach=0.0, scale=0.9)
    scene.dot(pivot, "accent", "pivot", size=1.2)
    scene.line([pivot, view.position], "blue", width=4.0)
    scene.label(pivot.lerp(view.position, 0.45), "d", "blue", size=1.3, side="above")
    scene.line([pivot, pivot + level_arm], "dim", width=2.0, dashed=True)
    scene.arc(X_AXIS, level_arm * 0.7, math.radians(tilt), "green", at=pivot)
    scene.label(pivot + level_arm * 0.6, f"θ = {number(tilt, 0)}°", "green", size=1.1, side="below")
    if show.revealed:
        lowest_arm = pitch_quat(math.radians(min_tilt)).rotate(level_arm)
        every_arm = arc_points(X_AXIS, lowest_arm, math.radians(max_tilt - min_tilt))
        scene.line(every_arm + np.array(pivot), "dim", width=2.0)
    player_view(show, view, AT_REST)


@lesson.step(
    "In each half-life, the remaining angle halves",
    "Every frame slerps a fraction of the way to the {accent:goal}, so the camera starts quickly and stops gently.",
    question=Question(
        "The remaining angle falls from 120° to 60° in 0.5 s. What is it after 1 s?",
        ["0°", "15°", "30°", "45°"],
        answer=2,
        setting="In each frame, the camera slerps toward its goal, which is behind the character.",
    ),
    seconds=4,
    still=ROTATE_AT + 1.001,
    formula="{blue:q} ← slerp({blue:q}, {accent:goal}, t)",
    code=SWING,
    introduces=["half-life"],
    needs=["quaternion", "slerp", "follow camera"],
)
def halving(show: Show) -> None:
    """Leave a copy of the camera behind at each half-life of one swing."""
    degrees = show.slider("Rotation", 120, 10, 179, "°")
    half_life = show.slider("Half-life", 0.5, 0.1, 1.0, " s", places=2)
    changes = (YawChange(0.0, degrees),)
    elapsed = max(INSTANT, show.time - ROTATE_AT)
    pose, view = follow(changes, half_life, elapsed)
    goal = view_at(changes, 0.0, elapsed)  # a camera with no half-life is always at the goal
    remaining = view.orientation.angle_to(goal.orientation)

    scene = from_above(show, view, pose, title="", swing_degrees=degrees, radius=2.8)
    draw_remaining_angle(scene, view, pose, remaining)
    draw_goal(scene, goal)
    label = f"{elapsed:.1f} s: {math.degrees(remaining):.0f}°"
    scene.label(view.position - view.forward * 0.4, label, "blue", size=1.3)
    copies = min(3, int(elapsed / half_life + 0.7))  # each appears once the camera has moved clear of it
    for index in range(copies):
        time = index * half_life
        earlier = view_at(changes, half_life, time + INSTANT)
        scene.camera(earlier, "dim", reach=0.0, opacity=0.45, scale=1.1)
        scene.line([earlier.position, PIVOT], "dim", width=2.0, dashed=True)
        label = f"{time:g} s: {degrees - heading_degrees(earlier):.0f}°"
        scene.label(earlier.position - earlier.forward * 0.4, label, "dim", size=1.1)

    times, views = sample_views(changes, half_life, seconds=3.4)
    curve = Curve("", times[1:], [degrees - heading_degrees(sample) for sample in views[1:]], "blue")
    show.plot(
        "Remaining angle, in degrees",
        [curve],
        "seconds",
        x_range=(0, 3),
        y_range=(0, degrees),
        cursor=min(elapsed, 3.0),
    )


def lerp_position(position: Vec3, goal: Vec3, t: float) -> View:
    """Follow with no slerp: move the camera in a straight line toward its goal, and aim it at the pivot."""
    position = position.lerp(goal, t)
    return View(position, look_rotation(PIVOT - position), math.radians(60))


@lesson.step(
    "Lerp moves in a straight line, and slerp in an arc",
    "The straight line passes over the character's head, where the view rotates suddenly. "
    "On the arc, the camera keeps its distance.",
    question=Question(
        "Lerp the camera's position instead. What does it do in a 160° rotation?",
        ["It nearly hits the character", "It moves further away", "It looks the same"],
        answer=0,
        setting="Both cameras keep looking at the pivot, and both finish behind the character.",
    ),
    seconds=5,
    still=ROTATE_AT + 0.9,
    formula="{purple:position ← lerp(position, goal, t)}\n{blue:q ← slerp(q, goal, t)}",
    code=CodeOnRequest(lerp_position, "position.lerp"),
    needs=["orientation", "lerp", "quaternion", "slerp", "follow camera"],
)
def lerp_or_slerp(show: Show) -> None:
    """Compare lerping the camera's position with slerping its orientation."""
    degrees = show.slider("Rotation", 160, 10, 179, "°")
    looks_through = show.toggle("Look through the cameras")
    changes = (YawChange(0.0, degrees),)
    half_life = 0.8
    elapsed = max(INSTANT, show.time - ROTATE_AT)
    pose, slerped = follow(changes, half_life, elapsed)
    goal = view_at(changes, 0.0, elapsed)
    times, slerped_path = sample_views(changes, half_life, seconds=4.4)

    def lerped_at(time: float) -> View:
        return lerp_position(slerped_path[0].position, goal.position, half_life_fraction(time, half_life))

    cameras: list[tuple[str, str, Ink, View, list[View]]] = [
        ("lerp", "position", "purple", lerped_at(elapsed), [lerped_at(time) for time in times]),
        ("slerp", "orientation", "blue", slerped, slerped_path),
    ]
    curves = []
    for name, quantity, colour, view, path in cameras:
        curves.append(Curve(name, times, [math.dist(sample.position, PIVOT) for sample in path], colour))
        if looks_through:
            player_view(show, view, pose, name, colour)
            continue
        scene = from_above(show, view, pose, f"{name} the {quantity}", colour, swing_degrees=degrees)
        draw_goal(scene, goal)
        passed = [sample.position for time, sample in zip(times, path, strict=True) if time < elapsed]
        scene.line([*passed, view.position], colour, width=5.0)
        if show.revealed:
            scene.note = f"{math.dist(view.position, PIVOT):.1f} m from the pivot"
    show.plot("Metres from the pivot", curves, "seconds", x_range=(0, 4), y_range=(0, 4), cursor=min(elapsed, 4.0))


def one_slerp(yaw: float, pitch: float, t: float) -> Quat:
    """Slerp from START_TILT to a `yaw` and a `pitch` in radians, as one orientation."""
    return slerp(START_TILT, yaw_quat(yaw) * pitch_quat(pitch), t)


def two_slerps(yaw: float, pitch: float, t: float) -> Quat:
    """Go between the same orientations as `one_slerp`, but slerp heading and tilt separately, as the game does."""
    heading = slerp(IDENTITY, yaw_quat(yaw), t)
    tilt = slerp(START_TILT, pitch_quat(pitch), t)
    return heading * tilt


def draw_horizon(show: Show, q: Quat, pose: Pose, title: str, colour: Ink) -> None:
    """Add a wide-angle viewport from a camera with the orientation `q`, with a note of its roll."""
    view = View(PIVOT + q.rotate(Z_AXIS) * 2.4, q, math.radians(100))
    scene = player_view(show, view, pose, title, colour)
    roll_degrees = spirit_level(scene, view)
    scene.note = f"Rolled {abs(roll_degrees):.0f}°"


@lesson.step(
    "One slerp between two different tilts rolls the horizon",
    "The axis of the shortest rotation is vertical only if both ends have the same tilt: try 10°. "
    "So the game slerps the heading and the tilt separately, and multiplies the results.",
    question=Question(
        "Slerp from one level view to another. Does the horizon stay level?",
        ["Yes, always", "It rolls by a degree or two", "It rolls by about 20°"],
        answer=2,
        setting="The camera's heading changes by 170°, while its tilt changes from 10° down to 50° down.",
    ),
    seconds=6,
    still=3,
    formula="q = slerp(headings)  slerp(tilts)",
    code=CodeOnRequest(FollowCamera.slerp_toward, "= slerp("),
    needs=["quaternion", "slerp"],
)
def rolling_horizon(show: Show) -> None:
    """Change heading and tilt together, by one slerp and by two, and plot the roll of each."""
    yaw = math.radians(show.slider("Rotation", 170, 0, 179, "°"))
    pitch = -math.radians(show.slider("Tilt, from 10° to", 50, 0, 80, "°"))
    pose = Pose(ZERO, yaw + math.pi)  # the character faces +z, and a camera looks along -z
    if not show.revealed:
        draw_horizon(show, one_slerp(yaw, pitch, 0.0), pose, "The start", "purple")
        draw_horizon(show, two_slerps(yaw, pitch, 1.0), pose, "The end", "blue")

    methods: list[tuple[str, Ink, Callable[[float, float, float], Quat]]] = [
        ("one slerp", "purple", one_slerp),
        ("two slerps", "blue", two_slerps),
    ]
    ts = [index / 30 for index in range(31)]
    curves = []
    for name, colour, interpolate in methods:
        if show.revealed:
            draw_horizon(show, interpolate(yaw, pitch, show.progress), pose, name, colour)
        rolls = [abs(math.degrees(roll_of(interpolate(yaw, pitch, t)))) for t in ts]
        curves.append(Curve(name, ts, rolls, colour))
    show.plot("Roll, in degrees", curves, "t", y_range=(0, 40), cursor=show.progress)


def equation_9(a: Floats32, b: Floats32, t: float) -> Floats32:
    """Slerp as the article prints it, in the 32-bit floats that most engines use. It returns NaN if a equals b."""
    arc = np.arccos(min(np.float32(1), (a * b).sum()))
    q: Floats32 = (a * np.sin((1 - t) * arc) + b * np.sin(t * arc)) / np.sin(arc)
    return q


@lru_cache(maxsize=4)
def unguarded_swing(half_life: float) -> list[Floats32]:
    """Return a heading for each frame of five seconds, as `equation_9` takes it from a quarter turn to the identity."""
    goal = np.array(IDENTITY, np.float32)
    headings = [np.array(yaw_quat(-math.pi / 2), np.float32)]
    t = half_life_fraction(1 / FPS, half_life)
    with np.errstate(invalid="ignore"):  # the step is about 0 / 0, so numpy need not warn of it
        for _ in range(5 * FPS):
            heading = equation_9(headings[-1], goal, t)
            headings.append(heading / np.linalg.norm(heading))
    return headings


def draw_progress(show: Show, view: View, pose: Pose, title: str, colour: Ink) -> None:
    """Add a viewport of what the camera sees, with a note of the remaining angle."""
    scene = player_view(show, view, pose, title, colour)
    scene.note = f"{abs(math.degrees(pose.yaw) - heading_degrees(view)):.3f}° remaining"


@lesson.step(
    "A camera at rest divides zero by zero",
    "Python raises ZeroDivisionError. numpy and C give NaN, or “not a number”, which spoils every later frame. "
    "So slerp must test for close ends.",
    question=Question(
        "The camera reaches its goal, so a = b. What does the formula for slerp give?",
        ["a", "The identity", "Zero", "0 / 0"],
        answer=3,
        setting="slerp(a, b, t) = ( a sin((1 − t) Ω) + b sin(t Ω) ) / sin Ω,  where cos Ω = a · b.",
    ),
    seconds=5,
    still=4.5,
    formula="( a sin((1 − t) Ω) + b sin(t Ω) ) / {red:sin Ω}",
    code=Code(slerp, "TINY_ARC", "its own chord"),
    introduces=["close ends"],
    needs=["identity", "arc", "slerp", "slerp formula", "half-life"],
)
def at_rest(show: Show) -> None:
    """Let a camera catch up by the printed formula, which ends in 0 / 0, and by the game's slerp."""
    if not show.revealed:
        draw_resting_camera(show, "a = b", label_size=1.3)
        return

    half_life = show.slider("Half-life", 0.25, 0.05, 0.35, " s", places=2)
    pose, view = follow((YawChange(0.0, 90.0),), half_life, show.time + INSTANT)
    heading = Quat(*unguarded_swing(half_life)[round(show.time * FPS)].tolist())
    title = "The formula, as printed"
    if math.isnan(heading.w):
        cosine = 1.0
        scene = show.scene(title, "purple", view=view, note="An error, or NaN from now on")
        scene.label(PIVOT - UP * 0.3, "0 / 0", "red", size=1.9, side="above")
    else:
        cosine = heading.dot(IDENTITY)
        behind_character = yaw_quat(pose.yaw + math.pi)  # `heading` is relative to this
        q = behind_character * heading * pitch_quat(math.radians(-TILT_DEGREES))
        draw_progress(show, View(PIVOT + q.rotate(Z_AXIS) * DISTANCE, q, view.fov_y), pose, title, "purple")
    draw_progress(show, view, pose, "The game's slerp", "blue")
    show.table("In 32-bit floats", [["cos Ω", cosine], ["sin Ω", math.sqrt(1 - cosine**2)]], places=7)


@lesson.step(
    "Control the character, and choose a half-life",
    f"At 0 the camera is rigid. At 1 s it is too slow to show corners. The game uses {CameraSettings().half_life} s.",
    seconds=6,
    endless=True,
    still=1.75,
    code=Code(FollowCamera.slerp_toward, "self.heading = slerp"),
    keys="W run, A D steer, Q E rotate 90°, S rotate 180°",
    needs=["slerp", "half-life"],
)
def drive(show: Show) -> None:
    """Run around with the keys, and change the camera's half-life."""
    runner = show.keep(Runner)
    settings = runner.camera.settings
    settings.half_life = show.slider("Half-life", CameraSettings().half_life, 0.0, 1.5, " s", places=2)
    settings.spring = show.toggle("Start gently: two slerps")
    view = runner.advance(show)
    pose = runner.pose

    picture = seen_from(show, view, "What the player sees")
    picture.explorer(pose.facing, pose.position, posture=runner.posture())
    scene = from_above(show, view, pose)
    remaining = math.remainder(pose.yaw - math.radians(heading_degrees(view)), math.tau)
    draw_remaining_angle(scene, view, pose, remaining)
    scene.note = f"{abs(math.degrees(remaining)):.0f}° remaining"
    show.quaternion("The camera's heading", runner.camera.heading)
