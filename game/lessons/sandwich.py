"""Why a point is turned by q v q⁻¹: one product leaks into the fourth dimension, and the second undoes the leak."""

from __future__ import annotations

import math

import numpy as np

from game.lessons.kit import Code, Ink, Lesson, Question, Scene, Show, ease, parsing
from game.lessons.kit.scenery import yawed_aircraft
from game.maths.products import eight_multiply_product, sandwich
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(4, "The sandwich", "How a quaternion turns a point, one product at a time.")

AXIS = Y_AXIS
V = Vec3(0.0, 0.8, 1.0)
SANDWICH = Code(sandwich, "q.inverse()")


def pure(v: Vec3) -> Quat:
    """A point as a quaternion."""
    return Quat(*v, 0.0)


def reversed_sandwich(q: Quat, v: Vec3) -> Vec3:
    """Wrong, by our conventions: this turns the opposite way."""
    x, y, z, _ = q.inverse() * pure(v) * q
    return Vec3(x, y, z)


def normalising_sandwich(q: Quat, v: Vec3) -> Vec3:
    """Wrong: only q may be normalised."""
    return sandwich(q, v.normalised())


def conjugate_sandwich(q: Quat, v: Vec3) -> Vec3:
    """Right only for a unit q."""
    x, y, z, _ = q * pure(v) * q.conjugate()
    return Vec3(x, y, z)


def turn(degrees: float) -> Quat:
    return Quat.from_axis_angle(AXIS, math.radians(degrees))


def two_products(degrees: float, first: float, second: float) -> Quat:
    """q v q⁻¹ caught in the act: a fraction of the left-hand product, and a fraction of the right-hand one."""
    return turn(degrees * first) * pure(V) * turn(degrees * second).inverse()


def stage(show: Show, title: str = "", colour: Ink = "text", radius: float = 1.15) -> Scene:
    scene = show.scene(title, colour, radius=radius, target=(0, 0.45, 0), yaw_degrees=32, tilt_degrees=24)
    scene.floor(0.0, 2.0, 0.25)
    scene.arrow(ZERO, AXIS * 1.45, "purple", "axis", 0.7)
    return scene


def draw_point(scene: Scene, point: Vec3, colour: Ink, name: str) -> None:
    """An arrow, with a plumb line to show how high it is."""
    scene.arrow(ZERO, point, colour, name, 1.3)
    scene.line([point, point.flat(), ZERO], colour, 2.0, dashed=True)


def draw_products(scene: Scene, degrees: float, first: float, second: float, name: str) -> Quat:
    now = two_products(degrees, first, second)
    draw_point(scene, V, "blue", "v")
    if first > 0:
        path = [two_products(degrees, first * step / 20, 0)[:3] for step in range(21)]
        path += [two_products(degrees, first, second * step / 20)[:3] for step in range(21)]
        scene.line(path, "orange")
        draw_point(scene, Vec3(*now[:3]), "orange", name)
        swept = degrees * (first + second) / 2
        scene.arc(AXIS, V.flat() * 0.8, math.radians(swept), "accent", f"{swept:.0f}°")
    return now


@lesson.step(
    "No: part of it has left our three dimensions",
    "Across the {purple:axis}, v turns only half as far. Some of what lay along it leaks into {accent:w}.",
    question=Question(
        "q is a turn of 120°. Is the product q v the turned point?",
        ["Yes", "No: it turns the wrong way", "No: it is not a point at all"],
        answer=2,
        setting="To multiply a point, write it as a quaternion with w = 0.",
    ),
    seconds=3,
    still=3,
    formula="q {blue:v} = ( w {blue:v} + u × {blue:v},  {accent:−u · v} )     where q = (u, w)",
    code=Code(Quat.__mul__, "w * ow - x * ox"),
)
def one_product(show: Show) -> None:
    now = draw_products(stage(show), 120, ease(show.progress), 0, "q v")
    show.quaternion("{orange:q v}", now)


@lesson.step(
    "q⁻¹ on the right mends the leak, and finishes the turn",
    "Each product does half of the turning. That is why a quaternion is built from half of the angle.",
    seconds=7,
    still=7,
    formula="{orange:v′} = q {blue:v} q⁻¹",
    code=SANDWICH,
)
def both_products(show: Show) -> None:
    degrees = show.slider("Angle θ", 120, 0, 360, "°")
    first, second = ease(show.time, 0, 3), ease(show.time, 4, 7)
    scene = stage(show)
    name = "q v q⁻¹" if second else "q v"
    now = draw_products(scene, degrees, first, second, name)
    if second:
        scene.dot(two_products(degrees, 1, 0)[:3], "dim", "q v")
    scene.line([sandwich(turn(each), V) for each in range(0, 361, 6)], "dim", 1.5, dashed=True)
    show.quaternion(f"{{orange:{name}}}", now)
    show.table("", [["Length of v", V.length()], ["Length in 3D now", math.hypot(*now[:3])]])


@lesson.step(
    "Two planes: the turns add in one, and cancel in the other",
    "Multiplying by q turns both planes by θ/2. From the right, q⁻¹ turns the first one on and the second one back.",
    seconds=7,
    still=7,
    formula="across:  θ/2 + θ/2 = {accent:θ}           along:  θ/2 − θ/2 = {accent:0}",
    code=SANDWICH,
)
def two_planes(show: Show) -> None:
    first, second = ease(show.time, 0, 3), ease(show.time, 4, 7)
    half, now = two_products(120, first, 0), two_products(120, first, second)
    planes = (
        ("Across the axis", ("z", "x"), [Vec3(q.z, q.x, 0.0) for q in (pure(V), half, now)]),
        ("Along the axis, and w", ("y", "−w"), [Vec3(q.y, -q.w, 0.0) for q in (pure(V), half, now)]),
    )
    for title, (across, up), (start, middle, end) in planes:
        scene = show.scene(title, radius=0.85, target=(0.15, 0.55, 0), yaw_degrees=0, tilt_degrees=0)
        by_q = math.atan2(middle.y, middle.x)
        by_inverse = math.atan2(end.y, end.x) - by_q
        scene.note = f"Turned by {math.degrees(by_q + by_inverse):z.0f}°"
        scene.arrow(ZERO, end + Z_AXIS * 0.05, "orange", "q v q⁻¹" if second else "q v", 1.4)
        scene.arrow(ZERO, start, "blue", "v", 1.3)
        scene.arc(Z_AXIS, start * 0.6, by_q, "accent", "q")
        scene.arc(Z_AXIS, middle * 0.85, by_inverse, "purple", "q⁻¹" if second else "", filled=False)
        scene.arrow(-X_AXIS, X_AXIS * 1.3, "dim", across, 0.4)
        scene.arrow(Y_AXIS * -0.3, Y_AXIS * 1.25, "dim", up, 0.4)


@lesson.step(
    "Swap the bread, and it turns the other way",
    "Some texts print q⁻¹ v q. It is a true rotation, so nothing looks broken until left turns out to be right.",
    seconds=4,
    still=3,
    formula="q⁻¹ v q  turns by −{accent:θ}",
    code=Code(reversed_sandwich, "q.inverse()"),
)
def reversed_form(show: Show) -> None:
    degrees = show.slider("Angle θ", 75 * ease(show.progress), 0, 180, "°")
    forms: tuple[tuple[str, Ink], ...] = ("q v q⁻¹", "orange"), ("q⁻¹ v q", "purple")
    rows: list[list[float | str]] = []
    for (name, colour), rotate in zip(forms, (sandwich, reversed_sandwich), strict=True):
        columns = [rotate(turn(degrees), axis) for axis in (X_AXIS, Y_AXIS, Z_AXIS)]
        yawed_aircraft(show, name, colour, np.transpose(columns))
        rows.append([f"{{{colour}:{name}}}", *columns[2]])
    show.table("Where the nose (0, 0, 1) goes", rows, header=["", "x", "y", "z"], places=2)


@lesson.step(
    "The inverse cancels q's length. The conjugate does not",
    "The two agree only while q has length 1. Normalise q by all means, but never v: its length would be lost.",
    seconds=5,
    still=5,
    formula="q⁻¹ = q* / |q|²        q* = (−x, −y, −z, w)",
    code=Code(Quat.inverse, "return"),
)
def lengths(show: Show) -> None:
    size = show.slider("Length of q", 1 + 0.25 * ease(show.progress), 0.5, 1.3, places=2)
    q = turn(120) * size
    ways: tuple[tuple[str, Ink, Vec3], ...] = (
        ("q v q⁻¹", "orange", sandwich(q, V)),
        ("q v q*", "purple", conjugate_sandwich(q, V)),
    )
    for name, colour, result in ways:
        scene = stage(show, name, colour, radius=1.5)
        scene.target += (0.3, 0.1, -0.2)
        scene.note = f"Length × {result.length() / V.length():.2f}"
        draw_point(scene, V, "blue", "v")
        draw_point(scene, result, colour, "v′")
        scene.line([sandwich(turn(each), V) for each in range(0, 361, 6)], "dim", 1.5, dashed=True)
    show.quaternions({"q q⁻¹": q * q.inverse(), "q q*": q * q.conjugate()})
    rows: list[list[float | str]] = [[name, result.length()] for name, _, result in ways]
    show.table("Lengths", [["v", V.length()], *rows, ["v normalised first", normalising_sandwich(q, V).length()]])


@lesson.step(
    "The algebra, on any two quaternions",
    "Type your own. The identity is (0, 0, 0, 0) for sums and (0, 0, 0, 1) for products, in which lengths multiply.",
    seconds=5,
    still=5,
    formula="b (a v a⁻¹) b⁻¹ = (b a) v (b a)⁻¹",
    code=Code(Quat.__mul__, "w * o"),
)
def algebra(show: Show) -> None:
    pair = show.keep(lambda: {"a": Quat(0.0, 1.0, 0.0, 1.0), "b": Quat(0.0, 0.0, 1.0, 2.0)})
    for name in "ab":
        pair[name] = show.text_field(name, parsing.written(pair[name], 2), any_length) or pair[name]
    a, b = pair.values()
    results = {"a + b": a + b, "b a": b * a, "in 8 multiplies": eight_multiply_product(b, a), "a*": a.conjugate()}
    results |= {"a⁻¹": a.inverse(), "a / |a|": a.normalised()}
    show.quaternions(results)
    show.table("", [[a.norm(), b.norm(), (b * a).norm()]], ["|a|", "|b|", "|b a|"], places=2)
    apart = slerp(IDENTITY, b, ease(show.time, 2.5, 4.5)) * slerp(IDENTITY, a, ease(show.time, 0, 2))
    for title, q in (("a, and then b", apart), ("b a, in one turn", slerp(IDENTITY, b * a, ease(show.time, 0, 4.5)))):
        scene = show.scene(title, radius=1.5, yaw_degrees=-25)
        scene.floor()
        scene.aircraft(q)
        scene.axes(length=1.3)


def any_length(text: str) -> Quat:
    q = Quat(*parsing.numbers(text, 4, "0 1 0 1"))
    if q.norm() < 1e-6:
        raise ValueError("Zero has no inverse, and is no rotation. Try 0 1 0 1")
    return q
