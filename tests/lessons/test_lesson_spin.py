"""What the lesson on angular velocity tells the class, checked against algebra and scipy's integrator."""

import math
from functools import partial

import numpy as np
import pytest
from lesson_frames import frame_of
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from game.lessons import spin
from game.lessons.kit.machinery import t_handle
from game.lessons.kit.models import aircraft
from game.maths.integrate import FreeBody
from game.ui.cards import Plot, Table
from game.vec3 import Y_AXIS

frame = partial(frame_of, spin.lesson)


def drawn(show, shape):
    return [body.matrix[:3, :3] for scene in show.scenes for body in scene.bodies if body.shape is shape]


def card(show, kind):
    return next(each for each in show.cards if isinstance(each, kind))


def about_y(angle):
    return Rotation.from_euler("y", angle).as_matrix()


def true_tumble(body, time):
    """Euler's equations in the body's axes, with a matrix and no quaternion."""
    inertia, start = np.array(body.inertia), Rotation.from_quat(body.orientation).as_matrix()

    def slope(_, state):
        omega, matrix = state[:3], state[3:].reshape(3, 3)
        return [*np.cross(inertia * omega, omega) / inertia, *np.cross(matrix, omega).ravel()]

    state = [*start.T @ body.momentum / inertia, *start.ravel()]
    return solve_ivp(slope, (0, time), state, method="DOP853", rtol=1e-10, atol=1e-12).y[3:, -1].reshape(3, 3)


@pytest.mark.parametrize("omega", [0.5, 2.0, 3.0])
def test_q_moves_along_its_sphere_at_half_of_omega(omega):
    show = frame(spin.rate_of_change, 1.3, ω=omega)
    assert [row[1] for row in card(show, Table).rows] == pytest.approx([omega / 2, 0])
    assert drawn(show, aircraft())[0] == pytest.approx(about_y(1.3 * omega), abs=1e-6)


def test_the_misprint_spins_backwards():
    show = frame(spin.rate_of_change, 1.3, **{"Reverse the sign": True})
    assert drawn(show, aircraft())[0] == pytest.approx(about_y(-2.6), abs=1e-6)


@pytest.mark.parametrize("rate", [20, 60, 240])
def test_each_euler_step_lengthens_q_as_pythagoras_says(rate):
    length = math.hypot(1, 2.5 / rate) ** (10 * rate)
    show = frame(spin.swelling, 10, **{"Steps per second": rate})
    assert card(show, Plot).curves[0].ys[-1] == pytest.approx(length)
    assert np.linalg.norm(drawn(show, aircraft())[0], axis=0) == pytest.approx([length**2] * 3, rel=1e-5)
    if rate == 60:
        question = next(step.question for step in spin.lesson.steps if step.describe is spin.swelling)
        assert question.choices[question.answer] == f"{length:.2f}"


@pytest.mark.parametrize("rate", [6, 10, 60])
def test_normalised_euler_steps_run_slow_by_the_arctangent(rate):
    show = frame(spin.race, 10, **{"Steps per second": rate})
    euler, rk4, exact = drawn(show, aircraft())
    h = 2.5 / rate
    series = complex(1 - h**2 / 2 + h**4 / 24, h - h**3 / 6)  # RK4 is exp(ih), cut off after five terms
    assert euler == pytest.approx(about_y(20 * rate * math.atan(h)), abs=1e-6)
    assert rk4 == pytest.approx(about_y(20 * rate * np.angle(series)), abs=1e-6)
    assert exact == pytest.approx(about_y(50), abs=1e-6)
    assert [row[2] for row in card(show, Table).rows] == ["1.7°", "0.00007°", "0.00000°"]


def test_only_the_middle_axis_flips_and_it_comes_back():
    least, middle, most = (np.array(curve.ys) for curve in card(frame(spin.flip, 0), Plot).curves)
    assert least.max() < 5 and most.max() < 5
    assert middle.max() > 170 and middle[middle.argmax() :].min() < 10


@pytest.mark.parametrize("time", [1.5, 3.3, 6.0])
def test_the_handles_obey_eulers_equations(time):
    for matrix, (axis, _) in zip(drawn(frame(spin.flip, time), t_handle()), spin.SPIN_AXES.values(), strict=True):
        assert matrix == pytest.approx(true_tumble(spin.tumble(axis, 2, FreeBody.step)[0], time), abs=0.02)


def test_the_handle_is_drawn_with_its_axes_in_the_order_of_their_inertia():
    corners = t_handle().positions[t_handle().triangles]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    spread = np.average(corners.mean(axis=1) ** 2, axis=0, weights=areas)
    assert np.argsort(spread.sum() - spread).tolist() == np.argsort(spin.INERTIA).tolist()


def test_holding_omega_still_gains_energy_and_runge_kutta_does_not():
    show = frame(spin.changing_omega, 6)
    truth = true_tumble(spin.tumble(Y_AXIS, 2, FreeBody.step)[0], 6)
    frozen, rk4 = drawn(show, t_handle())
    assert np.abs(rk4 - truth).max() < 0.02 and np.abs(frozen - truth).max() > 0.5
    gained, kept = (curve.ys for curve in card(show, Plot).curves)
    assert kept == pytest.approx([100] * len(kept), abs=0.05)
    assert gained[-1] == pytest.approx(100 * spin.INERTIA.y / spin.INERTIA.x, rel=0.02)  # the most that L allows
