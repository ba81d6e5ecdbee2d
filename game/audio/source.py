"""Samples in memory, as pyglet plays them."""

from pyglet.media.codecs.base import AudioData, AudioFormat, Source

FORMAT = AudioFormat(channels=1, sample_size=16, sample_rate=22_050)


class Take(Source):
    """One playing of a sound. An endless one wraps round by itself, because `Player.loop` leaves a gap each time."""

    def __init__(self, frames: bytes, endless: bool) -> None:
        self.audio_format = FORMAT  # type: ignore[assignment]
        self._frames = frames
        self._endless = endless
        self._offset = 0

    def is_precise(self) -> bool:
        return True

    def seek(self, timestamp: float) -> None:
        self._offset = FORMAT.timestamp_to_bytes_aligned(timestamp)

    def get_audio_data(self, num_bytes: int, compensation_time: float = 0.0) -> AudioData | None:
        data = self._frames[self._offset : self._offset + num_bytes]
        self._offset += len(data)
        while self._endless and len(data) < num_bytes:
            self._offset = min(num_bytes - len(data), len(self._frames))
            data += self._frames[: self._offset]
        return AudioData(data, len(data)) if data else None
