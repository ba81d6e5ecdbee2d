"""Gates that hold, falls that end well, and cameras with a clear view."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from playing import hold, play, tap
from scipy.interpolate import CubicSpline
from temple_fixtures import temple

from game.collision.scene import Scene
from game.maths.directions import look_rotation
from game.moves.move import Intent
from game.rig.view import View
from game.vec3 import UP, Vec3
from game.world.spawn import Place
from game.world.world import STEPS_PER_SECOND, World

CHARGE = hold("forward") + [event for second in range(1, 6) for event in tap("jump", second)]


def run(world, seconds, ahead=0.0):
    for _ in range(round(seconds * STEPS_PER_SECOND)):
        world.step(Intent(ahead))
    return world.character.pose.position


def has_room(scene, point, radius):
    return all(scene.sweep(point, point + Vec3(*way) * radius) is None for way in np.vstack([np.eye(3), -np.eye(3)]))


def test_the_great_gate_stops_whoever_lacks_the_relics():
    charged = play(temple(), CHARGE, 6, fps=20, start=(0, 0, 12))
    assert 20.5 < charged.feet[:, 2].max() < 21.3
    assert charged.session.world.quest.finished_at is None


@pytest.mark.parametrize(("relics", "passes"), [("ij", False), ("ijk", True)])
def test_the_great_gate_needs_all_three(relics, passes):
    world = World(temple(), Place(Vec3(0.0, 0.0, 12.0), 0.0))
    world.quest.achieved |= set(relics)
    run(world, 7, ahead=1.0)
    assert (world.quest.finished_at is not None) == passes


def test_the_grille_keeps_k_until_the_gongs_are_rung():
    charged = play(temple(), CHARGE, 6, fps=20, start=(7, 0, -21.5), yaw=90)
    assert 10.5 < charged.feet[:, 0].max() < 11.3
    assert not charged.session.world.quest.achieved


def test_the_revolving_door_sweeps_an_idler_from_one_side_to_the_other():
    swept = play(temple(), [], 5, fps=10, start=(31.4, 0, 4.6))
    assert swept.feet[-1, 0] > 33.5


def test_the_revolving_door_is_too_high_to_jump_on_to():
    charged = play(temple(), CHARGE, 4, fps=20, start=(31.2, 0, 4), yaw=135)
    assert 0.9 < charged.feet[:, 1].max() < 1.0


def test_the_shimmy_cannot_be_skipped_by_pulling_up():
    climbed = play(temple(), hold("forward") + tap("jump", 0.2), 3, fps=20, start=(-39.5, 3.4, 9.2), yaw=180)
    assert climbed.states[-1] == "hang"


@pytest.mark.parametrize("x_and_z", [(22, 4), (29, 13), (5, -15), (-20, 18), (-55, -55), (58, 40)])
def test_a_fall_into_the_lake_ends_at_the_checkpoint(x_and_z):
    world = World(temple(), Place(Vec3(x_and_z[0], 1.0, x_and_z[1]), 0.0))
    assert math.dist(run(world, 1.0), temple().spawn.position) < 0.01


def test_checkpoints_are_on_firm_ground():
    for marker in temple().all("checkpoint"):
        assert math.dist(run(World(temple(), marker.place), 0.2), marker.position) < 0.01, marker.name


@pytest.mark.parametrize("achieved", [{"armillary", "i"}, {"armillary", "i", "j"}])
def test_after_a_fall_in_the_hall_the_guide_leads_back_up(achieved):
    world = World(temple(), Place(Vec3(-28.3, 5.7, 11.4), -math.pi / 2))
    world.quest.achieved |= achieved
    run(world, 0.1)
    assert world.quest.guide.goal.position.y > 7
    assert run(world, 1.5, ahead=1.0).y < 0.5
    assert "vault" in world.quest.guide.goal.text("hint")


def test_there_is_one_zone_of_each_shot():
    assert sorted(zone.text("shot") for zone in temple().all("zone")) == ["fixed", "tracking"]


@pytest.mark.parametrize("shot", ["fixed", "tracking"])
def test_a_zone_sees_the_whole_explorer_wherever_it_is_in_the_box(shot):
    zone = next(each for each in temple().all("zone") if each.text("shot") == shot)
    scene, eye = Scene(temple().mesh), zone.point("eye")
    assert has_room(scene, eye, 0.3)
    for signs in product((-1, 0, 1), (-1, 0), (-1, 0, 1)):
        inside = zone.pose.apply(Vec3(*np.multiply(signs, zone.size).tolist()))
        feet = scene.reach(inside + UP * 0.5, inside) + UP * 0.05  # a box may reach under the floor
        for point in (feet, feet + UP * 0.9, feet + UP * 1.75):
            assert scene.sweep(eye, point) is None, point
            if shot == "fixed":
                lens = math.radians(zone.number("fov_y_degrees", 0))
                x, y, ahead = View(eye, look_rotation(zone.point("target") - eye), lens).project(point, 4 / 3)
                assert ahead > 0 and max(abs(x), abs(y)) < 1, point


def test_every_relic_and_gate_is_in_plain_view_of_its_eye():
    scene = Scene(temple().mesh)
    sights = [
        (relic, relic.position - UP * drop) for relic in temple().all("relic") for drop in (0, relic.number("drop", 0))
    ]
    sights += [(gate, gate.position + UP * height) for gate in temple().all("gate") for height in (0.3, 1.5, 2.5)]
    assert len(sights) == 12
    for marker, point in sights:
        assert has_room(scene, marker.point("eye"), 0.4), marker.name
        assert scene.sweep(marker.point("eye"), point, 0.1) is None, marker.name


def test_the_turret_sees_three_gongs_at_very_different_distances():
    scene, (turret,), targets = Scene(temple().mesh), temple().all("turret"), temple().all("target")
    assert all(scene.sweep(turret.position, each.position, 0.2) is None for each in targets)
    near, middle, far = sorted(math.dist(turret.position, each.position) for each in targets)
    assert far > 1.5 * middle > 2.25 * near


def test_the_fly_through_stays_in_open_air_and_ends_behind_the_spawn():
    keys = temple().model.extras["flythrough"]
    times, eyes = [key["time"] for key in keys], np.array([key["eye"] for key in keys], dtype=float)
    assert (times[0], times[-1]) == (0, 25)
    scene, smooth = Scene(temple().mesh), CubicSpline(times, eyes, bc_type="clamped")(np.linspace(0, 25, 150))
    for path in (eyes, smooth):  # whichever way the keys are joined
        for start, end in pairwise(Vec3(*point) for point in path.tolist()):
            assert scene.sweep(start, end, 0.7) is None, start
    x, y, z = eyes[-1] - temple().spawn.position
    assert abs(x) < 0.1 and 1.5 < y < 3.5 and -5 < z < -3
