"""Averaging rotations, after three methods that fail, and splitting one rotation into a swing and a twist."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.lessons.kit import CodeOnRequest, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.arm import BONE, FOREARM, arm_places, arm_scene, draw_stick_arm
from game.lessons.kit.compass import INKS, compass, fly, heading_of, on_circle, quaternion_circle
from game.lessons.kit.markup import in_colour
from game.maths.averaging import mean
from game.maths.directions import rotation_between, yaw_quat
from game.maths.interpolation import exp
from game.maths.swing_twist import limit_twist, swing_twist, twist_angle
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(17, "Averaging, swing and twist", "The mean of several rotations, and splitting one rotation into two.")

FAR_APART = -100.0, 10.0, 110.0  # three headings, in degrees
TRUE_POSE = rotation_between(BONE, (1.0, -0.1, -0.35)) * yaw_quat(math.radians(70))  # what the arm's sensor measures
ERRORS = np.random.default_rng(4).normal(size=(12, 3))  # one row for each reading of the sensor
REACH = 0.46  # metres from the shoulder to the point that is dragged
ARM_OUT = Vec3(1.0, -0.1, 0.15)  # the direction of the upper arm when it is held out to the side
ZERO_LENGTH = 1e-9  # a quaternion or vector shorter than this cannot be normalised
SMALLEST_ARC = 1e-3  # radians: a smaller angle is not drawn


def mean_of_angles(headings: Sequence[float]) -> Quat:
    """Wrong: angles wrap around at 180°, and their arithmetic mean ignores that. The headings are in radians."""
    return yaw_quat(sum(headings) / len(headings))


def normalised_sum(rotations: Sequence[Quat]) -> Quat:
    """Wrong: q and -q are the same rotation, but they cancel in a sum."""
    total = sum(rotations[1:], rotations[0])
    return total.normalised() if total.norm() > ZERO_LENGTH else IDENTITY


def aligned_sum(rotations: Sequence[Quat]) -> Quat:
    """Match each sign to the first, and return the normalised sum. This is accurate only for nearby rotations."""
    aligned = [-q if q.dot(rotations[0]) < 0 else q for q in rotations]
    return normalised_sum(aligned)


@lesson.step(
    "The mean of the numbers faces the opposite way",
    "Angles wrap round, so their mean depends on where the circle is {red:cut}. The same is true of Euler angles. "
    "Drag a and b.",
    question=Question(
        "Take the mean of the headings 160° and −160°. Which way does the aircraft face?",
        ["Between the two", "At right angles", "The opposite way"],
        answer=2,
        setting="Sensors, flocks and blended poses all need a mean rotation.",
    ),
    seconds=8,
    still=0.5,
    formula="½ (160 − 160) = 0,  but  ½ (160 + 200) = 180",
    code=CodeOnRequest(mean_of_angles, "return"),
    needs=["Euler angles", "slerp", "pose"],
)
def angles(show: Show) -> None:
    """Compare the mean of two angles with the heading half way between them."""
    offset = 50 * math.sin(math.pi * ease(show.time, 2, 8))
    scene, headings = compass(show, (160 - offset, math.remainder(-160 - offset, 360)))
    if not show.revealed:
        return

    naive = mean_of_angles(headings)
    half_way = slerp(yaw_quat(headings[0]), yaw_quat(headings[1]), 0.5)
    fly(scene, naive, "Mean of the angles")
    scene.line([ZERO, -Z_AXIS * 1.3], "red", width=2.5, dashed=True)  # where the angles wrap around
    rows = [
        ["{orange:Mean of the angles}", heading_of(naive)],
        ["Half way, by slerp", heading_of(half_way)],
    ]
    show.table("", rows)


@lesson.step(
    "The same three rotations now have a different mean",
    "−c is the same rotation as c, but it points away from a and b. A calculation may produce either sign.",
    question=Question(
        "Store c as −c. How far does the aircraft rotate?",
        ["Tens of degrees", "A degree or two", "Not at all"],
        answer=0,
        setting="Quaternions do not wrap round, so add a, b and c, and normalise the sum. "
        "The aircraft shows the result.",
    ),
    seconds=6,
    still=5,
    formula="normalise(a + b + c)  ≠  normalise(a + b − c)",
    code=CodeOnRequest(normalised_sum, "total = "),
    needs=["quaternion", "double cover"],
)
def signs(show: Show) -> None:
    """Negate one of three quaternions, and show how far their normalised sum moves."""
    scene, headings = compass(show, (-40, 10, 60))
    a, b, c = (yaw_quat(heading) for heading in headings)
    before = normalised_sum([a, b, c])
    if show.toggle("Store c as −c", show.time > 1.5):
        c = -c
    after = normalised_sum([a, b, c])

    fly(scene, after, "Sum")
    circle = quaternion_circle(show, [a, b, c])
    circle.arrow(ZERO, on_circle(after), "orange", "sum", weight=1.6)
    degrees_moved = math.degrees(before.angle_to(after))
    show.table("", [["The mean has moved by", f"{degrees_moved:.0f}°"]])


@lesson.step(
    "If they are far apart, the mean depends on which is first",
    "This method is cheap, and it works when all are within 90° of one orientation, as in most blends. "
    "Drag them together.",
    question=Question(
        "Match each sign to the first. Does their order matter?",
        ["Never", "If they are far apart", "Always"],
        answer=1,
        setting="This is slerp's sign check: if the dot product of q with the first is negative, add −q in place of q.",
    ),
    seconds=9,
    still=1,
    formula="if  first · q < 0,  add −q",
    code=CodeOnRequest(aligned_sum, "aligned = "),
    needs=["orientation", "quaternion", "quaternion product", "slerp", "sign check"],
)
def aligning(show: Show) -> None:
    """Put each of three distant rotations first in `aligned_sum`, and compare the results."""
    scene, headings = compass(show, FAR_APART)
    if not show.revealed:
        return

    rotations = {name: yaw_quat(heading) for name, heading in zip(INKS, headings, strict=True)}
    results = {}
    for name, q in rotations.items():
        others = [rotations[other] for other in rotations if other != name]
        results[name] = aligned_sum([q, *others])

    buttons = [f"{name} first" for name in rotations]
    automatic = buttons[min(int(show.time / 3), 2)]  # three seconds for each
    chosen = show.choice("first", buttons, automatic)
    first = chosen.removesuffix(" first")
    fly(scene, results[first], chosen)

    aligned = [-q if q.dot(rotations[first]) < 0 else q for q in rotations.values()]
    circle = quaternion_circle(show, aligned)
    # Shade the half of the circle in which the dot product with the first quaternion is positive.
    boundary = Z_AXIS.cross(on_circle(rotations[first])) * 1.2
    circle.arc(Z_AXIS, boundary * -0.83, math.pi, INKS[first])
    circle.arrow(ZERO, on_circle(results[first]), "orange", "sum", weight=1.6)

    header = [in_colour(colour, f"{name} first") for name, colour in INKS.items()]
    show.table("", [[heading_of(q) for q in results.values()]], header)


@lesson.step(
    "If the dot products are squared, signs do not matter",
    "The mean is the q with the highest score. With M = a aᵀ + b bᵀ + c cᵀ, that is the eigenvector with the largest "
    "eigenvalue: the long axis of the {accent:curve}.",
    seconds=8,
    still=0.5,
    formula="{accent:score} = (q · a)² + (q · b)² + (q · c)² = qᵀ M q",
    code=CodeOnRequest(mean, "matrix = ", "linalg.eigh"),
    needs=["quaternion"],
)
def eigenvector(show: Show) -> None:
    """Plot the score of every heading. The mean is the one with the highest score."""
    spread = 0.75 + 0.25 * math.cos(math.tau * ease(show.time, 1, 8))
    scene, headings = compass(show, [spread * degrees for degrees in (-60, 20, 90)])
    a, b, c = (yaw_quat(heading) for heading in headings)
    if show.toggle("Store c as −c", 3 < show.time < 6):
        c = -c
    rotations = [a, b, c]
    best = mean(rotations)
    fly(scene, best, "Mean")

    def score(q: Quat) -> float:
        return sum(q.dot(rotation) ** 2 for rotation in rotations)

    highest_possible = len(rotations)
    circle = quaternion_circle(show, rotations)
    candidates = [yaw_quat(math.radians(degrees)) for degrees in range(0, 721, 6)]  # once around the circle
    circle.line([on_circle(q) * (score(q) / highest_possible) for q in candidates], "accent", width=4.5)
    circle.line([on_circle(best) * -1.1, ZERO], "orange", width=3.0)
    circle.arrow(ZERO, on_circle(best) * 1.15, "orange", "mean", weight=1.6)
    show.meter("Best score", score(best), 0, highest_possible)
    show.note("3 if all agree. At 1.5, no heading is better than any other.", "dim")


def readings(noise: float, negated: int) -> list[Quat]:
    """Return the sensor's readings: the true pose, with a random error of about `noise` radians around each axis.

    The first `negated` readings are returned as -q.
    """
    rotations = [exp(error * noise / 2) * TRUE_POSE for error in ERRORS]
    return [-q if index < negated else q for index, q in enumerate(rotations)]


@lesson.step(
    "The mean of twelve noisy measurements, with any signs",
    "M is 4×4, so this works for rotations about any axes. "
    "With six of the twelve negated, their plain sum holds only the noise.",
    seconds=7,
    still=7,
    formula="the mean has the least sum of sin²(θ/2)",
    code=CodeOnRequest(mean, "matrix = ", "linalg.eigh"),
    needs=["quaternion", "half angle"],
)
def noisy_arm(show: Show) -> None:
    """Estimate the arm's pose from noisy readings, by their sum and by their mean."""
    noise = math.radians(show.slider("Noise", 14, 0, 40, "°"))
    negated = round(show.slider("Stored as −q", round(6 * min(show.time / 5, 1)), 0, len(ERRORS)))
    rotations = readings(noise, negated)
    estimates: list[tuple[str, Ink, Quat]] = [
        ("Sum", "blue", normalised_sum(rotations)),
        ("Mean", "orange", mean(rotations)),
    ]
    for title, colour, estimate in estimates:
        scene = arm_scene(show, estimate, title, colour, radius=0.45)
        for q in rotations:
            is_negated = q.dot(TRUE_POSE) < 0
            draw_stick_arm(scene, q, "purple" if is_negated else "dim", radius=0.003)
        scene.note = f"{math.degrees(estimate.angle_to(TRUE_POSE)):.0f}° of error"
    show.note("Each line is a measurement, at an angle θ from the mean. Some are {purple:negated}.")


def shoulder_position() -> Vec3:
    """Return the point about which the arm rotates."""
    shoulder, _elbow, _wrist = arm_places(IDENTITY)
    return shoulder


def draw_twist(scene: Scene, q: Quat) -> None:
    """Draw the twist of `q` as an arc around the elbow, starting where the swing alone would put the forearm."""
    swing, _twist = swing_twist(q, Y_AXIS)
    _shoulder, elbow, _wrist = arm_places(q)
    untwisted_forearm = swing.rotate(FOREARM)
    scene.line([elbow, elbow + untwisted_forearm * 0.3], "purple", width=2.5, dashed=True)
    angle = twist_angle(q, Y_AXIS)
    if abs(angle) > SMALLEST_ARC:
        scene.arc(q.rotate(Y_AXIS), untwisted_forearm * 0.24, angle, "purple", "twist", at=elbow)


def twist_text(q: Quat) -> str:
    """Return a note that gives the twist of `q` in degrees."""
    degrees = math.degrees(twist_angle(q, Y_AXIS))
    return in_colour("purple", f"Twist {number(degrees, 0)}°")


def show_swing_and_twist(show: Show, scene: Scene, q: Quat) -> None:
    """List the swing and the twist of `q` as quaternions, and write their angles under `scene`."""
    swing, twist = swing_twist(q, Y_AXIS)
    show.quaternions({"q": q, "{green:swing}": swing, "{purple:twist}": twist})
    swing_text = in_colour("green", f"Swing {math.degrees(swing.angle_to(IDENTITY)):.0f}°")
    scene.note = f"{swing_text}    {twist_text(q)}"


def aim_direction(show: Show, default: Vec3) -> Vec3:
    """Return the unit vector from the shoulder to the dragged point, or along `default` until it is dragged.

    This also moves the dragged point back to arm's length.
    """
    if "aim" not in show.values:
        return default.normalised()
    shoulder = shoulder_position()
    offset = Vec3(*show.values["aim"]) - shoulder
    direction = offset.normalised() if offset.length() > ZERO_LENGTH else BONE
    show.values["aim"] = shoulder + direction * REACH
    return direction


def draw_aim(scene: Scene, q: Quat) -> None:
    """Draw the point that is dragged to aim the arm, and a line to it from the shoulder."""
    shoulder = shoulder_position()
    tip = scene.handle("aim", shoulder + q.rotate(BONE) * REACH, "green")
    scene.line([shoulder, tip], "green", width=2.5, dashed=True)


@lesson.step(
    "A swing aims a bone, and a twist rotates it about itself",
    "The bone lies along y, so the twist keeps q's y and w. It is the rotation about y that is nearest to q. "
    "Drag the ringed point.",
    seconds=6,
    still=6,
    formula="q = {green:(swing)} {purple:(twist)}\n{purple:twist} = normalise(0, y, 0, w)",
    code=CodeOnRequest(swing_twist, "along = ", "return"),
    introduces=["swing and twist"],
    needs=["quaternion"],
)
def splitting(show: Show) -> None:
    """Raise the arm and then twist it, with an arc for each part of the rotation."""
    angle = math.radians(show.slider("Twist", 70 * ease(show.time, 3.5, 6), -180, 180, "°"))
    direction = aim_direction(show, BONE.lerp(ARM_OUT, ease(show.time, 0, 3)))
    q = rotation_between(BONE, direction) * yaw_quat(angle)

    scene = arm_scene(show, q)
    swing, _twist = swing_twist(q, Y_AXIS)
    swing_axis, swing_angle = swing.to_axis_angle()
    scene.arc(swing_axis, BONE * 0.4, swing_angle, "green", "swing", at=shoulder_position())
    draw_twist(scene, q)
    draw_aim(scene, q)
    show_swing_and_twist(show, scene, q)


def round_trip(out_angle: float, swings_done: float) -> Quat:
    """Return the arm's rotation as it swings forward, out by `out_angle` radians, and down again.

    Each swing is the smallest rotation between two directions. `swings_done` runs from 0 to 3.
    """
    directions = [BONE, Z_AXIS, yaw_quat(out_angle).rotate(Z_AXIS), BONE]
    q = IDENTITY
    for index in range(3):
        fraction = ease(swings_done, index, index + 1)
        swing = rotation_between(directions[index], directions[index + 1])
        q = slerp(IDENTITY, swing, fraction) * q
    return q


@lesson.step(
    "Three swings have made a twist",
    "The twist equals the area that the arm's path encloses. "
    "So measure a twist from the rest pose, and never add it up over several moves.",
    question=Question(
        "Swing the arm forward, out and down. Which way does the forearm point?",
        ["Forward", "Sideways", "Backward"],
        answer=1,
        setting="Try it, with your elbow bent. Each swing is 90°, and you never twist the upper arm.",
    ),
    seconds=8,
    still=8,
    formula="{purple:twist} in radians = {accent:area} on a unit sphere",
    code=CodeOnRequest(round_trip, "swing = ", "q = slerp"),
    needs=["quaternion", "pose", "swing and twist"],
)
def three_swings(show: Show) -> None:
    """Swing the arm around a spherical triangle, and show the twist that results."""
    out_angle = math.radians(show.slider("Swing out by", 90, 0, 120, "°"))
    q = round_trip(out_angle, swings_done=3 * min(show.time / 7, 1))

    scene = arm_scene(show, q)
    shoulder = shoulder_position()
    out = yaw_quat(out_angle)
    radius = 0.42
    scene.arc(-X_AXIS, BONE * radius, math.pi / 2, "accent", "1", at=shoulder, filled=False)
    scene.arc(Y_AXIS, Z_AXIS * radius, out_angle, "accent", "2", at=shoulder, filled=False)
    scene.arc(out.rotate(X_AXIS), out.rotate(Z_AXIS) * radius, math.pi / 2, "accent", "3", at=shoulder, filled=False)
    if show.revealed:
        draw_twist(scene, q)
        show_swing_and_twist(show, scene, q)


@lesson.step(
    "Limiting a joint's twist does not change its aim",
    "Drag the arm anywhere. The twist is undefined only when the arm points straight up: "
    "at a swing of 180°, y and w are both 0.",
    seconds=6,
    still=6,
    formula="q′ = {green:(swing)} clamp({purple:twist})",
    code=CodeOnRequest(limit_twist, "angle = ", "return"),
    needs=["quaternion", "skeleton", "swing and twist"],
)
def limiting(show: Show) -> None:
    """Show the same arm with its twist free and with its twist limited."""
    angle = math.radians(show.slider("Twist", 160 * ease(show.progress), -175, 175, "°"))
    limit = math.radians(show.slider("Limit", 70, 0, 180, "°"))
    requested = rotation_between(BONE, aim_direction(show, ARM_OUT)) * yaw_quat(angle)
    arms: list[tuple[str, Ink, Quat]] = [
        ("Requested", "blue", requested),
        ("Limited", "orange", limit_twist(requested, Y_AXIS, limit)),
    ]
    for title, colour, q in arms:
        scene = arm_scene(show, q, title, colour, radius=0.45)
        draw_twist(scene, q)
        draw_aim(scene, q)
        scene.note = twist_text(q)
