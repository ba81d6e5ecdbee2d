"""Every puzzle, by the kind of its marker."""

from __future__ import annotations

from typing import Any

from game.world.puzzles.bridge import Bridge
from game.world.puzzles.die import Die
from game.world.puzzles.gimbal import Gimbal
from game.world.puzzles.mirrors import Mirrors
from game.world.puzzles.puzzle import Puzzle
from game.world.puzzles.ribbons import Ribbons
from game.world.puzzles.turning_room import TurningRoom

PUZZLES: dict[str, type[Puzzle[Any]]] = {
    "die": Die,
    "ribbons": Ribbons,
    "bridge": Bridge,
    "turning_room": TurningRoom,
    "gimbal": Gimbal,
    "mirrors": Mirrors,
}
