"""What rounding does to a matrix and to a quaternion, and what each costs to mend, to multiply and to store."""

from __future__ import annotations

import math
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, ease, shapes
from game.lessons.kit.cage import cage
from game.lessons.kit.counting import Cost, cost_of, matrix_times_vector
from game.lessons.kit.geometry import rotation_matrix
from game.maths.batch import Floats
from game.maths.directions import yaw_quat
from game.maths.drift import from_three_components, gram_schmidt, to_three_components
from game.maths.products import eight_multiply_product
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3

lesson = Lesson(14, "Drift and cost", "What rounding does to a matrix and to a quaternion, and what each one costs.")

SMALL_TURN = Quat.from_axis_angle((5, 2, 2), math.radians(7))  # of many tried, one whose rounding is easy to see
HALF_TURN = Quat.from_axis_angle(SMALL_TURN[:3], math.pi)  # where the usual matrix suffers most from q's length
SAMPLES = 100
FPS = 60


class Precision(NamedTuple):
    products: int
    magnified: int


PRECISIONS = {"float32": Precision(36_000, 500), "float16": Precision(1_200, 1)}


def repeat_product(step: NDArray[Any], start: NDArray[Any], count: int) -> NDArray[Any]:
    """Every product is rounded to the arrays' own precision, and nothing is ever mended."""
    for _ in range(count):
        start = step @ start
    return start


@cache
def drifted(precision: str) -> tuple[list[Floats], list[Quat]]:
    """The matrix and the quaternion at equal intervals through the run."""
    times_turn = np.transpose([SMALL_TURN * Quat(*row) for row in np.identity(4)])  # Hamilton's product, for numpy
    steps = rotation_matrix(SMALL_TURN).astype(precision), times_turn.astype(precision)
    matrices, quaternions = [np.identity(3, precision)], [np.array(IDENTITY, precision)]
    for _ in range(SAMPLES):
        for step, run in zip(steps, (matrices, quaternions), strict=True):
            run.append(repeat_product(step, run[-1], PRECISIONS[precision].products // SAMPLES))
    return [each.astype(float) for each in matrices], [Quat(*each.tolist()) for each in quaternions]


def sandwich_matrix(q: Quat) -> Floats:
    """What q v q* does to each axis, with q at whatever length it has drifted to."""
    return np.transpose([(q * Quat(*axis, 0.0) * q.conjugate())[:3] for axis in (X_AXIS, Y_AXIS, Z_AXIS)])


def usual_matrix(q: Quat) -> Floats:
    """As it is usually printed. Each 1 stands for |q|², so at any other length this is no rotation."""
    x, y, z, w = q
    x_column = 1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)
    y_column = 2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)
    z_column = 2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)
    return np.transpose([x_column, y_column, z_column])


def distortion(matrix: Floats, magnified: float) -> Floats:
    """The stretch that is left when the rotation is taken out (the polar decomposition), exaggerated."""
    _, stretches, directions = np.linalg.svd(matrix)
    stretch: Floats = directions.T * stretches**magnified @ directions
    return stretch


def corners(matrix: Floats) -> list[float]:
    """The angles between its columns, in degrees: x and y, x and z, y and z."""
    pairs = combinations((Vec3(*column) for column in matrix.T), 2)
    return [math.degrees(math.atan2(a.cross(b).length(), a.dot(b))) for a, b in pairs]


def shear_degrees(matrix: Floats) -> float:
    return max(abs(corner - 90) for corner in corners(matrix))


def draw_caged(show: Show, title: str, colour: Ink, matrix: Floats) -> Scene:
    scene = show.scene(title, colour, radius=1.45, yaw_degrees=18, tilt_degrees=16)
    scene.aircraft(matrix, scale=0.8, colour=colour)
    scene.segments(cage() @ matrix.T, colour, 3.5)
    scene.segments(cage(), "dim", 1.5, 0.6)
    return scene


def run_so_far(show: Show) -> tuple[str, int, float]:
    """The precision, the sample that the run has reached, and how much its error is magnified."""
    precision, sample = show.choice("precision", list(PRECISIONS)), round(SAMPLES * min(1.0, show.progress * 1.2))
    products, magnified = PRECISIONS[precision]
    done = products * sample // SAMPLES
    drawn = f"Error magnified {magnified} times" if magnified > 1 else "Error at its true size"
    show.note(f"{done:,} products: {done // FPS // 60} min {done // FPS % 60:02} s\n{{accent:{drawn}}}")
    return precision, sample, magnified


@lesson.step(
    "Rounding piles up, and the matrix shears",
    "Nine numbers hold three freedoms, and nothing keeps the other six in line. The spin is left out of the picture.",
    question=Question(
        "Multiply a float32 matrix by a 7° turn on every frame, for ten minutes. What is it then?",
        ["Still a rotation", "A rotation, resized", "Slightly skewed"],
        answer=2,
    ),
    seconds=7,
    still=7,
    formula="M ← R M,  60 times a second",
    code=Code(repeat_product, "step @ start"),
)
def shearing(show: Show) -> None:
    precision, sample, magnified = run_so_far(show)
    matrices = drifted(precision)[0]
    scene = draw_caged(show, "", "orange", distortion(matrices[sample], magnified))
    if show.revealed:
        scene.note = f"Its corners are up to {shear_degrees(matrices[sample]):.3f}° out of square"
    seconds = np.linspace(0, PRECISIONS[precision].products / FPS, SAMPLES + 1).tolist()
    curve = Curve("", seconds[::5], [shear_degrees(each) for each in matrices[::5]], "orange")
    show.plot("Degrees out of square", [curve], "seconds", cursor=seconds[sample])


@lesson.step(
    "A quaternion drifts in length. Only q v q* scales the model evenly",
    "The usual matrix assumes length 1, so it distorts with the same q. It is shown at its worst, a half turn.",
    question=Question(
        "Do the same to a quaternion, and never normalise it. What does q v q* do to the model?",
        ["It only changes its size", "It skews it too", "Nothing"],
        answer=0,
        setting="q* is the conjugate, which is the inverse only while q has length 1.",
    ),
    seconds=7,
    still=7,
    formula="{blue:q v q* = |q|² R v}       {purple:usual matrix = |q|² R + (1 − |q|²) I}",
    code=Code(usual_matrix, "x_column = "),
)
def resizing(show: Show) -> None:
    precision, sample, magnified = run_so_far(show)
    matrices, quaternions = drifted(precision)
    matrix, q = matrices[sample], quaternions[sample]
    ways: list[tuple[str, Ink, Floats]] = [
        ("Matrix", "orange", matrix),
        ("q v q*", "blue", sandwich_matrix(q)),
        ("q's usual matrix", "purple", usual_matrix(HALF_TURN * q.norm())),
    ]
    for title, colour, each in ways if show.revealed else ways[:2]:
        scene = draw_caged(show, title, colour, distortion(each, magnified))
        scene.note = f"{shear_degrees(each):.3f}° skew" * show.revealed
    show.table("", [["{blue:|q|}", q.norm()], ["{blue:Scale, |q|²}", q.dot(q)]], places=5)


def mending_stages(matrix: Floats) -> dict[str, Floats]:
    """The tempting cure, and then Gram-Schmidt's corrections one column at a time."""
    unit_columns, mended = matrix / np.linalg.norm(matrix, axis=0), gram_schmidt(matrix)
    return {
        "Drifted": matrix,
        "1. Each column to length 1": unit_columns,
        "2. Take x's share out of y": np.column_stack([mended[:, :2], unit_columns[:, 2]]),
        "3. z = x × y": mended,
    }


@lesson.step(
    "A matrix needs Gram–Schmidt. A quaternion needs one division",
    "Unit columns still lean. Gram–Schmidt squares them up by trusting x. Dividing q favours no axis.",
    question=Question(
        "Scale each column of the drifted matrix back to length 1. Is it a rotation again?",
        ["Yes", "No"],
        answer=1,
        setting="This is the float32 matrix after ten minutes. Its true error is too small to see.",
    ),
    seconds=9,
    still=3.4,
    formula="{orange:y ← y − (y · x) x,   z ← x × y}     against     {blue:q ← q / |q|}",
    code=Code(gram_schmidt, "y = (y - x", "x.cross(y)]"),
)
def mending(show: Show) -> None:
    played = sum(ease(show.time, start, start + 1.5) for start in (1, 4, 7))
    stage = show.slider("Stage", played, 0, 3, places=1)
    matrices, quaternions = drifted("float32")
    magnified = PRECISIONS["float32"].magnified
    names, stages = zip(*mending_stages(distortion(matrices[-1], magnified)).items(), strict=True)
    last = min(int(stage), 2)
    matrix = stages[last] + (stages[last + 1] - stages[last]) * (stage - last)
    scene = draw_caged(show, f"Matrix, error ×{magnified}", "orange", matrix)
    scene.axes(matrix, length=1.2)
    if show.revealed:
        scene.note = names[math.ceil(stage)]
        q = IDENTITY * quaternions[-1].norm() ** magnified
        q += (q.normalised() - q) * min(1.0, stage)
        draw_caged(show, f"q v q*, error ×{magnified}", "blue", sandwich_matrix(q)).note = f"|q| = {q.norm():.2f}"
    lengths = [f"{length:.2f}" for length in np.linalg.norm(matrix, axis=0)]
    show.table("The columns", [["Lengths", *lengths], ["Angles", *(f"{corner:.0f}°" for corner in corners(matrix))]])
    show.note(f"Error magnified {magnified} times", "accent")


def product_costs() -> dict[str, Cost]:
    return {
        "3×3 matrices": cost_of(matrix_times_vector).times(3),
        "Quaternions": cost_of(Quat.__mul__),
        "Listing 4": cost_of(eight_multiply_product),
    }


def draw_tally(scene: Scene, cost: Cost, so_far: int) -> None:
    """A block for each operation, in rows of six."""
    kinds: tuple[tuple[Ink, str], ...] = ("orange", "×"), ("blue", "+"), ("purple", "÷")
    first = 0
    for count, (colour, sign) in zip((cost.multiplications, cost.additions, cost.scalings), kinds, strict=True):
        places = [(index % 6 * 0.3 - 1.15, index // 6 * 0.3 - 1.9, 0) for index in range(first, first + count)]
        if places := places[: max(0, so_far - first)]:
            block, size = (shapes.ball(), 0.13) if sign == "+" else (shapes.cube(), 0.21)
            scene.solid(shapes.scattered(block, places, size), colour=colour)
            scene.label((0.7, (places[0][1] + places[-1][1]) / 2, 0), f"{len(places)} {sign}", colour, 1.2)
        first += count


@lesson.step(
    "Listing 4 pays for its eight multiplications in additions",
    "All three give the same rotation. The trick only helps where multiplying is much slower than adding.",
    question=Question(
        "Compose two rotations. Which way takes the fewest operations in all?",
        ["3×3 matrices", "Quaternions", "Listing 4's trick"],
        answer=1,
        setting="They take 27, 16 and 8 multiplications. Count the additions too.",
    ),
    seconds=6,
    still=6,
    code=Code(eight_multiply_product, "for_x = ", "for_x - "),
)
def cost(show: Show) -> None:
    a = yaw_quat(math.radians(show.slider("a: yaw", -40 + 90 * ease(show.time, 0, 4), -180, 180, "°")))
    b = Quat.from_axis_angle(Z_AXIS, math.radians(show.slider("b: roll", 40, -180, 180, "°")))
    rows = rotation_matrix(a).tolist()
    by_matrices = np.transpose([matrix_times_vector(rows, *column) for column in rotation_matrix(b).T])
    results: list[Quat | Floats] = [by_matrices, a * b, eight_multiply_product(a, b)]
    for (title, count), result in zip(product_costs().items(), results, strict=True):
        scene = show.scene(title, radius=1.5, yaw_degrees=0, tilt_degrees=8)
        scene.aircraft(result, (0, 1.25, 0), 0.8, "green")
        so_far = min(sum(count), count.multiplications + round(10 * show.time))
        draw_tally(scene, count, so_far)
        scene.note = f"{so_far} in all" * show.revealed
    show.quaternions({"a b": a * b, "Listing 4": eight_multiply_product(a, b)})
    show.formula = (
        "{orange:× multiplications}      {blue:+ additions}      {purple:÷ halvings},  as our source writes them"
    )


def stored(numbers: Vec3, bits: int) -> Vec3:
    """As signed integers hold them. Rounding towards 0 never makes them too long for a unit quaternion."""
    levels = 2 ** (bits - 1) - 1
    return Vec3(*(math.trunc(each * levels) / levels for each in numbers))


def without_w(q: Quat, bits: int) -> Quat:
    return from_three_components(stored(to_three_components(q), bits))


def without_largest(q: Quat, bits: int) -> Quat:
    """Two more bits say which component was left out. It is at least ½, so its square root is well behaved."""
    shift = 3 - int(np.argmax(np.abs(q)))
    return Quat(*np.roll(without_w(Quat(*np.roll(q, shift)), bits), -shift).tolist())


def stored_turn(degrees: float) -> Quat:
    return Quat.from_axis_angle((0.25, 1.0, 0.15), math.radians(degrees))


@cache
def storage_errors(bits: int) -> tuple[list[float], ...]:
    """In degrees, at each whole degree of a half turn: without w, and without the largest."""
    turns = [stored_turn(degrees) for degrees in range(181)]
    return tuple([math.degrees(q.angle_to(way(q, bits))) for q in turns] for way in (without_w, without_largest))


@lesson.step(
    "Three numbers will do, but w comes back badly near a half turn",
    "Near 0, a square root magnifies every error. The cure is to leave out whichever component is largest.",
    question=Question(
        "Store only x, y and z, in 8 bits each, and work out w. Which turns suffer most?",
        ["Small ones", "Quarter turns", "Half turns"],
        answer=2,
        setting="The length is 1, and q or −q has w ≥ 0, so three numbers settle the fourth.",
    ),
    seconds=7,
    still=7,
    formula="{accent:w} = √(1 − x² − y² − z²)",
    code=Code(from_three_components, "return Quat"),
)
def three_numbers(show: Show) -> None:
    degrees = show.slider("Angle θ", 180 * ease(show.time, 0, 6), 0, 180, "°")
    bits, q = round(show.slider("Bits for each", 8, 5, 16)), stored_turn(degrees)
    ways: tuple[tuple[str, Ink, Quat], ...] = (
        ("Without w", "orange", without_w(q, bits)),
        ("Without the largest", "blue", without_largest(q, bits)),
    )
    curves = []
    for (title, colour, back), errors in zip(ways if show.revealed else ways[:1], storage_errors(bits), strict=False):
        scene = show.scene(title, colour, radius=1.45, yaw_degrees=180, tilt_degrees=62)
        scene.floor(-0.6)
        scene.aircraft(back, scale=0.9, colour=colour)
        if show.revealed:
            scene.arrow((0, 0, 0), q.rotate(Z_AXIS * 1.55), "text", "true", 0.6)
            scene.line([(0, 0, 0), back.rotate(Z_AXIS * 1.55)], colour)
            scene.note = f"{math.degrees(q.angle_to(back)):.1f}° wrong"
        curves.append(Curve(title, range(181), errors, colour))
    show.plot("Degrees wrong", curves, "θ", cursor=degrees)
