"""Named colours, so that the same drawing code works with a dark theme and a light theme."""

from __future__ import annotations

from typing import Literal, TypeAlias

Rgba: TypeAlias = tuple[float, float, float, float]
# The name of a colour in a theme.
Ink: TypeAlias = Literal[
    "text", "dim", "faint", "page", "panel", "stage", "ground", "shadow", "accent",
    "blue", "orange", "green", "purple", "yellow", "red", "x", "y", "z",
]  # fmt: skip
Theme: TypeAlias = dict[Ink, Rgba]

# The hues come from Okabe and Ito's palette for colour-blind viewers, adjusted for contrast with each background.
_DARK_AND_LIGHT: dict[Ink, tuple[int, int]] = {
    "text": (0xF4F2EC, 0x14181F),
    "dim": (0xAEB6C4, 0x4A5361),
    "faint": (0x414B5E, 0xAAB3C1),
    "page": (0x0E1118, 0xFFFFFF),
    "panel": (0x1A202C, 0xEEF1F5),
    "stage": (0x1D2533, 0xD6DEE9),
    "ground": (0x2F3A4D, 0xF1EEE6),
    "shadow": (0x131923, 0xBDC6D4),
    "accent": (0xFFCC5C, 0x8A5200),
    "blue": (0x56B4E9, 0x00649F),
    "orange": (0xF5A623, 0xB05A00),
    "green": (0x2FD0A0, 0x00714F),
    "purple": (0xE69AC8, 0xA23B7A),
    "yellow": (0xF0E442, 0x6F6500),
    "red": (0xFF7B4D, 0xB93200),
}
_DARK_AND_LIGHT |= {"x": _DARK_AND_LIGHT["red"], "y": _DARK_AND_LIGHT["green"], "z": _DARK_AND_LIGHT["blue"]}
_HUES = ("accent", "blue", "orange", "green", "purple", "yellow", "red", "x", "y", "z", "dim")


def _rgba(code: int) -> Rgba:
    """Convert a colour written as 0xRRGGBB."""
    red, green, blue = code.to_bytes(3, "big")
    return red / 255, green / 255, blue / 255, 1.0


def paint(theme: Theme, ink: Ink) -> Rgba:
    """Return the colour for a lit 3D object. Shading darkens it, so hues are averaged with the dark theme's."""
    if ink not in _HUES:
        return theme[ink]
    red, green, blue, _ = ((own + bright) / 2 for own, bright in zip(theme[ink], THEMES["dark"][ink], strict=True))
    return red, green, blue, 1.0


THEMES: dict[str, Theme] = {
    "dark": {ink: _rgba(dark) for ink, (dark, _) in _DARK_AND_LIGHT.items()},
    "light": {ink: _rgba(light) for ink, (_, light) in _DARK_AND_LIGHT.items()},
}
