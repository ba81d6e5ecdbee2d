"""Nodes, with the meshes, skins and cameras that they carry."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from game.formats.gltf import limits
from game.formats.gltf.accessors import Accessors
from game.formats.gltf.document import Document
from game.formats.gltf.fields import Fields
from game.formats.gltf.hierarchy import Hierarchy
from game.formats.gltf.instances import count_instances, instance_nodes
from game.formats.gltf.meshes import Meshes
from game.formats.gltf.model import Lens, Node, Primitive, Skin
from game.formats.gltf.poses import posed_nodes


class Nodes:
    def __init__(self, document: Document, accessors: Accessors, hierarchy: Hierarchy) -> None:
        self.nodes: list[Node] = []
        self.renumbered: dict[int, int] = {}  # from a node's number in the file to its place in `nodes`
        self.with_perspective_camera: dict[int, list[int]] = {}  # by the camera's number in the file
        self._document = document
        self._accessors = accessors
        self._meshes = Meshes(document, accessors)
        self._skins: dict[Fields, Skin] = {}

        shown = {index: hierarchy.nodes[index] for index in hierarchy.order if index in hierarchy.shown}
        instances = {source: count_instances(source, accessors) for source in shown.values() if "mesh" in source}
        limits.check_limit(len(hierarchy.order) + sum(instances.values()), limits.NODES, "nodes and instances")
        self._meshes.check_size({source: max(count, 1) for source, count in instances.items()})
        for index in hierarchy.order:
            self._add(index, hierarchy.nodes[index], hierarchy.parents.get(index))
        for index, source in shown.items():
            self._equip(self.renumbered[index], source)

    def _add(self, index: int, source: Fields, parent_in_file: int | None) -> None:
        parent = None if parent_in_file is None else self.renumbered[parent_in_file]
        for node in posed_nodes(source):
            node.parent, parent = parent, len(self.nodes)
            self.nodes.append(node)
        self.nodes[-1].name = source.name()
        self.nodes[-1].extras = source.extras()
        self.renumbered[index] = len(self.nodes) - 1

    def _equip(self, index: int, source: Fields) -> None:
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
        if instances and node.skin is None:  # only its joints place a skinned mesh
            self.nodes += [replace(each, parent=index, mesh=list(node.mesh)) for each in instances]
            node.mesh = []

    def _skin(self, source: Fields) -> Skin:
        if source not in self._skins:
            joints = [self.renumbered[joint] for joint in source.indices("joints", len(self._document.all("nodes")))]
            if not joints:
                raise source.error("joints", "is empty")
            limits.check_limit(len(joints), limits.JOINTS, "joints in one skin")
            self._document.reserve(len(joints) * 16 * 8)
            inverse_binds = np.tile(np.eye(4), (len(joints), 1, 1))
            if "inverseBindMatrices" in source:
                stored = self._accessors.floats(source, "inverseBindMatrices", "MAT4")
                if len(stored) < len(joints):
                    raise source.error("inverseBindMatrices", f"has {len(stored)} matrices for {len(joints)} joints")
                inverse_binds[:, :3] = stored[: len(joints)].reshape(-1, 4, 4).transpose(0, 2, 1)[:, :3]
            self._skins[source] = Skin(joints, inverse_binds)
        return self._skins[source]


def _check_joints(mesh: list[Primitive], skin: Skin, source: Fields) -> None:
    for primitive in mesh:
        if primitive.joints is not None and (highest := primitive.joints.max()) >= len(skin.joints):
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
    return Lens(fov_y, near) if near else Lens(fov_y)
