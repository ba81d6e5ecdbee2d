"""exp maps a vector to a rotation, and log maps it back. Slerp and Rodrigues' formula both follow from them."""

from __future__ import annotations

import math
from collections.abc import Callable

from game.lessons.kit import CodeOnRequest, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.markup import in_colour
from game.lessons.kit.models import NOSE
from game.lessons.kit.paper import bearing, on_paper, paper, pin, polar, rule, tethered
from game.maths.directions import yaw_quat
from game.maths.interpolation import exp, log
from game.maths.products import sandwich
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(11, "exp and log", "Powers of a rotation, and where slerp and Rodrigues' formula come from.")

# The length of a rotation's logarithm is half of its angle.
HALF_TURN_LOG = math.pi / 2
QUARTER_TURN_LOG = math.pi / 4

SMALLEST_ARC = 1e-6  # radians: a smaller rotation has no definite axis, and is not drawn
FRACTIONS = [index / 32 for index in range(33)]  # where a path is sampled to draw it
START = yaw_quat(math.radians(-125))
GOAL = Quat.from_axis_angle((-1.0, 0.0, -1.0), math.radians(135))


def compounded(v: Vec3, steps: int) -> list[Quat]:
    """Return the powers of (1 + v/n) from 0 to n, where n is `steps`."""
    path = [IDENTITY]
    factor = Quat(*(v / steps), 1.0)
    for _ in range(steps):
        path.append(factor * path[-1])
    return path


def power(q: Quat, t: float) -> Quat:
    """Return the rotation with the same axis as the unit quaternion `q`, and `t` times its angle."""
    return exp(log(q) * t)


def slerp_by_powers(a: Quat, b: Quat, t: float) -> Quat:
    """Return slerp(a, b, t) for unit quaternions: start at a, and apply the fraction t of the rotation from a to b."""
    if a.dot(b) < 0:
        b = -b
    difference = a.inverse() * b
    return a * power(difference, t)


def lerp_of_logs(a: Quat, b: Quat, t: float) -> Quat:
    """Wrong, as a slerp: it starts at a and ends at b, but in general it leaves the arc between them."""
    return exp(log(a).lerp(log(b), t))


def rodrigues(u: Vec3, angle: float, v: Vec3) -> tuple[Vec3, Vec3, Vec3]:
    """Return three vectors whose sum is `v` rotated by `angle` radians about the unit axis `u`."""
    h = u * u.dot(v)
    return h, (v - h) * math.cos(angle), u.cross(v) * math.sin(angle)


def logarithm_scene(show: Show) -> Scene:
    """Add a viewport of the ball that contains the logarithm of every rotation of up to 180°."""
    scene = show.scene("Logarithms", radius=1.8, yaw_degrees=28, tilt_degrees=20)
    scene.globe(HALF_TURN_LOG)
    diameters = [(axis * -HALF_TURN_LOG, axis * HALF_TURN_LOG) for axis in (X_AXIS, Y_AXIS, Z_AXIS)]
    scene.segments(diameters, "dim", width=1.5, opacity=0.6)
    return scene


def aircraft_scene(show: Show, title: str, colour: Ink) -> Scene:
    """Add an empty viewport, sized for one aircraft."""
    return show.scene(title, colour, radius=1.35, yaw_degrees=28, tilt_degrees=20)


def angle_text(a: Quat, b: Quat) -> str:
    """Write the angle between two rotations in whole degrees."""
    return f"{math.degrees(a.angle_to(b)):.0f}°"


@lesson.step(
    "It approaches −1: the exponential of φ u is a rotation",
    "Each step is perpendicular to the current number, so a small step rotates it without lengthening it. "
    "The limit is called exp(φ u). It lies at the angle φ on the unit circle.",
    question=Question(
        "Start at 1, and multiply by (1 + π u / n), n times. Where does it end when n is large?",
        ["At 1", "At −1", "At about 23", "Ever further out"],
        answer=1,
        setting="For an ordinary number x, (1 + x/n)ⁿ tends to e^(x), where e ≈ 2.718. "
        "Now try π times an axis u, whose square is −1.",
    ),
    seconds=9,
    still=4,
    formula="(1 + φ u / n)ⁿ  →  exp(φ u) = cos φ + u sin φ",
    code=CodeOnRequest(compounded, "factor"),
    introduces=["exponential"],
    needs=["axis and angle", "pure quaternion"],
)
def growing_sideways(show: Show) -> None:
    """Draw the powers of (1 + φ u / n) approaching the unit circle as n grows."""
    fewest = 3
    most = 100
    animated = round(fewest * (most / fewest) ** (show.progress**1.5))  # slowly at first, where the change is greatest
    steps = round(show.slider("Steps n", animated, fewest, most))
    angle = math.radians(show.slider("Angle φ", 180, 0, 180, "°"))
    path = compounded(X_AXIS * angle, steps)
    points = [on_paper(q) for q in path]

    scene = paper(show, radius=1.75, centre=Vec3(-0.85, 0.9, 0.0) if show.revealed else ZERO)
    if show.revealed:
        scene.line(points, "orange")
        scene.segments([(ZERO, point) for point in points], "orange", width=1.2, opacity=0.5)
        scene.dot(points[-1], "orange", f"n = {steps}", size=1.3)
        limit = on_paper(exp(X_AXIS * angle))
        scene.dot(limit, "accent")
        scene.label(limit, "exp(φ u)", "accent", side="below")
        show.note(f"Length {path[-1].norm():.2f}")
    else:
        scene.arrow(points[0], points[1], "orange", "first step")
    rule(scene, "1", "u")


@lesson.step(
    "The logarithm undoes the exponential",
    "{purple:log q} is a vector. It points along the axis u, and its length is half of the angle θ, in radians. "
    "On the ball's surface, θ is 180°. Drag {purple:log q}.",
    seconds=8,
    still=5,
    formula="q = exp({purple:u θ/2})          {purple:log q} = u θ/2",
    code=CodeOnRequest(log, "return"),
    introduces=["logarithm"],
    needs=["axis and angle", "quaternion", "half angle", "pure quaternion", "exponential"],
)
def there_and_back(show: Show) -> None:
    """Show a logarithm that can be dragged, beside the rotation that it stands for."""
    ball = logarithm_scene(show)
    animated = Vec3(0.6, 0.8, 0.0) * HALF_TURN_LOG * ease(show.progress)
    log_q = tethered(ball, "log q", animated, "purple", shortest=0.0, longest=HALF_TURN_LOG)
    q = exp(log_q)
    ball.arrow(ZERO, log(q), "purple", "log q")
    ball.note = f"Length {log_q.length():.2f}"

    scene = aircraft_scene(show, "q", "orange")
    scene.aircraft(q)
    scene.aircraft(IDENTITY, colour="dim", opacity=0.15)
    axis, angle = q.to_axis_angle()
    if angle > SMALLEST_ARC:
        scene.arrow(ZERO, axis * 1.25, "purple", "u", weight=0.6)
        scene.arc(axis, NOSE, angle, "accent", filled=False)
    scene.note = f"θ = {angle:.2f}, or {math.degrees(angle):.0f}°"


@lesson.step(
    "Neither: order matters in a product, but not in a sum",
    "Drag {green:log b} into line with {blue:log a}, and all three agree. Rotations about the same axis do add.",
    question=Question(
        "What is exp(log a + log b)?",
        ["a b", "b a", "Neither"],
        answer=2,
        setting="For ordinary numbers, adding logarithms multiplies. "
        "Here a and b are 90° rotations about different axes.",
    ),
    seconds=9,
    still=0,
    formula="exp({blue:log a} + {green:log b}) = a b,   if they share an axis",
    code=CodeOnRequest(exp, "return"),
    needs=["quaternion product", "pure quaternion", "exponential", "logarithm"],
)
def adding(show: Show) -> None:
    """Compare exp(log a + log b) with a b and b a, while the two axes move into line."""
    ball = logarithm_scene(show)
    angle_between_axes = math.pi / 2 * (1 - ease(show.time, 3, 8))
    animated = polar(angle_between_axes, QUARTER_TURN_LOG)
    log_a = tethered(ball, "log a", X_AXIS * QUARTER_TURN_LOG, "blue", shortest=0.0, longest=QUARTER_TURN_LOG)
    log_b = tethered(ball, "log b", animated, "green", shortest=0.0, longest=QUARTER_TURN_LOG)
    ball.arrow(ZERO, log_a, "blue", "log a")
    ball.arrow(ZERO, log_b, "green", "log b")
    if not show.revealed:
        return

    ball.arrow(ZERO, log_a + log_b, "orange", "sum", weight=0.7)
    ball.line([log_a, log_a + log_b, log_b], "dim", width=2.0, dashed=True)
    a = exp(log_a)
    b = exp(log_b)
    exp_of_sum = exp(log_a + log_b)
    scene = aircraft_scene(show, "exp of the sum", "orange")
    scene.aircraft(exp_of_sum)
    products: list[tuple[str, Ink, Quat]] = [("a b", "purple", a * b), ("b a", "dim", b * a)]
    for name, colour, product in products:
        scene.aircraft(product, colour=colour, opacity=0.22)
        scene.label(product.rotate(NOSE), name, colour)
    scene.note = f"{angle_text(exp_of_sum, a * b)} from a b, {angle_text(exp_of_sum, b * a)} from b a"


@lesson.step(
    "Scaling the logarithm gives any power of a rotation",
    "The power qᵗ rotates about q's axis, by t times q's angle. "
    "So t = ½ gives half of the rotation, 2 doubles it, and −1 undoes it.",
    seconds=8,
    still=4,
    formula="{orange:qᵗ} = exp(t {purple:log q})",
    code=CodeOnRequest(power, "return"),
    introduces=["power"],
    needs=["quaternion", "inverse", "pure quaternion", "exponential", "logarithm"],
)
def powers(show: Show) -> None:
    """Raise q to every power from −1 to 2."""
    t = -1 + 3 * show.progress
    ball = logarithm_scene(show)
    log_q = tethered(ball, "log q", Vec3(0.2, 0.72, 0.0), "purple", shortest=0.1, longest=QUARTER_TURN_LOG)
    ball.label(log_q, "log q", "purple", side="right")
    ball.line([-log_q, log_q * 2], "purple", width=2.0, dashed=True)
    ball.arrow(ZERO, log_q * t, "orange", "t log q")
    ball.note = f"t = {number(t, 2)}"

    q = exp(log_q)
    scene = aircraft_scene(show, "qᵗ", "orange")
    scene.aircraft(power(q, t))
    exponents = [-1 + 3 * fraction for fraction in FRACTIONS]
    scene.line([power(q, exponent).rotate(NOSE) for exponent in exponents], "purple", width=2.0)
    for exponent, name in ((-1, "q⁻¹"), (0, "1"), (1, "q"), (2, "q²")):
        scene.dot(power(q, exponent).rotate(NOSE), "purple", name)
    degrees_of_q = 2 * math.degrees(log_q.length())
    scene.note = f"Rotated by {number(degrees_of_q * t, 0)}°"


def draw_ends(scene: Scene, opacity: float) -> Quat:
    """Draw the two ends of an interpolation: START, and a goal that can be dragged. Return the goal."""
    goal = scene.turnable("b", GOAL)
    if START.dot(goal) < 0:
        goal = -goal  # so that neither method goes the long way round
    ends: list[tuple[str, Ink, Quat]] = [("a", "blue", START), ("b", "green", goal)]
    for name, colour, q in ends:
        scene.aircraft(q, colour=colour, opacity=opacity)
        scene.dot(q.rotate(NOSE), colour, name)
    return goal


@lesson.step(
    "Slerp applies a fraction of the rotation from a to b",
    "a⁻¹ b is the rotation from a to b, because a (a⁻¹ b) = b. Start at a, and apply the fraction t of it. "
    "Lerping the logarithms leaves that arc. Drag to rotate b.",
    question=Question(
        "Both of these go from a at t = 0 to b at t = 1. Which is slerp?",
        ["a (a⁻¹ b)ᵗ", "exp(lerp(log a, log b, t))", "Both"],
        answer=0,
        setting="Slerp must rotate about one fixed axis, at a constant speed.",
    ),
    seconds=5,
    still=2.5,
    formula="slerp({blue:a}, {green:b}, t) = {blue:a} ({blue:a}⁻¹ {green:b})ᵗ",
    code=CodeOnRequest(slerp_by_powers, "difference"),
    needs=["lerp", "quaternion product", "inverse", "slerp", "pure quaternion", "exponential", "logarithm", "power"],
)
def slerp_derived(show: Show) -> None:
    """Compare two formulas for interpolation with the game's slerp."""
    if not show.revealed:
        draw_ends(aircraft_scene(show, "", "orange"), opacity=0.6)
        return

    methods: list[tuple[str, Ink, Callable[[Quat, Quat, float], Quat]]] = [
        ("a (a⁻¹ b)ᵗ", "orange", slerp_by_powers),
        ("Lerped logarithms", "purple", lerp_of_logs),
    ]
    for title, colour, interpolate in methods:
        scene = aircraft_scene(show, title, colour)
        goal = draw_ends(scene, opacity=0.18)
        q = interpolate(START, goal, show.progress)
        scene.aircraft(q, colour=colour)
        scene.line([interpolate(START, goal, t).rotate(NOSE) for t in FRACTIONS], colour)
        scene.line([slerp(START, goal, t).rotate(NOSE) for t in FRACTIONS], "text", width=1.5, dashed=True)
        scene.note = f"{angle_text(q, slerp(START, goal, show.progress))} from the game's slerp"


@lesson.step(
    "Multiplying it out gives the slerp formula",
    "Write a⁻¹ b = exp(Ω u). Then slerp = a cos(t Ω) + a u sin(t Ω). "
    "Setting t = 1 gives the product a u, and substituting that gives the formula. Drag {green:b}.",
    seconds=6,
    still=3.3,
    formula="a u = ({green:b} − {blue:a} cos Ω) / sin Ω\n"
    "{orange:slerp} = ( {blue:a sin((1 − t) Ω)} + {green:b sin(t Ω)} ) / sin Ω",
    code=CodeOnRequest(slerp, "return (a * math.sin"),
    needs=["quaternion product", "inverse", "arc", "slerp", "slerp formula", "pure quaternion", "exponential"],
)
def two_sines(show: Show) -> None:
    """Draw slerp as a weighted sum of a and b, in the plane that contains both."""
    scene = paper(show, radius=0.8, centre=Vec3(0.45, 0.48, 0.0))
    t = show.slider("t", show.progress, 0, 1, places=2)
    omega = math.radians(68)
    if "b" in show.values:
        # Near 0 the weights would divide by zero, and beyond a right angle slerp would go to -b.
        dragged_angle = bearing(Vec3(*show.values["b"]))
        omega = min(max(dragged_angle, 0.1), math.pi / 2)
        show.values["b"] = polar(omega)
    a = X_AXIS
    b = pin(scene, "b", polar(omega), "green", shortest=1.0, longest=1.0)
    a_weight = math.sin((1 - t) * omega) / math.sin(omega)
    b_weight = math.sin(t * omega) / math.sin(omega)
    result = on_paper(power(exp(X_AXIS * omega), t))

    scene.arrow(ZERO, result, "orange", "slerp", weight=1.3)
    scene.arrow(ZERO, a * a_weight, "blue", weight=1.3)
    scene.arrow(a * a_weight, a * a_weight + b * b_weight, "green", weight=1.3)
    scene.line([ZERO, b], "green", width=2.0)
    scene.label(b, "b", "green")
    scene.dot(a, "blue", "a")
    scene.arc(Z_AXIS, a * 0.3, t * omega, "accent", "t Ω")
    rule(scene, up="a u")
    rows: list[list[float | str]] = [
        ["Ω", f"{math.degrees(omega):.0f}°"],
        ["{blue:Weight of a}", a_weight],
        ["{green:Weight of b}", b_weight],
    ]
    show.table("", rows, places=2)


def rotating_point(show: Show) -> tuple[Scene, float, Vec3]:
    """Add a viewport of a point that can be dragged and its circle about y, and a slider for the angle.

    Return the viewport, the angle in radians, and the point before it is rotated.
    """
    angle = math.radians(show.slider("Angle θ", 150 * ease(show.progress), 0, 360, "°"))
    scene = show.scene(radius=0.95, target=(0, 0.6, 0), yaw_degrees=68, tilt_degrees=30)
    scene.floor(0.0, radius=1.6, spacing=0.25)
    v = tethered(scene, "v", Vec3(0.0, 0.75, 0.95), "blue", shortest=0.3, longest=1.3)
    scene.arrow(ZERO, v, "blue", "v")
    scene.arrow(ZERO, sandwich(exp(Y_AXIS * angle / 2), v), "orange", "v′")
    scene.arrow(ZERO, Y_AXIS * 1.4, "dim", "u", weight=0.4)
    circle = [yaw_quat(math.tau * fraction).rotate(v) for fraction in FRACTIONS]
    scene.line(circle, "dim", width=1.5, dashed=True)
    return scene, angle, v


@lesson.step(
    "In the sandwich product, two half angles make a whole one",
    "Split {blue:v} into {purple:h}, along the axis, and {green:r}, perpendicular to it. Then h q⁻¹ = q⁻¹ h. "
    "But r u = −u r, so r q⁻¹ = q r.",
    seconds=5,
    still=5,
    formula="q {purple:h} q⁻¹ = {purple:h}\nq {green:r} q⁻¹ = q q {green:r} = exp({accent:θ} u) {green:r}",
    code=CodeOnRequest(sandwich, "q.inverse()"),
    needs=[
        "quaternion",
        "half angle",
        "quaternion product",
        "inverse",
        "sandwich product",
        "pure quaternion",
        "exponential",
    ],
)
def split(show: Show) -> None:
    """Split v into h along the axis and r across it, and rotate r in two ways that agree."""
    scene, angle, v = rotating_point(show)
    h = Y_AXIS * Y_AXIS.dot(v)
    r = v - h
    by_sandwich = sandwich(exp(Y_AXIS * angle / 2), r)
    product = exp(Y_AXIS * angle) * Quat(*r, 0.0)
    by_one_product = Vec3(product.x, product.y, product.z)

    scene.arrow(ZERO, h, "purple", weight=1.3)
    scene.label(h * 0.5, "h", "purple", side="left")
    scene.arrow(h, v, "green")
    scene.label(h + r * 0.6, "r", "green", side="above")
    scene.arrow(h, h + by_one_product, "green", weight=0.6)
    scene.arc(Y_AXIS, r * 0.4, angle, "accent", "θ", at=h)
    rows = list(zip("xyz", by_sandwich, by_one_product, strict=True))
    show.table("", rows, ["", "q r q⁻¹", "exp(θ u) r"], places=2)


@lesson.step(
    "Writing exp as cos and sin gives Rodrigues' formula",
    "exp(θ u) r = (cos θ + u sin θ) r, and u r = u × v. The three arrows, placed tip to tail, add up to q v q⁻¹. "
    "Drag {blue:v}.",
    seconds=6,
    still=4.5,
    formula="{orange:v′} = {purple:h} + {green:(v − h) cos θ} + {red:(u × v) sin θ}\nwhere  {purple:h} = u (u · v)",
    code=CodeOnRequest(rodrigues, "h = ", "return"),
    needs=["quaternion", "inverse", "sandwich product", "pure quaternion", "exponential"],
)
def three_arrows(show: Show) -> None:
    """Draw the three terms of Rodrigues' formula tip to tail, and compare their sum with q v q⁻¹."""
    scene, angle, v = rotating_point(show)
    h, cos_term, sin_term = rodrigues(Y_AXIS, angle, v)
    terms: list[tuple[str, Ink, Vec3]] = [("h", "purple", h), ("cos", "green", cos_term), ("sin", "red", sin_term)]

    total = ZERO
    rows = []
    for name, colour, term in terms:
        scene.arrow(total, total + term, colour, weight=1.3)
        scene.label(total + term * 0.5, name, colour)
        rows.append((in_colour(colour, name), *term))
        total += term
    scene.line([h, v], "green", width=1.5, dashed=True)
    rows.append(("Sum", *total))
    rows.append(("{orange:q v q⁻¹}", *sandwich(exp(Y_AXIS * angle / 2), v)))
    show.table("", rows, ["", "x", "y", "z"], places=2)
