"""Computes a model's rest pose in world space."""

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
    """Return an array with shape (nodes, 4, 4). Each matrix maps its node's local space to world space."""
    worlds = np.empty((len(model.nodes), 4, 4))
    for index, node in enumerate(model.nodes):
        local = Transform(Vec3(*node.translation), Quat(*node.rotation), Vec3(*node.scale)).matrix()
        worlds[index] = local if node.parent is None else worlds[node.parent] @ local
    return worlds


def hidden_nodes(model: Model) -> set[int]:
    """Return the indices of the hidden nodes and their descendants. If that would hide every mesh, return none."""
    hidden: set[int] = set()
    for index, node in enumerate(model.nodes):
        if node.is_hidden or node.parent in hidden:
            hidden.add(index)
    is_anything_left = any(node.mesh and index not in hidden for index, node in enumerate(model.nodes))
    return hidden if is_anything_left else set()


def placed_primitives(model: Model) -> list[tuple[int, Primitive]]:
    """Return a (node index, primitive) pair for every primitive, with its vertices in world space.

    Skins are applied, so the results have no joints or weights.
    """
    worlds = world_matrices(model)
    placed = []
    for index, node in enumerate(model.nodes):
        for primitive in node.mesh:
            matrices: Floats = worlds[index, None]
            if node.skin is not None and primitive.joints is not None and primitive.weights is not None:
                # Only the joints move a skinned mesh: its own node's transform does not count.
                joint_matrices = worlds[node.skin.joints] @ node.skin.inverse_binds
                matrices = _blend_joint_matrices(joint_matrices, primitive.joints, primitive.weights)
            placed.append((index, _transform_primitive(primitive, matrices)))
    return placed


def _blend_joint_matrices(joint_matrices: Floats, joints: Indices, weights: Floats) -> Floats:
    """Return one matrix for each vertex: the weighted sum of the matrices of its joints."""
    matrices = np.zeros((len(joints), 4, 4))
    for joint, weight in zip(joints.T, weights.T, strict=True):
        matrices += weight[:, None, None] * joint_matrices[joint]
    return matrices


def _transform_primitive(primitive: Primitive, matrices: Floats) -> Primitive:
    """Return a transformed copy. `matrices` holds one matrix for all the vertices, or one for each vertex."""
    if len(matrices) == 1 and (matrices[0] == np.identity(4)).all():  # Most of a level needs no copy.
        return replace(primitive, joints=None, weights=None)
    linear = matrices[:, :3, :3]
    positions = _multiply(linear, primitive.positions) + matrices[:, :3, 3]

    # Normals transform by the inverse transpose. The cofactor matrix is that matrix times the determinant, and it
    # exists even when the determinant is 0.
    x, y, z = linear.transpose(2, 0, 1)  # the columns
    cofactors = np.cross([y, z, x], [z, x, y]).transpose(1, 2, 0)
    determinants = (x * cofactors[:, :, 0]).sum(axis=1)
    mirrored = determinants < 0.0
    cofactors[mirrored] *= -1.0
    normals = _multiply(cofactors, primitive.normals)

    triangles = primitive.triangles
    if mirrored.any():  # A reflection reverses the winding order. Swap two corners to restore it.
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


def _multiply(matrices: Floats, vectors: Floats) -> Floats:
    """Multiply (n, 3) vectors by one 3 × 3 matrix, or by one matrix each."""
    if len(matrices) == 1:
        matrix: Floats = matrices[0]
        return vectors @ matrix.T
    columns = vectors[:, :, None]
    return (matrices @ columns)[:, :, 0]
