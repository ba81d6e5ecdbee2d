"""The picture that goes with each puzzle's hint."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any

from game.maths.directions import yaw_of, yaw_quat
from game.overlay.sketches import SIZE, Dot, Label, Line, Shape, Sketch, arc, polar, rectangle
from game.ui.pen import DIM, GOLD, WHITE, Colour, Point, faded
from game.vec3 import Vec3
from game.world.puzzles.bridge import Bridge
from game.world.puzzles.die import WAYS, Die, DieState
from game.world.puzzles.gimbal import Gimbal
from game.world.puzzles.mirrors import Mirrors
from game.world.puzzles.puzzle import Puzzle
from game.world.puzzles.ribbons import Ribbons
from game.world.puzzles.turning_room import TurningRoom

RED = (1.0, 0.42, 0.36, 1.0)
GREEN = (0.42, 0.95, 0.5, 1.0)
BLUE = (0.45, 0.68, 1.0, 1.0)
FAINT = faded(DIM, 0.45)
MIDDLE = (SIZE.width / 2, SIZE.height / 2)
LARGEST_SQUARE = 56.0  # on the map of a die's board


def hint_picture(puzzle: Puzzle[Any], camera_forward: Vec3) -> Sketch:
    """Return the picture for the hint that is due. A map is rotated so that the camera looks up the page."""
    hint = puzzle.hint()
    if not hint:
        return ()
    is_first = hint == puzzle.HINTS[0]
    match puzzle:
        case Die() if is_first:
            return tuple(_two_orders())
        case Die() if hint != puzzle.HINTS[-1]:
            return tuple(_sun_stays_at_the_side())
        case Die():
            local_forward = puzzle.marker.pose.rotation.conjugate().rotate(camera_forward)
            quarter_turns = round(yaw_of(local_forward) / (math.pi / 2))
            return _die_map(puzzle, puzzle.state, quarter_turns)
        case Ribbons():
            return tuple(_two_turns())
        case Bridge():
            return tuple(_two_arcs())
        case Mirrors():
            return tuple(_twice_the_angle())
        case Gimbal():
            return tuple(_gimbal_floor(starts_in_the_middle=not is_first))
        case TurningRoom():
            return tuple(_wall_to_floor() if is_first else _doorway_round_the_wall())
    return ()


def _sun(centre: Point, radius: float = 11.0) -> Iterator[Shape]:
    yield Dot(centre, radius / 2, GOLD)
    for degrees in range(0, 360, 45):
        yield Line((polar(centre, 0.72 * radius, degrees), polar(centre, radius, degrees)), GOLD, thickness=2)


def _arrow(start: Point, end: Point, colour: Colour = WHITE) -> Line:
    return Line((start, end), colour, has_arrow=True)


def _die_from_above(centre: Point, side: float, sun: Point | None) -> Iterator[Shape]:
    """`sun` is the direction of the sun's face on the page: (0, 0) if it is on top, or None if it is underneath."""
    yield Line(rectangle(centre, side, side), WHITE)
    if sun is not None:
        x, y = centre
        across, down = sun
        yield from _sun((x + across * side / 2, y + down * side / 2), radius=0.36 * side)


def _two_orders() -> Iterator[Shape]:
    """A die starts with its sun on top. The first roll decides which side the sun ends on."""
    for left, ahead_first in ((8, True), (122, False)):
        near_left = (left + 22, 90)
        far_right = (left + 66, 46)
        for x in (left + 22, left + 66):
            for y in (46, 90):
                yield Line(rectangle((x, y), 44, 44), FAINT, thickness=1.5)
        yield from _die_from_above(near_left, 28, sun=(0, 0))
        yield from _die_from_above(far_right, 28, sun=(0, -1) if ahead_first else (1, 0))
        if ahead_first:
            yield Line(((left + 22, 72), (left + 22, 46), (left + 44, 46)), BLUE, has_arrow=True)
        else:
            yield Line(((left + 40, 90), (left + 66, 90), (left + 66, 68)), BLUE, has_arrow=True)


def _sun_stays_at_the_side() -> Iterator[Shape]:
    """A die that rolls about the axis through its sun."""
    for x in (44, 110, 176):
        yield Line(rectangle((x, 70), 66, 66), FAINT, thickness=1.5)
        yield from _die_from_above((x, 70), 32, sun=(0, 1))
    for x in (64, 130):
        yield _arrow((x, 66), (x + 22, 66), BLUE)


@lru_cache(maxsize=1)
def _die_map(die: Die, state: DieState, quarter_turns: int) -> Sketch:
    """The board from above, with the rolls of a shortest solution from this state."""
    routes = die.routes(state)
    rolls = next((route for end, route in routes.items() if die.is_goal(end)), ())
    to_view = yaw_quat(-quarter_turns * math.pi / 2)

    def on_page(vector: Vec3) -> Point:
        x, _, z = to_view.rotate(vector)
        return -round(x), -round(z)  # seen along +Z, +X is on the left

    squares = sorted({on_page(each.square) for each in routes})
    columns, rows = zip(*squares, strict=True)
    side = min(LARGEST_SQUARE, SIZE.width / len(set(columns)), SIZE.height / len(set(rows)))

    def centre_of(square: Point) -> Point:
        column, row = square
        x, y = MIDDLE
        return x + side * (column - (min(columns) + max(columns)) / 2), y + side * (row - (min(rows) + max(rows)) / 2)

    shapes: list[Shape] = [Line(rectangle(centre_of(square), side, side), FAINT, 1.5) for square in squares]
    shapes.append(Line(rectangle(centre_of(on_page(die.socket)), side - 5, side - 5), GOLD))
    sun = die.sun(state)
    shapes += _die_from_above(centre_of(on_page(state.square)), 0.5 * side, on_page(sun) if sun.y > -0.5 else None)
    visited = [state.square]
    for roll in rolls:
        visited.append(visited[-1] + WAYS[roll])
    for start, end in pairwise(centre_of(on_page(square)) for square in visited):
        shapes.append(_arrow_between(start, end))
    return tuple(shapes)


def _arrow_between(start: Point, end: Point) -> Line:
    """An arrow across the edge between two squares. It keeps to its right, so that one coming back is separate."""
    x0, y0 = start
    x1, y1 = end
    dx = x1 - x0
    dy = y1 - y0
    x0 -= 0.12 * dy
    y0 += 0.12 * dx
    return _arrow((x0 + 0.3 * dx, y0 + 0.3 * dy), (x0 + 0.68 * dx, y0 + 0.68 * dy), BLUE)


def _two_turns() -> Iterator[Shape]:
    """A wheel's ribbon: flat, twisted after one full turn, and flat after two."""
    for x, degrees in ((30, 0), (110, 360), (190, 720)):
        is_twisted = degrees == 360
        twist = math.tau if is_twisted else 0.0
        for side, colour in ((-1, RED), (1, WHITE)):
            edge = [(x + side * 11 * math.cos(twist * step / 24), 8 + 3 * step) for step in range(25)]
            yield Line(tuple(edge), colour, thickness=3.5)
        yield Line(((x - 20, 8), (x + 20, 8)), DIM, thickness=4)
        yield Dot((x, 94), 16, DIM)
        yield Label((x, 127), f"{degrees}°", RED if is_twisted else GREEN)
    for x in (54, 134):
        yield _arrow((x, 94), (x + 28, 94))


def _two_arcs() -> Iterator[Shape]:
    """The two arcs between the bridge's poses, each with the signs that choose it."""
    for degrees, name in ((-130, "p"), (-50, "q")):
        yield Line(((110, 58), polar((110, 58), 42, degrees)), WHITE, thickness=4)
        yield Label(polar((110, 58), 66, degrees), name)
    yield Line(arc((110, 58), 50, -124, -60), BLUE, thickness=3.5, has_arrow=True)
    yield Line(arc((110, 58), 50, 224, -40), GOLD, thickness=3.5, has_arrow=True)
    yield Label((110, 128), "+ +  or  − −", BLUE)
    yield Label((28, 42), "+ −", GOLD)
    yield Label((192, 42), "− +", GOLD)


def _twice_the_angle() -> Iterator[Shape]:
    """Two mirrors 60° apart, and a beam that they rotate by 120°."""
    hinge = (30, 122)
    first_hit = polar(hinge, 84, 0)
    second_hit = polar(hinge, 84, 60)
    # The beam meets each mirror at 60°, so its path is an equilateral triangle around the two reflections.
    yield Line((hinge, polar(hinge, 140, 0)), BLUE, thickness=5)
    yield Line((hinge, polar(hinge, 125, 60)), GREEN, thickness=5)
    crossing = polar(first_hit, 84, 60)
    source = polar(first_hit, 130, 60)
    yield Line((source, first_hit, second_hit, polar(crossing, 52, 0)), WHITE, has_arrow=True)
    yield Line(arc(hinge, 26, 0, 60), GOLD)
    yield Label(polar(hinge, 40, 30), "θ", GOLD)
    yield Line(arc(crossing, 18, -120, 0), GOLD)
    yield Label(polar(crossing, 36, -55), "2θ", GOLD)


def _gimbal_floor(starts_in_the_middle: bool) -> Iterator[Shape]:
    """The floor from above, with the red circle, the green line and the light's way to a sun."""
    x, y = MIDDLE
    yield Line(arc(MIDDLE, 54, 0, 360), RED)
    yield Line(((x, y - 64), (x, y + 64)), GREEN, thickness=3.5)
    start = MIDDLE if starts_in_the_middle else (x, y + 54)
    yield Dot(start, 10, WHITE)
    if starts_in_the_middle:
        yield _arrow((x + 9, y + 12), (x + 9, y + 40))
    yield Line(arc(MIDDLE, 65, -76, -22), WHITE, has_arrow=True)
    yield from _sun(polar(MIDDLE, 54, 0), radius=15)


def _wall_to_floor() -> Iterator[Shape]:
    """The room from the side, before and after a wall with a seal becomes the floor."""
    for x in (44, 176):
        yield Line(rectangle((x, 76), 76, 76), DIM)
    yield Line(((82, 38), (82, 114)), GREEN, thickness=5)
    yield Dot((82, 76), 8, GOLD)
    yield _arrow((26, 104), (62, 104), GOLD)
    yield Line(arc((110, 50), 32, 140, 40), WHITE, has_arrow=True)
    yield Line(((138, 114), (214, 114)), GREEN, thickness=5)
    yield Dot((176, 114), 8, GOLD)


def _doorway_round_the_wall() -> Iterator[Shape]:
    """The far wall, on which each quarter turn takes the doorway nearer to its outline."""
    x, y = MIDDLE
    yield Line(rectangle(MIDDLE, 128, 128), DIM)
    yield Line(rectangle((x, y - 48), 22, 32), WHITE, thickness=3.5)
    yield Line(rectangle((x + 48, y), 32, 22), FAINT)
    yield Line(rectangle((x, y + 48), 22, 32), GOLD, thickness=3.5)
    yield Line(arc(MIDDLE, 48, 68, 28), WHITE, has_arrow=True)
    yield Line(arc(MIDDLE, 48, -22, -62), WHITE, has_arrow=True)
