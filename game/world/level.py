"""Loading a level: sorting a glTF scene into static scenery, moving meshes and markers. See docs/levels.md."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from game.collision.mesh import TriangleMesh
from game.collision.patch import Array
from game.formats.assets import own_level_name
from game.formats.errors import InputError
from game.formats.gltf.model import Floats, Model, Node, Primitive
from game.formats.gltf.scene import hidden_nodes, placed_primitives, world_matrices
from game.formats.models import read_model
from game.formats.values import within
from game.maths.directions import look_rotation, yaw_quat
from game.maths.transform import Transform, gl_matrix
from game.quat import Quat
from game.settings import LevelSettings
from game.vec3 import Vec3
from game.world.engine_names import purposes_of
from game.world.first_view import improve_start
from game.world.foliage import split_off_cards
from game.world.marker import DEFAULT_RADIUS
from game.world.marker import Marker as Marker  # other packages import it from here, with Level
from game.world.spawn import Place, find_spawn
from game.world.spawn_v1 import find_spawn_v1
from game.world.units import UPRIGHT, Misfit, MisfitError, in_metres_and_upright, misfit_of

# The kinds of marker that a node's name can give, as in "relic.001". The others need the option `kind`.
NAMED_KINDS = re.compile(r"(spawn|checkpoint|relic|finish|zone)(?:$|[ ._\-\d])", re.IGNORECASE)
NO_FLOOR_REMEDY = "Add one, or a node named spawn. +Y is up, and for units other than metres set level.scale."
BOX_KINDS = ("zone", "pit")  # their mesh only shows their size in Blender, so it is neither drawn nor solid
MOVING_KINDS = {"relic", "gate", "revolving_door", "platform", "tumbler", "ring", "lever", "target", "turret"}
# The kinds that belong to no puzzle.
PLAIN_KINDS = (*sorted(MOVING_KINDS), "spawn", "checkpoint", "finish", "zone", "pit", "waypoint", "torch")
CUBE_TRIANGLES = 12
WATER_MARGIN = 0.5  # metres


@dataclass(eq=False)
class Level:
    """The parts of a level that never change during play."""

    name: str
    model: Model  # in metres, with +Y up
    scenery: list[Primitive]  # the visible meshes that do not move, in world space
    mesh: TriangleMesh  # the solid triangles that do not move
    markers: list[Marker]
    spawn: Place  # where the character starts
    solid: list[Primitive] = field(default_factory=list)  # what `mesh` is made of, whether visible or not
    source: Model | None = None  # `model` as it is in the file
    settings: LevelSettings | None = None  # those that were applied to it. The temple takes none
    misfit: Misfit | None = None  # set if the scale or the up axis seems wrong
    has_thin_ledges: bool = True  # whether the top of a thin wall can be grabbed
    undrawn: list[str] = field(default_factory=list)  # the meshes that are not drawn because of their names

    def all(self, kind: str) -> list[Marker]:
        """Return the markers of one kind, in the order of their nodes."""
        return [marker for marker in self.markers if marker.kind == kind]

    def has_water_at(self, point: Vec3) -> bool:
        """Whether `point` is within WATER_MARGIN of the bounding box of some water."""
        for primitive in self.scenery:
            if primitive.material.extras.get("water"):
                low = primitive.positions.min(axis=0) - WATER_MARGIN
                high = primitive.positions.max(axis=0) + WATER_MARGIN
                if (low <= point).all() and (high >= point).all():
                    return True
        return False

    def fingerprint(self) -> str:
        """Return a hash that changes when the solid shape changes by a millimetre or more."""
        millimetres = np.empty((len(self.mesh.rows), 9), np.int64)  # three corners of three coordinates
        for column in range(9):
            # Sorting makes the hash independent of the order of the triangles.
            millimetres[:, column] = np.sort(np.rint(self.mesh.rows[:, column] * 1000))
        return hashlib.sha256(millimetres.data).hexdigest()[:16]


class _Role(NamedTuple):
    """How the game treats a node's mesh. The node's children inherit this."""

    owner: Marker | None = None  # the marker that moves it
    is_solid: bool = True
    is_visible: bool = True
    has_solid_option: bool = False  # if the file says whether it is solid, the game does not guess


def load_level(path: Path, settings: LevelSettings | None = None, texture_folder: Path | None = None) -> Level:
    """Read a level from a glTF, FBX or OBJ file, or raise InputError."""
    return level_from(read_model(path, texture_folder=texture_folder), str(path), settings)


def level_from(source: Model, name: str = "level", settings: LevelSettings | None = None) -> Level:
    """Build a level from a glTF model, or raise InputError with `name` in the message.

    The scale and the up axis are checked for a likely mistake only if `settings` is given.
    """
    applied = settings or LevelSettings()
    # Old replays need the rules that they were recorded with.
    is_after_version_1 = applied.rules != "version_1"
    is_after_version_2 = applied.rules not in ("version_1", "version_2")
    model = in_metres_and_upright(source, applied)
    markers, roles = _read_nodes(model, UPRIGHT[applied.up])
    undrawn = _hide_meshes(model, roles) if is_after_version_2 else []
    scenery, solid = _sort_meshes(model, roles, detect_foliage=is_after_version_1)
    with within(name):
        _check_options(markers)
    mesh = TriangleMesh(corners_of(solid))
    if len(mesh.rows) == 0:
        raise InputError(f"{name}: has no triangles to stand on. Export a scene with a mesh in it.")
    spawn = _choose_spawn(markers, mesh, applied.rules)
    misfit = misfit_of(mesh.rows, settings) if settings and is_after_version_1 else None
    if spawn is None and misfit:
        raise MisfitError(name, misfit)
    if spawn is None:
        raise InputError(f"{name}: has no floor with room to stand on. {NO_FLOOR_REMEDY}")
    settings_copy = replace(settings) if settings else None
    has_thin_ledges = is_after_version_2 and not own_level_name(name)  # their railings are meant to stop the player
    return Level(
        name, model, scenery, mesh, markers, spawn, solid, source, settings_copy, misfit, has_thin_ledges, undrawn
    )


def marker_kind(node: Node) -> str:
    """Return the kind of marker that a node's `kind` option or name gives, in lower case, or "" for scenery."""
    if "kind" in node.extras:
        return str(node.extras["kind"]).lower()
    match = NAMED_KINDS.match(node.name)
    if not match:
        return ""
    kind = match[1].lower()
    if kind in BOX_KINDS and sum(len(primitive.triangles) for primitive in node.mesh) > CUBE_TRIANGLES:
        return ""  # it is more than a cube, so it is scenery that happens to have a name such as "Zone 2"
    return kind


def relic_label(marker: Marker) -> str:
    """Return a relic's `label` option. The default is the rest of its name, such as "2" for "relic.002"."""
    rest_of_name = re.sub(r"(?i)^relic[ ._-]*0*", "", marker.name)
    return marker.text("label", rest_of_name or marker.name)


def corners_of(primitives: list[Primitive]) -> Array:
    """Return the corners of all of the primitives' triangles, with shape (triangles, 3, 3)."""
    corners = [primitive.positions.take(primitive.triangles, axis=0) for primitive in primitives]
    return np.concatenate([np.zeros((0, 3, 3)), *corners])


def _read_nodes(model: Model, upright: Quat) -> tuple[list[Marker], list[_Role]]:
    """Return the markers, and a role for every node. A model lists each parent before its children."""
    markers: list[Marker] = []
    roles: list[_Role] = []
    for node, matrix in zip(model.nodes, world_matrices(model), strict=True):
        inherited = _Role() if node.parent is None else roles[node.parent]
        kind = marker_kind(node)
        owner = inherited.owner
        if kind:
            marker = _make_marker(kind, node, matrix, upright)
            markers.append(marker)
            if kind in MOVING_KINDS or (kind == "part" and "of" in node.extras):
                owner = marker
        role = _Role(
            owner,
            is_solid=_flag(node, "solid", default=inherited.is_solid and kind != "relic"),
            is_visible=_flag(node, "visible", default=inherited.is_visible),
            has_solid_option=inherited.has_solid_option or "solid" in node.extras,
        )
        roles.append(role)
    return markers, roles


def _hide_meshes(model: Model, roles: list[_Role]) -> list[str]:
    """Change the roles of hidden nodes, and of meshes that are meant only for an engine. Return the latter's names."""
    hidden = hidden_nodes(model)
    names = []
    for index, (node, purpose) in enumerate(zip(model.nodes, purposes_of(model), strict=True)):
        role = roles[index]
        if purpose == "scenery" and index not in hidden:
            continue
        stays_solid = purpose == "collision" or role.has_solid_option
        roles[index] = role._replace(is_visible=False, is_solid=role.is_solid and stays_solid)
        if purpose != "scenery" and node.mesh:
            names.append(node.name)
    return names


def _make_marker(kind: str, node: Node, matrix: Floats, upright: Quat) -> Marker:
    if upright != UPRIGHT["y"]:
        # In a file with Z up, the marker's own up axis is Z too. Rename its axes so that it is Y.
        matrix = matrix @ Transform(rotation=upright).matrix().T
    size = Vec3(*np.linalg.norm(matrix[:3, :3], axis=0).tolist())
    pose = Transform(Vec3(*matrix[:3, 3]), _rotation_of(matrix))
    return Marker(kind, node.name, pose, size, node.extras)


def _rotation_of(matrix: Floats) -> Quat:
    """Find a rotation with the matrix's +Z axis and the nearest +Y, since a parent's scale may have sheared it."""
    up = matrix[:3, 1]
    ahead = matrix[:3, 2]
    if not up.any() or not ahead.any():  # the node has a scale of zero
        return yaw_quat(0.0)
    return look_rotation(-ahead, up)


def _flag(node: Node, key: str, default: bool) -> bool:
    """Read an option that is on or off. Blender's custom properties may be booleans, numbers or text."""
    return str(node.extras.get(key, default)).strip().lower() not in ("false", "0", "0.0", "no", "off")


def _sort_meshes(model: Model, roles: list[_Role], detect_foliage: bool) -> tuple[list[Primitive], list[Primitive]]:
    """Give each moving mesh to its marker. Return the static meshes: first the visible ones, then the solid ones."""
    static_visible: list[Primitive] = []
    static_solid: list[Primitive] = []
    for index, primitive in placed_primitives(model):
        node = model.nodes[index]
        role = roles[index]
        if marker_kind(node) in BOX_KINDS:
            continue
        parts = [(primitive, False)]
        if detect_foliage and role.is_solid and role.is_visible and not role.has_solid_option:
            parts = split_off_cards(primitive, node.name)
        visible = role.owner.primitives if role.owner else static_visible
        solid = role.owner.solid if role.owner else static_solid
        for part, is_foliage in parts:
            if role.owner:
                part = _in_space_of(role.owner.pose, part)
            if role.is_visible:
                visible.append(part)
            if role.is_solid and not is_foliage:
                solid.append(part)
    return static_visible, static_solid


def _in_space_of(pose: Transform, primitive: Primitive) -> Primitive:
    """Convert a primitive from world space to the local space of `pose`."""
    rotation = gl_matrix(pose).reshape(4, 4).T[:3, :3]
    # The vectors are rows, so multiplying by the matrix on the right applies its inverse.
    positions = (primitive.positions - np.array(pose.translation, dtype=np.float32)) @ rotation
    return replace(primitive, positions=positions, normals=primitive.normals @ rotation)


def _check_options(markers: list[Marker]) -> None:
    """Read the options that are not needed until later, so that an invalid one raises InputError during loading."""
    for marker in markers:
        if marker.kind in ("relic", "gate", "target"):
            marker.point("eye")
            marker.point("colour")
        if marker.kind in ("checkpoint", "finish", "waypoint"):
            marker.number("radius", DEFAULT_RADIUS, low=0.0)


def _choose_spawn(markers: list[Marker], mesh: TriangleMesh, rules: str) -> Place | None:
    for marker in markers:
        if marker.kind == "spawn":
            return marker.place
    if rules == "version_1":
        return find_spawn_v1(mesh)
    start = find_spawn(mesh) or find_spawn_v1(mesh)
    return start if start is None or rules == "version_2" else improve_start(mesh, start)
