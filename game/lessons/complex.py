"""Complex numbers turn the plane. Hamilton wanted the same for space, and found that it takes four numbers."""

from __future__ import annotations

import math

from game.lessons.kit import Code, Ink, Lesson, Question, Scene, Show, ease, number, parsing
from game.lessons.kit.paper import as_number, bearing, draw_letter, letter, on_paper, paper, pin, polar, rule, tethered
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(3, "From complex numbers", "Multiplying in the plane, and Hamilton's search for the same in space.")

UNITS = {"1": IDENTITY, "i": Quat(1.0, 0.0, 0.0, 0.0), "j": Quat(0.0, 1.0, 0.0, 0.0), "k": Quat(0.0, 0.0, 1.0, 0.0)}
INKS: dict[str, Ink] = {"1": "accent", "i": "x", "j": "y", "k": "z"}
PRODUCT_LINES = {"1": "w * ow - x", "i": "w * ox + x", "j": "w * oy + y", "k": "w * oz + z"}
COMPLEX_PRODUCT = Code(Quat.__mul__, PRODUCT_LINES["i"], PRODUCT_LINES["1"])


def phase(angle: float) -> Quat:
    """cos φ + i sin φ."""
    return as_number(polar(angle))


def i_times(triple: Vec3, guess: Vec3) -> Vec3:
    """Wrong, whatever the `guess` for i j: no product of triples a + bi + cj can work."""
    a, b, c = triple
    return Vec3(-b, a, 0.0) + guess * c  # i (a + bi + cj) = -b + ai + c (i j)


def term(q: Quat, colour: Ink | None = None) -> str:
    """A multiple of one unit, such as −3k, by default in that unit's colour."""
    name = max(UNITS, key=lambda each: abs(q.dot(UNITS[each])))
    size = q.dot(UNITS[name])
    digits = "" if abs(size) == 1 and name != "1" else f"{abs(size):.4g}"
    text = ("−" if size < 0 else "") + digits + (name if name != "1" else "")
    return f"{{{colour or INKS[name]}:{text}}}"


def draw_multiple(scene: Scene, q: Quat, p: Vec3, colour: Ink, name: str) -> Vec3:
    """q times an F that stands at p. Returns q p."""
    beneath, *ends = (on_paper(q * as_number(point)) for point in (p + Vec3(0.1, -0.15, 0.0), *letter(p)))
    draw_letter(scene, ends, colour)
    scene.arrow(ZERO, ends[0], colour, weight=0.7)
    scene.label(beneath, name, colour)
    return ends[0]


def space(show: Show, title: str = "", radius: float = 1.3) -> Scene:
    return show.scene(title, radius=radius, yaw_degrees=28, tilt_degrees=20)


@lesson.step(
    "Multiplying by i is a quarter turn",
    "Two of them reverse every arrow: that is all that i² = −1 says. Drag {blue:p}.",
    question=Question(
        "Multiply every point of this F by i. What happens to it?",
        ["It is mirrored", "It slides up by 1", "It turns by 90°", "It turns by 180°"],
        answer=2,
        setting="Draw a + bi as the point (a, b). The one new rule is i² = −1.",
    ),
    seconds=6,
    still=6,
    formula="i (a + bi) = −b + ai",
    code=COMPLEX_PRODUCT,
)
def quarter_turn(show: Show) -> None:
    scene = paper(show)
    p = pin(scene, "p", Vec3(0.8, 0.3, 0.0), "blue", 0.2, 0.95)
    first, second = ease(show.time, 0.3, 2.3), ease(show.time, 3.3, 5.3)
    copies: list[tuple[str, Ink, float]] = [
        ("p", "blue", 0.0),
        ("i p", "orange", first),
        ("i i p", "purple", 1 + second),
    ]
    for name, colour, quarters in copies[: 1 + (first > 0) + (second > 0)]:
        draw_multiple(scene, phase(quarters * math.pi / 2), p, colour, name)
        if quarters:
            begun = math.ceil(quarters) - 1
            start = polar(bearing(p) + begun * math.pi / 2, 0.4)
            scene.arc(Z_AXIS, start, (quarters - begun) * math.pi / 2, colour)
    rule(scene, "1", "i")
    rows = [
        (f"{{{ink}:{name}}}", *on_paper(phase(n * math.pi / 2) * as_number(p))[:2])
        for n, (name, ink, _) in enumerate(copies)
    ]
    show.table("", rows, ["", "1", "i"], places=2)


@lesson.step(
    "Lengths multiply, and angles add",
    "So a number of length 1 is a pure turn, and one product applies it. Drag {purple:q} and {blue:p}.",
    seconds=6,
    still=6,
    formula="{purple:q} = cos φ + i sin φ   turns every {blue:p} by φ",
    code=COMPLEX_PRODUCT,
)
def any_turn(show: Show) -> None:
    scene = paper(show, radius=1.5, centre=Y_AXIS * 0.25)
    reach = (1.0, 1.0) if show.toggle("Keep q at length 1", True) else (0.3, 1.3)
    q = pin(scene, "q", polar(math.radians(60 + 45 * ease(show.progress))), "purple", *reach)
    p = pin(scene, "p", polar(math.radians(30), 1.15), "blue", 0.3, 1.2)
    scene.arrow(ZERO, q, "purple", "q", 0.7)
    draw_multiple(scene, IDENTITY, p, "blue", "p")
    product = draw_multiple(scene, as_number(q), p, "orange", "q p")
    arrows: tuple[tuple[str, Ink, Vec3], ...] = ("q", "purple", q), ("p", "blue", p), ("q p", "orange", product)
    scene.arc(Z_AXIS, X_AXIS * 0.33, bearing(q) % math.tau, "purple")
    scene.arc(Z_AXIS, polar(bearing(p), 0.68), bearing(q) % math.tau, "purple", "φ", filled=False)
    rule(scene, "1")
    rows: list[list[float | str]] = [
        [f"{{{colour}:{name}}}", tip.length(), f"{round(math.degrees(bearing(tip))) % 360}°"]
        for name, colour, tip in arrows
    ]
    show.table("", rows, ["", "Length", "Angle"], places=2)
    show.note("The code is the game's own product, with y = z = 0.", "dim", 0.9)


@lesson.step(
    "Nowhere: three numbers will not do",
    "i (i j) must be (i i) j, which is {green:−j}. Drag the {blue:guess} anywhere: "
    "{orange:i times it} never goes below the floor.",
    question=Question(
        "For space, add a third unit j. Where must the product i j lie?",
        ["On the floor", "Along j", "In between", "Nowhere in 3D"],
        answer=3,
        setting="Hamilton tried triples a + bi + cj for years. Keep i² = −1, and the usual rules for brackets.",
    ),
    seconds=10,
    still=0,
    formula="If  {blue:i j} = a + bi + cj,  then {orange:i (i j)} has {accent:c²} of j.\n"
    "But {green:−j} has −1, and no real c has {accent:c²} = −1",
    code=Code(i_times, "return"),
)
def triples(show: Show) -> None:
    scene = show.scene(radius=1.15, yaw_degrees=28, tilt_degrees=16)
    scene.floor(0.0, 1.8, 0.25)
    if show.revealed:
        lap = math.tau * show.progress
        wandering = Vec3(0.6 * math.cos(lap), -0.7 * math.cos(2 * lap), 0.5 * math.sin(lap - 0.6))
        at = tethered(scene, "guess", wandering, "blue", 0.0, 1.1)
        guess = Vec3(at.x, -at.z, at.y)  # 1 and i span the floor, and j is up
        result = i_times(guess, guess)
        drawn = Vec3(result.x, result.z, -result.y)
        arrows: tuple[tuple[str, Ink, Vec3], ...] = ("i j ?", "blue", at), ("i (i j)", "orange", drawn)
        for name, colour, tip in arrows:
            scene.arrow(ZERO, tip, colour, name, 1.2)
            scene.line([tip, tip.flat(), ZERO], colour, 2.0, dashed=True)
        scene.dot(-Y_AXIS, "green", "−j", 1.7)
        scene.line([drawn, -Y_AXIS], "green", 1.5, dashed=True)
        rows = [("{blue:i j ?}", *guess), ("{orange:i (i j)}", *result), ("{green:−j}", 0.0, 0.0, -1.0)]
        show.table("", rows, ["", "1", "i", "j"], places=2)
        show.note(f"It misses by {math.dist(result, (0, 0, -1)):.2f}")
    for name, axis in (("1", X_AXIS), ("i", -Z_AXIS), ("j", Y_AXIS)):
        scene.arrow(ZERO, axis, "dim", name, 0.5)


@lesson.step(
    "So i j is a fourth direction. Call it k",
    "Now i has room. It turns 1 toward i, and in a second plane it turns j toward k. Drag either half of {blue:p}.",
    seconds=9,
    still=2,
    formula="1 → i → −1 → −i            j → k → −j → −k",
    code=Code(Quat.__mul__, PRODUCT_LINES["j"], PRODUCT_LINES["k"]),
)
def fourth_direction(show: Show) -> None:
    quarters = sum(ease(show.time, 2.25 * each, 2.25 * each + 1.5) for each in range(4))
    left, right = paper(show, "The plane of 1 and i", 1.3), paper(show, "The plane of j and k", 1.3)
    near = pin(left, "w and x", polar(0.45, 0.8), "blue", 0.2, 1.1)
    far = pin(right, "y and z", polar(0.7, 0.7), "blue", 0.2, 1.1)
    q = phase(quarters * math.pi / 2) * Quat(near.y, far.x, far.y, near.x)
    name = "i " * round(quarters) + "p" if quarters == round(quarters) else ""
    for scene, start, end, units in ((left, near, on_paper(q), "1i"), (right, far, Vec3(q.y, q.z, 0.0), "jk")):
        scene.arrow(ZERO, start, "blue", "p")
        scene.arrow(ZERO, end, "orange", name if quarters else "")
        scene.arc(Z_AXIS, start * 0.55, quarters * math.pi / 2, "accent")
        rule(scene, *units)


@lesson.step(
    "j i = −k: the order of a product matters",
    "It is the price of k² = −1. Take (i j)(i j) = −1, and multiply by i on the left and j on the right: j i = −i j.",
    question=Question(
        "i j = k, and each of i, j and k squares to −1. What is j i?",
        ["k", "−k", "1", "−1"],
        answer=1,
        setting="From here on we draw i, j and k, and leave 1 out of the picture.",
    ),
    seconds=3,
    still=3,
    formula="{x:i}² = {y:j}² = {z:k}² = {x:i} {y:j} {z:k} = −1",
    code=Code(Quat.__mul__, PRODUCT_LINES["k"]),
)
def units_table(show: Show) -> None:
    pair = show.choice("Product", ["i j", "j i", "j k", "k j", "k i", "i k"], "j i")
    a, b = (UNITS[name] for name in pair.split())
    scene = show.scene(radius=1.25, yaw_degrees=52, tilt_degrees=20)
    scene.globe()
    if show.revealed:
        start, product = Vec3(*a[:3]), Vec3(*(a * b)[:3])
        scene.arrow(ZERO, product * 1.2 * ease(show.progress, 0.4, 0.9), "orange", f"{pair} = {term(a * b)}", 1.5)
        scene.arc(product, start * 0.65, math.pi / 2 * ease(show.progress, 0, 0.5), "accent")
    scene.axes(length=1.0, names="ijk")
    rows = [[term(UNITS[row]), *(term(UNITS[row] * UNITS[column]) for column in "ijk")] for row in "ijk"]
    show.table("", rows, ["Left ↓", "{x:i}", "{y:j}", "{z:k}"])


@lesson.step(
    "Multiply out the brackets: that is Hamilton's product",
    "Each of a's four terms meets each of b's. Gather the sixteen by their unit, and you have the game's four lines.",
    seconds=12,
    still=4.5,
    code=Code(Quat.__mul__, PRODUCT_LINES["1"]),
)
def sixteen_terms(show: Show) -> None:
    pair = show.keep(lambda: {"a": Quat(3.0, 4.0, 5.0, 2.0), "b": Quat(7.0, 8.0, 9.0, 6.0)})
    for name in "ab":
        typed = show.text_field(f"{name}: x y z w", parsing.written(pair[name], 1), small_numbers)
        pair[name] = typed or pair[name]
    a, b = pair.values()
    gathered = show.choice("Gather", list(UNITS), list(UNITS)[min(3, int(4 * show.progress))])
    across, down = ({unit: unit * q.dot(unit) for unit in UNITS.values()} for q in (b, a))
    rows, parts = [], []
    for left_unit, left in down.items():
        lit = {unit: (left_unit * unit).dot(UNITS[gathered]) != 0 for unit in across}
        cells = [term(left * right, None if lit[unit] else "dim") for unit, right in across.items()]
        rows.append([term(left, "text"), *cells])
        parts += [(left * right).dot(UNITS[gathered]) for unit, right in across.items() if lit[unit]]
    show.table("", rows, ["", *(f"× {term(right, 'text')}" for right in across.values())])
    written = " + ".join(f"{part:z.4g}" for part in parts).replace("+ -", "− ")
    total = f"{(a * b).dot(UNITS[gathered]):z.4g}"
    show.formula = f"{{{INKS[gathered]}:{'wxyz'[list(UNITS).index(gathered)]}}} of a b = {written} = {total}"
    show.formula = show.formula.replace("-", "−")
    show.code = Code(Quat.__mul__, PRODUCT_LINES[gathered])


def small_numbers(text: str) -> Quat:
    q = Quat(*parsing.numbers(text, 4, "2 3 4 1"))
    if max(map(abs, q)) > 20:
        raise ValueError("Keep each between −20 and 20, to fit the table. Try 2 3 4 1")
    return q


@lesson.step(
    "The dot and the cross are two parts of one product",
    "With no w, a quaternion is an arrow. Drag {blue:u} onto {purple:v}: the cross vanishes, and u² = −1.",
    seconds=7,
    still=2.5,
    formula="{blue:u} {purple:v} = {orange:u × v} {accent:− u · v}",
    code=Code(Quat.__mul__, PRODUCT_LINES["i"], PRODUCT_LINES["1"]),
)
def two_arrows(show: Show) -> None:
    scene, apart = space(show, radius=1.2), math.radians(100) * (1 - ease(show.progress))
    scene.globe()
    u = scene.handle("u", (math.cos(apart), 0.0, math.sin(apart)), "blue", 1.0)
    v = scene.handle("v", X_AXIS, "purple", 1.0)
    product = Quat(*u, 0.0) * Quat(*v, 0.0)
    cross = Vec3(*product[:3])
    scene.arrow(ZERO, u, "blue", "u")
    scene.arrow(ZERO, v, "purple", "v")
    if cross.length() > 1e-3:
        scene.arrow(ZERO, cross, "orange", "u × v", 1.3)
        scene.arc(cross, u * 0.5, math.atan2(cross.length(), -product.w), "dim")
    show.quaternion("u v", product)
    show.note(f"Length {number(product.norm(), 2)}")


@lesson.step(
    "Every axis has a complex plane of its own",
    "u² = −1, so any {purple:axis u} can play i. But the aircraft turns by twice φ: "
    "the sandwich and the mirrors say why.",
    seconds=7,
    still=3,
    formula="{orange:q} = cos {accent:φ} + {purple:u} sin {accent:φ}",
    code=Code(Quat.from_axis_angle, "half = ", "return"),
)
def every_axis(show: Show) -> None:
    flat, scene = paper(show, "The plane of 1 and u", 1.35), space(show, "Space", 1.45)
    angle = bearing(pin(flat, "q", polar(math.pi * 0.8 * ease(show.progress)), "orange", 1.0, 1.0)) % math.tau
    axis = scene.handle("u", (0.3, 1.0, 0.2), "purple", 1.3).normalised()
    flat.arrow(ZERO, polar(angle), "orange", "q")
    flat.arc(Z_AXIS, X_AXIS * 0.5, angle, "accent", "φ")
    rule(flat, "1", "{purple:u}")
    scene.aircraft(Quat(*(axis * math.sin(angle)), math.cos(angle)))
    scene.aircraft(IDENTITY, colour="dim", opacity=0.15)
    scene.arrow(ZERO, axis * 1.3, "purple", "u", 0.7)
    scene.arc(axis, Z_AXIS * 1.2, 2 * angle, "accent", filled=False)
    degrees = round(math.degrees(angle))
    flat.note, scene.note = f"φ = {degrees}°", f"Turned by {2 * degrees}°"
