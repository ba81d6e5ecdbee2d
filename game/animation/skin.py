"""Skinning: how the vertices of a model's meshes follow its joints.

The vertex shader is given a *palette* of matrices, and each vertex names four *slots* in the palette, with a weight for
each. A mesh that the file does not skin is treated as if all its vertices followed its own node.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from game.animation.joint_matrices import matrices_to_quats
from game.animation.joint_names import CONTROL_WORDS, words_of
from game.animation.skeleton import ROTATION, SCALE, TRANSLATION, Skeleton
from game.formats.gltf.model import Indices, Model, Node, Primitive
from game.formats.gltf.scene import hidden_nodes
from game.maths.batch import Floats, trs_matrices

INFLUENCES = 4  # the number of joints that each vertex follows
LIMB_END_WORDS = {"hand", "wrist", "foot", "ankle"}


class _Binding(NamedTuple):
    """What one slot of the palette stands for."""

    node: int
    inverse_bind: bytes  # a 4x4 matrix, as bytes so that it can be part of a dictionary's key


class Skin:
    """All of a model's meshes, bound to one palette that has slots only for the joints that move some vertex."""

    def __init__(self, model: Model) -> None:
        slots: dict[_Binding, int] = {}
        self.primitives: list[Primitive] = []  # their `joints` are slots, with the strongest first
        hidden = hidden_nodes(model)
        for index, node in enumerate(model.nodes):
            for primitive in node.mesh:
                if len(primitive.triangles) > 0 and index not in hidden:
                    self.primitives.append(_bind(primitive, index, node, slots))

        bound = {binding.node for binding in slots}
        self.skeleton = Skeleton(model.nodes, bound | _bare_limb_ends(model, bound))
        self.joints = np.array([self.skeleton.joint_of[binding.node] for binding in slots], dtype=np.intp)  # by slot
        self._inverse_binds = np.array([np.frombuffer(binding.inverse_bind) for binding in slots]).reshape(-1, 4, 4)
        file_skins = [node.skin for node in model.nodes if node.skin]
        self._largest_file_skin = max(file_skins, key=lambda skin: len(skin.joints), default=None)

    def palette(self, matrices: Floats) -> Floats:
        """Convert the joints' matrices, of shape (..., joints, 4, 4), to a palette of shape (..., slots, 3, 4)."""
        return matrices.take(self.joints, axis=-3)[..., :3, :] @ self._inverse_binds

    def points(self, posture: Floats, vertices: Indices | None = None) -> Floats:
        """Compute where the vertices are in one posture or in several, as the vertex shader does.

        `vertices` chooses some of them, and the default is all. The result has shape (..., vertices, 3).
        """
        chosen = slice(None) if vertices is None else vertices
        positions = np.concatenate([each.positions for each in self.primitives])[chosen]
        slots = np.concatenate([np.asarray(each.joints) for each in self.primitives])[chosen]
        weights = np.concatenate([np.asarray(each.weights) for each in self.primitives])[chosen]

        palette = self.palette(self.skeleton.matrices(posture))
        homogeneous = np.column_stack([positions, np.ones(len(positions))])
        points = np.zeros((*posture.shape[:-2], len(positions), 3))
        for influence in range(INFLUENCES):
            matrices = palette.take(slots[:, influence], axis=-3)
            weighted = homogeneous * weights[:, influence, None]
            points += np.einsum("...nij,nj->...ni", matrices, weighted)
        return points

    def strongest_joints(self) -> Indices:
        """For each vertex, return the joint that has the largest weight."""
        slots: Indices = np.concatenate([np.asarray(primitive.joints)[:, 0] for primitive in self.primitives])
        return self.joints[slots]

    def bind_posture(self, hips: int) -> Floats:
        """Return the posture in which the mesh was modelled, with the `hips` joint at its rest position.

        If the file does not skin that joint, the result is the rest posture.
        """
        skeleton = self.skeleton
        posture = skeleton.rest.copy()
        binds = self._bind_matrices()
        if hips not in binds:
            return posture

        world = skeleton.matrices(skeleton.rest).copy()
        to_scene = _mesh_to_scene(world[hips], binds[hips])
        for joint in range(1, len(posture)):
            parent = skeleton.parents[joint]
            row = posture[joint]
            if joint in binds and row[SCALE].all():
                local = np.linalg.pinv(world[parent]) @ to_scene @ binds[joint]
                row[TRANSLATION] = local[:3, 3]
                row[ROTATION] = matrices_to_quats(local[None, :3, :3] / row[SCALE])[0]
            world[joint] = world[parent] @ trs_matrices(row[TRANSLATION], row[ROTATION], row[SCALE])
        return posture

    def _bind_matrices(self) -> dict[int, Floats]:
        """For each joint of the file's largest skin, return its matrix in the mesh's space when it was bound."""
        skin = self._largest_file_skin
        if skin is None:
            return {}
        joint_of = self.skeleton.joint_of
        return {
            joint_of[node]: np.linalg.pinv(inverse_bind)
            for node, inverse_bind in zip(skin.joints, skin.inverse_binds, strict=True)
            if node in joint_of
        }


def _mesh_to_scene(hips_at_rest: Floats, hips_when_bound: Floats) -> Floats:
    """Find the matrix from the mesh's space to the scene's, given the hips' matrix in each.

    The two spaces are assumed to differ only by rotations of 90°. Any other rotation of the hips is part of the pose.
    """
    to_scene: Floats = hips_at_rest @ np.linalg.pinv(hips_when_bound)
    axes = to_scene[:3, :3]
    nearest_order = max(permutations(range(3)), key=lambda columns: np.abs(axes[range(3), columns]).sum())
    axes[:] = np.sign(axes) * np.identity(3)[list(nearest_order)] * np.linalg.norm(axes, axis=0)
    to_scene[:3, 3] = hips_at_rest[:3, 3] - axes @ hips_when_bound[:3, 3]
    return to_scene


def _bare_limb_ends(model: Model, bound: set[int]) -> set[int]:
    """Return the hands and feet that move no vertices. Without them, a limb would have too few joints to be found.

    `bound` holds the nodes that do move some.
    """
    joints = {joint for node in model.nodes if node.skin for joint in node.skin.joints}
    ends = set()
    for index, node in enumerate(model.nodes):
        if node.parent in bound and node.parent in joints and not node.mesh:
            words = set(words_of(node.name))
            parent_words = set(words_of(model.nodes[node.parent].name))
            if words & LIMB_END_WORDS and not parent_words & LIMB_END_WORDS and not words & CONTROL_WORDS:
                ends.add(index)

    # A prop brings the joint that holds it into the skeleton. Bring the other limb's too, whatever it is called.
    holders = {model.nodes[index].parent for index in bound - joints if model.nodes[index].skin is None}
    if (holders & joints) - bound:
        ends |= {joint for joint in joints if model.nodes[joint].parent in bound}
    return ends


def _bind(primitive: Primitive, node_index: int, node: Node, slots: dict[_Binding, int]) -> Primitive:
    """Return a copy of the primitive that refers to slots. Any new slots that it needs are added to `slots`."""
    if node.skin is None or primitive.joints is None or primitive.weights is None:
        nodes = [node_index]
        inverse_binds = np.identity(4)[None]
        count = len(primitive.positions)
        joints, weights = _strongest_influences(np.zeros((count, 1), dtype=np.intp), np.ones((count, 1)))
    else:
        nodes = node.skin.joints
        inverse_binds = node.skin.inverse_binds.astype(np.float64)
        joints, weights = _strongest_influences(primitive.joints, primitive.weights.astype(np.float64))

    slot_of = np.zeros(len(nodes), dtype=np.int32)
    uses = np.bincount(joints.ravel().astype(np.intp))
    for joint in np.flatnonzero(uses):
        binding = _Binding(nodes[joint], inverse_binds[joint].tobytes())
        slot_of[joint] = slots.setdefault(binding, len(slots))
    return replace(primitive, joints=slot_of[joints], weights=weights.astype(np.float32))


def _strongest_influences(joints: Indices, weights: Floats) -> tuple[Indices, Floats]:
    """Give each vertex exactly four joints, strongest first, with weights that add up to 1."""
    padding = ((0, 0), (0, max(0, INFLUENCES - joints.shape[1])))
    joints = np.pad(joints, padding)
    weights = np.pad(weights, padding)

    order = np.argsort(-weights, axis=1, kind="stable")[:, :INFLUENCES]
    joints = np.take_along_axis(joints, order, axis=1)
    weights = np.take_along_axis(weights, order, axis=1)

    # An influence with no weight repeats the strongest joint, so that it needs no slot of its own.
    joints = np.where(weights > 0.0, joints, joints[:, :1])
    return joints, weights / weights.sum(axis=1, keepdims=True)
