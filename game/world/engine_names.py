"""Recognising the meshes that a level holds for a game engine, such as collision shapes, by their names."""

from __future__ import annotations

import re
from typing import Literal, TypeAlias

from game.formats.gltf.model import Model, Node

Purpose: TypeAlias = Literal["scenery", "collision", "unused"]
"""A collision mesh is solid but is not drawn. An unused mesh is neither."""

_COPY_NUMBER = r"[\d ._]*$"  # as in "Wall-colonly.001"
_GODOT_COLLISION = re.compile(r"[-_$](conv)?colonly" + _COPY_NUMBER, re.IGNORECASE)
_GODOT_UNUSED = re.compile(r"[-_$](noimp|navmesh|occonly)" + _COPY_NUMBER, re.IGNORECASE)
_UNREAL_COLLISION = re.compile(r"^(UCX|UBX|UCP|USP|MCDCX)_", re.IGNORECASE)
_NAVIGATION = re.compile(r"^nav[ _-]?mesh" + _COPY_NUMBER, re.IGNORECASE)
# Unity has no rule, but its users have habits: "Barrel_Collider", "WallCollision", "Collider_2". O3DE uses "_phys".
_COLLISION_WORD = r"(collider|collision)s?([ _-]?(mesh|box|hull|shape))?"
_USUAL_COLLISION = re.compile(rf"^{_COLLISION_WORD}(?![a-z])|({_COLLISION_WORD}|_phys){_COPY_NUMBER}", re.IGNORECASE)


def purposes_of(model: Model) -> list[Purpose]:
    """Return the purpose of each node's mesh. If the names would leave nothing to draw, they are all ignored."""
    purposes: list[Purpose] = []
    mesh_names = {node.name.lower().removesuffix("_lod0") for node in model.nodes if node.mesh}
    for node in model.nodes:
        purpose = _purpose_of(node, mesh_names)
        if purpose == "scenery" and node.parent is not None:
            # An empty that is named "Colliders" speaks for its children. A collision mesh may carry visible ones.
            is_group = not model.nodes[node.parent].mesh
            if is_group and purposes[node.parent] == "collision" and not _has_texture(node):
                purpose = "collision"
        purposes.append(purpose)
    if any(node.mesh and purpose == "scenery" for node, purpose in zip(model.nodes, purposes, strict=True)):
        return purposes
    return ["scenery"] * len(purposes)


def _purpose_of(node: Node, mesh_names: set[str]) -> Purpose:
    if "visible" in node.extras or "solid" in node.extras:  # the author has decided
        return "scenery"
    if _GODOT_UNUSED.search(node.name) or _NAVIGATION.search(node.name):
        return "unused"
    if _GODOT_COLLISION.search(node.name) or _UNREAL_COLLISION.search(node.name):
        return "collision"
    # To Godot, "Rock_col" is visible. But beside a mesh named "Rock", it is that mesh's collision shape.
    name = node.name.lower()
    is_twin = name.endswith("_col") and name.removesuffix("_col") in mesh_names
    if (is_twin or _USUAL_COLLISION.search(name)) and not _has_texture(node):
        return "collision"
    return "scenery"


def _has_texture(node: Node) -> bool:
    return any(part.material.texture is not None for part in node.mesh)
