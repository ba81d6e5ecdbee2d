"""One game from its start. Input events go in, and a pose and a view come out. It needs no window."""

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
from game.play.forward_track import ForwardTrack
from game.play.legacy.steering_v1 import SteeringV1
from game.play.legacy.steering_v2 import SteeringV2
from game.play.steering import Steering, ViewSteering
from game.pose import Pose
from game.rig.view import View
from game.settings import Settings
from game.shots.cameras import Cameras
from game.shots.free import FreeCamera
from game.shots.interludes import Dip
from game.shots.path import Path
from game.world.level import Level
from game.world.progress import restore
from game.world.spawn import Place
from game.world.world import STEP, World

PLAY_SETTINGS = ("camera.", "controls.scheme", "controls.steering", "level.")  # the world depends on these
SAME_TIME = 1e-9  # seconds. 0.1 and 6 / 60 are the same instant, though they are different floats
LOOK_RATE = math.radians(110)  # radians a second, when the movement keys rotate the camera in look mode


class Session:
    """Applies input events at their times, steps the world, and runs the cameras."""

    def __init__(
        self,
        level: Level,
        settings: Settings,
        start: Place | None = None,
        script: Iterable[tuple[float, Event]] = (),
        functions: Functions = OURS,
        forward_track: ForwardTrack | None = None,
    ) -> None:
        """`script` holds a replay's events, each with its time in seconds, in order. `forward_track` is its too."""
        self.settings = settings
        self._functions = functions
        self.time = 0.0  # seconds since the start
        self.history: list[tuple[float, Event]] = []  # the events that have been applied
        self.script = deque(script)  # the events that are still to come
        self.forward_track = forward_track or ForwardTrack()
        self.controls = Controls(settings.controls)
        self.is_at_the_keyboard = False  # True if a person is playing
        self.saves_loaded = 0  # how many times `resume` has been called. A rewind cannot go back past that
        self._seconds_stopped = 0.0  # for which the free camera has stopped the world

        # These are made again for each level.
        self.world: World
        self.scene: Scene  # the level's solids as they are drawn, between the world's steps
        self.cameras: Cameras
        self.pose: Pose  # the character as it is drawn
        self.view: View  # the camera as it is drawn
        self._steering: Steering
        self._yaw_before: float  # the character's yaw before the latest advance in time
        self._dt: float  # the length of that advance, in seconds
        self._begin(World(level, start, functions=functions))

    @property
    def world_time(self) -> float:
        """The seconds for which the world has run."""
        return self.time - self._seconds_stopped

    @property
    def camera_name(self) -> str:
        """The name of the live camera, as the trace gives it."""
        return self.cameras.director.name

    def send(self, event: Event) -> None:
        """Apply live input. It takes effect now, and shows in the next frame."""
        self.script.appendleft((self.time, event))
        self._play_events_until(self.time)

    def tap(self, action: str) -> None:
        """Press an action's key and release it."""
        self.send(Press(action))
        self.send(Release(action))

    def change(self, key: str, value: object) -> None:
        """Change a setting. If the world depends on it, the change goes into the replay."""
        if key.startswith(PLAY_SETTINGS):
            self.send(Change(key, value))
        else:
            self._apply(Change(key, value))

    def take_over(self) -> None:
        """Drop the rest of the script, and release the keys that it was holding."""
        self.forward_track.stop_playing_at(self.world.steps)
        if self.script:
            self.script.clear()
            for action in sorted(self.controls.held):
                self.send(Release(action))
            self.send(Stick(0.0, 0.0))

    def change_level(self, level: Level, start: Place | None = None) -> None:
        """Start this level from its beginning."""
        self._begin(World(level, start, steps=self.world.steps, functions=self._functions))

    def resume(self, progress: Progress, start: Place | None = None) -> None:
        """Continue a saved game from its checkpoint, or from `start` if that is given."""
        world = World(self.world.level, steps=self.world.steps, functions=self._functions)
        restore(world, progress)
        if start:
            world.teleport(*start)
        self.saves_loaded += 1
        self._begin(world)

    def advance_to(self, time: float) -> None:
        """Do the world, pose and camera parts of a frame. game/app/frame.py makes the same three calls."""
        self.step_world_to(time)
        pose = self.interpolate_pose()
        self.view = self.cameras.update(pose, self.world_time)

    def step_world_to(self, time: float) -> None:
        """Step the world to this time or just past it. Each event acts at its own time, whatever the frame rate."""
        self._play_events_until(time)
        self._step_until(time)

    def interpolate_pose(self) -> Pose:
        """The pose to draw, which lies between the world's last two steps. The machines are interpolated too."""
        for solid, pose in zip(self.scene.solids, self.world.machine_poses_at(self.world_time), strict=True):
            if solid.pose is not pose:
                solid.pose = pose
        return self._pose_for_the_cameras()

    def _begin(self, world: World) -> None:
        self.world = world
        self.scene = Scene(world.level.mesh, world.machinery.new_solids())
        self.pose = world.character.pose
        self.cameras = Cameras(self.settings.camera, world, self.scene, self.pose, self.world_time, self._functions)
        self.view = self.cameras.followers.view
        self._steering = self._new_steering()
        self._yaw_before = self.pose.yaw
        self._dt = 0.0

    def _new_steering(self) -> Steering:
        if self.settings.controls.steering == "version_1":
            return SteeringV1(self.settings.camera, self.controls, self.world)
        if self.settings.controls.steering == "version_2":
            return SteeringV2(self.settings.camera, self.controls, self.world)
        return ViewSteering(self.controls, self.cameras, self.world, self.forward_track)

    def _pose_for_the_cameras(self) -> Pose:
        """The drawn pose, with its mean rate of rotation since the cameras last saw it."""
        self.pose = self.world.pose_at(self.world_time)
        turn_rate = (self.pose.yaw - self._yaw_before) / self._dt if self._dt else 0.0
        if turn_rate == self.pose.turn_rate:
            return self.pose
        return self.pose._replace(turn_rate=turn_rate)

    def _play_events_until(self, time: float) -> None:
        while self.script and self.script[0][0] <= time + SAME_TIME:
            event_time, event = self.script.popleft()
            if event_time > self.time + SAME_TIME:
                self._step_until(min(event_time, time))
                self.cameras.followers.swing(self._pose_for_the_cameras(), self.world_time)
            self.history.append((event_time, event))
            self._apply(event)

    def _step_until(self, time: float) -> None:
        self._yaw_before = self.world.yaw_at(self.world_time)
        self._dt = time - self.time
        self.time = time
        if self.cameras.free:
            self._seconds_stopped += self._dt
            self.cameras.free.fly(self.controls.flight(), self._dt)
            return
        self._direct_the_camera()
        while self.world.time < self.world_time - SAME_TIME:
            self._step()

    def _direct_the_camera(self) -> None:
        """Tell the heading controller what the controls and the surroundings call for."""
        controller = self.cameras.followers.controller
        controller.eagerness = self.controls.camera_eagerness()
        controller.follows_at_rest = self.controls.camera_follows_at_rest()
        controller.is_close_up = "look_mode" in self.controls.held
        controller.is_trying_to_move = not self.controls.is_idle and not controller.is_close_up

        # With collision off, an old replay gives the same camera in its trace as it did when it was recorded.
        keeps_old_framing = self.settings.level.rules != "latest" and not self.settings.camera.collision
        puzzle = self.world.machinery.puzzles.near
        controller.shows_the_floor = puzzle is not None and puzzle.IS_SEEN_FROM_ABOVE and not keeps_old_framing
        controller.overlook.shows_slides = not keeps_old_framing

    def _step(self) -> None:
        """Take one of the world's fixed steps."""
        cuts = self.world.cuts
        self.world.step(self._intent())
        if self.world.cuts != cuts:  # the character has fallen, and is back at a checkpoint
            self._yaw_before = self.world.character.pose.yaw
            self._cut()
            if self.is_at_the_keyboard and not self.script:
                self.cameras.cutscenes.dip = Dip(self.view, self.pose.position, self.world.time)
        self.cameras.step()
        self._steering.step()

    def _intent(self) -> Intent:
        """What the character should try to do in the next step."""
        if self.cameras.cutscenes.holds_the_character:
            return Intent()
        if self.world.turret:
            return Intent(*self.controls.axes())
        if "look_mode" in self.controls.held:
            ahead, left = self.controls.axes()
            self._look(-left * LOOK_RATE * STEP, ahead * LOOK_RATE * STEP)
            return Intent()
        return self.controls.intent(self._steering.forward_yaw())

    def _apply(self, event: Event) -> None:
        match event:
            case Press(action):
                self.controls.held.add(action)
                self.cameras.cutscenes.skip_for_a_key()
                self._act(action)
            case Release(action):
                self.controls.held.discard(action)
                if action == "look_mode":
                    self._recentre()
            case Stick():
                self.controls.stick = event
            case Turn(degrees):
                self.world.turn(math.radians(degrees))
            case Look(right, up):
                self._look(math.radians(right), math.radians(up))
            case Zoom(clicks):
                self.cameras.zoom(clicks)
            case Change(key, value):
                self._change_setting(key, value)
            case Teleport(position):
                self.world.teleport(position, self.world.character.pose.yaw)
                self._cut()

    def _act(self, action: str) -> None:
        """Do what a key does at the moment when it is pressed."""
        cameras = self.cameras
        match action:
            case "jump" | "use" | "about_face" if cameras.free:
                pass  # these keys fly the free camera up and down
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
                cameras.free = None
                self._cut()
            case "restart":
                self.change_level(self.world.level)
            case "recentre":
                self._recentre()
            case "swap_shoulder":
                cameras.followers.controller.swap_shoulder()
            case "lock_on":
                cameras.toggle_lock()
                self._steering.toggle_lock()
            case "free_camera":
                cameras.free = None if cameras.free else FreeCamera(self.view)
            case "flythrough" if cameras.cutscenes.flythrough:
                cameras.free = None
                cameras.cutscenes.play(Path(cameras.cutscenes.flythrough, self.world_time), self.world_time)

    def _change_setting(self, key: str, value: object) -> None:
        steering = self.settings.controls.steering
        apply_values(self.settings, {key: value}, "settings", skip_unknown=True)
        if self.settings.controls.steering != steering:
            self._steering = self._new_steering()

    def _look(self, right: float, up: float) -> None:
        self.cameras.look(right, up)
        if not self.cameras.free and not self.world.turret:
            self._steering.look(right, up)

    def _recentre(self) -> None:
        self.cameras.followers.recentre()
        self._steering.recentre()

    def _cut(self) -> None:
        self.cameras.cut()
        self._steering.cut()
