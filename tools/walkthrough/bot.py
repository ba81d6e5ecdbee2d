"""A player that watches the world and works the keys of the classic controls."""

from __future__ import annotations

import math
from collections.abc import Callable

from game.formats.events import Look, Press, Release, Zoom
from game.maths.directions import wrap_angle, yaw_of
from game.play.session import Session
from game.pose import Pose
from game.vec3 import Vec3

TICKS_PER_SECOND = 40  # three of the world's steps, and a time with three decimals
PATIENCE = 20.0  # seconds for any one thing
ON_COURSE, OFF_COURSE = math.radians(2.5), math.radians(7)  # a turn starts beyond the second and ends within the first
SHARPEST_RUNNING_TURN = math.radians(50)


class LostError(Exception):
    pass


class Bot:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._ticks = 0
        self._held: set[str] = set()

    @property
    def pose(self) -> Pose:
        return self.session.world.character.pose

    def hold(self, *actions: str) -> None:
        """These keys and no others, for one tick."""
        for action in sorted(self._held - set(actions)):
            self.session.send(Release(action))
        for action in sorted(set(actions) - self._held):
            self.session.send(Press(action))
        self._held = set(actions)
        self._ticks += 1
        self.session.advance_to(self._ticks / TICKS_PER_SECOND)

    def until(self, done: Callable[[], object], keys: Callable[[], list[str]] = list) -> None:
        started, cuts = self.session.time, self.session.world.cuts
        while not done():
            before = self.pose
            self.hold(*keys())
            fell = self.session.world.cuts != cuts
            if fell or self.session.time - started > PATIENCE:
                where = ", ".join(f"{part:.1f}" for part in before.position)
                raise LostError(f"{'fell' if fell else 'stuck'} at ({where}) after {self.session.time:.1f} s.")

    def wait(self, seconds: float) -> None:
        for _ in range(round(seconds * TICKS_PER_SECOND)):
            self.hold()

    def tap(self, action: str, then_wait: float) -> None:
        self.hold(action)
        self.wait(then_wait)

    def face(self, x: float, z: float) -> None:
        self.until(lambda: abs(self._bearing(x, z)) < OFF_COURSE, lambda: self._steering(x, z))

    def run(self, *places: tuple[float, float], within: float = 0.5) -> None:
        for x, z in places:
            self._run_to(x, z, within)

    def jump_to(self, x: float, y: float, z: float) -> None:
        """With forward held, so that it becomes a vault, or a grab and a pull-up, if there is an edge in the way."""
        self.hold("forward", "jump")
        self.until(
            lambda: self.pose.grounded and abs(self.pose.position.y - y) < 0.05,
            lambda: ["forward", *([] if self.pose.ledge else self._steering(x, z))],
        )

    def aim_at(self, point: Vec3, clicks: int) -> None:
        """Sweep the turret's sight with the mouse, turn the wheel, and let the motors settle."""
        turret = self.session.world.turret
        if turret is None:
            raise LostError("not at the turret.")
        wanted, now, strokes = (point - turret.marker.position).normalised(), turret.direction, 20
        right, up = -wrap_angle(yaw_of(wanted) - yaw_of(now)), math.asin(wanted.y) - math.asin(now.y)
        for stroke in range(strokes):
            share = (1 - math.cos(math.tau * (stroke + 0.5) / strokes)) / strokes * turret.zoom
            self.session.send(Look(round(math.degrees(right) * share, 3), round(math.degrees(up) * share, 3)))
            self.wait(0.05)
        self.wheel(clicks)
        self.until(lambda: turret.target_in_sight())
        self.wait(0.5)

    def wheel(self, clicks: int) -> None:
        for _ in range(abs(clicks)):
            self.session.send(Zoom(math.copysign(1.0, clicks)))
            self.wait(0.1)
        self.wait(0.5)

    def _run_to(self, x: float, z: float, within: float) -> None:
        def distance() -> float:
            return math.hypot(x - self.pose.position.x, z - self.pose.position.z)

        def keys() -> list[str]:
            sharpest = SHARPEST_RUNNING_TURN * min(1.0, distance() / 2.0)  # or it would circle round a near place
            return self._steering(x, z) + ["forward"] * (abs(self._bearing(x, z)) < max(sharpest, OFF_COURSE))

        self.until(lambda: distance() < within, keys)

    def _bearing(self, x: float, z: float) -> float:
        return wrap_angle(yaw_of(Vec3(x, 0.0, z) - self.pose.position) - self.pose.yaw)

    def _steering(self, x: float, z: float) -> list[str]:
        bearing = self._bearing(x, z)
        key = "turn_left" if bearing > 0.0 else "turn_right"
        return [key] if abs(bearing) > (ON_COURSE if key in self._held else OFF_COURSE) else []
