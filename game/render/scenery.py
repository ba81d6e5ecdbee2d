"""What never moves. Only the clusters that may be seen are sent, near ones first."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats, Indices, Primitive
from game.memory import release_freed_pages
from game.render.analysis import analysed
from game.render.batching import SUNLIT, Dissolvable, merge, style_of
from game.render.buffers import Buffers
from game.render.clearing import Clearing
from game.render.clusters import BOX, in_sight
from game.render.framebuffer import DepthMap
from game.render.mesh import Layers, Run
from game.render.shadows import Caster, ShadowMap
from game.render.sight import Sight, Walls
from game.render.sunlight import DAPPLED, SHADE
from game.render.surfaces import Surfaces
from game.render.textures import Textures
from game.vec3 import Vec3

VARIANTS = (), ("LOOK_UP",), ("LOOK_UP", "DISSOLVE")
PLAIN, LOOKING_UP, DISSOLVING = range(3)
AT_ONCE = 8000  # triangles. A software renderer holds some hundred bytes for each one that is waiting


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
        depths: DepthMap | None,
        to_sun: Vec3,
    ) -> None:
        release_freed_pages()
        soup = merge(primitives, dissolvable)
        numbers, self._triangles = soup.style_numbers, soup.triangles
        self._textures, self._styles, names = textures, soup.styles, textures.hold(soup.styles)
        self.buffers, self._sent, self._surfaces = Buffers(soup.vertices, soup.triangles[:0]), b"", surfaces
        self._shadow_runs = [
            Run(style.shadow_defines, names[style], style.cutoff, start, end - start)
            for start, end in pairwise([*np.diff(numbers, prepend=-1).nonzero()[0].tolist(), len(numbers)])
            if (style := soup.styles[numbers[start]]).casts_shadow
        ]
        casting = [each.positions for each in primitives if style_of(each).casts_shadow and len(each.triangles)]
        self.shadows = ShadowMap(depths, casting, to_sun, self._draw_shadow) if depths else None

        found = analysed(soup, to_sun, self.shadows, surfaces)
        soup.vertices[found.sunlit, SUNLIT] = 1.0
        self.buffers.refill(soup.vertices)
        soup = soup._replace(vertices=np.zeros(0, np.float32))  # the driver has its own, and they can be large
        indices, ends = soup.triangles[found.order].tobytes(), [*(12 * found.starts).tolist(), 12 * len(numbers)]
        self._pieces = [indices[start:end] for start, end in pairwise(ends)]
        self._counts, firsts = np.diff(found.starts, append=len(numbers)), found.order[found.starts]
        self._table, self._exposures, self._can_dissolve = found.table, found.exposures, soup.can_dissolve[firsts]
        self._variants = np.where(self._exposures == DAPPLED, LOOKING_UP, PLAIN)
        self._under_the_sun = self.shadows.footprints(self._table[BOX]) if self.shadows else None
        self._groups = len(VARIANTS) * found.ranks.argsort()[numbers[firsts]]
        self._runs = [
            Run(style.defines + variant, names[style], style.cutoff, 0, 0)
            for style in (soup.styles[number] for number in found.ranks)
            for variant in VARIANTS
        ]
        self.walls = Walls(found.walls)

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
        self.buffers.refill_triangles(self._triangles[:1].tobytes())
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
        self.buffers.refill_triangles(self._triangles.tobytes())
        for run in self._shadow_runs:
            for first in range(0, run.triangles, AT_ONCE):
                some = run._replace(first=run.first + first, triangles=min(AT_ONCE, run.triangles - first))
                self._surfaces.draw_in_world(self.buffers, [some])
                if some.triangles == AT_ONCE:
                    GL.glFinish()
        self.buffers.refill_triangles(self._sent)
