"""Buffer views that meshopt has compressed. Its decoder checks its input, so it can run in the game's own process."""

from __future__ import annotations

from game.formats.gltf import limits
from game.formats.gltf.fields import Fields
from game.formats.gltf.problem import GltfError, no_decoder

MESHOPT = ("EXT_meshopt_compression", "KHR_meshopt_compression")
_MODES = ("ATTRIBUTES", "TRIANGLES", "INDICES")
_FILTERS = ("NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR")


def packing_of(view: Fields) -> Fields | None:
    """Where the view's compressed bytes are, and how to unpack them."""
    return next((view.extension(name) for name in MESHOPT if name in view.child("extensions")), None)


def unpacked_size(packing: Fields) -> int:
    count = packing.whole("count")
    limits.check_limit(count, limits.ACCESSOR_ELEMENTS, f"elements in {packing.place}")
    return count * packing.whole("byteStride")


def unpack(packing: Fields, data: memoryview) -> memoryview:
    try:
        import meshopt
    except Exception:  # a native library has many ways not to load
        raise no_decoder("meshopt", "meshopt") from None
    count, stride = packing.whole("count"), packing.whole("byteStride")
    mode, filter_name = packing.choice("mode", _MODES), packing.choice("filter", _FILTERS, "NONE")
    if count == 0:
        return memoryview(b"")
    try:
        return memoryview(meshopt.decode_gltf_buffer(bytes(data), count, stride, mode, filter_name).tobytes())
    except (ValueError, RuntimeError):
        raise GltfError(f"the meshopt data of {packing.place.partition('.')[0]} is damaged") from None
