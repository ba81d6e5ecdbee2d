"""Audio samples in memory, in the form that pyglet plays."""

from pyglet.media.codecs.base import AudioData, AudioFormat, Source

FORMAT = AudioFormat(channels=1, sample_size=16, sample_rate=22_050)  # of every file in assets/sounds/


class MemorySource(Source):
    """One playback of a recording. It can loop by itself, because pyglet's `Player.loop` leaves a gap each time."""

    def __init__(self, frames: bytes, looping: bool) -> None:
        self.audio_format = FORMAT  # type: ignore[assignment]
        self._frames = frames
        self._looping = looping
        self._offset = 0  # of the next byte to play

    def is_precise(self) -> bool:
        """Tell pyglet that `get_audio_data` returns exactly as many bytes as it asks for, until the end."""
        return True

    def seek(self, timestamp: float) -> None:
        """Continue from `timestamp` seconds after the start."""
        self._offset = FORMAT.timestamp_to_bytes_aligned(timestamp)

    def get_audio_data(self, num_bytes: int, compensation_time: float = 0.0) -> AudioData | None:
        """The next `num_bytes` of the recording, or None after its end."""
        data = self._frames[self._offset : self._offset + num_bytes]
        self._offset += len(data)
        while self._looping and len(data) < num_bytes:
            self._offset = min(num_bytes - len(data), len(self._frames))
            data += self._frames[: self._offset]
        return AudioData(data, len(data)) if data else None
