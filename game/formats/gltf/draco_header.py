"""The sizes that a Draco stream declares, read without unpacking it."""

from __future__ import annotations

import io
from typing import NamedTuple

_MESH, _SEQUENTIAL, _HAS_METADATA = 1, 0, 0x8000


class Sizes(NamedTuple):
    triangles: int
    vertices: int  # seams may add more, up to three a triangle


def declared_sizes(data: bytes) -> Sizes:
    """Raises ValueError unless it starts as a Draco mesh of version 2 does."""
    stream = _Stream(data)
    magic, (major, minor, kind, method) = stream.take(5), stream.take(4)
    if (magic, major, kind) != (b"DRACO", 2, _MESH):
        raise ValueError("not a Draco mesh")
    if stream.fixed(2) & _HAS_METADATA:
        for _ in range(stream.varint()):
            stream.varint()  # which attribute it is about
            stream.skip_metadata()
        stream.skip_metadata()
    if method == _SEQUENTIAL:
        return Sizes(stream.varint(), stream.varint()) if minor >= 2 else Sizes(stream.fixed(4), stream.fixed(4))
    stream.take(1)  # the kind of traversal
    if minor < 2:
        stream.varint()
    vertices = stream.varint()
    return Sizes(stream.varint(), vertices)


class _Stream(io.BytesIO):
    def take(self, size: int) -> bytes:
        if len(data := self.read(size)) < size:
            raise ValueError("it ends early")
        return data

    def fixed(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")

    def varint(self) -> int:
        """Seven bits a byte, lowest first. The eighth says that more follow."""
        value = 0
        for shift in range(0, 35, 7):
            byte = self.fixed(1)
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                return value
        raise ValueError("a number is too long")

    def skip_metadata(self) -> None:
        """Named values, and then named groups of the same form."""
        groups_left = 1
        while groups_left:
            for _ in range(self.varint()):
                self.take(self.fixed(1))
                self.seek(self.varint(), io.SEEK_CUR)
            groups_left += self.varint() - 1
            if groups_left:
                self.take(self.fixed(1))
