"""Reads primitives that are compressed with Draco.

Their sizes are first checked from their headers. They are then decompressed in a child process, because a damaged
stream can crash the decoder.
"""

from __future__ import annotations

import io
import os
import pickle
import subprocess
import sys
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf import draco_worker, limits
from game.formats.gltf.accessors import BYTES_PER_VALUE, WIDTHS, Accessors
from game.formats.gltf.document import Document
from game.formats.gltf.draco_header import Sizes, declared_sizes
from game.formats.gltf.extensions import DRACO
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Indices
from game.formats.gltf.problem import GltfError, no_decoder

# The decoder's limits on time and memory: a fixed amount, and more for each triangle. Valid files need far less.
SECONDS = 15.0
SECONDS_PER_TRIANGLE = 2e-5
MEMORY_BYTES = 512 * limits.MEBIBYTE
BYTES_PER_TRIANGLE = 1000


@dataclass
class _Stream:
    """One compressed mesh. `attributes` and `triangles` are filled in when it is decompressed."""

    place: str  # for error messages
    data: bytes
    sizes: Sizes
    widths: dict[int, int] = field(default_factory=dict)  # of the attributes that are wanted, by their ids
    attributes: dict[int, NDArray[Any]] = field(default_factory=dict)
    triangles: Indices | None = None


class Draco:
    """Reads the Draco primitives of one document.

    Call `count_triangles` for every primitive before calling `read`, so that one child process decompresses them all.
    """

    def __init__(self, document: Document, accessors: Accessors) -> None:
        self._document = document
        self._accessors = accessors
        self._streams: dict[Fields, _Stream] = {}  # by buffer view

    def count_triangles(self, primitive: Fields) -> int:
        """Return the count in the stream's header. The accessors that exporters write often disagree with it."""
        stream = self._stream(primitive)
        for accessor, unique_id in self._packed_accessors(primitive):
            if unique_id not in stream.widths:
                stream.widths[unique_id] = WIDTHS[accessor.choice("type", WIDTHS)]
                self._document.reserve(stream.sizes.vertices * stream.widths[unique_id] * BYTES_PER_VALUE)
        return stream.sizes.triangles

    def read(self, primitive: Fields) -> Indices:
        """Return the primitive's triangles, with shape (n, 3), and give its vertex attributes to their accessors."""
        stream = self._stream(primitive)
        if stream.triangles is None:
            self._unpack([each for each in self._streams.values() if each.triangles is None])
        assert stream.triangles is not None
        for accessor, unique_id in self._packed_accessors(primitive):
            self._accessors.supply(accessor, stream.attributes[unique_id])
        vertices = self._accessors.count(primitive.child("attributes"), "POSITION")
        if len(stream.triangles) == 0 or stream.triangles.max() >= vertices:
            raise _damaged(stream.place)
        return stream.triangles

    def _packed_accessors(self, primitive: Fields) -> list[tuple[Fields, int]]:
        """Return the accessor of each compressed attribute, with the attribute's id in the stream."""
        attributes = primitive.child("attributes")
        ids = primitive.extension(DRACO).child("attributes")
        ids.whole("POSITION")  # This raises GltfError if the positions are missing.
        return [(self._accessors.find(attributes, name), ids.whole(name)) for name in ids.names() if name in attributes]

    def _stream(self, primitive: Fields) -> _Stream:
        view = self._document.follow(primitive.extension(DRACO), "bufferView", "bufferViews")
        if view not in self._streams:
            stored = self._document.view_bytes(view)
            self._document.reserve(len(stored))
            data = bytes(stored)
            try:
                sizes = declared_sizes(data)
            except ValueError:
                raise _damaged(primitive.place) from None
            limits.check_limit(sizes.triangles, limits.TRIANGLES, "triangles")
            limits.check_limit(sizes.vertices, limits.ACCESSOR_ELEMENTS, f"vertices in {primitive.place}")
            self._document.reserve(sizes.triangles * 3 * BYTES_PER_VALUE)
            self._streams[view] = _Stream(primitive.place, data, sizes)
        return self._streams[view]

    def _unpack(self, streams: list[_Stream]) -> None:
        results = io.BytesIO(_run_worker(streams))
        for stream in streams:
            try:
                stream.triangles = np.load(results)
                stream.attributes = {unique_id: np.load(results) for unique_id in stream.widths}
            except (EOFError, ValueError):  # The worker stopped before it finished this stream.
                raise _damaged(stream.place) from None
            for values in stream.attributes.values():
                extra_vertices = max(0, len(values) - stream.sizes.vertices)
                self._document.reserve(extra_vertices * values.shape[1] * BYTES_PER_VALUE)


def _run_worker(streams: list[_Stream]) -> bytes:
    """Run the decoder, and return whatever it wrote before it finished, crashed or ran out of time."""
    triangles = sum(stream.sizes.triangles for stream in streams)
    input_bytes = sum(len(stream.data) for stream in streams)
    memory_bytes = MEMORY_BYTES + BYTES_PER_TRIANGLE * triangles + 2 * input_bytes
    jobs = [(stream.data, stream.widths) for stream in streams]
    try:
        process = subprocess.run(
            [sys.executable, "-P", draco_worker.__file__],
            input=pickle.dumps((memory_bytes, jobs)),
            capture_output=True,
            timeout=SECONDS + SECONDS_PER_TRIANGLE * triangles,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # each of numpy's threads would take memory
        )
    except subprocess.TimeoutExpired as timeout:
        return timeout.stdout or b""
    except OSError as error:
        raise GltfError(f"the Draco decoder cannot be started: {error.strerror}", "Export it uncompressed") from None
    if process.returncode == draco_worker.NO_DECODER:
        raise no_decoder("Draco", "DracoPy")
    return process.stdout


def _damaged(place: str) -> GltfError:
    return GltfError(f"the Draco data of {place} is damaged")
