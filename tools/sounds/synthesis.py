"""The few ingredients that every sound is made of."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

RATE = 22_050
Signal: TypeAlias = NDArray[np.float64]
# A struck thing rings in modes: (multiple of the pitch, strength, multiple of the decay time).
Modes: TypeAlias = Iterable[tuple[float, float, float]]


def samples(seconds: float) -> int:
    return round(seconds * RATE)


def times(seconds: float) -> Signal:
    return np.arange(samples(seconds), dtype=np.float64) / RATE


def dice(seed: int) -> np.random.RandomState:
    """The one generator whose numbers numpy promises never to change."""
    return np.random.RandomState(seed)


def band(signal: Signal, low_hz: float, high_hz: float) -> Signal:
    """Keep a band, at unit power. The FFT treats the signal as a circle, so the result loops without a seam."""
    hz = np.fft.rfftfreq(len(signal), 1 / RATE)
    response = hz**2 / np.hypot(hz**2, low_hz**2) / np.hypot(1, (hz / high_hz) ** 3)
    kept = np.fft.irfft(np.fft.rfft(signal) * response, len(signal))
    return np.asarray(kept / kept.std())


def noise(seconds: float, low_hz: float, high_hz: float, seed: int) -> Signal:
    return band(dice(seed).standard_normal(samples(seconds)), low_hz, high_hz)


def grit(seconds: float, grains_a_second: float, low_hz: float, high_hz: float, seed: int) -> Signal:
    """Sand under pressure: separate grains, not an even hiss."""
    random, count = dice(seed), samples(seconds)
    grains = random.uniform(-1, 1, count) * (random.uniform(size=count) < grains_a_second / RATE)
    return band(grains, low_hz, high_hz)


def wander(seconds: float, hz: float, seed: int) -> Signal:
    """A smooth random level between 0 and 1 that ends where it began."""
    return np.asarray((1 + np.tanh(noise(seconds, hz / 4, hz, seed) * 0.7)) / 2)


def fade(signal: Signal, in_seconds: float, out_seconds: float) -> Signal:
    """Rise from exactly zero and return to it, since a jump in level is heard as a click."""
    t = np.arange(len(signal)) / RATE
    rise, fall = np.minimum(t / in_seconds, 1), np.minimum(t[::-1] / out_seconds, 1)
    return np.asarray(signal * (np.sin(rise * np.pi / 2) * np.sin(fall * np.pi / 2)) ** 2)


def strike(signal: Signal, decay_seconds: float, attack_seconds: float = 0.002) -> Signal:
    t = np.arange(len(signal)) / RATE
    return fade(signal * np.exp(-t / decay_seconds), attack_seconds, t[-1] / 4)


def swell(signal: Signal, rising_share: float) -> Signal:
    seconds = len(signal) / RATE
    return fade(signal, seconds * rising_share, seconds * (1 - rising_share))


def tone(hz: Signal) -> Signal:
    """A sine that follows a changing pitch."""
    return np.sin(2 * np.pi * np.cumsum(hz) / RATE)


def thud(hz: float, decay_seconds: float) -> Signal:
    """A weight arriving: a low note that sags as it dies."""
    t = times(decay_seconds * 6)
    return strike(tone(hz * (1 + 0.7 * np.exp(-t / (decay_seconds / 2)))), decay_seconds, 0.003)


def ring(hz: float, modes: Modes, decay_seconds: float, attack_seconds: float = 0.003) -> Signal:
    t = times(decay_seconds * 6)
    total = np.zeros_like(t)
    for multiple, strength, lasting in modes:
        total += strength * strike(np.sin(2 * np.pi * hz * multiple * t), decay_seconds * lasting, attack_seconds)
    return total


def mix(seconds: float, *parts: tuple[float, Signal]) -> Signal:
    """Add up (start time, signal) parts. Whatever runs past the end is cut."""
    total = np.zeros(samples(seconds))
    for start, signal in parts:
        room = total[samples(start) :][: len(signal)]
        room += signal[: len(room)]
    return total


def echo(signal: Signal, decay_seconds: float, wetness: float) -> Signal:
    """Stone walls: convolve with a tail of dying noise."""
    tail = strike(noise(decay_seconds * 6, 150, 2800, seed=1), decay_seconds, 0.02)
    size = len(signal) + len(tail)
    wet = np.fft.irfft(np.fft.rfft(signal, size) * np.fft.rfft(tail / np.linalg.norm(tail), size), size)
    return np.asarray(signal + wetness * wet[: len(signal)])
