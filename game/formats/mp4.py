"""Writes MP4 video by piping frames to the program ffmpeg."""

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

# Video players expect H.264 with the pixel format yuv420p.
_ENCODING = "-c:v libx264 -preset veryfast -crf 20 -pix_fmt yuv420p -colorspace smpte170m -movflags +faststart"
_CREATION_FLAGS = 0
if sys.platform == "win32":  # Windows ignores `start_new_session`, and needs these flags instead.
    _CREATION_FLAGS = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW


def find_ffmpeg(path: str | os.PathLike[str]) -> str:
    """Return the path of imageio-ffmpeg's copy of ffmpeg, or else of the system's own.

    If there is neither, raise an InputError about `path`, the video to be written.
    """
    with suppress(ImportError, OSError, RuntimeError):
        import imageio_ffmpeg  # optional, and slow to import

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    installed = shutil.which("ffmpeg")
    if installed is None:
        raise InputError(
            f"{path}: MP4 needs ffmpeg. Record a .gif, or install ffmpeg, or install the package that includes it:\n"
            f'  "{sys.executable}" -m pip install imageio-ffmpeg'
        )
    return installed


@contextmanager
def mp4_writer(file: BinaryIO, fps: float, path: str | os.PathLike[str]) -> Iterator[Callable[[Image], None]]:
    """Yield a function that adds an RGB frame to an MP4 in `file`.

    All frames must have the same size. `path` is used only in error messages.
    """
    with ExitStack() as cleanup:
        encoder = _Encoder(cleanup, fps, path)
        yield encoder.add
        encoder.finish(file)


class _Encoder:
    """An ffmpeg process, which starts when the first frame gives the size of the video."""

    def __init__(self, cleanup: ExitStack, fps: float, path: str | os.PathLike[str]) -> None:
        self._cleanup = cleanup
        self._fps = fps
        self._path = path
        # ffmpeg seeks backwards to write the index, so it needs a real file and cannot write to a pipe.
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="slerpcam-")))
        self._video = folder / "video.mp4"
        self._log = folder / "log.txt"
        self._process: subprocess.Popen[bytes] | None = None

    def add(self, image: Image) -> None:
        """Send one frame to ffmpeg."""
        try:
            if self._process is None:
                self._process = self._start(*image.size)
            assert self._process.stdin is not None
            self._process.stdin.write(image.tobytes())
        except OSError as error:
            raise self._failure(str(error)) from None

    def finish(self, file: BinaryIO) -> None:
        """Wait for ffmpeg to finish, and copy the video into `file`."""
        assert self._process is not None
        self._process.communicate()
        if self._process.returncode != 0:
            raise self._failure(f"exit status {self._process.returncode}")
        with self._video.open("rb") as video:
            shutil.copyfileobj(video, file)

    def _start(self, width: int, height: int) -> subprocess.Popen[bytes]:
        source = f"-loglevel error -f rawvideo -pix_fmt rgb24 -s {width}x{height} -framerate {self._fps} -i -"
        # yuv420p needs an even width and height, so an odd picture repeats its last column or row.
        right = width % 2
        bottom = height % 2
        padding = f"pad={width + right}:{height + bottom},fillborders=right={right}:bottom={bottom}:mode=smear"
        command = [find_ffmpeg(self._path), *source.split(), "-vf", padding, *_ENCODING.split(), str(self._video)]
        with self._log.open("wb") as log:
            # Detach ffmpeg from the terminal, so that Ctrl-C reaches only the game, which can then finish the video.
            process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                start_new_session=True,
                creationflags=_CREATION_FLAGS,
            )
        self._cleanup.callback(_stop, process)
        return process

    def _failure(self, fallback: str) -> InputError:
        """Return an error that quotes the first line of ffmpeg's log, or `fallback` if the log is empty."""
        lines = self._log.read_text(errors="replace").splitlines() if self._log.exists() else []
        cause = lines[0] if lines else fallback
        return InputError(f"{self._path}: ffmpeg could not write the video: {cause}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    if process.stdin is not None:
        with suppress(OSError):
            process.stdin.close()
