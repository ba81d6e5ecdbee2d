"""Why q v q⁻¹ rotates a point. The first product gives the point a w component, and the second cancels it."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from game.lessons.kit import CodeOnRequest, Ink, Lesson, Question, Scene, Show, ease, parsing
from game.lessons.kit.scenery import yawed_aircraft
from game.maths.products import eight_multiply_product, sandwich
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(4, "The sandwich", "How a quaternion rotates a vector, one product at a time.")

AXIS = Y_AXIS
DEGREES = 120  # the angle of q, unless a slider changes it
V = Vec3(0.0, 0.8, 1.0)  # the point that is rotated
PATH_STEPS = 20  # line segments in the path of each product
MIN_LENGTH = 1e-6  # a typed quaternion that is shorter than this counts as zero
SANDWICH = CodeOnRequest(sandwich, "q.inverse()")


def pure(v: Vec3) -> Quat:
    """Write a point as a pure quaternion, which is one with w = 0."""
    return Quat(*v, 0.0)


def vector_part(q: Quat) -> Vec3:
    """Return a quaternion's x, y and z."""
    return Vec3(q.x, q.y, q.z)


def reversed_sandwich(q: Quat, v: Vec3) -> Vec3:
    """Wrong, by our conventions: this rotates the opposite way."""
    x, y, z, _ = q.inverse() * pure(v) * q
    return Vec3(x, y, z)


def normalising_sandwich(q: Quat, v: Vec3) -> Vec3:
    """Wrong: only q may be normalised. Normalising v loses its length."""
    return sandwich(q, v.normalised())


def conjugate_sandwich(q: Quat, v: Vec3) -> Vec3:
    """Compute q v q*, which is correct only if q has length 1."""
    x, y, z, _ = q * pure(v) * q.conjugate()
    return Vec3(x, y, z)


def rotation(degrees: float) -> Quat:
    """Return the rotation by this angle about AXIS."""
    return Quat.from_axis_angle(AXIS, math.radians(degrees))


def two_products(degrees: float, first: float, second: float) -> Quat:
    """Return q v q⁻¹ part of the way through. `first` is the fraction of q applied, and `second` that of q⁻¹."""
    return rotation(degrees * first) * pure(V) * rotation(degrees * second).inverse()


def axis_scene(show: Show, title: str = "", colour: Ink = "text", radius: float = 1.15) -> Scene:
    """Add a scene with a floor and the axis of rotation."""
    scene = show.scene(title, colour, radius=radius, target=(0, 0.45, 0), yaw_degrees=32, tilt_degrees=24)
    scene.floor(0.0, 2.0, 0.25)
    scene.arrow(ZERO, AXIS * 1.45, "purple", "u", 0.7)
    return scene


def draw_point(scene: Scene, point: Vec3, colour: Ink, name: str) -> None:
    """Draw an arrow to a point, and a dashed line down to the floor to show its height."""
    scene.arrow(ZERO, point, colour, name, 1.3)
    scene.line([point, point.flat(), ZERO], colour, 2.0, dashed=True)


def draw_orbit(scene: Scene) -> None:
    """Draw the circle of all the points that V can be rotated to."""
    scene.line([sandwich(rotation(degrees), V) for degrees in range(0, 361, 6)], "dim", 1.5, dashed=True)


def draw_products(scene: Scene, degrees: float, first: float, second: float, name: str) -> Quat:
    """Draw V, and its path through `two_products` so far. Return the quaternion at the end of that path."""
    now = two_products(degrees, first, second)
    draw_point(scene, V, "blue", "v")
    if first > 0:
        steps = range(PATH_STEPS + 1)
        path = [two_products(degrees, first * step / PATH_STEPS, 0) for step in steps]
        path += [two_products(degrees, first, second * step / PATH_STEPS) for step in steps]
        scene.line([vector_part(each) for each in path], "orange")
        draw_point(scene, vector_part(now), "orange", name)
        swept_degrees = degrees * (first + second) / 2
        scene.arc(AXIS, V.flat() * 0.8, math.radians(swept_degrees), "accent", f"{swept_degrees:.0f}°")
    return now


@lesson.step(
    "No: q v has a w component, so it is not a vector",
    "The part of v that is perpendicular to the axis {purple:u} rotates by only half of the angle. "
    "Some of the part along {purple:u} moves into {accent:w}.",
    question=Question(
        "q is a rotation of 120°. Is the product q v the rotated vector?",
        ["Yes", "No: it rotates the wrong way", "No: it is not a vector"],
        answer=2,
        setting="To multiply a vector, write it as a quaternion with w = 0.",
    ),
    seconds=3,
    still=3,
    formula="{accent:w} of q {blue:v}  =  −({purple:u} · {blue:v}) sin(θ/2)",
    code=CodeOnRequest(Quat.__mul__, "w * ow - x * ox"),
    needs=["axis and angle", "quaternion", "half angle", "quaternion product"],
)
def one_product(show: Show) -> None:
    """Show q v by itself."""
    now = draw_products(axis_scene(show), DEGREES, ease(show.progress), 0, "q v")
    show.quaternion("{orange:q v}", now)


@lesson.step(
    "Multiplying by q⁻¹ on the right completes the rotation",
    "It also cancels the w component. "
    "Each product does half of the rotation, which is why a quaternion stores half of the angle.",
    seconds=7,
    still=7,
    formula="{orange:v′} = q {blue:v} q⁻¹",
    code=SANDWICH,
    introduces=["sandwich product"],
    needs=["quaternion", "half angle", "inverse"],
)
def both_products(show: Show) -> None:
    """Multiply by q on the left, and then by q⁻¹ on the right."""
    degrees = show.slider("Angle θ", DEGREES, 0, 360, "°")
    first = ease(show.time, 0, 3)
    second = ease(show.time, 4, 7)
    name = "q v q⁻¹" if second > 0 else "q v"

    scene = axis_scene(show)
    now = draw_products(scene, degrees, first, second, name)
    if second > 0:
        scene.dot(vector_part(two_products(degrees, 1, 0)), "dim", "q v")
    draw_orbit(scene)
    show.quaternion(f"{{orange:{name}}}", now)
    show.table("", [["Length of v", V.length()], ["Vector part's length", vector_part(now).length()]])


def draw_plane(show: Show, title: str, axis_names: tuple[str, str], points: list[Vec3], has_inverse: bool) -> None:
    """Add a scene of one plane. `points` holds v, q v and q v q⁻¹ in that plane, with v on the horizontal axis."""
    start, middle, end = points
    angle_by_q = math.atan2(middle.y, middle.x)
    angle_by_inverse = math.atan2(end.y, end.x) - angle_by_q

    scene = show.scene(title, radius=0.85, target=(0.15, 0.55, 0), yaw_degrees=0, tilt_degrees=0)
    scene.note = f"Rotated by {math.degrees(angle_by_q + angle_by_inverse):z.0f}°"
    scene.arrow(ZERO, end + Z_AXIS * 0.05, "orange", "q v q⁻¹" if has_inverse else "q v", 1.4)
    scene.arrow(ZERO, start, "blue", "v", 1.3)
    scene.arc(Z_AXIS, start * 0.6, angle_by_q, "accent", "q")
    scene.arc(Z_AXIS, middle * 0.85, angle_by_inverse, "purple", "q⁻¹" if has_inverse else "", filled=False)

    horizontal_name, vertical_name = axis_names
    scene.arrow(-X_AXIS, X_AXIS * 1.3, "dim", horizontal_name, 0.4)
    scene.arrow(Y_AXIS * -0.3, Y_AXIS * 1.25, "dim", vertical_name, 0.4)


@lesson.step(
    "The two rotations add in one plane, and cancel in the other",
    "Multiplying by q on the left rotates both planes by θ/2. "
    "Multiplying by q⁻¹ on the right rotates the first plane further, and the second plane back.",
    seconds=7,
    still=7,
    formula="θ/2 + θ/2 = {accent:θ}               θ/2 − θ/2 = {accent:0}",
    code=SANDWICH,
    needs=["quaternion", "half angle", "inverse", "sandwich product"],
)
def two_planes(show: Show) -> None:
    """Show the same two products in the plane perpendicular to the axis, and in the plane of the axis and w."""
    first = ease(show.time, 0, 3)
    second = ease(show.time, 4, 7)
    stages = [pure(V), two_products(DEGREES, first, 0), two_products(DEGREES, first, second)]
    across = [Vec3(q.z, q.x, 0.0) for q in stages]
    along = [Vec3(q.y, -q.w, 0.0) for q in stages]
    draw_plane(show, "Perpendicular to u", ("z", "x"), across, has_inverse=second > 0)
    draw_plane(show, "The plane of u and w", ("y", "−w"), along, has_inverse=second > 0)


@lesson.step(
    "Swapping q and q⁻¹ reverses the rotation",
    "Some texts print q⁻¹ v q. It is still a rotation, so nothing looks distorted, and the mistake is easy to miss.",
    seconds=4,
    still=3,
    formula="q⁻¹ v q  rotates by −{accent:θ}",
    code=CodeOnRequest(reversed_sandwich, "q.inverse()"),
    needs=["quaternion", "inverse", "sandwich product"],
)
def reversed_form(show: Show) -> None:
    """Rotate one aircraft by q v q⁻¹, and another by q⁻¹ v q."""
    q = rotation(show.slider("Angle θ", 75 * ease(show.progress), 0, 180, "°"))
    forms: list[tuple[str, Ink, Callable[[Quat, Vec3], Vec3]]] = [
        ("q v q⁻¹", "orange", sandwich),
        ("q⁻¹ v q", "purple", reversed_sandwich),
    ]
    rows: list[list[float | str]] = []
    for name, colour, rotate in forms:
        columns = [rotate(q, axis) for axis in (X_AXIS, Y_AXIS, Z_AXIS)]
        yawed_aircraft(show, name, colour, np.transpose(columns))
        nose = rotate(q, Z_AXIS)
        rows.append([f"{{{colour}:{name}}}", *nose])
    show.table("Where the nose (0, 0, 1) goes", rows, header=["", "x", "y", "z"], places=2)


@lesson.step(
    "The inverse cancels q's length. The conjugate does not",
    "The inverse q⁻¹ equals the conjugate q* only if q has length 1. You may normalise q, but never v: "
    "its length would be lost.",
    seconds=5,
    still=5,
    formula="q⁻¹ = q* / |q|²        q* = (−x, −y, −z, w)",
    code=CodeOnRequest(Quat.inverse, "return"),
    introduces=["conjugate", "inverse"],
    needs=["quaternion", "unit quaternion", "sandwich product"],
)
def lengths(show: Show) -> None:
    """Compare the inverse with the conjugate, for a q whose length is not 1."""
    length = show.slider("Length of q", 1 + 0.25 * ease(show.progress), 0.5, 1.3, places=2)
    q = rotation(DEGREES) * length
    forms: list[tuple[str, Ink, Vec3]] = [
        ("q v q⁻¹", "orange", sandwich(q, V)),
        ("q v q*", "purple", conjugate_sandwich(q, V)),
    ]
    rows: list[list[float | str]] = [["v", V.length()]]
    for name, colour, result in forms:
        scene = axis_scene(show, name, colour, radius=1.5)
        scene.target += (0.3, 0.1, -0.2)
        scene.note = f"Length × {result.length() / V.length():.2f}"
        draw_point(scene, V, "blue", "v")
        draw_point(scene, result, colour, "v′")
        draw_orbit(scene)
        rows.append([name, result.length()])
    rows.append(["v normalised first", normalising_sandwich(q, V).length()])
    show.quaternions({"q q⁻¹": q * q.inverse(), "q q*": q * q.conjugate()})
    show.table("Lengths", rows)


def parse_nonzero_quat(text: str) -> Quat:
    """Read four numbers as a quaternion of any length except zero. Raises ValueError, with a message for the user."""
    q = Quat(*parsing.numbers(text, 4, "0 1 0 1"))
    if q.norm() < MIN_LENGTH:
        raise ValueError("Zero has no inverse, and is not a rotation. Try 0 1 0 1")
    return q


@lesson.step(
    "Sums, products and inverses of any two quaternions",
    "Type your own a and b. "
    "The length of a product is the product of the lengths, and b a is the rotation a followed by b.",
    seconds=5,
    still=5,
    formula="b (a v a⁻¹) b⁻¹ = (b a) v (b a)⁻¹",
    code=CodeOnRequest(Quat.__mul__, "w * o"),
    needs=["quaternion", "quaternion product", "inverse"],
)
def algebra(show: Show) -> None:
    """Apply each operation to two typed quaternions, and show that b a is the rotation a followed by b."""
    pair = show.keep(lambda: {"a": Quat(0.0, 1.0, 0.0, 1.0), "b": Quat(0.0, 0.0, 1.0, 2.0)})
    for name in ("a", "b"):
        typed = show.text_field(name, parsing.written(pair[name], 2), parse_nonzero_quat)
        if typed is not None:
            pair[name] = typed
    a = pair["a"]
    b = pair["b"]

    results = {
        "a + b": a + b,
        "b a": b * a,
        "b a, by Listing 4": eight_multiply_product(b, a),
        "a*": a.conjugate(),
        "a⁻¹": a.inverse(),
        "a / |a|": a.normalised(),
    }
    show.quaternions(results)
    show.table("", [[a.norm(), b.norm(), (b * a).norm()]], ["|a|", "|b|", "|b a|"], places=2)

    a_so_far = slerp(IDENTITY, a, ease(show.time, 0, 2))
    b_so_far = slerp(IDENTITY, b, ease(show.time, 2.5, 4.5))
    product_so_far = slerp(IDENTITY, b * a, ease(show.time, 0, 4.5))
    for title, q in (("a, and then b", b_so_far * a_so_far), ("b a, as one rotation", product_so_far)):
        scene = show.scene(title, radius=1.5, yaw_degrees=-25)
        scene.floor()
        scene.aircraft(q)
        scene.axes(length=1.3)
