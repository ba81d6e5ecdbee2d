"""Wind, far birds and a soft drone, as one loop."""

import numpy as np

from tools.sounds.music import pitch
from tools.sounds.synthesis import Signal, dice, echo, mix, noise, swell, times, tone, wander

SECONDS = 14
# Start, pitch, glide and number of notes. All die away before the loop's end.
CALLS = ((1.2, 2900, 0.22, 3), (4.6, 2100, -0.18, 2), (7.9, 3300, 0.12, 5), (10.9, 2500, 0.25, 2))


def _wind() -> Signal:
    gust = wander(SECONDS, 0.3, seed=100)
    low, high = noise(SECONDS, 90, 380, seed=101), noise(SECONDS, 400, 1100, seed=102)
    leaves = noise(SECONDS, 1800, 4000, seed=103) * wander(SECONDS, 6, seed=104)
    return low * (0.45 + 0.55 * gust) + (0.45 * high + 0.1 * leaves) * gust**2


def _drone() -> Signal:
    t = times(SECONDS)
    total = np.zeros_like(t)
    for n, (note, strength) in enumerate(((-24, 0.8), (-12, 1), (-5, 0.6), (0, 0.25))):
        whole_cycles = round(pitch(note) * SECONDS)
        total += strength * np.sin(2 * np.pi * whole_cycles * t / SECONDS) * (0.4 + wander(SECONDS, 0.2, 110 + n))
    return total


def _birds() -> Signal:
    random = dice(120)
    notes = []
    for start, hz, glide, count in CALLS:
        seconds = 0.4 / count
        along = times(seconds) / seconds
        for n in range(count):
            contour = hz * random.uniform(0.96, 1.04) * (1 + glide * np.sin(2.2 * along))
            notes.append((start + n * seconds * 1.45, random.uniform(0.6, 1) * swell(tone(contour), 0.35)))
    return echo(mix(SECONDS, *notes), 0.2, 0.7)


def ambience() -> Signal:
    return _wind() + 0.3 * _drone() + 0.3 * _birds()
