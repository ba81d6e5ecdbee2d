"""What a diagram is made of. Describing one needs no OpenGL."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from game.formats.gltf.model import Floats, Indices

Rgba: TypeAlias = tuple[float, float, float, float]
Box: TypeAlias = tuple[int, int, int, int]  # left, bottom, width and height, in pixels
Finish: TypeAlias = Literal["lit", "flat", "glass", "shadow"]


@dataclass(frozen=True, eq=False)
class Shape:
    positions: Floats  # (n, 3)
    normals: Floats  # (n, 3)
    colours: Floats  # (n, 4): as seen on screen, and then how much of the solid's own colour replaces that
    triangles: Indices  # (m, 3)
    is_closed: bool = False  # and wound anticlockwise, so that its back faces need not be drawn


class Solid(NamedTuple):
    shape: Shape
    matrix: Floats  # 4x4 [row, column]. It may shear or squash
    colour: Rgba
    finish: Finish = "lit"


class Strokes(NamedTuple):
    segments: Floats  # (n, 2, 3)
    colour: Rgba
    width: float  # pixels
    alphas: Floats  # (n,)
    fades: bool = False  # each from its middle, to nothing at its ends
