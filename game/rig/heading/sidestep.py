"""Sidestep: with a wall behind the character, the goal moves to the nearest side that has room and a clear view."""

from __future__ import annotations

import math

import numpy as np

from game.collision.scene import Scene
from game.maths.damping import smoothstep
from game.maths.directions import wrap_angle
from game.pose import Pose
from game.rig.heading.room import RAY_COUNT, RAY_SPACING, RoomSurvey
from game.rig.limits import MAX_TURN_SPEED, PATIENCE

# The cost of a direction is a sum of these terms. The first three are for each radian.
OFF_CENTRE_COST = 2.5  # of being away from the character's back
ROTATION_COST = 0.5  # of rotating to get there
WALL_COST = 1.5  # of passing along a wall on the way
CRAMPED_COST = 14.0  # of having only half of the room that is needed
CHANGE_COST = 0.4  # of changing sides

MOST_LEAD_ROOM = math.radians(20)  # a wall along the line of sight then fills under a third of the picture
SWING_ENDING = (math.radians(10), math.radians(45))  # lead room fades in as the remaining angle passes between these

LEFT_BIAS = 1e-3  # radians. It settles a tie between left and right
CANDIDATES = np.arange(8 - RAY_COUNT, RAY_COUNT - 7)  # in rays from the camera: nearly a full turn each way


class Sidestep:
    """Chooses a yaw at which the camera has room. It only moves the goal: the camera's slerp does the rotating."""

    def __init__(self, scene: Scene) -> None:
        self.room = RoomSurvey(scene)
        self.cut(0.0)

    def cut(self, yaw: float) -> None:
        """Forget the past. The camera is at this yaw."""
        self.room.cut()
        self.is_acting = False  # True while the goal is not simply the short way to the character's back
        self._open_camera_yaw = yaw  # where the camera would be by now if there were no walls
        self._decided_at = yaw  # the camera's yaw at the last decision
        self._rotation = 0.0  # the last decision, in radians from there
        self._last_swing = 0.0  # the last decision that was large enough to see
        self._seconds_since_swing = math.inf

    @property
    def is_hemmed_in(self) -> bool:
        """True if the camera lacks room where it is, or in most directions."""
        return self.room.is_hemmed_in

    def survey(self, pose: Pose, yaw: float, looked_up: float, dt: float) -> None:
        """Measure the room for a camera at `yaw`, if that is due. `RoomSurvey.update` explains `looked_up`."""
        goal_yaw = yaw + self.remaining_angle(yaw, behind=yaw)
        self.room.update(pose, yaw, goal_yaw, looked_up, dt)

    def look(self, right: float) -> None:
        """The mouse has rotated the camera."""
        self._open_camera_yaw -= right

    def stand_by(self) -> None:
        """Stop moving the goal, because the camera is staying where it is."""
        self.is_acting = False

    def remaining_angle(self, yaw: float, behind: float) -> float:
        """Radians from a camera at `yaw` to the goal. With no sidestep, the goal is the yaw `behind`."""
        if self.is_acting:
            return self._rotation + wrap_angle(self._decided_at - yaw)
        return wrap_angle(behind - yaw)

    def decide(self, yaw: float, behind: float, dt: float, t: float, open_t: float) -> None:
        """Choose the goal for a camera at `yaw`, which would go to the yaw `behind` if there were no walls.

        In these `dt` seconds the camera will slerp by the fraction `t`. With no walls, it would slerp by `open_t`.
        Call `survey` first.
        """
        self._seconds_since_swing += dt
        short_way = wrap_angle(behind - yaw)
        open_rotation = wrap_angle(behind - self._open_camera_yaw)

        # In an about-face both ways are equally short, so one has to be chosen and kept.
        is_about_face = abs(short_way) > math.pi - 2 * RAY_SPACING
        if is_about_face or self.room.is_cramped_between(yaw, yaw + short_way):
            rotation = self._cheapest_rotation(yaw, behind)
        else:
            rotation = short_way

        if t > 0:
            largest = (abs(open_rotation) * open_t + MAX_TURN_SPEED * dt) / t
            rotation = max(-largest, min(largest, rotation))
        rotation = self._without_dither(rotation, open_rotation)

        self.is_acting = is_about_face or abs(rotation - short_way) > 1e-9
        self._decided_at = yaw
        self._rotation = rotation
        self._open_camera_yaw += open_rotation * open_t

    def _without_dither(self, rotation: float, open_rotation: float) -> float:
        """Wait before reversing a swing, unless it is the character's own rotation that asks for it."""
        if abs(rotation) <= RAY_SPACING:
            return rotation
        is_reversal = rotation * self._last_swing < 0.0 and self._seconds_since_swing < PATIENCE
        is_asked_for = rotation * open_rotation > 0.0 and abs(open_rotation) > RAY_SPACING
        if is_reversal and not is_asked_for:
            return 0.0
        self._last_swing = rotation
        self._seconds_since_swing = 0.0
        return rotation

    def _cheapest_rotation(self, yaw: float, behind: float) -> float:
        """Radians from `yaw` to the direction with the lowest cost."""
        rays = round(yaw / RAY_SPACING) + CANDIDATES
        rotations = rays * RAY_SPACING - yaw
        lack = self.room.lack[rays % RAY_COUNT]
        off_centre = (behind - yaw - rotations + math.pi) % math.tau - math.pi
        cramped = np.minimum(lack * (2.8 * lack + 0.6), 1.0 + lack / 2)  # a little less room matters very little
        wall_so_far = lack.cumsum() * RAY_SPACING
        wall_passed = np.abs(wall_so_far - wall_so_far[len(rays) // 2])

        cost = OFF_CENTRE_COST * np.abs(off_centre)
        cost += ROTATION_COST * np.abs(rotations - LEFT_BIAS)
        cost += CRAMPED_COST * cramped
        cost += WALL_COST * wall_passed
        if self.is_acting:
            cost[rotations * self._rotation < 0.0] += CHANGE_COST

        best = cost.argmin()
        if abs(off_centre[best]) < 0.6 * RAY_SPACING:  # the ray nearest to the back stands for the back itself
            return float(rotations[best] + off_centre[best])
        return float(rotations[best])


def lead_room(to_behind: float, to_the_goal: float) -> float:
    """Radians by which a camera that a wall keeps from getting behind the character should look away from that wall.

    The arguments are the radians from the camera to its place behind the character, and to its goal. The result is
    largest for a view from the side, and is 0 from straight behind or straight ahead.
    """
    held_off = wrap_angle(to_behind - to_the_goal)
    if abs(held_off) < 1e-6:  # the goal is behind the character
        return 0.0
    # It must build up with the swing. If it came later, the view would seem to overshoot and turn back.
    if to_the_goal * held_off < 0:  # the camera is leaving the character's back
        return MOST_LEAD_ROOM * math.sin(to_behind)
    return MOST_LEAD_ROOM * math.sin(held_off) * (1 - smoothstep(abs(to_the_goal), *SWING_ENDING))
