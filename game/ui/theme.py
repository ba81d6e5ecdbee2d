"""Colours by name, so that one drawing suits a dark room and a washed-out projector."""

from __future__ import annotations

from typing import Literal, TypeAlias

Rgba: TypeAlias = tuple[float, float, float, float]
Ink: TypeAlias = Literal[
    "text", "dim", "faint", "page", "panel", "stage", "ground", "shadow", "accent",
    "blue", "orange", "green", "purple", "yellow", "red", "x", "y", "z",
]  # fmt: skip
Theme: TypeAlias = dict[Ink, Rgba]

# The hues are Okabe and Ito's for colour-blind viewers, made lighter or darker to stand out from each page.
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
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255, 1.0


def paint(theme: Theme, ink: Ink) -> Rgba:
    """The colour for a lit solid. Shading darkens it, so it starts brighter than text on a light page would."""
    if ink not in _HUES:
        return theme[ink]
    red, green, blue, _ = ((own + bright) / 2 for own, bright in zip(theme[ink], THEMES["dark"][ink], strict=True))
    return red, green, blue, 1.0


THEMES: dict[str, Theme] = {
    name: {ink: _rgba(codes[index]) for ink, codes in _DARK_AND_LIGHT.items()}
    for index, name in enumerate(("dark", "light"))
}
