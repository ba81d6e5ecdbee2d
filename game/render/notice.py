"""Text and flat shapes over the picture, for when ImGui is not installed. Pillow draws each line into a texture."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from OpenGL import GL
from PIL import Image, ImageDraw, ImageFont

MAX_TEXTURES = 256
EM_PER_LINE_HEIGHT = 0.84  # ImGui measures a font by its line height, and Pillow by its em size

# Pillow's built-in font has few characters beyond ASCII.
EXTRA_CHARACTERS = "°‘’“”"
REPLACEMENTS = str.maketrans({"−": "-", "×": "x", "²": "^2", "θ": "theta", "→": "->", "‹": "<", "›": ">"})


class Notices:
    """Draws text and polygons, at positions given in pixels from the window's top left corner."""

    def __init__(self) -> None:
        self._textures: dict[tuple[str, int], int] = {}  # by text and line height, with the least recently used first

    @contextmanager
    def over(self, size: tuple[int, int]) -> Iterator[None]:
        """Set OpenGL up for 2D drawing in a window of `size` pixels. Call `fill` and `write` inside this block."""
        width, height = size
        GL.glPushAttrib(GL.GL_ENABLE_BIT | GL.GL_COLOR_BUFFER_BIT | GL.GL_TEXTURE_BIT | GL.GL_CURRENT_BIT)
        GL.glViewport(0, 0, width, height)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadIdentity()
        GL.glOrtho(0, width, height, 0, -1, 1)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glLoadIdentity()
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_CULL_FACE)
        GL.glDisable(GL.GL_TEXTURE_2D)
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        yield
        GL.glPopAttrib()

    def fill(self, corners: Sequence[tuple[float, float]], colour: Sequence[float]) -> None:
        """Fill a convex polygon with an RGBA `colour`."""
        GL.glColor4f(*colour)
        GL.glBegin(GL.GL_TRIANGLE_FAN)
        for corner in corners:
            GL.glVertex2f(*corner)
        GL.glEnd()

    def write(self, top_left: tuple[float, float], line: str, line_height: int, colour: Sequence[float]) -> None:
        """Draw one line of text in an RGBA `colour`. `line_height` is in pixels."""
        left, top = top_left
        width = width_of(line, line_height) + 2  # both have room for letters that overhang
        height = line_height + line_height // 4 + 1
        self._bind_texture(line, line_height, (width, height))
        GL.glEnable(GL.GL_TEXTURE_2D)
        GL.glColor4f(*colour)
        GL.glBegin(GL.GL_TRIANGLE_FAN)
        for u, v in ((0, 0), (1, 0), (1, 1), (0, 1)):
            GL.glTexCoord2f(u, v)
            GL.glVertex2f(left + u * width, top + v * height)
        GL.glEnd()
        GL.glDisable(GL.GL_TEXTURE_2D)

    def close(self) -> None:
        """Free the textures."""
        for texture in self._textures.values():
            GL.glDeleteTextures([texture])
        self._textures = {}

    def _bind_texture(self, line: str, line_height: int, size: tuple[int, int]) -> None:
        key = (line, line_height)
        texture = self._textures.pop(key, None)
        if len(self._textures) >= MAX_TEXTURES:
            oldest = next(iter(self._textures))
            GL.glDeleteTextures([self._textures.pop(oldest)])
        if texture is None:
            texture = _upload_text(line, line_height, size)
        self._textures[key] = texture  # it is now the most recently used
        GL.glBindTexture(GL.GL_TEXTURE_2D, texture)


@lru_cache(maxsize=1024)
def width_of(line: str, line_height: int) -> int:
    """Return the width of a line of text, in pixels."""
    return round(_font(line_height).getlength(_printable(line)))


def _upload_text(line: str, line_height: int, size: tuple[int, int]) -> int:
    image = Image.new("RGBA", size, (255, 255, 255, 0))
    ImageDraw.Draw(image).text((0, 0), _printable(line), "white", _font(line_height))
    texture = int(GL.glGenTextures(1))
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, *size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, image.tobytes())
    return texture


def _printable(line: str) -> str:
    """`line` without accents, and with a substitute for each character that the font lacks."""
    result = []
    for character in unicodedata.normalize("NFKD", line.translate(REPLACEMENTS)):
        if unicodedata.combining(character):
            continue
        is_in_font = " " <= character <= "~" or character in EXTRA_CHARACTERS
        result.append(character if is_in_font else "?")
    return "".join(result)


@lru_cache(maxsize=32)
def _font(line_height: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(max(1.0, line_height * EM_PER_LINE_HEIGHT))
