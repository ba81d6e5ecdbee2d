"""Moving a value smoothly towards a goal, in a way that looks the same at every frame rate."""

import math

from game.quat import finite
from game.vec3 import Vec3

LN_2 = math.log(2)
SMALL_DECAY = 1e-4  # below this, the formula in `goal_delay` loses its digits, and its limit is used instead


def half_life_fraction(dt: float, half_life: float) -> float:
    """The fraction of a gap to close in `dt` seconds, so that the gap halves every `half_life` seconds.

    After dt seconds, 2^(-dt / half_life) of the gap remains. So the fraction to close is 1 - 2^(-dt / half_life).
    Two short frames then close exactly as much as one long frame.

    A half-life of 0 closes the gap at once. A negative argument raises ValueError.
    """
    if finite(dt, "time step") < 0 or finite(half_life, "half-life") < 0:
        raise ValueError(f"the time step ({dt}) and the half-life ({half_life}) must not be negative")
    if half_life == 0:
        return 1.0
    return -math.expm1(-LN_2 * dt / half_life)  # expm1 keeps the digits that 1 - 0.999… would lose


def ease(value: float, goal: float, dt: float, half_life: float) -> float:
    """`value` after `dt` seconds in which its distance from `goal` halves every `half_life` seconds."""
    if half_life == 0:
        return goal
    remaining: float = 0.5 ** (dt / half_life)
    return goal + (value - goal) * remaining


def goal_delay(dt: float, half_life: float) -> float:
    """How many seconds before the end of a frame to read a steadily moving goal, so that easing towards it is exact.

    Easing towards the goal's final position would lag less on long frames than on short ones. The result is close
    to dt / 2.
    """
    if half_life == 0:
        return 0.0
    decay = LN_2 * dt / half_life
    if decay < SMALL_DECAY:
        return dt / 2
    fraction_closed = -math.expm1(-decay)
    return dt * (1 + 1 / decay - 1 / fraction_closed)


def approach(value: Vec3, target: Vec3, at_most: float) -> Vec3:
    """`value` moved straight towards `target` by the distance `at_most`, or `target` itself if that is nearer."""
    gap = math.dist(target, value)
    if gap <= at_most:
        return target
    return value.lerp(target, at_most / gap)


def smoothstep(value: float, start: float = 0.0, end: float = 1.0) -> float:
    """0 before `start`, 1 after `end`, and a smooth S-shaped curve between them. The two must differ."""
    t = (value - start) / (end - start)
    if t <= 0.0:
        return 0.0
    if t < 1.0:
        return t * t * (3 - 2 * t)
    return 1.0
