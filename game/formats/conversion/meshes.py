"""Converts meshes and skins.

ufbx describes a mesh by *corners*: each polygon has its own, and each corner has a normal, texture coordinates and a
colour. Corners share *vertices*, which have a position and skin weights.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import ufbx

from game.formats.conversion.materials import Materials, Surface
from game.formats.conversion.polygons import triangulate
from game.formats.conversion.wrappers import items, numbers
from game.formats.gltf import limits
from game.formats.gltf.model import Floats, Indices, Primitive, Skin
from game.formats.gltf.normals import unit_normals

MOST_INFLUENCES = 8  # joints for one vertex. Any weaker ones are dropped
NEARLY_BLACK = 0.02  # in sRGB
MASK_SHARE = 0.7  # Vertex colours are a mask for an engine's shader if more than this fraction are nearly black.


def convert_mesh(mesh: ufbx.Mesh, surfaces: list[Surface]) -> list[Primitive]:
    """Return one primitive for each material that the mesh uses. `surfaces` has one entry for each material slot."""
    vertices = numbers(mesh.vertices, np.float64)
    vertex_of_corner = numbers(mesh.vertex_indices, np.int64)
    positions = vertices[vertex_of_corner]
    faces = numbers(mesh.faces, np.int64)
    triangles, face_of_triangle = triangulate(positions, starts=faces[:, 0], sizes=faces[:, 1])

    slot_of_face = numbers(mesh.face_material, np.int64) if len(mesh.face_material) else np.zeros(len(faces), np.int64)
    slot_of_triangle = slot_of_face[face_of_triangle].clip(0, len(surfaces) - 1)
    normals = np.nan_to_num(_per_corner(mesh.vertex_normal), posinf=0.0, neginf=0.0)
    colours = _vertex_colours(mesh)
    uv_sets = {each.name: _per_corner(each.vertex_uv) for each in items(mesh.uv_sets) if each.vertex_uv.exists}
    influences = _influences(mesh)

    primitives = []
    for slot in np.unique(slot_of_triangle).tolist():
        surface = surfaces[slot]
        uvs = surface.texture_coordinates(uv_sets, len(positions))
        # FBX does not say whether vertex colours are meant to be seen. Beside a texture, they are usually masks.
        shown_colours = colours if uvs is None else None
        attributes = [each for each in (normals, uvs, shown_colours) if each is not None]
        corners, indices = _merge_corners(triangles[slot_of_triangle == slot], vertex_of_corner, attributes)
        primitive = Primitive(
            positions=positions[corners],
            triangles=indices,
            normals=unit_normals(normals[corners], positions[corners], indices),
            material=surface.material if shown_colours is None else surface.under_vertex_colours,
            uvs=None if uvs is None else uvs[corners],
            colours=None if shown_colours is None else shown_colours[corners],
        )
        if influences is not None:
            joints, weights = influences
            primitive.joints = joints[vertex_of_corner[corners]]
            primitive.weights = weights[vertex_of_corner[corners]]
        primitives.append(primitive)
    return primitives


def surfaces_of(node: ufbx.Node, materials: Materials) -> list[Surface]:
    """Return the surface for each of a node's material slots, or one default surface if it has none."""
    return [materials.surface(material) for material in items(node.materials)] or [materials.default]


def convert_skin(node: ufbx.Node, primitives: list[Primitive], index_of: dict[int, int]) -> Skin | None:
    """Return the skin of a node's mesh, if it has one. `index_of` maps ufbx's node ids to the model's indices."""
    assert node.mesh is not None
    clusters = _clusters(node.mesh)
    if not clusters:
        return None
    joints = []
    inverse_binds = []
    for cluster in clusters:
        assert cluster.bone_node is not None
        joints.append(index_of[cluster.bone_node.typed_id])
        inverse_binds.append(matrix_of(cluster.geometry_to_bone))
    if any(part.joints is not None and part.joints.max() == len(clusters) for part in primitives):
        joints.append(index_of[node.typed_id])  # for the vertices that no bone moves
        inverse_binds.append(np.eye(4))
    return Skin(joints, np.array(inverse_binds))


def matrix_of(matrix: ufbx.Matrix) -> Floats:
    """Convert ufbx's four columns of three numbers to a 4 × 4 array."""
    return np.vstack([np.array(matrix).T, (0.0, 0.0, 0.0, 1.0)])


def _per_corner(attribute: Any) -> Floats:
    values: Floats = numbers(attribute.values, np.float32)[numbers(attribute.indices, np.int64)]
    return values


def _vertex_colours(mesh: ufbx.Mesh) -> Floats | None:
    """Return a linear, opaque colour for each corner. Return None for a layer that is unused or is a mask."""
    if not mesh.vertex_color.exists:
        return None
    srgb = np.nan_to_num(_per_corner(mesh.vertex_color)[:, :3]).clip(0.0, 1.0)
    is_mostly_black = np.mean(srgb.max(axis=1) < NEARLY_BLACK) > MASK_SHARE
    if is_mostly_black or srgb.min() == 1.0:
        return None
    linear = np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)  # the sRGB standard's formula
    return np.pad(linear, ((0, 0), (0, 1)), constant_values=1.0)


def _merge_corners(triangles: Indices, vertex_of_corner: Indices, attributes: list[Floats]) -> tuple[Indices, Indices]:
    """Find the corners that are the same in every way. Return one of each, and the triangles as indices into those."""
    corners = triangles.ravel()
    columns = [vertex_of_corner[corners, None].astype(np.uint32)]
    columns += [values[corners].astype(np.float32).view(np.uint32) for values in attributes]
    rows = np.ascontiguousarray(np.hstack(columns))
    # Comparing each row as one string of bytes is several times faster than np.unique(rows, axis=0).
    keys = rows.view(f"V{rows[0].nbytes}").ravel()
    _, first_uses, indices = np.unique(keys, return_index=True, return_inverse=True)
    # Keep the order of first use, so that neighbouring triangles have neighbouring vertices.
    order = first_uses.argsort()
    return corners[first_uses[order]], order.argsort()[indices].reshape(-1, 3)


def _clusters(mesh: ufbx.Mesh) -> list[ufbx.SkinCluster]:
    """Return the mesh's clusters. A *cluster* is one bone, with the vertices that it moves and their weights."""
    clusters = [cluster for skin in items(mesh.skin_deformers)[:1] for cluster in items(skin.clusters)]
    limits.check_limit(len(clusters), limits.JOINTS, "joints in one skin")
    return [cluster for cluster in clusters if cluster.bone_node is not None]


def _influences(mesh: ufbx.Mesh) -> tuple[Indices, Floats] | None:
    """Return each vertex's joints and weights, strongest first, or None if the mesh has no skin.

    A joint is an index into the clusters. A vertex that no bone moves is given the index after the last cluster.
    """
    clusters = _clusters(mesh)
    if not clusters:
        return None
    vertices = np.concatenate([numbers(cluster.vertices, np.int64) for cluster in clusters])
    weights = np.concatenate([numbers(cluster.weights, np.float64) for cluster in clusters])
    joints = np.arange(len(clusters)).repeat([len(cluster.vertices) for cluster in clusters])

    usable = np.flatnonzero((vertices < mesh.num_vertices) & np.isfinite(weights) & (weights > 0))
    order = usable[np.lexsort((-weights[usable], vertices[usable]))]  # by vertex, and then strongest first
    ranks = np.arange(len(order)) - np.searchsorted(vertices[order], vertices[order])  # 0 for a vertex's strongest
    kept = order[ranks < MOST_INFLUENCES]
    ranks = ranks[ranks < MOST_INFLUENCES]

    shape = (mesh.num_vertices, int(ranks.max(initial=0)) + 1)
    joint_table = np.zeros(shape, np.int64)
    weight_table = np.zeros(shape)
    joint_table[vertices[kept], ranks] = joints[kept]
    weight_table[vertices[kept], ranks] = weights[kept]
    is_unweighted = weight_table[:, 0] == 0
    joint_table[is_unweighted, 0] = len(clusters)
    weight_table[is_unweighted, 0] = 1.0
    return joint_table, weight_table / weight_table.sum(axis=1, keepdims=True)
