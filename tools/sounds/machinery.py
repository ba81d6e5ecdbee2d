"""The temple's stone and bronze."""

import numpy as np

from tools.sounds.music import bell
from tools.sounds.synthesis import Signal, echo, fade, grit, mix, noise, ring, strike, thud, times, tone, wander

# The modes of a free bar, which are not harmonics: that is what makes it a clank.
BAR = ((1, 1, 1), (2.756, 0.55, 0.6), (5.404, 0.25, 0.35), (8.933, 0.08, 0.2))
# Close pairs beat against each other, and the gong shimmers.
PLATE = ((1, 1, 1), (1.012, 0.4, 1), (1.5, 0.5, 0.8), (2.01, 0.7, 0.8), (2.03, 0.35, 0.7), (2.74, 0.45, 0.55))
PLATE_BLOOM = (
    (3.42, 0.4, 1),
    (4.18, 0.3, 0.9),
    (4.23, 0.2, 0.9),
    (5.61, 0.2, 0.7),
    (7.13, 0.12, 0.6),
    (9.4, 0.06, 0.5),
)


def _clank(hz: float, decay_seconds: float, seed: int) -> Signal:
    contact = strike(noise(0.05, 700, 3000, seed), 0.006)
    return mix(decay_seconds * 6, (0, ring(hz, BAR, decay_seconds, 0.002)), (0, 0.4 * contact))


def lever() -> Signal:
    ratchet = [(0.06 * tooth, 0.4 * _clank(520 + 35 * tooth, 0.012, 50 + tooth)) for tooth in range(4)]
    return echo(mix(0.65, *ratchet, (0.27, 0.7 * _clank(220, 0.06, 55)), (0.27, thud(90, 0.05))), 0.1, 0.25)


def stone() -> Signal:
    """A slab sticks and slips for a while, then comes to rest."""
    seconds = 2.65
    judder = 0.65 + 0.35 * tone(17 + 12 * wander(seconds, 2, seed=60))
    grind = (0.75 * noise(seconds, 160, 650, seed=61) + 0.22 * grit(seconds, 600, 700, 2400, seed=62)) * judder
    moving = (grind + 0.8 * noise(seconds, 45, 140, seed=63)) * (0.6 + 0.5 * wander(seconds, 4, seed=64))
    rest = strike(noise(0.5, 90, 600, seed=65), 0.07, 0.004)
    return echo(mix(3, (0, fade(moving, 0.3, 0.3)), (2.45, 2.5 * thud(58, 0.09)), (2.45, 1.4 * rest)), 0.15, 0.3)


def lock() -> Signal:
    """Three rings fall into line, while two pitches slide together as the gimbal's axes do."""
    apart = 30 * np.exp(-times(1.6) / 0.2)
    unison = fade(tone(293.66 + apart) + tone(293.66 - apart), 0.4, 1.1)
    rings = [(0.17 * n, 0.7 * _clank(hz, 0.08, 70 + n)) for n, hz in enumerate((440, 369.99, 293.66))]
    return echo(mix(1.6, *rings, (0, 0.15 * unison), (0.34, thud(73, 0.08)), (0.36, 0.4 * bell(12, 0.4))), 0.2, 0.3)


def shot() -> Signal:
    crack = strike(noise(0.1, 700, 4200, seed=80), 0.014, 0.0015)
    body = strike(noise(0.3, 130, 900, seed=81), 0.045)
    return echo(mix(0.5, (0, 0.7 * crack), (0, 0.7 * body), (0, 1.8 * thud(105, 0.04))), 0.11, 0.35)


def gong() -> Signal:
    mallet = strike(noise(0.2, 100, 700, seed=90), 0.025)
    parts = (0, ring(146.83, PLATE, 0.9, 0.006)), (0, ring(146.83, PLATE_BLOOM, 0.8, 0.15)), (0, 0.5 * mallet)
    return echo(mix(2.7, *parts), 0.25, 0.2)
