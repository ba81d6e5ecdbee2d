"""The building site: everything modelled so far, and the frame in which the next piece is placed."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Floats, Indices, Node
from game.quat import Quat
from game.vec3 import UP, X_AXIS, Z_AXIS
from tools.temple.finishes import TILE_METRES, Colour, Finish

Point = tuple[float, float, float]


@dataclass(eq=False)
class Part:
    """Triangles in the world's space."""

    finish: Finish
    points: Floats
    triangles: Indices
    normals: Floats
    uvs: Floats
    colours: Floats
    alphas: Floats  # (n, 1)


@dataclass(eq=False)
class Marker:
    node: Node
    frame: Floats
    parts: list[Part] = field(default_factory=list)


class Lamp(NamedTuple):
    position: Floats
    colour: Floats
    reach: float


class Hole(NamedTuple):
    """A rectangle in the plane z = 0 of a frame, where the masonry is not drawn."""

    frame: Floats
    xs: tuple[float, float]
    ys: tuple[float, float]


class Interior(NamedTuple):
    """A box that little daylight enters."""

    corners: Floats  # the low one and the high one
    daylight: float  # the fraction that is left


class Site:
    def __init__(self) -> None:
        self.parts: list[Part] = []
        self.markers: list[Marker] = []
        self.lamps: list[Lamp] = []
        self.holes: list[Hole] = []
        self.interiors: list[Interior] = []
        self.masses: list[Floats] = []  # the low and high corners of boxes, inside which nothing can be seen
        self._frame: Floats = np.identity(4)
        self._turn = Quat(0.0, 0.0, 0.0, 1.0)
        self._owner: Marker | None = None

    @contextmanager
    def at(
        self, x: float, y: float, z: float, yaw: float = 0.0, pitch: float = 0.0, roll: float = 0.0
    ) -> Iterator[None]:
        """Work in a frame that is moved, then turned by these degrees about its Y, X and Z."""
        before = self._frame, self._turn
        for axis, degrees in ((UP, yaw), (X_AXIS, pitch), (Z_AXIS, roll)):
            self._turn = self._turn * Quat.from_axis_angle(axis, math.radians(degrees))
        origin, self._frame = self.world((x, y, z)), np.identity(4)
        self._frame[:3] = np.transpose([*(self._turn.rotate(axis) for axis in (X_AXIS, UP, Z_AXIS)), origin]).round(12)
        yield
        self._frame, self._turn = before

    def world(self, points: ArrayLike) -> Floats:
        return np.asarray(points, dtype=np.float64) @ self._frame[:3, :3].T + self._frame[:3, 3]

    def dice(self, where: ArrayLike = (0, 0, 0)) -> np.random.Generator:
        """Seeded by the place, so that changing one thing leaves every other as it was."""
        return np.random.default_rng(zlib.crc32(np.rint(self.world(where) * 64 + 0.123).astype("<i4").tobytes()))

    def add(
        self,
        finish: Finish,
        points: ArrayLike,
        triangles: ArrayLike,
        normals: ArrayLike,
        uvs: ArrayLike | None = None,
        shades: ArrayLike = 1.0,
        alphas: ArrayLike = 1.0,
    ) -> None:
        placed = self.world(points)
        facing = unit(np.broadcast_to(np.asarray(normals), placed.shape) @ self._frame[:3, :3].T)
        mapped = _projected(placed, facing) / TILE_METRES.get(finish.material, 1.0) if uvs is None else np.asarray(uvs)
        colours = np.broadcast_to(np.multiply(finish.colour, np.asarray(shades)), placed.shape)
        opacities = np.broadcast_to(np.reshape(alphas, (-1, 1)), (len(placed), 1))
        part = Part(finish, placed, np.asarray(triangles), facing, mapped, colours, opacities)
        (self._owner.parts if self._owner else self.parts).append(part)

    def fill(self, low: Point, high: Point) -> None:
        """Note a box as filled, if it stands still and square to the world's axes."""
        if self._owner is None and np.isin(np.abs(self._frame[:3, :3]), (0.0, 1.0)).all():
            self.masses.append(np.sort(self.world([low, high]), axis=0))

    def cut(self, xs: tuple[float, float], ys: tuple[float, float]) -> None:
        """Make a hole in the solid masonry at z = 0. It can be seen through, but nothing can pass through it."""
        self.holes.append(Hole(self._frame, xs, ys))

    def darken(self, low: Point, high: Point, daylight: float) -> None:
        """Leave only this fraction of the daylight in a box, which must be square to the world's axes."""
        self.interiors.append(Interior(np.sort(self.world([low, high]), axis=0), daylight))

    def local_direction(self, direction: ArrayLike) -> Floats:
        """Convert a direction from world space to the current frame."""
        return np.asarray(direction, dtype=np.float64) @ self._frame[:3, :3]

    def lamp(self, position: Point, colour: Colour, reach: float, strength: float = 1.0) -> None:
        self.lamps.append(Lamp(self.world(position), np.multiply(colour, strength), reach))

    def mark(self, kind: str, position: Point = (0, 0, 0), size: Point = (1, 1, 1), **extras: Any) -> Marker:
        name = f"{kind} {sum(each.node.extras['kind'] == kind for each in self.markers) + 1}"
        x, y, z = self.world(position).round(4).tolist()
        rotation = self._turn.x, self._turn.y, self._turn.z, self._turn.w
        self.markers.append(
            Marker(Node(name, None, (x, y, z), rotation, size, extras={"kind": kind, **extras}), self._frame)
        )
        return self.markers[-1]

    @contextmanager
    def moving(self, kind: str, **extras: Any) -> Iterator[None]:
        """What is modelled inside belongs to a marker at this frame's origin."""
        self._owner = self.mark(kind, **extras)
        yield
        self._owner = None


def unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)
    return scaled


def _projected(points: Floats, normals: Floats) -> Floats:
    """Floors are mapped from above and walls from the front, so that courses run on from piece to piece."""
    along = unit(np.cross((0.0, 1.0, 0.0), normals))
    upright = np.column_stack([(points * along).sum(axis=1), -points[:, 1]])
    return np.where(np.abs(normals[:, 1:2]) > 0.72, points[:, [0, 2]], upright)
