"""A scarf's tail or a braid: beads on a string, pulled by gravity and by the air that they move through."""

from __future__ import annotations

import math
from itertools import pairwise, starmap
from typing import NamedTuple

from game.animation.anatomy import Anatomy
from game.animation.ik import swing
from game.animation.rigging import Rigging
from game.vec3 import ZERO, Vec3

GRAVITY = 9.8
DRAG = 5.5  # per second: at a run it lifts the tail most of the way to level
FLUTTER, FLUTTER_RATE = 0.3, 15.0  # the gusts' share of the speed through the air, and radians a second
BREEZE, BREEZE_RATE = 0.16, 1.9  # metres a second, and radians a second
LONGEST_STEP, MOST_STEPS = 1 / 50, 6
FASTEST = 12.0  # metres a second: anything faster is a jump in position, not a motion
NECK_DEPTH, SEAT_DEPTH = 0.135, 0.2  # from the head joint and from the hips to the back
FLOOR = 0.03
NO_PLANE: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)  # a normal, and a distance from the knot
RECOIL = 0.9
INERTIA = 0.45  # the share of the knot's change of speed that the beads feel: a game's starts and stops are inhuman


class Back(NamedTuple):
    """A plane that lies along the figure's back. Kept behind it, a tail can't wind round an arm or the neck."""

    point: Vec3
    outward: Vec3


def back_of(rigging: Rigging, anatomy: Anatomy) -> Back | None:
    if anatomy.head is None or not anatomy.legs:
        return None
    head, hips = rigging.animated(anatomy.head), [rigging.animated(leg.root) for leg in anatomy.legs]
    down = hips[0].lerp(hips[1], 0.5) - head
    # The shoulders twist against the hips, and a tail hangs from the shoulders.
    left, right = [rigging.animated(arm.root) for arm in anatomy.arms] or hips
    behind = (left - right).cross(down)
    if behind.length() < 1e-6:
        return None
    behind = behind.normalised()
    outward = behind - down * ((SEAT_DEPTH - NECK_DEPTH) / down.dot(down))
    return Back(head + behind * NECK_DEPTH, outward.normalised())


class Tail:
    """Beads are kept in the world's axes, measured from the knot, so that a long frame cannot leave them behind."""

    def __init__(self, joints: list[int]) -> None:
        self._joints = joints
        self._hangs_behind = False
        self._beads: list[list[float]] = []  # position and velocity
        self._knot = self._velocity = ZERO
        self._time = float(joints[0])  # so that no two tails flutter in step

    def update(self, rigging: Rigging, back: Back | None, grounded: bool, dt: float) -> None:
        space, places = rigging.space, [*map(rigging.animated, self._joints)]
        knot = rigging.shift + places[0]
        links = [(bx - ax, by - ay, bz - az) for (ax, ay, az), (bx, by, bz) in pairwise(places)]
        links.append(links[-1])  # the last joint has no child to show its length
        last, self._knot = self._knot, space.to_world(knot)
        if not self._beads:
            last = self._knot
            self._hangs_behind = back is not None and (places[-1] - back.point).dot(back.outward) > -SEAT_DEPTH
            self._beads = [[*space.turn_out(sum(links[: n + 1], ZERO)), *ZERO] for n in range(len(links))]
        if dt > 0.0:
            self._carry((self._knot - last) / max(dt, math.dist(self._knot, last) / FASTEST))
            lengths, plane = [*starmap(math.hypot, links)], NO_PLANE
            if back is not None and self._hangs_behind:
                plane = (*space.turn_out(back.outward), (back.point - places[0]).dot(back.outward))
            steps, floor = min(math.ceil(dt / LONGEST_STEP), MOST_STEPS), FLOOR - knot.y if grounded else -math.inf
            for _ in range(steps):
                self._step(lengths, self._velocity, plane, floor, min(dt / steps, LONGEST_STEP))

        (kx, ky, kz), ax, ay, az = knot, 0.0, 0.0, 0.0  # the bead above
        for joint, link, bead in zip(self._joints, links, self._beads, strict=True):
            x, y, z = space.turn_in(bead[:3])
            rigging.move(joint, swing(link, (x - ax, y - ay, z - az)), (kx + ax, ky + ay, kz + az))
            ax, ay, az = x, y, z

    def _carry(self, velocity: Vec3) -> None:
        """Give the beads their share of the knot's change of speed."""
        (x, y, z), self._velocity = (velocity - self._velocity) * (1.0 - INERTIA), velocity
        for bead in self._beads:
            bead[3:] = bead[3] + x, bead[4] + y, bead[5] + z

    def _step(self, lengths: list[float], knot: Vec3, plane: tuple[float, ...], floor: float, dt: float) -> None:
        """Let each bead fly free, then put it back on the string. `knot` is the knot's velocity."""
        self._time += dt
        (kx, ky, kz), (nx, ny, nz, offset) = knot, plane
        gust, drag = FLUTTER * math.hypot(kx, ky, kz), 1.0 - math.exp(-DRAG * dt)
        breeze = BREEZE * math.sin(BREEZE_RATE * self._time)
        ax = ay = az = 0.0  # the bead above
        for index, (length, (x0, y0, z0, vx, vy, vz)) in enumerate(zip(lengths, self._beads, strict=True)):
            if (depth := offset - x0 * nx - y0 * ny - z0 * nz) > 0.0:  # a turning back sweeps it along, with no kick
                x0, y0, z0 = x0 + nx * depth, y0 + ny * depth, z0 + nz * depth
            ripple = FLUTTER_RATE * self._time - 1.5 * index
            vx += (breeze + gust * math.sin(0.61 * ripple) - vx) * drag
            vy += (gust * math.sin(ripple) - vy) * drag - GRAVITY * dt
            vz += (breeze + gust * math.cos(0.53 * ripple) - vz) * drag
            x, y, z = x0 + (vx - kx) * dt, y0 + (vy - ky) * dt, z0 + (vz - kz) * dt
            if (depth := offset - x * nx - y * ny - z * nz) > 0.0:
                x, y, z = x + nx * depth, y + ny * depth, z + nz * depth
            y = y if y > floor else floor
            scale = length / (math.hypot(x - ax, y - ay, z - az) + 1e-12)
            ax, ay, az = ax + (x - ax) * scale, ay + (y - ay) * scale, az + (z - az) * scale
            self._beads[index] = [ax, ay, az, kx + (ax - x0) / dt, ky + (ay - y0) / dt, kz + (az - z0) / dt]
            if index:  # the string pulls the bead above as well, and without that the tail cracks like a whip
                above = self._beads[index - 1]
                above[3] += (x - ax) * RECOIL / dt
                above[4] += (y - ay) * RECOIL / dt
                above[5] += (z - az) * RECOIL / dt
