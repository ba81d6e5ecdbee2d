import gc
import math

import numpy as np
import pytest
from playing import hold, level, node, tap

from benchmarks.random_play import random_play
from benchmarks.shapes import box, wall
from game.formats.events import Look, Press, Turn
from game.lessons.xray.activity import SWITCH_OF
from game.lessons.xray.comparison import Comparison
from game.lessons.xray.controls import RIG_TOGGLES
from game.lessons.xray.faults import FAULTS
from game.maths.directions import roll_of
from game.play.rewind import Rewinder
from game.play.session import Session
from game.rig.heading.goal import pitch_of_tilt, yaw_of_heading
from game.settings import FAULT_NAMES, Settings, XraySettings


def side_by_side(fault, events, seconds=1.0, where=None, frames_a_second=20):
    """The right camera's views and the broken one's, on the same input."""
    settings = Settings(xray=XraySettings("split", fault, frames_a_second))
    session, comparison, views = Session(where or level(), settings, script=events), Comparison(settings), []
    for frame in range(round(seconds * 60) + 1):
        comparison.prepare(session.cameras, session.scene, session.pose)
        session.advance_to(frame / 60)
        comparison.record(session.cameras, session.time)
        views.append((session.cameras.followers.normal_view, session.view))
    return (*zip(*views, strict=True), comparison)


def yaws(views):
    return np.degrees(np.unwrap([math.atan2(view.forward.x, view.forward.z) for view in views]))


def test_every_fault_in_the_settings_exists():
    assert ("none", *FAULTS) == FAULT_NAMES


def test_the_plots_show_the_half_life_law():
    *_, comparison = side_by_side("none", [(0, Turn(120))])
    time, _, left, speed = (np.array(column) for column in zip(*comparison.correct, strict=True))
    assert left == pytest.approx(120 * 0.5 ** (time / 0.25))
    assert speed[1:] == pytest.approx(120 * math.log(2) / 0.25 * 0.5 ** ((time[1:] - 1 / 120) / 0.25), rel=1e-3)


def test_no_smoothing_turns_at_once():
    right, broken, _ = side_by_side("no_smoothing", [(0.1, Turn(120))])
    assert yaws(broken)[7] == pytest.approx(120)
    assert yaws(right)[7] < 10


@pytest.mark.parametrize(("fault", "seam"), [("euler_lerp", 180), ("no_sign_flip", 0)])
@pytest.mark.parametrize("at", [0, 180])
def test_the_long_way_round_comes_at_the_seam_and_only_there(fault, seam, at):
    right, broken, _ = side_by_side(fault, [(0, Turn(at - 10)), (4, Turn(20))], 8)
    assert yaws(right)[-1] - yaws(right)[239] == pytest.approx(20, abs=0.1)
    assert yaws(broken)[-1] - yaws(broken)[239] == pytest.approx(-340 if at == seam else 20, abs=0.1)


@pytest.mark.parametrize("rate", [20, 60, 120])
def test_a_fixed_t_lags_by_the_frame_rate(rate):
    _, broken, _ = side_by_side("fixed_t", [(0, Turn(120))], 0.5, frames_a_second=rate + 1e-6)
    assert 120 - yaws(broken)[-1] == pytest.approx(120 * 0.25 ** (rate / 60), abs=0.01)


def test_a_transposed_matrix_turns_the_other_way():
    right, broken, _ = side_by_side("transposed", [(0, Turn(60))])
    assert broken[-1].matrix().reshape(4, 4)[:3, :3] == pytest.approx(
        right[-1].matrix().reshape(4, 4)[:3, :3].T, abs=1e-6
    )


@pytest.mark.parametrize(
    ("fault", "events"),
    [("swapped_order", [(0, Turn(90))]), ("no_levelling", [(0, Look(170, -50)), *tap("recentre", 0.1)])],
)
def test_the_faults_that_tip_the_horizon(fault, events):
    right, broken = (
        [abs(math.degrees(roll_of(v.orientation))) for v in run] for run in side_by_side(fault, events)[:2]
    )
    assert max(right) < 1e-9 < 11 < max(broken)


def test_no_collision_goes_through_the_wall():
    right, broken, _ = side_by_side("no_collision", [], where=level(wall((-9, -2), (9, -2))))
    assert broken[-1].position.z < -2 < right[-1].position.z


def played(events, seconds):
    door = node("revolving_door", (4, 0, 4), box((0, 0, -0.05), (2, 2, 0.05)))
    session = Session(
        level(nodes=[door, node("relic", (0, 1, 2.5)), node("relic", (50, 1, 0), label="j")]), Settings(), script=events
    )
    rewinder, frames = Rewinder(session), []
    for frame in range(seconds * 30 + 1):
        session.advance_to(frame / 30)
        rewinder.remember()
        frames.append(state_of(session))
    return session, rewinder, frames


def state_of(session):
    return (
        session.pose,
        session.scene.solids[0].pose,
        set(session.world.quest.achieved),
        session.settings.controls.scheme,
    )


def test_rewinding_undoes_everything_and_then_the_same_moves_play_again():
    events = sorted(
        [*hold("forward", 0, 1), *tap("switch_controls", 3), *((t + 2.5, e) for t, e in random_play(3, 6))],
        key=lambda e: e[0],
    )
    session, rewinder, frames = played(events, 8)
    history = list(session.history)
    assert frames[-1][2:] == ({"relic"}, "modern")
    for frame in range(237, 2, -3):
        session.advance_to(rewinder.go_back(session.time - frame / 30))
        assert session.time == pytest.approx(frame / 30)
        _, door, *progress = state_of(session)
        _, expected_door, *expected_progress = frames[frame]
        assert door.rotation == pytest.approx(expected_door.rotation)
        assert progress == expected_progress
        assert session.pose.position == pytest.approx(frames[frame][0].position)
    assert state_of(session)[2:] == (set(), "classic")
    for frame in range(4, 241):
        session.advance_to(frame / 30)
    assert (state_of(session), session.history) == (frames[-1], history)


def test_it_goes_back_ten_seconds_and_a_key_takes_over_with_a_true_replay():
    session, rewinder, _ = played(hold("walk") + hold("back") + tap("jump", 13), 14)
    session.advance_to(rewinder.go_back(99))
    assert session.time == pytest.approx(4, abs=0.11)
    session.change("camera.half_life", 0.5)
    session.take_over()
    session.send(Press("turn_left"))
    session.advance_to(14)
    assert session.controls.held == {"turn_left"}
    assert played(session.history, 14)[0].pose == session.pose


def test_snapshots_do_not_pile_up_for_the_garbage_collector():
    session = Session(level(), Settings(), script=random_play(0, 14))
    rewinder, waiting = Rewinder(session), []
    for frame in range(140):
        session.advance_to(frame / 10)
        rewinder.remember()
        waiting.append(len(gc.get_objects(0)) + len(gc.get_objects(1)))
    assert max(waiting) < 500


def test_no_collision_does_not_sidestep_either():
    right, broken, _ = side_by_side("no_collision", hold("back", 0, 2), 3, level(wall((-9, -2), (9, -2))))
    assert abs(yaws(broken)).max() < 1e-6 < 30 < abs(yaws(right)[-1])


def lit(comparison):
    return {name for name in SWITCH_OF if comparison.activity.glow(name)}


@pytest.mark.parametrize("fault", FAULT_NAMES)
def test_no_rule_is_lit_on_open_ground(fault):
    assert lit(side_by_side(fault, [(0, Turn(90))], 0.2)[2]) == set()


def test_a_wall_lights_the_rules_that_answer_it():
    assert "Sidestep" in lit(side_by_side("none", hold("back", 0, 2), 2, level(wall((-9, -2), (9, -2))))[2])


def test_the_rig_page_switches_every_rule():
    assert set(RIG_TOGGLES.values()) == {*SWITCH_OF.values(), "feelers", "dissolve"} <= set(vars(Settings().camera))


@pytest.mark.parametrize("fault", FAULTS)
def test_choosing_a_fault_keeps_the_view_that_the_mouse_holds(fault):
    settings = Settings(xray=XraySettings("split"))
    session = Session(level(), settings, script=[(0.1, Look(70, -20))])
    comparison = Comparison(settings)
    for frame in range(240):
        if frame == 30:
            settings.xray.fault = fault
        comparison.prepare(session.cameras, session.scene, session.pose)
        session.advance_to(frame / 60)
    faulty = session.cameras.followers.substitute
    assert type(faulty) is FAULTS[fault]
    assert math.degrees(yaw_of_heading(faulty.heading)) == pytest.approx(-70)
    assert math.degrees(pitch_of_tilt(faulty.tilt)) == pytest.approx(-32)
