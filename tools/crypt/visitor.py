"""The walkthrough's bot, told where to go in the frame of the room that it is in."""

from __future__ import annotations

from typing import Any

from game.maths.transform import Transform
from game.vec3 import Vec3
from game.world.puzzles.puzzle import Puzzle
from game.world.puzzles.puzzles import Grip
from tools.walkthrough.bot import Bot, LostError


class Visitor(Bot):
    frame = Transform()

    @property
    def here(self) -> Vec3:
        return self.frame.apply_inverse(self.pose.position)

    def puzzle(self, label: str) -> Puzzle[Any]:
        return self.session.world.machinery.puzzles.by_label[label]

    def face(self, x: float, z: float) -> None:
        super().face(*self._in_world(x, z))

    def run(self, *places: tuple[float, float], within: float = 0.5) -> None:
        super().run(*(self._in_world(x, z) for x, z in places), within=within)

    def jump_to(self, x: float, y: float, z: float) -> None:
        super().jump_to(*self.frame.apply(Vec3(x, y, z)))

    def work(self, move: str, times: int = 1) -> None:
        """Press the use key, which must make this move, and wait for the move to end."""
        for _ in range(times):
            grip = self.session.world.within_reach()
            if not isinstance(grip, Grip) or grip.handle.move != move:
                raise LostError(f"cannot {move!r} at {self.here}. Within reach is {grip}.")
            self._pull(grip)

    def admire(self, label: str) -> None:
        """Wait for this to be achieved, and for its gate to open."""
        self.until(lambda: label in self.session.world.quest.achieved)
        self.wait(3.4)

    def _pull(self, grip: Grip) -> None:
        self.tap("use", 0.1)
        self.until(lambda: not grip.puzzle.move)
        self.wait(0.1)

    def _in_world(self, x: float, z: float) -> tuple[float, float]:
        point = self.frame.apply(Vec3(x, 0.0, z))
        return point.x, point.z
