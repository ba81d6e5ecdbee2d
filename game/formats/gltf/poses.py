"""Reads a node's transform as a translation, a rotation and a scale, even if the file gives a matrix."""

from __future__ import annotations

import math

import numpy as np

from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Floats, Node
from game.maths.transform import Transform
from game.quat import matrix_to_quat
from game.vec3 import Vec3

_IDENTITY = tuple(np.eye(4).ravel().tolist())
_SHORTEST_QUATERNION = 1e-12  # A shorter one has no reliable direction, so it cannot be normalised.


def transform_nodes(source: Fields) -> list[Node]:
    """Return one node with the transform of `source`, or a parent and its child if the matrix needs two."""
    matrix = source.numbers("matrix", _IDENTITY)
    if matrix != _IDENTITY:
        return _from_matrix(np.array(matrix).reshape(4, 4).T)  # glTF stores a matrix column by column.
    tx, ty, tz = source.numbers("translation", (0.0, 0.0, 0.0))
    x, y, z, w = source.numbers("rotation", (0.0, 0.0, 0.0, 1.0))
    sx, sy, sz = source.numbers("scale", (1.0, 1.0, 1.0))
    length = math.hypot(x, y, z, w)
    if length < _SHORTEST_QUATERNION:
        raise source.error("rotation", "is a zero quaternion, which is no rotation")
    rotation = (x / length, y / length, z / length, w / length)
    return [Node(translation=(tx, ty, tz), rotation=rotation, scale=(sx, sy, sz))]


def _from_matrix(matrix: Floats) -> list[Node]:
    matrix[3] = (0.0, 0.0, 0.0, 1.0)
    try:
        return [_node(Transform.from_matrix(matrix))]
    except ValueError:
        # The matrix is sheared or singular. The singular value decomposition splits any matrix into a rotation,
        # a scale and another rotation.
        outer, scale, inner = np.linalg.svd(matrix[:3, :3])
        # A quaternion cannot represent a reflection, so move any reflection into the scale.
        outer_sign, inner_sign = np.sign(np.linalg.det([outer, inner]))
        scale = scale * outer_sign * inner_sign
        parent = Transform(Vec3(*matrix[:3, 3]), matrix_to_quat(outer * outer_sign), Vec3(*scale))
        child = Transform(rotation=matrix_to_quat(inner * inner_sign))
        return [_node(parent), _node(child)]


def _node(transform: Transform) -> Node:
    tx, ty, tz = transform.translation
    x, y, z, w = transform.rotation
    sx, sy, sz = transform.scale
    return Node(translation=(tx, ty, tz), rotation=(x, y, z, w), scale=(sx, sy, sz))
