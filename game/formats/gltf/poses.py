"""A node's pose as translation, rotation and scale, also where the file gives a matrix."""

from __future__ import annotations

import math

import numpy as np

from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Floats, Node
from game.maths.transform import Transform
from game.quat import matrix_to_quat
from game.vec3 import Vec3

_IDENTITY = tuple(np.eye(4).ravel().tolist())


def posed_nodes(source: Fields) -> list[Node]:
    """One node with the pose of `source`; or a parent and its child, for a matrix that one pose cannot express."""
    matrix = source.numbers("matrix", _IDENTITY)
    if matrix != _IDENTITY:
        return _from_matrix(np.array(matrix).reshape(4, 4).T)
    tx, ty, tz = source.numbers("translation", (0.0, 0.0, 0.0))
    x, y, z, w = source.numbers("rotation", (0.0, 0.0, 0.0, 1.0))
    sx, sy, sz = source.numbers("scale", (1.0, 1.0, 1.0))
    length = math.hypot(x, y, z, w)
    if length < 1e-12:
        raise source.error("rotation", "is a zero quaternion, which is no rotation")
    rotation = (x / length, y / length, z / length, w / length)
    return [Node(translation=(tx, ty, tz), rotation=rotation, scale=(sx, sy, sz))]


def _from_matrix(matrix: Floats) -> list[Node]:
    matrix[3] = (0.0, 0.0, 0.0, 1.0)
    try:
        return [_node(Transform.from_matrix(matrix))]
    except ValueError:
        # Sheared or flattened. Any matrix is a turn, a scale and another turn: its singular value decomposition.
        outer, scale, inner = np.linalg.svd(matrix[:3, :3])
        outer_sign, inner_sign = np.sign(np.linalg.det([outer, inner]))  # no quaternion mirrors, so the scale has to
        scale = scale * outer_sign * inner_sign
        parent = Transform(Vec3(*matrix[:3, 3]), matrix_to_quat(outer * outer_sign), Vec3(*scale))
        return [_node(parent), _node(Transform(rotation=matrix_to_quat(inner * inner_sign)))]


def _node(pose: Transform) -> Node:
    move, turn, size = pose.translation, pose.rotation, pose.scale
    return Node(
        translation=(move.x, move.y, move.z), rotation=(turn.x, turn.y, turn.z, turn.w), scale=(size.x, size.y, size.z)
    )
