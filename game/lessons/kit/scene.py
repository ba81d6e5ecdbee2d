"""The contents of one 3D viewport in one frame. A Scene only lists things: presenter/viewport.py draws them."""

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

Turn: TypeAlias = Quat | Floats  # a quaternion, or a 3x3 or 4x4 [row, column] matrix, which need not be a rotation
Side: TypeAlias = Literal["right", "below", "left", "above"]  # in clockwise order on the screen
AXIS_COLOURS: tuple[Ink, ...] = ("x", "y", "z")

# These sizes are fractions of the scene's radius, so that things look alike in large and small scenes.
DOT_RADIUS = 0.032
SHAFT_RADIUS = 0.014
ARROWHEAD_LENGTH = 0.12
ARC_HEAD_LENGTH = 0.09
ARC_HEAD_RADIUS = 0.032
DASH_LENGTH = 0.035

ARROWHEAD_SLOPE = 0.36  # its radius divided by its length
LONGEST_ARROWHEAD = 0.6  # as a fraction of the arrow
SHORTEST_ARROW = 1e-6  # a shorter one has no direction, and is not drawn
SHORTEST_HANDLE = 1e-9  # a handle nearer to the origin than this has no direction
MOST_DASHES = 1000  # including the gaps
FRUSTUM_ASPECT = 4 / 3


class Body(NamedTuple):
    """A mesh, with its placement and appearance."""

    shape: Shape
    matrix: Floats  # 4x4, [row, column]
    colour: Ink
    opacity: float = 1.0
    finish: Finish = "lit"
    casts_shadow: bool = False


class Lines(NamedTuple):
    """Straight line segments of one colour and width."""

    segments: Floats  # (n, 2, 3)
    colour: Ink
    width: float
    alphas: Floats  # (n,) opacities
    fades: bool = False  # whether each segment fades from its middle to its ends


class Label(NamedTuple):
    """Text beside a point."""

    at: Vec3
    text: str
    colour: Ink
    size: float  # a multiple of the ordinary height
    side: Side | None = None


class Handle(NamedTuple):
    """Something that the mouse can drag: a point, or an orientation."""

    name: str  # its key in Scene.values
    at: Vec3
    radius: float  # of the trackball, or of the sphere that the point stays on. It is 0 for a free point
    orientation: Quat | None = None  # None for a point


class Overlay(NamedTuple):
    """A 2D line that is drawn over the picture."""

    points: Sequence[tuple[float, float]]
    colour: Ink
    width: float


@dataclass
class Scene:
    """The things to draw in one viewport, which `Show.scene` creates.

    Positions and lengths are in the scene's units, angles are in radians, and line widths are in screen units.
    """

    values: dict[str, Any]  # the same dictionary as Show.values, which holds the handles that have been dragged
    title: str
    colour: Ink  # of the title
    note: str  # shown under the picture
    radius: float  # of the sphere that the viewport frames
    target: Vec3  # the centre of that sphere
    yaw: float  # of the orbiting camera, before the mouse moves it
    tilt: float
    view: View | None  # a fixed camera, in place of the orbiting one
    ground: float | None = None  # the height at which shadows are drawn
    bodies: list[Body] = field(default_factory=list)
    lines: list[Lines] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    handles: list[Handle] = field(default_factory=list)
    overlays: list[Overlay] = field(default_factory=list)

    def snapshot(self) -> object:
        """Return a value that is equal for two scenes only if they look the same from the same camera."""
        bodies = [
            (body.shape, body.matrix.tobytes(), body.colour, body.opacity, body.finish, body.casts_shadow)
            for body in self.bodies
        ]
        lines = [(each.segments.tobytes(), each.alphas.tobytes(), each.colour, each.width) for each in self.lines]
        overlays = [(list(overlay.points), overlay.colour, overlay.width) for overlay in self.overlays]
        return bodies, lines, overlays, self.labels, self.handles, self.ground

    def floor(self, height: float = -1.25, radius: float = 3.0, spacing: float = 0.5, centre: Vec3 = ZERO) -> None:
        """Add a grid that fades with distance from `centre`. Models cast shadows straight down on it."""
        self.ground = height
        segments, opacities = grid(radius, spacing, height, centre.x, centre.z)
        self.lines.insert(0, Lines(segments, "faint", 1.4, opacities, fades=True))

    def axes(
        self, turn: Turn = IDENTITY, at: VectorLike = ZERO, length: float = 1.5, names: Sequence[str] = "xyz"
    ) -> None:
        """Add the world's axes or, given a `turn`, a body's own axes, which are thicker. `names` may be empty."""
        matrix = placement(turn, at, length)
        origin = matrix[:3, 3]
        weight = 0.45 if turn is IDENTITY else 0.9
        for index, colour in enumerate(AXIS_COLOURS):
            name = names[index] if names else ""
            self.arrow(origin, origin + matrix[:3, index], colour, name, weight)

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
        """Add any shape from kit.shapes or kit.models. With an `opacity` below 1 it casts no shadow."""
        casts_shadow = shadow and opacity >= 1
        self.bodies.append(Body(shape, placement(turn, at, scale), colour, opacity, finish, casts_shadow))

    def aircraft(
        self, turn: Turn, at: VectorLike = ZERO, scale: float = 1.0, colour: Ink = "orange", opacity: float = 1.0
    ) -> None:
        """Add an aircraft. Before the `turn`, its nose is along +Z and its fin along +Y."""
        self.solid(models.aircraft(), turn, at, scale, colour, opacity)

    def explorer(
        self, turn: Turn = IDENTITY, at: VectorLike = ZERO, posture: Floats | None = None, opacity: float = 1.0
    ) -> None:
        """Add the game's character, with its feet at `at`. Postures come from models.explorer_figure()."""
        shape = models.standing_explorer() if posture is None else models.posed_explorer(posture)
        self.solid(shape, turn, at, opacity=opacity)

    def camera(
        self, view: View, colour: Ink = "blue", reach: float = 1.5, opacity: float = 1.0, scale: float = 0.7
    ) -> None:
        """Add a model of a film camera, and its frustum as far as the distance `reach`."""
        self.solid(models.film_camera(), view.orientation, view.position, scale, colour, opacity)
        half_height = reach * math.tan(view.fov_y / 2)
        half_width = half_height * FRUSTUM_ASPECT
        corners = [
            view.position + view.orientation.rotate((x * half_width, y * half_height, -reach))
            for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))
        ]
        self.line([*corners, corners[0]], colour, width=2.0, opacity=opacity)
        self.segments([(view.position, corner) for corner in corners], colour, width=1.5, opacity=opacity)

    def box(
        self, at: VectorLike, size: ArrayLike, turn: Turn = IDENTITY, colour: Ink = "dim", opacity: float = 1.0
    ) -> None:
        """Add a box with its centre at `at`. `size` gives the lengths of its sides."""
        self.solid(shapes.cube(), turn, at, size, colour, opacity)

    def dot(self, at: VectorLike, colour: Ink = "accent", label: str = "", size: float = 1.0) -> None:
        """Add a small ball. `size` is a multiple of the usual size."""
        self.solid(shapes.ball(12), at=at, scale=DOT_RADIUS * self.radius * size, colour=colour, shadow=False)
        self.label(at, label, colour)

    def globe(self, radius: float = 1.0, at: VectorLike = ZERO, colour: Ink = "dim") -> None:
        """Add a transparent sphere with three great circles."""
        self.solid(shapes.ball(40), at=at, scale=radius, colour=colour, opacity=0.09, finish="glass")
        self.segments(_great_circles() * radius + tuple(at), colour, width=1.2, opacity=0.4)

    def ring(
        self, axis: VectorLike, radius: float, colour: Ink, at: VectorLike = ZERO, thickness: float = 0.03
    ) -> None:
        """Add a solid ring about `axis`, such as a gimbal's."""
        z_onto_axis = along(ZERO, Vec3(*axis).normalised(), 1.0)
        shape = shapes.hoop(round(thickness / radius, 3))  # rounded, so that similar rings share a cached shape
        self.solid(shape, z_onto_axis, at, radius, colour, shadow=False)

    def rod(self, start: VectorLike, end: VectorLike, colour: Ink = "dim", radius: float = 0.03) -> None:
        """Add a cylinder between two points."""
        self.bodies.append(Body(shapes.rod(), along(start, end, radius), colour))

    def arrow(
        self, start: VectorLike, end: VectorLike, colour: Ink = "accent", label: str = "", weight: float = 1.0
    ) -> None:
        """Add an arrow, with any label at its tip. `weight` is a multiple of the usual thickness."""
        tail = Vec3(*start)
        tip = Vec3(*end)
        length = math.dist(tail, tip)
        if length > SHORTEST_ARROW:
            head_length = ARROWHEAD_LENGTH * self.radius * math.sqrt(weight)
            head_base = tip.lerp(tail, min(head_length / length, LONGEST_ARROWHEAD))
            head_radius = ARROWHEAD_SLOPE * math.dist(head_base, tip)
            self.rod(tail, head_base, colour, SHAFT_RADIUS * self.radius * weight)
            self.bodies.append(Body(shapes.cone(), along(head_base, tip, head_radius), colour))
        self.label(tip, label, colour)

    def line(
        self, points: ArrayLike, colour: Ink = "accent", width: float = 3.5, dashed: bool = False, opacity: float = 1.0
    ) -> None:
        """Add a line through any number of points."""
        if isinstance(points, list):  # numpy is slow to find the shape of a list of vectors
            points = np.fromiter(chain.from_iterable(points), float)
        path = np.asarray(points, dtype=float).reshape(-1, 3)
        is_dashed = dashed and len(path) > 1
        segments = _dashes(path, DASH_LENGTH * self.radius) if is_dashed else _segments_of(path)
        self.segments(segments, colour, width, opacity)

    def segments(self, ends: ArrayLike, colour: Ink = "dim", width: float = 2.0, opacity: float = 1.0) -> None:
        """Add separate straight lines, given as pairs of points."""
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
        """Add the path of the point `at + start` as it rotates about an `axis` through `at`, with an arrowhead."""
        unit_axis = Vec3(*axis).normalised()
        offset = Vec3(*start)
        points = arc_points(unit_axis, offset, angle) + tuple(at)
        self.line(points, colour)
        if filled:
            sector = shapes.sector(unit_axis, offset, float(angle))
            self.solid(sector, at=at, colour=colour, opacity=0.2, finish="flat")

        tip = points[-1]
        before_head = points[np.linalg.norm(points - tip, axis=1) > ARC_HEAD_LENGTH * self.radius]
        if len(before_head):  # otherwise the arc is too short for an arrowhead
            head_matrix = along(before_head[-1], tip, ARC_HEAD_RADIUS * self.radius)
            self.bodies.append(Body(shapes.cone(), head_matrix, colour))
        self.label(points[len(points) // 2], label, colour)

    def label(
        self, at: VectorLike, text: str, colour: Ink = "text", size: float = 1.0, side: Side | None = None
    ) -> None:
        """Add text beside a point, on the given `side` if it fits. Earlier labels get the first choice of position."""
        if text:
            self.labels.append(Label(Vec3(*map(float, at)), text, colour, size, side))

    def overlay(self, points: Sequence[tuple[float, float]], colour: Ink = "text", width: float = 2.0) -> None:
        """Add a 2D line over the picture, such as a crosshair. (0, 0) is the centre, and (0, 1) is the top."""
        self.overlays.append(Overlay(points, colour, width))

    def handle(self, name: str, at: VectorLike, colour: Ink = "accent", length: float | None = None) -> Vec3:
        """Add a point to drag, and return its position, which is `at` until it is dragged.

        If `length` is given, the point stays at that distance from the origin.
        """
        point = Vec3(*self.values.get(name, at))
        if length is not None:
            direction = point.normalised() if point.length() > SHORTEST_HANDLE else Y_AXIS
            point = direction * length
        self.handles.append(Handle(name, point, length or 0.0))
        self.dot(point, colour)
        return point

    def turnable(self, name: str, orientation: Quat, at: VectorLike = ZERO, radius: float = 1.1) -> Quat:
        """Add an invisible trackball, and return its orientation, which is `orientation` until it is dragged."""
        orientation = Quat(*self.values.get(name, orientation))
        self.handles.append(Handle(name, Vec3(*at), radius, orientation))
        return orientation


def _segments_of(path: Floats) -> Floats:
    """Convert (n, 3) points into the (n - 1, 2, 3) segments that join them."""
    return np.concatenate([path[:-1], path[1:]], axis=1).reshape(-1, 2, 3)


def _dashes(path: Floats, dash_length: float) -> Floats:
    """Cut a path into segments of equal length, and keep every second one."""
    segment_lengths = np.linalg.norm(np.diff(path, axis=0), axis=1)
    distances = np.append(0.0, segment_lengths.cumsum())
    total_length = distances[-1]
    cuts = np.arange(0.0, total_length, max(dash_length, total_length / MOST_DASHES))
    resampled = np.column_stack([np.interp(cuts, distances, coordinate) for coordinate in path.T])
    return _segments_of(resampled)[::2]


@cache
def _great_circles() -> Floats:
    """Return the segments of the unit circles about the three axes."""
    axes_and_starts = ((X_AXIS, Y_AXIS), (Y_AXIS, Z_AXIS), (Z_AXIS, X_AXIS))
    return np.concatenate([_segments_of(arc_points(axis, start, math.tau)) for axis, start in axes_and_starts])
