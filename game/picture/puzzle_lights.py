"""The puzzles' beams, ribbons and sparks, as the renderer's quads and glows."""

from __future__ import annotations

import math
import operator
from typing import Any, NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.render.things import NO_GLOWS, NO_QUADS
from game.vec3 import Vec3
from game.world.puzzles.lights import Beam, Ribbon, Spark
from game.world.puzzles.puzzle import Puzzle
from game.world.puzzles.puzzles import Puzzles, appearance

SEEN_WITHIN = 36.0  # metres
TABLET_GLOW = Vec3(0.75, 0.55, 0.2)
HALO = 2.2  # half the width of a beam's glow, in widths of the beam
_CROSS = np.cross(np.identity(3)[:, None], np.identity(3)).reshape(9, 3)


class _Shown(NamedTuple):
    appearance: tuple[object, ...]
    sparks: Floats  # as glows
    beams: Floats  # (n, 10): start, end, colour and width
    faces: Floats  # (n, 6, 3): four corners, then the colours of the front and the back


class PuzzleLights:
    def __init__(self) -> None:
        self._shown: dict[str, _Shown] = {}
        self._near: list[_Shown] = []

    def seen_from(self, eye: Vec3, puzzles: Puzzles) -> tuple[Floats, Floats]:
        shown = [self._of(each) for each in puzzles.all if math.dist(each.marker.position, eye) < SEEN_WITHIN]
        if not shown:
            return NO_GLOWS, NO_QUADS
        if len(shown) != len(self._near) or not all(map(operator.is_, shown, self._near)):
            self._near, self._joined = shown, [np.concatenate(each) for each in list(zip(*shown, strict=True))[1:]]
        sparks, beams, faces = self._joined
        return sparks, np.concatenate([_ribbon_quads(faces, np.array(eye)), _beam_quads(beams, np.array(eye))])

    def _of(self, puzzle: Puzzle[Any]) -> _Shown:
        shown, now = self._shown.get(puzzle.label), appearance(puzzle)
        if shown is None or shown.appearance != now:
            lights = [*puzzle.lights(), *_woken_tablets(puzzle)]
            sparks = [(*each.position, each.radius, *each.colour, 0.0) for each in lights if isinstance(each, Spark)]
            beams = [(*each.start, *each.end, *each.colour, each.width) for each in lights if isinstance(each, Beam)]
            faces = [np.zeros((0, 6, 3)), *(_faces(each) for each in lights if isinstance(each, Ribbon))]
            shown = _Shown(now, np.reshape(sparks, (-1, 8)), np.reshape(beams, (-1, 10)), np.concatenate(faces))
            self._shown[puzzle.label] = shown
        return shown


def _woken_tablets(puzzle: Puzzle[Any]) -> list[Spark]:
    return [
        Spark(each.position, TABLET_GLOW, 1.5) for each in puzzle.pieces if each.kind == "tablet" and puzzle.is_solved
    ]


def _faces(ribbon: Ribbon) -> Floats:
    left, right = np.asarray(ribbon.left), np.asarray(ribbon.right)
    colours = (np.broadcast_to(colour, left[1:].shape) for colour in (ribbon.front, ribbon.back))
    return np.stack([left[:-1], right[:-1], right[1:], left[1:], *colours], axis=1)


def _ribbon_quads(faces: Floats, eye: Floats) -> Floats:
    """Furthest first, since they are drawn without depth, and each turned to face the eye."""
    if not len(faces):
        return NO_QUADS
    faces = faces[np.argsort(-np.linalg.norm(faces[:, :4].mean(axis=1) - eye, axis=1))]
    normals = _unit(_cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1]))
    facing = (normals * _unit(eye - faces[:, 0])).sum(axis=1)[:, None, None]
    quads = np.zeros((len(faces), 4, 8))
    quads[..., :3] = np.where(facing > 0.0, faces[:, :4], faces[:, 3::-1])
    quads[..., 4:7] = np.where(facing > 0.0, faces[:, 4:5], faces[:, 5:6]) * (0.6 + 0.4 * np.abs(facing))
    quads[..., 7] = 1.0
    return quads


def _beam_quads(beams: Floats, eye: Floats) -> Floats:
    """A wide glow of its colour, and a narrow core that is nearly white."""
    if not len(beams):
        return NO_QUADS
    start, end, colour = beams[:, :3], beams[:, 3:6], beams[:, None, 6:9]
    side = _unit(_cross(end - start, eye - start)) * beams[:, 9:]
    across = np.array([-1.0, 1.0, 1.0, -1.0])
    ends, spread = np.stack([start, start, end, end], axis=1), across[:, None] * side[:, None]
    quads = np.zeros((2, len(beams), 4, 8))
    quads[..., :3], quads[..., 3] = (ends + spread * HALO, ends + spread * 0.7), across
    quads[..., 4:7] = colour * 0.6, colour * 0.6 + 0.3 * colour.max(axis=2, keepdims=True)
    quads[..., 7] = 0.25 * colour.max(axis=2)  # dims the wall behind, so that the colour shows on pale stone
    return quads.reshape(-1, 4, 8)


def _cross(a: Floats, b: Floats) -> Floats:
    """np.cross takes five times as long over a few rows."""
    product: Floats = (a[:, :, None] * b[:, None]).reshape(-1, 9) @ _CROSS
    return product


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True) + 1e-24)
    return unit
