"""exp bends an arrow into a turn, and log straightens it again. Slerp and Rodrigues' formula both follow."""

from __future__ import annotations

import math

from game.lessons.kit import Code, Ink, Lesson, Question, Scene, Show, ease, number
from game.lessons.kit.models import NOSE
from game.lessons.kit.paper import bearing, on_paper, paper, pin, polar, rule, tethered
from game.maths.directions import yaw_quat
from game.maths.interpolation import exp, log
from game.maths.products import sandwich
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(11, "exp and log", "Powers of a turn, and where slerp and Rodrigues' formula come from.")

HALF_TURN = math.pi / 2  # the length of its logarithm
FRACTIONS = [each / 32 for each in range(33)]
START, GOAL = yaw_quat(math.radians(-125)), Quat.from_axis_angle((-1.0, 0.0, -1.0), math.radians(135))


def compounded(v: Vec3, steps: int) -> list[Quat]:
    """The way from 1 to (1 + v/n)ⁿ."""
    path, nudge = [IDENTITY], Quat(*(v / steps), 1.0)
    for _ in range(steps):
        path.append(nudge * path[-1])
    return path


def power(q: Quat, t: float) -> Quat:
    """The same axis as a unit `q`, and `t` times its angle."""
    return exp(log(q) * t)


def slerp_by_powers(a: Quat, b: Quat, t: float) -> Quat:
    """Slerp, for unit quaternions."""
    difference = a.inverse() * (b if a.dot(b) >= 0 else -b)
    return a * power(difference, t)


def lerp_of_logs(a: Quat, b: Quat, t: float) -> Quat:
    """Wrong, as a slerp: it has the right ends, but in general strays from the arc between them."""
    return exp(log(a).lerp(log(b), t))


def rodrigues(u: Vec3, angle: float, v: Vec3) -> tuple[Vec3, Vec3, Vec3]:
    """Three arrows whose sum is `v`, turned about a unit axis `u`."""
    h = u * u.dot(v)
    return h, (v - h) * math.cos(angle), u.cross(v) * math.sin(angle)


def logs(show: Show, note: str = "") -> Scene:
    """The ball holds every turn of up to 180°."""
    scene = show.scene("Logarithms", note=note, radius=1.8, yaw_degrees=28, tilt_degrees=20)
    scene.globe(HALF_TURN)
    scene.segments([(axis * -HALF_TURN, axis * HALF_TURN) for axis in (X_AXIS, Y_AXIS, Z_AXIS)], "dim", 1.5, 0.6)
    return scene


def sky(show: Show, title: str = "", colour: Ink = "text") -> Scene:
    return show.scene(title, colour, radius=1.35, yaw_degrees=28, tilt_degrees=20)


def apart(a: Quat, b: Quat) -> str:
    return f"{math.degrees(a.angle_to(b)):.0f}°"


@lesson.step(
    "It closes in on −1: growing sideways is turning",
    "Each step is at right angles to the number, so small steps only turn it. Their limit is exp: an arc of length φ.",
    question=Question(
        "Multiply 1 by (1 + π u / n), n times over. Where does it end as n grows?",
        ["At 1", "At −1", "At about 23", "Ever further out"],
        answer=1,
        setting="For a real x, (1 + x/n)ⁿ tends to exp x. Now try a unit axis u, whose square is −1.",
    ),
    seconds=9,
    still=4,
    formula="(1 + φ u / n)ⁿ  →  exp(φ u) = cos φ + u sin φ",
    code=Code(compounded, "nudge"),
)
def growing_sideways(show: Show) -> None:
    steps = round(show.slider("Steps n", round(3 * (100 / 3) ** show.progress**1.5), 3, 100))
    angle = math.radians(show.slider("Arc φ", 180, 0, 180, "°"))
    scene = paper(show, radius=1.75, centre=Vec3(-0.85, 0.9, 0.0) if show.revealed else ZERO)
    path = compounded(X_AXIS * angle, steps)
    points = [on_paper(q) for q in path]
    if show.revealed:
        scene.line(points, "orange")
        scene.segments([(ZERO, point) for point in points], "orange", 1.2, 0.5)
        scene.dot(points[-1], "orange", f"n = {steps}", 1.3)
        limit = on_paper(exp(X_AXIS * angle))
        scene.dot(limit, "accent")
        scene.label(limit, "exp(φ u)", "accent", side="below")
        show.note(f"Length {path[-1].norm():.2f}")
    else:
        scene.arrow(points[0], points[1], "orange", "first step")
    rule(scene, "1", "u")


@lesson.step(
    "exp makes an arrow a turn, and log undoes it",
    "Drag {purple:log q}. It points along the axis, "
    "and its length is half the angle in radians. On the ball's skin, θ is 180°.",
    seconds=8,
    still=5,
    formula="q = exp({purple:u θ/2})          {purple:log q} = u θ/2",
    code=Code(log, "return"),
)
def there_and_back(show: Show) -> None:
    ball, scene = logs(show), sky(show, "q", "orange")
    v = tethered(ball, "log q", Vec3(0.6, 0.8, 0.0) * HALF_TURN * ease(show.progress), "purple", 0.0, HALF_TURN)
    q = exp(v)
    axis, angle = q.to_axis_angle()
    ball.arrow(ZERO, log(q), "purple", "log q")
    scene.aircraft(q)
    scene.aircraft(IDENTITY, colour="dim", opacity=0.15)
    if angle > 1e-6:
        scene.arrow(ZERO, axis * 1.25, "purple", "u", 0.6)
        scene.arc(axis, NOSE, angle, "accent", filled=False)
    ball.note, scene.note = f"Length {v.length():.2f}", f"θ = {angle:.2f}, or {math.degrees(angle):.0f}°"


@lesson.step(
    "Neither: a sum forgets the order, and a product does not",
    "Drag {green:log b} into line with {blue:log a}, and all three agree. Turns about one axis do add.",
    question=Question(
        "What is exp(log a + log b)?",
        ["a b", "b a", "Neither"],
        answer=2,
        setting="Adding logs multiplies ordinary numbers. Here a and b are quarter turns about different axes.",
    ),
    seconds=9,
    still=0,
    formula="exp({blue:log a} + {green:log b}) = a b    if they share an axis",
    code=Code(exp, "return"),
)
def adding(show: Show) -> None:
    ball, quarter = logs(show), HALF_TURN / 2
    u = tethered(ball, "log a", X_AXIS * quarter, "blue", 0.0, quarter)
    v = tethered(ball, "log b", polar(math.pi / 2 * (1 - ease(show.time, 3, 8)), quarter), "green", 0.0, quarter)
    ball.arrow(ZERO, u, "blue", "log a")
    ball.arrow(ZERO, v, "green", "log b")
    if show.revealed:
        ball.arrow(ZERO, u + v, "orange", "sum", 0.7)
        ball.line([u, u + v, v], "dim", 2.0, dashed=True)
        a, b, summed = exp(u), exp(v), exp(u + v)
        scene = sky(show, "exp of the sum", "orange")
        scene.aircraft(summed)
        products: tuple[tuple[str, Ink, Quat], ...] = ("a b", "purple", a * b), ("b a", "dim", b * a)
        for name, colour, q in products:
            scene.aircraft(q, colour=colour, opacity=0.22)
            scene.label(q.rotate(NOSE), name, colour)
        scene.note = f"{apart(summed, a * b)} from a b, {apart(summed, b * a)} from b a"


@lesson.step(
    "Scale the logarithm, and you have any power of a turn",
    "t = ½ is half of the turn, 2 is twice it, and −1 undoes it. A steady t gives a steady spin about one axis.",
    seconds=8,
    still=4,
    formula="{orange:qᵗ} = exp(t {purple:log q})",
    code=Code(power, "return"),
)
def powers(show: Show) -> None:
    ball, scene = logs(show), sky(show, "qᵗ", "orange")
    t = -1 + 3 * show.progress
    v = tethered(ball, "log q", Vec3(0.2, 0.72, 0.0), "purple", 0.1, HALF_TURN / 2)
    q = exp(v)
    ball.label(v, "log q", "purple", side="right")
    ball.line([-v, v * 2], "purple", 2.0, dashed=True)
    ball.arrow(ZERO, v * t, "orange", "t log q")
    scene.aircraft(power(q, t))
    scene.line([power(q, 3 * each - 1).rotate(NOSE) for each in FRACTIONS], "purple", 2.0)
    for exponent, name in ((-1, "q⁻¹"), (0, "1"), (1, "q"), (2, "q²")):
        scene.dot(power(q, exponent).rotate(NOSE), "purple", name)
    ball.note, scene.note = f"t = {number(t, 2)}", f"Turned by {number(2 * math.degrees(v.length()) * t, 0)}°"


@lesson.step(
    "Slerp is a, and then a power of what is left to turn",
    "a⁻¹ b turns a to b, about a's own axes, so take t of it. Lerped logs stray from that arc. Drag to turn b.",
    question=Question(
        "A and B both go from a at t = 0 to b at t = 1. Which is slerp?",
        ["a (a⁻¹ b)ᵗ", "exp(lerped logs)", "Both"],
        answer=0,
        setting="The lerped logs are (1 − t) log a + t log b.",
    ),
    seconds=5,
    still=2.5,
    formula="slerp({blue:a}, {green:b}, t) = {blue:a} ({blue:a}⁻¹ {green:b})ᵗ",
    code=Code(slerp_by_powers, "difference"),
)
def slerp_derived(show: Show) -> None:
    ways: tuple[tuple[str, Ink], ...] = ("a (a⁻¹ b)ᵗ", "orange"), ("Lerped logs", "purple")
    for (title, colour), blend in zip(ways, (slerp_by_powers, lerp_of_logs), strict=True):
        scene = sky(show, title if show.revealed else "", colour)
        b = scene.turnable("b", GOAL)
        b = b if START.dot(b) >= 0 else -b  # so that neither loses merely by going the long way
        ends: tuple[tuple[str, Ink, Quat], ...] = ("a", "blue", START), ("b", "green", b)
        for name, ink, end in ends:
            scene.aircraft(end, colour=ink, opacity=0.18 if show.revealed else 0.6)
            scene.dot(end.rotate(NOSE), ink, name)
        if not show.revealed:
            return
        now = blend(START, b, show.progress)
        scene.aircraft(now, colour=colour)
        scene.line([blend(START, b, t).rotate(NOSE) for t in FRACTIONS], colour)
        scene.line([slerp(START, b, t).rotate(NOSE) for t in FRACTIONS], "text", 1.5, dashed=True)
        scene.note = f"{apart(now, slerp(START, b, show.progress))} from the game's slerp"


@lesson.step(
    "Multiply it out, and slerp's two sines appear",
    "With a⁻¹ b = exp(Ω u), slerp is a cos tΩ + (a u) sin tΩ. Put t = 1 to find (a u), and substitute. Drag {green:b}.",
    seconds=6,
    still=3.3,
    formula="(a u) = ({green:b} − {blue:a} cos Ω) / sin Ω\n"
    "{orange:slerp} = ({blue:a sin((1 − t) Ω)} + {green:b sin(t Ω)}) / sin Ω",
    code=Code(slerp, "return (a * math.sin"),
)
def two_sines(show: Show) -> None:
    scene = paper(show, radius=0.8, centre=Vec3(0.45, 0.48, 0.0))
    t = show.slider("t", show.progress, 0, 1, places=2)
    arc = math.radians(68)
    if "b" in show.values:  # beyond a right angle, slerp would head for -b
        arc = min(max(bearing(Vec3(*show.values["b"])), 0.1), math.pi / 2)
        show.values["b"] = polar(arc)
    b = pin(scene, "b", polar(arc), "green", 1.0, 1.0)
    of_a, of_b = math.sin((1 - t) * arc) / math.sin(arc), math.sin(t * arc) / math.sin(arc)
    now = on_paper(power(exp(X_AXIS * arc), t))
    scene.arrow(ZERO, now, "orange", "slerp", 1.3)
    scene.arrow(ZERO, X_AXIS * of_a, "blue", weight=1.3)
    scene.arrow(X_AXIS * of_a, X_AXIS * of_a + b * of_b, "green", weight=1.3)
    scene.line([ZERO, b], "green", 2.0)
    scene.label(b, "b", "green")
    scene.dot(X_AXIS, "blue", "a")
    scene.arc(Z_AXIS, X_AXIS * 0.3, t * arc, "accent", "tΩ")
    rule(scene, up="(a u)")
    rows: list[list[float | str]] = [["{blue:Share of a}", of_a], ["{green:Share of b}", of_b]]
    show.table("", [["Ω", f"{math.degrees(arc):.0f}°"], *rows], places=2)


def turning_point(show: Show) -> tuple[Scene, float, Vec3]:
    """A point to drag, and the circle that it goes round. Returns the angle in radians, and the point."""
    angle = math.radians(show.slider("Angle θ", 150 * ease(show.progress), 0, 360, "°"))
    scene = show.scene(radius=0.95, target=(0, 0.6, 0), yaw_degrees=68, tilt_degrees=30)
    scene.floor(0.0, 1.6, 0.25)
    v = tethered(scene, "v", Vec3(0.0, 0.75, 0.95), "blue", 0.3, 1.3)
    scene.arrow(ZERO, v, "blue", "v")
    scene.arrow(ZERO, sandwich(exp(Y_AXIS * angle / 2), v), "orange", "v′")
    scene.arrow(ZERO, Y_AXIS * 1.4, "dim", "u", 0.4)
    scene.line([yaw_quat(math.tau * each).rotate(v) for each in FRACTIONS], "dim", 1.5, dashed=True)
    return scene, angle, v


@lesson.step(
    "In the sandwich, the two halves make one whole exp",
    "Split {blue:v}. Along the axis, {purple:h} commutes with q. Across it, "
    "r u = −u r, so q⁻¹ hops over {green:r} and becomes q.",
    seconds=5,
    still=5,
    formula="q {purple:h} q⁻¹ = {purple:h}        q {green:r} q⁻¹ = q q {green:r} = exp({accent:θ} u) {green:r}",
    code=Code(sandwich, "q.inverse()"),
)
def split(show: Show) -> None:
    scene, angle, v = turning_point(show)
    h, r, _ = rodrigues(Y_AXIS, 0.0, v)
    q, whole = exp(Y_AXIS * angle / 2), exp(Y_AXIS * angle) * Quat(*r, 0.0)
    scene.arrow(ZERO, h, "purple", weight=1.3)
    scene.label(h * 0.5, "h", "purple", side="left")
    scene.arrow(h, v, "green")
    scene.label(h + r * 0.6, "r", "green", side="above")
    scene.arrow(h, h + whole[:3], "green", weight=0.6)
    scene.arc(Y_AXIS, r * 0.4, angle, "accent", "θ", at=h)
    rows = list(zip("xyz", sandwich(q, r), whole[:3], strict=True))
    show.table("", rows, ["", "q r q⁻¹", "exp(θ u) r"], places=2)


@lesson.step(
    "Write exp as cos and sin: that is Rodrigues' formula",
    "(cos θ + u sin θ) r, where u r is u × v. Three arrows, tip to tail, reach the sandwich's point. Drag {blue:v}.",
    seconds=6,
    still=4.5,
    formula="{orange:v′} = {purple:h} + {green:(v − h) cos θ} + {red:(u × v) sin θ}\nwhere  {purple:h} = u (u · v)",
    code=Code(rodrigues, "h = ", "return"),
)
def three_arrows(show: Show) -> None:
    scene, angle, v = turning_point(show)
    names: tuple[tuple[str, Ink], ...] = ("h", "purple"), ("cos", "green"), ("sin", "red")
    tip, rows = ZERO, []
    for (name, colour), part in zip(names, rodrigues(Y_AXIS, angle, v), strict=True):
        scene.arrow(tip, tip + part, colour, weight=1.3)
        scene.label(tip + part * 0.5, name, colour)
        tip += part
        rows.append((f"{{{colour}:{name}}}", *part))
    scene.line([Y_AXIS * v.y, v], "green", 1.5, dashed=True)
    rows += [("Sum", *tip), ("{orange:q v q⁻¹}", *sandwich(exp(Y_AXIS * angle / 2), v))]
    show.table("", rows, ["", "x", "y", "z"], places=2)
