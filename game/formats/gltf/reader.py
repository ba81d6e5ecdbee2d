"""Reads a .glb or .gltf file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from game.formats.errors import InputError
from game.formats.gltf import limits
from game.formats.gltf.accessors import Accessors
from game.formats.gltf.animations import Animations
from game.formats.gltf.document import Document
from game.formats.gltf.extensions import check_extensions
from game.formats.gltf.finder import FileFinder
from game.formats.gltf.hierarchy import default_scene, read_hierarchy
from game.formats.gltf.model import Model
from game.formats.gltf.nodes import Nodes
from game.formats.gltf.opacity import make_opaque_where_alpha_is_one
from game.formats.gltf.problem import GltfError
from game.formats.gltf.scene import world_matrices
from game.formats.gltf.stamps import stamp_of
from game.formats.gltf.vrm import read_vrm
from game.formats.text import read_bytes


def read_gltf(path: Path) -> Model:
    """Read the file's default scene. Raises InputError, which names the file, the cause and the remedy.

    For a user's file, which may be in another format, call `game.formats.models.read_model`.
    """
    files = {path: stamp_of(path)}
    with naming_errors(path):
        model = parse_gltf(read_bytes(path, limits.FILE_BYTES), FileFinder(path.parent, None, files))
    model.file_name = path.name
    return model


@contextmanager
def naming_errors(path: Path) -> Iterator[None]:
    """Turn a GltfError or a lack of memory into an InputError that names the file."""
    try:
        yield
    except GltfError as error:
        raise InputError(f"{path}: {error}") from None
    except MemoryError:
        raise InputError(f"{path}: there is not enough memory to load it. Simplify it and export it again.") from None


def parse_gltf(data: bytes, finder: FileFinder) -> Model:
    """Return the default scene of a file's contents, or raise GltfError. `finder` finds any external files."""
    document = Document(data, finder)
    check_extensions(document)
    document.protect_images()
    scene = default_scene(document)
    accessors = Accessors(document)
    nodes = Nodes(document, accessors, read_hierarchy(document, scene))
    animation_reader = Animations(document, accessors, nodes)
    animations = [animation_reader.read(source) for source in document.all("animations")]
    model = Model(nodes.nodes, animations, scene.extras())
    read_vrm(document, nodes.renumbered, model)
    model.warnings = list(dict.fromkeys(document.warnings))  # without duplicates
    model.files = finder.files
    model.texture_folder = finder.texture_folder
    _check_magnitude(model)
    make_opaque_where_alpha_is_one(model)
    return model


def _check_magnitude(model: Model) -> None:
    """Refuse huge world matrices. Scales multiply along a chain of nodes, so even small ones can overflow."""
    with np.errstate(over="ignore", invalid="ignore"):
        largest = np.abs(world_matrices(model)).max(initial=0.0)
    if not largest <= limits.MAGNITUDE:  # Written this way, the test also refuses NaN.
        raise GltfError(
            f"its nodes are moved or scaled beyond {limits.MAGNITUDE:g}", "Apply their scales and export it again"
        )
