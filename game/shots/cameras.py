"""Chooses which of the game's cameras is live, and passes the player's camera input to it."""

from __future__ import annotations

from game.collision.scene import Scene
from game.maths.functions import OURS, Functions
from game.pose import Pose
from game.rig.view import View
from game.settings import CameraSettings
from game.shots.cinematic import Cinematic
from game.shots.cutscenes import Cutscenes
from game.shots.director import Director
from game.shots.followers import Followers
from game.shots.free import FreeCamera
from game.shots.gesture import Gesture
from game.shots.interludes import Dip, Finale
from game.shots.lock_on import LockOn
from game.shots.path import Path
from game.shots.scope import Scope
from game.shots.shot import Following, Shot
from game.shots.zones import Zones
from game.world.machines import Relic, Target
from game.world.world import STEP, World

STEPS_PER_DECISION = 2  # of the heading controller
STEPS_PER_ZONE_CHECK = 6


class Cameras:
    """All the cameras of one game."""

    def __init__(
        self, settings: CameraSettings, world: World, scene: Scene, pose: Pose, time: float, functions: Functions = OURS
    ) -> None:
        """`scene` and `pose` are as drawn, between the world's steps. `time` is the world's, in seconds."""
        self._settings = settings
        self._world = world
        self._scene = scene
        self.followers = Followers(settings, world.character.body.scene, scene, pose, time, functions)
        self.zones = Zones(world.level, world.character.body.scene)
        self.cutscenes = Cutscenes(world)
        self.free: FreeCamera | None = None
        self._scope: Scope | None = None
        self._following = Following(self.followers.view)  # the follow camera, as a shot for the director
        self.director = Director(self._following, scene)
        self._lock_on = LockOn(world)
        self._gesture = Gesture()  # tells when the mouse has moved enough to leave a zone
        self._shown = self.followers.view  # the latest result of `update`
        self._must_cut = True

    @property
    def locked_on(self) -> Relic | Target | None:
        """What the follow camera is keeping in view."""
        return self._lock_on.target

    @property
    def is_in_the_finale(self) -> bool:
        return self.director.shot is self.cutscenes.finale

    def functions_for(self, view: View) -> Functions:
        """The functions to draw a view with. The X-ray's reference views never depend on a student's."""
        if view is self.followers.substitute_view or view is self._shown:
            return self.followers.studied.functions
        return OURS

    def step(self) -> None:
        """Make the decisions that the character's path depends on. Call it after each of the world's steps."""
        pose = self._world.character.pose
        controller = self.followers.controller
        self._gesture.fade(STEP)
        self._lock_on.step()
        controller.target = self.locked_on.pose.translation if self.locked_on else None
        if self._world.steps % STEPS_PER_DECISION == 0:
            controller.step(pose, STEPS_PER_DECISION * STEP)
        if self._world.steps % STEPS_PER_ZONE_CHECK == 0:
            self.zones.step(pose)
            if self.locked_on or controller.is_close_up or not self._settings.zones:
                self.zones.decline()
        self.cutscenes.step(pose)

    def update(self, pose: Pose, time: float) -> View:
        """The view to draw at this time of the world's. Call it once a frame."""
        self.followers.update(pose, time)
        self._following.latest = self.followers.view

        wanted = self._wanted_shot(time)
        is_change = wanted is not self.director.shot
        if self._must_cut or (is_change and _needs_a_cut(self.director.shot, wanted)):
            self.director.cut_to(wanted)
        elif is_change:
            self.director.blend_to(wanted, pose, time)
        self._must_cut = False
        self._shown = self.director.view(pose, time)
        return self._shown

    def cut(self) -> None:
        """Call it when the character has been teleported."""
        self.followers.cut(self._world.character.pose)
        self._must_cut = True

    def look(self, right: float, up: float) -> None:
        """Give a mouse movement, in radians, to the camera that the player controls."""
        if self.free:
            self.free.look(right, up)
        elif self._world.turret:
            self._world.turret.nudge(right, up)
        else:
            if self._gesture.add(right, up):
                self._leave_the_zone()
            self.followers.look(right, up)

    def zoom(self, clicks: float) -> None:
        """Give some clicks of the mouse wheel to the camera that the player controls."""
        if self.free:
            self.free.zoom(clicks)
        elif self._world.turret:
            self._world.turret.magnify(clicks)
        else:
            self.followers.zoom(clicks)

    def toggle_lock(self) -> None:
        """Lock on to the best target, or let go of the current one."""
        self._lock_on.toggle(self.followers.controller.yaw)
        self.followers.recentre()

    def _leave_the_zone(self) -> None:
        if self.zones.live is not None:
            self._must_cut = True  # during a blend, the view would resist the mouse
        self.zones.decline()

    def _wanted_shot(self, time: float) -> Shot:
        return self.free or self.cutscenes.shot_at(time) or self._current_scope() or self.zones.live or self._following

    def _current_scope(self) -> Scope | None:
        turret = self._world.turret
        if turret is None:
            return None
        if self._scope is None or self._scope.turret is not turret:
            as_drawn = self._scene.solids[self._world.machinery.machines.index(turret)]
            self._scope = Scope(turret, as_drawn)
        return self._scope


def _needs_a_cut(showing: Shot, wanted: Shot) -> bool:
    return isinstance(wanted, Path | Cinematic | FreeCamera | Finale) or isinstance(showing, Dip | Finale)
