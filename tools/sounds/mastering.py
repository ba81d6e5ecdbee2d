"""From a raw signal to a WAV file of a chosen loudness."""

import io
import wave

import numpy as np

from tools.sounds.synthesis import RATE, Signal, fade, samples

# Room for a few sounds to overlap without clipping.
CEILING = 0.6


def _loudness(signal: Signal) -> float:
    """RMS of the loudest tenth of a second, discounting the bass as the ear does."""
    hz = np.fft.rfftfreq(len(signal), 1 / RATE)
    heard = np.fft.irfft(np.fft.rfft(signal) * hz / np.hypot(hz, 150), len(signal))
    energy, window = np.cumsum(heard**2), samples(0.1)
    return float(np.sqrt((energy[window:] - energy[:-window]).max() / window))


def with_quiet_ends(signal: Signal) -> Signal:
    """Start and end at zero, with no constant offset between."""
    window = fade(np.ones_like(signal), 0.001, min(0.4, len(signal) / RATE / 4))
    return np.asarray((signal - np.average(signal, weights=window)) * window)


def wav(signal: Signal, loudness_db: float) -> bytes:
    gain = min(10 ** (loudness_db / 20) / _loudness(signal), CEILING / np.abs(signal).max())
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setnchannels(1)
        writer.setsampwidth(2)
        writer.setframerate(RATE)
        writer.writeframes(np.round(signal * gain * 32767).astype(np.int16).tobytes())
    return file.getvalue()
