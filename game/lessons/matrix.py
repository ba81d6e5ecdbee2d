"""From the four numbers of a quaternion to the sixteen that OpenGL takes, and the published ways to get it wrong."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, ease, models, number, parsing, shapes
from game.lessons.kit.cage import cage
from game.lessons.kit.counting import cost_of, matrix_times_vector
from game.lessons.kit.geometry import rotation_matrix
from game.lessons.kit.scenery import yawed_aircraft
from game.maths.batch import Floats
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.transform import Transform, gl_matrix, view_matrix
from game.quat import IDENTITY, Quat, matrix_to_quat, quat_to_matrix
from game.rig.view import View
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(12, "The matrix", "From four numbers to the sixteen in glLoadMatrixf, and back again.")

DIAGONAL = Vec3(1.0, -1.0, 0.0).normalised()
MOST_POINTS = 300
RIGHT: Ink = "blue"
WRONG: Ink = "orange"


def listed_by_rows(q: Quat) -> Floats:
    """Wrong: OpenGL takes the first four numbers for a column."""
    rows = quat_to_matrix(q).reshape(4, 4).T
    return np.array([*rows[0], *rows[1], *rows[2], *rows[3]], dtype=float)


def equation_6(q: Quat) -> Floats:
    """Wrong: Eq. 6 with its two misprints. It is printed transposed too, which is put right here."""
    x, y, z, w = q
    matrix = rotation_matrix(q).astype(float)
    matrix[1, 0] = 2 * y * z + 2 * w * x  # should be 2xy + 2wz
    matrix[2, 1] = 2 * y * z - 2 * w * x  # should be 2yz + 2wx
    return matrix


def quat_by_copied_signs(m: Floats) -> Quat:
    """Wrong: each sign is that of 4wx, 4wy or 4wz, and in a half turn w is 0."""
    (m00, m01, m02), (m10, m11, m12), (m20, m21, m22) = m
    squares = 1 + m00 - m11 - m22, 1 - m00 + m11 - m22, 1 - m00 - m11 + m22, 1 + m00 + m11 + m22
    x, y, z, w = (math.sqrt(max(0.0, each)) / 2 for each in squares)
    return Quat(math.copysign(x, m21 - m12), math.copysign(y, m02 - m20), math.copysign(z, m10 - m01), w)


def inverse_in_the_wrong_order(transform: Transform) -> Floats:
    """Wrong, unless the scale is uniform: it unscales the translation before it has unturned it."""
    matrix = transform.inverse_matrix()
    unscaled = np.divide(-transform.translation, transform.scale)
    matrix[:3, 3] = transform.rotation.conjugate().rotate(unscaled)
    return matrix


def stage(show: Show, title: str = "", colour: Ink = "text", radius: float = 1.5) -> Scene:
    scene = show.scene(title, colour, radius=radius, target=(0, 0.15, 0), yaw_degrees=28)
    scene.floor()
    return scene


@lesson.step(
    "Each column is where one axis lands",
    "Read the matrix off the picture: the {x:left wing}, the {y:fin} and the {z:nose}. Drag the aircraft to turn it.",
    question=Question(
        "Turn the aircraft 90° about y. What is the first column of its matrix?",
        ["(0, 0, 1)", "(0, 0, −1)", "(0, 1, 0)"],
        answer=1,
        setting="Seen from above, the turn is anticlockwise.",
    ),
    seconds=4,
    still=4,
    formula="M v = {x:x · column 1} + {y:y · column 2} + {z:z · column 3}",
    code=Code(quat_to_matrix, "_column = "),
)
def columns(show: Show) -> None:
    scene = stage(show, radius=1.6)
    scene.target += (0, 0.25, 0)
    q = scene.turnable("rotation", yaw_quat(math.pi / 2 * ease(show.time, 0, 3)))
    matrix = rotation_matrix(q)
    scene.aircraft(q)
    if show.revealed:
        scene.axes(q, length=1.45, names=[f"({parsing.written(column, 1)})" for column in matrix.T])
    for axis, name in zip((X_AXIS, Y_AXIS, Z_AXIS), "xyz", strict=True):
        scene.arrow(ZERO, axis * 1.45, "dim", name, 0.4)
    show.matrix("", matrix, 2, ["wing", "fin", "nose"])
    show.note(f"q = ({parsing.written(q, 2)})")


@lesson.step(
    "Sixteen floats, one column after another",
    "Scale sets the length of each axis, rotation its direction, and translation is the fourth column.",
    question=Question(
        "glLoadMatrixf takes sixteen floats. Which of them hold the translation?",
        ["m[3], m[7], m[11]", "m[12], m[13], m[14]", "m[0], m[5], m[10]"],
        answer=1,
    ),
    seconds=7,
    still=7,
    formula="M = T R S:  scale, then rotate, then translate",
    code=Code(gl_matrix, "quat_to_matrix(", "matrix[12:15]"),
)
def sixteen(show: Show) -> None:
    stretch = show.slider("Scale along z", 1 + 0.4 * ease(show.time, 0, 1.5), 0.5, 2, places=1)
    q = yaw_quat(math.radians(show.slider("Turn about y", 60 * ease(show.time, 2.3, 4), -180, 180, "°")))
    scene = show.scene(radius=1.75, target=(0.6, 0.6, 0), yaw_degrees=10)
    scene.floor(-0.6)
    at = scene.handle("translation", Vec3(1.5, 0.8, -0.5) * ease(show.time, 4.8, 6.5))
    floats = gl_matrix(Transform(at, q, Vec3(1, 1, stretch)))
    matrix = floats.reshape(4, 4).T.astype(float)
    scene.solid(models.aircraft(), matrix, scale=0.7)
    scene.axes(matrix, length=1.15, names=("m[0–2]", "m[4–6]", "m[8–10]") if show.revealed else "xyz")
    if show.revealed:
        scene.arrow(ZERO, at, "accent")
        scene.label(at / 2, "m[12–14]", "accent")
        scene.dot(ZERO, "dim", "origin")
    inks = "x", "y", "z", "accent"
    rows = [
        [f"m[{4 * index}–{4 * index + 3}]", *(f"{{{ink}:{number(each, 1)}}}" for each in floats[4 * index :][:4])]
        for index, ink in enumerate(inks)
    ]
    show.table("In memory", rows)


@lesson.step(
    "The transpose is the inverse, so it turns the other way",
    "Listing 2 was first printed like this, and Eq. 6 still is. Nothing looks bent, so the bug is easy to miss.",
    question=Question(
        "List a rotation matrix row by row, and hand that to OpenGL. What is drawn?",
        ["The opposite turn", "A mirror image", "A sheared aircraft"],
        answer=0,
    ),
    seconds=4,
    still=4,
    formula="Mᵀ = M⁻¹",
    code=Code(listed_by_rows, "return"),
)
def transposed(show: Show) -> None:
    q = yaw_quat(math.radians(show.slider("Angle θ", 60 * ease(show.time, 0, 3), 0, 180, "°")))
    ways = ("By columns", RIGHT, quat_to_matrix(q)), ("By rows", WRONG, listed_by_rows(q))
    for title, colour, floats in ways:
        as_opengl_reads = floats.reshape(4, 4).T.astype(float)
        yawed_aircraft(show, title, colour, as_opengl_reads)
    show.table("", [[f"{{{ink}:{name}}}", m[2], m[8]] for name, ink, m in ways], ["", "m[2]", "m[8]"], places=2)


@lesson.step(
    "Two wrong cells hide from a turn about y, and wreck the rest",
    "While x and z are 0, the misprints are right by luck. Test with a slanting axis, and check that MᵀM = I.",
    question=Question(
        "Eq. 6 is printed with two wrong cells. Would a test that turns 70° about y catch them?",
        ["Yes: any turn would", "No: it passes exactly"],
        answer=1,
        setting="They read 2yz + 2wx for 2xy + 2wz, and 2yz − 2wx for 2yz + 2wx. We have put its transpose right.",
    ),
    seconds=6,
    still=6,
    formula="{orange:2yz + 2wx} should be 2xy + 2wz,  and {orange:2yz − 2wx} should be 2yz + 2wx",
    code=Code(equation_6, "should be"),
)
def misprints(show: Show) -> None:
    lean = math.radians(show.slider("Lean the axis", 50 * ease(show.time, 2, 5), 0, 90, "°"))
    axis = Vec3(-math.sin(lean), math.cos(lean), 0.0)
    q = Quat.from_axis_angle(axis, math.radians(70 * ease(show.time, 0, 1.2)))
    right, wrong = rotation_matrix(q), equation_6(q)
    for title, colour, matrix in (("Listing 2", RIGHT, right), ("Eq. 6", WRONG, wrong)):
        scene = stage(show, title, colour, radius=1.6)
        scene.aircraft(matrix, colour=colour)
        scene.segments(cage() @ matrix.T, colour, 2.5)
        scene.arrow(axis * -1.2, axis * 1.6, "purple", "axis", 0.8)
        if show.revealed:
            scene.note = f"Volume × {number(float(np.linalg.det(matrix)), 2)}"
    cells = [[name, right[cell], wrong[cell]] for name, cell in (("m₁₀", (1, 0)), ("m₂₁", (2, 1)))]
    show.table("", cells, ["", "Listing 2", "Eq. 6"], ["text", RIGHT, WRONG], 2)
    for name, turn in (("about y", yaw_quat(math.radians(70))), ("about this axis", q)):
        passes = np.allclose(equation_6(turn), rotation_matrix(turn), atol=1e-6)
        show.note(f"A test {name} {'passes' if passes else 'fails'}", "green" if passes else "red")


@lesson.step(
    "At a half turn, copied signs can be 180° wrong",
    "At 180° the matrix is symmetric, so there are no signs to copy. Start from the largest component instead.",
    question=Question(
        "Matrix to quaternion by four square roots and copied signs. Where does it fail?",
        ["Near 0°", "At 90°", "At 180°", "Nowhere"],
        answer=2,
        setting="The diagonal gives the size of each component, and differences across the diagonal give the signs.",
    ),
    seconds=7,
    still=7,
    formula="m₂₁ − m₁₂ = 4{accent:w}x,  and a half turn has {accent:w} = 0",
    code=Code(quat_by_copied_signs, "copysign"),
)
def copied_signs(show: Show) -> None:
    played = 179 * ease(show.time, 0, 3.5) + (show.time > 5)
    q = Quat.from_axis_angle(DIAGONAL, math.radians(show.slider("Angle θ", played, 0, 180, "°")))
    matrix = (rotation_matrix(q).round(6) + 0.0).astype(float)  # as a file holds it: no specks, and no minus zero
    ways = ("Largest first", RIGHT, matrix_to_quat(matrix)), ("Copied signs", WRONG, quat_by_copied_signs(matrix))
    for title, colour, found in ways:
        scene = show.scene(title, colour, radius=1.55, yaw_degrees=-50, tilt_degrees=10)
        axis, angle = found.to_axis_angle()
        axis = axis if angle > 0.01 else DIAGONAL
        scene.aircraft(found, colour=colour)
        scene.arrow(axis * -1.3, axis * 1.6, "purple", f"({parsing.written(axis * math.sqrt(2), 0)})", 0.8)
        if show.revealed:
            error = math.degrees(found.angle_to(q))
            scene.note = f"{{red:{error:.0f}° wrong}}" if error > 1 else f"{error:.0f}° wrong"
    show.quaternions({f"{{{ink}:{name.split()[0]}}}": found for name, ink, found in ways})


@lesson.step(
    "The view matrix is the inverse of the camera's pose",
    "OpenGL has no camera. The eye stays at the origin, and the whole world is moved the opposite way.",
    question=Question(
        "The camera turns 35° to the left. What turn goes into the view matrix?",
        ["35° to the right", "35° to the left", "None"],
        answer=0,
    ),
    seconds=7,
    still=7,
    formula="view = (T R)⁻¹ = R⁻¹ T⁻¹",
    code=Code(view_matrix, "conjugate()", "matrix[12:15]"),
)
def the_view(show: Show) -> None:
    position = X_AXIS * show.slider("Camera's x", 2 * ease(show.time, 4, 6.5), -2, 2, " m", 1)
    q = yaw_quat(math.radians(show.slider("Camera's yaw", 35 * ease(show.time, 0, 2.5), -60, 60, "°")))
    view = view_matrix(position, q).reshape(4, 4).T.astype(float)
    ways = [("As we think of it", np.identity(4), position, q), ("As OpenGL does it", view, ZERO, IDENTITY)]
    for title, world, eye, orientation in ways if show.revealed else ways[:1]:
        scene = show.scene(title, radius=3.2, target=(0, -0.4, -1.7), yaw_degrees=0, tilt_degrees=50)
        scene.camera(View(eye, orientation, math.radians(40)), reach=2.0)
        scene.label(eye, "camera", "blue")
        draw_world(scene, world)
    show.matrix("", view, 2)


def draw_world(scene: Scene, world: Floats) -> None:
    """An aircraft on a mat, all moved by the matrix `world`."""
    ends = np.array([[(each, -0.6, -5, 1), (each, -0.6, 1, 1)] for each in range(-2, 3)], dtype=float)
    rungs = np.array([[(-2, -0.6, each, 1), (2, -0.6, each, 1)] for each in range(-5, 2)], dtype=float)
    scene.segments((np.concatenate([ends, rungs]) @ world.T)[..., :3], "dim", 1.5, 0.6)
    scene.aircraft(world @ Transform(Vec3(0, 0, -3)).matrix())
    scene.dot((world @ (0, -0.6, 0, 1))[:3], "accent", "world's origin")


@lesson.step(
    "To undo scale, rotate, translate, go in reverse",
    "The wrong order only works for an even scale. With an uneven one the true inverse shears, so keep it as a matrix.",
    question=Question(
        "An object is scaled by S, turned by R and moved by t. What is its inverse's translation?",
        ["−t", "R⁻¹(S⁻¹(−t))", "S⁻¹(R⁻¹(−t))"],
        answer=2,
    ),
    seconds=6,
    still=6,
    formula="(T R S)⁻¹ = S⁻¹ R⁻¹ T⁻¹",
    code=Code(Transform.inverse_matrix, "matrix[:3"),
)
def undoing(show: Show) -> None:
    stretch = show.slider("Scale along z", 2, 1, 2.5, places=1)
    transform = Transform(Vec3(3.0, 0, -1.0), yaw_quat(math.radians(70)), Vec3(1, 1, stretch))
    placed, inverse, t = transform.matrix(), transform.inverse_matrix(), ease(show.time, 1, 4.5)
    ways = [("S⁻¹(R⁻¹(−t))", RIGHT, inverse), ("R⁻¹(S⁻¹(−t))", WRONG, inverse_in_the_wrong_order(transform))]
    for title, colour, undo in ways if show.revealed else ways[:1]:
        scene = show.scene("", colour, radius=2.8, target=(2.25, 0, -0.3), yaw_degrees=70, tilt_degrees=55)
        scene.floor(-0.5, 5.0, 1.0, Vec3(1.5, 0, 0))
        undone = Transform.from_matrix(undo @ placed)
        now = transform.blend(undone, t)
        scene.aircraft(now.matrix(), colour=colour)
        scene.line([transform.translation, now.translation], colour, dashed=True)
        scene.ring(Y_AXIS, 1.2, "text")
        scene.label(Z_AXIS * 1.2, "home")
        if show.revealed:
            scene.aircraft(placed, colour="dim", opacity=0.2)
            miss = undone.translation.length()
            scene.title, scene.note = title, f"Misses home by {miss:.2f} m" if miss > 0.005 else "Lands at home"
    x, _, z = (Vec3(*column).normalised() for column in inverse[:3, :3].T)
    show.note(f"The inverse's x and z columns are {math.degrees(math.acos(x.dot(z))):.0f}° apart")


def multiplications(points: int) -> tuple[int, int]:
    """To turn so many points by the quaternion itself, and by a matrix made from it."""
    by_matrix = cost_of(quat_to_matrix).multiplications + points * cost_of(matrix_times_vector).multiplications
    return points * cost_of(Quat.rotate).multiplications, by_matrix


@cache
def surface_points() -> list[Vec3]:
    """The nose, and then points strewn evenly over the aircraft."""
    shape, random = models.aircraft(), np.random.default_rng(8)
    corners = shape.positions[shape.triangles]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    chosen = corners[random.choice(len(areas), MOST_POINTS - 1, p=areas / areas.sum())]
    return [models.NOSE, *(Vec3(*random.dirichlet((1, 1, 1)) @ each) for each in chosen)]


@lesson.step(
    "One point by quaternion, and many by matrix",
    "A matrix costs something to build, and then less for each point. So keep quaternions, and draw with matrices.",
    question=Question(
        "You have q, and 300 points to turn. Which takes fewer multiplications?",
        ["q.rotate on each", "Make a matrix first", "They are the same"],
        answer=1,
    ),
    seconds=8,
    still=8,
    code=Code(matrix_times_vector, "return"),
)
def many_points(show: Show) -> None:
    played = MOST_POINTS ** ease(show.time, 1.5, 7) if show.revealed else MOST_POINTS
    count = round(show.slider("Points", played, 1, MOST_POINTS))
    q = yaw_quat(1.2 * show.progress - 1.6) * pitch_quat(-0.35)
    by_quaternion, by_matrix = multiplications(count)
    scene, rows = show.scene(radius=1.02, yaw_degrees=20, tilt_degrees=40), rotation_matrix(q).tolist()
    use_matrix = by_matrix < by_quaternion
    turned = [matrix_times_vector(rows, *v) if use_matrix else q.rotate(v) for v in surface_points()[:count]]
    scene.solid(
        shapes.scattered(shapes.ball(6), turned, 0.026 + 0.04 / count), colour="blue" if use_matrix else "orange"
    )
    scene.aircraft(q, colour="dim", opacity=0.2)
    if show.revealed:
        winner = "Equal" if by_matrix == by_quaternion else "The matrix wins" if use_matrix else "The quaternion wins"
        scene.note = f"{winner}: {min(by_matrix, by_quaternion)} against {max(by_matrix, by_quaternion)}"
    counts = range(9)
    quaternion, matrix = zip(*map(multiplications, counts), strict=True)
    curves = [Curve("quaternion", counts, quaternion, "orange"), Curve("matrix", counts, matrix, "blue")]
    show.plot("Multiplications for a few points", curves, "points", y_range=(0, 120), cursor=min(count, counts[-1]))
    building, each = matrix[0], matrix[1] - matrix[0]
    show.formula = f"{{orange:{quaternion[1]} n}}  against  {{blue:{building} + {each} n}},  not counting doublings"
