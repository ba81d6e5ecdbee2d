"""The font files, which come with imgui-bundle, and the characters that they can draw.

This module must not import ImGui, because it is used before there is a window. On Linux, an ImGui that is loaded before
OpenGL uses its own copy of the OpenGL library, and then draws nothing.
"""

from __future__ import annotations

import importlib.util
from collections.abc import Iterable
from pathlib import Path

PLAIN = "Roboto/Roboto-Regular.ttf"
BOLD = "Roboto/Roboto-Bold.ttf"
ITALIC = "Roboto/Roboto-BoldItalic.ttf"
MONO = "Inconsolata-Medium.ttf"
FALLBACKS = (PLAIN, MONO)  # Roboto has the Greek letters, and Inconsolata the arrows

# The first of these that exists supplies symbols such as ℍ and ⊗. Older versions of imgui-bundle lack the first.
SYMBOL_FONTS = (
    "latex/latinmodern-math.otf",
    "/System/Library/Fonts/Apple Symbols.ttf",
    "C:/Windows/Fonts/seguisym.ttf",
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
)
_NOT_A_CHARACTER = "\uffff"  # no font has this, so it shows what a font draws for a character that it lacks
_TRIAL_PIXELS = 24


def font_files(names: Iterable[str]) -> list[Path]:
    """Return the files of those named fonts that exist. There are none if imgui-bundle is not installed."""
    try:
        package = importlib.util.find_spec("imgui_bundle")
    except (ImportError, OSError):  # a broken installation is reported when a window needs ImGui
        return []
    if package is None or package.origin is None:
        return []
    folder = Path(package.origin).parent / "assets" / "fonts"
    return [folder / name for name in names if (folder / name).exists()]


def symbol_font_files() -> list[Path]:
    """Return a list of the one font that supplies mathematical symbols, or an empty list if there is none."""
    return font_files(SYMBOL_FONTS)[:1]


def undrawable(characters: Iterable[str]) -> set[str]:
    """Return the characters that no font has. If the fonts are not installed, it finds none."""
    unusual = {character for character in characters if not character.isascii()}
    text_fonts = font_files(FALLBACKS)
    if not unusual or not text_fonts:
        return set()
    missing = {character for character in unusual if character.isprintable()}
    for path in [*text_fonts, *symbol_font_files()]:
        missing = _lacked_by(path, missing)
    return missing | {character for character in unusual if not character.isprintable()}


def _lacked_by(path: Path, characters: set[str]) -> set[str]:
    from PIL import ImageFont  # slow to import

    with open(path, "rb") as file:  # FreeType cannot open every path on Windows
        font = ImageFont.truetype(file, _TRIAL_PIXELS, layout_engine=ImageFont.Layout.BASIC)

    def appearance(character: str) -> object:
        return font.getbbox(character), bytes(font.getmask(character))

    placeholder = appearance(_NOT_A_CHARACTER)
    return {character for character in characters if appearance(character) == placeholder}
