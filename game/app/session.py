"""One game from its start: events go in, and a pose and a view come out. It needs no window."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable

from game.app.controls import Controls
from game.camera import FollowCamera
from game.collision.scene import Scene
from game.formats.events import Event, Look, Press, Release, Stick, Teleport, Turn, Zoom
from game.formats.settings import Settings
from game.maths.directions import yaw_of
from game.moves.move import Intent
from game.vec3 import Z_AXIS
from game.world.level import Level
from game.world.spawn import Place
from game.world.world import STEP, World

SAME_TIME = 1e-9  # 0.1 and 6 / 60 are one instant


class Session:
    def __init__(
        self, level: Level, settings: Settings, start: Place | None = None, script: Iterable[tuple[float, Event]] = ()
    ) -> None:
        self.settings = settings
        self.time = 0.0
        self.history: list[tuple[float, Event]] = []
        self.controls = Controls(settings.controls)
        self._script = deque(script)
        self.camera_name = "follow"
        self._begin(World(level, start))

    def _begin(self, world: World) -> None:
        self.world = world
        self.pose = world.pose_at(self.time)
        self.scene = Scene(world.level.mesh, world.machinery.new_solids())  # as drawn, between steps
        self.camera = FollowCamera(self.settings.camera, self.scene, self.pose)
        # Modern controls depend on the camera, and the world must not depend on the frame rate.
        # So they steer by a twin of the camera that swings in the world's fixed steps.
        self._steering = FollowCamera(self.settings.camera, self.scene, self.pose)
        self.view = self.camera.update(self.pose, 0.0)

    def send(self, event: Event) -> None:
        """Live input. It takes effect now, and shows in the next frame."""
        self._script.appendleft((self.time, event))
        self._play_events_until(self.time)

    def advance_to(self, time: float) -> None:
        self._play_events_until(time)
        self._run_until(time)

    def _play_events_until(self, time: float) -> None:
        while self._script and self._script[0][0] <= time + SAME_TIME:
            when, event = self._script.popleft()
            if when > self.time + SAME_TIME:
                self._run_until(min(when, time))
            self.history.append((when, event))
            self._apply(event)

    def _run_until(self, time: float) -> None:
        """The world steps to `time` or just past it. The drawn pose is interpolated, and the camera follows that."""
        world, dt, pull = self.world, time - self.time, self.controls.camera_pull()
        yaw_before, cuts = world.pose_at(self.time).yaw, world.cuts
        while world.time < time - SAME_TIME:
            world.step(self._intent())
            if world.cuts != cuts:
                yaw_before, cuts = world.character.pose.yaw, world.cuts
                self._cut()
            self._steering.swing(world.character.pose, STEP, 0.0, pull)
        self.time, self.pose = time, world.pose_at(time)
        for solid, pose in zip(self.scene.solids, world.machine_poses_at(time), strict=True):
            solid.pose = pose
        self.view = self.camera.update(self.pose, dt, (self.pose.yaw - yaw_before) / dt if dt else 0.0, pull)

    def _intent(self) -> Intent:
        if self.world.turret:
            return Intent(*self.controls.axes())
        return self.controls.intent(yaw_of(self._steering.heading.rotate(-Z_AXIS)))

    def _cut(self) -> None:
        for camera in (self.camera, self._steering):
            camera.cut(self.world.character.pose)

    def _apply(self, event: Event) -> None:
        match event:
            case Press(action):
                self.controls.held.add(action)
                self._act(action)
            case Release(action):
                self.controls.held.discard(action)
            case Stick():
                self.controls.stick = event
            case Turn(degrees):
                self.world.turn(math.radians(degrees))
            case Look(right, up) if self.world.turret:
                self.world.turret.nudge(math.radians(right), math.radians(up))
            case Zoom(clicks) if self.world.turret:
                self.world.turret.magnify(clicks)
            case Look(right, up):
                for camera in (self.camera, self._steering):
                    camera.look(math.radians(right), math.radians(up))
            case Zoom(clicks):
                self.camera.zoom(clicks)
            case Teleport(position):
                self.world.teleport(position, self.world.character.pose.yaw)
                self._cut()

    def _act(self, action: str) -> None:
        match action:
            case "jump":
                self.world.jump()
            case "use":
                self.world.use()
            case "about_face":
                self.world.about_face()
            case "switch_controls":
                self.controls.switch_scheme()
            case "checkpoint":
                self.world.teleport(*self.world.quest.checkpoint)
                self._cut()
            case "restart":
                self._begin(World(self.world.level, steps=self.world.steps))
            case "recentre":
                for camera in (self.camera, self._steering):
                    camera.recentre()
