"""Reads buffer views that are compressed with meshopt.

This decoder checks its input, so unlike Draco's it can run in the game's own process.
"""

from __future__ import annotations

from game.formats.gltf import limits
from game.formats.gltf.fields import Fields
from game.formats.gltf.problem import GltfError, no_decoder

MESHOPT = ("EXT_meshopt_compression", "KHR_meshopt_compression")
_MODES = ("ATTRIBUTES", "TRIANGLES", "INDICES")
_FILTERS = ("NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR")


def compression_of(view: Fields) -> Fields | None:
    """Return the object that locates and describes the view's compressed bytes, or None if it is not compressed."""
    for name in MESHOPT:
        if name in view.child("extensions"):
            return view.extension(name)
    return None


def unpacked_size(compression: Fields) -> int:
    """Return the size in bytes after decompression."""
    count = compression.whole("count")
    limits.check_limit(count, limits.ACCESSOR_ELEMENTS, f"elements in {compression.place}")
    return count * compression.whole("byteStride")


def unpack(compression: Fields, data: memoryview) -> memoryview:
    """Decompress `data`. Raises GltfError if it is damaged, or if the meshopt package is missing."""
    try:
        import meshopt
    except Exception:  # A native library can fail to load with many kinds of exception.
        raise no_decoder("meshopt", "meshopt") from None
    count = compression.whole("count")
    stride = compression.whole("byteStride")
    mode = compression.choice("mode", _MODES)
    filter_name = compression.choice("filter", _FILTERS, "NONE")
    if count == 0:
        return memoryview(b"")
    try:
        return memoryview(meshopt.decode_gltf_buffer(bytes(data), count, stride, mode, filter_name).tobytes())
    except (ValueError, RuntimeError):
        raise GltfError(f"the meshopt data of {compression.place.partition('.')[0]} is damaged") from None
