"""What rounding errors do to a matrix and to a quaternion, and what each costs to repair, to multiply and to store."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.lessons.kit import CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, ease, shapes
from game.lessons.kit.cage import cage
from game.lessons.kit.counting import Cost, cost_of, matrix_times_vector
from game.lessons.kit.geometry import rotation_matrix
from game.maths.batch import Floats
from game.maths.directions import yaw_quat
from game.maths.drift import from_three_components, gram_schmidt, to_three_components
from game.maths.products import eight_multiply_product
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(14, "Drift and cost", "What rounding does to a matrix and to a quaternion, and what each one costs.")

SMALL_ROTATION = Quat.from_axis_angle((5, 2, 2), math.radians(7))  # chosen because its drift is easy to see
HALF_TURN = Quat.from_axis_angle(SMALL_ROTATION[:3], math.pi)  # where |q| ≠ 1 distorts the usual matrix most
SAMPLES = 100  # how many times a run is recorded after its start
FPS = 60  # a run does one product in each frame
WHOLE_DEGREES = range(181)  # the angles at which storage errors are plotted


class Precision(NamedTuple):
    """How the run with one floating-point type is shown."""

    products: int  # the length of the run
    magnification: int  # of the error, to make it visible


PRECISIONS = {
    "float32": Precision(products=36_000, magnification=500),
    "float16": Precision(products=1_200, magnification=1),
}


def repeat_product(step: NDArray[Any], result: NDArray[Any], count: int) -> NDArray[Any]:
    """Multiply by `step` on the left `count` times. Each product is rounded to the arrays' type, and never repaired."""
    for _ in range(count):
        result = step @ result
    return result


def sample_run(step: NDArray[Any], start: Floats, precision: str) -> list[Floats]:
    """Multiply `start` by `step` repeatedly in the named precision, and return the result at equal intervals."""
    rounded_step = step.astype(precision)
    products_per_sample = PRECISIONS[precision].products // SAMPLES
    samples = [start.astype(precision)]
    for _ in range(SAMPLES):
        samples.append(repeat_product(rounded_step, samples[-1], products_per_sample))
    return [sample.astype(float) for sample in samples]


@cache
def drifted_matrices(precision: str) -> list[Floats]:
    """Return a 3×3 matrix at equal intervals through a run of products with SMALL_ROTATION."""
    return sample_run(rotation_matrix(SMALL_ROTATION), np.identity(3), precision)


@cache
def drifted_quaternions(precision: str) -> list[Quat]:
    """Return a quaternion at equal intervals through a run of products with SMALL_ROTATION."""
    # Quat always has double precision, so the product is written as a 4×4 matrix for numpy to round.
    left_product = np.transpose([SMALL_ROTATION * Quat(*unit) for unit in np.identity(4)])
    return [Quat(*sample.tolist()) for sample in sample_run(left_product, np.array(IDENTITY), precision)]


def sandwich_matrix(q: Quat) -> Floats:
    """Return the 3×3 matrix that takes v to q v q*. `q` may have any length."""
    images = [q * Quat(*axis, 0.0) * q.conjugate() for axis in (X_AXIS, Y_AXIS, Z_AXIS)]
    return np.transpose([(image.x, image.y, image.z) for image in images])


def usual_matrix(q: Quat) -> Floats:
    """Return the matrix that textbooks print. Each 1 stands for |q|², so it is a rotation only if |q| = 1."""
    x, y, z, w = q
    x_column = 1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)
    y_column = 2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)
    z_column = 2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)
    return np.transpose([x_column, y_column, z_column])


def distortion(matrix: Floats, magnification: float) -> Floats:
    """Remove the rotation from a 3×3 matrix by polar decomposition, and raise the remaining stretch to a power."""
    _, stretches, directions = np.linalg.svd(matrix)
    stretch: Floats = directions.T @ np.diag(stretches**magnification) @ directions
    return stretch


def column_angles(matrix: Floats) -> list[float]:
    """Return the angles between the columns of a 3×3 matrix, in degrees: x and y, x and z, y and z."""
    columns = [Vec3(*column) for column in matrix.T]
    return [math.degrees(math.atan2(a.cross(b).length(), a.dot(b))) for a, b in combinations(columns, 2)]


def shear_degrees(matrix: Floats) -> float:
    """Return the largest difference from 90° of the angle between two columns."""
    return max(abs(angle - 90) for angle in column_angles(matrix))


def distortion_scene(show: Show, title: str, colour: Ink, matrix: Floats) -> Scene:
    """Add a viewport of an aircraft in a wire cube, both transformed by `matrix`, with an undistorted cube in grey."""
    scene = show.scene(title, colour, radius=1.45, yaw_degrees=18, tilt_degrees=16)
    scene.aircraft(matrix, scale=0.8, colour=colour)
    scene.segments(cage() @ matrix.T, colour, width=3.5)
    scene.segments(cage(), "dim", width=1.5, opacity=0.6)
    return scene


def run_controls(show: Show) -> tuple[str, int]:
    """Add the choice of precision and a note of the run's progress. Return the precision and the sample's index."""
    precision = show.choice("precision", list(PRECISIONS))
    sample = round(SAMPLES * min(1.0, show.progress * 1.2))  # the run ends a little before the step does
    products, magnification = PRECISIONS[precision]
    products_done = products * sample // SAMPLES
    minutes, seconds = divmod(products_done // FPS, 60)
    scale_text = f"Error magnified {magnification} times" if magnification > 1 else "Error at its true size"
    show.note(f"{products_done:,} products: {minutes} min {seconds:02} s\n{{accent:{scale_text}}}")
    return precision, sample


@lesson.step(
    "The matrix shears: its columns stop being perpendicular",
    "A rotation needs only three numbers, but its matrix has nine, and each of them drifts separately. "
    "The picture shows only the error, without the rotation.",
    question=Question(
        "Multiply a float32 matrix by a 7° rotation in every frame, for ten minutes. What is it then?",
        ["Still a rotation", "A rotation and a scale", "Slightly distorted"],
        answer=2,
    ),
    seconds=7,
    still=7,
    formula="M ← R M,   60 times per second",
    code=CodeOnRequest(repeat_product, "step @ result"),
    needs=["rotation matrix", "drift"],
)
def shearing(show: Show) -> None:
    """Show a matrix shearing as rounding errors accumulate."""
    precision, sample = run_controls(show)
    products, magnification = PRECISIONS[precision]
    matrices = drifted_matrices(precision)
    scene = distortion_scene(show, "", "orange", distortion(matrices[sample], magnification))
    if show.revealed:
        scene.note = f"Its columns are up to {shear_degrees(matrices[sample]):.3f}° from perpendicular"

    times = np.linspace(0, products / FPS, SAMPLES + 1).tolist()
    curve = Curve("", times[::5], [shear_degrees(matrix) for matrix in matrices[::5]], "orange")
    show.plot("Shear, in degrees", [curve], "seconds", cursor=times[sample])


@lesson.step(
    "A quaternion drifts only in length",
    "q v q* then scales the model evenly. The usual matrix formula assumes length 1, so it distorts the model. "
    "That is shown at 180°, where it is worst.",
    question=Question(
        "Do the same to a quaternion, and never normalise it. What does q v q* do to the model?",
        ["It only changes its size", "It also shears it", "Nothing"],
        answer=0,
        setting="q* is the conjugate, which is the inverse only while q has length 1.",
    ),
    seconds=7,
    still=7,
    formula="{blue:q v q* = |q|² R v}\n{purple:usual matrix = |q|² R + (1 − |q|²) I}",
    code=CodeOnRequest(usual_matrix, "x_column = "),
    needs=["quaternion", "unit quaternion", "conjugate", "rotation matrix", "drift"],
)
def resizing(show: Show) -> None:
    """Compare the drifted matrix with two ways to apply the drifted quaternion."""
    precision, sample = run_controls(show)
    q = drifted_quaternions(precision)[sample]
    methods: list[tuple[str, Ink, Floats]] = [
        ("Matrix", "orange", drifted_matrices(precision)[sample]),
        ("q v q*", "blue", sandwich_matrix(q)),
    ]
    if show.revealed:
        methods.append(("q's usual matrix", "purple", usual_matrix(HALF_TURN * q.norm())))
    for title, colour, matrix in methods:
        scene = distortion_scene(show, title, colour, distortion(matrix, PRECISIONS[precision].magnification))
        if show.revealed:
            scene.note = f"{shear_degrees(matrix):.3f}° of shear"
    show.table("", [["{blue:|q|}", q.norm()], ["{blue:Scale, |q|²}", q.dot(q)]], places=5)


def repair_stages(matrix: Floats) -> dict[str, Floats]:
    """Return `matrix`, then its columns normalised, and then Gram–Schmidt's corrections one column at a time."""
    unit_columns = matrix / np.linalg.norm(matrix, axis=0)
    orthonormal = gram_schmidt(matrix)
    return {
        "Drifted": matrix,
        "1. Each column to length 1": unit_columns,
        "2. Make y perpendicular to x": np.column_stack([orthonormal[:, :2], unit_columns[:, 2]]),
        "3. z = x × y": orthonormal,
    }


@lesson.step(
    "No: a matrix needs Gram–Schmidt, but q needs only normalising",
    "The columns x, y and z must also be perpendicular. The Gram–Schmidt process keeps x, and corrects y and z. "
    "A quaternion can only have the wrong length, so one division fixes it.",
    question=Question(
        "Scale each column of the drifted matrix back to length 1. Is it a rotation again?",
        ["Yes", "No"],
        answer=1,
        setting="This is the float32 matrix after ten minutes. Its error is magnified, so that it can be seen.",
    ),
    seconds=9,
    still=3.4,
    formula="{orange:y ← y − (y · x) x,     z ← x × y}\n{blue:q ← q / |q|}",
    code=CodeOnRequest(gram_schmidt, "y = (y - x", "x.cross(y)]"),
    introduces=["Gram–Schmidt"],
    needs=["quaternion", "unit quaternion", "conjugate", "rotation matrix", "drift"],
)
def mending(show: Show) -> None:
    """Repair the drifted matrix in three stages, and the drifted quaternion in one."""
    animated = sum(ease(show.time, start, start + 1.5) for start in (1, 4, 7))
    stage = show.slider("Stage", animated, 0, 3, places=1)
    magnification = PRECISIONS["float32"].magnification
    stages = repair_stages(distortion(drifted_matrices("float32")[-1], magnification))
    names = list(stages)
    index = min(int(stage), len(names) - 2)
    before = stages[names[index]]
    after = stages[names[index + 1]]
    matrix = before + (after - before) * (stage - index)

    scene = distortion_scene(show, f"Matrix, error ×{magnification}", "orange", matrix)
    scene.axes(matrix, length=1.2)
    if show.revealed:
        scene.note = names[math.ceil(stage)]
        drifted = IDENTITY * drifted_quaternions("float32")[-1].norm() ** magnification
        q = drifted + (drifted.normalised() - drifted) * min(1.0, stage)
        quaternion_scene = distortion_scene(show, f"q v q*, error ×{magnification}", "blue", sandwich_matrix(q))
        quaternion_scene.note = f"|q| = {q.norm():.2f}"

    lengths = [f"{length:.2f}" for length in np.linalg.norm(matrix, axis=0)]
    angles = [f"{angle:.0f}°" for angle in column_angles(matrix)]
    show.table("The columns", [["Lengths", *lengths], ["Angles", *angles]])
    show.note(f"Error magnified {magnification} times", "accent")


def product_costs() -> dict[str, Cost]:
    """Count the arithmetic in three ways to compose two rotations."""
    return {
        "3×3 matrices": cost_of(matrix_times_vector).times(3),
        "Quaternions": cost_of(Quat.__mul__),
        "Listing 4": cost_of(eight_multiply_product),
    }


def block_position(index: int) -> Vec3:
    """Return where a block goes in a stack that is built upwards, in rows of six."""
    row, column = divmod(index, 6)
    return Vec3(column * 0.3 - 1.15, row * 0.3 - 1.9, 0.0)


def draw_operations(scene: Scene, cost: Cost, limit: int) -> None:
    """Stack a block for each of the first `limit` operations in `cost`, and label each kind with its count."""
    kinds: list[tuple[str, Ink, int]] = [
        ("×", "orange", cost.multiplications),
        ("+", "blue", cost.additions),
        ("÷", "purple", cost.scalings),
    ]
    first = 0
    for sign, colour, count in kinds:
        positions = [block_position(index) for index in range(first, min(first + count, limit))]
        first += count
        if not positions:
            continue
        if sign == "+":
            blocks = shapes.scattered(shapes.ball(), positions, 0.13)
        else:
            blocks = shapes.scattered(shapes.cube(), positions, 0.21)
        scene.solid(blocks, colour=colour)
        middle_height = (positions[0].y + positions[-1].y) / 2
        scene.label((0.7, middle_height, 0), f"{len(positions)} {sign}", colour, size=1.2)


@lesson.step(
    "Fewer multiplications can need more additions",
    "All three give the same rotation. "
    "The article's Listing 4 helps only where multiplying is much slower than adding.",
    question=Question(
        "Combine two rotations. Which method needs the fewest operations in total?",
        ["3×3 matrices", "Quaternions", "The article's Listing 4"],
        answer=1,
        setting="They take 27, 16 and 8 multiplications. Count the additions too.",
    ),
    seconds=6,
    still=6,
    code=CodeOnRequest(eight_multiply_product, "for_x = ", "for_x - "),
    needs=["quaternion"],
)
def cost(show: Show) -> None:
    """Compose two rotations in three ways, and count the operations in each."""
    a = yaw_quat(math.radians(show.slider("a: yaw", -40 + 90 * ease(show.time, 0, 4), -180, 180, "°")))
    b = Quat.from_axis_angle(Z_AXIS, math.radians(show.slider("b: roll", 40, -180, 180, "°")))
    a_rows = rotation_matrix(a).tolist()
    by_matrices = np.transpose([matrix_times_vector(a_rows, *column) for column in rotation_matrix(b).T])
    results: list[Quat | Floats] = [by_matrices, a * b, eight_multiply_product(a, b)]

    for (title, operations), result in zip(product_costs().items(), results, strict=True):
        scene = show.scene(title, radius=1.5, yaw_degrees=0, tilt_degrees=8)
        scene.aircraft(result, at=(0, 1.25, 0), scale=0.8, colour="green")
        # The multiplications are there from the start. The other operations arrive at ten a second.
        count = min(sum(operations), operations.multiplications + round(10 * show.time))
        draw_operations(scene, operations, count)
        if show.revealed:
            scene.note = f"{count} in all"
    show.quaternions({"a b": a * b, "Listing 4": eight_multiply_product(a, b)})
    show.formula = "{orange:× multiplications}     {blue:+ additions}     {purple:÷ halvings}"


def quantised(components: Vec3, bits: int) -> Vec3:
    """Round numbers between −1 and 1 as signed integers of `bits` bits would store them.

    They are rounded towards 0, so that they never become too long for a unit quaternion.
    """
    levels = 2 ** (bits - 1) - 1
    return Vec3(*(math.trunc(component * levels) / levels for component in components))


def without_w(q: Quat, bits: int) -> Quat:
    """Store x, y and z of a unit quaternion in `bits` bits each, and return the quaternion that is read back."""
    return from_three_components(quantised(to_three_components(q), bits))


def without_largest(q: Quat, bits: int) -> Quat:
    """Do the same as `without_w`, but leave out the largest component. Two more bits would say which it was.

    The largest component is at least ½, so the square root that recovers it does not magnify errors much.
    """
    shift = 3 - int(np.argmax(np.abs(q)))  # moves the largest component to index 3, where w is
    shifted = Quat(*np.roll(q, shift))
    recovered = without_w(shifted, bits)
    return Quat(*np.roll(recovered, -shift).tolist())


def rotation_to_store(degrees: float) -> Quat:
    """Return a rotation about a tilted axis, so that none of its components is exactly 0."""
    return Quat.from_axis_angle((0.25, 1.0, 0.15), math.radians(degrees))


@cache
def storage_errors(store: Callable[[Quat, int], Quat], bits: int) -> list[float]:
    """Return the error that `store` makes at each of WHOLE_DEGREES, in degrees."""
    rotations = [rotation_to_store(degrees) for degrees in WHOLE_DEGREES]
    return [math.degrees(q.angle_to(store(q, bits))) for q in rotations]


@lesson.step(
    "Three numbers are enough, but w is inaccurate near 180°",
    "Near 0, a square root magnifies every error. The fix is to leave out whichever component is largest.",
    question=Question(
        "Store only x, y and z, in 8 bits each, and compute w. Which rotations have the largest error?",
        ["Small ones", "Those near 90°", "Those near 180°"],
        answer=2,
        setting="The length is 1, and either q or −q has w ≥ 0, so three components determine the fourth.",
    ),
    seconds=7,
    still=7,
    formula="{accent:w} = √(1 − x² − y² − z²)",
    code=CodeOnRequest(from_three_components, "return Quat"),
    needs=["quaternion"],
)
def three_numbers(show: Show) -> None:
    """Store a quaternion as three small integers in two ways, and plot the error of each."""
    degrees = show.slider("Angle θ", 180 * ease(show.time, 0, 6), 0, 180, "°")
    bits = round(show.slider("Bits for each", 8, 5, 16))
    q = rotation_to_store(degrees)
    methods: list[tuple[str, Ink, Callable[[Quat, int], Quat]]] = [("Without w", "orange", without_w)]
    if show.revealed:
        methods.append(("Without the largest", "blue", without_largest))

    curves = []
    for title, colour, store in methods:
        recovered = store(q, bits)
        scene = show.scene(title, colour, radius=1.45, yaw_degrees=180, tilt_degrees=62)
        scene.floor(-0.6)
        scene.aircraft(recovered, scale=0.9, colour=colour)
        if show.revealed:
            scene.arrow(ZERO, q.rotate(Z_AXIS * 1.55), "text", "true", weight=0.6)
            scene.line([ZERO, recovered.rotate(Z_AXIS * 1.55)], colour)
            scene.note = f"{math.degrees(q.angle_to(recovered)):.1f}° of error"
        curves.append(Curve(title, WHOLE_DEGREES, storage_errors(store, bits), colour))
    show.plot("Error, in degrees", curves, "θ", cursor=degrees)
