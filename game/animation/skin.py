"""All of a model's meshes bound to one palette of matrices, whether the file skins them or moves them whole."""

from __future__ import annotations

from dataclasses import replace
from itertools import permutations

import numpy as np

from game.animation.skeleton import ROTATION, SCALE, TRANSLATION, Skeleton, turns_of
from game.formats.gltf.model import Indices, Model, Primitive
from game.maths.batch import Floats, trs_matrices

INFLUENCES = 4  # joints a vertex


class Skin:
    """Only joints that move some vertex get a place in the palette."""

    def __init__(self, model: Model) -> None:
        self.primitives: list[Primitive] = []
        slots: dict[tuple[int, bytes], int] = {}  # by node and inverse bind matrix
        for index, node in enumerate(model.nodes):
            for primitive in node.mesh:
                if len(primitive.triangles) == 0:
                    continue
                if node.skin is None or primitive.joints is None or primitive.weights is None:
                    nodes, binds = [index], np.identity(4)[None]
                    count = len(primitive.positions)
                    joints, weights = _strongest(np.zeros((count, 1), dtype=np.intp), np.ones((count, 1)))
                else:
                    nodes, binds = node.skin.joints, node.skin.inverse_binds.astype(np.float64)
                    joints, weights = _strongest(primitive.joints, primitive.weights.astype(np.float64))
                slot_of = np.zeros(len(nodes), dtype=np.int32)
                for joint in np.flatnonzero(np.bincount(joints.ravel().astype(np.intp))):
                    slot_of[joint] = slots.setdefault((nodes[joint], binds[joint].tobytes()), len(slots))
                self.primitives.append(replace(primitive, joints=slot_of[joints], weights=weights.astype(np.float32)))

        self.skeleton = Skeleton(model.nodes, (node for node, _ in slots))
        self.joints = np.array([self.skeleton.joint_of[node] for node, _ in slots], dtype=np.intp)
        self._inverse_binds = np.array([np.frombuffer(bind) for _, bind in slots]).reshape(-1, 4, 4)
        self._largest = max((node.skin for node in model.nodes if node.skin), key=lambda s: len(s.joints), default=None)

    def as_bound(self, hips: int) -> Floats:
        """The posture in which the mesh was modelled, with the hips where they rest. With no skin, the rest pose."""
        skeleton, skin = self.skeleton, self._largest
        pairs = zip(skin.joints, skin.inverse_binds, strict=True) if skin else ()
        binds = {skeleton.joint_of[node]: np.linalg.pinv(bind) for node, bind in pairs if node in skeleton.joint_of}
        posture, rest = skeleton.rest.copy(), skeleton.matrices(skeleton.rest)
        if hips not in binds:
            return posture
        # The mesh's axes are the scene's but for quarter turns. Any other turn of the hips is part of the pose.
        to_scene = rest[hips] @ np.linalg.pinv(binds[hips])
        axes = to_scene[:3, :3]
        order = max(permutations(range(3)), key=lambda columns: np.abs(axes[range(3), columns]).sum())
        axes[:] = np.sign(axes) * np.identity(3)[list(order)] * np.linalg.norm(axes, axis=0)
        to_scene[:3, 3] = rest[hips, :3, 3] - axes @ binds[hips][:3, 3]
        world = rest.copy()
        for joint, parent in list(enumerate(skeleton.parents))[1:]:
            if joint in binds and posture[joint, SCALE].all():
                local = np.linalg.pinv(world[parent]) @ to_scene @ binds[joint]
                posture[joint, TRANSLATION] = local[:3, 3]
                posture[joint, ROTATION] = turns_of(local[None, :3, :3] / posture[joint, SCALE])[0]
            world[joint] = world[parent] @ trs_matrices(*np.split(posture[joint], [3, 7]))
        return posture

    def palette(self, matrices: Floats) -> Floats:
        """From the joints' matrices, the (..., slots, 3, 4) matrices that carry vertices from where they were bound."""
        return matrices.take(self.joints, axis=-3)[..., :3, :] @ self._inverse_binds

    def strongest_joints(self) -> Indices:
        """For each vertex, the joint that it follows most."""
        slots: Indices = np.concatenate([np.asarray(primitive.joints)[:, 0] for primitive in self.primitives])
        return self.joints[slots]

    def points(self, posture: Floats, picks: Indices | None = None) -> Floats:
        """Where the vertices are in a posture, or in each of several: what the vertex shader works out."""
        positions, joints, weights = (
            np.concatenate([getattr(primitive, name) for primitive in self.primitives])[... if picks is None else picks]
            for name in ("positions", "joints", "weights")
        )
        palette = self.palette(self.skeleton.matrices(posture))
        homogeneous = np.column_stack([positions, np.ones(len(positions))])
        points = np.zeros((*posture.shape[:-2], len(positions), 3))
        for joint, weight in zip(joints.T, weights.T, strict=True):
            points += np.einsum("...nij,nj->...ni", palette.take(joint, axis=-3), homogeneous * weight[:, None])
        return points


def _strongest(joints: Indices, weights: Floats) -> tuple[Indices, Floats]:
    """Exactly four influences a vertex, summing to 1. Those with no weight name the strongest joint again."""
    padding = ((0, 0), (0, max(0, INFLUENCES - joints.shape[1])))
    joints, weights = np.pad(joints, padding), np.pad(weights, padding)
    order = np.argsort(-weights, axis=1, kind="stable")[:, :INFLUENCES]
    joints, weights = np.take_along_axis(joints, order, axis=1), np.take_along_axis(weights, order, axis=1)
    return np.where(weights > 0.0, joints, joints[:, :1]), weights / weights.sum(axis=1, keepdims=True)
