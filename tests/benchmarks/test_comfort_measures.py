"""Each measure, on a trace that is made to have that fault by a known amount."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from game.measures.comfort import Trace, comfort_of, figures, worst_moments

TIME = np.arange(3600) / 60
NEVER = np.zeros(len(TIME), dtype=bool)
UNSPOILED = np.zeros((len(TIME), 4), dtype=bool)


def trace(distance=4.0, yaw=0.0, pitch=0.0, unseen=NEVER, cropped=NEVER):
    distance, yaw, pitch = np.broadcast_arrays(distance, yaw, pitch, TIME)[:3]
    turn = Rotation.from_euler("YX", np.column_stack([yaw, pitch]), degrees=True)
    eyes = np.column_stack([0 * TIME, 0 * TIME + 1.3, distance])
    return Trace(np.zeros((len(TIME), 3)), eyes, turn.as_quat(), ~NEVER, NEVER, unseen, cropped, UNSPOILED)


def found(ours, free=None, mouse=NEVER):
    return {
        name: value for name, value in figures([comfort_of(ours, free or trace(), mouse)]).items() if abs(value) > 1e-6
    }


def test_the_open_camera_has_no_fault():
    swinging = trace(4 + 0 * TIME, 50 * np.sin(20 * TIME))
    assert found(swinging, swinging) == {}


def test_a_step_is_a_cut_and_a_hop():
    assert found(trace(np.where(TIME < 20, 4, 3))) == pytest.approx({"cuts": 1, "hops": 1, "crowding": 25})


def test_a_wobble_in_distance_is_lurch_and_pump():
    figures_ = found(trace(4 + 0.2 * np.sin(2 * np.pi * 2 * TIME)))
    assert (figures_["lurch"], figures_["pump"]) == pytest.approx((0.2 * 4 * np.pi, 240), rel=0.02)


def test_a_wobble_in_yaw_is_whip_and_dither_unless_it_is_slow():
    assert found(trace(yaw=20 * np.sin(2 * np.pi * TIME))) == pytest.approx(
        {"whip": 40 * np.pi, "dither": 120}, rel=0.02
    )
    assert "dither" not in found(trace(yaw=20 * np.sin(1.5 * TIME)))


def test_overhead_ghost_and_cropped_are_shares_of_the_frames():
    assert found(trace(pitch=np.where(TIME < 6, -26, -24)))["overhead"] == pytest.approx(10)
    assert found(trace(np.where(TIME < 6, 0.7, 0.9)), mouse=TIME < 1)["ghost"] == pytest.approx(5, abs=0.05)
    assert found(trace(np.where(TIME < 3, 1.4, 1.6), cropped=TIME < 6))["cropped"] == pytest.approx(5)


@pytest.mark.parametrize(("given", "disobeyed"), [(0.7, 100), (0.9, 0)])
def test_a_turn_that_falls_a_fifth_short_is_disobeyed(given, disobeyed):
    figures_ = found(trace(yaw=60 * given * TIME), trace(yaw=60 * TIME), mouse=TIME > 1)
    assert figures_.get("disobeyed", 0) == disobeyed


def test_the_longest_spell_out_of_sight_is_the_worst_moment():
    ours = trace(unseen=((TIME >= 10) & (TIME < 10.3)) | ((TIME >= 30) & (TIME < 30.6)))
    assert found(ours) == pytest.approx({"out of sight": 1.5, "longest": 0.6}, abs=0.03)
    assert [round(time, 1) for _, time, _ in worst_moments(comfort_of(ours, trace(), NEVER), 2)] == [30.6, 10.3]
