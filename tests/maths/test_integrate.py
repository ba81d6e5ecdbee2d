import math

import numpy as np
import pytest
from hypothesis import given
from rotation_cases import (
    RANDOM,
    ZERO_QUAT,
    assert_close,
    assert_same_rotation,
    degrees_between,
    fractions,
    rotations,
    seeded,
    vectors,
)
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from game.maths.integrate import FreeBody, euler_step, exact_step, rk4_step
from game.quat import IDENTITY


@seeded
@given(rotations, vectors, fractions)
def test_exact_step_turns_about_the_worlds_axes(q, omega, dt):
    assert_same_rotation(exact_step(q, omega, dt), Rotation.from_rotvec(np.array(omega) * dt) * Rotation.from_quat(q))


@pytest.mark.parametrize(
    "omega",
    [
        lambda time, _: (2, -3 * math.sin(2 * time), 3 * math.cos(2 * time)),
        lambda _, q: np.add((2, 0, 0), q.rotate((0, 0, 3))),
    ],
    ids=["of time", "of orientation"],
)
def test_rk4_is_fourth_order_on_a_precessing_top(omega):
    expected = Rotation.from_euler("XYZ", [2, 0, 3]).as_quat()

    def error(steps):
        q = IDENTITY
        for step in range(steps):
            q = rk4_step(q, omega, 1 / steps, step / steps)
        return degrees_between(q, expected)

    assert error(20) / error(40) == pytest.approx(16, rel=0.1)


def test_free_body_follows_eulers_equations_through_a_tumble():
    inertia, spin, start = np.array([1.0, 2, 3]), np.array([0.1, 4, 0.1]), Rotation.from_quat(RANDOM[0])

    def rates(_, state):
        omega, matrix = state[:3], state[3:].reshape(3, 3)
        return [*(np.cross(inertia * omega, omega) / inertia), *(matrix @ np.cross(np.identity(3), omega)).ravel()]

    end = solve_ivp(rates, (0, 4), [*spin, *start.as_matrix().ravel()], "DOP853", rtol=1e-11, atol=1e-11).y[:, -1]
    body = FreeBody(RANDOM[0], start.apply(inertia * spin), inertia)
    for _ in range(960):
        body = body.step(1 / 240)
    assert end[1] < -3  # spun about its middle axis, it has flipped over
    assert_same_rotation(body.orientation, Rotation.from_matrix(end[3:].reshape(3, 3)), 1e-5)
    assert_close(body.energy(), inertia @ spin**2 / 2, 1e-6)


@pytest.mark.parametrize("step", [exact_step, euler_step, rk4_step])
@pytest.mark.parametrize(
    "arguments", [(ZERO_QUAT, (1, 0, 0), 1), (IDENTITY, (math.nan, 0, 0), 1), (IDENTITY, (0, 0, 0), math.inf)]
)
def test_bad_step_is_refused(step, arguments):
    with pytest.raises(ValueError, match=r"zero|NaN"):
        step(*arguments)


def test_body_with_no_inertia_is_refused():
    with pytest.raises(ValueError, match="positive"):
        FreeBody(IDENTITY, (1, 0, 0), (1, 0, 1))
