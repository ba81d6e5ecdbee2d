"""The mean of rotations, after three ways that fail; and one rotation split into a swing and a twist."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.lessons.kit import Code, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.arm import BONE, FOREARM, arm_places, arm_scene, draw_stick_arm
from game.lessons.kit.compass import INKS, compass, fly, heading_of, on_circle, quaternion_circle
from game.maths.averaging import mean
from game.maths.directions import rotation_between, yaw_quat
from game.maths.interpolation import exp
from game.maths.swing_twist import limit_twist, swing_twist, twist_angle
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(
    17, "Averaging, swing and twist", "One rotation out of many, and two out of one, on the explorer's arm."
)

FAR_APART = -100.0, 10.0, 110.0
TRUE_POSE = rotation_between(BONE, (1.0, -0.1, -0.35)) * yaw_quat(math.radians(70))
ERRORS = np.random.default_rng(4).normal(size=(12, 3))  # one for each reading of a sensor on the arm
REACH = 0.46  # metres from the shoulder to the point that is dragged


def mean_of_angles(headings: Sequence[float]) -> Quat:
    """Wrong: angles wrap round, and a sum does not know it."""
    return yaw_quat(sum(headings) / len(headings))


def normalised_sum(turns: Sequence[Quat]) -> Quat:
    """Wrong: q and -q are one rotation, but they cancel."""
    total = sum(turns[1:], turns[0])
    return total.normalised() if total.norm() > 1e-9 else IDENTITY


def aligned_sum(turns: Sequence[Quat]) -> Quat:
    """Right only for turns that are close together."""
    aligned = [-q if q.dot(turns[0]) < 0 else q for q in turns]
    return normalised_sum(aligned)


@lesson.step(
    "It faces the opposite way to both",
    "Angles wrap round, Euler angles too, so their mean depends on where the circle is {red:cut}. Drag a and b.",
    question=Question(
        "Average the numbers 160° and −160°. Where do we fly?",
        ["Between the two", "At right angles", "The opposite way"],
        answer=2,
        setting="Sensors, flocks and blended poses all need a mean rotation.",
    ),
    seconds=8,
    still=0.5,
    formula="½ (160 − 160) = 0,  but  ½ (160 + 200) = 180",
    code=Code(mean_of_angles, "return"),
)
def angles(show: Show) -> None:
    drift = 50 * math.sin(math.pi * ease(show.time, 2, 8))
    scene, headings = compass(show, (160 - drift, math.remainder(-160 - drift, 360)))
    if show.revealed:
        naive, middle = mean_of_angles(headings), slerp(yaw_quat(headings[0]), yaw_quat(headings[1]), 0.5)
        fly(scene, naive, "Mean of the angles")
        scene.line([ZERO, -Z_AXIS * 1.3], "red", 2.5, dashed=True)
        show.table("", [["{orange:Mean of the angles}", heading_of(naive)], ["Half way, by slerp", heading_of(middle)]])


@lesson.step(
    "The same three rotations now have another mean",
    "−c pulls against the others, though it is the same rotation. And either sign may come out of a calculation.",
    question=Question(
        "Store c as −c. How far does the aircraft turn?",
        ["Tens of degrees", "A degree or two", "Not at all"],
        answer=0,
        setting="Quaternions have no cut, so add a, b and c, and normalise. The aircraft shows the result.",
    ),
    seconds=6,
    still=5,
    formula="mean = normalise( a + b + c ) ?",
    code=Code(normalised_sum, "total = "),
)
def signs(show: Show) -> None:
    scene, headings = compass(show, (-40, 10, 60))
    turns = [yaw_quat(heading) for heading in headings]
    before = normalised_sum(turns)
    if show.toggle("Store c as −c", show.time > 1.5):
        turns[2] = -turns[2]
    result = normalised_sum(turns)
    fly(scene, result, "Sum")
    quaternion_circle(show, turns).arrow(ZERO, on_circle(result), "orange", "sum", 1.6)
    show.table("", [["The mean has moved by", f"{math.degrees(before.angle_to(result)):.0f}°"]])


@lesson.step(
    "Far apart, the answer depends on which came first",
    "This cure is cheap, and sound when all are within 90° of one pose, as in most blends. Drag them together.",
    question=Question(
        "Match each sign to the first. Does their order matter?",
        ["Never", "If they are far apart", "Always"],
        answer=1,
        setting="It is slerp's own cure: where the dot product with the first is negative, add −q in place of q.",
    ),
    seconds=9,
    still=1,
    formula="if  first · q < 0,  add −q",
    code=Code(aligned_sum, "aligned = "),
)
def aligning(show: Show) -> None:
    scene, headings = compass(show, FAR_APART)
    turns = {name: yaw_quat(heading) for name, heading in zip(INKS, headings, strict=True)}
    if not show.revealed:
        return
    first = show.choice("first", [f"{name} first" for name in INKS], f"{'abc'[min(int(show.time / 3), 2)]} first")[0]
    results = {name: aligned_sum([turns[name], *(turns[each] for each in INKS if each != name)]) for name in INKS}
    fly(scene, results[first], f"{first} first")
    aligned = [-q if q.dot(turns[first]) < 0 else q for q in turns.values()]
    circle = quaternion_circle(show, aligned)
    edge = Z_AXIS.cross(on_circle(turns[first])) * 1.2
    circle.arc(Z_AXIS, edge * -0.83, math.pi, INKS[first])
    circle.arrow(ZERO, on_circle(results[first]), "orange", "sum", 1.6)
    show.table(
        "", [[heading_of(q) for q in results.values()]], [f"{{{ink}:{name} first}}" for name, ink in INKS.items()]
    )


@lesson.step(
    "Square the dot products, and signs cannot matter",
    "With M = a aᵀ + b bᵀ + c cᵀ, the mean is M's leading eigenvector: the long axis of the {accent:curve} of scores.",
    seconds=8,
    still=0.5,
    formula="{accent:score} = (q·a)² + (q·b)² + (q·c)² = qᵀ M q",
    code=Code(mean, "matrix = ", "linalg.eigh"),
)
def eigenvector(show: Show) -> None:
    spread = 0.75 + 0.25 * math.cos(math.tau * ease(show.time, 1, 8))
    scene, headings = compass(show, [spread * each for each in (-60, 20, 90)])
    turns = [yaw_quat(heading) for heading in headings]
    if show.toggle("Store c as −c", 3 < show.time < 6):
        turns[2] = -turns[2]
    best = mean(turns)
    fly(scene, best, "Mean")

    def score(q: Quat) -> float:
        return sum(q.dot(turn) ** 2 for turn in turns)

    circle = quaternion_circle(show, turns)
    tried = [yaw_quat(math.radians(degrees)) for degrees in range(0, 721, 6)]
    circle.line([on_circle(q) * (score(q) / 3) for q in tried], "accent", 4.5)
    circle.line([on_circle(best) * -1.1, ZERO], "orange", 3.0)
    circle.arrow(ZERO, on_circle(best) * 1.15, "orange", "mean", 1.6)
    show.meter("Best score", score(best), 0, 3)
    show.note("3 if all agree. At 1.5, no heading is better than any other.", "dim")


def readings(noise: float, negated: int) -> list[Quat]:
    """Each is the true pose and a random error, of `noise` radians about each axis. Some come back as -q."""
    turns = [exp(error * noise / 2) * TRUE_POSE for error in ERRORS]
    return [-q if index < negated else q for index, q in enumerate(turns)]


@lesson.step(
    "Twelve noisy readings of an arm, whatever their signs",
    "M is 4 × 4, so this works for turns about any axes. With six of the twelve negated, the sum is nothing but noise.",
    seconds=7,
    still=7,
    formula="the mean has the least sum of sin²(θ / 2)",
    code=Code(mean, "matrix = ", "linalg.eigh"),
)
def noisy_arm(show: Show) -> None:
    noise = math.radians(show.slider("Noise", 14, 0, 40, "°"))
    turns = readings(noise, round(show.slider("Stored as −q", round(6 * min(show.time / 5, 1)), 0, len(ERRORS))))
    ways: tuple[tuple[str, Ink, Quat], ...] = ("Sum", "blue", normalised_sum(turns)), ("Mean", "orange", mean(turns))
    for title, colour, result in ways:
        scene = arm_scene(show, result, title, colour, 0.45)
        for q in turns:
            draw_stick_arm(scene, q, "purple" if q.dot(TRUE_POSE) < 0 else "dim", radius=0.003)
        scene.note = f"{math.degrees(result.angle_to(TRUE_POSE)):.0f}° from the truth"
    show.note("Each stick is a reading, θ from the mean. Some are {purple:negated}.")


def draw_twist(scene: Scene, q: Quat, colour: Ink = "purple") -> None:
    """Round the elbow, from where the swing alone would leave the forearm."""
    swing, _ = swing_twist(q, Y_AXIS)
    elbow, angle = arm_places(q)[1], twist_angle(q, Y_AXIS)
    scene.line([elbow, elbow + swing.rotate(FOREARM) * 0.3], colour, 2.5, dashed=True)
    if abs(angle) > 1e-3:
        scene.arc(q.rotate(Y_AXIS), swing.rotate(FOREARM) * 0.24, angle, colour, "twist", at=elbow)


def parts_table(show: Show, q: Quat) -> None:
    swing, twist = swing_twist(q, Y_AXIS)
    show.quaternions({"q": q, "{green:swing}": swing, "{purple:twist}": twist})
    swung, twisted = math.degrees(swing.angle_to(IDENTITY)), math.degrees(twist_angle(q, Y_AXIS))
    show.scenes[-1].note = f"{{green:Swing {swung:.0f}°}}    {{purple:Twist {number(twisted, 0)}°}}"


def aim(show: Show, start: Vec3) -> Vec3:
    """The direction from the shoulder to the point that is dragged, which is kept at arm's length."""
    shoulder = arm_places(IDENTITY)[0]
    if "aim" not in show.values:
        return start.normalised()
    offset = Vec3(*show.values["aim"]) - shoulder
    direction = offset.normalised() if offset.length() > 1e-6 else BONE
    show.values["aim"] = shoulder + direction * REACH
    return direction


def draw_aim(scene: Scene, q: Quat) -> None:
    shoulder = arm_places(q)[0]
    tip = scene.handle("aim", shoulder + q.rotate(BONE) * REACH, "green")
    scene.line([shoulder, tip], "green", 2.5, dashed=True)


@lesson.step(
    "Now split one rotation: a swing aims the bone, a twist rolls it",
    "The bone hangs along y, so keep q's y and w: that twist is the turn about y nearest to q. Drag the ringed point.",
    seconds=6,
    still=6,
    formula="q = {green:swing} · {purple:twist}        {purple:twist} = normalise(0, y, 0, w)",
    code=Code(swing_twist, "along = ", "return"),
)
def splitting(show: Show) -> None:
    angle = math.radians(show.slider("Twist", 70 * ease(show.time, 3.5, 6), -180, 180, "°"))
    direction = aim(show, BONE.lerp((1.0, -0.1, 0.15), ease(show.time, 0, 3)))
    q = rotation_between(BONE, direction) * yaw_quat(angle)
    scene = arm_scene(show, q)
    axis, swung = swing_twist(q, Y_AXIS)[0].to_axis_angle()
    scene.arc(axis, BONE * 0.4, swung, "green", "swing", at=arm_places(q)[0])
    draw_twist(scene, q)
    draw_aim(scene, q)
    parts_table(show, q)


def round_trip(out: float, legs: float) -> Quat:
    """Forward, out and down, each by the smallest turn. `legs` runs from 0 to 3."""
    stops, q = [BONE, Z_AXIS, yaw_quat(out).rotate(Z_AXIS), BONE], IDENTITY
    for leg in range(3):
        swing = rotation_between(stops[leg], stops[leg + 1])
        q = slerp(IDENTITY, swing, ease(legs, leg, leg + 1)) * q
    return q


@lesson.step(
    "Three swings have made a twist",
    "It is the area that the arm went round. So measure a twist from the rest pose, and never add it up move by move.",
    question=Question(
        "Swing forward, out and down. Where is the forearm?",
        ["Pointing forward", "Pointing sideways", "Pointing back"],
        answer=1,
        setting="Try it, with your elbow bent. Each swing is 90°, and you never roll the upper arm.",
    ),
    seconds=8,
    still=8,
    formula="{purple:twist} in radians = {accent:area} on a unit sphere",
    code=Code(round_trip, "swing = ", "q = slerp"),
)
def three_swings(show: Show) -> None:
    out = math.radians(show.slider("Swing out by", 90, 0, 120, "°"))
    q = round_trip(out, 3 * min(show.time / 7, 1))
    scene, shoulder, side = arm_scene(show, q), arm_places(IDENTITY)[0], yaw_quat(out)
    scene.arc(-X_AXIS, BONE * 0.42, math.pi / 2, "accent", "1", shoulder, filled=False)
    scene.arc(Y_AXIS, Z_AXIS * 0.42, out, "accent", "2", shoulder, filled=False)
    scene.arc(side.rotate(X_AXIS), side.rotate(Z_AXIS) * 0.42, math.pi / 2, "accent", "3", shoulder, filled=False)
    if show.revealed:
        draw_twist(scene, q)
        parts_table(show, q)


@lesson.step(
    "A joint's limit: clamp the twist, and the aim is kept",
    "Drag the arm anywhere. Only straight up has no answer: at a swing of 180°, y and w are both 0.",
    seconds=6,
    still=6,
    formula="q′ = {green:swing} · clamp({purple:twist})",
    code=Code(limit_twist, "angle = ", "return"),
)
def limiting(show: Show) -> None:
    angle = math.radians(show.slider("Twist", 160 * ease(show.progress), -175, 175, "°"))
    limit = math.radians(show.slider("Limit", 70, 0, 180, "°"))
    q = rotation_between(BONE, aim(show, Vec3(1.0, -0.1, 0.15))) * yaw_quat(angle)
    ways: tuple[tuple[str, Ink, Quat], ...] = (
        ("Asked for", "blue", q),
        ("Limited", "orange", limit_twist(q, Y_AXIS, limit)),
    )
    for title, colour, turn in ways:
        scene = arm_scene(show, turn, title, colour, 0.45)
        draw_twist(scene, turn)
        draw_aim(scene, turn)
        scene.note = f"{{purple:Twist {number(math.degrees(twist_angle(turn, Y_AXIS)), 0)}°}}"
