"""The explorer in a level. It advances in fixed steps, so one list of inputs gives one world at any frame rate."""

from __future__ import annotations

import math

from game.character import Character
from game.collision.scene import Scene
from game.maths.functions import OURS, Functions
from game.maths.transform import Transform
from game.moves.move import Intent
from game.pose import Pose
from game.vec3 import UP, Vec3
from game.world.armillary import Lever
from game.world.atmosphere import atmosphere_of
from game.world.level import Level
from game.world.machinery import Machinery
from game.world.puzzles.puzzles import Grip
from game.world.quest import Happening, Quest
from game.world.spawn import Place
from game.world.turret import KEY_RATE, Turret

STEPS_PER_SECOND = 120
STEP = 1 / STEPS_PER_SECOND
REACH = 1.9  # from the chest to a lever or a turret
ABYSS = 8.0  # metres under the lowest triangle at which a fall ends


class World:
    def __init__(self, level: Level, start: Place | None = None, steps: int = 0, functions: Functions = OURS) -> None:
        self.level = level
        atmosphere_of(level)  # a bad one is refused here, with or without a window
        self.steps = steps
        self.started_at = self.time
        self.cuts = 0  # how many times the explorer has been moved from one place to another at once
        self.falls = 0
        self.machinery = Machinery(level, functions)
        self.quest = Quest(level, self.machinery)
        self.character = Character(Scene(level.mesh, self.machinery.solids), *(start or level.spawn))
        self.turret: Turret | None = None  # the one that the explorer is looking through
        self._before = self.character.pose
        self._usable: list[Lever | Turret] = [*self.machinery.all(Lever), *self.machinery.all(Turret)]
        self._abyss_y = float(level.mesh.rows[:, 1:9:3].min()) - ABYSS

    @property
    def time(self) -> float:
        return self.steps / STEPS_PER_SECOND

    @property
    def seconds_played(self) -> float:
        """The clock stops at the ending."""
        return (self.time if self.quest.finished_at is None else self.quest.finished_at) - self.started_at

    def step(self, intent: Intent) -> None:
        self.steps += 1
        self._before = self.character.pose
        body = self.character.body
        if self.turret:
            right, up = -intent.left * KEY_RATE * STEP, intent.ahead * KEY_RATE * STEP
            self.turret.nudge(right, up)
            intent = Intent()
        self.machinery.step(body, self.quest.achieved, STEP)
        self.character.step(intent, STEP)
        self.quest.step(body.position, body.ground is not None, self.time)
        if body.position.y < self._abyss_y or self.quest.is_in_a_pit(body.position):
            self._fall(body.position)

    def _fall(self, feet: Vec3) -> None:
        self.falls += self.quest.finished_at is None
        if self.level.has_water_at(feet):
            self.quest.happenings.append(Happening(self.time, "splash", position=feet))
        self.teleport(*self.quest.checkpoint)

    def within_reach(self) -> Lever | Turret | Grip | None:
        """What `use` would work now."""
        if not self.character.pose.grounded:
            return None
        chest = self.character.pose.position + UP
        if grip := self.machinery.puzzles.within_reach(chest, self.quest.achieved):
            return grip
        distances = {each: math.dist(each.marker.position, chest) for each in self._usable}
        return min((each for each in distances if distances[each] <= REACH), key=distances.__getitem__, default=None)

    def use(self) -> None:
        nearest = None if self.turret else self.within_reach()
        self.turret = nearest if isinstance(nearest, Turret) else None
        if isinstance(nearest, Lever):
            nearest.pull()
            self.quest.happenings.append(Happening(self.time, "lever", nearest.marker))
        if isinstance(nearest, Grip) and nearest.handle.move:
            nearest.puzzle.make(nearest.handle.move)
            self.quest.happenings.append(Happening(self.time, "move", nearest.puzzle.marker))

    def jump(self) -> None:
        """At a turret, the same key fires."""
        if self.turret is None:
            self.character.press_jump()
            return
        self.quest.happenings.append(Happening(self.time, "shot", self.turret.marker))
        if target := self.turret.target_in_sight():
            target.is_hit = True
            self.quest.happenings.append(Happening(self.time, "gong", target.marker))
            if all(each.is_hit for each in self.quest.targets):
                self.turret = None

    def teleport(self, position: Vec3, yaw: float) -> None:
        self.character.place(position, yaw)
        self._before = self.character.pose
        self.turret = None
        self.cuts += 1

    def turn(self, angle: float) -> None:
        self.character.turn(angle)
        self._before = self._before._replace(yaw=self._before.yaw + angle)

    def about_face(self) -> None:
        yaw = self.character.pose.yaw
        if self.turret is None:
            self.character.about_face()
        self._before = self._before._replace(yaw=self._before.yaw + self.character.pose.yaw - yaw)

    def pose_at(self, time: float) -> Pose:
        """The explorer as drawn at a time within the last step."""
        before, after, t = self._before, self.character.pose, self._fraction(time)
        position, _, state, state_time, velocity, turn_rate, grounded, progress, ledge, impact = after
        position = before.position.lerp(position, t)
        progress = before.progress + (progress - before.progress) * t if before.state == state else progress
        return Pose(
            position, self.yaw_at(time), state, state_time, velocity, turn_rate, grounded, progress, ledge, impact
        )

    def yaw_at(self, time: float) -> float:
        before = self._before.yaw
        return before + (self.character.pose.yaw - before) * self._fraction(time)

    def machine_poses_at(self, time: float) -> list[Transform]:
        return self.machinery.poses_at(self._fraction(time))

    def _fraction(self, time: float) -> float:
        t = 1.0 - (self.time - time) * STEPS_PER_SECOND
        return 0.0 if t < 0.0 else 1.0 if t > 1.0 else t
