"""Rotations do not commute. The side on which a rotation is multiplied decides whether its axis is world or local."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from game.lessons.kit import CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, ease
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

lesson = Lesson(6, "Order", "Two rotations: which comes first, and about world axes or local axes.")

# A look rule takes a camera's orientation and changes of yaw and pitch in radians, and returns the new orientation.
LookRule: TypeAlias = Callable[[Quat, float, float], Quat]

# The rotation a is about y and b is about x, so they are written in the colours of those axes.
A = "{green:a}"
B = "{red:b}"
BANKED = from_euler("YXZ", (math.radians(-30), math.radians(-10), math.radians(-45)))
GOAL = from_euler("YXZ", (math.radians(100), math.radians(-30), math.radians(30)))
STANDING_VIEW = View(Vec3(0.0, 1.7, 0.0), IDENTITY, math.radians(85))
TURNED = CodeOnRequest(turned, "return")
ZERO_LENGTH = 1e-9  # a quaternion shorter than this cannot be normalised

# The mouse's movement around its circle.
LAPS = 3
MOVES_PER_LAP = 60


class AxisRotation(NamedTuple):
    """A rotation about a coordinate axis."""

    axis_name: Ink  # "x" or "y", which is also the name of that axis's colour
    axis: Vec3
    angle: float  # in radians


def aircraft_scene(show: Show, title: str) -> Scene:
    """Add a viewport with a floor, sized for one aircraft."""
    scene = show.scene(title, radius=1.45, target=(0, 0.2, 0), yaw_degrees=32)
    scene.floor()
    return scene


def compose(q: Quat, rotation: Quat, own_axes: bool) -> Quat:
    """Apply `rotation` after `q`, either about the body's own axes or about the world's."""
    return q * rotation if own_axes else rotation * q


def play_rotations(show: Show, title: str, first: AxisRotation, second: AxisRotation, own_axes: bool = False) -> Quat:
    """Add a viewport of an aircraft that makes one rotation and then another. Return its current orientation."""
    scene = aircraft_scene(show, title)
    q = IDENTITY
    for rotation, progress in ((first, ease(show.time, 0.4, 2.2)), (second, ease(show.time, 2.8, 4.6))):
        angle = rotation.angle * progress
        axis = q.rotate(rotation.axis) if own_axes else rotation.axis
        if progress > 0:
            scene.arc(axis, q.rotate(NOSE) * 1.05, angle, rotation.axis_name, filled=False)
            # A small arc circles the axis. An own axis moves afterwards, so its arc is removed at the end.
            if progress < 1 or not own_axes:
                scene.arc(axis, axis * 1.15 + perpendicular(axis) * 0.3, angle, rotation.axis_name)
        q = compose(q, Quat.from_axis_angle(rotation.axis, angle), own_axes)

    axes: dict[Ink, Vec3] = {"y": Y_AXIS, "x": X_AXIS}
    for name, world_axis in axes.items():
        axis = q.rotate(world_axis) if own_axes else world_axis
        scene.arrow(axis * -1.2, axis * 1.55, name, f"local {name}" if own_axes else name, weight=0.7)
    scene.aircraft(q)
    return q


def rotation_sliders(show: Show) -> tuple[AxisRotation, AxisRotation]:
    """Add sliders for the angles of a and b, and return those two rotations."""
    a = AxisRotation("y", Y_AXIS, math.radians(show.slider("a, about y", 90, -180, 180, "°")))
    b = AxisRotation("x", X_AXIS, math.radians(show.slider("b, about x", -90, -180, 180, "°")))
    return a, b


def compare(show: Show, named: dict[str, Quat]) -> None:
    """List two named quaternions, and the angle between them."""
    show.quaternions(named)
    first, second = named.values()
    show.note(f"{math.degrees(first.angle_to(second)):.0f}° apart", "accent", size=1.4)


@lesson.step(
    "The same two rotations give different results in each order",
    "Swapping the factors negates the cross product of their vector parts. "
    "If both angles are small, the two results are nearly equal.",
    question=Question(
        "Apply two 90° rotations, in each order. How far apart do the aircraft end?",
        ["0°: they agree", "90°", "120°", "180°"],
        answer=2,
        setting="{green:a} rotates about the world y axis, and {red:b} about the world x axis. Try it with a book.",
    ),
    seconds=6,
    still=6,
    formula="{green:a} {red:b} ≠ {red:b} {green:a}",
    code=CodeOnRequest(Quat.__mul__, "w * oz + z * ow"),
    needs=["quaternion product"],
)
def either_order(show: Show) -> None:
    """Apply a and b about the world's axes, in both orders."""
    a, b = rotation_sliders(show)
    ab_title = f"{B}, then {A}"
    ba_title = f"{A}, then {B}"
    if show.revealed:
        ab_title += f", which is {A} {B}"
        ba_title += f", which is {B} {A}"
    ab = play_rotations(show, ab_title, first=b, second=a)
    ba = play_rotations(show, ba_title, first=a, second=b)
    compare(show, {"a b": ab, "b a": ba})


@lesson.step(
    "Both of these are the product a b",
    "Read a product from right to left for rotations about world axes, or from left to right for rotations about "
    "local axes.",
    question=Question(
        "Now the second aircraft rotates about its local axes. How far apart do they end?",
        ["0°: they agree", "90°", "120°", "180°"],
        answer=0,
        setting="The orders are still opposite. World axes stay still, and an aircraft's local axes rotate with it.",
        introduces=["local axes"],
    ),
    seconds=6,
    still=6,
    formula="({green:a} {red:b}) v ({green:a} {red:b})⁻¹ = {green:a} ({red:b} v {red:b}⁻¹) {green:a}⁻¹",
    code=CodeOnRequest(compose, "return"),
    needs=["quaternion product", "inverse"],
)
def two_readings(show: Show) -> None:
    """Show that b and then a about the world's axes equals a and then b about the aircraft's own."""
    a, b = rotation_sliders(show)
    world = play_rotations(show, f"{B}, then {A}: world axes", first=b, second=a)
    own = play_rotations(show, f"{A}, then {B}: local axes", first=a, second=b, own_axes=True)
    compare(show, {"world": world, "local": own})


@lesson.step(
    "r q uses a world axis, and q r uses a local axis",
    "r is the same in both. Drag an aircraft to change q: the two products agree only if it is upright.",
    question=Question(
        "r is a rotation about y. Which product rotates this aircraft about its fin?",
        ["r q", "q r", "Both", "Neither"],
        answer=1,
        setting="q is the aircraft's current orientation. Its fin lies along its local y axis.",
    ),
    seconds=6,
    still=2.6,
    formula="world:  {green:r} q              local:  q {green:r}",
    code=TURNED,
    needs=["orientation", "quaternion", "quaternion product", "local axes"],
)
def whose_axis(show: Show) -> None:
    """Multiply a banked aircraft by the same rotation, on the left and on the right."""
    angle = math.radians(show.slider("r, about y", 360 * ease(show.progress), 0, 360, "°"))
    r = yaw_quat(angle)
    for own_axes in (False, True):
        scene = aircraft_scene(show, "On the right: q {green:r}" if own_axes else "On the left: {green:r} q")
        q = scene.turnable("q", BANKED)
        scene.aircraft(compose(q, r, own_axes))
        if show.revealed:
            axis = q.rotate(Y_AXIS) if own_axes else Y_AXIS
            scene.aircraft(q, colour="dim", opacity=0.15)
            scene.arrow(axis * -1.2, axis * 1.55, "y", "local y" if own_axes else "world y")
            scene.arc(axis, q.rotate(NOSE) * 1.05, angle, "y")


def relative_rotation(q: Quat, goal: Quat) -> Quat:
    """Return the r for which r q is the goal. Its right-hand factor acts first, and undoes q."""
    return goal * q.inverse()


# The answers to the next question.
CANDIDATES: dict[str, Callable[[Quat, Quat], Quat]] = {
    "g": lambda q, goal: goal,
    "g − q": lambda q, goal: goal - q,
    "q⁻¹ g": lambda q, goal: q.inverse() * goal,
    "g q⁻¹": relative_rotation,
}


@lesson.step(
    "To rotate from q to g, undo q and then apply g",
    "q and g are orientations, and r is the relative rotation between them. "
    "Try the other answers, and see how far they miss.",
    question=Question(
        "The aircraft has the orientation q, and its goal is g. Which r makes r q = g?",
        list(CANDIDATES),
        answer=3,
        setting="A relative rotation takes one orientation to another.",
    ),
    seconds=4,
    still=4,
    formula="world:  r = g q⁻¹              local:  r = q⁻¹ g",
    code=CodeOnRequest(relative_rotation, "return"),
    needs=["orientation", "quaternion", "quaternion product", "inverse", "sandwich product"],
)
def relative(show: Show) -> None:
    """Apply the chosen answer to the aircraft, and show whether it reaches the goal."""
    start_scene = aircraft_scene(show, "q: the start. Drag it")
    q = start_scene.turnable("q", BANKED)
    start_scene.aircraft(q)
    name = show.choice("r", list(CANDIDATES), "g q⁻¹")
    on_right = show.toggle("Multiply on the right: q r")
    if not show.revealed:
        aircraft_scene(show, "g: the goal").aircraft(GOAL, scale=1.02, colour="blue")
        return

    r = CANDIDATES[name](q, GOAL)
    r = r.normalised() if r.norm() > ZERO_LENGTH else IDENTITY  # g − q is not a unit quaternion
    end = compose(q, r, own_axes=on_right)
    t = ease(show.time, 0.3, 3)
    current = slerp(q, end, t)
    axis, angle = relative_rotation(q, end).to_axis_angle()

    product = "q r" if on_right else "r q"
    scene = aircraft_scene(show, f"{product},  with r = {name}")
    scene.aircraft(GOAL, scale=1.02, colour="blue", opacity=0.3)
    scene.aircraft(current)
    scene.label(GOAL.rotate(NOSE), "g", "blue")
    scene.arrow(axis * -1.2, axis * 1.5, "purple", "axis of r", weight=0.7)
    scene.arc(axis, q.rotate(NOSE), angle * t, "purple")
    scene.note = f"{math.degrees(current.angle_to(GOAL)):.0f}° from the goal"


def swapped(orientation: Quat, yaw: float, pitch: float) -> Quat:
    """Pitch about the world's x, and yaw about the camera's own y. The game does the opposite."""
    return (pitch_quat(pitch) * orientation * yaw_quat(yaw)).normalised()


def both_on_the_right(orientation: Quat, yaw: float, pitch: float) -> Quat:
    """Yaw and pitch about the camera's own axes. This suits a spacecraft, which has no horizon to keep level."""
    return (orientation * yaw_quat(yaw) * pitch_quat(pitch)).normalised()


def first_person_scene(show: Show, q: Quat, title: str, colour: Ink) -> Scene:
    """Add a viewport of what a camera with the orientation `q` sees."""
    view = STANDING_VIEW._replace(orientation=q)
    scene = seen_from(show, view, title, colour, radius=8.0)
    if show.revealed:  # before that, a spirit level would give the answer away
        roll_degrees = spirit_level(scene, view)
        scene.note = f"Rolled {abs(roll_degrees):.0f}°"
    return scene


@lesson.step(
    "With the products swapped, looking up becomes a roll",
    "After a yaw of 90°, the world x axis lies along the line of sight. So pitch must use the camera's local x axis.",
    question=Question(
        "Swap a free camera's products. Look 90° left, then look up. What happens?",
        ["It looks up, as before", "It looks down", "The horizon rolls", "Nothing"],
        answer=2,
        setting="The game multiplies by yaw on the left and by pitch on the right. "
        "While the camera faces ahead, both orders work.",
    ),
    seconds=8,
    still=8,
    formula="q ← {y:(yaw)} q {x:(pitch)}",
    code=TURNED,
    needs=["Euler angles", "quaternion", "local axes"],
)
def swapped_products(show: Show) -> None:
    """Look left and then up, with the swapped rule and with the game's."""
    first_look_up = 25 * (ease(show.time, 0.3, 1.3) - ease(show.time, 1.5, 2.5))  # and down again, still facing ahead
    second_look_up = 30 * ease(show.time, 5.5, 7.5)
    yaw = math.radians(show.slider("Look left", 90 * ease(show.time, 3, 5), -180, 180, "°"))
    pitch = math.radians(show.slider("Then look up", first_look_up + second_look_up, -60, 60, "°"))
    rules: list[tuple[str, Ink, LookRule]] = [
        ("Swapped: (pitch) q (yaw)", "purple", swapped),
        ("The game: (yaw) q (pitch)", "blue", turned),
    ]
    for title, colour, look in rules:
        after_yaw = look(IDENTITY, yaw, 0)
        first_person_scene(show, look(after_yaw, 0, pitch), title, colour)


def on_unit_circle(laps: float) -> tuple[float, float]:
    """Return the x and y of a point that has gone `laps` times clockwise around the unit circle from the top."""
    return math.sin(laps * math.tau), math.cos(laps * math.tau)


def draw_mouse(scene: Scene, laps: float) -> None:
    """Draw the mouse's circle near the top of the picture, with a dot where the mouse is."""
    radius = 0.17
    centre_y = 0.72
    circle = [on_unit_circle(index / 24) for index in range(25)]
    scene.overlay([(radius * x, centre_y + radius * y) for x, y in circle], "dim", width=2.5)

    yaw, pitch = on_unit_circle(laps)
    dot_x = -radius * yaw  # a positive yaw is to the left
    dot_y = centre_y + radius * pitch
    scene.overlay([(dot_x + 0.02 * x, dot_y + 0.02 * y) for x, y in circle], "text", width=7.0)


@lru_cache(maxsize=8)
def circling(look: LookRule, radius_degrees: float) -> list[Quat]:
    """Return the camera's orientation at the start, and after each small move of the mouse around its circle."""
    radius = math.radians(radius_degrees)
    mouse = [on_unit_circle(move / MOVES_PER_LAP) for move in range(LAPS * MOVES_PER_LAP + 1)]
    orientations = [IDENTITY]
    for (x, y), (next_x, next_y) in pairwise(mouse):
        orientations.append(look(orientations[-1], (next_x - x) * radius, (next_y - y) * radius))
    return orientations


@lesson.step(
    "Pitch and yaw about local axes add up to a roll",
    "Each lap rolls the camera by about the area of the mouse's circle. "
    "Yaw about the world y axis never causes a roll.",
    question=Question(
        "Multiply by yaw and pitch on the right, and move the mouse in a circle. Is the view unchanged?",
        ["Yes: the moves cancel", "No: it has rolled", "Only rounding errors differ"],
        answer=1,
        setting="The dot is the mouse. It goes as far left as right, and as far up as down.",
    ),
    seconds=9,
    still=6,
    formula="roll in each lap ≈ π radius²,  in radians",
    code=CodeOnRequest(both_on_the_right, "return"),
    needs=["Euler angles", "quaternion", "local axes"],
)
def mouse_circles(show: Show) -> None:
    """Move the mouse in circles under two look rules, and plot the roll of each."""
    radius_degrees = show.slider("The circle's radius", 18, 2, 25, "°")
    laps_done = LAPS * show.progress
    moves_done = laps_done * MOVES_PER_LAP
    move = min(int(moves_done), LAPS * MOVES_PER_LAP - 1)
    rules: list[tuple[str, Ink, LookRule]] = [
        ("q (yaw) (pitch)", "purple", both_on_the_right),
        ("(yaw) q (pitch)", "blue", turned),
    ]

    curves = []
    for title, colour, look in rules:
        orientations = circling(look, radius_degrees)
        q = slerp(orientations[move], orientations[move + 1], moves_done - move)
        draw_mouse(first_person_scene(show, q, title, colour), laps_done)
        plotted = range(0, len(orientations), 4)
        laps = [index / MOVES_PER_LAP for index in plotted]
        rolls = [abs(math.degrees(roll_of(orientations[index]))) for index in plotted]
        curves.append(Curve(title, laps, rolls, colour))
    show.plot("Roll, in degrees", curves, "laps", cursor=laps_done)


class Flight:
    """The game's free camera, which flies in a circle until someone presses a key."""

    LOOK_RATE = 1.2  # radians a second
    THROTTLE = 0.5  # the fraction of the game's flying speed
    TRAIL_SPACING = 0.1  # metres
    TRAIL_LENGTH = 150  # points, before the newest

    def __init__(self) -> None:
        self.camera = FreeCamera(View(Vec3(2.5, 2.0, 1.0), IDENTITY, math.radians(75)))
        self.trail: list[Vec3] = []
        self.is_piloted = False

    def advance(self, show: Show) -> View:
        """Fly for one frame, and return the camera's new view."""
        if show.held:
            self.is_piloted = True
        if self.is_piloted:
            direction = Vec3(show.key_axis("A", "D"), show.key_axis("Q", "E"), show.key_axis("W", "S"))
            look_right = show.key_axis("J", "L")
            look_up = show.key_axis("K", "I")
        else:
            direction = Vec3(0.0, 0.0, -0.6)
            look_right = -0.6
            look_up = 0.3 * math.cos(1.2 * show.time)

        self.camera.look(self.LOOK_RATE * look_right * show.dt, self.LOOK_RATE * look_up * show.dt)
        self.camera.fly(direction * self.THROTTLE, show.dt)
        view = self.camera.view(Pose(ZERO, 0.0), show.time)
        if not self.trail or math.dist(self.trail[-1], view.position) > self.TRAIL_SPACING:
            self.trail = [*self.trail[-self.TRAIL_LENGTH :], view.position]
        return view


@lesson.step(
    "A free camera moves along its local axes",
    "In the camera's local axes, forward is always (0, 0, −1). Rotating that vector by q gives forward in the world.",
    seconds=8,
    endless=True,
    still=3.6,
    formula="forward = q {accent:(0, 0, −1)} q⁻¹",
    code=CodeOnRequest(FreeCamera.fly, ".rotate(way)"),
    keys="W A S D Q E move, I J K L look",
    needs=["quaternion", "inverse", "local axes"],
)
def fly(show: Show) -> None:
    """Fly the free camera, and show both what it sees and its axes from outside."""
    flight = show.keep(Flight)
    view = flight.advance(show)
    picture = seen_from(show, view, "What it sees", radius=8.0)
    picture.explorer()

    outside = show.scene("From outside", radius=2.1, target=view.position - Y_AXIS * 0.4, tilt_degrees=28)
    outside.floor(0.0, radius=8.0, spacing=1.0, centre=view.position)
    outside.explorer()
    outside.camera(view, "dim", reach=0.0, scale=0.9)
    outside.axes(view.orientation, at=view.position, length=1.3, names=("x (D)", "y (E)", "z (S)"))
    outside.arrow(view.position, view.position + view.forward * 1.8, "accent", "forward (W)")
    outside.line([*flight.trail, view.position], "dim", width=2.5)
