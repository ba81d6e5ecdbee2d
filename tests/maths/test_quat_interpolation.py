import math

import numpy as np
import pytest
from hypothesis import given
from rotation_cases import (
    AWKWARD,
    BAD_QUATS,
    RANDOM,
    assert_close,
    assert_same_rotation,
    degrees_between,
    seeded,
    turn,
    vectors,
)
from scipy.spatial.transform import Rotation, Slerp

from game.maths.interpolation import exp, lerp, log, nlerp, slerp_keys, squad, squad_controls, squad_keys
from game.quat import IDENTITY, Quat

TIMES, KEYS = [0, 1, 1.5, 4, 5, 5.7], RANDOM[:6]


def angular_velocity(path, start, end):
    before, after = (Rotation.from_quat(path(TIMES, KEYS, time)) for time in (start, end))
    return (after * before.inv()).as_rotvec() / (end - start)


def test_lerp_cuts_through_the_sphere_and_nlerp_takes_the_short_way_on_it():
    assert lerp(IDENTITY, Quat(1, 0, 0, 0), 0.25) == (0.25, 0, 0, 0.75)
    assert_same_rotation(nlerp(IDENTITY * 2, turn((0, 1, 0), 100) * -5, 0.5), turn((0, 1, 0), 50))


@seeded
@given(vectors)
def test_exp_is_a_turn_of_twice_the_vector(v):
    assert_same_rotation(exp(v), Rotation.from_rotvec(2 * np.array(v)))


def test_exp_undoes_log_with_its_sign_even_at_minus_one():
    for q in AWKWARD + RANDOM:
        assert_close(exp(log(q)), q)


def test_slerp_keys_matches_scipy_and_holds_outside_the_keys():
    reference = Slerp(TIMES, Rotation.from_quat(KEYS))
    for time in [*np.linspace(-1, 7, 33), *TIMES]:
        assert_same_rotation(slerp_keys(TIMES, KEYS, time), reference(np.clip(time, 0, 5.7)))


@pytest.mark.parametrize("path", [slerp_keys, squad_keys])
def test_three_keys_make_a_steadily_revolving_door(path):
    keys = [turn((0, 1, 0), degrees) for degrees in (0, 120, 240, 0)]
    for time in np.linspace(0, 6, 25):
        assert_same_rotation(path([0, 2, 4, 6], keys, time), turn((0, 1, 0), 60 * time))
    assert_same_rotation(path([3], keys[1:2], 0), keys[1])


def test_squad_meets_uneven_keys_without_the_jolt_that_slerp_has():
    for time, key in zip(TIMES[1:-1], KEYS[1:-1], strict=True):
        assert_same_rotation(squad_keys(TIMES, KEYS, time), key)
        smooth, jolted = (
            math.dist(angular_velocity(path, time - 1e-7, time), angular_velocity(path, time, time + 1e-7))
            for path in (squad_keys, slerp_keys)
        )
        assert smooth < 1e-4
        assert jolted > 0.5


def test_squad_neither_jumps_between_distant_keys_nor_minds_their_signs():
    times, keys = range(20), RANDOM[:20]
    flipped = [-key if index % 3 else key for index, key in enumerate(keys)]
    samples = np.linspace(0, 19, 1500)
    path = [squad_keys(times, keys, time) for time in samples]
    assert max(map(degrees_between, path, path[1:])) < 5
    for time, q in zip(samples[::37], path[::37], strict=True):
        assert_same_rotation(squad_keys(times, flipped, time), q)


def test_evenly_spaced_keys_share_the_textbook_control_point():
    previous, key, following = map(Rotation.from_quat, RANDOM[:3])
    offset = -((key.inv() * previous).as_rotvec() + (key.inv() * following).as_rotvec()) / 4
    for control in squad_controls(*RANDOM[:3]):
        assert_same_rotation(control, key * Rotation.from_rotvec(offset))


@pytest.mark.parametrize("path", [slerp_keys, squad_keys])
@pytest.mark.parametrize(
    ("times", "count", "time"),
    [([], 0, 0), ([0, 1], 3, 0), ([1, 1], 2, 0), ([0, math.nan], 2, 0), ([0, 1], 2, math.nan)],
)
def test_badly_timed_keys_are_refused(path, times, count, time):
    with pytest.raises(ValueError, match="time"):
        path(times, RANDOM[:count], time)


@pytest.mark.parametrize("bad", BAD_QUATS)
def test_bad_quaternion_is_not_interpolated(bad):
    good = IDENTITY
    for use in (
        log,
        lambda q: nlerp(good, q, 0),
        lambda q: squad(good, q, good, good, 0),
        lambda q: squad_controls(q, good, good),
    ):
        with pytest.raises(ValueError, match=r"zero|NaN"):
            use(bad)
