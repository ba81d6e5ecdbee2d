"""A model at rest, in world space."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.model import Floats, Indices, Model, Primitive
from game.formats.gltf.normals import unit_normals
from game.maths.transform import Transform
from game.quat import Quat
from game.vec3 import Vec3


def world_matrices(model: Model) -> NDArray[np.float64]:
    """(nodes, 4, 4): each takes its node's own coordinates to the world's."""
    worlds = np.empty((len(model.nodes), 4, 4))
    for index, node in enumerate(model.nodes):
        local = Transform(Vec3(*node.translation), Quat(*node.rotation), Vec3(*node.scale)).matrix()
        worlds[index] = local if node.parent is None else worlds[node.parent] @ local
    return worlds


def placed_primitives(model: Model) -> list[tuple[int, Primitive]]:
    """Each node's index with each of its primitives, moved into the world. Skins are applied, and then dropped."""
    worlds = world_matrices(model)
    placed = []
    for index, node in enumerate(model.nodes):
        for primitive in node.mesh:
            matrices: Floats = worlds[index, None]
            if node.skin is not None and primitive.joints is not None and primitive.weights is not None:
                # Only the joints move a skinned mesh: its own node's transform does not count.
                palette = worlds[node.skin.joints] @ node.skin.inverse_binds
                matrices = _blended(palette, primitive.joints, primitive.weights)
            placed.append((index, _moved(primitive, matrices)))
    return placed


def _blended(palette: Floats, joints: Indices, weights: Floats) -> Floats:
    matrices = np.zeros((len(joints), 4, 4))
    for joint, weight in zip(joints.T, weights.T, strict=True):
        matrices += weight[:, None, None] * palette[joint]
    return matrices


def _moved(primitive: Primitive, matrices: Floats) -> Primitive:
    """`matrices` holds one matrix for all the vertices, or one for each."""
    if len(matrices) == 1 and (matrices[0] == np.identity(4)).all():  # as most of a level is: no need of a copy
        return replace(primitive, joints=None, weights=None)
    linear = matrices[:, :3, :3]
    positions = _applied(linear, primitive.positions) + matrices[:, :3, 3]

    # The cofactors are the inverse transpose times the determinant, and exist even for a flattened node.
    x, y, z = linear.transpose(2, 0, 1)
    cofactors = np.cross([y, z, x], [z, x, y]).transpose(1, 2, 0)
    mirrored = (x * cofactors[:, :, 0]).sum(axis=1) < 0.0
    cofactors[mirrored] *= -1.0
    normals = _applied(cofactors, primitive.normals)

    triangles = primitive.triangles
    if mirrored.any():
        inside_out = np.broadcast_to(mirrored, len(positions))[triangles[:, :1]]
        triangles = np.where(inside_out, triangles[:, [0, 2, 1]], triangles)
    return replace(
        primitive,
        positions=positions.astype(np.float32),
        triangles=triangles,
        normals=unit_normals(normals, positions, triangles),
        joints=None,
        weights=None,
    )


def _applied(matrices: Floats, vectors: Floats) -> Floats:
    result: Floats = vectors @ matrices[0].T if len(matrices) == 1 else (matrices @ vectors[:, :, None])[:, :, 0]
    return result
