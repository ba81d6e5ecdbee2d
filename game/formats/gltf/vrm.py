"""Reads what a VRM avatar adds to glTF: the body part of each node, and the direction that the avatar faces."""

from __future__ import annotations

from game.formats.gltf.document import Document
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Model
from game.formats.gltf.problem import GltfError

# The names of the extensions.
VRM_0 = "VRM"
VRM_1 = "VRMC_vrm"
VRM_CLIPS = "VRMC_vrm_animation"


def read_vrm(document: Document, renumbered: dict[int, int], model: Model) -> None:
    """Set the model's `facing_degrees` and each node's `body_part`, if the file is a VRM.

    `renumbered` maps a node's index in the file to its index in the model. A damaged humanoid map gives only a warning,
    because the limbs can be found without it.
    """
    try:
        versions = [name for name in (VRM_1, VRM_CLIPS, VRM_0) if name in document.root.child("extensions")]
        if not versions:
            return
        version = versions[0]
        model.facing_degrees = 180.0 if version == VRM_0 else 0.0
        bones = _bones(document.root.extension(version).child("humanoid"), version)
        count = len(document.all("nodes"))
        nodes = {name: bone.index("node", count) for name, bone in bones.items() if bone.number("node", -1) >= 0}
    except GltfError as error:
        document.warnings.append(f"its humanoid map is ignored: {error}")
        return
    for name, node in nodes.items():
        if node in renumbered:
            model.nodes[renumbered[node]].body_part = name.lower()


def vrm_0_mtoon_materials(document: Document) -> set[Fields]:
    """Return the materials to which a VRM 0 file gives the shader MToon. It lists shaders in the materials' order."""
    try:
        properties = document.root.extension(VRM_0).children("materialProperties")
        pairs = zip(document.all("materials"), properties, strict=False)
        return {material for material, each in pairs if each.text("shader", "") == "VRM/MToon"}
    except GltfError:
        return set()


def _bones(humanoid: Fields, version: str) -> dict[str, Fields]:
    """Return the bones by body part. VRM 0 stores them in a list, and later versions in an object."""
    if version == VRM_0:
        return {bone.text("bone"): bone for bone in humanoid.children("humanBones")}
    bones = humanoid.child("humanBones")
    return {name: bones.child(name) for name in bones.names()}
