"""Rewards. All are in D major, over the ambience's drone, so that any two may overlap."""

from tools.sounds.synthesis import Signal, echo, mix, ring, swell, times, tone

D4_HZ = 293.66
# Nearly harmonic, with the high modes dying first: warm, not clanging.
CHIME = ((1, 1, 1), (1.003, 0.25, 1.1), (2, 0.3, 0.6), (3, 0.1, 0.35), (4.01, 0.05, 0.2))


def pitch(semitones_above_d4: int) -> float:
    return float(D4_HZ * 2 ** (semitones_above_d4 / 12))


def bell(note: int, decay_seconds: float) -> Signal:
    return ring(pitch(note), CHIME, decay_seconds, 0.005)


def _chord(notes: tuple[int, ...], seconds: float) -> Signal:
    steady = 0 * times(seconds)
    voices = [(0, tone(steady + pitch(note)) + 0.2 * tone(steady + 2.004 * pitch(note))) for note in notes]
    return swell(mix(seconds, *voices), 0.25)


def relic() -> Signal:
    arpeggio = [(0.09 * n, bell(note, 0.45)) for n, note in enumerate((7, 12, 16, 19))]
    return echo(mix(1.9, *arpeggio, (0, 0.25 * _chord((-12, 0), 1.8))), 0.25, 0.3)


def checkpoint() -> Signal:
    return echo(mix(1, (0, 0.8 * bell(7, 0.2)), (0.13, bell(12, 0.25))), 0.18, 0.25)


def ending() -> Signal:
    """Three rising notes for i, j and k, then a turn through the dominant and home."""
    melody = ((0, 0), (0.25, 4), (0.5, 7), (0.75, 9), (1.25, 7), (1.5, 11))
    phrase = [(start, 0.8 * bell(note, 0.35)) for start, note in melody]
    home = [(1.9 + 0.04 * n, 0.6 * bell(note, 0.65)) for n, note in enumerate((0, 4, 12, 19))]
    harmony = ((0, (-12, -5), 1.0), (0.6, (-7, -3), 0.9), (1.15, (-5, 2), 0.9), (1.75, (-12, -5, 4), 2.0))
    chords = [(start, 0.25 * _chord(notes, seconds)) for start, notes, seconds in harmony]
    return echo(mix(3.8, *phrase, *home, *chords), 0.3, 0.3)
