"""Accessors: glTF's typed, strided, possibly sparse arrays, as (count, width) numpy arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf import limits
from game.formats.gltf.document import Document
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Floats, Indices
from game.formats.gltf.problem import GltfError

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


class Accessors:
    """Each getter reads the accessor that `owner[key]` refers to. Arrays are shared, so copy before changing one."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._arrays: dict[Fields, NDArray[Any]] = {}
        self._floats: dict[Fields, Floats] = {}

    def find(self, owner: Fields, key: str) -> Fields:
        return self._document.follow(owner, key, "accessors")

    def count(self, owner: Fields, key: str) -> int:
        accessor = self.find(owner, key)
        return len(self._arrays[accessor]) if accessor in self._arrays else accessor.whole("count")

    def supply(self, accessor: Fields, values: NDArray[Any]) -> None:
        """Give an accessor the values that were unpacked for it."""
        if values.shape[1] != WIDTHS[accessor.choice("type", WIDTHS)]:
            raise accessor.error("type", "does not match its compressed data")
        self._arrays[accessor] = values
        self._floats.pop(accessor, None)

    def floats(self, owner: Fields, key: str, *types: str) -> Floats:
        """Finite float32 values. Normalised integers become fractions of their largest value."""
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
        accessor = self.find(owner, key)
        accessor.choice("type", (kind,))
        accessor.choice("componentType", _UNSIGNED)
        if (stored := self._array(accessor)).dtype.kind != "u":  # Draco may hold joints as other numbers
            with np.errstate(invalid="ignore"):
                return stored.astype(np.uint32)
        return stored

    def _array(self, accessor: Fields) -> NDArray[Any]:
        if accessor not in self._arrays:
            dtype = COMPONENT_TYPES[accessor.choice("componentType", COMPONENT_TYPES)]
            count, width = accessor.whole("count"), WIDTHS[accessor.choice("type", WIDTHS)]
            if count > limits.ACCESSOR_ELEMENTS:
                limits.check_limit(count, limits.ACCESSOR_ELEMENTS, f"elements in {accessor.place}")
            self._document.reserve(count * width * 4)
            if "bufferView" in accessor:
                array = self._in_view(accessor, dtype, count, width)
            else:
                array = np.zeros((count, width), dtype)
            if "sparse" in accessor:
                array = self._patched(array, accessor.child("sparse"))
            self._arrays[accessor] = array
        return self._arrays[accessor]

    def _in_view(self, owner: Fields, dtype: np.dtype[Any], count: int, width: int) -> NDArray[Any]:
        if count == 0:
            return np.zeros((0, width), dtype)
        view = self._document.follow(owner, "bufferView", "bufferViews")
        data = self._document.view_bytes(view)
        offset, size = owner.whole("byteOffset", 0), width * dtype.itemsize
        stride = view.whole("byteStride", 0) or size
        if stride < size:
            raise view.error("byteStride", f"is less than the {size} bytes of one element")
        if offset + (count - 1) * stride + size > len(data):
            raise GltfError(f"{owner.place} runs past the end of its data")
        return np.ndarray((count, width), dtype, data, offset, (stride, dtype.itemsize))

    def _patched(self, base: NDArray[Any], sparse: Fields) -> NDArray[Any]:
        count, indices = sparse.whole("count"), sparse.child("indices")
        if count > len(base):
            raise sparse.error("count", "is more than the accessor holds")
        rows = self._in_view(indices, COMPONENT_TYPES[indices.choice("componentType", _UNSIGNED)], count, 1)[:, 0]
        if (rows >= len(base)).any():
            raise sparse.error("indices", "are out of range")
        patched = base.copy()
        patched[rows] = self._in_view(sparse.child("values"), base.dtype, count, base.shape[1])
        return patched
