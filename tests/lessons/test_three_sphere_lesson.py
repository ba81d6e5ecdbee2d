"""What the lesson on the 3-sphere tells the class, checked against scipy and algebra."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.lessons import all_lessons, three_sphere
from game.lessons.kit import models
from game.lessons.kit.course import Course
from game.lessons.kit.stereographic import project, unproject


def shown(describe, time=0.0, **values):
    index = max(index for index, step in enumerate(three_sphere.lesson.steps) if step.describe is describe)
    course = Course(all_lessons(), "three-sphere", index)
    course.values.update(values)
    return course.advance(time)


def labelled(scene, text):
    return np.array(next(label.at for label in scene.labels if label.text == text))


def test_a_turn_lands_along_its_axis_at_the_tangent_of_a_quarter_of_its_angle():
    turns = Rotation.random(40, random_state=2)
    quats = turns.as_quat(canonical=True)
    assert project(quats) == pytest.approx(turns.as_mrp())
    assert unproject(turns.as_mrp()) == pytest.approx(quats)


def test_dragging_round_the_circle_sets_the_angle_and_a_whole_turn_has_no_place():
    slider, table = shown(three_sphere.circle, q=(3**0.5, -1, 0)).cards
    assert (slider.value, table.rows[0][2]) == pytest.approx((240, 3**0.5))
    assert shown(three_sphere.circle, 8).cards[1].rows[0][2] == "infinity"


@pytest.mark.parametrize("place", [(0.3, 0, 0.4), (-2, 0, 1)])
def test_the_ray_from_minus_one_goes_through_q_and_its_place(place):
    (scene,) = shown(three_sphere.sphere, place=place).scenes
    q, pole = labelled(scene, "q"), np.array([0, -1, 0])
    assert np.linalg.norm(q) == pytest.approx(1)
    assert np.cross(q - pole, place - pole) == pytest.approx([0, 0, 0])


def test_minus_q_is_opposite_at_the_reciprocal_distance():
    scene, model = shown(three_sphere.space, q=(0.3, 0.4, 0)).scenes
    assert labelled(scene, "−q") == pytest.approx([-1.2, -1.6, 0])
    assert model.note == f"Rotated by {math.degrees(Rotation.from_mrp((0.3, 0.4, 0)).magnitude()):.0f}°"


def test_the_two_sides_slide_alike_and_turn_opposite_ways():
    height = math.tan(math.radians(120 / 4))
    left, right = shown(three_sphere.from_the_right, q=(0.2, height, 0)).scenes
    for scene, name, degrees in ((left, "q k", 60), (right, "k q", -60)):
        assert labelled(scene, "q") == pytest.approx([0, height, 0])
        assert labelled(scene, name) == pytest.approx(Rotation.from_euler("y", degrees, degrees=True).apply((0, 0, 1)))


def test_the_sandwich_cancels_the_slide_and_turns_the_aircraft_rigidly():
    show = shown(three_sphere.both_sides, 8)
    assert [row[1:] for row in show.cards[-1].rows] == [["60°", "60°"], ["−60°", "60°"], ["0°", "120°"]]
    start = models.aircraft().positions * 0.62
    (drawn,) = (body.shape.positions for body in show.scenes[1].bodies if len(body.shape.positions) == len(start))
    assert drawn == pytest.approx(Rotation.from_euler("y", 120, degrees=True).apply(start))


def test_one_stays_only_when_b_undoes_a():
    assert shown(three_sphere.any_pair, a=(1, 0, 0), b=(0, 1, 0)).scenes[0].note == "1 has moved by 90°"  # i j = k
    assert "1 stays" in shown(three_sphere.any_pair, a=(0.2, 2, 1), b=(-0.2, -2, -1)).scenes[0].note


@pytest.mark.parametrize("place", [(0, 0, 0), (0, -1, 0), (0, 1, 0), (1, 0, 0), (0, 1e4, 1e4)])
def test_every_point_can_be_dragged_to_the_centre_the_skin_and_far_away(place):
    for step in three_sphere.lesson.steps:
        for scene in shown(step.describe, **dict.fromkeys(("q", "place", "a", "b"), place)).scenes:
            assert all(np.isfinite(body.matrix).all() for body in scene.bodies)
            assert all(np.isfinite(lines.segments).all() for lines in scene.lines)
