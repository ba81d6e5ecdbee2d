"""The ways in which Panda3D is set up to draw our scene, and the files that it is given."""

from __future__ import annotations

import json
import struct
import tempfile
from pathlib import Path

from benchmarks.measuring import Record
from game.formats.assets import asset_path
from game.render.shadows import WIDEST
from game.render.things import QUALITIES
from game.world.atmosphere import atmosphere_of
from game.world.level import load_level

OUR_SIZE = QUALITIES["low"].shadow_size
SHADOWS = {
    # We keep the scenery's shadows from frame to frame and Panda3D draws them again, so its users often shrink the map.
    "near shadows": {"shadow_size": 1024, "shadow_metres": WIDEST * 1024 / OUR_SIZE},
    "our shadows": {"shadow_size": OUR_SIZE, "shadow_metres": WIDEST},
}
# With no graphics card, skinning in its own C++ can be quicker than in a shader.
# The set-ups that are usually fastest come first, so that the trials of the others can end early.
SET_UPS = {
    f"{shader} shader, {shadows}, {skinning} skinning": {
        "shader": shader,
        "hardware_skinning": skinning == "shader",
        **SHADOWS[shadows],
    }
    for shader in ("auto", "simplepbr")
    for shadows in SHADOWS
    for skinning in ("shader", "CPU")
}


def copy_for_panda(path: Path, folder: Path) -> Path:
    """panda3d-gltf fails on attributes such as the temple's _LIGHT, and loses a mesh with no parent in common with its
    skeleton. So the copy doesn't name those attributes, and has one root. The binary part is untouched."""
    glb = path.read_bytes()
    if not glb.startswith(b"glTF"):
        return path
    end = 20 + int.from_bytes(glb[12:16], "little")
    document = json.loads(glb[20:end])
    for mesh in document["meshes"]:
        for primitive in mesh["primitives"]:
            primitive["attributes"] = {key: at for key, at in primitive["attributes"].items() if key[0] != "_"}
    for node in document["nodes"]:
        if node.get("extras", {}).get("visible") is False:  # an invisible wall, which the game does not draw either
            node.pop("mesh", None)
    scene = document["scenes"][document.get("scene", 0)]
    document["nodes"].append({"name": "root", "children": scene["nodes"]})
    scene["nodes"] = [len(document["nodes"]) - 1]
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    copy = Path(tempfile.mkdtemp(dir=folder), path.name)
    copy.write_bytes(
        glb[:8] + struct.pack("<II", 20 + len(text) + len(glb) - end, len(text)) + b"JSON" + text + glb[end:]
    )
    return copy


def describe(level_path: Path, folder: Path) -> Record:
    """The files for Panda3D, and what it can't tell from them."""
    level = load_level(level_path)
    return {
        "level": copy_for_panda(level_path, folder),
        "character": copy_for_panda(asset_path("explorer.glb"), folder),
        "to_sun": atmosphere_of(level).to_sun,
        "machines": {
            each.name: (each.pose.translation, each.pose.rotation) for each in level.markers if each.primitives
        },
        "shadowless": [each.material.name for each in level.scenery if not each.material.extras.get("shadow", True)],
    }
