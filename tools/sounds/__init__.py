"""Synthesises the files of assets/sounds/."""

from tools.sounds import explorer, machinery, music
from tools.sounds.ambience import ambience
from tools.sounds.mastering import wav, with_quiet_ends


def build() -> dict[str, bytes]:
    """File name to WAV. Loudness is in dB below full scale: the more often a sound is heard, the quieter it is."""
    once = {
        **{f"step_{n}": (explorer.step(n), -29) for n in (1, 2, 3, 4)},
        "jump": (explorer.jump(), -28),
        "land": (explorer.land(), -24),
        "grab": (explorer.grab(), -26),
        "roll": (explorer.roll(), -26),
        "splash": (explorer.splash(), -21),
        "lever": (machinery.lever(), -22),
        "stone": (machinery.stone(), -19),
        "lock": (machinery.lock(), -19),
        "shot": (machinery.shot(), -21),
        "gong": (machinery.gong(), -17),
        "relic": (music.relic(), -17),
        "checkpoint": (music.checkpoint(), -22),
        "ending": (music.ending(), -16),
    }
    files = {f"{name}.wav": wav(with_quiet_ends(signal), loudness) for name, (signal, loudness) in once.items()}
    return files | {"slide.wav": wav(explorer.slide(), -27), "ambience.wav": wav(ambience(), -31)}
