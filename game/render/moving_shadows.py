"""The shadows of things that move. Each keeps the square of the map that it is drawn over, to put back when it goes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

from OpenGL import GL

from game.render.framebuffer import DepthMap
from game.render.mesh import Mesh
from game.render.things import Thing
from game.vec3 import Vec3

Square: TypeAlias = tuple[int, int, int, int]  # left, bottom, right and top, in texels
UNNOTICED = 0.003  # radians: two pixels at 1280×720
SPARE = 32  # texels by which a copy is made too large, so that it is seldom made again


class MovingShadows:
    def __init__(self, depths: DepthMap, leeway: float) -> None:
        """A thing that is `leeway` metres from where it was drawn may shade itself."""
        self._map, self._leeway = depths, leeway
        self._drawn: dict[Mesh, tuple[Thing, Square]] = {}
        self._copies: dict[Mesh, DepthMap] = {}

    def make_way(self, casters: Sequence[tuple[Thing, Square]], eye: Vec3) -> list[Thing]:
        """Rubs out those that have moved or gone, and any that they touch. Returns those to be drawn now."""
        gone, kept, fresh = self._drawn, {}, {}
        for thing, square in casters:
            if (was := gone.get(thing.mesh)) and (was[0] is thing or self._is_unnoticed(was[0], thing, eye)):
                kept[thing.mesh] = gone.pop(thing.mesh)
            else:
                fresh[thing.mesh] = thing, square
        disturbed = [square for _, square in (*gone.values(), *fresh.values())]
        for left, bottom, right, top in disturbed:  # which grows meanwhile
            for mesh, (_, (a, b, c, d)) in [*kept.items()]:
                if left < c and a < right and bottom < d and b < top:
                    gone[mesh] = fresh[mesh] = kept.pop(mesh)
                    disturbed.append((a, b, c, d))
        for mesh, (_, square) in gone.items():
            self._copies[mesh].copy(_at_the_origin(square), self._map, square)
        for mesh, (_, square) in fresh.items():
            if mesh not in gone or gone[mesh][1] != square:
                self._keep(mesh, square)
        self._drawn = kept | fresh
        return [thing for thing, _ in fresh.values()]

    def forget(self) -> None:
        """The map has been wiped, or deleted."""
        self._drawn = {}
        while self._copies:
            self._copies.popitem()[1].delete()

    def _keep(self, mesh: Mesh, square: Square) -> None:
        corners = _at_the_origin(square)
        if mesh not in self._copies:
            self._copies[mesh] = DepthMap()
        if (copy := self._copies[mesh]).size <= max(corners):
            copy.allocate(min(max(corners) + SPARE, self._map.size))
            GL.glBindTexture(GL.GL_TEXTURE_2D, 0)
        self._map.copy(square, copy, corners)

    def _is_unnoticed(self, before: Thing, now: Thing, eye: Vec3) -> bool:
        a, b = before.transform, now.transform
        if now.palette is not before.palette or a.scale != b.scale:
            return False
        moved = math.dist(a.translation, b.translation) + 2 * math.dist(a.rotation, b.rotation) * now.ball()[1]
        return moved < min(self._leeway, UNNOTICED * math.dist(b.translation, eye))


def _at_the_origin(square: Square) -> Square:
    return 0, 0, square[2] - square[0], square[3] - square[1]
