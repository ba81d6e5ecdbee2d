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
    missing = (normals[:, 0] == 0) & (normals[:, 1] == 0) & (normals[:, 2] == 0)
    if missing.any():
        for start in range(0, len(triangles), _BATCH):
            corners = triangles[start : start + _BATCH]
            a, b, c = positions[corners.T].astype(np.float64)
            face, corner = np.nonzero(missing[corners])
            units[corners[face, corner]] = _units(np.cross(b - a, c - a))[face]
    return units


def _units(vectors: Floats) -> Floats:
    x, y, z = units = vectors.T.astype(np.float64, order="C")
    lengths = np.sqrt(x * x + y * y + z * z)
    y[lengths == 0] = lengths[lengths == 0] = 1.0
    units /= lengths
    return units.T
