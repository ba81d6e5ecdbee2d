"""Reads and writes glTF 2.0. docs/gltf.md lists what is supported.

Start with `model.py`, which defines the data types, and `reader.py`, which lists the steps of reading a file.
`scene.py` moves a model's meshes into world space.
"""

from game.formats.gltf.reader import read_gltf
from game.formats.gltf.writer import write_glb

__all__ = ["read_gltf", "write_glb"]
