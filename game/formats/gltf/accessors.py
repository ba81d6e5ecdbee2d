"""Reads accessors as numpy arrays with shape (count, width).

An accessor is glTF's description of a typed array inside a buffer. It may be interleaved with other data, or sparse.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf import limits
from game.formats.gltf.document import Document
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Floats, Indices
from game.formats.gltf.problem import GltfError

# glTF identifies a number type by its OpenGL constant: 5120 is GL_BYTE, and 5126 is GL_FLOAT.
COMPONENT_TYPES: dict[int, np.dtype[Any]] = {
    5120: np.dtype("i1"),
    5121: np.dtype("u1"),
    5122: np.dtype("<i2"),
    5123: np.dtype("<u2"),
    5125: np.dtype("<u4"),
    5126: np.dtype("<f4"),
}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
_UNSIGNED = (5121, 5123, 5125)
BYTES_PER_VALUE = 4  # after conversion to float32 or uint32


class Accessors:
    """Reads the accessors of one document, each at most once.

    A method that takes `owner` and `key` uses the accessor whose index is `owner[key]`. The arrays are shared, so copy
    one before changing it.
    """

    def __init__(self, document: Document) -> None:
        self._document = document
        self._arrays: dict[Fields, NDArray[Any]] = {}  # by accessor, in the type that the file stores
        self._floats: dict[Fields, Floats] = {}  # by accessor, converted to float32

    def find(self, owner: Fields, key: str) -> Fields:
        """Return the accessor's JSON object, without reading its data."""
        return self._document.follow(owner, key, "accessors")

    def count(self, owner: Fields, key: str) -> int:
        """Return the number of elements. Decompressed data takes priority over the count in the JSON."""
        accessor = self.find(owner, key)
        if accessor in self._arrays:
            return len(self._arrays[accessor])
        return accessor.whole("count")

    def supply(self, accessor: Fields, values: NDArray[Any]) -> None:
        """Give an accessor the values that Draco decompressed for it."""
        if values.shape[1] != WIDTHS[accessor.choice("type", WIDTHS)]:
            raise accessor.error("type", "does not match its compressed data")
        self._arrays[accessor] = values
        self._floats.pop(accessor, None)

    def floats(self, owner: Fields, key: str, *types: str) -> Floats:
        """Return finite float32 values. Normalised integers become fractions from -1 to 1.

        `types` lists the element types that are allowed, such as "VEC3".
        """
        accessor = self.find(owner, key)
        accessor.choice("type", types)
        if accessor not in self._floats:
            stored = self._array(accessor)
            with np.errstate(invalid="ignore"):
                values = stored.astype(np.float32)
                if not np.abs(values).max(initial=0.0) <= limits.MAGNITUDE:
                    raise GltfError(f"{owner.place}.{key} holds NaN, infinity or a number beyond {limits.MAGNITUDE:g}")
            if stored.dtype.kind != "f" and accessor.flag("normalized"):
                values = np.maximum(values / np.iinfo(stored.dtype).max, -1.0)
            self._floats[accessor] = values
        return self._floats[accessor]

    def integers(self, owner: Fields, key: str, kind: str) -> Indices:
        """Return unsigned integers. `kind` is the element type that is required, such as "SCALAR"."""
        accessor = self.find(owner, key)
        accessor.choice("type", (kind,))
        accessor.choice("componentType", _UNSIGNED)
        stored = self._array(accessor)
        if stored.dtype.kind != "u":  # Draco may store joint indices in another number type.
            with np.errstate(invalid="ignore"):
                return stored.astype(np.uint32)
        return stored

    def _array(self, accessor: Fields) -> NDArray[Any]:
        if accessor not in self._arrays:
            dtype = COMPONENT_TYPES[accessor.choice("componentType", COMPONENT_TYPES)]
            count = accessor.whole("count")
            width = WIDTHS[accessor.choice("type", WIDTHS)]
            if count > limits.ACCESSOR_ELEMENTS:
                limits.check_limit(count, limits.ACCESSOR_ELEMENTS, f"elements in {accessor.place}")
            self._document.reserve(count * width * BYTES_PER_VALUE)
            if "bufferView" in accessor:
                array = self._read_from_view(accessor, dtype, count, width)
            else:
                array = np.zeros((count, width), dtype)
            if "sparse" in accessor:
                array = self._apply_sparse(array, accessor.child("sparse"))
            self._arrays[accessor] = array
        return self._arrays[accessor]

    def _read_from_view(self, owner: Fields, dtype: np.dtype[Any], count: int, width: int) -> NDArray[Any]:
        """Return an array that shares the memory of the buffer view that `owner` refers to."""
        if count == 0:
            return np.zeros((0, width), dtype)
        view = self._document.follow(owner, "bufferView", "bufferViews")
        data = self._document.view_bytes(view)
        offset = owner.whole("byteOffset", 0)
        element_bytes = width * dtype.itemsize
        stride = view.whole("byteStride", 0) or element_bytes
        if stride < element_bytes:
            raise view.error("byteStride", f"is less than the {element_bytes} bytes of one element")
        if offset + (count - 1) * stride + element_bytes > len(data):
            raise GltfError(f"{owner.place} runs past the end of its data")
        return np.ndarray((count, width), dtype, data, offset, (stride, dtype.itemsize))

    def _apply_sparse(self, base: NDArray[Any], sparse: Fields) -> NDArray[Any]:
        """Return a copy of `base` in which the rows listed by a sparse accessor are replaced."""
        count = sparse.whole("count")
        indices = sparse.child("indices")
        if count > len(base):
            raise sparse.error("count", "is more than the accessor holds")
        index_type = COMPONENT_TYPES[indices.choice("componentType", _UNSIGNED)]
        rows = self._read_from_view(indices, index_type, count, width=1)[:, 0]
        if (rows >= len(base)).any():
            raise sparse.error("indices", "are out of range")
        patched = base.copy()
        patched[rows] = self._read_from_view(sparse.child("values"), base.dtype, count, base.shape[1])
        return patched
