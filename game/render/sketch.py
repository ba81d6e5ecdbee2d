"""What a diagram is made of. Describing one needs no OpenGL."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from game.formats.gltf.model import Floats, Indices

Rgba: TypeAlias = tuple[float, float, float, float]
Finish: TypeAlias = Literal["lit", "flat", "glass", "shadow"]


@dataclass(frozen=True, eq=False)
class Shape:
    """Both sides of each triangle are drawn."""

    positions: Floats  # (n, 3)
    normals: Floats  # (n, 3)
    colours: Floats  # (n, 4): as seen on screen, and then how much of the solid's own colour replaces that
    triangles: Indices  # (m, 3)


class Solid(NamedTuple):
    shape: Shape
    matrix: Floats  # 4x4 [row, column]. It may shear or squash
    colour: Rgba
    finish: Finish = "lit"


class Strokes(NamedTuple):
    segments: Floats  # (n, 2, 3)
    colour: Rgba
    width: float  # pixels
    alphas: Floats | None = None  # (n,)
