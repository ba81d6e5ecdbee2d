"""A rotation is two reflections, in mirrors that are half of its angle apart. Its quaternion comes from their normals.

The steps that are drawn in two dimensions show each mirror as a line through the origin, and describe it by its angle.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from game.formats.gltf.model import Floats
from game.lessons.kit import CodeOnRequest, Ink, Lesson, Question, Scene, Show, ease, number, shapes
from game.lessons.kit.geometry import along, arc_points, perpendicular
from game.lessons.kit.paper import bearing, draw_letter, letter, paper, pin, polar
from game.maths.directions import yaw_quat
from game.maths.interpolation import exp, log
from game.maths.products import reflect
from game.quat import IDENTITY, Quat
from game.render.sketch import Shape
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(5, "Two mirrors", "Two reflections make a rotation, which explains the half angle.")

MIRROR_COLOURS: dict[str, Ink] = {"a": "green", "b": "purple"}
MIRROR_HALF_LENGTH = 1.4  # of a mirror that is drawn as a line
LETTER_POSITION = Vec3(0.95, 0.0, 0.0)  # the foot of the F, before it is reflected
MIN_SUM_LENGTH = 1e-9  # two unit vectors whose sum is shorter than this are opposite
MIN_AXIS_LENGTH = 1e-6  # a shorter vector has no reliable direction


def two_mirrors(a: Vec3, b: Vec3) -> Quat:
    """Return the rotation that is a reflection in `a` and then in `b`, which are the mirrors' unit normals."""
    first = Quat(*a, 0.0)
    second = Quat(*b, 0.0)
    return -(second * first)  # (a cross b, a dot b)


def half_way(start: Vec3, end: Vec3) -> Vec3:
    """Return the unit vector half way between two others. If they are opposite, any perpendicular vector will do."""
    middle = start + end
    return middle.normalised() if middle.length() > MIN_SUM_LENGTH else perpendicular(start)


def mirror_matrix(normal: Vec3) -> Floats:
    """Return the 3x3 matrix of the reflection in a mirror with this unit normal."""
    return np.transpose([reflect(normal, axis) for axis in (X_AXIS, Y_AXIS, Z_AXIS)])


def rotation_degrees(q: Quat) -> float:
    """Return q's angle, from 0 to 360 degrees, about the axis that its x, y and z point along."""
    return 2 * math.degrees(math.atan2(math.hypot(q.x, q.y, q.z), q.w))


def in_degrees(angle: float, places: int = 0) -> str:
    """Format an angle that is given in radians."""
    return f"{number(math.degrees(angle), places)}°"


def draw_mirror_line(scene: Scene, name: str, angle: float, is_draggable: bool = True) -> float:
    """Draw mirror "a" or "b" as a line, and return its angle. That differs from `angle` if it has been dragged."""
    colour = MIRROR_COLOURS[name]
    if is_draggable:
        handle = pin(scene, name, polar(angle, MIRROR_HALF_LENGTH), colour, MIRROR_HALF_LENGTH, MIRROR_HALF_LENGTH)
        angle = bearing(handle)
    end = polar(angle, MIRROR_HALF_LENGTH)
    scene.line([polar(angle, -MIRROR_HALF_LENGTH), end], colour, 4.0)
    scene.label(end, f"mirror {name}", colour)
    return angle


def normal_of(angle: float) -> Vec3:
    """Return the unit normal of the mirror line at this angle."""
    return polar(angle + math.pi / 2)


def angle_between_mirrors(a: float, b: float) -> float:
    """Return the angle from one mirror line to another, between -π/2 and π/2."""
    return math.remainder(b - a, math.pi)


def draw_images(scene: Scene, a: float, b: float, first: float = 1.0, second: float = 1.0) -> None:
    """Draw an F, its image in the mirror at angle `a`, and the image of that in the mirror at angle `b`.

    `first` and `second` are the fractions of the two reflections that have been animated so far.
    """
    points = letter(LETTER_POSITION, 0.34)
    draw_letter(scene, points, "blue")
    scene.label(LETTER_POSITION, "start", "blue", side="below")
    reflections: list[tuple[float, float, Ink, str]] = [(a, first, "dim", "once"), (b, second, "orange", "twice")]
    for angle, fraction, colour, name in reflections:
        if fraction > 0:
            old_foot = points[0]
            points = [point.lerp(reflect(normal_of(angle), point), fraction) for point in points]
            foot, top = points[:2]
            draw_letter(scene, points, colour)
            scene.line([old_foot, foot], "dim", 1.5, dashed=True)
            scene.label(top, name, colour)


@cache
def disc() -> Shape:
    """Return a flat disc of radius 1."""
    return shapes.lathe([(0.0, 0.0), (1.0, 0.0)], sides=48)


def draw_mirror_disc(scene: Scene, name: str, direction: Vec3, colour: Ink) -> Vec3:
    """Draw a mirror in space, whose normal starts along `direction` and can be dragged. Return its unit normal."""
    normal = scene.handle(name, direction, colour, 1.25).normalised()
    scene.arrow(ZERO, normal * 1.25, colour, name, 0.7)
    scene.solid(disc(), along(ZERO, normal, 1.2), colour=colour, opacity=0.16, finish="flat")
    scene.line(arc_points(normal, perpendicular(normal) * 1.2, math.tau), colour, 2.5)
    return normal


def draw_arc(scene: Scene, start: Vec3, end: Vec3, colour: Ink, name: str, filled: bool = False) -> None:
    """Draw the great-circle arc between two directions. Equal or opposite directions define no single arc."""
    axis = start.cross(end)
    if axis.length() > MIN_AXIS_LENGTH:
        scene.arc(axis, start, math.atan2(axis.length(), start.dot(end)), colour, name, filled=filled)


@lesson.step(
    "Two reflections make a rotation by twice the angle",
    "The first reflection reverses the F, and the second reverses it again. Drag either mirror by its ring.",
    question=Question(
        "Two mirrors cross at 45°. Reflect the F in a, and then in b. What is the result?",
        ["A reversed F", "F rotated by 45°", "F rotated by 90°", "The original F"],
        answer=2,
    ),
    seconds=6,
    still=6,
    formula="mirrors {accent:φ} apart rotate by  {orange:θ} = 2{accent:φ}",
    code=CodeOnRequest(reflect, "* n"),
    needs=["reflection"],
)
def twice(show: Show) -> None:
    """Reflect an F in two mirrors, and mark the rotation that results."""
    scene = paper(show, radius=1.2, centre=Vec3(0.25, 0.45, 0.0))
    a = draw_mirror_line(scene, "a", math.radians(35))
    b = draw_mirror_line(scene, "b", math.radians(80))
    phi = angle_between_mirrors(a, b)
    theta = 2 * phi

    first = ease(show.time, 0.3, 1.8)
    second = ease(show.time, 2.5, 4)
    draw_images(scene, a, b, first, second)
    scene.arc(Z_AXIS, polar(a, 0.35), phi, "accent")
    if second == 1:
        scene.arc(Z_AXIS, LETTER_POSITION * 0.65, theta * ease(show.time, 4.2, 5.5), "orange", "θ", filled=False)
        rotated = two_mirrors(normal_of(a), normal_of(b)).rotate(LETTER_POSITION)
        scene.segments([(ZERO, LETTER_POSITION), (ZERO, rotated)], "dim", 1.5)
    show.table("", [["{accent:Mirrors φ}", in_degrees(phi, 1)], ["{orange:Rotation θ}", in_degrees(theta, 1)]])


@lesson.step(
    "Each mirror doubles its part of the angle",
    "An image is as far behind a mirror as the point is in front. Drag {blue:v}: "
    "the angles {green:α} and {purple:β} change, but their sum does not.",
    seconds=8,
    still=0,
    formula="{orange:θ} = {green:α + α} + {purple:β + β} = 2 ({green:α} + {purple:β}) = 2{accent:φ}",
    code=CodeOnRequest(reflect, "* n"),
    needs=["reflection"],
)
def shares(show: Show) -> None:
    """Split the rotation of a point v into the angles on each side of each mirror."""
    scene = paper(show, radius=1.1, centre=Y_AXIS * 0.55)
    a = draw_mirror_line(scene, "a", math.radians(45))
    b = draw_mirror_line(scene, "b", math.radians(110))
    swaying_angle = math.radians(20 + 14 * math.sin(math.tau * show.progress))
    v = pin(scene, "v", polar(swaying_angle, 1.1), "blue", 0.5, 1.25)
    image = reflect(normal_of(a), v)
    scene.arrow(ZERO, v, "blue", "v")
    scene.arrow(ZERO, image, "dim", "once")
    scene.arrow(ZERO, reflect(normal_of(b), image), "orange", "twice")

    alpha = angle_between_mirrors(bearing(v), a)  # from v to mirror a
    beta = angle_between_mirrors(a, b) - alpha  # from v's image to mirror b
    angle = bearing(v)
    for share, mirror, name in ((alpha, "a", "α"), (beta, "b", "β")):
        for _ in range(2):  # up to the mirror, and then beyond it
            scene.arc(Z_AXIS, polar(angle, 0.65 * v.length()), share, MIRROR_COLOURS[mirror], name)
            angle += share

    rows = [
        ["{green:α}", in_degrees(alpha)],
        ["{purple:β}", in_degrees(beta)],
        ["{accent:Mirrors φ}", in_degrees(alpha + beta)],
        ["{orange:Rotation θ}", in_degrees(angle - bearing(v))],
    ]
    show.table("", rows)


@lesson.step(
    "It stays still, because the angle is unchanged",
    "Only the first image moves. So many different pairs of mirrors give the same rotation.",
    question=Question(
        "Rotate both mirrors together, keeping them 45° apart. What does the orange F do?",
        ["It stays still", "It rotates as fast", "It rotates faster"],
        answer=0,
    ),
    seconds=8,
    still=3.7,
    formula="{orange:θ} = 2 (angle of {purple:b} − angle of {green:a})",
    code=CodeOnRequest(two_mirrors, "return"),
    needs=["reflection"],
)
def together(show: Show) -> None:
    """Rotate both mirrors together, to show that the final image does not move."""
    scene = paper(show, radius=1.5)
    a = draw_mirror_line(scene, "a", math.radians(35 + 180 * ease(show.progress)))
    b = draw_mirror_line(scene, "b", a + math.pi / 4, is_draggable=False)
    draw_images(scene, a, b)
    scene.arc(Z_AXIS, polar(a, 0.45), b - a, "accent")

    theta = math.radians(rotation_degrees(two_mirrors(normal_of(a), normal_of(b))))
    rows = [
        ["{green:Mirror a}", in_degrees(a)],
        ["{purple:Mirror b}", in_degrees(b)],
        ["{orange:Rotation θ}", in_degrees(theta)],
    ]
    show.table("", rows)


@lesson.step(
    "The product n v n reflects v",
    "Write the normal {green:n} and the vector {blue:v} as pure quaternions, so that n n = −1. "
    "The product reverses the part of v along n, and keeps the perpendicular part. Drag {green:n}.",
    seconds=8,
    still=0,
    formula="v along n:   n v n = v n n = −v\nv perpendicular to n:   n v n = −v n n = v",
    code=CodeOnRequest(reflect, "* n"),
    needs=["quaternion", "quaternion product", "pure quaternion", "reflection"],
)
def one_mirror(show: Show) -> None:
    """Reflect an aircraft in one mirror in space, and list its components along and across the normal."""
    scene = show.scene(radius=1.45, yaw_degrees=22, tilt_degrees=28)
    sway = math.sin(math.tau * show.progress)
    normal = draw_mirror_disc(scene, "n", Vec3(1.0, 0.0, 0.4 * sway), "green")
    v = Vec3(-0.8, 0.5, 0.0)
    image = reflect(normal, v)

    scene.aircraft(IDENTITY, v, 0.55, "blue")
    scene.aircraft(mirror_matrix(normal), image, 0.55)
    scene.line([v, image], "dim", 2.0, dashed=True)
    scene.dot(v.lerp(image, 0.5), "green", size=0.7)
    scene.label(v + Y_AXIS * 0.25, "v", "blue", side="above")
    scene.label(image + Y_AXIS * 0.25, "n v n", "orange", side="above")
    rows = [
        ("{blue:v}", v.dot(normal), v.cross(normal).length()),
        ("{orange:n v n}", image.dot(normal), image.cross(normal).length()),
    ]
    show.table("", rows, ["", "Along n", "The rest"], places=2)


@lesson.step(
    "A quaternion is two reflections, θ/2 apart",
    "The normals {green:a} and {purple:b} are {accent:φ} = θ/2 apart. Their dot product is cos(θ/2). "
    "Their cross product is u sin(θ/2), along the line where the mirrors meet. Drag {green:a} and {purple:b}.",
    seconds=6,
    still=6,
    formula="{purple:b} ({green:a} v {green:a}) {purple:b} = (−{purple:b} {green:a}) v (−{green:a} {purple:b}) = q v "
    "q⁻¹\nq = −{purple:b} {green:a} = ( {green:a} × {purple:b},  {green:a} · {purple:b} )",
    code=CodeOnRequest(two_mirrors, "return"),
    needs=[
        "quaternion",
        "half angle",
        "quaternion product",
        "inverse",
        "sandwich product",
        "pure quaternion",
        "reflection",
    ],
)
def hinge(show: Show) -> None:
    """Reflect an aircraft in two mirrors in space, and show the quaternion that their normals make."""
    scene = show.scene(radius=1.35, yaw_degrees=0, tilt_degrees=32)
    first_yaw = math.radians(65)
    opening = math.radians(25 + 25 * ease(show.progress))
    a = draw_mirror_disc(scene, "a", yaw_quat(first_yaw).rotate(Z_AXIS), "green")
    b = draw_mirror_disc(scene, "b", yaw_quat(first_yaw + opening).rotate(Z_AXIS), "purple")
    q = two_mirrors(a, b)

    v = Vec3(-0.8, -0.3, 0.67)
    scene.aircraft(IDENTITY, v, 0.42, "blue")
    scene.aircraft(mirror_matrix(a), reflect(a, v), 0.42, "dim", 0.3)
    scene.aircraft(mirror_matrix(b) @ mirror_matrix(a), reflect(b, reflect(a, v)), 0.42)
    draw_arc(scene, a * 0.8, b * 0.8, "accent", "φ", filled=True)
    axis = Vec3(q.x, q.y, q.z)
    if axis.length() > MIN_AXIS_LENGTH:
        scene.arrow(axis.normalised() * -1.2, axis.normalised() * 1.45, "text", "axis", 0.6)
        scene.arc(axis, v, math.radians(rotation_degrees(q)), "orange", "θ", filled=False)

    phi_degrees = round(rotation_degrees(q) / 2)  # rounded first, so that the θ shown is exactly twice the φ shown
    show.note(f"{{accent:φ = {phi_degrees}°}}     {{orange:θ = {2 * phi_degrees}°}}")
    show.quaternion("q = −b a", q)


@lesson.step(
    "The rotation is the same, but q has become −q",
    "A mirror has two normals, b and −b, and both give the same reflection. So every rotation has two quaternions.",
    question=Question(
        "Rotate mirror b by 180°, until it lies where it began. What is q now?",
        ["It is q again", "It is q⁻¹", "It is −q"],
        answer=2,
        setting="The arrows are the mirrors' normals, and q = −b a.",
    ),
    seconds=8,
    still=8,
    formula="(−{purple:b}) v (−{purple:b}) = {purple:b} v {purple:b},   but   −(−{purple:b}) {green:a} = −q",
    code=CodeOnRequest(two_mirrors, "return"),
    introduces=["double cover"],
    needs=["quaternion", "quaternion product", "inverse", "pure quaternion", "reflection"],
)
def other_face(show: Show) -> None:
    """Rotate one mirror by 180°, which negates its normal and therefore q."""
    scene = paper(show, radius=1.5)
    a = draw_mirror_line(scene, "a", math.radians(35), is_draggable=False)
    b_at_start = math.radians(80)
    b = draw_mirror_line(scene, "b", b_at_start + math.pi * ease(show.progress, 0, 0.9))
    draw_images(scene, a, b)
    for name, angle in (("a", a), ("b", b)):
        scene.arrow(ZERO, normal_of(angle) * 0.55, MIRROR_COLOURS[name], name)

    before = two_mirrors(normal_of(a), normal_of(b_at_start))
    now = two_mirrors(normal_of(a), normal_of(b))
    show.quaternions({"Before": before, "Now": now})


def fraction_of(q: Quat, t: float) -> Quat:
    """Return the power qᵗ, which rotates about the same axis by the fraction t of q's angle."""
    return exp(log(q) * t)


@lesson.step(
    "To combine two rotations, let them share a mirror",
    "Rotate each pair of mirrors about its axis until both pairs include {purple:b}. "
    "The two reflections in {purple:b} cancel, because b b = −1, so only {green:a} and {blue:c} remain. Drag them.",
    seconds=6,
    still=6,
    formula="{red:r} {accent:q} = (−{blue:c} {purple:b}) (−{purple:b} {green:a}) = −{blue:c} {green:a}",
    code=CodeOnRequest(two_mirrors, "return"),
    needs=["quaternion", "quaternion product", "pure quaternion", "reflection"],
)
def shared_mirror(show: Show) -> None:
    """Compose two rotations that have one mirror in common, as a triangle of arcs on a sphere."""
    globe = show.scene("The normals", radius=1.15, yaw_degrees=20, tilt_degrees=22)
    globe.globe()
    a = globe.handle("a", (-0.35, 0.0, 1.0), "green", 1.0)
    b = globe.handle("b", (1.0, 0.0, 0.8), "purple", 1.0)
    c = globe.handle("c", (0.5, 1.0, 0.4), "blue", 1.0)
    globe.arrow(ZERO, a, "green", "a", 0.5)
    globe.arrow(ZERO, b, "purple", "b", 0.5)
    globe.arrow(ZERO, c, "blue", "c", 0.5)
    draw_arc(globe, a, b, "accent", "q")
    draw_arc(globe, b, c, "red", "r")
    draw_arc(globe, a, c, "text", "r q")

    q = fraction_of(two_mirrors(a, b), ease(show.time, 0, 2.5))
    r = fraction_of(two_mirrors(b, c), ease(show.time, 3, 5.5))
    combined = two_mirrors(a, c)
    scene = show.scene("q and then r", radius=1.3, yaw_degrees=20, tilt_degrees=22)
    scene.aircraft(r * q)
    scene.aircraft(combined, scale=1.02, colour="dim", opacity=0.2)
    scene.note = f"{math.degrees((r * q).angle_to(combined)):.0f}° from −c a"


@lesson.step(
    "To rotate a onto b, put the second normal half way",
    "Mirror {green:a} reverses the nose, and mirror {purple:h} then reflects it onto {orange:b}. "
    "This is the shortest rotation, and it needs no sine or cosine. Drag {orange:b}.",
    seconds=8,
    still=0,
    formula="{purple:h} = normalise({green:a} + {orange:b})          q = −{purple:h} {green:a}",
    code=CodeOnRequest(half_way, "middle"),
    needs=["quaternion", "half angle", "pure quaternion", "reflection"],
)
def aim(show: Show) -> None:
    """Point an aircraft's nose at a goal, using the normal that is half way between the two directions."""
    scene = show.scene(radius=1.35, yaw_degrees=55, tilt_degrees=45)
    radius = 1.25
    scene.globe(radius)
    phase = math.tau * show.progress
    goal = scene.handle("b", (1.0, 0.6 * math.sin(phase), -0.6 * math.cos(phase)), "orange", radius).normalised()
    nose = Z_AXIS
    middle = half_way(nose, goal)
    q = two_mirrors(nose, middle)

    scene.aircraft(q, scale=0.75)
    scene.arrow(ZERO, nose * radius, "green", "a", 0.6)
    scene.arrow(ZERO, middle * radius, "purple", "h", 0.6)
    scene.arrow(ZERO, goal * radius, "orange", "b", 0.6)
    draw_arc(scene, nose * radius, middle * radius, "accent", "θ/2", filled=True)
    draw_arc(scene, middle * radius, goal * radius, "dim", "")
    show.quaternion(f"q rotates by {rotation_degrees(q):.0f}°", q)
