"""A scene on the screen: its camera, its picture, its labels, and what the mouse does to it."""

from __future__ import annotations

import math
from functools import partial
from typing import get_args

import numpy as np

from game.lessons.kit.course import Orbit
from game.lessons.kit.scene import Handle, Label, Scene, Side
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

FOV = math.radians(30)  # across the shorter side
GRIP = 20.0  # how near to a handle the mouse must be
TITLE = 1.35  # text heights


def split(rect: Rect, scene: Scene, em: float, usual: Rect) -> tuple[Rect, Rect, Rect]:
    """The places of the title, the picture and the note."""
    band = min(TITLE * em, 0.16 * usual.height)
    title, rect = rect.cut_top(band if scene.title else 0.0)
    note, picture = rect.cut_bottom(band if scene.note else 0.0)
    return title, picture, note


class Viewport:
    def __init__(
        self, brush: Brush, rect: Rect, scene: Scene, orbit: Orbit, em: float | None = None, usual: Rect | None = None
    ) -> None:
        """`em` sizes the bands. Text is limited by `usual`, its place at ordinary text, so as not to shrink with it."""
        self._brush, self._scene, self._orbit, self._whole = brush, scene, orbit, rect
        usual = usual or rect
        self._title, self._rect, self._note = split(rect, scene, em or brush.em, usual)
        self._label_em = min(brush.em, max(17.0, min(split(usual, scene, ORDINARY_TEXT, usual)[1][2:]) / 11))
        self._aspect = max(self._rect.width, 1.0) / max(self._rect.height, 1.0)
        self._view = scene.view or self._orbiting_view()

    def draw(self, diagrams: Diagrams) -> None:
        brush, scene = self._brush, self._scene
        mouse = brush.mouse if scene.handles else None
        content = None if brush.kept is None else (self._view, mouse, scene.snapshot())
        brush.part(self._rect, content, partial(self._draw_picture, diagrams))
        brush.pictures.append(min(self._rect[2:]))
        bands: tuple[tuple[Rect, str, Ink, str], ...] = (
            (self._title, scene.title, scene.colour, "bold"),
            (self._note, scene.note, "text", "plain"),
        )
        for band, text, ink, font in bands:
            if text:
                brush.part(band, (text, ink), partial(self._draw_band, band, text, ink, font))

    def _draw_band(self, band: Rect, text: str, colour: Ink, font: str) -> None:
        self._brush.backdrop(band, "stage")
        self._brush.write(band.inset(8, 0), text, 1.05, colour, font, 0.5)

    def _draw_picture(self, diagrams: Diagrams) -> None:
        brush, scene, theme, scale = self._brush, self._scene, self._brush.theme, self._brush.pen.scale
        paints = {ink: paint(theme, ink)[:3] for ink in {body.colour for body in scene.bodies}}
        solids = [
            Solid(each.shape, each.matrix, (*paints[each.colour], each.opacity), each.finish) for each in scene.bodies
        ]
        if scene.ground is not None and self._view.position.y > scene.ground:
            flatten = np.array([(1, 0, 0, 0), (0, 0, 0, scene.ground), (0, 0, 1, 0), (0, 0, 0, 1)])
            casters = [body for body in scene.bodies if body.casts_shadow]
            solids += [Solid(body.shape, flatten @ body.matrix, theme["shadow"], "shadow") for body in casters]
        strokes = [
            Strokes(each.segments, theme[each.colour], each.width * scale, each.alphas, each.fades)
            for each in scene.lines
        ]
        diagrams.draw(brush.pixel_box(self._rect), theme["stage"], self._view, solids, strokes)
        taken: list[Rect] = []
        with brush.clipped(self._rect):
            (x, y), unit = self._rect.centre, self._rect.height / 2
            for points, colour, width in scene.overlays:
                brush.stroke([(x + across * unit, y - up * unit) for across, up in points], colour, width)
            for handle in scene.handles:
                if handle.orientation is None and (at := self._project(handle.at)):
                    brush.pen.ring(at, 15.0, theme["text"], 3.5 if math.dist(at, brush.mouse) < GRIP else 1.5)
                    brush.targets[handle.name] = Rect(*at, 0, 0).inset(-GRIP)
                    taken.append(Rect(*at, 0, 0).inset(-14))
        for label in scene.labels:
            self._draw_label(label, taken)

    def follow_mouse(self, name: str, grabbed: str | None) -> str | None:
        """Takes and returns the name of the handle that is being dragged."""
        brush, orbit, io = self._brush, self._orbit, imgui.get_io()
        with brush.region(name, self._whole):
            either_button = imgui.ButtonFlags_.mouse_button_left.value | imgui.ButtonFlags_.mouse_button_right.value
            brush.clicked(name, self._whole, either_button)
            hovered, pressed, held = imgui.is_item_hovered(), imgui.is_item_activated(), imgui.is_item_active()
        if hovered:
            orbit.zoom = min(2.5, max(0.45, orbit.zoom * 0.9 ** max(-20.0, min(20.0, io.mouse_wheel))))
        if pressed:
            return self._handle_under_mouse() if imgui.is_mouse_down(0) else None
        right, down = io.mouse_delta.x / brush.pen.scale, io.mouse_delta.y / brush.pen.scale
        if held and (right or down):
            handle = next((each for each in self._scene.handles if each.name == grabbed), None)
            if handle:
                self._scene.values[handle.name] = self._dragged(handle, right, down)
            elif self._scene.view is None:
                orbit.yaw -= 0.008 * right
                tilt = self._scene.tilt + orbit.tilt + 0.008 * down
                orbit.tilt = min(math.pi / 2, max(-math.pi / 2, tilt)) - self._scene.tilt
        return grabbed

    def _orbiting_view(self) -> View:
        scene, orbit = self._scene, self._orbit
        orientation = yaw_quat(scene.yaw + orbit.yaw) * pitch_quat(-scene.tilt - orbit.tilt)
        distance = orbit.zoom * scene.radius / math.sin(FOV / 2)
        fov_y = 2 * math.atan(math.tan(FOV / 2) / min(1.0, self._aspect))
        return View(scene.target + orientation.rotate((0, 0, distance)), orientation, fov_y)

    def _project(self, point: Vec3) -> Point | None:
        x, y, ahead = self._view.project(point, self._aspect)
        rect = self._rect
        return (rect.centre[0] + x * rect.width / 2, rect.centre[1] - y * rect.height / 2) if ahead > 0.1 else None

    def _metres_per_unit(self, point: Vec3) -> float:
        """How much of the scene one unit of the screen covers, at the depth of `point`."""
        depth = self._view.project(point, self._aspect).z
        return 2 * depth * math.tan(self._view.fov_y / 2) / max(1.0, self._rect.height)

    def _handle_under_mouse(self) -> str | None:
        for handle in sorted(self._scene.handles, key=lambda each: each.orientation is not None):
            if at := self._project(handle.at):
                reach = GRIP if handle.orientation is None else handle.radius / self._metres_per_unit(handle.at)
                if math.dist(at, self._brush.mouse) < reach:
                    return handle.name
        return None

    def _dragged(self, handle: Handle, right: float, down: float) -> Vec3 | Quat:
        camera, metres = self._view.orientation, self._metres_per_unit(handle.at)
        if handle.orientation is not None:
            angle = math.hypot(right, down) * metres / handle.radius
            return (Quat.from_axis_angle(camera.rotate((down, right, 0)), angle) * handle.orientation).normalised()
        x, y = self._project(handle.at) or self._brush.mouse
        mouse = self._brush.mouse
        moved = handle.at + camera.rotate((mouse[0] - x, y - mouse[1], 0)) * metres
        if not handle.radius:
            return moved
        x, y, z = camera.conjugate().rotate(moved)  # on a sphere, it is the depth that gives way
        return camera.rotate((x, y, math.copysign(math.sqrt(max(1e-6, handle.radius**2 - x * x - y * y)), z)))

    def _draw_label(self, label: Label, taken: list[Rect]) -> None:
        """As near as it can to its point, and by preference on the side away from the middle."""
        brush, at = self._brush, self._project(label.at)
        if at is None or not self._rect.inset(-12).holds(Rect(*at, 0, 0)):
            return
        size = label.size * self._label_em / brush.em
        if label.side in ("left", "right"):  # rather a little smaller than on the wrong side
            room = (at[0] - self._rect.x if label.side == "left" else self._rect.right - at[0]) - 20
            size = max(min(size, 20.0 / brush.em), min(size, 0.97 * room / brush.measure(label.text, 1.0, "bold")[0]))
        width, height = brush.measure(label.text, size, "bold")
        outward = math.atan2(at[1] - self._rect.centre[1], at[0] - self._rect.centre[0])
        if label.side:
            outward = get_args(Side).index(label.side) * math.pi / 2
        for distance in (12.0, 30.0, 55.0, 90.0, 140.0):
            for swing in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6):
                x, y = math.cos(outward + swing * math.pi / 6), math.sin(outward + swing * math.pi / 6)
                near, edge = (at[0] + x * distance, at[1] + y * distance), max(abs(x), abs(y))
                box = Rect(near[0] + (x / edge - 1) * width / 2, near[1] + (y / edge - 1) * height / 2, width, height)
                plate = box.inset(-4, -1)
                if self._rect.holds(plate) and not any(plate.overlaps(other) for other in taken):
                    if distance > 12:
                        brush.stroke([at, near], label.colour, 1.2)
                    brush.fill(plate, "stage", 0.78)
                    brush.write(box, label.text, size, label.colour, "bold")
                    taken.append(plate)
                    return
        brush.complaints.append(f"no room for the label {label.text!r}")
