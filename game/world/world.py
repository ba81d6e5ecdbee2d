"""The character in a level. The world advances in fixed steps, so the frame rate does not affect what happens."""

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
from game.world.quest import Happening, Quest, Use
from game.world.spawn import Place
from game.world.survey import CORNER_YS
from game.world.turret import KEY_RATE, Turret

STEPS_PER_SECOND = 120
STEP = 1 / STEPS_PER_SECOND  # seconds
REACH = 1.9  # metres from the chest to a lever or a turret
FALL_DEPTH = 8.0  # metres below the lowest triangle at which a fall ends


class World:
    """Everything that changes during play, apart from the cameras: the character, the machines and the quest."""

    def __init__(self, level: Level, start: Place | None = None, steps: int = 0, functions: Functions = OURS) -> None:
        """Place the character at `start`, or at the level's spawn, with the clock already at `steps` steps."""
        atmosphere_of(level)  # this raises InputError for an invalid atmosphere, even when there is no window
        place = start or level.spawn
        self.level = level
        self.steps = steps
        self.started_at = self.time  # seconds
        self.cuts = 0  # how many times the character has been teleported
        self.falls = 0
        self.machinery = Machinery(level, functions)
        self.quest = Quest(level, self.machinery)
        scene = Scene(level.mesh, self.machinery.solids)
        self.character = Character(scene, place.position, place.yaw, level.has_thin_ledges)
        self.turret: Turret | None = None  # the one that the player is aiming
        self._previous_pose = self.character.pose  # before the last step
        self._usable: list[Lever | Turret] = [*self.machinery.all(Lever), *self.machinery.all(Turret)]
        self._lowest_y = float(level.mesh.rows[:, CORNER_YS].min()) - FALL_DEPTH

    @property
    def time(self) -> float:
        """The time at the end of the last step, in seconds."""
        return self.steps / STEPS_PER_SECOND

    @property
    def seconds_played(self) -> float:
        """The player's time for the level, which stops at the ending."""
        end = self.time if self.quest.finished_at is None else self.quest.finished_at
        return end - self.started_at

    def step(self, intent: Intent) -> None:
        """Advance by STEP seconds. `intent` moves the character, or aims the turret if one is in use."""
        self.steps += 1
        self._previous_pose = self.character.pose
        body = self.character.body
        if self.turret:
            self.turret.nudge(right=-intent.left * KEY_RATE * STEP, up=intent.ahead * KEY_RATE * STEP)
            intent = Intent()
        self.machinery.step(body, self.quest.achieved, STEP)
        self.character.step(intent, STEP)
        self.quest.step(body.position, body.ground is not None, self.time)
        if body.position.y < self._lowest_y or self.quest.is_in_a_pit(body.position):
            self._end_fall(body.position)

    def within_reach(self) -> Lever | Turret | Grip | None:
        """Return what `use` would operate now, if anything."""
        if not self.character.pose.grounded:
            return None
        chest = self.character.pose.position + UP
        grip = self.machinery.puzzles.within_reach(chest, self.quest.achieved)
        if grip:
            return grip

        def distance(machine: Lever | Turret) -> float:
            return math.dist(machine.marker.position, chest)

        reachable = [machine for machine in self._usable if distance(machine) <= REACH]
        return min(reachable, key=distance, default=None)

    def use(self) -> None:
        """Leave the turret if one is in use. Otherwise, operate whatever is within reach."""
        if self.turret:
            self.turret = None
            return
        nearest = self.within_reach()
        if isinstance(nearest, Turret):
            self.turret = nearest
        elif isinstance(nearest, Lever):
            nearest.pull()
            use = Use(self.character.pose, nearest.marker.position)
            self.quest.happenings.append(Happening(self.time, "lever", nearest.marker, use=use))
        elif isinstance(nearest, Grip) and nearest.handle.move:
            nearest.puzzle.make(nearest.handle.move)
            use = Use(self.character.pose, nearest.handle.position)
            self.quest.happenings.append(Happening(self.time, "move", nearest.puzzle.marker, use=use))

    def jump(self) -> None:
        """Make the character jump, or fire the turret if one is in use."""
        if self.turret is None:
            self.character.press_jump()
            return
        self.quest.happenings.append(Happening(self.time, "shot", self.turret.marker))
        target = self.turret.target_in_sight()
        if target:
            target.is_hit = True
            self.quest.happenings.append(Happening(self.time, "gong", target.marker))
            if all(each.is_hit for each in self.quest.targets):
                self.turret = None

    def teleport(self, position: Vec3, yaw: float) -> None:
        """Move the character's feet to `position` at once, facing `yaw` radians."""
        self.character.place(position, yaw)
        self._previous_pose = self.character.pose
        self.turret = None
        self.cuts += 1

    def turn(self, angle: float) -> None:
        """Rotate the character to its left by `angle` radians at once, with no interpolation."""
        self.character.turn(angle)
        self._previous_pose = self._previous_pose._replace(yaw=self._previous_pose.yaw + angle)

    def about_face(self) -> None:
        """Make the character face the opposite way, unless a turret is in use."""
        old_yaw = self.character.pose.yaw
        if self.turret is None:
            self.character.about_face()
        shifted_yaw = self._previous_pose.yaw + self.character.pose.yaw - old_yaw
        self._previous_pose = self._previous_pose._replace(yaw=shifted_yaw)

    def pose_at(self, time: float) -> Pose:
        """Return the character's pose for drawing, interpolated to a `time` in seconds within the last step."""
        before = self._previous_pose
        after = self.character.pose
        t = self._fraction_of_step(time)
        progress = after.progress
        if before.state == after.state:
            progress = before.progress + (after.progress - before.progress) * t
        position = before.position.lerp(after.position, t)
        return after._replace(position=position, yaw=self.yaw_at(time), progress=progress)

    def yaw_at(self, time: float) -> float:
        """Return the character's yaw in radians, interpolated to a `time` in seconds within the last step."""
        before = self._previous_pose.yaw
        return before + (self.character.pose.yaw - before) * self._fraction_of_step(time)

    def machine_poses_at(self, time: float) -> list[Transform]:
        """Return each machine's pose for drawing, interpolated to a `time` in seconds within the last step."""
        return self.machinery.poses_at(self._fraction_of_step(time))

    def _fraction_of_step(self, time: float) -> float:
        t = 1.0 - (self.time - time) * STEPS_PER_SECOND
        return min(max(t, 0.0), 1.0)

    def _end_fall(self, feet: Vec3) -> None:
        if self.quest.finished_at is None:
            self.falls += 1
        if self.level.has_water_at(feet):
            self.quest.happenings.append(Happening(self.time, "splash", position=feet))
        self.teleport(self.quest.checkpoint.position, self.quest.checkpoint.yaw)
