"""The gold marker that shows the way: a diamond at the goal, or an arrow at the edge of the picture."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.overlay.hud import LEAST_ROOM, draw_arrow
from game.play.session import Session
from game.ui.context import Interface
from game.ui.pen import GOLD, INK, WHITE, Pen, Point, faded
from game.vec3 import Vec3

CHEST, MARK = 1.0, 1.4  # metres above her feet, and above the goal


class Pointer(NamedTuple):
    across: float  # these two are shares of the window, from its top left
    down: float
    angle: float | None = None  # of an arrow
    metres: int = 0
    opacity: float = 1.0


def pointer_for(session: Session, aspect: float) -> Pointer | None:
    world = session.world
    goal = world.quest.guide.goal if world.quest.finished_at is None else None
    if goal is None or world.turret or session.camera_name in ("free", "cinematic"):
        return None
    place = goal.position
    if (metres := math.dist(place, session.pose.position)) <= 1.5:
        return None
    x, y, ahead = session.view.project(mark := Vec3(place.x, place.y + MARK, place.z), aspect)
    if ahead > 0 and max(abs(x), abs(y)) < 0.85:
        return Pointer((1 + x) / 2, (1 - y) / 2, None, round(metres), round(pointer_opacity(session, mark), 1))
    # Behind the camera only the side matters: it says which way to turn.
    angle = math.atan2(y, x) if ahead > 0 else math.atan2(-0.3, math.copysign(1.0, x))
    return Pointer(0.5 + 0.44 * math.cos(angle), 0.5 - 0.38 * math.sin(angle), angle)


def pointer_opacity(session: Session, mark: Vec3) -> float:
    """Faint where she is in front of it, or it would look like a badge on her."""
    eye, (x, y, z) = session.view.position, session.pose.position
    to_mark, to_her = math.dist(eye, mark), math.dist(eye, (x, y + CHEST, z))
    if to_mark <= to_her:
        return 1.0
    passing = eye.lerp(mark, to_her / to_mark)
    return min(1.0, max(0.3, math.hypot(passing.x - x, (passing.y - y - CHEST) / 3, passing.z - z) / 0.15 - 1.5))


def draw_pointer(pen: Pen, pointer: Pointer, text_size: float) -> None:
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    x, y = (round(each * pen.scale) / pen.scale for each in (pointer.across * pen.width, pointer.down * pen.height))
    _draw(pen, (x, y), *pointer[2:])


def stick_pointer(interface: Interface, size: tuple[int, int], pointer: Pointer, text_size: float) -> None:
    """The same, for less: moving it needs no new triangles."""
    x, y, angle = round(pointer.across * size[0]), round(pointer.down * size[1]), pointer.angle
    if angle is None:
        diamond = interface.sticker("diamond", size, _draw_sticker, text_size, *pointer[2:])
        diamond.draw(x - size[0] // 2, y - size[1] // 2)
    else:
        interface.sticker("arrow", size, _draw_sticker, text_size, 0.0).draw(x, y, -math.degrees(angle))


def _draw_sticker(pen: Pen, text_size: float, angle: float | None, metres: int = 0, opacity: float = 1.0) -> None:
    """An arrow is at the corner that it turns about. Letters must be on the screen, or ImGui leaves them out."""
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    middle = round(pen.width * pen.scale) // 2 / pen.scale, round(pen.height * pen.scale) // 2 / pen.scale
    _draw(pen, middle if angle is None else (0.0, 0.0), angle, metres, opacity)


def _draw(pen: Pen, at: Point, angle: float | None, metres: int, opacity: float) -> None:
    if angle is not None:
        return draw_arrow(pen, at, angle)
    x, y = at
    for radius, colour in ((12, faded(INK, 0.6 * opacity)), (9, faded(GOLD, opacity))):
        pen.polygon([(x, y - radius), (x + radius * 0.7, y), (x, y + radius), (x - radius * 0.7, y)], colour)
    x -= pen.measure(f"{metres} m", 15, "bold")[0] * pen.scale // 2 / pen.scale  # by whole pixels, or it would jitter
    for offset, colour in ((1, faded(INK, 0.7 * opacity)), (0, faded(WHITE, opacity))):
        pen.text((x + offset, y + 14 + offset), f"{metres} m", 15, colour, "bold")
