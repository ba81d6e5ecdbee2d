"""Reads nodes, with their meshes, skins and cameras."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from game.formats.gltf import limits
from game.formats.gltf.accessors import Accessors
from game.formats.gltf.document import Document
from game.formats.gltf.extensions import VISIBILITY
from game.formats.gltf.fields import Fields
from game.formats.gltf.hierarchy import Hierarchy
from game.formats.gltf.instances import count_instances, instance_nodes
from game.formats.gltf.meshes import Meshes
from game.formats.gltf.model import Lens, Node, Primitive, Skin
from game.formats.gltf.poses import transform_nodes

_MATRIX_BYTES = 4 * 4 * 8  # a 4 × 4 matrix of float64


class Nodes:
    """Reads every node of a hierarchy into the list `nodes`, when it is constructed."""

    def __init__(self, document: Document, accessors: Accessors, hierarchy: Hierarchy) -> None:
        self.nodes: list[Node] = []
        self.renumbered: dict[int, int] = {}  # from a node's index in the file to its index in `nodes`
        self.with_perspective_camera: dict[int, list[int]] = {}  # from a camera's index to the nodes that use it
        self._document = document
        self._accessors = accessors
        self._meshes = Meshes(document, accessors)
        self._skins: dict[Fields, Skin] = {}

        shown = {index: hierarchy.nodes[index] for index in hierarchy.order if index in hierarchy.shown}
        instances = {source: count_instances(source, accessors) for source in shown.values() if "mesh" in source}
        limits.check_limit(len(hierarchy.order) + sum(instances.values()), limits.NODES, "nodes and instances")
        self._meshes.check_size({source: max(count, 1) for source, count in instances.items()})
        # Add every node before reading any skin, because a skin may refer to a later node.
        for index in hierarchy.order:
            self._add(index, hierarchy.nodes[index], hierarchy.parents.get(index))
        for index, source in shown.items():
            self._attach_contents(self.renumbered[index], source)

    def _add(self, index: int, source: Fields, parent_in_file: int | None) -> None:
        """Append the node with this index in the file. A sheared node becomes two, and the second has its name."""
        parent = None if parent_in_file is None else self.renumbered[parent_in_file]
        for node in transform_nodes(source):
            node.parent = parent
            self.nodes.append(node)
            parent = len(self.nodes) - 1
        self.nodes[-1].name = source.name()
        self.nodes[-1].extras = source.extras()
        self.nodes[-1].is_hidden = not source.extension(VISIBILITY).flag("visible", default=True)
        self.renumbered[index] = len(self.nodes) - 1

    def _attach_contents(self, index: int, source: Fields) -> None:
        """Give a node its mesh, skin, instances and camera."""
        node = self.nodes[index]
        if "mesh" in source:
            node.mesh = self._meshes.of_node(source)
        if "skin" in source:
            node.skin = self._skin(self._document.follow(source, "skin", "skins"))
            _check_joints(node.mesh, node.skin, source)
        if "mesh" in source:
            self._add_instances(index, instance_nodes(source, self._accessors))
        if "camera" in source:
            cameras = self._document.all("cameras")
            camera = source.index("camera", len(cameras))
            node.camera = _lens(cameras[camera])
            if node.camera.fov_y is not None:
                self.with_perspective_camera.setdefault(camera, []).append(index)

    def _add_instances(self, index: int, instances: list[Node]) -> None:
        node = self.nodes[index]
        if instances and node.skin is None:  # Only the joints position a skinned mesh, so instances do not apply.
            self.nodes += [replace(each, parent=index, mesh=list(node.mesh)) for each in instances]
            node.mesh = []

    def _skin(self, source: Fields) -> Skin:
        if source not in self._skins:
            joints = [self.renumbered[joint] for joint in source.indices("joints", len(self._document.all("nodes")))]
            if not joints:
                raise source.error("joints", "is empty")
            limits.check_limit(len(joints), limits.JOINTS, "joints in one skin")
            self._document.reserve(len(joints) * _MATRIX_BYTES)
            inverse_binds = np.tile(np.eye(4), (len(joints), 1, 1))
            if "inverseBindMatrices" in source:
                stored = self._accessors.floats(source, "inverseBindMatrices", "MAT4")
                if len(stored) < len(joints):
                    raise source.error("inverseBindMatrices", f"has {len(stored)} matrices for {len(joints)} joints")
                # glTF stores a matrix column by column. The bottom row stays (0, 0, 0, 1).
                matrices = stored[: len(joints)].reshape(-1, 4, 4).transpose(0, 2, 1)
                inverse_binds[:, :3] = matrices[:, :3]
            self._skins[source] = Skin(joints, inverse_binds)
        return self._skins[source]


def _check_joints(mesh: list[Primitive], skin: Skin, source: Fields) -> None:
    for primitive in mesh:
        if primitive.joints is None:
            continue
        highest = primitive.joints.max()
        if highest >= len(skin.joints):
            raise source.error("mesh", f"has joint indices out of range: joint {highest} of {len(skin.joints)}")


def _lens(camera: Fields) -> Lens:
    kind = camera.choice("type", ("perspective", "orthographic"))
    projection = camera.child(kind)
    near = projection.number("znear", 0.0)
    if near < 0.0:
        raise projection.error("znear", "should not be negative")
    if kind == "orthographic":
        return Lens(None, near)
    fov_y = projection.number("yfov")
    if not 0.0 < fov_y < math.pi:
        raise projection.error("yfov", "should be between 0 and π radians")
    return Lens(fov_y, near) if near > 0.0 else Lens(fov_y)
