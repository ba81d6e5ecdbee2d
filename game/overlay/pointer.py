"""The gold marker that shows the way: a diamond above the goal, or an arrow at the edge of the window."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.overlay.hud import LEAST_ROOM, RelicIcon, draw_arrow
from game.picture.effects import colour_of
from game.play.session import Session
from game.ui.context import Interface
from game.ui.pen import GOLD, INK, WHITE, Pen, Point, faded
from game.vec3 import Vec3

CHEST_HEIGHT = 1.0  # metres above the character's feet
MARKER_HEIGHT = 1.4  # metres above the goal
ARRIVED_METRES = 1.5  # The marker disappears when the character is this close.
SCREEN_LIMIT = 0.85  # Beyond this, in screen coordinates from -1 to 1, the diamond becomes an arrow.
# Arrows lie on an ellipse with these radii, as fractions of the window's width and height.
ARROW_RADIUS_X = 0.43
ARROW_RADIUS_Y = 0.32
LOWEST_OPACITY = 0.3
FADE_METRES = 0.15  # The opacity changes by 1 over this distance.
LABEL_TEXT = 15
BADGE_RADIUS = 24
ARROW_OFFSET = 40  # from the centre of its badge


class Pointer(NamedTuple):
    """The position and appearance of the marker."""

    across: float  # from the left, as a fraction of the window's width
    down: float  # from the top, as a fraction of the window's height
    angle: float | None = None  # an arrow's direction in radians, anticlockwise from the right, or None for a diamond
    metres: int = 0  # the distance to the goal
    opacity: float = 1.0
    relic: RelicIcon | None = None  # the one that an arrow leads to


def pointer_for(session: Session, aspect: float) -> Pointer | None:
    """Return the marker for the current goal, or None. `aspect` is the window's width divided by its height."""
    world = session.world
    goal = world.quest.guide.goal if world.quest.finished_at is None else None
    if goal is None or world.turret or session.camera_name in ("free", "cinematic"):
        return None
    position = goal.position
    metres = math.dist(position, session.pose.position)
    if metres <= ARRIVED_METRES:
        return None

    mark = Vec3(position.x, position.y + MARKER_HEIGHT, position.z)
    x, y, depth = session.view.project(mark, aspect)
    is_ahead = depth > 0
    if is_ahead and max(abs(x), abs(y)) < SCREEN_LIMIT:
        # The values are rounded so that the cached drawing rarely changes.
        opacity = round(pointer_opacity(session, mark), 1)
        return Pointer((1 + x) / 2, (1 - y) / 2, metres=round(metres), opacity=opacity)

    if not is_ahead:
        # Behind the camera, only the side matters. Point left or right, and slightly down.
        x = math.copysign(1.0, x)
        y = -0.3
    angle = math.atan2(y, x)
    across = 0.5 + ARROW_RADIUS_X * math.cos(angle)
    down = 0.5 - ARROW_RADIUS_Y * math.sin(angle)
    return Pointer(across, down, angle, relic=_next_relic(session))


def _next_relic(session: Session) -> RelicIcon | None:
    quest = session.world.quest
    for achievement in quest.guide.achievements_ahead():
        for relic in quest.relics:
            if relic.label == achievement:
                return RelicIcon(relic.label, colour_of(relic.marker), is_held=False)
    return None


def pointer_opacity(session: Session, mark: Vec3) -> float:
    """Return the opacity of a marker at the world position `mark`.

    It fades when the character is in front of it. Otherwise it would look like a badge on the character's back.
    """
    camera = session.view.position
    feet = session.pose.position
    chest = Vec3(feet.x, feet.y + CHEST_HEIGHT, feet.z)
    distance_to_mark = math.dist(camera, mark)
    distance_to_chest = math.dist(camera, chest)
    if distance_to_mark <= distance_to_chest:
        return 1.0

    # Measure how far from the chest the line of sight passes. The body is about three times as tall as it is wide.
    offset = camera.lerp(mark, distance_to_chest / distance_to_mark) - chest
    clearance = math.hypot(offset.x, offset.y / 3, offset.z)
    opacity = clearance / FADE_METRES - 1.5  # This reaches 1 just outside the body.
    return min(1.0, max(LOWEST_OPACITY, opacity))


def draw_pointer(pen: Pen, pointer: Pointer, text_size: float) -> None:
    """Draw the marker, centred on a whole pixel. `text_size` is the user's scale factor."""
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    x = round(pointer.across * pen.width * pen.scale) / pen.scale
    y = round(pointer.down * pen.height * pen.scale) / pen.scale
    if pointer.angle is None:
        _draw_diamond(pen, (x, y), pointer.metres, pointer.opacity)
    else:
        _draw_badge(pen, (x, y), pointer.relic)
        _draw_arrow_beside(pen, (x, y), pointer.angle)


def draw_cached_pointer(interface: Interface, size: tuple[int, int], pointer: Pointer, text_size: float) -> None:
    """Draw the same marker as `draw_pointer`, but faster, by moving a cached drawing. `size` is in pixels."""
    width, height = size
    x = round(pointer.across * width)
    y = round(pointer.down * height)
    if pointer.angle is None:
        diamond = interface.sticker("diamond", size, _draw_centred_diamond, text_size, pointer.metres, pointer.opacity)
        diamond.draw(x - width // 2, y - height // 2)
    else:
        badge = interface.sticker("badge", size, _draw_centred_badge, text_size, pointer.relic)
        badge.draw(x - width // 2, y - height // 2)
        arrow = interface.sticker("arrow", size, _draw_arrow_at_origin, text_size)
        arrow.draw(x, y, -math.degrees(pointer.angle))


def _draw_arrow_at_origin(pen: Pen, text_size: float) -> None:
    """Draw the arrow at (0, 0), because a cached drawing rotates about that point."""
    _draw_arrow_beside(pen.zoomed(text_size, *LEAST_ROOM), (0.0, 0.0), angle=0.0)


def _draw_arrow_beside(pen: Pen, centre: Point, angle: float) -> None:
    x, y = centre
    draw_arrow(pen, (x + ARROW_OFFSET * math.cos(angle), y - ARROW_OFFSET * math.sin(angle)), angle)


def _draw_centred_diamond(pen: Pen, text_size: float, metres: int, opacity: float) -> None:
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    _draw_diamond(pen, _middle_pixel(pen), metres, opacity)


def _draw_centred_badge(pen: Pen, text_size: float, relic: RelicIcon | None) -> None:
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    _draw_badge(pen, _middle_pixel(pen), relic)


def _middle_pixel(pen: Pen) -> Point:
    """Cached drawings are made on the window's middle pixel, because ImGui skips letters that are off the screen."""
    x = round(pen.width * pen.scale) // 2 / pen.scale
    y = round(pen.height * pen.scale) // 2 / pen.scale
    return x, y


def _draw_badge(pen: Pen, centre: Point, relic: RelicIcon | None) -> None:
    """Draw a dark disc that shows against any scenery, with the relic's letter or else a diamond."""
    pen.disc(centre, BADGE_RADIUS, faded(INK, 0.85))
    pen.ring(centre, BADGE_RADIUS, GOLD, thickness=3)
    if relic is None:
        pen.polygon(_diamond_corners(centre, 11), GOLD)
        return
    x, y = centre
    label = relic.label[:2]
    width_in_pixels = pen.measure(label, 34, "italic").width * pen.scale
    top = y - round(18 * pen.scale) / pen.scale
    pen.text((x - width_in_pixels // 2 / pen.scale, top), label, 34, (*relic.colour, 1.0), "italic")


def _diamond_corners(centre: Point, radius: float) -> list[Point]:
    x, y = centre
    return [(x, y - radius), (x + radius * 0.7, y), (x, y + radius), (x - radius * 0.7, y)]


def _draw_diamond(pen: Pen, centre: Point, metres: int, opacity: float) -> None:
    x, y = centre
    for radius, colour in ((12, faded(INK, 0.6 * opacity)), (9, faded(GOLD, opacity))):
        pen.polygon(_diamond_corners(centre, radius), colour)

    label = f"{metres} m"
    width_in_pixels = pen.measure(label, LABEL_TEXT, "bold").width * pen.scale
    left = x - width_in_pixels // 2 / pen.scale  # Centre it to a whole pixel, or it would jitter.
    top = y + 14
    pen.text((left + 1, top + 1), label, LABEL_TEXT, faded(INK, 0.7 * opacity), "bold")  # a shadow
    pen.text((left, top), label, LABEL_TEXT, faded(WHITE, opacity), "bold")
