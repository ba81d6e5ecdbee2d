"""One game from its start: events go in, and a pose and a view come out. It needs no window."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable

from game.app.controls import Controls
from game.app.preferences import PLAY_SETTINGS
from game.collision.scene import Scene
from game.formats.events import Change, Event, Look, Press, Release, Stick, Teleport, Turn, Zoom
from game.formats.overrides import apply_values
from game.formats.settings import Settings
from game.moves.move import Intent
from game.shots.crew import Crew
from game.shots.free import FreeCamera
from game.shots.path import Path
from game.shots.shot import Shot
from game.world.level import Level
from game.world.spawn import Place
from game.world.world import STEP, World

SAME_TIME = 1e-9  # 0.1 and 6 / 60 are one instant
LOOK_RATE = math.radians(110)  # a second, with the keys in look mode


class Session:
    def __init__(
        self, level: Level, settings: Settings, start: Place | None = None, script: Iterable[tuple[float, Event]] = ()
    ) -> None:
        self.settings = settings
        self.time = 0.0
        self.history: list[tuple[float, Event]] = []
        self.script = deque(script)
        self.controls = Controls(settings.controls)
        self._stood_still = 0.0  # seconds for which the free camera has stopped the world
        self._drawn_at = 0.0
        self._begin(World(level, start))

    def _begin(self, world: World) -> None:
        scene = Scene(world.level.mesh, world.machinery.new_solids())  # as drawn, between steps
        self.crew = Crew(self.settings.camera, world, scene, world.character.pose)
        self.world, self.scene, self.pose = world, scene, world.character.pose
        self.view = self.crew.following.latest
        self._steered_from: Shot | None = None

    @property
    def world_time(self) -> float:
        return self.time - self._stood_still

    @property
    def camera_name(self) -> str:
        return self.crew.director.name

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

    def change_level(self, level: Level) -> None:
        self._begin(World(level, steps=self.world.steps))

    def advance_to(self, time: float) -> None:
        """One frame. Each event takes effect at its own time, so the frame rate makes no difference to it."""
        self._play_events_until(time)
        self._run_until(time)
        for solid, pose in zip(self.scene.solids, self.world.machine_poses_at(self.world_time), strict=True):
            solid.pose = pose
        dt, self._drawn_at = max(0.0, self.world_time - self._drawn_at), self.world_time
        self.view = self.crew.view(self.pose, self.world_time, dt)

    def _play_events_until(self, time: float) -> None:
        while self.script and self.script[0][0] <= time + SAME_TIME:
            when, event = self.script.popleft()
            if when > self.time + SAME_TIME:
                self._run_until(min(when, time))
            self.history.append((when, event))
            self._apply(event)

    def _run_until(self, time: float) -> None:
        """The world steps to `time` or just past it. The drawn pose is interpolated, and the camera follows that."""
        world, crew, dt = self.world, self.crew, time - self.time
        yaw_before, cuts = world.pose_at(self.world_time).yaw, world.cuts
        self.time = time
        if crew.free:
            self._stood_still += dt
            crew.free.fly(self.controls.flight(), dt)
            return
        for camera in crew.followers:
            camera.goal.eagerness = self.controls.camera_pull()
            camera.framing.is_close_up = "look_mode" in self.controls.held
        while world.time < self.world_time - SAME_TIME:
            world.step(self._intent())
            if world.cuts != cuts:
                yaw_before, cuts = world.character.pose.yaw, world.cuts
                crew.cut()
            crew.step()
        self.pose = world.pose_at(self.world_time)
        crew.swing(self.pose._replace(turn_rate=(self.pose.yaw - yaw_before) / dt if dt else 0.0), dt)

    def _intent(self) -> Intent:
        ahead, left = self.controls.axes()
        if self.crew.has_the_floor:
            return Intent()
        if self.world.turret:
            return Intent(ahead, left)
        if "look_mode" in self.controls.held:
            self.crew.look(-left * LOOK_RATE * STEP, ahead * LOOK_RATE * STEP)
            return Intent()
        if ahead == left == 0.0:  # a change of camera must not change what a held key means
            self._steered_from = self.crew.zones.live
        return self.controls.intent(self.crew.forward_yaw(self._steered_from))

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
                self.crew.look(math.radians(right), math.radians(up))
            case Zoom(clicks):
                self.crew.zoom(clicks)
            case Change(key, value):
                apply_values(self.settings, {key: value}, "settings", skip_unknown=True)
            case Teleport(position):
                self.world.teleport(position, self.world.character.pose.yaw)
                self.crew.cut()

    def _act(self, action: str) -> None:
        if self.crew.has_the_floor:
            self.crew.skip()
        match action:
            case "jump" | "use" | "about_face" if self.crew.free:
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
                self.crew.free = None
                self.crew.cut()
            case "restart":
                self.change_level(self.world.level)
            case _:
                self._act_on_cameras(action)

    def _act_on_cameras(self, action: str) -> None:
        crew = self.crew
        match action:
            case "recentre":
                for camera in crew.followers:
                    camera.recentre()
            case "swap_shoulder":
                for camera in crew.followers:
                    camera.framing.swap_shoulder()
            case "lock_on":
                crew.toggle_lock()
            case "free_camera":
                crew.free = None if crew.free else FreeCamera(self.view)
            case "flythrough" if crew.flythrough:
                crew.free = None
                crew.play(Path(crew.flythrough, self.world_time), self.world_time)
