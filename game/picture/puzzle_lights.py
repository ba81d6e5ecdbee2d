"""Converting the puzzles' beams, ribbons and sparks to the quads and glows of game.render.things.Lights."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from game.formats.gltf.model import Floats
from game.render.things import GLOW_COLUMNS, NO_QUADS, Lights
from game.vec3 import Vec3
from game.world.puzzles.lights import Beam, Ribbon, Spark
from game.world.puzzles.puzzle import Puzzle
from game.world.puzzles.puzzles import Puzzles, appearance

VISIBLE_DISTANCE = 36.0  # metres
TABLET_COLOUR = Vec3(0.75, 0.55, 0.2)  # of the glow on a solved puzzle's tablet
TABLET_RADIUS = 1.5  # metres
HALO_HALF_WIDTH = 2.2  # these two are multiples of a beam's width
CORE_HALF_WIDTH = 0.7
BEAM_SIDES = np.array([-1.0, 1.0, 1.0, -1.0])  # which side of the beam each corner of its quad is on
TINY_SQUARED_LENGTH = 1e-24  # avoids a division by zero when a zero vector is normalised

# The columns of a quad's corner.
POSITION = slice(0, 3)
ACROSS = 3
RGB = slice(4, 7)
ALPHA = 7

_CROSS_PRODUCTS_OF_AXES = np.cross(np.identity(3)[:, None], np.identity(3)).reshape(9, 3)


class _Arrays(NamedTuple):
    """The lights of one or more puzzles, in a form that does not depend on the camera."""

    sparks: Floats  # (n, 8): glows
    beams: Floats  # (n, 10): start, end, colour and width
    faces: Floats  # (n, 6, 3): the four corners of a piece of ribbon, then the colours of its front and back


class PuzzleLights:
    """Produces the lights of the puzzles near the camera, converting a puzzle's lights again only when it changes."""

    def __init__(self) -> None:
        self._appearances: dict[str, tuple[object, ...]] = {}  # by label: each puzzle's state when it was converted
        self._arrays: dict[str, _Arrays] = {}  # by label
        self._combined: _Arrays | None = None  # None if it is out of date
        self._combined_labels: list[str] = []

    def seen_from(self, camera: Vec3, puzzles: Puzzles) -> Lights:
        """Return the lights of the nearby puzzles, with their quads turned to face `camera`."""
        nearby = [puzzle for puzzle in puzzles.all if math.dist(puzzle.marker.position, camera) < VISIBLE_DISTANCE]
        if not nearby:
            return Lights()
        for puzzle in nearby:
            self._convert_if_changed(puzzle)
        labels = [puzzle.label for puzzle in nearby]
        if self._combined is None or labels != self._combined_labels:
            self._combined = _combine([self._arrays[label] for label in labels])
            self._combined_labels = labels
        position = np.array(camera)
        ribbons = _ribbon_quads(self._combined.faces, position)
        beams = beam_quads(self._combined.beams, position)
        return Lights(self._combined.sparks, np.concatenate([ribbons, beams]))

    def _convert_if_changed(self, puzzle: Puzzle[Any]) -> None:
        current = appearance(puzzle)
        if self._appearances.get(puzzle.label) != current:
            self._appearances[puzzle.label] = current
            self._arrays[puzzle.label] = _arrays_of(puzzle)
            self._combined = None


def _arrays_of(puzzle: Puzzle[Any]) -> _Arrays:
    sparks = []
    beams = []
    faces: list[Floats] = [np.zeros((0, 6, 3))]
    for light in [*puzzle.lights(), *_tablet_glows(puzzle)]:
        if isinstance(light, Spark):
            sparks.append((*light.position, light.radius, *light.colour, 0.0))
        elif isinstance(light, Beam):
            beams.append((*light.start, *light.end, *light.colour, light.width))
        elif isinstance(light, Ribbon):
            faces.append(_ribbon_faces(light))
    return _Arrays(np.reshape(sparks, (-1, GLOW_COLUMNS)), np.reshape(beams, (-1, 10)), np.concatenate(faces))


def _combine(parts: list[_Arrays]) -> _Arrays:
    return _Arrays(
        sparks=np.concatenate([part.sparks for part in parts]),
        beams=np.concatenate([part.beams for part in parts]),
        faces=np.concatenate([part.faces for part in parts]),
    )


def _tablet_glows(puzzle: Puzzle[Any]) -> list[Spark]:
    if not puzzle.is_solved:
        return []
    return [Spark(piece.position, TABLET_COLOUR, TABLET_RADIUS) for piece in puzzle.pieces if piece.kind == "tablet"]


def _ribbon_faces(ribbon: Ribbon) -> Floats:
    left = np.asarray(ribbon.left)
    right = np.asarray(ribbon.right)
    front_colours = np.broadcast_to(ribbon.front, left[1:].shape)
    back_colours = np.broadcast_to(ribbon.back, left[1:].shape)
    return np.stack([left[:-1], right[:-1], right[1:], left[1:], front_colours, back_colours], axis=1)


def _ribbon_quads(faces: Floats, camera: Floats) -> Floats:
    """A quad for the visible side of each face. They do not write depth, so the furthest must be drawn first."""
    if len(faces) == 0:
        return NO_QUADS
    distances = np.linalg.norm(faces[:, :4].mean(axis=1) - camera, axis=1)
    faces = faces[np.argsort(-distances)]
    corners = faces[:, :4]
    front_colours = faces[:, 4:5]
    back_colours = faces[:, 5:6]

    normals = _normalised(_cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
    cosines = (normals * _normalised(camera - corners[:, 0])).sum(axis=1)[:, None, None]
    shows_front = cosines > 0.0
    brightness = 0.6 + 0.4 * np.abs(cosines)  # a face seen at a slant is darker
    quads = np.zeros((len(faces), 4, GLOW_COLUMNS))
    quads[..., POSITION] = np.where(shows_front, corners, corners[:, ::-1])  # reversed, or it would be culled
    quads[..., RGB] = np.where(shows_front, front_colours, back_colours) * brightness
    quads[..., ALPHA] = 1.0
    return quads


def beam_quads(beams: Floats, camera: Floats) -> Floats:
    """Return two quads for each beam, facing the camera: a wide halo of its colour, and a narrow, nearly white core.

    A row of `beams` holds a start, an end, a colour and a width.
    """
    if len(beams) == 0:
        return NO_QUADS
    starts = beams[:, 0:3]
    ends = beams[:, 3:6]
    colours = beams[:, None, 6:9]
    widths = beams[:, 9:]
    sideways = _normalised(_cross(ends - starts, camera - starts)) * widths
    on_axis = np.stack([starts, starts, ends, ends], axis=1)
    offsets = BEAM_SIDES[:, None] * sideways[:, None]
    brightness = colours.max(axis=2)

    quads = np.zeros((2, len(beams), 4, GLOW_COLUMNS))
    halos, cores = quads
    halos[..., POSITION] = on_axis + offsets * HALO_HALF_WIDTH
    halos[..., RGB] = colours * 0.6
    cores[..., POSITION] = on_axis + offsets * CORE_HALF_WIDTH
    cores[..., RGB] = colours * 0.6 + 0.3 * brightness[..., None]
    quads[..., ACROSS] = BEAM_SIDES
    quads[..., ALPHA] = 0.25 * brightness  # dims the wall behind, so that the colour shows on pale stone
    return quads.reshape(-1, 4, GLOW_COLUMNS)


def _cross(a: Floats, b: Floats) -> Floats:
    """The cross product of each pair of rows. It runs in every frame, and np.cross takes five times as long."""
    products_of_components = (a[:, :, None] * b[:, None]).reshape(-1, 9)
    result: Floats = products_of_components @ _CROSS_PRODUCTS_OF_AXES
    return result


def _normalised(vectors: Floats) -> Floats:
    result: Floats = vectors / np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True) + TINY_SQUARED_LENGTH)
    return result
