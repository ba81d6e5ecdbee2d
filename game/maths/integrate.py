"""From angular velocity to orientation: solving dq/dt = ½ (ω, 0) q (Eq. 11).

ω is in radians a second, about the world's axes.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

from game.maths.interpolation import exp
from game.quat import Quat, finite, finite_vector, unit
from game.vec3 import Vec3, VectorLike

AngularVelocityField: TypeAlias = Callable[[float, Quat], VectorLike]
"""ω, given the time and the unit orientation."""


def derivative(q: Quat, omega: VectorLike) -> Quat:
    """dq/dt. It is perpendicular to q, so the true path keeps its length."""
    return 0.5 * Quat(*finite_vector(omega, "angular velocity"), 0.0) * q


def exact_step(q: Quat, omega: VectorLike, dt: float) -> Quat:
    """The true solution while ω is constant: a turn of |ω| dt about ω."""
    return exp(Vec3(*finite_vector(omega, "angular velocity")) * (finite(dt, "time step") / 2)) * q.normalised()


def euler_step(q: Quat, omega: VectorLike, dt: float) -> Quat:
    """One step along the tangent. It leaves the unit sphere, and is not normalised so that the drift can be seen."""
    unit(q, "quaternion")  # refuses zero, which would stay zero for ever
    return q + derivative(q, omega) * finite(dt, "time step")


def rk4_step(q: Quat, omega: VectorLike | AngularVelocityField, dt: float, time: float = 0.0) -> Quat:
    """One fourth-order Runge-Kutta step from `time`, normalised. `omega` is a vector or a function of (time, q)."""
    q, dt, time = q.normalised(), finite(dt, "time step"), finite(time, "time")
    source = omega if callable(omega) else finite_vector(omega, "angular velocity")

    def slope(elapsed: float, guess: Quat) -> Quat:
        return derivative(guess, source(time + elapsed, guess.normalised()) if callable(source) else source)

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
        object.__setattr__(self, "orientation", self.orientation.normalised())
        object.__setattr__(self, "momentum", Vec3(*finite_vector(self.momentum, "angular momentum")))
        object.__setattr__(self, "inertia", Vec3(*finite_vector(self.inertia, "inertia")))
        if min(self.inertia) <= 0:
            raise ValueError(f"the moments of inertia {tuple(self.inertia)} must be positive")

    def angular_velocity(self) -> Vec3:
        """ω, in the world's axes."""
        return self._omega_at(self.orientation)

    def energy(self) -> float:
        """Kinetic energy. It should stay constant, so any change measures the integrator's error."""
        return self.momentum.dot(self.angular_velocity()) / 2

    def step(self, dt: float) -> Self:
        """The body `dt` seconds later."""
        return replace(self, orientation=rk4_step(self.orientation, lambda _, q: self._omega_at(q), dt))

    def _omega_at(self, q: Quat) -> Vec3:
        x, y, z = q.conjugate().rotate(self.momentum)  # in the body's axes, inertia is three plain divisions
        return q.rotate((x / self.inertia.x, y / self.inertia.y, z / self.inertia.z))
