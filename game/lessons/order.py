"""Products of rotations do not commute, and the side on which a turn is multiplied chooses whose axis it uses."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, ease
from game.lessons.kit.geometry import perpendicular
from game.lessons.kit.models import NOSE
from game.lessons.kit.scenery import seen_from, spirit_level
from game.maths.directions import pitch_quat, roll_of, yaw_quat
from game.maths.euler import from_euler
from game.pose import Pose
from game.quat import IDENTITY, Quat, slerp
from game.rig.view import View
from game.shots.free import FreeCamera, turned
from game.vec3 import X_AXIS, Y_AXIS, ZERO, Vec3

lesson = Lesson(6, "Order", "Two turns: which comes first, and about whose axes.")

A, B = "{green:a}", "{red:b}"  # a turns about y and b about x, so they take the colours of those axes
BANKED = from_euler("YXZ", (math.radians(-30), math.radians(-10), math.radians(-45)))
GOAL = from_euler("YXZ", (math.radians(100), math.radians(-30), math.radians(30)))
EYE = View(Vec3(0.0, 1.7, 0.0), IDENTITY, math.radians(85))
TURNED = Code(turned, "return")


def stage(show: Show, title: str, note: str = "") -> Scene:
    scene = show.scene(title, note=note, radius=1.45, target=(0, 0.2, 0), yaw_degrees=32)
    scene.floor()
    return scene


def then(q: Quat, turn: Quat, own_axes: bool) -> Quat:
    """One more turn, about the world's axes or about those that q has already turned."""
    return q * turn if own_axes else turn * q


def two_turns(show: Show, title: str, a_first: bool, angles: tuple[float, float], own_axes: bool = False) -> Quat:
    """An aircraft that makes the turns a and b, one after the other. Returns where it has got to."""
    scene, q = stage(show, title), IDENTITY
    turns: list[tuple[Vec3, float, Ink, str]] = [(Y_AXIS, angles[0], "y", "y"), (X_AXIS, angles[1], "x", "x")]
    shares = ease(show.time, 0.4, 2.2), ease(show.time, 2.8, 4.6)
    for (axis, angle, colour, _), share in zip(turns if a_first else turns[::-1], shares, strict=True):
        turn, pole = Quat.from_axis_angle(axis, angle * share), q.rotate(axis) if own_axes else axis
        if share:
            scene.arc(pole, q.rotate(NOSE) * 1.05, angle * share, colour, filled=False)
        if 0 < share < 1 or (share and not own_axes):  # an axis of its own moves on, and would leave this behind
            scene.arc(pole, pole * 1.15 + perpendicular(pole) * 0.3, angle * share, colour)
        q = then(q, turn, own_axes)
    for axis, _, colour, name in turns:
        pole = q.rotate(axis) if own_axes else axis
        scene.arrow(pole * -1.2, pole * 1.55, colour, f"own {name}" if own_axes else name, 0.7)
    scene.aircraft(q)
    return q


def angle_sliders(show: Show) -> tuple[float, float]:
    about_y, about_x = show.slider("a, about y", 90, -180, 180, "°"), show.slider("b, about x", -90, -180, 180, "°")
    return math.radians(about_y), math.radians(about_x)


def compare(show: Show, one: Quat, other: Quat, names: tuple[str, str]) -> None:
    show.quaternions({names[0]: one, names[1]: other})
    show.note(f"{math.degrees(one.angle_to(other)):.0f}° apart", "accent", 1.4)


@lesson.step(
    "The same two turns, in the other order, end somewhere else",
    "The cross product of their vector parts changes sign. Make both turns small, and the gap all but closes.",
    question=Question(
        "Two quarter turns, in either order. How far apart do the aircraft end?",
        ["0°: they agree", "90°", "120°", "180°"],
        answer=2,
        setting=f"{A} turns about the world's y, and {B} about the world's x. Try it with a book.",
    ),
    seconds=6,
    still=6,
    formula=f"{A}{B} − {B}{A} = ( 2 {A} × {B},  0 )",
    code=Code(Quat.__mul__, "w * oz + z * ow"),
)
def either_order(show: Show) -> None:
    angles = angle_sliders(show)
    ab = two_turns(show, f"{B}, then {A}" + f", which is {A}{B}" * show.revealed, False, angles)
    ba = two_turns(show, f"{A}, then {B}" + f", which is {B}{A}" * show.revealed, True, angles)
    compare(show, ab, ba, ("ab", "ba"))


@lesson.step(
    "Both of these are the product ab",
    "Read it from right to left about the world's axes, or from left to right about the aircraft's own.",
    question=Question(
        "Now the second aircraft turns about its own axes. How far apart do they end?",
        ["0°: they agree", "90°", "120°", "180°"],
        answer=0,
        setting="The orders are still opposite. The world's axes stay still, and an aircraft's own axes turn with it.",
    ),
    seconds=6,
    still=6,
    formula=f"({A}{B}) v ({A}{B})⁻¹ = {A} ({B} v {B}⁻¹) {A}⁻¹",
    code=Code(then, "return"),
)
def two_readings(show: Show) -> None:
    angles = angle_sliders(show)
    world = two_turns(show, f"{B}, then {A}: the world's axes", False, angles)
    own = two_turns(show, f"{A}, then {B}: its own axes", True, angles, own_axes=True)
    compare(show, world, own, ("world", "own"))


@lesson.step(
    "On the left, the world's axis. On the right, its own",
    "It is the same r in both. Drag an aircraft to start from somewhere else: only when upright do they agree.",
    question=Question(
        "r is a turn about y. Which product turns this aircraft about its own fin?",
        ["r q", "q r", "Both", "Neither"],
        answer=1,
        setting="q is the aircraft's orientation now. Its fin is along its own y.",
    ),
    seconds=6,
    still=2.6,
    formula="world:  {green:r} q              own:  q {green:r}",
    code=TURNED,
)
def whose_axis(show: Show) -> None:
    angle = math.radians(show.slider("r, about y", 360 * ease(show.progress), 0, 360, "°"))
    for is_own in (False, True):
        scene = stage(show, "On the right: q {green:r}" if is_own else "On the left: {green:r} q")
        q, r = scene.turnable("q", BANKED), yaw_quat(angle)
        scene.aircraft(q * r if is_own else r * q)
        if show.revealed:
            axis = q.rotate(Y_AXIS) if is_own else Y_AXIS
            scene.aircraft(q, colour="dim", opacity=0.15)
            scene.arrow(axis * -1.2, axis * 1.55, "y", "its own y" if is_own else "the world's y")
            scene.arc(axis, q.rotate(NOSE) * 1.05, angle, "y")


def turn_between(q: Quat, goal: Quat) -> Quat:
    """The r for which r q is the goal. The right-hand factor acts first, and undoes q."""
    return goal * q.inverse()


CANDIDATES: dict[str, Callable[[Quat, Quat], Quat]] = {
    "g": lambda q, goal: goal,
    "g − q": lambda q, goal: goal - q,
    "q⁻¹ g": lambda q, goal: q.inverse() * goal,
    "g q⁻¹": turn_between,
}


@lesson.step(
    "The turn from here to there: undo q, then do g",
    "q and g are absolute: turns from the rest pose. r is relative. Try the other answers, and watch them miss.",
    question=Question(
        "The aircraft is at q, and its goal is g. Which turn r makes r q = g?",
        list(CANDIDATES),
        answer=3,
        setting="An orientation says where something is. A relative rotation says how to get there from here.",
    ),
    seconds=4,
    still=4,
    formula="world:  r = g q⁻¹              own:  r = q⁻¹ g",
    code=Code(turn_between, "return"),
)
def relative(show: Show) -> None:
    start = stage(show, "q: where it is. Drag it")
    q = start.turnable("q", BANKED)
    start.aircraft(q)
    name = show.choice("r", list(CANDIDATES), "g q⁻¹")
    on_right = show.toggle("Multiply on the right: q r")
    r = CANDIDATES[name](q, GOAL)
    r = r.normalised() if r.norm() > 1e-9 else IDENTITY
    end = q * r if on_right else r * q
    scene = stage(show, f"{'q r' if on_right else 'r q'},  with r = {name}" if show.revealed else "g: the goal")
    scene.aircraft(GOAL, scale=1.02, colour="blue", opacity=0.3 if show.revealed else 1.0)
    if show.revealed:
        now, (axis, angle) = slerp(q, end, ease(show.time, 0.3, 3)), (end * q.inverse()).to_axis_angle()
        scene.aircraft(now)
        scene.label(GOAL.rotate(NOSE), "g", "blue")
        scene.arrow(axis * -1.2, axis * 1.5, "purple", "axis of r", 0.7)
        scene.arc(axis, q.rotate(NOSE), angle * ease(show.time, 0.3, 3), "purple")
        scene.note = f"{math.degrees(now.angle_to(GOAL)):.0f}° from the goal"


def swapped(orientation: Quat, yaw: float, pitch: float) -> Quat:
    """Pitch about the world's x, and yaw about the camera's own y."""
    return (pitch_quat(pitch) * orientation * yaw_quat(yaw)).normalised()


def both_on_the_right(orientation: Quat, yaw: float, pitch: float) -> Quat:
    """Right for a spacecraft, which has no horizon to keep."""
    return (orientation * yaw_quat(yaw) * pitch_quat(pitch)).normalised()


def look_through(show: Show, q: Quat, title: str, colour: Ink) -> Scene:
    view = EYE._replace(orientation=q)
    scene = seen_from(show, view, title, colour, radius=8.0)
    if show.revealed:  # a spirit level would tell the class what to expect
        scene.note = f"Rolled {abs(spirit_level(scene, view)):.0f}°"
    return scene


def draw_mouse(scene: Scene, laps: float) -> None:
    """The mouse's circle, at the top of the picture, and a blob for where it is."""
    ring = [(math.sin(step * math.tau / 24), math.cos(step * math.tau / 24)) for step in range(25)]
    x, y = -0.17 * math.sin(laps * math.tau), 0.72 + 0.17 * math.cos(laps * math.tau)
    scene.overlay([(0.17 * across, 0.72 + 0.17 * up) for across, up in ring], "dim", 2.5)
    scene.overlay([(x + 0.02 * across, y + 0.02 * up) for across, up in ring], "text", 7.0)


@lesson.step(
    "Swap the products, and looking up becomes a roll",
    "After a quarter turn, the world's x axis runs along the line of sight. Pitch must use the camera's own x.",
    question=Question(
        "Swap a free camera's products. Look 90° left, then look up. What happens?",
        ["It looks up, as before", "It looks down", "The horizon rolls", "Nothing"],
        answer=2,
        setting="The game multiplies yaw on the left and pitch on the right. Facing ahead, both orders work.",
    ),
    seconds=8,
    still=8,
    formula="q ← {y:yaw} · q · {x:pitch}",
    code=TURNED,
)
def swapped_products(show: Show) -> None:
    nod = 25 * (ease(show.time, 0.3, 1.3) - ease(show.time, 1.5, 2.5)) + 30 * ease(show.time, 5.5, 7.5)
    yaw = math.radians(show.slider("Look left", 90 * ease(show.time, 3, 5), -180, 180, "°"))
    pitch = math.radians(show.slider("Then look up", nod, -60, 60, "°"))
    look_through(show, swapped(swapped(IDENTITY, yaw, 0), 0, pitch), "Swapped: pitch · q · yaw", "purple")
    look_through(show, turned(turned(IDENTITY, yaw, 0), 0, pitch), "The game: yaw · q · pitch", "blue")


@lru_cache(maxsize=8)
def circling(turn: Callable[[Quat, float, float], Quat], degrees: float) -> list[Quat]:
    """The camera after each of 180 small moves, which take the mouse three times round a circle."""
    mouse = [(math.sin(step * math.tau / 60), math.cos(step * math.tau / 60)) for step in range(181)]
    orientations, radius = [IDENTITY], math.radians(degrees)
    for (x, y), (next_x, next_y) in pairwise(mouse):
        orientations.append(turn(orientations[-1], (next_x - x) * radius, (next_y - y) * radius))
    return orientations


@lesson.step(
    "Pitch and yaw about its own axes add up to a roll",
    "Each lap rolls the camera by about the area that the mouse encloses. Yaw about the world's y never can.",
    question=Question(
        "Multiply yaw and pitch on the right, and circle the mouse. Is the view as it was?",
        ["Yes: the moves cancel", "No: it has rolled", "Only rounding errors differ"],
        answer=1,
        setting="The dot is the mouse. It goes as far left as right, and as far up as down.",
    ),
    seconds=9,
    still=6,
    formula="roll ≈ π × radius² for each lap, in radians",
    code=Code(both_on_the_right, "return"),
)
def mouse_circles(show: Show) -> None:
    degrees, curves = show.slider("The circle's radius", 18, 2, 25, "°"), []
    step, t = divmod(min(show.progress * 180, 179.999), 1)
    inks: tuple[Ink, Ink] = "purple", "blue"
    for name, turn, colour in zip(
        ("q · yaw · pitch", "yaw · q · pitch"), (both_on_the_right, turned), inks, strict=True
    ):
        path = circling(turn, degrees)
        draw_mouse(look_through(show, slerp(path[int(step)], path[int(step) + 1], t), name, colour), 3 * show.progress)
        rolls = [abs(math.degrees(roll_of(q))) for q in path[::4]]
        curves.append(Curve(name, [index / 15 for index in range(len(rolls))], rolls, colour))
    show.plot("Roll, in degrees", curves, "laps", cursor=3 * show.progress)


class Flight:
    """The game's free camera, which circles until someone takes the keys."""

    def __init__(self) -> None:
        self.camera = FreeCamera(View(Vec3(2.5, 2.0, 1.0), IDENTITY, math.radians(75)))
        self.trail: list[Vec3] = []
        self.is_flown = False

    def advance(self, show: Show) -> View:
        self.is_flown |= bool(show.held)
        way = Vec3(show.key_axis("A", "D"), show.key_axis("Q", "E"), show.key_axis("W", "S"))
        right, up = show.key_axis("J", "L"), show.key_axis("K", "I")
        if not self.is_flown:
            way, right, up = Vec3(0.0, 0.0, -0.6), -0.6, 0.3 * math.cos(1.2 * show.time)
        self.camera.look(1.2 * right * show.dt, 1.2 * up * show.dt)
        self.camera.fly(way * 0.5, show.dt)
        view = self.camera.view(Pose(ZERO, 0.0), show.time)
        if not self.trail or math.dist(self.trail[-1], view.position) > 0.1:
            self.trail = [*self.trail[-150:], view.position]
        return view


@lesson.step(
    "A free camera moves along its own axes",
    "Forward is always (0, 0, −1) to the camera. q turns that into the world's terms.",
    seconds=8,
    endless=True,
    still=3.6,
    formula="velocity = speed × q {accent:(0, 0, −1)} q⁻¹,  while W is held",
    code=Code(FreeCamera.fly, ".rotate(way)"),
    keys="W A S D Q E move, I J K L look",
)
def fly(show: Show) -> None:
    flight = show.keep(Flight)
    view = flight.advance(show)
    seen_from(show, view, "What it sees", radius=8.0).explorer()
    scene = show.scene("From outside", radius=2.1, target=view.position - Y_AXIS * 0.4, tilt_degrees=28)
    scene.floor(0.0, 8.0, 1.0, view.position)
    scene.explorer()
    scene.camera(view, "dim", 0.0, scale=0.9)
    scene.axes(view.orientation, view.position, 1.3, ("x (D)", "y (E)", "z (S)"))
    scene.arrow(view.position, view.position + view.forward * 1.8, "accent", "forward (W)")
    scene.line([*flight.trail, view.position], "dim", 2.5)
