"""Normalises vertex normals, and computes those that are missing."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices

_BATCH = 100_000  # rows at a time. Millions of rows at once, in double precision, would need gigabytes.


def unit_normals(normals: Floats, positions: Floats, triangles: Indices) -> Floats:
    """Return `normals`, with shape (n, 3), scaled to length 1 as float32.

    A zero normal is replaced by the normal of a triangle that uses the vertex, or by +Y if there is no such normal.
    """
    units = np.empty(normals.shape, np.float32)
    for start in range(0, len(normals), _BATCH):
        units[start : start + _BATCH] = _normalise(normals[start : start + _BATCH])
    missing = (normals[:, 0] == 0) & (normals[:, 1] == 0) & (normals[:, 2] == 0)
    if missing.any():
        for start in range(0, len(triangles), _BATCH):
            corners = triangles[start : start + _BATCH]
            a, b, c = positions[corners.T].astype(np.float64)
            face, corner = np.nonzero(missing[corners])
            face_normals = _normalise(np.cross(b - a, c - a))
            units[corners[face, corner]] = face_normals[face]
    return units


def _normalise(vectors: Floats) -> Floats:
    """Return the rows scaled to length 1. A zero row becomes +Y."""
    components = vectors.T.astype(np.float64, order="C")  # Contiguous x, y and z arrays are faster than columns.
    x, y, z = components
    lengths = np.sqrt(x * x + y * y + z * z)
    is_zero = lengths == 0
    y[is_zero] = 1.0
    lengths[is_zero] = 1.0
    components /= lengths
    return components.T
