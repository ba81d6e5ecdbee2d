import math

import numpy as np
import pytest
from playing import hold, level, node, on_screen, play, sequence, tap, view_pitch, view_yaw, worst_roll
from scipy.spatial.transform import Rotation

from benchmarks.shapes import box, wall
from game.collision.scene import Scene
from game.formats.errors import InputError
from game.formats.events import Look, Zoom
from game.pose import Pose
from game.quat import Quat
from game.rig.view import View
from game.shots.director import Director
from game.shots.shot import Following
from game.vec3 import ZERO, Vec3

OPEN = level()
TURRET = node("turret", (0, 1.5, 1.2))


def still(position, yaw, pitch, fov):
    turn = Rotation.from_euler("YX", [yaw, pitch], degrees=True).as_quat()
    shot = Following(View(Vec3(*position), Quat(*turn), math.radians(fov)))
    shot.watches_character = False
    return shot


def directed(changes, where=OPEN):
    director, views = Director(still((0, 2, 0), 0, -10, 60), Scene(where.mesh)), []
    for frame in range(600):
        if frame in changes:
            director.blend_to(changes[frame], Pose(ZERO, 0), frame / 240)
        views.append(director.view(Pose(ZERO, 0), frame / 240))
    return views, np.array([(*view.position, *view.forward, view.fov_y) for view in views])


def test_a_blend_moves_position_orientation_and_lens_and_stays_level():
    goal = still((3, 4, 0), 170, -50, 20)
    views, _ = directed({0: goal})
    middle = min(views, key=lambda view: abs(view.position.x - 1.5))
    assert Rotation.from_quat(middle.orientation).as_euler("YXZ", degrees=True) == pytest.approx([85, -30, 0], abs=1)
    assert math.tan(middle.fov_y / 2) == pytest.approx(math.sqrt(math.tan(math.pi / 6) * math.tan(math.pi / 18)), 0.02)
    assert max(abs(view.orientation.rotate((1, 0, 0)).y) for view in views) < 1e-9
    assert views[-1] == goal.latest


@pytest.mark.parametrize("frame", [5, 70, 140])
def test_an_interrupted_blend_jumps_neither_in_place_nor_in_speed(frame):
    last = still((1, 1, 1), 0, 0, 60)
    changes = {0: still((3, 4, 0), 170, -50, 20), frame: still((-2, 2, 3), -120, 30, 90), frame + 30: last}
    views, numbers = directed(changes)
    assert np.abs(np.diff(numbers, 2, axis=0)).max() < 0.004 < np.abs(np.diff(numbers, axis=0)).max()
    assert views[-1] == last.latest


def test_a_blend_that_would_go_through_a_wall_is_a_cut():
    views, _ = directed({10: still((3, 2, 0), 0, 0, 60)}, level(wall((1, -5), (1, 5))))
    assert {view.position.x for view in views} == {0, 3}


def test_the_free_camera_flies_along_its_own_axes_while_the_world_stands_still():
    events = tap("jump", 0) + tap("free_camera", 0.3) + [(0.4, Look(90, 42))] + hold("forward", 0.5, 1.5)
    run = play(level(wall((-2, -9), (-2, 9), height=9)), events + tap("free_camera", 3), 4)
    assert sequence(run.cameras) == ["follow", "free", "follow"]
    assert run.eye[179] - run.eye[20] == pytest.approx([-6 * math.cos(math.pi / 6), 3, 0], abs=1e-3)
    assert run.feet[179, 1] == run.feet[19, 1] > 0.9
    assert run.feet[-1].tolist() == [0, 0, 0]


def test_circling_the_mouse_does_not_roll_the_free_camera():
    circles = [(0.1 + n / 60, Look(9 * math.cos(n / 9), 9 * math.sin(n / 9))) for n in range(200)]
    run = play(OPEN, tap("free_camera", 0) + circles, 4)
    assert worst_roll(run) < 1e-9
    assert view_pitch(run).max() == pytest.approx(89)


def picture_speed(zoom_clicks, parts=()):
    """Half-heights of the picture a second, after the motor is given one step of 2 degrees."""
    zoom = 2 ** (zoom_clicks / 2)
    events = [*tap("use", 0), (0.1, Zoom(zoom_clicks)), (1.9, Look(1e-3, 0)), (2, Look(2 * zoom, 0))]
    run = play(level(*parts, nodes=[TURRET]), events, 12, fps=120)
    assert run.cameras[-1] == "scope"
    assert view_yaw(run)[-1] == pytest.approx(-2, abs=0.02)
    assert math.tan(math.radians(25)) / math.tan(math.radians(run.fov[-1] / 2)) == pytest.approx(zoom)
    return np.abs(np.radians(np.diff(view_yaw(run)[235:]))).max() * 120 / math.tan(math.radians(run.fov[-1] / 2))


def test_the_scopes_picture_moves_no_faster_at_16x_and_slower_at_long_range():
    assert picture_speed(8) <= picture_speed(0) * 1.04  # the two start alike, and 1x has slowed by 4% within a step
    assert picture_speed(8, [wall((-9, 6), (9, 6))]) > 2 * picture_speed(8)


def test_hitting_every_target_opens_the_gate_and_shows_it():
    gate = node("gate", (8, 0, 0), box((-1, 0, 0), (1, 3, 0.2)), opens="targets")
    where = level(nodes=[TURRET, gate, node("target", (0, 1.5, 30)), node("target", (-20, 1.5, 21.2))])
    first = tap("use", 0) + tap("jump", 0.5) + [(1, Look(40, 0))] + tap("jump", 2)
    assert "targets" not in play(where, first, 3).session.world.quest.achieved
    run = play(where, [*first, (2.5, Look(5, 0)), *tap("jump", 3.5)], 9)
    assert sequence(run.cameras)[-3:] == ["scope", "cinematic", "follow"]
    assert run.session.scene.solids[1].pose.translation.y == pytest.approx(4)


@pytest.mark.parametrize("shot", ["fixed", "tracking"])
def test_a_zone_films_from_its_eye_and_hands_back(shot):
    zone = node("zone", (0, 1, 8), scale=(2, 2, 4), shot=shot, eye=[8, 3, 6], target=[0, 1, 8], fov_y_degrees=50)
    run = play(level(nodes=[zone]), hold("forward") + hold("walk"), 11)
    assert sequence(run.cameras) == ["follow", "zone", "follow"]
    settled = (run.time > 4.6) & (run.feet[:, 2] < 12)
    assert (run.eye[settled] == (8, 3, 6)).all()
    assert run.fov[settled] == pytest.approx(50)
    assert (np.ptp(view_yaw(run)[settled]) > 20) == (shot == "tracking")
    assert (np.abs(on_screen(run)) < (4 / 3, 1)).all()
    assert np.linalg.norm(np.diff(run.eye, axis=0), axis=1).max() < 0.25
    assert set(play(level(nodes=[zone]), hold("forward"), 2, camera={"zones": False}).cameras) == {"follow"}


def test_a_zone_does_not_remap_a_held_key_but_the_next_press_follows_it():
    zone = node("zone", (0, 1, 8), scale=(9, 2, 6), shot="fixed", eye=[16, 5, 8], target=[0, 1, 8])
    run = play(level(nodes=[zone]), hold("forward", 0, 1.8) + hold("forward", 2), 3, controls={"scheme": "modern"})
    assert run.cameras[60] == "zone"
    assert run.yaw[:119] == pytest.approx(0, abs=1e-6)
    assert run.yaw[-1] == pytest.approx(-90)


def test_a_zone_gives_way_to_the_mouse_and_to_a_wall():
    zone = node("zone", (0, 1, 0), scale=(9, 2, 9), eye=[6, 2, 0])
    assert sequence(play(level(nodes=[zone]), [(1, Look(5, 0))], 3).cameras)[-2:] == ["zone", "follow"]
    assert sequence(play(level(wall((3, 1), (3, 9)), nodes=[zone]), hold("forward"), 1.5).cameras)[-2:] == [
        "zone",
        "follow",
    ]


def test_a_relic_gets_a_short_shot_that_any_key_skips():
    where = level(nodes=[node("relic", (0, 1, 3)), node("finish", (20, 0, 0))])  # or the ending would follow
    run = play(where, hold("forward"), 4)
    filmed = np.array(run.cameras) == "cinematic"
    assert 1.5 < filmed.sum() / 60 < 3
    assert np.abs(on_screen(run)[filmed][:90]).max() < 0.6
    assert run.feet[120, 2] < 3
    assert play(where, hold("forward") + tap("walk", 0.8), 2).feet[-1, 2] > 7


def test_the_flythrough_passes_through_its_keys_and_can_be_skipped():
    where = level()
    keys = [(0, [9, 9, 0]), (1, [0, 6, 9]), (3, [-9, 3, 0])]
    where.model.extras["flythrough"] = [{"time": time, "eye": eye, "target": [0, 0, 0]} for time, eye in keys]
    run = play(where, tap("flythrough", 1), 5)
    assert run.eye[[60, 120, 240]] == pytest.approx(np.array([eye for _, eye in keys]))
    assert on_screen(run, height=0)[[60, 120, 240]] == pytest.approx(0, abs=1e-9)
    assert worst_roll(run) < 1e-9
    assert play(where, tap("flythrough", 1) + tap("jump", 1.5), 3.9).cameras[-1] == "follow"
    where.model.extras["flythrough"][2]["time"] = 0.5
    with pytest.raises(InputError, match="flythrough key 2"):
        play(where, [], 0)
