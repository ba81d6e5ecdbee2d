"""Loads a file with ufbx, and converts its scene: in metres, with +Y up."""

from __future__ import annotations

import math
import re

import ufbx

from game.formats.conversion.animations import convert_animations
from game.formats.conversion.job import EXPORT_AGAIN, USE_BLENDER, Conversion, Job
from game.formats.conversion.local_axes import centre_origins, make_local_y_up
from game.formats.conversion.materials import Materials, Surface
from game.formats.conversion.meshes import convert_mesh, convert_skin, surfaces_of
from game.formats.conversion.neighbours import Neighbours
from game.formats.conversion.properties import custom_properties
from game.formats.conversion.textures import Textures, look_up_all
from game.formats.conversion.wrappers import items, keep
from game.formats.gltf import limits, write_glb
from game.formats.gltf.model import Lens, Model, Node, Primitive
from game.formats.gltf.problem import GltfError
from game.formats.text import decode_text

_GLTF_AXES = ufbx.CoordinateAxes(
    right=ufbx.CoordinateAxis.POSITIVE_X, up=ufbx.CoordinateAxis.POSITIVE_Y, front=ufbx.CoordinateAxis.POSITIVE_Z
)
_COMMON_OPTIONS: ufbx.LoadOpts = {
    "generate_missing_normals": True,
    "skip_skin_vertices": True,
    "load_external_files": False,  # Only `Neighbours` opens files, and only in the folders that are allowed.
}
_FBX_OPTIONS: ufbx.LoadOpts = {
    **_COMMON_OPTIONS,
    "file_format": ufbx.FileFormat.FBX,
    "target_axes": _GLTF_AXES,
    "target_camera_axes": _GLTF_AXES,
    "target_unit_meters": 1.0,
    "space_conversion": ufbx.SpaceConversion.ADJUST_TRANSFORMS,
    # glTF has no transform for a mesh alone, and a child always inherits its parent's scale.
    "geometry_transform_handling": ufbx.GeometryTransformHandling.MODIFY_GEOMETRY,
    "inherit_mode_handling": ufbx.InheritModeHandling.COMPENSATE,
    "use_blender_pbr_material": True,
}
_MATERIAL_LIBRARY = re.compile(r"^[ \t]*mtllib[ \t]+(\S.*?)[ \t]*$", re.MULTILINE)
_LEVEL_OF_DETAIL = re.compile(r"(.*)_LOD(\d{1,2})", re.IGNORECASE)  # Unity's convention. Level 0 is the finest


def convert(job: Job) -> Conversion:
    """Convert a file to binary glTF, or raise GltfError."""
    neighbours = Neighbours(job)
    warnings: list[str] = []
    try:
        scene = keep(_load_obj(job, neighbours, warnings) if job.format == "OBJ" else _load_fbx(job))
        items(scene.elements)
        look_up_all(scene, neighbours)
        model = _convert_scene(scene, Materials(Textures(neighbours, warnings)), warnings)
    except ufbx.OutOfMemoryError:
        raise MemoryError from None
    except ufbx.UnsupportedVersionError:
        raise GltfError("its version of FBX cannot be read", f"Export it as FBX 2020, or {USE_BLENDER}") from None
    except ufbx.UfbxError:
        raise GltfError(f"the {job.format} file is truncated or damaged", EXPORT_AGAIN) from None

    if job.format == "OBJ":
        if not any(node.mesh for node in model.nodes):
            raise GltfError("it has no faces, so it is not an OBJ model or is damaged", EXPORT_AGAIN)
        centre_origins(model)
    else:
        make_local_y_up(model)
    try:
        glb = write_glb(model)
    except ValueError:
        raise GltfError("it holds NaN or infinity where a number should be", EXPORT_AGAIN) from None
    return Conversion(glb, list(dict.fromkeys(warnings)), list(neighbours.lookups.values()))


def _load_fbx(job: Job) -> ufbx.Scene:
    return ufbx.load_memory(job.data, **_FBX_OPTIONS)


def _load_obj(job: Job, neighbours: Neighbours, warnings: list[str]) -> ufbx.Scene:
    text = decode_text(job.data)
    libraries = []
    for line in dict.fromkeys(_MATERIAL_LIBRARY.findall(text)):
        # A line may name several files, and a name may contain spaces.
        for name in re.split(r"(?i)(?<=\.mtl)\s+", line.replace('"', "")):
            try:
                libraries.append(decode_text(_read_library(name, job, neighbours)))
            except GltfError as error:
                warnings.append(f"its materials cannot be loaded, so it is grey: {error}")
    options: ufbx.LoadOpts = {**_COMMON_OPTIONS, "file_format": ufbx.FileFormat.OBJ}
    data = keep(text.encode())
    materials = "\n".join(libraries)
    if "newmtl" not in materials:
        return ufbx.load_memory(data, **options)
    try:
        return ufbx.load_memory(data, **{**options, "obj_mtl_data": keep(materials.encode())})
    except ufbx.UfbxError:
        warnings.append(f"its .mtl file is damaged, so it is grey. {EXPORT_AGAIN}")
        return ufbx.load_memory(data, **options)


def _read_library(name: str, job: Job, neighbours: Neighbours) -> bytes:
    """Read a material library. If the two files were renamed after the export, it now has the model's name."""
    try:
        return neighbours.read(name)
    except GltfError as error:
        try:
            return neighbours.read(f"{job.path.stem}.mtl")
        except GltfError:
            raise error from None


def _convert_scene(scene: ufbx.Scene, materials: Materials, warnings: list[str]) -> Model:
    sources = sorted((node for node in items(scene.nodes) if not node.is_root), key=lambda node: node.node_depth)
    limits.check_limit(len(sources), limits.NODES, "nodes")
    limits.check_limit(sum(node.mesh.num_triangles for node in sources if node.mesh), limits.TRIANGLES, "triangles")
    if len(scene.nurbs_surfaces) > 0:
        warnings.append("its NURBS surfaces are skipped. Convert them to polygons, and export it again")

    index_of = {source.typed_id: index for index, source in enumerate(sources)}
    coarse_copies = _coarse_copies(scene, sources)
    meshes: dict[tuple[int, tuple[Surface, ...]], list[Primitive]] = {}  # so that instances share their primitives
    nodes = []
    for source in sources:
        node = _bare_node(source, index_of)
        is_coarse_copy = source.typed_id in coarse_copies
        # In FBX a visible mesh may hang from a hidden bone, so only a group or a mesh hides its children.
        node.is_hidden = is_coarse_copy or (not source.visible and source.bone is None)
        if source.mesh is not None and source.mesh.num_triangles > 0:
            surfaces = surfaces_of(source, materials)
            key = (source.mesh.typed_id, tuple(surfaces))
            if key not in meshes:
                meshes[key] = convert_mesh(source.mesh, surfaces)
            node.mesh = list(meshes[key])
            node.skin = convert_skin(source, node.mesh, index_of)
        nodes.append(node)
    return Model(nodes, convert_animations(scene, index_of))


def _bare_node(source: ufbx.Node, index_of: dict[int, int]) -> Node:
    """Convert a node, apart from its mesh."""
    assert source.parent is not None
    translation, rotation, scale = source.local_transform
    return Node(
        name=source.name,
        parent=index_of.get(source.parent.typed_id),
        translation=translation,
        rotation=rotation,
        scale=scale,
        camera=_lens(source.camera) if source.camera else None,
        extras=custom_properties(source.props),
    )


def _lens(camera: ufbx.Camera) -> Lens:
    fov_y = math.radians(camera.field_of_view_deg.y)
    is_perspective = camera.projection_mode == ufbx.ProjectionMode.PERSPECTIVE and 0.0 < fov_y < math.pi
    return Lens(fov_y if is_perspective else None)


def _coarse_copies(scene: ufbx.Scene, nodes: list[ufbx.Node]) -> set[int]:
    """Return the ids of the simplified copies of objects, which an engine would show only from far away."""
    found: set[int] = set()
    for group in items(scene.lod_groups):
        for node in items(group.instances):
            found.update(child.typed_id for child in items(node.children)[1:])
    names = {node.name.lower() for node in nodes}
    for node in nodes:
        match = _LEVEL_OF_DETAIL.fullmatch(node.name)
        if match and int(match[2]) > 0 and f"{match[1]}_lod0".lower() in names:
            found.add(node.typed_id)
    return found
