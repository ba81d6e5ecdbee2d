"""The glTF extensions that the reader supports, and what it does when a file requires another one."""

from __future__ import annotations

from game.formats.gltf.container import CONVERT_KTX2
from game.formats.gltf.document import Document
from game.formats.gltf.meshopt_views import MESHOPT
from game.formats.gltf.problem import GltfError, quoted

DRACO = "KHR_draco_mesh_compression"
INSTANCING = "EXT_mesh_gpu_instancing"
POINTER = "KHR_animation_pointer"
UNLIT = "KHR_materials_unlit"
EMISSIVE_STRENGTH = "KHR_materials_emissive_strength"
SPECULAR_GLOSSINESS = "KHR_materials_pbrSpecularGlossiness"
TEXTURE_TRANSFORM = "KHR_texture_transform"
WEBP = "EXT_texture_webp"
KTX2 = "KHR_texture_basisu"
QUANTISED = "KHR_mesh_quantization"
MTOON = "VRMC_materials_mtoon"
VISIBILITY = "KHR_node_visibility"

KTX2_WARNING = f"KTX2 textures ({KTX2}) are shown as plain colours. {CONVERT_KTX2}"

_SUPPORTED = {POINTER, UNLIT, EMISSIVE_STRENGTH, SPECULAR_GLOSSINESS, TEXTURE_TRANSFORM, WEBP, INSTANCING, QUANTISED}
_SUPPORTED |= {DRACO, *MESHOPT, VISIBILITY}
# Extensions are named VENDOR_scope_feature, and these scopes do not affect geometry or animation.
_COSMETIC_SCOPES = ("material", "light", "texture", "technique", "packing", "blend", "environment", "xmp")


def check_extensions(document: Document) -> None:
    """Check the required extensions. An unsupported one gives a warning if it is cosmetic, and GltfError if not."""
    spellings = {name.lower(): name for name in (*_SUPPORTED, KTX2)}
    for typed in document.root.texts("extensionsRequired"):
        name = spellings.get(typed.lower(), typed)
        # vrm.py reads the part of VRM that matters here. The rest is toon shading and hair physics.
        if name in _SUPPORTED or name.upper().startswith("VRM"):
            continue
        _, _, scope = name.lower().partition("_")
        if not scope.startswith(_COSMETIC_SCOPES):
            cause = f"it needs the extension {quoted(name)}, which is not supported"
            raise GltfError(cause, "Export it again without that extension")
        if name == KTX2:
            document.warnings.append(KTX2_WARNING)
        else:
            document.warnings.append(f"{quoted(name)} is ignored, so lighting or materials may look different")
