"""The game's own camera, taken out of the temple: the explorer turns at once, and the camera slerps after it."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.camera import FollowCamera
from game.collision.mesh import TriangleMesh
from game.collision.scene import Scene as Obstacles
from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.geometry import arc_points
from game.lessons.kit.models import explorer_figure
from game.lessons.kit.scenery import heading_arrow, seen_from, spirit_level
from game.maths.damping import half_life_fraction
from game.maths.directions import look_rotation, pitch_quat, roll_of, yaw_quat
from game.pose import Pose
from game.quat import IDENTITY, Quat, slerp
from game.rig.view import View
from game.settings import CameraSettings
from game.vec3 import UP, X_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(1, "The follow camera", "The game's own camera, taken apart: what turns, where it sits, and how fast.")

Floats32: TypeAlias = NDArray[np.float32]

DISTANCE, HEIGHT = 3.2, CameraSettings().height
PIVOT = UP * HEIGHT
AT_REST = Pose(ZERO, 0.0)
NO_WALLS = Obstacles(TriangleMesh(np.zeros((0, 3, 3))))
TURN_AT = 0.6  # seconds into a step
ZIGZAG = ((TURN_AT, 90.0), (2.6, -30.0), (4.6, 0.0))  # when the explorer turns, and to what yaw in degrees
SWING = Code(FollowCamera.swing, "self.heading: Quat = slerp")


def new_camera(
    half_life: float = 0.25, distance: float = DISTANCE, height: float = HEIGHT, tilt: float = 12.0
) -> FollowCamera:
    """The game's camera, with all but the slerp and the boom switched off."""
    settings = CameraSettings(
        half_life, distance, height, tilt, collision=False, follow_pitch=False, dead_zone=0.0, look_ahead=0.0
    )
    settings.framing = False  # with no ground, it would look down a drop on every side
    return FollowCamera(settings, NO_WALLS, AT_REST)


def follow(turns: tuple[tuple[float, float], ...], half_life: float, time: float) -> tuple[Pose, View]:
    """The swing is the same at any frame rate, so one long frame from each turn to the next will do."""
    camera, pose, clock = new_camera(half_life), AT_REST, 0.0
    for when, degrees in turns:
        if when < time:
            camera.update(pose, when - clock)
            pose, clock = Pose(ZERO, math.radians(degrees)), when
    return pose, camera.update(pose, time - clock)


def bearing(view: View) -> float:
    """In degrees, the yaw of an explorer who faces the way that the camera does."""
    return math.degrees(math.atan2(view.forward.x, view.forward.z))


@lru_cache(maxsize=8)
def swing(turns: tuple[tuple[float, float], ...], half_life: float, seconds: float) -> tuple[list[float], list[View]]:
    """Moments from a whole run, closest together just after each turn, and the view at each."""
    after = (0.0, *np.geomspace(1e-3, 0.05, 2).tolist(), *np.geomspace(0.1, seconds, 22).tolist())
    times = sorted({0.0, *(min(seconds, when + delay) for when, _ in turns for delay in after)})
    return times, [follow(turns, half_life, time)[1] for time in times]


def player_view(show: Show, view: View, pose: Pose, title: str = "What the player sees", colour: Ink = "text") -> Scene:
    scene = seen_from(show, view, title, colour)
    scene.explorer(pose.facing, pose.position)
    return scene


def from_above(
    show: Show, view: View, pose: Pose, title: str = "From above", colour: Ink = "blue", turn: float = 0.0
) -> Scene:
    """Given a `turn`, in degrees, it frames that swing and not the whole circle."""
    middle = pose.position + UP * 2.0 + yaw_quat(math.radians(turn / 2)).rotate(Z_AXIS) * (-1.1 if turn else 0.0)
    radius, yaw = 2.8 if not title else 3.7, 180 + turn / 2
    scene = show.scene(title, colour, radius=radius, target=middle, yaw_degrees=yaw, tilt_degrees=66)
    scene.floor(0.0, 6.0, 1.0, pose.position)
    scene.explorer(pose.facing, pose.position)
    heading_arrow(scene, pose.yaw, pose.position)
    scene.camera(view, colour, 0.0, scale=1.1)
    scene.line([view.position, pose.position + PIVOT], colour, 2.0, dashed=True)
    return scene


def draw_goal(scene: Scene, goal: View) -> None:
    scene.camera(goal, "accent", 0.0, 0.45, 1.1)
    scene.label(goal.position + UP * 0.5, "goal", "accent", side="above")


@lesson.step(
    "The explorer turns at once, and the camera follows",
    "The key is answered in the same frame, and the picture never jumps. A rigid camera makes the world jump instead.",
    question=Question(
        "The player presses a key to turn 90°. What should turn smoothly?",
        ["The explorer", "The camera", "Both", "Neither"],
        answer=1,
        setting="Controls should feel instant, and the player must not lose their bearings.",
    ),
    seconds=6,
    still=0.85,
    formula="{blue:camera} ← slerp({blue:camera}, {orange:behind the explorer}, t)",
    code=SWING,
)
def rigid_or_slerped(show: Show) -> None:
    if not show.revealed:
        view = follow((), 0.0, 0.0)[1]
        player_view(show, view, AT_REST)
        from_above(show, view, AT_REST).label(view.position - X_AXIS * 0.3, "camera", "blue", side="right")
        return
    half_life = show.slider("Half-life", 0.3, 0.05, 1.0, " s", 2)
    cameras: list[tuple[str, Ink, float]] = [("rigid", "purple", 0.0), ("slerped", "blue", half_life)]
    curves = []
    for name, colour, seconds in cameras:
        pose, view = follow(ZIGZAG, seconds, show.time)
        jump = bearing(follow(ZIGZAG, seconds, TURN_AT + 1 / 60)[1])
        player_view(show, view, pose, f"A {name} camera", colour).note = f"Turns {jump:.0f}° in the first frame"
        times, views = swing(ZIGZAG, seconds, 6.0)
        curves.append(Curve(name, times, [bearing(each) for each in views], colour))
    show.plot("The camera's heading, in degrees", curves, "seconds", y_range=(-90, 90), cursor=show.time)


@lesson.step(
    "One quaternion both aims the camera and places it",
    "The {accent:pivot} rides just above the head. The eye is {blue:d} back from it, along the camera's own z axis.",
    question=Question(
        "Tilt the camera to look further down. What happens to its position?",
        ["Nothing", "It rises", "It sinks", "It backs away"],
        answer=1,
        setting="It must keep looking at the pivot, from the same distance d. This is the article's Figure 4.",
    ),
    seconds=6,
    still=1.8,
    formula="{blue:eye} = {accent:pivot} + q (0, 0, {blue:d}) q⁻¹",
    code=Code(FollowCamera.place, "wanted = View("),
)
def from_the_side(show: Show) -> None:
    tilt = show.slider("Tilt θ", 12 + 33 * (ease(show.time, 0.3, 2.5) - ease(show.time, 3.5, 6)), -20, 70, "°")
    distance, height = (
        show.slider("Distance d", DISTANCE, 1.5, 4, " m", 1),
        show.slider("Height", HEIGHT, 1.5, 2.5, " m", 2),
    )
    view, pivot = new_camera(0.0, distance, height, tilt).update(AT_REST, 0.0), UP * height
    scene = show.scene("From the side", radius=2.75, target=(0, 2.4, -1.6), yaw_degrees=-90, tilt_degrees=6)
    scene.floor(0.0, 5.0, 1.0)
    scene.explorer()
    scene.camera(view, "blue", 0.0, scale=0.9)
    scene.dot(pivot, "accent", "pivot", 1.2)
    scene.line([pivot, view.position], "blue", 4.0)
    scene.label(pivot.lerp(view.position, 0.45), "d", "blue", 1.3, "above")
    scene.line([pivot, pivot - Z_AXIS * distance], "dim", 2.0, dashed=True)
    scene.arc(X_AXIS, Z_AXIS * (-0.7 * distance), math.radians(tilt), "green", at=pivot)
    scene.label(pivot - Z_AXIS * (0.6 * distance), f"θ = {number(tilt, 0)}°", "green", 1.1, "below")
    if show.revealed:
        lowest = pitch_quat(math.radians(-20)).rotate(Z_AXIS * -distance)
        scene.line(arc_points(X_AXIS, lowest, math.radians(90)) + tuple(pivot), "dim", 2.0)
    player_view(show, view, AT_REST)


@lesson.step(
    "Each half-life closes half of the gap that is left",
    "Every frame slerps a little of the way to the {accent:goal}, so the swing starts fast and settles gently.",
    question=Question(
        "The camera closes half of a 120° gap in 0.5 s. What is left after 1 s?",
        ["Nothing", "15°", "30°", "45°"],
        answer=2,
        setting="Each frame, it slerps from where it is towards the explorer's back. This is the article's Figure 5.",
    ),
    seconds=4,
    still=TURN_AT + 1.001,
    formula="{blue:q} ← slerp({blue:q}, {accent:goal}, t)",
    code=SWING,
)
def halving(show: Show) -> None:
    turn, half_life = show.slider("Turn", 120, 10, 179, "°"), show.slider("Half-life", 0.5, 0.1, 1.0, " s", 2)
    turns = ((0.0, turn),)
    since = max(1e-6, show.time - TURN_AT)
    (pose, view), goal = follow(turns, half_life, since), follow(turns, 0.0, since)[1]
    scene, level = from_above(show, view, pose, "", turn=turn), UP * view.position.y
    left = view.orientation.angle_to(goal.orientation)
    scene.arc(UP, view.position - level, left, "accent", at=level)
    draw_goal(scene, goal)
    scene.label(view.position - view.forward * 0.4, f"{since:.1f} s: {math.degrees(left):.0f}°", "blue", 1.3)
    for count in range(min(3, int(since / half_life + 0.7))):
        was = follow(turns, half_life, count * half_life + 1e-9)[1]
        scene.camera(was, "dim", 0.0, 0.45, 1.1)
        scene.line([was.position, PIVOT], "dim", 2.0, dashed=True)
        scene.label(
            was.position - was.forward * 0.4, f"{count * half_life:g} s: {turn - bearing(was):.0f}°", "dim", 1.1
        )
    times, views = swing(turns, half_life, 3.4)
    curves = [Curve("", times[1:], [turn - bearing(each) for each in views[1:]], "blue")]
    show.plot("Degrees to go", curves, "seconds", (0, 3), (0, turn), min(since, 3.0))


def lerp_position(eye: Vec3, goal: Vec3, t: float) -> View:
    """The obvious way, with no slerp: move the eye straight to where it should be, and look at the pivot."""
    eye = eye.lerp(goal, t)
    return View(eye, look_rotation(PIVOT - eye), math.radians(60))


@lesson.step(
    "A lerp cuts the corner. A slerp goes round",
    "The straight line passes over the explorer's head, and the view whips round. The arc keeps its distance.",
    question=Question(
        "Lerp the camera's position instead. What does it do in a 160° turn?",
        ["It all but hits the explorer", "It swings wide", "It looks the same"],
        answer=0,
        setting="Both cameras keep looking at the pivot, and both finish behind the explorer.",
    ),
    seconds=5,
    still=TURN_AT + 0.9,
    formula="{purple:eye ← (1 − t) eye + t goal}              {blue:q ← slerp(q, goal, t)}",
    code=Code(lerp_position, "eye.lerp"),
)
def lerp_or_slerp(show: Show) -> None:
    turn = show.slider("Turn", 160, 10, 179, "°")
    turns, half_life = ((0.0, turn),), 0.8
    since = max(1e-6, show.time - TURN_AT)
    pose, slerped = follow(turns, half_life, since)
    times, arc = swing(turns, half_life, 4.4)
    start, goal = arc[0].position, follow(turns, 0.0, since)[1]
    lerped, *chord = (lerp_position(start, goal.position, half_life_fraction(at, half_life)) for at in (since, *times))
    ways: list[tuple[str, Ink, View, list[View]]] = [("lerp", "purple", lerped, chord), ("slerp", "blue", slerped, arc)]
    through_the_lens = show.toggle("Look through the cameras")
    for name, colour, view, path in ways:
        if through_the_lens:
            player_view(show, view, pose, name, colour)
            continue
        scene = from_above(
            show, view, pose, f"{name} the {'position' if view is lerped else 'orientation'}", colour, turn
        )
        draw_goal(scene, goal)
        passed = [each.position for time, each in zip(times, path, strict=True) if time < since]
        scene.line([*passed, view.position], colour, 5.0)
        scene.note = f"{math.dist(view.position, PIVOT):.1f} m from the pivot" * show.revealed
    curves = [Curve(name, times, [math.dist(v.position, PIVOT) for v in path], ink) for name, ink, _, path in ways]
    show.plot("Metres from the pivot", curves, "seconds", (0, 4), (0, 4), min(since, 4.0))


def one_slerp(yaw: float, pitch: float, t: float) -> Quat:
    """From a view that looks 10° down to another level view, by the shortest way."""
    return slerp(pitch_quat(math.radians(-10)), yaw_quat(yaw) * pitch_quat(pitch), t)


def two_slerps(yaw: float, pitch: float, t: float) -> Quat:
    """The same journey as FollowCamera makes it."""
    return slerp(yaw_quat(0.0), yaw_quat(yaw), t) * slerp(pitch_quat(math.radians(-10)), pitch_quat(pitch), t)


@lesson.step(
    "Between two different tilts, the shortest way rolls the horizon",
    "Its axis is slanted, unless both ends have the same tilt: try 10°. So the game slerps heading and tilt apart.",
    question=Question(
        "Slerp from one level view to another. Does the horizon stay level?",
        ["Yes, always", "It rolls by a degree or two", "It rolls by about 20°"],
        answer=2,
        setting="The camera turns through 170°, and goes from looking 10° down to looking 50° down.",
    ),
    seconds=6,
    still=3,
    formula="q = slerp(heading) · slerp(tilt)",
    code=Code(FollowCamera.swing, "= slerp("),
)
def rolling_horizon(show: Show) -> None:
    yaw = math.radians(show.slider("Turn", 170, 0, 179, "°"))
    pitch = -math.radians(show.slider("Tilt, from 10° to", 50, 0, 80, "°"))
    times, curves = [step / 30 for step in range(31)], []
    inks: tuple[Ink, Ink] = "purple", "blue"
    for name, way, colour in zip(("one slerp", "two slerps"), (one_slerp, two_slerps), inks, strict=True):
        q = way(yaw, pitch, show.progress if show.revealed else float(way is two_slerps))
        view = View(PIVOT + q.rotate(Z_AXIS) * 2.4, q, math.radians(100))
        title = name if show.revealed else "The end" if way is two_slerps else "The start"
        scene = player_view(show, view, Pose(ZERO, yaw + math.pi), title, colour)
        scene.note = f"Rolled {abs(spirit_level(scene, view)):.0f}°"
        curves.append(Curve(name, times, [abs(math.degrees(roll_of(way(yaw, pitch, t)))) for t in times], colour))
    show.plot("Roll, in degrees", curves, "t", y_range=(0, 40), cursor=show.progress)


def equation_9(a: Floats32, b: Floats32, t: float) -> Floats32:
    """Slerp as it is printed, in the 32-bit floats that most engines use, with no thought for equal ends."""
    arc = np.arccos(min(np.float32(1), (a * b).sum()))
    q: Floats32 = (a * np.sin((1 - t) * arc) + b * np.sin(t * arc)) / np.sin(arc)
    return q


@lru_cache(maxsize=4)
def unguarded_swing(half_life: float) -> list[Floats32]:
    """A heading for each sixtieth of a second, from a quarter turn away to the identity."""
    headings, goal = [np.array(yaw_quat(-math.pi / 2), np.float32)], np.array(IDENTITY, np.float32)
    with np.errstate(invalid="ignore"):
        for _ in range(300):
            heading = equation_9(headings[-1], goal, half_life_fraction(1 / 60, half_life))
            headings.append(heading / np.linalg.norm(heading))
    return headings


@lesson.step(
    "A camera at rest divides zero by zero",
    "Python raises ZeroDivisionError. numpy and C give NaN, which spoils every later frame. So test for close ends.",
    question=Question(
        "The camera catches up, so a = b. What does the formula for slerp give?",
        ["a", "The identity", "Zero", "0 / 0"],
        answer=3,
        setting="slerp(a, b, t) = ( a sin((1 − t) Ω) + b sin(t Ω) ) / sin Ω,  where cos Ω = a · b.",
    ),
    seconds=5,
    still=4.5,
    formula="( a sin((1 − t) Ω) + b sin(t Ω) ) / {red:sin Ω}",
    code=Code(slerp, "TINY_ARC", "its own chord"),
)
def at_rest(show: Show) -> None:
    if not show.revealed:
        view = follow((), 0.0, 0.0)[1]
        player_view(show, view, AT_REST)
        from_above(show, view, AT_REST).label(view.position - X_AXIS * 0.3, "a = b", "blue", 1.3, "right")
        return
    half_life = show.slider("Half-life", 0.25, 0.05, 0.35, " s", 2)
    pose, view = follow(((0.0, 90.0),), half_life, show.time + 1e-9)
    heading, title = unguarded_swing(half_life)[round(show.time * 60)].tolist(), "The formula, as printed"
    if math.isnan(heading[0]):
        scene = show.scene(title, "purple", view=view, note="An error, or NaN for ever")
        scene.label(PIVOT - UP * 0.3, "0 / 0", "red", 3.0, "above")
    else:
        q = yaw_quat(1.5 * math.pi) * Quat(*heading) * pitch_quat(math.radians(-12))
        theirs = View(PIVOT + q.rotate(Z_AXIS) * DISTANCE, q, view.fov_y)
        player_view(show, theirs, pose, title, "purple").note = f"{abs(90 - bearing(theirs)):.3f}° to go"
    player_view(show, view, pose, "The game's slerp", "blue").note = f"{abs(90 - bearing(view)):.3f}° to go"
    cosine = 1.0 if math.isnan(heading[3]) else heading[3]  # b is the identity, so a · b is the w of a
    show.table("In 32-bit floats", [["cos Ω", cosine], ["sin Ω", math.sqrt(1 - cosine**2)]], places=7)


class Drive:
    """An explorer on open ground, who runs a square until someone takes the keys."""

    def __init__(self) -> None:
        self.pose, self.camera, self.stride = Pose(Vec3(-2.5, 0.0, -2.5), 0.0), new_camera(), 0.0
        self.camera.cut(self.pose)
        self.was_held: set[str] = set()
        self.is_driven = False

    def advance(self, show: Show) -> float:
        """Returns the explorer's speed."""
        pressed, self.was_held = set(show.held) - self.was_held, set(show.held)
        self.is_driven |= bool(pressed)
        if self.is_driven:
            jumps = ("Q" in pressed) - ("E" in pressed) + 2 * ("S" in pressed)
            yaw = self.pose.yaw + 3.0 * show.key_axis("D", "A") * show.dt + jumps * math.pi / 2
        else:
            yaw = show.time // 1.5 * math.pi / 2
        speed = 3.5 if "W" in show.held or not self.is_driven else 0.0
        position = self.pose.position + yaw_quat(yaw).rotate(Z_AXIS) * (speed * show.dt)
        self.pose = Pose(position / max(1.0, position.length() / 7.5), yaw)  # within the columns
        self.stride += speed * show.dt / explorer_figure().gaits["run"].stride
        return speed


@lesson.step(
    "Drive it, and find a half-life that you like",
    f"At 0 the camera is rigid. At 1 s you run blind round corners. The game uses {CameraSettings().half_life} s.",
    seconds=6,
    endless=True,
    still=1.75,
    code=SWING,
    keys="W run, A D steer, Q E quarter turn, S turn round",
)
def drive(show: Show) -> None:
    state = show.keep(Drive)
    state.camera.settings.half_life = show.slider("Half-life", CameraSettings().half_life, 0.0, 1.5, " s", 2)
    state.camera.settings.spring = show.toggle("Start gently: two slerps")
    posture = explorer_figure().clips["run"].posture(state.stride % 1) if state.advance(show) else None
    pose, view = state.pose, state.camera.update(state.pose, show.dt)
    seen_from(show, view, "What the player sees").explorer(pose.facing, pose.position, posture)
    scene, level = from_above(show, view, pose), pose.position + UP * view.position.y
    left = math.remainder(pose.yaw - math.radians(bearing(view)), math.tau)
    scene.arc(UP, view.position - level, left, "accent", at=level)
    scene.note = f"{abs(math.degrees(left)):.0f}° to go"
    show.quaternion("The camera's heading", state.camera.heading)
