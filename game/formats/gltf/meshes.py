"""Meshes: each primitive becomes indexed triangles with unit normals, in its default morph pose."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf import limits
from game.formats.gltf.accessors import Accessors
from game.formats.gltf.document import Document
from game.formats.gltf.extensions import DRACO
from game.formats.gltf.fields import Fields
from game.formats.gltf.materials import Materials, Surface
from game.formats.gltf.model import Floats, Indices, Primitive
from game.formats.gltf.normals import unit_normals
from game.formats.gltf.problem import GltfError

if TYPE_CHECKING:
    from game.formats.gltf.draco import Draco

TRIANGLES, STRIP, FAN = 4, 5, 6  # the modes below these are points and lines
_VECTORS = ("SCALAR", "VEC2", "VEC3", "VEC4")


class Meshes:
    def __init__(self, document: Document, accessors: Accessors) -> None:
        self._document = document
        self._accessors = accessors
        self._materials = Materials(document)
        self._meshes: dict[tuple[Fields, tuple[float, ...]], list[Primitive]] = {}

    def check_size(self, copies: dict[Fields, int]) -> None:
        """Count what these nodes would draw, each so many times, before any of it is read."""
        sizes: dict[Fields, list[int]] = {}
        primitives = triangles = 0
        for node, count in copies.items():
            mesh = self._document.follow(node, "mesh", "meshes")
            if mesh not in sizes:
                sizes[mesh] = [self._count_triangles(primitive) for primitive in mesh.children("primitives")]
            primitives += count * len(sizes[mesh])
            triangles += count * sum(sizes[mesh])
            limits.check_limit(primitives, limits.PRIMITIVES, "mesh parts")
        limits.check_limit(triangles, limits.TRIANGLES, "triangles")

    def of_node(self, node: Fields) -> list[Primitive]:
        mesh = self._document.follow(node, "mesh", "meshes")
        morph_weights = node.numbers("weights") or mesh.numbers("weights")
        if (mesh, morph_weights) not in self._meshes:
            solid = [primitive for primitive in mesh.children("primitives") if self._count_triangles(primitive)]
            self._meshes[mesh, morph_weights] = [self._read(primitive, morph_weights) for primitive in solid]
        return list(self._meshes[mesh, morph_weights])

    @cached_property
    def _draco(self) -> Draco:
        from game.formats.gltf.draco import Draco

        return Draco(self._document, self._accessors)

    def _is_compressed(self, primitive: Fields) -> bool:
        """By Draco. False too if the file has an uncompressed copy."""
        if DRACO not in primitive.child("extensions"):
            return False
        return "bufferView" not in self._accessors.find(primitive.child("attributes"), "POSITION")

    def _count_triangles(self, primitive: Fields) -> int:
        mode, attributes = _mode(primitive), primitive.child("attributes")
        if mode < TRIANGLES:
            self._document.warnings.append("points and lines are skipped")
        if mode < TRIANGLES or "POSITION" not in attributes:
            return 0
        if self._is_compressed(primitive):
            return self._draco.count_triangles(primitive)
        owner, key = (primitive, "indices") if "indices" in primitive else (attributes, "POSITION")
        corners = self._accessors.find(owner, key).whole("count")
        return corners // 3 if mode == TRIANGLES else max(corners - 2, 0)

    def _read(self, primitive: Fields, morph_weights: tuple[float, ...]) -> Primitive:
        attributes = primitive.child("attributes")
        if self._is_compressed(primitive):
            triangles = self._draco.read(primitive)
        else:
            triangles = self._triangles(primitive, self._accessors.count(attributes, "POSITION"))
        if "NORMAL" in attributes:  # primitives may share one long list of vertices: keep those that this one uses
            rows, corners = _used(triangles.ravel())
        else:  # flat shading gives each triangle vertices of its own
            rows, corners = triangles.ravel(), np.arange(triangles.size)
        triangles = corners.reshape(-1, 3).astype(np.uint32)

        vertices = _Vertices(self._document, self._accessors, primitive, rows, morph_weights)
        surface = self._materials.surface(primitive)
        positions = vertices.floats("POSITION", "VEC3")
        normals = vertices.floats("NORMAL", "VEC3") if "NORMAL" in attributes else np.zeros_like(positions)
        joints, weights = vertices.influences() if "JOINTS_0" in attributes else (None, None)
        return Primitive(
            positions=positions,
            triangles=triangles,
            normals=unit_normals(normals, positions, triangles),
            material=surface.material,
            uvs=vertices.uvs(surface),
            colours=vertices.colours() if "COLOR_0" in attributes else None,
            joints=joints,
            weights=weights,
            custom=vertices.custom(),
        )

    def _triangles(self, primitive: Fields, vertex_count: int) -> Indices:
        if "indices" in primitive:
            order = self._accessors.integers(primitive, "indices", "SCALAR")[:, 0]
            if order.max() >= vertex_count:
                raise primitive.error("indices", f"are out of range: vertex {order.max()} of {vertex_count}")
        else:
            order = np.arange(vertex_count)
        mode = _mode(primitive)
        if mode == TRIANGLES:
            return order[: len(order) // 3 * 3].reshape(-1, 3)
        i = np.arange(len(order) - 2)
        # Every other triangle of a strip is turned over, so that they all face the same way.
        corners = (i, i + 1 + i % 2, i + 2 - i % 2) if mode == STRIP else (i + 1, i + 2, np.zeros_like(i))
        return order[np.column_stack(corners)]


def _used(corners: Indices) -> tuple[Indices, Indices]:
    """The vertices that are named, in order, and the same corners as places in that list."""
    if corners.max() > 4 * len(corners):  # a few from a long list
        return np.unique(corners, return_inverse=True)
    is_used = np.zeros(int(corners.max()) + 1, bool)
    is_used[corners] = True
    return np.flatnonzero(is_used), (is_used.cumsum(dtype=np.int32) - 1).take(corners)


def _mode(primitive: Fields) -> int:
    return primitive.choice("mode", range(FAN + 1), TRIANGLES)


class _Vertices:
    """The chosen rows of one primitive's attributes."""

    def __init__(
        self, document: Document, accessors: Accessors, primitive: Fields, rows: Indices, weights: tuple[float, ...]
    ) -> None:
        self._document = document
        self._accessors = accessors
        self._rows = rows
        self._attributes = primitive.child("attributes")
        self._count = accessors.count(self._attributes, "POSITION")
        self._morphs = [
            (t, weight) for t, weight in zip(primitive.children("targets"), weights, strict=False) if weight
        ]

    def floats(self, name: str, *types: str) -> Floats:
        values = self._pick(self._accessors.floats(self._attributes, name, *types), self._attributes, name)
        for target, weight in self._morphs:
            if name in target:
                change = self._pick(self._accessors.floats(target, name, *types), target, name)
                if change.shape[1] > values.shape[1]:  # a colour with no alpha has an alpha of 1
                    values = np.pad(values, ((0, 0), (0, change.shape[1] - values.shape[1])), constant_values=1.0)
                values[:, : change.shape[1]] += weight * change
                if np.abs(values).max() > limits.MAGNITUDE:
                    raise target.error(name, f"moves a vertex beyond {limits.MAGNITUDE:g}")
        return values

    def uvs(self, surface: Surface) -> Floats | None:
        if surface.uv_attribute not in self._attributes:
            if surface.material.texture is None:
                return None
            self._document.warnings.append(f"a textured mesh has no {surface.uv_attribute}, so it is a plain colour")
            return np.zeros((len(self._rows), 2), np.float32)
        uvs = self.floats(surface.uv_attribute, "VEC2")
        moved: Floats = uvs @ surface.uv_transform[:, :2].T + surface.uv_transform[:, 2]
        return moved.astype(np.float32)

    def colours(self) -> Floats:
        stored = self.floats("COLOR_0", "VEC3", "VEC4")
        colours = np.ones((len(stored), 4), np.float32)
        colours[:, : stored.shape[1]] = stored.clip(0.0, 1.0)
        return colours

    def influences(self) -> tuple[Indices, Floats]:
        """Joints and their weights, from every set of four."""
        joint_sets: list[Indices] = []
        weight_sets: list[Floats] = []
        while (name := f"JOINTS_{len(joint_sets)}") in self._attributes:
            limits.check_limit(4 * len(joint_sets) + 4, limits.INFLUENCES, "joints on one vertex")
            weight_sets.append(self.floats(f"WEIGHTS_{len(joint_sets)}", "VEC4"))
            stored = self._accessors.integers(self._attributes, name, "VEC4")
            joint_sets.append(self._pick(stored, self._attributes, name))
        joints, weights = np.hstack(joint_sets).astype(np.uint32), np.hstack(weight_sets).clip(min=0.0)
        joints[weights == 0] = 0  # exporters leave anything in the unused slots
        weights[~weights.any(axis=1), 0] = 1.0  # a vertex with no weights follows the first joint
        return joints, weights / weights.sum(axis=1, keepdims=True)

    def custom(self) -> dict[str, Floats]:
        return {
            name.upper(): self.floats(name, *_VECTORS)
            for name in self._attributes.names()
            if name.startswith("_")
            and name.isprintable()
            and self._accessors.find(self._attributes, name).text("type").upper() in _VECTORS
        }

    def _pick(self, values: NDArray[Any], owner: Fields, name: str) -> NDArray[Any]:
        if len(values) != self._count:
            raise GltfError(f"{owner.place}.{name} has {len(values):,} values for {self._count:,} vertices")
        self._document.reserve(len(self._rows) * values.shape[1] * 4)
        return values.take(self._rows, axis=0)
