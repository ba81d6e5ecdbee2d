"""Unit normals, also for vertices and triangles that have none of their own."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices


def unit_normals(normals: Floats, positions: Floats, triangles: Indices) -> Floats:
    """`normals` at length 1. A zero one is replaced by that of a triangle it belongs to, or failing that by +Y."""
    mended = normals.astype(np.float64)
    lengths = np.linalg.norm(mended, axis=1)
    if not lengths.all():
        a, b, c = positions[triangles.T].astype(np.float64)
        of_faces = np.zeros_like(mended)
        of_faces[triangles] = np.cross(b - a, c - a)[:, None]
        mended[lengths == 0] = of_faces[lengths == 0]
        mended[np.linalg.norm(mended, axis=1) == 0] = (0.0, 1.0, 0.0)
        lengths = np.linalg.norm(mended, axis=1)
    unit: Floats = (mended / lengths[:, None]).astype(np.float32)
    return unit
