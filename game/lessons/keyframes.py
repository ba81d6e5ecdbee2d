"""Interpolating between key orientations, for a revolving door, an aircraft and a film camera."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from game.lessons.kit import CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, number
from game.lessons.kit.machinery import DOOR_HEIGHT, courtyard, revolving_door
from game.lessons.kit.scenery import spirit_level
from game.maths.directions import look_rotation, roll_of, yaw_quat
from game.maths.interpolation import slerp_keys, squad, squad_keys
from game.quat import Quat
from game.rig.view import View
from game.shots.cinematic import Cinematic
from game.shots.path import SAMPLES_PER_SECOND, Key, Path
from game.vec3 import Y_AXIS, Z_AXIS, Vec3
from game.world.machines import RevolvingDoor

lesson = Lesson(15, "Keyframes", "A revolving door, slerp and squad, and a camera move as glTF.")

# A method takes the keys' times, the keys and a time, and returns the orientation at that time.
Method: TypeAlias = Callable[[Sequence[float], Sequence[Quat], float], Quat]
Keys: TypeAlias = tuple[Quat, ...]

SAMPLES = 90  # the intervals into which an animation is divided for trails and plots
FRACTIONS = [index / SAMPLES for index in range(SAMPLES + 1)]
KEY_NAMES = "q₁", "q₂", "q₃", "q₄"

# The aircraft. Each of its keys is given as the direction of its nose.
FLIGHT_SECONDS = 6.0  # from the first key to the last
TRAIL_RADIUS = 1.3
ZIGZAG = Vec3(-0.95, -0.25, 0.5), Vec3(-0.4, 0.75, 0.65), Vec3(0.3, -0.5, 0.85), Vec3(0.9, 0.5, 0.4)
SMALL_FRACTION = 1e-6  # of a flight: the step with which angular velocity is measured

# The film camera.
SUBJECT = Vec3(0.0, 1.0, 0.0)  # what every key looks at
KEY_POSITIONS = Vec3(-1.4, 1.7, 3.2), Vec3(3.0, 4.2, 0.7), Vec3(0.4, 2.2, -3.4), Vec3(-2.9, 3.8, -0.3)
SHOT_SECONDS = 9.0
SHOT_TIMES = [SHOT_SECONDS * fraction for fraction in FRACTIONS]
FIELD_OF_VIEW = math.radians(55)
EXPORT_STRIDES = {"4 keyframes": 3 * SAMPLES_PER_SECOND, "10 keyframes": SAMPLES_PER_SECOND, "60 per second": 1}


def orientation_at(method: Method, keys: Keys, fraction: float) -> Quat:
    """Interpolate evenly spaced keys. `fraction` is 0 at the first key and 1 at the last."""
    return method(range(len(keys)), keys, fraction * (len(keys) - 1))


@lru_cache(maxsize=8)
def sample_orientations(method: Method, keys: Keys) -> list[Quat]:
    """Return the orientation at each of FRACTIONS."""
    return [orientation_at(method, keys, fraction) for fraction in FRACTIONS]


def door_degrees(keys: Keys) -> list[float]:
    """Return a door's angle at each of FRACTIONS, without wrapping at 360°."""
    yaws = [2 * math.atan2(q.y, q.w) for q in sample_orientations(slerp_keys, keys)]
    return [math.degrees(yaw) for yaw in np.unwrap(yaws)]


@lesson.step(
    "Three: with two keyframes, the door goes back again",
    "Slerp takes the shorter way, so it never rotates by more than 180° between keyframes. "
    "Move the second keyframe to 360°, and that door stands still.",
    question=Question(
        "What is the smallest number of keyframes that keeps a door revolving?",
        ["Two", "Three", "Four"],
        answer=1,
        setting="The door slerps from each keyframe to the next, and from the last back to the first.",
    ),
    seconds=6,
    still=5,
    formula="q = slerp(keyframe, next keyframe, t)",
    code=CodeOnRequest(RevolvingDoor, "KEYS = (", "slerp_keys("),
    needs=["quaternion", "slerp", "sign check", "keyframe"],
)
def door(show: Show) -> None:
    """Loop one door through two keys, and another through the game's three."""
    second_key = yaw_quat(math.radians(show.slider("Second keyframe", 170, 0, 360, "°")))
    doors: list[tuple[str, Ink, Keys]] = []
    if show.revealed:
        doors.append(("Two keyframes", "blue", (RevolvingDoor.KEYS[0], second_key)))
    doors.append(("Three keyframes", "orange", RevolvingDoor.KEYS))

    curves = []
    for title, colour, keys in doors:
        loop = (*keys, keys[0])
        curve = Curve(title, FRACTIONS, door_degrees(loop), colour)
        curves.append(curve)
        scene = show.scene(radius=1.42, target=(0, 0.8, 0), yaw_degrees=-25, tilt_degrees=40)
        scene.floor(0.0)
        scene.solid(revolving_door(), orientation_at(slerp_keys, loop, show.progress), colour=colour)
        if show.revealed:
            degrees = float(np.interp(show.progress, curve.xs, curve.ys))
            scene.title = title
            scene.colour = colour
            scene.note = f"Rotated {number(degrees, 0)}°"
            above_door = DOOR_HEIGHT + 0.05
            scene.arc(Y_AXIS, Z_AXIS, math.radians(degrees), colour, at=(0, above_door, 0))
            for name, key in zip(KEY_NAMES, keys, strict=False):
                scene.dot(key.rotate((0, above_door, 1.1)), "text", name, size=1.4)

    goes_backwards = min(curves[0].ys) < -1
    show.plot(
        "Total rotation, in degrees",
        curves,
        "one loop",
        y_range=(-360 if goes_backwards else 0, 360),
        cursor=show.progress,
    )


def flight_scene(show: Show, title: str, colour: Ink, method: Method, noses: dict[str, Vec3]) -> tuple[Scene, Keys]:
    """Add a viewport of an aircraft that points at each of `noses` in order. Return the viewport and the keys."""
    scene = show.scene(title, colour, radius=1.42, yaw_degrees=0, tilt_degrees=8)
    scene.globe(TRAIL_RADIUS)
    tips = {name: scene.handle(name, nose, "text", length=TRAIL_RADIUS) for name, nose in noses.items()}
    for name, tip in tips.items():
        scene.label(tip, name, size=1.2)
    keys = tuple(look_rotation(-tip) for tip in tips.values())  # an aircraft faces the opposite way to a camera

    q = orientation_at(method, keys, show.progress)
    scene.aircraft(q, colour=colour)
    if show.revealed:
        pointer = Z_AXIS * TRAIL_RADIUS
        trail = [sample.rotate(pointer) for sample in sample_orientations(method, keys)]
        passed = trail[: int(show.progress * SAMPLES) + 1]
        scene.line(trail, colour, width=2.0, dashed=True)
        scene.line([*passed, q.rotate(pointer)], colour, width=6.0)
        scene.dot(q.rotate(pointer), colour, size=1.3)
    return scene, keys


@lesson.step(
    "The end is the same, but the path is different",
    "Slerp depends only on its two ends, so without q₂ it does not pass through q₂. Drag any keyframe.",
    question=Question(
        "Leave out the middle keyframe. What changes?",
        ["Nothing", "The path", "The path and the end"],
        answer=1,
        setting="Each keyframe is an orientation. Its ring shows where the nose points.",
    ),
    seconds=FLIGHT_SECONDS,
    still=4.6,
    formula="q₁ → q₂ → q₃   is not   q₁ → q₃",
    code=CodeOnRequest(slerp_keys, "return"),
    needs=["orientation", "quaternion", "slerp", "keyframe"],
)
def middle_key(show: Show) -> None:
    """Fly between the same two keys, with and without a key in the middle."""
    first = Vec3(-0.85, -0.4, 0.55)
    middle = Vec3(0.0, 0.8, 0.6)
    last = Vec3(0.85, -0.4, 0.55)
    routes: list[tuple[str, Ink, dict[str, Vec3]]] = [
        ("q₁ → q₂ → q₃", "orange", {"q₁": first, "q₂": middle, "q₃": last}),
        ("q₁ → q₃", "blue", {"q₁": first, "q₃": last}),
    ]
    curves = []
    for title, colour, noses in routes:
        scene, keys = flight_scene(show, title, colour, slerp_keys, noses)
        step_degrees = [math.degrees(a.angle_to(b)) for a, b in pairwise(sample_orientations(slerp_keys, keys))]
        total_degrees = list(accumulate(step_degrees, initial=0.0))
        scene.note = f"Rotated {np.interp(show.progress, FRACTIONS, total_degrees):.0f}°"
        curves.append(Curve(title, FRACTIONS, total_degrees, colour))
    show.plot("Total rotation, in degrees", curves, "t", cursor=show.progress)


def angular_velocity(before: Quat, after: Quat, seconds: float) -> Vec3:
    """Return the constant angular velocity that takes `before` to `after` in `seconds`, in degrees a second."""
    axis, angle = (after * before.conjugate()).to_axis_angle()
    return axis * (math.degrees(angle) / seconds)


@lru_cache(maxsize=4)
def largest_velocity_jump(method: Method, keys: Keys) -> float:
    """Return the largest change of angular velocity at any key but the first and last, in degrees a second."""
    dt = SMALL_FRACTION * FLIGHT_SECONDS
    jumps = []
    for index in range(1, len(keys) - 1):
        fraction = index / (len(keys) - 1)
        before = orientation_at(method, keys, fraction - SMALL_FRACTION)
        at_key = orientation_at(method, keys, fraction)
        after = orientation_at(method, keys, fraction + SMALL_FRACTION)
        jumps.append(math.dist(angular_velocity(before, at_key, dt), angular_velocity(at_key, after, dt)))
    return max(jumps)


@lesson.step(
    "The angular velocity jumps. Squad makes it continuous",
    "Squad is a smooth curve that is made of three slerps. It passes through the keyframes a and b, and bends toward "
    "two control points a′ and b′, computed from the neighbouring keyframes.",
    question=Question(
        "Slerp from one keyframe to the next. What changes suddenly at each keyframe?",
        ["Nothing", "The orientation", "The angular velocity"],
        answer=2,
        setting="There are four keyframes, two seconds apart. Between any two, slerp has a constant speed.",
    ),
    seconds=FLIGHT_SECONDS,
    still=5.2,
    formula="squad = slerp( slerp(a, b, t), slerp(a′, b′, t), 2t (1 − t) )",
    code=CodeOnRequest(squad, "between_controls"),
    introduces=["squad"],
    needs=["orientation", "quaternion", "slerp", "keyframe", "angular velocity"],
)
def corners(show: Show) -> None:
    """Fly through four keys by slerp and by squad, and plot the angular velocity of each."""
    methods: list[tuple[str, Ink, Method]] = [("slerp", "blue", slerp_keys)]
    if show.revealed:
        methods.append(("squad", "orange", squad_keys))
    midpoints = [FLIGHT_SECONDS * (start + end) / 2 for start, end in pairwise(FRACTIONS)]
    dt = FLIGHT_SECONDS / SAMPLES

    curves = []
    for title, colour, method in methods:
        scene, keys = flight_scene(show, title, colour, method, dict(zip(KEY_NAMES, ZIGZAG, strict=True)))
        if show.revealed:
            scene.note = f"ω jumps by {largest_velocity_jump(method, keys):.0f}° per second"
        rates = [angular_velocity(a, b, dt).x for a, b in pairwise(sample_orientations(method, keys))]
        curves.append(Curve(title, midpoints, rates, colour))

    fastest = max(abs(rate) for curve in curves for rate in curve.ys)
    limit = 20 * math.ceil(fastest / 20)
    title = "ω about x, in degrees per second"
    show.plot(title, curves, "seconds", x_range=(0, FLIGHT_SECONDS), y_range=(-limit, limit), cursor=show.time)


def camera_keys(positions: Sequence[Vec3]) -> list[Key]:
    """Return evenly timed keys at `positions`. Each has a level horizon, and looks straight at SUBJECT."""
    times = np.linspace(0.0, SHOT_SECONDS, len(positions)).tolist()
    keys = []
    for time, position in zip(times, positions, strict=True):
        forward = SUBJECT - position if position != SUBJECT else -Z_AXIS
        keys.append(Key(time, View(position, look_rotation(forward), FIELD_OF_VIEW)))
    return keys


class Shot(NamedTuple):
    """A camera's movement through its keys."""

    path: Path
    views: list[View]  # at SHOT_TIMES


@lru_cache(maxsize=2)
def camera_move(positions: tuple[Vec3, ...]) -> Shot:
    """Return the shot that the game makes from keys at `positions`."""
    path = Path(camera_keys(positions))
    return Shot(path, [path.at(time) for time in SHOT_TIMES])


def draw_courtyard(scene: Scene) -> None:
    """Draw what the camera films: the character among some pillars."""
    scene.floor(0.0, radius=6.0)
    scene.solid(courtyard())
    scene.explorer()


def camera_scene(show: Show, title: str, colour: Ink, view: View, note: str) -> Scene:
    """Add a viewport of what the camera sees. The note is hidden until the answer is revealed."""
    scene = show.scene(title, colour, note=note if show.revealed else "", view=view)
    draw_courtyard(scene)
    return scene


def aim_error(view: View) -> float:
    """Return the angle between the line of sight and the direction to SUBJECT, in degrees."""
    to_subject = SUBJECT - view.position
    return math.degrees(math.atan2(view.forward.cross(to_subject).length(), view.forward.dot(to_subject)))


@lesson.step(
    "Between keyframes, the camera does not aim at its subject",
    "The position follows a smooth curve, called a spline, and the orientation follows squad. "
    "Neither depends on the other. Drag a keyframe to change the shot.",
    question=Question(
        "At every keyframe, the camera looks straight at the character. Does it in between?",
        ["No", "Yes, exactly"],
        answer=0,
        setting="Four keyframes make this nine-second shot. Each holds a position, a quaternion and a field of view.",
    ),
    seconds=SHOT_SECONDS,
    still=0.9,
    formula="spline(positions, t),    squad(orientations, t)",
    code=CodeOnRequest(Path.at, "sample_channel", "squad_keys"),
    needs=["orientation", "quaternion", "keyframe", "squad"],
)
def cinematic(show: Show) -> None:
    """Play a shot whose keys can be dragged, and plot how far the camera's aim is from the character."""
    outside = show.scene("The keyframes", radius=3.9, target=(0.1, 2.0, 0), yaw_degrees=0, tilt_degrees=50)
    draw_courtyard(outside)
    positions = []
    for name, default in zip(KEY_NAMES, KEY_POSITIONS, strict=True):
        position = outside.handle(name, default, "text")
        outside.label(position, name, size=1.2)
        outside.line([position, SUBJECT], "dim", width=1.5, dashed=True)
        positions.append(position)
    shot = camera_move(tuple(positions))
    view = shot.path.at(show.time)
    outside.line([sample.position for sample in shot.views], "orange")
    outside.camera(view, "blue", reach=1.5)

    picture = camera_scene(show, "What the camera sees", "blue", view, f"{aim_error(view):.0f}° from the character")
    picture.overlay([(-0.14, 0.0), (0.14, 0.0)], "text", width=3.0)  # a cross at the centre
    picture.overlay([(0.0, -0.14), (0.0, 0.14)], "text", width=3.0)
    curve = Curve("", SHOT_TIMES, [aim_error(sample) for sample in shot.views], "blue")
    show.plot("Error of aim, in degrees", [curve], "seconds", cursor=show.time)


def at_same_tilt(position: Vec3, model: Vec3) -> Vec3:
    """Move `position` up or down, so that a camera there looks down at SUBJECT as steeply as one at `model` does."""
    slope = (model.y - SUBJECT.y) / math.hypot(model.x, model.z)
    return position._replace(y=SUBJECT.y + slope * math.hypot(position.x, position.z))


@lesson.step(
    "Between keyframes of different tilt, the horizon rolls",
    "Changing heading and tilt together needs an axis that is not vertical. So the game removes the roll afterwards. "
    "If every keyframe has the same tilt, there is no roll.",
    question=Question(
        "Every keyframe has a level horizon. Is it level in between?",
        ["Yes, always", "No, it rolls"],
        answer=1,
        setting="This is the same shot. Both the heading and the tilt change from one keyframe to the next.",
    ),
    seconds=SHOT_SECONDS,
    still=1.6,
    formula="level = q r,   where r rotates by −roll about z",
    code=CodeOnRequest(Path.at, "banked"),
    needs=["quaternion", "quaternion product", "keyframe", "squad"],
)
def horizon(show: Show) -> None:
    """Play the shot by squad alone and as the game levels it, and plot the roll of each."""
    first, second, third, fourth = KEY_POSITIONS
    second = second._replace(y=show.slider("Height of q₂", second.y, 1, 6, " m", places=1))
    positions = [first, second, third, fourth]
    if show.toggle("Give all q₂'s tilt"):
        positions = [at_same_tilt(position, second) for position in positions]

    shot = camera_move(tuple(positions))
    keys = tuple(key.view.orientation for key in camera_keys(positions))
    levelled = shot.path.at(show.time)
    unlevelled = levelled._replace(orientation=orientation_at(squad_keys, keys, show.progress))
    cameras: list[tuple[str, Ink, View, list[Quat]]] = [
        ("squad alone", "blue", unlevelled, sample_orientations(squad_keys, keys))
    ]
    if show.revealed:
        cameras.append(("levelled", "orange", levelled, [sample.orientation for sample in shot.views]))

    curves = []
    for title, colour, view, orientations in cameras:
        note = f"Rolled {abs(math.degrees(roll_of(view.orientation))):.0f}°"
        spirit_level(camera_scene(show, title, colour, view, note), view)
        curves.append(Curve(title, SHOT_TIMES, [math.degrees(roll_of(q)) for q in orientations], colour))
    largest_roll = max(abs(roll) for roll in curves[0].ys)
    limit = 5 * max(1, math.ceil(largest_roll / 5))  # at least 5°, so that rounding errors are not magnified
    show.plot("Roll, in degrees", curves, "seconds", y_range=(-limit, limit), cursor=show.time)


class Export(NamedTuple):
    """The shot after it has been converted to glTF."""

    player: Cinematic
    errors: list[float]  # at SHOT_TIMES: the angle from the original orientation, in degrees


@lru_cache(maxsize=len(EXPORT_STRIDES))
def export(stride: int) -> Export:
    """Convert the shot to a glTF camera, keeping only one rotation in every `stride`."""
    shot = camera_move(KEY_POSITIONS)
    model = shot.path.as_model()
    animation = model.animations[0]
    positions, rotations = animation.channels
    fewer_rotations = replace(rotations, times=rotations.times[::stride], values=rotations.values[::stride])
    animation.channels = [positions, fewer_rotations]

    player = Cinematic(model)
    errors = []
    for time, original in zip(SHOT_TIMES, shot.views, strict=True):
        errors.append(math.degrees(player.at(time).orientation.angle_to(original.orientation)))
    return Export(player, errors)


@lesson.step(
    "glTF has no squad, so the curve is saved as many keyframes",
    "This is called baking. "
    "The game saves 60 keyframes per second, and can also play a camera that a modelling program has exported.",
    question=Question(
        "Save only the four keyframes as glTF. Does the same shot play back?",
        ["Yes, all of it", "No, none of it", "Only at the keyframes"],
        answer=2,
        setting="The file format glTF holds times and quaternions, and a viewer usually slerps from each to the next.",
    ),
    seconds=SHOT_SECONDS,
    still=1.7,
    formula="many short slerps ≈ any curve",
    code=CodeOnRequest(Path.as_model, "rotations = _with_matching_signs"),
    needs=["quaternion", "slerp", "keyframe", "squad"],
)
def baking(show: Show) -> None:
    """Compare the shot with a glTF copy that has few keys or many."""
    chosen = show.choice("export", list(EXPORT_STRIDES))
    original = camera_move(KEY_POSITIONS).path.at(show.time)
    played = export(EXPORT_STRIDES[chosen]).player.at(show.time)
    error = math.degrees(original.orientation.angle_to(played.orientation))
    spirit_level(camera_scene(show, "As it was made", "orange", original, "squad, levelled"), original)
    spirit_level(camera_scene(show, f"From glTF: {chosen}", "blue", played, f"{error:.1f}° of error"), played)

    curves = []
    for name, stride in EXPORT_STRIDES.items():
        curves.append(Curve(name, SHOT_TIMES, export(stride).errors, "blue" if name == chosen else "dim"))
    show.plot("Error, in degrees", curves, "seconds", cursor=show.time)
