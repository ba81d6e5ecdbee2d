"""A hierarchy of joints, and postures of it.

A posture is an array of shape (..., joints, 10). Each row holds one joint's translation, quaternion and scale, relative
to its parent.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from game.animation.joint_matrices import local_matrices
from game.formats.gltf.model import Indices, Node
from game.maths import batch
from game.maths.batch import Floats

# The columns of a posture.
TRANSLATION = slice(0, 3)
ROTATION = slice(3, 7)
SCALE = slice(7, 10)
HEIGHT = 1  # the y of the translation

ROOT = 0  # an extra joint above all of the file's nodes, which scales, rotates and positions the whole model


class Skeleton:
    """A tree of joints, made from the `wanted` nodes of a glTF file and their ancestors.

    A joint is an index. Joints are numbered depth first, so a parent comes before its children, and a joint with all
    its descendants (a *branch*) is one slice.
    """

    def __init__(self, nodes: list[Node], wanted: Iterable[int]) -> None:
        wanted = set(wanted)
        labelled = {index for index, node in enumerate(nodes) if node.body_part}
        order = _depth_first(nodes, wanted | labelled)
        kept = [Node(), *(nodes[index] for index in order)]

        self.joint_of = {node: joint for joint, node in enumerate(order, start=1)}  # by the node's index in the file
        self.names = [node.name for node in kept]
        self.wanted = sorted(self.joint_of[node] for node in wanted)  # the joints of the wanted nodes
        self.body_parts = {node.body_part: joint for joint, node in enumerate(kept) if node.body_part}  # from a VRM
        self.props = {self.joint_of[node] for node in _props(nodes, order)}  # rigid things that a skinned body holds
        self.parents = [ROOT if node.parent is None else self.joint_of[node.parent] for node in kept]
        self.children = _find_children(self.parents)
        self.branches = _find_branches(self.parents)
        self.rest = _rest_posture(kept)  # the posture in which the file was saved
        self._ancestor_tables = _ancestor_tables(self.parents)

    def is_under(self, joint: int, top: int) -> bool:
        """Return whether `joint` is `top` or one of its descendants."""
        return top <= joint < self.branches[top].stop

    def branch_size(self, joint: int) -> int:
        """Count a joint and all its descendants."""
        end: int = self.branches[joint].stop
        return end - joint

    def path_from_root(self, joint: int) -> list[int]:
        """List the joints from the root down to `joint`, including both."""
        path = [joint]
        while path[-1] != ROOT:
            path.append(self.parents[path[-1]])
        return path[::-1]

    def common_ancestor(self, joints: list[int]) -> int:
        """Return the deepest joint whose branch contains all of `joints`."""
        candidates = self.path_from_root(joints[0])
        return max(top for top in candidates if all(self.is_under(joint, top) for joint in joints))

    def matrices(self, posture: Floats, above: Floats | None = None) -> Floats:
        """Return each joint's matrix in figure space, with shape (..., joints, 4, 4).

        A joint's matrix is the product of the local matrices from the root down to it. `above` is an optional 4x4
        matrix that is applied to the whole result.
        """
        chains = local_matrices(posture)
        if above is not None:
            chains[..., ROOT, :, :] = above @ chains[..., ROOT, :, :]
        # Each pass doubles the number of local matrices in every product. A skeleton 16 joints deep therefore needs
        # four numpy multiplications, and not one for each joint.
        for ancestors in self._ancestor_tables:
            chains = chains.take(ancestors, axis=-3) @ chains
        return chains[..., :-1, :, :]


def positions_of(matrices: Floats) -> Floats:
    """Return the translations, of shape (..., 3), of 4x4 matrices."""
    return matrices[..., :3, 3]


def blend(a: Floats, b: Floats, t: float) -> Floats:
    """Return the posture a fraction `t` of the way from `a` to `b`. Rotations are slerped, and the rest is lerped."""
    mixed: Floats = a + (b - a) * t
    mixed[..., ROTATION] = batch.slerp_units(a[..., ROTATION], b[..., ROTATION], t)
    return mixed


def _depth_first(nodes: list[Node], wanted: Iterable[int]) -> list[int]:
    """List the wanted nodes and their ancestors, depth first. In `nodes`, a parent must come before its children."""
    kept: set[int | None] = set(wanted)
    children: dict[int | None, list[int]] = {}
    for index in reversed(range(len(nodes))):
        if index in kept:
            parent = nodes[index].parent
            kept.add(parent)
            children.setdefault(parent, []).append(index)

    order = []
    stack = children.get(None, [])
    while stack:
        index = stack.pop()
        order.append(index)
        stack += children.get(index, [])
    return order


def _props(nodes: list[Node], kept: list[int]) -> list[int]:
    """List those of the kept nodes that have a mesh and hang from a joint of a skin, but are not joints themselves."""
    joints = {joint for node in nodes if node.skin for joint in node.skin.joints}
    return [index for index in kept if nodes[index].mesh and nodes[index].parent in joints and index not in joints]


def _rest_posture(nodes: list[Node]) -> Floats:
    posture = np.array([(*node.translation, *node.rotation, *node.scale) for node in nodes], dtype=float)
    posture[:, ROTATION] = batch.normalise(posture[:, ROTATION])
    return posture


def _find_children(parents: list[int]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in parents]
    for joint in range(1, len(parents)):
        children[parents[joint]].append(joint)
    return children


def _find_branches(parents: list[int]) -> list[slice]:
    """For each joint, find the slice that holds it and all its descendants."""
    ends = [joint + 1 for joint in range(len(parents))]
    for joint in reversed(range(len(parents))):
        parent = parents[joint]
        ends[parent] = max(ends[parent], ends[joint])
    return [slice(joint, end) for joint, end in enumerate(ends)]


def _ancestor_tables(parents: list[int]) -> list[Indices]:
    """List every joint's parent, then its grandparent, then its ancestor 4, 8, 16... levels up.

    Where there is no such ancestor, a table points to the identity matrix that `local_matrices` puts after the joints.
    """
    identity = len(parents)
    ancestors = np.array([identity, *parents[1:], identity])
    tables = []
    while (ancestors != identity).any():
        tables.append(ancestors)
        ancestors = ancestors[ancestors]
    return tables
