"""What a VRM avatar adds to glTF: which node is which part of the body, and which way it faces."""

from __future__ import annotations

from game.formats.gltf.document import Document
from game.formats.gltf.model import Model
from game.formats.gltf.problem import GltfError

VRM_0, VRM_1, VRM_CLIPS = "VRM", "VRMC_vrm", "VRMC_vrm_animation"


def read_vrm(document: Document, renumbered: dict[int, int], model: Model) -> None:
    """A broken map only earns a warning, since the limbs can be found without it."""
    try:
        versions = [name for name in (VRM_1, VRM_CLIPS, VRM_0) if name in document.root.child("extensions")]
        if not versions:
            return
        model.facing_degrees = 180.0 if versions[0] == VRM_0 else 0.0
        humanoid = document.root.extension(versions[0]).child("humanoid")
        if versions[0] == VRM_0:
            bones = {bone.text("bone"): bone for bone in humanoid.children("humanBones")}
        else:
            bones = {name: humanoid.child("humanBones").child(name) for name in humanoid.child("humanBones").names()}
        count = len(document.all("nodes"))
        nodes = {name: bone.index("node", count) for name, bone in bones.items() if bone.number("node", -1) >= 0}
    except GltfError as error:
        document.warnings.append(f"its humanoid map is ignored: {error}")
        return
    for name, node in nodes.items():
        if node in renumbered:
            model.nodes[renumbered[node]].body_part = name.lower()
