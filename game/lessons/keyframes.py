"""A few orientations, and interpolation for all the rest: a revolving door, an aircraft and a film camera."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, number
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

lesson = Lesson(15, "Keyframes", "A revolving door, slerp against squad, and a camera move as glTF.")

Method: TypeAlias = Callable[[Sequence[float], Sequence[Quat], float], Quat]
Keys: TypeAlias = tuple[Quat, ...]

SAMPLES = 90
FRACTIONS = [step / SAMPLES for step in range(SAMPLES + 1)]
NAMES = ("q₁", "q₂", "q₃", "q₄")
SECONDS = 6.0  # from an aircraft's first key to its last
REACH = 1.3  # of its nose's trail
ZIGZAG = Vec3(-0.95, -0.25, 0.5), Vec3(-0.4, 0.75, 0.65), Vec3(0.3, -0.5, 0.85), Vec3(0.9, 0.5, 0.4)

SUBJECT = Vec3(0.0, 1.0, 0.0)
EYES = Vec3(-1.4, 1.7, 3.2), Vec3(3.0, 4.2, 0.7), Vec3(0.4, 2.2, -3.4), Vec3(-2.9, 3.8, -0.3)
SHOT_SECONDS = 9.0
SHOT_TIMES = [SHOT_SECONDS * fraction for fraction in FRACTIONS]
LENS = math.radians(55)
EXPORTS = {"4 keys": 3 * SAMPLES_PER_SECOND, "10 keys": SAMPLES_PER_SECOND, "60 a second": 1}  # every nth sample


def play(method: Method, keys: Keys, fraction: float) -> Quat:
    """Part of the way through evenly spaced keys."""
    return method(range(len(keys)), keys, fraction * (len(keys) - 1))


@lru_cache(maxsize=8)
def journey(method: Method, keys: Keys) -> list[Quat]:
    return [play(method, keys, fraction) for fraction in FRACTIONS]


def door_degrees(keys: Keys) -> list[float]:
    """How far a door has turned from its start, counting whole turns."""
    yaws = [2 * math.atan2(q.y, q.w) for q in journey(slerp_keys, keys)]
    return [math.degrees(yaw) for yaw in np.unwrap(yaws)]


@lesson.step(
    "Three. With two keys, the short way home is back the way it came",
    "Slerp never turns more than 180° between keys. Slide the second key to 360°, and that door stands still.",
    question=Question(
        "How few keys can keep a door revolving?",
        ["Two", "Three", "Four"],
        answer=1,
        setting="It slerps from each key to the next, and from the last back to the first.",
    ),
    seconds=6,
    still=5,
    formula="q(t) = slerp(key, next key, t)",
    code=Code(RevolvingDoor, "KEYS = (", "slerp_keys("),
)
def door(show: Show) -> None:
    second = yaw_quat(math.radians(show.slider("Second key", 170, 0, 360, "°")))
    doors: list[tuple[str, Keys, Ink]] = [
        ("Two keys", (RevolvingDoor.KEYS[0], second), "blue"),
        ("Three keys", RevolvingDoor.KEYS, "orange"),
    ]
    curves = []
    for title, keys, colour in doors if show.revealed else doors[1:]:
        loop = (*keys, keys[0])
        curves.append(Curve(title, FRACTIONS, door_degrees(loop), colour))
        degrees = float(np.interp(show.progress, FRACTIONS, curves[-1].ys))
        scene = show.scene(radius=1.42, target=(0, 0.8, 0), yaw_degrees=-25, tilt_degrees=40)
        scene.floor(0.0)
        scene.solid(revolving_door(), play(slerp_keys, loop, show.progress), colour=colour)
        if show.revealed:
            scene.title, scene.colour, scene.note = title, colour, f"Turned {number(degrees, 0)}°"
            scene.arc(Y_AXIS, Z_AXIS, math.radians(degrees), colour, at=(0, DOOR_HEIGHT + 0.05, 0))
            for name, key in zip(NAMES, keys, strict=False):
                scene.dot(key.rotate((0, DOOR_HEIGHT + 0.05, 1.1)), "text", name, 1.4)
    lowest = -360 if min(curves[0].ys) < -1 else 0
    show.plot("Degrees turned", curves, "one loop", y_range=(lowest, 360), cursor=show.progress)


def flight(show: Show, title: str, colour: Ink, method: Method, noses: dict[str, Vec3]) -> tuple[Scene, Keys]:
    """An aircraft on its way through keys that point it at `noses`, which can be dragged."""
    scene = show.scene(title, colour, radius=1.42, yaw_degrees=0, tilt_degrees=8)
    scene.globe(REACH)
    tips = {name: scene.handle(name, nose, "text", REACH) for name, nose in noses.items()}
    keys = tuple(look_rotation(-tip) for tip in tips.values())  # an aircraft faces the opposite way to a camera
    for name, tip in tips.items():
        scene.label(tip, name, size=1.2)
    q = play(method, keys, show.progress)
    scene.aircraft(q, colour=colour)
    if show.revealed:
        trail = [each.rotate(Z_AXIS * REACH) for each in journey(method, keys)]
        scene.line(trail, colour, 2.0, dashed=True)
        scene.line([*trail[: int(show.progress * SAMPLES) + 1], q.rotate(Z_AXIS * REACH)], colour, 6.0)
        scene.dot(q.rotate(Z_AXIS * REACH), colour, size=1.3)
    return scene, keys


@lesson.step(
    "The same end, by another route",
    "A key is a place to pass through. Slerp sees only its two ends, so it knows nothing of q₂. Drag any key.",
    question=Question(
        "Leave out the middle key. What changes?",
        ["Nothing", "The route", "The route and the end"],
        answer=1,
        setting="Each key is an orientation. Its ring shows where it points the nose.",
    ),
    seconds=SECONDS,
    still=4.6,
    formula="q₁ → q₂ → q₃   is not   q₁ → q₃",
    code=Code(slerp_keys, "return"),
)
def middle_key(show: Show) -> None:
    first, middle, last = Vec3(-0.85, -0.4, 0.55), Vec3(0.0, 0.8, 0.6), Vec3(0.85, -0.4, 0.55)
    routes: list[tuple[str, Ink, dict[str, Vec3]]] = [
        ("q₁ → q₂ → q₃", "orange", {"q₁": first, "q₂": middle, "q₃": last}),
        ("q₁ → q₃", "blue", {"q₁": first, "q₃": last}),
    ]
    curves = []
    for title, colour, noses in routes:
        scene, keys = flight(show, title, colour, slerp_keys, noses)
        steps = (math.degrees(a.angle_to(b)) for a, b in pairwise(journey(slerp_keys, keys)))
        curves.append(Curve(title, FRACTIONS, [0.0, *accumulate(steps)], colour))
        scene.note = f"Turned {np.interp(show.progress, FRACTIONS, curves[-1].ys):.0f}°"
    show.plot("Degrees turned", curves, "t", cursor=show.progress)


def spin_between(method: Method, keys: Keys, start: float, end: float) -> Vec3:
    """The angular velocity between two close fractions of a flight, in degrees a second."""
    axis, angle = (play(method, keys, end) * play(method, keys, start).conjugate()).to_axis_angle()
    return axis * (math.degrees(angle) / ((end - start) * SECONDS))


@lru_cache(maxsize=4)
def jolt(method: Method, keys: Keys) -> float:
    """The largest jump in angular velocity at any inner key."""
    inner, tiny = [index / (len(keys) - 1) for index in range(1, len(keys) - 1)], 1e-6
    return max(math.dist(*(spin_between(method, keys, t, t + tiny) for t in (at - tiny, at))) for at in inner)


@lesson.step(
    "Slerp jolts at every key. Squad rounds the corners",
    "Squad bends each arc towards two control points, a′ and b′, and meets every key. Drag the keys.",
    question=Question(
        "Slerp from key to key. What jumps as a key is passed?",
        ["Nothing", "The orientation", "The angular velocity"],
        answer=2,
        setting="Four keys, two seconds apart. Between any two, slerp is perfectly steady.",
    ),
    seconds=SECONDS,
    still=5.2,
    formula="squad = slerp( slerp(a, b, t),  slerp(a′, b′, t),  2t(1 − t) )",
    code=Code(squad, "between_controls"),
)
def corners(show: Show) -> None:
    methods: list[tuple[str, Ink, Method]] = [("slerp", "blue", slerp_keys), ("squad", "orange", squad_keys)]
    times, curves = [SECONDS * (a + b) / 2 for a, b in pairwise(FRACTIONS)], []
    for title, colour, method in methods if show.revealed else methods[:1]:
        scene, keys = flight(show, title, colour, method, dict(zip(NAMES, ZIGZAG, strict=True)))
        scene.note = f"ω jumps by {jolt(method, keys):.0f}° a second" if show.revealed else ""
        steps = ((b * a.conjugate()).to_axis_angle() for a, b in pairwise(journey(method, keys)))
        rates = [math.degrees(axis.x * angle) * SAMPLES / SECONDS for axis, angle in steps]
        curves.append(Curve(title, times, rates, colour))
    most = 20 * math.ceil(max(abs(rate) for curve in curves for rate in curve.ys) / 20)
    show.plot("ω about x, in degrees a second", curves, "seconds", (0, SECONDS), (-most, most), show.time)


def camera_keys(eyes: Sequence[Vec3]) -> list[Key]:
    """Evenly timed, level, and each looking straight at the subject."""
    turns = [look_rotation(SUBJECT - eye if eye != SUBJECT else -Z_AXIS) for eye in eyes]
    times = np.linspace(0.0, SHOT_SECONDS, len(eyes)).tolist()
    return [Key(time, View(eye, turn, LENS)) for time, eye, turn in zip(times, eyes, turns, strict=True)]


@lru_cache(maxsize=2)
def camera_move(eyes: tuple[Vec3, ...] = EYES) -> tuple[Path, list[View]]:
    """The game's path through the keys, and its views at SHOT_TIMES."""
    path = Path(camera_keys(eyes))
    return path, [path.at(time) for time in SHOT_TIMES]


def film_set(scene: Scene) -> Scene:
    scene.floor(0.0, 6.0)
    scene.solid(courtyard())
    scene.explorer()
    return scene


def through_the_lens(show: Show, title: str, colour: Ink, view: View, note: str) -> Scene:
    return film_set(show.scene(title, colour, note=note if show.revealed else "", view=view))


def aim_error(view: View) -> float:
    """Degrees between the line of sight and the subject."""
    to_subject = SUBJECT - view.position
    return math.degrees(math.atan2(view.forward.cross(to_subject).length(), view.forward.dot(to_subject)))


@lesson.step(
    "Between its keys, a camera knows nothing of its subject",
    "The place follows a spline and the orientation follows squad, each by itself. Drag a key to direct the shot.",
    question=Question(
        "Every key looks straight at the explorer. Does the camera, in between?",
        ["No, its aim wanders", "Yes, exactly"],
        answer=0,
        setting="Four keys make this nine-second shot. Each holds a place, a quaternion and a lens.",
    ),
    seconds=SHOT_SECONDS,
    still=0.9,
    formula="view(t) = ( spline(places, t),  squad(turns, t) )",
    code=Code(Path.at, "sample_channel", "squad_keys"),
)
def cinematic(show: Show) -> None:
    scene = film_set(show.scene("The keys", radius=3.9, target=(0.1, 2.0, 0), yaw_degrees=0, tilt_degrees=50))
    eyes = tuple(scene.handle(name, eye, "text") for name, eye in zip(NAMES, EYES, strict=True))
    path, views = camera_move(eyes)
    view = path.at(show.time)
    for name, eye in zip(NAMES, eyes, strict=True):
        scene.label(eye, name, size=1.2)
        scene.line([eye, SUBJECT], "dim", 1.5, dashed=True)
    scene.line([each.position for each in views], "orange")
    scene.camera(view, "blue", 1.5)
    scene = through_the_lens(show, "Through the lens", "blue", view, f"{aim_error(view):.0f}° off the explorer")
    for x, y in ((0.14, 0.0), (0.0, 0.14)):
        scene.overlay([(-x, -y), (x, y)], "text", 3.0)
    curve = Curve("", SHOT_TIMES, [aim_error(each) for each in views], "blue")
    show.plot("Degrees off the explorer", [curve], "seconds", cursor=show.time)


@lesson.step(
    "Between keys of different tilt the horizon rolls, so the game levels it",
    "To turn and change tilt at once takes a slanted axis. Give every key the same tilt, and the roll is gone.",
    question=Question(
        "Every key has a level horizon. Is it level in between?",
        ["Yes, always", "No, it rolls"],
        answer=1,
        setting="The same shot. From key to key, the camera turns, and looks down more steeply or less.",
    ),
    seconds=SHOT_SECONDS,
    still=1.6,
    formula="level = q · turn(z, −roll)",
    code=Code(Path.at, "banked"),
)
def horizon(show: Show) -> None:
    height = show.slider("Height of q₂", EYES[1].y, 1, 6, " m", 1)
    eyes: tuple[Vec3, ...] = (EYES[0], EYES[1]._replace(y=height), *EYES[2:])
    if show.toggle("Every key at q₂'s tilt"):
        slope = (height - SUBJECT.y) / math.hypot(eyes[1].x, eyes[1].z)
        eyes = tuple(eye._replace(y=SUBJECT.y + slope * math.hypot(eye.x, eye.z)) for eye in eyes)
    path, views = camera_move(eyes)
    keys, level = tuple(key.view.orientation for key in camera_keys(eyes)), path.at(show.time)
    raw = level._replace(orientation=play(squad_keys, keys, show.progress))
    cameras: list[tuple[str, Ink, View, list[Quat]]] = [
        ("squad alone", "blue", raw, journey(squad_keys, keys)),
        ("levelled", "orange", level, [each.orientation for each in views]),
    ]
    curves = []
    for title, colour, view, turns in cameras if show.revealed else cameras[:1]:
        note = f"Rolled {abs(math.degrees(roll_of(view.orientation))):.0f}°"
        spirit_level(through_the_lens(show, title, colour, view, note), view)
        curves.append(Curve(title, SHOT_TIMES, [math.degrees(roll_of(turn)) for turn in turns], colour))
    most = 5 * max(1, math.ceil(max(map(abs, curves[0].ys)) / 5))  # or with no roll, it would plot the rounding
    show.plot("Roll, in degrees", curves, "seconds", y_range=(-most, most), cursor=show.time)


@lru_cache(maxsize=len(EXPORTS))
def exported(every: int) -> tuple[Cinematic, list[float]]:
    """The move as a glTF camera that keeps one rotation in `every`, and its error in degrees at SHOT_TIMES."""
    path, views = camera_move(EYES)
    model = path.as_model()
    places, turns = model.animations[0].channels
    model.animations[0].channels = [places, replace(turns, times=turns.times[::every], values=turns.values[::every])]
    player = Cinematic(model)
    played = (player.at(time).orientation for time in SHOT_TIMES)
    return player, [math.degrees(q.angle_to(view.orientation)) for q, view in zip(played, views, strict=True)]


@lesson.step(
    "glTF has no squad, so the curve is saved as many keys",
    "Modelling packages call this baking. The game saves 60 keys a second, and can play a camera that they export.",
    question=Question(
        "Save just the four keys as glTF. Does the same shot play back?",
        ["Yes, all of it", "No, none of it", "Only at the keys"],
        answer=2,
        setting="A glTF file holds times and quaternions, and a player usually slerps from each to the next.",
    ),
    seconds=SHOT_SECONDS,
    still=1.7,
    formula="many short slerps ≈ any curve",
    code=Code(Path.as_model, "turns = Channel"),
)
def baking(show: Show) -> None:
    name = show.choice("export", list(EXPORTS))
    made, played = camera_move(EYES)[0].at(show.time), exported(EXPORTS[name])[0].at(show.time)
    apart = math.degrees(made.orientation.angle_to(played.orientation))
    spirit_level(through_the_lens(show, "As it was made", "orange", made, "squad, levelled"), made)
    spirit_level(through_the_lens(show, f"From glTF: {name}", "blue", played, f"{apart:.1f}° out"), played)
    curves = [
        Curve(each, SHOT_TIMES, exported(every)[1], "blue" if each == name else "dim")
        for each, every in EXPORTS.items()
    ]
    show.plot("Error, in degrees", curves, "seconds", cursor=show.time)
