"""MP4 video, by piping frames to the ffmpeg that comes with imageio-ffmpeg."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from game.formats.errors import InputError

if TYPE_CHECKING:
    from PIL.Image import Image

# Players expect H.264 in yuv420p, whose sides must be even: an odd picture repeats its last row or column.
_ENCODING = "-c:v libx264 -preset veryfast -crf 20 -pix_fmt yuv420p -colorspace smpte170m -movflags +faststart"
_APART = 0
if sys.platform == "win32":  # which has no sessions
    _APART = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW


def find_ffmpeg(path: str | os.PathLike[str]) -> str:
    """The program that can write `path`."""
    try:
        import imageio_ffmpeg  # optional, and slow to import

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    except (ImportError, OSError, RuntimeError):
        raise InputError(
            f"{path}: MP4 needs imageio-ffmpeg (the extra `video`). Record a .gif, or install it:\n"
            f'  "{sys.executable}" -m pip install imageio-ffmpeg'
        ) from None


@contextmanager
def mp4_writer(file: BinaryIO, fps: float, path: str | os.PathLike[str]) -> Iterator[Callable[[Image], None]]:
    """Gives a function that adds an RGB frame. All frames have one size. `path` is for messages."""
    with ExitStack() as cleanup:
        encoder = _Encoder(cleanup, fps, path)
        yield encoder.add
        encoder.finish(file)


class _Encoder:
    def __init__(self, cleanup: ExitStack, fps: float, path: str | os.PathLike[str]) -> None:
        self._cleanup = cleanup
        self._fps = fps
        self._path = path
        # ffmpeg goes back to write the index, so it needs a file of its own.
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="slerpcam-")))
        self._video, self._log = folder / "video.mp4", folder / "log.txt"
        self._process: subprocess.Popen[bytes] | None = None

    def add(self, image: Image) -> None:
        try:
            self._process = self._process or self._start(*image.size)
            assert self._process.stdin is not None
            self._process.stdin.write(image.tobytes())
        except OSError as error:
            raise self._failure(str(error)) from None

    def finish(self, file: BinaryIO) -> None:
        assert self._process is not None
        self._process.communicate()
        if self._process.returncode != 0:
            raise self._failure(f"exit status {self._process.returncode}")
        with self._video.open("rb") as video:
            shutil.copyfileobj(video, file)

    def _start(self, width: int, height: int) -> subprocess.Popen[bytes]:
        source = f"-loglevel error -f rawvideo -pix_fmt rgb24 -s {width}x{height} -framerate {self._fps} -i -"
        right, bottom = width % 2, height % 2
        even = f"pad={width + right}:{height + bottom},fillborders=right={right}:bottom={bottom}:mode=smear"
        command = [find_ffmpeg(self._path), *source.split(), "-vf", even, *_ENCODING.split(), str(self._video)]
        with self._log.open("wb") as log:
            # Apart from our terminal, so that Ctrl-C reaches only the game, which may still want the video.
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=log, stderr=log, start_new_session=True, creationflags=_APART
            )
        self._cleanup.callback(_stop, process)
        return process

    def _failure(self, fallback: str) -> InputError:
        lines = self._log.read_text(errors="replace").splitlines() if self._log.exists() else []
        return InputError(f"{self._path}: ffmpeg could not write the video: {lines[0] if lines else fallback}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    if process.stdin is not None:
        with suppress(OSError):
            process.stdin.close()
