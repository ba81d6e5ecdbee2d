"""From angular velocity to orientation: by Euler steps, by Runge-Kutta, and exactly."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import TypeAlias

from game.lessons.kit import Code, Curve, Ink, Lesson, Question, Scene, Show, number
from game.lessons.kit.geometry import arc_points
from game.lessons.kit.machinery import t_handle
from game.maths.directions import rotation_between
from game.maths.integrate import FreeBody, derivative, euler_step, exact_step, rk4_step
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3

lesson = Lesson(16, "Spin", "Angular velocity by Euler steps and RK4, and three spinning T-handles.")

Stepper: TypeAlias = Callable[[Quat, Vec3, float], Quat]

OMEGA = Y_AXIS * 5.0
SECONDS = 10
INERTIA = Vec3(1.0, 2.0, 2.8)  # about the T-handle's bar, its stem, and the axis across both
HANDLE_SPIN = 4.0  # radians a second
HANDLE_RATE = 20  # steps a second
SPIN_AXES: dict[str, tuple[Vec3, Ink]] = {
    "Least inertia": (X_AXIS, "blue"),
    "Middle": (Y_AXIS, "orange"),
    "Most": (Z_AXIS, "green"),
}


def flat(q: Quat) -> Vec3:
    """Turns about y have only w and y, so their slice of the sphere can be drawn as it is."""
    return Vec3(q.w, q.y, 0.0)


def slice_of_sphere(show: Show, radius: float, note: str) -> Scene:
    scene = show.scene("Its quaternion", note=note, radius=radius, yaw_degrees=0, tilt_degrees=0)
    scene.line(arc_points(Z_AXIS, X_AXIS, math.tau), "text", 2.0)
    for axis, name in ((X_AXIS, "w"), (Y_AXIS, "y")):
        scene.line([axis * -0.9 * radius, axis * 0.9 * radius], "faint", 1.5)
        scene.label(axis * 0.9 * radius, name, "dim")
    return scene


@lesson.step(
    "q moves at half the speed, and always along its sphere",
    "Eq. 11, with ω in the world's axes. Some copies misprint = as +. Set that sum to 0, and it spins backwards.",
    question=Question(
        "The aircraft spins at 2 radians a second. How fast does q move?",
        ["1 radian a second", "2 radians a second", "4 radians a second"],
        answer=0,
        setting="A turn about y has only w and y, so q stays on this circle of radius 1.",
    ),
    seconds=math.tau,
    still=2.2,
    formula="{blue:dq/dt} = ½ ({purple:ω}, 0) {orange:q}",
    code=Code(derivative, "return"),
)
def rate_of_change(show: Show) -> None:
    omega = Y_AXIS * show.slider("ω", 2, 0, 3, " rad/s", 1)
    sign = -1 if show.toggle("The misprint: + for =") else 1
    if sign < 0:
        show.formula = "{blue:dq/dt} {red:+} ½ ({purple:ω}, 0) {orange:q}, read as equal to 0"
    q, angle = exact_step(IDENTITY, omega * sign, show.time), sign * omega.y * show.time
    change = derivative(q, omega * sign)
    scene = show.scene("The aircraft", note=f"Turned {number(math.degrees(angle), 0)}°", radius=1.45, tilt_degrees=32)
    scene.floor()
    scene.aircraft(q)
    scene.arrow(ZERO, omega * 0.6, "purple", "ω")
    scene.arc(Y_AXIS, Z_AXIS * 1.2, math.fmod(angle, math.tau), "orange")
    scene = slice_of_sphere(show, 1.5, f"Moved {number(math.degrees(angle / 2), 0)}°")
    scene.arc(Z_AXIS, X_AXIS, math.fmod(angle / 2, math.tau), "orange")
    scene.arrow(ZERO, flat(q), "orange", "q")
    if show.revealed:
        scene.arrow(flat(q), flat(q + change), "blue", "dq/dt")
    show.table("", [["Length of {blue:dq/dt}", change.norm()], ["{orange:q} · {blue:dq/dt}", q.dot(change)]], places=2)


def normalised_euler_step(q: Quat, omega: Vec3, dt: float) -> Quat:
    """Back on the sphere, but a step along the tangent covers less angle than the same length of arc."""
    return euler_step(q, omega, dt).normalised()


@lru_cache(maxsize=12)
def steady_run(step: Stepper, rate: int) -> list[Quat]:
    """Every step of SECONDS at OMEGA."""
    run = [IDENTITY]
    for _ in range(SECONDS * rate):
        run.append(step(run[-1], OMEGA, 1 / rate))
    return run


@lesson.step(
    "Every Euler step leaves the sphere, and the aircraft swells",
    "A tangent always leads outwards. q v q* trusts q to have length 1, so it scales the model by |q|².",
    question=Question(
        "Add dq/dt · dt to q on every frame. What is its length after 10 seconds?",
        ["1, exactly", "1.001", "1.68"],
        answer=2,
        setting="The spin is 5 radians a second, at 60 frames a second. q starts with length 1.",
    ),
    seconds=SECONDS,
    still=SECONDS,
    formula="q ← q + {blue:dq/dt} · dt",
    code=Code(euler_step, "return"),
)
def swelling(show: Show) -> None:
    rate = round(show.slider("Steps a second", 60, 20, 240))
    run, done = steady_run(euler_step, rate), round(show.time * rate)
    q, longest = run[done], max(run[-1].norm(), 1.3) if show.revealed else 1.3
    size, most = q.dot(q), longest**2  # q v q* uses q twice
    scene = show.scene(
        "The aircraft", note=f"{size:.2f} times its size", radius=1.1 * most + 0.9, yaw_degrees=0, tilt_degrees=90
    )
    scene.aircraft(q, (0.7, 0, -0.7), size)
    corner = Vec3(-0.7 * most, 0, 0.7 * most)
    scene.aircraft(exact_step(IDENTITY, OMEGA, done / rate), corner, colour="dim")
    scene.label(corner + Z_AXIS * 1.1, "true size", "dim")
    scene = slice_of_sphere(show, 1.12 * longest, f"|q| = {q.norm():.2f}")
    scene.line([flat(each) for each in run[: done + 1]], "orange", 3.0)
    scene.arrow(ZERO, flat(q), "orange", "q")
    lengths = [each.norm() for each in run[::rate]]
    show.plot("Length of q", [Curve("", range(SECONDS + 1), lengths, "orange")], "seconds", cursor=show.time)


def lag_degrees(step: Stepper, rate: int, done: int) -> float:
    """How far a stepped aircraft is from the truth, which is one exact step for the whole time."""
    return math.degrees(steady_run(step, rate)[done].angle_to(exact_step(IDENTITY, OMEGA, done / rate)))


@lesson.step(
    "Normalising mends the size, but Euler steps still fall behind",
    "Runge–Kutta averages four slopes in each step. While ω is constant, one turn of |ω| dt is exact.",
    question=Question(
        "Normalise q after each Euler step. Does it now keep time?",
        ["Yes", "No, it runs slow", "No, it runs fast"],
        answer=1,
        setting="The same spin, in only 10 steps a second, so that any error is large.",
    ),
    seconds=SECONDS,
    still=SECONDS,
    formula="RK4:  q + (k₁ + 2k₂ + 2k₃ + k₄) dt/6        exact:  exp(½ ω dt) q",
    code=Code(rk4_step, "k4 = ", "2 * k2"),
)
def race(show: Show) -> None:
    rate = round(show.slider("Steps a second", 10, 6, 60))
    racers: list[tuple[str, Ink, Stepper]] = [
        ("Euler", "blue", normalised_euler_step),
        ("RK4", "orange", rk4_step),
        ("Exact", "green", exact_step),
    ]
    done, rows = round(show.time * rate), []
    truth = exact_step(IDENTITY, OMEGA, done / rate)
    for name, colour, step in racers if show.revealed else racers[:1]:
        q, lag = steady_run(step, rate)[done], lag_degrees(step, rate, done)
        scene = show.scene(name, colour, radius=1.33, yaw_degrees=150, tilt_degrees=65)
        scene.note = f"{lag:.1f}° behind" if show.revealed else ""
        scene.aircraft(q, colour=colour)
        scene.line(arc_points(Y_AXIS, Z_AXIS * 1.25, math.tau), "faint", 2.0)
        scene.dot(truth.rotate(Z_AXIS * 1.25), "text", "truth", 1.6)
        if lag > 1:
            scene.arc(Y_AXIS, q.rotate(Z_AXIS * 1.25), math.radians(lag), "accent")
        errors = [lag_degrees(step, each, SECONDS * each) for each in (rate, 60)]
        rows.append([f"{{{colour}:{name}}}", *(f"{error:.{1 if error > 1 else 5}f}°" for error in errors)])
    show.table("Behind after 10 seconds", rows, ["", f"{rate} Hz", "60 Hz"])


def frozen_omega_step(body: FreeBody, dt: float) -> FreeBody:
    """Exact for a constant ω, but this ω has changed before the step is over."""
    return replace(body, orientation=exact_step(body.orientation, body.angular_velocity(), dt))


@lru_cache(maxsize=40)
def tumble(
    axis: Vec3, nudge_degrees: float, step: Callable[[FreeBody, float], FreeBody], rate: int = HANDLE_RATE
) -> list[FreeBody]:
    """A T-handle with its own `axis` nearly upright, and its angular momentum exactly so."""
    start = Quat.from_axis_angle((1, 0, 1), math.radians(nudge_degrees)) * rotation_between(axis, Y_AXIS)
    run = [FreeBody(start, Y_AXIS * (HANDLE_SPIN * INERTIA.dot(axis)), INERTIA)]
    for _ in range(SECONDS * rate):
        run.append(step(run[-1], 1 / rate))
    return run


def draw_handle(show: Show, title: str, colour: Ink, run: list[FreeBody], axis: Vec3) -> Scene:
    """With the body's own `axis` as an arrow, and the trail of its tip."""
    place = show.progress * (len(run) - 1)
    done = min(int(place), len(run) - 2)
    q = slerp(run[done].orientation, run[done + 1].orientation, place - done)
    scene = show.scene(title, colour, radius=1.45, yaw_degrees=20, tilt_degrees=28)
    scene.floor(-1.5)
    scene.solid(t_handle(), q, colour=colour)
    scene.line([Y_AXIS * -1.5, Y_AXIS * 1.7], "dim", 2.0, dashed=True)
    scene.arrow(ZERO, q.rotate(axis * 1.45), colour, weight=1.3)
    recent = run[max(0, done - 2 * len(run) // SECONDS) : done + 1]
    scene.line([*(body.orientation.rotate(axis * 1.45) for body in recent), q.rotate(axis * 1.45)], colour, 3.0)
    return scene


@lesson.step(
    "About its middle axis, it flips over again and again",
    "Its angular momentum L never changes, but its ω does. Eq. 11 and Runge–Kutta are all that move it.",
    question=Question(
        "Three T-handles spin in space, untouched. Which one turns over?",
        ["Least inertia", "Middle", "Most", "None: there is no force"],
        answer=1,
        setting="Each spins about one of its own three axes, which starts 2° from upright.",
    ),
    seconds=SECONDS,
    still=3.3,
    formula="ω = q ( q⁻¹ L q / inertia ) q⁻¹",
    code=Code(FreeBody._omega_at, "conjugate", "return"),
)
def flip(show: Show) -> None:
    nudge, curves = show.slider("Starting tilt", 2, 0, 10, "°"), []
    for title, (axis, colour) in SPIN_AXES.items():
        run = tumble(axis, nudge, FreeBody.step)
        tilts = [math.degrees(math.acos(max(-1, min(1, body.orientation.rotate(axis).y)))) for body in run]
        draw_handle(show, title, colour, run, axis).note = f"Tilt {tilts[round(show.time * HANDLE_RATE)]:.0f}°"
        curves.append(Curve(title.split()[0], [done / HANDLE_RATE for done in range(len(run))], tilts, colour))
    show.plot("Tilt, in degrees", curves, "seconds", y_range=(0, 180), cursor=show.time)


@lesson.step(
    "When ω changes, Runge–Kutta wins",
    "The exact step holds ω still for a whole step. That feeds the handle energy, and it stops flipping.",
    question=Question(
        "Which follows the flipping handle better?",
        ["The exact step", "They agree", "Runge–Kutta"],
        answer=2,
        setting="Both take the same steps from the same start. With nothing touching it, its energy must not change.",
    ),
    seconds=SECONDS,
    still=8.5,
    formula="energy = ½ L · ω",
    code=Code(frozen_omega_step, "return"),
)
def changing_omega(show: Show) -> None:
    rate, curves = round(show.slider("Steps a second", HANDLE_RATE, 10, 120)), []
    methods: list[tuple[str, Ink, Callable[[FreeBody, float], FreeBody]]] = [
        ("Exact step", "green", frozen_omega_step),
        ("RK4", "orange", FreeBody.step),
    ]
    for title, colour, step in methods:
        run = tumble(Y_AXIS, 2, step, rate)
        picks = range(0, len(run), rate // 10)
        energies = [100 * run[done].energy() / run[0].energy() for done in picks]
        now = run[round(show.time * rate)].energy() / run[0].energy()
        draw_handle(show, title, colour, run, Y_AXIS).note = f"Energy {now:.1%}"
        curves.append(Curve(title, [done / rate for done in picks], energies, colour))
    show.plot("Energy, in % of the start", curves, "seconds", (0, SECONDS), cursor=show.time)
