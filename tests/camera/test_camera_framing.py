"""The rig's pieces, each with its switch on and off."""

import numpy as np
import pytest
from playing import distances, hold, level, node, on_screen, play, tap, view_pitch, view_yaw

from benchmarks.shapes import box, ramp, wall
from game.formats.events import Look, Turn
from game.measures.geometry import distance

OPEN = level()
FORWARD = hold("forward")


def test_a_jump_does_not_lift_the_camera():
    assert np.ptp(play(OPEN, tap("jump", 0.1), 1.5).eye[:, 1]) < 1e-9
    assert np.ptp(play(OPEN, tap("jump", 0.1), 1.5, camera={"steady_height": False}).eye[:, 1]) > 0.9


def test_a_long_fall_stays_in_the_picture():
    assert np.abs(on_screen(play(OPEN, [], 3, start=(0, 60, 0)))).max() < 0.9


@pytest.mark.parametrize(("dead_zone", "moved"), [(0.3, 0), (0, 0.24)])
def test_a_shuffle_within_the_dead_zone_moves_nothing(dead_zone, moved):
    run = play(OPEN, hold("walk") + hold("forward", 0, 0.15), 1, camera={"dead_zone": dead_zone})
    assert run.feet[-1, 2] == pytest.approx(0.24, abs=0.01)
    assert np.ptp(run.eye[:, 2]) == pytest.approx(moved, abs=0.01)


def test_look_ahead_leaves_room_on_the_side_that_the_explorer_runs_to():
    run = play(OPEN, [(0, Look(90, 0)), *FORWARD], 4, camera={"look_ahead": 0.2, "dead_zone": 0, "recentre_delay": 99})
    assert run.eye[-1, 2] - run.feet[-1, 2] == pytest.approx(4.5 * 0.2, abs=0.01)


def test_distance_and_field_of_view_follow_pitch_unless_told_not_to():
    def after_looking(up, **camera):
        camera |= {"hips": False, "framing": False}
        run = play(level(box((-0.4, 0, -0.4), (0.4, 9, 0.4))), [(0, Look(0, up))], 1.4, start=(0, 9, 0), camera=camera)
        return np.linalg.norm(run.eye[-1] - (0, 10.85, 0)), run.fov[-1]

    (close, wide), (far, usual) = after_looking(55), after_looking(-55)
    assert close < 3.5 < 4.5 < far
    assert wide > 65 > usual == pytest.approx(60)
    assert after_looking(55, reduced_motion=True) == pytest.approx((close, 60))
    assert after_looking(55, follow_pitch=False) == pytest.approx((4, 60))


@pytest.mark.parametrize("framing", [True, False])
def test_it_looks_down_on_a_hang_and_a_slide(framing):
    ledge, slope = level(box((-3, 0, 2), (3, 2.5, 9))), level(ramp(2, 50, 20, width=30))
    hang = play(ledge, hold("forward", 0, 0.95) + tap("jump", 0.6), 3, camera={"framing": framing})
    slide = play(slope, [], 1.6, start=(0, 19, 17.5), yaw=180, camera={"framing": framing})
    assert (hang.states[-1], slide.states[-1]) == ("hang", "slide")
    assert (view_pitch(hang)[-1] < -35) == framing
    assert view_pitch(slide)[-1] < -30 or not framing


def test_only_a_hard_landing_shakes_and_reduced_motion_stops_it():
    def jolt(height, **camera):
        shaken, still = (play(OPEN, [], 2.5, start=(0, height, 0), camera=c) for c in (camera, {"shake": False}))
        difference = np.abs(shaken.eye - still.eye)
        assert difference[-1].max() < 1e-4
        return difference.max()

    assert jolt(5) > 0.08
    assert jolt(0.9) == jolt(5, reduced_motion=True) == 0


def test_the_shoulder_swaps_right_left_and_back_smoothly():
    run = play(OPEN, tap("swap_shoulder", 0) + tap("swap_shoulder", 1) + tap("swap_shoulder", 2), 3)
    assert run.eye[[59, 119, 180], 0] == pytest.approx([-0.55, 0.55, 0], abs=0.01)  # facing +Z, right is -X
    assert np.abs(np.diff(run.eye[:, 0])).max() < 0.15


def test_in_look_mode_the_keys_turn_the_view_and_not_the_explorer():
    run = play(OPEN, hold("look_mode", 0, 1.5) + hold("turn_left", 0, 0.5) + hold("forward", 0, 0.25), 4)
    assert not run.feet.any() and not run.yaw.any()
    assert (view_yaw(run)[80], view_pitch(run)[80]) == pytest.approx((55, -12 + 27.5), abs=1)
    assert distances(run)[80] < 1.7
    assert (view_yaw(run)[-1], distances(run)[-1]) == pytest.approx((0, distances(run)[0]), abs=0.1)


def test_lock_on_keeps_a_relic_in_the_middle_until_it_is_taken():
    where = level(nodes=[node("relic", (8, 1, 8)), node("relic", (0, 1, -10), label="behind")])
    run = play(where, tap("lock_on", 0) + hold("forward", 0, 1.78), 3.5)
    assert view_yaw(run)[-1] == pytest.approx(90, abs=1)
    taken = play(where, [*tap("lock_on", 0), (0, Turn(45)), *FORWARD], 3)
    assert taken.session.cameras.locked_on is None


@pytest.mark.parametrize(("feelers", "biggest_step"), [(True, (0, 0.28)), (False, (0.8, 9))])
def test_feelers_turn_a_snap_into_a_glide(feelers, biggest_step):
    pillar = box((-3.2, 0, 4), (-1.2, 5, 6))
    run = play(level(pillar), [(0, Look(-90, 0)), *FORWARD], 4, camera={"feelers": feelers, "recentre_delay": 99})
    assert biggest_step[0] < np.abs(np.diff(distances(run))).max() < biggest_step[1]
    assert distances(run)[-1] > 4


def test_it_ducks_into_a_low_tunnel_and_keeps_its_distance():
    tunnel = [wall((x, 3), (x, 30), 2.2) for x in (-0.75, 0.75)] + [box((-1, 2.2, 3), (1, 5, 30))]
    run = play(level(*tunnel), FORWARD, 5)
    assert run.eye[-1, 1] < 2.05
    assert distances(run).min() > 3.3


def test_collision_can_be_switched_off():
    where = level(wall((-9, -2), (9, -2)))
    assert play(where, [], 0.1).eye[-1, 2] > -1.85 > -3.9 > play(where, [], 0.1, camera={"collision": False}).eye[-1, 2]


@pytest.mark.parametrize("seconds", [10, 3])
def test_a_moving_prop_never_touches_the_camera(seconds):
    wing = box((0, 0, -0.05), (3, 4, 0.05))
    run = play(level(nodes=[node("revolving_door", (1, 0, -4), wing, seconds=seconds)]), [], 6)
    gaps = []
    for time, eye in zip(run.time, run.eye, strict=True):
        angle = 2 * np.pi * time / seconds
        turn = np.array([[np.cos(angle), 0, np.sin(angle)], [0, 1, 0], [-np.sin(angle), 0, np.cos(angle)]])
        gaps.append(distance(wing @ turn.T + (1, 0, -4), eye))
    assert 0.15 < min(gaps) < 0.5
