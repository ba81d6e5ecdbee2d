"""Samples in memory, as pyglet plays them. Importing this opens the audio device, so `Sound` does it late."""

from pyglet.media.codecs.base import AudioData, AudioFormat, Source


class Take(Source):
    """One playing of a sound. An endless one wraps round by itself, because `Player.loop` leaves a gap each time."""

    def __init__(self, frames: bytes, endless: bool) -> None:
        self.audio_format = AudioFormat(channels=1, sample_size=16, sample_rate=22_050)
        self._frames = frames
        self._endless = endless
        self._offset = 0

    def seek(self, timestamp: float) -> None:
        assert self.audio_format is not None
        self._offset = self.audio_format.timestamp_to_bytes_aligned(timestamp)

    def get_audio_data(self, num_bytes: int, compensation_time: float = 0.0) -> AudioData | None:
        if self._endless:
            self._offset %= len(self._frames)
        data = self._frames[self._offset : self._offset + num_bytes]
        self._offset += len(data)
        return AudioData(data, len(data)) if data else None
