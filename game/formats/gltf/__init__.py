"""glTF 2.0 in and out. `model` holds the data types, and `scene` places them in the world."""

from game.formats.gltf.reader import read_gltf
from game.formats.gltf.writer import write_glb

__all__ = ["read_gltf", "write_glb"]
