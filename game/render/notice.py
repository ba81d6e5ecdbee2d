"""Plain words and flat shapes over the picture, with no ImGui: Pillow's own font, in a texture for each text."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from OpenGL import GL
from PIL import Image, ImageDraw, ImageFont

MOST_TEXTURES = 256
FONT_SHARE = 0.84  # ImGui's sizes are a line's height, and Pillow's are an em
# The font has little beyond ASCII.
SPELLINGS = str.maketrans({"−": "-", "×": "x", "²": "^2", "θ": "theta", "→": "->", "‹": "<", "›": ">"})


class Notices:
    """Places are pixels from the top left."""

    def __init__(self) -> None:
        self._textures: dict[tuple[str, int], int] = {}  # the least recently used first

    @contextmanager
    def over(self, size: tuple[int, int]) -> Iterator[None]:
        GL.glPushAttrib(GL.GL_ENABLE_BIT | GL.GL_COLOR_BUFFER_BIT | GL.GL_TEXTURE_BIT | GL.GL_CURRENT_BIT)
        GL.glViewport(0, 0, *size)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadIdentity()
        GL.glOrtho(0, size[0], size[1], 0, -1, 1)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glLoadIdentity()
        for switch in (GL.GL_DEPTH_TEST, GL.GL_CULL_FACE, GL.GL_TEXTURE_2D):
            GL.glDisable(switch)
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
        yield
        GL.glPopAttrib()

    def fill(self, convex: Sequence[tuple[float, float]], colour: Sequence[float]) -> None:
        GL.glColor4f(*colour)
        GL.glBegin(GL.GL_TRIANGLE_FAN)
        for corner in convex:
            GL.glVertex2f(*corner)
        GL.glEnd()

    def write(self, at: tuple[float, float], line: str, tall: int, colour: Sequence[float]) -> None:
        width, height = width_of(line, tall) + 2, tall + tall // 4 + 1
        self._bind(line, tall, (width, height))
        GL.glEnable(GL.GL_TEXTURE_2D)
        GL.glColor4f(*colour)
        GL.glBegin(GL.GL_TRIANGLE_FAN)
        for across, down in ((0, 0), (1, 0), (1, 1), (0, 1)):
            GL.glTexCoord2f(across, down)
            GL.glVertex2f(at[0] + across * width, at[1] + down * height)
        GL.glEnd()
        GL.glDisable(GL.GL_TEXTURE_2D)

    def close(self) -> None:
        while self._textures:
            GL.glDeleteTextures([self._textures.popitem()[1]])

    def _bind(self, line: str, tall: int, size: tuple[int, int]) -> None:
        known = self._textures.pop((line, tall), 0)
        if len(self._textures) >= MOST_TEXTURES:
            GL.glDeleteTextures([self._textures.pop(next(iter(self._textures)))])
        self._textures[line, tall] = known or int(GL.glGenTextures(1))
        GL.glBindTexture(GL.GL_TEXTURE_2D, self._textures[line, tall])
        if not known:
            image = Image.new("RGBA", size, (255, 255, 255, 0))
            ImageDraw.Draw(image).text((0, 0), _spelt(line), "white", _font(tall))
            GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_NEAREST)
            GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, *size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, image.tobytes())


@lru_cache(maxsize=1024)
def width_of(line: str, tall: int) -> int:
    return round(_font(tall).getlength(_spelt(line)))


def _spelt(line: str) -> str:
    letters = unicodedata.normalize("NFKD", line.translate(SPELLINGS))
    unaccented = (each for each in letters if not unicodedata.combining(each))
    return "".join(each if " " <= each <= "~" or each in "°‘’“”" else "?" for each in unaccented)


@lru_cache(maxsize=32)
def _font(tall: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(max(1.0, tall * FONT_SHARE))
