"""What the picture shows: the character at rest, no near walls, slides and boards."""

import math

import numpy as np
import pytest
from playing import distances, hold, level, on_screen, play, tap, view_pitch, view_yaw

from benchmarks.about_face import SCRIPT, SECONDS, is_visible_at_rest
from benchmarks.camera import row_of
from benchmarks.shapes import box, column, extrude, wall
from game.formats.assets import asset_path
from game.formats.events import Look
from game.lessons.xray.comparison import Comparison
from game.maths.directions import pitch_quat, yaw_quat
from game.measures.audit import Row
from game.measures.geometry import crossed
from game.measures.picture import Picture
from game.measures.solids import Solids
from game.vec3 import Vec3
from game.world.level import load_level
from game.world.spawn import Place


def picture_from(where, position, yaw=math.pi, pitch=0.0):
    """Of a character at the origin. With the default yaw, the camera looks along +Z."""
    row = Row((0, 0, 0), position, yaw_quat(yaw) * pitch_quat(pitch), math.radians(60), 0.1, "follow")
    return Picture(Solids(where), row)


def last_picture(where, run):
    return Picture(Solids(where), row_of(run.session), [solid.pose for solid in run.session.scene.solids])


def test_a_wall_beside_the_camera_counts_for_the_rays_that_reach_it():
    # A ray through (x, y, 1) meets a wall 0.3 m to the side after 0.3 √(x² + y² + 1) / x metres.
    half_height = np.tan(np.pi / 6)
    x, y = np.meshgrid((np.arange(16) - 7.5) / 4.5 * half_height, (np.arange(9) - 4) / 4.5 * half_height)
    expected = np.mean((x > 0) & (0.3 * np.sqrt(x**2 + y**2 + 1) < 1.5 * x))
    beside = level(box((0.3, 0, -9), (1, 9, 9)))
    assert picture_from(beside, (0, 4, -4)).wall_share() == pytest.approx(expected)
    assert picture_from(beside, (0, 4, -4), pitch=-0.3).spoilers().wall


def test_the_floor_is_not_a_wall_but_a_roof_is():
    assert picture_from(level(), (0, 0.3, -4), pitch=-0.3).wall_share() == 0
    assert picture_from(level(box((-9, 2, -9), (9, 3, 9))), (0, 1.9, -4), pitch=0.3).wall_share() > 0.5


@pytest.mark.parametrize(
    ("obstacles", "position", "yaw", "expected"),
    [
        ([], (0, 2, -4), math.pi, []),
        ([box((-1, 0, -0.6), (1, 1, -0.4))], (0, 2, -4), math.pi, ["hidden"]),
        ([], (0, 1.4, -0.6), math.pi, ["inside"]),
        ([], (0, 2, -4), 0.0, ["off_screen"]),
    ],
)
def test_each_way_to_be_spoiled_is_told_apart(obstacles, position, yaw, expected):
    picture = picture_from(level(*obstacles), position, yaw)
    assert [name for name, is_so in picture.spoilers()._asdict().items() if is_so] == expected
    assert picture.shows_from_the_knees_up() == (expected == [])


OBSTACLES = {
    "wall": [wall((-9, 3), (9, 3))],
    "altar": [box((-1, 0, 3), (1, 1.25, 4))],
    "block": [box((-0.8, 0, 3), (0.8, 1.6, 4.6))],
    "barred gate": [column(x / 4, 3, 0.06) for x in range(-10, 11)],
    "rail": [box((-4, 1.5, 3), (4, 1.6, 3.1))],
    "corner": [wall((-9, 3), (9, 3)), wall((0.5, -9), (0.5, 3))],
}


@pytest.mark.parametrize("scheme", ["classic", "modern"])
@pytest.mark.parametrize("name", OBSTACLES)
def test_after_an_about_face_beside_something_the_character_shows(name, scheme):
    where = level(*OBSTACLES[name])
    assert is_visible_at_rest(where, Solids(where), Place(Vec3(0.0, 0.0, 0.0), 0.0), scheme)


@pytest.mark.parametrize(("file", "start"), [("temple.glb", (0, 0.8, 27.5)), ("crypt.glb", (1.4, 17.6, 43.2))])
def test_the_character_shows_beside_the_altar_and_the_die(file, start):
    where = load_level(asset_path(file))
    assert last_picture(where, play(where, SCRIPT, SECONDS, start=start)).shows_from_the_knees_up()


def test_running_along_a_wall_keeps_it_out_of_the_picture():
    where = level(wall((0.4, -30), (0.4, 30), height=6))
    with_dodge, without = (play(where, hold("forward"), 2, camera={"dodge": dodge}) for dodge in (True, False))
    assert last_picture(where, with_dodge).wall_share() < 0.2
    assert last_picture(where, without).wall_share() > 1 / 3


def test_a_view_pushed_into_a_wall_stays_until_the_character_moves():
    where = level(wall((0.4, -30), (0.4, 30), height=6))
    events = [(0.2 + tick / 60, Look(3, 0)) for tick in range(30)] + hold("forward", 3)
    run = play(where, events, 5, camera={"recentre_delay": 99})
    assert view_yaw(run)[180] == pytest.approx(view_yaw(run)[0] - 90, abs=1)
    assert last_picture(where, run).shows_from_the_knees_up()


def test_a_slide_shows_before_and_during_the_ride():
    slope = extrude([(-3, 12, 5), (-3, 0, 15), (-3, 0, -9), (-3, 12, -9)], (6, 0, 0))  # 50°, from z = 5
    run = play(level(slope), hold("forward", 0, 1.3) + tap("walk", 9), 3, start=(0, 12, 0))
    is_sliding = np.array(run.states) == "slide"
    assert is_sliding.sum() > 30
    assert np.abs(on_screen(run)[is_sliding]).max() < 0.4

    assert view_pitch(run)[np.argmax(run.feet[:, 2] > 4.5)] < -35
    frame = np.flatnonzero(is_sliding)[20]
    further_down = run.feet[frame] + (0, -2.3, 2)
    assert not crossed(slope, run.eye[frame], further_down).any()


def test_a_die_room_is_seen_from_above():
    run = play(load_level(asset_path("crypt.glb")), [], 2, start=(0, 17.6, 43))
    assert view_pitch(run)[-1] < -35
    assert run.eye[-1, 1] - run.feet[-1, 1] > 4.5


def share_of_the_picture_beyond(run, wall_z):
    """The fraction of a 16:9 picture's width whose level rays end on the wall at this z, however far away."""
    half_width = np.tan(np.radians(run.fov[-1]) / 2) * 16 / 9
    across = np.linspace(-half_width, half_width, 101)
    directions = run.turned[-1].apply(np.column_stack([across, np.zeros(101), -np.ones(101)]))
    return np.mean(directions[:, 2] * (wall_z - run.eye[-1, 2]) > 0)


def test_with_its_back_to_a_wall_the_picture_shows_what_the_character_faces():
    where = level(wall((-30, 3), (30, 3), height=9))
    run = play(where, SCRIPT, SECONDS)
    assert share_of_the_picture_beyond(run, 3) < 0.42  # a view along the wall gives 0.5
    assert last_picture(where, run).wall_share() < 0.15
    assert last_picture(where, run).shows_from_the_knees_up()


def test_backing_into_a_barred_gate_sends_the_camera_to_the_side():
    gate = level(*[column(x / 4 + 0.125, -3, 0.04) for x in range(-20, 20)])
    run = play(gate, hold("back"), 4.5)
    assert distances(run)[-60:].min() > 1.5


def test_the_camera_looks_over_a_low_wall_instead_of_entering_the_character():
    parapet = level(box((-9, 0, -0.7), (9, 1.5, -0.31)))
    run = play(parapet, hold("back"), 3.5, start=(0, 0, 3))
    assert run.feet[-1, 2] < 0.1
    assert distances(run)[-60:].min() > 1.5


def test_a_camera_that_looks_up_does_not_count_on_seeing_over_a_parapet():
    parapet = level(box((-30, 0, -2), (30, 1.62, -0.31)))
    run = play(parapet, [(0.1, Look(0, 30)), *hold("back", 0.2)], 3, camera={"recentre_delay": 99})
    assert last_picture(parapet, run).shows_from_the_knees_up()


def test_pushing_forward_in_a_blocked_hang_frees_a_view_that_was_pushed_into_the_wall():
    slot = level(box((-9, 0, 1), (9, 2.5, 3)), box((-9, 3, 0.9), (9, 4, 3)))
    events = [*hold("forward", 0, 1.5), *tap("jump", 0.4), (2, Look(170, 0)), *hold("forward", 3.5)]
    run = play(slot, events, 6)
    assert set(run.states[90:]) == {"hang"}
    assert distances(run)[200] < 0.8
    assert distances(run)[-1] > 1.8


def test_a_quick_look_up_brings_the_camera_in_without_a_lurch():
    run = play(level(), [(0.5 + tick / 60, Look(0, 2.5)) for tick in range(24)], 2)
    assert np.abs(np.diff(distances(run))).max() * 60 < 9
    assert distances(run)[-1] < 1.5


def test_the_xrays_remaining_angle_falls_to_zero_with_lead_room():
    session = play(level(wall((-30, 3), (30, 3), height=9)), SCRIPT, SECONDS, xray={"view": "outside"}).session
    comparison = Comparison(session.settings)
    comparison.record(session.cameras, session.world_time)
    assert abs(session.cameras.followers.normal.goal.lead_room) > 0.3
    assert comparison.correct[-1].remaining_degrees < 1
