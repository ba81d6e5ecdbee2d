"""The contents of a glTF file, as dataclasses and checked numpy arrays.

`read_gltf` returns a `Model`, and `write_glb` stores one. Lengths are in metres and times are in seconds.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.stamps import Stamps

Floats: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.integer[Any]]

REPEAT = 10497  # glTF names its wrap modes by their OpenGL numbers


@dataclass(eq=False)
class Texture:
    """An image, and how it is sampled."""

    pixels: NDArray[np.uint8]  # (height, width, 4) sRGB and alpha; row 0 is v = 0
    wrap: tuple[int, int] = (REPEAT, REPEAT)  # along u and v
    nearest: bool = False  # whether to use the nearest pixel, without interpolation
    encoded: bytes | None = None  # the same pixels as a PNG or JPEG file, which saves `write_glb` from making one


@dataclass(eq=False)
class Material:
    """The appearance of a surface."""

    name: str = ""
    colour: tuple[float, float, float, float] = (1.0, 1.0, 1.0, 1.0)  # linear
    texture: Texture | None = None
    emissive: tuple[float, float, float] = (0.0, 0.0, 0.0)
    alpha_mode: Literal["OPAQUE", "MASK", "BLEND"] = "OPAQUE"
    alpha_cutoff: float = 0.5  # In MASK mode, pixels with less alpha are not drawn.
    double_sided: bool = False
    unlit: bool = False
    extras: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Primitive:
    """A set of triangles with one material. Strips and fans have been converted to separate triangles."""

    positions: Floats  # (n, 3)
    triangles: Indices  # (m, 3), anticlockwise from the front
    normals: Floats  # (n, 3), unit length; face normals if the file has none
    material: Material
    uvs: Floats | None = None  # (n, 2): the set that the texture uses, after the texture's transform
    colours: Floats | None = None  # (n, 4), linear
    joints: Indices | None = None  # (n, 4 or more), indices into the skin's joints
    weights: Floats | None = None  # the same shape as `joints`; each row sums to 1
    custom: dict[str, Floats] = field(default_factory=dict)  # attributes whose names start with "_"


@dataclass(eq=False)
class Skin:
    """The skeleton that deforms a mesh."""

    joints: list[int]  # node indices
    inverse_binds: Floats  # (joints, 4, 4): from the mesh's space to each joint's space in the bind pose


@dataclass(eq=False)
class Lens:
    """The projection of a camera."""

    fov_y: float | None  # the vertical field of view in radians, or None for an orthographic camera
    near: float = 0.1  # the distance to the near plane


@dataclass(eq=False)
class Node:
    """A transform relative to a parent node, which may carry a mesh, a skin or a camera."""

    name: str = ""
    parent: int | None = None  # an index into Model.nodes
    translation: tuple[float, float, float] = (0.0, 0.0, 0.0)
    rotation: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 1.0)  # a unit quaternion (x, y, z, w)
    scale: tuple[float, float, float] = (1.0, 1.0, 1.0)
    mesh: list[Primitive] = field(default_factory=list)
    skin: Skin | None = None
    camera: Lens | None = None
    extras: dict[str, Any] = field(default_factory=dict)
    body_part: str = ""  # from a VRM's humanoid map, in lower case: "leftupperarm"
    is_hidden: bool = False  # This also hides the node's descendants.


@dataclass(eq=False)
class Channel:
    """The keyframes that animate one property of one node."""

    node: int
    path: Literal["translation", "rotation", "scale", "fov_y"]
    times: Floats  # (keys,), strictly increasing
    values: Floats  # (keys, width); for CUBICSPLINE (keys, 3, width): in-tangent, value, out-tangent
    interpolation: Literal["STEP", "LINEAR", "CUBICSPLINE"] = "LINEAR"


@dataclass(eq=False)
class Animation:
    """A named set of channels that play together."""

    name: str
    channels: list[Channel]
    extras: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Model:
    """One scene, in which every node comes after its parent.

    Matrices are indexed [row, column], and multiply column vectors.
    """

    nodes: list[Node]
    animations: list[Animation] = field(default_factory=list)
    extras: dict[str, Any] = field(default_factory=dict)  # the scene's
    warnings: list[str] = field(default_factory=list)
    files: Stamps = field(default_factory=dict)  # the files that it was read from, the main file first
    texture_folder: Path | None = None  # a folder besides its own that it was allowed to take textures from
    facing_degrees: float | None = None  # the rotation about +Y that makes it face +Z, if the file gives one
    file_name: str = ""  # with no folder
