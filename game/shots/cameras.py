"""All the cameras of one game, and which of them is live."""

from __future__ import annotations

from game.camera import FollowCamera
from game.collision.scene import Scene
from game.maths.directions import yaw_of
from game.maths.functions import OURS, Functions
from game.pose import Pose
from game.rig.goal import Goal
from game.rig.view import View
from game.settings import CameraSettings
from game.shots.cinematic import Cinematic
from game.shots.cutaways import cutaway, flythrough_keys
from game.shots.director import Director
from game.shots.free import FreeCamera
from game.shots.gesture import Gesture
from game.shots.interludes import Dip, Finale
from game.shots.lock_on import LockOn
from game.shots.path import Path
from game.shots.scope import Scope
from game.shots.shot import Following, Shot
from game.shots.steering import Steering
from game.shots.zones import Zones
from game.world.machines import Relic, Target
from game.world.world import STEP, World

STEPS_PER_SWING, STEPS_PER_ZONE_CHECK = 2, 6


class Cameras:
    def __init__(
        self, settings: CameraSettings, world: World, scene: Scene, pose: Pose, time: float, functions: Functions = OURS
    ) -> None:
        """`scene` and `pose` are as drawn, between the world's steps."""
        self._settings, self._world, self._scene = settings, world, scene
        self.follow = FollowCamera(settings, scene, pose)
        self.students = None if functions is OURS else FollowCamera(settings, scene, pose, functions)
        self.faulty = self.students  # or one of the X-ray's: given the same input as `follow`, and shown in its place
        self.steering = Steering(settings, world.character.body.scene, pose)
        for camera in self.followers:
            self.steering.goal.lead(camera.goal)
        self.follow_view = self.follow.place(pose, 0.0)
        self.faulty_view = self.faulty.place(pose, 0.0) if self.faulty else None
        self.following = Following(self.faulty_view or self.follow_view)
        self._shown = self.following.latest
        self.director = Director(self.following, scene)
        self.zones = Zones(world.level, world.character.body.scene)
        self.free: FreeCamera | None = None
        self._lock, self._gesture = LockOn(world), Gesture()
        self.flythrough = flythrough_keys(world.level)
        self._scope: Scope | None = None
        self._playlist: list[tuple[Path | Cinematic, float]] = []  # cinematics still to play, each with its end
        self.dip: Dip | None = None
        self.finale: Finale | None = None
        self._happenings_seen = 0
        self._has_cut = True
        self._swung_at = self._placed_at = time

    @property
    def followers(self) -> list[FollowCamera]:
        return [self.follow, self.faulty] if self.faulty else [self.follow]

    @property
    def goals(self) -> list[Goal]:
        return [self.steering.goal, *(camera.goal for camera in self.followers)]

    @property
    def locked_on(self) -> Relic | Target | None:
        return self._lock.target

    @property
    def is_in_a_cutscene(self) -> bool:
        """While one of the game's own cinematics plays, the explorer waits."""
        return bool(self._playlist) and isinstance(self._playlist[0][0], Path)

    @property
    def is_in_the_finale(self) -> bool:
        return self.director.shot is self.finale

    def functions_for(self, view: View) -> Functions:
        """What to draw a view with. The X-ray's right half and its views from outside never depend on a student."""
        return self.faulty.functions if self.faulty and (view is self.faulty_view or view is self._shown) else OURS

    def step(self) -> None:
        """After each of the world's steps."""
        world, pose = self._world, self._world.character.pose
        self._gesture.fade(STEP)
        if self._lock.target or self.steering.goal.target:
            self._lock.step()
            for goal in self.goals:
                goal.target = self.locked_on.pose.translation if self.locked_on else None
        if world.steps % STEPS_PER_SWING == 0:
            self.steering.swing(pose, STEPS_PER_SWING * STEP)
        if world.steps % STEPS_PER_ZONE_CHECK == 0:
            self.zones.step(pose)
            if self.locked_on or self.follow.framing.is_close_up or not self._settings.zones:
                self.zones.decline()
        for happening in world.quest.happenings[self._happenings_seen :]:
            start = self._playlist[-1][1] if self._playlist else world.time
            if shot := cutaway(happening, Scene(self._scene.mesh, world.machinery.solids), pose, start):
                self._playlist.append((shot, start + shot.seconds))
            if happening.kind == "ending":
                self.finale = Finale(Scene(self._scene.mesh, world.machinery.solids), pose, start)
        self._happenings_seen = len(world.quest.happenings)
        if self._playlist and world.time > self._playlist[0][1] + STEP:
            del self._playlist[0]
        if self.finale and world.time > self.finale.start + Finale.SECONDS:
            self.finale = None

    def swing(self, pose: Pose, time: float) -> None:
        """Up to an event that falls within a frame."""
        for camera in self.followers:
            camera.swing(pose, max(0.0, time - self._swung_at))
        self._swung_at = time

    def update(self, pose: Pose, time: float) -> View:
        """Once a frame: the view to draw."""
        dt = max(0.0, time - self._placed_at)
        if self._swung_at == self._placed_at:
            self.follow_view = self.follow.update(pose, dt)
            self.faulty_view = self.faulty.update(pose, dt) if self.faulty else None
        else:  # a replay's event has split the frame, and part of the swing is done
            self.swing(pose, time)
            self.follow_view = self.follow.place(pose, dt)
            self.faulty_view = self.faulty.place(pose, dt) if self.faulty else None
        self._swung_at = self._placed_at = time
        self.following.latest = self.faulty_view or self.follow_view
        wanted, showing = self._wanted(time), self.director.shot
        if self._has_cut or (wanted is not showing and _is_a_cut(showing, wanted)):
            self.director.cut_to(wanted)
        elif wanted is not showing:
            self.director.blend_to(wanted, pose, time)
        self._has_cut = False
        self._shown = self.director.view(pose, time)
        return self._shown

    def forward_yaw(self, zone: Shot | None) -> float:
        """The way that "forward" leads under modern controls, seen from a zone or from the follow camera."""
        if zone:
            return yaw_of(zone.view(self._world.character.pose, 0.0).forward)
        return self.steering.yaw

    def cut(self) -> None:
        self.steering.cut(self._world.character.pose)
        for camera in self.followers:
            camera.cut(self._world.character.pose)
        self._has_cut = True

    def look(self, right: float, up: float) -> None:
        if self.free:
            self.free.look(right, up)
        elif self._world.turret:
            self._world.turret.nudge(right, up)
        else:
            if self._gesture.add(right, up):
                self._has_cut |= self.zones.live is not None  # a blend would hold the view against the hand
                self.zones.decline()
            self.steering.look(right)
            for camera in self.followers:
                camera.look(right, up)

    def zoom(self, clicks: float) -> None:
        if self.free:
            self.free.zoom(clicks)
        elif self._world.turret:
            self._world.turret.magnify(clicks)
        else:
            for camera in self.followers:
                camera.zoom(clicks)

    def toggle_lock(self) -> None:
        self._lock.toggle(self.forward_yaw(None))
        self.recentre()

    def recentre(self) -> None:
        for goal in self.goals:
            goal.recentre()

    def play(self, shot: Path | Cinematic, start: float) -> None:
        self._playlist = [(shot, start + shot.seconds)]

    def skip(self) -> None:
        self._playlist, self.finale = [], None

    def _wanted(self, time: float) -> Shot:
        turret = self._world.turret
        if turret and (self._scope is None or self._scope.turret is not turret):
            self._scope = Scope(turret, self._scene.solids[self._world.machinery.machines.index(turret)])
        playing = self._playlist[0][0] if self._playlist else self.finale
        held = self.dip if self.dip and time < self.dip.start + Dip.HELD else None
        return self.free or held or playing or (self._scope if turret else self.zones.live) or self.following


def _is_a_cut(showing: Shot, wanted: Shot) -> bool:
    return isinstance(wanted, Path | Cinematic | FreeCamera | Finale) or isinstance(showing, Dip | Finale)
