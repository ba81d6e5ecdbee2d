"""The heading controller decides where the camera should look. Usually that is the way that the character faces.

It has two methods that advance time:

- `step` makes the decisions, such as which way to go around a wall, and keeps `yaw`, by which camera-relative controls
  steer. The game calls it in the world's fixed steps, so that the character's path does not depend on the frame rate.
- `publish` turns the latest decisions into an immutable Goal for one drawn frame. It cannot affect `yaw`.

A game without fixed steps calls `update`, which does both.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.scene import Scene
from game.maths.damping import goal_delay, half_life_fraction
from game.maths.directions import wrap_angle, yaw_of
from game.pose import Pose
from game.quat import Quat
from game.rig.heading.follow_clock import FollowClock
from game.rig.heading.goal import Goal, pitch_of_tilt, yaw_of_heading
from game.rig.heading.overlook import Overlook
from game.rig.heading.players_choice import PlayersChoice
from game.rig.heading.sidestep import Sidestep, lead_room
from game.rig.heading.spring import SHARE_OF_HALF_LIFE, Spring
from game.rig.limits import PATIENCE
from game.settings import CameraSettings
from game.vec3 import UP, Vec3

LOCKED_HALF_LIFE = 0.17  # seconds. A lock-on target is followed more tightly than the character's back
OVERVIEW_TILT = math.radians(40)
ALMOST_HALF_A_TURN = 3.14  # radians

# A camera that is staying where it is still moves away from a wall, if it lacks more than this much of its room.
TOLERATED_LACK = 0.1
TOLERATED_LACK_WHEN_HELD = 0.2
TOLERATED_SECONDS = 0.1  # a passing pole takes less


class _Following(NamedTuple):
    """How to follow the character during one step or frame."""

    open_yaw: float  # the yaw to go to if there are no walls
    open_seconds: float  # how much of the time would count toward the slerp if there were no walls
    seconds: float  # how much does count
    is_held: bool = False  # True if the mouse has moved too recently for the camera to follow
    is_staying: bool = False  # True if the camera is not trying to get behind the character


class HeadingController:
    """Decides which way the camera should look, and publishes that as a Goal."""

    def __init__(self, settings: CameraSettings, scene: Scene, pose: Pose) -> None:
        self._settings = settings
        self.sidestep = Sidestep(scene)  # moves the goal's yaw away from walls
        self.overlook = Overlook(scene)  # tilts the goal down at a drop

        # What the player is asking for. The game sets these.
        self.eagerness = 1.0  # from 0 to 1: how much of each second counts toward the slerp
        self.follows_at_rest = True  # False for modern controls: the view then stays as the player left it
        self.is_trying_to_move = False  # True while a direction is pushed, even if the character is stuck
        self.target: Vec3 | None = None  # a point to lock on to
        self.shows_the_floor = False  # True where the player needs to see a board from above
        self.shoulder = 0  # as in Goal
        self.is_close_up = False

        # The results of `step`.
        self.yaw: float  # radians: the direction that "forward" means
        self.forced_rotation = 0.0  # radians by which walls have changed `yaw`, in total
        self._step_clock: FollowClock
        self._choice: PlayersChoice
        self._seconds_cramped: float  # for which a camera that would stay where it is has lacked room
        self._is_escaping: bool  # True while a camera that would stay where it is moves away from a wall
        self._spring_yaw: float

        # The results of `publish`.
        self.goal: Goal
        self._frame_clock: FollowClock
        self._lead_room: float  # as in Goal
        self._spring: Spring | None
        self.cut(pose)

    @property
    def half_life(self) -> float:
        """The half-life of the camera's slerp, in seconds."""
        half_life = self._settings.half_life
        if self.target is not None:
            half_life = min(half_life, LOCKED_HALF_LIFE)
        if self._settings.spring:
            half_life *= SHARE_OF_HALF_LIFE
        return half_life

    def update(self, pose: Pose, heading: Quat, tilt: Quat, dt: float) -> Goal:
        """Take one step of `dt` seconds, and publish its goal."""
        self.yaw = yaw_of_heading(heading)
        self.step(pose, dt)
        return self.publish(pose, heading, tilt, dt)

    def step(self, pose: Pose, dt: float) -> None:
        """Decide where to look, and move `yaw` toward that for `dt` seconds."""
        if self._may_sidestep:
            self.sidestep.survey(pose, self.yaw, self._choice.looked_up, dt)
        self._choice.step(pose, self.sidestep.remaining_angle(self.yaw, pose.yaw), dt)
        following = self._following(self._step_clock, pose, dt)
        self._is_escaping = self._needs_to_escape(following, dt)
        if self._is_escaping:
            following = following._replace(seconds=dt)
        self._decide_sidestep(following, dt)
        goal_yaw = self._goal_yaw(self.yaw, following.open_yaw)

        # About a single axis, a slerp is the same as a linear interpolation of the angle.
        t = half_life_fraction(following.seconds, self.half_life) if following.seconds > 0 else 0.0
        spring_t = t if self._settings.spring else 1.0
        self._spring_yaw += wrap_angle(goal_yaw - self._spring_yaw) * spring_t
        rotation = wrap_angle(self._spring_yaw - self.yaw) * t
        self.yaw += rotation
        if not following.is_held:
            self._choice.return_the_pitch(t, keeps_a_chosen_one=not self.follows_at_rest)
        if self.sidestep.is_hemmed_in or self._is_escaping or self._is_recentring:
            self.forced_rotation += rotation

    def publish(self, pose: Pose, heading: Quat, tilt: Quat, dt: float) -> Goal:
        """The goal for a frame of `dt` seconds, given the pose as it is drawn and the camera as it was last drawn."""
        following = self._following(self._frame_clock, pose, dt)
        if following.is_staying and self._is_escaping:
            following = following._replace(seconds=dt)
        elif following.is_held and self.follows_at_rest:
            following = following._replace(open_yaw=pose.yaw)  # no time counts, but the X-ray shows where it will go
        self._choice.note_the_pitch(pitch_of_tilt(tilt))
        self.goal = self._goal_for(pose, yaw_of_heading(heading), following, dt)
        if following.is_held and self._is_escaping:
            self.goal = self.goal._replace(pitch=pitch_of_tilt(tilt))
        if self._settings.spring:
            self._spring = self._spring or Spring(heading, tilt)
            eased_heading, eased_tilt = self._spring.pull(self.goal)
            self.goal = self.goal._replace(yaw=yaw_of_heading(eased_heading), pitch=pitch_of_tilt(eased_tilt))
        else:
            self._spring = None
        return self.goal

    def look(self, right: float, up: float) -> None:
        """The mouse has rotated the camera by these radians. The view is left like that for a while."""
        self.yaw -= right
        self._spring_yaw = self.yaw
        self._spring = None
        self._step_clock.hold()
        self._frame_clock.hold()
        self._choice.look(up)
        self._seconds_cramped = 0.0
        self._is_escaping = False
        self.sidestep.look(right)

    def recentre(self) -> None:
        """Follow the character again, without waiting."""
        self._spring = None
        self._step_clock.release()
        self._frame_clock.release()
        self._choice.recentre()

    def swap_shoulder(self) -> None:
        """Go from the middle to the right shoulder, then to the left, and then back to the middle."""
        self.shoulder = {0: 1, 1: -1, -1: 0}[self.shoulder]

    def cut(self, pose: Pose) -> Goal:
        """Forget the past, and publish the goal at which a camera rests behind this pose."""
        self._step_clock = FollowClock(self._settings, pose)
        self._frame_clock = FollowClock(self._settings, pose)
        self._spring = None
        self._choice = PlayersChoice()
        self._seconds_cramped = 0.0
        self._is_escaping = False
        self.overlook.cut()
        self.sidestep.cut(pose.yaw)
        if self._may_sidestep:
            self.sidestep.survey(pose, pose.yaw, looked_up=0.0, dt=math.inf)
            self.sidestep.decide(pose.yaw, pose.yaw, dt=math.inf, t=1.0, open_t=1.0)
        self._lead_room = lead_room(-self.sidestep.remaining_angle(pose.yaw, pose.yaw), 0.0)
        self.goal = self._goal_for(pose, pose.yaw, _Following(pose.yaw, 0.0, 0.0), dt=0.0)
        self.yaw = pose.yaw + self.goal.remaining_angle
        self._spring_yaw = self.yaw
        return self.goal

    @property
    def _may_sidestep(self) -> bool:
        settings = self._settings
        return settings.collision and settings.feelers and settings.sidestep and self.target is None

    @property
    def _may_look_aside(self) -> bool:
        """Modern controls steer by `yaw`, so the view must match it. An overview must stay on the board."""
        return self.follows_at_rest and not self.shows_the_floor

    @property
    def _is_recentring(self) -> bool:
        return not self.follows_at_rest and self._choice.is_recentring

    def _following(self, clock: FollowClock, pose: Pose, dt: float) -> _Following:
        free_seconds = clock.advance(pose, dt)
        roll_strength = clock.roll_strength(pose)
        pace = clock.pace(pose)
        if free_seconds == 0 and dt > 0:
            return _Following(self.yaw, 0.0, 0.0, is_held=True, is_staying=True)

        seconds = free_seconds * roll_strength
        if self.target is not None:
            return _Following(yaw_of(self.target - pose.position), seconds, seconds)
        # A rotating character is read part of the way through the frame, so that the lag is the same at any rate.
        behind = pose.yaw - pose.turn_rate * goal_delay(free_seconds, self.half_life)
        if self._is_recentring:
            return _Following(behind, seconds, seconds)

        gentle_seconds = seconds * self.eagerness
        must_keep_up = self.sidestep.is_hemmed_in
        if not self.follows_at_rest:
            if pace == 0:  # the time still counts, so that the tilt can change
                return _Following(self.yaw, seconds, seconds, is_staying=True)
            gentle_seconds *= pace
            must_keep_up = must_keep_up and self._choice.is_under_way
        return _Following(behind, gentle_seconds, seconds if must_keep_up else gentle_seconds)

    def _needs_to_escape(self, following: _Following, dt: float) -> bool:
        """Whether a camera that would stay where it is should move away from a wall."""
        # A view that the player has pushed into a wall is obeyed until the character moves, or tries to.
        clock = self._step_clock
        has_tried_to_move = self.is_trying_to_move and clock.seconds_since_look > PATIENCE
        is_obeying = clock.is_waiting_for_movement and not has_tried_to_move
        may_escape = self._may_sidestep and following.is_staying and not is_obeying
        tolerated = TOLERATED_LACK_WHEN_HELD if following.is_held else TOLERATED_LACK
        if self._is_escaping:
            tolerated = 0.0
        if may_escape and self.sidestep.room.lack_at(self.yaw) > tolerated:
            self._seconds_cramped += dt
        else:
            self._seconds_cramped = 0.0
        return self._seconds_cramped > TOLERATED_SECONDS

    def _decide_sidestep(self, following: _Following, dt: float) -> None:
        if not self._may_sidestep:
            self.sidestep.cut(self.yaw)
        elif following.is_staying and not self._is_escaping:
            self.sidestep.stand_by()
        else:
            half_life = self._settings.half_life
            t = half_life_fraction(following.seconds, half_life)
            open_t = 0.0 if following.is_staying else half_life_fraction(following.open_seconds, half_life)
            self.sidestep.decide(self.yaw, following.open_yaw, dt, t, open_t)

    def _goal_yaw(self, camera_yaw: float, open_yaw: float) -> float:
        if not self.sidestep.is_acting:
            return open_yaw
        # A slerp takes the short way. To lead it the long way, the goal stays less than half a turn ahead of it.
        remaining = self.sidestep.remaining_angle(camera_yaw, open_yaw)
        return camera_yaw + max(-ALMOST_HALF_A_TURN, min(ALMOST_HALF_A_TURN, remaining))

    def _goal_pitch(self, pose: Pose, dt: float) -> float:
        settings = self._settings
        if self.target is not None:
            return _pitch_to_see(self.target - pose.position - UP * settings.height)
        usual_tilt = math.radians(settings.tilt_degrees)
        if self.shows_the_floor and settings.framing:
            usual_tilt = max(usual_tilt, OVERVIEW_TILT)
        pitch = -self.overlook.tilt(pose, usual_tilt, dt) if settings.framing else -usual_tilt
        chosen = self._choice.pitch
        if self.follows_at_rest or chosen is None:
            return pitch
        is_falling_or_sliding = settings.framing and self.overlook.is_acting and not pose.grounded
        return min(chosen, pitch) if is_falling_or_sliding else chosen

    def _goal_for(self, pose: Pose, camera_yaw: float, following: _Following, dt: float) -> Goal:
        remaining_angle = self.sidestep.remaining_angle(camera_yaw, following.open_yaw)
        if following.seconds > 0 and not following.is_staying:  # a view that the player has chosen must not drift
            self._lead_room = lead_room(following.open_yaw - camera_yaw, remaining_angle)
        return Goal(
            yaw=self._goal_yaw(camera_yaw, following.open_yaw),
            pitch=self._goal_pitch(pose, dt),
            half_life=self.half_life,
            seconds=following.seconds,
            open_yaw=following.open_yaw,
            remaining_angle=remaining_angle,
            seconds_since_look=self._frame_clock.seconds_since_look,
            shoulder=self.shoulder,
            is_close_up=self.is_close_up,
            is_overview=self.shows_the_floor and self._settings.framing,
            is_sliding=pose.state == "slide" and self._settings.framing and self.overlook.shows_slides,
            lead_room=self._lead_room if self._may_look_aside else 0.0,
        )


def _pitch_to_see(offset: Vec3) -> float:
    """A pitch that shows both the character and a target at this offset from the pivot."""
    setback = 2.0  # metres: the target is seen from behind the character
    dip = 0.1  # radians: the target is a little above the middle of the picture
    pitch = math.atan2(offset.y, offset.flat().length() + setback) - dip
    return max(-0.8, min(0.5, pitch))
