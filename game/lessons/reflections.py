"""A turn is two reflections, in mirrors half of its angle apart. Its quaternion is the product of their normals."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from game.formats.gltf.model import Floats
from game.lessons.kit import Code, Ink, Lesson, Question, Scene, Show, ease, number, shapes
from game.lessons.kit.geometry import along, arc_points, perpendicular
from game.lessons.kit.paper import bearing, draw_letter, letter, paper, pin, polar
from game.maths.directions import yaw_quat
from game.maths.interpolation import exp, log
from game.maths.products import reflect
from game.quat import IDENTITY, Quat
from game.render.sketch import Shape
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(5, "Two mirrors", "What one reflection and then another add up to, and what that says about q.")

REACH = 1.4  # of a mirror on paper
MIRRORS: tuple[tuple[str, Ink], ...] = ("a", "green"), ("b", "purple")


def two_mirrors(a: Vec3, b: Vec3) -> Quat:
    """The turn made by reflecting in `a` and then in `b`, which are unit normals."""
    first, second = Quat(*a, 0.0), Quat(*b, 0.0)
    return -(second * first)  # (a cross b, a dot b)


def half_way(start: Vec3, end: Vec3) -> Vec3:
    """The unit vector between two others. Between opposites, any at right angles to them will do."""
    middle = start + end
    return middle.normalised() if middle.length() > 1e-9 else perpendicular(start)


def mirror_matrix(normal: Vec3) -> Floats:
    return np.transpose([reflect(normal, axis) for axis in (X_AXIS, Y_AXIS, Z_AXIS)])


def turned_degrees(q: Quat) -> float:
    """From 0 to 360, about the axis that q's own x, y and z point along."""
    return 2 * math.degrees(math.atan2(math.hypot(*q[:3]), q.w))


def edge_on(scene: Scene, index: int, angle: float, is_draggable: bool = True) -> float:
    """A mirror on paper, and the angle at which it now stands."""
    name, colour = MIRRORS[index]
    if is_draggable:
        angle = bearing(pin(scene, name, polar(angle, REACH), colour, REACH, REACH))
    scene.line([polar(angle, -REACH), polar(angle, REACH)], colour, 4.0)
    scene.label(polar(angle, REACH), f"mirror {name}", colour)
    return angle


def facing(angle: float) -> Vec3:
    """The normal of a mirror on paper."""
    return polar(angle + math.pi / 2)


def between(a: float, b: float) -> float:
    """From one mirror to the other, at most a quarter turn either way."""
    return math.remainder(b - a, math.pi)


def draw_images(scene: Scene, foot: Vec3, a: float, b: float, first: float = 1.0, second: float = 1.0) -> None:
    """An F, a fraction of the way into mirror a, and its image a fraction of the way into mirror b."""
    ends = letter(foot, 0.34)
    draw_letter(scene, ends, "blue")
    scene.label(foot, "start", "blue", side="below")
    passes: tuple[tuple[float, float, Ink, str], ...] = (a, first, "dim", "once"), (b, second, "orange", "twice")
    for angle, so_far, colour, name in passes:
        if so_far > 0:
            before, ends = ends[0], [end.lerp(reflect(facing(angle), end), so_far) for end in ends]
            draw_letter(scene, ends, colour)
            scene.line([before, ends[0]], "dim", 1.5, dashed=True)
            scene.label(ends[1], name, colour)


@cache
def disc() -> Shape:
    return shapes.lathe([(0.0, 0.0), (1.0, 0.0)], sides=48)


def glass(scene: Scene, name: str, at: Vec3, colour: Ink) -> Vec3:
    """A mirror in space, which is dragged by its normal. Returns that, at length 1."""
    normal = scene.handle(name, at, colour, 1.25).normalised()
    scene.arrow(ZERO, normal * 1.25, colour, name, 0.7)
    scene.solid(disc(), along(ZERO, normal, 1.2), colour=colour, opacity=0.16, finish="flat")
    scene.line(arc_points(normal, perpendicular(normal) * 1.2, math.tau), colour, 2.5)
    return normal


def draw_arc(scene: Scene, start: Vec3, end: Vec3, colour: Ink, name: str, filled: bool = False) -> None:
    """Along the great circle. Equal ends have none, and opposite ends have many."""
    if (pole := start.cross(end)).length() > 1e-6:
        scene.arc(pole, start, math.atan2(pole.length(), start.dot(end)), colour, name, filled=filled)


@lesson.step(
    "Two reflections make a turn, by twice the mirrors' angle",
    "The first mirror makes the F read backwards, and the second puts that right. Drag either mirror by its ring.",
    question=Question(
        "Two mirrors cross at 45°. Reflect the F in a, and that image in b. What do you get?",
        ["A backwards F", "F turned by 45°", "F turned by 90°", "F as it began"],
        answer=2,
    ),
    seconds=6,
    still=6,
    formula="mirrors {accent:φ} apart  →  a turn of {orange:θ} = 2{accent:φ}",
    code=Code(reflect, "* n"),
)
def twice(show: Show) -> None:
    scene = paper(show, radius=1.2, centre=Vec3(0.25, 0.45, 0.0))
    a, b = edge_on(scene, 0, math.radians(35)), edge_on(scene, 1, math.radians(80))
    foot, second = Vec3(0.95, 0.0, 0.0), ease(show.time, 2.5, 4)
    draw_images(scene, foot, a, b, ease(show.time, 0.3, 1.8), second)
    scene.arc(Z_AXIS, polar(a, 0.35), between(a, b), "accent")
    turn = 2 * between(a, b)
    if second == 1:
        scene.arc(Z_AXIS, foot * 0.65, turn * ease(show.time, 4.2, 5.5), "orange", "θ", filled=False)
        scene.segments([(ZERO, foot), (ZERO, two_mirrors(facing(a), facing(b)).rotate(foot))], "dim", 1.5)
    show.table("", [["{accent:Mirrors φ}", degrees(between(a, b), 1)], ["{orange:Turn θ}", degrees(turn, 1)]])


def degrees(angle: float, places: int = 0) -> str:
    return f"{number(math.degrees(angle), places)}°"


@lesson.step(
    "Why twice: each mirror doubles its share of the gap",
    "A point lands as far beyond a mirror as it began before it. "
    "Drag {blue:v}: the shares change, and their sum does not.",
    seconds=8,
    still=0,
    formula="{orange:θ} = {green:α + α} + {purple:β + β} = 2 ({green:α} + {purple:β}) = 2{accent:φ}",
    code=Code(reflect, "* n"),
)
def shares(show: Show) -> None:
    scene = paper(show, radius=1.1, centre=Y_AXIS * 0.55)
    a, b = edge_on(scene, 0, math.radians(45)), edge_on(scene, 1, math.radians(110))
    v = pin(scene, "v", polar(math.radians(20 + 14 * math.sin(math.tau * show.progress)), 1.1), "blue", 0.5, 1.25)
    once = reflect(facing(a), v)
    alpha = math.remainder(a - bearing(v), math.pi)
    beta = between(a, b) - alpha
    points: tuple[tuple[Vec3, Ink, str], ...] = (v, "blue", "v"), (once, "dim", "once")
    for at, colour, name in (*points, (reflect(facing(b), once), "orange", "twice")):
        scene.arrow(ZERO, at, colour, name)
    angle = bearing(v)
    for share, (_, colour), name in zip((alpha, beta), MIRRORS, "αβ", strict=True):
        for _ in range(2):
            scene.arc(Z_AXIS, polar(angle, 0.65 * v.length()), share, colour, name)
            angle += share
    rows = [["{green:α}", degrees(alpha)], ["{purple:β}", degrees(beta)], ["{accent:Mirrors φ}", degrees(alpha + beta)]]
    show.table("", [*rows, ["{orange:Turn θ}", degrees(angle - bearing(v))]])


@lesson.step(
    "It stays still: only the crossing and the angle count",
    "The image in between swings round, and the last one never moves. One turn has many pairs of mirrors.",
    question=Question(
        "Turn both mirrors together, keeping them 45° apart. What does the orange F do?",
        ["It stays still", "It turns as fast", "It turns faster"],
        answer=0,
    ),
    seconds=8,
    still=3.7,
    formula="{orange:θ} = 2 (angle of {purple:b} − angle of {green:a})",
    code=Code(two_mirrors, "return"),
)
def together(show: Show) -> None:
    scene = paper(show, radius=1.5)
    a = edge_on(scene, 0, math.radians(35 + 180 * ease(show.progress)))
    b = edge_on(scene, 1, a + math.pi / 4, is_draggable=False)
    draw_images(scene, Vec3(0.95, 0.0, 0.0), a, b)
    scene.arc(Z_AXIS, polar(a, 0.45), b - a, "accent")
    turn = math.radians(turned_degrees(two_mirrors(facing(a), facing(b))))
    rows = [["{green:Mirror a}", degrees(a)], ["{purple:Mirror b}", degrees(b)], ["{orange:Turn θ}", degrees(turn)]]
    show.table("", rows)


@lesson.step(
    "In space, one mirror is already a sandwich",
    "Drag the normal {green:n}. Along it, n v n reverses v, as n n = −1. "
    "Across it, n v = −v n, and two minus signs cancel.",
    seconds=8,
    still=0,
    formula="along:  n n n = −n          across:  n v n = −v n n = v",
    code=Code(reflect, "* n"),
)
def one_mirror(show: Show) -> None:
    scene, sway = show.scene(radius=1.45, yaw_degrees=22, tilt_degrees=28), math.sin(math.tau * show.progress)
    normal, v = glass(scene, "n", Vec3(1.0, 0.0, 0.4 * sway), "green"), Vec3(-0.8, 0.5, 0.0)
    image = reflect(normal, v)
    scene.aircraft(IDENTITY, v, 0.55, "blue")
    scene.aircraft(mirror_matrix(normal), image, 0.55)
    scene.line([v, image], "dim", 2.0, dashed=True)
    scene.dot(v.lerp(image, 0.5), "green", size=0.7)
    scene.label(v + Y_AXIS * 0.25, "v", "blue", side="above")
    scene.label(image + Y_AXIS * 0.25, "n v n", "orange", side="above")
    rows = [
        (name, at.dot(normal), at.cross(normal).length()) for name, at in (("{blue:v}", v), ("{orange:n v n}", image))
    ]
    show.table("", rows, ["", "Along n", "Across"], places=2)


@lesson.step(
    "q is two mirrors: that is where its half angle comes from",
    "The normals are {accent:φ} = θ/2 apart, so their dot is cos θ/2. "
    "Their cross lies along the hinge. Drag {green:a} and {purple:b}.",
    seconds=6,
    still=6,
    formula="{purple:b} ({green:a} v {green:a}) {purple:b} = ({purple:b} {green:a}) v ({green:a} {purple:b})"
    " = q v q⁻¹\nq = −{purple:b} {green:a} = (a × b, a · b) = (axis sin {accent:φ}, cos {accent:φ})",
    code=Code(two_mirrors, "return"),
)
def hinge(show: Show) -> None:
    scene, opened = show.scene(radius=1.35, yaw_degrees=0, tilt_degrees=32), math.radians(25 + 25 * ease(show.progress))
    a = glass(scene, "a", yaw_quat(math.radians(65)).rotate(Z_AXIS), "green")
    b = glass(scene, "b", yaw_quat(math.radians(65) + opened).rotate(Z_AXIS), "purple")
    q, v = two_mirrors(a, b), Vec3(-0.8, -0.3, 0.67)
    scene.aircraft(IDENTITY, v, 0.42, "blue")
    scene.aircraft(mirror_matrix(a), reflect(a, v), 0.42, "dim", 0.3)
    scene.aircraft(mirror_matrix(b) @ mirror_matrix(a), reflect(b, reflect(a, v)), 0.42)
    draw_arc(scene, a * 0.8, b * 0.8, "accent", "φ", filled=True)
    if (axis := Vec3(*q[:3])).length() > 1e-6:
        scene.arrow(axis.normalised() * -1.2, axis.normalised() * 1.45, "text", "axis", 0.6)
        scene.arc(axis, v, math.radians(turned_degrees(q)), "orange", "θ", filled=False)
    opening = round(turned_degrees(q) / 2)
    show.note(f"{{accent:φ = {opening}°}}     {{orange:θ = {2 * opening}°}}")
    show.quaternion("q = −b a", q)


@lesson.step(
    "The same mirrors and the same turn, but q has become −q",
    "A mirror has two normals, b and −b, and reflects alike with either. So every turn has two quaternions.",
    question=Question(
        "Swing mirror b through 180°, until it lies where it began. What has become of q?",
        ["It is q again", "It is q⁻¹", "It is −q"],
        answer=2,
        setting="The arrows are the mirrors' normals, and q = −b a.",
    ),
    seconds=8,
    still=8,
    formula="(−{purple:b}) v (−{purple:b}) = {purple:b} v {purple:b}        but  −(−{purple:b}) {green:a} = −q",
    code=Code(two_mirrors, "return"),
)
def other_face(show: Show) -> None:
    scene, a, began = paper(show, radius=1.5), math.radians(35), math.radians(80)
    edge_on(scene, 0, a, is_draggable=False)
    b = edge_on(scene, 1, began + math.pi * ease(show.progress, 0, 0.9))
    draw_images(scene, Vec3(0.95, 0.0, 0.0), a, b)
    for angle, (name, colour) in zip((a, b), MIRRORS, strict=True):
        scene.arrow(ZERO, facing(angle) * 0.55, colour, name)
    before, now = (two_mirrors(facing(a), facing(angle)) for angle in (began, b))
    show.quaternions({"Before": before, "Now": now})


@lesson.step(
    "To join two turns, let them share a mirror",
    "Slide each pair round its hinge until both use {purple:b}. Twice in {purple:b} is nothing, "
    "so only {green:a} and {blue:c} are left. Drag them.",
    seconds=6,
    still=6,
    formula="{red:r} {accent:q} = (−{blue:c} {purple:b}) (−{purple:b} {green:a}) = −{blue:c} {green:a}       "
    "since {purple:b b} = −1",
    code=Code(two_mirrors, "return"),
)
def shared_mirror(show: Show) -> None:
    globe = show.scene("Normals: each arc is half a turn's angle", radius=1.15, yaw_degrees=20, tilt_degrees=22)
    globe.globe()
    a = globe.handle("a", (-0.35, 0.0, 1.0), "green", 1.0)
    b = globe.handle("b", (1.0, 0.0, 0.8), "purple", 1.0)
    c = globe.handle("c", (0.5, 1.0, 0.4), "blue", 1.0)
    corners: tuple[tuple[Vec3, str, Ink], ...] = (a, "a", "green"), (b, "b", "purple"), (c, "c", "blue")
    for at, name, colour in corners:
        globe.arrow(ZERO, at, colour, name, 0.5)
    draw_arc(globe, a, b, "accent", "q")
    draw_arc(globe, b, c, "red", "r")
    draw_arc(globe, a, c, "text", "r q")
    q = exp(log(two_mirrors(a, b)) * ease(show.time, 0, 2.5))  # so much of each turn as is done by now
    r = exp(log(two_mirrors(b, c)) * ease(show.time, 3, 5.5))
    scene = show.scene("q and then r", radius=1.3, yaw_degrees=20, tilt_degrees=22)
    scene.aircraft(r * q)
    scene.aircraft(two_mirrors(a, c), scale=1.02, colour="dim", opacity=0.2)
    scene.note = f"{math.degrees((r * q).angle_to(two_mirrors(a, c))):.0f}° from the ghost, −c a"


@lesson.step(
    "To aim the nose, set the second normal half way",
    "Mirror {green:a} reverses the nose, and mirror {purple:h} sends that to {orange:b}: "
    "the shortest turn, with no sine or cosine. Drag {orange:b}.",
    seconds=8,
    still=0,
    formula="{purple:h} = ({green:a} + {orange:b}) / |{green:a} + {orange:b}|        q = −{purple:h} {green:a}",
    code=Code(half_way, "middle"),
)
def aim(show: Show) -> None:
    scene, lap = show.scene(radius=1.35, yaw_degrees=55, tilt_degrees=45), math.tau * show.progress
    scene.globe(1.25)
    goal = scene.handle("b", (1.0, 0.6 * math.sin(lap), -0.6 * math.cos(lap)), "orange", 1.25).normalised()
    middle = half_way(Z_AXIS, goal)
    q = two_mirrors(Z_AXIS, middle)
    scene.aircraft(q, scale=0.75)
    arrows: tuple[tuple[Vec3, Ink, str], ...] = (Z_AXIS, "green", "a"), (middle, "purple", "h"), (goal, "orange", "b")
    for tip, colour, name in arrows:
        scene.arrow(ZERO, tip * 1.25, colour, name, 0.6)
    draw_arc(scene, Z_AXIS * 1.25, middle * 1.25, "accent", "θ/2", filled=True)
    draw_arc(scene, middle * 1.25, goal * 1.25, "dim", "")
    show.quaternion(f"q turns by {turned_degrees(q):.0f}°", q)
