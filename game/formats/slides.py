"""Reads a lecturer's own slides, which are a PDF, a PNG or a JPEG, and draws their pages at any size.

The file is read once and kept in memory, so it can be changed or removed while a lecture is running.
"""

from __future__ import annotations

import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from game.formats.errors import InputError
from game.formats.text import read_bytes
from game.formats.values import within

if TYPE_CHECKING:
    from PIL.Image import Image
    from pypdfium2 import PdfPage

LIMIT_BYTES = 200 * 2**20
LIMIT_PIXELS = 64_000_000  # of a picture
LARGEST_KEPT_SIZE = (4096, 4096)  # a larger picture is reduced when it is read, to save memory and time
PDF_HEADER_BYTES = 1024  # a PDF's signature may be anywhere in this many bytes at the start
PRESENTATION_SUFFIXES = (".pptx", ".ppt", ".odp", ".key", ".tex")


class Slides(Protocol):
    """One or more pages. A page's `index` counts from 0."""

    name: str  # the file's name, without its folder
    page_count: int

    def check(self, index: int) -> None:
        """Raise InputError if the page cannot be drawn."""

    def render(self, index: int, room: tuple[int, int]) -> Image:
        """Return the page in RGB, as large as fits in `room`, which is a width and a height in pixels."""

    def text(self, index: int) -> str:
        """Return the words on the page, if the file holds them as text."""


def read_slides(path: Path) -> Slides:
    """Read a PDF, a PNG or a JPEG, whatever its extension. Raises InputError, which names the file."""
    data = read_bytes(path, LIMIT_BYTES)
    with within(path):
        if data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
            return _Picture(path.name, data)
        if b"%PDF-" in data[:PDF_HEADER_BYTES]:
            return _Pdf(path.name, data)
        if path.suffix.lower() in PRESENTATION_SUFFIXES:
            raise InputError("cannot be shown as it is. Export it as a PDF, and name that file.")
        raise InputError("is not a PDF, a PNG or a JPEG. Save it as one of those.")


def fitted(size: tuple[float, float], room: tuple[int, int]) -> tuple[int, int]:
    """Return the largest size in whole pixels that has the shape of `size` and fits in `room`."""
    width, height = size
    room_width, room_height = room
    scale = min(room_width / width, room_height / height)
    return max(1, round(width * scale)), max(1, round(height * scale))


class _Pdf:
    """A PDF. Each page is drawn afresh for the size that is asked for, so it is always sharp."""

    def __init__(self, name: str, data: bytes) -> None:
        try:
            import pypdfium2
        except Exception as error:  # a native library can fail to load with many kinds of exception
            raise InputError(
                f"showing a PDF needs the package pypdfium2 ({error}). Save the pages as PNG files, or install it:\n"
                f'  "{sys.executable}" -m pip install pypdfium2'
            ) from None
        try:
            self._document = pypdfium2.PdfDocument(data)
        except pypdfium2.PdfiumError as error:
            if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
                raise InputError("is encrypted. Save a copy that has no password, and name that file.") from None
            raise InputError("is damaged, or has no pages. Export the PDF again.") from None
        self.name = name
        self.page_count = len(self._document)

    def check(self, index: int) -> None:
        with self._page(index) as page:
            if min(page.get_size()) <= 0:
                raise InputError(f"page {index + 1} of {self.name} has no area.")

    def render(self, index: int, room: tuple[int, int]) -> Image:
        with self._page(index) as page:
            page_width, page_height = page.get_size()
            width, height = fitted((page_width, page_height), room)
            scale = max(width / page_width, height / page_height)
            scale = min(scale, max(room) / max(page_width, page_height))  # a sliver of a page must not become huge
            image: Image = page.render(scale=scale).to_pil().convert("RGB")
        return image.crop((0, 0, min(width, image.width), min(height, image.height)))  # the renderer rounds up

    def text(self, index: int) -> str:
        with self._page(index) as page, closing(page.get_textpage()) as text_page:
            return str(text_page.get_text_bounded())

    @contextmanager
    def _page(self, index: int) -> Iterator[PdfPage]:
        from pypdfium2 import PdfiumError

        try:
            with closing(self._document[index]) as page:
                yield page
        except PdfiumError:
            raise InputError(f"page {index + 1} of {self.name} is damaged. Export the PDF again.") from None


class _Picture:
    """A PNG or a JPEG, as a single page."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.page_count = 1
        self._image = _decode(data)

    def check(self, index: int) -> None:
        """Do nothing, because the whole picture has been decoded already."""

    def render(self, index: int, room: tuple[int, int]) -> Image:
        from PIL.Image import Resampling

        return self._image.resize(fitted(self._image.size, room), Resampling.LANCZOS)

    def text(self, index: int) -> str:
        return ""


def _decode(data: bytes) -> Image:
    """Return a picture in RGB, upright, and on white where it is transparent."""
    from PIL import Image, ImageOps  # slow to import

    too_large = f"is too large. The limit is {LIMIT_PIXELS // 10**6} million pixels. Save a smaller copy."
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            if opened.width * opened.height > LIMIT_PIXELS:
                raise InputError(too_large)
            image = ImageOps.exif_transpose(opened)
    except Image.DecompressionBombError:
        raise InputError(too_large) from None
    except (OSError, SyntaxError, ValueError):  # Pillow raises all three for damaged files
        raise InputError("is damaged. Save the picture again.") from None

    if image.mode.startswith("I"):  # grey in 16 bits, which `convert` would clip instead of scaling
        image = image.point(lambda level: level / 257)
    image = image.convert("RGBA")
    image.thumbnail(LARGEST_KEPT_SIZE, Image.Resampling.LANCZOS)
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
