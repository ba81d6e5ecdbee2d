"""What the lessons on complex numbers, mirrors, and exp and log tell the class, against scipy and algebra."""

import cmath
import math
import re

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.spatial.transform import Rotation, Slerp

from game.lessons import all_lessons, exp_log, reflections
from game.lessons import complex as hamilton
from game.lessons.kit.course import Course
from game.lessons.kit.models import aircraft
from game.quat import Quat
from game.ui.cards import Meter, Table
from game.vec3 import Vec3

NAMES = "complex", "reflections", "exp-log"
STEPS = [(name, index) for name in NAMES for index in range(len(all_lessons()[name].steps))]
TURNS = Rotation.random(12, random_state=1)
DIRECTIONS = [Vec3(*each) for each in TURNS.apply((0, 0, 1)).tolist()]
PAIRS = list(zip(DIRECTIONS[::2], DIRECTIONS[1::2], strict=True))


def shown(describe, fraction=1.0, values=()):
    name, index = next(
        (name, index)
        for name, index in STEPS
        if (step := all_lessons()[name].steps[index]).describe is describe and step.revealed
    )
    course = Course(all_lessons(), name, index)
    course.values.update(values)
    return course.advance(fraction * course.step.seconds)


def plain(text):
    return re.sub(r"\{\w+:(.*?)\}", r"\1", text).replace("−", "-")


def table(show):
    (card,) = (each for each in show.cards if isinstance(each, Table))
    return {plain(name): [plain(c) if isinstance(c, str) else c for c in cells] for name, *cells in card.rows}


def bars(show):
    return [card.value for card in show.cards if isinstance(card, Meter)]


def drawn(scene):
    return [body.matrix[:3, :3] for body in scene.bodies if body.shape is aircraft() and body.opacity == 1]


def householder(normal):
    return np.identity(3) - 2 * np.outer(normal, normal)


def as_matrix(q):
    """Quaternions multiply as these complex matrices do."""
    x, y, z, w = q
    return np.array([[w + x * 1j, y + z * 1j], [-y + z * 1j, w - x * 1j]])


def test_products_on_paper_are_pythons_complex_products():
    rows = table(shown(hamilton.quarter_turn, values={"p": (0.5, -0.6, 0)}))
    assert [complex(*row) for row in rows.values()] == pytest.approx([(0.5 - 0.6j) * 1j**n for n in range(3)])
    values = {"Keep q at length 1": False, "q": (-0.3, 1.1, 0), "p": (-0.7, 0.2, 0)}
    length, angle = cmath.polar((-0.3 + 1.1j) * (-0.7 + 0.2j))
    found = table(shown(hamilton.any_turn, values=values))["q p"]
    assert found == [pytest.approx(length), f"{math.degrees(angle) % 360:.0f}°"]


@pytest.mark.parametrize("guess", DIRECTIONS[:4])
def test_no_guess_for_i_j_reaches_minus_j(guess):
    rows = table(shown(hamilton.triples, values={"guess": guess}))
    a, b, c = rows["i j ?"]
    times_i = np.array([(0, -1, a), (1, 0, b), (0, 0, c)])  # its columns are i 1, i i and i j
    assert rows["i (i j)"] == pytest.approx(times_i @ times_i @ (0, 0, 1)) and rows["i (i j)"][2] >= 0


def test_the_table_of_units_is_hamiltons():
    rows = table(shown(hamilton.units_table))
    assert rows == {"i": ["-1", "k", "-j"], "j": ["-k", "-1", "i"], "k": ["j", "-i", "-1"]}


@pytest.mark.parametrize("b", [Quat(7.0, 8.0, 9.0, 6.0), Quat(-1.0, 0.0, 2.5, 0.0)])
def test_the_gathered_terms_add_up_to_the_product(b):
    first, second = (as_matrix((3, 4, 5, 2)) @ as_matrix(b))[0]
    for unit, expected in zip("1ijk", (first.real, first.imag, second.real, second.imag), strict=True):
        _, terms, total = plain(shown(hamilton.sixteen_terms, values={"Gather": unit, "b: x y z w": b}).formula).split(
            "="
        )
        assert sum(map(float, terms.replace("- ", "-").replace("+", "").split())) == float(total) == expected


def test_two_arrows_multiply_to_their_cross_less_their_dot():
    u, v = PAIRS[0]
    assert bars(shown(hamilton.two_arrows, values={"v1": u, "v2": v})) == pytest.approx(
        [*np.cross(u, v), -np.dot(u, v)]
    )


def test_the_aircraft_turns_by_twice_the_complex_angle():
    show = shown(hamilton.every_axis, values={"q": (math.cos(2), math.sin(2), 0), "u": DIRECTIONS[0]})
    assert drawn(show.scenes[1])[0] == pytest.approx(Rotation.from_rotvec(DIRECTIONS[0] * 4).as_matrix(), abs=1e-6)


@pytest.mark.parametrize(("a", "b"), PAIRS)
def test_mirrors_are_householders_and_two_make_the_quaternion_shown(a, b):
    assert reflections.mirror_matrix(a) == pytest.approx(householder(a))
    q = bars(shown(reflections.hinge, values={"a": a, "b": b}))
    assert q == pytest.approx([*np.cross(a, b), np.dot(a, b)])
    assert Rotation.from_quat(q).as_matrix() == pytest.approx(householder(b) @ householder(a))


@pytest.mark.parametrize("fraction", [0, 0.3, 0.6, 1])
def test_the_turn_is_twice_the_mirrors_angle_wherever_they_and_the_point_are(fraction):
    assert table(shown(reflections.twice, fraction))["Rotation θ"] == ["90.0°"]
    assert table(shown(reflections.together, fraction))["Rotation θ"] == ["90°"]
    assert table(shown(reflections.shares, fraction))["Rotation θ"] == ["130°"]


def test_half_a_turn_of_one_mirror_negates_q():
    rows = table(shown(reflections.other_face))
    assert rows["Before"] == pytest.approx(Rotation.from_euler("z", 90, degrees=True).as_quat())
    assert rows["Now"] == pytest.approx(np.negative(rows["Before"]))


def test_a_shared_mirror_drops_out():
    a, b, c = DIRECTIONS[:3]
    show = shown(reflections.shared_mirror, values={"a": a, "b": b, "c": c})
    assert drawn(show.scenes[1])[0] == pytest.approx(householder(c) @ householder(a), abs=1e-6)


@pytest.mark.parametrize("goal", [*DIRECTIONS[:3], (0, 0, 1), (0, 0, -1)])
def test_the_half_way_mirror_aims_the_nose_by_the_shortest_turn(goal):
    turn = Rotation.from_quat(bars(shown(reflections.aim, values={"b": goal})))
    assert turn.apply((0, 0, 1)) == pytest.approx(goal) and turn.magnitude() == pytest.approx(math.acos(goal[2]))


def test_compounding_tends_to_the_matrix_exponential():
    assert as_matrix(exp_log.compounded(DIRECTIONS[0] * 2, 4000)[-1]) == pytest.approx(
        expm(as_matrix((*DIRECTIONS[0] * 2, 0))), abs=1e-3
    )
    assert shown(exp_log.growing_sideways).cards[-1].text == f"Length {abs((1 + math.pi * 1j / 100) ** 100):.2f}"


def test_logs_add_only_about_one_axis():
    a, b, summed = Rotation.from_rotvec([(90, 0, 0), (0, 90, 0), (90, 90, 0)], degrees=True)
    misses = (math.degrees((summed.inv() * product).magnitude()) for product in (a * b, b * a))
    assert shown(exp_log.adding, 0).scenes[1].note == "{:.0f}° from a b, {:.0f}° from b a".format(*misses)
    assert shown(exp_log.adding, 1).scenes[1].note == "0° from a b, 0° from b a"


@pytest.mark.parametrize("index", range(0, 12, 2))
def test_powers_and_the_slerp_made_of_them_are_scipys(index):
    a, b = (Quat(*TURNS[each].as_quat(canonical=True)) for each in (index, index + 1))
    for t in (-1, 0.5, 2):
        assert Rotation.from_quat(exp_log.power(a, t)).approx_equal(TURNS[index] ** t)
    for end in (b, -b):
        found = Rotation.from_quat(exp_log.slerp_by_powers(a, end, 0.3))
        assert found.approx_equal(Slerp([0, 1], TURNS[index : index + 2])(0.3))


def test_lerped_logs_stray_far_enough_to_see():
    ends = Rotation.from_quat([exp_log.START, exp_log.GOAL])
    miss = math.degrees((Slerp([0, 1], ends)(0.5).inv() * Rotation.from_rotvec(ends.as_rotvec().mean(0))).magnitude())
    notes = [scene.note.split("°")[0] for scene in shown(exp_log.slerp_derived, 0.5).scenes]
    assert notes == ["0", f"{miss:.0f}"] and miss > 15


def test_the_two_shares_reach_the_point_on_the_arc():
    rows = table(shown(exp_log.two_sines, values={"t": 0.3, "b": (math.cos(1.2), math.sin(1.2), 0)}))
    assert rows["Weight of a"][0] + rows["Weight of b"][0] * cmath.exp(1.2j) == pytest.approx(cmath.exp(0.36j))


@pytest.mark.parametrize(("u", "v"), PAIRS[:3])
def test_rodrigues_arrows_add_up_to_scipys_rotation(u, v):
    assert np.sum(exp_log.rodrigues(u, 2.2, v), axis=0) == pytest.approx(Rotation.from_rotvec(u * 2.2).apply(v))
    values, turn = {"v": v, "Angle θ": 200}, Rotation.from_euler("y", 200, degrees=True)
    rows = table(shown(exp_log.three_arrows, values=values))
    assert rows["Sum"] == pytest.approx(turn.apply(v)) and rows["q v q⁻¹"] == pytest.approx(turn.apply(v))
    for column in np.transpose(list(table(shown(exp_log.split, values=values)).values())):
        assert column == pytest.approx(turn.apply(v.flat()))


@pytest.mark.parametrize(("name", "index"), STEPS)
def test_points_can_be_dragged_together_to_the_origin_and_far_away(name, index):
    course = Course(all_lessons(), name, index)
    scenes = course.advance(course.step.seconds).scenes
    points = [handle.name for scene in scenes for handle in scene.handles if handle.orientation is None]
    for place in (Vec3(0, 0, 0), Vec3(0, 0, -1), Vec3(0, 1, 0), Vec3(-90, 40, 7)):
        for sign in (1, -1):
            course.values.update({point: place * sign**order for order, point in enumerate(points)})
            for scene in course.advance(0).scenes:
                assert all(np.isfinite(body.matrix).all() for body in scene.bodies)
                assert all(handle.at.length() < 1.6 for handle in scene.handles)
