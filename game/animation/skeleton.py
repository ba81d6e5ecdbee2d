"""A hierarchy of joints, and postures of it.

A posture is an array of shape (..., joints, 10): each joint's translation, quaternion and scale in its parent's space.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

import numpy as np

from game.formats.gltf.model import Node
from game.maths import batch
from game.maths.batch import Floats

TRANSLATION, ROTATION, SCALE = slice(0, 3), slice(3, 7), slice(7, 10)
ROOT = 0  # a joint of our own above the file's, which sizes and turns the model


class Skeleton:
    """The `wanted` nodes and their ancestors, depth first, so that a joint and all below it are one slice."""

    def __init__(self, nodes: list[Node], wanted: Iterable[int]) -> None:
        wanted = set(wanted)
        order = _depth_first(nodes, wanted | {index for index, node in enumerate(nodes) if node.body_part})
        self.joint_of = {node: joint for joint, node in enumerate(order, start=1)}
        kept = [Node(), *(nodes[index] for index in order)]
        self.names = [node.name for node in kept]
        self.wanted = sorted(self.joint_of[node] for node in wanted)
        self.body_parts = {node.body_part: joint for joint, node in enumerate(kept) if node.body_part}
        self.parents = [ROOT if node.parent is None else self.joint_of[node.parent] for node in kept]
        self.rest: Floats = np.array([(*node.translation, *node.rotation, *node.scale) for node in kept], dtype=float)
        self.rest[:, ROTATION] = batch.normalise(self.rest[:, ROTATION])

        self.children: list[list[int]] = [[] for _ in kept]
        for joint in range(1, len(kept)):
            self.children[self.parents[joint]].append(joint)
        ends = list(range(1, len(kept) + 1))
        for joint in reversed(range(len(kept))):
            ends[self.parents[joint]] = max(ends[self.parents[joint]], ends[joint])
        self.branches = [slice(joint, end) for joint, end in enumerate(ends)]

        # Parents, then grandparents, then ancestors 4, 8, 16... up. Above the root is an identity in the last row.
        top = len(kept)
        ancestors = np.array([top, *self.parents[1:], top])
        self._leaps = []
        while (ancestors != top).any():
            self._leaps.append(ancestors)
            ancestors = ancestors[ancestors]

    def is_under(self, joint: int, top: int) -> bool:
        """Whether a joint is `top` or hangs from it."""
        return top <= joint < self.branches[top].stop

    def size_of(self, joint: int) -> int:
        return self.branches[joint].stop - joint

    def lineage(self, joint: int) -> list[int]:
        """From the root down to a joint."""
        line = [joint]
        while line[-1] != ROOT:
            line.append(self.parents[line[-1]])
        return line[::-1]

    def fork(self, joints: list[int]) -> int:
        """The last joint that they all hang from."""
        return max(top for top in self.lineage(joints[0]) if all(self.is_under(joint, top) for joint in joints))

    def matrices(self, posture: Floats, above: Floats | None = None) -> Floats:
        """Each joint's 4x4 matrix in the figure's space, with one more matrix `above` the root if there is one."""
        rows = np.empty((*posture.shape[:-2], len(self.names) + 1, 11))
        rows[...] = _AT_REST
        rows[..., :-1, :10] = posture
        columns = rows.reshape(-1, 11).T.copy()
        chains: Floats = (columns.take(_FIRST, axis=0) * columns.take(_SECOND, axis=0)).T @ _LOCAL_TABLE
        chains *= columns.take(_SCALES, axis=0).T
        chains = chains.reshape(*rows.shape[:-1], 4, 4)
        if above is not None:
            chains[..., ROOT, :, :] = above @ chains[..., ROOT, :, :]
        for ancestors in self._leaps:  # each pass doubles the length of the chains multiplied
            chains = chains.take(ancestors, axis=-3) @ chains
        return chains[..., :-1, :, :]


def turn_matrices(turns: Floats) -> Floats:
    """4x4 matrices of unit quaternions: batch.to_matrices without its checks, which cost more than its arithmetic."""
    products = (turns[..., :, None] * turns[..., None, :]).reshape(-1, 16)
    matrices: Floats = (products @ _MATRIX_TABLE).reshape(*turns.shape[:-1], 4, 4)
    matrices[..., 3, 3] = 1.0
    return matrices


def turns_of(matrices: Floats) -> Floats:
    """The quaternions of (n, 3, 3) rotation matrices, whose columns may be scaled."""
    unit = matrices / np.maximum(np.linalg.norm(matrices, axis=1, keepdims=True), 1e-300)
    products = (np.column_stack([unit.reshape(-1, 9), np.ones(len(unit))]) @ _PRODUCTS_TABLE).reshape(-1, 4, 4)
    # Each row of q qᵀ is a multiple of q. The longest has lost the fewest digits.
    return batch.normalise(products[np.arange(len(unit)), products.diagonal(axis1=1, axis2=2).argmax(axis=1)])


def blend(a: Floats, b: Floats, t: float) -> Floats:
    """Between two postures: every quaternion is slerped in one batch, and the rest moves in straight lines."""
    mixed: Floats = a + (b - a) * t
    mixed[..., ROTATION] = batch.slerp_units(a[..., ROTATION], b[..., ROTATION], t)
    return mixed


def _depth_first(nodes: list[Node], wanted: Iterable[int]) -> list[int]:
    kept: set[int | None] = set(wanted)
    children: dict[int | None, list[int]] = {}
    for index in reversed(range(len(nodes))):
        if index in kept:
            kept.add(nodes[index].parent)
            children.setdefault(nodes[index].parent, []).append(index)
    order, waiting = [], children.get(None, [])
    while waiting:
        order.append(waiting.pop())
        waiting += children.get(order[-1], [])
    return order


_IDENTITY = np.identity(4)
_MATRIX_TABLE = np.pad(batch.MATRIX_TABLE.reshape(16, 3, 3), ((0, 0), (0, 1), (0, 1))).reshape(16, 16)
# With a 1 after a joint's ten numbers, its matrix is a sum of products of two of them, and then each column is scaled.
_AT_REST = np.array([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0])
_FIRST, _SECOND = np.transpose([*product(range(3, 7), repeat=2), (0, 10), (1, 10), (2, 10), (10, 10)]).copy()
_LOCAL_TABLE = np.vstack([_MATRIX_TABLE, np.identity(16)[3::4]])
_SCALES = np.tile([7, 8, 9, 10], 4)
# The other way: nine entries and a length of 1 settle the ten different products of two components.
_PRODUCTS_TABLE = np.linalg.pinv(np.column_stack([batch.MATRIX_TABLE, _IDENTITY.ravel()]))
