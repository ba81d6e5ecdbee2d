"""What is worked out once about a level's scenery, so that each frame has less to do."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from game.formats.cache import cached
from game.formats.gltf.model import Floats, Indices
from game.render.batching import NORMAL, Flags, Soup
from game.render.clusters import cluster
from game.render.occluders import find_walls
from game.render.shadows import ShadowMap
from game.render.sunlight import DAPPLED, SHADE, SUN, exposures
from game.render.surfaces import Surfaces
from game.vec3 import Vec3


class Analysis(NamedTuple):
    order: Indices  # of the triangles, cluster by cluster
    starts: Indices  # where in that order each cluster begins
    table: Floats  # as game.render.clusters describes
    exposures: Indices  # each cluster's SHADE, SUN or DAPPLED
    sunlit: Flags  # for each vertex, whether it is sure to be
    ranks: Indices  # the styles' numbers, in the order of drawing
    walls: Floats


def analysed(soup: Soup, to_sun: Vec3, shadows: ShadowMap | None, surfaces: Surfaces) -> Analysis:
    """It is remembered from one start to the next."""
    styles = [(style.defines, style.cutoff, style.casts_shadow) for style in soup.styles]
    stencils = [style.texture.pixels for style in soup.styles if style.texture and "MASK" in style.defines]
    arrays = soup.vertices, soup.triangles, soup.style_numbers, soup.can_dissolve, *stencils
    inputs = *arrays, styles, to_sun, shadows and shadows.size
    return Analysis(*cached(lambda: _analyse(soup, to_sun, shadows, surfaces), Path(__file__).parent, inputs))


def _analyse(soup: Soup, to_sun: Vec3, shadows: ShadowMap | None, surfaces: Surfaces) -> Analysis:
    corners, numbers = soup.corners(), soup.style_numbers
    faces_the_sun = soup.vertices[:, NORMAL] @ np.array(to_sun, np.float32) > 0.0
    exposure = _exposure(soup, corners, faces_the_sun, shadows, surfaces)
    sunlit = np.zeros_like(faces_the_sun)
    sunlit[soup.triangles[exposure == SUN]] = True
    order, starts, table = cluster(corners, (numbers * 3 + exposure) * 2 + soup.can_dissolve)
    hides = np.array([style.is_opaque for style in soup.styles], np.bool_)[numbers] & ~soup.can_dissolve
    ranks, walls = _drawing_order(soup, corners), find_walls(corners.compress(hides, axis=2))
    return Analysis(
        order.astype(np.uint32), starts, table, exposure[order[starts]], sunlit & faces_the_sun, ranks, walls
    )


def _exposure(
    soup: Soup, corners: Floats, faces_the_sun: Flags, shadows: ShadowMap | None, surfaces: Surfaces
) -> Indices:
    """SHADE, SUN or DAPPLED for each triangle."""
    normals = soup.vertices[:, NORMAL]
    is_lit = np.array(["UNLIT" not in style.defines for style in soup.styles], np.bool_)[soup.style_numbers]
    picks = (faces_the_sun[soup.triangles.T].any(axis=0) & is_lit).nonzero()[0]
    exposure = np.full(len(soup.triangles), SHADE)
    exposure[picks] = DAPPLED if shadows else SUN
    if shadows:
        lifted = corners.take(picks, axis=2) + shadows.offset * normals.T.take(soup.triangles[picks].T, axis=1)
        for depths in shadows.survey(surfaces):
            texels = shadows.in_texels(lifted)
            is_on_the_map = ((texels[:2] > 0) & (texels[:2] < shadows.size)).all(axis=(0, 1)) | shadows.covers_all
            exposure[picks[is_on_the_map]] = exposures(texels.compress(is_on_the_map, axis=2), depths)
            picks, lifted = picks[~is_on_the_map], lifted.compress(~is_on_the_map, axis=2)
    return exposure


def _drawing_order(soup: Soup, corners: Floats) -> Indices:
    """Styles with little area come first, as rugs, friezes and pots stand before floors and walls and hide them."""
    sides = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0], axis=0)
    areas = np.bincount(soup.style_numbers, np.sqrt((sides * sides).sum(axis=0)))
    return np.lexsort((areas, np.array(["WATER" in style.defines for style in soup.styles])))
