"""What never moves. Only the clusters that may be seen are sent, near ones first."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats, Indices, Primitive
from game.render.batching import NORMAL, SUNLIT, Dissolvable, Soup, merge
from game.render.buffers import Buffers
from game.render.clearing import Clearing
from game.render.clusters import BOX, cluster, in_sight
from game.render.mesh import Layers, Run
from game.render.occluders import find_walls
from game.render.shadows import Caster, ShadowMap, make_shadow_map
from game.render.sight import Sight, Walls
from game.render.sunlight import DAPPLED, SHADE, SUN, exposures
from game.render.surfaces import Surfaces
from game.render.textures import Textures
from game.vec3 import Vec3

VARIANTS = (), ("LOOK_UP",), ("LOOK_UP", "DISSOLVE")
PLAIN, LOOKING_UP, DISSOLVING = range(3)


class Seen(NamedTuple):
    clusters: Indices
    distances: Floats  # squared
    variants: Indices


class Scenery:
    def __init__(
        self,
        primitives: Sequence[Primitive],
        dissolvable: Dissolvable,
        textures: Textures,
        surfaces: Surfaces,
        shadow_size: int,
        to_sun: Vec3,
    ) -> None:
        soup = merge(primitives, dissolvable)
        corners, numbers = soup.corners(), soup.style_numbers
        self._textures, self._styles, names = textures, soup.styles, textures.hold(soup.styles)
        self.buffers = Buffers(soup.vertices, soup.triangles)
        self._shadow_runs = [
            Run(style.defines if "MASK" in style.defines else (), names[style], style.cutoff, start, end - start)
            for start, end in pairwise([*np.diff(numbers, prepend=-1).nonzero()[0].tolist(), len(numbers)])
            if (style := soup.styles[numbers[start]]).casts_shadow
        ]
        self._all, self._sent, self._surfaces = soup.triangles.tobytes(), b"", surfaces
        casts = np.array([style.casts_shadow for style in soup.styles], np.bool_)[numbers]
        self.shadows = make_shadow_map(shadow_size, corners.compress(casts, axis=2), to_sun, self._draw_shadow)

        exposure = _exposure(soup, corners, to_sun, self.shadows, surfaces)
        self.buffers.refill(soup.vertices)
        order, starts, self._table = cluster(corners, (numbers * 3 + exposure) * 2 + soup.can_dissolve)
        indices, ends = soup.triangles[order].tobytes(), [*(12 * starts).tolist(), 12 * len(order)]
        self._pieces = [indices[start:end] for start, end in pairwise(ends)]
        self._counts, firsts = np.diff(starts, append=len(order)), order[starts]
        self._exposures, self._can_dissolve = exposure[firsts], soup.can_dissolve[firsts]
        self._variants = np.where(self._exposures == DAPPLED, LOOKING_UP, PLAIN)
        self._under_the_sun = self.shadows.footprints(self._table[BOX]) if self.shadows else None

        ranks = _drawing_order(soup, corners)
        self._groups = len(VARIANTS) * ranks.argsort()[numbers[firsts]]
        self._runs = [
            Run(style.defines + variant, names[style], style.cutoff, 0, 0)
            for style in (soup.styles[number] for number in ranks)
            for variant in VARIANTS
        ]
        hides = np.array([style.is_opaque for style in soup.styles], np.bool_)[numbers] & ~soup.can_dissolve
        self.walls = Walls(find_walls(corners.compress(hides, axis=2)))

    def look(self, sight: Sight, clearing: Clearing | None) -> Seen:
        picks, distances = in_sight(self._table, sight)
        variants = self._variants[picks]
        if clearing:
            near = (self._can_dissolve[picks] & (distances < clearing.range_from(sight.eye) ** 2)).nonzero()[0]
            if len(near):
                variants[near[clearing.reaches(sight.eye, self._table[BOX].take(picks[near], axis=1))]] = DISSOLVING
        return Seen(picks, distances, variants)

    def receive(self, seen: Seen, casters: Sequence[Caster]) -> list[bool]:
        """Which of them may shade something that is seen. What they may shade is marked for looking up."""
        sunny = (self._exposures[seen.clusters] != SHADE).nonzero()[0]
        if self._under_the_sun is None or not casters or not len(sunny):
            return [False] * len(casters)
        reaches = np.array(casters, np.float32).T[:, :, None]
        overlaps = (self._under_the_sun.take(seen.clusters[sunny], axis=1)[:, None] <= reaches).all(axis=0)
        seen.variants[sunny] = np.maximum(seen.variants[sunny], overlaps.any(axis=0))
        is_needed: list[bool] = overlaps.any(axis=1).tolist()
        return is_needed

    def send(self, seen: Seen) -> Layers:
        groups = self._groups[seen.clusters] + seen.variants
        pieces = self._pieces
        order = seen.clusters[np.lexsort((seen.distances, groups))]
        self._sent = b"".join([pieces[each] for each in order.tolist()])
        self.buffers.refill_triangles(self._sent)
        layers, first = Layers([], [], []), 0
        for run, count in zip(self._runs, np.bincount(groups, self._counts[seen.clusters]).tolist(), strict=False):
            if count:
                layers.add(Run(run.defines, run.texture, run.cutoff, first, int(count)))
                first += int(count)
        return layers

    def samples(self) -> Layers:
        """A triangle in every way that the scenery may come to be drawn."""
        is_lit = self._exposures != SHADE
        groups = [self._groups + self._variants, self._groups[is_lit] + LOOKING_UP]
        groups.append(self._groups[self._can_dissolve] + DISSOLVING)
        self.buffers.refill_triangles(self._all[:12])
        layers = Layers([], [], [])
        for group in np.bincount(np.concatenate(groups)).nonzero()[0]:
            layers.add(self._runs[group]._replace(triangles=1))
        return layers

    def delete(self) -> None:
        self.buffers.delete()
        self._textures.release(self._styles)
        if self.shadows:
            self.shadows.delete()

    def _draw_shadow(self) -> None:
        self.buffers.refill_triangles(self._all)
        self._surfaces.draw_in_world(self.buffers, self._shadow_runs)
        self.buffers.refill_triangles(self._sent)


def _exposure(soup: Soup, corners: Floats, to_sun: Vec3, shadows: ShadowMap | None, surfaces: Surfaces) -> Indices:
    """SHADE, SUN or DAPPLED for each triangle. The vertices of those in the sun are marked as SUNLIT."""
    normals = soup.vertices[:, NORMAL]
    faces_the_sun = normals @ np.array(to_sun, np.float32) > 0.0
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
    sunlit = soup.triangles[exposure == SUN].ravel()
    soup.vertices[sunlit, SUNLIT] = faces_the_sun[sunlit]
    return exposure


def _drawing_order(soup: Soup, corners: Floats) -> Indices:
    """Styles with little area come first, as rugs, friezes and pots stand before floors and walls and hide them."""
    sides = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0], axis=0)
    areas = np.bincount(soup.style_numbers, np.sqrt((sides * sides).sum(axis=0)))
    return np.lexsort((areas, np.array(["WATER" in style.defines for style in soup.styles])))
