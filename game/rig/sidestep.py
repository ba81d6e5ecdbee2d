"""Sidestep: with a wall behind her, the goal goes round to the nearest side that has room, and keeps to it."""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.maths.directions import wrap_angle
from game.pose import NECK, Pose
from game.rig.arm import offsets
from game.rig.situation import PATIENCE, TURN_SPEED, Survey, way_ahead
from game.vec3 import ZERO, Vec3

ROOM = 2.1  # metres behind her that will do: she is seen from the knees up
AHEAD = 0.2  # seconds. The slerp is about this late, so room is sought where she will be
STEP = math.radians(5)  # between the rays of the ring. A goal this near turns the view too slowly to notice
# What a direction costs for each radian: away from her back, of turn to get there, and of wall passed on the way.
OFF_COST, TURN_COST, WALL_COST = 2.5, 0.5, 1.5
CRAMPED_COST, CHANGE_COST = 14.0, 0.4  # on that scale: for having only half of the room, and for changing sides

_COUNT = round(math.tau / STEP)
# Level, and raised to clear a parapet or a stair. It is a little askew, so that no ray runs along a square wall.
_RING = offsets((np.arange(_COUNT) + 0.01) * STEP + math.pi, np.radians([[0.0], [20.0]]), ROOM).reshape(-1, 3)
_RING = np.hstack([np.zeros_like(_RING), _RING])
_BEFORE, _AFTER = np.roll(np.arange(_COUNT), 1), np.roll(np.arange(_COUNT), -1)
_NO_LACK = np.zeros(_COUNT)
_EITHER_WAY = np.arange(8 - _COUNT, _COUNT - 7)


class Sidestep:
    """It only moves the goal. The camera's slerp does the turning."""

    name = "sidestep"

    def __init__(self, scene: Scene) -> None:
        self._lines = SightLines(scene)
        self.cut(0.0)

    def cut(self, yaw: float) -> None:
        self.open_yaw = yaw  # where the view would be by now if there were no walls
        self.is_hemmed_in = self.is_acting = False
        self.lack: Array = _NO_LACK  # for each ray of the ring, from 0 with all the room to 1 with none
        self._yaw, self._turn, self._way, self._feet = yaw, 0.0, 0.0, ZERO
        self._timer, self._since_turning = Survey(), math.inf
        self._surveyed_from: Vec3 | None = None  # with nothing near that moves

    def hold(self, turned: float) -> None:
        """The mouse has turned the view. What was seen before is out of date by the time that it swings again."""
        self.open_yaw, self._timer = self.open_yaw + turned, Survey()

    def turn_from(self, yaw: float, behind: float) -> float:
        """Radians from this yaw to the goal, by the last decision."""
        return self._turn + wrap_angle(self._yaw - yaw) if self.is_acting else wrap_angle(behind - yaw)

    def decide(self, pose: Pose, yaw: float, behind: float, dt: float, t: float, open_t: float) -> None:
        """The view will slerp by `t` in these `dt` seconds. With no walls about, it would by `open_t`."""
        self._since_turning += dt
        if self._timer.is_due(dt):
            self._survey(pose.position, yaw)
        short, free = wrap_angle(behind - yaw), wrap_angle(behind - self.open_yaw)
        is_about_face = abs(short) > math.pi - 2 * STEP  # both ways are as short, so one has to be chosen and kept
        turn = self._cheapest_turn(yaw, behind) if is_about_face or self._is_cramped(yaw, yaw + short) else short
        most = (abs(free) * open_t + TURN_SPEED * dt) / t
        turn = max(-most, min(most, turn))
        is_asked_for = turn * free > 0.0 and abs(free) > STEP
        if turn * self._way < 0.0 and self._since_turning < PATIENCE and not is_asked_for and abs(turn) > STEP:
            turn = 0.0
        elif abs(turn) > STEP:
            self._way, self._since_turning = turn, 0.0
        self.is_acting = abs(turn - short) > 1e-9 or is_about_face
        self._yaw, self._turn, self.open_yaw = yaw, turn, self.open_yaw + free * open_t

    def _is_cramped(self, start: float, end: float) -> bool:
        """Anywhere between two yaws."""
        if self.lack is _NO_LACK:
            return False
        first, last = sorted((round(start / STEP), round(end / STEP)))
        return any(self.lack.item(ray % _COUNT) for ray in range(first, last + 1))

    def _survey(self, feet: Vec3, yaw: float) -> None:
        velocity, self._feet = (feet - self._feet) / self._timer.seconds, feet
        self._lines.focus(feet, 2 * ROOM)
        velocity, seconds = way_ahead(self._lines, feet + NECK, velocity, AHEAD)
        neck = velocity * seconds + feet + NECK
        if neck != self._surveyed_from or self._lines.nearby:
            self.lack, self._surveyed_from = self._lack_around(neck), None if self._lines.nearby else neck
        self.is_hemmed_in = self.lack is not _NO_LACK and bool(
            self.lack[round(yaw / STEP) % _COUNT] > 0.0 or np.count_nonzero(self.lack > 0.1) > _COUNT / 2
        )

    def _lack_around(self, neck: Vec3) -> Array:
        shares = self._lines.shares(_RING + (*neck, 0.0, 0.0, 0.0))  # noqa: RUF005
        room = np.maximum(shares[:_COUNT], shares[_COUNT:])
        if room[room.argmin()] >= 1.0:
            return _NO_LACK
        # Rounded because modern controls steer by this, and one machine's rays must give what another's do.
        room = room.round(2)
        room = np.maximum(room, np.minimum(room[_BEFORE], room[_AFTER]))  # a pole that stops one ray is no wall
        lack: Array = 1 - np.minimum(room, np.minimum(room[_BEFORE], room[_AFTER]))  # nor is a slit room
        return lack

    def _cheapest_turn(self, yaw: float, behind: float) -> float:
        rays = round(yaw / STEP) + _EITHER_WAY
        turns, lack = rays * STEP - yaw, self.lack[rays % _COUNT]
        passed = lack.cumsum() * STEP
        off = (behind - yaw - turns + math.pi) % math.tau - math.pi
        cramped = np.minimum(lack * (2.8 * lack + 0.6), 1.0 + lack / 2)  # a little less room matters little
        cost = OFF_COST * np.abs(off) + TURN_COST * np.abs(turns - 1e-3) + CRAMPED_COST * cramped
        # The thousandth above sends a tie to the left.
        cost += WALL_COST * np.abs(passed - passed[len(rays) // 2])
        cost += CHANGE_COST * self.is_acting * (turns * self._turn < 0.0)
        best = cost.argmin()
        return float(turns[best] + (off[best] if abs(off[best]) < 0.6 * STEP else 0.0))
