"""What is computed once about a level's scenery, so that each frame has less to do."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from game.formats.cache import cached
from game.formats.gltf.model import Floats, Indices
from game.render.batching import NORMAL, Flags, TriangleSoup, lengths_of, scaled_normals
from game.render.clusters import make_clusters
from game.render.driver import driver_name, warn_of_fallback
from game.render.occluders import find_occluders
from game.render.shadows import ReadBackError, ShadowMap
from game.render.sunlight import EXPOSURE_COUNT, IN_SHADE, IN_SUN, PARTLY_LIT, exposures
from game.vec3 import Vec3


class Analysis(NamedTuple):
    """A level's clusters, sunlight, drawing order and occluders, as arrays that can be saved in a file."""

    order: Indices  # the triangles' indices, cluster by cluster
    starts: Indices  # where in `order` each cluster begins
    cluster_table: Floats  # as clusters.py describes
    exposures: Indices  # IN_SHADE, IN_SUN or PARTLY_LIT for each cluster
    is_sunlit: Flags  # for each vertex, whether the scenery certainly casts no shadow on it
    style_order: Indices  # the styles' numbers, in drawing order
    occluders: Floats  # (n, 4, 3): the corners of each


def analyse(soup: TriangleSoup, to_sun: Vec3, shadows: ShadowMap | None) -> Analysis:
    """Return the analysis of `soup`, from the user's cache folder if the same level has been analysed before."""
    styles = [(style.defines, style.cutoff, style.casts_shadow) for style in soup.styles]
    masks = [style.texture.pixels for style in soup.styles if style.texture and "MASK" in style.defines]
    shadow_size = shadows.size if shadows else None
    inputs = (soup.vertices, soup.triangles, soup.style_numbers, soup.can_dissolve, *masks, styles, to_sun, shadow_size)
    try:
        arrays = cached(lambda: _compute(soup, to_sun, shadows), Path(__file__).parent, (*inputs, driver_name()))
    except ReadBackError:  # this result is not stored, so the next run tries again
        warn_of_fallback("to read back the shadow map", "shadows are drawn more slowly")
        return _compute(soup, to_sun, shadows, scans=False)
    return Analysis(*arrays)


def _compute(soup: TriangleSoup, to_sun: Vec3, shadows: ShadowMap | None, scans: bool = True) -> Analysis:
    corners = soup.corners()
    faces_sun = soup.vertices[:, NORMAL] @ np.array(to_sun, np.float32) > 0.0  # for each vertex
    exposure = _triangle_exposures(soup, corners, faces_sun, shadows, scans)
    is_on_sunlit_triangle = np.zeros_like(faces_sun)
    is_on_sunlit_triangle[soup.triangles[exposure == IN_SUN]] = True

    # Triangles may share a cluster only if they have the same style, exposure and ability to dissolve.
    kinds = (soup.style_numbers * EXPOSURE_COUNT + exposure) * 2 + soup.can_dissolve.astype(np.int64)
    order, starts, cluster_table = make_clusters(corners, kinds)

    is_opaque = np.array([style.is_opaque for style in soup.styles], np.bool_)[soup.style_numbers]
    can_occlude = is_opaque & ~soup.can_dissolve
    return Analysis(
        order=order.astype(np.uint32),
        starts=starts,
        cluster_table=cluster_table,
        exposures=exposure[order[starts]],
        is_sunlit=is_on_sunlit_triangle & faces_sun,
        style_order=_style_order(soup, corners),
        occluders=find_occluders(corners.compress(can_occlude, axis=2)),
    )


def _triangle_exposures(
    soup: TriangleSoup, corners: Floats, faces_sun: Flags, shadows: ShadowMap | None, scans: bool
) -> Indices:
    """IN_SHADE, IN_SUN or PARTLY_LIT for each triangle. `scans` is whether the shadow map may be read."""
    takes_light = np.array(["UNLIT" not in style.defines for style in soup.styles], np.bool_)[soup.style_numbers]
    undecided = (faces_sun[soup.triangles.T].any(axis=0) & takes_light).nonzero()[0]
    exposure = np.full(len(soup.triangles), IN_SHADE)
    if shadows is None:
        exposure[undecided] = IN_SUN
        return exposure

    exposure[undecided] = PARTLY_LIT  # always safe, since each pixel then reads the shadow map
    if not scans:
        return exposure
    normals = soup.vertices[:, NORMAL].T.take(soup.triangles[undecided].T, axis=1)
    points = corners.take(undecided, axis=2) + shadows.normal_offset * normals  # as in shaders/surface.vert
    del normals  # in a large level it takes many megabytes
    for depths in shadows.scan_level():
        texels = shadows.to_texels(points)
        is_on_map = ((texels[:2] > 0) & (texels[:2] < shadows.size)).all(axis=(0, 1)) | shadows.covers_level
        exposure[undecided[is_on_map]] = exposures(texels.compress(is_on_map, axis=2), depths)
        undecided = undecided[~is_on_map]
        points = points.compress(~is_on_map, axis=2)
    return exposure


def _style_order(soup: TriangleSoup, corners: Floats) -> Indices:
    """Styles with a small area come first, because rugs and pots hide parts of floors and walls. Water comes last."""
    doubled_areas = np.bincount(soup.style_numbers, lengths_of(scaled_normals(corners)))
    is_water = np.array(["WATER" in style.defines for style in soup.styles])
    return np.lexsort((doubled_areas, is_water))
