"""The view from outside, and the follow camera's workings drawn over it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from game.camera import FollowCamera
from game.collision.patch import Array
from game.lessons.kit.labels import LabelPlacer
from game.lessons.kit.rays import ring, thinned
from game.lessons.kit.scene import Label
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import slerp
from game.rig.context import Fan
from game.rig.view import View
from game.ui.brush import Brush
from game.ui.pen import INK, Colour, Point, faded
from game.ui.rect import Rect
from game.ui.theme import THEMES, Ink
from game.vec3 import UP, Z_AXIS, Vec3

DISTANCE = 24.0  # metres. From far away with a narrow field of view, sizes can be compared
CUT_AT = {"top": 1.3, "outside": 3.2}  # metres in front of the pivot. Anything nearer, such as a roof, is cut away
YAW_AND_PITCH = {"top": (math.pi, -math.pi / 2), "outside": (math.radians(235), math.radians(-48))}
FRUSTUM_DEPTH = 1.1  # metres
FRUSTUM_ASPECT = 1.4
CHARACTER_HEIGHT = 1.5  # metres, roughly, from the pivot down to the feet
CHARACTER_MARGIN = 12.0  # screen units
ARC_SEGMENTS = 24
DASHES = ((0.0, 0.2), (0.4, 0.6), (0.8, 1.0))  # the fractions of an edge at which each dash starts and ends
COLOURS = THEMES["dark"]  # these are drawn over the game, whatever the theme


class Cutaway(View):
    """A view whose near plane cuts away whatever would hide the character."""

    cut_at = 0.0

    def near(self, aspect: float) -> float:
        return DISTANCE - self.cut_at


def outside_view(kind: str, centre: Vec3, arm_length: float, aspect: float) -> View:
    """The "top" or the "outside" view, wide enough to show an arm of this length in any direction from `centre`."""
    yaw, pitch = YAW_AND_PITCH[kind]
    orientation = yaw_quat(yaw) * pitch_quat(pitch)
    half_height = min(arm_length + 1.2, 14.0) / min(1.0, aspect)
    view = Cutaway(centre + orientation.rotate(Z_AXIS) * DISTANCE, orientation, 2 * math.atan(half_height / DISTANCE))
    view.cut_at = CUT_AT[kind]
    return view


class Workings:
    """Draws a camera, its goal, its arm and its rays over the outside view. Make a new one for each frame."""

    def __init__(self, brush: Brush, rect: Rect, outside: View) -> None:
        """This also dims the level, so that the lines stand out."""
        self._brush = brush
        self._rect = rect
        self._outside = outside
        self._labels: list[Label] = []  # the first in the list get the best places
        self._subjects: list[Rect] = []  # what no label may hide
        brush.pen.box(rect.top_left, rect.size, faded(COLOURS["page"], 0.45), rounding=0.0)

    def draw_collision_tests(self, camera: FollowCamera, fans: Sequence[Fan], lack: Array) -> None:
        """`fans` are the rig's recent rays, and `lack` is the sidestep's ring."""
        with self._brush.clipped(self._rect):
            self._rays(fans)
            self._ring(_neck_of(camera), lack)

    def draw_camera(self, camera: FollowCamera, view: View) -> None:
        """Draw the camera, its arm, its goal and the arc between the two."""
        pivot = camera.framing.pivot
        neck = _neck_of(camera)
        goal = camera.goal.orientation
        goal_view = View(pivot + goal.rotate(Z_AXIS) * camera.framing.distance, goal, view.fov_y)
        self._keep_visible([self._on_screen(pivot), self._on_screen(pivot - UP * CHARACTER_HEIGHT)], CHARACTER_MARGIN)
        self._labels[:0] = [
            Label(view.position, "camera", "blue", 1.0, "below"),
            Label(goal_view.position, "goal", "purple", 1.0, "above"),
        ]
        with self._brush.clipped(self._rect):
            self._frustum(goal_view, "purple", DASHES)
            self._line([neck, view.position], "text", 3.5)
            self._frustum(view, "blue")
            self._remaining_arc(camera)

    def draw_labels(self, height: float, keep_clear: Rect) -> None:
        """Draw the labels in text of this height. None overlaps another, the character, a camera or `keep_clear`."""
        brush = self._brush
        theme = brush.theme
        brush.theme = COLOURS
        placer = LabelPlacer(brush, self._rect, height)
        for rect in (keep_clear, *self._subjects):
            placer.keep_clear(rect)
        with brush.clipped(self._rect):
            for label in self._labels:
                placer.draw(label, self._on_screen(label.at))
        brush.theme = theme

    def _remaining_arc(self, camera: FollowCamera) -> None:
        current = camera.heading * camera.tilt
        goal = camera.goal.orientation
        degrees = math.degrees(current.angle_to(goal))
        if degrees <= 2:
            return
        pivot = camera.framing.pivot
        orientations = [slerp(current, goal, step / ARC_SEGMENTS) for step in range(ARC_SEGMENTS + 1)]
        arc = [pivot + orientation.rotate(Z_AXIS) * camera.framing.distance for orientation in orientations]
        self._line(arc, "yellow", 5.0)
        self._label(arc[ARC_SEGMENTS // 2], f"{degrees:.0f}°", "yellow")
        axis, _ = (camera.goal.heading() * camera.heading.conjugate()).to_axis_angle()
        self._axis(pivot, "axis +y" if axis.y > 0 else "axis −y")

    def _rays(self, fans: Sequence[Fan]) -> None:
        stopped, clear = thinned(fans)
        for rays, colour in ((clear, faded(COLOURS["text"], 0.5)), (stopped, COLOURS["red"])):
            for start, end in rays.tolist():
                tip = self._on_screen(Vec3(*end))
                self._brush.pen.line(self._on_screen(Vec3(*start)), tip, colour, 1.3)
                self._brush.pen.disc(tip, 2.5, colour)

    def _ring(self, neck: Vec3, lack: Array) -> None:
        if not lack.any():
            return
        roomy, cramped = ring(neck, lack)
        for pairs, colour, width in ((roomy, COLOURS["green"], 2.0), (cramped, COLOURS["red"], 4.0)):
            for start, end in pairs.tolist():
                self._brush.pen.line(self._on_screen(Vec3(*start)), self._on_screen(Vec3(*end)), colour, width)
        self._label(Vec3(*cramped[len(cramped) // 2, 0].tolist()), "blocked", "red")

    def _axis(self, pivot: Vec3, name: str) -> None:
        tip = pivot + UP * 2.4
        self._line([pivot, tip], "green", 3.5)
        self._brush.pen.disc(self._on_screen(tip), 8.0, INK)
        self._brush.pen.disc(self._on_screen(tip), 6.0, COLOURS["green"])
        self._label(tip, name, "green")

    def _frustum(self, view: View, ink: Ink, dashes: Sequence[tuple[float, float]] = ((0.0, 1.0),)) -> None:
        half_height = FRUSTUM_DEPTH * math.tan(view.fov_y / 2)
        rim = []
        for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
            corner = (x * half_height * FRUSTUM_ASPECT, y * half_height, -FRUSTUM_DEPTH)
            rim.append(self._on_screen(view.position + view.orientation.rotate(corner)))
        apex = self._on_screen(view.position)
        self._keep_visible([apex, *rim], margin=0.0)
        edges = list(pairwise([*rim, rim[0]])) + [(apex, corner) for corner in rim]
        self._segments([(_along(a, b, start), _along(a, b, end)) for a, b in edges for start, end in dashes], ink, 3.0)

    def _line(self, points: Sequence[Vec3], ink: Ink, width: float) -> None:
        self._segments(list(pairwise(map(self._on_screen, points))), ink, width)

    def _segments(self, segments: Sequence[tuple[Point, Point]], ink: Ink, width: float) -> None:
        """Lines with a dark edge, which stand out from any level."""
        strokes: list[tuple[Colour, float]] = [(faded(INK, 0.75), width + 2.5), (COLOURS[ink], width)]
        for colour, thickness in strokes:
            for start, end in segments:
                self._brush.pen.line(start, end, colour, thickness)

    def _label(self, point: Vec3, text: str, ink: Ink) -> None:
        self._labels.append(Label(point, text, ink, 1.0))

    def _keep_visible(self, points: Sequence[Point], margin: float) -> None:
        xs, ys = zip(*points, strict=True)
        self._subjects.append(Rect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)).inset(-margin))

    def _on_screen(self, point: Vec3) -> Point:
        rect = self._rect
        x, y, _ = self._outside.project(point, rect.width / rect.height)
        return rect.x + (1 + x) * rect.width / 2, rect.y + (1 - y) * rect.height / 2


def _neck_of(camera: FollowCamera) -> Vec3:
    """The point on the character where the arm begins."""
    return camera.rig.context.neck if camera.rig.context else camera.framing.pivot


def _along(a: Point, b: Point, t: float) -> Point:
    return a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t
