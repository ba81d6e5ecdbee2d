"""An open glTF file, from which the other modules read objects and bytes."""

from __future__ import annotations

from contextlib import suppress

from game.formats.gltf import limits, meshopt_views
from game.formats.gltf.container import open_container
from game.formats.gltf.fields import Fields
from game.formats.gltf.finder import FileFinder
from game.formats.gltf.problem import GltfError
from game.formats.gltf.resources import protect_uri, read_picture, read_uri


class Document:
    """Holds a glTF file's JSON and buffers, and counts the memory that reading it needs."""

    def __init__(self, data: bytes, finder: FileFinder) -> None:
        self.root, self._binary_chunk = open_container(data)
        self.warnings: list[str] = []
        self._finder = finder
        self._lists: dict[str, list[Fields]] = {}  # the top-level lists that have been read, by name
        self._buffers: dict[Fields, memoryview] = {}
        self._unpacked: dict[Fields, memoryview] = {}  # decompressed buffer views
        self._reserved_bytes = 0

    def all(self, kind: str) -> list[Fields]:
        """Return a top-level list, such as "nodes". A missing list is empty."""
        if kind not in self._lists:
            self._lists[kind] = self.root.children(kind)
        return self._lists[kind]

    def follow(self, owner: Fields, key: str, kind: str) -> Fields:
        """Return the member of the top-level list `kind` whose index is `owner[key]`."""
        members = self.all(kind)
        return members[owner.index(key, len(members))]

    def reserve(self, size_bytes: int) -> None:
        """Count memory against the limit. Call this before making an array.

        A small file can describe a huge array, or use the same array many times.
        """
        self._reserved_bytes += size_bytes
        limits.check_limit(self._reserved_bytes, limits.UNPACKED_BYTES, "bytes once unpacked")

    def resource(self, owner: Fields) -> memoryview:
        """Return the bytes that the `uri` of a buffer refers to."""
        data = read_uri(owner.text("uri"), self._finder.folder, self._finder.files)
        self.reserve(len(data))
        return memoryview(data)

    def picture(self, image: Fields) -> memoryview:
        """Return the bytes that the `uri` of an image refers to."""
        data = read_picture(image.text("uri"), self._finder)
        self.reserve(len(data))
        return memoryview(data)

    def protect_images(self) -> None:
        """Keep outputs from replacing any of the model's images, even those that are not read, such as normal maps."""
        with suppress(GltfError):  # a fault in an image that is not used must not refuse the model
            for image in self.all("images"):
                protect_uri(image.text("uri", ""), self._finder.folder)

    def view_bytes(self, view: Fields) -> memoryview:
        """Return the bytes of a buffer view, decompressed if they use meshopt."""
        if view in self._unpacked:
            return self._unpacked[view]
        compression = meshopt_views.compression_of(view)
        if compression is None:
            return self._stored_bytes(view)
        self.reserve(meshopt_views.unpacked_size(compression))
        self._unpacked[view] = meshopt_views.unpack(compression, self._stored_bytes(compression))
        return self._unpacked[view]

    def _stored_bytes(self, view: Fields) -> memoryview:
        buffer = self._buffer(self.follow(view, "buffer", "buffers"))
        start = view.whole("byteOffset", 0)
        end = start + view.whole("byteLength")
        if end > len(buffer):
            raise GltfError(f"{view.place} runs past the end of its buffer")
        return buffer[start:end]

    def _buffer(self, buffer: Fields) -> memoryview:
        if buffer not in self._buffers:
            if "uri" in buffer:
                data = self.resource(buffer)
            elif self._binary_chunk is not None and buffer is self.all("buffers")[0]:
                data = self._binary_chunk
            else:
                raise GltfError(f"the data of {buffer.place} is missing")
            length = buffer.whole("byteLength")
            if length > len(data):
                raise GltfError(f"{buffer.place} is truncated: it has {len(data):,} of its {length:,} bytes")
            self._buffers[buffer] = data[:length]
        return self._buffers[buffer]
