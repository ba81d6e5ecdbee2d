"""Integrating angular velocity to get an orientation, by solving dq/dt = ½ (ω, 0) q (Eq. 11).

The angular velocity ω, or `omega`, is a vector in the world's axes. It points along the axis of rotation, and its
length is the speed in radians per second. Times are in seconds.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self, TypeAlias

from game.maths.interpolation import exp
from game.quat import Quat, finite, finite_vector, unit
from game.vec3 import Vec3, VectorLike

AngularVelocityField: TypeAlias = Callable[[float, Quat], VectorLike]
"""A function that gives ω from the time and the unit orientation."""


def derivative(q: Quat, omega: VectorLike) -> Quat:
    """The rate of change dq/dt. It is perpendicular to q, so the exact solution keeps its length."""
    return 0.5 * Quat(*finite_vector(omega, "angular velocity"), 0.0) * q


def exact_step(q: Quat, omega: VectorLike, dt: float) -> Quat:
    """The exact orientation after `dt` if ω is constant: `q`, followed by a rotation of |ω| dt about ω."""
    velocity = Vec3(*finite_vector(omega, "angular velocity"))
    rotation = exp(velocity * (finite(dt, "time step") / 2))
    return rotation * q.normalised()


def euler_step(q: Quat, omega: VectorLike, dt: float) -> Quat:
    """One step of Euler's method, along the tangent to the unit sphere.

    The result leaves the sphere. It is not normalised, so that the drift can be seen.
    """
    unit(q, "quaternion")  # refuses zero, which would stay zero for ever
    return q + derivative(q, omega) * finite(dt, "time step")


def rk4_step(q: Quat, omega: VectorLike | AngularVelocityField, dt: float, time: float = 0.0) -> Quat:
    """One step of the fourth-order Runge-Kutta method, starting at `time`. The result is normalised.

    `omega` is either a constant vector or a function of (time, q).
    """
    q = q.normalised()
    dt = finite(dt, "time step")
    time = finite(time, "time")
    source = omega if callable(omega) else finite_vector(omega, "angular velocity")

    def slope(elapsed: float, guess: Quat) -> Quat:
        if callable(source):
            return derivative(guess, source(time + elapsed, guess.normalised()))
        return derivative(guess, source)

    k1 = slope(0.0, q)
    k2 = slope(dt / 2, q + k1 * (dt / 2))
    k3 = slope(dt / 2, q + k2 * (dt / 2))
    k4 = slope(dt, q + k3 * dt)
    return (q + (k1 + 2 * k2 + 2 * k3 + k4) * (dt / 6)).normalised()


@dataclass(frozen=True, slots=True)
class FreeBody:
    """A rigid body with no torque on it. Its angular momentum never changes, but its ω does, and so it tumbles."""

    orientation: Quat
    momentum: Vec3
    """Angular momentum, in the world's axes."""
    inertia: Vec3
    """The moments of inertia about the body's own x, y and z, which are its principal axes."""

    def __post_init__(self) -> None:
        # The dataclass is frozen, so ordinary assignment is refused, even here.
        object.__setattr__(self, "orientation", self.orientation.normalised())
        object.__setattr__(self, "momentum", Vec3(*finite_vector(self.momentum, "angular momentum")))
        object.__setattr__(self, "inertia", Vec3(*finite_vector(self.inertia, "inertia")))
        if min(self.inertia) <= 0:
            raise ValueError(f"the moments of inertia {tuple(self.inertia)} must be positive")

    def angular_velocity(self) -> Vec3:
        """The current ω, in the world's axes."""
        return self._omega_at(self.orientation)

    def energy(self) -> float:
        """The kinetic energy. It should stay constant, so any change measures the integrator's error."""
        return self.momentum.dot(self.angular_velocity()) / 2

    def step(self, dt: float) -> Self:
        """The body `dt` seconds later."""
        orientation = rk4_step(self.orientation, lambda _, q: self._omega_at(q), dt)
        return type(self)(orientation, self.momentum, self.inertia)

    def _omega_at(self, q: Quat) -> Vec3:
        x, y, z = q.conjugate().rotate(self.momentum)  # in the body's axes, ω is momentum / inertia
        return q.rotate((x / self.inertia.x, y / self.inertia.y, z / self.inertia.z))
