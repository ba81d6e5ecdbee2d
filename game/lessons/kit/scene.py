"""One 3D viewport of one frame, as a list of what is in it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Floats
from game.lessons.kit import models, shapes
from game.lessons.kit.geometry import along, arc_points, grid, placement
from game.quat import IDENTITY, Quat
from game.render.sketch import Finish, Shape
from game.rig.view import View
from game.ui.theme import Ink
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3, VectorLike

Turn: TypeAlias = Quat | Floats  # or a 3x3 or 4x4 [row, column] matrix, which need not be a rotation
Side: TypeAlias = Literal["right", "below", "left", "above"]  # clockwise on the screen
AXES: tuple[tuple[Ink, Vec3], ...] = ("x", X_AXIS), ("y", Y_AXIS), ("z", Z_AXIS)


class Body(NamedTuple):
    shape: Shape
    matrix: Floats
    colour: Ink
    opacity: float
    finish: Finish
    casts_shadow: bool


class Lines(NamedTuple):
    segments: Floats
    colour: Ink
    width: float
    alphas: Floats
    fades: bool = False  # each from its middle, to nothing at its ends


class Label(NamedTuple):
    at: Vec3
    text: str
    colour: Ink
    size: float
    side: Side | None = None


class Handle(NamedTuple):
    name: str
    at: Vec3
    radius: float
    orientation: Quat | None = None  # if dragging turns it, and does not move it


@dataclass
class Scene:
    """Arrowheads and dots are sized from `radius`, so they look alike in large scenes and small."""

    values: dict[str, Any]
    title: str
    colour: Ink
    note: str  # along the bottom
    radius: float
    target: Vec3
    yaw: float
    tilt: float
    view: View | None
    ground: float | None = None
    bodies: list[Body] = field(default_factory=list)
    lines: list[Lines] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    handles: list[Handle] = field(default_factory=list)
    overlays: list[tuple[Sequence[tuple[float, float]], Ink, float]] = field(default_factory=list)

    def snapshot(self) -> object:
        """Equal for two scenes whose pictures would be, from the same view."""
        bodies = [(body.shape, body.matrix.tobytes(), *body[2:]) for body in self.bodies]
        lines = [(each.segments.tobytes(), each.alphas.tobytes(), each.colour, each.width) for each in self.lines]
        overlays = [(list(points), colour, width) for points, colour, width in self.overlays]
        return bodies, lines, overlays, self.labels, self.handles, self.ground

    def floor(self, height: float = -1.25, radius: float = 3.0, spacing: float = 0.5, centre: Vec3 = ZERO) -> None:
        """A grid that fades with distance from `centre`. Models cast shadows straight down on it."""
        self.ground = height
        chords, strengths = grid(radius, spacing, height, centre.x, centre.z)
        self.lines.insert(0, Lines(chords, "faint", 1.4, strengths, fades=True))

    def axes(
        self, turn: Turn = IDENTITY, at: VectorLike = ZERO, length: float = 1.5, names: Sequence[str] = "xyz"
    ) -> None:
        """The world's, or given a `turn` a body's own, which are drawn more boldly. `names` may be empty."""
        matrix = placement(turn, at, length)
        for index, (colour, _) in enumerate(AXES):
            name, weight = names[index] if names else "", 0.45 if turn is IDENTITY else 0.9
            self.arrow(matrix[:3, 3], matrix[:3, 3] + matrix[:3, index], colour, name, weight)

    def solid(
        self,
        shape: Shape,
        turn: Turn = IDENTITY,
        at: VectorLike = ZERO,
        scale: ArrayLike = 1.0,
        colour: Ink = "orange",
        opacity: float = 1.0,
        finish: Finish = "lit",
        shadow: bool = True,
    ) -> None:
        """Any shape from kit.shapes or kit.models. With less `opacity` it is a ghost."""
        self.bodies.append(Body(shape, placement(turn, at, scale), colour, opacity, finish, shadow and opacity >= 1))

    def aircraft(
        self, turn: Turn, at: VectorLike = ZERO, scale: float = 1.0, colour: Ink = "orange", opacity: float = 1.0
    ) -> None:
        self.solid(models.aircraft(), turn, at, scale, colour, opacity)

    def explorer(
        self, turn: Turn = IDENTITY, at: VectorLike = ZERO, posture: Floats | None = None, opacity: float = 1.0
    ) -> None:
        """With its feet at `at`. Postures come from models.explorer_figure()."""
        shape = models.standing_explorer() if posture is None else models.posed_explorer(posture)
        self.solid(shape, turn, at, opacity=opacity)

    def camera(
        self, view: View, colour: Ink = "blue", reach: float = 1.5, opacity: float = 1.0, scale: float = 0.7
    ) -> None:
        """A film camera, and its frustum as far as `reach`."""
        self.solid(models.film_camera(), view.orientation, view.position, scale, colour, opacity)
        up = reach * math.tan(view.fov_y / 2)
        signs = (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)
        rim = [view.position + view.orientation.rotate((x * up * 4 / 3, y * up, -reach)) for x, y in signs]
        self.line(rim, colour, 2.0, opacity=opacity)
        self.segments([(view.position, corner) for corner in rim[:4]], colour, 1.5, opacity)

    def box(
        self, at: VectorLike, size: ArrayLike, turn: Turn = IDENTITY, colour: Ink = "dim", opacity: float = 1.0
    ) -> None:
        self.solid(shapes.cube(), turn, at, size, colour, opacity)

    def dot(self, at: VectorLike, colour: Ink = "accent", label: str = "", size: float = 1.0) -> None:
        self.solid(shapes.ball(12), at=at, scale=0.032 * self.radius * size, colour=colour, shadow=False)
        self.label(at, label, colour)

    def globe(self, radius: float = 1.0, at: VectorLike = ZERO, colour: Ink = "dim") -> None:
        """A glass sphere with three great circles."""
        self.solid(shapes.ball(40), at=at, scale=radius, colour=colour, opacity=0.09, finish="glass")
        self.segments(_great_circles() * radius + tuple(at), colour, 1.2, 0.4)

    def ring(
        self, axis: VectorLike, radius: float, colour: Ink, at: VectorLike = ZERO, thickness: float = 0.03
    ) -> None:
        """A solid hoop about `axis`, such as a gimbal's."""
        turn = along(ZERO, Vec3(*axis).normalised(), 1.0)
        self.solid(shapes.hoop(round(thickness / radius, 3)), turn, at, radius, colour, shadow=False)

    def rod(self, start: VectorLike, end: VectorLike, colour: Ink = "dim", radius: float = 0.03) -> None:
        self.bodies.append(Body(shapes.rod(), along(start, end, radius), colour, 1.0, "lit", False))

    def arrow(
        self, start: VectorLike, end: VectorLike, colour: Ink = "accent", label: str = "", weight: float = 1.0
    ) -> None:
        tail, tip = Vec3(*start), Vec3(*end)
        length, head = math.dist(tail, tip), 0.12 * self.radius * math.sqrt(weight)
        if length > 1e-6:
            neck = tip.lerp(tail, min(head / length, 0.6))
            self.rod(tail, neck, colour, 0.014 * self.radius * weight)
            self.bodies.append(
                Body(shapes.cone(), along(neck, tip, 0.36 * math.dist(neck, tip)), colour, 1, "lit", False)
            )
        self.label(tip, label, colour)

    def line(
        self, points: ArrayLike, colour: Ink = "accent", width: float = 3.5, dashed: bool = False, opacity: float = 1.0
    ) -> None:
        """A path or a trail through any number of points."""
        if isinstance(points, list):  # numpy is slow to find the shape of a list of vectors
            points = np.fromiter(chain.from_iterable(points), float)
        path = np.asarray(points, dtype=float).reshape(-1, 3)
        if dashed and len(path) > 1:
            travelled = np.append(0.0, np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum())
            stops = np.arange(0.0, travelled[-1], max(0.035 * self.radius, travelled[-1] / 1000))
            path = np.column_stack([np.interp(stops, travelled, part) for part in path.T])
        self.segments(_pairs(path)[:: 2 if dashed else 1], colour, width, opacity)

    def segments(self, ends: ArrayLike, colour: Ink = "dim", width: float = 2.0, opacity: float = 1.0) -> None:
        """Separate straight lines, as pairs of points."""
        pairs = np.asarray(ends, dtype=float).reshape(-1, 2, 3)
        self.lines.append(Lines(pairs, colour, width, np.full(len(pairs), opacity)))

    def arc(
        self,
        axis: VectorLike,
        start: VectorLike,
        angle: float,
        colour: Ink = "accent",
        label: str = "",
        at: VectorLike = ZERO,
        filled: bool = True,
    ) -> None:
        """The path of the point `at + start` as it turns about an `axis` through `at`, with an arrowhead."""
        pole, offset = Vec3(*axis).normalised(), Vec3(*start)
        points = arc_points(pole, offset, angle) + tuple(at)
        self.line(points, colour)
        if filled:
            self.solid(shapes.sector(pole, offset, float(angle)), at=at, colour=colour, opacity=0.2, finish="flat")
        behind = np.linalg.norm(points - points[-1], axis=1) > 0.09 * self.radius
        if behind.any():
            head = along(points[behind][-1], points[-1], 0.032 * self.radius)
            self.bodies.append(Body(shapes.cone(), head, colour, 1.0, "lit", False))
        self.label(points[len(points) // 2], label, colour)

    def label(
        self, at: VectorLike, text: str, colour: Ink = "text", size: float = 1.0, side: Side | None = None
    ) -> None:
        """Words beside a point, on that `side` if there is room. Earlier labels choose their places first."""
        if text:
            self.labels.append(Label(Vec3(*map(float, at)), text, colour, size, side))

    def overlay(self, points: Sequence[tuple[float, float]], colour: Ink = "text", width: float = 2.0) -> None:
        """A flat line over the picture, such as a reticle. (0, 0) is the middle and (0, 1) the top."""
        self.overlays.append((points, colour, width))

    def handle(self, name: str, at: VectorLike, colour: Ink = "accent", length: float | None = None) -> Vec3:
        """A point to drag, which stays `length` from the origin if that is given. It is at `at` until it is moved."""
        point = Vec3(*self.values.get(name, at))
        if length is not None:
            point = (point if point.length() > 1e-9 else Y_AXIS).normalised() * length
        self.handles.append(Handle(name, point, length or 0.0))
        self.dot(point, colour)
        return point

    def turnable(self, name: str, orientation: Quat, at: VectorLike = ZERO, radius: float = 1.1) -> Quat:
        """An orientation that dragging within `radius` of `at` turns like a trackball. Draw what you like with it."""
        orientation = Quat(*self.values.get(name, orientation))
        self.handles.append(Handle(name, Vec3(*at), radius, orientation))
        return orientation


def _pairs(path: Floats) -> Floats:
    return np.concatenate([path[:-1], path[1:]], axis=1).reshape(-1, 2, 3)


@cache
def _great_circles() -> Floats:
    planes = (X_AXIS, Y_AXIS), (Y_AXIS, Z_AXIS), (Z_AXIS, X_AXIS)
    return np.concatenate([_pairs(arc_points(axis, start, math.tau)) for axis, start in planes])
