"""The parts of a lesson's 3D diagram. Describing a diagram needs no OpenGL, and diagrams.py draws it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from game.formats.gltf.model import Floats, Indices

Rgba: TypeAlias = tuple[float, float, float, float]
Box: TypeAlias = tuple[int, int, int, int]  # left, bottom, width and height, in pixels
Finish: TypeAlias = Literal["lit", "flat", "glass", "shadow"]  # how a solid is shaded


@dataclass(frozen=True, eq=False)
class Shape:
    """A triangle mesh, which several solids may share."""

    positions: Floats  # (n, 3)
    normals: Floats  # (n, 3)
    colours: Floats  # (n, 4): red, green and blue as on screen, then the fraction that the solid's colour replaces
    triangles: Indices  # (m, 3)
    is_closed: bool = False  # a closed shape must be wound anticlockwise, because its back faces are culled


class Solid(NamedTuple):
    """A shape placed in a diagram."""

    shape: Shape
    matrix: Floats  # its 4×4 model matrix, indexed [row, column]. It may shear, flatten or mirror the shape
    colour: Rgba
    finish: Finish = "lit"


class Strokes(NamedTuple):
    """Line segments that have the same colour and width."""

    segments: Floats  # (n, 2, 3): the two ends of each
    colour: Rgba
    width: float  # pixels
    alphas: Floats  # (n,): these multiply the colour's alpha
    fades: bool = False  # whether each segment fades from its middle to nothing at its ends
