"""Clips with the feet on the ground. A planted foot moves back at exactly the speed of the move."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.maths.damping import smoothstep
from tools.explorer.bones import ANKLE_HEIGHT, SIDES, SOLE_BACK, SOLE_FRONT
from tools.explorer.motion import Motion, curve
from tools.explorer.puppet import NEUTRAL, Stance


class Step(NamedTuple):
    """One foot's cycle, which starts as it lands."""

    speed: float
    seconds: float
    planted: float  # the fraction of the cycle on the ground
    lands_at: float  # z
    rocking: tuple[float, float]  # how far the toes point down on landing and on leaving
    flight: list[tuple[float, float, float, float]]  # the fraction of the cycle, the ankle's y and z, and the toes
    width: float

    def foot(self, side: str, t: float) -> Stance:
        if t <= self.planted:
            y, z, toes = self._on_the_ground(t)
        else:
            keys = [(at, *self._on_the_ground(at)) for at in (self.planted - 0.02, self.planted)]
            keys += [*self.flight, *((1.0 + at, *self._on_the_ground(at)) for at in (0.0, 0.02))]
            y, z, toes = curve([key[0] for key in keys], [key[1:] for key in keys])(t)
        return {f"foot_{side}": (1, self.width, y, z), f"toes_{side}": (toes,), f"leg_{side}": (10, 0, 3, 30)}

    def _on_the_ground(self, t: float) -> tuple[float, float, float]:
        """The foot rocks over its heel or its toe, whichever is down."""
        through = t / self.planted
        toes = (
            self.rocking[0] * (1 - smoothstep(through, -0.1, 0.25)) + self.rocking[1] * max(2 * through - 1, 0.0) ** 2
        )
        pivot = SOLE_FRONT if toes > 0 else SOLE_BACK
        sine, cosine = math.sin(math.radians(toes)), math.cos(math.radians(toes))
        z = self.lands_at - self.speed * self.seconds * t
        return ANKLE_HEIGHT * cosine + pivot * sine, z + pivot * (1 - cosine) + ANKLE_HEIGHT * sine, toes


WALK = Step(
    1.6, 0.9, 0.56, 0.33, (-20, 48), [(0.68, 0.225, -0.22, 45), (0.82, 0.135, 0.1, 6), (0.94, 0.125, 0.32, -16)], 0.078
)
RUN = Step(
    4.5,
    2 / 3,
    0.25,
    0.27,
    (-8, 52),
    [(0.36, 0.39, -0.56, 95), (0.52, 0.53, -0.36, 110), (0.7, 0.41, 0.08, 48), (0.88, 0.21, 0.41, -6)],
    0.066,
)
BACK = Step(-1.6, 0.7, 0.55, -0.36, (30, -14), [(0.68, 0.15, 0.18, 0), (0.88, 0.21, -0.25, 34)], 0.095)


def _wave(t: float, peak: float = 0.0) -> float:
    return math.cos(math.tau * (t - peak))


def _sides(t: float) -> list[tuple[str, float]]:
    """Each side and its place in its own cycle."""
    return [("left", t % 1.0), ("right", (t + 0.5) % 1.0)]


def _idle(t: float) -> Stance:
    """Two breaths, while the weight drifts from one leg to the other and the eyes wander."""
    breath, sway = -_wave(2 * t), _wave(t, 0.25)
    glance = 16 * (smoothstep(t, 0.15, 0.25) - smoothstep(t, 0.38, 0.5)) - 12 * (
        smoothstep(t, 0.62, 0.72) - smoothstep(t, 0.82, 0.95)
    )
    return NEUTRAL | {
        "at": (0.02 * sway, 0.933 - 0.003 * sway**2, 0),
        "hips": (1, -5 + 2 * sway, 2.5 * sway),
        "chest": (-3 - 1.8 * breath, 4, -3.5 * sway),
        "head": (1 + 1.2 * breath, glance, sway),
        "foot_left": (1, 0.125, ANKLE_HEIGHT, 0.04),
        "foot_right": (1, 0.125, ANKLE_HEIGHT, -0.04),
        "arm_left": (-5 - breath, 13 + 1.2 * breath, -14, 20 + 2 * breath),
        "arm_right": (-1 - breath, 16 + 1.2 * breath, -18, 25 + 2 * breath),
    }


def _walk(t: float) -> Stance:
    stance = NEUTRAL | {
        "at": (0.018 * _wave(t, 0.28), 0.914 + 0.022 * _wave(2 * t, 0.56), 0),
        "hips": (3, -8 * _wave(t), 3.5 * _wave(t, 0.2)),
        "chest": (1 + _wave(2 * t, 0.2), 15 * _wave(t), -5 * _wave(t, 0.2)),
        "head": (-3, -6.5 * _wave(t), 1.5 * _wave(t, 0.2)),
        "satchel": (4 + 4 * _wave(t, 0.1),),
    }
    for side, own in _sides(t):
        stance |= WALK.foot(side, own)
        stance[f"arm_{side}"] = (-3 - 24 * _wave(own, 0.02), 13, -8, 26 - 13 * _wave(own, 0.08))
    return stance


def _run(t: float) -> Stance:
    stance = NEUTRAL | {
        "at": (0.012 * _wave(t, 0.14), 0.895 - 0.036 * _wave(2 * t, 0.24), 0.01),
        "hips": (14, -11 * _wave(t, 0.86), 4 * _wave(t, 0.12)),
        "chest": (7 + 2.5 * _wave(2 * t, 0.34), 27 * _wave(t, 0.88), -5 * _wave(t, 0.12)),
        "head": (-16 - 2 * _wave(2 * t, 0.34), -15 * _wave(t, 0.88), 2 * _wave(t, 0.88)),
        "satchel": (14 + 11 * _wave(2 * t, 0.9),),
    }
    for side, own in _sides(t):
        back = _wave(own, 0.87)
        stance |= RUN.foot(side, own)
        stance[f"arm_{side}"] = (2 - 44 * back, 17 + 4 * back, -16 + 8 * back, 86 - 18 * _wave(own, 0.95))
        stance[f"grip_{side}"] = (110, 0)
    return stance


def _back(t: float) -> Stance:
    stance = NEUTRAL | {
        "at": (0.018 * _wave(t, 0.28), 0.895 + 0.016 * _wave(2 * t, 0.56), -0.02),
        "hips": (8, 6 * _wave(t), 2.5 * _wave(t, 0.2)),
        "chest": (0, 6 - 10 * _wave(t), -3 * _wave(t, 0.2)),
        "head": (-5, 14 + 4 * _wave(t), 0),
        "satchel": (5 + 4 * _wave(t, 0.1),),
    }
    for side, own in _sides(t):
        stance |= BACK.foot(side, own)
        stance[f"arm_{side}"] = (4 + 15 * _wave(own), 18, -10, 48 + 10 * _wave(own, 0.06))
    return stance


def _turn_left(t: float) -> Stance:
    """Quick small steps, led by the head. A planted foot circles backwards as the body turns over it."""
    stance = NEUTRAL | {
        "at": (0.022 * _wave(t, 0.25), 0.915 + 0.006 * _wave(2 * t, 0.5), 0),
        "hips": (3, 0, 2 * _wave(t, 0.25)),
        "chest": (0, 12, -3 * _wave(t, 0.25)),
        "head": (-2, 20, 0),
    }
    for side, own in _sides(t):
        angle = math.radians(20 - 80 * own if own < 0.5 else -20 + 40 * smoothstep(own, 0.5, 1.0))
        lift = 0.07 * max(-math.sin(math.tau * own), 0.0)
        stance[f"foot_{side}"] = (
            1,
            0.125 * math.cos(angle),
            ANKLE_HEIGHT + lift,
            -0.125 * math.sin(angle) * SIDES[side],
        )
        stance[f"toes_{side}"] = (250 * lift,)
        stance[f"arm_{side}"] = (-8 * SIDES[side] + 5 * _wave(own), 17, -10, 30)
    return stance


WALKING = {
    "idle": Motion(7.0, _idle, frame_rate=10),
    "walk": Motion(WALK.seconds, _walk),
    "run": Motion(RUN.seconds, _run),
    "step_back": Motion(BACK.seconds, _back),
    "turn_left": Motion(0.5, _turn_left),
    "turn_right": Motion(0.5, _turn_left).mirrored(),
}
