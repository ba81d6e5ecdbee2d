"""Foam, wherever the temple's stone meets the lake."""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats
from tools.temple.architecture import LAKE_LEVEL
from tools.temple.finishes import FOAM, LAKE
from tools.temple.shapes import grid_triangles
from tools.temple.site import Site, unit

WIDTH = 1.0  # metres
LIFT = 0.02  # above the lake
SHORTEST = 0.25  # metres. A shorter piece of the waterline gets no foam
DECIMALS = 3  # to which points are rounded before they are compared


def build(site: Site) -> None:
    """Call this last, in the world's frame. The foam's alpha falls from 1 at the stone to 0 in open water."""
    segments = [segment for segment in _joined(_waterline(site)) if not _is_buried(site, segment)]
    outward = [_outward(segment) for segment in segments]
    outward_at_start = {_key(segment[0]): way for segment, way in zip(segments, outward, strict=True)}
    outward_at_end = {_key(segment[1]): way for segment, way in zip(segments, outward, strict=True)}
    for (start, end), way in zip(segments, outward, strict=True):
        before = outward_at_end.get(_key(start), way)
        after = outward_at_start.get(_key(end), way)
        corners = np.array([start + _mitre(before, way), end + _mitre(way, after), start, end])
        site.add(FOAM, np.add(corners, (0, LIFT, 0)), grid_triangles(2, 2), (0, 1, 0), alphas=(0, 0, 1, 1))


def _waterline(site: Site) -> list[Floats]:
    """Where each solid triangle crosses the lake, as a start and an end from left to right as seen from the water."""
    segments = []
    for part in site.parts:
        if not part.finish.solid or part.finish == LAKE:
            continue
        corners = part.points[part.triangles]
        is_dry = corners[..., 1] > LAKE_LEVEL
        for triangle in corners[is_dry.any(axis=1) & ~is_dry.all(axis=1)]:
            crossings = {}  # by whether the edge is going up
            for a, b in zip(triangle, np.roll(triangle, -1, axis=0), strict=True):
                if (a[1] > LAKE_LEVEL) != (b[1] > LAKE_LEVEL):
                    crossings[bool(b[1] > a[1])] = a + (b - a) * (LAKE_LEVEL - a[1]) / (b[1] - a[1])
            segments.append(np.array([crossings[False], crossings[True]]))
    return segments


def _joined(segments: list[Floats]) -> list[Floats]:
    """Join the segments that continue one another in a straight line."""
    ends = {}  # by start and direction
    for start, end in segments:
        if np.linalg.norm(end - start) > 10**-DECIMALS:
            ends[_key(start), _key(unit(end - start))] = end
    continuations = {(_key(end), direction) for (_, direction), end in ends.items()}
    joined = []
    for (start, direction), end in ends.items():
        if (start, direction) in continuations:
            continue
        while (_key(end), direction) in ends:
            end = ends[_key(end), direction]
        if np.linalg.norm(end - start) > SHORTEST:
            joined.append(np.array([start, end]))
    return joined


def _is_buried(site: Site, segment: Floats) -> bool:
    """Whether the water in front of the whole segment is filled with stone."""
    start, end = segment
    probes = np.linspace(start, end, 7)[1:-1] + 0.1 * _outward(segment)
    lows, highs = np.transpose(site.masses, (1, 0, 2))
    is_inside = ((probes[:, None] >= lows) & (probes[:, None] <= highs)).all(axis=2)
    return bool(is_inside.any(axis=1).all())


def _outward(segment: Floats) -> Floats:
    start, end = segment
    return unit(np.cross(end - start, (0, 1, 0)))


def _mitre(first: Floats, second: Floats) -> Floats:
    """The offset at a corner that keeps both strips WIDTH wide. It is limited at a very sharp corner."""
    offset: Floats = WIDTH * (first + second) / max(1 + float(first @ second), 0.5)
    return offset


def _key(vector: Floats) -> tuple[float, ...]:
    return tuple(np.round(vector + 1e-6, DECIMALS).tolist())  # off the halves that round either way
