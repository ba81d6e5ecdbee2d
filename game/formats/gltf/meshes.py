"""Reads meshes. Each primitive becomes indexed triangles with unit normals, in its default morph pose."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf import limits
from game.formats.gltf.accessors import BYTES_PER_VALUE, Accessors
from game.formats.gltf.document import Document
from game.formats.gltf.extensions import DRACO
from game.formats.gltf.fields import Fields
from game.formats.gltf.materials import Materials, Surface
from game.formats.gltf.model import Floats, Indices, Primitive
from game.formats.gltf.normals import unit_normals
from game.formats.gltf.problem import GltfError

if TYPE_CHECKING:
    from game.formats.gltf.draco import Draco

# The modes of a primitive. Modes 0 to 3 are points and lines.
TRIANGLES = 4
STRIP = 5
FAN = 6
_VECTORS = ("SCALAR", "VEC2", "VEC3", "VEC4")


class Meshes:
    """Reads the meshes of one document, each at most once for each set of morph weights."""

    def __init__(self, document: Document, accessors: Accessors) -> None:
        self._document = document
        self._accessors = accessors
        self._materials = Materials(document)
        self._meshes: dict[tuple[Fields, tuple[float, ...]], list[Primitive]] = {}

    def check_size(self, copies: dict[Fields, int]) -> None:
        """Check the total size against the limits before any mesh is read. `copies` counts each node's instances."""
        sizes: dict[Fields, list[int]] = {}  # for each mesh, the triangle count of each primitive
        primitives = 0
        triangles = 0
        for node, count in copies.items():
            mesh = self._document.follow(node, "mesh", "meshes")
            if mesh not in sizes:
                sizes[mesh] = [self._count_triangles(primitive) for primitive in mesh.children("primitives")]
            primitives += count * len(sizes[mesh])
            triangles += count * sum(sizes[mesh])
            limits.check_limit(primitives, limits.PRIMITIVES, "mesh parts")
        limits.check_limit(triangles, limits.TRIANGLES, "triangles")

    def of_node(self, node: Fields) -> list[Primitive]:
        """Return the primitives of a node's mesh. Those with no triangles are left out."""
        mesh = self._document.follow(node, "mesh", "meshes")
        morph_weights = node.numbers("weights") or mesh.numbers("weights")
        key = (mesh, morph_weights)
        if key not in self._meshes:
            sources = [primitive for primitive in mesh.children("primitives") if self._count_triangles(primitive) > 0]
            self._meshes[key] = [self._read(primitive, morph_weights) for primitive in sources]
        return list(self._meshes[key])

    @cached_property
    def _draco(self) -> Draco:
        from game.formats.gltf.draco import Draco  # Imported here because most files do not need it.

        return Draco(self._document, self._accessors)

    def _is_compressed(self, primitive: Fields) -> bool:
        """Return whether the primitive needs Draco. It does not if the file also has an uncompressed copy."""
        if DRACO not in primitive.child("extensions"):
            return False
        return "bufferView" not in self._accessors.find(primitive.child("attributes"), "POSITION")

    def _count_triangles(self, primitive: Fields) -> int:
        mode = _mode(primitive)
        attributes = primitive.child("attributes")
        if mode < TRIANGLES:
            self._document.warnings.append("points and lines are skipped")
        if mode < TRIANGLES or "POSITION" not in attributes:
            return 0
        if self._is_compressed(primitive):
            return self._draco.count_triangles(primitive)
        if "indices" in primitive:
            corners = self._accessors.find(primitive, "indices").whole("count")
        else:
            corners = self._accessors.find(attributes, "POSITION").whole("count")
        return corners // 3 if mode == TRIANGLES else max(corners - 2, 0)

    def _read(self, primitive: Fields, morph_weights: tuple[float, ...]) -> Primitive:
        """Read one primitive that has at least one triangle."""
        attributes = primitive.child("attributes")
        if self._is_compressed(primitive):
            triangles = self._draco.read(primitive)
        else:
            triangles = self._triangles(primitive, self._accessors.count(attributes, "POSITION"))
        if "NORMAL" in attributes:  # Primitives may share one long list of vertices. Keep those that this one uses.
            rows, corners = _used_vertices(triangles.ravel())
        else:  # Flat shading needs separate vertices for each triangle.
            rows = triangles.ravel()
            corners = np.arange(triangles.size)
        triangles = corners.reshape(-1, 3).astype(np.uint32)

        vertices = _Vertices(self._document, self._accessors, primitive, rows, morph_weights)
        surface = self._materials.surface(primitive)
        positions = vertices.floats("POSITION", "VEC3")
        normals = vertices.floats("NORMAL", "VEC3") if "NORMAL" in attributes else np.zeros_like(positions)
        joints = None
        weights = None
        if "JOINTS_0" in attributes:
            joints, weights = vertices.influences()
        return Primitive(
            positions=positions,
            triangles=triangles,
            normals=unit_normals(normals, positions, triangles),
            material=surface.material,
            uvs=vertices.uvs(surface),
            colours=vertices.colours() if "COLOR_0" in attributes and surface.shows_vertex_colours else None,
            joints=joints,
            weights=weights,
            custom=vertices.custom(),
        )

    def _triangles(self, primitive: Fields, vertex_count: int) -> Indices:
        """Return vertex indices with shape (n, 3). Strips and fans are converted to separate triangles."""
        if "indices" in primitive:
            order = self._accessors.integers(primitive, "indices", "SCALAR")[:, 0]
            if order.max() >= vertex_count:
                raise primitive.error("indices", f"are out of range: vertex {order.max()} of {vertex_count}")
        else:
            order = np.arange(vertex_count)
        mode = _mode(primitive)
        if mode == TRIANGLES:
            count = len(order) // 3
            return order[: 3 * count].reshape(-1, 3)
        i = np.arange(len(order) - 2)
        if mode == STRIP:
            # Every second triangle swaps two corners, so that all the triangles face the same way.
            corners = (i, i + 1 + i % 2, i + 2 - i % 2)
            return order[np.column_stack(corners)]
        # The triangles of a fan all share the first vertex.
        corners = (i + 1, i + 2, np.zeros_like(i))
        return order[np.column_stack(corners)]


def _used_vertices(corners: Indices) -> tuple[Indices, Indices]:
    """Return the sorted indices of the vertices that are used, and the corners as indices into that list."""
    if corners.max() > 4 * len(corners):  # For a few vertices from a long list, sorting is faster than a mask.
        return np.unique(corners, return_inverse=True)
    is_used = np.zeros(int(corners.max()) + 1, bool)
    is_used[corners] = True
    new_indices = is_used.cumsum(dtype=np.int32) - 1
    return np.flatnonzero(is_used), new_indices.take(corners)


def _mode(primitive: Fields) -> int:
    return primitive.choice("mode", range(FAN + 1), TRIANGLES)


class _Vertices:
    """Reads the vertex attributes of one primitive, keeping only the given rows."""

    def __init__(
        self, document: Document, accessors: Accessors, primitive: Fields, rows: Indices, weights: tuple[float, ...]
    ) -> None:
        self._document = document
        self._accessors = accessors
        self._rows = rows
        self._attributes = primitive.child("attributes")
        self._count = accessors.count(self._attributes, "POSITION")
        morphs = zip(primitive.children("targets"), weights, strict=False)
        self._morphs = [(target, weight) for target, weight in morphs if weight != 0]

    def floats(self, name: str, *types: str) -> Floats:
        """Return one attribute, with the weighted morph targets added to it."""
        values = self._select_rows(self._accessors.floats(self._attributes, name, *types), self._attributes, name)
        for target, weight in self._morphs:
            if name in target:
                change = self._select_rows(self._accessors.floats(target, name, *types), target, name)
                if change.shape[1] > values.shape[1]:  # a colour with no alpha has an alpha of 1
                    values = np.pad(values, ((0, 0), (0, change.shape[1] - values.shape[1])), constant_values=1.0)
                values[:, : change.shape[1]] += weight * change
                if np.abs(values).max() > limits.MAGNITUDE:
                    raise target.error(name, f"moves a vertex beyond {limits.MAGNITUDE:g}")
        return values

    def uvs(self, surface: Surface) -> Floats | None:
        """Return the transformed texture coordinates, with shape (n, 2), or None if there are none and no texture."""
        if surface.uv_attribute not in self._attributes:
            if surface.material.texture is None:
                return None
            self._document.warnings.append(f"a textured mesh has no {surface.uv_attribute}, so it is a plain colour")
            return np.zeros((len(self._rows), 2), np.float32)
        uvs = self.floats(surface.uv_attribute, "VEC2")
        moved: Floats = uvs @ surface.uv_transform[:, :2].T + surface.uv_transform[:, 2]
        return moved.astype(np.float32)

    def colours(self) -> Floats:
        """Return RGBA colours from 0 to 1, with shape (n, 4)."""
        stored = self.floats("COLOR_0", "VEC3", "VEC4")
        colours = np.ones((len(stored), 4), np.float32)
        colours[:, : stored.shape[1]] = stored.clip(0.0, 1.0)
        return colours

    def influences(self) -> tuple[Indices, Floats]:
        """Return the joints that move each vertex, and their weights, which sum to 1. glTF stores sets of four."""
        joint_sets: list[Indices] = []
        weight_sets: list[Floats] = []
        number = 0
        while f"JOINTS_{number}" in self._attributes:
            limits.check_limit(4 * (number + 1), limits.INFLUENCES, "joints on one vertex")
            weight_sets.append(self.floats(f"WEIGHTS_{number}", "VEC4"))
            name = f"JOINTS_{number}"
            stored = self._accessors.integers(self._attributes, name, "VEC4")
            joint_sets.append(self._select_rows(stored, self._attributes, name))
            number += 1

        joints = np.hstack(joint_sets).astype(np.uint32)
        weights = np.hstack(weight_sets).clip(min=0.0)
        joints[weights == 0] = 0  # Exporters leave arbitrary values in the unused slots.
        weights[~weights.any(axis=1), 0] = 1.0  # A vertex with no weights follows the first joint.
        return joints, weights / weights.sum(axis=1, keepdims=True)

    def custom(self) -> dict[str, Floats]:
        """Return the scalar and vector attributes whose names start with "_", by upper-case name."""
        attributes = {}
        for name in self._attributes.names():
            if name.startswith("_") and name.isprintable():
                element_type = self._accessors.find(self._attributes, name).text("type").upper()
                if element_type in _VECTORS:
                    attributes[name.upper()] = self.floats(name, *_VECTORS)
        return attributes

    def _select_rows(self, values: NDArray[Any], owner: Fields, name: str) -> NDArray[Any]:
        if len(values) != self._count:
            raise GltfError(f"{owner.place}.{name} has {len(values):,} values for {self._count:,} vertices")
        self._document.reserve(len(self._rows) * values.shape[1] * BYTES_PER_VALUE)
        return values.take(self._rows, axis=0)
