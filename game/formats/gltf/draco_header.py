"""Reads the sizes in the header of a Draco stream, without decompressing it."""

from __future__ import annotations

import io
from typing import NamedTuple

_MESH = 1  # the kind of geometry. The other kind is a point cloud.
_SEQUENTIAL = 0  # the compression method. The other method is Edgebreaker.
_HAS_METADATA = 0x8000  # a bit in the flags


class Sizes(NamedTuple):
    """The numbers of triangles and vertices that a Draco header declares."""

    triangles: int
    vertices: int  # Texture seams may add more, up to three for each triangle.


def declared_sizes(data: bytes) -> Sizes:
    """Return the sizes in the header. Raises ValueError unless the data starts like a Draco mesh of version 2."""
    stream = _Stream(data)
    magic = stream.take(5)
    major, minor, kind, method = stream.take(4)
    if magic != b"DRACO" or major != 2 or kind != _MESH:
        raise ValueError("not a Draco mesh")

    flags = stream.fixed(2)
    if flags & _HAS_METADATA:
        attribute_count = stream.varint()
        for _ in range(attribute_count):
            stream.varint()  # the attribute's id
            stream.skip_metadata()
        stream.skip_metadata()  # the metadata of the whole mesh

    if method == _SEQUENTIAL:
        if minor < 2:
            return Sizes(triangles=stream.fixed(4), vertices=stream.fixed(4))
        return Sizes(triangles=stream.varint(), vertices=stream.varint())

    stream.take(1)  # the kind of traversal
    if minor < 2:
        stream.varint()  # a count that later versions leave out
    vertices = stream.varint()
    triangles = stream.varint()
    return Sizes(triangles, vertices)


class _Stream(io.BytesIO):
    """Reads the number formats of a Draco header. Every method raises ValueError if the data ends too early."""

    def take(self, size: int) -> bytes:
        """Read exactly `size` bytes."""
        data = self.read(size)
        if len(data) < size:
            raise ValueError("it ends early")
        return data

    def fixed(self, size: int) -> int:
        """Read an unsigned little-endian integer of `size` bytes."""
        return int.from_bytes(self.take(size), "little")

    def varint(self) -> int:
        """Read a variable-length integer: seven bits in each byte, lowest first. The top bit means that more follow."""
        value = 0
        for shift in range(0, 35, 7):
            byte = self.fixed(1)
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                return value
        raise ValueError("a number is too long")

    def skip_metadata(self) -> None:
        """Skip a group of metadata, which holds named values and then named groups of the same form."""
        groups_left = 1
        while groups_left:
            value_count = self.varint()
            for _ in range(value_count):
                self._skip_name()
                value_bytes = self.varint()
                self.seek(value_bytes, io.SEEK_CUR)
            subgroup_count = self.varint()
            groups_left += subgroup_count - 1
            if groups_left:
                self._skip_name()

    def _skip_name(self) -> None:
        length = self.fixed(1)
        self.take(length)
