"""Plays assets/sounds/, or does nothing at all on a machine that cannot."""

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

if TYPE_CHECKING:
    from pyglet.media import Player

# Beyond this many at once, the oldest sound gives way.
MOST_VOICES = 16


class Sound:
    """Make it after the window, and call `update` once a frame. A name with no file is silent."""

    def __init__(self) -> None:
        self._volume = 1.0
        self._takes: dict[str, list[bytes]] = {}
        self._voices: dict[Player, float] = {}  # each with its gain, oldest first
        self._loops: dict[str, Player] = {}
        self._random = random.Random(0)
        # Each driver and library fails with exceptions of its own, and none is a reason to stop the game.
        with _hushed(), suppress(Exception):
            if _open_device():
                self._takes = _read_takes()

    @property
    def volume(self) -> float:
        """From 0 to 1. It applies at once, to what is already playing too."""
        return self._volume

    @volume.setter
    def volume(self, volume: float) -> None:
        if _level(volume) != self._volume:
            self._volume = _level(volume)
            with self._closing_on_failure():
                for player, gain in self._voices.items():
                    player.volume = gain * self._volume

    def play(self, name: str, gain: float = 1.0) -> None:
        """Play a sound once. Of variations (step_1, step_2, ...) it picks any but the last one played."""
        takes = self._takes.get(name)
        if not takes or self._volume * _level(gain) == 0:
            return
        takes.append(takes.pop(self._random.randrange(max(1, len(takes) - 1))))
        with self._closing_on_failure():
            passing = [player for player in self._voices if player not in self._loops.values()]
            if len(passing) >= MOST_VOICES:
                self._release(passing[0])
            self._start(takes[-1], _level(gain), endless=False)

    def set_loop(self, name: str, gain: float) -> None:
        """Keep a sound going at this gain. 0 stops it."""
        gain, player = _level(gain), self._loops.get(name)
        if name not in self._takes or gain == (self._voices[player] if player else 0):
            return
        with self._closing_on_failure():
            if player is None:
                self._loops[name] = self._start(self._takes[name][0], gain, endless=True)
            elif gain == 0:
                self._release(self._loops.pop(name))
            else:
                self._voices[player] = gain
                player.volume = gain * self._volume

    def update(self) -> None:
        """Release the sounds that have finished, which pyglet's loop hears of from its audio thread."""
        if not self._takes:
            return
        with self._closing_on_failure():
            for player in [player for player in self._voices if player.source is None]:
                self._release(player)

    def close(self) -> None:
        self._takes.clear()
        self._loops.clear()
        for player in list(self._voices):
            with suppress(Exception):
                self._release(player)

    def _start(self, take: bytes, gain: float, endless: bool) -> Player:
        from game.audio.source import Take  # importing it opens the audio device

        player = pyglet.media.Player()
        self._voices[player] = gain
        player.volume = gain * self._volume
        player.queue(Take(take, endless))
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
        """A device can vanish in the middle of a game, which then goes on without it."""
        try:
            yield
        except Exception:
            self.close()


def _level(gain: float) -> float:
    return min(gain, 1.0) if gain > 0 else 0.0


def _open_device() -> bool:
    driver = pyglet.media.get_audio_driver()  # type: ignore[no-untyped-call]
    return driver is not None and type(driver).__name__ != "SilentDriver"


def _read_takes() -> dict[str, list[bytes]]:
    takes: dict[str, list[bytes]] = {}
    for path in sorted(asset_path("sounds").glob("*.wav")):
        with suppress(OSError, EOFError, wave.Error), wave.open(str(path)) as file:
            if frames := file.readframes(file.getnframes()):
                takes.setdefault(path.stem.partition("_")[0], []).append(frames)
    return takes


@contextmanager
def _hushed() -> Iterator[None]:
    """ALSA, JACK and OpenAL complain from C, straight to the file descriptors, past `sys.stderr`."""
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
