"""The lake, which is a pit, and the hills round it, which are only a backdrop."""

from __future__ import annotations

import math

import numpy as np

from game.formats.gltf.model import Floats
from tools.temple.architecture import LAKE_LEVEL
from tools.temple.finishes import BACKDROP, LAKE, linear
from tools.temple.shapes import grid_triangles, quad, sheet
from tools.temple.site import Site

NEAR = 60.0  # the half width of the part that can be fallen into
FAR = 420.0
SHORE, MEADOW, CRAG = (np.array(linear(code)) for code in ("d8c088", "5c9448", "b89878"))


def build(site: Site) -> None:
    sheet(site, LAKE, (-NEAR, NEAR), LAKE_LEVEL, (-NEAR, NEAR), 10.0)
    for yaw in (0, 90, 180, 270):
        with site.at(0, LAKE_LEVEL, 0, yaw):
            quad(site, LAKE.loose, [(-FAR, 0, FAR), (FAR, 0, FAR), (NEAR, 0, NEAR), (-NEAR, 0, NEAR)], FAR)
    site.mark("pit", (0, LAKE_LEVEL - 4.9, 0), (2 * NEAR, 5, 2 * NEAR))
    _hills(site, 190, 70, 24, seed=1)
    _hills(site, 300, 110, 75, seed=2)
    for x, z, radius, height in (
        (-75, -70, 16, 7),
        (20, -105, 22, 11),
        (105, -35, 14, 6),
        (95, 70, 20, 12),
        (-100, 45, 18, 9),
        (-20, 115, 15, 6),
    ):
        with site.at(x, 0, z):
            _islet(site, radius, height)


def _hills(site: Site, radius: float, depth: float, height: float, seed: int) -> None:
    """A ring whose skyline is a sum of a few waves."""
    dice = np.random.default_rng(seed)
    angles = np.linspace(0, math.tau, 73)
    waves = sum(np.sin(count * angles + dice.uniform(0, math.tau)) / count**0.6 for count in (3, 5, 8, 13, 21))
    skyline = height * (0.62 + 0.45 * np.asarray(waves)).clip(0.12)
    rough = dice.uniform(-1, 1, (2, 4, 73))
    rough[..., -1] = rough[..., 0]
    radii = radius + depth * (np.array([[1.0], [0.6], [0.25], [0.0]]) + 0.1 * rough[0])
    heights = skyline * np.array([[1.0], [0.66], [0.2], [0.0]]) * (1 + 0.15 * rough[1])
    _facets(site, np.dstack([radii * np.sin(angles), heights, radii * np.cos(angles)]), 60.0)


def _islet(site: Site, radius: float, height: float) -> None:
    angles = np.linspace(0, math.tau, 12)
    rough = site.dice().uniform(0.8, 1.2, (2, 4, 12))
    rough[..., -1] = rough[..., 0]
    rough[1, -1] = 1.0
    radii = radius * np.array([[1.0], [0.8], [0.42], [0.0]]) * rough[0]
    heights = height * np.array([[0.0], [0.2], [0.75], [1.0]]) * rough[1]
    _facets(site, np.dstack([radii * np.sin(angles), heights, radii * np.cos(angles)]), 40.0)


def _facets(site: Site, grid: Floats, tree_line: float) -> None:
    """Flat-shaded ground from a grid of points, whose heights are above the lake."""
    corners = grid.reshape(-1, 3)[grid_triangles(*grid.shape[:2])]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).repeat(3, axis=0)
    points = corners.reshape(-1, 3)
    height = points[:, 1:2]
    colours = SHORE + (MEADOW - SHORE) * (height / 1.5).clip(0, 1) + (CRAG - MEADOW) * (height / tree_line).clip(0, 1)
    triangles = np.arange(len(points)).reshape(-1, 3)
    site.add(BACKDROP, np.add(points, (0, LAKE_LEVEL - 0.1, 0)), triangles, normals, None, colours)
