"""Each rule mends the fault that its step names."""

import math

import pytest

from game.camera import FollowCamera
from game.lessons import all_lessons
from game.lessons.kit.course import Course
from game.lessons.kit.takes import FPS, GROUND, SWITCHES, film
from game.lessons.kit.trials import (
    ALL_STAGES,
    TRIALS,
    biggest_jump,
    gap_to_the_wall,
    seconds_hidden,
    seconds_off_screen,
    sees_the_landing,
)
from game.lessons.xray.activity import SWITCH_OF, Activity
from game.rig.view import CLEARANCE

STEPS = all_lessons()["camera-rig"].steps


def test_it_ends_the_course():
    assert list(all_lessons())[-1] == "camera-rig"


def test_every_rule_has_a_step_with_its_sentence():
    assert {*SWITCH_OF.values(), "feelers"} == set(SWITCHES)
    for name in SWITCH_OF:
        assert sum(step.caption.startswith(f"{{blue:{name}}}: ") for step in STEPS) == 1


def test_a_fixed_arm_goes_through_the_wall_and_a_spring_arm_does_not():
    fixed, spring = TRIALS["spring arm"].takes()
    assert fixed[-1].view.position.z < TRIALS["spring arm"].moment.blocks[0].z[0]
    assert fixed[-1].is_hidden and seconds_hidden(spring) == 0


def test_a_ray_leaves_the_near_plane_in_the_wall_and_the_ball_does_not():
    ray, ball = TRIALS["collider"].takes()
    view, wall = ray[-1].view, TRIALS["collider"].moment.blocks[0]
    near = view.near(16 / 9)
    left_edge = view.position + view.orientation.rotate((-near * math.tan(view.fov_y / 2) * 16 / 9, 0, -near))
    assert wall.distance_to(left_edge) == 0 < gap_to_the_wall(ray[-1])
    assert min(map(gap_to_the_wall, ball)) >= 100 * CLEARANCE


def test_whiskers_spread_a_jump_of_about_two_metres():
    without, with_it = map(biggest_jump, TRIALS["whiskers"].takes())
    assert 1.5 < without < 2.5 and with_it < without / 4


def test_damping_ends_the_leaps_between_piers():
    without, with_it = map(biggest_jump, TRIALS["damping"].takes())
    assert with_it < 0.2 and without > 2


def test_the_deoccluder_frees_an_eye_that_is_stuck_behind_a_wall():
    without, with_it = TRIALS["deoccluder"].takes()
    assert without[-1].is_hidden and not with_it[-1].is_hidden and seconds_hidden(with_it) < 0.4


@pytest.mark.parametrize("rule", ["dodge", "sidestep"])
def test_these_keep_the_distance_with_a_nearly_level_view(rule):
    without, with_it = TRIALS[rule].takes()
    assert without[-1].distance < 1.6 and with_it[-1].distance > 3.5
    assert abs(with_it[-1].view.forward.y) < math.sin(math.radians(20))


def test_hips_raise_the_eye_and_leave_the_aim():
    without, with_it = (take[-1].view for take in TRIALS["hips"].takes())
    assert without.position.y < 0.5 < 0.8 < with_it.position.y
    assert with_it.forward == pytest.approx(without.forward)


def test_the_overlook_shows_the_landing():
    assert [sees_the_landing(take[-1]) for take in TRIALS["overlook"].takes()] == [False, True]


def test_the_composer_keeps_her_on_screen():
    without, with_it = map(seconds_off_screen, TRIALS["composer"].takes())
    assert with_it < 0.05 and without > 0.25


def test_the_failsafe_cuts_past_a_shut_gate():
    without, with_it = TRIALS["failsafe"].takes()
    assert without[-1].is_hidden and not with_it[-1].is_hidden and seconds_hidden(with_it) < 0.5


@pytest.mark.parametrize("rule", TRIALS)
def test_the_whole_rig_is_never_clipped_and_ends_with_her_in_sight(rule):
    moment = TRIALS[rule].moment
    take = film(moment, ALL_STAGES)
    assert len(take) == round(moment.seconds * FPS) + 1 and not take[-1].is_hidden
    assert min(block.distance_to(f.view.position) for f in take for block in (GROUND, *moment.blocks)) >= CLEARANCE


def test_scrubbing_films_nothing_again():
    course = Course(all_lessons(), "camera-rig", len(STEPS) - 1)
    course.run_to(0.0)
    misses = film.cache_info().misses
    for time in (4.5, 1.0, 3.0):
        course.run_to(time)
    assert film.cache_info().misses == misses


@pytest.mark.parametrize("rule", [name for name in SWITCH_OF if name != "Collider"])
def test_the_xray_lights_each_rule_in_its_moment(rule):
    activity, lit = Activity(), []

    class Watched(FollowCamera):
        def update(self, pose, dt):
            view = super().update(pose, dt)
            activity.record(self, self.controller, len(lit) / FPS)
            lit.append(activity.glow(rule))
            return view

    trial = TRIALS[rule.lower()]
    film(trial.moment, trial.with_it, Watched)
    assert lit[0] == 0 and lit.count(1.0) >= 0.4 * FPS
