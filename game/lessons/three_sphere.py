"""All the unit quaternions in one picture, by stereographic projection, and what multiplication does to them.

Two great circles are followed throughout. The one through 1 and j is projected to a vertical *line*, and the one
through k and i is projected to a horizontal *ring*.
"""

from __future__ import annotations

import math

from game.lessons.kit import CodeOnRequest, Ink, Lesson, Question, Scene, Show, ease, number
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

ANGLE_SLIDER = "Angle θ"
UNIT_I = Quat(1.0, 0.0, 0.0, 0.0)
UNIT_J = Quat(0.0, 1.0, 0.0, 0.0)
UNIT_K = Quat(0.0, 0.0, 1.0, 0.0)
# Eight quaternions that are on neither the line nor the ring.
OTHER_POINTS = [quaternion_at(yaw_quat(step * math.tau / 8).rotate((0.0, 0.0, 0.68))) for step in range(8)]
BEADS = 12  # on each circle
FAR = 20  # a projected point at this distance is off the screen
SMALL_CIRCLE_RADIUS = 0.25  # radians
MIN_DRAWN_ANGLE = 1e-6  # radians
PROJECT = CodeOnRequest(project, "return")
BETWEEN = CodeOnRequest(between, "return")


def angle_slider(show: Show, degrees: float, limit: float) -> float:
    """Add a slider for θ, from -`limit` to `limit` degrees, and return its value in radians."""
    return math.radians(show.slider(ANGLE_SLIDER, degrees, -limit, limit, "°"))


def draw_ray(scene: Scene, on_sphere: Vec3, projected: Vec3) -> None:
    """Draw the ray from -1, which is at the bottom, through a point on the sphere and its projection."""
    further = on_sphere if on_sphere.y > 0 else projected
    scene.line([-Y_AXIS, further], "accent", 3.0)


def draw_sample_rays(scene: Scene, max_degrees: int) -> None:
    """Draw a faint ray, and its projected point, for every 30° of rotation up to `max_degrees` each way."""
    for degrees in range(-max_degrees, max_degrees + 1, 30):
        q = yaw_quat(math.radians(degrees))
        projected = X_AXIS * project((q.y, q.w))[0]
        further = (q.y, q.w, 0.0) if q.w > 0 else projected
        scene.segments([(-Y_AXIS, further)], "dim", 1.2, 0.45)
        scene.dot(projected, "blue", size=0.5)


@lesson.step(
    "A circle projects onto a line, and a point at infinity",
    "The top half projects between −j and j, and the bottom half fills the rest of the line. "
    "Only −1 has no projection. Drag q.",
    question=Question(
        "A rotation of 180° projects to j. Where does 360° project to?",
        ["Twice as far out", "To the centre", "Infinitely far away"],
        answer=2,
        setting="Rotations about y form a circle of quaternions. "
        "In stereographic projection, a ray from −1 takes each one to a point on a line.",
        introduces=["stereographic projection"],
    ),
    seconds=8,
    still=4.2,
    formula="{blue:projection} = y / (1 + w) = tan(θ/4)",
    code=PROJECT,
    needs=["quaternion"],
)
def circle(show: Show) -> None:
    """Project the circle of rotations about y onto a line."""
    dragged = show.values.pop("q", None)
    if dragged:  # dragging q sets the slider
        y, w, _ = dragged
        show.values[ANGLE_SLIDER] = math.degrees(2 * math.atan2(y, w))
    q = yaw_quat(angle_slider(show, 110 + 250 * ease(show.progress), 360))

    scene = show.scene(radius=1.45, target=(0.45 if show.revealed else 0, 0, 0), yaw_degrees=0, tilt_degrees=0)
    scene.ring(Z_AXIS, 1.0, "dim", thickness=0.014)
    scene.line([X_AXIS * -9, X_AXIS * 9], "blue")
    on_circle = scene.handle("q", (q.y, q.w, 0.0), "orange")
    scene.label(on_circle, "q", "orange")
    draw_sample_rays(scene, 300 if show.revealed else 180)

    coordinate = float(project((q.y, q.w))[0]) if q.w > -1 else math.inf
    if abs(coordinate) < FAR:
        projected = X_AXIS * coordinate
    else:  # end the ray off the screen. The tiny offset gives it a direction when q is exactly -1
        direction = (on_circle + Y_AXIS + X_AXIS * 1e-9).normalised()
        projected = direction * FAR - Y_AXIS
    draw_ray(scene, on_circle, projected)
    scene.dot(projected, "blue", size=1.3)
    for position, name in ((Y_AXIS, "1: 0°"), (X_AXIS, "j: 180°"), (-X_AXIS, "−j"), (-Y_AXIS, "−1")):
        scene.dot(position, "text", name, 0.7)
    scene.label(projected, "projection", "blue", side="below")
    coordinate_cell = coordinate if math.isfinite(coordinate) else "infinity"
    show.table("", [[q.y, q.w, coordinate_cell]], ["y", "w", "{blue:projection}"], places=2)


def w_upwards(q: Quat) -> Vec3:
    """Return where to draw a quaternion whose z is 0, on an ordinary sphere with w pointing up."""
    return Vec3(q.y, q.w, q.x)


def draw_small_circle(scene: Scene, q: Quat) -> None:
    """Draw a small circle around q on the sphere, and its projection, which is also a circle."""
    centre = Vec3(q.x, q.y, q.w)
    start = centre * math.cos(SMALL_CIRCLE_RADIUS) + perpendicular(centre) * math.sin(SMALL_CIRCLE_RADIUS)
    points = arc_points(centre, start, math.tau)  # the columns are x, y and w
    scene.line(points[:, (1, 2, 0)], "orange")  # in the order of `w_upwards`
    if points[:, 2].min() > LOWEST_W:
        scene.line([(y, 0.0, x) for x, y in project(points)], "blue")


@lesson.step(
    "A sphere projects onto a plane, and a point at infinity",
    "Here z = 0. The {green:equator} does not move, and the top half projects inside it. "
    "Sizes change, but circles stay circles. Drag the projection of q.",
    seconds=8,
    still=8,
    formula="{blue:projection} = (x, y) / (1 + w)",
    code=PROJECT,
    needs=["quaternion", "stereographic projection"],
)
def sphere(show: Show) -> None:
    """Project the sphere of unit quaternions with z = 0 onto a plane."""
    scene = show.scene(radius=1.35, target=(0.5, -0.08, 0), yaw_degrees=8, tilt_degrees=26)
    scene.floor(0.0, 3.5)
    scene.globe()
    scene.ring(Y_AXIS, 1.0, "green", thickness=0.018)

    dragged = show.values.get("place")
    if dragged:  # the mouse moves the point parallel to the screen, so put it back on the plane
        show.values["place"] = Vec3(*dragged).flat()
    projected = scene.handle("place", Vec3(0.8, 0.0, 0.6) * (0.25 + 1.6 * ease(show.progress)), "blue")
    q = quaternion_at(Vec3(projected.z, projected.x, 0.0))

    scene.label(projected, "projection", "blue")
    scene.dot(w_upwards(q), "orange", "q", 1.2)
    draw_ray(scene, w_upwards(q), projected)
    draw_small_circle(scene, q)
    for position, name in ((Y_AXIS, "1"), (-Y_AXIS, "−1"), (Z_AXIS, "i"), (X_AXIS, "j")):
        scene.dot(position, "text", name, 0.7)
    show.quaternion("{orange:q}", q)
    show.table("", [["{blue:Distance from the centre}", projected.length()]], places=2)


def ball_scene(show: Show, title: str = "", radius: float = 1.35) -> Scene:
    """Add a scene with the unit ball, whose surface is the projection of the quaternions with w = 0."""
    scene = show.scene(title, radius=radius, yaw_degrees=20, tilt_degrees=24)
    scene.globe(colour="green")
    return scene


@lesson.step(
    "Each rotation appears inside the ball, and again outside",
    "The direction from the centre is the axis, and the distance is tan(θ/4). "
    "Each rotation of 180° appears twice on the {green:surface}. Drag q.",
    question=Question(
        "q projects inside the ball. Where does −q project?",
        ["Opposite, outside", "Opposite, inside", "To the same point"],
        answer=0,
        setting="The 3-sphere is the set of all unit quaternions. "
        "The same rule projects it onto all of space, and its equator, w = 0, onto this ball's surface.",
        introduces=["3-sphere"],
    ),
    seconds=8,
    still=1.5,
    formula="projection = (x, y, z) / (1 + w)",
    code=PROJECT,
    needs=["quaternion", "unit quaternion", "stereographic projection"],
)
def space(show: Show) -> None:
    """Project the whole 3-sphere into space, and show q and -q beside the rotation that they stand for."""
    scene = ball_scene(show, radius=1.55)
    scene.axes(length=1.0, names="ijk")
    start = Vec3(0.45, 0.85, -0.15).normalised() * (0.6 + 0.9 * ease(show.progress))
    projected = scene.handle("q", start, "orange")
    q = quaternion_at(projected)
    scene.label(projected, "q", "orange")
    scene.dot(ZERO, "text", "1", 0.7)
    if not show.revealed:
        return

    draw_bead(scene, -q, "blue", "−q", 1.4)
    is_opposite_visible = -q.w > LOWEST_W
    if is_opposite_visible:
        scene.line([projected, place_of(-q)], "dim", 2.0, dashed=True)

    model = show.scene(radius=1.4, note=f"Rotated by {math.degrees(2 * log(q).length()):.0f}°")
    model.aircraft(q)
    model.aircraft(IDENTITY, colour="dim", opacity=0.15)
    axis, _ = q.to_axis_angle()
    model.arrow(ZERO, axis * math.copysign(1.3, q.w), "purple", "axis", 0.7)

    show.quaternions({"{orange:q}": q, "{blue:−q}": -q})
    if is_opposite_visible:
        show.note(f"Distances: {{orange:{projected.length():.2f}}} × {{blue:{place_of(-q).length():.2f}}} = 1")


def rotation_on_the_line(show: Show, degrees: float, limit: float) -> Quat:
    """Return a rotation about y, which is set by a slider or by dragging q along the line."""
    dragged = show.values.pop("q", None)
    if dragged:
        _, height, _ = dragged
        dragged_degrees = math.degrees(4 * math.atan(height))  # the height is tan(θ / 4)
        show.values[ANGLE_SLIDER] = min(max(dragged_degrees, -limit), limit)
    return yaw_quat(angle_slider(show, degrees, limit))


def draw_circles(scene: Scene, left: Quat, right: Quat, line_label: str = "", ring_label: str = "") -> None:
    """Draw the line and the ring after each point p has moved to left · p · right.

    The labels are for the beads that started at 1 and at k.
    """
    circles: list[tuple[Ink, Quat, Quat, str]] = [
        ("purple", IDENTITY, UNIT_J, line_label),
        ("blue", UNIT_K, UNIT_I, ring_label),
    ]
    for colour, start, quarter_way, label in circles:
        draw_path(scene, between(left, great_circle(start, quarter_way), right), colour)
        beads = great_circle(start, quarter_way, BEADS)[:-1]  # the last point repeats the first
        first, *others = between(left, beads, right).tolist()
        draw_bead(scene, Quat(*first), colour, label, 1.6)
        for bead in others:
            draw_bead(scene, Quat(*bead), colour, size=0.7)
    for unit, name in ((IDENTITY, "1"), (UNIT_J, "j"), (UNIT_K, "k"), (UNIT_I, "i")):
        scene.label(place_of(unit), name, "dim")


def draw_amounts(scene: Scene, left: Quat, right: Quat) -> tuple[float, float]:
    """Draw how far the line has slid and the ring has rotated, and return both in degrees.

    `left` and `right` must be rotations about y.
    """
    moved_one = left * right
    moved_k = left * UNIT_K * right
    line_angle = math.atan2(moved_one.y, moved_one.w)
    ring_angle = math.atan2(moved_k.x, moved_k.z)
    if abs(ring_angle) > MIN_DRAWN_ANGLE:
        scene.arc(Y_AXIS, Z_AXIS, ring_angle, "blue")
    if moved_one.w > LOWEST_W:
        scene.rod(ZERO, place_of(moved_one), "purple", 0.025)

    line_degrees = math.degrees(line_angle)
    ring_degrees = math.degrees(ring_angle)
    scene.note = f"{{purple:line {number(line_degrees, 0)}°}}   {{blue:ring {number(ring_degrees, 0)}°}}"
    return line_degrees, ring_degrees


def draw_one_product(show: Show, title: str, q: Quat, on_left: bool, whole_orbits: bool = False) -> None:
    """Add a scene in which every point is multiplied by q on one side.

    With `whole_orbits`, it also draws the complete circle that each of OTHER_POINTS travels on.
    """
    scene = ball_scene(show, title, 1.2)
    left = q if on_left else IDENTITY
    right = IDENTITY if on_left else q
    if not show.revealed:
        draw_circles(scene, left, right)
        return

    draw_circles(scene, left, right, "q", "q k" if on_left else "k q")
    draw_amounts(scene, left, right)
    if q.w > LOWEST_W:
        scene.handle("q", place_of(q), "purple")
    half_angle = math.atan2(q.y, q.w)
    for start in OTHER_POINTS:
        quarter_way = UNIT_J * start if on_left else start * UNIT_J
        if whole_orbits:
            draw_path(scene, great_circle(start, quarter_way), "orange", 1.2, 0.3)
        draw_path(scene, great_circle(start, quarter_way, 48, half_angle), "orange", 2.5)
        draw_bead(scene, left * start * right, "orange", size=0.7)


@lesson.step(
    "The line slides and the ring rotates, each by θ/2",
    "No point stays still: {orange:each point} moves on a circle. "
    "The line is also a circle, which closes at infinity. Drag q.",
    question=Question(
        "Multiply every point p by q, as q p. What does the ring do?",
        ["It stays still", "It rotates in place", "It also slides up"],
        answer=1,
        setting="q is a rotation about y, so 1 slides up the {purple:line} to q. Watch the {blue:ring}.",
    ),
    seconds=10,
    still=3.9,
    formula="multiplying by j:   {purple:1 → j → −1 → −j}\nand   {blue:k → i → −k → −i}",
    code=CodeOnRequest(Quat.__mul__, "w * ox", "w * oy"),
    needs=["quaternion", "half angle", "quaternion product", "stereographic projection"],
)
def from_the_left(show: Show) -> None:
    """Multiply every point by q on the left."""
    q = rotation_on_the_line(show, 360 * ease(show.progress), 360)
    draw_one_product(show, "", q, on_left=True, whole_orbits=True)
    show.quaternions({"{purple:q 1}": q, "{blue:q k}": q * UNIT_K})


@lesson.step(
    "On the right, q rotates the ring the opposite way",
    "For p on the {purple:line}, q p = p q, but not for p on the {blue:ring}. "
    "So q p moves like a right-handed screw, and p q like a left-handed one.",
    question=Question(
        "Now multiply by q on the right. Which motion is reversed?",
        ["The line's", "The ring's", "Both", "Neither"],
        answer=1,
        setting="On the left, q slid the {purple:line} up, and rotated the {blue:ring} from k toward i.",
    ),
    seconds=6,
    still=4,
    formula="{purple:j 1 = 1 j},    but    {blue:j k = i  and  k j = −i}",
    code=CodeOnRequest(Quat.__mul__, "y * oz - z * oy"),
    needs=["quaternion", "quaternion product", "stereographic projection"],
)
def from_the_right(show: Show) -> None:
    """Multiply every point by q on the right, and compare that with multiplying on the left."""
    q = rotation_on_the_line(show, 150 * ease(show.progress), 360)
    if show.revealed:
        draw_one_product(show, "q p", q, on_left=True)
    draw_one_product(show, "p q", q, on_left=False)
    show.quaternions({"{blue:q k}": q * UNIT_K, "{blue:k q}": UNIT_K * q})


def aircraft_scene(show: Show, title: str, left: Quat, right: Quat, line_label: str, ring_label: str) -> Scene:
    """Add a scene of the line, the ring and an aircraft, after each point p has moved to left · p · right."""
    scene = ball_scene(show, title, 1.2)
    draw_circles(scene, left, right, line_label, ring_label)
    draw_carried_aircraft(scene, left, right)
    return scene


def amounts_row(name: str, line_degrees: float, ring_degrees: float) -> list[str]:
    """Format one row of the table in `both_sides`."""
    return [name, f"{number(line_degrees, 0)}°", f"{number(ring_degrees, 0)}°"]


@lesson.step(
    "In q p q⁻¹, the line stays still and the ring rotates by θ",
    "Inverting q reverses both motions, and multiplying on the right reverses the ring's motion again. "
    "So the line's two motions cancel, and the ring's add.",
    question=Question(
        "Multiply by q on the left and q⁻¹ on the right. What remains?",
        ["No motion", "Twice the line's motion", "Twice the ring's motion"],
        answer=2,
        setting="Every point of this aircraft is a quaternion p, and is multiplied in the same way.",
    ),
    seconds=8,
    still=8,
    formula="{purple:line:  θ/2 − θ/2 = 0}         {blue:ring:  θ/2 + θ/2 = θ}",
    code=BETWEEN,
    needs=["quaternion", "half angle", "quaternion product", "inverse", "sandwich product", "stereographic projection"],
)
def both_sides(show: Show) -> None:
    """Multiply by q on the left and then by q⁻¹ on the right, and add up what each does."""
    angle = angle_slider(show, 120, 180)
    left_fraction = ease(show.time, 0, 3)
    right_fraction = ease(show.time, 4.5, 7.5)
    left = yaw_quat(angle * left_fraction)
    right = yaw_quat(angle * right_fraction).inverse()
    if not show.revealed:
        aircraft_scene(show, "", left, IDENTITY, "", "")
        return

    one_side = aircraft_scene(show, "q p", left, IDENTITY, "q", "q k")
    draw_amounts(one_side, left, IDENTITY)
    two_sides = aircraft_scene(show, "q p q⁻¹", left, right, "", "q k q⁻¹" if right_fraction > 0 else "")
    line_degrees, ring_degrees = draw_amounts(two_sides, left, right)

    by_q = math.degrees(angle * left_fraction / 2)
    rows = [
        amounts_row("q on the left", by_q, by_q),
        amounts_row("q⁻¹ on the right", line_degrees - by_q, ring_degrees - by_q),
        amounts_row("Both", line_degrees, ring_degrees),
    ]
    show.table("", rows, ["", "{purple:line}", "{blue:ring}"])


@lesson.step(
    "a p b rotates 4D space. It keeps 1 still only if b = a⁻¹",
    "Drag a and b. The projection bends the aircraft, but on the 3-sphere it is rigid. "
    "When b = a⁻¹, the result is a rotation of 3D space.",
    seconds=8,
    still=1,
    formula="p → {orange:a} p {green:b},   so   1 → {orange:a} {green:b}",
    code=BETWEEN,
    needs=["inverse", "3-sphere", "stereographic projection"],
)
def any_pair(show: Show) -> None:
    """Move every point p to a p b, for any a and b, and show how far 1 moves."""
    scene = ball_scene(show, radius=1.2)
    projected_a = scene.handle("a", (0.2, 0.7, 0.0), "orange")
    projected_inverse = -projected_a
    if show.toggle("Keep b = a⁻¹"):
        show.values.pop("b", None)
        projected_b = projected_inverse
        scene.dot(projected_b, "green")
    else:
        approaching = Vec3(0.1, -0.55, -0.15).lerp(projected_inverse, ease(show.time, 2, 7))
        projected_b = scene.handle("b", approaching, "green")
    a = quaternion_at(projected_a)
    b = quaternion_at(projected_b)

    scene.label(projected_a, "a", "orange")
    scene.label(projected_b, "b", "green")
    draw_circles(scene, a, b, line_label="a b")
    draw_carried_aircraft(scene, a, b)
    moved_degrees = math.degrees(log(a * b).length())
    if moved_degrees >= 0.5:  # anything less would be shown as 0°
        scene.note = f"1 has moved by {moved_degrees:.0f}°"
    else:
        scene.note = "1 stays still: a rotation of 3D space"
    show.quaternions({"{orange:a}": a, "{green:b}": b, "{purple:a b}": a * b})
