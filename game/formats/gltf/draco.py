"""Primitives that Draco has compressed. They are sized from their headers, and then unpacked in another process."""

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
from game.formats.gltf.accessors import WIDTHS, Accessors
from game.formats.gltf.document import Document
from game.formats.gltf.draco_header import Sizes, declared_sizes
from game.formats.gltf.extensions import DRACO
from game.formats.gltf.fields import Fields
from game.formats.gltf.model import Indices
from game.formats.gltf.problem import GltfError, no_decoder

# What the decoder is allowed: a fixed amount, and more for each triangle. Sound files need a small part of it.
SECONDS, SECONDS_A_TRIANGLE = 15.0, 2e-5
MEMORY_BYTES, BYTES_A_TRIANGLE = 512 * limits.MEBIBYTE, 1000


@dataclass
class _Stream:
    place: str
    data: bytes
    sizes: Sizes
    widths: dict[int, int] = field(default_factory=dict)  # of the attributes that are wanted, by their ids
    attributes: dict[int, NDArray[Any]] = field(default_factory=dict)
    triangles: Indices | None = None


class Draco:
    """Count every primitive before reading any, and one process unpacks them all."""

    def __init__(self, document: Document, accessors: Accessors) -> None:
        self._document, self._accessors = document, accessors
        self._streams: dict[Fields, _Stream] = {}

    def count_triangles(self, primitive: Fields) -> int:
        """By the stream's own word, since exporters' accessors often differ from it."""
        stream = self._stream(primitive)
        for accessor, unique_id in self._packed_accessors(primitive):
            if unique_id not in stream.widths:
                stream.widths[unique_id] = WIDTHS[accessor.choice("type", WIDTHS)]
                self._document.reserve(stream.sizes.vertices * stream.widths[unique_id] * 4)
        return stream.sizes.triangles

    def read(self, primitive: Fields) -> Indices:
        """Its triangles. Its attributes go to their accessors."""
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
        attributes, ids = primitive.child("attributes"), primitive.extension(DRACO).child("attributes")
        ids.whole("POSITION")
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
            self._document.reserve(sizes.triangles * 12)
            self._streams[view] = _Stream(primitive.place, data, sizes)
        return self._streams[view]

    def _unpack(self, streams: list[_Stream]) -> None:
        answers = io.BytesIO(_run_worker(streams))
        for stream in streams:
            try:
                stream.triangles = np.load(answers)
                stream.attributes = {unique_id: np.load(answers) for unique_id in stream.widths}
            except (EOFError, ValueError):  # the worker got no further
                raise _damaged(stream.place) from None
            for values in stream.attributes.values():
                self._document.reserve(max(0, len(values) - stream.sizes.vertices) * values.shape[1] * 4)


def _run_worker(streams: list[_Stream]) -> bytes:
    """As much as it wrote before it finished, crashed or ran out of time."""
    triangles = sum(stream.sizes.triangles for stream in streams)
    memory_bytes = MEMORY_BYTES + BYTES_A_TRIANGLE * triangles + 2 * sum(len(stream.data) for stream in streams)
    try:
        done = subprocess.run(
            [sys.executable, "-P", draco_worker.__file__],
            input=pickle.dumps((memory_bytes, [(stream.data, stream.widths) for stream in streams])),
            capture_output=True,
            timeout=SECONDS + SECONDS_A_TRIANGLE * triangles,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # each of numpy's threads would take memory
        )
    except subprocess.TimeoutExpired as late:
        return late.stdout or b""
    except OSError as error:
        raise GltfError(f"the Draco decoder cannot be started: {error.strerror}", "Export it uncompressed") from None
    if done.returncode == draco_worker.NO_DECODER:
        raise no_decoder("Draco", "DracoPy")
    return done.stdout


def _damaged(place: str) -> GltfError:
    return GltfError(f"the Draco data of {place} is damaged")
