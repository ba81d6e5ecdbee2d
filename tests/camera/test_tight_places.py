"""Where cameras are hard: walls behind, passages, stairs, drops and machines."""

import math

import numpy as np
import pytest
from playing import distances, hold, level, node, on_screen, play, tap, view_pitch, view_yaw, wrapped

from benchmarks.shapes import box, column, extrude, stairs, wall
from game.camera import CameraSettings, FollowCamera, Pose, Scene, TriangleMesh, Vec3
from game.collision import sight_lines
from game.formats.events import Look, Turn
from game.measures.geometry import crossed

OPEN = level()
BACKED = level(wall((-9, -3), (9, -3), height=9))
BEND = [
    wall((-0.75, -9), (-0.75, 6.75), 2.2),
    wall((-0.75, 6.75), (20, 6.75), 2.2),
    wall((0.75, -9), (0.75, 5.25), 2.2),
    wall((0.75, 5.25), (20, 5.25), 2.2),
    box((-1, 2.2, -9), (20, 2.5, 7)),
]
MODERN = {"scheme": "modern"}


def sweep(right, up, start, seconds=1.0):
    ticks = round(60 * seconds)
    return [(start + tick / 60, Look(right / ticks, up / ticks)) for tick in range(ticks)]


def speeds(run):
    return np.degrees((run.turned[1:] * run.turned[:-1].inv()).magnitude()) / np.diff(run.time)


def from_her_axis(run):
    return np.linalg.norm((run.eye - run.feet)[:, ::2], axis=1)


def is_in_frame(run, point):
    x, y, z = run.turned.inv().apply(point - run.eye).T
    half = -z * np.tan(np.radians(run.fov) / 2)
    return (np.abs(y) < half) & (np.abs(x) < half * 16 / 9)


@pytest.mark.parametrize("yaw", [-20, -3, 0, 11])
@pytest.mark.parametrize("roof", [1.77, 2.2, 30])
def test_backing_into_a_wall_it_goes_round_one_way_and_stays_level(yaw, roof):
    run = play(
        level(wall((-30, -3), (30, -3), height=9), box((-30, roof, -3), (30, 31, 5))), hold("back", 0, 3), 5, yaw=yaw
    )
    turn = view_yaw(run) - yaw
    assert np.abs(np.diff(turn)).sum() == pytest.approx(abs(turn[-1]), abs=6)
    assert 55 < abs(turn[-1]) < 115
    assert view_pitch(run).min() > -16
    assert from_her_axis(run).min() > 0.8 and distances(run)[-1] > 1.8
    assert (np.abs(on_screen(run)) < [1.2, 1]).all()  # a 4:3 picture reaches 1.33 to each side
    assert speeds(run).max() < 160 and speeds(run)[-1] < 1


@pytest.mark.parametrize(("right", "up"), [(0, 40), (0, -40), (40, 0), (-40, 0), (150, 20), (-150, 20)])
@pytest.mark.parametrize("where", [BACKED, level(*BEND, wall((-1, -3), (1, -3)))], ids=["wall", "dead end"])
def test_beside_walls_the_mouse_gives_what_is_asked_and_it_stays(where, right, up):
    run = play(where, hold("back", 0, 2.2) + sweep(right, up, 4.5), 9)
    given = np.column_stack([-view_yaw(run), view_pitch(run)])
    assert given[[330, -1]] - given[269] == pytest.approx(np.array([(right, up)] * 2), abs=1)


@pytest.mark.parametrize("start", [hold("forward", 5), hold("turn_left", 5, 5.02), tap("recentre", 5)])
def test_the_players_view_stays_until_she_moves_or_turns(start):
    run = play(OPEN, hold("forward", 0, 0.5) + sweep(120, -20, 0, 0.5) + start, 8)
    assert wrapped(view_yaw(run)[30:300] + 120) == pytest.approx(0, abs=1e-6)
    assert view_yaw(run)[-1] == pytest.approx(run.yaw[-1], abs=0.1)


@pytest.mark.parametrize("up", [30, 50, 65, 80, 120])
def test_looking_up_the_eye_stays_at_her_hips_and_sees_past_her(up):
    run = play(OPEN, sweep(0, up, 0), 3)
    assert view_pitch(run)[-1] == pytest.approx(min(85, up - 12), abs=0.5)
    assert view_yaw(run) == pytest.approx(0, abs=1e-6)
    assert run.eye[:, 1].min() > 0.8
    assert is_in_frame(run, run.feet + np.array([0, 1.62, 0])).all()
    assert up < 50 or abs(run.eye[-1, 0]) > 0.4


@pytest.mark.parametrize("where", [OPEN, level(*BEND)], ids=["open", "passage"])
def test_an_about_face_builds_up_and_keeps_her_on_screen(where):
    run = play(where, tap("about_face", 0.5), 4, start=(0, 0, -2))
    assert speeds(run)[30:33].max() < 20 and np.diff(speeds(run)).max() < 60
    assert is_in_frame(run, run.feet + np.array([0, 1.45, 0])).all()
    assert abs(wrapped(view_yaw(run)[-1] - 180)) < 3 and distances(run)[-1] > 3


@pytest.mark.parametrize(
    ("events", "controls"),
    [
        (hold("forward") + hold("turn_left", 1.1, 1.66), {}),
        (hold("forward", 0, 1.35) + hold("turn_left", 1.35), MODERN),
    ],
    ids=["classic", "modern"],
)
def test_it_follows_her_round_the_bend_of_a_passage(events, controls):
    run = play(level(*BEND), events, 4, controls=controls)
    assert run.feet[-1, 0] > 9
    assert view_yaw(run)[-1] == pytest.approx(90, abs=12)
    assert from_her_axis(run).min() > 0.8
    assert crossed(np.concatenate(BEND), run.eye, run.feet + np.array([0, 1.3, 0])).sum() < 12


def test_under_modern_controls_forward_is_where_the_sidestepped_view_looks():
    run = play(BACKED, hold("forward", 1), 1.5, start=(0, 0, -2.6), controls=MODERN)
    assert abs(view_yaw(run)[59]) > 60
    assert run.yaw[75] == pytest.approx(view_yaw(run)[75], abs=5)


def test_running_at_the_camera_in_a_passage_she_keeps_going_while_it_gets_behind_her():
    run = play(level(*BEND), hold("back"), 2.6, start=(0, 0, 4), controls=MODERN)
    assert run.feet[-1, 2] < -6.5
    assert abs(wrapped(view_yaw(run)[-1] - 180)) < 10


@pytest.mark.parametrize("embree", [True, False])
def test_modern_controls_take_one_path_at_any_frame_rate_with_either_kind_of_rays(embree, monkeypatch):
    events = hold("forward", 0, 1.4) + hold("turn_left", 1.3, 2.2) + hold("back", 2.2, 3) + hold("turn_right", 3)
    usual = play(level(*BEND), events, 4, 60, controls=MODERN)
    if not embree:
        monkeypatch.setattr(sight_lines, "rtcore_scene", None)
    slow, fast = (play(level(*BEND), events, 4, fps, controls=MODERN) for fps in (30, 120))
    assert slow.feet == pytest.approx(usual.feet[::2], abs=1e-9)
    assert slow.feet == pytest.approx(fast.feet[::4], abs=1e-9)
    assert np.median(np.abs(view_yaw(slow) - view_yaw(fast)[::4])) < 2


def test_down_a_spiral_stair_it_stays_behind_her_and_shows_her_feet():
    def at(step, radius):
        return radius * math.sin(step * math.pi / 8), 10 - step / 4, radius * math.cos(step * math.pi / 8)

    def tread(step):
        corners = [at(step + half, radius) for half, radius in ((-0.5, 0.1), (-0.5, 3), (0.5, 3), (0.5, 0.1))]
        return extrude([(x, 10 - step / 4, z) for x, _, z in corners], (0, -0.3, 0))

    shell = [wall(at(side, 3)[::2], at(side + 1, 3)[::2], height=14) for side in range(16)]
    tower = level(*map(tread, range(-3, 40)), *shell, column(0, 0, 0.9, height=14))
    run = play(tower, hold("forward") + hold("turn_left"), 4.5, start=at(0, 1.6), yaw=90)
    assert run.feet[-1, 1] < 4
    assert is_in_frame(run, run.feet)[60:].mean() > 0.9
    assert np.abs(wrapped(view_yaw(run) - run.yaw)).max() < 80


@pytest.mark.parametrize("height", [3, 8])
def test_it_looks_down_a_drop_and_keeps_her_feet_and_the_landing_in_a_fall(height):
    cliff = level(box((-9, 0, -20), (9, height, 2)))
    run = play(cliff, hold("walk", 0, 3) + hold("forward", 0, 3.4), 5, start=(0, height, 0))
    assert view_pitch(run)[0] == pytest.approx(-12) and view_pitch(run)[175] < -35
    falling = np.array(run.states) == "fall"
    assert falling.sum() > 20
    assert (is_in_frame(run, run.feet) & is_in_frame(run, run.feet[np.flatnonzero(falling)[-1]]))[falling].all()


def test_running_off_an_edge_her_feet_stay_on_screen_and_the_landing_comes_in_time():
    run = play(level(box((-9, 0, -20), (9, 8, 4))), hold("forward"), 3, start=(0, 8, 0))
    landed = np.flatnonzero(np.array(run.states) == "fall")[-1]
    assert is_in_frame(run, run.feet)[:landed].all()
    assert is_in_frame(run, run.feet[landed])[landed - 30 : landed].all()


def test_down_a_stair_it_looks_down_without_nodding():
    run = play(level(stairs(2, 0.18, 0.3, 80)), hold("forward"), 4.5, start=(0, 14.4, 25.9), yaw=180)
    assert view_pitch(run)[-1] < -22
    assert np.ptp(view_pitch(run)[-60:]) < 0.3


@pytest.mark.parametrize("behind", [1.8, 2.6, 4.0])
def test_a_tumbling_stone_behind_her_neither_shoves_the_eye_nor_keeps_the_view_moving(behind):
    stone = node("tumbler", (0.2, 2, -behind), box((-1.25, -0.75, -0.3), (1.25, 0.75, 0.3)))
    run = play(level(nodes=[stone]), [], 8)
    assert from_her_axis(run).min() > 1.5
    assert speeds(run).max() < 30 and np.ptp(run.eye[120:], axis=0).max() < 0.1


def test_a_revolving_door_behind_her_leaves_the_view_steady():
    leaves = box((-2.5, 0, -0.08), (2.5, 1.6, 0.08)), box((-0.08, 0, -2.5), (0.08, 1.6, 2.5))
    run = play(level(nodes=[node("revolving_door", (0.4, 0, -3), *leaves, seconds=4)]), [], 6)
    assert np.ptp(view_yaw(run)) < 1 and speeds(run).max() < 30
    assert distances(run).min() > 3.5


def test_a_flick_of_the_mouse_into_a_wall_is_a_cut_to_a_clear_view():
    run = play(BACKED, [(0.5, Look(180, 0))], 1, start=(0, 0, -1), yaw=180)
    assert np.abs(on_screen(run)).max() < 1


@pytest.mark.parametrize(
    "switch", ["sidestep", "hips", "dodge", "whiskers", "deoccluder", "damping", "composer", "failsafe", "feelers"]
)
def test_with_any_rule_off_the_eye_still_keeps_out_of_walls(switch):
    events = [*hold("forward"), (1.3, Turn(90)), (2.5, Turn(175)), *sweep(200, 40, 3)]
    run = play(level(*BEND), events, 4.5, camera={switch: False})
    x, y, z = run.eye.T
    assert ((np.abs(x) < 0.6) | (np.abs(z - 6) < 0.6) | (np.hypot(x, z - 6) < 1.0)).all() and y.max() < 2.05


@pytest.mark.parametrize("grounded", [True, False])
def test_a_scene_of_walls_alone_is_not_taken_for_a_drop(grounded):
    pose = Pose(Vec3(0, 0, 0), 0.0, velocity=Vec3(0, -1, 0), grounded=grounded)
    camera = FollowCamera(CameraSettings(), Scene(TriangleMesh(wall((-9, -9), (9, -9)))), pose)
    assert [camera.update(pose, 0.1).forward.y for _ in range(9)] == pytest.approx([-math.sin(math.radians(12))] * 9)


def test_turned_into_an_overhang_the_view_stays_as_the_player_left_it_and_holds_her():
    leaning = extrude([(-9, 0, -1.6), (-9, 4, 2.0), (-9, 4, -2), (-9, 0, -2)], (18, 0, 0))
    run = play(level(leaning), hold("forward", 0, 1) + sweep(180, -20, 1.5), 4, start=(0, 0, 2), yaw=180)
    assert from_her_axis(run)[-1] < 0.2
    assert view_pitch(run)[[151, -1]] == pytest.approx(-32, abs=1)
    assert is_in_frame(run, run.feet + np.array([0, 1.3, 0]))[-60:].all()
