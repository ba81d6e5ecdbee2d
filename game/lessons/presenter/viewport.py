"""One scene on the screen: its camera, its picture, and what the mouse does to it."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from game.lessons.kit.course import Orbit
from game.lessons.kit.labels import LabelPlacer
from game.lessons.kit.scene import Handle, Scene
from game.maths.directions import pitch_quat, yaw_quat
from game.quat import Quat
from game.render.diagrams import Diagrams
from game.render.sketch import Solid, Strokes
from game.rig.view import View
from game.ui.brush import ORDINARY_TEXT, Brush
from game.ui.library import imgui
from game.ui.pen import Point
from game.ui.rect import Rect
from game.ui.theme import Ink, paint
from game.vec3 import Vec3

FOV = math.radians(30)  # across the picture's shorter side
NEAREST_DEPTH = 0.1  # a point that is nearer to the camera gets no label or handle
BAND_HEIGHT = 1.35  # of the title and of the note, in ems
BAND_SHARE = 0.16  # the most of a viewport's height that each may take
LABEL_ROWS = 11  # labels are made small enough for this many to fit across the picture's shorter side

# These are in screen units.
SMALLEST_LABEL = 17.0
HANDLE_RING = 15.0
GRIP = 20.0  # the mouse must be this near to a handle to drag it

ORBIT_SPEED = 0.008  # radians for each screen unit of dragging
ZOOM_PER_CLICK = 0.9
MOST_CLICKS = 20.0  # of the wheel, in one frame
NEAREST_ZOOM = 0.45
FURTHEST_ZOOM = 2.5
LEAST_DEPTH_SQUARED = 1e-6  # keeps a point that is dragged past a sphere's outline on the same side of it


class ViewportParts(NamedTuple):
    """The three rectangles of a viewport, from top to bottom."""

    title: Rect
    picture: Rect
    note: Rect


def split(rect: Rect, scene: Scene, em: float, usual: Rect) -> ViewportParts:
    """Divide a viewport's rectangle. `usual` is its rectangle at the ordinary text size."""
    band_height = min(BAND_HEIGHT * em, BAND_SHARE * usual.height)
    title, rect = rect.cut_top(band_height if scene.title else 0.0)
    note, picture = rect.cut_bottom(band_height if scene.note else 0.0)
    return ViewportParts(title, picture, note)


class Viewport:
    """Draws a scene in a rectangle of the screen, for one frame."""

    def __init__(
        self, brush: Brush, rect: Rect, scene: Scene, orbit: Orbit, em: float | None = None, usual: Rect | None = None
    ) -> None:
        """`em` sets the height of the title and the note. `usual` is the rectangle at the ordinary text size.

        Text is sized from `usual`, so that it does not shrink when larger text elsewhere makes `rect` smaller.
        """
        usual = usual or rect
        usual_picture = split(usual, scene, ORDINARY_TEXT, usual).picture
        largest_label = max(SMALLEST_LABEL, min(usual_picture.width, usual_picture.height) / LABEL_ROWS)

        self._brush = brush
        self._scene = scene
        self._orbit = orbit
        self._whole = rect
        self._title, self._picture, self._note = split(rect, scene, em or brush.em, usual)
        self._label_em = min(brush.em, largest_label)
        self._aspect = max(self._picture.width, 1.0) / max(self._picture.height, 1.0)
        self._view = scene.view or self._orbiting_view()

    def draw(self, diagrams: Diagrams) -> None:
        """Draw the picture, the title and the note, unless the window still shows them."""
        brush = self._brush
        scene = self._scene
        content = None
        if brush.kept is not None:  # the snapshot is needed only for partial redrawing
            mouse = brush.mouse if scene.handles else None  # a handle is highlighted under the mouse
            content = (self._view, mouse, scene.snapshot())
        brush.part(self._picture, content, partial(self._draw_picture, diagrams))
        brush.pictures.append(min(self._picture.width, self._picture.height))
        self._draw_band(self._title, scene.title, scene.colour, "bold")
        self._draw_band(self._note, scene.note, "text", "plain")

    def follow_mouse(self, name: str, grabbed: str | None) -> str | None:
        """Zoom, orbit or drag a handle. `grabbed` names the handle that is being dragged: pass the last result."""
        brush = self._brush
        with brush.region(name, self._whole):
            either_button = imgui.ButtonFlags_.mouse_button_left.value | imgui.ButtonFlags_.mouse_button_right.value
            brush.clicked(name, self._whole, either_button)
            is_hovered = imgui.is_item_hovered()
            was_just_pressed = imgui.is_item_activated()
            is_held = imgui.is_item_active()

        io = imgui.get_io()
        if is_hovered:
            self._zoom(io.mouse_wheel)
        if was_just_pressed:
            is_left_button = imgui.is_mouse_down(0)  # the right button always orbits
            return self._handle_under_mouse() if is_left_button else None
        right = io.mouse_delta.x / brush.pen.scale
        down = io.mouse_delta.y / brush.pen.scale
        if is_held and (right or down):
            self._drag(grabbed, right, down)
        return grabbed

    # Drawing

    def _draw_band(self, rect: Rect, text: str, colour: Ink, font: str) -> None:
        def draw() -> None:
            self._brush.backdrop(rect, "stage")
            self._brush.write(rect.inset(8, 0), text, 1.05, colour, font, align=0.5)

        if text:
            self._brush.part(rect, (text, colour), draw)

    def _draw_picture(self, diagrams: Diagrams) -> None:
        brush = self._brush
        solids = self._solids() + self._shadows()
        strokes = [
            Strokes(lines.segments, brush.theme[lines.colour], lines.width * brush.pen.scale, lines.alphas, lines.fades)
            for lines in self._scene.lines
        ]
        diagrams.draw(brush.pixel_box(self._picture), brush.theme["stage"], self._view, solids, strokes)

        labels = LabelPlacer(brush, self._picture, self._label_em)
        with brush.clipped(self._picture):
            self._draw_overlays()
            self._draw_handles(labels)
        for label in self._scene.labels:
            point = self._project(label.at)
            if point is not None:
                labels.draw(label, point)

    def _solids(self) -> list[Solid]:
        bodies = self._scene.bodies
        rgb = {ink: paint(self._brush.theme, ink)[:3] for ink in {body.colour for body in bodies}}
        return [Solid(body.shape, body.matrix, (*rgb[body.colour], body.opacity), body.finish) for body in bodies]

    def _shadows(self) -> list[Solid]:
        """Return a copy of each body that casts a shadow, flattened onto the ground."""
        ground = self._scene.ground
        if ground is None or self._view.position.y <= ground:
            return []
        flatten = np.array([(1, 0, 0, 0), (0, 0, 0, ground), (0, 0, 1, 0), (0, 0, 0, 1)])
        colour = self._brush.theme["shadow"]
        casters = [body for body in self._scene.bodies if body.casts_shadow]
        return [Solid(body.shape, flatten @ body.matrix, colour, "shadow") for body in casters]

    def _draw_overlays(self) -> None:
        centre_x, centre_y = self._picture.centre
        unit = self._picture.height / 2
        for overlay in self._scene.overlays:
            points = [(centre_x + x * unit, centre_y - y * unit) for x, y in overlay.points]
            self._brush.stroke(points, overlay.colour, overlay.width)

    def _draw_handles(self, labels: LabelPlacer) -> None:
        """Draw a ring round each point that can be dragged."""
        brush = self._brush
        for handle in self._scene.handles:
            point = self._project(handle.at)
            if handle.orientation is not None or point is None:
                continue
            is_hovered = math.dist(point, brush.mouse) < GRIP
            brush.pen.ring(point, HANDLE_RING, brush.theme["text"], 3.5 if is_hovered else 1.5)
            centre = Rect(*point, 0, 0)
            brush.targets[handle.name] = centre.inset(-GRIP)
            labels.keep_clear(centre.inset(-(HANDLE_RING - 1)))

    # The camera

    def _orbiting_view(self) -> View:
        """Return the camera that frames the scene's sphere, as moved by the mouse."""
        scene = self._scene
        orbit = self._orbit
        orientation = yaw_quat(scene.yaw + orbit.yaw) * pitch_quat(-scene.tilt - orbit.tilt)
        distance = orbit.zoom * scene.radius / math.sin(FOV / 2)
        fov_y = 2 * math.atan(math.tan(FOV / 2) / min(1.0, self._aspect))
        return View(scene.target + orientation.rotate((0, 0, distance)), orientation, fov_y)

    def _project(self, point: Vec3) -> Point | None:
        """Return a point's position on the screen, or None if it is not in front of the camera."""
        x, y, depth = self._view.project(point, self._aspect)
        if depth > NEAREST_DEPTH:
            centre_x, centre_y = self._picture.centre
            return centre_x + x * self._picture.width / 2, centre_y - y * self._picture.height / 2
        return None

    def _length_per_screen_unit(self, point: Vec3) -> float:
        """Return how much of the scene one screen unit covers, at the depth of `point`."""
        depth = self._view.project(point, self._aspect).z
        return 2 * depth * math.tan(self._view.fov_y / 2) / max(1.0, self._picture.height)

    # The mouse

    def _zoom(self, clicks: float) -> None:
        clicks = max(-MOST_CLICKS, min(MOST_CLICKS, clicks))
        zoom = self._orbit.zoom * ZOOM_PER_CLICK**clicks
        self._orbit.zoom = max(NEAREST_ZOOM, min(FURTHEST_ZOOM, zoom))

    def _handle_under_mouse(self) -> str | None:
        points_first = sorted(self._scene.handles, key=lambda handle: handle.orientation is not None)
        for handle in points_first:
            point = self._project(handle.at)
            if point is None:
                continue
            reach = GRIP if handle.orientation is None else handle.radius / self._length_per_screen_unit(handle.at)
            if math.dist(point, self._brush.mouse) < reach:
                return handle.name
        return None

    def _drag(self, grabbed: str | None, right: float, down: float) -> None:
        """Apply a movement of the mouse, in screen units, to the grabbed handle or else to the camera."""
        scene = self._scene
        handle = next((handle for handle in scene.handles if handle.name == grabbed), None)
        if handle is None:
            if scene.view is None:
                self._orbit_by(right, down)
        elif handle.orientation is None:
            scene.values[handle.name] = self._dragged_point(handle)
        else:
            scene.values[handle.name] = self._trackball_rotation(handle, right, down, handle.orientation)

    def _orbit_by(self, right: float, down: float) -> None:
        self._orbit.yaw -= ORBIT_SPEED * right
        tilt = self._scene.tilt + self._orbit.tilt + ORBIT_SPEED * down
        self._orbit.tilt = max(-math.pi / 2, min(math.pi / 2, tilt)) - self._scene.tilt

    def _trackball_rotation(self, handle: Handle, right: float, down: float, orientation: Quat) -> Quat:
        """Return `orientation` after the ball has rolled under the mouse."""
        axis = self._view.orientation.rotate((down, right, 0))
        angle = math.hypot(right, down) * self._length_per_screen_unit(handle.at) / handle.radius
        return (Quat.from_axis_angle(axis, angle) * orientation).normalised()

    def _dragged_point(self, handle: Handle) -> Vec3:
        """Return the handle's point, moved parallel to the screen so that it is under the mouse."""
        camera = self._view.orientation
        mouse_x, mouse_y = self._brush.mouse
        handle_x, handle_y = self._project(handle.at) or self._brush.mouse
        offset = camera.rotate((mouse_x - handle_x, handle_y - mouse_y, 0))
        moved = handle.at + offset * self._length_per_screen_unit(handle.at)
        if handle.radius == 0:
            return moved

        # Change only the depth to put the point back on its sphere, so that it stays under the mouse.
        x, y, z = camera.conjugate().rotate(moved)
        depth_squared = max(LEAST_DEPTH_SQUARED, handle.radius**2 - x * x - y * y)
        return camera.rotate((x, y, math.copysign(math.sqrt(depth_squared), z)))
