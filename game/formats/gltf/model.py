"""What a glTF file holds, as checked numpy arrays. The reader makes one and the writer stores one."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.stamps import Stamps

Floats: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.integer[Any]]

REPEAT = 10497  # glTF names its wrap modes by their OpenGL numbers


@dataclass(eq=False)
class Texture:
    pixels: NDArray[np.uint8]  # (height, width, 4) sRGB and alpha; row 0 is v = 0
    wrap: tuple[int, int] = (REPEAT, REPEAT)
    nearest: bool = False


@dataclass(eq=False)
class Material:
    name: str = ""
    colour: tuple[float, float, float, float] = (1.0, 1.0, 1.0, 1.0)  # linear
    texture: Texture | None = None
    emissive: tuple[float, float, float] = (0.0, 0.0, 0.0)
    alpha_mode: Literal["OPAQUE", "MASK", "BLEND"] = "OPAQUE"
    alpha_cutoff: float = 0.5
    double_sided: bool = False
    unlit: bool = False
    extras: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Primitive:
    """Triangles of one material. Strips and fans arrive as plain triangles."""

    positions: Floats  # (n, 3)
    triangles: Indices  # (m, 3), anticlockwise from the front
    normals: Floats  # (n, 3), unit; flat ones where the file has none
    material: Material
    uvs: Floats | None = None  # (n, 2): the set that the texture uses, its transform applied
    colours: Floats | None = None  # (n, 4), linear
    joints: Indices | None = None  # (n, 4 or more), into the skin's joints
    weights: Floats | None = None  # as joints; each row sums to 1
    custom: dict[str, Floats] = field(default_factory=dict)  # attributes whose names start with "_"


@dataclass(eq=False)
class Skin:
    joints: list[int]  # node indices
    inverse_binds: Floats  # (joints, 4, 4)


@dataclass(eq=False)
class Lens:
    fov_y: float | None  # None for an orthographic camera
    near: float = 0.1


@dataclass(eq=False)
class Node:
    name: str = ""
    parent: int | None = None
    translation: tuple[float, float, float] = (0.0, 0.0, 0.0)
    rotation: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 1.0)
    scale: tuple[float, float, float] = (1.0, 1.0, 1.0)
    mesh: list[Primitive] = field(default_factory=list)
    skin: Skin | None = None
    camera: Lens | None = None
    extras: dict[str, Any] = field(default_factory=dict)
    body_part: str = ""  # from a VRM's humanoid map, in lower case: "leftupperarm"


@dataclass(eq=False)
class Channel:
    node: int
    path: Literal["translation", "rotation", "scale", "fov_y"]
    times: Floats  # (keys,), rising
    values: Floats  # (keys, width); for CUBICSPLINE (keys, 3, width): in-tangent, value, out-tangent
    interpolation: Literal["STEP", "LINEAR", "CUBICSPLINE"] = "LINEAR"


@dataclass(eq=False)
class Animation:
    name: str
    channels: list[Channel]
    extras: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Model:
    """One scene. Every node comes after its parent. Matrices are indexed [row, column] and act on columns."""

    nodes: list[Node]
    animations: list[Animation] = field(default_factory=list)
    extras: dict[str, Any] = field(default_factory=dict)  # the scene's
    warnings: list[str] = field(default_factory=list)
    files: Stamps = field(default_factory=dict)  # those that it was read from, its own first
    facing_degrees: float | None = None  # the turn that makes it face +Z, if the file says
    file_name: str = ""  # with no folder
