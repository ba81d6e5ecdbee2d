"""What players complain of in other games' cameras. Losing the focus is in tests/window/."""

import math
import random

import numpy as np
import pytest
from playing import distances, hold, level, node, on_screen, play, sequence, tap, view_pitch, view_yaw, worst_roll

from benchmarks.shapes import box, column, stairs, wall
from game.app.loop import LONGEST_FRAME
from game.formats.events import Look, Teleport, Turn
from game.measures.geometry import crossed, distance
from game.picture.stage import explorer_opacity
from game.vec3 import Vec3

OPEN = level()
FORWARD = hold("forward")
UNEVEN = np.cumsum([0, *np.random.default_rng(1).uniform(0.005, 0.05, 220)])


def near_plane_faults(run, corners, aspect):
    """Frames in which a corner or an edge of the near plane, or the line to it, is through a triangle."""
    faults = 0
    for view, eye, turn in zip(run.views, run.eye, run.turned, strict=True):
        near, high = view.near(aspect), math.tan(view.fov_y / 2)
        ring = (
            eye
            + turn.apply([(x * high * aspect, y * high, -1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]) * near
        )
        faults += crossed(corners, eye, ring).any() or crossed(corners, ring, np.roll(ring, 1, axis=0)).any()
    return faults


@pytest.mark.parametrize("times", [np.arange(6 * 144) / 144, UNEVEN], ids=["144 fps", "5 to 50 ms"])
@pytest.mark.parametrize("keys", [FORWARD, FORWARD + hold("turn_left")], ids=["straight", "circling"])
def test_a_steady_runner_holds_still_on_screen(times, keys):
    run = play(OPEN, keys, 0, times=times, yaw=20)
    assert np.ptp(on_screen(run)[run.time > 4], axis=0).max() * 360 < 1  # pixels at 720 lines


def test_yaw_and_pitch_changing_together_leave_the_horizon_level():
    run = play(OPEN, [(0, Look(170, -50)), *tap("recentre", 0.1)], 2)
    assert np.ptp(view_pitch(run)) > 45
    assert worst_roll(run) < 1e-9


@pytest.mark.parametrize("side", [1, -1])
def test_a_turn_from_179_to_minus_179_moves_the_camera_two_degrees(side):
    run = play(OPEN, [(0.1, Turn(-358 * side))], 4, yaw=179 * side)
    assert np.abs(np.diff(view_yaw(run))).sum() == pytest.approx(2, abs=0.001)


@pytest.mark.parametrize("half_life", [0.25, 3.0])
@pytest.mark.parametrize("wall_x", [1.2, -1.2])
@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_about_face_is_one_swing_on_the_side_with_room(seed, wall_x, half_life):
    rng = random.Random(seed)
    noise = np.diff([0] + [rng.uniform(-2, 2) for _ in range(40)])
    events = tap("about_face", 0.2) + [(0.2 + frame / 60, Turn(turn)) for frame, turn in enumerate(noise)]
    run = play(level(wall((wall_x, -9), (wall_x, 9))), events, 1, camera={"half_life": half_life})
    steps = np.diff(view_yaw(run))[13:]
    assert len(set(np.sign(steps))) == 1
    assert (run.eye[14:, 0] * wall_x < 0).all()


@pytest.mark.parametrize("up", [1, -1])
def test_the_mouse_stops_at_the_poles(up):
    run = play(OPEN, [(frame / 60, Look(0, 25 * up)) for frame in range(30)], 1)
    assert view_pitch(run)[-1] == pytest.approx(85 * up, abs=0.01)
    assert view_yaw(run) == pytest.approx(0, abs=1e-6)


def test_the_same_mouse_travel_gives_the_same_angle_at_any_rate():
    runs = [play(OPEN, [(n / fps, Look(100 / fps, -30 / fps)) for n in range(fps)], 1, fps) for fps in (30, 240)]
    assert [(view_yaw(run)[-1], view_pitch(run)[-1]) for run in runs] == [pytest.approx((-100, -42))] * 2


def test_a_respawn_is_a_cut():
    run = play(OPEN, [(0, Look(60, -30)), (0.5, Teleport(Vec3(40, 0, 30)))], 1)
    assert run.eye[30:] - (40, 0, 30) == pytest.approx(np.tile(play(OPEN, [], 0).eye, (31, 1)))


@pytest.mark.parametrize("aspect", [32 / 9, 9 / 20])
@pytest.mark.parametrize("fov", [40, 110])
def test_grazing_a_corner_keeps_the_near_plane_out_of_it(aspect, fov):
    corner = box((0.5, 0, -9), (9, 5, -3.2))
    run = play(
        level(corner),
        [(n / 60, Look(0.5 if n < 150 else -0.5, 0)) for n in range(300)],
        5,
        camera={"fov_y_degrees": fov},
    )
    assert min(distance(corner, eye) for eye in run.eye) < 0.25
    assert near_plane_faults(run, corner, aspect) == 0


@pytest.mark.parametrize("swaps", [0, 1, 2])
@pytest.mark.parametrize("yaw", [-20, 0, 20, 90, 160])
def test_hugging_a_thin_wall_leaves_the_camera_on_the_explorers_side(yaw, swaps):
    sheet = wall((-0.31, -30), (-0.31, 30), thickness=0.01)
    events = FORWARD + [event for swap in range(swaps) for event in tap("swap_shoulder", swap / 10)]
    assert play(level(sheet), events, 2, yaw=yaw).eye[:, 0].min() > -0.305 + 0.15


@pytest.mark.parametrize(("diameter", "spacing"), [(0.08, 0.7), (0.08, 1.5), (0.3, 2.0)])
@pytest.mark.parametrize("offset", [1.0, 2.5])
def test_a_row_of_poles_does_not_move_the_camera(diameter, spacing, offset):
    poles = [column(-offset, 2 + spacing * n, diameter) for n in range(12)]
    events, settings = [(0, Look(-90, 0)), *FORWARD], {"recentre_delay": 99}
    with_poles, without = (play(where, events, 4, camera=settings) for where in (level(*poles), OPEN))
    assert crossed(np.concatenate(poles), with_poles.eye, with_poles.feet + np.array([0, 1.3, 0])).any()
    assert np.abs(with_poles.eye - without.eye).max() < 0.01
    fussy = play(level(*poles), events, 4, camera={**settings, "ignore_poles": False})
    assert np.abs(fussy.eye - without.eye).max() > 0.1


def test_standing_behind_a_pole_is_soon_mended():
    pole = column(0, -2, 0.3)
    run = play(level(pole), [(0.5, Look(30, 0))], 1.9, yaw=30)
    assert crossed(pole, run.eye, run.feet + np.array([0, 1.3, 0])).sum() / 60 < 0.2
    assert distances(run).min() > 4


def test_the_explorer_fades_only_when_she_would_fill_the_view():
    opacities = [explorer_opacity(Vec3(0, 0, 0), Vec3(0, 1.5, -back)) for back in (0.24, 0.5, 0.8)]
    assert opacities[0] == 0 < opacities[1] < 1 == opacities[2]


def test_the_edge_of_a_zone_does_not_flicker():
    zone = node("zone", (0, 1, 4), scale=(3, 2, 3), eye=[5, 4, 4])
    shuffles = [
        e
        for n in range(8)
        for e in hold("back", 1 + n * 0.6, 1.25 + n * 0.6) + hold("forward", 1.3 + n * 0.6, 1.55 + n * 0.6)
    ]
    run = play(level(nodes=[zone]), hold("walk") + hold("forward", 0, 0.75) + shuffles, 6)
    assert np.count_nonzero(np.diff(run.feet[:, 2] > 1)) > 10
    assert sequence(run.cameras) == ["follow", "zone"]


@pytest.mark.parametrize("degrees", [30, 90, 120])
@pytest.mark.parametrize(("key", "yaw"), [("forward", 7), ("back", 173)])
def test_nothing_trembles_in_a_corner(degrees, key, yaw):
    half = math.radians(degrees / 2)
    sides = [wall((0, 4), (side * 9 * math.sin(half), 4 - 9 * math.cos(half))) for side in (1, -1)]
    run = play(level(*sides), hold(key), 0, times=UNEVEN, yaw=yaw)
    late = run.time > 5
    assert np.ptp(run.feet[late], axis=0).max() < 1e-3
    assert np.ptp(run.eye[late], axis=0).max() < 4e-3
    assert np.ptp(view_pitch(run)[late]) < 0.05


@pytest.mark.parametrize(
    "ground",
    [[stairs(2, 0.18, 0.3, 60)], [box((-2, 0, 2 + 0.9 * n), (2, 0.05, 2.4 + 0.9 * n)) for n in range(20)]],
    ids=["stairs", "bumps"],
)
def test_stairs_and_bumps_neither_slow_the_run_nor_bob_the_view(ground):
    def bob(run):
        height, time = run.eye[120:, 1], run.time[120:]
        return np.ptp(height - np.polyval(np.polyfit(time, height, 1), time))

    run = play(level(*ground), FORWARD, 3.5)
    assert np.diff(run.feet[30:, 2]) * 60 == pytest.approx(4.5, abs=0.01)
    assert bob(run) < 0.006 < 0.03 < bob(play(level(*ground), FORWARD, 3.5, camera={"steady_height": False}))


@pytest.mark.parametrize("stall", [LONGEST_FRAME, 2.0])
def test_a_stall_loses_nobody(stall):
    sheet, screen = np.array([[(-99.0, 0, -99), (0, 0, 99), (99, 0, -99)]]), wall((-9, 5), (9, 5), height=20)
    run = play(level(sheet, screen, with_floor=False), FORWARD, 0, times=np.arange(0, 4.1, stall), start=(0, 6, 0))
    assert run.feet[-1] == pytest.approx([0, 0, 4.675], abs=1e-3)
    assert run.eye[:, 1].min() > 2


def test_seeing_only_the_neck_through_a_slit_will_not_do():
    screens = np.concatenate([box((-9, 0, -1.5), (9, 1.86, -1.45)), box((-9, 1.96, -1.5), (9, 6, -1.45))])
    run = play(level(screens), [], 3)
    assert not crossed(screens, run.eye, run.feet + np.array([0, 1.3, 0])).any()
