"""One game from its start: events go in, and a pose and a view come out. It needs no window."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable

from game.collision.scene import Scene
from game.formats.events import Change, Event, Look, Press, Release, Stick, Teleport, Turn, Zoom
from game.formats.overrides import apply_values
from game.formats.saves import Progress
from game.maths.functions import OURS, Functions
from game.moves.move import Intent
from game.play.controls import Controls
from game.play.steering_v1 import SteeringV1
from game.pose import Pose
from game.settings import Settings
from game.shots.cameras import Cameras
from game.shots.free import FreeCamera
from game.shots.interludes import Dip
from game.shots.path import Path
from game.shots.shot import Shot
from game.world.level import Level
from game.world.progress import restore
from game.world.spawn import Place
from game.world.world import STEP, World

PLAY_SETTINGS = ("camera.", "controls.scheme", "controls.steering", "level.")  # the world depends on these
SAME_TIME = 1e-9  # 0.1 and 6 / 60 are one instant
LOOK_RATE = math.radians(110)  # a second, with the keys in look mode


class Session:
    def __init__(
        self,
        level: Level,
        settings: Settings,
        start: Place | None = None,
        script: Iterable[tuple[float, Event]] = (),
        functions: Functions = OURS,
    ) -> None:
        self.settings, self._functions = settings, functions
        self.time = 0.0
        self.history: list[tuple[float, Event]] = []
        self.script = deque(script)
        self.controls = Controls(settings.controls)
        self.is_at_the_keyboard = False
        self._stood_still = 0.0  # seconds for which the free camera has stopped the world
        self._begin(World(level, start, functions=functions))

    def _begin(self, world: World) -> None:
        scene = Scene(world.level.mesh, world.machinery.new_solids())  # as drawn, between steps
        self.cameras = Cameras(
            self.settings.camera, world, scene, world.character.pose, self.world_time, self._functions
        )
        self.world, self.scene, self.pose = world, scene, world.character.pose
        self.view = self.cameras.following.latest
        self._steered_from: Shot | None = None
        self._steering_v1: SteeringV1 | None = None
        self._choose_steering()

    def _choose_steering(self) -> None:
        if self.settings.controls.steering != "version_1":
            self._steering_v1 = None
        elif self._steering_v1 is None:
            self._steering_v1 = SteeringV1(self.settings.camera, self.controls, self.world)

    @property
    def world_time(self) -> float:
        return self.time - self._stood_still

    @property
    def camera_name(self) -> str:
        return self.cameras.director.name

    def send(self, event: Event) -> None:
        """Live input. It takes effect now, and shows in the next frame."""
        self.script.appendleft((self.time, event))
        self._play_events_until(self.time)

    def tap(self, action: str) -> None:
        self.send(Press(action))
        self.send(Release(action))

    def change(self, key: str, value: object) -> None:
        """A setting. If the world depends on it, the change goes into the replay."""
        if key.startswith(PLAY_SETTINGS):
            self.send(Change(key, value))
        else:
            self._apply(Change(key, value))

    def take_over(self) -> None:
        """Drop what is left of the script, and let go of what it was holding."""
        if self.script:
            self.script.clear()
            for action in sorted(self.controls.held):
                self.send(Release(action))
            self.send(Stick(0.0, 0.0))

    def change_level(self, level: Level, start: Place | None = None) -> None:
        self._begin(World(level, start, steps=self.world.steps, functions=self._functions))

    def resume(self, progress: Progress, start: Place | None = None) -> None:
        """At its checkpoint, unless there is a `start`."""
        world = World(self.world.level, steps=self.world.steps, functions=self._functions)
        restore(world, progress)
        if start:
            world.teleport(*start)
        self._begin(world)

    def advance_to(self, time: float) -> None:
        """The middle of game/app/frame.py's list, for whoever has no window."""
        self.step_world_to(time)
        self.view = self.cameras.update(self.interpolate_pose(), self.world_time)

    def step_world_to(self, time: float) -> None:
        """Each event takes effect at its own time, so the frame rate makes no difference to it."""
        self._play_events_until(time)
        self._step_until(time)

    def interpolate_pose(self) -> Pose:
        """The world has stepped to this time or just past it. What is drawn lies between its last two steps."""
        for solid, pose in zip(self.scene.solids, self.world.machine_poses_at(self.world_time), strict=True):
            if solid.pose is not pose:
                solid.pose = pose
        return self._pose_for_the_cameras()

    def _pose_for_the_cameras(self) -> Pose:
        """With its mean rate of turn since they last saw it."""
        self.pose = pose = self.world.pose_at(self.world_time)
        turn_rate = (pose.yaw - self._yaw_before) / self._dt if self._dt else 0.0
        return pose if turn_rate == pose.turn_rate else pose._replace(turn_rate=turn_rate)

    def _play_events_until(self, time: float) -> None:
        while self.script and self.script[0][0] <= time + SAME_TIME:
            when, event = self.script.popleft()
            if when > self.time + SAME_TIME:
                self._step_until(min(when, time))
                self.cameras.swing(self._pose_for_the_cameras(), self.world_time)
            self.history.append((when, event))
            self._apply(event)

    def _step_until(self, time: float) -> None:
        world, cameras = self.world, self.cameras
        self._yaw_before, cuts = world.yaw_at(self.world_time), world.cuts
        self._dt, self.time = time - self.time, time
        if cameras.free:
            self._stood_still += self._dt
            cameras.free.fly(self.controls.flight(), self._dt)
            return
        cameras.steering.goal.eagerness = pull = self.controls.camera_pull()
        for camera in cameras.followers:
            camera.goal.eagerness, camera.framing.is_close_up = pull, "look_mode" in self.controls.held
        until = self.world_time - SAME_TIME
        while world.time < until:
            world.step(self._intent())
            if world.cuts != cuts:
                self._yaw_before, cuts = world.character.pose.yaw, world.cuts
                self._cut()
                if self.is_at_the_keyboard and not self.script:  # only a fall moves her within a step
                    cameras.dip = Dip(self.view, self.pose.position, world.time)
            cameras.step()
            if self._steering_v1:
                self._steering_v1.step()

    def _intent(self) -> Intent:
        if self.cameras.is_in_a_cutscene:
            return Intent()
        if self.world.turret:
            return Intent(*self.controls.axes())
        if "look_mode" in self.controls.held:
            ahead, left = self.controls.axes()
            self._look(-left * LOOK_RATE * STEP, ahead * LOOK_RATE * STEP)
            return Intent()
        if self._steering_v1:
            return self.controls.intent(self._steering_v1.forward_yaw())
        if self.controls.axes() == (0.0, 0.0):  # a change of camera must not change what a held key means
            self._steered_from = self.cameras.zones.live
        yaw = self.cameras.forward_yaw(self._steered_from)
        return self.controls.intent(
            yaw if self._steered_from else self.controls.steadied(yaw, self.cameras.steering.forced_turn)
        )

    def _look(self, right: float, up: float) -> None:
        self.cameras.look(right, up)
        if self._steering_v1 and not (self.cameras.free or self.world.turret):
            self._steering_v1.look(right)

    def _cut(self) -> None:
        self.cameras.cut()
        if self._steering_v1:
            self._steering_v1.cut()

    def _apply(self, event: Event) -> None:
        match event:
            case Press(action):
                self.controls.held.add(action)
                self._act(action)
            case Release(action):
                self.controls.held.discard(action)
                if action == "look_mode":
                    self._act_on_cameras("recentre")
            case Stick():
                self.controls.stick = event
            case Turn(degrees):
                self.world.turn(math.radians(degrees))
            case Look(right, up):
                self._look(math.radians(right), math.radians(up))
            case Zoom(clicks):
                self.cameras.zoom(clicks)
            case Change(key, value):
                apply_values(self.settings, {key: value}, "settings", skip_unknown=True)
                self._choose_steering()
            case Teleport(position):
                self.world.teleport(position, self.world.character.pose.yaw)
                self._cut()

    def _act(self, action: str) -> None:
        if self.cameras.is_in_a_cutscene or self.cameras.finale:
            self.cameras.skip()
        match action:
            case "jump" | "use" | "about_face" if self.cameras.free:
                pass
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
                self.cameras.free = None
                self._cut()
            case "restart":
                self.change_level(self.world.level)
            case _:
                self._act_on_cameras(action)

    def _act_on_cameras(self, action: str) -> None:
        cameras = self.cameras
        match action:
            case "recentre":
                cameras.recentre()
                if self._steering_v1:
                    self._steering_v1.recentre()
            case "swap_shoulder":
                for camera in cameras.followers:
                    camera.framing.swap_shoulder()
            case "lock_on":
                cameras.toggle_lock()
                if self._steering_v1:
                    self._steering_v1.toggle_lock()
            case "free_camera":
                cameras.free = None if cameras.free else FreeCamera(self.view)
            case "flythrough" if cameras.flythrough:
                cameras.free = None
                cameras.play(Path(cameras.flythrough, self.world_time), self.world_time)
