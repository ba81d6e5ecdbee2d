"""Unit normals, also for vertices and triangles that have none of their own."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices

_BATCH = 100_000  # rows at a time: double precision for millions at once would take gigabytes


def unit_normals(normals: Floats, positions: Floats, triangles: Indices) -> Floats:
    """`normals` at length 1. A zero one is replaced by that of a triangle it belongs to, or failing that by +Y."""
    units = np.empty(normals.shape, np.float32)
    for start in range(0, len(normals), _BATCH):
        units[start : start + _BATCH] = _units(normals[start : start + _BATCH])
    missing = np.count_nonzero(normals, axis=1) == 0
    if missing.any():
        for start in range(0, len(triangles), _BATCH):
            corners = triangles[start : start + _BATCH]
            a, b, c = positions[corners.T].astype(np.float64)
            face, corner = np.nonzero(missing[corners])
            units[corners[face, corner]] = _units(np.cross(b - a, c - a))[face]
    return units


def _units(vectors: Floats) -> Floats:
    exact = vectors.astype(np.float64)
    lengths = np.linalg.norm(exact, axis=1, keepdims=True)
    units: Floats = np.divide(exact, lengths, out=np.full_like(exact, (0.0, 1.0, 0.0)), where=lengths > 0)
    return units
