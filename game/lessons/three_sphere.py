"""All the unit quaternions at once, by stereographic projection, and what multiplying does to them."""

from __future__ import annotations

import math

from game.lessons.kit import Code, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.geometry import arc_points, perpendicular
from game.lessons.kit.stereographic import (
    LOWEST_W,
    between,
    draw_bead,
    draw_carried_aircraft,
    draw_path,
    great_circle,
    place_of,
    project,
    quaternion_at,
)
from game.maths.directions import yaw_quat
from game.maths.interpolation import log
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(10, "The 3-sphere", "Every unit quaternion in one picture, and what multiplying does to it.")

ANGLE = "Angle θ"
UNIT_I, UNIT_J, UNIT_K = (Quat(*axis, 0.0) for axis in (X_AXIS, Y_AXIS, Z_AXIS))
OFF_BOTH = [quaternion_at(yaw_quat(step * math.tau / 8).rotate((0.0, 0.0, 0.68))) for step in range(8)]
PROJECT, BETWEEN = Code(project, "return"), Code(between, "return")


def angle_slider(show: Show, degrees: float, limit: float) -> float:
    return math.radians(show.slider(ANGLE, degrees, -limit, limit, "°"))


def draw_ray(scene: Scene, on_sphere: Vec3, landing: Vec3) -> None:
    """From -1, at the bottom, through both."""
    scene.line([-Y_AXIS, on_sphere if on_sphere.y > 0 else landing], "accent", 3.0)


@lesson.step(
    "A circle is a line, and one more point at infinity",
    "The top half lands between −j and j, and the bottom half fills the rest. Only −1 has no place. Drag q.",
    question=Question(
        "A turn of 180° lands at j. Where does 360° land?",
        ["Twice as far out", "In the middle", "Infinitely far away"],
        answer=2,
        setting="Turns about y make a circle of quaternions. A ray from −1 through each one marks its place on a line.",
    ),
    seconds=8,
    still=4.2,
    formula="{blue:place} = y / (1 + w) = tan(θ / 4)",
    code=PROJECT,
)
def circle(show: Show) -> None:
    if dragged := show.values.pop("q", None):
        show.values[ANGLE] = math.degrees(2 * math.atan2(dragged[0], dragged[1]))
    q = yaw_quat(angle_slider(show, 110 + 250 * ease(show.progress), 360))
    scene = show.scene(radius=1.45, target=(0.45 if show.revealed else 0, 0, 0), yaw_degrees=0, tilt_degrees=0)
    scene.ring(Z_AXIS, 1.0, "dim", thickness=0.014)
    scene.line([X_AXIS * -9, X_AXIS * 9], "blue")
    at = scene.handle("q", (q.y, q.w, 0.0), "orange")
    scene.label(at, "q", "orange")
    for degrees in range(-300, 301, 30):
        mark = yaw_quat(math.radians(degrees))
        if show.revealed or abs(degrees) <= 180:
            landing = X_AXIS * project((mark.y, mark.w))[0]
            scene.segments([(-Y_AXIS, (mark.y, mark.w, 0.0) if mark.w > 0 else landing)], "dim", 1.2, 0.45)
            scene.dot(landing, "blue", size=0.5)
    place = float(project((q.y, q.w))[0]) if q.w > -1 else math.inf
    landing = X_AXIS * place if abs(place) < 20 else (at + Y_AXIS + X_AXIS * 1e-9).normalised() * 20 - Y_AXIS
    draw_ray(scene, at, landing)
    scene.dot(landing, "blue", size=1.3)
    for where, name in ((Y_AXIS, "1: no turn"), (X_AXIS, "j: 180°"), (-X_AXIS, "−j"), (-Y_AXIS, "−1")):
        scene.dot(where, "text", name, 0.7)
    scene.label(landing, "its place", "blue", side="below")
    show.table("", [[q.y, q.w, place if math.isfinite(place) else "infinity"]], ["y", "w", "{blue:place}"], places=2)


def w_upwards(q: Quat) -> Vec3:
    """With z left out."""
    return Vec3(q.y, q.w, q.x)


@lesson.step(
    "One dimension up: a sphere is a plane, and one more point",
    "The {green:equator} stays put, with the top half inside. Sizes change, but circles stay round. Drag q's place.",
    seconds=8,
    still=8,
    formula="{blue:place} = (x, y) / (1 + w)        while z = 0",
    code=PROJECT,
)
def sphere(show: Show) -> None:
    scene = show.scene(radius=1.35, target=(0.5, -0.08, 0), yaw_degrees=8, tilt_degrees=26)
    scene.floor(0.0, 3.5)
    scene.globe()
    scene.ring(Y_AXIS, 1.0, "green", thickness=0.018)
    if dragged := show.values.get("place"):  # the mouse moves it across the screen, so drop it back on the plane
        show.values["place"] = Vec3(*dragged).flat()
    landing = scene.handle("place", Vec3(0.8, 0.0, 0.6) * (0.25 + 1.6 * ease(show.progress)), "blue")
    q = quaternion_at(Vec3(landing.z, landing.x, 0.0))
    scene.label(landing, "its place", "blue")
    scene.dot(w_upwards(q), "orange", "q", 1.2)
    draw_ray(scene, w_upwards(q), landing)
    centre = Vec3(q.x, q.y, q.w)
    round_q = arc_points(centre, centre * math.cos(0.25) + perpendicular(centre) * math.sin(0.25), math.tau)
    scene.line(round_q[:, (1, 2, 0)], "orange")
    if round_q[:, 2].min() > LOWEST_W:
        scene.line([(y, 0.0, x) for x, y in project(round_q)], "blue")
    for where, name in ((Y_AXIS, "1"), (-Y_AXIS, "−1"), (Z_AXIS, "i"), (X_AXIS, "j")):
        scene.dot(where, "text", name, 0.7)
    show.quaternion("{orange:q}", q)
    show.table("", [["{blue:From the middle}", landing.length()]], places=2)


@lesson.step(
    "Up again: each rotation is once in the ball, and once outside",
    "The direction is the axis, and the distance is tan(θ / 4). Each half turn is on the {green:skin} twice. Drag q.",
    question=Question(
        "q lands inside the ball. Where does −q land?",
        ["Opposite, outside", "Opposite, inside", "In the same place"],
        answer=0,
        setting="The same rule spreads the 3-sphere over all space. Its equator, w = 0, is this ball's skin.",
    ),
    seconds=8,
    still=1.5,
    formula="place = (x, y, z) / (1 + w)",
    code=PROJECT,
)
def space(show: Show) -> None:
    scene = ball(show, radius=1.55)
    scene.axes(length=1.0, names="ijk")
    start = Vec3(0.45, 0.85, -0.15).normalised() * (0.6 + 0.9 * ease(show.progress))
    place = scene.handle("q", start, "orange")
    q = quaternion_at(place)
    scene.label(place, "q", "orange")
    scene.dot(ZERO, "text", "1", 0.7)
    if not show.revealed:
        return
    draw_bead(scene, -q, "blue", "−q", 1.4)
    if -q.w > LOWEST_W:
        scene.line([place, place_of(-q)], "dim", 2.0, dashed=True)
    model = show.scene(radius=1.4, note=f"Turned by {math.degrees(2 * log(q).length()):.0f}°")
    model.aircraft(q)
    model.aircraft(IDENTITY, colour="dim", opacity=0.15)
    model.arrow(ZERO, q.to_axis_angle()[0] * math.copysign(1.3, q.w), "purple", "axis", 0.7)
    show.quaternions({"{orange:q}": q, "{blue:−q}": -q})
    if -q.w > LOWEST_W:
        show.note(f"Distances: {{orange:{place.length():.2f}}} × {{blue:{place_of(-q).length():.2f}}} = 1")


def ball(show: Show, title: str = "", radius: float = 1.35) -> Scene:
    scene = show.scene(title, radius=radius, yaw_degrees=20, tilt_degrees=24)
    scene.globe(colour="green")
    return scene


def turn_on_the_line(show: Show, degrees: float, limit: float) -> Quat:
    """Set by a slider, or by dragging q up and down."""
    if dragged := show.values.pop("q", None):
        show.values[ANGLE] = min(max(math.degrees(4 * math.atan(dragged[1])), -limit), limit)
    return yaw_quat(angle_slider(show, degrees, limit))


def draw_motion(scene: Scene, left: Quat, right: Quat, names: tuple[str, str], beads: int = 12) -> None:
    """Beads on the line and on the ring, with the ones that began at 1 and at k named."""
    circles: tuple[tuple[Ink, Quat, Quat], ...] = ("purple", IDENTITY, UNIT_J), ("blue", UNIT_K, UNIT_I)
    for (colour, start, quarter_on), name in zip(circles, names, strict=True):
        draw_path(scene, between(left, great_circle(start, quarter_on), right), colour)
        first, *others = between(left, great_circle(start, quarter_on, beads)[:-1], right).tolist()
        draw_bead(scene, Quat(*first), colour, name, 1.6)
        for bead in others:
            draw_bead(scene, Quat(*bead), colour, size=0.7)
    for unit, name in ((IDENTITY, "1"), (UNIT_J, "j"), (UNIT_K, "k"), (UNIT_I, "i")):
        scene.label(place_of(unit), name, "dim")


def draw_amounts(scene: Scene, left: Quat, right: Quat) -> tuple[float, float]:
    """For turns about y: the degrees by which the line has slid and the ring has turned, which it also draws."""
    slid, turned = left * right, left * UNIT_K * right
    slide, turn = math.atan2(slid.y, slid.w), math.atan2(turned.x, turned.z)
    if abs(turn) > 1e-6:
        scene.arc(Y_AXIS, Z_AXIS, turn, "blue")
    if slid.w > LOWEST_W:
        scene.rod(ZERO, place_of(slid), "purple", 0.025)
    slide, turn = math.degrees(slide), math.degrees(turn)
    scene.note = f"{{purple:slid {number(slide, 0)}°}}   {{blue:turned {number(turn, 0)}°}}"
    return slide, turn


def one_sided(show: Show, q: Quat, is_left: bool, is_alone: bool = False) -> None:
    scene = ball(show, "" if is_alone else "q p" if is_left else "p q", 1.2)
    left, right = (q, IDENTITY) if is_left else (IDENTITY, q)
    draw_motion(scene, left, right, ("q", "q k" if is_left else "k q") if show.revealed else ("", ""))
    if not show.revealed:
        return
    draw_amounts(scene, left, right)
    if q.w > LOWEST_W:
        scene.handle("q", place_of(q), "purple")
    for start in OFF_BOTH:
        quarter_on = UNIT_J * start if is_left else start * UNIT_J
        if is_alone:
            draw_path(scene, great_circle(start, quarter_on), "orange", 1.2, 0.3)
        draw_path(scene, great_circle(start, quarter_on, 48, math.atan2(q.y, q.w)), "orange", 2.5)
        draw_bead(scene, left * start * right, "orange", size=0.7)


@lesson.step(
    "The line slides and the ring turns, each by θ / 2",
    "Nothing stays still: {orange:each point} rides a circle. The line is a circle too, closed at infinity. Drag q.",
    question=Question(
        "Multiply every point p by q, as q p. What does the ring do?",
        ["It stays still", "It turns on the spot", "It slides up too"],
        answer=1,
        setting="q turns about y, so 1 slides up the {purple:line} to q. Watch the {blue:ring}.",
    ),
    seconds=10,
    still=3.9,
    formula="j takes  {purple:1 → j → −1 → −j}   and   {blue:k → i → −k → −i}",
    code=Code(Quat.__mul__, "w * ox", "w * oy"),
)
def from_the_left(show: Show) -> None:
    q = turn_on_the_line(show, 360 * ease(show.progress), 360)
    one_sided(show, q, is_left=True, is_alone=True)
    show.quaternions({"{purple:q 1}": q, "{blue:q k}": q * UNIT_K})


@lesson.step(
    "From the right: the same slide, and the opposite turn",
    "q commutes with the {purple:line}, but not the {blue:ring}. So q p is a right-handed screw, and p q a left.",
    question=Question(
        "Now multiply by q on the right. Which motion is reversed?",
        ["The line's slide", "The ring's turn", "Both", "Neither"],
        answer=1,
        setting="On the left, q slid the {purple:line} up, and turned the {blue:ring} from k to i.",
    ),
    seconds=6,
    still=4,
    formula="{purple:j 1 = 1 j}        but        {blue:j k = i  and  k j = −i}",
    code=Code(Quat.__mul__, "y * oz - z * oy"),
)
def from_the_right(show: Show) -> None:
    q = turn_on_the_line(show, 150 * ease(show.progress), 360)
    for is_left in (True, False) if show.revealed else (False,):
        one_sided(show, q, is_left)
    show.quaternions({"{blue:q k}": q * UNIT_K, "{blue:k q}": UNIT_K * q})


@lesson.step(
    "The slides cancel and the turns add: that is the sandwich",
    "Inverting q reverses both motions, and changing sides reverses the turn again. What is left is a rotation by θ.",
    question=Question(
        "Multiply by q on the left and q⁻¹ on the right. What remains?",
        ["Nothing", "Twice the slide", "Twice the turn"],
        answer=2,
        setting="Every point of this aircraft is a quaternion, and goes along for the ride.",
    ),
    seconds=8,
    still=8,
    formula="{purple:slide:  θ/2 − θ/2 = 0}           {blue:turn:  θ/2 + θ/2 = θ}",
    code=BETWEEN,
)
def both_sides(show: Show) -> None:
    angle = angle_slider(show, 120, 180)
    first, second = ease(show.time, 0, 3), ease(show.time, 4.5, 7.5)
    left, right = yaw_quat(angle * first), yaw_quat(angle * second).inverse()
    stages = [("q p", IDENTITY, ("q", "q k")), ("q p q⁻¹", right, ("", "q k q⁻¹" if second else ""))]
    for title, factor, names in stages if show.revealed else [("", IDENTITY, ("", ""))]:
        scene = ball(show, title, 1.2)
        draw_motion(scene, left, factor, names)
        draw_carried_aircraft(scene, left, factor)
        if show.revealed:
            slide, turn = draw_amounts(scene, left, factor)
            by_q = math.degrees(angle * first / 2)
    if show.revealed:
        rows = {"q on the left": (by_q, by_q), "q⁻¹ on the right": (slide - by_q, turn - by_q), "Both": (slide, turn)}
        cells = [[name, *(f"{number(each, 0)}°" for each in pair)] for name, pair in rows.items()]
        show.table("", cells, ["", "{purple:slide}", "{blue:turn}"])


@lesson.step(
    "Any a p b turns 4D space. Only a sandwich keeps 1 still",
    "Drag a and b. The aircraft only looks bent: on the 3-sphere it is rigid. When b = a⁻¹, our own space just turns.",
    seconds=8,
    still=1,
    formula="p → {orange:a} p {green:b},   so   1 → {orange:a} {green:b}",
    code=BETWEEN,
)
def any_pair(show: Show) -> None:
    scene = ball(show, radius=1.2)
    place = scene.handle("a", (0.2, 0.7, 0.0), "orange")
    if show.toggle("Keep b = a⁻¹"):
        show.values.pop("b", None)
        other = -place
        scene.dot(other, "green")
    else:
        other = scene.handle("b", Vec3(0.1, -0.55, -0.15).lerp(-place, ease(show.time, 2, 7)), "green")
    a, b = quaternion_at(place), quaternion_at(other)
    scene.label(place, "a", "orange")
    scene.label(other, "b", "green")
    draw_motion(scene, a, b, ("a b", ""))
    draw_carried_aircraft(scene, a, b)
    moved = math.degrees(log(a * b).length())
    scene.note = f"1 has moved by {moved:.0f}°" if moved >= 0.5 else "1 stays: a rotation of our space"
    show.quaternions({"{orange:a}": a, "{green:b}": b, "{purple:a b}": a * b})
