"""From the four numbers of a quaternion to the sixteen that OpenGL takes, and some published mistakes on the way."""

from __future__ import annotations

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.lessons.kit import (
    Code,
    CodeOnRequest,
    Curve,
    Ink,
    Lesson,
    Question,
    Scene,
    Show,
    ease,
    models,
    number,
    parsing,
    shapes,
)
from game.lessons.kit.cage import cage
from game.lessons.kit.counting import cost_of, matrix_times_vector
from game.lessons.kit.geometry import rotation_matrix
from game.lessons.kit.markup import in_colour
from game.lessons.kit.scenery import yawed_aircraft
from game.maths.batch import Floats
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.transform import Transform, gl_matrix, view_matrix
from game.quat import IDENTITY, Quat, matrix_to_quat, quat_to_matrix
from game.rig.view import View
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(12, "The matrix", "From four numbers to the sixteen in glLoadMatrixf, and back again.")

DIAGONAL = Vec3(1.0, -1.0, 0.0).normalised()  # an axis whose components differ in sign
MAX_POINTS = 300
FLOAT32_ERROR = 1e-6  # two matrices count as equal if they differ by less than this
CORRECT: Ink = "blue"
WRONG: Ink = "orange"


def from_gl_order(floats: NDArray[Any]) -> Floats:
    """Read sixteen numbers as OpenGL does, column by column. Return a 4×4 matrix indexed [row, column]."""
    return floats.reshape(4, 4).T.astype(float)


def listed_by_rows(q: Quat) -> Floats:
    """Wrong: OpenGL reads the first four numbers as a column, not as a row."""
    rows = quat_to_matrix(q).reshape(4, 4).T
    return np.array([*rows[0], *rows[1], *rows[2], *rows[3]], dtype=float)


def equation_6(q: Quat) -> Floats:
    """Wrong: this is the article's Eq. 6 with its two misprints. It is also printed transposed, which is fixed here."""
    x, y, z, w = q
    matrix = rotation_matrix(q).astype(float)
    matrix[1, 0] = 2 * y * z + 2 * w * x  # should be 2xy + 2wz
    matrix[2, 1] = 2 * y * z - 2 * w * x  # should be 2yz + 2wx
    return matrix


def quat_by_copied_signs(m: Floats) -> Quat:
    """Wrong: the signs are copied from 4wx, 4wy and 4wz, which are all 0 in a half turn."""
    (m00, m01, m02), (m10, m11, m12), (m20, m21, m22) = m
    x = math.sqrt(max(0.0, 1 + m00 - m11 - m22)) / 2
    y = math.sqrt(max(0.0, 1 - m00 + m11 - m22)) / 2
    z = math.sqrt(max(0.0, 1 - m00 - m11 + m22)) / 2
    w = math.sqrt(max(0.0, 1 + m00 + m11 + m22)) / 2
    return Quat(math.copysign(x, m21 - m12), math.copysign(y, m02 - m20), math.copysign(z, m10 - m01), w)


def inverse_in_the_wrong_order(transform: Transform) -> Floats:
    """Wrong, unless the scale is uniform: for the translation, it undoes the scale before it undoes the rotation."""
    matrix = transform.inverse_matrix()
    unscaled = np.divide(-transform.translation, transform.scale)
    matrix[:3, 3] = transform.rotation.conjugate().rotate(unscaled)
    return matrix


def aircraft_scene(show: Show, title: str = "", colour: Ink = "text") -> Scene:
    """Add a viewport with a floor, sized for one aircraft."""
    scene = show.scene(title, colour, radius=1.6, target=(0, 0.15, 0), yaw_degrees=28)
    scene.floor()
    return scene


@lesson.step(
    "Each column is one of the rotated axes",
    "The columns are the directions of the {x:left wing}, the {y:fin} and the {z:nose}. "
    "Drag the aircraft to rotate it.",
    question=Question(
        "Rotate the aircraft by 90° about y. What is the first column of its matrix?",
        ["(0, 0, 1)", "(0, 0, −1)", "(0, 1, 0)"],
        answer=1,
        setting="Seen from above, the rotation is anticlockwise.",
    ),
    seconds=4,
    still=4,
    formula="R v = {x:x (column 1)} + {y:y (column 2)} + {z:z (column 3)}",
    code=CodeOnRequest(quat_to_matrix, "_column = "),
    needs=["quaternion", "rotation matrix"],
)
def columns(show: Show) -> None:
    """Draw the columns of a rotation matrix as the aircraft's own axes."""
    scene = aircraft_scene(show)
    scene.target += (0, 0.25, 0)
    q = scene.turnable("rotation", yaw_quat(math.pi / 2 * ease(show.time, 0, 3)))
    matrix = rotation_matrix(q)
    scene.aircraft(q)
    if show.revealed:
        scene.axes(q, length=1.45, names=[f"({parsing.written(column, 1)})" for column in matrix.T])
    for name, axis in (("x", X_AXIS), ("y", Y_AXIS), ("z", Z_AXIS)):
        scene.arrow(ZERO, axis * 1.45, "dim", name, weight=0.4)
    show.matrix("", matrix, places=2, header=["wing", "fin", "nose"])
    show.note(f"q = ({parsing.written(q, 2)})")


@lesson.step(
    "OpenGL stores a matrix column by column",
    "In a model matrix, the scale S sets the length of each axis, the rotation R sets its direction, and the "
    "translation T is the fourth column.",
    question=Question(
        "OpenGL's glLoadMatrixf takes a list m of 16 numbers. Which of them hold the translation?",
        ["m[3], m[7], m[11]", "m[12], m[13], m[14]", "m[0], m[5], m[10]"],
        answer=1,
    ),
    seconds=7,
    still=7,
    formula="M = T R S",
    code=Code(gl_matrix, "quat_to_matrix(", "matrix[12:15]"),
    introduces=["model matrix"],
    needs=["rotation matrix"],
)
def sixteen(show: Show) -> None:
    """Scale, rotate and translate the aircraft, and list its matrix in the order that OpenGL reads."""
    z_scale = show.slider("Scale along z", 1 + 0.4 * ease(show.time, 0, 1.5), 0.5, 2, places=1)
    q = yaw_quat(math.radians(show.slider("Angle about y", 60 * ease(show.time, 2.3, 4), -180, 180, "°")))
    scene = show.scene(radius=1.75, target=(0.6, 0.6, 0), yaw_degrees=10)
    scene.floor(-0.6)
    translation = scene.handle("translation", Vec3(1.5, 0.8, -0.5) * ease(show.time, 4.8, 6.5))
    floats = gl_matrix(Transform(translation, q, Vec3(1, 1, z_scale)))

    matrix = from_gl_order(floats)
    scene.solid(models.aircraft(), matrix, scale=0.7)
    scene.axes(matrix, length=1.15, names=("m[0–2]", "m[4–6]", "m[8–10]") if show.revealed else "xyz")
    if show.revealed:
        scene.arrow(ZERO, translation, "accent")
        scene.label(translation / 2, "m[12–14]", "accent")
        scene.dot(ZERO, "dim", "origin")

    column_colours: list[Ink] = ["x", "y", "z", "accent"]
    rows = []
    for column, colour in enumerate(column_colours):
        first = 4 * column
        cells = [in_colour(colour, number(value, 1)) for value in floats[first : first + 4]]
        rows.append([f"m[{first}–{first + 3}]", *cells])
    show.table("In memory", rows)


@lesson.step(
    "The transpose is the inverse, so it rotates the opposite way",
    "Swapping rows and columns gives the transpose Rᵀ. "
    "It is still a rotation, so nothing looks distorted, and the bug is easy to miss.",
    question=Question(
        "List a rotation matrix row by row, and give that list to OpenGL. What is drawn?",
        ["The opposite rotation", "A mirror image", "A distorted aircraft"],
        answer=0,
    ),
    seconds=4,
    still=4,
    formula="Rᵀ = R⁻¹",
    code=CodeOnRequest(listed_by_rows, "return"),
    needs=["rotation matrix"],
)
def transposed(show: Show) -> None:
    """Give OpenGL the same matrix by columns and by rows."""
    q = yaw_quat(math.radians(show.slider("Angle θ", 60 * ease(show.time, 0, 3), 0, 180, "°")))
    layouts: list[tuple[str, Ink, NDArray[Any]]] = [
        ("By columns", CORRECT, quat_to_matrix(q)),
        ("By rows", WRONG, listed_by_rows(q)),
    ]
    rows = []
    for title, colour, floats in layouts:
        yawed_aircraft(show, title, colour, from_gl_order(floats))
        rows.append([in_colour(colour, title), floats[2], floats[8]])
    show.table("", rows, ["", "m[2]", "m[8]"], places=2)


@lesson.step(
    "A test about y misses two wrong entries",
    "While x and z are 0, the misprinted entries happen to be correct. "
    "Test with a tilted axis, and check that RᵀR is the identity matrix.",
    question=Question(
        "The article's Eq. 6 has two wrong entries. Would a test that rotates by 70° about y find them?",
        ["Yes: any rotation would", "No: it passes exactly"],
        answer=1,
        setting="It has 2yz + 2wx in place of 2xy + 2wz, and 2yz − 2wx in place of 2yz + 2wx. "
        "We have already corrected its transpose.",
    ),
    seconds=6,
    still=6,
    formula="{orange:2yz + 2wx} should be 2xy + 2wz\n{orange:2yz − 2wx} should be 2yz + 2wx",
    code=CodeOnRequest(equation_6, "should be"),
    needs=["quaternion", "rotation matrix"],
)
def misprints(show: Show) -> None:
    """Compare the correct matrix with the misprinted one, as the axis tilts away from y."""
    tilt = math.radians(show.slider("Tilt the axis", 50 * ease(show.time, 2, 5), 0, 90, "°"))
    axis = Vec3(-math.sin(tilt), math.cos(tilt), 0.0)
    q = Quat.from_axis_angle(axis, math.radians(70 * ease(show.time, 0, 1.2)))
    correct = rotation_matrix(q)
    wrong = equation_6(q)
    for title, colour, matrix in (("Listing 2", CORRECT, correct), ("Eq. 6", WRONG, wrong)):
        scene = aircraft_scene(show, title, colour)
        scene.aircraft(matrix, colour=colour)
        scene.segments(cage() @ matrix.T, colour, width=2.5)
        scene.arrow(axis * -1.2, axis * 1.6, "purple", "axis", weight=0.8)
        if show.revealed:
            scene.note = f"Volume × {number(float(np.linalg.det(matrix)), 2)}"

    rows = [["m₁₀", correct[1, 0], wrong[1, 0]], ["m₂₁", correct[2, 1], wrong[2, 1]]]
    show.table("", rows, ["", "Listing 2", "Eq. 6"], colours=["text", CORRECT, WRONG], places=2)
    for name, rotation in (("about y", yaw_quat(math.radians(70))), ("about this axis", q)):
        if np.allclose(equation_6(rotation), rotation_matrix(rotation), atol=FLOAT32_ERROR):
            show.note(f"A test {name} passes", "green")
        else:
            show.note(f"A test {name} fails", "red")


@lesson.step(
    "At 180°, copying the signs can be completely wrong",
    "At 180° the matrix is symmetric, so there are no signs to copy. Start from the largest component instead.",
    question=Question(
        "Convert a matrix to a quaternion by four square roots and copied signs. Where does that fail?",
        ["Near 0°", "At 90°", "At 180°", "Nowhere"],
        answer=2,
        setting="The diagonal gives the size of each component, and differences across the diagonal give the signs.",
    ),
    seconds=7,
    still=7,
    formula="m₂₁ − m₁₂ = 4 {accent:w} x,   and at 180°, {accent:w} = 0",
    code=Code(quat_by_copied_signs, "copysign"),
    needs=["quaternion", "rotation matrix"],
)
def copied_signs(show: Show) -> None:
    """Convert a matrix to a quaternion in two ways, at angles up to 179° and then at exactly 180°."""
    animated = 180.0 if show.time > 5 else 179 * ease(show.time, 0, 3.5)
    q = Quat.from_axis_angle(DIAGONAL, math.radians(show.slider("Angle θ", animated, 0, 180, "°")))
    # Round the matrix as a file would, so that no tiny error keeps a sign. Adding 0.0 changes -0.0 to 0.0.
    matrix = (rotation_matrix(q).round(6) + 0.0).astype(float)
    largest_first = matrix_to_quat(matrix)
    copied = quat_by_copied_signs(matrix)

    for title, colour, result in (("Largest first", CORRECT, largest_first), ("Copied signs", WRONG, copied)):
        scene = show.scene(title, colour, radius=1.55, yaw_degrees=-50, tilt_degrees=10)
        scene.aircraft(result, colour=colour)
        axis, angle = result.to_axis_angle()
        if angle <= 0.01:  # too small to have a reliable axis
            axis = DIAGONAL
        whole_numbers = parsing.written(axis * math.sqrt(2), 0)
        scene.arrow(axis * -1.3, axis * 1.6, "purple", f"({whole_numbers})", weight=0.8)
        if show.revealed:
            error = math.degrees(result.angle_to(q))
            text = f"{error:.0f}° wrong"
            scene.note = in_colour("red", text) if error > 1 else text
    show.quaternions({in_colour(CORRECT, "Largest"): largest_first, in_colour(WRONG, "Copied"): copied})


def world_scene(show: Show, title: str, world: Floats, position: Vec3, orientation: Quat) -> None:
    """Add a viewport of a camera, and of an aircraft above a grid. The 4×4 matrix `world` moves all but the camera."""
    scene = show.scene(title, radius=3.2, target=(0, -0.4, -1.7), yaw_degrees=0, tilt_degrees=50)
    scene.camera(View(position, orientation, math.radians(40)), reach=2.0)
    scene.label(position, "camera", "blue")

    y = -0.6  # the height of the grid, whose points are in homogeneous coordinates
    along_z = [[(x, y, -5, 1), (x, y, 1, 1)] for x in range(-2, 3)]
    along_x = [[(-2, y, z, 1), (2, y, z, 1)] for z in range(-5, 2)]
    grid = np.array(along_z + along_x) @ world.T
    scene.segments(grid[..., :3], "dim", width=1.5, opacity=0.6)
    scene.aircraft(world @ Transform(Vec3(0, 0, -3)).matrix())
    origin = world @ (0, y, 0, 1)
    scene.dot(origin[:3], "accent", "world's origin")


@lesson.step(
    "The view matrix is the inverse of the camera's own matrix",
    "The camera is rotated by R and translated by T. "
    "To bring it back to the origin, the view matrix moves the whole world in the opposite way.",
    question=Question(
        "The camera rotates 35° to the left. Which rotation goes into the view matrix?",
        ["35° to the right", "35° to the left", "None"],
        answer=0,
        introduces=["view matrix"],
        setting="OpenGL always draws from the origin. "
        "The view matrix converts world coordinates to the camera's coordinates.",
    ),
    seconds=7,
    still=7,
    formula="view = (T R)⁻¹ = R⁻¹ T⁻¹",
    code=CodeOnRequest(view_matrix, "conjugate()", "matrix[12:15]"),
    needs=["model matrix"],
)
def the_view(show: Show) -> None:
    """Move the camera through the world, and beside that move the world around a fixed camera."""
    position = X_AXIS * show.slider("Camera's x", 2 * ease(show.time, 4, 6.5), -2, 2, " m", places=1)
    q = yaw_quat(math.radians(show.slider("Camera's angle", 35 * ease(show.time, 0, 2.5), -60, 60, "°")))
    view = from_gl_order(view_matrix(position, q))
    world_scene(show, "In world coordinates", np.identity(4), position, q)
    if show.revealed:
        world_scene(show, "In the camera's coordinates", view, ZERO, IDENTITY)
    show.matrix("", view, places=2)


def undo_scene(show: Show, title: str, colour: Ink, transform: Transform, inverse: Floats) -> None:
    """Add a viewport in which the 4×4 matrix `inverse` is gradually applied to an aircraft placed by `transform`."""
    result = Transform.from_matrix(inverse @ transform.matrix())
    current = transform.blend(result, ease(show.time, 1, 4.5))
    scene = show.scene("", colour, radius=2.8, target=(2.25, 0, -0.3), yaw_degrees=70, tilt_degrees=55)
    scene.floor(-0.5, radius=5.0, spacing=1.0, centre=Vec3(1.5, 0, 0))
    scene.aircraft(current.matrix(), colour=colour)
    scene.line([transform.translation, current.translation], colour, dashed=True)
    scene.ring(Y_AXIS, 1.2, "text")
    scene.label(Z_AXIS * 1.2, "start")
    if show.revealed:
        scene.aircraft(transform.matrix(), colour="dim", opacity=0.2)
        scene.title = title
        miss = result.translation.length()
        scene.note = f"{miss:.2f} m from the start" if round(miss, 2) > 0 else "Back at the start"


@lesson.step(
    "To invert a model matrix, undo its parts in reverse order",
    "The wrong order works only if the scale is the same on every axis. "
    "Otherwise the true inverse has a shear, so keep it as a matrix.",
    question=Question(
        "An object is scaled by S, rotated by R and moved by p. What is the translation of its inverse?",
        ["−p", "R⁻¹ S⁻¹ (−p)", "S⁻¹ R⁻¹ (−p)"],
        answer=2,
    ),
    seconds=6,
    still=6,
    formula="(T R S)⁻¹ = S⁻¹ R⁻¹ T⁻¹",
    code=CodeOnRequest(Transform.inverse_matrix, "matrix[:3"),
    needs=["model matrix"],
)
def undoing(show: Show) -> None:
    """Undo a transform with a non-uniform scale, in the correct order and in the wrong one."""
    z_scale = show.slider("Scale along z", 2, 1, 2.5, places=1)
    transform = Transform(Vec3(3.0, 0, -1.0), yaw_quat(math.radians(70)), Vec3(1, 1, z_scale))
    inverse = transform.inverse_matrix()
    undo_scene(show, "S⁻¹ R⁻¹ (−p)", CORRECT, transform, inverse)
    if show.revealed:
        undo_scene(show, "R⁻¹ S⁻¹ (−p)", WRONG, transform, inverse_in_the_wrong_order(transform))

    x_column = Vec3(*inverse[:3, 0]).normalised()
    z_column = Vec3(*inverse[:3, 2]).normalised()
    degrees_apart = math.degrees(math.acos(x_column.dot(z_column)))
    show.note(f"The inverse's x and z columns are {degrees_apart:.0f}° apart")


class Multiplications(NamedTuple):
    """What it costs to rotate some points."""

    by_quaternion: int
    by_matrix: int  # including making the matrix from the quaternion


def multiplications(points: int) -> Multiplications:
    """Count the multiplications that each method needs to rotate this many points."""
    by_quaternion = points * cost_of(Quat.rotate).multiplications
    by_matrix = cost_of(quat_to_matrix).multiplications + points * cost_of(matrix_times_vector).multiplications
    return Multiplications(by_quaternion, by_matrix)


@cache
def surface_points() -> list[Vec3]:
    """Return MAX_POINTS points on the aircraft: the nose, and then random points spread evenly over its surface."""
    shape = models.aircraft()
    generator = np.random.default_rng(8)
    triangles = shape.positions[shape.triangles]
    a, b, c = triangles.swapaxes(0, 1)
    double_areas = np.linalg.norm(np.cross(b - a, c - a), axis=1)
    points = [models.NOSE]
    for index in generator.choice(len(triangles), MAX_POINTS - 1, p=double_areas / double_areas.sum()):
        barycentric = generator.dirichlet((1, 1, 1))  # uniform over a triangle
        points.append(Vec3(*(barycentric @ triangles[index])))
    return points


def plot_multiplications(show: Show, points: int) -> None:
    """Plot both methods' costs for a few points, and write them as formulas."""
    counts = range(9)
    by_quaternion = [multiplications(count).by_quaternion for count in counts]
    by_matrix = [multiplications(count).by_matrix for count in counts]
    curves = [Curve("quaternion", counts, by_quaternion, "orange"), Curve("matrix", counts, by_matrix, "blue")]
    show.plot("Multiplications for a few points", curves, "points", y_range=(0, 120), cursor=min(points, counts[-1]))

    quaternion_formula = in_colour("orange", f"{by_quaternion[1]} n")
    matrix_formula = in_colour("blue", f"{by_matrix[0]} + {by_matrix[1] - by_matrix[0]} n")
    show.formula = f"{quaternion_formula}  against  {matrix_formula}  multiplications"


@lesson.step(
    "Use the quaternion for one point, and a matrix for many",
    "A matrix takes work to build, and then less work for each of the n points. "
    "So store quaternions, and draw with matrices. Doublings are not counted here.",
    question=Question(
        "You have q, and 300 points to rotate. Which needs fewer multiplications?",
        ["q.rotate on each", "Make a matrix first", "They are the same"],
        answer=1,
    ),
    seconds=8,
    still=8,
    code=CodeOnRequest(matrix_times_vector, "return"),
    needs=["quaternion", "rotation matrix"],
)
def many_points(show: Show) -> None:
    """Rotate more and more points, by whichever method needs fewer multiplications."""
    animated = MAX_POINTS ** ease(show.time, 1.5, 7) if show.revealed else MAX_POINTS
    count = round(show.slider("Points", animated, 1, MAX_POINTS))
    points = surface_points()[:count]
    q = yaw_quat(1.2 * show.progress - 1.6) * pitch_quat(-0.35)
    costs = multiplications(count)

    colour: Ink
    if costs.by_matrix < costs.by_quaternion:
        rows = rotation_matrix(q).tolist()
        rotated = [matrix_times_vector(rows, *point) for point in points]
        colour = "blue"
        verdict = "The matrix needs fewer"
    else:
        rotated = [q.rotate(point) for point in points]
        colour = "orange"
        verdict = "Equal" if costs.by_matrix == costs.by_quaternion else "The quaternion needs fewer"

    scene = show.scene(radius=1.02, yaw_degrees=20, tilt_degrees=40)
    dot_radius = 0.026 + 0.04 / count  # larger when there are few
    scene.solid(shapes.scattered(shapes.ball(6), rotated, dot_radius), colour=colour)
    scene.aircraft(q, colour="dim", opacity=0.2)
    if show.revealed:
        scene.note = f"{verdict}: {min(costs)} against {max(costs)}"
    plot_multiplications(show, count)
