"""Assembles the bytes of a .glb file."""

from __future__ import annotations

import json
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf.accessors import COMPONENT_TYPES, WIDTHS
from game.formats.gltf.container import BINARY_CHUNK, CHUNK_HEADER, HEADER, JSON_CHUNK, MAGIC

Json: TypeAlias = dict[str, Any]

VERTEX_DATA = 34962  # GL_ARRAY_BUFFER
INDEX_DATA = 34963  # GL_ELEMENT_ARRAY_BUFFER
_COMPONENT_CODES = {dtype: code for code, dtype in COMPONENT_TYPES.items()}
_TYPE_NAMES = {width: name for name, width in WIDTHS.items()}


class Packer:
    """A .glb file under construction: lists of JSON objects, and one binary chunk."""

    def __init__(self) -> None:
        self._root: Json = {"asset": {"version": "2.0", "generator": "slerpcam"}, "scene": 0}
        self._binary = bytearray()
        self._views: dict[tuple[bytes, int | None, int], int] = {}  # indices, by (data, target, stride)
        self._shared: dict[tuple[str, str], int] = {}  # indices, by (list name, JSON text)

    def add(self, kind: str, item: Json) -> int:
        """Append to a top-level list, and return the item's index."""
        items = self._root.setdefault(kind, [])
        items.append(item)
        return len(items) - 1

    def share(self, kind: str, item: Json) -> int:
        """Add an item like `add`, unless an equal item has been shared already. Return the index."""
        key = (kind, json.dumps(item))
        if key not in self._shared:
            self._shared[key] = self.add(kind, item)
        return self._shared[key]

    def extension(self, name: str, item: Json) -> Json:
        """Declare that an extension is used, and return its entry for an `extensions` object."""
        self._root["extensionsUsed"] = sorted({name, *self._root.get("extensionsUsed", [])})
        return {name: item}

    def view(self, data: bytes, target: int | None = None, stride: int = 0) -> int:
        """Store bytes in the binary chunk, and return the index of their buffer view. Equal data is stored once."""
        key = (data, target, stride)
        if key not in self._views:
            view = {"buffer": 0, "byteOffset": len(self._binary), "byteLength": len(data)}
            if target is not None:
                view["target"] = target
            if stride:
                view["byteStride"] = stride
            self._binary += _padded(data, b"\0")
            self._views[key] = self.add("bufferViews", view)
        return self._views[key]

    def accessor(
        self,
        values: NDArray[Any],
        dtype: str = "<f4",
        target: int | None = None,
        *,
        bounds: bool = False,
        normalised: bool = False,
    ) -> int:
        """Store one element for each row of `values`, and return the accessor's index.

        `bounds` adds the minimum and maximum, which glTF requires for positions and keyframe times.
        """
        rows = np.asarray(values).astype(dtype).reshape(len(values), -1)
        if not np.isfinite(rows).all():
            raise ValueError("glTF cannot hold NaN or infinity")
        stride = rows.shape[1] * rows.itemsize if target == VERTEX_DATA else 0
        accessor: Json = {
            "bufferView": self.view(rows.tobytes(), target, stride),
            "componentType": _COMPONENT_CODES[rows.dtype],
            "count": len(rows),
            "type": _TYPE_NAMES[rows.shape[1]],
        }
        if bounds:
            accessor.update(min=rows.min(axis=0).tolist(), max=rows.max(axis=0).tolist())
        if normalised:
            accessor["normalized"] = True
        return self.share("accessors", accessor)

    def glb(self) -> bytes:
        """Return the finished file."""
        root = dict(self._root)
        if self._binary:
            root["buffers"] = [{"byteLength": len(self._binary)}]
        text = json.dumps(root, separators=(",", ":"), allow_nan=False, default=_from_numpy)
        body = _chunk(JSON_CHUNK, _padded(text.encode(), b" "))
        if self._binary:
            body += _chunk(BINARY_CHUNK, bytes(self._binary))
        return HEADER.pack(MAGIC, 2, HEADER.size + len(body)) + body


def _from_numpy(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"glTF cannot hold a {type(value).__name__}")


def _chunk(kind: bytes, data: bytes) -> bytes:
    return CHUNK_HEADER.pack(len(data), kind) + data


def _padded(data: bytes, filler: bytes) -> bytes:
    """Pad the data to a multiple of four bytes, as glTF requires."""
    return data + filler * (-len(data) % 4)
