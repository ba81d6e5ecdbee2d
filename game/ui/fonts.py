"""The fonts, which come with imgui-bundle, and the characters that they can draw."""

from __future__ import annotations

import sys
from functools import cache
from pathlib import Path

from game.ui import library
from game.ui.library import imgui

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
SYMBOL_SCALE = 0.9  # so that the symbols are about as tall as Roboto's capitals
SYMBOL_DARKENING = 1.5  # their strokes are much thinner than Roboto's

_DEFAULT_PIXELS = 18.0  # ImGui needs a size when a font is loaded, but the pen chooses its own for each text


def load_font(name: str) -> imgui.ImFont:
    """Load a font into the current ImGui context. Any characters that it lacks are taken from the other fonts."""
    folder = Path(str(sys.modules["imgui_bundle._imgui_bundle"].__file__)).parent / "assets" / "fonts"
    atlas = imgui.get_io().fonts
    font = atlas.add_font_from_file_ttf(str(folder / name), _DEFAULT_PIXELS)
    merged = imgui.ImFontConfig()
    merged.merge_mode = True
    for other in FALLBACKS:
        if other != name and (folder / other).exists():
            atlas.add_font_from_file_ttf(str(folder / other), _DEFAULT_PIXELS, merged)

    merged.rasterizer_multiply = SYMBOL_DARKENING
    for other in SYMBOL_FONTS:
        if (folder / other).exists():
            atlas.add_font_from_file_ttf(str(folder / other), SYMBOL_SCALE * _DEFAULT_PIXELS, merged)
            break
    return font


@cache
def undrawable(characters: frozenset[str]) -> frozenset[str]:
    """Return the characters that no font has. This needs no window. Without ImGui, it finds none."""
    unusual = [character for character in characters if not character.isascii()]
    if library.failure or not unusual:
        return frozenset()
    previous_context = imgui.get_current_context()
    context = imgui.create_context()
    imgui.set_current_context(context)
    try:
        imgui.get_io().set_ini_filename("")
        font = load_font(PLAIN)
        return frozenset(each for each in unusual if not (each.isprintable() and font.is_glyph_in_font(ord(each))))
    finally:
        imgui.destroy_context(context)
        if previous_context is not None:
            imgui.set_current_context(previous_context)
