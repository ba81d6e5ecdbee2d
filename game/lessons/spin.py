"""From angular velocity to orientation: by Euler steps, by Runge-Kutta steps, and exactly."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import TypeAlias

from game.lessons.kit import CodeOnRequest, Curve, Ink, Lesson, Question, Scene, Show, number
from game.lessons.kit.geometry import arc_points
from game.lessons.kit.machinery import t_handle
from game.maths.directions import rotation_between
from game.maths.integrate import FreeBody, derivative, euler_step, exact_step, rk4_step
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(16, "Spin", "Angular velocity by Euler steps and RK4, and three spinning T-handles.")

Stepper: TypeAlias = Callable[[Quat, Vec3, float], Quat]
"""Advances an orientation, given an angular velocity and a time step."""
BodyStepper: TypeAlias = Callable[[FreeBody, float], FreeBody]
"""Advances a freely spinning body by a time step."""

OMEGA = Y_AXIS * 5.0  # the aircraft's angular velocity, in radians a second
SECONDS = 10  # the length of each simulation
INERTIA = Vec3(1.0, 2.0, 2.8)  # about the T-handle's bar, its stem, and the axis perpendicular to both
HANDLE_SPIN = 4.0  # radians a second
HANDLE_RATE = 20  # steps a second
HANDLE_TILT_DEGREES = 2  # at the start
TRAIL_SECONDS = 2
SPIN_AXES: dict[str, tuple[Vec3, Ink]] = {
    "Least inertia": (X_AXIS, "blue"),
    "Middle": (Y_AXIS, "orange"),
    "Most": (Z_AXIS, "green"),
}


def in_wy_plane(q: Quat) -> Vec3:
    """Return the point (w, y). A rotation about y has no other components, so this loses nothing."""
    return Vec3(q.w, q.y, 0.0)


def wy_plane_scene(show: Show, radius: float, note: str) -> Scene:
    """Add a scene of the w-y plane, with the circle of unit quaternions."""
    scene = show.scene("Its quaternion", note=note, radius=radius, yaw_degrees=0, tilt_degrees=0)
    scene.line(arc_points(Z_AXIS, X_AXIS, math.tau), "text", 2.0)
    for axis, name in ((X_AXIS, "w"), (Y_AXIS, "y")):
        scene.line([axis * -0.9 * radius, axis * 0.9 * radius], "faint", 1.5)
        scene.label(axis * 0.9 * radius, name, "dim")
    return scene


@lesson.step(
    "q moves at half of the speed, along its sphere",
    "The derivative {blue:dq/dt} is the rate at which q changes. "
    "To find it, write {purple:ω} as a quaternion with w = 0, and multiply. The ½ comes from the half angle.",
    question=Question(
        "The aircraft spins at 2 radians per second. How fast does q move?",
        ["1 radian per second", "2 radians per second", "4 radians per second"],
        answer=0,
        setting="A rotation about y has x = z = 0, so q stays on this circle of radius 1.",
    ),
    seconds=math.tau,
    still=2.2,
    formula="{blue:dq/dt} = ½ ({purple:ω}, 0) {orange:q}",
    code=CodeOnRequest(derivative, "return"),
    introduces=["quaternion derivative"],
    needs=["quaternion", "half angle", "quaternion product", "angular velocity"],
)
def rate_of_change(show: Show) -> None:
    """Show an aircraft that spins steadily, beside its quaternion and that quaternion's derivative."""
    omega = Y_AXIS * show.slider("ω", 2, 0, 3, " rad/s", 1)
    effective_omega = omega
    if show.toggle("Reverse the sign"):
        show.formula = "{red:wrong:}  {blue:dq/dt} = {red:−}½ ({purple:ω}, 0) {orange:q}"
        effective_omega = -omega
    q = exact_step(IDENTITY, effective_omega, show.time)
    angle = effective_omega.y * show.time
    dq_dt = derivative(q, effective_omega)

    scene = show.scene("The aircraft", note=f"Rotated {number(math.degrees(angle), 0)}°", radius=1.45, tilt_degrees=32)
    scene.floor()
    scene.aircraft(q)
    scene.arrow(ZERO, omega * 0.6, "purple", "ω")
    scene.arc(Y_AXIS, Z_AXIS * 1.2, math.fmod(angle, math.tau), "orange")

    plane = wy_plane_scene(show, 1.5, f"Moved {number(math.degrees(angle / 2), 0)}°")
    plane.arc(Z_AXIS, X_AXIS, math.fmod(angle / 2, math.tau), "orange")
    plane.arrow(ZERO, in_wy_plane(q), "orange", "q")
    if show.revealed:
        plane.arrow(in_wy_plane(q), in_wy_plane(q + dq_dt), "blue", "dq/dt")
    show.table("", [["Length of {blue:dq/dt}", dq_dt.norm()], ["{orange:q} · {blue:dq/dt}", q.dot(dq_dt)]], places=2)


def normalised_euler_step(q: Quat, omega: Vec3, dt: float) -> Quat:
    """Take an Euler step and return to the sphere. It lags, because a tangent covers less angle than an equal arc."""
    return euler_step(q, omega, dt).normalised()


@lru_cache(maxsize=12)
def simulate_spin(step: Stepper, rate: int) -> list[Quat]:
    """Return the orientation after every step of a spin at OMEGA, with `rate` steps a second."""
    orientations = [IDENTITY]
    for _ in range(SECONDS * rate):
        orientations.append(step(orientations[-1], OMEGA, 1 / rate))
    return orientations


@lesson.step(
    "Every Euler step leaves the sphere, so q must be normalised",
    "Each step follows a straight line that touches the sphere, so q grows longer. "
    "The model is rotated by q v q*, which assumes length 1, so it is scaled by |q|².",
    question=Question(
        "Take an Euler step in every frame. What is the length of q after 10 seconds?",
        ["1, exactly", "1.001", "1.68"],
        answer=2,
        setting="An Euler step adds dq/dt times the frame's length dt to q. "
        "Here |ω| is 5 radians per second, dt is 1/60 s, and q starts with length 1.",
        introduces=["time step", "Euler step"],
    ),
    seconds=SECONDS,
    still=SECONDS,
    formula="q ← q + ({blue:dq/dt}) dt",
    code=CodeOnRequest(euler_step, "return"),
    needs=["quaternion", "unit quaternion", "conjugate", "angular velocity", "quaternion derivative"],
)
def swelling(show: Show) -> None:
    """Take Euler steps without normalising, and show how q and the aircraft grow."""
    rate = round(show.slider("Steps per second", 60, 20, 240))
    orientations = simulate_spin(euler_step, rate)
    steps_done = round(show.time * rate)
    q = orientations[steps_done]
    size = q.dot(q)  # q v q* uses q twice, so it scales by |q|²

    # Leave room for the final size, but only after the answer, or the framing would reveal it.
    max_length = 1.3
    if show.revealed:
        max_length = max(orientations[-1].norm(), max_length)
    max_size = max_length**2

    note = f"{size:.2f} times its size"
    scene = show.scene("The aircraft", note=note, radius=1.1 * max_size + 0.9, yaw_degrees=0, tilt_degrees=90)
    scene.aircraft(q, (0.7, 0, -0.7), size)
    corner = Vec3(-0.7 * max_size, 0, 0.7 * max_size)
    scene.aircraft(exact_step(IDENTITY, OMEGA, steps_done / rate), corner, colour="dim")
    scene.label(corner + Z_AXIS * 1.1, "true size", "dim")

    plane = wy_plane_scene(show, 1.12 * max_length, f"|q| = {q.norm():.2f}")
    plane.line([in_wy_plane(each) for each in orientations[: steps_done + 1]], "orange", 3.0)
    plane.arrow(ZERO, in_wy_plane(q), "orange", "q")
    lengths = [each.norm() for each in orientations[::rate]]
    show.plot("Length of q", [Curve("", range(SECONDS + 1), lengths, "orange")], "seconds", cursor=show.time)


def lag_degrees(step: Stepper, rate: int, steps_done: int) -> float:
    """Return the angle from a simulated orientation to the true one, which is one exact step for the whole time."""
    simulated = simulate_spin(step, rate)[steps_done]
    truth = exact_step(IDENTITY, OMEGA, steps_done / rate)
    return math.degrees(simulated.angle_to(truth))


def final_lag_cell(step: Stepper, rate: int) -> str:
    """Format the lag at the end of the simulation, with more decimal places if it is small."""
    lag = lag_degrees(step, rate, SECONDS * rate)
    return f"{lag:.1f}°" if lag > 1 else f"{lag:.5f}°"


@lesson.step(
    "Normalising fixes the length, but not the angle",
    "A Runge–Kutta step, or RK4, averages four derivatives k₁ to k₄. "
    "If ω is constant, one rotation by the angle |ω| dt is exact.",
    question=Question(
        "Normalise q after each Euler step. Is its angle now correct?",
        ["Yes", "No, it is too slow", "No, it is too fast"],
        answer=1,
        setting="This is the same spin, with only 10 steps per second, so that any error is large.",
    ),
    seconds=SECONDS,
    still=SECONDS,
    formula="RK4:  q ← q + (k₁ + 2k₂ + 2k₃ + k₄) dt/6\nexact:  q ← exp(½ ω dt) q",
    code=CodeOnRequest(rk4_step, "k4 = ", "2 * k2"),
    introduces=["Runge–Kutta"],
    needs=["quaternion", "unit quaternion", "time step", "angular velocity", "Euler step", "exponential"],
)
def race(show: Show) -> None:
    """Simulate the same spin with three methods, and show how far each falls behind."""
    rate = round(show.slider("Steps per second", 10, 6, 60))
    steps_done = round(show.time * rate)
    truth = exact_step(IDENTITY, OMEGA, steps_done / rate)
    nose = Z_AXIS * 1.25

    methods: list[tuple[str, Ink, Stepper]] = [("Euler", "blue", normalised_euler_step)]
    if show.revealed:
        methods += [("RK4", "orange", rk4_step), ("Exact", "green", exact_step)]
    rows = []
    for name, colour, step in methods:
        q = simulate_spin(step, rate)[steps_done]
        lag = lag_degrees(step, rate, steps_done)
        scene = show.scene(name, colour, radius=1.33, yaw_degrees=150, tilt_degrees=65)
        scene.note = f"{lag:.1f}° behind" if show.revealed else ""
        scene.aircraft(q, colour=colour)
        scene.line(arc_points(Y_AXIS, nose, math.tau), "faint", 2.0)
        scene.dot(truth.rotate(nose), "text", "truth", 1.6)
        if lag > 1:
            scene.arc(Y_AXIS, q.rotate(nose), math.radians(lag), "accent")
        rows.append([f"{{{colour}:{name}}}", final_lag_cell(step, rate), final_lag_cell(step, 60)])
    show.table("Behind after 10 seconds", rows, ["", f"{rate} Hz", "60 Hz"])


def frozen_omega_step(body: FreeBody, dt: float) -> FreeBody:
    """Take a step that would be exact if ω were constant. But this body's ω changes during the step."""
    return replace(body, orientation=exact_step(body.orientation, body.angular_velocity(), dt))


@lru_cache(maxsize=40)
def tumble(axis: Vec3, tilt_degrees: float, step: BodyStepper, rate: int = HANDLE_RATE) -> list[FreeBody]:
    """Return every step of a spinning T-handle. Its momentum is vertical, and its own `axis` starts nearly so."""
    tilt = Quat.from_axis_angle((1, 0, 1), math.radians(tilt_degrees))
    orientation = tilt * rotation_between(axis, Y_AXIS)
    momentum = Y_AXIS * (HANDLE_SPIN * INERTIA.dot(axis))
    states = [FreeBody(orientation, momentum, INERTIA)]
    for _ in range(SECONDS * rate):
        states.append(step(states[-1], 1 / rate))
    return states


def draw_handle(show: Show, title: str, colour: Ink, states: list[FreeBody], axis: Vec3) -> Scene:
    """Add a scene of a T-handle, with an arrow along its own `axis` and the trail of that arrow's tip."""
    position = show.progress * (len(states) - 1)
    index = min(int(position), len(states) - 2)
    q = slerp(states[index].orientation, states[index + 1].orientation, position - index)
    tip = axis * 1.45

    scene = show.scene(title, colour, radius=1.45, yaw_degrees=20, tilt_degrees=28)
    scene.floor(-1.5)
    scene.solid(t_handle(), q, colour=colour)
    scene.line([Y_AXIS * -1.5, Y_AXIS * 1.7], "dim", 2.0, dashed=True)
    scene.arrow(ZERO, q.rotate(tip), colour, weight=1.3)

    trail_start = max(0, index - TRAIL_SECONDS * len(states) // SECONDS)
    trail = [body.orientation.rotate(tip) for body in states[trail_start : index + 1]]
    scene.line([*trail, q.rotate(tip)], colour, 3.0)
    return scene


def degrees_from_vertical(body: FreeBody, axis: Vec3) -> float:
    """Return the angle between one of the body's own axes and +Y."""
    cosine = body.orientation.rotate(axis).y
    return math.degrees(math.acos(max(-1, min(1, cosine))))


@lesson.step(
    "About its middle axis, the handle flips repeatedly",
    "Its angular momentum L is constant, but ω is not. "
    "The simulation computes ω from L and the inertia about each local axis, and then takes a Runge–Kutta step.",
    question=Question(
        "Three T-shaped handles spin freely in space. Which one flips over?",
        ["Least inertia", "Middle", "Most", "None: there is no force"],
        answer=1,
        setting="Each spins about one of its three local axes, which starts 2° from the vertical.",
    ),
    seconds=SECONDS,
    still=3.3,
    formula="ω = q ( q⁻¹ L q / inertia ) q⁻¹",
    code=CodeOnRequest(FreeBody._omega_at, "conjugate", "return"),
    needs=["quaternion", "inverse", "sandwich product", "local axes", "angular velocity", "Runge–Kutta"],
)
def flip(show: Show) -> None:
    """Spin a T-handle about each of its three principal axes, and plot how far each axis tilts."""
    starting_tilt = show.slider("Starting tilt", HANDLE_TILT_DEGREES, 0, 10, "°")
    curves = []
    for title, (axis, colour) in SPIN_AXES.items():
        states = tumble(axis, starting_tilt, FreeBody.step)
        times = [index / HANDLE_RATE for index in range(len(states))]
        tilts = [degrees_from_vertical(body, axis) for body in states]
        scene = draw_handle(show, title, colour, states, axis)
        scene.note = f"Tilt {tilts[round(show.time * HANDLE_RATE)]:.0f}°"
        short_title = title.split()[0]
        curves.append(Curve(short_title, times, tilts, colour))
    show.plot("Tilt, in degrees", curves, "seconds", y_range=(0, 180), cursor=show.time)


@lesson.step(
    "When ω changes, Runge–Kutta is more accurate",
    "The “exact” step assumes that ω is constant during the step. "
    "That adds energy to the handle, and it stops flipping.",
    question=Question(
        "Which method follows the flipping handle more accurately?",
        ["The exact step", "They agree", "Runge–Kutta"],
        answer=2,
        setting="Both take the same steps from the same start. "
        "Nothing touches the handle, so its energy must not change.",
    ),
    seconds=SECONDS,
    still=8.5,
    formula="energy = ½ L · ω",
    code=CodeOnRequest(frozen_omega_step, "return"),
    needs=["angular velocity", "Runge–Kutta"],
)
def changing_omega(show: Show) -> None:
    """Simulate the flipping T-handle with two methods, and plot how well each conserves energy."""
    rate = round(show.slider("Steps per second", HANDLE_RATE, 10, 120))
    methods: list[tuple[str, Ink, BodyStepper]] = [
        ("Exact step", "green", frozen_omega_step),
        ("RK4", "orange", FreeBody.step),
    ]
    curves = []
    for title, colour, step in methods:
        states = tumble(Y_AXIS, HANDLE_TILT_DEGREES, step, rate)
        starting_energy = states[0].energy()
        energy_ratio = states[round(show.time * rate)].energy() / starting_energy
        scene = draw_handle(show, title, colour, states, Y_AXIS)
        scene.note = f"Energy {energy_ratio:.1%}"

        plotted = range(0, len(states), rate // 10)  # about ten points a second
        times = [index / rate for index in plotted]
        percentages = [100 * states[index].energy() / starting_energy for index in plotted]
        curves.append(Curve(title, times, percentages, colour))
    show.plot("Energy, in % of the start", curves, "seconds", (0, SECONDS), cursor=show.time)
