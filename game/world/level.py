"""A glTF scene sorted into what stands still, what moves and what only marks a place. See docs/levels.md."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from game.collision.mesh import TriangleMesh
from game.collision.patch import Array
from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Floats, Model, Node, Primitive
from game.formats.gltf.scene import placed_primitives, world_matrices
from game.formats.values import within
from game.maths.directions import look_rotation, yaw_of, yaw_quat
from game.maths.transform import Transform, gl_matrix
from game.quat import Quat
from game.settings import LevelSettings
from game.vec3 import Z_AXIS, Vec3
from game.world.foliage import split_off_cards
from game.world.spawn import Place, find_spawn
from game.world.spawn_v1 import find_spawn_v1
from game.world.units import UPRIGHT, Misfit, MisfitError, in_metres_and_upright, misfit_of

NAMED_KINDS = re.compile(r"(spawn|checkpoint|relic|finish|zone)(?:$|[ ._\-\d])", re.IGNORECASE)
NO_FLOOR_REMEDY = "Add one, or a node named spawn. +Y is up, and for units other than metres set level.scale."
BOX_KINDS = ("zone", "pit")  # a cube that shows their size in Blender is neither drawn nor solid
MOVING_KINDS = {"relic", "gate", "revolving_door", "platform", "tumbler", "ring", "lever", "target", "turret"}
# The kinds that belong to no puzzle.
PLAIN_KINDS = (*sorted(MOVING_KINDS), "spawn", "checkpoint", "finish", "zone", "pit", "waypoint", "torch")


@dataclass(eq=False)
class Marker:
    """A node with a meaning in the game. If it can move, it owns the meshes at and under it, in its own space."""

    kind: str
    name: str
    pose: Transform  # in the world, without scale
    size: Vec3  # the node's scale
    extras: dict[str, Any]
    primitives: list[Primitive] = field(default_factory=list)
    solid: list[Primitive] = field(default_factory=list)

    @staticmethod
    def of_extras(name: str, extras: dict[str, Any]) -> Marker:
        """For reading values that belong to no node."""
        return Marker("", name, Transform(), Vec3(1.0, 1.0, 1.0), extras)

    @property
    def position(self) -> Vec3:
        return self.pose.translation

    @property
    def place(self) -> Place:
        return Place(self.position, yaw_of(self.pose.rotation.rotate(Z_AXIS)))

    @cached_property
    def radius(self) -> float:
        return self.number("radius", 2.0, low=0.0)

    @cached_property
    def extent(self) -> list[float]:
        """How far its box reaches along each of the world's axes, and a little more."""
        reaches: list[float] = (np.abs(self.pose.matrix()[:3, :3]) @ self.size + 1e-6).tolist()
        return reaches

    def is_touched_by(self, feet: Vec3) -> bool:
        x, y, z = self.pose.translation
        return abs(feet.y - y) < 1.0 and math.hypot(feet.x - x, feet.z - z) <= self.radius

    def holds(self, point: Vec3, margin: float = 0.0) -> bool:
        """Whether the point is in the node's box, whose half sizes are its scale, as for Blender's default cube."""
        (x, y, z), (x0, y0, z0), (east, up, north) = point, self.pose.translation, self.extent
        if abs(y - y0) > up + 2 * margin or abs(x - x0) > east + 2 * margin or abs(z - z0) > north + 2 * margin:
            return False
        return all(abs(at) <= half + margin for at, half in zip(self.pose.apply_inverse(point), self.size, strict=True))

    def point(self, key: str) -> Vec3 | None:
        value = self.extras.get(key)
        if value is None:
            return None
        if key == "colour" and isinstance(value, list):
            value = value[:3]  # Blender's colours have an alpha
        if not isinstance(value, list) or len(value) != 3 or not all(_is_number(each, -1e6, 1e6) for each in value):
            raise InputError(f"node {self.name!r}: {key!r} must be three numbers, such as [0, 2, 5].")
        return Vec3(*map(float, value))

    def number(self, key: str, default: float, low: float = -1e4, high: float = 1e4) -> float:
        value = self.extras.get(key, default)
        if not _is_number(value, low, high):
            raise InputError(f"node {self.name!r}: {key!r} must be a number from {low:g} to {high:g}.")
        return float(value)

    def text(self, key: str, default: str = "") -> str:
        return str(self.extras.get(key, default))[:200]


class Underfoot:
    """Which of some markers the feet touch. Only those within a few strides are asked."""

    STRIDES = 2.0  # metres

    def __init__(self, markers: list[Marker], reaches: list[float] | None = None) -> None:
        self._markers, self._asked_at = tuple(markers), Vec3(math.inf, 0.0, 0.0)
        self._reaches = tuple(reaches or (each.radius + 1.0 for each in markers))
        self._near: tuple[int, ...] = ()

    def near(self, feet: Vec3) -> tuple[int, ...]:
        """By their places in the list."""
        if self._markers and math.dist(feet, self._asked_at) > self.STRIDES:
            gaps = (
                math.dist(feet, each.position) - reach for each, reach in zip(self._markers, self._reaches, strict=True)
            )
            self._asked_at, self._near = feet, tuple(n for n, gap in enumerate(gaps) if gap <= self.STRIDES)
        return self._near

    def touched_by(self, feet: Vec3) -> Sequence[int]:
        near = self.near(feet)
        return near and [n for n in near if self._markers[n].is_touched_by(feet)]


@dataclass(eq=False)
class Level:
    name: str
    model: Model
    scenery: list[Primitive]  # in world space
    mesh: TriangleMesh
    markers: list[Marker]
    spawn: Place
    solid: list[Primitive] = field(default_factory=list)  # what `mesh` is made of, seen or not
    source: Model | None = None  # `model` as it is in the file
    settings: LevelSettings | None = None  # those applied to it. The temple takes none
    misfit: Misfit | None = None

    def all(self, kind: str) -> list[Marker]:
        return [marker for marker in self.markers if marker.kind == kind]

    def has_water_at(self, point: Vec3) -> bool:
        """Whether it is within half a metre of the box round some water."""
        waters = (each.positions for each in self.scenery if each.material.extras.get("water"))
        return any(
            (each.min(axis=0) - 0.5 <= point).all() and (each.max(axis=0) + 0.5 >= point).all() for each in waters
        )

    def fingerprint(self) -> str:
        """Changes when the solid shape does, by a millimetre or more."""
        millimetres = np.empty((len(self.mesh.rows), 9), np.int64)
        for column in range(9):
            millimetres[:, column] = np.sort(np.rint(self.mesh.rows[:, column] * 1000))
        return hashlib.sha256(millimetres.data).hexdigest()[:16]


def load_level(path: Path, settings: LevelSettings | None = None) -> Level:
    return level_from(read_gltf(path), str(path), settings)


def level_from(source: Model, name: str = "level", settings: LevelSettings | None = None) -> Level:
    chosen = settings or LevelSettings()
    model, is_latest = in_metres_and_upright(source, chosen), chosen.rules != "version_1"
    markers, roles = _read_nodes(model, UPRIGHT[chosen.up])
    scenery: list[Primitive] = []
    walls: list[Primitive] = []
    for index, primitive in placed_primitives(model):
        owner, is_solid, is_visible, is_told = roles[index]
        if marker_kind(model.nodes[index]) in BOX_KINDS:
            continue
        may_be_cards = is_latest and is_solid and is_visible and not is_told
        parts = split_off_cards(primitive, model.nodes[index].name) if may_be_cards else [(primitive, False)]
        for part, is_cards in parts:
            if owner is not None:
                part = _in_space_of(owner.pose, part)
            if is_visible:
                (scenery if owner is None else owner.primitives).append(part)
            if is_solid and not is_cards:
                (walls if owner is None else owner.solid).append(part)
    with within(name):
        _check_options(markers)
    mesh = TriangleMesh(corners_of(walls))
    if len(mesh.rows) == 0:
        raise InputError(f"{name}: has no triangles to stand on. Export a scene with a mesh in it.")
    spawn = next((marker.place for marker in markers if marker.kind == "spawn"), None)
    spawn = spawn or (find_spawn(mesh) if is_latest else None) or find_spawn_v1(mesh)
    misfit = misfit_of(mesh.rows, settings) if settings and is_latest else None
    if spawn is None and misfit:
        raise MisfitError(name, misfit)
    if spawn is None:
        raise InputError(f"{name}: has no floor with room to stand on. {NO_FLOOR_REMEDY}")
    return Level(
        name, model, scenery, mesh, markers, spawn, walls, source, replace(settings) if settings else None, misfit
    )


def relic_label(marker: Marker) -> str:
    """Of a node called relic.002, it is 2."""
    return marker.text("label", re.sub(r"(?i)^relic[ ._-]*0*", "", marker.name) or marker.name)


def corners_of(primitives: list[Primitive]) -> Array:
    return np.concatenate([np.zeros((0, 3, 3)), *(each.positions.take(each.triangles, axis=0) for each in primitives)])


def _check_options(markers: list[Marker]) -> None:
    """These are not otherwise read until the middle of play."""
    for marker in markers:
        if marker.kind in ("relic", "gate", "target"):
            marker.point("eye"), marker.point("colour")
        if marker.kind in ("checkpoint", "finish", "waypoint"):
            marker.number("radius", 2.0, low=0.0)


class _Role(NamedTuple):
    """What a node is to the game. Its children inherit it."""

    owner: Marker | None = None  # the marker that moves it
    is_solid: bool = True
    is_visible: bool = True
    is_told: bool = False  # the file says whether it is solid


def _read_nodes(model: Model, upright: Quat) -> tuple[list[Marker], list[_Role]]:
    markers: list[Marker] = []
    roles: list[_Role] = []
    for node, matrix in zip(model.nodes, world_matrices(model), strict=True):
        owner, is_solid, is_visible, is_told = _Role() if node.parent is None else roles[node.parent]
        if kind := marker_kind(node):
            if upright != UPRIGHT["y"]:  # a marker's own axes are named as the file's are
                matrix = matrix @ Transform(rotation=upright).matrix().T
            size = Vec3(*np.linalg.norm(matrix[:3, :3], axis=0).tolist())
            pose = Transform(Vec3(*matrix[:3, 3]), _rotation_of(matrix))
            markers.append(Marker(kind, node.name, pose, size, node.extras))
            owner = markers[-1] if kind in MOVING_KINDS or (kind == "part" and "of" in node.extras) else owner
            is_solid = is_solid and kind != "relic"
        is_solid, is_visible = _switch(node, "solid", is_solid), _switch(node, "visible", is_visible)
        roles.append(_Role(owner, is_solid, is_visible, is_told or "solid" in node.extras))
    return markers, roles


def _switch(node: Node, key: str, default: bool) -> bool:
    """Blender's custom properties may be booleans, numbers or text."""
    return str(node.extras.get(key, default)).strip().lower() not in ("false", "0", "0.0", "no", "off")


def _is_number(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float) and low <= value <= high


def marker_kind(node: Node) -> str:
    named = NAMED_KINDS.match(node.name)
    if named and named[1].lower() in BOX_KINDS and sum(len(each.triangles) for each in node.mesh) > 12:
        named = None  # more than a cube, so a part of the scenery that happens to be called "Zone 2"
    return str(node.extras.get("kind", named[1] if named else "")).lower()


def _rotation_of(matrix: Floats) -> Quat:
    """Keeps the node's +Z and as much of its +Y as it can, since a parent's scale may have sheared the matrix."""
    up, ahead = matrix[:3, 1], matrix[:3, 2]
    return look_rotation(-ahead, up) if up.any() and ahead.any() else yaw_quat(0.0)


def _in_space_of(pose: Transform, primitive: Primitive) -> Primitive:
    turn = gl_matrix(pose).reshape(4, 4).T[:3, :3]
    positions = (primitive.positions - np.array(pose.translation, dtype=np.float32)) @ turn
    return replace(primitive, positions=positions, normals=primitive.normals @ turn)
