"""Plays the files in assets/sounds/. On a machine with no working audio device, it does nothing.

A sound can have several recordings: step_1.wav and step_2.wav are both the sound "step". A voice is one recording
that is playing. Its gain is its own loudness from 0 to 1, which is multiplied by the overall volume.
"""

from __future__ import annotations

import os
import random
import sys
import warnings
import wave
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING

import pyglet

from game.formats.assets import asset_path
from game.memory import skip_media_decoders

if TYPE_CHECKING:
    from pyglet.media import Player

MOST_VOICES = 16  # not counting loops. One more stops the oldest


class Sound:
    """The audio output. Create it after the window, and call `update` once in each frame."""

    def __init__(self) -> None:
        self._volume = 1.0
        self._recordings: dict[str, list[bytes]] = {}  # by sound, with the last one played at the end
        self._voices: dict[Player, float] = {}  # each with its gain, oldest first
        self._loops: dict[str, Player] = {}  # the voices that repeat, by sound
        self._random = random.Random(0)
        # Each driver and library fails with exceptions of its own, and none is a reason to stop the game.
        with _output_discarded(), suppress(Exception):
            if _open_device():
                self._recordings = _read_recordings()

    @property
    def volume(self) -> float:
        """The overall volume, from 0 to 1. A change also applies to the sounds that are playing."""
        return self._volume

    @volume.setter
    def volume(self, volume: float) -> None:
        volume = _clamped(volume)
        if volume == self._volume:
            return
        self._volume = volume
        with self._closing_on_failure():
            for player, gain in self._voices.items():
                player.volume = gain * self._volume

    def play(self, name: str, gain: float = 1.0) -> None:
        """Play a sound once, using a random recording other than the last one. An unknown name is silent."""
        recordings = self._recordings.get(name)
        if not recordings or self._volume * _clamped(gain) == 0:
            return
        choices = max(1, len(recordings) - 1)
        recording = recordings.pop(self._random.randrange(choices))
        recordings.append(recording)
        with self._closing_on_failure():
            one_shots = [player for player in self._voices if player not in self._loops.values()]
            if len(one_shots) >= MOST_VOICES:
                self._release(one_shots[0])
            self._start(recording, _clamped(gain), looping=False)

    def set_loop(self, name: str, gain: float) -> None:
        """Keep a sound repeating at this gain. A gain of 0 stops it."""
        gain = _clamped(gain)
        player = self._loops.get(name)
        current_gain = 0.0 if player is None else self._voices[player]
        if name not in self._recordings or gain == current_gain:
            return
        with self._closing_on_failure():
            if player is None:
                self._loops[name] = self._start(self._recordings[name][0], gain, looping=True)
            elif gain == 0:
                self._release(self._loops.pop(name))
            else:
                self._voices[player] = gain
                player.volume = gain * self._volume

    def update(self) -> None:
        """Release the voices that have finished. pyglet's event loop must be running, because it marks them."""
        if not self._recordings:
            return
        with self._closing_on_failure():
            finished = [player for player in self._voices if player.source is None]
            for player in finished:
                self._release(player)

    def close(self) -> None:
        """Stop every voice. Later calls play nothing."""
        self._recordings.clear()
        self._loops.clear()
        for player in list(self._voices):
            with suppress(Exception):
                self._release(player)

    def _start(self, recording: bytes, gain: float, looping: bool) -> Player:
        from game.audio.source import MemorySource  # importing it opens the audio device

        player = pyglet.media.Player()
        self._voices[player] = gain
        player.volume = gain * self._volume
        player.queue(MemorySource(recording, looping))
        player.play()
        return player

    def _release(self, player: Player) -> None:
        del self._voices[player]
        player.pause()
        # Seeking hands queued buffers back to the driver. Deleting alone leaks them under OpenAL.
        player.seek(0)
        player.delete()

    @contextmanager
    def _closing_on_failure(self) -> Iterator[None]:
        """Continue in silence if the device fails, for example because it has been unplugged."""
        try:
            yield
        except Exception:
            self.close()


def _clamped(gain: float) -> float:
    """`gain` limited to the range from 0 to 1. NaN gives 0."""
    return min(gain, 1.0) if gain > 0 else 0.0


def _open_device() -> bool:
    """Open the audio device, and return whether there is a real one."""
    skip_media_decoders()
    driver = pyglet.media.get_audio_driver()  # type: ignore[no-untyped-call]
    return driver is not None and type(driver).__name__ != "SilentDriver"


def _read_recordings() -> dict[str, list[bytes]]:
    """The samples of every readable recording, grouped by the name of its sound."""
    recordings: dict[str, list[bytes]] = {}
    for path in sorted(asset_path("sounds").glob("*.wav")):
        with suppress(OSError, EOFError, wave.Error), wave.open(str(path)) as file:
            frames = file.readframes(file.getnframes())
            name, _, _ = path.stem.partition("_")
            if frames:
                recordings.setdefault(name, []).append(frames)
    return recordings


@contextmanager
def _output_discarded() -> Iterator[None]:
    """Discard all output for a while.

    The audio libraries ALSA, JACK and OpenAL print from C code, straight to the file descriptors. So it is not enough
    to replace `sys.stderr`.
    """
    with ExitStack() as undo, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for stream, descriptor in ((sys.stdout, 1), (sys.stderr, 2)):
            # A program started without a console has no such streams.
            with suppress(AttributeError, OSError, ValueError), open(os.devnull, "wb") as nowhere:
                stream.flush()
                original = os.dup(descriptor)
                undo.callback(os.close, original)
                undo.callback(os.dup2, original, descriptor)
                undo.callback(stream.flush)
                os.dup2(nowhere.fileno(), descriptor)
        yield
