"""The view from outside, and the follow camera's workings drawn over it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from game.camera import FollowCamera
from game.lessons.kit.rays import Fan, ring, thinned
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import slerp
from game.rig.view import View
from game.ui.brush import Brush
from game.ui.pen import INK, Colour, Point, faded
from game.ui.rect import Rect
from game.ui.theme import THEMES, Ink
from game.vec3 import UP, Z_AXIS, Vec3

DISTANCE = 24.0  # metres: far off with a long lens, so that sizes can be compared
CUT_AT = {"top": 1.3, "outside": 3.2}  # metres from the pivot. What is nearer is cut away, roofs and all
ANGLES = {"top": (math.pi, -math.pi / 2), "outside": (math.radians(235), math.radians(-48))}
FRUSTUM_DEPTH = 1.1
COLOURS = THEMES["dark"]  # these are drawn over the game, whatever the theme


class Cutaway(View):
    cut_at = 0.0

    def near(self, aspect: float) -> float:
        return DISTANCE - self.cut_at


def outside_view(kind: str, centre: Vec3, boom: float, aspect: float) -> View:
    yaw, pitch = ANGLES[kind]
    orientation = yaw_quat(yaw) * pitch_quat(pitch)
    half_height = min(boom + 1.2, 14.0) / min(1.0, aspect)
    view = Cutaway(centre + orientation.rotate(Z_AXIS) * DISTANCE, orientation, 2 * math.atan(half_height / DISTANCE))
    view.cut_at = CUT_AT[kind]
    return view


class Workings:
    """Make one for each frame."""

    def __init__(self, brush: Brush, rect: Rect, outside: View) -> None:
        self._brush, self._rect, self._outside = brush, rect, outside
        self._labels: list[tuple[Point, str, Ink]] = []

    def draw(self, camera: FollowCamera, view: View, fans: Sequence[Fan]) -> None:
        pivot, distance = camera.framing.pivot, camera.framing.distance
        neck = camera.rig.situation.neck if camera.rig.situation else pivot
        now, goal = camera.heading * camera.tilt, camera.goal.heading * camera.goal.tilt
        ghost = View(pivot + goal.rotate(Z_AXIS) * distance, goal, view.fov_y)
        with self._brush.clipped(self._rect):
            self._brush.pen.box(self._rect[:2], self._rect[2:], faded(COLOURS["page"], 0.45), rounding=0.0)
            self._rays(fans)
            self._frustum(ghost, "purple", dashed=True)
            self._line([neck, view.position], "text", 3.5)
            self._frustum(view, "blue")
            self._label(view.position, "camera", "blue")
            self._label(ghost.position, "goal", "purple")
            self._ring(camera, neck)
            if now.angle_to(goal) > math.radians(2):
                arc = [pivot + slerp(now, goal, step / 24).rotate(Z_AXIS) * distance for step in range(25)]
                self._line(arc, "yellow", 5.0)
                self._label(arc[12], f"{math.degrees(now.angle_to(goal)):.0f}° to go", "yellow")
                axis, _ = (camera.goal.heading * camera.heading.conjugate()).to_axis_angle()
                self._axis(pivot, "axis +y" if axis.y > 0 else "axis −y")
            self._label(neck.lerp(view.position, 0.45), "arm", "text")
            self._draw_labels()

    def _rays(self, fans: Sequence[Fan]) -> None:
        stopped, clear = thinned(fans)
        for rays, colour in ((clear, faded(COLOURS["text"], 0.5)), (stopped, COLOURS["red"])):
            for start, end in rays.tolist():
                self._brush.pen.line(self._at(Vec3(*start)), tip := self._at(Vec3(*end)), colour, 1.3)
                self._brush.pen.disc(tip, 2.5, colour)

    def _ring(self, camera: FollowCamera, neck: Vec3) -> None:
        if not camera.goal.sidestep.lack.any():
            return
        roomy, cramped = ring(neck, camera.goal.sidestep.lack)
        for pairs, colour, width in ((roomy, COLOURS["green"], 2.0), (cramped, COLOURS["red"], 4.0)):
            for start, end in pairs.tolist():
                self._brush.pen.line(self._at(Vec3(*start)), self._at(Vec3(*end)), colour, width)
        self._label(Vec3(*cramped[len(cramped) // 2, 0].tolist()), "no room", "red")

    def _axis(self, pivot: Vec3, name: str) -> None:
        tip = pivot + UP * 2.4
        self._line([pivot, tip], "green", 3.5)
        for radius, colour in ((8.0, INK), (6.0, COLOURS["green"])):
            self._brush.pen.disc(self._at(tip), radius, colour)
        self._label(tip, name, "green")

    def _frustum(self, view: View, ink: Ink, dashed: bool = False) -> None:
        high = FRUSTUM_DEPTH * math.tan(view.fov_y / 2)
        signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        corners = [
            view.position + view.orientation.rotate((x * high * 1.4, y * high, -FRUSTUM_DEPTH)) for x, y in signs
        ]
        tip, *rim = map(self._at, [view.position, *corners])
        edges = [*pairwise([*rim, rim[0]]), *((tip, corner) for corner in rim)]
        dashes = ((0.0, 0.2), (0.4, 0.6), (0.8, 1.0)) if dashed else ((0.0, 1.0),)
        self._segments([(_along(*edge, t0), _along(*edge, t1)) for edge in edges for t0, t1 in dashes], ink, 3.0)

    def _line(self, points: Sequence[Vec3], ink: Ink, width: float) -> None:
        self._segments(list(pairwise(map(self._at, points))), ink, width)

    def _segments(self, segments: Sequence[tuple[Point, Point]], ink: Ink, width: float) -> None:
        """With a dark edge, to stand out from any level."""
        strokes: tuple[tuple[Colour, float], ...] = ((faded(INK, 0.75), width + 2.5), (COLOURS[ink], width))
        for colour, thickness in strokes:
            for start, end in segments:
                self._brush.pen.line(start, end, colour, thickness)

    def _label(self, point: Vec3, text: str, ink: Ink) -> None:
        self._labels.append((self._at(point), text, ink))

    def _draw_labels(self) -> None:
        pen, size, taken = self._brush.pen, 0.8 * self._brush.em, list[Rect]()
        for (x, y), text, ink in self._labels:
            width, height = pen.measure(text, size, "bold")[0] + 10, size + 6
            offsets = ((12, 8), (-12 - width, 8), (12, -8 - height), (-12 - width, -8 - height))
            places = (Rect(x + dx, y + dy, width, height) for dx, dy in offsets)
            free = (each for each in places if self._rect.holds(each) and not any(map(each.overlaps, taken)))
            if place := next(free, None):
                taken.append(place)
                pen.box(place[:2], place[2:], faded(INK, 0.8), 4.0)
                pen.text((place.x + 5, place.y + 3), text, size, COLOURS[ink], "bold")

    def _at(self, point: Vec3) -> Point:
        x, y, _ = self._outside.project(point, self._rect.width / self._rect.height)
        return self._rect.x + (1 + x) * self._rect.width / 2, self._rect.y + (1 - y) * self._rect.height / 2


def _along(a: Point, b: Point, t: float) -> Point:
    return a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t
