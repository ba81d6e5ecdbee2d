"""The scenery: everything in a level that never moves.

Its vertices are uploaded once. Its triangles are grouped into clusters (see clusters.py), and the index buffer is
refilled with only the visible clusters whenever a new visible set is computed.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from game.formats.gltf.model import Floats, Indices, Primitive
from game.memory import release_freed_pages
from game.render.analysis import analyse
from game.render.batching import SUNLIT, Dissolvable, Style, TriangleSoup, merge, style_of
from game.render.buffers import TRIANGLE_BYTES, Buffers
from game.render.clusters import BOX, visible_clusters
from game.render.dissolve_zone import DissolveZone
from game.render.framebuffer import DepthMap
from game.render.mesh import DrawCall, DrawLists
from game.render.occlusion import Occluders
from game.render.shadows import Caster, ShadowMap
from game.render.sight import Culler
from game.render.sunlight import IN_SHADE, PARTLY_LIT
from game.render.surface_shader import SurfaceShader
from game.render.surfaces import Surfaces
from game.render.textures import Textures
from game.vec3 import Vec3

# A cluster is drawn with one of three variants of its style's shader. Each can do all that the one before it can.
PLAIN = 0
SHADOW_LOOKUP = 1
DISSOLVING = 2
VARIANT_DEFINES = ((), ("SHADOW_LOOKUP",), ("SHADOW_LOOKUP", "DISSOLVE"))

SHADOW_BATCH = 8000  # triangles. A software renderer needs hundreds of bytes for each triangle that is waiting


class VisibleClusters(NamedTuple):
    """The clusters that survived culling. Each array has one entry for each of them."""

    indices: Indices
    squared_distances: Floats  # from the camera
    variants: Indices  # PLAIN, SHADOW_LOOKUP or DISSOLVING


class Scenery:
    """A level's static triangles, with their shadow map and the data needed to cull them."""

    def __init__(
        self,
        primitives: Sequence[Primitive],
        dissolvable: Dissolvable,
        textures: Textures,
        shader: SurfaceShader,
        depth_map: DepthMap | None,
        to_sun: Vec3,
    ) -> None:
        """Upload `primitives`, which are in world space. Without a `depth_map` there are no shadows."""
        release_freed_pages()
        soup = merge(primitives, dissolvable)
        texture_names = textures.acquire(soup.styles)
        self._textures = textures
        self._styles = soup.styles
        self._all_triangles = soup.triangles
        self._uploaded_triangles = b""  # the visible ones, which are put back after the shadow map is drawn
        self._shadow_calls = _shadow_calls(soup, texture_names)
        self.buffers = Buffers(soup.vertices, soup.triangles[:0])
        self.shadows: ShadowMap | None = None
        if depth_map:
            self.shadows = ShadowMap(depth_map, shader, _casting_vertices(primitives), to_sun, self._draw_shadow)

        analysis = analyse(soup, to_sun, self.shadows)
        soup.vertices[analysis.is_sunlit, SUNLIT] = 1.0
        self.buffers.set_vertices(soup.vertices)
        soup = soup._replace(vertices=np.zeros(0, np.float32))  # free them: they are large, and the driver has a copy
        self.occluders = Occluders(analysis.occluders)

        # Each of these has one entry for each cluster.
        first_triangles = analysis.order[analysis.starts]
        self._cluster_table = analysis.cluster_table
        self._index_bytes = _split_as_bytes(soup.triangles[analysis.order], analysis.starts)
        self._triangle_counts = np.diff(analysis.starts, append=len(soup.triangles))
        self._exposures = analysis.exposures
        self._can_dissolve = soup.can_dissolve[first_triangles]
        self._usual_variants = np.where(self._exposures == PARTLY_LIT, SHADOW_LOOKUP, PLAIN)
        self._footprints = self.shadows.footprints(self._cluster_table[BOX]) if self.shadows else None

        # A group is a style together with a variant. Groups are numbered in drawing order, and each is one draw call.
        rank_of_style = analysis.style_order.argsort()
        self._plain_groups = len(VARIANT_DEFINES) * rank_of_style[soup.style_numbers[first_triangles]]  # by cluster
        self._empty_calls = _empty_calls([soup.styles[number] for number in analysis.style_order], texture_names)

    def cull(self, culler: Culler, zone: DissolveZone | None) -> VisibleClusters:
        """Return the clusters that may be visible. Those that may touch `zone` get the dissolving variant."""
        indices, squared_distances = visible_clusters(self._cluster_table, culler)
        variants = self._usual_variants[indices]
        if zone is not None:
            is_in_range = squared_distances < zone.range_from(culler.camera) ** 2
            candidates = (self._can_dissolve[indices] & is_in_range).nonzero()[0]
            if len(candidates):
                boxes = self._cluster_table[BOX].take(indices[candidates], axis=1)
                variants[candidates[zone.may_touch(culler.camera, boxes)]] = DISSOLVING
        return VisibleClusters(indices, squared_distances, variants)

    def receive_shadows(self, visible: VisibleClusters, casters: Sequence[Caster]) -> list[bool]:
        """Return, for each moving caster, whether its shadow may fall on a visible cluster.

        The variants of those clusters are changed in `visible`, so that their pixels will read the shadow map.
        """
        sunny = (self._exposures[visible.indices] != IN_SHADE).nonzero()[0]
        if self._footprints is None or not casters or len(sunny) == 0:
            return [False] * len(casters)
        footprints = self._footprints.take(visible.indices[sunny], axis=1)  # (5, clusters)
        limits = np.array(casters, np.float32).T  # (5, casters)
        may_shade = (footprints[:, None, :] <= limits[:, :, None]).all(axis=0)  # (casters, clusters)
        receivers = sunny[may_shade.any(axis=0)]
        visible.variants[receivers] = np.maximum(visible.variants[receivers], SHADOW_LOOKUP)
        is_needed: list[bool] = may_shade.any(axis=1).tolist()
        return is_needed

    def gather(self, visible: VisibleClusters) -> tuple[bytes, DrawLists]:
        """Return the triangles of the visible clusters, for `upload`, and the calls that will then draw them."""
        groups = self._plain_groups[visible.indices] + visible.variants
        # Within a group, near clusters come first, so that the depth test skips the pixels behind them.
        in_order = visible.indices[np.lexsort((visible.squared_distances, groups))]
        triangles = b"".join([self._index_bytes[cluster] for cluster in in_order.tolist()])

        group_sizes = np.bincount(groups, self._triangle_counts[visible.indices]).astype(int).tolist()
        calls = DrawLists()
        first = 0
        for call, count in zip(self._empty_calls, group_sizes, strict=False):
            if count:
                calls.add(DrawCall(call.defines, call.texture, call.cutoff, first, count))
                first += count
        return triangles, calls

    def upload(self, triangles: bytes) -> None:
        """Fill the index buffer with triangles from `gather`."""
        self._uploaded_triangles = triangles
        self.buffers.set_triangles(triangles)

    def sample_every_variant(self) -> DrawLists:
        """Fill the index buffer with one triangle, and return a call for every shader that the scenery may need."""
        usual = self._plain_groups + self._usual_variants
        under_moving_shadows = self._plain_groups[self._exposures != IN_SHADE] + SHADOW_LOOKUP
        dissolving = self._plain_groups[self._can_dissolve] + DISSOLVING
        possible_groups = np.bincount(np.concatenate([usual, under_moving_shadows, dissolving])).nonzero()[0]
        self.buffers.set_triangles(self._all_triangles[:1].tobytes())
        calls = DrawLists()
        for group in possible_groups:
            calls.add(self._empty_calls[group]._replace(triangle_count=1))
        return calls

    def delete(self) -> None:
        """Free the driver's memory."""
        self.buffers.delete()
        self._textures.release(self._styles)
        if self.shadows:
            self.shadows.delete()

    def _draw_shadow(self, surfaces: Surfaces) -> None:
        """Draw every triangle that casts a shadow, whether or not the camera can see it."""
        self.buffers.set_triangles(self._all_triangles.tobytes())
        for call in self._shadow_calls:
            for done in range(0, call.triangle_count, SHADOW_BATCH):
                count = min(SHADOW_BATCH, call.triangle_count - done)
                batch = call._replace(first_triangle=call.first_triangle + done, triangle_count=count)
                surfaces.draw_scenery(self.buffers, [batch])
                if count == SHADOW_BATCH:
                    GL.glFinish()
        self.buffers.set_triangles(self._uploaded_triangles)


def _casting_vertices(primitives: Sequence[Primitive]) -> list[Floats]:
    return [each.positions for each in primitives if style_of(each).casts_shadow and len(each.triangles)]


def _shadow_calls(soup: TriangleSoup, texture_names: dict[Style, int]) -> list[DrawCall]:
    """One call for each run of consecutive triangles that share a style and cast a shadow."""
    run_starts = np.diff(soup.style_numbers, prepend=-1).nonzero()[0].tolist()
    calls = []
    for start, end in pairwise([*run_starts, len(soup.triangles)]):
        style = soup.styles[soup.style_numbers[start]]
        if style.casts_shadow:
            calls.append(DrawCall(style.shadow_defines, texture_names[style], style.cutoff, start, end - start))
    return calls


def _empty_calls(styles: Sequence[Style], texture_names: dict[Style, int]) -> list[DrawCall]:
    """A call with no triangles yet for each variant of each style."""
    calls = []
    for style in styles:
        for variant_defines in VARIANT_DEFINES:
            calls.append(DrawCall(style.defines + variant_defines, texture_names[style], style.cutoff, 0, 0))
    return calls


def _split_as_bytes(triangles: Indices, starts: Indices) -> list[bytes]:
    """Each cluster's indices. Joining byte strings is the fastest way to gather many short ranges."""
    data = triangles.tobytes()
    offsets = [*(TRIANGLE_BYTES * starts).tolist(), len(data)]
    return [data[start:end] for start, end in pairwise(offsets)]
