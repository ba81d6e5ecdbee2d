"""Easing that looks the same at every frame rate."""

import math

from game.quat import finite
from game.vec3 import Vec3

LN_2 = math.log(2)


def half_life_fraction(dt: float, half_life: float) -> float:
    """How much of a gap to close in `dt` seconds so that it halves every `half_life`: 1 - 2^(-dt / half_life).

    Two short frames then close exactly as much as one long one. A half-life of 0 closes the gap at once.
    """
    if not (0 <= dt < math.inf and 0 <= half_life < math.inf):
        dt, half_life = finite(dt, "time step"), finite(half_life, "half-life")
        raise ValueError(f"the time step ({dt}) and the half-life ({half_life}) must not be negative")
    if half_life == 0:
        return 1.0
    return -math.expm1(-LN_2 * dt / half_life)  # expm1 keeps the digits that 1 - 0.999… would lose


def ease(value: float, goal: float, dt: float, half_life: float) -> float:
    """`value` after `dt` seconds of closing on `goal`."""
    return goal + (value - goal) * 0.5 ** (dt / half_life) if half_life else goal


def goal_delay(dt: float, half_life: float) -> float:
    """For a goal that moves steadily during the frame: how many seconds back to read it, to make the easing exact.

    Easing toward where the goal ends up would lag less on long frames than on short ones. The answer is about dt / 2.
    """
    if half_life == 0:
        return 0.0
    decay = LN_2 * dt / half_life
    return dt / 2 if decay < 1e-4 else dt * (1 + 1 / decay - 1 / -math.expm1(-decay))


def approach(value: Vec3, target: Vec3, at_most: float) -> Vec3:
    gap = math.dist(target, value)
    return target if gap <= at_most else value.lerp(target, at_most / gap)


def smoothstep(value: float, start: float = 0.0, end: float = 1.0) -> float:
    """0 before `start` and 1 after `end`, easing in and out between."""
    t = (value - start) / (end - start)
    return 0.0 if t <= 0.0 else t * t * (3 - 2 * t) if t < 1.0 else 1.0
