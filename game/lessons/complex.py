"""Complex numbers rotate the plane. Hamilton wanted the same for space, and found that it takes four numbers."""

from __future__ import annotations

import math

from game.lessons.kit import Code, CodeOnRequest, Ink, Lesson, Question, Scene, Show, ease, number, parsing
from game.lessons.kit.markup import in_colour
from game.lessons.kit.paper import as_number, bearing, draw_letter, letter, on_paper, paper, pin, polar, rule, tethered
from game.quat import IDENTITY, Quat
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(3, "From complex numbers", "Multiplying in the plane, and Hamilton's search for the same in space.")

QUARTER_TURN = math.pi / 2
SHORTEST_ARROW = 1e-3  # a shorter vector is not drawn

# These tables all have the four units as their keys.
UNITS = {"1": IDENTITY, "i": Quat(1.0, 0.0, 0.0, 0.0), "j": Quat(0.0, 1.0, 0.0, 0.0), "k": Quat(0.0, 0.0, 1.0, 0.0)}
COMPONENTS = {"1": "w", "i": "x", "j": "y", "k": "z"}
INKS: dict[str, Ink] = {"1": "accent", "i": "x", "j": "y", "k": "z"}
PRODUCT_LINES = {"1": "w * ow - x", "i": "w * ox + x", "j": "w * oy + y", "k": "w * oz + z"}

COMPLEX_PRODUCT = CodeOnRequest(Quat.__mul__, PRODUCT_LINES["i"], PRODUCT_LINES["1"])


def unit_complex(angle: float) -> Quat:
    """Return cos φ + i sin φ, for an angle φ in radians."""
    return as_number(polar(angle))


def vector_part(q: Quat) -> Vec3:
    """Return the i, j and k components of `q`."""
    return Vec3(q.x, q.y, q.z)


def i_times(triple: Vec3, guess: Vec3) -> Vec3:
    """Wrong, whatever the `guess` for i j is: no product of triples a + bi + cj can work."""
    a, b, c = triple
    return Vec3(-b, a, 0.0) + guess * c  # i (a + bi + cj) = -b + ai + c (i j)


def term_text(q: Quat, colour: Ink | None = None) -> str:
    """Write a multiple of one unit, such as −3k. The default colour is that unit's."""
    unit = max(UNITS, key=lambda name: abs(q.dot(UNITS[name])))
    coefficient = q.dot(UNITS[unit])
    sign = "−" if coefficient < 0 else ""
    digits = f"{abs(coefficient):.4g}"
    if unit == "1":
        text = digits
    elif abs(coefficient) == 1:
        text = unit
    else:
        text = digits + unit
    return in_colour(colour or INKS[unit], sign + text)


def draw_product(scene: Scene, q: Quat, p: Vec3, colour: Ink, name: str) -> Vec3:
    """Multiply a letter F that stands at `p` by the complex number `q`, and draw it. Return the point q p."""

    def times_q(point: Vec3) -> Vec3:
        return on_paper(q * as_number(point))

    product = times_q(p)
    draw_letter(scene, [times_q(point) for point in letter(p)], colour)
    scene.arrow(ZERO, product, colour, weight=0.7)
    below_the_letter = p + Vec3(0.1, -0.15, 0.0)
    scene.label(times_q(below_the_letter), name, colour)
    return product


@lesson.step(
    "Multiplying by i rotates the plane by 90°",
    "Multiplying twice rotates by 180°, which negates every point. That is the meaning of i² = −1. Drag {blue:p}.",
    question=Question(
        "Multiply every point of this F by i. What happens to it?",
        ["It is reflected", "It moves up by 1", "It rotates by 90°", "It rotates by 180°"],
        answer=2,
        setting="The complex number a + b i is the point (a, b). The only new rule is i² = −1.",
        introduces=["complex number"],
    ),
    seconds=6,
    still=6,
    formula="i (a + b i) = −b + a i",
    code=COMPLEX_PRODUCT,
)
def quarter_turn(show: Show) -> None:
    """Multiply a letter F by i, and then by i again."""
    scene = paper(show)
    p = pin(scene, "p", Vec3(0.8, 0.3, 0.0), "blue", shortest=0.2, longest=0.95)
    draw_product(scene, IDENTITY, p, "blue", "p")
    rows = [("{blue:p}", p.x, p.y)]

    multiplications: list[tuple[str, Ink, float]] = [
        ("i p", "orange", ease(show.time, 0.3, 2.3)),
        ("i i p", "purple", ease(show.time, 3.3, 5.3)),
    ]
    for index, (name, colour, progress) in enumerate(multiplications):
        start_angle = index * QUARTER_TURN
        angle_so_far = progress * QUARTER_TURN
        if progress > 0:
            draw_product(scene, unit_complex(start_angle + angle_so_far), p, colour, name)
            scene.arc(Z_AXIS, polar(bearing(p) + start_angle, 0.4), angle_so_far, colour)
        result = on_paper(unit_complex(start_angle + QUARTER_TURN) * as_number(p))
        rows.append((in_colour(colour, name), result.x, result.y))

    rule(scene, "1", "i")
    show.table("", rows, ["", "1", "i"], places=2)


@lesson.step(
    "In a product, lengths multiply and angles add",
    "So multiplying by a complex number {purple:q} of length 1 rotates every point {blue:p} by q's angle φ. "
    "Drag {purple:q} and {blue:p}.",
    seconds=6,
    still=6,
    formula="{purple:q} = cos φ + i sin φ",
    code=COMPLEX_PRODUCT,
    needs=["complex number"],
)
def any_turn(show: Show) -> None:
    """Multiply two complex numbers that can be dragged, and list their lengths and angles."""
    scene = paper(show, radius=1.5, centre=Y_AXIS * 0.25)
    animated_q = polar(math.radians(60 + 45 * ease(show.progress)))
    if show.toggle("Keep q at length 1", True):
        q = pin(scene, "q", animated_q, "purple", shortest=1.0, longest=1.0)
    else:
        q = pin(scene, "q", animated_q, "purple", shortest=0.3, longest=1.3)
    p = pin(scene, "p", polar(math.radians(30), 1.15), "blue", shortest=0.3, longest=1.2)

    scene.arrow(ZERO, q, "purple", "q", weight=0.7)
    draw_product(scene, IDENTITY, p, "blue", "p")
    product = draw_product(scene, as_number(q), p, "orange", "q p")
    angle = bearing(q) % math.tau
    scene.arc(Z_AXIS, X_AXIS * 0.33, angle, "purple")
    scene.arc(Z_AXIS, polar(bearing(p), 0.68), angle, "purple", "φ", filled=False)
    rule(scene, "1")

    rows = []
    for name, point in (("{purple:q}", q), ("{blue:p}", p), ("{orange:q p}", product)):
        degrees = round(math.degrees(bearing(point))) % 360
        rows.append((name, point.length(), f"{degrees}°"))
    show.table("", rows, ["", "Length", "Angle"], places=2)
    show.note("This is the quaternion product, with y = z = 0.", "dim", size=0.9)


def triple_to_scene(triple: Vec3) -> Vec3:
    """Return where a + bi + cj is drawn: 1 and i span the floor, and j points up."""
    a, b, c = triple
    return Vec3(a, c, -b)


def scene_to_triple(point: Vec3) -> Vec3:
    """Return the triple that is drawn at `point`."""
    return Vec3(point.x, -point.z, point.y)


def draw_triple(scene: Scene, triple: Vec3, colour: Ink, name: str) -> None:
    """Draw a triple as an arrow, with dashed lines that show its height above the floor."""
    tip = triple_to_scene(triple)
    scene.arrow(ZERO, tip, colour, name, weight=1.2)
    scene.line([tip, tip.flat(), ZERO], colour, width=2.0, dashed=True)


@lesson.step(
    "Nowhere: three numbers are not enough",
    "i (i j) must equal (i i) j, which is {green:−j}. Drag the {blue:guess} for i j anywhere: "
    "the j component of {orange:i times the guess} is a square, so it is never −1.",
    question=Question(
        "To rotate space, add a third unit j. Where must the product i j lie?",
        ["In the plane of 1 and i", "Along j", "In between", "Nowhere in 3D"],
        answer=3,
        setting="William Hamilton tried triples a + b i + c j for years. "
        "Keep i² = −1, and the usual rules for brackets.",
    ),
    seconds=10,
    still=0,
    formula="if  {blue:i j} = a + b i + c j,  then\n{orange:i (i j)} = (c a − b) + (a + c b) i + {accent:c²} j",
    code=CodeOnRequest(i_times, "return"),
    needs=["complex number"],
)
def triples(show: Show) -> None:
    """Move a guess for i j around in three dimensions, and show that i times it is never −j."""
    scene = show.scene(radius=1.15, yaw_degrees=28, tilt_degrees=16)
    scene.floor(0.0, radius=1.8, spacing=0.25)
    if show.revealed:
        phase = math.tau * show.progress
        animated = Vec3(0.6 * math.cos(phase), -0.7 * math.cos(2 * phase), 0.5 * math.sin(phase - 0.6))
        guess = scene_to_triple(tethered(scene, "guess", animated, "blue", shortest=0.0, longest=1.1))
        result = i_times(guess, guess)
        minus_j = Vec3(0.0, 0.0, -1.0)

        draw_triple(scene, guess, "blue", "i j ?")
        draw_triple(scene, result, "orange", "i (i j)")
        scene.dot(triple_to_scene(minus_j), "green", "−j", size=1.7)
        scene.line([triple_to_scene(result), triple_to_scene(minus_j)], "green", width=1.5, dashed=True)
        rows = [("{blue:i j ?}", *guess), ("{orange:i (i j)}", *result), ("{green:−j}", *minus_j)]
        show.table("", rows, ["", "1", "i", "j"], places=2)
        show.note(f"Distance from −j: {math.dist(result, minus_j):.2f}")
    for name, axis in (("1", X_AXIS), ("i", -Z_AXIS), ("j", Y_AXIS)):
        scene.arrow(ZERO, axis, "dim", name, weight=0.5)


@lesson.step(
    "So i j is a fourth direction, called k",
    "Multiplying by i now rotates two planes at once: it takes 1 to i, and it takes j to k. "
    "Drag either half of the quaternion {blue:p}.",
    seconds=9,
    still=2,
    formula="1 → i → −1 → −i          j → k → −j → −k",
    code=CodeOnRequest(Quat.__mul__, PRODUCT_LINES["j"], PRODUCT_LINES["k"]),
    needs=["quaternion", "quaternion product", "complex number"],
)
def fourth_direction(show: Show) -> None:
    """Multiply a quaternion by i four times. It rotates in two planes at once."""
    start_times = 0.0, 2.25, 4.5, 6.75
    quarter_turns = sum(ease(show.time, start, start + 1.5) for start in start_times)
    angle = quarter_turns * QUARTER_TURN
    is_paused = quarter_turns > 0 and quarter_turns == round(quarter_turns)
    product_name = "i " * round(quarter_turns) + "p" if is_paused else ""

    wx_plane = paper(show, "The plane of 1 and i", radius=1.3)
    yz_plane = paper(show, "The plane of j and k", radius=1.3)
    wx = pin(wx_plane, "w and x", polar(0.45, 0.8), "blue", shortest=0.2, longest=1.1)
    yz = pin(yz_plane, "y and z", polar(0.7, 0.7), "blue", shortest=0.2, longest=1.1)
    p = Quat(w=wx.x, x=wx.y, y=yz.x, z=yz.y)
    product = unit_complex(angle) * p

    def draw_half(scene: Scene, before: Vec3, after: Vec3) -> None:
        scene.arrow(ZERO, before, "blue", "p")
        scene.arrow(ZERO, after, "orange", product_name)
        scene.arc(Z_AXIS, before * 0.55, angle, "accent")

    draw_half(wx_plane, wx, Vec3(product.w, product.x, 0.0))
    draw_half(yz_plane, yz, Vec3(product.y, product.z, 0.0))
    rule(wx_plane, "1", "i")
    rule(yz_plane, "j", "k")


@lesson.step(
    "j i = −k: the order of a product matters",
    "This follows from k² = −1. Take (i j)(i j) = −1, and multiply by i on the left and by j on the right. "
    "That gives j i = −i j.",
    question=Question(
        "i j = k, and each of i, j and k squares to −1. What is j i?",
        ["k", "−k", "1", "−1"],
        answer=1,
        setting="The picture shows i, j and k, and leaves out 1.",
    ),
    seconds=3,
    still=3,
    formula="{x:i}² = {y:j}² = {z:k}² = {x:i} {y:j} {z:k} = −1",
    code=CodeOnRequest(Quat.__mul__, PRODUCT_LINES["k"]),
    introduces=["quaternion product"],
    needs=["quaternion"],
)
def units_table(show: Show) -> None:
    """Draw the product of two of i, j and k, beside their multiplication table."""
    pair = show.choice("Product", ["i j", "j i", "j k", "k j", "k i", "i k"], "j i")
    a, b = (UNITS[name] for name in pair.split())
    scene = show.scene(radius=1.25, yaw_degrees=52, tilt_degrees=20)
    scene.globe()
    if show.revealed:
        product = vector_part(a * b)
        tip = product * 1.2 * ease(show.progress, 0.4, 0.9)
        scene.arrow(ZERO, tip, "orange", f"{pair} = {term_text(a * b)}", weight=1.5)
        scene.arc(product, vector_part(a) * 0.65, QUARTER_TURN * ease(show.progress, 0, 0.5), "accent")
    scene.axes(length=1.0, names="ijk")

    rows = []
    for left in "ijk":
        products = [term_text(UNITS[left] * UNITS[right]) for right in "ijk"]
        rows.append([term_text(UNITS[left]), *products])
    show.table("", rows, ["Left ↓", "{x:i}", "{y:j}", "{z:k}"])


def parse_small_quaternion(text: str) -> Quat:
    """Read x, y, z and w. Raise ValueError, with a hint, if their products would not fit in the table."""
    q = Quat(*parsing.numbers(text, 4, "2 3 4 1"))
    if any(abs(component) > 20 for component in q):
        raise ValueError("Keep each number between −20 and 20, to fit the table. Try 2 3 4 1")
    return q


def term_of(q: Quat, unit: Quat) -> Quat:
    """Return the part of `q` that is a multiple of `unit`."""
    return unit * q.dot(unit)


@lesson.step(
    "To multiply two quaternions, multiply out the brackets",
    "Each of a's four terms multiplies each of b's. "
    "Collecting the sixteen results by 1, i, j and k gives the four components of a b.",
    seconds=12,
    still=4.5,
    code=Code(Quat.__mul__, PRODUCT_LINES["1"]),
    needs=["quaternion", "quaternion product"],
)
def sixteen_terms(show: Show) -> None:
    """Tabulate the sixteen terms of a product, and add up the four that are multiples of one unit."""
    factors = show.keep(lambda: {"a": Quat(3.0, 4.0, 5.0, 2.0), "b": Quat(7.0, 8.0, 9.0, 6.0)})
    for name in "ab":
        typed = show.text_field(f"{name}: x y z w", parsing.written(factors[name], 1), parse_small_quaternion)
        if typed is not None:
            factors[name] = typed
    a, b = factors.values()
    unit_names = list(UNITS)
    chosen = show.choice("Gather", unit_names, unit_names[min(3, int(4 * show.progress))])
    chosen_unit = UNITS[chosen]

    rows = []
    coefficients = []  # of the terms that are multiples of the chosen unit
    for a_unit in UNITS.values():
        row = [term_text(term_of(a, a_unit), "text")]
        for b_unit in UNITS.values():
            term = term_of(a, a_unit) * term_of(b, b_unit)
            if (a_unit * b_unit).dot(chosen_unit) != 0:
                coefficients.append(term.dot(chosen_unit))
                row.append(term_text(term))
            else:
                row.append(term_text(term, "dim"))
        rows.append(row)
    header = [f"× {term_text(term_of(b, unit), 'text')}" for unit in UNITS.values()]
    show.table("", rows, ["", *header])

    component = in_colour(INKS[chosen], COMPONENTS[chosen])
    addition = " + ".join(f"{coefficient:z.4g}" for coefficient in coefficients).replace("+ -", "− ")
    total = (a * b).dot(chosen_unit)
    show.formula = f"{component} of a b = {addition} = {total:z.4g}".replace("-", "−")
    show.code = Code(Quat.__mul__, PRODUCT_LINES[chosen])


@lesson.step(
    "One product holds the cross product and the dot product",
    "A pure quaternion has w = 0, so it is a vector. If two are perpendicular, swapping them negates their product. "
    "If they are equal and of length 1, their product is −1. Drag {blue:v₁}.",
    seconds=7,
    still=2.5,
    formula="{blue:v₁} {purple:v₂} = ( {orange:v₁ × v₂},  {accent:−v₁ · v₂} )",
    code=CodeOnRequest(Quat.__mul__, PRODUCT_LINES["i"], PRODUCT_LINES["1"]),
    introduces=["pure quaternion"],
    needs=["quaternion", "quaternion product"],
)
def two_arrows(show: Show) -> None:
    """Multiply two unit vectors as quaternions, while the angle between them closes."""
    scene = show.scene(radius=1.2, yaw_degrees=28, tilt_degrees=20)
    scene.globe()
    angle = math.radians(100) * (1 - ease(show.progress))
    v1 = scene.handle("v1", (math.cos(angle), 0.0, math.sin(angle)), "blue", length=1.0)
    v2 = scene.handle("v2", X_AXIS, "purple", length=1.0)
    product = Quat(*v1, 0.0) * Quat(*v2, 0.0)
    cross_product = vector_part(product)
    dot_product = -product.w

    scene.arrow(ZERO, v1, "blue", "v₁")
    scene.arrow(ZERO, v2, "purple", "v₂")
    if cross_product.length() > SHORTEST_ARROW:
        scene.arrow(ZERO, cross_product, "orange", "v₁ × v₂", weight=1.3)
        scene.arc(cross_product, v1 * 0.5, math.atan2(cross_product.length(), dot_product), "dim")
    show.quaternion("v₁ v₂", product)
    show.note(f"Length {number(product.norm(), 2)}")


@lesson.step(
    "Every axis has a complex plane of its own",
    "An axis {purple:u} has length 1, so u² = −1, and u behaves like i. "
    "But the aircraft rotates by θ = 2φ, not by φ. Where does the factor of 2 come from?",
    seconds=7,
    still=3,
    formula="{orange:q} = cos {accent:φ} + {purple:u} sin {accent:φ}",
    code=CodeOnRequest(Quat.from_axis_angle, "half = ", "return"),
    needs=["axis and angle", "quaternion", "complex number", "pure quaternion"],
)
def every_axis(show: Show) -> None:
    """Draw cos φ + u sin φ as a point in a plane, and as a rotation by 2φ about u."""
    plane = paper(show, "The plane of 1 and u", radius=1.35)
    space = show.scene("Space", radius=1.45, yaw_degrees=28, tilt_degrees=20)
    q_in_plane = pin(plane, "q", polar(math.pi * 0.8 * ease(show.progress)), "orange", shortest=1.0, longest=1.0)
    angle = bearing(q_in_plane) % math.tau
    degrees = round(math.degrees(angle))
    axis = space.handle("u", (0.3, 1.0, 0.2), "purple", length=1.3).normalised()

    plane.arrow(ZERO, polar(angle), "orange", "q")
    plane.arc(Z_AXIS, X_AXIS * 0.5, angle, "accent", "φ")
    rule(plane, "1", "{purple:u}")
    plane.note = f"φ = {degrees}°"

    space.aircraft(Quat(*(axis * math.sin(angle)), math.cos(angle)))
    space.aircraft(IDENTITY, colour="dim", opacity=0.15)
    space.arrow(ZERO, axis * 1.3, "purple", "u", weight=0.7)
    space.arc(axis, Z_AXIS * 1.2, 2 * angle, "accent", filled=False)
    space.note = f"Rotated by {2 * degrees}°"
