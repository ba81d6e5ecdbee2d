"""Gives objects the origins and the local axes that a glTF exporter would, without moving anything in the world.

A level's markers depend on them: the character starts at the origin of `spawn`, and faces along its +Z axis.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from game.formats.gltf.model import Model, Node, Primitive
from game.quat import Quat
from game.vec3 import Vec3

# A rotation of 90° about +X, which takes +Y to +Z, and +Z to -Y.
_Y_TO_Z = Quat(math.sqrt(0.5), 0.0, 0.0, math.sqrt(0.5))
_Z_TO_Y = _Y_TO_Z.conjugate()
_Z_TO_Y_MATRIX = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]])
_UPRIGHT = 0.9  # the least height of a unit vector that counts as pointing up


def centre_origins(model: Model) -> None:
    """Move each origin to the centre of its mesh. An OBJ file stores no origins, and its objects have no children."""
    for node in model.nodes:
        if node.mesh:
            positions = np.concatenate([part.positions for part in node.mesh])
            centre = (positions.min(axis=0) + positions.max(axis=0)) / 2
            node.mesh = [replace(part, positions=part.positions - centre) for part in node.mesh]
            x, y, z = centre.tolist()
            node.translation = (x, y, z)


def make_local_y_up(model: Model) -> None:
    """If the objects' own +Z axes point up, as in Blender and 3ds Max, rename their axes so that +Y does.

    Skeletons, cameras and whatever is animated are left as they are.
    """
    rotations = [Quat(*node.rotation) for node in model.nodes if node.parent is None]
    with_z_up = sum(rotation.rotate(Vec3(0.0, 0.0, 1.0)).y > _UPRIGHT for rotation in rotations)
    with_y_up = sum(rotation.rotate(Vec3(0.0, 1.0, 0.0)).y > _UPRIGHT for rotation in rotations)
    if with_z_up <= with_y_up:
        return

    unchanged = _nodes_to_leave(model)
    rotated: dict[Primitive, Primitive] = {}  # so that shared meshes stay shared
    for index, node in enumerate(model.nodes):
        if node.parent is not None and node.parent not in unchanged:
            _follow_renamed_parent(node)
        if index not in unchanged:
            _rename_axes(node, rotated)


def _nodes_to_leave(model: Model) -> set[int]:
    """Return the nodes that are animated, are joints, or have a skin or a camera, and the parents of all those."""
    found = {channel.node for animation in model.animations for channel in animation.channels}
    for index, node in enumerate(model.nodes):
        if node.skin:
            found.update(node.skin.joints)
        if node.skin or node.camera:
            found.add(index)
    parents = [model.nodes[index].parent for index in found]
    return found | {parent for parent in parents if parent is not None}


def _follow_renamed_parent(node: Node) -> None:
    x, y, z = node.translation
    node.translation = (x, z, -y)
    _set_rotation(node, _Z_TO_Y * Quat(*node.rotation))


def _rename_axes(node: Node, rotated: dict[Primitive, Primitive]) -> None:
    _set_rotation(node, Quat(*node.rotation) * _Y_TO_Z)
    x, y, z = node.scale
    node.scale = (x, z, y)
    for part in node.mesh:
        if part not in rotated:
            positions = part.positions @ _Z_TO_Y_MATRIX.T
            rotated[part] = replace(part, positions=positions, normals=part.normals @ _Z_TO_Y_MATRIX.T)
    node.mesh = [rotated[part] for part in node.mesh]


def _set_rotation(node: Node, rotation: Quat) -> None:
    x, y, z, w = rotation
    node.rotation = (x, y, z, w)
